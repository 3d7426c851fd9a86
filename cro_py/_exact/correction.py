"""Iterative refinement of a basic set (after Gleixner, Steffy and Wolter, 2016).

With its origin at an exact basic solution, the problem shows floating point the violations that
rounding hid. The set is optimal once they are taken out of the data, and an update that puts them
back does the work of many exact pivots.
"""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np
from gmpy2 import mpfr

from .._binding.arrays import Array
from .._model.errors import CroError
from .._model.problem import Problem
from .._model.result import Result
from .._sensitivity.vertex import Vertex
from .basic_set import FREE, PINNED, BasicSet, Point, possible_sides, statuses_of
from .clock import Clock
from .model import rounded_matrix
from .rationals import Rational

_FAR = 2.0**26  # times the violation; beside so large a number it would be lost again


def corrected_sides(
    basic: BasicSet, point: Point, violated: list[int], template: Result, clock: Clock
) -> list[int] | CroError:
    """Mends the values if any is out of bounds, and otherwise the multipliers."""
    model, n, sides, scale = basic.model, basic.model.n, np.array(basic.sides), mpfr(point.scale)

    def distances(bounds: list[Rational], missing: float) -> Array:
        pairs = zip(bounds, point.value, strict=True)
        found = [missing if b is None else mpfr(b * point.scale - v) / scale for b, v in pairs]
        return np.array(found, float)

    lower, upper = distances(model.lower, -math.inf), distances(model.upper, math.inf)
    dual = np.array([mpfr(v) / scale for v in point.dual], float)
    eased = dual.copy()
    eased[violated] = 0
    if violation := max(lower.max(), -upper.min(), 0):
        dual = eased
        lower[lower < -_FAR * violation], upper[upper > _FAR * violation] = -math.inf, math.inf
    else:
        firm = (np.abs(dual) > _FAR * np.abs(dual[violated]).max()) | (lower == upper)
        lower[firm] = upper[firm] = dual[firm] = eased[firm] = 0

    H, A = (rounded_matrix(lines, n, clock.poll) for lines in (model.hessian, model.rows))
    widening = np.where(sides == FREE, violation, 0)
    low, high = np.minimum(lower, -widening), np.maximum(upper, widening)
    problem = Problem(H, eased[:n] + A.T @ eased[n:], A, low[n:], high[n:], low[:n], high[:n])
    statuses = np.where((sides == FREE) | (sides == PINNED), -2 * (low == high), sides)
    start = replace(
        template,
        x=np.zeros(n),
        y=eased[n:],
        z=eased[:n],
        x_stat=statuses[:n],
        c_stat=statuses[n:],
        pinned=np.flatnonzero(sides == PINNED),
    )
    data = {"c_l": lower[n:], "c_u": upper[n:], "x_l": lower[:n], "x_u": upper[:n]}
    data = data if violation else {"g": dual[:n] + A.T @ dual[n:]}
    result = clock.attempt(lambda left: Vertex(problem, start).update(**data, time_limit=left))
    if isinstance(result, CroError):
        return result
    found = statuses_of(result)
    stayed = (lower == upper) & (found != FREE) & (sides != FREE)
    return possible_sides(model, np.where(stayed, sides, found))
