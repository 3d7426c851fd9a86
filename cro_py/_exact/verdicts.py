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
from .correction import corrected_sides
from .linear import Singular
from .model import Model
from .pivots import Outcome, pivot_to_verdict
from .rationals import ONE, ZERO

_MOST_CORRECTIONS = 10  # they can undo one another, which exact pivots cannot


def find_verdict(model: Model, guessed: Result | CroError, clock: Clock) -> Outcome:
    if not isinstance(guessed, Result):
        return _ray(model, guessed, clock) or pivot_to_verdict(model, slack_sides(model), clock)
    found: list[int] | CroError = possible_sides(model, statuses_of(guessed))
    sides: list[int] = []
    with contextlib.suppress(Singular):
        for _ in range(_MOST_CORRECTIONS):
            if isinstance(found, CroError) or (sides and found == sides):
                break
            clock.step("exact_solve")
            basic = BasicSet(model, found, clock.poll)
            if not (violations := basic.violations(point := basic.solution())):
                return Outcome("optimal", point)
            sides, found = found, corrected_sides(basic, point, list(violations), guessed, clock)
    return _ray(model, found, clock) or pivot_to_verdict(model, sides or slack_sides(model), clock)


def _solve_afresh(model: Model, clock: Clock) -> Outcome:
    return find_verdict(model, clock.guess(model.rounded(clock.poll), infinity=math.inf), clock)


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
    if steepest is None or cone.objective(steepest.value, steepest.scale, clock.poll) == 0:
        return None
    feasible = _solve_afresh(replace(model, hessian=[{}] * n, cost=[ZERO] * n), clock)
    return Outcome("unbounded", feasible.point, steepest.value) if feasible.point else feasible


def _ray(model: Model, guessed: object, clock: Clock) -> Outcome | None:
    """A conflict or a descent comes without a basic set, so it is found again, as the solution of
    an LP that is sure to have one."""
    if isinstance(guessed, InfeasibleError) and guessed.certificate:
        named = np.flatnonzero(guessed.certificate.rows).tolist()
        return _conflict_among(model, named, clock) or _conflict_among(
            model, list(range(model.m)), clock
        )
    return _descent(model, clock) if isinstance(guessed, UnboundedError) else None
