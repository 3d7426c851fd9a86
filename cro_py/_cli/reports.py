"""What the command prints, as lines and as JSON, in the model's own names and sense."""

from __future__ import annotations

import dataclasses
import math
import re
from typing import Any

import numpy as np

from .._formats.draft import NamedProblem, sign_of
from .._model.errors import InputError
from .._model.result import Adjustment, Result, Uniqueness
from .._sensitivity.vertex import Vertex
from .._solving.crossover import summary_with_names
from .._solving.repair import Repair

_MOST_LINES = 50


@dataclasses.dataclass
class Report:
    lines: list[str] = dataclasses.field(default_factory=list)
    keys: dict[str, Any] = dataclasses.field(default_factory=lambda: {"status": 0, "message": ""})


def shortened(lines: list[str]) -> list[str]:
    more = len(lines) - _MOST_LINES
    return lines if more <= 0 else [*lines[:_MOST_LINES], f"and {more} more, which --json lists"]


def matching(problem: NamedProblem, patterns: list[str]) -> list[str]:
    """Only * is special, since names often hold brackets."""
    found = []
    for pattern in patterns:
        matches = re.compile(".*".join(map(re.escape, pattern.split("*")))).fullmatch
        if not (names := list(filter(matches, problem._names()))):
            raise InputError(f"no row or column is named {pattern}")
        found += names
    return found


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None


def _named_adjustment(problem: NamedProblem, adjustment: Adjustment) -> dict[str, Any]:
    cause, row, *variables = adjustment
    return {
        "cause": cause,
        "row": None if row is None else problem.row_names[row],
        "columns": [problem.variable_names[j] for j in variables if j is not None],
    }


def _as_json(problem: NamedProblem, result: Result) -> dict[str, Any]:
    def figures(objective: float, residuals: Any) -> dict[str, float | None]:
        named = {"objective": objective, **residuals._asdict()}
        return {key: _finite(value) for key, value in named.items()}

    return {
        "objective": result.objective,
        "variables": problem.n,
        "rows": problem.m,
        "before": figures(result.start_objective, result.start_residuals),
        "after": figures(result.objective, result.residuals),
        "error_bound": result.error_bound,
        "adjusted": result.adjusted,
        "adjustment": _named_adjustment(problem, result.adjustment) if result.adjustment else None,
        "route": result.route,
        "active": result.active,
        "dependent": result.dependent,
        "pinned": [problem.variable_names[j] for j in result.pinned],
        "solver": result.solver,
        "solver_seconds": result.solver_seconds,
        "counts": result.counts._asdict(),
        "times": result.times._asdict(),
    }


def report_result(
    report: Report, title: str, problem: NamedProblem, result: Result, unique: Uniqueness | None
) -> None:
    """It goes ahead of any other lines."""
    shown = dataclasses.replace(
        result,
        objective=sign_of(problem) * result.objective + 0.0,
        start_objective=sign_of(problem) * result.start_objective + 0.0,
    )
    report.lines[:0] = (
        f"{title}: {problem.n} variables, {problem.m} rows",
        summary_with_names(problem, shown, unique),
    )
    report.keys |= _as_json(problem, shown)
    if unique:
        report.keys["unique"] = {"x": unique.x, "multipliers": unique.multipliers}


def report_moves(report: Report, repaired: Repair) -> None:
    moves = [
        {"kind": "row" if m.kind == "row" else "column"}
        | {"name": m.name, "side": m.side, "old": m.old, "new": m.new}
        for m in repaired.moved
    ]
    report.keys["repair"] = {"change": repaired.change, "moved": moves}
    count = f"{len(moves)} bounds" if moves[1:] else "1 bound"
    report.lines.append(
        f"repaired by moving {count}, a change of {repaired.change:.12g}"
        if moves
        else "the model is feasible, so no bound was moved"
    )
    form = "  {kind} {name}: {side} bound from {old:.15g} to {new:.15g}"
    report.lines += shortened([form.format_map(move) for move in moves])


def report_prices(report: Report, problem: NamedProblem, vertex: Vertex) -> None:
    sign = sign_of(problem)
    ends = np.sort(sign * vertex.prices(variables=[]).rows)
    table = (np.column_stack([sign * vertex.result.y, ends]) + 0.0).tolist()
    rows = list(zip(problem.row_names, table, strict=True))
    report.keys["prices"] = {
        name: {"multiplier": y, "low": _finite(low), "high": _finite(high)}
        for name, (y, low, high) in rows
    }
    report.lines.append("prices that can be other than zero, with the integer columns fixed:")
    report.lines += shortened(
        [
            f"  {name} {y:.12g}" + (f", in [{low:.12g}, {high:.12g}]" if low < high else "")
            for name, (y, low, high) in rows
            if low or high
        ]
    )
