"""Derivatives and gradients, against fresh solves of planted degenerate problems."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from changes import data_of, random_direction, stepped
from dresses import with_gradient_to_match
from planted import planted

import cro_py
from cro_py import Problem, Vertex


def kept(problem):
    return Vertex(problem, cro_py.solve(problem))


def degenerate(seed, definite=False):
    case = planted(seed, 12, 0, 0)
    return with_gradient_to_match(replace(case, H=case.H + definite * np.eye(case.n))).problem()


def optimality_error(problem, x, y, z):
    value, dual = np.r_[x, problem.A @ x], np.r_[z, y]
    lower, upper = np.r_[problem.x_l, problem.c_l], np.r_[problem.x_u, problem.c_u]
    gaps = np.minimum(np.abs(dual), np.abs(value - np.where(dual > 0, lower, upper)))
    residual = problem.H @ x + problem.g - problem.A.T @ y - z
    return np.abs(np.r_[value - np.clip(value, lower, upper), gaps, residual]).max()


def check_exact_up_to_reach(vertex, direction):
    x, rates = vertex.result.x, vertex.derivative(**direction)

    def error_at(t):
        point = x + t * rates.x, rates.y_start + t * rates.y, rates.z_start + t * rates.z
        return optimality_error(stepped(vertex.problem, direction, t), *point)

    assert rates.reach > 1e-9
    assert max(error_at(0), error_at(min(rates.reach, 100))) < 1e-8
    assert rates.reach > 100 or error_at(1.5 * rates.reach + 1e-3) > 1e-8
    step = min(rates.reach, 1)
    half, whole = (
        cro_py.solve(stepped(vertex.problem, direction, t)).objective - vertex.result.objective
        for t in (step / 2, step)
    )
    assert (4 * half - whole) / step == pytest.approx(rates.objective, abs=1e-9 / step, rel=1e-8)


@pytest.mark.parametrize("kinds", ["g", "b", "gb"])
def test_derivatives_in_g_and_the_bounds(kinds):
    seen = Counter()
    for seed in range(200):
        vertex = kept(degenerate(seed, definite=seed % 3 == 0))
        direction = random_direction(vertex.problem, np.random.default_rng(seed), kinds)
        nearby = stepped(vertex.problem, direction, 1e-5)
        try:
            check_exact_up_to_reach(vertex, direction)
            seen["exact"] += 1
        except cro_py.InfeasibleError:
            with pytest.raises(cro_py.InfeasibleError):
                cro_py.solve(nearby)
        except cro_py.NotDifferentiableError:
            seen["jumps"] += 1
            x = vertex.result.x  # near it, every solution lies on the edge of any small box
            box = {"x_l": np.maximum(nearby.x_l, x - 0.01), "x_u": np.minimum(nearby.x_u, x + 0.01)}
            boxed = cro_py.solve(Problem(**data_of(nearby) | box))
            assert np.abs(boxed.x - x).max() == pytest.approx(0.01), seed
    assert seen["exact"] > 80
    assert (seen["jumps"] > 10) == ("g" in kinds)


@pytest.mark.parametrize("kinds", ["H", "A", "gbHA"])
def test_derivatives_in_the_matrices(kinds):
    checked, step = 0, 1e-4  # with less, a fresh solve can use its tolerance to go elsewhere
    for seed in range(200):
        vertex = kept(degenerate(seed, definite=True))
        direction = random_direction(vertex.problem, np.random.default_rng(seed), kinds)
        try:
            rates = vertex.derivative(**direction)
        except (cro_py.InfeasibleError, cro_py.NotDifferentiableError):
            continue
        checked += 1
        there = cro_py.solve(stepped(vertex.problem, direction, step))
        size = 1e-2 * (1 + np.abs(rates.x).max()) ** 2
        assert (there.x - vertex.result.x) / step == pytest.approx(rates.x, abs=size), seed
        slope = (there.objective - vertex.result.objective) / step
        assert slope == pytest.approx(rates.objective, abs=100 * size), seed
    assert checked > 100


def test_a_weakly_active_bound_has_two_derivatives():
    vertex = kept(Problem([[2]], [0], x_l=0))
    down, up = vertex.derivative(g=[-1]), vertex.derivative(g=[1])
    assert (down.x[0], down.z[0], up.x[0], up.z[0], up.reach) == (0.5, 0, 0, 1, np.inf)
    assert not vertex.gradient([1]).smooth
    with pytest.raises(cro_py.InputError, match=r"x_l\[0\] = nan"):
        vertex.derivative(x_l=np.nan)
    with pytest.raises(cro_py.InputError, match="dl_dx has shape"):
        vertex.gradient([1, 2])


def test_gradients_agree_with_derivatives():
    for seed in range(100):
        rng = np.random.default_rng(seed)
        n, m = rng.integers(2, 12), rng.integers(0, 8)
        unit, root = 10 ** rng.uniform(-3, 3, n), rng.normal(size=(n * (seed % 2), n))
        A = rng.normal(size=(m, n)) * (rng.random((m, n)) < 0.7) / unit
        equal = (np.arange(m) == 0) & A.any(axis=1)
        c_l = np.where(equal, 1e-3, -rng.random(m))
        c_u = np.where(equal, 1e-3, rng.random(m))
        H, g = root.T @ root / np.outer(unit, unit), 3 * rng.normal(size=n) / unit
        vertex, weights = kept(Problem(H, g, A, c_l, c_u, -unit, unit)), rng.normal(size=n) / unit
        gradient, noise = vertex.gradient(weights), rng.normal(size=(n, n))
        rates = {"H": H * (noise + noise.T), "A": A * rng.normal(size=(m, n)), "g": g * noise[0]}
        rates |= dict.fromkeys(("c_l", "c_u"), rng.normal(size=m)) | {"x_l": unit, "x_u": 2 * unit}
        total = sum((getattr(gradient, name) * rate).sum() for name, rate in rates.items())
        assert gradient.smooth, seed
        assert total == pytest.approx(weights @ vertex.derivative(**rates).x, 1e-7, 1e-9), seed
        assert (gradient.H.nnz, gradient.A.nnz) == (np.count_nonzero(H), np.count_nonzero(A))
