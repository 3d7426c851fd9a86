"""Sections of an LP file as programs write them, read by whole arrays.

Each function returns False, having changed nothing, unless the section is of the plainest kind:
blanks between the words, a label on each row, and one number on the right.
"""

from __future__ import annotations

import re
from operator import itemgetter

import numpy as np

from .._arrays import Array
from .draft import Draft

# A section is first spelled with one letter for each word: a Label, a Variable, a Number, a Signed
# number, or the sign or relation itself.
_SUM = r"(?:[+-]N?|[NS])?V(?:(?:[+-]N?|S)V)*"
_OBJECTIVE, _ROW = re.compile(rf"L?{_SUM}"), re.compile(rf"L(?:{_SUM})?[<>=](?:[+-]?N|S)(?=L|$)")
_NAME = r"[A-Za-z_][\w.#~@]*(?:\[[\w,.]*\]|\([\w,.]*\))?"
_UNSIGNED = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]{1,2})?"
_KINDS = re.compile(
    rf"(?P<V>(?!(?i:inf|infinity)$){_NAME})|(?P<L>[^\s:<>=]+:)|(?P<N>{_UNSIGNED})|(?P<S>[+-]{_UNSIGNED})"
)
_SYMBOLS = {"+": "+", "-": "-", "<=": "<", ">=": ">", "=": "="}
_VALUE = rf"[+-]?(?:{_UNSIGNED}|(?i:inf|infinity))"
_BOUND = re.compile(
    rf"(?m)^[ \t]*(?:({_VALUE}) <= )?(?!(?i:inf|infinity)\b)({_NAME})"
    rf"(?: (<=|>=|=) ({_VALUE})| (free))[ \t]*$"
)


def _spell(words: list[str]) -> tuple[str, list[str]]:
    """The letters, and the distinct variables in their order."""
    letters = dict.fromkeys(words, "?")
    for word in letters:
        found = _KINDS.fullmatch(word) if len(word) < 200 else None
        letters[word] = str(found.lastgroup) if found else _SYMBOLS.get(word, "?")
    return "".join(map(letters.__getitem__, words)), [
        w for w, kind in letters.items() if kind == "V"
    ]


def _pick(words: list[str], places: Array) -> list[str]:
    return list(itemgetter(0, 0, *places.tolist())(words))[2:] if len(places) else []


def _terms(draft: Draft, words: list[str], spelling: str, names: list[str]) -> tuple[Array, ...]:
    """The letters; each number with its sign; and the place, column and factor of each variable."""
    letters = np.frombuffer(spelling.encode(), "S1")
    for name in names:
        draft.columns.setdefault(name, len(draft.columns))
    numbers, places = (
        np.flatnonzero((letters == b"N") | (letters == b"S")),
        np.flatnonzero(letters == b"V"),
    )
    values = np.ones(len(letters) + 1)  # the last one stands before the first
    values[:-1][letters == b"-"] = -1
    values[numbers] = np.array([*map(float, _pick(words, numbers))]) * values[numbers - 1]
    columns = np.array([*map(draft.columns.__getitem__, _pick(words, places))], int)
    return letters, values, places, columns, values[places - 1]


def read_objective(draft: Draft, text: str) -> bool:
    spelling, names = _spell(words := text.split())
    if not _OBJECTIVE.fullmatch(spelling):
        return False
    *_, columns, factors = _terms(draft, words, spelling, names)
    draft.cost = dict(enumerate(np.bincount(columns, factors).tolist()))
    return True


def read_rows(draft: Draft, text: str) -> bool:
    spelling, names = _spell(words := text.split())
    if not spelling or _ROW.sub("", spelling):
        return False
    letters, values, places, columns, factors = _terms(draft, words, spelling, names)
    labels = np.flatnonzero(letters == b"L")
    relations, sides = (
        letters[np.isin(letters, [b"<", b">", b"="])],
        values[np.r_[labels[1:], len(words)] - 1],
    )
    rows = len(draft.row_names) + np.searchsorted(labels, places) - 1
    for known, new in zip(draft.entries, (rows, columns, factors), strict=True):
        known += new.tolist()
    draft.row_names += [label[:-1] for label in _pick(words, labels)]
    draft.row_lower += np.where(relations == b"<", -np.inf, sides).tolist()
    draft.row_upper += np.where(relations == b">", np.inf, sides).tolist()
    return True


def read_bounds(draft: Draft, text: str) -> bool:
    found = _BOUND.findall(text)
    if len(found) != sum(map(bool, map(str.strip, text.split("\n")))):
        return False
    if any(first and relation != "<=" for first, _, relation, _, _ in found):
        return False
    columns, lower, upper = draft.columns, draft.lower, draft.upper
    for first, name, relation, value, free in found:
        j = columns.setdefault(name, len(columns))
        if first or relation != "<=":
            lower[j] = -np.inf if free else float(first or value)
        if relation != ">=":
            upper[j] = np.inf if free else float(value)
    return True


READERS = {"objective": read_objective, "rows": read_rows, "bounds": read_bounds}
