"""The LP format of CPLEX, as Gurobi, GLPK, HiGHS and the modelling tools write it too.

The grammar is in C. Here its items become a Draft, and each name must prove to be meant as one.
"""

from __future__ import annotations

import contextlib
from enum import IntEnum

import numpy as np

from .._binding.arrays import Array
from .._binding.library import ffi, read_lp_text, release_lp
from .._model.errors import NO_MEMORY
from .draft import Draft
from .lp_comments import is_by_a_program, without_comments
from .lp_names import check_names
from .records import SEED
from .text import FormatError, some_of

_ITEM = np.dtype([("kind", "i4"), ("i", "i4"), ("j", "i4"), ("value", "f8")], align=True)
_Kind = IntEnum(
    "_Kind",
    "COST PRODUCT CONSTANT ENTRY ROW_LOWER ROW_UPPER LOWER UPPER INTEGER BINARY SEMI FIRST STRAY",
    start=0,
)


def read_lp(text: str) -> Draft:
    """A program's names are whole words, unless they look like formulas that someone has added."""
    plain, constant, notes = without_comments(text)
    data, draft = plain.encode(), None
    if is_by_a_program(text):
        with contextlib.suppress(FormatError):
            draft, formulas = _read(data, whole_words=True)
    if draft is None:
        draft = _read(data, whole_words=False)[0]
    elif formulas:
        with contextlib.suppress(FormatError):
            draft = _read(data, whole_words=False)[0]
            notes.append(f"{some_of(formulas)}: read as a formula, and not as a name")
    if draft.offset and constant:
        draft.rounding_line = draft.rounding_line or 1
    draft.offset += constant
    draft.notes[:0] = notes
    return draft


def _parse(data: bytes, whole_words: bool) -> tuple[Draft, list[Array]]:
    """A Draft with just the names, and the items by kind."""
    file = ffi.new("struct lp_file *")
    try:
        read_lp_text(data, whole_words, SEED, file)
        if file.status == NO_MEMORY:
            raise MemoryError
        if file.status != 0:
            raise FormatError(file.line, ffi.string(file.message).decode(errors="replace"))
        names, rows, notes = (
            ffi.unpack(file.text[k], file.length[k]).decode().split("\n")[:-1] for k in range(3)
        )
        items = np.frombuffer(ffi.buffer(file.items, file.item_count * _ITEM.itemsize), _ITEM)
        kinds = items["kind"].astype(np.int8)
        draft = Draft(dict(zip(names, range(len(names)), strict=True)), rows, notes=notes)
        draft.maximizes, draft.rounding_line = bool(file.maximizes), file.rounding_line
        draft.halves_products = True
        return draft, [items.take(np.flatnonzero(kinds == kind)) for kind in _Kind]
    finally:
        release_lp(file)


def _read(data: bytes, *, whole_words: bool) -> tuple[Draft, list[str]]:
    """And those of the whole words that look like formulas."""
    draft, items = _parse(data, whole_words)
    formulas = check_names(draft, items[_Kind.FIRST]["i"], whole_words)
    _check_strays(draft, items)
    _fill(draft, items)
    draft.note_columns(
        np.flatnonzero(items[_Kind.FIRST]["value"] == 0),
        "in no constraint and not in the objective",
    )
    lower, upper = draft.given_bounds()
    draft.note_columns(
        np.flatnonzero((upper < 0) & np.isnan(lower)),
        "a negative upper bound, while the lower one stays 0 in this format",
    )
    return draft, formulas


def _fill(draft: Draft, items: list[Array]) -> None:
    for kind, ledger in (
        (_Kind.COST, draft.cost),
        (_Kind.ROW_LOWER, draft.row_lower),
        (_Kind.ROW_UPPER, draft.row_upper),
        (_Kind.LOWER, draft.lower),
        (_Kind.UPPER, draft.upper),
    ):
        ledger.extend(items[kind]["j"], items[kind]["value"])
    entries, products, binary = items[_Kind.ENTRY], items[_Kind.PRODUCT], items[_Kind.BINARY]["j"]
    draft.entries.extend(entries["i"], entries["j"], entries["value"])
    i, j = products["i"], products["j"]
    draft.hessian.extend(i, j, products["value"] * np.where(i == j, 2, 1))
    draft.offset = float(items[_Kind.CONSTANT]["value"].sum())
    draft.integer.update(items[_Kind.INTEGER]["j"].tolist(), binary.tolist())
    draft.semi_continuous.update(items[_Kind.SEMI]["j"].tolist())
    lower, upper = draft.given_bounds()
    draft.lower.extend(binary, np.fmax(lower[binary], 0))
    draft.upper.extend(binary, np.fmin(upper[binary], 1))


def _check_strays(draft: Draft, items: list[Array]) -> None:
    """As in "<= 5 kg". A unit may well be repeated, so only a bare word vouches for itself."""
    strays, n = items[_Kind.STRAY], len(draft.columns)
    if len(strays) == 0:
        return
    uses = [*range(_Kind.LOWER, _Kind.FIRST), _Kind.COST, _Kind.PRODUCT, _Kind.ENTRY]
    used = np.concatenate([items[_Kind.PRODUCT]["i"], *(items[kind]["j"] for kind in uses)])
    elsewhere = np.bincount(used, minlength=n) - np.bincount(strays["j"], minlength=n)
    proved = (elsewhere > 0) | (np.bincount(strays["j"], strays["value"], n) > 1)
    for stray in strays[~proved[strays["j"]]][:1]:
        raise FormatError(
            int(stray["i"]),
            f"{[*draft.columns][stray['j']]!r} stands where a number is due, and is no variable "
            "elsewhere; write numbers as in -1234.5, with no unit",
        )
