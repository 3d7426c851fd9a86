"""CVXPY: `problem.solve(solver=Crossover())`."""

from __future__ import annotations

import contextlib
import inspect
import time
from typing import Any, cast

import numpy as np

from .._binding.arrays import Array
from .._model.errors import (
    CroError,
    InfeasibleError,
    InputError,
    LimitError,
    UnboundedError,
    require,
)
from .._model.problem import VECTOR_NAMES, Problem
from .._model.result import Result
from .._sensitivity.vertex import Vertex
from .._solving.solve import solve
from ._shared import rows_of, stack_rows, with_huge_bounds_told

require("cvxpy")

from cvxpy import settings  # noqa: E402
from cvxpy.error import SolverError  # noqa: E402
from cvxpy.reductions.solution import Solution  # noqa: E402
from cvxpy.reductions.solvers.qp_solvers.qp_solver import QpSolver  # noqa: E402
from cvxpy.reductions.solvers.utilities import extract_dual_value, get_dual_values  # noqa: E402

__all__ = ["Crossover"]

_OPTIONS = [*inspect.signature(solve).parameters][1:]


def _solve_again(
    cache: dict[str, Any], problem: Problem, options: dict[str, Any], warm: bool
) -> Result:
    """The last problem and result are cached, and become a Vertex only once that is of use."""
    last, result, vertex, settings_then = cache.get("CRO", (None, None, None, None))
    kept = {key: options[key] for key in ("tolerance", "threads") if key in options}
    limited = not options.keys() <= {*kept, "solver", "verbose"}  # an update takes no limits
    fits = last is not None and (last.n, last.m, settings_then) == (problem.n, problem.m, kept)
    warm = warm and fits and not limited
    if warm and vertex is None:
        with contextlib.suppress(InputError):  # a basis can be too nearly singular to keep
            vertex = Vertex(last, result, **kept)
    if warm and vertex is not None:
        data = {name: getattr(problem, name) for name in (*VECTOR_NAMES, "H", "A")}
        same = [name for name in "HA" if (data[name] != getattr(last, name)).nnz == 0]
        result = vertex.update(**{name: value for name, value in data.items() if name not in same})
        if options["verbose"]:
            print(result.summary())
    else:
        result, vertex = solve(problem, **options), None
    cache["CRO"] = problem, result, vertex, kept
    return cast(Result, result)


class Crossover(QpSolver):  # type: ignore[misc]
    """Solves an LP or QP with cro_py.solve, whose options can be passed to `problem.solve`.

    CVXPY keeps the keyword `solver` for itself, so ours is given here: Crossover(solver="highs").
    Afterwards `problem.solver_stats.extra_stats` is our Result, for CVXPY's standard form.
    """

    BOUNDED_VARIABLES = True

    def __init__(self, solver: str | None = None) -> None:
        super().__init__()
        self._solver = solver

    # CVXPY keeps its caches only while the solver compares equal.
    def __eq__(self, other: object) -> bool:
        return isinstance(other, Crossover) and other._solver == self._solver

    def __hash__(self) -> int:
        return hash((Crossover, self._solver))

    def name(self) -> str:
        return "CRO"

    def import_solver(self) -> None:
        require("scipy.sparse")

    def cite(self, data: Any) -> str:
        return ""

    def solve_via_data(
        self,
        data: Any,
        warm_start: bool,
        verbose: bool,
        solver_opts: dict[str, Any],
        solver_cache: Any = None,
    ) -> Any:
        started = time.perf_counter()
        P, b, h = data[settings.P], data[settings.B], data[settings.G]
        problem = Problem(
            (P + P.T) / 2,
            data[settings.Q],
            stack_rows(
                *(rows_of(key, data[key], data["n_var"]) for key in (settings.A, settings.F))
            ),
            np.r_[b, np.full(len(h), -np.inf)],
            np.r_[b, h],
            data.get(settings.LOWER_BOUNDS),
            data.get(settings.UPPER_BOUNDS),
        )
        options = {key: value for key, value in solver_opts.items() if key != "use_quad_obj"}
        if unknown := sorted(options.keys() - _OPTIONS):
            raise SolverError(f"unknown options {unknown}; those of cro_py.solve are {_OPTIONS}")
        options = {"solver": self._solver, "verbose": verbose} | options
        cache = {} if solver_cache is None else solver_cache
        outcome: Result | CroError
        try:
            outcome = _solve_again(cache, with_huge_bounds_told(problem), options, warm_start)
        except (InfeasibleError, UnboundedError) as error:
            outcome = error
        except LimitError as error:
            error.x = np.zeros(problem.n) if error.x is None else error.x
            outcome = error
        except CroError as error:
            raise SolverError(f"the crossover failed: {error}") from error
        return outcome, len(b), problem.m, time.perf_counter() - started

    def invert(self, solution: Any, inverse_data: Any) -> Any:
        result, equalities, rows, seconds = solution
        statistics = {settings.SOLVE_TIME: seconds, settings.EXTRA_STATS: result}

        def duals_of(y: Array) -> dict[int, Any]:
            parts = {self.EQ_CONSTR: 0.0 - y[:equalities], self.NEQ_CONSTR: 0.0 - y[equalities:]}
            return {
                key: value
                for kind, part in parts.items()
                for key, value in get_dual_values(
                    part, extract_dual_value, inverse_data[kind]
                ).items()
            }

        if isinstance(result, UnboundedError):
            return Solution(settings.UNBOUNDED, -np.inf, {}, {}, statistics)
        if isinstance(result, InfeasibleError):
            duals = {} if result.certificate is None else duals_of(result.certificate.rows)
            return Solution(settings.INFEASIBLE, np.inf, {}, duals, statistics)
        if isinstance(result, LimitError):  # CVXPY evaluates the objective at this point itself
            last = {inverse_data[self.VAR_ID]: result.x}
            unknown = duals_of(np.full(rows, np.nan))
            return Solution(settings.USER_LIMIT, np.nan, last, unknown, statistics)
        statistics[settings.NUM_ITERS] = sum(result.counts) - result.counts.factorizations
        objective = result.objective + inverse_data[settings.OFFSET]
        variables = {inverse_data[self.VAR_ID]: result.x}
        return Solution(settings.OPTIMAL, objective, variables, duals_of(result.y), statistics)
