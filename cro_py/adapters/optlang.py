"""An optlang interface. With COBRApy, the import registers model.solver = "cro".

While only bounds and linear costs change, each solve is an update of the last vertex.
"""

from __future__ import annotations

import importlib
import importlib.util
import sys
from typing import Any

import numpy as np
from optlang import interface, matrix_interface

from .._model.problem import Problem
from .._model.result import Result
from .._sensitivity.vertex import Vertex
from .._solving.solve import solve
from ._modelling import Triplets, minimisation, outcome_of, refuse_integers

__all__ = ["Configuration", "Constraint", "Model", "Objective", "Variable"]


def _matrix(entries: dict[tuple[str, str], float], rows: list[str], columns: list[str]) -> Any:
    row, column = (dict(zip(names, range(len(names)), strict=True)) for names in (rows, columns))
    places = [row[i] for i, _ in entries], [column[j] for _, j in entries]
    return Triplets(*places, list(entries.values())).matrix(len(rows), len(columns))


class _Kept:
    """The matrices, and the last vertex for them. Sorting makes a run repeatable."""

    def __init__(self, data: _Data) -> None:
        self.shape = [part.copy() for part in data.shape()]
        self.direction = data.direction
        self.variables, self.rows = sorted(data.variables), sorted(data.constraints)
        self._A = _matrix(data.constraint_coefs, self.rows, self.variables)
        self._H = 2 * _matrix(data.obj_quadratic_coefs, self.variables, self.variables)
        self._last: tuple[Problem, Result] | None = None
        self._vertex: Vertex | None = None

    def solve(self, data: _Data) -> Result:
        cost = dict.fromkeys(self.variables, 0.0) | data.obj_linear_coefs
        g, c_l, c_u, x_l, x_u = (
            np.fromiter(map(numbers.__getitem__, names), float, len(names))
            for numbers, names in (
                (cost, self.variables),
                (data.constraint_lbs, self.rows),
                (data.constraint_ubs, self.rows),
                (data.variable_lbs, self.variables),
                (data.variable_ubs, self.variables),
            )
        )
        limit, threads = data.settings["time_limit"] or None, data.settings["threads"]
        if self._last and self.variables:
            self._vertex = self._vertex or Vertex(*self._last, threads=threads)
            new = {"g": data.direction * g, "c_l": c_l, "c_u": c_u, "x_l": x_l, "x_u": x_u}
            old = self._vertex.problem
            changed = {k: v for k, v in new.items() if not np.array_equal(v, getattr(old, k))}
            return self._vertex.update(**changed, time_limit=limit)
        problem = minimisation(data.direction, self._H, g, self._A, c_l, c_u, x_l, x_u)
        self._last = problem, solve(problem, time_limit=limit, threads=threads)
        return self._last[1]


class _Data(matrix_interface.MatrixProblem):  # type: ignore[misc]
    _kept: _Kept | None = None

    def shape(self) -> list[Any]:
        """What an update does not change."""
        return [self.variables, self.constraints, self.constraint_coefs, self.obj_quadratic_coefs]

    def solve(self) -> None:
        refuse_integers(sorted(self.integer_vars))
        kept = self._kept
        turned = kept and self.obj_quadratic_coefs and kept.direction != self.direction
        if kept is None or turned or kept.shape != self.shape():
            kept = self._kept = _Kept(self)
        outcome = outcome_of(self.direction, lambda: kept.solve(self))
        self.status, self.obj_value, self.info = outcome.status, outcome.objective, outcome.result
        if self.settings["verbose"] > 1:
            print(outcome.result.summary() if outcome.result else outcome.message)
        # COBRApy reads the values of an infeasible model too, so they are there, as NaN.
        numbers = outcome.solution or [np.full(len(kept.variables + kept.rows), np.nan)] * 4
        names = kept.variables, kept.rows, kept.rows, kept.variables
        self.primals, self.cprimals, self.duals, self.vduals = (
            dict(zip(own, part.tolist(), strict=False))
            for own, part in zip(names, numbers, strict=True)
        )

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"_kept": None}

    def still_valid(self, *_: Any) -> bool:
        return False  # optlang's question about an old point, which an update makes needless


class Variable(matrix_interface.Variable):  # type: ignore[misc]
    pass


class Constraint(matrix_interface.Constraint):  # type: ignore[misc]
    pass


class Objective(matrix_interface.Objective):  # type: ignore[misc]
    pass


class Configuration(matrix_interface.Configuration):  # type: ignore[misc]
    """`timeout` and `verbosity` take effect. Tolerances do not: ours is tighter than optlang's."""


class Model(matrix_interface.Model):  # type: ignore[misc]
    """`problem.info` is our Result."""

    ProblemClass = _Data
    status_map = {  # noqa: RUF012
        "optimal": interface.OPTIMAL,
        "infeasible": interface.INFEASIBLE,
        "unbounded": interface.UNBOUNDED,
        "time_limit": interface.TIME_LIMIT,
        "iteration_limit": interface.ITERATION_LIMIT,
        "error": interface.NUMERIC,
    }


if importlib.util.find_spec("cobra"):
    _lists = importlib.import_module("cobra.util.solver")
    _lists.solvers["cro"] = sys.modules[__name__]
    _lists.qp_solvers.append(_lists.interface_to_str(__name__))
