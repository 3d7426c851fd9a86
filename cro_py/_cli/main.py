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
from .._formats.draft import NamedProblem, sign_of
from .._formats.model import read
from .._formats.starts import read_start
from .._model.errors import NO_MEMORY, CroError, InputError, OutOfMemoryError
from .._model.result import Result
from .._solving.crossover import crossover
from .._solving.solve import SOLVERS, solve
from .explanations import explain
from .files import check_writable, write_whole
from .interrupts import AbruptInterrupts
from .outputs import basis_text, sensitivity_text, solution_text

FAILED, BAD_INPUT, INTERRUPTED = 1, 2, 130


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
    add("--threads", metavar="N", type=_count, default=1, help="for the dense work")
    add("--json", action="store_true", help="print the report as JSON")
    add("--time-limit", metavar="S", type=_seconds, help="give up after S seconds")
    add("--relax", action="store_true", help="treat integer columns as continuous")
    add("--no-presolve", action="store_true", help="find the first point on the whole model")
    add("--quiet", action="store_true", help="print no table or progress")
    add("--version", action="version", version=f"cro {__version__}")
    return parser


def _check_outputs(args: argparse.Namespace) -> None:
    taken = {args.model.resolve()}
    for path in filter(None, (args.solution, args.basis, args.sensitivity)):
        check_writable(path)
        if path.resolve() in taken:
            raise InputError(f"cannot write {path}: it is the model, or another output")
        taken.add(path.resolve())


@dataclasses.dataclass
class _Job:
    """What is known so far, which a failure is explained with."""

    args: argparse.Namespace
    problem: NamedProblem | None = None
    notes: list[str] = dataclasses.field(default_factory=list)

    def note(self, notes: list[str]) -> None:
        self.notes += notes
        for note in () if self.args.json else notes:
            print(f"cro: note: {note}", file=sys.stderr)


def _read_and_solve(job: _Job) -> tuple[NamedProblem, Result]:
    args = job.args
    problem = job.problem = read(args.model, relax=args.relax)
    job.note(problem.notes)
    options = {"time_limit": args.time_limit, "verbose": not args.quiet, "threads": args.threads}
    with contextlib.redirect_stdout(io.StringIO()):  # the report follows, in the model's sense
        if args.start is not None:
            start, notes = read_start(args.start, problem)
            job.note(notes)
            return problem, crossover(problem, *start, **options)
        with AbruptInterrupts(args.solver not in (None, "cro")) as interrupts:
            options["progress"] = interrupts.end_on_progress
            return problem, solve(
                problem, solver=args.solver, presolve=not args.no_presolve, **options
            )


def _as_json(problem: NamedProblem, result: Result) -> dict[str, Any]:
    def figures(objective: float, residuals: Any) -> dict[str, float | None]:
        named = {"objective": objective, **residuals._asdict()}
        return {key: value if math.isfinite(value) else None for key, value in named.items()}

    return {
        "status": 0,
        "message": "",
        "objective": result.objective,
        "variables": problem.n,
        "rows": problem.m,
        "before": figures(result.start_objective, result.start_residuals),
        "after": figures(result.objective, result.residuals),
        "error_bound": result.error_bound,
        "adjusted": result.adjusted,
        "active": result.active,
        "dependent": result.dependent,
        "pinned": [problem.variable_names[j] for j in result.pinned],
        "solver": result.solver,
        "solver_seconds": result.solver_seconds,
        "counts": result.counts._asdict(),
        "times": result.times._asdict(),
    }


def _run(job: _Job) -> None:
    args = job.args
    _check_outputs(args)
    problem, result = _read_and_solve(job)
    outputs = (
        (args.solution, solution_text),
        (args.basis, basis_text),
        (args.sensitivity, sensitivity_text),
    )
    write_whole({path: text_of(problem, result) for path, text_of in outputs if path})
    shown = dataclasses.replace(
        result,
        objective=sign_of(problem) * result.objective + 0.0,
        start_objective=sign_of(problem) * result.start_objective + 0.0,
    )
    if args.json:
        print(json.dumps(_as_json(problem, shown) | {"notes": job.notes}, indent=2))
    elif not args.quiet:
        print(f"{args.model.name}: {problem.n} variables, {problem.m} rows")
        print(shown.summary())


def main(argv: Sequence[str] | None = None) -> int:
    job = _Job(_parser().parse_args(argv))
    try:
        _run(job)
        sys.stdout.flush()
    except KeyboardInterrupt:
        print("cro: interrupted", file=sys.stderr)
        return INTERRUPTED
    except BrokenPipeError:  # the reader has seen enough; the files are written
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except ModuleNotFoundError as error:
        return _report_failure(job, InputError(str(error)))
    except CroError as error:
        return _report_failure(job, error)
    except MemoryError:
        return _report_failure(job, OutOfMemoryError("out of memory", NO_MEMORY))
    return 0


def _report_failure(job: _Job, error: CroError) -> int:
    message, lines, proof = explain(error, job.problem) if job.problem else (error.message, [], {})
    print(f"cro: error: {message}", *lines, sep="\n  ", file=sys.stderr)
    if job.args.json:
        report = {"status": error.status, "message": message, "notes": job.notes}
        print(json.dumps(report | proof, indent=2))
    return BAD_INPUT if isinstance(error, InputError) else FAILED
