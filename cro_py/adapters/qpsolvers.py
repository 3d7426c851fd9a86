"""qpsolvers: minimise x'Px/2 + q'x subject to Gx <= h, Ax = b and lb <= x <= ub.

The import registers solver="cro".
"""

from __future__ import annotations

import dataclasses
import importlib.util
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._binding.arrays import Array
from .._model.errors import InputError, require
from .._model.problem import Problem
from .._model.result import Result
from .._solving import crossover as _crossover
from .._solving.solve import solve
from ._modelling.outcome import checked_options, outcome_of
from ._modelling.versions import joining
from ._shared import only_triangle, rows_of, side_of, stack_rows, with_huge_bounds_told

__all__ = ["crossover", "solve_problem", "to_problem"]


def to_problem(problem: Any) -> Problem:
    """The `Problem` for a qpsolvers.Problem. Its rows are those of A, and then those of G.

    It raises InputError if the parts do not fit together.
    """
    A, G = (rows_of(name, getattr(problem, name), np.size(problem.q)) for name in "AG")
    b, h, P = side_of("b", problem.b, A), side_of("h", problem.h, G), problem.P
    bounds = np.r_[b, np.full(len(h), -np.inf)], np.r_[b, h], problem.lb, problem.ub
    return with_huge_bounds_told(
        Problem(P, problem.q, stack_rows(A, G), *bounds, triangle=only_triangle(P))
    )


def _filled(given: Any, length: int = 0) -> Array:
    return np.zeros(length) if given is None else np.asarray(given, float).ravel()


def crossover(solution: Any, **options: Any) -> Any:
    """A new, exact qpsolvers.Solution. Its extras["crossover"] is our Result.

    A point is crossed over even if the solver stalled there, and did not call it found.

    `options` and the errors are those of `cro_py.crossover`. A `solution` with no point is an
    InputError.
    """
    given = solution.problem
    if solution.x is None or not np.isfinite(solution.x).all():
        raise InputError("the solver found no solution to start from")
    problem, bounded = to_problem(given), given.lb is not None or given.ub is not None
    y = -np.r_[_filled(solution.y), _filled(solution.z)]
    z = -_filled(solution.z_box if bounded else None, problem.n)
    known = len(y) == problem.m and len(z) == problem.n  # some solvers give no multipliers
    known = known and np.isfinite(np.r_[y, z]).all()
    result = _crossover.crossover(problem, solution.x, *((y, z) if known else ()), **options)
    return _with_result(solution, result)


def _with_result(solution: Any, result: Result) -> Any:
    given = solution.problem
    equalities, bounded = len(_filled(given.b)), given.lb is not None or given.ub is not None
    return dataclasses.replace(
        solution,
        extras=solution.extras | {"crossover": result},
        found=True,
        obj=result.objective,
        x=result.x,
        y=0.0 - result.y[:equalities],
        z=0.0 - result.y[equalities:],
        z_box=0.0 - result.z if bounded else np.empty(0),
    )


def solve_problem(problem: Any, initvals: ArrayLike | None = None, **options: Any) -> Any:
    """What solver="cro" calls, with a qpsolvers.Problem. It returns a qpsolvers.Solution.

    The `options` are those of `cro_py.solve`, or with `initvals` those of `cro_py.crossover`. Where
    nothing is found, `extras` has the "status" and a "message". Bad input raises ProblemError.
    """
    qpsolvers = require("qpsolvers")
    try:
        ours = to_problem(problem)
        if initvals is None:
            outcome = outcome_of(1, lambda: solve(ours, **checked_options(options)))
        else:
            outcome = outcome_of(1, lambda: _crossover.crossover(ours, initvals, **options))
    except InputError as error:
        raise qpsolvers.ProblemError(error.message) from error
    extras = {"status": outcome.status, "message": outcome.error.message if outcome.error else ""}
    solution = qpsolvers.Solution(problem, extras=extras, found=False)
    return _with_result(solution, outcome.result) if outcome.result else solution


if importlib.util.find_spec("qpsolvers"):
    with joining("qpsolvers"):
        _lists = require("qpsolvers.solvers")
        _lists.solve_function["cro"] = solve_problem
        for _names in (_lists.available_solvers, _lists.dense_solvers, _lists.sparse_solvers):
            _names.append("cro")
