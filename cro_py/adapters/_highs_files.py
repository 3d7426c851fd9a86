"""Solution and basis files in HiGHS's formats."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from .._formats.draft import NamedProblem, sign_of
from .._model.errors import require
from .._model.result import Result
from . import highs

_CODES = {"lower": 0, "basic": 1, "upper": 2, "zero": 3}


def solution_text(problem: NamedProblem, result: Result) -> str:
    sign = sign_of(problem)

    def block(title: str, names: list[str], values: Iterable[float]) -> list[str]:
        pairs = zip(names, values, strict=True)
        return [
            f"# {title} {len(names)}",
            *(f"{name.replace(' ', '_')} {shortest(v)}" for name, v in pairs),
        ]

    lines = [
        *("Model status", "Optimal", "", "# Primal solution values", "Feasible"),
        f"Objective {shortest(sign * result.objective)}",
        *block("Columns", problem.variable_names, result.x),
        *block("Rows", problem.row_names, result.c),
        *("", "# Dual solution values", "Feasible"),
        *block("Columns", problem.variable_names, sign * result.z),
        *block("Rows", problem.row_names, sign * result.y),
    ]
    return "\n".join([*lines, "", "# Basis", basis_text(problem, result)])


def shortest(value: float) -> str:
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
