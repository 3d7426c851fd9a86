"""SciPy: scipy.optimize.linprog's arguments and result."""

from __future__ import annotations

import warnings
from typing import Any

import numpy as np

from .._arrays import Array, numbers
from .._crossover import crossover
from .._errors import CroError, InfeasibleError, InputError, LimitError, UnboundedError, require
from .._problem import Problem
from .._solve import SOLVERS, solve
from ._shared import filled, stack_rows

__all__ = ["linprog"]

_OPTIONS = {"maxiter": "iteration_limit", "disp": "verbose"}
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
    """
    optimize, name = require("scipy.optimize"), (method or "cro").lower()
    if name not in (*SOLVERS, *_SCIPYS_METHODS):
        raise InputError(f"method {method!r} is unknown")
    if callback is not None or np.any(integrality):
        raise InputError("neither a callback nor integer variables are supported")
    given = {key: value for key, value in (options or {}).items() if value is not None}
    if unknown := sorted(given.keys() - _OPTIONS.keys()):
        warnings.warn(
            f"options that are ignored: {unknown}", optimize.OptimizeWarning, stacklevel=2
        )
    chosen = {_OPTIONS[key]: value for key, value in given.items() if key in _OPTIONS}
    cost, upper, equal = numbers("c", c).ravel(), filled(b_ub, 0, 0.0), filled(b_eq, 0, 0.0)
    blocks = [stack_rows(len(cost), A if _has_rows(A) else None) for A in (A_ub, A_eq)]
    if [block.shape[0] for block in blocks] != [len(upper), len(equal)]:
        raise InputError("A_ub and A_eq need as many rows as b_ub and b_eq have entries")
    sides = np.r_[np.full(len(upper), -np.inf), equal], np.r_[upper, equal]
    rows, limits = stack_rows(len(cost), *blocks), _variable_bounds(bounds, len(cost))
    problem = Problem(None, cost, rows, *sides, *limits, dtype=float)
    try:
        solver = name if name in SOLVERS else None
        result = (
            solve(problem, solver=solver, **chosen)
            if x0 is None
            else crossover(problem, x0, **chosen)
        )
    except InputError:
        raise
    except CroError as error:
        empty = {key: optimize.OptimizeResult(residual=None, marginals=None) for key in _PARTS}
        return optimize.OptimizeResult(
            dict.fromkeys(("x", "fun", "slack", "con")) | empty,
            success=False,
            status=_STATUSES.get(type(error), 4),
            message=error.message,
            nit=0,
            crossover=error,
        )
    slack, con = np.split(sides[1] - result.c, [len(upper)])
    residuals = slack, con, result.x - problem.x_l, problem.x_u - result.x
    marginals = *np.split(result.y, [len(upper)]), np.maximum(result.z, 0), np.minimum(result.z, 0)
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
        nit=sum(result.counts) - result.counts.factorizations,
        crossover=result,
    )


_PARTS = ("ineqlin", "eqlin", "lower", "upper")


def _has_rows(matrix: Any) -> bool:
    return matrix is not None and (hasattr(matrix, "tocsr") or np.size(matrix) > 0)


def _variable_bounds(bounds: Any, n: int) -> tuple[Array, Array]:
    if hasattr(bounds, "lb"):
        return np.broadcast_to(bounds.lb, n), np.broadcast_to(bounds.ub, n)
    pairs = numbers("bounds", (0, None) if bounds is None or len(bounds) == 0 else bounds)
    if pairs.shape not in ((n, 2), (2,), (1, 2), (2, 1)):
        raise InputError(f"bounds has shape {pairs.shape}, but needs one pair or {n}")
    lower, upper = np.broadcast_to(pairs.reshape(-1, 2), (n, 2)).T
    return np.where(np.isnan(lower), -np.inf, lower), np.where(np.isnan(upper), np.inf, upper)
