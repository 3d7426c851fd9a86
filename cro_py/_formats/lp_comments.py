"""The comments of an LP file, and the little that they can say."""

from __future__ import annotations

import re

from .text import maybe_number

_COMMENT = re.compile(r"\\(?:\*.*?\*\\|.*)")
_AFTER_COMMENT = re.compile(r"\\\*.*?\*\\[ \t]*[^\s\\]")
_BLOCK = re.compile(r"\\\*[^\n\\]*(\n[^\\]*)\*\\")
_FIRST_WORD = re.compile(r"(?m)^[ \t]*[^\s\\]")
_SENSE = re.compile(r"(?im)^[ \t]*(?:min|max)(?:imi[sz]e|imum)?\b")
_STATEMENT = re.compile(r"(?im)[<>=]|^[ \t]*[+-]|\bfree[ \t]*$")
_CONSTANT = re.compile(r"\\\* constant term = (\S+) \*\\")
_WRITER = re.compile(
    r"\\(?:\* (?:Problem: .*|Source Pyomo model .*|\S*) \*\\\n"  # GLPK, Pyomo and PuLP
    r"| File written by HiGHS| Model |ENCODING=|Problem name:| SCIP STATISTICS)"
    r"|m(?:in|ax)\n\nobj:\n\n"  # linopy
)


def is_by_a_program(text: str) -> bool:
    return _WRITER.match(text) is not None


def _line_of(found: re.Match[str]) -> int:
    return found.string.count("\n", 0, found.start()) + 1


def without_comments(text: str) -> tuple[str, float, list[str]]:
    """With its lines where they were; the objective's constant, if GLPK wrote one; and notes."""
    notes: list[str] = []
    if "\\" not in text:
        return text, 0.0, notes

    opening = _FIRST_WORD.search(text)

    def without_prose(block: re.Match[str]) -> str:
        """A comment ends with its line, unless the next lines could not be a part of the model."""
        is_preface = not opening or block.start() < opening.start()
        if (_SENSE if is_preface else _STATEMENT).search(block[1]):
            return block[0]
        notes[:] = notes or [f"line {_line_of(block)}: this comment is read up to its *\\"]
        return "\n" * block[1].count("\n")

    text = _BLOCK.sub(without_prose, text)
    if found := _AFTER_COMMENT.search(text):
        notes.append(f"line {_line_of(found)}: the text after *\\ is read, and is no comment")
    constant = 0.0
    if (found := _CONSTANT.search(text)) and (constant := maybe_number(found[1]) or 0.0):
        notes.append(f"line {_line_of(found)}: GLPK's constant term is added to the objective")
    return _COMMENT.sub(" ", text), constant, notes
