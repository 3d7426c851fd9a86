"""Other people's solvers, as sources of an approximate point. What they conclude is ignored."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from .._binding.arrays import Array
from .._model.errors import STOPPED, TIME_LIMIT, InputError, LimitError, require
from .._model.problem import INFINITY, Problem
from .progress import Progress, Watcher

_FAR, _LEAST_FAR = 1e6, 1e8  # times the largest bound that zero does not meet, and in itself

Start = tuple[Array, Array, Array]


class _Data(NamedTuple):
    """The problem in doubles. The rows and their bounds start with the variables'."""

    upper_hessian: Any
    g: Array
    rows: Any
    lower: Array
    upper: Array


@dataclass
class _Leash:
    """What a solver on its own thread shares with the one that waits for it."""

    time_limit: float
    iterations: int = 0
    abandoned: bool = False


# Each returns x, and z and y in one array with our signs; or None if it has no point.
_Outcome = tuple[Any, Any] | None


def _clarabel(clarabel: Any, data: _Data, leash: _Leash) -> _Outcome:
    sparse, lower, upper = require("scipy.sparse"), data.lower, data.upper
    equal = np.flatnonzero(lower == upper)
    capped, floored = (np.flatnonzero((lower < upper) & np.isfinite(b)) for b in (upper, lower))
    entries = np.r_[equal, capped, floored]
    signs = np.r_[np.ones(len(equal) + len(capped)), -np.ones(len(floored))]
    settings = clarabel.DefaultSettings()
    settings.verbose = False
    solver = clarabel.DefaultSolver(
        data.upper_hessian,
        data.g,
        sparse.csc_matrix(sparse.diags(signs, shape=(len(signs),) * 2) @ data.rows[entries]),
        signs * np.r_[upper[equal], upper[capped], lower[floored]],
        [clarabel.ZeroConeT(len(equal)), clarabel.NonnegativeConeT(len(entries) - len(equal))],
        settings,
    )

    def note_iteration(info: Any) -> bool:
        leash.iterations = info.iterations
        return leash.abandoned

    solver.set_termination_callback(note_iteration)
    solution = solver.solve()
    if "Infeasible" in str(solution.status):
        return None
    return solution.x, np.bincount(entries, -signs * np.array(solution.z), len(lower))


def _osqp(osqp: Any, data: _Data, leash: _Leash) -> _Outcome:
    solver = osqp.OSQP()
    settings = {"eps_abs": 1e-5, "eps_rel": 1e-5, "time_limit": min(leash.time_limit, 1e9)}
    solver.setup(
        data.upper_hessian, data.g, data.rows.tocsc(), *data[3:], verbose=False, **settings
    )
    result = solver.solve(raise_error=False)
    return None if "infeasible" in result.info.status else (result.x, -result.y)


def _piqp(piqp: Any, data: _Data, _leash: _Leash) -> _Outcome:
    n, lower, upper = len(data.g), data.lower, data.upper
    equal = n + np.flatnonzero((lower == upper)[n:])
    ranged = n + np.flatnonzero(((lower < upper) & (np.isfinite(lower) | np.isfinite(upper)))[n:])
    solver = piqp.SparseSolver()
    solver.setup(
        *(data.upper_hessian, data.g, data.rows[equal].tocsc(), lower[equal]),
        *(data.rows[ranged].tocsc(), lower[ranged], upper[ranged], lower[:n], upper[:n]),
    )
    if "INFEASIBLE" in str(solver.solve()):
        return None
    result, dual = solver.result, np.zeros(len(lower))
    dual[:n] = result.z_bl - result.z_bu
    dual[equal], dual[ranged] = -result.y, result.z_l - result.z_u
    return result.x, dual


def highs_model(problem: Problem) -> Any:
    highspy, sparse = require("highspy"), require("scipy.sparse")
    model = highspy.HighsModel()
    lp, A, H = model.lp_, problem.A.tocsc(), sparse.tril(problem.H, format="csc")
    lp.num_col_, lp.num_row_, lp.offset_, lp.col_cost_ = (
        problem.n,
        problem.m,
        problem.offset,
        problem.g.astype(float),
    )
    lp.col_lower_, lp.col_upper_, lp.row_lower_, lp.row_upper_ = (
        np.where(
            np.abs(bound) < bound.dtype.type(INFINITY), bound, np.copysign(np.inf, bound)
        ).astype(float)
        for bound in (problem.x_l, problem.x_u, problem.c_l, problem.c_u)
    )
    lp.a_matrix_.start_, lp.a_matrix_.index_, lp.a_matrix_.value_ = A.indptr, A.indices, A.data
    if H.nnz:
        hessian = model.hessian_
        hessian.dim_ = problem.n
        hessian.start_, hessian.index_, hessian.value_ = H.indptr, H.indices, H.data
    return model


def _highs_with(method: str) -> Callable[[Any, _Data, _Leash], _Outcome]:
    def run(highspy: Any, data: _Data, leash: _Leash) -> _Outcome:
        n, linear, solver = len(data.g), data.upper_hessian.nnz == 0, highspy.Highs()
        if method == "pdlp" and not linear:
            raise InputError('the solver "pdlp" takes LPs only')
        options = {"output_flag": False, "run_crossover": "off", "time_limit": leash.time_limit}
        for key, value in (options | {"solver": method if linear else "choose"}).items():
            solver.setOptionValue(key, value)
        bounds = data.lower[n:], data.upper[n:], data.lower[:n], data.upper[:n]
        problem = Problem(data.upper_hessian, data.g, data.rows[n:], *bounds, triangle="upper")

        def note_iteration(event: Any) -> None:
            leash.iterations = max(0, event.data_out.ipm_iteration_count)
            event.interrupt(leash.abandoned)

        solver.cbIpmInterrupt.subscribe(note_iteration)
        if solver.passModel(highs_model(problem)) == highspy.HighsStatus.kError:
            return None
        solver.run()
        solution, status = solver.getSolution(), str(solver.getModelStatus())
        if not solution.value_valid or "Infeasible" in status or "Unbounded" in status:
            return None
        dual = np.r_[solution.col_dual, solution.row_dual]
        return solution.col_value, dual if solution.dual_valid else np.zeros(len(data.lower))

    return run


# The package that each needs, and its call.
OUTSIDE_SOLVERS: dict[str, tuple[str, Callable[[Any, _Data, _Leash], _Outcome]]] = {
    "highs": ("highspy", _highs_with("ipm")),
    "clarabel": ("clarabel", _clarabel),
    "piqp": ("piqp", _piqp),
    "osqp": ("osqp", _osqp),
    "pdlp": ("highspy", _highs_with("pdlp")),
}


def _data_of(problem: Problem) -> _Data | None:
    """None if the problem has a fault, which the crossover will name."""
    sparse = require("scipy.sparse")
    H = sparse.csc_matrix(sparse.triu(problem.H), dtype=float)
    rows = sparse.csr_matrix(sparse.vstack([sparse.identity(problem.n), problem.A]), dtype=float)
    for matrix in (H, rows):  # the solvers take no wider indices
        matrix.indices, matrix.indptr = (
            a.astype(np.int32) for a in (matrix.indices, matrix.indptr)
        )
    lower = np.r_[problem.x_l, problem.c_l].astype(float)
    upper = np.r_[problem.x_u, problem.c_u].astype(float)
    finite = all(np.isfinite(part).all() for part in (H.data, rows.data, problem.g))
    attainable = (lower <= upper) & (lower < INFINITY) & (upper > -INFINITY)
    if problem.n == 0 or not finite or not attainable.all():
        return None
    # Huge bounds mostly stand for none, and derail solvers. The crossover keeps those that count.
    far = min(INFINITY, max(_LEAST_FAR, _FAR * np.abs(np.clip(0, lower, upper)).max()))
    lower[lower <= -far], upper[upper >= far] = -np.inf, np.inf
    return _Data(H, problem.g.astype(float), rows, lower, upper)


def approximate_point(
    name: str, problem: Problem, time_limit: float, watcher: Watcher
) -> Start | None:
    """The solver's x, y and z, however far it got; None if it has no point to offer."""
    module, call = OUTSIDE_SOLVERS[name]
    package, data, leash = require(module), _data_of(problem), _Leash(time_limit)
    if data is None:
        return None
    with watcher:
        outcome = _run_interruptibly(name, lambda: call(package, data, leash), leash, watcher)
    if outcome is None:
        return None
    x, dual = (np.array(part, float) for part in outcome)
    if not (np.abs(np.r_[x, dual]) <= np.finfo(problem.dtype).max).all():
        return None
    return x, dual[problem.n :], dual[: problem.n]


def _run_interruptibly(
    name: str, call: Callable[[], _Outcome], leash: _Leash, watcher: Watcher
) -> _Outcome:
    """One iteration can take long, so the solver runs on a thread that we can walk away from."""
    outcome: Future[_Outcome] = Future()
    started, limit = time.perf_counter(), leash.time_limit

    def work() -> None:
        try:
            outcome.set_result(call())
        except (InputError, MemoryError) as error:
            outcome.set_exception(error)
        except BaseException:  # each package has failures of its own, and Rust's are no Exception
            outcome.set_result(None)

    threading.Thread(target=work, daemon=True).start()
    try:
        while not wait([outcome], min(0.1, limit)).done:
            seconds = time.perf_counter() - started
            if seconds > limit:
                raise LimitError(f"the time limit of {limit:g} s was reached in {name}", TIME_LIMIT)
            if watcher.should_stop(Progress(name, leash.iterations, seconds)):
                raise LimitError(f"stopped by the caller in {name}", STOPPED)
    finally:
        leash.abandoned = True
    return outcome.result()
