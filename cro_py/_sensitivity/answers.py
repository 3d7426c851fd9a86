"""What a Vertex answers with."""

from __future__ import annotations

import functools
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from .._binding.arrays import Array, Rows, row_numbers
from .._model.errors import require


class Derivative(NamedTuple):
    """One-sided derivatives, per unit of step.

    x + t * self.x solves the changed problem for 0 <= t <= reach, with the multipliers
    y_start + t * self.y and z_start + t * self.z. These start from the result's own, unless
    constraints are dependent and the change calls for another choice among them.
    """

    x: Array
    y: Array
    z: Array
    objective: float
    reach: float
    y_start: Array
    z_start: Array


@dataclass(eq=False)
class Gradient:
    """The gradient in each datum: `g`, `c_l`, `c_u`, `x_l`, `x_u`, `H` and `A`.

    An equality's is on the bound that its multiplier points at. `smooth` is false where this is one
    of several one-sided gradients.
    """

    g: Array
    c_l: Array
    c_u: Array
    x_l: Array
    x_u: Array
    smooth: bool
    _patterns: tuple[Rows, Rows] = field(repr=False)  # of the lower triangle of H, and of A
    _values: list[Array] = field(repr=False)

    @functools.cached_property
    def H(self) -> Any:
        """Symmetric, on the pattern of H: a symmetric change D adds (self.H * D).sum()."""
        values, i, j = _entries(self._patterns[0], self._values[0])
        n = len(self.g)
        halves, both = np.r_[values, values] / 2, (np.r_[i, j], np.r_[j, i])
        return require("scipy.sparse").csr_array((halves, both), shape=(n, n))

    @functools.cached_property
    def A(self) -> Any:
        """On the pattern of A."""
        values, i, j = _entries(self._patterns[1], self._values[1])
        return require("scipy.sparse").csr_array(
            (values, (i, j)), shape=(len(self.c_l), len(self.g))
        )


def _entries(matrix: Rows, values: Array) -> tuple[Array, Array, Array]:
    """An entry that the problem holds in several parts has the same gradient in each."""
    i, j = row_numbers(matrix), matrix.columns
    first = np.unique(i.astype(np.int64) * (int(j.max(initial=0)) + 1) + j, return_index=True)[1]
    return values[first], i[first], j[first]


class Ranges(NamedTuple):
    """For each datum, the least and the greatest value at which the basis stays optimal.

    Each of `g`, `c_l`, `c_u`, `x_l` and `x_u` has the shape (k, 2). An end may be infinite.
    """

    g: Array
    c_l: Array
    c_u: Array
    x_l: Array
    x_u: Array
