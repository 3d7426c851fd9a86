"""linopy and PyPSA. linopy's list of solver names is closed, so solve() stands in for its call."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import linopy
import numpy as np
from linopy.constants import Result, Solution, Status

from .._binding.arrays import Array
from .._model.errors import InputError
from .._model.problem import Problem
from ._modelling import minimisation, refuse_integers, solved

__all__ = ["optimize", "solve"]

_CONDITIONS = {"error": "internal_solver_error"}  # the other words are ours too


def _by_label(numbers: Array, labels: Array, items: Any) -> Array:
    spread = np.full(max((item.range[1] for _, item in items.items()), default=0), np.nan)
    spread[labels] = numbers[: len(labels)]
    return spread


def _problem_of(model: Any, arrays: Any, sign: int) -> Problem:
    refuse_integers(
        [*model.binaries, *model.integers, *model.semi_continuous, *model.variables.sos]
    )
    for name, constraint in model.constraints.items():
        if constraint.is_indicator:
            raise InputError(f"constraint {name} is an indicator, which cro does not solve")
    lower = np.where(arrays.sense == "<", -np.inf, arrays.b)
    upper = np.where(arrays.sense == ">", np.inf, arrays.b)
    return minimisation(sign, arrays.Q, arrays.c, arrays.A, lower, upper, arrays.lb, arrays.ub)


def solve(model: Any, **options: Any) -> tuple[str, str]:
    """Solve a linopy model in place, and return its status and termination condition.

    The options are those of cro_py.solve(). A PyPSA network is passed on to optimize().
    """
    if not isinstance(model, linopy.Model):
        return optimize(model, **options)
    arrays, sign = model.matrices, -1 if model.objective.sense == "max" else 1
    outcome = solved(sign, _problem_of(model, arrays, sign), options)
    status = Status.from_termination_condition(_CONDITIONS.get(outcome.status, outcome.status))
    solution = Solution()
    if outcome.solution:
        primal = _by_label(outcome.solution.x, arrays.vlabels, model.variables)
        dual = _by_label(outcome.solution.y, arrays.clabels, model.constraints)
        solution = Solution(primal, dual, outcome.objective)
    elif status.is_ok:  # linopy expects a point after a limit, and we give no unverified one
        status = Status(type(status.status).warning, status.termination_condition)
    model.reset_solution()
    model.solver = None
    verdict: tuple[str, str] = model.assign_result(Result(status, solution, outcome.result, "cro"))
    return verdict


def optimize(
    network: Any,
    *,
    create_model: bool | dict[str, Any] = True,
    extra_functionality: Callable[[Any, Any], None] | None = None,
    assign_all_duals: bool = False,
    **options: Any,
) -> tuple[str, str]:
    """As a PyPSA network's optimize(), with the options of cro_py.solve().

    `create_model` may hold the arguments for network.optimize.create_model(), such as the
    snapshots. If it is False, the model that the network already has is solved.
    """
    if not hasattr(network, "optimize"):
        raise InputError(
            f"a linopy model or a PyPSA network is needed, not {type(network).__name__}"
        )
    if create_model is not False:
        network.optimize.create_model(**({} if create_model is True else create_model))
    if extra_functionality:
        extra_functionality(network, network.model.parameters.snapshots.to_index())
    status, condition = solve(network.model, **options)
    if status == "ok":
        network.optimize.assign_solution()
        network.optimize.assign_duals(assign_all_duals)
        network.optimize.post_processing()
    return status, condition
