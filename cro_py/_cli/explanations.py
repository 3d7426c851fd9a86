"""Failures, told in the model's own names and sense."""

from __future__ import annotations

import re
from typing import Any

import numpy as np

from .._formats.draft import NamedProblem
from .._model.errors import (
    CroError,
    InfeasibleError,
    NotConvexError,
    NumericalError,
    UnboundedError,
)
from .reports import shortened


def explain(error: CroError, problem: NamedProblem) -> tuple[str, list[str], dict[str, Any]]:
    """One line, the lines of the proof, and the proof's keys for the JSON report."""
    if isinstance(error, InfeasibleError) and (conflict := _conflict(error, problem)):
        lines = [f"{c['kind']} {c['name']} {c['relation']} {c['bound']:.15g}" for c in conflict]
        count = f"{len(lines)} constraints conflict" if lines[1:] else "1 constraint cannot be met"
        return f"the problem is infeasible: {count}", shortened(lines), {"conflict": conflict}
    if isinstance(error, UnboundedError) and error.ray is not None:
        moving = sorted(np.flatnonzero(error.ray), key=lambda j: -abs(np.asarray(error.ray)[j]))
        ray = {problem.variable_names[j]: float(error.ray[j]) for j in moving}
        way = "rises" if problem.sense == "maximize" else "falls"
        message = f"the problem is unbounded: the objective {way} without end along this ray"
        if remark := re.search(", past the bound .*", error.message):
            message += _naming_entries(remark[0], problem)
        return message, shortened([f"{k} {rate:+.9g}" for k, rate in ray.items()]), {"ray": ray}
    return _with_names(error, problem), [], {}


def _conflict(error: InfeasibleError, problem: NamedProblem) -> list[dict[str, Any]]:
    found: list[dict[str, Any]] = []
    weights = error.certificate
    for kind, names, lower, upper, own in (
        ("row", problem.row_names, problem.c_l, problem.c_u, weights and weights.rows),
        ("column", problem.variable_names, problem.x_l, problem.x_u, weights and weights.variables),
    ):
        if own is not None:
            chosen = [(k, float(own[k])) for k in np.flatnonzero(own)]
        else:  # two bounds that cross are a conflict by themselves
            crossed = np.flatnonzero((lower > upper) & np.isfinite(lower) & np.isfinite(upper))
            chosen = [(k, weight) for k in crossed[: 0 if found else 1] for weight in (1.0, -1.0)]
        for k, weight in chosen:
            relation = "=" if lower[k] == upper[k] else ">=" if weight > 0 else "<="
            bound = float(lower[k] if weight > 0 else upper[k])
            found.append(
                {
                    "kind": kind,
                    "name": names[k],
                    "relation": relation,
                    "bound": bound,
                    "weight": weight,
                }
            )
    return found


def _naming_entries(text: str, problem: NamedProblem) -> str:
    names = {"variable": problem.variable_names, "row": problem.row_names}
    return re.sub(r"\b(variable|row) (\d+)\b", lambda m: f"{m[1]} {names[m[1]][int(m[2])]}", text)


def _with_names(error: CroError, problem: NamedProblem) -> str:
    names = {"x": problem.variable_names, "c": problem.row_names}
    message = re.sub(
        r"\b([xc])_([lu])\[(\d+)\]",
        lambda m: f"the {'lower' if m[2] == 'l' else 'upper'} bound of {names[m[1]][int(m[3])]}",
        error.message,
    )
    if isinstance(error, NumericalError):
        return _naming_entries(error.message, problem)
    if not isinstance(error, NotConvexError):
        return message
    shape = "concave, as a maximum needs" if problem.sense == "maximize" else "convex"
    if entry := re.search(r"H\[(\d+), \d+\]", message):
        return f"the objective is not {shape}, because of its terms in {names['x'][int(entry[1])]}"
    side = "negative" if problem.sense == "maximize" else "positive"
    return f"the objective is not {shape}: its Hessian is not {side} semi-definite"
