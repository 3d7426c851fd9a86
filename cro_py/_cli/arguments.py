"""The command's arguments, and which of them go together."""

from __future__ import annotations

import argparse
import contextlib
from collections.abc import Sequence
from pathlib import Path

from .. import __version__
from .._model.errors import InputError
from .._sensitivity.integers import INTEGER_TOLERANCE
from .._solving.solve import SOLVERS
from .files import check_writable

_OUTPUTS = ("solution", "basis", "sensitivity", "proof")
_EXCLUDES = {
    "check": (*_OUTPUTS, "start", "solver", "exact", "unique", "repair", "fix_integers"),
    "repair": ("start", "solver", "exact", "proof"),
    "fix_integers": ("exact", "proof"),
}
_NEEDS = {"fix_integers": "start", "hard": "repair", "norm": "repair"}


def _seconds(text: str) -> float:
    with contextlib.suppress(ValueError):
        if float(text) > 0:
            return float(text)
    raise argparse.ArgumentTypeError(f"{text!r} is not a positive number of seconds")


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a positive whole number")
    return int(text)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="cro",
        description="Find an exact basic solution of an LP or a convex QP.",
        epilog="Exit codes: 0 solved, 1 no solution or a failure, 2 bad input, 130 Ctrl-C.",
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("model", metavar="MODEL", type=Path, help="an MPS, QPS or LP file, packed or not")
    either = parser.add_mutually_exclusive_group().add_argument
    either("--start", metavar="SOLUTION", type=Path, help="a solver's solution file, or a table")
    either("--solver", choices=SOLVERS, type=str.lower, help="what finds the point; default cro")
    add("--solution", metavar="OUT", type=Path, help="write the solution in HiGHS's format")
    add("--basis", metavar="OUT", type=Path, help="write the basis in HiGHS's format")
    add("--sensitivity", metavar="OUT", type=Path, help="write prices and ranges as CSV")
    add("--threads", metavar="N", type=_count, default=1, help="for work on large models")
    add("--json", action="store_true", help="print the report as JSON")
    add("--time-limit", metavar="S", type=_seconds, help="give up after S seconds")
    add("--relax", action="store_true", help="treat integer columns as continuous")
    add("--no-presolve", action="store_true", help="find the first point on the whole model")
    add("--quiet", action="store_true", help="print no table or progress")
    add("--unique", action="store_true", help="say whether the solution and prices are unique")
    add("--exact", action="store_true", help="prove the verdict in rational arithmetic")
    add("--proof", metavar="OUT", type=Path, help="write that proof, as VIPR or JSON")
    add("--check", metavar="PROOF", type=Path, help="check a proof for the model; solve nothing")
    add("--repair", action="store_true", help="move bounds by the least that makes it feasible")
    add("--hard", metavar="NAME", action="append", help="rows or columns to leave; * is a wildcard")
    add("--norm", type=int, choices=(1, 2), help="1 for few moves (default), 2 to spread them")
    add("--fix-integers", action="store_true", help="at their values in --start, and show prices")
    add(
        "--integer-tolerance",
        metavar="T",
        type=float,
        default=INTEGER_TOLERANCE,
        help="how far --fix-integers may round; default %(default)g",
    )
    add("--version", action="version", version=f"cro {__version__}")
    return parser


def parse_arguments(argv: Sequence[str] | None) -> argparse.Namespace:
    args = (parser := _parser()).parse_args(argv)
    given = {name: "--" + name.replace("_", "-") for name, value in vars(args).items() if value}
    for name, flag in given.items():
        for other in given.keys() & _EXCLUDES.get(name, ()):
            parser.error(f"{flag} cannot be used with {given[other]}")
        if name in _NEEDS and _NEEDS[name] not in given:
            parser.error(f"{flag} needs --{_NEEDS[name]}")
    return args


def check_outputs(args: argparse.Namespace) -> None:
    taken = {args.model.resolve()}
    for path in filter(None, (getattr(args, name) for name in _OUTPUTS)):
        check_writable(path)
        if path.resolve() in taken:
            raise InputError(f"cannot write {path}: it is the model, or another output")
        taken.add(path.resolve())
