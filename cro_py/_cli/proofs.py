"""The exact verdict on the command line, and the check of a proof against a model."""

from __future__ import annotations

from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any

from .._exact import checker
from .._exact.model import exact_model, note_on_dropped_bounds
from .._exact.proof import Proof, approximately
from .._exact.rationals import mpq
from .._exact.writing import statement
from .._formats.draft import NamedProblem, sign_of
from .._formats.text import read_text, reading
from .._model.errors import CroError
from .reports import Report

_STATUSES = {"optimal": 0, "infeasible": -5, "unbounded": -7, "nonconvex": -20}
_REJECTED = -16


def _report_verdict(report: Report, said: str, verdict: str, objective: Fraction | None) -> None:
    report.lines.append(f"{said}: {verdict}")
    report.keys["exact"] = {"verdict": verdict, "objective": None}
    if objective is not None:  # str() refuses a long integer, but not a long Decimal
        exact = f"{Decimal(objective.numerator)}/{Decimal(objective.denominator)}".removesuffix(
            "/1"
        )
        report.keys["exact"]["objective"] = exact
        about = f" (about {approximately(objective)})" * ("/" in exact)
        report.lines.append(f"exact objective: {exact}{about}")


def report_proof(report: Report, problem: NamedProblem, proof: Proof) -> None:
    objective = proof.objective and sign_of(problem) * proof.objective
    _report_verdict(report, "proved in rational arithmetic", proof.verdict, objective)
    if status := _STATUSES[proof.verdict]:
        report.keys |= {"status": status, "message": f"the problem is {proof.verdict}"}


def _data(stated: dict[str, Any]) -> dict[str, Any]:
    """Without the names, and without the constant, which VIPR's format lacks."""
    return {name: stated[name] for name in ("sense", "cost", "hessian")} | {
        "number of variables": len(stated["variables"]),
        "set of constraints": [rest for _, *rest in stated["constraints"]],
    }


def check_proof(report: Report, problem: NamedProblem, path: Path) -> list[str]:
    """Returns any notes."""
    with reading(path):
        text = read_text(path)
    model = exact_model(problem)
    stated = statement(problem, model)
    try:
        proof = checker.check(text)
        theirs = _data(proof["problem"])
        for name, ours in _data(stated).items():
            checker.demand(theirs[name] == ours, f"it is about a model with another {name}")
    except checker.Rejected as fault:
        raise CroError(f"the proof in {path} is rejected: {fault}", _REJECTED) from None
    objective = None
    if proof["verdict"] == "optimal":
        value, included, constant = (
            Fraction(*checker.terms(number))
            for number in (proof["value"], proof["problem"]["constant"], stated["constant"])
        )
        objective = value - included + constant
    _report_verdict(report, "the proof holds", proof["verdict"], objective)
    if not model.dropped_bounds or proof["verdict"] not in ("optimal", "unbounded"):
        return []
    x, ray = (checker.vector(proof.get(part, {}), problem.n) for part in ("x", "direction"))
    x, ray = ({j: mpq(v) for j, v in line.items()} for line in (x, ray))
    return [note] if (note := note_on_dropped_bounds(problem, model, x, ray)) else []
