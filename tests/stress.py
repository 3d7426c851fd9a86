"""Both jobs on many planted problems. The tests run a few hundred; run this file for more:

python tests/stress.py 20000
"""

import argparse
import sys
from collections import Counter

import numpy as np
from oracle import reduction_faults, vertex_faults
from planted import planted

import cro_py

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


def run_case(seed, dtype="float64", largest=40):
    """The outcomes of reduce_to_basis and of crossover."""
    shape, limits = GRADES[dtype]
    case = planted(seed, largest, **shape)
    problem = case.problem(dtype=dtype, index_dtype=np.int64 if seed % 7 == 0 else np.int32)
    given = case.labelled()
    start = case.start(10 ** np.random.default_rng(seed).uniform(-12, -3), seed)
    start = start[:1] if seed % 5 == 0 else start

    def check_reduction(result):
        faults = reduction_faults(problem, given, result, case.unit, **limits)
        return faults + ["rank"] * int(result.active - result.dependent != case.rank)

    def check_vertex(result):
        x = np.abs(result.x) + np.abs(case.value[: case.n])
        size = 1 + x @ np.abs(case.H) @ x + np.abs(case.g) @ x
        wrong = abs(result.objective - case.objective) > 100 * limits["tolerance"] * size
        return vertex_faults(problem, result, case.unit, **limits) + ["objective"] * int(wrong)

    return (
        outcome(lambda: cro_py.reduce_to_basis(problem, *given), check_reduction),
        outcome(lambda: cro_py.crossover(problem, *start), check_vertex),
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("count", type=int)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--dtype", choices=GRADES, default="float64")
    parser.add_argument("--largest", type=int, default=40, help="the limit on n and m")
    args = parser.parse_args()
    tally = Counter()
    for seed in range(args.first, args.first + args.count):
        outcomes = run_case(seed, args.dtype, args.largest)
        for job, result in zip(("reduce_to_basis", "crossover"), outcomes, strict=True):
            tally[job, result.partition(":")[0]] += 1
            if result != "ok":
                print(seed, job, result)
    for (job, verdict), count in sorted(tally.items()):
        print(f"{job}: {count} {verdict}")
    return int(any(verdict == "WRONG" for _, verdict in tally))


if __name__ == "__main__":
    sys.exit(main())
