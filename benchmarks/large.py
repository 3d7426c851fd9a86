"""Time and memory on large LPs: from a rough point of HiGHS's PDLP, and from none. For Linux."""

import argparse
import multiprocessing
import resource
from concurrent.futures import ProcessPoolExecutor
from time import perf_counter

import highspy
import numpy as np
from problems import LARGE_FAMILIES, Start

import cro_py
from cro_py.adapters import highs


def rough_point(family: str, size: int, limit: float) -> tuple[Start, float]:
    solver = highspy.Highs()
    options = {"output_flag": False, "solver": "pdlp", "kkt_tolerance": 1e-4, "time_limit": limit}
    for option in (options | {"presolve": "off"}).items():
        solver.setOptionValue(*option)
    solver.passModel(highs.to_model(LARGE_FAMILIES[family](size)))
    started = perf_counter()
    solver.run()
    seconds, solution = perf_counter() - started, solver.getSolution()
    return (np.array(solution.col_value), np.array(solution.row_dual)), seconds


def measure(family: str, size: int, start: Start | None, threads: int, limit: float) -> str:
    problem = LARGE_FAMILIES[family](size)
    try:
        if start:
            result = cro_py.crossover(problem, *start, threads=threads, time_limit=limit)
        else:
            result = cro_py.solve(problem, threads=threads, time_limit=limit)
    except cro_py.LimitError:
        return f"over {limit:g} s"
    memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return f"{result.times.total:.2f} s, {memory:.0f} MiB ({result.route})"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--families", nargs="+", choices=LARGE_FAMILIES, default=LARGE_FAMILIES)
    parser.add_argument("--size", type=int, default=10**6, help="the number of variables")
    parser.add_argument("--threads", type=int, nargs="+", default=[1])
    parser.add_argument("--limit", type=float, default=300, help="seconds for one call")
    args = parser.parse_args()
    for name in args.families:
        point, pdlp_seconds = rough_point(name, args.size, args.limit)
        print(f"{name}: PDLP took {pdlp_seconds:.2f} s", flush=True)
        for origin, given in (("its point", point), ("no point", None)):
            for count in args.threads:
                with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
                    outcome = pool.submit(measure, name, args.size, given, count, args.limit)
                    print(f"  from {origin}, threads={count}: {outcome.result()}", flush=True)
