"""Starts as names and values: in plain lines, as SCIP and Gurobi write too, or in a table."""

from __future__ import annotations

import csv
import re

from .solver_starts import Lines
from .start_values import HELPER, Found
from .text import FormatError, maybe_number

KNOWN = (
    "`name value` lines, CSV, JSON, "
    "and the solution files of HiGHS, Gurobi, CPLEX, CBC, GLPK and SCIP"
)
_HEADING = re.compile(r"(?i)=obj=|objective\b|solution status|(name|variable)\W+value$")
_COMMENT = re.compile(r"\s+(#|//|\(obj:).*")
_VALUE_TITLE = re.compile(r"(?i)(var\w*[ _]?)?values?|x|primal|level|solution|activity|start")
_DUAL_TITLE = re.compile(r"(?i)z|rc|dj|duals?|multiplier|marginal|reduced[ _]?cost")

_Table = list[tuple[int, list[str]]]


def _name_and_value(line: str, found: Found) -> tuple[str, str] | None:
    words = _COMMENT.sub("", line).split()
    for count in range(min(len(words), 8), 0, -1):  # a fixed-format name may hold blanks
        name = " ".join(words[:count]).strip("\"'") if count > 1 else words[0]
        for spelling in (name, name.strip("\"'"), name.rstrip(":=")):
            if found.variables.find(spelling) is not None:
                return spelling, " ".join(words[count:]).lstrip(":= ").strip("\"'").rstrip(";")
    name, equals, value = "".join(words).rpartition("=")
    return (name, value) if equals and found.variables.find(name) is not None else None


def _read_lines(lines: Lines, found: Found) -> None:
    for at, line in lines:
        entry, words = _name_and_value(line, found), line.split()
        heading = _HEADING.match(line)
        if entry and not (heading and maybe_number(entry[1]) is None):
            found.add_variable(at, *entry)
        elif HELPER.fullmatch(words[0]) and not heading:
            found.helpers.append(words[0])
        elif heading:
            found.omits_zeros |= line.lower().startswith(("objective value:", "=obj="))
        elif not line.startswith(("#", "*", "\\", "//")):
            advice = "" if found.x else f". The known formats are {KNOWN}"
            raise FormatError(
                at, f"{line[:80]!r} is not the name and value of a variable of the model{advice}"
            )
    by_gurobi = re.match(r"# (Solution for model|Objective value =)", lines[0][1])  # it lists all
    if by_gurobi and list(found.x) == list(range(len(found.x))) and len(found.x) < found.problem.n:
        raise FormatError(lines[-1][0], "the last variables are missing; is the file cut short?")


def _cells(text: str, delimiter: str) -> _Table:
    reader = csv.reader(text.split("\n"), delimiter=delimiter, skipinitialspace=True)
    try:
        rows = [(reader.line_num, [cell.strip() for cell in row]) for row in reader]
    except csv.Error:
        return []
    rows = [(at, row) for at, row in rows if len(row) > 1 and any(row)]
    used = {k for _, row in rows for k, cell in enumerate(row) if cell}
    return [(at, [cell for k, cell in enumerate(row) if k in used]) for at, row in rows]


def _as_variable(cell: str, found: Found) -> str | None:
    """A spreadsheet's mark for text is no part of a name."""
    spellings = (cell, cell.removeprefix("'"))
    return next((name for name in spellings if found.variables.find(name) is not None), None)


def _with_decimal_points(table: _Table) -> _Table:
    """A comma in a cell is decimal, unless it could group thousands and points are decimal."""
    cells = [cell for _, row in table for cell in row]
    commas = [cell for cell in cells if re.fullmatch(r"[-+]?[\d.]*,\d+([eE][-+]?\d+)?", cell)]
    if not commas or any(re.fullmatch(r"[-+]?\d*\.(\d{1,2}|\d{4,})([eE].*)?", c) for c in cells):
        return table
    numbers = set(commas) | {c for c in cells if re.fullmatch(r"[-+]?[1-9]\d{0,2}(\.\d{3})+", c)}
    return [
        (at, [c.replace(".", "").replace(",", ".") if c in numbers else c for c in row])
        for at, row in table
    ]


def _read_table(table: _Table, found: Found) -> None:
    named = [[k for k, cell in enumerate(row) if _as_variable(cell, found)] for _, row in table]
    counts = [
        sum(k in places for places in named) for k in range(max(map(max, filter(None, named))) + 1)
    ]
    widest = max(range(len(table)), key=lambda row: len(named[row]))
    if len(named[widest]) > max(counts):  # the names run across, with one row of values
        (at, names), rest = table[widest], table[widest + 1 :]
        if len(rest) != 1 or len(rest[0][1]) != len(names):
            raise FormatError(at, "one row, with a value for each, should follow these names")
        for k in range(named[widest][0], len(names)):
            found.add_variable(rest[0][0], _as_variable(names[k], found) or names[k], rest[0][1][k])
        return
    column = counts.index(max(counts))

    def is_entry(k: int) -> bool:
        """A title can be a variable's name too, but then another is one that we know."""
        row = table[k][1]
        if column in named[k]:
            return not any(_VALUE_TITLE.fullmatch(cell) for cell in row[column + 1 :])
        return k > 0 and any(maybe_number(c) is not None for c in row[column + 1 :] if row[column])

    first = next(filter(is_entry, range(len(table))), len(table))
    titles = table[first - 1][1] if first else []
    of_value = next(
        (k for k, t in enumerate(titles) if k != column and _VALUE_TITLE.fullmatch(t)), None
    )
    of_dual = next(
        (k for k, t in enumerate(titles) if k != column and _DUAL_TITLE.fullmatch(t)), None
    )
    for at, row in table[first:]:
        if (
            of_value is None
            and sum(maybe_number(cell) is not None for cell in row[column + 1 :]) > 1
        ):
            raise FormatError(
                at, "which of these numbers is the value? Give its column the title `value`"
            )
        cells = dict(enumerate(row))
        name, dual = cells.get(column, ""), None if of_dual is None else cells.get(of_dual)
        if titles[:1] == ["kind"] and row[0] == "row":
            found.add_row(at, name.removeprefix("'"), dual)
        elif not (row[0].startswith("#") or _HEADING.match(name)) or _as_variable(name, found):
            value = cells.get(column + 1 if of_value is None else of_value, "")
            found.add_variable(at, _as_variable(name, found) or name, value, dual)


def read_plain(text: str, lines: Lines, found: Found) -> None:
    """The way of splitting the lines that finds the most variables is the right one."""

    def score(table: _Table) -> int:
        return sum(_as_variable(cell, found) is not None for _, row in table for cell in row)

    table = max((_cells(text, mark) for mark in ";\t,|" if mark in text), key=score, default=[])
    entries = (_name_and_value(line, found) for _, line in lines)
    if score(table) > sum(
        entry is not None and maybe_number(entry[1]) is not None for entry in entries
    ):
        _read_table(_with_decimal_points(table), found)
    else:
        _read_lines(lines, found)
