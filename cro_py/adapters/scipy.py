"""SciPy: scipy.optimize.linprog's arguments and result."""

from __future__ import annotations

import sys
import warnings
from typing import Any

import numpy as np

from .._binding.arrays import Array
from .._model.errors import (
    ITERATION_LIMIT,
    CroError,
    InfeasibleError,
    InputError,
    LimitError,
    UnboundedError,
    require,
)
from .._model.inputs import numbers
from .._model.problem import Problem
from .._model.result import Result
from .._solving.crossover import crossover
from .._solving.solve import SOLVERS, solve
from ._shared import rows_of, side_of, stack_rows, with_huge_bounds_told

__all__ = ["linprog"]

_OPTIONS = {"maxiter": "iteration_limit", "disp": "verbose"}
_OPTIONS |= {"primal_feasibility_tolerance": "tolerance"}
_OPTIONS |= {name: name for name in ("time_limit", "tolerance", "threads")}
_STATUSES: dict[type, int] = {LimitError: 1, InfeasibleError: 2, UnboundedError: 3}
_SCIPYS_METHODS = ("highs-ds", "highs-ipm", "interior-point", "revised simplex", "simplex")


def linprog(
    c: Any,
    A_ub: Any = None,
    b_ub: Any = None,
    A_eq: Any = None,
    b_eq: Any = None,
    bounds: Any = (0, None),
    method: str | None = None,
    callback: Any = None,
    options: dict[str, Any] | None = None,
    x0: Any = None,
    integrality: Any = None,
) -> Any:
    """minimise c'x subject to A_ub x <= b_ub, A_eq x = b_eq and the bounds, at a verified vertex.

    With `x0` it crosses over from there. Otherwise `method` is cro_py.solve's `solver`; SciPy's
    other methods stand for the default. The result's `crossover` is our Result, or our error.

    The arguments and the result are those of scipy.optimize.linprog, and a failure to solve is a
    status. `options` may have maxiter, disp, time_limit, threads, and tolerance or
    primal_feasibility_tolerance. A `callback`, any `integrality` and malformed data raise
    InputError.
    """
    optimize, name = require("scipy.optimize"), (method or "cro").lower()
    if name not in (*SOLVERS, *_SCIPYS_METHODS):
        raise InputError(f"method {method!r} is unknown")
    if callback is not None or np.any(integrality):
        raise InputError("neither a callback nor integer variables are supported")
    chosen = _options(options or {})
    problem, inequalities = _to_problem(c, (A_ub, b_ub), (A_eq, b_eq), bounds)
    try:
        result = _find(problem, x0, name if name in SOLVERS else None, chosen)
    except InputError:
        raise
    except CroError as error:
        empty = {key: optimize.OptimizeResult(residual=None, marginals=None) for key in _PARTS}
        return optimize.OptimizeResult(
            dict.fromkeys(("x", "fun", "slack", "con")) | empty,
            success=False,
            status=_STATUSES.get(type(error), 4),
            message=error.message,
            nit=chosen["iteration_limit"] if error.status == ITERATION_LIMIT else 0,
            crossover=error,
        )
    slack, con = np.split(problem.c_u - result.c, [inequalities])
    residuals = slack, con, result.x - problem.x_l, problem.x_u - result.x
    marginals = (
        *np.split(result.y, [inequalities]),
        np.maximum(result.z, 0),
        np.minimum(result.z, 0),
    )
    parts = zip(_PARTS, residuals, marginals, strict=True)
    return optimize.OptimizeResult(
        {
            key: optimize.OptimizeResult(residual=left, marginals=price)
            for key, left, price in parts
        },
        x=result.x,
        fun=result.objective,
        slack=slack,
        con=con,
        success=True,
        status=0,
        message="A vertex was found and verified.",
        nit=_iterations(result),
        crossover=result,
    )


_PARTS = ("ineqlin", "eqlin", "lower", "upper")


def _options(options: dict[str, Any]) -> dict[str, Any]:
    given = {key: value for key, value in options.items() if value is not None}
    if unknown := sorted(given.keys() - _OPTIONS.keys()):
        warning = require("scipy.optimize").OptimizeWarning
        warnings.warn(f"options that are ignored: {unknown}", warning, stacklevel=3)
    if {"tolerance", "primal_feasibility_tolerance"} <= given.keys():
        raise InputError("give tolerance or primal_feasibility_tolerance, but not both")
    return {_OPTIONS[key]: value for key, value in given.items() if key in _OPTIONS}


def _to_problem(
    c: Any, inequalities: tuple[Any, Any], equalities: tuple[Any, Any], bounds: Any
) -> tuple[Problem, int]:
    """And how many inequalities come first."""
    cost = np.atleast_1d(numbers("c", c).squeeze())
    if cost.ndim != 1:
        raise InputError(f"c has shape {np.shape(c)}, but must be a vector")
    A_ub, A_eq = (
        rows_of("A_ub", inequalities[0], len(cost)),
        rows_of("A_eq", equalities[0], len(cost)),
    )
    b_ub, b_eq = side_of("b_ub", inequalities[1], A_ub), side_of("b_eq", equalities[1], A_eq)
    sides = np.r_[np.full(len(b_ub), -np.inf), b_eq], np.r_[b_ub, b_eq]
    limits = _variable_bounds(bounds, len(cost))
    problem = Problem(None, cost, stack_rows(A_ub, A_eq), *sides, *limits, dtype=float)
    return with_huge_bounds_told(problem), len(b_ub)


def _iterations(result: Result) -> int:
    return sum(result.counts) - result.counts.factorizations


def _find(problem: Problem, x0: Any, solver: str | None, options: dict[str, Any]) -> Result:
    """SciPy allows limits of zero, and the library only positive ones."""
    least: dict[str, Any] = {"iteration_limit": 1, "time_limit": sys.float_info.min}
    run = options | {key: value for key, value in least.items() if options.get(key) == 0}
    result = solve(problem, solver=solver, **run) if x0 is None else crossover(problem, x0, **run)
    if options.get("iteration_limit") == 0 < _iterations(result):
        raise LimitError("the limit of 0 iterations was reached", ITERATION_LIMIT)
    return result


def _variable_bounds(bounds: Any, n: int) -> tuple[Array, Array]:
    if hasattr(bounds, "lb"):
        return np.broadcast_to(bounds.lb, n), np.broadcast_to(bounds.ub, n)
    pairs = numbers("bounds", (0, None) if bounds is None or len(bounds) == 0 else bounds)
    if pairs.shape not in ((n, 2), (2,), (1, 2), (2, 1)):
        raise InputError(f"bounds has shape {pairs.shape}, but needs one pair or {n}")
    lower, upper = np.broadcast_to(pairs.reshape(-1, 2), (n, 2)).T
    return np.where(np.isnan(lower), -np.inf, lower), np.where(np.isnan(upper), np.inf, upper)
