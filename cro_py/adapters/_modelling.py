"""What the adapters for modelling tools have in common: a model as arrays, and its outcome."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from .._binding.arrays import Array
from .._model.errors import (
    TIME_LIMIT,
    InfeasibleError,
    InputError,
    LimitError,
    NumericalError,
    UnboundedError,
    require,
)
from .._model.problem import Problem
from .._model.result import Result, Solution
from .._solving.solve import solve
from ._shared import with_huge_bounds_told

Status = Literal["optimal", "infeasible", "unbounded", "time_limit", "iteration_limit", "error"]
_OPTIONS = list(inspect.signature(solve).parameters)[1:]


def refuse_integers(names: Iterable[str]) -> None:
    for name in names:
        raise InputError(
            f"variable {name} is not continuous, and cro solves only LPs and convex QPs"
        )


def bounds_of(given: Sequence[float | None], missing: float) -> Array:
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
        places = np.array(self.rows, np.intp), np.array(self.columns, np.intp)
        return require("scipy.sparse").csr_array((np.array(self.values, float), places), (m, n))


def minimisation(sign: int, H: Any, g: Array, A: Any, *bounds: Array, offset: float = 0) -> Problem:
    """Of `sign` times the objective. The bounds are in Problem's order."""
    c_l, c_u, x_l, x_u = bounds
    if len(g) == 0:  # the tools allow a model with no variables, and a Problem needs one
        H, g, A, x_l, x_u = None, np.zeros(1), np.zeros((len(c_l), 1)), np.zeros(1), np.zeros(1)
    H = None if H is None else sign * H
    return with_huge_bounds_told(Problem(H, sign * g, A, c_l, c_u, x_l, x_u, offset=sign * offset))


@dataclass
class Outcome:
    """In the model's own sense: a multiplier is the rate of its objective in a bound."""

    status: Status
    message: str = ""
    result: Result | None = None
    solution: Solution | None = None
    objective: float | None = None


def outcome_of(sign: int, attempt: Callable[[], Result]) -> Outcome:
    """The tools tell verdicts and limits by a status. Bad input stays an exception."""
    try:
        result = attempt()
    except InfeasibleError as error:
        return Outcome("infeasible", error.message)
    except UnboundedError as error:
        return Outcome("unbounded", error.message)
    except LimitError as error:
        limit: Status = "time_limit" if error.status == TIME_LIMIT else "iteration_limit"
        return Outcome(limit, error.message)
    except NumericalError as error:
        return Outcome("error", error.message)
    solution = Solution(result.x, result.c, sign * result.y + 0.0, sign * result.z + 0.0)
    return Outcome("optimal", "", result, solution, sign * result.objective + 0.0)


def solved(sign: int, problem: Problem, options: dict[str, Any]) -> Outcome:
    for unknown in options.keys() - _OPTIONS:
        raise InputError(f"cro has no option {unknown!r}; it has {', '.join(_OPTIONS)}")
    if options.get("time_limit") == 0:  # in the tools that stops at once
        return Outcome("time_limit", "the time limit is zero")
    return outcome_of(sign, lambda: solve(problem, **options))
