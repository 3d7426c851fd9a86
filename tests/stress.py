"""Many planted problems through each entry point. The tests run a few hundred; for more:

python tests/stress.py 40000
"""

import argparse
import math
import sys
from collections import Counter
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

sys.path.append(str(Path(__file__).parent / "helpers"))

import numpy as np
import scipy.sparse as sp
from dresses import dressed
from exact import truth_faults
from oracle import conflict_faults, descent_faults, failed, reduction_faults, vertex_faults
from planted import made_infeasible, made_unbounded, padded, planted, scaled_whole

import cro_py
from cro_py import cro

# How hard the problems are, and what the results must meet.
GRADES = {
    "float64": ({}, {"tolerance": 1e-9, "singular": 1e-13}),
    "float32": ({"scaling": 3, "closest": 0}, {"tolerance": 2e-4, "singular": 1e-6}),
}
# A basic set that is exactly optimal, but independent only through specks that had to be kept.
LITERAL = "true, with specks taken at their word"
PADDED_EVERY = 3
MOST_REFUSED = 1e-4  # of the calls, as docs/benchmarks.md states


def outcome(job, checks):
    """`checks` holds the test for each kind of verdict that can be true."""
    try:
        verdict = job()
    except (cro_py.InfeasibleError, cro_py.UnboundedError) as error:
        verdict = error
    except cro_py.CroError as error:
        return f"refused: {error}"
    check = checks.get(type(verdict))
    faults = check(verdict) if check else [repr(verdict)]
    return LITERAL if faults == [LITERAL] else f"WRONG: {faults}" if faults else "ok"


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


def make_case(seed, dtype="float64", largest=40, dress=True):
    """One in ten is infeasible, and one in ten unbounded. Returns the case and what it wears."""
    rng = np.random.default_rng([seed, 1])
    case, worn = planted(seed, largest, **GRADES[dtype][0]), []
    if dress:
        case, worn = dressed(replace(case, solvable=seed % 10 < 8), rng)
        if not case.solvable:
            spoil = made_infeasible if seed % 10 == 8 else made_unbounded
            case, worn = spoil(case, rng), [*worn, spoil.__name__]
    return case, worn


def start_for(case, seed):
    start = case.start(10 ** np.random.default_rng(seed).uniform(-12, -3), seed)
    return start[:1] if seed % 5 == 0 or seed % 3 == seed % 10 // 8 == 1 else start


def plain_of(case):
    return case.plain and case.plain.problem()


def crossover_checks(case, worn, problem, limits):
    if case.tolerance:
        limits = limits | {"tolerance": max(case.tolerance, limits["tolerance"])}
    tolerance = limits["tolerance"]

    def check_vertex(result):
        x = np.abs(result.x) + np.abs(case.value[: case.n])
        size = case.worth + x @ np.abs(case.H) @ x + np.abs(case.g) @ x
        # Rounded bounds change the optimum, and a rounded H has other local minima.
        known = not any(name.endswith("through_float") for name in worn)
        wrong = known and abs(result.objective - case.objective) > 100 * tolerance * size
        # A looser tolerance is meant in the caller's units, and a big M has no natural ones.
        slack = np.inf if case.tolerance or "big_m_row" in worn else 100
        faults = vertex_faults(
            problem,
            result,
            case.unit,
            **limits,
            plain=plain_of(case),
            slack=slack,
            worth=case.worth,
        )
        faults += failed(
            {"objective": not wrong, "error bound": 0 < result.error_bound <= tolerance}
        )
        if case.plain and faults and set(faults) <= {"independent", "vertex"}:
            faults = [LITERAL]
        return faults + truth_faults(problem, result, case.unit, case.worth)

    if "made_infeasible" in worn:
        return {cro_py.InfeasibleError: lambda error: conflict_faults(problem, error, **limits)}
    if "made_unbounded" in worn:
        return {cro_py.UnboundedError: lambda error: descent_faults(problem, error, tolerance)}
    return {cro_py.Result: check_vertex}


def accepted_too(checks, problem, tolerance):
    """What one call has verified, a Vertex must accept."""
    if cro_py.Result not in checks:
        return checks

    def check(result):
        try:
            cro_py.Vertex(problem, result, tolerance=tolerance)
        except cro_py.CroError as error:
            return [f"Vertex: {error}"]
        return checks[cro_py.Result](result)

    return {cro_py.Result: check}


def solve_beside_another(problem, tolerance):
    """Its own part of the verdict on a problem that has a large block beside it."""
    n, m = problem.n, problem.m
    try:
        result = cro_py.solve(padded(problem), tolerance=tolerance)
    except cro_py.InfeasibleError as error:
        weights = error.certificate
        error.certificate = cro_py.Split(weights.variables[:n], weights.rows[:m])
        raise
    except cro_py.UnboundedError as error:
        error.x, error.ray = error.x[:n], error.ray[:n]
        raise
    own = {name: getattr(result, name)[:n] for name in ("x", "z", "x_stat")}
    own |= {name: getattr(result, name)[:m] for name in ("c", "y", "c_stat")}
    dependent = sum(np.count_nonzero(np.abs(own[name]) == 2) for name in ("x_stat", "c_stat"))
    return replace(result, **own, dependent=dependent)


def at_another_scale(case, seed):
    """With all the bounds and all the costs multiplied by powers of two up to 2^±100, short of what
    counts as an infinite bound."""
    bounds = np.abs(np.r_[case.lower, case.upper, 1])
    most = int(np.log2(1e19 / bounds[np.isfinite(bounds)].max()) - 1e-6)
    rng = np.random.default_rng([seed, 2])
    values, costs = 2.0 ** rng.integers(-100, most + 1), 2.0 ** rng.integers(-100, 101)
    if case.plain:
        values, costs = min(values, 1 / values), min(costs, 1 / costs)
    return scaled_whole(case, values, costs)


def run_case(seed, dtype="float64", largest=40, dress=True):
    """The outcome of each call, by its name."""
    limits = GRADES[dtype][1]
    case, worn = make_case(seed, dtype, largest, dress)
    types = {"dtype": dtype, "index_dtype": np.int64 if seed % 7 == 0 else np.int32}
    tolerance = case.tolerance if dtype == "float64" else None

    def run_job(job, case):
        problem = case.problem(**types)
        checks = crossover_checks(case, worn, problem, limits)
        return outcome(lambda: job(problem, case), accepted_too(checks, problem, tolerance))

    def cross_over(problem, case):
        return cro_py.crossover(problem, *start_for(case, seed), tolerance=tolerance)

    def solve(problem, _case):
        return cro_py.solve(problem, tolerance=tolerance)

    def solve_padded(problem, _case):
        return solve_beside_another(problem, tolerance)

    outcomes = {"crossover": run_job(cross_over, case), "solve": run_job(solve, case)}
    if dtype == "float64":
        outcomes["scaled crossover"] = run_job(cross_over, at_another_scale(case, seed))
    if seed % PADDED_EVERY == 0:
        outcomes["padded solve"] = run_job(solve_padded, case)
    if any(name.startswith("made") for name in worn):
        return outcomes
    problem, given = case.problem(**types), case.labelled()

    def check_reduction(result):
        faults = reduction_faults(problem, given, result, case.unit, **limits, plain=plain_of(case))
        return faults + ["rank"] * int(np.count_nonzero(case.side) - result.dependent != case.rank)

    checks = dict.fromkeys((cro_py.Result, SimpleNamespace), check_reduction)
    outcomes["reduce_to_basis"] = outcome(lambda: cro_py.reduce_to_basis(problem, *given), checks)
    if dtype == "float64":
        outcomes["crossover_solution"] = outcome(
            lambda: reduce_by_galahads_call(problem, *given), checks
        )
    return outcomes


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("count", type=int)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--dtype", choices=GRADES, default="float64")
    parser.add_argument("--largest", type=int, default=40, help="the limit on n and m")
    parser.add_argument("--plain", action="store_true", help="undressed, and all with a solution")
    args = parser.parse_args()
    tally = Counter()
    for seed in range(args.first, args.first + args.count):
        for job, result in run_case(seed, args.dtype, args.largest, not args.plain).items():
            tally[job, result.partition(":")[0]] += 1
            if result != "ok":
                print(
                    seed, job, result, *make_case(seed, args.dtype, args.largest, not args.plain)[1]
                )
    for (job, verdict), count in sorted(tally.items()):
        print(f"{job}: {count} {verdict}")
    refusals = sum(count for (_, verdict), count in tally.items() if verdict == "refused")
    too_many = refusals > math.ceil(MOST_REFUSED * tally.total())
    return int(too_many or any(verdict == "WRONG" for _, verdict in tally))


if __name__ == "__main__":
    sys.exit(main())
