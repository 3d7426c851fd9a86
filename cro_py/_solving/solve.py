"""From a bare problem to a vertex: a solver's approximate point, followed by the crossover."""

from __future__ import annotations

import math
import time

from .._model.errors import TIME_LIMIT, InputError, LimitError
from .._model.problem import Problem
from .._model.result import Result
from .crossover import (
    build_of,
    find_vertex,
    make_options,
    summary_with_names,
    time_left,
    warn_of_crossed_bound,
)
from .outside_solvers import OUTSIDE_SOLVERS, approximate_point
from .progress import ProgressCallback, Watcher

SOLVERS = ("cro", *OUTSIDE_SOLVERS)


def solve(
    problem: Problem,
    *,
    solver: str | None = None,
    tolerance: float | None = None,
    time_limit: float | None = None,
    iteration_limit: int | None = None,
    progress: ProgressCallback | None = None,
    verbose: bool = False,
    threads: int = 1,
    presolve: bool = True,
) -> Result:
    """Solve a problem with no point given, and return its verified vertex.

    Args:
        problem: A `Problem`.
        solver: What finds the first, approximate point: "cro", our own steps and the default, or
            "highs", "clarabel", "piqp", "osqp" or "pdlp". Its verdict is only a start, which the
            crossover verifies.
        presolve: Let our own steps find their point on a smaller problem.
        tolerance: The largest relative error that is accepted. The default is 1e-9, or 1.1e-4 in
            float32.
        iteration_limit: On pushes and steps of all kinds together.
        time_limit: In seconds.
        progress: Called with a `Progress` as each phase starts, and about ten times a second. It
            stops the run by returning true.
        verbose: Show progress on a terminal, and print a summary.
        threads: How many share the work on a large problem. They change no bit of the result.

    Raises:
        InputError: The arguments are malformed. NotConvexError if H is not semi-definite.
        InfeasibleError: No point meets the constraints. It holds a conflict.
        UnboundedError: The objective falls without end. It holds a ray.
        LimitError: A limit was reached, or `progress` stopped the run.
        NumericalError: No result could be verified.
        OutOfMemoryError: Memory ran out.
    """
    started, name = time.perf_counter(), "cro" if solver is None else str(solver).lower()
    if name not in SOLVERS:
        raise InputError(f"solver must be one of {', '.join(SOLVERS)}, not {solver!r}")
    build_of(problem)
    options = make_options(tolerance, time_limit, iteration_limit, threads)
    options.no_presolve = not presolve
    limit, start, spent = time_limit or math.inf, None, 0.0
    if name != "cro":
        start = approximate_point(name, problem, limit, Watcher(progress, verbose))
        spent = time.perf_counter() - started
        options.time_limit = time_left(limit, spent)
    try:
        result = find_vertex(problem, start, options, Watcher(progress, verbose))
    except LimitError as error:
        if error.status != TIME_LIMIT:
            raise
        where = error.message.partition(" was reached ")[2]
        whole = LimitError(f"the time limit of {limit:g} s was reached {where}", TIME_LIMIT)
        whole.x = error.x
        raise whole from None
    result.solver, result.solver_seconds = name, spent or result.times.interior
    warn_of_crossed_bound(result)
    if verbose:
        print(summary_with_names(problem, result))
    return result
