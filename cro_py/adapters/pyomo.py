"""Pyomo: the import registers SolverFactory("cro"), in pyomo.environ and pyomo.contrib.solver."""

from __future__ import annotations

import datetime
import re
import time
from collections.abc import Iterable
from typing import Any

import numpy as np
import pyomo.environ as pyo
from pyomo.common.collections import ComponentMap
from pyomo.common.timing import HierarchicalTimer
from pyomo.contrib.solver.common import util
from pyomo.contrib.solver.common.base import Availability, SolverBase
from pyomo.contrib.solver.common.factory import SolverFactory
from pyomo.contrib.solver.common.results import Results, SolutionStatus, TerminationCondition
from pyomo.contrib.solver.common.solution_loader import SolutionLoader
from pyomo.core.base.component import ActiveComponent
from pyomo.core.staleflag import StaleFlagManager
from pyomo.repn import generate_standard_repn

from .. import __version__
from .._model.errors import InputError
from .._model.result import Solution
from ._modelling import Outcome, Triplets, bounds_of, minimisation, refuse_integers, solved

__all__ = ["CRO"]

_CONDITIONS = {
    "optimal": TerminationCondition.convergenceCriteriaSatisfied,
    "infeasible": TerminationCondition.provenInfeasible,
    "unbounded": TerminationCondition.unbounded,
    "time_limit": TerminationCondition.maxTimeLimit,
    "iteration_limit": TerminationCondition.iterationLimit,
    "error": TerminationCondition.error,
}


class _Arrays:
    """The variables are those that occur and are not fixed."""

    def __init__(self, model: Any) -> None:
        for kind in model.collect_ctypes(active=True) - {
            pyo.Block,
            pyo.Constraint,
            pyo.Objective,
            pyo.Suffix,
        }:
            if issubclass(kind, ActiveComponent):
                raise InputError(f"cro solves no model with an active {kind.__name__}")
        self.variables: list[Any] = []
        self._places: dict[int, int] = {}
        self.constraints = list(model.component_data_objects(pyo.Constraint, active=True))
        self.objective = util.get_objective(model)
        self.sign = 1 if self.objective is None or self.objective.sense == pyo.minimize else -1
        A, lower, upper, constants = Triplets(), [], [], []
        for i, constraint in enumerate(self.constraints):
            low, body, high = constraint.to_bounded_expression(evaluate_bounds=True)
            terms = generate_standard_repn(body, quadratic=False)
            if not terms.is_linear():
                raise InputError(f"constraint {constraint.name} is not linear")
            A.add_row(i, self._columns(terms.linear_vars), terms.linear_coefs)
            lower.append(low)
            upper.append(high)
            constants.append(terms.constant)
        terms = generate_standard_repn(0 if self.objective is None else self.objective.expr)
        if terms.nonlinear_expr is not None:
            raise InputError(f"objective {self.objective.name} is neither linear nor quadratic")
        charged = self._columns(terms.linear_vars)
        pairs = self._columns(v for pair in terms.quadratic_vars for v in pair)
        refuse_integers(v.name for v in self.variables if not v.is_continuous())
        n, bounds = len(self.variables), [v.bounds for v in self.variables]
        products = Triplets(pairs[::2], pairs[1::2], list(terms.quadratic_coefs)).matrix(n, n)
        g = np.zeros(n)
        g[charged] = terms.linear_coefs
        self.problem = minimisation(
            self.sign,
            products + products.T,
            g,
            A.matrix(len(lower), n),
            bounds_of(lower, -np.inf) - constants,
            bounds_of(upper, np.inf) - constants,
            bounds_of([low for low, _ in bounds], -np.inf),
            bounds_of([high for _, high in bounds], np.inf),
            offset=terms.constant,
        )

    def _columns(self, variables: Iterable[Any]) -> list[int]:
        columns, places, known = [], self._places, self.variables
        for variable in variables:
            columns.append(place := places.setdefault(id(variable), len(known)))
            if place == len(known):
                known.append(variable)
        return columns


class _Loader(SolutionLoader):  # type: ignore[misc]
    def __init__(self, model: Any, arrays: _Arrays, solution: Solution | None) -> None:
        self._pyomo_model, self._solution = model, solution
        self._variables, self._constraints = arrays.variables, arrays.constraints

    def get_number_of_solutions(self) -> int:
        return int(self._solution is not None)

    def _found(self, error: type[Exception]) -> Solution:
        if self._solution is None:
            raise error()
        return self._solution

    def _by_variable(self, numbers: Any, chosen: Any) -> Any:
        found = ComponentMap(zip(self._variables, numbers.tolist(), strict=False))
        return (
            found if chosen is None else ComponentMap((v, found[v]) for v in chosen if v in found)
        )

    def get_vars(self, vars_to_load: Any = None) -> Any:
        return self._by_variable(self._found(util.NoSolutionError).x, vars_to_load)

    def get_reduced_costs(self, vars_to_load: Any = None) -> Any:
        return self._by_variable(self._found(util.NoReducedCostsError).z, vars_to_load)

    def get_duals(self, cons_to_load: Any = None) -> dict[Any, float]:
        y = self._found(util.NoDualsError).y
        found = dict(zip(self._constraints, y.tolist(), strict=True))
        return found if cons_to_load is None else {c: found[c] for c in cons_to_load}


def _results_of(model: Any, arrays: _Arrays, outcome: Outcome) -> Any:
    results = Results()
    results.termination_condition = _CONDITIONS[outcome.status]
    results.extra_info.message, results.extra_info.result = outcome.message, outcome.result
    results.solution_loader = _Loader(model, arrays, outcome.solution)
    if outcome.solution is None:
        return results
    results.solution_status = SolutionStatus.optimal
    if arrays.objective is not None:
        results.incumbent_objective = results.objective_bound = outcome.objective
    return results


class CRO(SolverBase):  # type: ignore[misc]
    """The solver options are those of cro_py.solve(). `extra_info.result` is our Result."""

    CONFIG = SolverBase.CONFIG()

    def available(self) -> Any:
        return Availability.FullLicense

    def version(self) -> tuple[int, ...]:
        return tuple(map(int, re.findall(r"\d+", __version__)))

    def solve(self, model: Any, **keywords: Any) -> Any:
        stamp, started = datetime.datetime.now(datetime.timezone.utc), time.perf_counter()
        config = self.config(value=keywords, preserve_implicit=True)
        StaleFlagManager.mark_all_as_stale()
        options = {"time_limit": config.time_limit, "threads": config.threads or 1}
        arrays = _Arrays(model)
        outcome = solved(arrays.sign, arrays.problem, options | config.solver_options.value())
        log = outcome.result.summary() if outcome.result else outcome.message
        for stream in config.tee:
            stream.write(log + "\n")
        results = _results_of(model, arrays, outcome)
        results.solver_name, results.solver_version = self.name, self.version()
        results.solver_config, results.solver_log = config, log
        if outcome.solution is None and config.raise_exception_on_nonoptimal_result:
            raise util.NoOptimalSolutionError()
        if config.load_solutions:
            if outcome.solution is None:
                raise util.NoFeasibleSolutionError()
            results.solution_loader.load_solution()
        timing = results.timing_info
        timing.start_timestamp, timing.timer = stamp, config.timer or HierarchicalTimer()
        timing.wall_time = time.perf_counter() - started
        return results


SolverFactory.register("cro", doc="cro-py: verified vertices of LPs and convex QPs")(CRO)
