"""An interior-point solve by Clarabel, followed by the crossover."""

from __future__ import annotations

import threading
import time
from concurrent.futures import Future, wait
from typing import Any

import numpy as np

from ._arrays import Array
from ._crossover import crossover, positive
from ._errors import LimitError, require
from ._problem import Problem
from ._progress import Progress, ProgressCallback, Watcher
from ._result import Result

_INFINITY = 1e19
_FAR, _LEAST_FAR = 1e6, 1e8  # times the largest bound that zero does not meet, and in itself
_TIME_LIMIT, _STOPPED = -19, -82


def solve(
    problem: Problem,
    *,
    tolerance: float | None = None,
    time_limit: float | None = None,
    iteration_limit: int | None = None,
    progress: ProgressCallback | None = None,
    verbose: bool = False,
) -> Result:
    """Solve with Clarabel's interior-point method, then cross over, with crossover()'s options.

    The time limit covers both stages. Whatever Clarabel concludes is only a starting point: it is
    the crossover that verifies a solution, or proves that there is none.
    """
    started = time.perf_counter()
    limit = np.inf if time_limit is None else positive("time_limit", time_limit)
    point = interior_point(problem, limit, Watcher(progress, verbose))
    return crossover(
        problem,
        *point,
        tolerance=tolerance,
        time_limit=max(limit - (time.perf_counter() - started), 1e-9),
        iteration_limit=iteration_limit,
        progress=progress,
        verbose=verbose,
    )


def interior_point(
    problem: Problem, time_limit: float, watcher: Watcher
) -> tuple[Array, Array, Array]:
    """Clarabel's x, y and z in our signs; zeros if it has no point to offer."""
    clarabel, sparse = require("clarabel"), require("scipy.sparse")
    n, m = problem.n, problem.m
    nothing = np.zeros(n), np.zeros(m), np.zeros(n)
    H, rows = problem.H, sparse.vstack([sparse.identity(n), problem.A], format="csr")
    lower, upper = np.r_[problem.x_l, problem.c_l], np.r_[problem.x_u, problem.c_u]
    finite = all(np.isfinite(part).all() for part in (H.data, rows.data, problem.g))
    if n == 0 or not (
        finite and ((lower <= upper) & (lower < _INFINITY) & (upper > -_INFINITY)).all()
    ):
        return nothing  # the crossover names the fault

    # Huge bounds mostly stand for none, and derail Clarabel. The crossover keeps those that count.
    far = min(
        _INFINITY, max(_LEAST_FAR, _FAR * np.abs(np.clip(0, lower, upper), dtype=float).max())
    )
    equal = np.flatnonzero(lower == upper)
    capped = np.flatnonzero((lower < upper) & (upper < far))
    floored = np.flatnonzero((lower < upper) & (lower > -far))
    entries = np.r_[equal, capped, floored]
    signs = np.r_[np.ones(len(equal) + len(capped)), -np.ones(len(floored))]
    settings = clarabel.DefaultSettings()
    settings.verbose = False
    arguments = (
        sparse.csc_matrix(sparse.triu(H), dtype=float),
        problem.g.astype(float),
        sparse.csc_matrix(
            sparse.diags(signs, shape=(len(signs),) * 2) @ rows[entries], dtype=float
        ),
        signs * np.r_[upper[equal], upper[capped], lower[floored]],
        [clarabel.ZeroConeT(len(equal)), clarabel.NonnegativeConeT(len(entries) - len(equal))],
        settings,
    )
    with watcher:
        solution = _run_interruptibly(clarabel, arguments, time_limit, watcher)
    x = np.array(solution.x)
    dual = np.bincount(entries, -signs * np.array(solution.z), n + m)
    if (
        "Infeasible" in str(solution.status)
        or not np.isfinite(np.r_[x, dual].astype(problem.dtype)).all()
    ):
        return nothing
    return x, dual[n:], dual[:n]


def _run_interruptibly(
    clarabel: Any, arguments: tuple[Any, ...], time_limit: float, watcher: Watcher
) -> Any:
    """One iteration can take long, so Clarabel runs on a thread that we can walk away from."""
    outcome: Future[Any] = Future()
    abandoned, iterations, started = False, 0, time.perf_counter()

    def note_iteration(info: Any) -> bool:
        nonlocal iterations
        iterations = info.iterations
        return abandoned

    def work() -> None:
        try:
            solver = clarabel.DefaultSolver(*arguments)
            solver.set_termination_callback(note_iteration)
            outcome.set_result(solver.solve())
        except BaseException as error:
            outcome.set_exception(error)

    threading.Thread(target=work, daemon=True).start()
    try:
        while not wait([outcome], min(0.1, time_limit)).done:
            seconds = time.perf_counter() - started
            if seconds > time_limit:
                message = (
                    f"the time limit of {time_limit:g} s was reached in the interior-point solve"
                )
                raise LimitError(message, _TIME_LIMIT)
            if watcher.should_stop(Progress("clarabel", iterations, seconds)):
                raise LimitError("stopped by the caller in the interior-point solve", _STOPPED)
    finally:
        abandoned = True
    return outcome.result()
