"""What makes a result right, by dense algebra. Each function returns a list of faults.

`unit` gives the natural unit of each variable and row. Ranks are taken with those units removed,
and errors must be small without them too, within the factor by which a guess at them may err.
"""

import numpy as np


def dense_parts(problem):
    lower, upper = np.r_[problem.x_l, problem.c_l], np.r_[problem.x_u, problem.c_u]
    return problem.H.toarray().astype(float), problem.A.toarray().astype(float), lower, upper


def unit_rows(matrix):
    sizes = np.abs(matrix).max(axis=1, initial=0, keepdims=True)
    return matrix / np.where(sizes > 0, sizes, 1)


def rank(matrix, tolerance):
    return np.linalg.matrix_rank(unit_rows(matrix), tolerance) if matrix.size else 0


def failed(checks):
    return [name for name, passed in checks.items() if not passed]


def basis_faults(problem, result, unit, singular):
    _, A, lower, upper = dense_parts(problem)
    gradients = np.vstack([np.eye(problem.n), A]) * unit[: problem.n]
    status, dual = np.r_[result.x_stat, result.c_stat], np.r_[result.z, result.y]
    basic = np.abs(status) == 1
    return failed(
        {
            "statuses": np.isin(status, range(-2, 3)).all(),
            "count": result.dependent == (np.abs(status) == 2).sum(),
            "independent": rank(gradients[basic], singular) == basic.sum(),
            "spanning": rank(gradients[status != 0], singular**0.6) <= basic.sum(),
            "zero multipliers": (dual[np.abs(status) == 2] == 0).all(),
            "signs": (np.sign(status) * dual <= 0)[lower < upper].all(),
        }
    )


def reduction_faults(problem, given, result, unit=None, tolerance=1e-9, singular=1e-12):
    x, y, z, x_stat, c_stat = (np.asarray(part) for part in given)
    unit = np.ones(problem.n + problem.m) if unit is None else unit
    A = dense_parts(problem)[1]
    before, after = np.r_[x_stat, c_stat], np.r_[result.x_stat, result.c_stat]
    dual_before, dual = np.r_[z, y].astype(problem.dtype), np.r_[result.z, result.y]
    change = np.abs(A.T @ (result.y - y) + result.z - z) * unit[: problem.n]
    size = (np.abs(A).T @ np.abs(y) + np.abs(z)) * unit[: problem.n]
    return basis_faults(problem, result, unit, singular) + failed(
        {
            "same x": np.array_equal(result.x, x.astype(problem.dtype)),
            "same active set": np.array_equal(np.sign(before), np.sign(after)),
            "inactive multipliers kept": np.array_equal(
                dual[before == 0], dual_before[before == 0]
            ),
            "same A'y + z": change.max() <= tolerance * (1 + size.max()),
        }
    )


def vertex_faults(problem, result, unit=None, tolerance=1e-9, singular=1e-12):
    n = problem.n
    unit = np.ones(n + problem.m) if unit is None else unit
    H, A, lower, upper = dense_parts(problem)
    x, y, z = (part.astype(float) for part in (result.x, result.y, result.z))
    status, value = np.r_[result.x_stat, result.c_stat], np.r_[x, A @ x]
    size = np.minimum(1, 100 * unit) + np.r_[np.abs(x), np.abs(A) @ np.abs(x)]
    bound = np.where(status < 0, lower, upper)
    terms = np.abs(H) @ np.abs(x) + np.abs(problem.g) + np.abs(A).T @ np.abs(y) + np.abs(z)
    terms += np.minimum(1, 100 / unit[:n])

    gradients = np.vstack([np.eye(n), A]) * unit[:n]
    holding = np.vstack([H * unit[:n], gradients[np.abs(status) == 1]])
    bounded = gradients[np.isfinite(lower) | np.isfinite(upper)]
    lines = len(result.pinned)
    return basis_faults(problem, result, unit, singular) + failed(
        {
            "x within bounds": ((lower[:n] <= x) & (x <= upper[:n])).all(),
            "x on its bounds": (x == bound[:n])[result.x_stat != 0].all(),
            "feasible": (np.abs(value - np.clip(value, lower, upper)) <= tolerance * size).all(),
            "active": (np.abs(value - bound) <= tolerance * size)[status != 0].all(),
            "c is Ax": (np.abs(result.c - value[n:]) <= tolerance * size[n:]).all(),
            "equalities active": (status[lower == upper] != 0).all(),
            "inactive multipliers": (np.r_[z, y][status == 0] == 0).all(),
            "stationary": (np.abs(H @ x + problem.g - A.T @ y - z) <= tolerance * terms).all(),
            "vertex": rank(np.vstack([holding, gradients[result.pinned]]), singular) == n,
            "pinned on lines only": not lines
            or rank(np.vstack([holding, bounded]), singular**0.6) <= n - lines,
        }
    )
