"""Times cro-py beside HiGHS, Clarabel and GALAHAD in one run, and draws performance profiles."""

from __future__ import annotations

import os

os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", RAYON_NUM_THREADS="1")

import argparse
import multiprocessing
import resource
from collections.abc import Callable
from multiprocessing.connection import Connection
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from contenders import JOBS, Array, Task, make_task
from problems import FAMILIES, from_folder, generated

SHIFT = 1e-3  # seconds added in a geometric mean, so that tiny problems do not decide it
MEMORY = 8 << 30

Contender = Callable[[Task], float | None]


def _child(contender: Contender, task: Task, sender: Connection) -> None:
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    for stream in (1, 2):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
    times = [contender(task)]
    if times[0] is not None and times[0] < 0.2:
        times += [contender(task), contender(task)]
    sender.send(min((t for t in times if t is not None), default=np.inf))


def measure(contender: Contender, task: Task, limit: float) -> float:
    """In a process of its own, since a peer may crash or hang. Infinite on any failure."""
    receiver, sender = multiprocessing.Pipe(False)
    process = multiprocessing.get_context("fork").Process(
        target=_child, args=(contender, task, sender)
    )
    process.start()
    sender.close()
    try:
        return float(receiver.recv()) if receiver.poll(limit) else np.inf
    except EOFError:
        return np.inf
    finally:
        process.kill()
        process.join()


def summarise(job: str, times: Array) -> None:
    print(f"\n{job}")
    for column, name in enumerate(JOBS[job]):
        line = f"  {name}: {np.isfinite(times[:, column]).sum()} of {len(times)} done"
        both = times[np.isfinite(times[:, [0, column]]).all(axis=1)][:, [0, column]]
        if column and len(both):
            ours, theirs = np.exp(np.log(both + SHIFT).mean(axis=0)) - SHIFT
            line += (
                f", in {theirs / ours:.1f}x our time (least {(both[:, 1] / both[:, 0]).min():.2f}x)"
            )
        print(line)


def draw_profiles(results: dict[str, Array], path: Path) -> None:
    figure, panels = plt.subplots(
        1, len(results), figsize=(10, 3.6), sharey=True, layout="constrained"
    )
    factors = np.geomspace(1, 300, 400)
    for panel, (job, times) in zip(panels, results.items(), strict=True):
        best = times.min(axis=1, keepdims=True)
        ratios = times / np.where(np.isfinite(best), best, 1)
        for column, name in enumerate(JOBS[job]):
            panel.semilogx(factors, (ratios[:, [column]] <= factors).mean(axis=0), label=name)
        panel.set(
            title=job, xlabel="within this factor of the fastest", xlim=(1, 300), ylim=(0, 1.02)
        )
        panel.legend(loc="best")
    panels[0].set_ylabel("share of the problems")
    figure.savefig(path, dpi=90)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, help="model or .npz files; else generated")
    parser.add_argument("--sizes", type=int, nargs="+", default=[100, 1000, 10000])
    parser.add_argument(
        "--limit", type=float, default=10, help="seconds for one solver and problem"
    )
    parser.add_argument("--plot", type=Path, default=Path("profile.png"))
    args = parser.parse_args()
    rows: dict[str, list[list[float]]] = {job: [] for job in JOBS}
    for name, problem in (
        from_folder(args.folder) if args.folder else generated(args.sizes, list(FAMILIES))
    ):
        task, cells = make_task(problem), []
        for job, contenders in JOBS.items():
            rows[job].append(
                [measure(contender, task, args.limit) for contender in contenders.values()]
            )
            cells.append(
                " ".join(f"{who} {t:.4f}" for who, t in zip(contenders, rows[job][-1], strict=True))
            )
        print(f"{name:22}", " | ".join(cells), flush=True)
    results = {job: np.array(times) for job, times in rows.items()}
    for job, times in results.items():
        summarise(job, times)
    draw_profiles(results, args.plot)


if __name__ == "__main__":
    main()
