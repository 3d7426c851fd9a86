"""The values that a start file gives, matched to a model's names."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from .._binding.arrays import Array
from .draft import NamedProblem
from .text import FormatError, number

# The columns that solvers and modelling tools add for ranges, quadratic terms and constants.
HELPER = re.compile(
    r"(?i)Rg\S+|~r_?\d+|quadobjvar|qmatrixvar|nlobjvar|objvar|Constant|ONE_VAR_CONSTANT|__dummy|objconst\w*"
)


class Names:
    """Finds a name as solvers write it: with underscores for blanks, or in another case."""

    def __init__(self, names: list[str]) -> None:
        counts = Counter(name.lower() for name in names)
        self._loose = {name.lower(): k for k, name in enumerate(names) if counts[name.lower()] == 1}
        self._exact = {name.replace(" ", "_"): k for k, name in enumerate(names)}
        self._exact |= {" ".join(name.split()): k for k, name in enumerate(names)}

    def find(self, name: str) -> int | None:
        return self._exact.get(name, self._loose.get(name.lower()))


@dataclass
class Found:
    """Multipliers are in the model's sense. Rows are a list, since their names may repeat."""

    problem: NamedProblem
    x: dict[int, float] = field(default_factory=dict)
    z: dict[int, float] = field(default_factory=dict)
    y: list[tuple[str, float]] = field(default_factory=list)
    helpers: list[str] = field(default_factory=list)
    omits_zeros: bool = False

    def __post_init__(self) -> None:
        self.variables = Names(self.problem.variable_names)

    def add_variable(self, line: int, name: str, value: str, dual: str | None = None) -> None:
        j = self.variables.find(name)
        if j is None and HELPER.fullmatch(name):
            self.helpers.append(name)
        elif j is None:
            raise FormatError(line, f"{name!r} is not a variable of the model")
        elif j in self.x:
            raise FormatError(line, f"{name} is given twice")
        else:
            self.x[j] = number(line, value)
            if dual:
                self.z[j] = number(line, dual)

    def add_row(self, line: int, name: str, dual: str | None) -> None:
        if dual:
            self.y.append((name, number(line, dual)))

    def row_multipliers(self) -> Array | None:
        """By name where that is clear; by place if all rows are there. Others cannot be used."""
        names, listed = self.problem.row_names, [name for name, _ in self.y]
        rows, y = Names(names), np.zeros(len(names))
        places = {k: value for name, value in self.y if (k := rows.find(name)) is not None}
        if len(self.y) == len(names) and (len(places) < len(names) or listed == names):
            return np.array([value for _, value in self.y]) if self.y else None
        y[list(places)] = list(places.values())
        return y if places and len(set(names)) == len(names) else None
