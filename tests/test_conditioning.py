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
