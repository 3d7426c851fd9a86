"""The point in a start file, whichever of the known formats that has."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from .._binding.arrays import Array
from .draft import NamedProblem, sign_of
from .plain_starts import KNOWN, read_plain
from .solver_starts import READERS
from .start_values import Found
from .text import FormatError, read_text, reading, some_of

Start = tuple[Array, Array | None, Array | None]


def read_start(path: Path, problem: NamedProblem) -> tuple[Start, list[str]]:
    """x, and y and z if the file has them; and notes on what it lacks or has in excess."""
    with reading(path):
        return parse_start(read_text(path), problem)


def parse_start(text: str, problem: NamedProblem) -> tuple[Start, list[str]]:
    numbered = enumerate(text.split("\n"), 1)
    lines = [(number, " ".join(line.split())) for number, line in numbered if line.strip()]
    found, notes = Found(problem), []
    if lines and not any(reader(text, lines, found) for reader in READERS):
        read_plain(text, lines, found)
    if not found.x and not found.omits_zeros:
        raise FormatError(0, f"it holds no values. The known formats are {KNOWN}")
    missing = [name for j, name in enumerate(problem.variable_names) if j not in found.x]
    if missing and not found.omits_zeros:
        notes.append(f"{some_of(missing)}: not in the start, so 0 there")
    if found.helpers:
        notes.append(f"{some_of(found.helpers)}: in the start but not in the model, and ignored")
    x, z, y = np.zeros(problem.n), np.zeros(problem.n), found.row_multipliers()
    x[list(found.x)], z[list(found.z)] = list(found.x.values()), list(found.z.values())
    if y is None and found.y:
        notes.append("the start's multipliers do not match the model's rows, and are ignored")
    knows_z = len(found.z) == problem.n and (y is not None or problem.m == 0)
    sign = sign_of(problem)
    return (x, None if y is None else sign * y, sign * z if knows_z else None), notes
