"""MPS and QPS files, free or fixed. Where solvers differ, CPLEX's conventions hold."""

from __future__ import annotations

import contextlib
import math
import re
from collections.abc import Callable, Iterator
from operator import itemgetter

import numpy as np

from .._arrays import Array
from .draft import Draft
from .text import FormatError, find_headers, maybe_number, number, some_of

_UNSUPPORTED = {
    **dict.fromkeys(("QCMATRIX", "CSECTION", "GENCONS", "PWLOBJ"), "it is not an LP or a QP"),
    **dict.fromkeys(("SOS", "SETS", "INDICATORS"), "its constraints are not convex"),
}
_SECTIONS = (
    *("NAME", "OBJSEN[CS]E?", "OBJNAME", "ROWS", "LAZYCONS", "USERCUTS", "COLUMNS", "RHS"),
    *("RANGES", "BOUNDS", "QUADOBJ", "QMATRIX", "QSECTION", "ENDATA"),
)
_KEYWORD = "|".join([*_SECTIONS, *_UNSUPPORTED])
# A keyword that is indented, or has much after it, could as well be a name in the data.
_HEADER = re.compile(
    rf"(?im)^(?:(NAME)\b.*|({_KEYWORD})(?:[ \t]+([^\s$*]+))?|[ \t]+({_KEYWORD}))"
    r"[ \t]*(?:(?<=\s)[$*].*)?$"
)
_MAYBE_HEADER = re.compile(r"\n(?:[A-Za-z]|[ \t]+[A-Za-z]{3,}[ \t]*(?![^\n$*]))")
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
_BOUNDS_WITH_VALUE, _BOUNDS_WITHOUT = (
    ("UP", "LO", "FX", "LI", "UI", "SC", "SI"),
    ("FR", "MI", "PL", "BV"),
)
_OBJECTIVE, _DROPPED = -1, -2

_Records = Iterator[tuple[int, list[str]]]


def read_mps(text: str) -> Draft:
    """Only names with blanks need the fixed columns. If both fail, the later fault counts."""
    faults = []
    for fixed in (False, True):
        try:
            return _Reader(fixed).read(text)
        except FormatError as fault:
            faults.append(fault)
    raise max(faults, key=lambda fault: fault.line or math.inf)


def _fixed_fields(line: str) -> list[str]:
    if line.lstrip().startswith("*") or any(line[gap].strip() for gap in _GAPS):
        return line.split()
    return [word for field in _FIELDS if (word := line[field].strip())]


class _Reader:
    def __init__(self, fixed: bool) -> None:
        self.draft = Draft()
        self.split: Callable[[str], list[str]] = _fixed_fields if fixed else str.split
        self.rows: dict[str, int] = {}
        self.kinds: list[str] = []
        self.objective: str | None = None
        self.sides: dict[str, dict[int, float]] = {"RHS": {}, "RANGES": {}}
        self.first_sets: dict[str, str] = {}
        self.marked: set[int] = set()
        self.seen: set[str] = set()
        self.squared: set[str] = set()  # HiGHS leaves out of COLUMNS what occurs only in H

    def read(self, text: str) -> Draft:
        headers, line, place, ended = find_headers(text, _HEADER, _MAYBE_HEADER), 1, 0, False
        if not headers:
            raise FormatError(0, "the file has no sections")
        if quadratic := [h.end() for h in headers if h[0].lstrip()[0] in "Qq"]:
            self.squared = set(re.findall(r"(?m)^[ \t]*(\S+)[ \t]+\1[ \t]", text[quadratic[0] :]))
        if sense := re.search(
            r"(?im)^\*\s*SENSE\s*:\s*(max|min)", text[: headers[-1].start()][:10000]
        ):
            self.draft.maximizes = sense[1].lower() == "max"
        for header, end in zip(
            headers, [*(h.start() for h in headers[1:]), len(text)], strict=True
        ):
            line, place = line + text.count("\n", place, header.start()), header.start()
            name = (header[1] or header[2] or header[4]).upper()
            self.section(name, line, header[3], self.records(text[header.end() : end], line))
            ended = name == "ENDATA"
        if not ended:
            raise FormatError(
                text.rstrip().count("\n") + 1, "there is no ENDATA; is the file cut short?"
            )
        self.finish_rows()
        self.finish_bounds()
        return self.draft

    def records(self, body: str, first: int) -> _Records:
        numbered = enumerate(map(self.split, body.split("\n")), first)
        if "$" in body:
            numbered = ((line, self.without_comment(words)) for line, words in numbered)  # type: ignore[assignment]
        records = filter(itemgetter(1), numbered)
        return (record for record in records if record[1][0][0] != "*") if "*" in body else records

    def without_comment(self, words: list[str]) -> list[str]:
        for k, word in enumerate(words):
            declares = k == (0 if "COLUMNS" in self.seen else 1) and word != "$"
            if word[0] == "$" and not (declares or word in self.rows or word in self.draft.columns):
                return words[:k]
        return words

    def section(self, name: str, line: int, argument: str | None, records: _Records) -> None:
        if name in _UNSUPPORTED:
            if next(records, None):
                raise FormatError(
                    line, f"a model with a {name} section is not supported: {_UNSUPPORTED[name]}"
                )
            return
        if name in self.seen and name in ("ROWS", "COLUMNS"):
            raise FormatError(line, f"this is a second {name} section")
        self.seen.add(name)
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
        elif (stray := next(records, None)) and name == "ENDATA":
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

    def read_rows(self, section: str, records: _Records) -> None:
        names, dropped = self.draft.row_names, []
        for line, words in records:
            kind, name = words[0].upper(), words[-1]
            if len(words) != 2 or kind not in ("N", "L", "G", "E"):
                raise FormatError(
                    line, f"{' '.join(words)!r} is not a row: N, L, G or E, and a name"
                )
            if name in self.rows:
                raise FormatError(line, f"there are two rows named {name}")
            if kind == "N" and self.objective in (None, name):
                self.objective, self.rows[name] = name, _OBJECTIVE
            elif kind == "N" or section == "USERCUTS":
                self.rows[name] = _DROPPED
                dropped.append(name)
            else:
                self.rows[name] = len(names)
                names.append(name)
                self.kinds.append(kind)
        if dropped:
            what = (
                "cuts"
                if section == "USERCUTS"
                else f"free rows beside the objective {self.objective}"
            )
            self.draft.notes.append(f"{some_of(dropped)}: {what}, which are left out")
        if self.objective is not None and self.rows.get(self.objective) != _OBJECTIVE:
            raise FormatError(0, f"OBJNAME names {self.objective}, which is not an N row")

    def read_columns(self, records: _Records) -> None:
        """The loop only collects words, since most of a file is here."""
        columns, last, j, integer = self.draft.columns, "", 0, False
        pairs: list[str] = []
        owners: list[int] = []
        lines: list[int] = []
        for line, words in records:
            count = len(words)
            if (
                count == 3
                and words[1] in ("'MARKER'", "MARKER", "'marker'")
                and words[1] not in self.rows
            ):
                if (marker := words[2].strip("'").upper()) not in ("INTORG", "INTEND"):
                    raise FormatError(line, f"the marker {words[2]} is not supported")
                integer, last = marker == "INTORG", ""
                continue
            if words[0] != last:
                j = columns.setdefault(last := words[0], len(columns))
                if integer:
                    self.marked.add(j)
            if count == 3:
                owners.append(j)
                lines.append(line)
            elif count == 5:
                owners += j, j
                lines += line, line
            else:
                raise FormatError(
                    line,
                    f"{' '.join(words)!r} is not a column with one or two rows and their values",
                )
            pairs += words[1:]
        self.store_entries(
            pairs[::2], np.array(owners, np.int64), _numbers(pairs[1::2], lines), lines
        )

    def store_entries(self, names: list[str], j: Array, values: Array, lines: list[int]) -> None:
        try:
            i = np.fromiter(map(self.rows.__getitem__, names), np.int64, len(names))
        except KeyError as error:
            raise FormatError(
                lines[names.index(error.args[0])], f"row {error.args[0]} is not defined"
            ) from None
        keys = np.where(i == _DROPPED, -1 - np.arange(len(i)), j * (len(self.kinds) + 1) + i + 1)
        order = np.argsort(keys, kind="stable")
        if len(again := order[1:][np.diff(keys[order]) == 0]):
            k = again.min()
            raise FormatError(
                lines[k],
                f"column {[*self.draft.columns][j[k]]} has a second value in row {names[k]}",
            )
        costs = i == _OBJECTIVE
        self.draft.cost = dict(zip(j[costs].tolist(), values[costs].tolist(), strict=True))
        self.draft.entries = i[i >= 0], j[i >= 0], values[i >= 0]

    def is_first_set(self, section: str, name: str) -> bool:
        first = self.first_sets.setdefault(section, name)
        if name != first and first and name:
            note = f"the {section} set {name} is ignored; the first, {first}, is used"
            self.draft.notes += [note] * (note not in self.draft.notes[-20:])
            return False
        return True

    def read_sides(self, section: str, records: _Records) -> None:
        sides = self.sides[section]
        for line, words in records:
            named = len(words) % 2
            if not 2 <= len(words) <= 5:
                raise FormatError(
                    line, f"{' '.join(words)!r} is not one or two rows and their values"
                )
            used = self.is_first_set(section, words[0] if named else "")
            for name, word in zip(words[named::2], words[named + 1 :: 2], strict=True):
                if (i := self.rows.get(name)) is None:
                    raise FormatError(line, f"row {name} is not defined")
                value = number(line, word, finite=i == _OBJECTIVE)
                if used and section == "RANGES" and i == _OBJECTIVE:
                    raise FormatError(line, f"the objective {name} cannot have a range")
                if used and i != _DROPPED and sides.setdefault(i, value) != value:
                    raise FormatError(line, f"row {name} has a second value in {section}")

    def column(self, line: int, name: str) -> int:
        if name not in self.draft.columns and name in self.squared:
            self.draft.columns[name] = len(self.draft.columns)
            self.draft.notes.append(f"{name}: not in COLUMNS, but declared by its square")
        if name not in self.draft.columns:
            raise FormatError(line, f"column {name} is not defined")
        return self.draft.columns[name]

    def read_bounds(self, records: _Records) -> None:
        draft, first_set = self.draft, None
        for line, words in records:
            kind, count = words[0].upper(), len(words)
            if kind in _BOUNDS_WITH_VALUE and count in (3, 4):
                named, value = count == 4, number(line, words[-1], finite=False)
            elif kind in _BOUNDS_WITHOUT and count in (2, 3, 4):
                named = count == 4 or (
                    count == 3 and (words[2] in draft.columns or maybe_number(words[2]) is None)
                )
                value = 0.0
            else:
                raise FormatError(
                    line, f"{' '.join(words)!r} is not a kind of bound, a column and a value"
                )
            j = self.column(line, words[1 + named])
            if named and words[1] != first_set:
                if not self.is_first_set("BOUNDS", words[1]):
                    continue
                first_set = words[1]
            if kind in ("LO", "LI", "FX", "BV", "FR", "MI"):
                draft.lower[j] = -math.inf if kind in ("FR", "MI") else value
            if kind not in ("LO", "LI", "MI"):
                unlimited = kind in ("FR", "PL") or (kind in ("SC", "SI") and value == 0)
                draft.upper[j] = math.inf if unlimited else 1.0 if kind == "BV" else value
            if kind in ("LI", "UI", "BV", "SC", "SI"):
                (draft.semi_continuous if kind[0] == "S" else draft.integer).add(j)

    def read_hessian(self, section: str, first: int, records: _Records) -> None:
        """QMATRIX lists all of H. The others should list a triangle, but some writers list all."""
        given: dict[tuple[int, int], tuple[float, int]] = {}
        for line, words in records:
            if len(words) not in (3, 5):
                raise FormatError(line, f"{' '.join(words)!r} is not two columns and a value")
            for name, word in zip(words[1::2], words[2::2], strict=True):
                key = self.column(line, words[0]), self.column(line, name)
                if key in given:
                    raise FormatError(line, f"{words[0]} and {name} have a second value")
                given[key] = number(line, word), line
        whole = section == "QMATRIX" or any(i > j and (j, i) in given for i, j in given)
        if given and self.draft.hessian:
            raise FormatError(first, "this is a second quadratic objective")
        for (i, j), (value, line) in given.items():
            if whole and given.get((j, i), (0.0,))[0] != value:
                raise FormatError(
                    line,
                    f"{section} lists both triangles, but this entry differs from its mirror image",
                )
            self.draft.hessian[max(i, j), min(i, j)] = value
        if whole and section != "QMATRIX":
            self.draft.notes.append(
                f"{section} lists both triangles, and is read as the whole matrix"
            )

    def finish_rows(self) -> None:
        draft, kinds = self.draft, np.array(self.kinds, "U1")
        draft.offset = 0 - self.sides["RHS"].pop(_OBJECTIVE, 0.0)
        sides = np.zeros(len(kinds))
        sides[list(self.sides["RHS"])] = list(self.sides["RHS"].values())
        draft.row_lower, draft.row_upper = (
            np.where(kinds == "L", -np.inf, sides),
            np.where(kinds == "G", np.inf, sides),
        )
        for i, width in self.sides["RANGES"].items():
            if kinds[i] == "L" or (kinds[i] == "E" and width < 0):
                draft.row_lower[i] = float(sides[i]) - abs(width)
            else:
                draft.row_upper[i] = float(sides[i]) + abs(width)

    def finish_bounds(self) -> None:
        draft = self.draft
        freed = [j for j, value in draft.upper.items() if value < 0 and j not in draft.lower]
        binary = self.marked - draft.lower.keys() - draft.upper.keys()
        draft.lower.update(dict.fromkeys(freed, -math.inf))
        draft.upper.update(dict.fromkeys(binary, 1.0))
        draft.integer |= self.marked
        draft.note_columns(
            freed, "a negative upper bound and no lower one, so the lower bound is -inf"
        )
        draft.note_columns(binary, "integer with no bounds, so between 0 and 1")


def _numbers(words: list[str], lines: list[int]) -> Array:
    joined = "".join(words)
    with contextlib.suppress(ValueError):
        values = np.fromiter(map(float, words), float, len(words))
        if np.isfinite(values).all() and "_" not in joined and joined.isascii():
            return values
    return np.array([number(line, word) for line, word in zip(lines, words, strict=True)])
