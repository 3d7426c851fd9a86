"""The time and memory of both jobs as problems grow. Linux only: it reads /proc."""

from __future__ import annotations

import argparse
import multiprocessing
import re
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

from contenders import make_task
from problems import FAMILIES, from_folder, generated

import cro_py

JOBS: dict[str, Any] = {"crossover": cro_py.crossover, "reduce": cro_py.reduce_to_basis}


def _mebibytes(key: str) -> float:
    found = re.findall(rf"{key}:\s+(\d+)", Path("/proc/self/status").read_text())
    return int(found[0]) / 1024


def measure(job: str, problem: cro_py.Problem, arguments: tuple[Any, ...]) -> tuple[float, float]:
    """The best time of three calls, and the memory that the first added at its peak."""
    call = JOBS[job]
    Path("/proc/self/clear_refs").write_text("5")  # resets the peak
    before = _mebibytes("VmRSS")
    first = call(problem, *arguments).times.total
    peak = _mebibytes("VmHWM") - before
    return min(first, *(call(problem, *arguments).times.total for _ in range(2))), peak


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, help="model or .npz files; else generated")
    parser.add_argument("--sizes", type=int, nargs="+", default=[10**4, 10**5])
    parser.add_argument("--families", nargs="+", choices=FAMILIES, default=list(FAMILIES))
    args = parser.parse_args()
    fresh = multiprocessing.get_context("spawn")
    made = ((name, problem, None) for name, problem in generated(args.sizes, args.families))
    for name, problem, start in from_folder(args.folder, "ipm") if args.folder else made:
        task, n, cells = make_task(problem, start), problem.n, []
        value, dual, side = task.complementary()
        labelled = (value[:n], dual[n:], dual[:n], side[:n], side[n:])
        for job in JOBS:
            with ProcessPoolExecutor(1, fresh) as pool:
                arguments = task.point if job == "crossover" else labelled
                seconds, memory = pool.submit(measure, job, problem, arguments).result()
            cells.append(f"{job} {seconds:.4f} s {memory:.1f} MiB")
        print(f"{name:22}", " | ".join(cells), flush=True)


if __name__ == "__main__":
    main()
