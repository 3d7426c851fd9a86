"""Many planted problems through each entry point. The tests run a few hundred; for more:

python tests/stress.py 20000
"""

import argparse
import sys
from collections import Counter
from types import SimpleNamespace

import numpy as np
import scipy.sparse as sp
from oracle import reduction_faults, vertex_faults
from planted import planted

import cro_py
from cro_py import cro

# How hard the problems are, and what the results must meet.
GRADES = {
    "float64": ({}, {"tolerance": 1e-9, "singular": 1e-13}),
    "float32": ({"scaling": 3, "closest": 0}, {"tolerance": 2e-4, "singular": 1e-6}),
}


def outcome(job, check):
    try:
        faults = check(job())
    except (cro_py.InfeasibleError, cro_py.UnboundedError, cro_py.NotConvexError) as error:
        faults = [str(error)]  # every planted problem has a solution
    except cro_py.CroError as error:
        return f"refused: {error}"
    return f"WRONG: {faults}" if faults else "ok"


def reduce_by_galahads_call(p, x, y, z, x_stat, c_stat):
    """Unlike reduce_to_basis, this tries a quick proof first."""
    matrices = (sp.csr_array(sp.tril(p.H)), p.A)
    rows = (part for M in matrices for part in (M.nnz, M.data, M.indices, M.indptr))
    x, _, y, z, x_stat, c_stat, inform = cro.crossover_solution(
        p.n, p.m, 0, p.g, *rows, p.c_l, p.c_u, p.x_l, p.x_u, x, p.A @ x, y, z, x_stat, c_stat
    )
    return SimpleNamespace(
        x=x, y=y, z=z, x_stat=x_stat, c_stat=c_stat, dependent=inform["dependent"]
    )


def run_case(seed, dtype="float64", largest=40):
    """The outcome of each call, by its name."""
    shape, limits = GRADES[dtype]
    case = planted(seed, largest, **shape)
    problem = case.problem(dtype=dtype, index_dtype=np.int64 if seed % 7 == 0 else np.int32)
    given = case.labelled()
    start = case.start(10 ** np.random.default_rng(seed).uniform(-12, -3), seed)
    start = start[:1] if seed % 5 == 0 else start

    def check_reduction(result):
        faults = reduction_faults(problem, given, result, case.unit, **limits)
        return faults + ["rank"] * int(np.count_nonzero(case.side) - result.dependent != case.rank)

    def check_vertex(result):
        x = np.abs(result.x) + np.abs(case.value[: case.n])
        size = 1 + x @ np.abs(case.H) @ x + np.abs(case.g) @ x
        wrong = abs(result.objective - case.objective) > 100 * limits["tolerance"] * size
        return vertex_faults(problem, result, case.unit, **limits) + ["objective"] * int(wrong)

    outcomes = {
        "reduce_to_basis": outcome(
            lambda: cro_py.reduce_to_basis(problem, *given), check_reduction
        ),
        "crossover": outcome(lambda: cro_py.crossover(problem, *start), check_vertex),
    }
    if dtype == "float64":
        outcomes["crossover_solution"] = outcome(
            lambda: reduce_by_galahads_call(problem, *given), check_reduction
        )
    return outcomes


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("count", type=int)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--dtype", choices=GRADES, default="float64")
    parser.add_argument("--largest", type=int, default=40, help="the limit on n and m")
    args = parser.parse_args()
    tally = Counter()
    for seed in range(args.first, args.first + args.count):
        for job, result in run_case(seed, args.dtype, args.largest).items():
            tally[job, result.partition(":")[0]] += 1
            if result != "ok":
                print(seed, job, result)
    for (job, verdict), count in sorted(tally.items()):
        print(f"{job}: {count} {verdict}")
    return int(any(verdict == "WRONG" for _, verdict in tally))


if __name__ == "__main__":
    sys.exit(main())
