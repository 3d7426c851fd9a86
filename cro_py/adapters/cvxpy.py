"""CVXPY: `problem.solve(solver=Crossover())`."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._arrays import Array
from .._errors import CroError, InfeasibleError, UnboundedError, require
from .._problem import Problem
from .._solve import solve
from ._shared import stack_rows

require("cvxpy")

from cvxpy import settings  # noqa: E402
from cvxpy.error import SolverError  # noqa: E402
from cvxpy.reductions.solution import Solution  # noqa: E402
from cvxpy.reductions.solvers.qp_solvers.qp_solver import QpSolver  # noqa: E402
from cvxpy.reductions.solvers.utilities import extract_dual_value, get_dual_values  # noqa: E402

__all__ = ["Crossover"]


class Crossover(QpSolver):  # type: ignore[misc]
    """Solves an LP or QP with cro_py.solve, whose options can be passed to `problem.solve`.

    Afterwards `problem.solver_stats.extra_stats` is our Result, for CVXPY's standard form.
    """

    BOUNDED_VARIABLES = True

    def name(self) -> str:
        return "CRO"

    def import_solver(self) -> None:
        require("clarabel")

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
        P, b, h = data[settings.P], data[settings.B], data[settings.G]
        problem = Problem(
            (P + P.T) / 2,
            data[settings.Q],
            stack_rows(data["n_var"], data[settings.A], data[settings.F]),
            np.r_[b, np.full(len(h), -np.inf)],
            np.r_[b, h],
            data.get(settings.LOWER_BOUNDS),
            data.get(settings.UPPER_BOUNDS),
        )
        options = {key: value for key, value in solver_opts.items() if key != "use_quad_obj"}
        try:
            return solve(problem, verbose=verbose, **options), len(b)
        except (InfeasibleError, UnboundedError) as error:
            return error, len(b)
        except CroError as error:
            raise SolverError(f"the crossover failed: {error}") from error

    def invert(self, solution: Any, inverse_data: Any) -> Any:
        result, equalities = solution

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
            return Solution(settings.UNBOUNDED, -np.inf, {}, {}, {settings.EXTRA_STATS: result})
        if isinstance(result, InfeasibleError):
            duals = {} if result.certificate is None else duals_of(result.certificate.rows)
            return Solution(settings.INFEASIBLE, np.inf, {}, duals, {settings.EXTRA_STATS: result})
        statistics = {settings.SOLVE_TIME: result.times.total, settings.EXTRA_STATS: result}
        objective = result.objective + inverse_data[settings.OFFSET]
        variables = {inverse_data[self.VAR_ID]: result.x}
        return Solution(settings.OPTIMAL, objective, variables, duals_of(result.y), statistics)
