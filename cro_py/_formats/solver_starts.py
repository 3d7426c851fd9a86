"""The solution files of solvers. Each reader returns False if the text is not of its kind."""

from __future__ import annotations

import json
import re
from typing import Any
from xml.etree import ElementTree

from .start_values import Found
from .text import FormatError, number

Lines = list[tuple[int, str]]


def _cut_short(line: int, detail: str) -> FormatError:
    return FormatError(line, f"{detail}; is the file cut short?")


def read_json(text: str, _lines: Lines, found: Found) -> bool:
    """Gurobi's, or one object of names and values."""
    if not text.lstrip().startswith("{"):
        return False
    try:
        whole = json.loads(text)
    except (json.JSONDecodeError, RecursionError) as error:
        raise _cut_short(getattr(error, "lineno", 0), "this is not valid JSON") from None
    if "SolutionInfo" not in whole and "Vars" not in whole:
        for name, value in whole.items():
            found.add_variable(0, name, str(value))
        return True
    try:
        found.omits_zeros = "Vars" in whole or "ObjVal" in whole["SolutionInfo"]
        for item in whole.get("Vars", []):
            name = item.get("VarName") or item["VTag"][0]
            found.add_variable(0, name, str(item["X"]), _text(item.get("RC")))
        for item in whole.get("Constrs", []):
            found.add_row(0, str(item.get("ConstrName")), _text(item.get("Pi")))
    except (AttributeError, LookupError, TypeError):
        raise FormatError(0, "each of the Vars needs a VarName and an X") from None
    return True


def _text(value: Any) -> str | None:
    return None if value is None else str(value)


def read_cplex(text: str, _lines: Lines, found: Found) -> bool:
    if not text.lstrip().startswith("<"):
        return False
    if "<!DOCTYPE" in text or "<!ENTITY" in text:
        raise FormatError(0, "XML with a DOCTYPE is not one of CPLEX's solution files")
    try:
        root = ElementTree.fromstring(re.sub(r"^\s*<\?xml[^>]*\?>", "", text))
    except ElementTree.ParseError as error:
        raise _cut_short(error.position[0], "this is not valid XML") from None
    solution = next(root.iter("CPLEXSolution"), root)  # the first of a pool
    for item in solution.iter("variable"):
        found.add_variable(0, item.get("name", ""), item.get("value", ""), item.get("reducedCost"))
    for item in solution.iter("constraint"):
        found.add_row(0, item.get("name", ""), item.get("dual"))
    return True


def read_highs(_text: str, lines: Lines, found: Found) -> bool:
    """The raw and the sparse style, which are ours too."""
    if not any(
        line.lower().startswith(("# primal solution", "model status")) for _, line in lines[:9]
    ):
        return False
    blocks: dict[tuple[str, str], Lines] = {}
    part = ""
    for place, (at, line) in enumerate(lines):
        if heading := re.match(r"(?i)#\s*(primal|dual|basis)\b", line):
            part = heading[1].lower()
        elif heading := re.fullmatch(r"(?i)#\s*(columns|rows) (-?)(\d{1,18})( sparse)?", line):
            count, found.omits_zeros = int(heading[3]), found.omits_zeros or heading[2] == "-"
            block = blocks[part, heading[1].lower()] = lines[place + 1 : place + 1 + count]
            if len(block) < count:
                raise _cut_short(at, f"{count} values should follow, but {len(block)} do")
    if ("primal", "columns") not in blocks:
        raise _cut_short(lines[-1][0], "there are no primal values")
    if not found.omits_zeros and ("primal", "rows") not in blocks:
        raise _cut_short(lines[-1][0], "the rows are missing")
    for at, line in blocks["primal", "columns"]:
        name, value, *_ = *line.rsplit(" ", 2 if found.omits_zeros else 1), ""
        found.add_variable(at, name, value)
    for at, line in blocks.get(("dual", "columns"), []):
        name, _, value = line.rpartition(" ")
        if (j := found.variables.find(name)) is not None:
            found.z[j] = number(at, value)
    for at, line in blocks.get(("dual", "rows"), []):
        found.add_row(at, *line.rpartition(" ")[::2])
    return True


def read_cbc(_text: str, lines: Lines, found: Found) -> bool:
    """If rows are there, they come first, and the numbering then starts again."""
    if not re.match(r"(?i)[a-z (),-]+ - objective value\s", lines[0][1]):
        return False
    records = [(at, line.removeprefix("**").split()) for at, line in lines[1:]]
    for at, words in records:
        if len(words) != 4 or not words[0].isdecimal():
            raise _cut_short(at, "expected a number, a name, a value and a multiplier")
    restarts = (
        k for k in range(1, len(records)) if int(records[k][1][0]) <= int(records[k - 1][1][0])
    )
    rows = next(restarts, 0)
    for at, (_, name, _, dual) in records[:rows]:
        found.add_row(at, name, dual)
    for at, (_, name, value, dual) in records[rows:]:
        found.add_variable(at, name, value, dual)
    found.omits_zeros = True
    return True


def read_glpk(_text: str, lines: Lines, found: Found) -> bool:
    """What glpsol's -w writes. It has no names, so the columns are taken in the model's order."""
    records = [(at, line.split()) for at, line in lines if not re.match(r"c\b", line)]
    if not records or not re.match(r"s (bas|ipt|mip) \d+ \d+ ", " ".join(records[0][1])):
        return False
    (at, (_, kind, _, columns, *_)), names = records[0], found.problem.variable_names
    if records[-1][1][0] != "e":
        raise _cut_short(records[-1][0], "the last line is missing")
    if int(columns) != len(names):
        raise FormatError(
            at, f"this solution has {columns} columns, but the model has {len(names)}"
        )
    for at, words in records[1:-1]:
        value, dual = [*words[3 if kind == "bas" else 2 :], "", ""][:2]
        if words[0] == "i":
            found.add_row(at, "", dual)
        elif words[:2] == ["j", str(len(found.x) + 1)] and len(found.x) < len(names):
            found.add_variable(at, names[len(found.x)], value, dual)
        else:
            raise FormatError(at, "expected a row, or the next column")
    return True


def read_glpk_report(text: str, lines: Lines, found: Found) -> bool:
    """What glpsol's -o writes: tables of fixed width, where a long name has a line to itself."""
    if not re.search(r"(?m)^\s*No\.\s+(Row|Column) name", text):
        return False
    if not re.search(r"End of output", text):
        raise _cut_short(lines[-1][0], "the last line is missing")
    table = name = ""
    for at, line in enumerate(text.split("\n"), 1):
        words = line.split()
        if words[:1] == ["No."] or not words:
            table = words[1] if len(words) > 1 else ""
        elif table and not line.startswith("------"):
            name = words[1] if line[:6].strip() and len(words) > 1 else name
            if len(words) == 2 and line[:6].strip():
                continue
            dual = line[65:].strip().replace("< eps", "") or "0"
            if table == "Row":
                found.add_row(at, name, dual)
            else:
                found.add_variable(at, name, line[23:36].strip(), dual)
    return True


READERS = (read_json, read_cplex, read_highs, read_cbc, read_glpk, read_glpk_report)
