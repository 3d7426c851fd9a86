"""The numbers of a file as they are written, from the readers that round them.

A double's shortest spelling is the decimal that it was read from, if that has at most 15 digits.
Any other number is given a double of its own, a stand-in, and the file is read again with that in
its place.
"""

from __future__ import annotations

import math
import re
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from .._model.errors import InputError
from .._model.problem import INFINITY
from .draft import Draft
from .model import parse

_SURE_DIGITS = 15
_SMALLEST, _LARGEST = 1e-300, 1e300  # of the stand-ins
_HUGE = INFINITY / 2  # a smaller number does not round to infinity
_EXPONENT = re.compile("[eEdD]")
_SUSPECT = re.compile(r"[\d.]{16}|[eEdD]-0*[1-9]\d\d|[\d.]/[\d.]")
_DECIMAL = r"(?:\d+\.?\d*|\.\d+)(?:[eEdD][-+]?\d+)?"
_NUMBER = re.compile(rf"(?<![\w.]){_DECIMAL}(?:/(?=[0.]*[1-9]){_DECIMAL})?", re.ASCII)


@dataclass
class Spellings:
    """What the size of each number in a Draft stands for."""

    meant: dict[float, Fraction]  # by stand-in
    written_out: set[float]  # the stand-ins of huge numbers that have no exponent

    def exact(self, size: float) -> Fraction:
        return self.meant[size] if size in self.meant else Fraction(repr(size))

    def is_finite(self, bound: float) -> bool:
        """As in 1e30, an exponent is how files say that there is no bound."""
        return abs(bound) < INFINITY or abs(bound) in self.written_out


def _value_of(word: str) -> Fraction:
    if re.search(r"[eEdD][-+]?0*[1-9]\d{4}", word):
        raise InputError(f"{word[:30]} has too long an exponent to be read exactly")
    above, _, below = word.lower().replace("d", "e").partition("/")
    return Fraction(Decimal(above)) / Fraction(Decimal(below or 1))


def _choose_stand_ins(text: str) -> tuple[dict[str, float], Spellings]:
    """By word. One that needs no stand-in keeps its own double, which is then taken."""
    words = sorted(
        word
        for word in set(_NUMBER.findall(text))
        if len(word) > _SURE_DIGITS or "-" in word or "/" in word
    )
    values = {word: _value_of(word) for word in words}
    written_out = {w for w in words if values[w] >= _HUGE and ("/" in w or not _EXPONENT.search(w))}
    nearest = {word: float(min(value, Fraction(_LARGEST))) for word, value in values.items()}
    doubles = {
        word: near
        for word, near in nearest.items()
        if Fraction(repr(near)) == values[word] and word not in written_out
    }
    taken, spellings = set(doubles.values()), Spellings({}, set())
    chosen: dict[tuple[Fraction, bool], float] = {}
    for word in words:
        meaning = values[word], word in written_out
        if word not in doubles and meaning not in chosen:
            near = max(nearest[word], _SMALLEST)
            while near in taken or float(f"{near:.{_SURE_DIGITS}g}") == near:
                near = math.nextafter(near, math.inf)
            taken.add(near)
            chosen[meaning], spellings.meant[near] = near, values[word]
            if word in written_out:
                spellings.written_out.add(near)
    return {w: chosen.get((values[w], w in written_out), nearest[w]) for w in words}, spellings


def read_decimals(text: str) -> tuple[Draft, Spellings]:
    doubles, spellings = _choose_stand_ins(text if _SUSPECT.search(text) else "")
    if spellings.meant or any("/" in word for word in doubles):
        text = _NUMBER.sub(lambda m: repr(doubles[m[0]]) if m[0] in doubles else m[0], text)
    draft = parse(text)
    if draft.rounding_line:
        raise InputError(
            f"line {draft.rounding_line} of the model has arithmetic that cannot be read exactly; "
            "multiply it out, and leave one number on the right-hand side"
        )
    return draft, spellings
