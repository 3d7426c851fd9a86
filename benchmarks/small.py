"""The cost of a call on a tiny problem and of a control step, and the gain from a second thread."""

from __future__ import annotations

import argparse
import subprocess
import tempfile
import timeit
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
from contenders import Task, make_task
from problems import dispatch

import cro_py

HERE = Path(__file__).parent


def microseconds_from_c(source: str) -> list[float]:
    library, support = cro_py.library_path(), HERE.parent / "tests" / "helpers"
    with tempfile.TemporaryDirectory() as folder:
        program = f"{folder}/small"
        includes = [f"-I{cro_py.get_include()}", f"-I{support}"]
        sources = [f"{HERE}/{source}", f"{support}/support.c", str(library)]
        link = [f"-Wl,-rpath,{library.parent}", "-lm", "-o", program]
        subprocess.run(["cc", "-O2", *includes, *sources, *link], check=True)
        return [float(word) for word in subprocess.check_output([program]).split()]


def microseconds_from_python() -> float:
    x, H = np.r_[0, np.ones(10)], np.eye(11) + (np.eye(11, k=1) + np.eye(11, k=-1)) / 2
    A = np.arange(11) >= np.array([[0], [2], [1]])
    problem = cro_py.Problem(H, 1 - H @ x, A, [10, 9, -np.inf], [10, np.inf, 10], x_l=x)
    y = np.array([-1, 1.5, -2])
    point = x, y, 1 - A.T @ y, np.full(11, -1), np.array([-1, -1, 1])
    calls = 2000
    return (
        min(timeit.repeat(lambda: cro_py.reduce_to_basis(problem, *point), number=calls))
        / calls
        * 1e6
    )


def gain_from_two_threads(variables: int) -> float:
    tasks = [make_task(dispatch(variables)) for _ in range(2)]

    def work(task: Task) -> None:
        for _ in range(200_000 // variables):
            cro_py.crossover(task.problem, *task.point)

    def seconds(threads: int) -> float:
        with ThreadPoolExecutor(threads) as pool:
            return min(timeit.repeat(lambda: list(pool.map(work, tasks)), number=1))

    return seconds(1) / seconds(2)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sizes", type=int, nargs="+", default=[100, 1000, 10000])
    sizes = parser.parse_args().sizes
    print(f"11 variables: {microseconds_from_c('small.c')[0]:.1f} us from C")
    print(f"11 variables: {microseconds_from_python():.0f} us from Python")
    median, worst = microseconds_from_c("control.c")
    print(f"a control step with 60 variables, from C: median {median} us, worst {worst} us")
    for size in sizes:
        print(
            f"{size} variables: two threads give {gain_from_two_threads(size):.2f}x the throughput"
        )
