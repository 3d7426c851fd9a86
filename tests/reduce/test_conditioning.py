"""Well-conditioned active sets on which the obvious elimination is not."""

import numpy as np
import pytest
from oracle import reduction_faults, vertex_faults

import cro_py


def chain_with_full_rows(rng):
    """Marching along the chain multiplies errors, and makes the full rows grow geometrically."""
    n = rng.integers(150, 300)
    chain = sum(np.eye(n - 2, n, k) * entry for k, entry in enumerate(rng.uniform(-2, 2, 3)))
    return np.vstack([chain, rng.integers(-2, 3, (rng.integers(2, 12), n))])


def wilkinson(rng):
    """Partial pivoting doubles the last row at each step."""
    n = rng.integers(60, 140)
    return np.vstack([np.eye(n) - np.triu(np.ones((n, n)), 1), rng.integers(-2, 3, (3, n))])


def chebyshev(rng):
    """Neighbouring rows are nearly parallel, and a basis of them needs huge multipliers."""
    return np.polynomial.chebyshev.chebvander(np.linspace(-1, 1, rng.integers(150, 300)), 10)


def specks(rng):
    """The last row is a multiple of the first, but for rounding errors in place of its zeros."""
    A = rng.normal(size=(8, 200)) * (rng.random((8, 200)) < 0.15)
    A = A[:, np.count_nonzero(A[1:], axis=0) > 0]
    return np.vstack([A, 3 * A[0] + 1e-16 * rng.normal(size=A.shape[1])])


@pytest.mark.parametrize("rows_of", [chain_with_full_rows, wilkinson, chebyshev, specks])
def test_both_jobs(rows_of):
    for seed in range(40):
        rng = np.random.default_rng(seed)
        A = rows_of(rng)
        m, n = A.shape
        side = rng.choice([-1, 1], m)
        x, y, z = rng.integers(-3, 4, n) * 1.0, -side * rng.random(m), np.zeros(n)
        equal = rng.random(m) < 0.5
        lower = np.where(equal | (side < 0), A @ x, -np.inf)
        upper = np.where(equal | (side > 0), A @ x, np.inf)
        problem = cro_py.Problem(None, A.T @ y, A, lower, upper, x - 1, x + 1)
        given = (x, y, z, z, side)
        result = cro_py.reduce_to_basis(problem, *given)
        assert reduction_faults(problem, given, result) == [], seed
        result = cro_py.crossover(problem, x + 1e-8 * rng.normal(size=n), y, z)
        assert vertex_faults(problem, result) == [], seed


def test_rows_whose_free_part_is_specks_are_the_last_choice():
    for seed in range(20):
        rng = np.random.default_rng(seed)
        real = np.where(rng.random((30, 1)) < 0.3, 1e-17, 1)
        A = np.hstack([real * rng.normal(size=(30, 6)), rng.normal(size=(30, 8))])
        x, x_stat, y = np.zeros(14), np.r_[np.zeros(6), -np.ones(8)], rng.random(30)
        fixed = np.where(x_stat < 0, 0, 1)
        problem = cro_py.Problem(None, A.T @ y, A, 0, 0, -fixed, fixed)
        result = cro_py.reduce_to_basis(problem, x, y, x, x_stat, -np.ones(30))
        assert (result.dependent, np.abs(result.y).max() < 1e4) == (24, True), seed


def test_a_bound_does_not_give_way_to_specks():
    A, y, z = np.array([[1, 0], [1, 1e-17], [1, 1]]), np.array([1, 1, 0]), np.zeros(2)
    for sign in (1, -1):
        rows = A * [1, sign]
        problem = cro_py.Problem(None, rows.T @ y, rows, c_l=[0, 0, -1], x_l=[-1, 0])
        result = cro_py.reduce_to_basis(problem, z, y, z, [0, -1], [-1, -1, 0])
        assert list(result.x_stat) == [0, -1]


def test_specks_do_not_make_a_vertex():
    for seed in range(20):
        rng, H = np.random.default_rng(seed), np.diag([1, 1, 1, 0])
        A, x, y = rng.normal(size=(3, 4)), rng.uniform(-1, 1, 4), np.zeros(3)
        A[:2, 3] *= 1e-17
        room = np.array([0, 0, 9])
        problem = cro_py.Problem(H, -H @ x, A, A @ x - room, A @ x + room, -5, 5)
        result = cro_py.crossover(problem, x, y)
        assert result.x_stat[3] != 0 or result.c_stat[2] != 0, seed
