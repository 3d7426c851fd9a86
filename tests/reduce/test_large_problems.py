"""Sparse problems large enough for batched pushes, with answers known by other means."""

import numpy as np
import pytest
import scipy.sparse as sp
from oracle import vertex_faults
from scipy.sparse.csgraph import connected_components

import cro_py
from cro_py import cro


def grid_arcs(side):
    step = sp.diags([-1.0, 1.0], [0, 1], shape=(side - 1, side))
    return sp.csr_array(sp.vstack([sp.kron(step, sp.eye(side)), sp.kron(sp.eye(side), step)]))


def graph_rank(arcs):
    return arcs.shape[1] - connected_components(abs(arcs.T @ arcs))[0]


@pytest.mark.parametrize("cap", [3, 100])
def test_basic_arcs_form_a_spanning_forest(cap):
    rng, A = np.random.default_rng(0), grid_arcs(70)
    active = rng.random(A.shape[0]) < 0.8
    y, zeros = active * rng.random(len(active)), np.zeros(A.shape[1])
    problem = cro_py.Problem(None, A.T @ y, A, c_l=np.where(active, 0, -1))
    options = {"max_schur_complement": cap}
    result = cro_py.reduce_to_basis(problem, zeros, y, zeros, zeros, -1 * active, options=options)
    basic = result.c_stat == -1
    assert result.counts.dual_pushes > 1000
    assert basic.sum() == graph_rank(A[basic]) == graph_rank(A[active])
    assert (result.y >= 0).all()
    assert not result.y[~basic].any()
    assert A.T @ result.y == pytest.approx(A.T @ y, abs=1e-12)


def test_a_flow_becomes_integral():
    rng, arcs = np.random.default_rng(0), grid_arcs(50).T
    supply = arcs @ rng.integers(1, 3, arcs.shape[1])
    result = cro_py.solve(cro_py.Problem(None, np.ones(arcs.shape[1]), arcs, supply, supply, 0, 3))
    between = sp.csr_array(arcs.T)[result.x_stat == 0]
    assert result.counts.primal_pushes > 1000
    assert np.array_equal(result.x, np.round(result.x))
    assert np.array_equal(arcs @ result.x, supply)
    assert between.shape[0] == graph_rank(between)


def test_a_few_exchanges_in_a_batch_need_no_factorization():
    """Each row is three shares of a whole. Two go to zero, unless the third has a bound below 1."""
    n, tight = 3000, 5
    upper = np.r_[np.full(3 * tight, 0.75), np.ones(3 * (n - tight))]
    problem = cro_py.Problem(None, None, sp.kron(sp.eye(n), np.ones((1, 3))), 1, 1, 0, upper)
    result = cro_py.crossover(problem, np.full(3 * n, 1 / 3), np.zeros(n))
    assert np.array_equal(problem.A @ result.x, np.ones(n))
    assert np.count_nonzero(result.x == 0.25) == tight
    assert (result.counts.primal_pushes, result.counts.factorizations) == (2 * n, 1)


def test_rank_of_a_discretised_differential_equation():
    """Marching from the edge would factorize these rows for free, with exploding errors."""
    second = sp.diags([-1.0, 2.0, -1.0], [0, 1, 2], shape=(58, 60))
    inner = sp.eye(58, 60, k=1)
    laplace = sp.csr_array(sp.kron(second, inner) + sp.kron(inner, second))
    rng = np.random.default_rng(0)
    A = sp.vstack([laplace, sp.csr_array(rng.normal(size=(3, 58 * 58))) @ laplace])
    y, zeros = rng.normal(size=A.shape[0]), np.zeros(3600)
    problem = cro_py.Problem(sp.eye(3600), A.T @ y, A, 0, 0)
    assert cro_py.reduce_to_basis(problem, zeros, y, zeros, zeros, np.ones(len(y))).dependent == 3
    result = cro_py.crossover(problem, zeros + 1e-5, y)
    assert (result.dependent, np.abs(result.x).max()) == (3, pytest.approx(0, abs=1e-9))


def dependent_by_galahads_call(A):
    """With every row an equality. Unlike reduce_to_basis, this tries a quick proof first."""
    (m, n), A = A.shape, sp.csr_array(A)
    zeros, free = np.zeros(m), np.full(n, np.inf)
    problem = (n, m, m, np.zeros(n), 0, None, None, None, A.nnz, A.data, A.indices, A.indptr)
    point = (np.zeros(n), zeros, zeros, np.zeros(n), np.zeros(n), np.ones(m))
    return cro.crossover_solution(*problem, zeros, zeros, -free, free, *point)[6]["dependent"]


@pytest.mark.parametrize("seed", range(60))
def test_the_quick_proof_never_misses_a_dependent_row(seed):
    rng = np.random.default_rng(seed)
    m = rng.integers(3, 120)
    n = m + 1 + rng.choice([0, 5, 6 * m])
    A = rng.normal(size=(m, n)) * (rng.random((m, n)) < rng.choice([1 / n, 4 / n, 0.5]))
    A[range(m), range(m)] = 1 + np.abs(A).sum(axis=1)
    combination = (rng.normal(size=m) * (rng.random(m) < rng.random())) @ A
    rows, columns = (10 ** (seed % 4 * rng.uniform(-1, 1, size)) for size in ((m + 1, 1), n))
    assert dependent_by_galahads_call(A * rows[1:] * columns) == 0
    assert (
        dependent_by_galahads_call(rng.permutation(np.vstack([A, combination])) * rows * columns)
        == 1
    )


@pytest.mark.parametrize("unit", [5e-324, 2.0**-1040, 2.0**-900, 1, 2.0**1015])
def test_long_rows_keep_their_rank_at_any_scale(unit):
    A = np.random.default_rng(1).integers(-9, 10, size=(3, 500))
    try:
        assert dependent_by_galahads_call(unit * np.vstack([A, A[0] + A[1]])) == 1
    except cro_py.CroError:
        assert not 1e-300 < unit < 1e300


@pytest.mark.parametrize("by_rows", [False, True])
def test_dense_pushes_in_blocks_give_the_same_bits_on_any_threads(by_rows):
    rng, m, n = np.random.default_rng(0), 220, 900
    A, inside = rng.normal(size=(m, n)), rng.uniform(0.2, 0.8, n)
    if by_rows:  # every row is active at zero, with a multiplier
        problem, start = cro_py.Problem(None, A @ inside, A.T, c_l=0), (np.zeros(m), inside)
    else:
        problem = cro_py.Problem(None, None, A, A @ inside, A @ inside, 0, 1)
        start = inside, np.zeros(m)
    one, three = (cro_py.crossover(problem, *start, threads=threads) for threads in (1, 3))
    assert vertex_faults(problem, one) == []
    assert one.counts.dual_pushes + one.counts.primal_pushes > n - m - 100
    assert (one.x.tobytes(), one.y.tobytes()) == (three.x.tobytes(), three.y.tobytes())
