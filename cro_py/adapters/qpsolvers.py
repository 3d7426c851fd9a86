"""qpsolvers: minimise x'Px/2 + q'x subject to Gx <= h, Ax = b and lb <= x <= ub."""

from __future__ import annotations

from typing import Any

import numpy as np

from .. import _crossover
from .._errors import InputError, require
from .._problem import Problem
from ._shared import filled, only_triangle, stack_rows

__all__ = ["crossover", "to_problem"]


def to_problem(problem: Any) -> Problem:
    """From a qpsolvers.Problem. The rows are those of A, then those of G."""
    rows = stack_rows(np.size(problem.q), problem.A, problem.G)
    b, h = filled(problem.b, 0, 0.0), filled(problem.h, 0, 0.0)
    lower = np.r_[b, np.full(len(h), -np.inf)]
    bounds, P = (lower, np.r_[b, h], problem.lb, problem.ub), problem.P
    return Problem(P, problem.q, rows, *bounds, triangle=only_triangle(P))


def crossover(solution: Any, **options: Any) -> Any:
    """A new, exact qpsolvers.Solution. Its extras["crossover"] is our Result.

    A point is crossed over even if the solver stalled there, and did not call it found.
    """
    given = solution.problem
    if solution.x is None or not np.isfinite(solution.x).all():
        raise InputError("the solver found no solution to start from")
    problem, equalities = to_problem(given), len(filled(given.b, 0, 0.0))
    bounded = given.lb is not None or given.ub is not None
    y = -np.r_[filled(solution.y, 0, 0.0), filled(solution.z, 0, 0.0)]
    z = -filled(solution.z_box if bounded else None, problem.n, 0.0)
    known = len(y) == problem.m and len(z) == problem.n  # some solvers give no multipliers
    known = known and np.isfinite(np.r_[y, z]).all()
    result = _crossover.crossover(problem, solution.x, *((y, z) if known else ()), **options)
    return require("qpsolvers").Solution(
        problem=given,
        extras=solution.extras | {"crossover": result},
        found=True,
        obj=result.objective,
        x=result.x,
        y=0.0 - result.y[:equalities],
        z=0.0 - result.y[equalities:],
        z_box=0.0 - result.z if bounded else np.empty(0),
    )
