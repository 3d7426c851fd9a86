"""The numbers of a file as they are written, from the readers that round them.

A double's shortest spelling is the decimal that it was read from, if that has at most 15 digits.
Any other decimal is given a double of its own, and the file is read again with that in its place.
"""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from decimal import Decimal

from .._model.errors import InputError
from .draft import Draft
from .model import parse

_SURE_DIGITS = 15
_SUSPECT = re.compile(r"[\d.]{16}|[eEdD]-0*[1-9]\d\d")
_NUMBER = re.compile(r"(?<![\w.])(?:\d+\.?\d*|\.\d+)(?:[eEdD][-+]?\d+)?", re.ASCII)


def _stand_ins(text: str) -> dict[str, tuple[float, Decimal]]:
    words = {word for word in _NUMBER.findall(text) if len(word) > _SURE_DIGITS or "-" in word}
    for word in words:
        if re.search(r"[eEdD]-0*[1-9]\d{4}", word):
            raise InputError(f"{word[:30]} is too small a number to be read exactly")
    meant = {word: Decimal(word.lower().replace("d", "e")) for word in sorted(words)}
    taken = {float(value) for value in meant.values() if Decimal(repr(float(value))) == value}
    chosen: dict[Decimal, float] = {}
    for value in meant.values():
        near = float(value)
        if Decimal(repr(near)) == value or math.isinf(near) or value in chosen:
            continue
        near = max(near, 1e-300)
        while near in taken or float(f"{near:.{_SURE_DIGITS}g}") == near:
            near = math.nextafter(near, math.inf)
        taken.add(near)
        chosen[value] = near
    return {word: (chosen[value], value) for word, value in meant.items() if value in chosen}


def read_decimals(text: str) -> tuple[Draft, Callable[[float], Decimal]]:
    """And what the size of each of its numbers stands for."""
    stand_ins = _stand_ins(text) if _SUSPECT.search(text) else {}
    if stand_ins:
        text = _NUMBER.sub(lambda m: repr(stand_ins[m[0]][0]) if m[0] in stand_ins else m[0], text)
    draft, spellings = parse(text), dict(stand_ins.values())
    if draft.rounding_line:
        raise InputError(
            f"line {draft.rounding_line} of the model has arithmetic that cannot be read exactly; "
            "multiply it out, and leave one number on the right-hand side"
        )
    return draft, lambda size: spellings.get(size) or Decimal(repr(size))
