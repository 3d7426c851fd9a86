"""Square sparse systems in rational arithmetic, solved block by block in triangular form."""

from __future__ import annotations

import contextlib
from typing import Any

import numpy as np
import scipy.sparse
from gmpy2 import mpq
from scipy.sparse.csgraph import connected_components, maximum_flow

from .._binding.arrays import Array
from .lifting import Lifting, Stalled
from .rationals import ZERO, Line, Poll, Rational, paced

_LARGEST_TO_ELIMINATE = 24  # in a larger block, the numbers that elimination forms are too long


class Singular(Exception):
    """Exactly so."""


class Elimination:
    """Gaussian elimination, on the shortest row and its sparsest column."""

    def __init__(self, rows: list[Line], poll: Poll) -> None:
        left = {i: dict(row) for i, row in enumerate(rows)}
        holders: list[set[int]] = [set() for _ in rows]
        for i, row in left.items():
            for j in row:
                holders[j].add(i)
        self._steps: list[tuple[int, int, Rational, Line, Line]] = []
        while left:
            row = left.pop(i := min(left, key=lambda i: len(left[i])))
            if not row:
                raise Singular
            for j in row:
                holders[j].remove(i)
            pivot, multiples = row.pop(j := min(row, key=lambda j: len(holders[j]))), {}
            for below in holders[j]:
                poll()
                other = left[below]
                multiple = multiples[below] = other.pop(j) / pivot
                for column, entry in row.items():
                    other[column] = other.get(column, ZERO) - multiple * entry
                    holders[column].add(below)
                    if not other[column]:
                        del other[column]
                        holders[column].remove(below)
            self._steps.append((i, j, pivot, row, multiples))

    def solve(self, rhs: list[Rational]) -> tuple[list[Rational], Rational]:
        rhs, x = list(rhs), [ZERO] * len(rhs)
        for i, _, _, _, multiples in self._steps:
            for below, multiple in multiples.items():
                rhs[below] -= multiple * rhs[i]
        for i, j, pivot, row, _ in reversed(self._steps):
            x[j] = (rhs[i] - sum(entry * x[column] for column, entry in row.items())) / pivot
        return x, 1


class _Block:
    def __init__(self, rows: list[Line], poll: Poll) -> None:
        self._rows, self._poll = rows, poll
        self._method: Lifting | Elimination | None = None

    def solve(self, rhs: list[Rational]) -> tuple[list[Rational], Rational]:
        if len(rhs) > _LARGEST_TO_ELIMINATE and not isinstance(self._method, Elimination):
            with contextlib.suppress(Stalled):
                self._method = self._method or Lifting(self._rows, self._poll)
                return self._method.solve(rhs)
        if not isinstance(self._method, Elimination):
            self._method = Elimination(self._rows, self._poll)
        return self._method.solve(rhs)


def _matching(pattern: Any) -> Array:
    """A row for each column. SciPy's own matching can take hours on a banded matrix."""
    size, entries = pattern.shape[0], pattern.tocoo()
    each, source, sink = np.arange(size), 2 * size, 2 * size + 1
    tails = np.r_[entries.row, np.full(size, source), size + each].astype(np.int32)
    heads = np.r_[size + entries.col, each, np.full(size, sink)].astype(np.int32)
    network = scipy.sparse.csr_array((np.ones_like(tails), (tails, heads)), (sink + 1, sink + 1))
    found = maximum_flow(network, source, sink)
    if found.flow_value < size:
        raise Singular
    flow = found.flow.tocoo()
    chosen = (flow.data > 0) & (flow.row < size)
    return np.asarray(flow.row[chosen][np.argsort(flow.col[chosen])])


class System:
    """A solve is exact, but a singular block goes unnoticed if its equations can be met."""

    def __init__(self, rows: list[Line], poll: Poll) -> None:
        size, self._rows, self._poll = len(rows), rows, poll
        self._blocks: dict[int, _Block] = {}
        self._order: list[list[int]] = []
        if size == 0:
            return
        columns = np.array([j for row in rows for j in row], np.int32)
        starts = np.cumsum([0, *map(len, rows)], dtype=np.int32)
        pattern = scipy.sparse.csr_array((np.ones(len(columns)), columns, starts), (size, size))
        row_of = _matching(pattern)
        needs = pattern[row_of]
        count, block_of = connected_components(needs, connection="strong")
        # Tarjan's search numbers each component after all that it reaches.
        assert (np.repeat(block_of, np.diff(needs.indptr)) >= block_of[needs.indices]).all()
        self._row_of: list[int] = row_of.tolist()
        self._order = [[] for _ in range(count)]
        for j, block in enumerate(block_of.tolist()):
            self._order[block].append(j)

    def solve(self, rhs: list[Rational]) -> tuple[list[Rational], Rational]:
        """The solution times a positive integer, and that integer. It takes up the long
        denominators, each of which would otherwise cost a long gcd in every later operation."""
        x, scale = [ZERO] * len(rhs), 1
        for number, block in paced(enumerate(self._order), self._poll):
            rest = []
            for j in block if len(block) == 1 else paced(block, self._poll):
                total = rhs[i := self._row_of[j]] * scale
                for column, entry in self._rows[i].items():
                    if known := x[column]:
                        total -= entry * known
                rest.append(total)
            if len(block) == 1:
                x[j] = total and total / self._rows[i][j]
            elif any(rest):
                self._poll()
                values, denominator = self._block(number).solve(rest)
                if denominator != 1:
                    x, scale = [known * denominator for known in x], scale * denominator
                for j, value in zip(block, values, strict=True):
                    x[j] = mpq(value)
        return x, scale

    def _block(self, number: int) -> _Block:
        if number not in self._blocks:
            place = {j: k for k, j in enumerate(self._order[number])}
            rows = (self._rows[self._row_of[j]] for j in place)
            inside = [
                {place[j]: v for j, v in row.items() if j in place}
                for row in paced(rows, self._poll)
            ]
            self._blocks[number] = _Block(inside, self._poll)
        return self._blocks[number]
