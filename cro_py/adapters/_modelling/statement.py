"""A tool's model as arrays, with labels."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from ..._binding.arrays import Array
from ..._model.errors import InputError, require
from ..._model.problem import Problem
from ..._sensitivity.integers import INTEGER_TOLERANCE
from .labels import Labels


def bounds_of(given: Iterable[float | None], missing: float) -> Array:
    return np.array([missing if bound is None else bound for bound in given], float)


@dataclass
class Triplets:
    """Repeated entries add up."""

    rows: list[int] = field(default_factory=list)
    columns: list[int] = field(default_factory=list)
    values: list[float] = field(default_factory=list)

    def add_row(self, row: int, columns: Iterable[int], values: Iterable[float]) -> None:
        self.columns += columns
        self.values += values
        self.rows += [row] * (len(self.columns) - len(self.rows))

    def matrix(self, m: int, n: int) -> Any:
        places = np.array(self.rows, np.int32), np.array(self.columns, np.int32)
        return require("scipy.sparse").csr_array((np.array(self.values, float), places), (m, n))


class Units(NamedTuple):
    """From our numbers to the user's. Each is a scalar, or has a value for every entry."""

    scale: Any = 1.0  # of a value or a bound, and positive
    shift: Any = 0.0  # added after the scale
    price: Any = 1.0  # of a multiplier, in the model's own sense
    objective: float = 1.0


@dataclass(eq=False)
class Statement:
    """sign * (x'Hx/2 + g'x + offset) is to be minimised. H may be None, and both matrices are CSR.

    `lower`, `upper` and `keys` have the variables first, and then the rows. A key is an integer
    that an entry keeps from one solve to the next. It only guides the warm start.
    """

    sign: int
    H: Any
    g: Array
    A: Any
    lower: Array
    upper: Array
    keys: Array
    make_labels: Callable[[int], Labels]  # from n; a plain solve needs none, and names can be slow
    offset: float = 0.0
    integers: Sequence[int] | Array = ()
    read_values: Callable[[], Array] | None = None  # those that the variables have in the tool
    units: Units = field(default_factory=Units)

    def __post_init__(self) -> None:
        if len(self.g) == 0:  # the tools allow a model with no variables, and a Problem needs one
            self.H, self.g, self.A = None, np.zeros(1), Triplets().matrix(len(self.lower), 1)
            self.lower, self.upper, self.keys = (
                np.r_[0, part] for part in (self.lower, self.upper, self.keys)
            )

    @property
    def n(self) -> int:
        return len(self.g)

    @functools.cached_property
    def labels(self) -> Labels:
        return self.make_labels(self.n)

    def problem(self, *, with_offset: bool = True) -> Problem:
        sign, n, lower, upper = self.sign, self.n, self.lower, self.upper
        H, offset = None if self.H is None else sign * self.H, sign * self.offset * with_offset
        bounds = lower[n:], upper[n:], lower[:n], upper[:n]
        return Problem(H, sign * self.g, self.A, *bounds, offset=offset)

    def refuse_integers(self) -> None:
        """All but those whose bounds leave them no choice, which get that value for both bounds."""
        if len(whole := np.asarray(self.integers, np.intp)) == 0:
            return
        lower = np.ceil(self.lower[whole] - INTEGER_TOLERANCE) + 0.0
        upper = np.floor(self.upper[whole] + INTEGER_TOLERANCE) + 0.0
        for j in whole[lower < upper][:1]:
            name = self.labels.name(j)
            raise InputError(
                f"variable {name} is not continuous, and cro solves only LPs and convex QPs"
            )
        self.lower[whole], self.upper[whole] = lower, upper

    def name_bad_number(self) -> None:
        """If there is one, raises an InputError in the tool's names. Ours would give indices."""
        name, n = self.labels.name, self.n
        for j in np.flatnonzero(~np.isfinite(self.g))[:1]:
            raise InputError(f"the objective has the coefficient {self.g[j]} on {name(j)}")
        for i, j, value in _not_finite(self.H):
            raise InputError(f"the objective has the coefficient {value} on {name(i)} * {name(j)}")
        for i, j, value in _not_finite(self.A):
            term = f"coefficient {value} on {name(j)}"
            term = term if self.labels.is_shown[j] else f"number {value}"
            raise InputError(f"constraint {name(n + i)} has the {term}")
        for side, bounds in (("lower", self.lower), ("upper", self.upper)):
            for k in np.flatnonzero(np.isnan(bounds))[:1]:
                kind = "variable" if k < n else "constraint"
                raise InputError(f"{kind} {name(k)} has the {side} bound {bounds[k]}")


def _not_finite(matrix: Any) -> Iterable[tuple[int, int, float]]:
    if matrix is None:
        return ()
    entries = matrix.tocoo()
    bad = ~np.isfinite(entries.data)
    return zip(entries.row[bad], entries.col[bad], entries.data[bad], strict=True)
