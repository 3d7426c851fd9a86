"""Model files, read by HiGHS."""

from __future__ import annotations

import contextlib
import re
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .._errors import InputError, require
from .._problem import Problem
from ..adapters import highs
from .files import read_text


@dataclass
class Model:
    highs: Any
    problem: Problem
    sign: float  # -1 if the file maximises
    column_names: list[str]
    row_names: list[str]
    warnings: list[str]


def read_model(path: Path, relax: bool) -> Model:
    highspy = require("highspy")
    text = read_text(path)
    suffix = _format_of(path, text)
    solver, log = highspy.Highs(), []
    solver.setOptionValue("log_to_console", False)
    solver.setOptionValue("small_matrix_value", 1e-12)  # the least that HiGHS allows
    solver.cbLogging.subscribe(lambda event: log.append(" ".join(event.message.split())))
    with _as_highs_needs_it(path, text, suffix) as copy:
        status = solver.readModel(str(copy))
    solver.setOptionValue("output_flag", False)
    notes = [
        line.replace(str(copy), str(path)) for line in log if line.startswith(("WARNING", "ERROR"))
    ]
    notes = [note.partition(": ")[2] for note in notes]
    lp = solver.getLp()
    # HiGHS only warns of a mistyped name, and goes on without that entry.
    misread = any("not defined" in note for note in notes)
    if status == highspy.HighsStatus.kError or misread or lp.num_col_ == 0:
        reason = "; ".join(notes) or "it has no variables"
        raise InputError(f"{path} is not a valid {suffix[1:].upper()} file: {reason}")
    return Model(
        solver,
        highs.to_problem(solver, relax=relax),
        -1.0 if lp.sense_ == highspy.ObjSense.kMaximize else 1.0,
        list(lp.col_names_) or [f"c{j}" for j in range(lp.num_col_)],
        list(lp.row_names_) or [f"r{i}" for i in range(lp.num_row_)],
        notes,
    )


@contextlib.contextmanager
def _as_highs_needs_it(path: Path, text: str, suffix: str) -> Iterator[Path]:
    """HiGHS goes by a file's ending and reads only plain bytes, so it may need a clean copy."""
    data = text.encode()
    if (
        path.suffix == suffix
        and path.is_file()
        and data.endswith(b"\n")
        and data == path.read_bytes()
    ):
        yield path
        return
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "model" + suffix)
        copy.write_bytes(data + b"\n")
        yield copy


def _format_of(path: Path, text: str) -> str:
    ending = Path(path.name.lower().removesuffix(".gz")).suffix
    if ending in (".mps", ".qps") or (ending != ".lp" and re.search(r"(?m)^ROWS\s*$", text)):
        return ".mps"
    if ending == ".lp" or re.search(r"(?im)^\s*(min|max)(imi[sz]e|imum)?\b", text):
        return ".lp"
    raise InputError(f"{path} is not an MPS, QPS or LP file")
