"""The files that the command writes: HiGHS's solution and basis files, and a table of ranges."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable

import numpy as np

from .._formats.draft import NamedProblem, sign_of
from .._model.errors import require
from .._model.result import Result
from .._sensitivity.vertex import Vertex
from ..adapters import highs

_CODES = {"lower": 0, "basic": 1, "upper": 2, "zero": 3}
_STATUSES = {0: "inactive", -1: "lower", 1: "upper", -2: "lower dependent", 2: "upper dependent"}
_INTERVALS = ("price", "cost", "lower", "upper")


def solution_text(problem: NamedProblem, result: Result) -> str:
    sign = sign_of(problem)

    def block(title: str, names: list[str], values: Iterable[float]) -> list[str]:
        pairs = zip(names, values, strict=True)
        return [
            f"# {title} {len(names)}",
            *(f"{name.replace(' ', '_')} {_shortest(v)}" for name, v in pairs),
        ]

    lines = [
        *("Model status", "Optimal", "", "# Primal solution values", "Feasible"),
        f"Objective {_shortest(sign * result.objective)}",
        *block("Columns", problem.variable_names, result.x),
        *block("Rows", problem.row_names, result.c),
        *("", "# Dual solution values", "Feasible"),
        *block("Columns", problem.variable_names, sign * result.z),
        *block("Rows", problem.row_names, sign * result.y),
    ]
    return "\n".join([*lines, "", "# Basis", basis_text(problem, result)])


def _shortest(value: float) -> str:
    return repr(float(value) + 0.0).removesuffix(".0")


def _basis_codes(problem: NamedProblem, result: Result) -> list[list[int]]:
    codes = [[_CODES[word] for word in words.tolist()] for words in result.basis]
    if sum(part.count(_CODES["basic"]) for part in codes) == problem.m:
        return codes
    solver = require("highspy").Highs()  # it picks a square basis from a QP's free entries
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("large_matrix_value", np.inf)
    solver.passModel(highs.to_model(problem))
    solver.setBasis(highs.to_basis(result))
    basis = solver.getBasis()
    return [[int(status) for status in part] for part in (basis.col_status, basis.row_status)]


def basis_text(problem: NamedProblem, result: Result) -> str:
    lines, names = ["HiGHS_basis_file v2", "Valid"], (problem.variable_names, problem.row_names)
    for title, own, codes in zip(
        ("Columns", "Rows"), names, _basis_codes(problem, result), strict=True
    ):
        lines.append(f"# {title} {len(own)}")
        lines += (f"{name.replace(' ', '_')} {code}" for name, code in zip(own, codes, strict=True))
    return "\n".join([*lines, ""])


def _as_text(name: str) -> str:
    """A spreadsheet would take these for a formula, a number or a date."""
    months = "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec"
    risky = re.match(rf"(?i)[-=+@'.$(\d]|(true|false)$|({months})[a-z]*[-_ ]?\d+$", name)
    return "'" + name if risky else name


def sensitivity_text(problem: NamedProblem, vertex: Vertex) -> str:
    result, sign, text = vertex.result, sign_of(problem), io.StringIO()
    ranges = vertex.ranges()
    z_prices, y_prices, costs = (np.sort(sign * ends) for ends in (*vertex.prices(), ranges.g))
    blank = np.full((problem.m, 2), np.nan)
    parts = {
        "row": (
            problem.row_names,
            result.c_stat,
            result.c,
            sign * result.y,
            y_prices,
            blank,
            ranges.c_l,
            ranges.c_u,
        ),
        "column": (
            problem.variable_names,
            result.x_stat,
            result.x,
            sign * result.z,
            z_prices,
            costs,
            ranges.x_l,
            ranges.x_u,
        ),
    }
    table = csv.writer(text, lineterminator="\n")
    ends = (f"{name}_{end}" for name in _INTERVALS for end in ("low", "high"))
    table.writerow(["kind", "name", "value", "status", "multiplier", *ends])
    for kind, (names, statuses, *numbers) in parts.items():
        for name, status, row in zip(names, statuses, np.column_stack(numbers), strict=True):
            value, *rest = ("" if np.isnan(number) else _shortest(number) for number in row)
            table.writerow([kind, _as_text(name), value, _STATUSES[status], *rest])
    whole = text.getvalue()
    return whole if whole.isascii() else "\ufeff" + whole  # or Excel guesses the encoding
