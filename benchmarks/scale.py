"""solve() on an energy model of up to a million rows, beside HiGHS's HiPO. For Linux."""

import argparse
import multiprocessing
import resource
from concurrent.futures import ProcessPoolExecutor
from time import perf_counter

import highspy
from problems import energy

import cro_py
from cro_py.adapters import highs


def measure(solver: str, rows: int, limit: float) -> str:
    problem = energy(rows)
    if solver == "cro-py":
        start = perf_counter()
        outcome = f"{cro_py.solve(problem, time_limit=limit).objective:.10g}"
    else:
        peer = highspy.Highs()
        options = {"output_flag": False, "threads": 1, "solver": solver, "time_limit": limit}
        for option in options.items():
            peer.setOptionValue(*option)
        peer.passModel(highs.to_model(problem))
        start = perf_counter()
        peer.run()
        status = peer.modelStatusToString(peer.getModelStatus())
        outcome = f"{peer.getObjectiveValue():.10g}" if status == "Optimal" else status
    memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return f"{solver} {perf_counter() - start:.2f} s, {memory:.0f} MiB: {outcome}"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, nargs="+", default=[10**5, 10**6])
    parser.add_argument("--limit", type=float, default=600, help="seconds for one solve")
    args = parser.parse_args()
    for rows in args.rows:
        for solver in ("cro-py", "hipo"):
            with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
                print(
                    rows,
                    "rows:",
                    pool.submit(measure, solver, rows, args.limit).result(),
                    flush=True,
                )
