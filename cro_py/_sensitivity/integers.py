"""Prices after a MIP."""

from __future__ import annotations

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._formats.draft import NamedProblem
from .._formats.starts import read_start
from .._model.errors import InputError
from .._model.inputs import chosen, vector
from .._model.problem import Kind, Problem
from .._solving.crossover import build_of, crossover
from .vertex import Vertex

INTEGER_TOLERANCE = 1e-5  # the loosest default of the common MIP solvers


def with_integers_fixed(
    problem: Kind,
    x: ArrayLike,
    integers: ArrayLike | None,
    tolerance: float,
    name_of: Callable[[int], str] | None = None,
) -> Kind:
    if not 0 <= tolerance < 0.5:
        raise InputError(f"the integer tolerance is {tolerance}, but must be from 0 to below 0.5")
    values, (lower, upper) = vector("x", x, problem.n, float), problem._bounds()
    switched = getattr(problem, "_semi_continuous", {})
    listed = getattr(problem, "integers", []) if integers is None else integers
    whole = np.flatnonzero(chosen("integers", listed, problem.n))
    if integers is None and not (len(whole) or switched):
        raise InputError("the problem has no integer variables to fix")
    for j, bounds in switched.items():
        lower[j], upper[j] = (0, 0) if abs(values[j]) <= tolerance else bounds
    with np.errstate(invalid="ignore"):
        rounded = np.rint(values[whole]) + 0.0
        faults = {
            f"is not within {tolerance:g} of an integer": ~(
                abs(values[whole] - rounded) <= tolerance
            ),
            "is outside its bounds": (rounded < lower[whole]) | (rounded > upper[whole]),
        }
    for fault, found in faults.items():
        for j in whole[found][:1]:
            name = name_of(j) if name_of else problem._names()[j]
            raise InputError(f"{name} = {values[j]:.12g} {fault}")
    lower[whole] = upper[whole] = rounded
    return problem._with_bounds(lower, upper)


def fix_integers(
    problem: Problem,
    x: ArrayLike | str | os.PathLike[str],
    integers: ArrayLike | None = None,
    *,
    integer_tolerance: float = INTEGER_TOLERANCE,
    **options: Any,
) -> Vertex:
    """The vertex of the problem that is left when the integer variables are fixed as in `x`.

    Its `result` has the multipliers, and its `prices()` their intervals. A semi-continuous variable
    is kept off or on.

    Args:
        problem: A `Problem`, such as one from `read(path, relax=True)`.
        x: A solution from any solver. For a problem from `read` it may be the path of a file.
        integers: A mask or a list of indices. A problem from `read` knows its own.
        integer_tolerance: How far from an integer their values may be.
        options: Those of `crossover`.

    Raises:
        InputError: A value is too far from an integer, or outside its bounds. The other errors are
            those of `crossover`.
    """
    build_of(problem)
    if isinstance(x, str | os.PathLike):
        if not isinstance(problem, NamedProblem):
            raise InputError("a solution file needs a problem with names, from cro_py.read")
        (x, _, _), _ = read_start(Path(x), problem)
    fixed = with_integers_fixed(problem, x, integers, integer_tolerance)
    kept = {name: options[name] for name in ("tolerance", "threads") if name in options}
    return Vertex(fixed, crossover(fixed, x, **options), **kept)
