"""A basic set and its equations, Hx + g = A'y + z and Ax = c, in rationals.

An entry is held or free. A held one has its value given, on a bound or (pinned) at zero, and its
multiplier unknown. For a free one it is the reverse.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .._binding.arrays import Array
from .._model.result import Result
from .linear import System
from .model import Model
from .rationals import ZERO, Line, Poll, Rational, dot, paced

LOWER, FREE, UPPER, PINNED = -1, 0, 1, 2


class Point(NamedTuple):
    """The true numbers are these divided by the scale, a positive integer."""

    value: list[Rational]
    dual: list[Rational]
    scale: Rational


def statuses_of(result: Result) -> Array:
    statuses = np.concatenate([result.x_stat, result.c_stat])
    statuses[np.abs(statuses) > 1] = FREE
    statuses[result.pinned] = PINNED
    return statuses


def possible_sides(model: Model, statuses: Array) -> list[int]:
    return [_possible(model, k, side) for k, side in enumerate(statuses.tolist())]


def slack_sides(model: Model) -> list[int]:
    return [_possible(model, j, PINNED) for j in range(model.n)] + [FREE] * model.m


def _possible(model: Model, k: int, side: int) -> int:
    """A held entry is on a bound that it has, and pinned only if it has none."""
    if side == FREE or (side != PINNED and model.bound(k, side) is not None):
        return side
    return LOWER if model.lower[k] is not None else UPPER if model.upper[k] is not None else PINNED


class BasicSet:
    """Raises Singular, here or in a solve."""

    def __init__(self, model: Model, sides: list[int], poll: Poll) -> None:
        self.model, self.sides, n = model, sides, model.n
        self._poll, self._columns = poll, model.columns(poll)
        self._unknown = [k for k, side in enumerate(sides) if (side == FREE) == (k < n)]
        place = {k: p for p, k in enumerate(self._unknown)}

        def among_unknown(line: Line, first: int = 0) -> Line:
            return {place[k + first]: v for k, v in line.items() if k + first in place}

        # The unknowns are x and -y, which makes the matrix symmetric.
        rows = [
            among_unknown(model.hessian[k]) | among_unknown(self._columns[k], n)
            if k < n
            else among_unknown(model.rows[k - n])
            for k in paced(self._unknown, self._poll)
        ]
        self._system = System(rows, poll)

    def solution(self) -> Point:
        model = self.model
        given = [model.bound(k, s) if abs(s) == 1 else ZERO for k, s in enumerate(self.sides)]
        return self._solve(given, model.cost)

    def rates(self, k: int, change: int) -> Point:
        """For a change in the given number of one entry."""
        given = [ZERO] * len(self.sides)
        given[k] += change
        return self._solve(given, [ZERO] * self.model.n)

    def _solve(self, given: list[Rational], cost: list[Rational]) -> Point:
        model, n = self.model, self.model.n
        value = [v if side else ZERO for v, side in zip(given, self.sides, strict=True)]
        dual = [ZERO if side else v for v, side in zip(given, self.sides, strict=True)]
        y = dual[n:]
        moves_y = any(y)
        rhs = [
            dual[k]
            - cost[k]
            - dot(model.hessian[k], value)
            + (moves_y and dot(self._columns[k], y))
            if k < n
            else value[k] - dot(model.rows[k - n], value)
            for k in paced(self._unknown, self._poll)
        ]
        solved, scale = self._system.solve(rhs)
        if scale != 1:
            value, dual = ([v * scale for v in numbers] for numbers in (value, dual))
        for k, number in zip(self._unknown, solved, strict=True):
            if k < n:
                value[k] = number
            else:
                dual[k] = -number
        y = dual[n:]
        for k, side in paced(enumerate(self.sides), self._poll):
            if k < n and side:
                dual[k] = cost[k] * scale + dot(model.hessian[k], value) - dot(self._columns[k], y)
            elif k >= n and not side:
                value[k] = dot(model.rows[k - n], value)
        return Point(value, dual, scale)

    def violations(self, point: Point) -> dict[int, int]:
        """By entry, the way in which its given number must move: a free entry's multiplier is
        positive on the lower bound, and a held one's value moves against its multiplier."""
        model, found = self.model, {}
        for k, side in paced(enumerate(self.sides), self._poll, 256):
            if side == FREE:
                value, lower, upper = point.value[k], model.lower[k], model.upper[k]
                if lower is not None and value < lower * point.scale:
                    found[k] = 1
                elif upper is not None and value > upper * point.scale:
                    found[k] = -1
            elif dual := point.dual[k]:
                way = 1 if dual < 0 else -1
                if way != side and not model.is_fixed(k):
                    found[k] = way
        return found
