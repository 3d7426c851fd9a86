"""A problem in rationals. As in the C, entry k < n is variable k, and entry n + i is row i."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._binding.arrays import Array, Rows, row_numbers
from .._formats.decimals import read_decimals
from .._formats.draft import NamedProblem
from .._model.errors import InputError, require
from .._model.problem import INFINITY, Problem
from .rationals import ZERO, Line, Rational, dot, mpq, transposed


@dataclass
class Model:
    hessian: list[Line]  # both triangles
    cost: list[Rational]
    rows: list[Line]
    lower: list[Rational]  # None where there is no bound
    upper: list[Rational]
    offset: Rational = ZERO

    def __post_init__(self) -> None:
        self.n, self.m = len(self.cost), len(self.rows)

    @functools.cached_property
    def columns(self) -> list[Line]:
        return transposed(self.rows, self.n)

    def bound(self, k: int, side: int) -> Rational:
        return self.lower[k] if side < 0 else self.upper[k]

    def is_fixed(self, k: int) -> bool:
        return self.lower[k] is not None and self.lower[k] == self.upper[k]

    def objective(self, x: list[Rational], scale: Rational) -> Rational:
        """At x / scale."""
        linear = sum((g * v for g, v in zip(self.cost, x, strict=False) if g), ZERO)
        square = sum(
            (v * dot(line, x) for v, line in zip(x, self.hessian, strict=False) if line), ZERO
        )
        return (linear + square / (2 * scale)) / scale + self.offset

    def rounded(self) -> Problem:
        lower, upper = floats(self.lower, -math.inf), floats(self.upper, math.inf)
        n, H, A = self.n, rounded_matrix(self.hessian, self.n), rounded_matrix(self.rows, self.n)
        return Problem(H, floats(self.cost), A, lower[n:], upper[n:], lower[:n], upper[:n])


def floats(numbers: Iterable[Rational], missing: float = 0) -> Array:
    return np.array([missing if v is None else float(v) for v in numbers], float)


def rounded_matrix(lines: list[Line], width: int) -> Any:
    values = floats(v for line in lines for v in line.values())
    columns = np.array([j for line in lines for j in line], np.int32)
    starts = np.cumsum([0, *map(len, lines)], dtype=np.int32)
    return require("scipy.sparse").csr_array((values, columns, starts), (len(lines), width))


def _lines(count: int, i: Array, j: Array, values: Iterable[Rational]) -> list[Line]:
    """Repeated entries add up."""
    lines: list[Line] = [{} for _ in range(count)]
    for row, column, value in zip(i.tolist(), j.tolist(), values, strict=True):
        line = lines[row]
        if column in line:
            value += line.pop(column)
        if value:
            line[column] = value
    return lines


def _mirrored(lower: list[Line]) -> list[Line]:
    return [a | b for a, b in zip(lower, transposed(lower, len(lower)), strict=True)]


def _each(convert: Callable[[float], Rational], values: Array) -> list[Rational]:
    """Most models repeat a few numbers."""
    distinct, places = np.unique(values, return_inverse=True)
    converted = [convert(v) for v in distinct.tolist()]
    return [converted[place] for place in places.tolist()]


def _bounds(convert: Callable[[float], Rational], *parts: Array) -> list[Rational]:
    return _each(lambda v: convert(v) if abs(v) < INFINITY else None, np.concatenate(parts))


def _from_arrays(problem: Problem) -> Model:
    def lines(name: str, matrix: Rows) -> list[Line]:
        found = _lines(
            len(matrix.starts) - 1, row_numbers(matrix), matrix.columns, _each(mpq, matrix.values)
        )
        for (i, j), value in problem._unrounded.get(name, {}).items():
            found[i][j] = mpq(value)
        return found

    n = problem.n
    model = Model(
        _mirrored(lines("H", problem._H)),
        _each(mpq, problem.g),
        lines("A", problem._A),
        _bounds(mpq, problem.x_l, problem.c_l),
        _bounds(mpq, problem.x_u, problem.c_u),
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
            numbers[first + k] = None if numbers[first + k] is None else mpq(value)
    return model


def _from_text(problem: Problem, text: str) -> Model:
    draft, spelling = read_decimals(text)
    n, m, sign = problem.n, problem.m, -1 if draft.maximizes else 1

    @functools.cache
    def written(value: float) -> Rational:
        return mpq(spelling(abs(value))) * (-1 if value < 0 else 1)

    i, j, values = draft.hessian.arrays()
    halved = (i != j) & draft.halves_products
    curvatures = (
        sign * value / (2 if half else 1)
        for value, half in zip(_each(written, values * (1 + halved)), halved.tolist(), strict=True)
    )
    hessian = _mirrored(_lines(n, np.maximum(i, j), np.minimum(i, j), curvatures))
    j, values = draft.cost.arrays()
    cost = _lines(1, 0 * j, j, _each(written, sign * values))[0]
    i, j, values = draft.entries.arrays()
    bounds = draft.bounds()
    model = Model(
        hessian,
        [cost.get(j, ZERO) for j in range(n)],
        _lines(m, i, j, _each(written, values)),
        _bounds(written, bounds["x_l"], bounds["c_l"]),
        _bounds(written, bounds["x_u"], bounds["c_u"]),
        written(sign * draft.offset),
    )
    for row, side, base, width in draft.ranges:
        ends = model.lower if side < 0 else model.upper
        if ends[n + row] is not None:
            ends[n + row] = written(base) + side * written(width)
    return model


def exact_model(problem: Problem) -> Model:
    """What a solve refuses as bad input must have been refused by now."""
    if not math.isfinite(problem.offset):
        raise InputError(f"offset = {problem.offset} is not finite")
    problem._bounds()  # which refuses an infinite one on the wrong side
    text = problem._text if isinstance(problem, NamedProblem) else None
    model = _from_arrays(problem) if text is None else _from_text(problem, text)
    if float(model.offset) != problem.offset:  # it is the one datum that can be changed
        model.offset = mpq(problem.offset)
    return model
