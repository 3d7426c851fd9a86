"""The answer itself, in rational arithmetic: a result's basic set is solved exactly, and the result
is held against that solution. Each function returns a list of faults."""

from fractions import Fraction

import numpy as np
from flint import fmpq, fmpq_mat


def rational(array):
    array = np.atleast_2d(np.asarray(array, float))
    return fmpq_mat(*array.shape, [fmpq(*v.as_integer_ratio()) for v in array.ravel().tolist()])


def fractions_of(matrix):
    return np.array([Fraction(int(v.p), int(v.q)) for v in matrix.entries()], object)


def equations_of(problem, result):
    """The matrix and right-hand side for the free values and the multipliers of held ones."""
    n, m = problem.n, problem.m
    H, A = problem.H.toarray().astype(float), problem.A.toarray().astype(float)
    status = np.r_[result.x_stat, result.c_stat]
    held = (np.abs(status) == 1) | np.isin(np.arange(n + m), result.pinned)
    of_values = np.block([[H, np.zeros((n, m))], [A, -np.eye(m)]])
    of_duals = np.block([[-np.eye(n), -A.T], [np.zeros((m, n + m))]])
    lower, upper = np.r_[problem.x_l, problem.c_l], np.r_[problem.x_u, problem.c_u]
    given = np.where(np.abs(status) == 1, np.where(status < 0, lower, upper), 0).astype(float)
    cost = np.r_[problem.g, np.zeros(m)]
    rhs = -(rational(of_values) * rational(given[:, None]) + rational(cost[:, None]))
    terms = np.abs(of_values) @ np.abs(given) + np.abs(cost)
    return np.where(held, of_duals, of_values), rhs, terms, held


def truth_faults(problem, result, unit=None, worth=1):
    """With nothing adjusted, the basic set must be optimal and each entry within `error_bound` of
    its own size. What cancels to 1e-20 of its terms counts as zero. Otherwise both hold to first
    order for some problem within `adjusted` of the one given."""
    n, size = problem.n, problem.n + problem.m
    matrix, rhs, terms, held = equations_of(problem, result)
    try:
        true = fractions_of(rational(matrix).solve(rhs))
    except ZeroDivisionError:
        return ["singular"]
    got = np.where(held, np.r_[result.z, result.y], np.r_[result.x, result.c]).astype(float)
    terms = terms + np.abs(matrix) @ np.abs(true.astype(float))
    # A speck is relative to its neighbours, so it may meet the largest value or multiplier.
    least, unit = (0, np.ones(size)) if unit is None else (1, unit)
    own_unit, equation_unit = np.where(held, worth / unit, unit), np.r_[worth / unit[:n], unit[n:]]
    if result.adjusted:
        for part in slice(n), slice(n, size):
            beside = (terms / equation_unit)[part].max(initial=least)
            terms[part] += beside * equation_unit[part]
    inverse = inverse_sizes(matrix * own_unit / equation_unit[:, None])
    cancelling = own_unit * (inverse @ (terms / equation_unit))
    doubt = (1e-20 + 100 * result.adjusted) * cancelling

    status = np.r_[result.x_stat, result.c_stat]
    lower, upper = np.r_[problem.x_l, problem.c_l], np.r_[problem.x_u, problem.c_u]
    faults = set()
    for k, value in enumerate(true):
        if held[k]:
            wrong = (
                abs(value) if status[k] == 0 else int(status[k]) * value * int(lower[k] < upper[k])
            )
        else:
            wrong = max(
                (
                    side * (value - Fraction(float(bound)))
                    for side, bound in ((-1, lower[k]), (1, upper[k]))
                    if np.isfinite(bound)
                ),
                default=0,
            )
        if wrong > doubt[k]:
            faults.add("a multiplier has the wrong sign" if held[k] else "a bound is missed")
        error = abs(Fraction(got[k]) - value)
        if (held[k] or k < n) and error > result.error_bound * float(abs(value)) + doubt[k]:
            faults.add("beyond the error bound")
    return sorted(faults)


def inverse_sizes(matrix):
    """The sizes of the entries of the inverse."""
    if np.linalg.cond(matrix) < 1e10:
        return np.abs(np.linalg.inv(matrix))
    return np.abs(fractions_of(rational(matrix).inv()).astype(float)).reshape(matrix.shape)
