"""Sections of an LP file as programs write them, read by whole arrays.

Each function returns False, having changed nothing, unless the section is of the plainest kind:
blanks between the words, a label on each row, and one number on the right.
"""

from __future__ import annotations

import re

import numpy as np

from .._arrays import Array
from .draft import Draft
from .lp_expressions import NAME, RELATIONS
from .records import Records, to_numbers

# A section is first spelled with one letter for each word: a Label, a Variable, a Number, a Signed
# number, Infinity, Free, or else the word's own symbol.
_SYMBOLS = {**RELATIONS, **{symbol: symbol for symbol in "+-*^[]"}}
_FIRST, _NEXT = r"(?:[+-]N?|[NS])?V", r"(?:[+-]N?|S)V"
_LINEAR = r"(?:[+-]N?V|[+-]N|SV?)*"
_PRODUCTS = rf"\[{_FIRST}(?:\*V|\^)(?:{_NEXT}(?:\*V|\^))*\]"
_OBJECTIVE = re.compile(
    rf"L?(?:(?:N?V|N)?{_LINEAR}(?:\+{_PRODUCTS}{_LINEAR})?|{_PRODUCTS}{_LINEAR})"
)
_ROW = re.compile(rf"(?:{_FIRST}(?:{_NEXT})*)?[<>=](?:[+-]?N|S)")
_BOUNDS = [b"VF", b"V<N", b"V>N", b"V=N", b"N<V", b"N<V<N"]

_PLAIN_LETTERS = bytes(c for c in range(33, 256) if c not in b"+-*^<>=:[]()/;") + b"\n"
_ODD_NAME = re.compile(rf"\n(?![^\n]*[/;]){NAME}(?=\n)")
_LARGEST = 1e150  # so that no sum overflows


class _Section:
    """`letters` and `values` are by word. A number's value includes the sign before it."""

    def __init__(self, text: str) -> None:
        self.records = records = Records(text)
        letters, values = _spell(records)
        self.letters, self.values = letters[records.numbers], values[records.numbers]
        self.spelling = self.letters.tobytes().decode()

    def where(self, letters: str) -> Array:
        return np.flatnonzero(np.logical_or.reduce([self.letters == ord(c) for c in letters]))

    def apply_signs(self) -> None:
        """Afterwards each variable's value is its factor."""
        self.values[self.where("-")] = -1
        for kind in ("N", "V"):
            places = self.where(kind)
            self.values[places[places > 0]] *= self.values[places[places > 0] - 1]

    def columns(self, draft: Draft, places: Array) -> Array:
        """Words are numbered as they first occur, and so the columns are."""
        return self.records.look_up(places, draft.declare)


def _spell(records: Records) -> tuple[Array, Array]:
    """The letter and the value of each distinct word. What is in doubt gets a question mark."""
    words, initials = records.spellings, records.initials
    letters, values = np.full(len(words), ord("V"), np.uint8), np.ones(len(words))
    letters[np.isin(initials, [*b"+-"])] = ord("S")
    letters[np.isin(initials, [*b"0123456789."])] = ord("N")
    letters[np.isin(initials, [*b",<>=*^[]"])] = ord("?")
    letters[(records.finals == ord(":")) & ~np.isin(initials, [*b":*^"])] = ord("L")
    for k in np.flatnonzero(np.isin(records.finals, [*b"+-<>=*^"]) | np.isin(initials, [*b"[]"])):
        letters[k] = ord(_SYMBOLS.get(words[k], "?"))
    for k in np.flatnonzero(np.isin(records.finals, [*b"fFyY"]) & np.isin(initials, [*b"+-iI"])):
        if re.fullmatch(r"(?ai)[+-]?inf(inity)?", words[k]):
            letters[k], values[k] = ord("I"), float(words[k])

    numbers = (letters == ord("N")) | (letters == ord("S"))
    values[numbers] = to_numbers(numerals := words[numbers].tolist())
    labels, names = ("\n".join(words[letters == ord(kind)].tolist()) for kind in "LV")
    if (
        "".join(numerals).encode().translate(None, b"0123456789.eE+-")
        or not (np.abs(values[numbers]) < _LARGEST).all()
        or labels.count(":") != np.count_nonzero(letters == ord("L"))
        or any(symbol in labels for symbol in "<>=")
        or (
            names.encode().translate(None, _PLAIN_LETTERS)
            and _ODD_NAME.sub("", f"\n{names}\n") != "\n"
        )
    ):
        letters[:] = ord("?")
    return letters, values


def read_objective(draft: Draft, text: str) -> bool:
    if (squares := re.search(r"\[\s", text)) and (end := re.search(r"\] ?/ ?2(?!\S)", text)):
        inner = re.sub(r"\^ ?2(?!\S)", " \0 ", text[squares.start() : end.start()])
        if "^" in inner or squares.start() > end.start():
            return False
        inner = inner.replace("\0", "^").replace("*", " * ")
        text = f"{text[: squares.start()]}{inner} ] {text[end.end() :]}"
    section = _Section(text)
    if not _OBJECTIVE.fullmatch(section.spelling) or (
        "]" in section.spelling and not (squares and end)
    ):
        return False
    section.apply_signs()
    places, values = section.where("V"), section.values
    columns, after = section.columns(draft, places), np.r_[section.letters[1:], 0]
    products, squared = after[places] == ord("*"), after[places] == ord("^")
    others = np.roll(products, 1)
    linear = ~(products | squared | others)
    draft.cost.extend(columns[linear], values[places[linear]])
    first = np.flatnonzero(products | squared)
    i, j = columns[first], columns[first + products[first]]
    draft.hessian.extend(i, j, values[places[first]] / np.where(i == j, 1, 2))
    numbers = section.where("NS")
    for constant in values[numbers[after[numbers] != ord("V")]].tolist():
        draft.offset += constant
    return True


def read_rows(draft: Draft, text: str) -> bool:
    section = _Section(text)
    before, *forms = section.spelling.split("L")
    if before or not all(map(_ROW.fullmatch, set(forms))):
        return False
    section.apply_signs()
    labels, places = section.where("L"), section.where("V")
    rows = len(draft.row_names) + np.arange(len(labels))
    owners = np.repeat(rows, np.diff(np.searchsorted(places, labels), append=len(places)))
    draft.entries.extend(owners, section.columns(draft, places), section.values[places])
    draft.row_names += [label[:-1] for label in section.records.words(labels)]
    relations, sides = (
        section.letters[section.where("<>=")],
        section.values[np.roll(labels, -1) - 1],
    )
    draft.row_lower.extend(rows, np.where(relations == ord("<"), -np.inf, sides))
    draft.row_upper.extend(rows, np.where(relations == ord(">"), np.inf, sides))
    return True


def read_bounds(draft: Draft, text: str) -> bool:
    section = _Section(text)
    records, letters, values = section.records, section.letters, section.values
    first, count = records.first, records.count
    if any(name.lstrip("+-") in draft.columns for name in {*records.words(section.where("I"))}):
        return False
    letters[section.where("SI")] = ord("N")
    seconds = first[count == 2] + 1
    free = records.look_up(seconds, lambda words: (word.lower() == "free" for word in words), bool)
    letters[seconds[free]] = ord("F")
    padded = np.lib.stride_tricks.sliding_window_view(np.r_[letters, np.zeros(6, np.uint8)], 6)
    forms = (padded[first] * (np.arange(6) < count[:, None])).view("S6").ravel()
    if not np.isin(forms, _BOUNDS).all():
        return False
    leads = letters[first] == ord("N")
    columns, last = section.columns(draft, section.where("V")), values[first + count - 1]
    lower = np.select([forms == b"VF", leads], [-np.inf, values[first]], last)
    upper = np.where(forms == b"VF", np.inf, last)
    has_lower, has_upper = forms != b"V<N", (forms != b"V>N") & (forms != b"N<V")
    draft.lower.extend(columns[has_lower], lower[has_lower])
    draft.upper.extend(columns[has_upper], upper[has_upper])
    return True


READERS = {"objective": read_objective, "rows": read_rows, "bounds": read_bounds}
