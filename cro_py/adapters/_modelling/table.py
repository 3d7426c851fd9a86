"""Answers that are looked up by a tool's own things, and that print as tables."""

from __future__ import annotations

import html
from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np

from ..._binding.arrays import Array
from ..._model.errors import require
from .labels import ABSENT, Block, Labels, describe, printable

_MOST_LINES = 60  # a longer table prints only its first and last lines
_NO_MATHEMATICS = "tex2jax_ignore mathjax_ignore"  # or a notebook would typeset a name with $ in it


def _text(cell: Any) -> str:
    if isinstance(cell, float):
        return "" if np.isnan(cell) else f"{cell + 0.0:.10g}"
    return printable(str(cell))


class Table(Mapping[Any, Any]):
    """A line for each of some variables and constraints.

    `table[thing]` takes one of the tool's objects or its name, and gives a named tuple. For an
    array variable or constraint the tuple holds the tool's kind of array, with NaN where the table
    has no line. For a group it gives a dict, by index. Iterating gives the objects that have lines.
    """

    def __init__(
        self,
        title: str,
        labels: Labels,
        entries: Array,
        columns: dict[str, Array],
        make_line: Callable[..., Any],
    ) -> None:
        self.title, self._labels, self._entries = title, labels, entries
        self._columns, self._make_line = columns, make_line
        self._line_of = np.full(len(labels.is_shown) + 1, ABSENT)  # the last is that of ABSENT
        self._line_of[entries] = np.arange(len(entries))

    @property
    def names(self) -> list[str]:
        """The name of each line, with its subscripts."""
        return [self._labels.name(entry) for entry in self._entries]

    def to_frame(self) -> Any:
        """The lines as a pandas DataFrame, indexed by their names."""
        return require("pandas").DataFrame(self._columns, index=self.names)

    def __iter__(self) -> Iterator[Any]:
        return iter(self._labels.things(self._entries))

    def __len__(self) -> int:
        return len(self._labels.things(self._entries))

    def __getitem__(self, thing: Any) -> Any:
        for block in self._labels.matches(thing):
            if np.any(self._line_of[block.entries] != ABSENT):
                return self._make_line(*(self._cells(block, c) for c in self._columns.values()))
        members = self._labels.members(thing) or {}
        if found := {index: self[member] for index, member in members.items() if member in self}:
            return found
        raise KeyError(f"this table has no line for {describe(thing)}")

    def _cells(self, block: Block, column: Array) -> Any:
        lines = self._line_of[block.entries]
        missing = "" if column.dtype.kind == "U" else np.nan
        return block.wrap(
            np.where(lines == ABSENT, missing, np.asarray(column[lines], column.dtype))
        )

    def _printed_lines(self) -> list[list[str]]:
        count, half = len(self._entries), _MOST_LINES // 2
        shown = (
            range(count) if count <= _MOST_LINES else [*range(half), *range(count - half, count)]
        )
        lines = [
            [self._labels.name(self._entries[k]), *(cells[k] for cells in self._columns.values())]
            for k in shown
        ]
        if count > _MOST_LINES:
            lines.insert(half, [f"... {count - _MOST_LINES} more", *[""] * len(self._columns)])
        return [[_text(cell) for cell in line] for line in [["", *self._columns], *lines]]

    def __repr__(self) -> str:
        if len(self._entries) == 0:
            return f"{self.title}: none"
        lines = self._printed_lines()
        first, *widths = (max(map(len, cells)) for cells in zip(*lines, strict=True))
        aligned = [[name.ljust(first), *map(str.rjust, cells, widths)] for name, *cells in lines]
        return "\n".join([self.title, *("  ".join(line).rstrip() for line in aligned)])

    def _repr_html_(self) -> str:
        def row(tag: str, cells: list[str]) -> str:
            return f"<tr>{''.join(f'<{tag}>{html.escape(cell)}</{tag}>' for cell in cells)}</tr>"

        header, *lines = self._printed_lines()
        return (
            f'<table class="{_NO_MATHEMATICS}"><caption>{html.escape(self.title)}</caption>'
            f"<thead>{row('th', header)}</thead>"
            f"<tbody>{''.join(row('td', line) for line in lines)}</tbody></table>"
        )
