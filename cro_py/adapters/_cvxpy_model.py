"""CVXPY's standard form of a problem as a Statement, and the way back to the user's own things."""

from __future__ import annotations

import dataclasses
from typing import Any

import numpy as np
import scipy.sparse as sp
from cvxpy import Maximize, settings
from cvxpy.reductions import cvx_attr2constr
from cvxpy.reductions.cvx_attr2constr import CvxAttr2Constr
from cvxpy.reductions.dcp2cone.cone_matrix_stuffing import ConeMatrixStuffing
from cvxpy.reductions.solution import Solution

from .._binding.arrays import Array
from ._modelling.labels import Block, Labels
from ._modelling.statement import Statement, Units
from ._shared import rows_of, stack_rows

# CVXPY 1.9 renamed it.
_recover_value = (
    getattr(cvx_attr2constr, "recover_value_for_leaf", None)
    or cvx_attr2constr.recover_value_for_variable
)


def state(data: Any) -> Statement:
    """Its rows are the equalities, and then the inequalities. Its labels are only numbers."""
    P, b, h, n = sp.csr_array(data[settings.P]), data[settings.B], data[settings.G], data["n_var"]
    x_l, x_u = (
        np.full(n, missing) if data.get(key) is None else np.array(data[key], float)
        for key, missing in ((settings.LOWER_BOUNDS, -np.inf), (settings.UPPER_BOUNDS, np.inf))
    )
    binary, size = data[settings.BOOL_IDX], n + len(b) + len(h)
    x_l[binary], x_u[binary] = np.maximum(x_l[binary], 0), np.minimum(x_u[binary], 1)
    numbered = [Block("x", "x", np.arange(n)), Block("row", "row", np.arange(n, size))]
    return Statement(
        sign=1,
        H=sp.csr_array((P + P.T) / 2) if P.nnz else None,
        g=np.array(data[settings.Q], float),
        A=stack_rows(*(rows_of(key, data[key], n) for key in (settings.A, settings.F))),
        lower=np.r_[x_l, b, np.full(len(h), -np.inf)],
        upper=np.r_[x_u, b, h],
        keys=np.arange(size),
        make_labels=lambda _: Labels(numbered, size),
        integers=[*binary, *data[settings.INT_IDX]],
    )


def _variable_blocks(problem: Any, chain: Any, inverse_data: list[Any]) -> list[Block]:
    """A variable with attributes is replaced by a plain one, which may have fewer entries."""
    by_kind = {type(step): data for step, data in zip(chain.reductions, inverse_data, strict=True)}
    layout, replacements = by_kind[ConeMatrixStuffing], (by_kind.get(CvxAttr2Constr) or [{}])[0]
    blocks = []
    for variable in problem.variables():
        plain = replacements.get(variable.id, variable)
        if plain.id in layout.var_offsets:
            from_one = 1 + layout.var_offsets[plain.id] + np.arange(plain.size)
            spread = _recover_value(variable, from_one.reshape(plain.shape, order="F"), False)
            entries = np.asarray(spread.toarray() if sp.issparse(spread) else spread, np.intp) - 1
            blocks.append(Block(variable, variable.name(), entries.reshape(variable.shape)))
    return blocks


def _constraint_blocks(problem: Any, chain: Any, inverse_data: list[Any], n: int) -> list[Block]:
    """CVXPY itself tells whose each row is, when it is given the rows' numbers as multipliers."""
    solver, layout, numbers = chain.solver, inverse_data[-1], {}
    any_values = {layout[solver.VAR_ID]: np.zeros(n)}
    for constraint in (*layout[solver.EQ_CONSTR], *layout[solver.NEQ_CONSTR]):
        numbers[constraint.id] = np.arange(n, n := n + constraint.size)
    solution = Solution(settings.OPTIMAL, 0.0, any_values, numbers, {})
    for step, data in list(zip(chain.reductions, inverse_data, strict=True))[-2::-1]:
        solution = step.invert(solution, data)
    return [
        Block(
            constraint,
            getattr(constraint, "label", None) or f"constraints[{place}]",
            np.reshape(solution.dual_vars[constraint.id], constraint.shape, order="F"),
        )
        for place, constraint in enumerate(problem.constraints)
        if constraint.id in solution.dual_vars
    ]


def with_labels(problem: Any, data: Any, chain: Any, inverse_data: list[Any]) -> Statement:
    """In the problem's own sense, where CVXPY's form is always a minimisation."""
    standard, sign = state(data), -1 if isinstance(problem.objective, Maximize) else 1
    n, size = standard.n, len(standard.lower)
    variables = _variable_blocks(problem, chain, inverse_data)
    blocks = variables + _constraint_blocks(problem, chain, inverse_data, n)

    def read_values() -> Array:
        values = np.full(n + 1, np.nan)  # the last takes the entries that a variable lacks
        for block in variables:
            if (value := block.thing.value) is not None:
                values[block.entries] = value.toarray() if sp.issparse(value) else value
        return values[:n]

    sides = np.nan_to_num(standard.upper[n:], posinf=0, neginf=0)
    return dataclasses.replace(
        standard,
        sign=sign,
        H=None if standard.H is None else sign * standard.H,
        g=sign * standard.g,
        offset=sign * float(inverse_data[-1][settings.OFFSET]),
        make_labels=lambda _: Labels(blocks, size),
        read_values=read_values,
        units=Units(
            shift=np.r_[np.zeros(n), -sides], price=np.r_[np.ones(n), np.full(size - n, -sign)]
        ),
    )
