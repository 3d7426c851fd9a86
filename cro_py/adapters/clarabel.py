"""Clarabel: minimise x'Px/2 + q'x subject to Ax + s = b, with s in a product of cones."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from .._model.errors import InputError
from .._model.inputs import vector
from .._model.problem import Problem
from .._model.result import Result
from .._solving import crossover as _crossover
from ._shared import refuse_certificate, upper_triangle, with_huge_bounds_told

__all__ = ["crossover", "to_problem"]


def to_problem(P: Any, q: Any, A: Any, b: Any, cones: Sequence[Any]) -> Problem:
    """The `Problem` for the arguments P, q, A, b and cones of clarabel.DefaultSolver.

    Row i of A stays row i. It raises InputError if they do not fit together, or if a cone is
    neither zero nor non-negative.
    """
    for cone in cones:
        if type(cone).__name__ not in ("ZeroConeT", "NonnegativeConeT"):
            raise InputError(
                f"{type(cone).__name__} is not supported: a crossover needs linear constraints, "
                "so only ZeroConeT and NonnegativeConeT"
            )
    kinds = np.array([type(cone).__name__ == "ZeroConeT" for cone in cones], bool)
    is_equality = np.repeat(kinds, [cone.dim for cone in cones])
    b = vector("b", b, len(is_equality), float)
    lower = np.where(is_equality, b, -np.inf)
    return with_huge_bounds_told(Problem(upper_triangle(P), q, A, lower, b, triangle="upper"))


def crossover(
    P: Any, q: Any, A: Any, b: Any, cones: Sequence[Any], solution: Any, **options: Any
) -> Result:
    """Cross over from Clarabel's `solution`. In its terms, the exact z is -result.y.

    P, q, A, b and cones are as for `to_problem`. `options` and the errors are those of
    `cro_py.crossover`. A solution that holds no point, such as a certificate of infeasibility, is
    an InputError.
    """
    problem = to_problem(P, q, A, b, cones)
    refuse_certificate("Clarabel", solution.status)
    y, z = -np.array(solution.z), np.zeros(problem.n)
    return _crossover.crossover(problem, solution.x, y, z, **options)
