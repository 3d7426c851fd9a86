"""HiGHS: its models as Problems, and our Results as its bases and solutions.

A `model` is a highspy.Highs, HighsModel or HighsLp. One that maximises becomes the Problem of
minimising its negative; to_solution turns the multipliers back. Objectives from addLinearObjective
are blended or ranked as the Highs's options say. Ranked ones are taken exactly, with no tolerance.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from .._binding.arrays import Array
from .._model.errors import InputError, require
from .._model.problem import Problem
from .._model.result import Result
from .._sensitivity.vertex import Vertex
from .._solving import crossover as _crossover
from .._solving.outside_solvers import highs_model
from ._shared import only_triangle, with_huge_bounds_told

__all__ = ["crossover", "to_basis", "to_model", "to_objectives", "to_problem", "to_solution"]


def to_problem(model: Any, *, relax: bool = False) -> Problem:
    """The `Problem` of a `model`: a Highs, a HighsModel or a HighsLp.

    One that maximises is negated. Of ranked objectives, the problem has the first. Integer and
    semi-continuous columns are an InputError, unless `relax` asks for the relaxation.
    """
    highspy, sparse = require("highspy"), require("scipy.sparse")
    lp, hessian = _parts(model)
    n, m, sign = lp.num_col_, lp.num_row_, _sign(model)
    cost, offset = _objectives(model)[0]
    entries = lp.a_matrix_
    by_columns = entries.format_ == highspy.MatrixFormat.kColwise
    A = sparse.csr_array((m, n))
    if len(entries.value_):
        layout = sparse.csc_array if by_columns else sparse.csr_array
        A = layout((entries.value_, entries.index_, entries.start_), shape=(m, n))
    H = None
    if hessian is not None and hessian.dim_ > 0:
        H = sign * sparse.csc_array(
            (hessian.value_, hessian.index_, hessian.start_), shape=(hessian.dim_,) * 2
        )
        H.resize(n, n)
    is_whole = H is not None and hessian.format_ == highspy.HessianFormat.kSquare
    problem = Problem(
        H,
        cost,
        A,
        lp.row_lower_,
        lp.row_upper_,
        *_column_bounds(lp, relax),
        offset=offset,
        triangle=None if is_whole else only_triangle(H),
    )
    return with_huge_bounds_told(problem)


def to_objectives(model: Any) -> list[Array]:
    """The ranked objectives after the first, for `Vertex.lexicographic`. Most models have none."""
    return [cost for cost, _ in _objectives(model)[1:]]


def to_model(problem: Problem) -> Any:
    """The `problem` as a HighsModel, for Highs.passModel."""
    return highs_model(problem)


def crossover(model: Any, solution: Any, *, relax: bool = False, **options: Any) -> Result:
    """Cross over from a HighsSolution, such as that of HiGHS's PDLP or interior-point solver.

    `model` and `relax` are as for `to_problem`. Ranked objectives are minimised in their order.
    `options` and the errors are those of `cro_py.crossover`. A solution that holds no point, such
    as a certificate of infeasibility, is an InputError.
    """
    if not solution.value_valid:
        raise InputError("the HighsSolution holds no values to start from")
    sign = _sign(model)
    duals = (solution.row_dual, solution.col_dual) if solution.dual_valid else ()
    multipliers = (sign * np.array(part) for part in duals)
    problem, later = to_problem(model, relax=relax), to_objectives(model)
    result = _crossover.crossover(problem, solution.col_value, *multipliers, **options)
    if not later:
        return result
    return Vertex(problem, result, tolerance=options.get("tolerance")).lexicographic(later)


def to_basis(result: Result) -> Any:
    """The basis of a `result` as a HighsBasis, for Highs.setBasis."""
    highspy = require("highspy")
    kinds = highspy.HighsBasisStatus
    by_word = {
        "basic": kinds.kBasic,
        "lower": kinds.kLower,
        "upper": kinds.kUpper,
        "zero": kinds.kZero,
    }
    basis, words = highspy.HighsBasis(), result.basis
    basis.col_status = [by_word[word] for word in words.variables.tolist()]
    basis.row_status = [by_word[word] for word in words.rows.tolist()]
    basis.valid = True
    # HiGHS itself picks a square basis from an "alien" one, as a QP's may be.
    basis.alien = sum(int((part == "basic").sum()) for part in words) != len(words.rows)
    return basis


def to_solution(model: Any, result: Result) -> Any:
    """A `result` as a HighsSolution, for Highs.setSolution, with multipliers in the `model`'s
    sense.
    """
    solution, sign = require("highspy").HighsSolution(), _sign(model)
    solution.col_value, solution.row_value = result.x, result.c
    solution.col_dual, solution.row_dual = sign * result.z + 0.0, sign * result.y + 0.0
    solution.value_valid = solution.dual_valid = True
    return solution


def _parts(model: Any) -> tuple[Any, Any]:
    highspy = require("highspy")
    if isinstance(model, highspy.Highs):
        model = model.getModel()
    if isinstance(model, highspy.HighsModel):
        return model.lp_, model.hessian_
    if isinstance(model, highspy.HighsLp):
        return model, None
    raise InputError(f"model must be a Highs, HighsModel or HighsLp, not {type(model).__name__}")


def _added_objectives(model: Any) -> list[Any]:
    count = model.getNumLinearObjectives() if isinstance(model, require("highspy").Highs) else 0
    return [model.getLinearObjective(k) for k in range(count)]


def _objectives(model: Any) -> list[tuple[Array, float]]:
    """The costs and the offset of each that is to be minimised, in their order."""
    added = sorted(_added_objectives(model), key=lambda objective: -objective.priority)
    if not added:
        lp, sign = _parts(model)[0], _sign(model)
        return [(sign * np.array(lp.col_cost_), sign * lp.offset_)]
    weighted = [(o.weight * np.array(o.coefficients), o.weight * o.offset) for o in added]
    if model.getOptionValue("blend_multi_objectives")[1]:
        return [(np.sum([cost for cost, _ in weighted], 0), sum(offset for _, offset in weighted))]
    if len({objective.priority for objective in added}) < len(added):
        raise InputError("two objectives from addLinearObjective have the same priority")
    return weighted


def _sign(model: Any) -> float:
    """Added objectives are minimised, with their own signs in their weights."""
    if _added_objectives(model):
        return 1.0
    highspy = require("highspy")
    is_solver = isinstance(model, highspy.Highs)
    sense = model.getObjectiveSense()[1] if is_solver else _parts(model)[0].sense_
    return -1.0 if sense == highspy.ObjSense.kMaximize else 1.0


def _column_bounds(lp: Any, relax: bool) -> tuple[Any, Any]:
    kinds = require("highspy").HighsVarType
    lower, upper = np.array(lp.col_lower_), np.array(lp.col_upper_)
    for j, kind in enumerate(lp.integrality_):
        if kind != kinds.kContinuous and not relax:
            name = (lp.col_names_[j].strip() if j < len(lp.col_names_) else "") or j
            raise InputError(
                f"column {name} is integer or semi-continuous; "
                "ask for the relaxation with relax=True (--relax on the command line)"
            )
        if kind in (kinds.kSemiContinuous, kinds.kSemiInteger):  # zero is allowed as well
            lower[j], upper[j] = min(lower[j], 0), max(upper[j], 0)
    return lower, upper
