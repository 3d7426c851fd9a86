"""Names in an LP file that may not be meant as names, such as x/2 and x²."""

from __future__ import annotations

import re
import string
import unicodedata

from .._binding.arrays import Array
from .draft import Draft
from .text import FormatError

_ORDINARY = (string.ascii_letters + string.digits + "_()#.\n").encode()
_BRACKETS = re.compile(r"\((?<=.\()(?:[^()\n]|\([^()\n]*\))*\)|\[[^\[\]\n]*\]")
# CPLEX allows no name with one of these, and none that starts as a number does.
_FOREIGN = "-+*^<>=:"
_NUMBER_FIRST = re.compile(r"\n[\d.]")


def _is_sign(letter: str) -> bool:
    """As opposed to a letter of some script."""
    kind, form = unicodedata.category(letter), unicodedata.decomposition(letter)
    return form.startswith(("<su", "<wide")) or kind[0] not in "LM"


def _lines_with(patterns: list[str], text: str) -> list[int]:
    """The text starts with a line end, and a pattern may too."""
    found, line, place = [], -1, 0
    for match in re.finditer(f"(?:{'|'.join(patterns)}).*", text) if patterns else ():
        line, place = line + text.count("\n", place, match.end()), match.end()
        found.append(line)
    return found


def check_names(draft: Draft, lines: Array, whole_words: bool) -> list[str]:
    """A name is a formula if a sign parts it from another variable. Among whole words those are
    returned, and otherwise refused. Other unusual names get a note."""
    text = "\n".join(["", *draft.columns])
    rare = set(text.encode().translate(None, _ORDINARY).decode())
    numbered = _NUMBER_FIRST.search(text) is not None
    signs = [c for c in rare if (c in _FOREIGN if c.isascii() else _is_sign(c))]
    odd = [*map(re.escape, signs), *(rf"{c}(?!.)" for c in rare & set(";,"))]
    odd += [r"/[\d.]+(?!.)"] * ("/" in rare) + [r"\n[\d.]+"] * numbered
    odd += ["[()]"] * ("\n(" in text or numbered or "*" in rare)
    foreign = [re.escape(c) for c in _FOREIGN if c in rare] + [_NUMBER_FIRST.pattern] * numbered
    foreign += [r"\([^)\n]*[\[\]]"] * bool(rare & set("[]"))
    unusual, formulas = set(_lines_with(foreign, text)), []
    sign, names = re.compile("|".join(odd)), list(draft.columns)
    for j in _lines_with(odd, _BRACKETS.sub("_", text)) if odd and sign.search(text) else ():
        pieces = [piece.strip() for piece in sign.split(f"\n{names[j]}")]
        splits = any(piece in draft.columns for piece in pieces)
        is_open = names[j].count("(") != names[j].count(")")
        if whole_words and (splits or is_open or ":" in names[j]):
            formulas.append(names[j])
        elif not whole_words and (splits or not pieces[0] or names[j][-1] == ";"):
            first = sign.findall(names[j])[0]
            what = "a division" if first[0] == "/" else f"more than a name, with its {first!r}"
            advice = "write terms as in 0.5 x or [ 2 x^2 ] / 2, with plain signs"
            raise FormatError(int(lines[j]), f"{names[j]!r} looks like {what}; {advice}")
        if splits or not whole_words:
            unusual.add(j)
    draft.note_columns(unusual, "read as a name, and not as a formula")
    return formulas
