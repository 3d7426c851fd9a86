"""Sparse problems large enough for batched pushes, with answers known by other means."""

import numpy as np
import pytest
import scipy.sparse as sp
from scipy.sparse.csgraph import connected_components

import cro_py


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
