"""Solution and basis files in HiGHS's formats, and starts as plain `name value` lines."""

from __future__ import annotations

import math
import re
import tempfile
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from .._arrays import Array
from .._errors import InputError, require
from .._result import Result
from ..adapters import highs
from .files import read_text
from .model import Model

_Lines = list[tuple[int, str]]

# What HiGHS, SCIP, Gurobi and the MIPLIB format write around the values.
_HEADING = re.compile(r"(?i)(=obj=|objective\b|solution status|(name|variable)\W+value$)")
_SECTION = re.compile(r"(?i)#\s*(primal solution|dual solution|basis|columns|rows)\b")
_ENTRY = re.compile(r"(.+?)\s*[\s=,;]\s*([^\s=,;]+)(\s+\(obj:.*\))?")


def read_start(path: Path, model: Model) -> tuple[Array, Array | None, Array | None]:
    """x, and y and z if the file has them. A variable that it leaves out is zero."""
    numbered = enumerate(read_text(path).split("\n"), 1)
    lines = [(number, " ".join(line.split())) for number, line in numbered if line.strip()]
    sections = _highs_sections(lines)
    primal = sections.get(("primal solution", "columns"), []) if sections else lines
    x = _read_values(path, primal, model.column_names, "variable")
    if x is None:
        raise InputError(f"{path} holds no values")
    y = _read_values(path, sections.get(("dual solution", "rows"), []), model.row_names, "row")
    z = _read_values(
        path, sections.get(("dual solution", "columns"), []), model.column_names, "variable"
    )
    return x, None if y is None else model.sign * y, None if z is None else model.sign * z


def _highs_sections(lines: _Lines) -> dict[tuple[str, str], _Lines]:
    """Empty for a plain file."""
    sections: dict[tuple[str, str], _Lines] = {}
    part = block = ""
    for number, line in lines:
        if found := _SECTION.match(line):
            word = found[1].lower()
            part, block = (part, word) if word in ("columns", "rows") else (word, "")
            if part:
                sections[part, block] = []
        elif part:
            sections[part, block].append((number, line))
    return sections if ("primal solution", "") in sections else {}


def _read_values(path: Path, lines: _Lines, names: list[str], what: str) -> Array | None:
    # HiGHS writes the blanks that a fixed-format name may hold as underscores.
    places = {name.replace(" ", "_"): k for k, name in enumerate(names)}
    places |= {" ".join(name.split()): k for k, name in enumerate(names)}
    values = np.full(len(names), np.nan)
    for number, line in lines:
        words, entry = line.split(), _ENTRY.fullmatch(line)
        name, text = (entry[1].strip("\"'"), entry[2]) if entry else (line, "")
        if name not in places and words[0] in places and len(words) > 1:
            has_index = len(words) == 3 and words[2] == str(
                places[words[0]]
            )  # HiGHS's sparse style
            name, text = (
                words[0],
                words[1] if has_index else " ".join(words[1:]).partition("#")[0].strip(),
            )
        where = f"{path}, line {number}"
        if name not in places:
            if line.startswith(("#", "*", "\\")) or _HEADING.match(line):
                continue
            raise InputError(
                f"{where}: {line!r} is not the name and value of a {what} of the model"
            )
        if not np.isnan(values[places[name]]):
            raise InputError(f"{where}: {name} is given twice")
        values[places[name]] = _number(where, text)
    return None if np.isnan(values).all() else np.nan_to_num(values)


def _number(where: str, text: str) -> float:
    try:
        value = float(text.strip("\"'").replace("\u2212", "-").lower().replace("d", "e"))
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise InputError(f"{where}: {text!r} is not a finite number; write it as in -1234.5")
    return value


def solution_text(model: Model, result: Result) -> str:
    """Written here because HiGHS writes only 15 digits, and only after a solve of its own."""

    def block(title: str, names: list[str], values: Iterable[float]) -> list[str]:
        pairs = zip(names, values, strict=True)
        return [
            f"# {title} {len(names)}",
            *(f"{name.replace(' ', '_')} {_shortest(v)}" for name, v in pairs),
        ]

    lines = [
        *("Model status", "Optimal", "", "# Primal solution values", "Feasible"),
        f"Objective {_shortest(model.sign * result.objective)}",
        *block("Columns", model.column_names, result.x),
        *block("Rows", model.row_names, result.c),
        *("", "# Dual solution values", "Feasible"),
        *block("Columns", model.column_names, model.sign * result.z),
        *block("Rows", model.row_names, model.sign * result.y),
    ]
    return "\n".join([*lines, "", "# Basis", basis_text(model, result)])


def _shortest(value: float) -> str:
    return repr(float(value) + 0.0).removesuffix(".0")


def basis_text(model: Model, result: Result) -> str:
    failed = require("highspy").HighsStatus.kError
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model.bas")
        if failed in (
            model.highs.setBasis(highs.to_basis(result)),
            model.highs.writeBasis(str(path)),
        ):
            raise InputError("HiGHS could not write a basis for this model; are its names unique?")
        return path.read_text(encoding="utf-8")
