"""A model as a file states it, on its way to a Problem."""

from __future__ import annotations

from array import array
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from .._binding.arrays import Array, Rows
from .._model.problem import INFINITY, USUAL_INFINITY, VECTOR_NAMES, Problem
from .text import FormatError, some_of


class NamedProblem(Problem):
    """A Problem from a file. If that maximises, this is the problem of minimising its negative.

    `notes` says what was dropped or reinterpreted. `integers` lists the variables that the file
    makes integer, and that a relaxation does not.
    """

    variable_names: list[str]
    row_names: list[str]
    sense: Literal["minimize", "maximize"]
    notes: list[str]
    integers: list[int]
    _semi_continuous: dict[int, tuple[float, float]]  # the bounds that hold unless it is zero
    _huge_bounds: dict[str, Array]  # as written, those vectors of bounds that have any
    _text: str | None = None  # of the file, for its numbers as they are written

    def __getstate__(self) -> dict[str, Any]:
        labels = {name: getattr(self, name) for name in _LABELS}
        discrete = {"integers": self.integers, "semi_continuous": self._semi_continuous}
        written = {"text": self._text, "huge_bounds": self._huge_bounds}
        return super().__getstate__() | labels | discrete | written

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._huge_bounds = state.get("huge_bounds", {})
        super().__setstate__(state)
        self.__dict__.update({name: state[name] for name in _LABELS}, _text=state.get("text"))
        self.integers = state.get("integers", [])
        self._semi_continuous = state.get("semi_continuous", {})

    def _written_vectors(self) -> tuple[Array, ...]:
        return tuple(map(self._huge_bounds.get, VECTOR_NAMES, self._vectors))

    def _names(self) -> list[str]:
        return self.variable_names + self.row_names


RELAXED = "integer or semi-continuous, and taken as continuous"
_LABELS = ("variable_names", "row_names", "sense", "notes")


def sign_of(problem: Problem) -> int:
    return -1 if isinstance(problem, NamedProblem) and problem.sense == "maximize" else 1


class Ledger:
    """Values with one or two indices each, in the order of their entry."""

    def __init__(self, indices: int) -> None:
        self._parts: list[array[Any]] = [*(array("q") for _ in range(indices)), array("d")]

    def __len__(self) -> int:
        return len(self._parts[0])

    def extend(self, *entries: Any) -> None:
        """From an array for each index, and one of values. A scalar stands for all of them."""
        for part, numbers in zip(self._parts, np.broadcast_arrays(*entries), strict=True):
            part.frombytes(numbers.astype(part.typecode, copy=False).tobytes())

    def arrays(self) -> list[Array]:
        return [np.array(part) for part in self._parts]

    def latest(self, length: int, missing: float) -> Array:
        """By index, the last value entered."""
        dense, (indices, values) = np.full(length, missing), self.arrays()
        dense[indices] = values
        return dense


@dataclass
class Draft:
    columns: dict[str, int] = field(default_factory=dict)
    row_names: list[str] = field(default_factory=list)
    # Repeated entries add up in these three, and replace each other in the bounds.
    entries: Ledger = field(default_factory=lambda: Ledger(2))
    hessian: Ledger = field(default_factory=lambda: Ledger(2))  # one of each mirrored pair
    cost: Ledger = field(default_factory=lambda: Ledger(1))
    row_lower: Ledger = field(default_factory=lambda: Ledger(1))
    row_upper: Ledger = field(default_factory=lambda: Ledger(1))
    lower: Ledger = field(default_factory=lambda: Ledger(1))
    upper: Ledger = field(default_factory=lambda: Ledger(1))
    offset: float = 0.0
    maximizes: bool = False
    integer: set[int] = field(default_factory=set)
    semi_continuous: set[int] = field(default_factory=set)
    notes: list[str] = field(default_factory=list)
    # Every number above is one of the file's own, but for its sign and for these.
    ranges: Iterable[tuple[int, int, float, float]] = ()  # row, side, base and width of a bound
    halves_products: bool = False  # the entries of H off its diagonal are half of one
    rounding_line: int = 0  # the first that combines numbers, in a way that may round

    def declare(self, names: list[str]) -> list[int]:
        """The columns of these names, of which some may be new."""
        columns = self.columns
        return [columns.setdefault(name, len(columns)) for name in names]

    def given_bounds(self) -> tuple[Array, Array]:
        """NaN where the file has stated none."""
        n = len(self.columns)
        return self.lower.latest(n, np.nan), self.upper.latest(n, np.nan)

    def note_columns(self, columns: Any, text: str) -> None:
        if len(columns):
            names = list(self.columns)
            self.notes.append(f"{some_of([names[j] for j in sorted(columns)])}: {text}")

    def bounds(self) -> dict[str, Array]:
        n, m = len(self.columns), len(self.row_names)
        x_l, x_u = self.lower.latest(n, 0.0), self.upper.latest(n, np.inf)
        semi = list(self.semi_continuous)  # zero is allowed as well
        x_l[semi], x_u[semi] = np.minimum(x_l[semi], 0), np.maximum(x_u[semi], 0)
        c_l, c_u = self.row_lower.latest(m, -np.inf), self.row_upper.latest(m, np.inf)
        return {"x_l": x_l, "x_u": x_u, "c_l": c_l, "c_u": c_u}

    def finish(self, relax: bool, text: str | None = None) -> NamedProblem:
        n, sign, names = len(self.columns), -1.0 if self.maximizes else 1.0, list(self.columns)
        if n == 0:
            raise FormatError(0, "the model has no variables")
        if discrete := self.integer | self.semi_continuous:
            if not relax:
                raise FormatError(
                    0,
                    f"column {names[min(discrete)]} is integer or semi-continuous; "
                    "ask for the relaxation with relax=True (--relax on the command line)",
                )
            self.note_columns(discrete, RELAXED)
        m, bounds = len(self.row_names), self.bounds()
        sizes = np.abs(np.concatenate([*bounds.values()]))
        if count := np.count_nonzero((sizes >= INFINITY) & (sizes < USUAL_INFINITY)):
            self.notes.append(f"{count} bounds of size {INFINITY:g} or more are taken as infinite")
        huge_bounds = {}
        for name, bound in bounds.items():
            if (huge := np.isfinite(bound) & (np.abs(bound) >= INFINITY)).any():
                huge_bounds[name] = bound.copy()
                bound[huge] *= np.inf
        (i, j, curvatures), (charged, costs) = self.hessian.arrays(), self.cost.arrays()
        x_l, x_u = self.lower.latest(n, 0.0), self.upper.latest(n, np.inf)
        problem = NamedProblem.__new__(NamedProblem)
        problem.__setstate__(
            {
                "H": _by_rows(n, np.maximum(i, j), np.minimum(i, j), sign * curvatures),
                "A": _by_rows(m, *self.entries.arrays()),
                "g": sign * np.bincount(charged, costs, n) + 0.0,
                "offset": sign * self.offset + 0.0,
                "sense": "maximize" if self.maximizes else "minimize",
                "variable_names": names,
                "row_names": self.row_names,
                "notes": self.notes,
                "integers": sorted(self.integer),
                "semi_continuous": {
                    j: (float(x_l[j]), float(x_u[j])) for j in self.semi_continuous
                },
                "text": text,
                "huge_bounds": huge_bounds,
                **bounds,
            }
        )
        return problem


def _by_rows(count: int, i: Array, j: Array, values: Array) -> Rows:
    order = np.argsort(i * (j.max(initial=0) + 1) + j, kind="stable")
    order = order[values[order] != 0]
    starts = np.r_[0, np.cumsum(np.bincount(i[order], minlength=count))]
    return Rows(values[order], j[order].astype(np.int32), starts.astype(np.int32))
