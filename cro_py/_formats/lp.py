"""The LP format of CPLEX, as Gurobi, GLPK, HiGHS and the modelling tools write it too."""

from __future__ import annotations

import math
import re

import numpy as np

from .draft import Draft, Ledger
from .lp_expressions import END, RELATIONS, Sum, Words, is_label, is_name
from .lp_in_bulk import READERS
from .text import FormatError, find_headers

_COMMENT = re.compile(r"\\(?:(?s:\*.*?\*\\)|.*)")
_SENSE = re.compile(r"(?i)\s*(min|max)(?:imi[sz]e|imum)?\b[ \t]*:?")
_ROWS = r"subject[ \t]+to|such[ \t]+that|s\.t\.|st\.?"
_OTHERS = {
    "bounds": r"bounds?",
    "integer": r"generals?|gen|integers?|int",
    "binary": r"binary|binaries|bin",
    "semi": r"semi-continuous|semis?",
    "lazy": r"lazy[ \t]+constraints",
    "cuts": r"user[ \t]+cuts",
    "unsupported": r"sos[12]?|pwlobj|general[ \t]+constraints",
    "end": r"end",
}
# A keyword could be a variable too, so it stands alone, or starts a line that a variable could not.
_HEADER = re.compile(
    rf"(?im)^[ \t]*(?:(?P<rows>{_ROWS})(?:[ \t]*:?[ \t]*$|(?=[ \t]+[^\s+\-<>=:]))"
    + "".join(f"|(?P<{name}>{words})[ \t]*$" for name, words in _OTHERS.items())
    + r")|^(?:(?P<bounds_>bounds)|(?P<integer_>generals?)|(?P<binary_>binary|binaries))"
    + r"(?=[ \t]+(?!free\b)\w)"
)
_MAYBE_HEADER = re.compile(
    r"\n[ \t]*(?=[sSbBgGiIlLuUpPeE])(?i:s[uteo.]|b[oi]|gen|int|laz|use|pwl|end)"
)
_FLIPPED = {"<": ">", ">": "<", "=": "="}


def read_lp(text: str) -> Draft:
    text = _COMMENT.sub(lambda comment: " " + "\n" * comment[0].count("\n"), text)
    draft, sense = Draft(), _SENSE.match(text)
    draft.maximizes = sense is not None and sense[1].lower() == "max"
    name, start = "objective", sense.end() if sense else 0
    line = 1 + text.count("\n", 0, start)
    for header in find_headers(text, _HEADER, _MAYBE_HEADER, start):
        _read_section(draft, name, text[start : header.start()], line)
        line += text.count("\n", start, header.end())
        name, start = str(header.lastgroup).rstrip("_"), header.end()
        if name == "end":
            break
    else:
        _read_section(draft, name, text[start:], line)
        raise FormatError(text.rstrip().count("\n") + 1, "there is no End; is the file cut short?")
    if text[start:].strip():
        draft.notes.append(f"the text after End, in line {line}, is ignored")
    lower, upper = draft.given_bounds()
    crossed = np.flatnonzero((upper < 0) & np.isnan(lower))
    draft.note_columns(
        crossed, "a negative upper bound, while the lower one stays 0 in this format"
    )
    return draft


def _read_section(draft: Draft, name: str, text: str, line: int) -> None:
    known = len(draft.columns)
    if not (name in READERS and READERS[name](draft, text)):
        _read_statements(draft, name, Words(text, line, draft.columns))
    if name not in ("objective", "rows", "lazy"):
        draft.note_columns(
            range(known, len(draft.columns)), "in no constraint and not in the objective"
        )


def _read_statements(draft: Draft, name: str, words: Words) -> None:
    if name == "objective":
        _read_objective(draft, words)
    listed = []
    while words.next_word() != END:
        if name in ("rows", "lazy"):
            _read_row(draft, words)
        elif name == "bounds":
            _read_bound(draft, words)
        elif name == "cuts":
            draft.notes.append("the user cuts are left out")
            return
        elif name == "unsupported":
            raise words.fault(
                "ordered sets, general constraints and piecewise objectives are not supported"
            )
        else:
            listed.append(words.take_variable())
    (draft.semi_continuous if name == "semi" else draft.integer).update(listed)
    if name == "binary":
        lower, upper = draft.given_bounds()
        draft.lower.extend(listed, np.fmax(lower[listed], 0))
        draft.upper.extend(listed, np.fmin(upper[listed], 1))


def _read_objective(draft: Draft, words: Words) -> None:
    words.take_label()
    total = words.take_sum()
    if words.next_word() != END:
        words.place += is_label(words.next_word())
        raise words.unexpected("+ or - in the objective, or Subject To")
    if not math.isfinite(total.constant):
        raise words.fault("the objective's constant is not finite")
    draft.offset = total.constant
    draft.cost.extend(total.columns, total.factors)
    for i, j, value in total.products:
        draft.hessian.add(i, j, 2 * value if i == j else value)


def _take_relation(words: Words) -> str:
    if words.next_word() not in RELATIONS:
        raise words.unexpected("+, -, <=, >= or =")
    words.place += 1
    return RELATIONS[words.words[words.place - 1]]


def _take_side(words: Words) -> Sum:
    word = words.next_word()
    if word[0] in "<>=" or is_label(word):
        raise words.unexpected("a right-hand side")
    return words.take_sum(to_line_end=True)


def _take_comparison(
    words: Words, *, may_wrap: bool, is_bound: bool = False
) -> tuple[Sum, list[tuple[str, float]]]:
    """A sum without its constant, and one or two relations of it to numbers."""
    left, relation = words.take_sum(), _take_relation(words)
    right = _take_side(words)
    if right.columns and not left.columns:
        if may_wrap and words.beyond_line_end() in ("+", "-"):
            right.add(words.take_sum(), 1)
        found = [(_FLIPPED[relation], left.constant - right.constant)]
        if words.beyond_line_end() in RELATIONS:
            second, last = _take_relation(words), _take_side(words)
            if last.columns or last.products or second != relation or relation == "=":
                raise words.fault("a range must be written as in 1 <= x + y <= 2")
            found.append((second, last.constant - right.constant))
        total = right
    else:
        total, found = left, [(relation, right.constant - left.constant)]
        if right.columns:
            left.add(Sum(0.0, right.columns, right.factors), -1)
    if left.products or right.products:
        raise words.fault("only the objective may have quadratic terms")
    if any(math.isnan(value) for _, value in found):
        raise words.fault("infinities cancel here")
    if right.columns and len(found) == 1 and not is_bound and words.beyond_line_end() in ("+", "-"):
        raise words.fault("does the next line go on with this one? Put the variables on the left")
    if words.words[words.place][0] != "\n" and not is_label(words.words[words.place]):
        raise words.unexpected("the end of the line")
    return total, found


def _read_row(draft: Draft, words: Words) -> None:
    i, label = len(draft.row_names), words.take_label()
    total, relations = _take_comparison(words, may_wrap=label is not None)
    draft.row_names.append(label or f"r{i}")
    _note_relations(i, relations, draft.row_lower, draft.row_upper)
    for j, factor in zip(total.columns, total.factors, strict=True):
        draft.entries.add(i, j, factor)


def _note_relations(
    k: int, relations: list[tuple[str, float]], lower: Ledger, upper: Ledger
) -> None:
    for relation, value in relations:
        if relation != "<":
            lower.add(k, value)
        if relation != ">":
            upper.add(k, value)


def _read_bound(draft: Draft, words: Words) -> None:
    if is_name(words.next_word()) and words.words[words.place + 1].lower() == "free":
        j = words.take_variable()
        draft.lower.add(j, -math.inf)
        draft.upper.add(j, math.inf)
        words.place += 1
        return
    total, relations = _take_comparison(words, may_wrap=False, is_bound=True)
    if len(total.columns) != 1 or total.factors[0] == 0:
        raise words.fault("a bound must have just one variable")
    j, factor = total.columns[0], total.factors[0]
    scaled = [(kind if factor > 0 else _FLIPPED[kind], value / factor) for kind, value in relations]
    _note_relations(j, scaled, draft.lower, draft.upper)
