"""What the adapters have in common."""

from __future__ import annotations

from typing import Any, Literal

import numpy as np

from .._arrays import Array, as_matrix
from .._errors import InputError, require


def upper_triangle(P: Any) -> Any:
    """Clarabel, OSQP and PIQP all read only this part of P, whatever the rest holds."""
    return None if P is None else require("scipy.sparse").triu(as_matrix("P", P), format="csr")


def only_triangle(matrix: Any) -> Literal["lower", "upper"] | None:
    """The triangle, if a matrix holds nothing on the other side of its diagonal."""
    sparse = require("scipy.sparse")
    if matrix is None or not sparse.triu(matrix, 1).count_nonzero():
        return "lower"
    return None if sparse.tril(matrix, -1).count_nonzero() else "upper"


def stack_rows(n: int, *blocks: Any) -> Any:
    """The blocks that are not None, one under another."""
    sparse = require("scipy.sparse")
    given = [sparse.csr_array((0, n))] + [
        sparse.csr_array(block if sparse.issparse(block) else np.atleast_2d(block))
        for block in blocks
        if block is not None
    ]
    for block in given:
        if block.shape[1] != n:
            raise InputError(f"a constraint matrix has {block.shape[1]} columns, but needs {n}")
    return sparse.vstack(given, format="csr")


def filled(given: Any, length: int, missing: float) -> Array:
    return np.full(length, missing) if given is None else np.asarray(given, float).ravel()


def refuse_certificate(solver: str, status: object) -> None:
    """After these statuses a solver returns a ray, or nothing, in place of a point."""
    word = str(status).lower().replace("_", " ")
    if any(part in word for part in ("infeasible", "unsolved", "non convex", "invalid")):
        raise InputError(f"{solver} returned no point to start from: its status is {status}")
