"""OSQP: minimise x'Px/2 + q'x subject to l <= Ax <= u."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._model.problem import Problem
from .._model.result import Result
from .._solving import crossover as _crossover
from ._shared import refuse_certificate, upper_triangle, with_huge_bounds_told

__all__ = ["crossover", "to_problem"]


def to_problem(P: Any, q: Any, A: Any, l: Any, u: Any) -> Problem:  # noqa: E741
    """The `Problem` for the arguments P, q, A, l and u of OSQP.setup.

    It raises InputError if they do not fit together.
    """
    return with_huge_bounds_told(Problem(upper_triangle(P), q, A, l, u, triangle="upper"))


def crossover(P: Any, q: Any, A: Any, l: Any, u: Any, result: Any, **options: Any) -> Result:  # noqa: E741
    """Cross over from the `result` of OSQP.solve. In its terms, the exact y is minus ours.

    P, q, A, l and u are as for `to_problem`. `options` and the errors are those of
    `cro_py.crossover`. A result that holds no point, such as a certificate of infeasibility, is an
    InputError.
    """
    problem = to_problem(P, q, A, l, u)
    refuse_certificate("OSQP", result.info.status)
    return _crossover.crossover(problem, result.x, -result.y, np.zeros(problem.n), **options)
