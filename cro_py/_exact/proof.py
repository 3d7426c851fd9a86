"""prove(), and what it returns."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Context
from fractions import Fraction
from typing import Any

from .._model.errors import require
from .._model.problem import Problem
from .._model.result import Result, Split
from .._solving.progress import ProgressCallback, Watcher
from .clock import Clock


@dataclass(eq=False, repr=False)
class Proof:
    """A verdict with its evidence. What does not belong to the verdict is None.

    "optimal"     `x`, `y`, `z` and the `objective`, with Hx + g = A'y + z and H semi-definite
    "infeasible"  a `conflict`, as in InfeasibleError.certificate; None if two bounds cross
    "unbounded"   a feasible `x` and a `ray`
    "nonconvex"   a `direction` d with d'Hd < 0

    `note` says how the verdict differs from the one in floating point, and whether it crosses a
    bound that counts as infinite. Otherwise it is empty.
    """

    verdict: str
    note: str
    seconds: float
    x: list[Fraction] | None = None
    y: list[Fraction] | None = None
    z: list[Fraction] | None = None
    objective: Fraction | None = None
    conflict: Split | None = None
    ray: list[Fraction] | None = None
    direction: list[Fraction] | None = None
    _text: str | Callable[[], str] = field(default="", init=False)

    def text(self) -> str:
        """The certificate, with the problem: VIPR for an optimal or infeasible LP, or else JSON."""
        if callable(self._text):
            self._text = self._text()
        return self._text

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"_text": self.text()}

    def __repr__(self) -> str:
        objective = "" if self.objective is None else f", objective {approximately(self.objective)}"
        return f"<Proof: {self.verdict}{objective}{'. ' * bool(self.note)}{self.note}>"


def approximately(number: Fraction) -> str:
    return f"{Context(prec=17).divide(number.numerator, number.denominator):g}"


def prove(
    problem: Problem,
    result: Result | None = None,
    *,
    time_limit: float | None = None,
    progress: ProgressCallback | None = None,
    verbose: bool = False,
    threads: int = 1,
) -> Proof:
    """Decide a problem in rational arithmetic, with nothing forgiven. It needs the extra "exact".

    The data are the floats, integers and Fractions as given, or a file's decimals as written.
    Infeasible, unbounded and non-convex problems raise nothing: they are verdicts of the `Proof`.

    Args:
        problem: A `Problem`.
        result: A `Result` to start from. It is not trusted.
        time_limit, progress, verbose, threads: As for `solve`.

    Raises:
        InputError: The arguments are malformed.
        LimitError: The time limit was reached, or `progress` stopped the run.
    """
    require("gmpy2")
    require("scipy")
    from .evidence import find_evidence
    from .rationals import to_fraction

    with Watcher(progress, verbose) as watcher:
        clock = Clock(time_limit, watcher, threads)
        found = find_evidence(problem, result, clock)
    n, zero = problem.n, Fraction(0)

    def dense(line: dict[int, Any], size: int) -> Any:
        return [to_fraction(line[k]) if k in line else zero for k in range(size)]

    proof = Proof(found.verdict, found.note(), clock.seconds)
    proof._text = found.text
    weights = dense(by_entry := {k: v for (k, _), v in found.multipliers.items()}, n + problem.m)
    if found.verdict == "optimal":
        proof.x, proof.z, proof.y = dense(found.x, n), weights[:n], weights[n:]
        proof.objective = to_fraction(found.value)
    elif found.verdict == "unbounded":
        proof.x, proof.ray = dense(found.x, n), dense(found.direction, n)
    elif found.verdict == "nonconvex":
        proof.direction = dense(found.direction, n)
    elif len(by_entry) == len(found.multipliers):
        proof.conflict = Split(weights[:n], weights[n:])
    return proof
