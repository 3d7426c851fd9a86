"""What the command does, and its exit codes."""

from __future__ import annotations

import argparse
import contextlib
import dataclasses
import io
import json
import os
import sys
import time
import warnings
from collections.abc import Sequence
from typing import Any, cast

from .._exact.proof import prove
from .._formats.draft import RELAXED, NamedProblem
from .._formats.model import read
from .._formats.starts import read_start
from .._model.errors import (
    NO_MEMORY,
    CroError,
    InfeasibleError,
    InputError,
    NotConvexError,
    NumericalError,
    OutOfMemoryError,
    UnboundedError,
)
from .._model.result import Result
from .._sensitivity.integers import with_integers_fixed
from .._sensitivity.vertex import Vertex
from .._solving.crossover import crossover, time_left
from .._solving.repair import repair
from .._solving.solve import solve
from ..adapters._highs_files import basis_text, solution_text
from .arguments import check_outputs, parse_arguments
from .explanations import explain
from .files import write_whole
from .interrupts import AbruptInterrupts
from .outputs import sensitivity_text
from .proofs import check_proof, report_proof
from .reports import Report, matching, report_moves, report_prices, report_result

FAILED, BAD_INPUT, INTERRUPTED = 1, 2, 130


@dataclasses.dataclass
class _Job:
    """What is known so far, which a failure is explained with."""

    args: argparse.Namespace
    problem: NamedProblem | None = None
    notes: list[str] = dataclasses.field(default_factory=list)
    report: Report = dataclasses.field(default_factory=Report)

    def note(self, notes: list[str]) -> None:
        self.notes += notes
        for note in () if self.args.json else notes:
            print(f"cro: note: {note}", file=sys.stderr)

    def show(self) -> None:
        if self.args.json:
            print(json.dumps(self.report.keys | {"notes": self.notes}, indent=2))
        elif not self.args.quiet and self.report.lines:
            print(*self.report.lines, sep="\n")

    def options(self, spent: float = 0) -> dict[str, Any]:
        args = self.args
        left = args.time_limit and time_left(args.time_limit, spent)
        return {"time_limit": left, "verbose": not args.quiet, "threads": args.threads}


def _solve(job: _Job, problem: NamedProblem) -> Result:
    """A repair or fixed integers change the job's problem."""
    args, options = job.args, job.options()
    if args.repair:
        repaired = repair(
            problem, matching(problem, args.hard or []), None, args.norm or 1, **options
        )
        job.problem = cast(NamedProblem, repaired.problem)
        report_moves(job.report, repaired)
        return repaired.result or solve(repaired.problem, **options)  # which fails with the ray
    if args.start is not None:
        start, notes = read_start(args.start, problem)
        job.note(notes)
        if args.fix_integers:
            job.problem = problem = with_integers_fixed(
                problem, start[0], None, args.integer_tolerance
            )
            start = start[0], None, None
        return crossover(problem, *start, **options)
    with AbruptInterrupts(args.solver not in (None, "cro")) as interrupts:
        options["progress"] = interrupts.end_on_progress
        return solve(problem, solver=args.solver, presolve=not args.no_presolve, **options)


def _finish(job: _Job, result: Result) -> None:
    args, problem = job.args, cast(NamedProblem, job.problem)
    asks_vertex = args.unique or args.fix_integers or args.sensitivity
    vertex = Vertex(problem, result) if asks_vertex else None
    uniqueness = vertex.uniqueness() if vertex and args.unique else None
    if vertex and args.fix_integers:
        report_prices(job.report, problem, vertex)
    outputs = (args.solution, solution_text), (args.basis, basis_text)
    texts = {path: text_of(problem, result) for path, text_of in outputs if path}
    if vertex and args.sensitivity:
        texts[args.sensitivity] = sensitivity_text(problem, vertex)
    write_whole(texts)
    if result.adjustment and result.adjustment.cause == "infinity":
        place = result.adjustment.describe(problem.row_names, problem.variable_names)
        job.note([f"the solution crosses {place}"])
    report_result(job.report, args.model.name, problem, result, uniqueness)


def _prove(job: _Job, problem: NamedProblem) -> int:
    args, started = job.args, time.perf_counter()
    try:
        found: Result | CroError = _solve(job, problem)
    except (InfeasibleError, InputError, NumericalError, UnboundedError) as error:
        if isinstance(error, InputError) and args.start and not isinstance(error, NotConvexError):
            raise  # it may concern the start, which the proof would not notice
        found = error
    result = found if isinstance(found, Result) else None
    proof = prove(problem, result, **job.options(time.perf_counter() - started))
    job.note([proof.note] if proof.note else [])
    write_whole({args.proof: proof.text()} if args.proof else {})
    report_proof(job.report, problem, proof)
    if proof.verdict != "optimal":
        return BAD_INPUT if proof.verdict == "nonconvex" else FAILED
    if isinstance(found, Result):
        _finish(job, found)
    elif args.solution or args.basis or args.sensitivity or args.unique:
        raise found  # these need a vertex in floating point
    return 0


def _run(job: _Job) -> int:
    args = job.args
    check_outputs(args)
    problem = job.problem = read(args.model, relax=args.relax or args.fix_integers)
    job.note([note for note in problem.notes if not (args.fix_integers and note.endswith(RELAXED))])
    if args.check:
        job.note(check_proof(job.report, problem, args.check))
    elif args.exact or args.proof:
        return _prove(job, problem)
    else:
        _finish(job, _solve(job, problem))
    return 0


def main(argv: Sequence[str] | None = None) -> int:
    job, code = _Job(parse_arguments(argv)), 0
    try:
        # The report and the notes follow, in the model's own sense and names.
        with contextlib.redirect_stdout(io.StringIO()), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "the solution crosses a bound")
            code = _run(job)
        job.show()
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
    return code


def _report_failure(job: _Job, error: CroError) -> int:
    message, lines, proof = explain(error, job.problem) if job.problem else (error.message, [], {})
    print(f"cro: error: {message}", *lines, sep="\n  ", file=sys.stderr)
    if isinstance(error, InfeasibleError) and not (job.args.repair or job.args.fix_integers):
        print("cro: --repair finds the least change of the bounds that helps", file=sys.stderr)
    job.report.keys |= {"status": error.status, "message": message, **proof}
    job.show()
    return BAD_INPUT if isinstance(error, InputError) else FAILED
