"""Working sets and first-order steps, on models that are just large enough to call for them."""

import numpy as np
import pytest
import scipy.sparse as sp

import cro_py
from cro_py import Problem


def packing(n=40_000, **types):
    """Each item takes from three random resources, so an interior step has dense factors."""
    m, rng = n // 8, np.random.default_rng(0)
    places = rng.integers(m, size=3 * n), np.repeat(np.arange(n), 3)
    A = sp.csr_array((rng.uniform(1, 2, 3 * n), places))
    return Problem(None, -rng.exponential(size=n), A, None, 4, 0, 1, **types)


def transport(side=400):
    rng, ones, eye = np.random.default_rng(0), np.ones((1, side)), sp.eye(side)
    cost = np.linalg.norm(rng.random((side, 1, 2)) - rng.random((side, 2)), axis=2) ** 2
    mass = np.tile(rng.uniform(1, 2, side), 2)
    return Problem(
        None, cost.ravel(), sp.vstack([sp.kron(eye, ones), sp.kron(ones, eye)]), mass, mass, 0
    )


def largest_error(p, r):
    values, duals = np.r_[r.x, p.A @ r.x], np.r_[r.z, r.y]
    lower, upper = np.r_[p.x_l, p.c_l], np.r_[p.x_u, p.c_u]
    stationarity = p.H @ r.x + p.g - p.A.T @ r.y - r.z
    return np.abs(np.r_[np.clip(values - duals, lower, upper) - values, stationarity]).max()


def test_a_bare_model_with_dense_factors_gets_first_order_steps_with_the_same_bits_on_threads():
    problem = packing()
    one, two = (cro_py.solve(problem, threads=threads) for threads in (1, 2))
    assert "first-order steps" in one.route
    assert "interior steps" not in one.route
    assert largest_error(problem, one) < 1e-12
    assert (one.counts, one.x.tobytes()) == (two.counts, two.x.tobytes())


def test_first_order_steps_in_single_precision_with_wide_indices():
    problem = packing(dtype=np.float32, index_dtype=np.int64)
    result = cro_py.solve(problem)
    assert "first-order steps" in result.route
    assert largest_error(problem, result) < 1e-4


def test_a_rough_point_of_a_wide_model_is_sifted():
    problem, rng = transport(), np.random.default_rng(1)
    exact = cro_py.solve(problem)
    y = exact.y + 2e-3 * rng.normal(size=problem.m)
    blurred = np.exp(-np.maximum(problem.g - problem.A.T @ y, 0) / 2e-3)
    result = cro_py.crossover(problem, blurred * (blurred > 0.01) / 5, y)
    assert "sifting" in result.route
    assert result.objective == pytest.approx(exact.objective, rel=1e-14)
    assert largest_error(problem, result) < 1e-12


def test_the_pushes_from_a_rough_point_are_given_up_once_sifting_is_cheaper():
    problem = packing()
    exact = cro_py.solve(problem)
    undecided = np.abs(exact.z) < 0.3
    x, z = np.where(undecided, 0.5, exact.x), np.where(undecided, 0, exact.z)
    phases = []
    result = cro_py.crossover(problem, x, exact.y, z, progress=lambda s: phases.append(s.phase))
    before_sifting = phases[: phases.index("interior")]
    assert "primal_push" in before_sifting
    assert "cleanup" not in before_sifting
    assert result.objective == pytest.approx(exact.objective, rel=1e-14)


def test_a_limit_in_the_first_order_steps_gives_the_last_point():
    problem = packing()
    with pytest.raises(cro_py.LimitError) as stop:
        cro_py.solve(problem, progress=lambda state: state.phase == "interior")
    assert stop.value.x.shape == (problem.n,)


def test_first_order_steps_do_not_hide_a_conflict():
    p = packing()
    A = sp.vstack([p.A, np.ones((1, p.n))])
    with pytest.raises(cro_py.InfeasibleError) as failure:
        cro_py.solve(Problem(None, p.g, A, np.r_[p.c_l, p.n / 2], np.r_[p.c_u, np.inf], 0, 1))
    weights = failure.value.certificate
    assert np.abs(A.T @ weights.rows + weights.variables).max() < 1e-9 * np.abs(weights.rows).max()
