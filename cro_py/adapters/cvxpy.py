"""CVXPY: the import registers solver="CRO". `problem.solve(solver=Crossover())` is the same."""

from __future__ import annotations

import sys
import time
from typing import Any

import numpy as np

from .._binding.arrays import Array
from .._model.errors import CroError, InfeasibleError, LimitError, UnboundedError, require
from ._modelling.explanation import Explanation
from ._modelling.follower import Follower
from ._modelling.outcome import OPTIONS, solved
from ._modelling.versions import joining

with joining("cvxpy"):
    import cvxpy
    from cvxpy import settings
    from cvxpy.error import SolverError
    from cvxpy.reductions.solution import Solution
    from cvxpy.reductions.solvers import defines
    from cvxpy.reductions.solvers.qp_solvers.qp_solver import QpSolver
    from cvxpy.reductions.solvers.utilities import extract_dual_value, get_dual_values

    from ._cvxpy_model import state, with_labels

__all__ = ["Crossover", "explain"]


def explain(problem: Any, *, fix_integers: bool = False, **options: Any) -> Explanation:
    """Prices, ranges, conflicts and repairs of a CVXPY problem, by its variables and constraints.

    Prices have the signs of `dual_value`. A constraint's value is that of its `expr`, the smaller
    side less the greater, so its bound is 0. With `fix_integers`, integer variables are held at the
    values that they have, as another solver left them. The options are those of `cro_py.solve`. It
    raises SolverError if the problem is no LP or QP.
    """
    same = cvxpy.Problem(problem.objective, problem.constraints)  # the caller's keeps its caches
    compiled = same.get_problem_data(_WithIntegers(), ignore_dpp=not problem.is_dpp())
    statement = with_labels(same, *compiled)
    return Explanation(statement, _follower_in(problem._solver_cache), fix_integers, options)


def _follower_in(cache: dict[str, Any]) -> Follower:
    if not isinstance(follower := cache.get("CRO"), Follower):
        follower = cache["CRO"] = Follower()
    return follower


class Crossover(QpSolver):  # type: ignore[misc]
    """Solves an LP or QP with cro_py.solve, whose options can be passed to `problem.solve`.

    CVXPY keeps the keyword `solver` for itself, so ours is given here: Crossover(solver="highs").
    Afterwards `problem.solver_stats.extra_stats` is our Result, for CVXPY's standard form. A second
    solve of a problem starts from the vertex of the first, unless `warm_start` is False.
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
        """ "CRO", for `solver=`."""
        return "CRO"

    def import_solver(self) -> None:
        """CVXPY calls this to see that we are installed."""
        require("scipy.sparse")

    def cite(self, data: Any) -> str:
        """There is nothing to cite."""
        return ""

    def solve_via_data(
        self,
        data: Any,
        warm_start: bool,
        verbose: bool,
        solver_opts: dict[str, Any],
        solver_cache: Any = None,
    ) -> Any:
        """CVXPY calls this with its standard form. Bad input and a failure raise SolverError."""
        started = time.perf_counter()
        options = {key: value for key, value in solver_opts.items() if key != "use_quad_obj"}
        if unknown := sorted(options.keys() - OPTIONS):
            raise SolverError(f"unknown options {unknown}; those of cro_py.solve are {OPTIONS}")
        options = {"solver": self._solver, "verbose": verbose} | options
        cache = {} if solver_cache is None else solver_cache
        if not warm_start:
            cache.pop("CRO", None)
        statement = state(data)
        try:
            outcome = solved(statement, _follower_in(cache), options)
        except CroError as error:
            raise SolverError(f"the crossover failed: {error}") from error
        if outcome.status == "error":
            raise SolverError(f"the crossover failed: {outcome.error}") from outcome.error
        if isinstance(outcome.error, LimitError) and outcome.error.x is None:
            outcome.error.x = np.zeros(statement.n)
        sizes = data["n_eq"], data["n_eq"] + data["n_ineq"]
        return outcome.result or outcome.error, *sizes, time.perf_counter() - started

    def invert(self, solution: Any, inverse_data: Any) -> Any:
        """CVXPY calls this to get its own kind of solution."""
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


class _WithIntegers(Crossover):
    """Only to have CVXPY compile a problem with integer variables."""

    MIP_CAPABLE = True


with joining("cvxpy"):
    defines.SOLVER_MAP_QP["CRO"] = Crossover()
    for _names in (defines.QP_SOLVERS, defines.INSTALLED_SOLVERS):
        _names.append("CRO")
    # skfolio copies the list of installed solvers when it is imported.
    if _skfolio := sys.modules.get("skfolio.optimization.convex._base"):
        _skfolio.INSTALLED_SOLVERS.append("CRO")
