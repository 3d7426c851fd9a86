"""The table of prices and ranges that the command writes."""

from __future__ import annotations

import csv
import io
import re

import numpy as np

from .._formats.draft import NamedProblem, sign_of
from .._sensitivity.vertex import Vertex
from ..adapters._highs_files import shortest

_STATUSES = {0: "inactive", -1: "lower", 1: "upper", -2: "lower dependent", 2: "upper dependent"}
_INTERVALS = ("price", "cost", "lower", "upper")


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
            value, *rest = ("" if np.isnan(number) else shortest(number) for number in row)
            table.writerow([kind, _as_text(name), value, _STATUSES[status], *rest])
    whole = text.getvalue()
    return whole if whole.isascii() else "\ufeff" + whole  # or Excel guesses the encoding
