"""PIQP: minimise x'Px/2 + c'x subject to Ax = b, h_l <= Gx <= h_u and x_l <= x <= x_u."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._model.problem import Problem
from .._model.result import Result
from .._solving import crossover as _crossover
from ._shared import (
    refuse_certificate,
    rows_of,
    side_of,
    stack_rows,
    upper_triangle,
    with_huge_bounds_told,
)

__all__ = ["crossover", "to_problem"]


def to_problem(
    P: Any,
    c: Any,
    A: Any = None,
    b: Any = None,
    G: Any = None,
    h_l: Any = None,
    h_u: Any = None,
    x_l: Any = None,
    x_u: Any = None,
) -> Problem:
    """The `Problem` for the arguments P, c, A, b, G, h_l, h_u, x_l and x_u of a solver's setup.

    Its rows are those of A, and then those of G. It raises InputError if they do not fit together.
    """
    A, G = rows_of("A", A, np.size(c)), rows_of("G", G, np.size(c))
    b = side_of("b", b, A)
    sides = np.r_[b, side_of("h_l", h_l, G, -np.inf)], np.r_[b, side_of("h_u", h_u, G, np.inf)]
    return with_huge_bounds_told(
        Problem(upper_triangle(P), c, stack_rows(A, G), *sides, x_l, x_u, triangle="upper")
    )


def crossover(
    P: Any,
    c: Any,
    A: Any,
    b: Any,
    G: Any,
    h_l: Any,
    h_u: Any,
    x_l: Any,
    x_u: Any,
    result: Any,
    **options: Any,
) -> Result:
    """Cross over from a solver's `result`; pass None for the parts that the problem lacks.

    In PIQP's terms, the returned y is (-y, z_l - z_u) and the returned z is z_bl - z_bu.

    The other arguments are as for `to_problem`. `options` and the errors are those of
    `cro_py.crossover`. A result that holds no point, such as a certificate of infeasibility, is an
    InputError.
    """
    problem = to_problem(P, c, A, b, G, h_l, h_u, x_l, x_u)
    refuse_certificate("PIQP", result.info.status)
    y = np.r_[-result.y, result.z_l - result.z_u]
    return _crossover.crossover(problem, result.x, y, result.z_bl - result.z_bu, **options)
