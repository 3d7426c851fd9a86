"""The names of a vertex's variables and rows, which follow them through edits."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from .._binding.arrays import Array
from .._formats.draft import NamedProblem
from .._model.errors import InputError
from .._model.problem import Problem


class Names:
    """Those of the variables or of the rows. An edit works on a copy."""

    def __init__(self, kind: str, names: Iterable[str]) -> None:
        self.kind, self.listed = kind, list(names)
        self._index: dict[str, int] | None = None

    @classmethod
    def numbered(cls, kind: str, count: int) -> Names:
        return cls(kind, (f"{_PREFIXES[kind]}{k}" for k in range(count)))

    def copy(self) -> Names:
        other = Names(self.kind, self.listed)
        other._index = self._index and self._index.copy()
        return other

    @property
    def index(self) -> dict[str, int]:
        if self._index is None:
            self._index = {name: k for k, name in enumerate(self.listed)}
        return self._index

    def add(self, names: Sequence[str] | str | None, count: int) -> None:
        """Those that are given no names get numbered ones that are not in use."""
        if names is None:
            numbered = (f"{_PREFIXES[self.kind]}{k}" for k in itertools.count(len(self.listed)))
            names = list(itertools.islice((n for n in numbered if n not in self.index), count))
        names = [names] if isinstance(names, str) else list(names)
        if len(names) != count or not all(isinstance(name, str) for name in names):
            raise InputError(f"names must be {count} strings, one for each new {self.kind}")
        seen: set[str] = set()
        for name in names:
            if name in self.index or name in seen:
                raise InputError(f"there is a {self.kind} named {name!r} already")
            seen.add(name)
        self.index.update(zip(names, itertools.count(len(self.listed))))
        self.listed += names

    def without(self, removed: Array) -> Names:
        gone = set(removed.tolist())
        return Names(self.kind, (name for k, name in enumerate(self.listed) if k not in gone))


_PREFIXES = {"variable": "x", "row": "r"}


class Labels:
    """All that a NamedProblem has beside its numbers."""

    def __init__(self, variables: Names, rows: Names, others: dict[str, Any]) -> None:
        self.variables, self.rows, self._others = variables, rows, others

    @classmethod
    def of(cls, problem: Problem) -> Labels | None:
        if not isinstance(problem, NamedProblem):
            return None
        others: dict[str, Any] = {
            "sense": problem.sense,
            "notes": problem.notes,
            "integers": problem.integers,
        }
        others["semi_continuous"] = problem._semi_continuous
        return cls(
            Names("variable", problem.variable_names), Names("row", problem.row_names), others
        )

    @classmethod
    def numbered(cls, n: int, m: int) -> Labels:
        return cls(Names.numbered("variable", n), Names.numbered("row", m), _no_others("minimize"))

    def copy(self) -> Labels:
        return Labels(self.variables.copy(), self.rows.copy(), self._others)

    def without(self, variables: Array, rows: Array) -> Labels:
        """The indices are sorted, and none is repeated."""
        if not len(variables) + len(rows):
            return self
        gone = set(variables.tolist())

        def moved(j: int) -> int:
            return j - int(np.searchsorted(variables, j))

        semi = self._others["semi_continuous"]
        others = self._others | {
            "integers": [moved(j) for j in self._others["integers"] if j not in gone],
            "semi_continuous": {moved(j): ends for j, ends in semi.items() if j not in gone},
        }
        return Labels(self.variables.without(variables), self.rows.without(rows), others)

    def attach(self, problem: Problem) -> NamedProblem:
        named = NamedProblem.__new__(NamedProblem)
        names = {"variable_names": self.variables.listed[:], "row_names": self.rows.listed[:]}
        named.__setstate__(problem.__getstate__() | self._others | names)
        return named


def _no_others(sense: str) -> dict[str, Any]:
    return {"sense": sense, "notes": [], "integers": [], "semi_continuous": {}}


def named_problem(
    problem: Problem, variables: Iterable[str], rows: Iterable[str], *, maximizes: bool
) -> NamedProblem:
    """With `maximizes`, the problem is that of minimising the negative of the user's objective."""
    others = _no_others("maximize" if maximizes else "minimize")
    return Labels(Names("variable", variables), Names("row", rows), others).attach(problem)
