"""Text as arrays of numbered words, so that a reader deals with each distinct word just once."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from .._binding.arrays import Array
from .._binding.library import count_words, ffi, number_words
from .text import FormatError, maybe_number, number

INNER_BLANK = "\0"  # stands for a blank within a word; no text holds it otherwise
SEED = hash("seed") % 2**64  # for the tables of words; it differs from process to process


class Records:
    """The lines of a text that have words. A word is known by its place in the whole text.

    `first` and `count` are by record. `numbers` is by place, and says which of the distinct
    words stands there; `spellings` and `initials` (as bytes) describe those.
    """

    def __init__(self, text: str, first_line: int = 1) -> None:
        data = text.encode()
        size = count_words(data, len(data))
        self.numbers, self._lines = np.empty(size, np.int32), np.empty(size, np.int32)
        letters, starts = np.empty(len(data) + 1, np.uint8), np.empty(size + 1, np.int64)
        arrays = self.numbers, self._lines, letters, starts, np.empty(4 * size + 4, np.int32)
        words = ffi.new("struct words *", [*map(ffi.from_buffer, arrays), SEED])
        starts = starts[: number_words(data, len(data), words) + 1]
        spellings = letters[: starts[-1]].tobytes().decode().replace(INNER_BLANK, " ")
        self.spellings = np.fromiter(spellings.split("\n"), object, len(starts) - 1)
        self.initials = letters[starts[:-1]]
        self._lines += first_line
        self.first = np.flatnonzero(changes(self._lines))
        self.count = np.diff(self.first, append=size)

    def keep(self, chosen: Array) -> None:
        self.first, self.count = self.first[chosen], self.count[chosen]

    def __iter__(self) -> Iterator[tuple[int, list[str]]]:
        for first, count in zip(self.first, self.count, strict=True):
            yield self.line(first), self.words(slice(first, first + count))

    def line(self, place: Any) -> int:
        return int(self._lines[place])

    def word(self, place: Any) -> str:
        return str(self.spellings[self.numbers[place]])

    def words(self, places: Array | slice) -> list[str]:
        return list(self.spellings[self.numbers[places]].tolist())

    def look_up(self, places: Array, find: Callable[[list[str]], Any], dtype: Any = int) -> Array:
        """By place, what `find` makes of the list of the distinct words there."""
        numbers, used = self.numbers[places], np.zeros(len(self.spellings), bool)
        used[numbers] = True
        found = np.empty(len(used), dtype)
        found[used] = np.fromiter(find(self.spellings[used].tolist()), dtype)
        return found[numbers]

    def values(self, places: Array, *, finite: bool = True) -> Array:
        values = self.look_up(places, to_numbers, float)
        for place in places[~np.isfinite(values) if finite else np.isnan(values)][:1]:
            number(self.line(place), self.word(place), finite=finite)
        return values

    def refuse(self, places: Array, cause: Callable[[Any], str]) -> None:
        """If there are any places, the first is at fault."""
        if len(places):
            raise FormatError(self.line(places.min()), cause(places.min()))

    def require(self, right: Array, meant: str) -> None:
        """`right` is by record."""
        for first, count in zip(self.first[~right], self.count[~right], strict=True):
            text = " ".join(self.words(slice(first, first + count)))
            raise FormatError(self.line(first), f"{text!r} is not {meant}")

    def pairs(self, skip: Array | int) -> tuple[Array, Array]:
        """For records with one or two pairs after `skip` words: each pair's record and place."""
        record = np.repeat(np.arange(len(self.first)), self.count // 2)
        return record, (self.first + skip)[record] + 2 * ~changes(record)


def changes(array: Array) -> Array:
    """Where an entry differs from the one before, as the first does."""
    differs = np.ones(len(array), bool)
    differs[1:] = array[1:] != array[:-1]
    return differs


def to_numbers(words: list[str]) -> list[float]:
    """NaN for what is not a number."""
    joined = "".join(words)
    if "_" not in joined and joined.isascii():
        with contextlib.suppress(ValueError):
            return [*map(float, words)]
    return [np.nan if (value := maybe_number(word)) is None else value for word in words]


def repeats(keys: Array) -> tuple[Array, Array]:
    """The entries whose key has occurred before, and for each the last one that had it."""
    order = np.argsort(keys, kind="stable")
    again = np.flatnonzero(~changes(keys[order]))
    return order[again], order[again - 1]
