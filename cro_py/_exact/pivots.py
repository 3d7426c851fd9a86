"""Exact pivots, from any basic set of a convex problem to a verdict.

Each repairs one violation, by a ratio test as in the simplex methods. If a set comes round again,
the least index decides from then on, which is the criss-cross method (Klafszky and Terlaky, 1989).
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal, NamedTuple

from .basic_set import FREE, PINNED, BasicSet, Point, slack_sides
from .clock import Clock
from .linear import Singular
from .model import Model
from .rationals import ZERO, Rational, dot


class Outcome(NamedTuple):
    verdict: Literal["optimal", "infeasible", "unbounded"]
    point: Point | None  # a solution, or just a feasible one
    ray: list[Rational] | None = None  # the weights of a conflict, or a descent


class _Blocker(NamedTuple):
    entry: int
    side: int  # that it would change to
    slack: Rational
    rate: Rational


def _blockers(basic: BasicSet, point: Point, rates: Point, moved: int) -> Iterator[_Blocker]:
    """The entries whose slack shrinks."""
    model = basic.model
    for k, side in enumerate(basic.sides):
        if side == FREE or k == moved:
            way = 1 if (rate := rates.value[k]) > 0 else -1
            if rate and (bound := model.bound(k, way)) is not None and (side or k != moved):
                yield _Blocker(k, way, way * (bound * point.scale - point.value[k]), abs(rate))
        elif (rate := rates.dual[k]) and side == PINNED:
            yield _Blocker(k, FREE, ZERO, abs(rate))
        elif side * rate > 0 and not model.is_fixed(k):
            yield _Blocker(k, FREE, -side * point.dual[k], abs(rate))


def _repair(basic: BasicSet, point: Point, k: int, way: int, careful: bool) -> list[int] | Outcome:
    """The next sides, or a ray."""
    sides, was_held = list(basic.sides), basic.sides[k] != FREE
    rates = basic.rates(k, way)
    if was_held:
        own = _Blocker(k, FREE, abs(point.dual[k]), abs(rates.dual[k]))
    else:
        missing = abs(point.value[k] - basic.model.bound(k, -way) * point.scale)
        own = _Blocker(k, -way, missing, abs(rates.value[k]))
    candidates = [own] * bool(own.rate) + [*_blockers(basic, point, rates, k)]
    if not candidates:
        return (
            Outcome("unbounded", None, rates.value)
            if was_held
            else Outcome("infeasible", None, rates.dual)
        )
    first = (
        candidates[0]
        if careful
        else min(candidates, key=lambda b: b.slack / b.rate if b.slack > 0 else ZERO)
    )
    sides[first.entry] = first.side
    if first.entry == k:
        return sides
    # Where the blocker can change sides alone, doing both may be singular, or may cycle.
    alike = (basic.sides[first.entry] != FREE) == was_held
    if alike or (careful and first.entry > k and _moves_itself(basic, first.entry)):
        return sides
    sides[k] = own.side
    return sides


def _moves_itself(basic: BasicSet, k: int) -> bool:
    rates = basic.rates(k, 1)
    return bool(rates.dual[k] and rates.value[k])


def pivot_to_verdict(model: Model, sides: list[int], clock: Clock) -> Outcome:
    seen: set[int] = set()
    careful = False
    while True:
        clock.step("exact_pivots")
        try:
            basic = BasicSet(model, sides, clock.poll)
            point = basic.solution()
            violations = basic.violations(point)
            if not violations:
                return Outcome("optimal", point)
            careful = careful or hash(bytes(s + 1 for s in sides)) in seen
            seen.add(hash(bytes(s + 1 for s in sides)))
            k = min(violations, key=lambda k: (not careful and sides[k] != FREE, k))
            found = _repair(basic, point, k, violations[k], careful)
        except Singular:  # only a set that floating point chose can be
            found = slack_sides(model)
        if isinstance(found, list):
            sides = found
        elif found.verdict == "infeasible":
            return found
        else:
            # With this cost the multipliers are all zero, so only feasibility is left to decide.
            cost = [-dot(line, point.value) / point.scale for line in model.hessian]
            feasible = pivot_to_verdict(replace(model, cost=cost), sides, clock)
            return found._replace(point=feasible.point) if feasible.point else feasible
