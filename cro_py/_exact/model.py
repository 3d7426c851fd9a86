"""A problem in rationals. As in the C, entry k < n is variable k, and entry n + i is row i."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .._binding.arrays import Array, Rows, row_numbers
from .._formats.decimals import read_decimals
from .._formats.draft import NamedProblem
from .._model.errors import InputError, require
from .._model.inputs import saturated
from .._model.problem import INFINITY, Problem
from .rationals import ZERO, Line, Poll, Rational, dot, mpq, paced, transposed

_MANY = 10000  # numbers between two looks at the clock
_HUGE = mpq(INFINITY / 2)


@dataclass
class Model:
    hessian: list[Line]  # both triangles
    cost: list[Rational]
    rows: list[Line]
    lower: list[Rational]  # None where there is no bound
    upper: list[Rational]
    offset: Rational = ZERO
    # By entry and side, the finite floats that are so large that they stand for no bound.
    dropped_bounds: dict[tuple[int, int], float] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.n, self.m = len(self.cost), len(self.rows)
        self._columns: list[Line] | None = None

    def columns(self, poll: Poll) -> list[Line]:
        if self._columns is None:
            self._columns = transposed(self.rows, self.n, poll)
        return self._columns

    def bound(self, k: int, side: int) -> Rational:
        return self.lower[k] if side < 0 else self.upper[k]

    def is_fixed(self, k: int) -> bool:
        return self.lower[k] is not None and self.lower[k] == self.upper[k]

    def has_huge_bounds(self) -> bool:
        """Such as a solve would take for infinite."""
        return any(b is not None and abs(b) >= _HUGE for b in (*self.lower, *self.upper))

    def objective(self, x: list[Rational], scale: Rational, poll: Poll) -> Rational:
        """At x / scale."""
        linear = sum((g * v for g, v in zip(self.cost, x, strict=False) if g), ZERO)
        lines = paced(zip(x, self.hessian, strict=False), poll)
        square = sum((v * dot(line, x) for v, line in lines if v and line), ZERO)
        return (linear + square / (2 * scale)) / scale + self.offset

    def rounded(self, poll: Poll) -> Problem:
        lower, upper = (
            np.array([missing if b is None else saturated(b) for b in bounds], float)
            for bounds, missing in ((self.lower, -math.inf), (self.upper, math.inf))
        )
        n = self.n
        H, A = rounded_matrix(self.hessian, n, poll), rounded_matrix(self.rows, n, poll)
        return Problem(H, floats(self.cost), A, lower[n:], upper[n:], lower[:n], upper[:n])


def floats(numbers: Iterable[Rational]) -> Array:
    return np.array([*map(float, numbers)], float)


def rounded_matrix(lines: list[Line], width: int, poll: Poll) -> Any:
    values = floats(v for line in paced(lines, poll) for v in line.values())
    columns = np.array([j for line in paced(lines, poll) for j in line], np.int32)
    starts = np.cumsum([0, *map(len, lines)], dtype=np.int32)
    return require("scipy.sparse").csr_array((values, columns, starts), (len(lines), width))


def _lines(count: int, i: Array, j: Array, values: Iterable[Rational], poll: Poll) -> list[Line]:
    """Repeated entries add up."""
    lines: list[Line] = [{} for _ in range(count)]
    for row, column, value in paced(zip(i.tolist(), j.tolist(), values, strict=True), poll, _MANY):
        line = lines[row]
        if column in line:
            value += line.pop(column)
        if value:
            line[column] = value
    return lines


def _mirrored(lower: list[Line], poll: Poll) -> list[Line]:
    return [
        a | b for a, b in paced(zip(lower, transposed(lower, len(lower), poll), strict=True), poll)
    ]


def _each(convert: Callable[[float], Rational], values: Array, poll: Poll) -> list[Rational]:
    """Most models repeat a few numbers."""
    distinct, places = np.unique(values, return_inverse=True)
    converted = [convert(v) for v in paced(distinct.tolist(), poll, _MANY)]
    return [converted[place] for place in paced(places.tolist(), poll, _MANY)]


def _float_bound(bound: float) -> Rational:
    return mpq(bound) if abs(bound) < INFINITY else None


def _from_arrays(problem: Problem, poll: Poll) -> Model:
    def lines(name: str, matrix: Rows) -> list[Line]:
        values = _each(mpq, matrix.values, poll)
        found = _lines(len(matrix.starts) - 1, row_numbers(matrix), matrix.columns, values, poll)
        for (i, j), value in problem._unrounded.get(name, {}).items():
            found[i][j] = mpq(value)
        return found

    n = problem.n
    model = Model(
        _mirrored(lines("H", problem._H), poll),
        _each(mpq, problem.g, poll),
        lines("A", problem._A),
        _each(_float_bound, np.r_[problem.x_l, problem.c_l], poll),
        _each(_float_bound, np.r_[problem.x_u, problem.c_u], poll),
        mpq(problem._unrounded.get("offset", {}).get((0,), problem.offset)),
    )
    for name, numbers, first in (
        ("g", model.cost, 0),
        ("x_l", model.lower, 0),
        ("x_u", model.upper, 0),
        ("c_l", model.lower, n),
        ("c_u", model.upper, n),
    ):
        for (k,), value in problem._unrounded.get(name, {}).items():
            numbers[first + k] = mpq(value)
    return model


def _from_text(problem: Problem, text: str, poll: Poll) -> Model:
    draft, spellings = read_decimals(text)
    n, m, sign = problem.n, problem.m, -1 if draft.maximizes else 1

    @functools.cache
    def written(value: float) -> Rational:
        return mpq(spellings.exact(abs(value))) * (-1 if value < 0 else 1)

    def written_bound(bound: float) -> Rational:
        return written(bound) if spellings.is_finite(bound) else None

    i, j, values = draft.hessian.arrays()
    halved = (i != j) & draft.halves_products
    curvatures = (
        sign * value / (2 if half else 1)
        for value, half in zip(
            _each(written, values * (1 + halved), poll), halved.tolist(), strict=True
        )
    )
    hessian = _mirrored(_lines(n, np.maximum(i, j), np.minimum(i, j), curvatures, poll), poll)
    j, values = draft.cost.arrays()
    cost = _lines(1, 0 * j, j, _each(written, sign * values, poll), poll)[0]
    i, j, values = draft.entries.arrays()
    bounds = draft.bounds()
    model = Model(
        hessian,
        [cost.get(j, ZERO) for j in range(n)],
        _lines(m, i, j, _each(written, values, poll), poll),
        _each(written_bound, np.r_[bounds["x_l"], bounds["c_l"]], poll),
        _each(written_bound, np.r_[bounds["x_u"], bounds["c_u"]], poll),
        written(sign * draft.offset),
    )
    for row, side, base, width in draft.ranges:
        ends = model.lower if side < 0 else model.upper
        finite = spellings.is_finite(base) and spellings.is_finite(width)
        ends[n + row] = written(base) + side * written(width) if finite else None
    return model


def _find_dropped_bounds(problem: Problem, model: Model) -> None:
    _, c_l, c_u, x_l, x_u = problem._written_vectors()
    for side, written in (-1, np.r_[x_l, c_l]), (1, np.r_[x_u, c_u]):
        for k in np.flatnonzero((np.abs(written) >= INFINITY) & (written != side * math.inf)):
            if model.bound(int(k), side) is not None:
                continue
            if side * written[k] < 0:
                raise InputError(f"the bounds of {problem._names()[k]} admit no finite value")
            model.dropped_bounds[int(k), side] = float(written[k])


def exact_model(problem: Problem, poll: Poll = lambda: None) -> Model:
    """What a solve refuses as bad input, but for its bounds, must have been refused by now."""
    if not math.isfinite(problem.offset):
        raise InputError(f"offset = {problem.offset} is not finite")
    text = problem._text if isinstance(problem, NamedProblem) else None
    model = _from_arrays(problem, poll) if text is None else _from_text(problem, text, poll)
    if float(model.offset) != problem.offset:  # it is the one datum that can be changed
        model.offset = mpq(problem.offset)
    _find_dropped_bounds(problem, model)
    return model


def note_on_dropped_bounds(problem: Problem, model: Model, x: Line, ray: Line) -> str:
    """Empty unless the point, or the ray from it, crosses one."""

    def value_of(k: int, vector: Line) -> Rational:
        line = {k: 1} if k < model.n else model.rows[k - model.n]
        return sum(entry * vector.get(j, ZERO) for j, entry in line.items())

    for (k, side), bound in model.dropped_bounds.items():
        if side * value_of(k, ray) > 0 or side * (value_of(k, x) - mpq(bound)) > 0:
            return (
                f"The verdict crosses the bound {bound:g} of {problem._names()[k]}, which counts "
                "as infinite. An integer, or a number written out in digits, would not."
            )
    return ""
