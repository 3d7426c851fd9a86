"""The least change of the bounds that makes a problem feasible."""

from __future__ import annotations

import contextlib
import time
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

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
from .._model.inputs import chosen, numbers, vector
from .._model.problem import Problem
from .._model.result import Result, Split
from .crossover import build_of, find_vertex, make_options, time_left
from .progress import ProgressCallback, Watcher


class Move(NamedTuple):
    """One bound that a repair has moved from `old` to `new`."""

    kind: str  # "variable" or "row"
    number: int  # among those
    name: str
    side: str  # "lower" or "upper"
    old: float
    new: float

    @property
    def amount(self) -> float:
        """The size of the move."""
        return abs(self.new - self.old)


@dataclass(eq=False, repr=False)
class Repair:
    """The `problem` with its bounds `moved`, and that problem's `result`.

    `change` is the weighted sum of the moves, or for norm 2 the root of that of their squares.
    `result` is None if the objective then falls without end, which it does along `ray`.
    """

    problem: Problem
    result: Result | None
    moved: list[Move]
    change: float
    ray: Array | None = None

    def __repr__(self) -> str:
        outcome = f"objective {self.result.objective:.12g}" if self.result else "unbounded"
        return f"<Repair: {len(self.moved)} bounds moved by {self.change:.6g}, {outcome}>"


def _by_name(problem: Problem, argument: str, given: Mapping[str, float]) -> Array:
    names = problem._names()
    for unknown in given.keys() - set(names):
        raise InputError(f"{argument} names {unknown!r}, which is no variable or row")
    return numbers(argument, [given.get(name, 1) for name in names]).astype(float)


def _prices(problem: Problem, hard: Any, weights: Any) -> Array:
    """Of moving each entry's bounds, which is infinite if they are hard."""
    sizes = problem.n, problem.m
    if isinstance(weights, Split):
        parts = (
            np.full(k, w) if np.ndim(w) == 0 else w for w, k in zip(weights, sizes, strict=True)
        )
        prices = np.concatenate(
            [vector("weights", w, k, float) for w, k in zip(parts, sizes, strict=True)]
        )
    elif weights is None or isinstance(weights, Mapping):
        prices = _by_name(problem, "weights", weights or {})
    else:
        raise InputError("weights must map names to numbers, or be a Split(variables, rows)")
    for k in np.flatnonzero(~(prices > 0))[:1]:
        raise InputError(f"the weight of {problem._names()[k]} is {prices[k]}, and not positive")
    if isinstance(hard, Split):
        masks = (chosen("hard", part, size) for part, size in zip(hard, sizes, strict=True))
        prices[np.concatenate(list(masks))] = np.inf
    elif hard is not None:
        prices *= _by_name(
            problem, "hard", dict.fromkeys([hard] if isinstance(hard, str) else hard, np.inf)
        )
    return prices


class _Elastic:
    """Each soft bound has a variable for its move. A variable's soft bounds become a row, and two
    bounds that cross become two.

    A bound moves to the value of its entry, since the old bound plus the move may cancel. So the
    last rows are copies of the problem's own, with no bounds.
    """

    def __init__(self, problem: Problem, prices: Array) -> None:
        sparse, n, (lower, upper) = require("scipy.sparse"), problem.n, problem._bounds()
        soft = np.isfinite(prices)
        below, above = (np.flatnonzero(soft & np.isfinite(bound)) for bound in (lower, upper))
        self.entries, self.signs = np.r_[below, above], np.repeat([-1, 1], [len(below), len(above)])
        count, crossed = len(self.entries), np.flatnonzero(soft & (lower > upper))
        stated = np.union1d(np.arange(n, len(soft)), self.entries)
        of_upper = np.searchsorted(stated, np.arange(len(soft)))
        of_lower = of_upper.copy()
        of_upper[crossed] = len(stated) + np.arange(len(crossed))
        row_lower = np.r_[lower[stated], np.full(len(crossed) + problem.m, -np.inf)]
        row_upper = np.r_[upper[stated], upper[crossed], np.full(problem.m, np.inf)]
        row_upper[of_lower[crossed]] = np.inf
        places = np.r_[of_lower[below], of_upper[above]], np.arange(count)
        moves = sparse.csr_array((-self.signs, places), (len(row_lower), count))
        gradients = sparse.vstack([sparse.identity(n), problem.A], format="csr")
        rows = gradients[np.r_[stated, crossed, n : len(soft)]]
        self._A = sparse.hstack([rows, moves], format="csr")
        self.lower = np.r_[np.where(soft, -np.inf, lower)[:n], np.zeros(count), row_lower]
        self.upper = np.r_[np.where(soft, np.inf, upper)[:n], np.full(count, np.inf), row_upper]
        self._types: dict[str, Any] = {"dtype": problem.dtype, "index_dtype": problem.index_dtype}

    def problem(self, H: Any, g: Array) -> Problem:
        n, lower, upper = len(g), self.lower, self.upper
        return Problem(H, g, self._A, lower[n:], upper[n:], lower[:n], upper[:n], **self._types)

    def keep_to_face(self, result: Result) -> None:
        """A feasible point is as good as this one if it holds each bound that has a multiplier."""
        dual = np.r_[result.z, result.y]
        self.upper[dual > 0], self.lower[dual < 0] = self.lower[dual > 0], self.upper[dual < 0]


def _least_moves(problem: Problem, prices: Array, norm: int, solve: Any) -> tuple[_Elastic, Result]:
    sparse, n, elastic = require("scipy.sparse"), problem.n, _Elastic(problem, prices)
    cost = np.r_[np.zeros(n), prices[elastic.entries]]
    objective = (None, cost) if norm == 1 else (sparse.diags(cost), 0 * cost)
    try:
        result = solve(elastic.problem(*objective))
    except InfeasibleError:
        (lower, upper), soft = problem._bounds(), np.isfinite(prices)
        lower[soft], upper[soft] = -np.inf, np.inf
        solve(Problem(None, cost[:n], problem.A, lower[n:], upper[n:], lower[:n], upper[:n]))
        raise  # the line above fails with the conflict, in the caller's own terms
    if norm == 1 and result.x[n:].any():  # the moves of least norm 2 are unique
        elastic.keep_to_face(result)
        H = sparse.block_diag([problem.H, sparse.csr_array((len(cost) - n,) * 2)])
        with contextlib.suppress(UnboundedError):  # then so is the problem with any such moves
            result = solve(elastic.problem(H, np.r_[problem.g, 0 * cost[n:]]), result.x)
    return elastic, result


def repair(
    problem: Problem,
    hard: Iterable[str] | Split | None = None,
    weights: Mapping[str, float] | Split | None = None,
    norm: int = 1,
    *,
    tolerance: float | None = None,
    time_limit: float | None = None,
    progress: ProgressCallback | None = None,
    verbose: bool = False,
    threads: int = 1,
) -> Repair:
    """Move the bounds by the least that makes them feasible, and then minimise the objective.

    Args:
        problem: A `Problem`. It is not changed.
        hard: The variables and rows whose bounds must stay: their names, or a `Split` of masks or
            indices.
        weights: The price of each unit of a move, or of its square: by name, or as a `Split`. The
            default is 1.
        norm: 1 gives few moves, and 2 spreads them.
        tolerance, time_limit, progress, verbose, threads: As for `solve`.

    Raises:
        InfeasibleError: The hard bounds conflict among themselves.
        InputError: A name is unknown, a weight is not positive, or the problem is malformed.
        LimitError, NumericalError: As for `solve`.
    """
    build_of(problem)
    if norm not in (1, 2):
        raise InputError(f"norm must be 1 or 2, not {norm!r}")
    options, started = make_options(tolerance, time_limit, None, threads), time.perf_counter()
    n, prices = problem.n, _prices(problem, hard, weights)

    def solve(stage: Problem, x: Array | None = None) -> Result:
        if time_limit:
            options.time_limit = time_left(time_limit, time.perf_counter() - started)
        start = None if x is None else (x, None, None)
        try:
            return find_vertex(stage, start, options, Watcher(progress, verbose))
        except (LimitError, NumericalError) as error:
            late = f"the time limit of {time_limit or 0:g} s was reached in the repair"
            message = late if error.status == TIME_LIMIT else error.message
            raise type(error)(message, error.status) from None  # its x has the moves too

    def solved(stage: Problem, x: Array | None, moved: list[Move], change: float) -> Repair:
        try:
            return Repair(stage, solve(stage, x), moved, change)
        except UnboundedError as error:
            return Repair(stage, None, moved, change, error.ray)

    with contextlib.suppress(InfeasibleError):  # this solve also checks the data
        return solved(problem, None, [], 0.0)
    elastic, least = _least_moves(problem, prices, norm, solve)
    x, values = least.x, np.r_[least.x[:n], least.c[len(least.c) - problem.m :]]
    bounds, names, moved = problem._bounds(), problem._names(), []
    for k, sign, amount in zip(elastic.entries.tolist(), elastic.signs, x[n:], strict=True):
        if amount:
            ends, entry = bounds[int(sign > 0)], ("variable", k) if k < n else ("row", k - n)
            old, ends[k] = float(ends[k]), values[k]
            side = "upper" if sign > 0 else "lower"
            moved.append(Move(*entry, names[k], side, old, float(ends[k])))
    change = float(prices[elastic.entries] @ x[n:] ** norm) ** (1 / norm)
    return solved(problem._with_bounds(*bounds), x[:n], sorted(moved), change)
