"""Iterative refinement of a basic set (Gleixner, Steffy and Wolter, 2016).

With its origin at an exact basic solution, the problem shows floating point the violations that
rounding hid. One crossover then does the work of many exact pivots.
"""

from __future__ import annotations

import math

import numpy as np
import scipy.sparse
from gmpy2 import mpfr

from .._binding.arrays import Array
from .._model.problem import Problem
from .._model.result import Result
from .basic_set import FREE, Point, possible_sides, statuses_of
from .clock import Clock
from .model import Model, rounded_matrix
from .rationals import Rational


class Shifted:
    """Each row has a slack, so that its multiplier can be a cost."""

    def __init__(self, model: Model, point: Point) -> None:
        scale = mpfr(point.scale)

        def rooms(bounds: list[Rational], missing: float) -> Array:
            pairs = zip(bounds, point.value, strict=True)
            return np.array(
                [missing if b is None else mpfr(b * point.scale - v) / scale for b, v in pairs],
                float,
            )

        self._model = model
        self._lower, self._upper = rooms(model.lower, -math.inf), rooms(model.upper, math.inf)
        self._cost = np.array([mpfr(v) / scale for v in point.dual], float)

    def largest(self, violations: dict[int, int]) -> float:
        k = list(violations)
        return float(np.max([self._lower[k], -self._upper[k], np.abs(self._cost[k])]))

    def better_sides(self, clock: Clock) -> list[int] | None:
        model = self._model
        n, m = model.n, model.m
        H = rounded_matrix(model.hessian + [{}] * m, n + m)
        A = scipy.sparse.hstack([rounded_matrix(model.rows, n), -scipy.sparse.identity(m)])
        problem = Problem(H, self._cost, A, np.zeros(m), np.zeros(m), self._lower, self._upper)
        result = clock.guess(problem, (np.zeros(n + m), np.zeros(m), self._cost))
        if not isinstance(result, Result):
            return None
        statuses = statuses_of(result)
        statuses[n : n + m][statuses[n + m :] == FREE] = FREE
        return possible_sides(model, statuses[: n + m])
