"""linopy and PyPSA: the import registers solver_name="cro"."""

from __future__ import annotations

import functools
import inspect
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from .._binding.arrays import Array
from .._formats.draft import NamedProblem
from .._formats.starts import read_start
from .._formats.text import read_text, reading
from .._model.errors import InputError
from .._sensitivity.labels import named_problem
from .._solving.crossover import crossover
from ._highs_files import basis_text, solution_text
from ._modelling.explanation import Explanation
from ._modelling.follower import follower_of
from ._modelling.outcome import Outcome, checked_options, conflict_of, outcome_of, report, solved
from ._modelling.statement import Statement
from ._modelling.versions import joining

with joining("linopy"):
    import linopy
    from linopy import solvers
    from linopy.constants import Solution, SolverReport, SolverStatus, Status
    from linopy.solvers import Solver, SolverFeature

    from ._linopy_model import state, units_of
    from ._pypsa_network import NetworkExplanation

__all__ = ["CRO", "explain", "optimize", "solve"]

_CONDITIONS = {"error": "internal_solver_error"}  # the other words are ours too


def _check_network(network: Any) -> None:
    if not hasattr(network, "optimize"):
        raise InputError(
            f"a linopy model or a PyPSA network is needed, not {type(network).__name__}"
        )


def explain(model: Any, *, fix_integers: bool = False, **options: Any) -> Explanation:
    """Prices, ranges, conflicts and repairs of a linopy model, by its names and coordinates.

    A PyPSA network stands for the model that it last made, and then `prices()` is a table of
    snapshots and buses. With `fix_integers`, integer variables are held at the solution that they
    have, as another solver left it. The options are those of `cro_py.solve`. It raises InputError
    if the model is no LP or convex QP.
    """
    network = None
    if not isinstance(model, linopy.Model):
        _check_network(network := model)
        if getattr(network, "_model", None) is None:
            raise InputError("the network has no model yet: call its optimize() first")
        model = network.model
    statement = state(model)
    statement.units = units_of(model, statement)
    arguments = statement, follower_of(model), fix_integers, options
    return Explanation(*arguments) if network is None else NetworkExplanation(network, *arguments)


def solve(model: Any, **options: Any) -> tuple[str, str]:
    """As `model.solve("cro", **options)`, but it drops no small coefficient from the model.

    It returns the status and the termination condition. The options are those of `cro_py.solve`. A
    PyPSA network is passed on to `optimize`.

    It raises InputError if the model is no LP or convex QP.
    """
    if not isinstance(model, linopy.Model):
        return optimize(model, **options)
    solver = CRO.from_model(model, io_api="direct", options=options)
    result = solver._run_direct()
    model.reset_solution()
    verdict: tuple[str, str] = model.assign_result(result, solver)
    return verdict


def optimize(
    network: Any,
    *,
    create_model: bool | dict[str, Any] = True,
    extra_functionality: Callable[[Any, Any], None] | None = None,
    assign_all_duals: bool = False,
    **options: Any,
) -> tuple[str, str]:
    """As `network.optimize(solver_name="cro")`, with the options of `cro_py.solve`.

    `create_model` may hold the arguments for `network.optimize.create_model()`, such as the
    snapshots. If it is False, the model that the network already has is solved.

    `extra_functionality` and `assign_all_duals` are PyPSA's. It raises PyPSA's errors for an
    inconsistent network, and InputError if the model is no LP or convex QP.
    """
    _check_network(network)
    shared = {
        "extra_functionality": extra_functionality,
        "assign_all_duals": assign_all_duals,
        "solver_name": "cro",
        "solver_options": options | {"sanitize_zeros": False},
    }
    if create_model is False:
        status, condition = network.optimize.solve_model(**shared)
    else:
        given = {} if create_model is True else dict(create_model)
        given.pop("consistency_check", None)  # the call below always makes it
        direct = given.keys() & inspect.signature(network.optimize).parameters
        arguments = {name: given.pop(name) for name in direct}
        status, condition = network.optimize(**arguments, model_kwargs=given, **shared)
    return status, condition


def _spread(numbers: Array, labels: Array, count: int) -> Array:
    by_label = np.full(count, np.nan)
    by_label[labels] = numbers
    return by_label


def _with_file_names(statement: Statement) -> NamedProblem:
    """The names that linopy gives in the files that it writes."""
    keys, n = statement.keys.tolist(), statement.n
    names = (f"x{key}" for key in keys[:n]), (f"c{key}" for key in keys[n:])
    return named_problem(statement.problem(), *names, maximizes=statement.sign < 0)


def _is_basis_file(path: Path) -> bool:
    with reading(path):
        return read_text(path).startswith("HiGHS")


class CRO(Solver):  # type: ignore[misc]
    """linopy's solver "cro". Its options are those of `cro_py.solve`, and `log_to_console`.

    It reads the model's matrices, whatever the `io_api`. `model.solver_model` is our Result. The
    files `solution_fn` and `basis_fn` are in HiGHS's formats. A solution file in `warmstart_fn` is
    crossed over from. A basis file there is not used, since a second solve of a model starts from
    the vertex of the first anyway.
    """

    io_api: str | None
    _outcome: Outcome | None
    display_name = "cro-py"
    features = frozenset(
        {
            SolverFeature.QUADRATIC_OBJECTIVE,
            SolverFeature.DIRECT_API,
            SolverFeature.LP_FILE_NAMES,
            SolverFeature.SOLUTION_FILE_NOT_NEEDED,
            SolverFeature.IIS_COMPUTATION,
        }
    )

    @classmethod
    def is_available(cls) -> bool:
        return True

    def _build(self, **arguments: Any) -> None:
        self._statement, self._outcome = state(self.model), None
        self._file_arguments = (
            None if self.io_api == "direct" else arguments | {"io_api": self.io_api}
        )
        self._cache_model_labels(self.model)
        self.io_api = "direct"

    def _build_direct(self, **arguments: Any) -> None:
        self._build(**arguments)

    def _run_direct(
        self,
        solution_fn: Path | None = None,
        log_fn: Path | None = None,
        warmstart_fn: Path | None = None,
        basis_fn: Path | None = None,
        **_: Any,
    ) -> Any:
        statement, started = self._statement, time.perf_counter()
        outcome = self._outcome = self._solve(warmstart_fn)
        seconds = time.perf_counter() - started
        if log_fn:
            Path(log_fn).write_text(report(statement, outcome) + "\n", encoding="utf-8")
        if solution_fn and self._file_arguments:  # so linopy was asked to keep its files
            self._write_problem(self._file_arguments)
        for path, text_of in ((solution_fn, solution_text), (basis_fn, basis_text)):
            if path and outcome.result:
                text = text_of(_with_file_names(statement), outcome.result)
                Path(path).write_text(text, encoding="utf-8")

        status = Status.from_termination_condition(_CONDITIONS.get(outcome.status, outcome.status))
        solution = Solution()
        if outcome.solution:
            primal = _spread(outcome.solution.x[: len(self._vlabels)], self._vlabels, self._n_vars)
            dual = _spread(outcome.solution.y, self._clabels, self._n_cons)
            solution = Solution(primal, dual, outcome.objective)
        elif status.is_ok:  # linopy expects a point after a limit, and we give no unverified one
            status = Status(SolverStatus.warning, status.termination_condition)
        self.solver_model = outcome.result
        return self._make_result(status, solution, outcome.result, SolverReport(runtime=seconds))

    def _solve(self, start_file: Path | None) -> Outcome:
        statement, options = self._statement, dict(self.options)
        options.setdefault("verbose", bool(options.pop("log_to_console", False)))
        if not start_file or _is_basis_file(Path(start_file)):
            return solved(statement, follower_of(self.model), options)
        statement.refuse_integers()
        problem = _with_file_names(statement)
        start, _ = read_start(Path(start_file), problem)
        return outcome_of(
            statement.sign, lambda: crossover(problem, *start, **checked_options(options))
        )

    def _write_problem(self, arguments: dict[str, Any]) -> None:
        if path := arguments.get("problem_fn"):
            others = {name: value for name, value in arguments.items() if name != "problem_fn"}
            self.model.to_file(Path(path), **others)

    def _conflict(self) -> list[int]:
        """The labels of the constraints in it."""
        if self._outcome is None:
            raise ValueError("the model must be solved first")
        statement = self._statement
        entries, _ = conflict_of(statement, self._outcome)
        return sorted(statement.keys[entries[entries >= statement.n]].tolist())

    def __getstate__(self) -> dict[str, Any]:
        return super().__getstate__() | {"_statement": None, "_outcome": None}  # type: ignore[no-any-return]


def _add_to_names() -> None:
    """linopy finds a solver's class through an enumeration, which Python gives no way to extend."""
    names = solvers.SolverName
    member = object.__new__(names)
    member._name_, member._value_ = "CRO", "cro"
    type.__setattr__(names, "CRO", member)
    names._member_map_["CRO"] = names._value2member_map_["cro"] = member
    names._member_names_.append("CRO")
    solvers.CRO = CRO


def _add_to_lists() -> None:
    solvers._SOLVER_PROBE_ORDER += ("cro",)  # last, so that linopy's default does not change
    solvers.QUADRATIC_SOLVERS.append("cro")
    solvers.NO_SOLUTION_FILE_SOLVERS.append("cro")
    solvers._QuadraticSolvers._filter |= {"cro"}
    for listed in (solvers.available_solvers, solvers.quadratic_solvers, solvers.licensed_solvers):
        listed.refresh()


def _add_to_infeasibilities() -> None:
    """That method knows three solvers by their types, and has no place for another."""
    theirs = linopy.Model.compute_infeasibilities

    @functools.wraps(theirs)
    def compute_infeasibilities(model: Any) -> Any:
        return model.solver._conflict() if isinstance(model.solver, CRO) else theirs(model)

    linopy.Model.compute_infeasibilities = compute_infeasibilities


with joining("linopy"):
    _add_to_names()
    _add_to_lists()
    _add_to_infeasibilities()
