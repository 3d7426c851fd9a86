"""A model as a file states it, on its way to a Problem."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from .._arrays import Array, Rows
from .._problem import INFINITY, Problem
from .text import FormatError, some_of

_USUAL_INFINITY = 1e20  # that of most solvers


class NamedProblem(Problem):
    """A Problem from a file. If that maximises, this is the problem of minimising its negative.

    `notes` says what was dropped or reinterpreted.
    """

    variable_names: list[str]
    row_names: list[str]
    sense: Literal["minimize", "maximize"]
    notes: list[str]

    def __getstate__(self) -> dict[str, Any]:
        return super().__getstate__() | {name: getattr(self, name) for name in _LABELS}

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__(state)
        self.__dict__.update({name: state[name] for name in _LABELS})


_LABELS = ("variable_names", "row_names", "sense", "notes")


def sign_of(problem: NamedProblem) -> float:
    return -1.0 if problem.sense == "maximize" else 1.0


@dataclass
class Draft:
    columns: dict[str, int] = field(default_factory=dict)
    row_names: list[str] = field(default_factory=list)
    row_lower: Any = field(default_factory=list)
    row_upper: Any = field(default_factory=list)
    entries: tuple[Any, Any, Any] = field(default_factory=lambda: ([], [], []))  # i, j, value
    cost: dict[int, float] = field(default_factory=dict)
    hessian: dict[tuple[int, int], float] = field(default_factory=dict)  # the lower triangle
    offset: float = 0.0
    maximizes: bool = False
    lower: dict[int, float] = field(default_factory=dict)
    upper: dict[int, float] = field(default_factory=dict)
    integer: set[int] = field(default_factory=set)
    semi_continuous: set[int] = field(default_factory=set)
    notes: list[str] = field(default_factory=list)

    def note_columns(self, columns: Any, text: str) -> None:
        if len(columns):
            names = list(self.columns)
            self.notes.append(f"{some_of([names[j] for j in sorted(columns)])}: {text}")

    def finish(self, relax: bool) -> NamedProblem:
        n, sign, names = len(self.columns), -1.0 if self.maximizes else 1.0, list(self.columns)
        if n == 0:
            raise FormatError(0, "the model has no variables")
        x_l, x_u = _filled(self.lower, n, 0.0), _filled(self.upper, n, np.inf)
        if discrete := self.integer | self.semi_continuous:
            if not relax:
                raise FormatError(
                    0,
                    f"column {names[min(discrete)]} is integer or semi-continuous; "
                    "ask for the relaxation with relax=True (--relax on the command line)",
                )
            self.note_columns(discrete, "integer or semi-continuous, and taken as continuous")
            semi = list(self.semi_continuous)  # zero is allowed as well
            x_l[semi], x_u[semi] = np.minimum(x_l[semi], 0), np.maximum(x_u[semi], 0)
        bounds = {"x_l": x_l, "x_u": x_u}
        bounds |= {"c_l": np.array(self.row_lower, float), "c_u": np.array(self.row_upper, float)}
        sizes = np.abs(np.concatenate([*bounds.values()]))
        if count := np.count_nonzero((sizes >= INFINITY) & (sizes < _USUAL_INFINITY)):
            self.notes.append(f"{count} bounds of size {INFINITY:g} or more are taken as infinite")
        for array in bounds.values():
            array[np.abs(array) >= INFINITY] *= np.inf
        i, j = np.array([*self.hessian], int).reshape(-1, 2).T
        problem = NamedProblem.__new__(NamedProblem)
        problem.__setstate__(
            {
                "H": _by_rows(n, i, j, sign * np.array([*self.hessian.values()])),
                "A": _by_rows(len(self.row_names), *self.entries),
                "g": sign * _filled(self.cost, n, 0.0) + 0.0,
                "offset": sign * self.offset + 0.0,
                "sense": "maximize" if self.maximizes else "minimize",
                "variable_names": names,
                "row_names": self.row_names,
                "notes": self.notes,
                **bounds,
            }
        )
        return problem


def _filled(given: dict[int, float], length: int, missing: float) -> Array:
    array = np.full(length, missing)
    array[list(given)] = list(given.values())
    return array


def _by_rows(count: int, rows: Any, columns: Any, values: Any) -> Rows:
    i, j, numbers = (
        np.asarray(rows, np.int64),
        np.asarray(columns, np.int64),
        np.asarray(values, float),
    )
    order = np.argsort(i * (j.max(initial=0) + 1) + j, kind="stable")
    order = order[numbers[order] != 0]
    starts = np.searchsorted(i[order], np.arange(count + 1))
    return Rows(numbers[order], j[order].astype(np.int32), starts.astype(np.int32))
