"""PuLP 3 and 4: problem.solve(CRO()). The import also registers pulp.getSolver("CRO")."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

import numpy as np

from .._model.errors import CroError, InputError
from ._modelling.explanation import Explanation
from ._modelling.follower import follower_of
from ._modelling.labels import Labels, scalar_blocks
from ._modelling.outcome import Outcome, report, solved
from ._modelling.statement import Statement, Triplets, bounds_of
from ._modelling.versions import joining

with joining("pulp"):
    import pulp

__all__ = ["CRO", "explain"]

# In PuLP 4 a model is held in Rust. Its Python objects are made anew each time, and have numbers.
_IS_PULP_4 = hasattr(pulp, "LpSolveStats")
_STATUS_NAMES = {"time_limit": "TimeLimit", "iteration_limit": "IterationLimit"}
_OF_PULP = ("warmStart", "keepFiles", "logPath", "gapRel", "gapAbs", "path")
_PLACEHOLDER = "__dummy"  # PuLP adds this variable to a constant objective


def _key(thing: Any) -> int:
    return int(thing.id) if _IS_PULP_4 else id(thing)


class _PulpLabels(Labels):
    def identify(self, thing: Any) -> Hashable:
        if not isinstance(thing, pulp.LpVariable | pulp.LpConstraint):
            return id(thing)
        return isinstance(thing, pulp.LpVariable), _key(thing), str(thing.name)

    def members(self, thing: Any) -> dict[Any, Any] | None:
        return thing if type(thing) is dict else None  # as LpVariable.dicts makes


def _named_constraints(lp: Any) -> tuple[list[Any], list[str]]:
    if _IS_PULP_4:
        return (constraints := lp.constraints()), [c.name for c in constraints]
    by_name = lp._constraints if hasattr(lp, "_constraints") else lp.constraints
    return list(by_name.values()), list(by_name)


def _state(lp: Any, *, relax: bool) -> tuple[Statement, list[Any], list[Any]]:
    """Also the variables and the constraints, in its order."""
    if not relax and (lp.has_sos() if _IS_PULP_4 else lp.sos1 or lp.sos2):
        raise InputError("cro solves no model with special ordered sets")
    variables, (constraints, row_names) = lp.variables(), _named_constraints(lp)
    place = {_key(v): j for j, v in enumerate(variables)}.__getitem__
    A, g, objective = Triplets(), np.zeros(len(variables)), lp.objective
    for i, constraint in enumerate(constraints):
        terms = constraint.items()
        A.add_row(i, [place(_key(v)) for v, _ in terms], [value for _, value in terms])
    for variable, cost in () if objective is None else objective.items():
        g[place(_key(variable))] = cost

    def make_labels(n: int) -> Labels:
        blocks = scalar_blocks(variables, (v.name for v in variables))
        blocks = [block for block in blocks if block.name != _PLACEHOLDER]
        blocks += scalar_blocks(constraints, row_names, n)
        return _PulpLabels(blocks, n + len(constraints), lp)

    statement = Statement(
        sign=lp.sense,
        H=None,
        g=g,
        A=A.matrix(len(constraints), len(variables)),
        lower=bounds_of(
            [v.lowBound for v in variables] + [c.getLb() for c in constraints], -np.inf
        ),
        upper=bounds_of([v.upBound for v in variables] + [c.getUb() for c in constraints], np.inf),
        keys=np.array([_key(thing) for thing in variables + constraints], np.int64),
        make_labels=make_labels,
        offset=0 if objective is None else objective.constant,
        integers=[j for j, v in enumerate(variables) if not relax and v.cat != pulp.LpContinuous],
        read_values=lambda: bounds_of((v.varValue for v in variables), np.nan),
    )
    return statement, variables, constraints


def explain(model: Any, *, fix_integers: bool = False, **options: Any) -> Explanation:
    """Prices, ranges, conflicts and repairs of an LpProblem, by its variables and constraints.

    With `fix_integers`, integer variables are held at the values that they have, as another solver
    left them. The options are those of `cro_py.solve`. It raises InputError if the model is no LP.
    """
    return Explanation(_state(model, relax=False)[0], follower_of(model), fix_integers, options)


def _assign(outcome: Outcome, variables: list[Any], constraints: list[Any]) -> None:
    nothing = [None] * (len(variables) + len(constraints))
    x, c, y, z = [part.tolist() for part in outcome.solution or ()] or [nothing] * 4
    for variable, value, cost in zip(variables, x, z, strict=False):
        variable.varValue, variable.dj = value, cost
    for constraint, value, price in zip(constraints, c, y, strict=False):
        constraint.pi = price
        constraint.slack = None if value is None else 0.0 - constraint.constant - value


def _status_for_pulp_3(lp: Any, status: str) -> int:
    statuses = {
        "optimal": (pulp.LpStatusOptimal, pulp.LpSolutionOptimal),
        "infeasible": (pulp.LpStatusInfeasible, pulp.LpSolutionInfeasible),
        "unbounded": (pulp.LpStatusUnbounded, pulp.LpSolutionUnbounded),
    }
    lp.assignStatus(*statuses.get(status, (pulp.LpStatusNotSolved, pulp.LpSolutionNoSolutionFound)))
    return int(lp.status)


class CRO(pulp.LpSolver):  # type: ignore[misc]
    """PuLP's solver "CRO". `mip=False` relaxes integer variables.

    Further keywords are those of `cro_py.solve`, and `logPath` for a file with the summary. PuLP's
    `warmStart`, `keepFiles`, `gapRel` and `gapAbs` are accepted and change nothing: a second solve
    of a problem starts from the vertex of the first, no files are made, and there is no gap.

    `pi`, `dj` and `slack` have CBC's signs. The problem's `solverModel` is our Result. A model that
    is no LP, and an unknown option, raise PulpSolverError.
    """

    name = "CRO"

    def __init__(
        self, mip: bool = True, msg: bool = True, timeLimit: float | None = None, **options: Any
    ) -> None:
        super().__init__(mip, msg, options.pop("options", None), timeLimit, **options)

    def available(self) -> bool:
        """Always true."""
        return True

    def copy(self) -> CRO:
        """A solver with the same options."""
        return type(self)(self.mip, self.msg, self.timeLimit, **self.optionsDict)

    def actualSolve(self, lp: Any, **options: Any) -> Any:
        """PuLP calls this from `lp.solve`. The `options` add to this solver's own."""
        started = pulp.apis.core.clocks() if _IS_PULP_4 else None
        given = (
            {"verbose": bool(self.msg), "time_limit": self.timeLimit} | self.optionsDict | options
        )
        ours = {name: value for name, value in given.items() if name not in _OF_PULP}
        try:
            statement, variables, constraints = _state(lp, relax=not self.mip)
            outcome = solved(statement, follower_of(lp), ours)
        except CroError as error:
            raise pulp.PulpSolverError(error.message) from error
        if outcome.status == "error":
            raise pulp.PulpSolverError(report(statement, outcome))
        if self.msg and not outcome.result:
            print(report(statement, outcome))
        if path := given.get("logPath"):
            with open(path, "w", encoding="utf-8") as log:
                print(report(statement, outcome), file=log)
        _assign(outcome, variables, constraints)
        lp.solverModel = outcome.result
        if not _IS_PULP_4:
            return _status_for_pulp_3(lp, outcome.status)
        status = pulp.LpSolveStatus[_STATUS_NAMES.get(outcome.status, outcome.status.title())]
        return self.buildStats(lp, status, outcome.result is not None, start=started)

    def actualResolve(self, lp: Any, **options: Any) -> Any:
        """The same, since every solve starts from the last vertex."""
        return self.actualSolve(lp, **options)


with joining("pulp"):
    if hasattr(pulp.apis, "addSolver"):
        pulp.apis.addSolver(CRO)
    else:
        pulp.apis._all_solvers.append(CRO)
