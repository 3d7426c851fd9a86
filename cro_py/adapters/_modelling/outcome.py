"""The end of a solve, as the tools want it: a status, where we would raise."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from ..._binding.arrays import Array
from ..._model.errors import (
    TIME_LIMIT,
    CroError,
    InfeasibleError,
    InputError,
    LimitError,
    NumericalError,
    UnboundedError,
)
from ..._model.problem import INFINITY
from ..._model.result import Result, Solution
from ..._solving.solve import solve
from .._shared import warn_of_huge_bounds
from .follower import Follower
from .labels import printable
from .statement import Statement

Status = Literal["optimal", "infeasible", "unbounded", "time_limit", "iteration_limit", "error"]
OPTIONS = list(inspect.signature(solve).parameters)[1:]
_MOST_NAMED = 12  # entries in a message


@dataclass
class Outcome:
    """In the model's own sense: a multiplier is the rate of its objective in a bound."""

    status: Status
    error: CroError | None = None
    result: Result | None = None
    solution: Solution | None = None
    objective: float | None = None


def outcome_of(sign: int, attempt: Callable[[], Result]) -> Outcome:
    """Bad input stays an exception."""
    try:
        result = attempt()
    except InfeasibleError as error:
        return Outcome("infeasible", error.with_traceback(None))
    except UnboundedError as error:
        return Outcome("unbounded", error.with_traceback(None))
    except LimitError as error:
        limit: Status = "time_limit" if error.status == TIME_LIMIT else "iteration_limit"
        return Outcome(limit, error.with_traceback(None))
    except NumericalError as error:
        return Outcome("error", error.with_traceback(None))
    solution = Solution(result.x, result.c, sign * result.y + 0.0, sign * result.z + 0.0)
    return Outcome("optimal", None, result, solution, sign * result.objective + 0.0)


def checked_options(options: dict[str, Any]) -> dict[str, Any]:
    """Without those that are None. In the tools, a time limit of zero stops at once."""
    for unknown in options.keys() - OPTIONS:
        raise InputError(f"cro has no option {unknown!r}; it has {', '.join(OPTIONS)}")
    if options.get("time_limit") == 0:
        raise LimitError("the time limit is zero", TIME_LIMIT)
    return {name: value for name, value in options.items() if value is not None}


def solved(statement: Statement, follower: Follower, options: dict[str, Any]) -> Outcome:
    statement.refuse_integers()
    warn_of_huge_bounds(statement.lower, statement.upper)
    try:
        return outcome_of(
            statement.sign, lambda: follower.solve(statement, checked_options(options))
        )
    except InputError:
        statement.name_bad_number()
        raise


def conflict_of(statement: Statement, outcome: Outcome) -> tuple[Array, Array]:
    """The entries that conflict, and their weights, which are positive for lower bounds.

    An entry whose own bounds cross is listed twice. Both are empty unless it is infeasible.
    """
    if not isinstance(outcome.error, InfeasibleError):
        return np.zeros(0, np.intp), np.zeros(0)
    if outcome.error.certificate is None:
        lower, upper = statement.lower, statement.upper
        entry = np.argmax((lower > upper) | (lower >= INFINITY) | (upper <= -INFINITY))
        sides = np.extract([lower[entry] > -INFINITY, upper[entry] < INFINITY], [1.0, -1.0])
        return np.full(len(sides), entry), sides
    weights = np.concatenate(outcome.error.certificate)
    entries = np.flatnonzero((weights != 0) & statement.labels.is_shown)
    return entries, weights[entries]


def _listed(names: list[str], count: int) -> str:
    return printable(", ".join(names)) + (
        f" and {count - len(names)} more" if count > len(names) else ""
    )


def report(statement: Statement, outcome: Outcome) -> str:
    """A summary of the solution, or why there is none, in the tool's names."""
    if outcome.result:
        return outcome.result.summary()
    assert outcome.error is not None
    labels, n = statement.labels, statement.n
    if isinstance(outcome.error, InfeasibleError):
        entries, weights = conflict_of(statement, outcome)
        rows_first = np.argsort(entries < n, kind="stable")[:_MOST_NAMED]
        names = [
            labels.name(k)
            if k >= n
            else f"the {'lower' if weight > 0 else 'upper'} bound of {labels.name(k)}"
            for k, weight in zip(entries[rows_first], weights[rows_first], strict=True)
        ]
        return f"The model is infeasible. These conflict: {_listed(names, len(entries))}."
    if isinstance(outcome.error, UnboundedError) and outcome.error.ray is not None:
        moving = np.flatnonzero((outcome.error.ray != 0) & labels.is_shown[:n])
        along = _listed([labels.name(j) for j in moving[:_MOST_NAMED]], len(moving))
        return f"The model is unbounded. The objective improves without end along {along}."
    return outcome.error.message
