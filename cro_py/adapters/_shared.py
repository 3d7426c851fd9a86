"""What the adapters have in common."""

from __future__ import annotations

import warnings
from typing import Any, Literal

import numpy as np

from .._binding.arrays import Array
from .._model.errors import InputError, require
from .._model.inputs import as_matrix, numbers, vector
from .._model.problem import INFINITY, USUAL_INFINITY, Problem


def upper_triangle(P: Any) -> Any:
    """Clarabel, OSQP and PIQP all read only this part of P, whatever the rest holds."""
    return None if P is None else require("scipy.sparse").triu(as_matrix("P", P), format="csr")


def only_triangle(matrix: Any) -> Literal["lower", "upper"] | None:
    """The triangle, if a matrix holds nothing on the other side of its diagonal."""
    sparse = require("scipy.sparse")
    if matrix is None or not sparse.triu(matrix, 1).count_nonzero():
        return "lower"
    return None if sparse.tril(matrix, -1).count_nonzero() else "upper"


def rows_of(name: str, given: Any, n: int) -> Any:
    """As a sparse matrix. None, or an array with no entries, has no rows; a vector is one row."""
    sparse = require("scipy.sparse")
    if not sparse.issparse(given):
        given = numbers(name, () if given is None else given)
        given = np.atleast_2d(given) if given.size else np.zeros((0, n))
    rows = sparse.csr_array(as_matrix(name, given))
    if rows.shape[1] != n:
        raise InputError(f"{name} has {rows.shape[1]} columns, but needs {n}")
    return rows


def stack_rows(*blocks: Any) -> Any:
    return require("scipy.sparse").vstack(blocks, format="csr")


def side_of(name: str, given: Any, rows: Any, missing: float | None = None) -> Array:
    """A bound for each of the rows. Only where there is a value for it may it be missing."""
    if given is None and missing is not None:
        return np.full(rows.shape[0], missing)
    side = np.atleast_1d(numbers(name, () if given is None else given).squeeze())
    return vector(name, side if side.size else (), rows.shape[0], float)


def warn_of_huge_bounds(*bounds: Array) -> None:
    """Those that we take for infinite, and other solvers do not."""
    sizes = np.abs(np.concatenate(bounds))
    if count := np.count_nonzero((sizes >= INFINITY) & (sizes < sizes.dtype.type(USUAL_INFINITY))):
        warnings.warn(
            f"{count} bounds of size {INFINITY:g} or more are taken as infinite", stacklevel=4
        )


def with_huge_bounds_told(problem: Problem) -> Problem:
    warn_of_huge_bounds(problem.x_l, problem.x_u, problem.c_l, problem.c_u)
    return problem


def refuse_certificate(solver: str, status: object) -> None:
    """After these statuses a solver returns a ray, or nothing, in place of a point."""
    word = str(status).lower().replace("_", " ")
    if any(part in word for part in ("infeasible", "unsolved", "non convex", "invalid")):
        raise InputError(f"{solver} returned no point to start from: its status is {status}")
