"""What makes a result right, by dense algebra. Each function returns a list of faults.

`unit` gives the natural unit of each variable and row. Ranks are taken with those units removed,
and errors must be small without them too, within the factor by which a guess at them may err.
`plain` is the same problem without its specks, on which ranks are taken if it is given.
"""

from fractions import Fraction

import numpy as np

FAR = 1e6  # a bound this many times the size of the point need not be travelled to


def dense_parts(problem):
    lower, upper = np.r_[problem.x_l, problem.c_l], np.r_[problem.x_u, problem.c_u]
    return problem.H.toarray().astype(float), problem.A.toarray().astype(float), lower, upper


def unit_rows(matrix):
    sizes = np.abs(matrix).max(axis=1, initial=0, keepdims=True)
    return matrix / np.where(sizes > 0, sizes, 1)


def rank(matrix, tolerance):
    return np.linalg.matrix_rank(unit_rows(matrix), tolerance) if matrix.size else 0


def best_rank(matrix, tolerance):
    """Big-M rows show theirs only when the columns are scaled first."""
    return max(rank(matrix, tolerance), rank(unit_rows(unit_rows(matrix).T).T, tolerance))


def failed(checks):
    return [name for name, passed in checks.items() if not passed]


def basis_faults(problem, result, unit, singular, plain):
    _, A, lower, upper = dense_parts(plain or problem)
    gradients = np.vstack([np.eye(problem.n), A]) * unit[: problem.n]
    status, dual = np.r_[result.x_stat, result.c_stat], np.r_[result.z, result.y]
    basic = np.abs(status) == 1
    return failed(
        {
            "statuses": np.isin(status, range(-2, 3)).all(),
            "count": result.dependent == (np.abs(status) == 2).sum(),
            "independent": best_rank(gradients[basic], singular) == basic.sum(),
            "spanning": rank(gradients[status != 0], singular**0.6) <= basic.sum(),
            "zero multipliers": (dual[np.abs(status) == 2] == 0).all(),
            "signs": (np.sign(status) * dual <= 0)[lower < upper].all(),
        }
    )


def reduction_faults(problem, given, result, unit=None, tolerance=1e-9, singular=1e-12, plain=None):
    x, y, z, x_stat, c_stat = (np.asarray(part) for part in given)
    unit = np.ones(problem.n + problem.m) if unit is None else unit
    A = dense_parts(problem)[1]
    before, after = np.r_[x_stat, c_stat], np.r_[result.x_stat, result.c_stat]
    dual_before, dual = np.r_[z, y].astype(problem.dtype), np.r_[result.z, result.y]
    change = np.abs(A.T @ (result.y - y) + result.z - z) * unit[: problem.n]
    size = (np.abs(A).T @ np.abs(y) + np.abs(z)) * unit[: problem.n]
    return basis_faults(problem, result, unit, singular, plain) + failed(
        {
            "same x": np.array_equal(result.x, x.astype(problem.dtype)),
            "same active set": np.array_equal(np.sign(before), np.sign(after)),
            "inactive multipliers kept": np.array_equal(
                dual[before == 0], dual_before[before == 0]
            ),
            "same A'y + z": change.max() <= tolerance * (1 + size.max()),
        }
    )


def within(matrix, vector, lower, upper, floor, tolerance, share):
    """Whether each product misses its bound by at most tolerance * (floor + bound + share * terms).

    Where the rounding of the product could decide that, it is taken again in rational numbers.
    """
    value, terms = matrix @ vector, np.abs(matrix) @ np.abs(vector)
    inside = np.clip(value, lower, upper)
    allowed = tolerance * (floor + np.abs(inside) + share * terms)
    miss = np.abs(value - inside)
    for i in np.flatnonzero(np.abs(miss - allowed) < len(vector) * np.finfo(float).eps * terms):
        exact = exact_dot(matrix[i], vector)
        miss[i] = abs(exact - Fraction(min(max(exact, float(lower[i])), float(upper[i]))))
    return miss <= allowed


def exact_dot(a, b):
    return sum(
        Fraction(float(u)) * Fraction(float(v)) for u, v in zip(a, b, strict=True) if u and v
    )


def term_share(problem):
    return 1e-3 if problem.dtype == np.float64 else 0.02


def feasibility_faults(problem, x, floor, tolerance):
    _, A, lower, upper = dense_parts(problem)
    n, x = problem.n, x.astype(float)
    rows = within(A, x, lower[n:], upper[n:], floor[n:], tolerance, term_share(problem))
    return failed(
        {"x within bounds": ((lower[:n] <= x) & (x <= upper[:n])).all(), "feasible": rows.all()}
    )


def vertex_faults(
    problem, result, unit=None, tolerance=1e-9, singular=1e-12, plain=None, slack=100, worth=1
):
    """`worth` is the objective's unit, and `slack` the factor by which units may be misjudged."""
    n = problem.n
    unit = np.ones(n + problem.m) if unit is None else unit
    H, A, lower, upper = dense_parts(problem)
    x, c, y, z, g = (v.astype(float) for v in (result.x, result.c, result.y, result.z, problem.g))
    status, floor = np.r_[result.x_stat, result.c_stat], np.minimum(1, slack * unit)
    bound = np.where(status < 0, lower, upper)
    rule = tolerance, term_share(problem)
    active = result.c_stat != 0
    on_bounds = within(A[active], x, *[bound[n:][active]] * 2, floor[n:][active], *rule)
    multiplied = np.hstack([-H, A.T, np.eye(n)])
    stationary = within(
        multiplied, np.r_[x, y, z], g, g, np.minimum(1, slack * worth / unit[:n]), *rule
    )

    plain_H, plain_A = dense_parts(plain or problem)[:2]
    gradients = np.vstack([np.eye(n), plain_A]) * unit[:n]
    holding = np.vstack([plain_H * unit[:n], gradients[np.abs(status) == 1]])
    reach = FAR * (np.abs(np.r_[x, c]).max() or 1)
    bounded = gradients[np.minimum(np.abs(lower), np.abs(upper)) <= reach]
    lines = len(result.pinned)
    faults = basis_faults(problem, result, unit, singular, plain)
    faults += feasibility_faults(problem, x, floor, tolerance)
    return faults + failed(
        {
            "x on its bounds": (x == bound[:n])[result.x_stat != 0].all(),
            "active": on_bounds.all(),
            "c is Ax": within(A, x, c, c, floor[n:], *rule).all(),
            "equalities active": (status[lower == upper] != 0).all(),
            "inactive multipliers": (np.r_[z, y][status == 0] == 0).all(),
            "stationary": stationary.all(),
            "vertex": best_rank(np.vstack([holding, gradients[result.pinned]]), singular) == n,
            "pinned on lines only": not lines
            or rank(np.vstack([holding, bounded]), singular**0.6) <= n - lines,
        }
    )


def cancels(matrix, vector, tolerance):
    return np.abs(matrix @ vector) <= tolerance * (np.abs(matrix) @ np.abs(vector))


def conflict_faults(problem, error, tolerance=1e-9, singular=1e-12):
    _, A, lower, upper = dense_parts(problem)
    weight = np.r_[error.certificate.variables, error.certificate.rows].astype(float)
    used = np.flatnonzero(weight)
    bound, weight = np.where(weight > 0, lower, upper)[used], weight[used]
    gradients = np.vstack([np.eye(problem.n), A])[used]
    # Constraints that are independent can be met, so a single dependence among all is irreducible.
    terms = unit_rows(gradients.T * weight).T
    return failed(
        {
            "A'y + z = 0": cancels(gradients.T, weight, tolerance).all(),
            "contradiction": np.isfinite(bound).all() and exact_dot(weight, bound) > 0,
            "irreducible": rank(terms, singular) >= len(used) - 1,
        }
    )


def descent_faults(problem, error, tolerance=1e-9):
    H, A, lower, upper = dense_parts(problem)
    ray, gradients = error.ray.astype(float), np.vstack([np.eye(problem.n), A])
    open_ended = np.isinf(np.where(gradients @ ray > 0, upper, lower))
    return feasibility_faults(problem, error.x, np.ones(len(lower)), tolerance) + failed(
        {
            "no bound stops it": (open_ended | cancels(gradients, ray, tolerance)).all(),
            "Hd = 0": cancels(H, ray, tolerance).all(),
            "g'd < 0": exact_dot(problem.g, ray) < 0,
        }
    )
