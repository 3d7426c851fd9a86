"""What an Explanation answers with. Each number may be an array, for a thing that is one."""

from __future__ import annotations

import html
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from ..._exact.proof import Proof, approximately
from .table import Table


class Interval(NamedTuple):
    """The least and the greatest value. An end may be infinite."""

    low: Any
    high: Any


class Range(NamedTuple):
    """The values of a cost and of each bound for which the basis stays optimal."""

    cost: Interval
    lower: Interval
    upper: Interval


class Conflicting(NamedTuple):
    """A bound in a conflict: its `side`, "lower" or "upper", its value, and its weight there."""

    side: Any
    bound: Any
    weight: Any


class Moved(NamedTuple):
    """A bound that a repair has moved: its `side`, "lower" or "upper", and both of its values."""

    side: Any
    old: Any
    new: Any


class _Report:
    """It prints as a headline, and its tables."""

    def _parts(self) -> tuple[str, list[Table]]:
        raise NotImplementedError

    def __repr__(self) -> str:
        headline, tables = self._parts()
        return "\n".join([headline, *(repr(table) for table in tables if table)])

    def _repr_html_(self) -> str:
        headline, tables = self._parts()
        bodies = "".join(table._repr_html_() for table in tables if table)
        return f'<p class="tex2jax_ignore mathjax_ignore">{html.escape(headline)}</p>{bodies}'


@dataclass(eq=False, repr=False)
class Alternatives(_Report):
    """Whether `x` is the only solution, and whether the `multipliers` are the only ones.

    Where not, `values` and `prices` show two optimal values of some of the things that differ.
    """

    x: bool
    multipliers: bool
    values: Table
    prices: Table

    def _parts(self) -> tuple[str, list[Table]]:
        x, prices = ("unique" if flag else "not unique" for flag in (self.x, self.multipliers))
        return f"The solution is {x}, and the prices are {prices}.", [self.values, self.prices]


@dataclass(eq=False, repr=False)
class Repaired(_Report):
    """The bounds that were `moved`, and the weighted size of that `change`.

    `objective` and the variables' `values` are those of the repaired model. If that is unbounded
    they are None and empty.
    """

    moved: Table
    change: float
    objective: float | None
    values: Table

    def _parts(self) -> tuple[str, list[Table]]:
        after = "unbounded" if self.objective is None else f"{self.objective:.12g}"
        return f"The bounds move by {self.change:.10g}. The objective is then {after}.", [
            self.moved
        ]


@dataclass(eq=False, repr=False)
class Proved(_Report):
    """A verdict in rational arithmetic: "optimal", "infeasible", "unbounded" or "nonconvex".

    The `objective`, the variables' `values`, the `prices` and the weights of a `conflict` are
    Fractions. A table that does not belong to the verdict is empty. `proof.text()` is the
    certificate.
    """

    verdict: str
    objective: Fraction | None
    values: Table
    prices: Table
    conflict: Table
    proof: Proof

    def _parts(self) -> tuple[str, list[Table]]:
        objective = "" if self.objective is None else f", objective {approximately(self.objective)}"
        headline = f"Proved: {self.verdict}{objective}. {self.proof.note}".rstrip()
        return headline, [self.conflict]
