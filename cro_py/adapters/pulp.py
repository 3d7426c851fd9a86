"""PuLP: problem.solve(CRO()). The import also registers pulp.getSolver("CRO")."""

from __future__ import annotations

from typing import Any

import numpy as np
import pulp

from .._model.errors import CroError, InputError
from ._modelling import Outcome, Triplets, bounds_of, minimisation, refuse_integers, solved

__all__ = ["CRO"]

_STATUSES = {
    "optimal": (pulp.LpStatusOptimal, pulp.LpSolutionOptimal),
    "infeasible": (pulp.LpStatusInfeasible, pulp.LpSolutionInfeasible),
    "unbounded": (pulp.LpStatusUnbounded, pulp.LpSolutionUnbounded),
}
_NOT_SOLVED = pulp.LpStatusNotSolved, pulp.LpSolutionNoSolutionFound


class CRO(pulp.LpSolver):  # type: ignore[misc]
    """`mip=False` relaxes integer variables. Further keywords are those of cro_py.solve().

    `pi`, `dj` and `slack` have CBC's signs. The problem's `solverModel` is our Result.
    """

    name = "CRO"

    def __init__(
        self, mip: bool = True, msg: bool = True, timeLimit: float | None = None, **options: Any
    ) -> None:
        super().__init__(mip, msg, options.pop("options", None), timeLimit, **options)

    def available(self) -> bool:
        return True

    def copy(self) -> CRO:
        return type(self)(self.mip, self.msg, self.timeLimit, **self.optionsDict)

    def actualSolve(self, lp: Any, **options: Any) -> int:
        variables = lp.variables()
        constraints = list(
            (lp._constraints if hasattr(lp, "_constraints") else lp.constraints).values()
        )
        try:
            outcome = self._solve(lp, variables, constraints, options)
        except CroError as error:
            raise pulp.PulpSolverError(error.message) from error
        if outcome.status == "error":
            raise pulp.PulpSolverError(outcome.message)
        nothing = [None] * (len(variables) + len(constraints))
        x, c, y, z = [part.tolist() for part in outcome.solution or ()] or [nothing] * 4
        for variable, value, cost in zip(variables, x, z, strict=False):
            variable.varValue, variable.dj = value, cost
        for constraint, value, price in zip(constraints, c, y, strict=False):
            constraint.pi = price
            constraint.slack = None if value is None else 0.0 - constraint.constant - value
        lp.solverModel = outcome.result
        lp.assignStatus(*_STATUSES.get(outcome.status, _NOT_SOLVED))
        return int(lp.status)

    def _solve(
        self, lp: Any, variables: list[Any], constraints: list[Any], options: dict[str, Any]
    ) -> Outcome:
        refuse_integers(v.name for v in variables if self.mip and v.cat != pulp.LpContinuous)
        if self.mip and (lp.sos1 or lp.sos2):
            raise InputError("cro solves no model with special ordered sets")
        place, A = {id(v): j for j, v in enumerate(variables)}.__getitem__, Triplets()
        for i, constraint in enumerate(constraints):
            A.add_row(i, map(place, map(id, constraint.expr)), constraint.expr.values())
        g, objective = np.zeros(len(variables)), lp.objective or pulp.LpAffineExpression()
        g[list(map(place, map(id, objective)))] = list(objective.values())
        problem = minimisation(
            lp.sense,
            None,
            g,
            A.matrix(len(constraints), len(variables)),
            bounds_of([c.getLb() for c in constraints], -np.inf),
            bounds_of([c.getUb() for c in constraints], np.inf),
            bounds_of([v.lowBound for v in variables], -np.inf),
            bounds_of([v.upBound for v in variables], np.inf),
            offset=objective.constant,
        )
        own = {"verbose": bool(self.msg), "time_limit": self.timeLimit}
        return solved(lp.sense, problem, own | self.optionsDict | options)


pulp.apis._all_solvers.append(CRO)
