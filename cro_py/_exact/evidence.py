"""A verdict with all that shows it, in reduced rationals; and what is said of it."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from gmpy2 import mpfr

from .._formats.draft import sign_of
from .._model.errors import CroError, InputError, NotConvexError
from .._model.problem import INFINITY, Problem
from .._model.result import Result
from .._solving.crossover import build_of
from .clock import Clock
from .convexity import Convexity, curvature, show_convexity
from .model import Model, exact_model, note_on_dropped_bounds
from .rationals import ONE, ZERO, Line, Rational, dot
from .verdicts import find_verdict
from .writing import (
    Constraint,
    as_json,
    as_vipr,
    constraints_of,
    fits_vipr,
    spelled,
    statement,
)

_FLOATING_VERDICTS = {-4: "infeasible", -5: "infeasible", -7: "unbounded", -20: "nonconvex"}


@dataclass
class Evidence:
    problem: Problem
    model: Model
    floating: str | None  # the verdict in floating point, if there was one
    verdict: str
    value: Rational  # the objective, the contradiction, the slope or the curvature
    x: Line = field(default_factory=dict)
    multipliers: dict[Constraint, Rational] = field(default_factory=dict)
    direction: Line = field(default_factory=dict)
    convexity: Convexity | None = None

    def note(self) -> str:
        crossing = note_on_dropped_bounds(self.problem, self.model, self.x, self.direction)
        notes = self._difference(), crossing if self.x or self.verdict == "unbounded" else ""
        return " ".join(filter(None, notes))

    def _difference(self) -> str:
        if self.floating in (None, self.verdict):
            return ""
        said = f"In floating point the problem is {self.floating}. Exactly, it is {self.verdict}"
        if self.verdict == "infeasible":
            least = self.value / sum(map(abs, self.multipliers.values()))
            return f"{said}: every point misses a bound by {mpfr(least):.1e} or more."
        if self.verdict == "unbounded":
            return f"{said}: the objective improves at the rate {mpfr(-self.value):.1e} on the ray."
        if self.verdict == "nonconvex":
            bend = -self.value / sum(v * v for v in self.direction.values())
            return f"{said}: H curves the wrong way by {mpfr(bend):.1e} along the direction."
        if self.model.has_huge_bounds():
            return f"{said}: floating point takes a bound of 1e19 or more for infinite."
        return f"{said}: that hangs on digits of the data which floating point has lost."

    def text(self) -> str:
        sign = 1 if self.verdict == "infeasible" else sign_of(self.problem)
        place = {constraint: k for k, constraint in enumerate(constraints_of(self.model))}
        parts = {
            "x": spelled(self.x),
            "multipliers": spelled({place[c]: v for c, v in self.multipliers.items()}, sign),
            "direction": spelled(self.direction),
        }
        proof: dict[str, Any] = {
            "verdict": self.verdict,
            "value": str(sign * self.value),
            "problem": statement(self.problem, self.model),
            **parts,
        }
        if fits_vipr(proof):
            constant = self.model.offset if self.verdict == "optimal" else 0
            return as_vipr(proof, str(sign * (self.value - constant)))
        if self.convexity and self.verdict == "optimal":
            proof["convexity"] = {
                "scales": spelled(self.convexity.scales),
                "squares": list(map(spelled, self.convexity.squares)),
                "directions": [[k, spelled(d)] for k, d in self.convexity.directions.items()],
            }
        return as_json(proof)


def _divided(numbers: list[Rational], scale: Rational, clock: Clock) -> Line:
    line = {}
    for k, number in enumerate(numbers):
        if number:
            clock.poll()
            line[k] = number / scale
    return line


def _by_constraint(model: Model, weights: Line) -> dict[Constraint, Rational]:
    return {(k, 0 if model.is_fixed(k) else -1 if v > 0 else 1): v for k, v in weights.items()}


def _floating_guess(problem: Problem, result: Result | None, clock: Clock) -> Result | CroError:
    """The solve also checks the data. It would refuse a lower bound of 1e19 that may be finite."""
    build_of(problem)
    if result is not None and not isinstance(result, Result):
        raise InputError(f"result must be a cro_py.Result, not {type(result).__name__}")
    lower, upper = np.r_[problem.x_l, problem.c_l], np.r_[problem.x_u, problem.c_u]
    if (lower >= INFINITY).any() or (upper <= -INFINITY).any():
        lower[lower >= INFINITY], upper[upper <= -INFINITY] = -np.inf, np.inf
        problem = problem._with_bounds(lower, upper)
    guessed = clock.guess(problem, None if result is None else (result.x, result.y, result.z))
    if isinstance(guessed, InputError) and not isinstance(guessed, NotConvexError):
        raise guessed
    return guessed


def find_evidence(problem: Problem, result: Result | None, clock: Clock) -> Evidence:
    guessed = _floating_guess(problem, result, clock)
    model = exact_model(problem, clock.poll)
    floating = "optimal" if isinstance(guessed, Result) else _FLOATING_VERDICTS.get(guessed.status)
    if model.has_huge_bounds():
        guessed = clock.guess(model.rounded(clock.poll), infinity=math.inf)
    known = problem, model, floating
    for k, (lower, upper) in enumerate(zip(model.lower, model.upper, strict=True)):
        if lower is not None and upper is not None and lower > upper:
            return Evidence(
                *known, "infeasible", lower - upper, multipliers={(k, -1): ONE, (k, 1): -ONE}
            )
    convexity = show_convexity(model.hessian, clock)
    if not isinstance(convexity, Convexity):
        largest = max(map(abs, convexity.values()))
        direction = {j: v / largest for j, v in convexity.items()}
        bend = curvature(model.hessian, convexity, clock) / largest**2
        return Evidence(*known, "nonconvex", bend, direction=direction)

    verdict, point, ray = find_verdict(model, guessed, clock)
    found = Evidence(*known, verdict, ZERO, convexity=convexity)
    if point:
        found.x = _divided(point.value[: model.n], point.scale, clock)
    if point and not ray:
        found.value = model.objective(point.value, point.scale, clock.poll)
        found.multipliers = _by_constraint(model, _divided(point.dual, point.scale, clock))
    elif point and ray:
        largest = max(map(abs, ray[: model.n]))
        found.value = dot(dict(enumerate(model.cost)), ray) / largest
        found.direction = _divided(ray[: model.n], largest, clock)
    elif ray:
        largest = max(map(abs, ray))
        found.value = (
            sum(v * model.bound(k, -1 if v > 0 else 1) for k, v in enumerate(ray) if v) / largest
        )
        found.multipliers = _by_constraint(model, _divided(ray, largest, clock))
    return found
