"""A Pyomo model as a Statement.

Pyomo would add the terms of fixed variables and all constants to a bound, in floating point. The
rounding of that sum could then make an easy model infeasible, with no trace of its cause. So a
fixed variable stays a column, with equal bounds, and constants are in a column that is fixed at 1.
"""

from __future__ import annotations

import contextlib
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np
import pyomo.environ as pyo
from pyomo.common.collections import ComponentMap
from pyomo.contrib.solver.common.util import get_objective
from pyomo.core.base.block import BlockData
from pyomo.core.base.component import ActiveComponent
from pyomo.core.base.indexed_component import IndexedComponent
from pyomo.core.base.indexed_component_slice import IndexedComponent_slice
from pyomo.repn import generate_standard_repn

from .._binding.arrays import Array
from .._model.errors import InputError
from .._model.problem import INFINITY
from ._modelling.labels import Labels, scalar_blocks
from ._modelling.statement import Statement, Triplets, bounds_of

_KEY_OF_CONSTANTS = 0  # no object has this id


class _PyomoLabels(Labels):
    def members(self, thing: Any) -> Mapping[Any, Any] | None:
        thing = self.model.find_component(thing) if isinstance(thing, str) else thing
        if isinstance(thing, BlockData):
            parts = thing.component_objects(
                (pyo.Var, pyo.Constraint, pyo.Block), descend_into=False
            )
            return {part.local_name: part for part in parts}
        if isinstance(thing, IndexedComponent_slice):
            return dict(thing.wildcard_items())
        if isinstance(thing, IndexedComponent) and thing.is_indexed():
            return dict(thing.items())
        return None


@contextlib.contextmanager
def _flagged(variables: list[Any], *, fixed: bool) -> Iterator[None]:
    try:
        for variable in variables:
            variable.fixed = fixed
        yield
    finally:
        for variable in variables:
            variable.fixed = not fixed


def _refuse_other_components(model: Any) -> None:
    known = {pyo.Block, pyo.Constraint, pyo.Objective, pyo.Suffix}
    for kind in model.collect_ctypes(active=True) - known:
        if issubclass(kind, ActiveComponent):
            raise InputError(f"cro solves no model with an active {kind.__name__}")


def _bounds_of(variable: Any) -> tuple[float | None, float | None]:
    if not variable.fixed:
        return variable.bounds  # type: ignore[no-any-return]
    if variable.value is None:
        raise InputError(f"variable {variable.name} is fixed, but has no value")
    return variable.value, variable.value


class PyomoModel:
    """Its `variables` are those that occur in the `constraints` or in the `objective`."""

    def __init__(self, model: Any) -> None:
        _refuse_other_components(model)
        self._model = model
        self.variables: list[Any] = []
        self.constraints = list(model.component_data_objects(pyo.Constraint, active=True))
        self.objective = get_objective(model)
        self._places: dict[int, int] = {}
        self._fixed = {id(v): v for v in model.model().component_data_objects(pyo.Var) if v.fixed}
        rows = [c.to_bounded_expression(evaluate_bounds=True) for c in self.constraints]
        with _flagged(list(self._fixed.values()), fixed=False):
            A, constants = self._read_rows(body for _, body, _ in rows)
            objective = self._read_objective()
        lower = bounds_of((low for low, _, _ in rows), -np.inf)
        upper = bounds_of((high for _, _, high in rows), np.inf)
        self.statement = self._state(objective, A, constants, lower, upper)

    def by_variable(self, numbers: Array) -> Any:
        return ComponentMap(zip(self.variables, numbers.tolist(), strict=False))

    def _terms(self, expression: Any, *, quadratic: bool) -> Any:
        """A fixed variable that is a factor of a product, or an argument, is a number there."""
        terms = generate_standard_repn(expression, quadratic=quadratic and not self._fixed)
        if terms.nonlinear_expr is None or not self._fixed:
            return terms
        numbers = [v for v in terms.nonlinear_vars if id(v) in self._fixed]
        with _flagged(numbers, fixed=True):
            return generate_standard_repn(expression, quadratic=quadratic)

    def _read_rows(self, bodies: Iterable[Any]) -> tuple[Triplets, Array]:
        A, constants = Triplets(), []
        for i, body in enumerate(bodies):
            terms = self._terms(body, quadratic=False)
            if not terms.is_linear():
                raise InputError(f"constraint {self.constraints[i].name} is not linear")
            A.add_row(i, self._columns(terms.linear_vars), terms.linear_coefs)
            constants.append(terms.constant)
        return A, np.array(constants, float)

    def _read_objective(self) -> tuple[Triplets, Triplets, float]:
        """The coefficients of the products and of the variables, and the constant."""
        terms = self._terms(0 if self.objective is None else self.objective.expr, quadratic=True)
        if terms.nonlinear_expr is not None:
            raise InputError(f"objective {self.objective.name} is neither linear nor quadratic")
        costs = Triplets()
        costs.add_row(0, self._columns(terms.linear_vars), terms.linear_coefs)
        pairs = self._columns(v for pair in terms.quadratic_vars for v in pair)
        return Triplets(pairs[::2], pairs[1::2], list(terms.quadratic_coefs)), costs, terms.constant

    def _columns(self, variables: Iterable[Any]) -> list[int]:
        columns, places, known = [], self._places, self.variables
        for variable in variables:
            columns.append(place := places.setdefault(id(variable), len(known)))
            if place == len(known):
                known.append(variable)
        return columns

    def _state(
        self,
        objective: tuple[Triplets, Triplets, float],
        A: Triplets,
        constants: Array,
        c_l: Array,
        c_u: Array,
    ) -> Statement:
        variables, constraints = self.variables, self.constraints
        bounds, keys = [_bounds_of(v) for v in variables], [id(v) for v in variables]
        is_infinite = np.abs(constants) >= INFINITY  # as in x <= cap + y, with no cap
        for side in (c_l, c_u):
            moves = is_infinite & np.isfinite(side)
            side[moves] -= constants[moves]
        if with_constant := np.flatnonzero((constants != 0) & ~is_infinite).tolist():
            for i in with_constant:
                A.add_row(i, [len(variables)], [constants[i]])
            bounds.append((1, 1))
            keys.append(_KEY_OF_CONSTANTS)

        def make_labels(n: int) -> Labels:
            blocks = scalar_blocks(variables, (v.name for v in variables))
            blocks += scalar_blocks(constraints, (c.name for c in constraints), n)
            return _PyomoLabels(blocks, n + len(constraints), self._model)

        n, (products, costs, offset) = len(keys), objective
        H = products.matrix(n, n)
        return Statement(
            sign=-1 if self.objective is not None and self.objective.sense == pyo.maximize else 1,
            H=(H + H.T).tocsr() if H.nnz else None,
            g=costs.matrix(1, n).toarray()[0],
            A=A.matrix(len(constraints), n),
            lower=np.r_[bounds_of((low for low, _ in bounds), -np.inf), c_l],
            upper=np.r_[bounds_of((high for _, high in bounds), np.inf), c_u],
            keys=np.array(keys + [id(c) for c in constraints], np.int64),
            make_labels=make_labels,
            offset=offset,
            integers=[j for j, v in enumerate(variables) if not (v.fixed or v.is_continuous())],
            read_values=lambda: bounds_of([*(v.value for v in variables), 1][:n], np.nan),
        )
