"""Questions about a tool's model, asked and answered in that tool's own things."""

from __future__ import annotations

import dataclasses
import functools
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any

import numpy as np

from ..._binding.arrays import Array
from ..._exact.proof import prove
from ..._model.errors import InputError
from ..._model.problem import Problem
from ..._model.result import Split
from ..._sensitivity.integers import INTEGER_TOLERANCE, with_integers_fixed
from ..._sensitivity.labels import named_problem
from ..._sensitivity.vertex import Vertex
from ..._solving.repair import repair
from .answers import Alternatives, Conflicting, Interval, Moved, Proved, Range, Repaired
from .follower import VERTEX_OPTIONS, Follower
from .outcome import conflict_of, report, solved
from .statement import Statement
from .table import Table

_OF_PROOF = ("time_limit", "progress", "verbose", "threads")


def _with_integers_fixed(statement: Statement) -> Statement:
    if len(statement.integers) == 0:
        return statement
    assert statement.read_values is not None
    values, name = statement.read_values(), statement.labels.name
    is_open = statement.lower != statement.upper
    integers = [j for j in statement.integers if is_open[j]]
    for j in integers:
        if np.isnan(values[j]):
            raise InputError(f"{name(j)} has no value to be fixed at: solve the model first")
    fixed = with_integers_fixed(statement.problem(), values, integers, INTEGER_TOLERANCE, name)
    lower, upper = fixed._bounds()
    return dataclasses.replace(statement, lower=lower, upper=upper)


def _range_of(*ends: Any) -> Range:
    return Range(Interval(*ends[:2]), Interval(*ends[2:4]), Interval(*ends[4:]))


def _sides(is_lower: Any) -> Array:
    return np.where(np.asarray(is_lower, bool), "lower", "upper")


class Explanation:
    """What `explain(model)` returns. It is about the model as it was then, and never changes it.

    Where a method takes `things`, each is one of the tool's variables or constraints, a name, or a
    collection of these. An unknown one is an InputError. All numbers are in the model's own sense
    and units. `status` is "optimal", "infeasible", "unbounded", "time_limit", "iteration_limit" or
    "error". Unless it is "optimal", a question about the solution raises as `cro_py.solve` does.
    """

    def __init__(
        self, statement: Statement, follower: Follower, fix_integers: bool, options: dict[str, Any]
    ) -> None:
        self._statement = statement = _with_integers_fixed(statement) if fix_integers else statement
        self._labels, self._n, self._options = statement.labels, statement.n, options
        self._outcome = solved(statement, follower, options)
        self.status: str = self._outcome.status
        units, size = statement.units, len(statement.lower)
        self._scale, self._shift, price = (np.broadcast_to(unit, size) for unit in units[:3])
        self._price_scale = statement.sign * price
        self._shown = np.flatnonzero(self._labels.is_shown)
        self._variables, self._rows = np.split(self._shown, [np.searchsorted(self._shown, self._n)])

    def __repr__(self) -> str:
        if self._outcome.objective is None:
            return f"<Explanation: {report(self._statement, self._outcome)}>"
        objective = self._outcome.objective * self._statement.units.objective
        return f"<Explanation: optimal, objective {objective:.12g}>"

    def prices(self, *things: Any) -> Table:
        """For each constraint, the `Interval` of its multiplier over all the optimal ones.

        `things` chooses among them, and may have variables too, for their reduced costs.
        """
        entries = self._choose(things, self._rows)
        ends = self._ask(self._vertex.prices, entries) * self._price_scale[entries, None]
        return self._intervals("Prices", entries, ends)

    def variability(self, *things: Any, gap: float = 0.0) -> Table:
        """For each variable, the `Interval` of its values over all the solutions.

        `things` chooses among them, and may have constraints too. For an LP, `gap` takes in every
        feasible point whose objective is within it of the best.
        """
        entries = self._choose(things, self._variables)
        ask = functools.partial(self._vertex.variability, gap=gap / self._statement.units.objective)
        return self._intervals(
            "Variability", entries, self._values(entries, self._ask(ask, entries))
        )

    def ranges(self, *things: Any) -> Table:
        """For each variable and constraint, or for `things`, a `Range`: the values of its cost and
        of each of its bounds for which the basis stays optimal. A constraint's cost is NaN."""
        entries, statement = self._choose(things, self._shown), self._statement

        def ask(rows: Array, variables: Array) -> Split:
            found = self._vertex.ranges(rows, variables)
            no_cost = np.full_like(found.c_l, np.nan)
            return Split(
                np.hstack([found.g, found.x_l, found.x_u]),
                np.hstack([no_cost, found.c_l, found.c_u]),
            )

        ends = self._ask(ask, entries)
        to_cost = statement.sign * statement.units.objective / self._scale[entries, None]
        ends = np.hstack([np.sort(ends[:, :2] * to_cost), self._values(entries, ends[:, 2:])])
        names = [f"{part} {end}" for part in Range._fields for end in ("from", "to")]
        return self._table("Ranges", entries, dict(zip(names, ends.T, strict=True)), _range_of)

    def uniqueness(self) -> Alternatives:
        """Whether the solution is the only one, and whether the multipliers are."""
        vertex, shown = self._vertex, self._shown
        found, own = vertex.uniqueness(), vertex.result
        other = found.other or own
        values = np.c_[np.r_[own.x, own.c], np.r_[other.x, other.c]]
        prices = np.c_[np.r_[own.z, own.y], np.r_[other.z, other.y]]
        varying, values = self._differing(found.x, values, self._variables, vertex.variability)
        repriced, prices = self._differing(found.multipliers, prices, shown, vertex.prices)
        return Alternatives(
            len(varying) == 0,
            len(repriced) == 0,
            self._intervals("Two optimal values", varying, self._values(varying, values)),
            self._intervals("Two prices", repriced, prices * self._price_scale[repriced, None]),
        )

    def conflict(self) -> Table:
        """The bounds and constraints that cannot all hold, each as `Conflicting`. Without any one
        of them, the others can. It is empty if the model is feasible."""
        if self.status not in ("optimal", "infeasible", "unbounded"):
            raise self._failure()
        entries, weights = conflict_of(self._statement, self._outcome)
        bounds = np.where(
            weights > 0, self._statement.lower[entries], self._statement.upper[entries]
        )
        sizes = np.abs(weights) / self._scale[entries]
        columns = _sides(weights > 0), self._values(entries, bounds), sizes / sizes.max(initial=0)
        return self._lines("Conflict", entries, Conflicting, columns)

    def repair(
        self,
        hard: Any = (),
        *,
        soft: Any = None,
        weights: Mapping[Any, float] | None = None,
        norm: int = 1,
    ) -> Repaired:
        """The least moves of the bounds that make the model feasible, as in `cro_py.repair`.

        Args:
            hard: The things that must not move.
            soft: If it is given, only these things may move.
            weights: Maps things to the price of a unit of their move. The default is 1.
            norm: 1 gives few moves, and 2 spreads them.

        Raises:
            InfeasibleError: No such repair exists.
        """
        labels, statement, n = self._labels, self._statement, self._n
        prices = np.full(len(self._scale), np.inf)
        prices[self._shown if soft is None else labels.entries(soft)] = 1
        for things, weight in (weights or {}).items():
            if not weight > 0:
                raise InputError(f"a weight is {weight}, and not positive")
            prices[labels.entries(things)] *= weight
        prices[labels.entries(hard)] = np.inf
        prices *= self._scale**norm
        options = self._options_among((*VERTEX_OPTIONS, *_OF_PROOF))
        found = repair(self._problem, None, Split(prices[:n], prices[n:]), norm, **options)

        moves, result = found.moved, found.result
        entries = np.array([move.number + n * (move.kind == "row") for move in moves], np.intp)
        ends = self._values(entries, np.array([(m.old, m.new) for m in moves]).reshape(-1, 2))
        columns = _sides([move.side == "lower" for move in moves]), *ends.T
        variables = self._variables if result else self._variables[:0]
        values = self._values(variables, result.x[variables] if result else np.zeros(0))
        return Repaired(
            self._lines("Moved", entries, Moved, columns),
            found.change,
            statement.sign * statement.units.objective * result.objective + 0.0 if result else None,
            self._numbers("Values", variables, values),
        )

    def prove(self) -> Proved:
        """Decide the model in rational arithmetic, as `cro_py.prove` does. The data are the floats
        that the tool has made of it. It needs the extra "exact"."""
        statement, n = self._statement, self._n
        names = [self._labels.name(entry) for entry in range(len(self._scale))]
        problem = named_problem(self._problem, names[:n], names[n:], maximizes=statement.sign < 0)
        proof = prove(problem, self._outcome.result, **self._options_among(_OF_PROOF))

        def table(title: str, entries: Array, exact: Any, convert: Callable[..., Any]) -> Table:
            entries = entries if exact else entries[:0]
            numbers = np.array([convert(k, exact[k]) for k in entries], object)
            return self._numbers(title, entries, numbers)

        def value(k: int, exact: Fraction) -> Fraction:
            return exact * Fraction(self._scale[k]) + Fraction(self._shift[k])

        multipliers = None if proof.z is None or proof.y is None else proof.z + proof.y
        weights = [weight for part in proof.conflict or () for weight in part]
        conflicting = np.array([k for k in self._shown if weights and weights[k]], np.intp)
        factor = Fraction(statement.sign * statement.units.objective)
        return Proved(
            proof.verdict,
            None if proof.objective is None else factor * proof.objective,
            table("Values", self._variables, proof.x, value),
            table(
                "Prices", self._shown, multipliers, lambda k, y: y * Fraction(self._price_scale[k])
            ),
            table("Conflict", conflicting, weights, lambda k, w: w / Fraction(self._scale[k])),
            proof,
        )

    @functools.cached_property
    def _problem(self) -> Problem:
        return self._statement.problem()

    @functools.cached_property
    def _vertex(self) -> Vertex:
        if self._outcome.result is None:
            raise self._failure()
        return Vertex(self._problem, self._outcome.result, **self._options_among(VERTEX_OPTIONS))

    def _failure(self) -> Exception:
        error = self._outcome.error
        assert error is not None
        return type(error)(report(self._statement, self._outcome), error.status)

    def _options_among(self, names: tuple[str, ...]) -> dict[str, Any]:
        return {name: value for name, value in self._options.items() if name in names}

    def _choose(self, things: tuple[Any, ...], default: Array) -> Array:
        return self._labels.entries(things) if things else default

    def _ask(self, question: Callable[[Array, Array], Split], entries: Array) -> Array:
        """The vertex's answer, with a line for each of the entries."""
        is_row = entries >= self._n
        of_variables, of_rows = question(entries[is_row] - self._n, entries[~is_row])
        lines = np.empty((len(entries), of_rows.shape[1]))
        lines[~is_row], lines[is_row] = of_variables, of_rows
        return lines

    def _differing(
        self, is_unique: bool, pairs: Array, entries: Array, intervals: Callable[..., Split]
    ) -> tuple[Array, Array]:
        """Those of the entries that have two values, and these. The vertex's second solution may
        differ only in auxiliary entries, and then the intervals of the others decide."""
        if is_unique:
            return entries[:0], pairs[:0]
        pairs = pairs[entries]
        if (pairs[:, 0] == pairs[:, 1]).all():
            pairs = self._ask(intervals, entries)
        differ = pairs[:, 0] != pairs[:, 1]
        return entries[differ], pairs[differ]

    def _values(self, entries: Array, ours: Array) -> Array:
        """In the user's units. `ours` has a number or a line for each entry."""
        theirs: Array = (ours.T * self._scale[entries] + self._shift[entries]).T
        return theirs

    def _table(self, title: str, entries: Array, columns: Any, line: Callable[..., Any]) -> Table:
        return Table(title, self._labels, entries, columns, line)

    def _lines(self, title: str, entries: Array, kind: Any, columns: Any) -> Table:
        return self._table(title, entries, dict(zip(kind._fields, columns, strict=True)), kind)

    def _intervals(self, title: str, entries: Array, ends: Array) -> Table:
        return self._lines(title, entries, Interval, np.sort(ends).T + 0.0)

    def _numbers(self, title: str, entries: Array, numbers: Array) -> Table:
        return self._table(title, entries, {"value": numbers}, lambda value: value)
