"""Whether a result is right, by sparse algebra that shares nothing with the library."""

from __future__ import annotations

from typing import Any

import numpy as np
import scipy.sparse as sp
from scipy.sparse.linalg import splu

import cro_py

TOLERANCE, OF_TERMS = 1e-9, 1e-12


def _within(residual: Any, datum: Any, terms: Any) -> bool:
    return bool((np.abs(residual) <= TOLERANCE * (1 + np.abs(datum)) + OF_TERMS * terms).all())


def _is_nonsingular(matrix: Any) -> bool:
    try:
        return matrix.shape[0] == 0 or bool(np.isfinite(splu(matrix.tocsc()).U.diagonal()).all())
    except RuntimeError:
        return False


def _has_right_signs(problem: cro_py.Problem, status: Any, dual: Any) -> bool:
    ranged = np.r_[problem.x_l < problem.x_u, problem.c_l < problem.c_u]
    return bool((status * dual <= 0)[ranged].all() and not dual[np.abs(status) == 2].any())


def is_vertex(problem: cro_py.Problem, result: cro_py.Result) -> bool:
    """The rule of docs/method.md. Of the rank it sees only what an LU finds singular."""
    H, A, x, y, z = problem.H, problem.A, result.x, result.y, result.z
    status, dual, n = np.r_[result.x_stat, result.c_stat], np.r_[z, y], problem.n
    lower, upper = np.r_[problem.x_l, problem.c_l], np.r_[problem.x_u, problem.c_u]
    value = np.r_[x, A @ x]
    target = np.select([status < 0, status > 0], [lower, upper], np.clip(value, lower, upper))
    terms = abs(H) @ np.abs(x) + abs(A.T) @ np.abs(y) + np.abs(z)
    free = np.setdiff1d(np.flatnonzero(np.abs(result.x_stat) != 1), result.pinned)
    held = A[np.abs(result.c_stat) == 1][:, free]
    equations = sp.bmat([[H[free][:, free], held.T], [held, None]]) if H.nnz else held
    return (
        np.array_equal(x, target[:n])
        and _within((value - target)[n:], target[n:], abs(A) @ np.abs(x))
        and _within(H @ x + problem.g - A.T @ y - z, problem.g, terms)
        and _has_right_signs(problem, status, dual)
        and not dual[status == 0].any()
        and equations.shape[0] == equations.shape[1]
        and _is_nonsingular(equations)
    )


def is_reduction(problem: cro_py.Problem, given: tuple[Any, ...], found: tuple[Any, ...]) -> bool:
    """Both are y, z, x_stat and c_stat. It checks the sum and the signs, and not the rank."""
    (y, z, *before), (new_y, new_z, *after), A = given, found, problem.A
    change, status = A.T @ (new_y - y) + new_z - z, np.concatenate(after)
    return bool(
        np.array_equal(np.sign(np.concatenate(before)), np.sign(status))
        and np.abs(change).max() <= 100 * TOLERANCE * (1 + (abs(A.T) @ np.abs(y) + np.abs(z)).max())
        and _has_right_signs(problem, status, np.r_[new_z, new_y])
    )
