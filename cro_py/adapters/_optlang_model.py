"""optlang's model. Its arrays are made again only after a change of shape or of a coefficient."""

from __future__ import annotations

import math
import pickle
from collections.abc import Iterable
from types import SimpleNamespace
from typing import Any

import numpy as np
from optlang import interface, symbolics
from optlang.container import Container
from optlang.exceptions import SolverError

from .._model.errors import require
from ._modelling.follower import Follower
from ._modelling.labels import Labels, scalar_blocks
from ._modelling.outcome import report, solved
from ._modelling.statement import Statement, Triplets
from ._optlang_parts import Configuration, Constraint, Objective, Variable, bounds_of
from ._split_variables import Merger


class Layout:
    """The model's variables and constraints in one order, with A and the bounds."""

    def __init__(self, model: Model) -> None:
        self.variables, self.constraints = model._variables.values(), model._constraints.values()
        self.column = {variable: j for j, variable in enumerate(self.variables)}
        self.row = {constraint: i for i, constraint in enumerate(self.constraints)}
        self.keys = np.array([id(part) for part in self.variables + self.constraints], np.int64)
        self.integers = [j for j, v in enumerate(self.variables) if v.type != "continuous"]
        A, place = Triplets(), self.column.__getitem__
        for i, constraint in enumerate(self.constraints):
            A.add_row(i, map(place, constraint._linear), constraint._linear.values())
        self.A = A.matrix(len(self.constraints), len(self.variables))
        bounds = [*map(bounds_of, self.variables), *(c._bounds() for c in self.constraints)]
        self.bounds = np.array(bounds).reshape(-1, 2).T.copy()

        self.merger: Merger | None = None

    def entry(self, part: Any) -> int:
        return self.column[part] if part in self.column else len(self.column) + self.row[part]

    def labels(self, n: int) -> Labels:
        blocks = scalar_blocks(self.variables, (v.name for v in self.variables))
        blocks += scalar_blocks(self.constraints, (c.name for c in self.constraints), n)
        return Labels(blocks, n + len(self.constraints))


class Model(interface.Model):  # type: ignore[misc]
    """A model whose every solve but the first starts from the last vertex.

    `problem.info` is our Result of the last solve, or None. In it, two variables that enter the
    model only by their difference are one.
    """

    _variables: Any
    _constraints: Any

    def __init__(self, *arguments: Any, **keywords: Any) -> None:
        self._layout: Layout | None = None
        self._follower = Follower()
        self._solved: Layout | None = None  # that of the last solve
        self._solution: Any = None
        self._objective_value: float | None = None
        self.problem = SimpleNamespace(info=None)
        super().__init__(*arguments, **keywords)

    @classmethod
    def from_lp(cls, text: str) -> Any:
        """The model in the text of an LP file, as optlang's own GLPK interface reads it."""
        return cls.clone(require("optlang.glpk_interface").Model.from_lp(text))

    def _initialize_model_from_problem(self, problem: Any) -> None:
        raise TypeError("cro has no kind of problem from which to make an optlang model")

    def _reshaped(self) -> None:
        self._layout = None

    def _rebounded(self, part: Any, bounds: tuple[float, float]) -> None:
        if self._layout is not None:
            self._layout.bounds[:, self._layout.entry(part)] = bounds

    def _own(self, variable: Any) -> Any:
        """optlang knows a variable by its name."""
        if (own := self._variables.get(variable.name)) is None:
            raise LookupError(f"variable {variable.name} is not in the model")
        return own

    def _adopt(self, variable: Any) -> Any:
        if variable.name not in self._variables:
            self._add_variables([variable])
        return self._own(variable)

    @interface.Model.objective.setter  # type: ignore[untyped-decorator]
    def objective(self, value: Any) -> None:
        expression = value.expression
        interface.Model.objective.fset(self, value)
        value._expression = expression

    def _set_variable_bounds_on_problem(self, *changes: list[tuple[Any, Any]]) -> None:
        for variable in {variable for listed in changes for variable, _ in listed}:
            if self._variables.get(variable.name) is variable:
                self._rebounded(variable, bounds_of(variable))

    def _add_variables(self, variables: Iterable[Any]) -> None:
        self._reshaped()
        super()._add_variables(variables)

    def _add_constraints(self, constraints: Iterable[Any], sloppy: bool = False) -> None:
        for constraint in constraints:
            constraint._read(self, constraint.expression)
            super()._add_constraints([constraint], sloppy=True)

    def _without(self, parts: Any, removed: list[Any]) -> Any:
        for part in removed:
            if part.name not in parts:
                raise LookupError(f"{type(part).__name__} {part.name} is not in the model")
        names = {part.name for part in removed}
        for part in (*removed, *map(parts.get, names)):
            part.problem = None
        self._reshaped()
        return Container(part for part in parts if part.name not in names)

    def _remove_variables(self, variables: list[Any]) -> None:
        gone = {self._own(variable) for variable in variables}
        self._variables = self._without(self._variables, variables)
        for variable in gone:
            del self._variables_to_constraints_mapping[variable.name]
        for part in (*self._constraints, self.objective):
            part._forget(gone)

    def _remove_constraints(self, constraints: list[Any]) -> None:
        self._constraints = self._without(self._constraints, constraints)

    def _statement(self) -> tuple[Statement, Layout]:
        self.update()
        layout = self._layout = self._layout or Layout(self)
        objective, place, n = self.objective, layout.column.__getitem__, len(layout.column)
        g, H = np.zeros(n), None
        g[list(map(place, objective._linear))] = list(objective._linear.values())
        if products := objective._products:
            firsts, seconds = ([place(pair[k]) for pair in products] for k in (0, 1))
            H = Triplets(firsts + seconds, seconds + firsts, 2 * [*products.values()]).matrix(n, n)
        statement = Statement(
            sign=-1 if objective.direction == "max" else 1,
            H=H,
            g=g,
            A=layout.A,
            lower=layout.bounds[0].copy(),
            upper=layout.bounds[1].copy(),
            keys=layout.keys,
            make_labels=layout.labels,
            offset=objective._constant,
            integers=layout.integers,
        )
        return statement, layout

    def optimize(self) -> str:
        """Solve the model, and return optlang's status. It raises InputError for an integer
        variable that its bounds do not fix, and for a number that is not finite."""
        status = self._optimize()  # once, where optlang would try again with presolve
        self._status = status
        return status

    def _optimize(self) -> str:
        statement, layout = self._statement()
        merger = layout.merger = layout.merger or Merger(statement.A)
        merged = merger.merge(statement)
        outcome = solved(merged, self._follower, {"time_limit": self.configuration.timeout})
        self._solved = layout
        self._solution = outcome.solution and merger.split(outcome.solution)
        self._objective_value, self.problem.info = outcome.objective, outcome.result
        if self.configuration.verbosity > 1:
            print(report(merged, outcome))
        return "numeric" if outcome.status == "error" else outcome.status  # optlang has our words

    def _number(self, name: str, part: Any) -> float | None:
        """From the last solve. COBRApy reads those of an infeasible model too, so they are NaN."""
        if self._solved is None:
            return None
        place = (self._solved.column if name in "xz" else self._solved.row).get(part)
        is_known = place is not None and self._solution is not None
        return float(getattr(self._solution, name)[place]) if is_known else math.nan

    def _numbers(self, name: str, parts: Any) -> list[float | None]:
        if self._solved is None:
            raise SolverError("The model has not been solved yet.")
        if self._solution is not None and self._solved is self._layout:
            return getattr(self._solution, name)[: len(parts)].tolist()  # type: ignore[no-any-return]
        return [self._number(name, part) for part in parts]

    def _get_primal_values(self) -> list[float | None]:
        return self._numbers("x", self.variables)

    def _get_reduced_costs(self) -> list[float | None]:
        return self._numbers("z", self.variables)

    def _get_constraint_values(self) -> list[float | None]:
        self._numbers("c", ())  # raises if it is unsolved
        return [constraint.primal for constraint in self.constraints]

    def _get_shadow_prices(self) -> list[float | None]:
        return self._numbers("y", self.constraints)

    @property
    def is_integer(self) -> bool:
        """Whether an integer variable has a choice of values."""
        self.update()
        layout = self._layout
        variables = (
            self._variables
            if layout is None
            else map(layout.variables.__getitem__, layout.integers)
        )
        return any(v.type != "continuous" and (v.lb is None or v.lb != v.ub) for v in variables)

    def __getstate__(self) -> dict[str, Any]:
        """Plain data, which is much quicker to copy than symbolic expressions are."""
        self.update()
        objective = self.objective

        def by_name(linear: dict[Any, float]) -> dict[str, float]:
            return {variable.name: value for variable, value in linear.items()}

        products = {(u.name, v.name): value for (u, v), value in objective._products.items()}
        return {
            "name": self.name,
            "variables": [(v.name, v.lb, v.ub, v.type) for v in self._variables],
            "constraints": [
                (c.name, c.lb, c.ub, c._constant, by_name(c._linear)) for c in self._constraints
            ],
            "objective": (objective.name, objective.direction, objective._constant),
            "costs": by_name(objective._linear),
            "products": products,
            "config": self.configuration.__getstate__(),
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        state = _from_matrix_interface(state) if "problem" in state else state
        Model.__init__(self, name=state["name"])
        self.configuration = Configuration(**state["config"], problem=self)
        self._add_variables(
            [Variable(name, lb=lb, ub=ub, type=kind) for name, lb, ub, kind in state["variables"]]
        )
        own = self._variables
        for name, lb, ub, constant, linear in state["constraints"]:
            constraint = Constraint(symbolics.Zero, lb=lb, ub=ub, name=name, sloppy=True)
            constraint._linear = {own[key]: value for key, value in linear.items()}
            constraint._constant, constraint._symbolic = constant, None
            super()._add_constraints([constraint], sloppy=True)
        name, direction, constant = state["objective"]
        self.objective = objective = Objective(symbolics.Zero, direction=direction, name=name)
        objective._linear = {own[key]: value for key, value in state["costs"].items()}
        objective._products = {(own[u], own[v]): k for (u, v), k in state["products"].items()}
        objective._constant, objective._symbolic = constant, None


def _from_matrix_interface(state: dict[str, Any]) -> dict[str, Any]:
    """Earlier releases were built on optlang's matrix_interface, and stored its state."""
    old = pickle.loads(state["problem"])

    def finite(bound: float) -> float | None:
        return bound if math.isfinite(bound) else None

    rows: dict[str, dict[str, float]] = {name: {} for name in state["constraints"]}
    for (row, column), value in old.constraint_coefs.items():
        rows[row][column] = value
    return {
        "name": None,
        "variables": [
            (
                name,
                finite(old.variable_lbs[name]),
                finite(old.variable_ubs[name]),
                "integer" if name in old.integer_vars else "continuous",
            )
            for name in state["variables"]
        ],
        "constraints": [
            (name, finite(old.constraint_lbs[name]), finite(old.constraint_ubs[name]), 0.0, linear)
            for name, linear in rows.items()
        ],
        "objective": (None, "min" if old.direction > 0 else "max", state["offset"]),
        "costs": old.obj_linear_coefs,
        "products": old.obj_quadratic_coefs,
        "config": state["config"],
    }
