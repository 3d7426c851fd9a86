"""solve() on two threads beside one, on the problems that take long enough."""

import os

os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")

import argparse
from pathlib import Path

import numpy as np
from problems import FAMILIES, from_folder, generated

import cro_py


def best_times(problem: cro_py.Problem, first: cro_py.Result, runs: int) -> list[float]:
    """The two take turns, so that a busy spell of the machine slows both."""
    best = [first.times.total, np.inf]
    for turn in range(1, 2 * runs):
        result = cro_py.solve(problem, threads=1 + turn % 2)
        if result.x.tobytes() != first.x.tobytes():
            raise SystemExit("the threads changed the result")
        best[turn % 2] = min(best[turn % 2], result.times.total)
    return best


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("folder", nargs="?", type=Path, help="model or .npz files; else generated problems")
    add("--size", type=int, default=100000, help="of generated problems")
    add("--least", type=float, default=1, help="the seconds that one thread must take")
    add("--runs", type=int, default=2)
    args = parser.parse_args()
    problems = (
        from_folder(args.folder, None) if args.folder else generated([args.size], [*FAMILIES])
    )
    gains = []
    for name, problem, *_ in problems:
        first = cro_py.solve(problem)
        if first.times.total >= args.least:
            one, two = best_times(problem, first, args.runs)
            gains.append(one / two)
            print(f"{name:30} {one:.3f} s and {two:.3f} s: {one / two:.2f}x", flush=True)
    if not gains:
        raise SystemExit("no problem there takes so long")
    mean = np.exp(np.log(gains).mean())
    print(
        f"two threads: {mean:.2f}x over {len(gains)}, from {min(gains):.2f}x to {max(gains):.2f}x"
    )


if __name__ == "__main__":
    main()
