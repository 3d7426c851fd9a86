"""From what floating point found to the exact verdict on a convex problem."""

from __future__ import annotations

import contextlib
import math
from dataclasses import replace

import numpy as np

from .._model.errors import CroError, InfeasibleError, UnboundedError
from .._model.result import Result
from .basic_set import BasicSet, possible_sides, slack_sides, statuses_of
from .clock import Clock
from .correction import Shifted
from .linear import Singular
from .model import Model
from .pivots import Outcome, pivot_to_verdict
from .rationals import ONE, ZERO


def _solve(model: Model, guessed: Result | CroError, clock: Clock) -> Outcome:
    if not isinstance(guessed, Result):
        return pivot_to_verdict(model, slack_sides(model), clock)
    sides, largest = possible_sides(model, statuses_of(guessed)), math.inf
    with contextlib.suppress(Singular):
        while True:
            clock.step("exact_solve")
            basic = BasicSet(model, sides, clock.poll)
            if not (violations := basic.violations(point := basic.solution())):
                return Outcome("optimal", point)
            shifted = Shifted(model, point)
            before, largest = largest, shifted.largest(violations)
            if not (largest < before and (better := shifted.better_sides(clock))):
                break
            sides = better
    return pivot_to_verdict(model, sides, clock)


def _solve_afresh(model: Model, clock: Clock) -> Outcome:
    return _solve(model, clock.guess(model.rounded()), clock)


def _conflict_among(model: Model, chosen: list[int], clock: Clock) -> Outcome | None:
    """The multipliers of the least total violation of those rows, if that is not zero."""
    n, count = model.n, len(chosen)
    rows = [model.rows[i] | {n + p: ONE, n + count + p: -ONE} for p, i in enumerate(chosen)]
    elastic = Model(
        [{}] * (n + 2 * count),
        [ZERO] * n + [ONE] * (2 * count),
        rows,
        model.lower[:n] + [ZERO] * (2 * count) + [model.lower[n + i] for i in chosen],
        model.upper[:n] + [None] * (2 * count) + [model.upper[n + i] for i in chosen],
    )
    point = _solve_afresh(elastic, clock).point
    if point is None or not any(point.value[n : elastic.n]):
        return None
    weights = point.dual[:n] + [ZERO] * model.m
    for i, weight in zip(chosen, point.dual[elastic.n :], strict=True):
        weights[n + i] = weight
    return Outcome("infeasible", None, weights)


def _descent(model: Model, clock: Clock) -> Outcome | None:
    """The steepest, in the unit box, of the directions that no bound stops and H does not bend."""
    n, curved = model.n, [line for line in model.hessian if line]
    lower, upper = (
        [ZERO if bound is not None else box if k < n else None for k, bound in enumerate(bounds)]
        + [ZERO] * len(curved)
        for bounds, box in ((model.lower, -ONE), (model.upper, ONE))
    )
    cone = Model([{}] * n, model.cost, model.rows + curved, lower, upper)
    steepest = _solve_afresh(cone, clock).point
    if steepest is None or cone.objective(steepest.value, steepest.scale) == 0:
        return None
    feasible = _solve_afresh(replace(model, hessian=[{}] * n, cost=[ZERO] * n), clock)
    return Outcome("unbounded", feasible.point, steepest.value) if feasible.point else feasible


def find_verdict(model: Model, guessed: Result | CroError, clock: Clock) -> Outcome:
    """A conflict or a descent comes without a basic set, so it is found again, as the solution of
    an LP that is sure to have one."""
    found = None
    if isinstance(guessed, InfeasibleError) and guessed.certificate:
        found = _conflict_among(model, np.flatnonzero(guessed.certificate.rows).tolist(), clock)
        found = found or _conflict_among(model, list(range(model.m)), clock)
    elif isinstance(guessed, UnboundedError):
        found = _descent(model, clock)
    return found or _solve(model, guessed, clock)
