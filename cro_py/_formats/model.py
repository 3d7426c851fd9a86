"""Model files: which format, and the public call."""

from __future__ import annotations

import os
import re
from pathlib import Path

from .draft import Draft, NamedProblem
from .lp import read_lp
from .lp_comments import without_comments
from .mps import read_mps
from .text import FormatError, read_text, reading


def read(path: str | os.PathLike[str], *, relax: bool = False) -> NamedProblem:
    """The `NamedProblem` in an MPS, QPS or LP file, which may be packed by gzip, bzip2 or xz.

    Args:
        path: The file. Its first word tells the format, so its name need not.
        relax: Take integer and semi-continuous columns as continuous. Otherwise they are refused.

    Raises:
        InputError: The file cannot be read as its writer meant. The message has the line and the
            cause.
    """
    with reading(Path(path)):
        text = read_text(Path(path))
        return parse(text).finish(relax, text)


def parse(text: str) -> Draft:
    """The first word tells the format, so the file's name need not."""
    start = without_comments(text[:1_000_000])[0]
    first = re.search(r"(?m)^[ \t]*([^\s*$][^\s:+-]*)", start)
    if first and re.fullmatch(r"(?i)NAME|ROWS|OBJSEN[CS]E?|OBJNAME", first[1]):
        return read_mps(text)
    if first and re.fullmatch(r"(?i)(min|max)(imi[sz]e|imum)?|subject|such|s\.?t\.?", first[1]):
        return read_lp(text)
    found = f"it starts with {first[1][:30]!r}" if first else "it is empty"
    raise FormatError(0, f"this is not an MPS, QPS or LP file: {found}")
