"""Arguments, the report and exit codes."""

from __future__ import annotations

import argparse
import contextlib
import dataclasses
import io
import json
import math
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from .. import __version__
from .._crossover import crossover
from .._errors import CroError, InputError
from .._result import Result
from .._solve import solve
from .files import check_writable, write_whole
from .interrupts import AbruptInterrupts
from .model import Model, read_model
from .solutions import basis_text, read_start, solution_text

FAILED, BAD_INPUT, INTERRUPTED = 1, 2, 130


def _seconds(text: str) -> float:
    with contextlib.suppress(ValueError):
        if float(text) > 0:
            return float(text)
    raise argparse.ArgumentTypeError(f"{text!r} is not a positive number of seconds")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="cro",
        description="Find an exact basic solution of an LP or a convex QP.",
        epilog="Exit codes: 0 solved, 1 no solution or a failure, 2 bad input, 130 Ctrl-C.",
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("model", metavar="MODEL", type=Path, help="an MPS, QPS or LP file, gzipped or not")
    add(
        "--start",
        metavar="SOLUTION",
        type=Path,
        help="a HiGHS solution file or `name value` lines; without it, Clarabel solves first",
    )
    add("--solution", metavar="OUT", type=Path, help="write the solution in HiGHS's format")
    add("--basis", metavar="OUT", type=Path, help="write the basis in HiGHS's format")
    add("--json", action="store_true", help="print the report as JSON")
    add("--time-limit", metavar="S", type=_seconds, help="give up after S seconds")
    add("--relax", action="store_true", help="treat integer columns as continuous")
    add("--quiet", action="store_true", help="print no table, progress or warnings")
    add("--version", action="version", version=f"cro {__version__}")
    return parser


def _check_outputs(args: argparse.Namespace) -> None:
    taken = {args.model.resolve()}
    for path in filter(None, (args.solution, args.basis)):
        check_writable(path)
        if path.resolve() in taken:
            raise InputError(f"cannot write {path}: it is the model, or the other output")
        taken.add(path.resolve())


def _read_and_solve(args: argparse.Namespace) -> tuple[Model, Result]:
    with AbruptInterrupts() as interrupts:
        model = read_model(args.model, args.relax)
        for warning in () if args.quiet else model.warnings:
            print(f"cro: warning: {warning}", file=sys.stderr)
        options: dict[str, Any] = {
            "time_limit": args.time_limit,
            "progress": interrupts.end_on_progress,
            "verbose": not args.quiet,
        }
        with contextlib.redirect_stdout(io.StringIO()):  # the report follows, in the model's sense
            if args.start is None:
                return model, solve(model.problem, **options)
            return model, crossover(model.problem, *read_start(args.start, model), **options)


def _as_json(model: Model, result: Result) -> dict[str, Any]:
    def figures(objective: float, residuals: Any) -> dict[str, float | None]:
        named = {"objective": objective, **residuals._asdict()}
        return {key: value if math.isfinite(value) else None for key, value in named.items()}

    return {
        "status": 0,
        "message": "",
        "objective": result.objective,
        "variables": model.problem.n,
        "rows": model.problem.m,
        "before": figures(result.start_objective, result.start_residuals),
        "after": figures(result.objective, result.residuals),
        "active": result.active,
        "dependent": result.dependent,
        "pinned": [model.column_names[j] for j in result.pinned],
        "counts": result.counts._asdict(),
        "times": result.times._asdict(),
    }


def _run(args: argparse.Namespace) -> None:
    _check_outputs(args)
    model, result = _read_and_solve(args)
    outputs = ((args.solution, solution_text), (args.basis, basis_text))
    write_whole({path: text_of(model, result) for path, text_of in outputs if path})
    shown = dataclasses.replace(
        result,
        objective=model.sign * result.objective + 0.0,
        start_objective=model.sign * result.start_objective + 0.0,
    )
    if args.json:
        print(json.dumps(_as_json(model, shown), indent=2))
    elif not args.quiet:
        print(f"{args.model.name}: {model.problem.n} variables, {model.problem.m} rows")
        print(shown.summary())


def main(argv: Sequence[str] | None = None) -> int:
    args = _parser().parse_args(argv)
    try:
        _run(args)
        sys.stdout.flush()
    except KeyboardInterrupt:
        print("cro: interrupted", file=sys.stderr)
        return INTERRUPTED
    except BrokenPipeError:  # the reader has seen enough; the files are written
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except ModuleNotFoundError as error:
        return _report_failure(args, InputError(str(error)))
    except CroError as error:
        return _report_failure(args, error)
    return 0


def _report_failure(args: argparse.Namespace, error: CroError) -> int:
    print(f"cro: error: {error.message}", file=sys.stderr)
    if args.json:
        print(json.dumps({"status": error.status, "message": error.message}, indent=2))
    return BAD_INPUT if isinstance(error, InputError) else FAILED
