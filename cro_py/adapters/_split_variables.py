"""Pairs of variables on whose difference alone a model depends, taken as one variable.

COBRApy states each flux as a forward variable less a reverse one. That doubles the work of every
solve, and since both can rise together, no solution in those terms is ever unique.
"""

from __future__ import annotations

import dataclasses
from typing import Any

import numpy as np

from .._binding.arrays import Array
from .._model.result import Solution
from ._modelling.labels import Block, Labels
from ._modelling.statement import Statement


def opposite_columns(A: Any) -> Array:
    """Each j whose column is the negative of column j + 1. No column is in two such pairs."""
    columns = A.tocsc()
    sums = (columns[:, :-1] + columns[:, 1:]).tocsc()
    sums.eliminate_zeros()
    firsts: list[int] = []
    for j in np.flatnonzero((np.diff(sums.indptr) == 0) & (np.diff(columns.indptr)[1:] > 0)):
        if not firsts or firsts[-1] != j - 1:
            firsts.append(int(j))
    return np.array(firsts, np.intp)


class Merger:
    """For one A. The first variable of a pair stands for its difference, and the second is gone."""

    def __init__(self, A: Any) -> None:
        self._A, self._candidates = A, opposite_columns(A)
        self._choose(self._candidates)

    def _choose(self, forward: Array) -> None:
        self.forward, self.reverse, (m, n) = forward, forward + 1, self._A.shape
        self.kept = np.delete(np.arange(n + m), self.reverse)  # the variables, and then the rows
        self._columns = self.kept[: n - len(forward)]
        self._merged_A, self._places = self._A[:, self._columns], forward - np.arange(len(forward))

    def _mergeable(self, split: Statement) -> Array:
        """The bounds of a difference must need no rounding, so a variable that is forced above zero
        must have a partner that is fixed there."""
        lower, upper = split.lower[: split.n], split.upper[: split.n]
        is_plain = (lower >= 0) & (lower <= upper) & (lower < np.inf)
        is_plain[np.asarray(split.integers, np.intp)] = False
        if split.H is not None:
            is_plain[split.H.indices] = False
        is_unforced, is_off = lower == 0, upper == 0
        with_next = is_plain[:-1] & is_plain[1:] & (split.g[:-1] == -split.g[1:])
        with_next &= (is_unforced[:-1] | is_off[1:]) & (is_unforced[1:] | is_off[:-1])
        return np.extract(with_next[self._candidates], self._candidates)

    def merge(self, split: Statement) -> Statement:
        if not np.array_equal(forward := self._mergeable(split), self.forward):
            self._choose(forward)
        kept, columns, values = self.kept, self._columns, split.read_values
        lower, upper = split.lower[kept], split.upper[kept]
        lower[self._places] -= split.upper[self.reverse]
        upper[self._places] -= split.lower[self.reverse]

        def make_labels(_: int) -> Labels:
            blocks = (split.labels.blocks[k] for k in kept)
            return Labels([Block(b.thing, b.name, k) for k, b in enumerate(blocks)], len(kept))

        return dataclasses.replace(
            split,
            H=None if split.H is None else split.H[columns][:, columns],
            g=split.g[columns],
            A=self._merged_A,
            lower=lower,
            upper=upper,
            keys=split.keys[kept],
            make_labels=make_labels,
            integers=np.searchsorted(columns, split.integers),
            read_values=values and (lambda: values()[columns]),
        )

    def split(self, merged: Solution) -> Solution:
        """At least one variable of each pair is zero."""
        (x, z), f, r = np.empty((2, self._A.shape[1])), self.forward, self.reverse
        x[self._columns], z[self._columns] = merged.x, merged.z
        difference = x[f]
        x[f], x[r] = np.maximum(difference, 0), np.maximum(0.0 - difference, 0)
        z[r] = 0.0 - z[f]
        return Solution(x, merged.c, merged.y, z)
