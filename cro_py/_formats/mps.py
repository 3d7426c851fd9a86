"""MPS and QPS files, free or fixed. Where solvers differ, CPLEX's conventions hold."""

from __future__ import annotations

import functools
import math
import re
from itertools import count, repeat

import numpy as np

from .._binding.arrays import Array
from .draft import Draft, Ledger
from .records import INNER_BLANK, Records, changes, repeats, to_numbers
from .text import FormatError, some_of

_UNSUPPORTED = {
    **dict.fromkeys(("QCMATRIX", "CSECTION", "GENCONS", "PWLOBJ"), "it is not an LP or a QP"),
    **dict.fromkeys(("SOS", "SETS", "INDICATORS"), "its constraints are not convex"),
}
_SECTIONS = (
    *("NAME", "OBJSEN[CS]E?", "OBJNAME", "ROWS", "LAZYCONS", "USERCUTS", "COLUMNS", "RHS"),
    *("RANGES", "BOUNDS", "QUADOBJ", "QMATRIX", "QSECTION", "ENDATA"),
)
_KEYWORD = "|".join([*_SECTIONS, *_UNSUPPORTED])
# A keyword that is indented, or has much after it, could as well be a name in the data. So could a
# word that starts like a comment, if values follow it.
_VALUES = r"[ \t]+[-+]?[\d.][\d.eEdD+-]*(?:[ \t]+\S+[ \t]+[-+\d.]\S*)?[ \t]*$"
_HEADER = re.compile(
    rf"(?im)^(?:(NAME)\b.*|({_KEYWORD})(?:[ \t]+([^\s$*]+))?|[ \t]+({_KEYWORD}))"
    rf"[ \t]*(?:(?<=\s)[$*](?!\S*{_VALUES}).*)?$"
)
_MAYBE_HEADER = re.compile(r"\n(?:[A-Za-z]|[ \t]+[A-Za-z]{3,}[ \t]*(?![^\n$*]))")
_BY_GLPK = re.compile(r"\* Problem:.*\n\* Class: +(?:LP|MIP)\n")
_FIELDS = (slice(1, 3), slice(4, 12), slice(14, 22), slice(24, 36), slice(39, 47), slice(49, 61))
_GAPS = (
    slice(0, 1),
    slice(3, 4),
    slice(12, 14),
    slice(22, 24),
    slice(36, 39),
    slice(47, 49),
    slice(61, 72),
)
_BOUNDS_WITH_VALUE = ("UP", "LO", "FX", "LI", "UI", "SC", "SI")
_BOUNDS = (*_BOUNDS_WITH_VALUE, "FR", "MI", "PL", "BV")
_ROW_KINDS = ("N", "L", "G", "E")
_OBJECTIVE, _DROPPED, _UNKNOWN = -1, -2, -3


def read_mps(text: str) -> Draft:
    """Only names with blanks need the fixed columns. If both fail, the later fault counts."""
    faults = []
    for fixed in (False, True):
        try:
            return _Reader(fixed).read(text)
        except FormatError as fault:
            faults.append(fault)
    raise max(faults, key=lambda fault: fault.line or math.inf)


def _find_headers(text: str) -> list[re.Match[str]]:
    places = [0, *(found.start() + 1 for found in _MAYBE_HEADER.finditer(text))]
    return [found for place in places if (found := _HEADER.match(text, place))]


def _free_form(line: str) -> str:
    if line.lstrip().startswith("*") or any(line[gap].strip() for gap in _GAPS):
        return line
    return " ".join(line[field].strip().replace(" ", INNER_BLANK) for field in _FIELDS)


def _indices(records: Records, places: Array, known: dict[str, int]) -> Array:
    return records.look_up(places, lambda words: map(known.get, words, repeat(_UNKNOWN)))


class _Kinds:
    """The first word of each record, in any letter case."""

    def __init__(self, records: Records, known: tuple[str, ...]) -> None:
        self.known = known
        self.codes = records.look_up(
            records.first,
            lambda words: (known.index(w.upper()) + 1 if w.upper() in known else 0 for w in words),
        )

    def among(self, *kinds: str) -> Array:
        return np.array([False, *(kind in kinds for kind in self.known)])[self.codes]


class _Reader:
    def __init__(self, fixed: bool) -> None:
        self.draft, self.fixed = Draft(), fixed
        self.rows: dict[str, int] = {}
        self.floored, self.capped = np.zeros((2, 0), bool)  # by row
        self.objective: str | None = None
        self.sides = {"RHS": Ledger(1), "RANGES": Ledger(1)}  # the objective's index is -1
        self.first_sets: dict[str, str] = {}
        self.marked = np.zeros(0, int)
        self.seen: set[str] = set()
        self.quadratic_text = ""

    @functools.cached_property
    def squared(self) -> set[str]:
        """HiGHS leaves out of COLUMNS what occurs only in H."""
        return set(re.findall(r"(?m)^[ \t]*(\S+)[ \t]+\1[ \t]", self.quadratic_text))

    def read(self, text: str) -> Draft:
        headers, line, place, ended = _find_headers(text), 1, 0, False
        if not headers:
            raise FormatError(0, "the file has no sections")
        if quadratic := [h.end() for h in headers if h[0].lstrip()[0] in "Qq"]:
            self.quadratic_text = text[quadratic[0] :]
        if sense := re.search(
            r"(?im)^\*\s*SENSE\s*:\s*(max|min)", text[: min(headers[-1].start(), 10000)]
        ):
            self.draft.maximizes = sense[1].lower() == "max"
        for header, end in zip(
            headers, [*(h.start() for h in headers[1:]), len(text)], strict=True
        ):
            line, place = line + text.count("\n", place, header.start()), header.start()
            name = (header[1] or header[2] or header[4]).upper()
            self.section(name, line, header[3], text[header.end() : end])
            ended = name == "ENDATA"
        if not ended:
            raise FormatError(
                text.rstrip().count("\n") + 1, "there is no ENDATA; is the file cut short?"
            )
        self.finish_rows()
        self.finish_bounds()
        if self.draft.offset and _BY_GLPK.match(text):
            self.draft.notes.append(
                f"the objective's constant is read as {self.draft.offset:g}, "
                "but GLPK, which wrote this file, means the opposite sign"
            )
        return self.draft

    def records(self, body: str, first_line: int) -> Records:
        if self.fixed:
            body = "\n".join(map(_free_form, body.split("\n")))
        if "$" in body:
            lines = body.split("\n")
            body = "\n".join(self.without_comment(line) if "$" in line else line for line in lines)
        records = Records(body, first_line)
        starred = np.flatnonzero(records.initials[records.numbers[records.first]] == ord("*"))
        if len(starred):
            lines, kept = body.split("\n"), np.ones(len(records.first), bool)
            for k in starred:
                kept[k] = self.is_data(lines[records.line(records.first[k]) - first_line])
            records.keep(kept)
        return records

    def is_data(self, line: str) -> bool:
        """Of a line whose first word starts like a comment, as a column's name may."""
        words = line.split()
        if line[0] == "*" or len(words) not in (3, 5) or np.isnan(to_numbers(words[2::2])).any():
            return False
        return words[1] in self.rows or words[1] in self.draft.columns

    def without_comment(self, line: str) -> str:
        words = line.split()
        for k, word in enumerate(words):
            declares = k == (0 if "COLUMNS" in self.seen else 1) and (
                word != "$" or (len(words) == 2 if k else self.is_data(line))
            )
            if word[0] == "$" and not (declares or word in self.rows or word in self.draft.columns):
                return " ".join(words[:k])
        return line

    def section(self, name: str, line: int, argument: str | None, body: str) -> None:
        if name in self.seen and name in ("ROWS", "COLUMNS"):
            raise FormatError(line, f"this is a second {name} section")
        self.seen.add(name)
        records = self.records(body, line)
        stray = next(iter(records), None)
        if name in _UNSUPPORTED:
            if stray:
                raise FormatError(
                    line, f"a model with a {name} section is not supported: {_UNSUPPORTED[name]}"
                )
            return
        if name in ("ROWS", "LAZYCONS", "USERCUTS"):
            self.read_rows(name, records)
        elif name == "COLUMNS":
            self.read_columns(records)
        elif name in self.sides:
            self.read_sides(name, records)
        elif name == "BOUNDS":
            self.read_bounds(records)
        elif name.startswith("Q"):
            if argument is not None and argument != self.objective:
                raise FormatError(
                    line, f"row {argument} is quadratic, but only the objective may be"
                )
            self.read_hessian(name, line, records)
        elif name.startswith("OBJ"):
            self.read_setting(
                name, line, [*filter(None, [argument]), *(w for _, ws in records for w in ws)]
            )
        elif stray and name == "ENDATA":
            self.draft.notes.append(f"the text after ENDATA, from line {stray[0]}, is ignored")
        elif stray:
            raise FormatError(stray[0], f"{stray[1][0]!r} is not a section of an MPS file")

    def read_setting(self, name: str, line: int, words: list[str]) -> None:
        if name == "OBJNAME" and len(words) == 1 and "ROWS" not in self.seen:
            self.objective = words[0]
        elif name == "OBJNAME":
            if words != [self.objective]:
                raise FormatError(line, "OBJNAME needs one name, and must come before ROWS")
        elif re.fullmatch(r"(?i)(max|min)(imi[sz]e|imum)?", " ".join(words)):
            self.draft.maximizes = words[0].upper().startswith("MAX")
        else:
            raise FormatError(line, f"{' '.join(words)!r} is neither MAX nor MIN")

    def read_rows(self, section: str, records: Records) -> None:
        kinds = _Kinds(records, _ROW_KINDS)
        records.require(
            kinds.among(*_ROW_KINDS) & (records.count == 2), "a row: N, L, G or E, and a name"
        )
        places, free = records.first + 1, kinds.among("N")
        again = (
            _indices(records, places, self.rows) != _UNKNOWN if self.rows else np.zeros_like(free)
        )
        again[repeats(records.numbers[places])[0]] = True
        records.refuse(places[again], lambda at: f"there are two rows named {records.word(at)}")
        kept = ~free & (section != "USERCUTS")
        names, dropped = records.words(places[kept]), records.words(places[~kept])
        self.rows.update(zip(names, count(len(self.draft.row_names))))
        self.rows.update(dict.fromkeys(dropped, _DROPPED))
        self.draft.row_names += names
        self.floored = np.r_[self.floored, kinds.among("G", "E")[kept]]
        self.capped = np.r_[self.capped, kinds.among("L", "E")[kept]]
        for name in records.words(places[free]):
            if self.objective in (None, name):
                self.objective, self.rows[name] = name, _OBJECTIVE
                dropped.remove(name)
        if dropped:
            what = (
                "cuts"
                if section == "USERCUTS"
                else f"free rows beside the objective {self.objective}"
            )
            self.draft.notes.append(f"{some_of(dropped)}: {what}, which are left out")
        if self.objective is not None and self.rows.get(self.objective) != _OBJECTIVE:
            raise FormatError(0, f"OBJNAME names {self.objective}, which is not an N row")

    def rows_at(self, records: Records, places: Array) -> Array:
        i = _indices(records, places, self.rows)
        records.refuse(places[i == _UNKNOWN], lambda at: f"row {records.word(at)} is not defined")
        return i

    def columns_at(self, records: Records, places: Array) -> Array:
        draft = self.draft
        j = _indices(records, places, draft.columns)
        for k in np.flatnonzero(j == _UNKNOWN):
            if (name := records.word(places[k])) not in draft.columns:
                if name not in self.squared:
                    raise FormatError(records.line(places[k]), f"column {name} is not defined")
                draft.notes.append(f"{name}: not in COLUMNS, but declared by its square")
            j[k] = draft.declare([name])[0]
        return j

    def take_markers(self, records: Records) -> Array:
        """Drops them from the records, and says which of the others they make integer."""
        marks = {word: 0 for word in ("'MARKER'", "MARKER", "'marker'") if word not in self.rows}
        suspects = np.flatnonzero(records.count == 3)
        initials = records.initials[records.numbers[records.first[suspects] + 1]]
        suspects = suspects[np.isin(initials, [*b"'M"])]
        markers = suspects[_indices(records, records.first[suspects] + 1, marks) == 0]
        opens = [False]
        for place in records.first[markers] + 2:
            if (marker := records.word(place).strip("'").upper()) not in ("INTORG", "INTEND"):
                raise FormatError(
                    records.line(place), f"the marker {records.word(place)} is not supported"
                )
            opens.append(marker == "INTORG")
        others = np.delete(np.arange(len(records.first)), markers)
        records.keep(others)
        return np.array(opens)[np.searchsorted(markers, others)]

    def read_columns(self, records: Records) -> None:
        draft, integer = self.draft, self.take_markers(records)
        records.require(
            np.isin(records.count, (3, 5)), "a column with one or two rows and their values"
        )
        opens = changes(records.numbers[records.first])
        owners = np.array(draft.declare(records.words(records.first[opens])), int)[
            np.cumsum(opens) - 1
        ]
        self.marked = np.unique(owners[integer])
        record, places = records.pairs(1)
        values, i, j = records.values(places + 1), self.rows_at(records, places), owners[record]
        used = i != _DROPPED
        values, i, j, places = values[used], i[used], j[used], places[used]
        for k in np.sort(repeats(j * (len(draft.row_names) + 1) + i)[0])[:1]:
            row = records.word(places[k])
            raise FormatError(
                records.line(places[k]),
                f"column {[*draft.columns][j[k]]} has a second value in row {row}",
            )
        draft.cost.extend(j[i < 0], values[i < 0])
        draft.entries.extend(i[i >= 0], j[i >= 0], values[i >= 0])

    def in_first_set(self, section: str, records: Records, named: Array, places: Array) -> Array:
        """By record, whose set is named at its place or not at all. No name goes with any set."""
        if len(named):
            self.first_sets.setdefault(section, records.word(places[0]) if named[0] else "")
        used, first = np.ones(len(named), bool), self.first_sets.get(section)
        if first:
            used[named] = _indices(records, places[named], {first: 0}) == 0
        for name in dict.fromkeys(records.words(places[~used])):
            self.draft.notes.append(
                f"the {section} set {name} is ignored; the first, {first}, is used"
            )
        return used

    def read_sides(self, section: str, records: Records) -> None:
        records.require(np.isin(records.count, (2, 3, 4, 5)), "one or two rows and their values")
        named, sides = records.count % 2 == 1, self.sides[section]
        record, places = records.pairs(named)
        i, values = self.rows_at(records, places), records.values(places + 1, finite=False)
        records.values(places[i == _OBJECTIVE] + 1)
        used = self.in_first_set(section, records, named, records.first)[record] & (i != _DROPPED)
        i, values, places = i[used], values[used], places[used]
        if section == "RANGES":
            records.refuse(
                places[i < 0], lambda _: f"the objective {self.objective} cannot have a range"
            )
        earlier = len(sides)
        sides.extend(i, values)
        i, values = sides.arrays()
        again, before = repeats(i)
        records.refuse(
            places[again[values[again] != values[before]] - earlier],
            lambda at: f"row {records.word(at)} has a second value in {section}",
        )

    def read_bounds(self, records: Records) -> None:
        draft, kinds, first, words = (
            self.draft,
            _Kinds(records, _BOUNDS),
            records.first,
            records.count,
        )
        valued = kinds.among(*_BOUNDS_WITH_VALUE)
        records.require(
            kinds.among(*_BOUNDS) & (words >= 2 + valued) & (words <= 4),
            "a kind of bound, a column and a value",
        )
        named, unclear = words == 4, ~valued & (words == 3)  # the last word may be a needless value
        named[unclear] = _indices(records, first[unclear] + 2, draft.columns) != _UNKNOWN
        unclear &= ~named
        named[unclear] = np.isnan(records.look_up(first[unclear] + 2, to_numbers, float))
        values = np.zeros(len(first))
        values[valued] = records.values((first + words - 1)[valued], finite=False)
        j, used = self.columns_at(records, first + 1 + named), np.ones(len(first), bool)
        used[named] = self.in_first_set("BOUNDS", records, named[named], first[named] + 1)
        semi = kinds.among("SC", "SI")
        lower = np.where(kinds.among("FR", "MI"), -np.inf, values)
        upper = np.select(
            [kinds.among("FR", "PL") | (semi & (values == 0)), kinds.among("BV")],
            [np.inf, 1],
            values,
        )
        floors = used & kinds.among("LO", "LI", "FX", "BV", "FR", "MI")
        caps = used & ~kinds.among("LO", "LI", "MI")
        draft.lower.extend(j[floors], lower[floors])
        draft.upper.extend(j[caps], upper[caps])
        draft.integer.update(j[used & kinds.among("LI", "UI", "BV")].tolist())
        draft.semi_continuous.update(j[used & semi].tolist())

    def read_hessian(self, section: str, line: int, records: Records) -> None:
        """QMATRIX lists all of H. The others should list a triangle, but some writers list all."""
        records.require(np.isin(records.count, (3, 5)), "two columns and a value")
        record, places = records.pairs(1)
        i, j = (
            self.columns_at(records, np.c_[records.first[record], places].ravel()).reshape(-1, 2).T
        )
        n, values = len(self.draft.columns), records.values(places + 1)
        records.refuse(
            places[repeats(i * n + j)[0]],
            lambda at: f"this pair of columns, with {records.word(at)}, has a second value",
        )
        if len(places) and len(self.draft.hessian):
            raise FormatError(line, "this is a second quadratic objective")
        later, earlier = repeats(np.maximum(i, j) * n + np.minimum(i, j))
        mirrored = np.where(i == j, values, 0)
        mirrored[later], mirrored[earlier] = values[earlier], values[later]
        if section == "QMATRIX" or len(later):
            records.refuse(
                places[mirrored != values],
                lambda _: (
                    f"{section} lists both triangles, but this entry differs from its mirror image"
                ),
            )
        if section != "QMATRIX" and len(later):
            self.draft.notes.append(
                f"{section} lists both triangles, and is read as the whole matrix"
            )
        self.draft.hessian.extend(*(np.delete(part, later) for part in (i, j, values)))

    def finish_rows(self) -> None:
        draft, floored, capped = self.draft, self.floored, self.capped
        sides = self.sides["RHS"].latest(len(floored) + 1, 0.0)
        draft.offset = 0 - float(sides[_OBJECTIVE])
        draft.row_lower.extend(np.flatnonzero(floored), sides[:-1][floored])
        draft.row_upper.extend(np.flatnonzero(capped), sides[:-1][capped])
        i, width = self.sides["RANGES"].arrays()
        down = ~floored[i] | (capped[i] & (width < 0))
        with np.errstate(over="ignore", invalid="ignore"):
            ends = sides[i] + np.where(down, -1, 1) * np.abs(width)
        for k in i[np.isnan(ends)]:
            raise FormatError(0, f"infinities cancel in the range of row {draft.row_names[k]}")
        draft.row_lower.extend(i[down], ends[down])
        draft.row_upper.extend(i[~down], ends[~down])
        parts = i, np.where(down, -1, 1), sides[i], np.abs(width)
        draft.ranges = list(zip(*(part.tolist() for part in parts), strict=True))

    def finish_bounds(self) -> None:
        draft = self.draft
        lower, upper = draft.given_bounds()
        freed = np.flatnonzero((upper < 0) & np.isnan(lower))
        binary = self.marked[(np.isnan(lower) & np.isnan(upper))[self.marked]]
        draft.lower.extend(freed, -np.inf)
        draft.upper.extend(binary, 1.0)
        draft.integer.update(self.marked.tolist())
        draft.note_columns(
            freed, "a negative upper bound and no lower one, so the lower bound is -inf"
        )
        draft.note_columns(binary, "integer with no bounds, so between 0 and 1")
