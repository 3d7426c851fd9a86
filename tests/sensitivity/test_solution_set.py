import numpy as np
import pytest
from planted import permuted, planted

import cro_py
from cro_py import Problem, Vertex

SEEDS = range(60)


def case_of(seed):
    return planted(seed, largest=12, scaling=0, closest=8)


def solution_set(case, H, g, gap=0):
    """The planted solution has small integers, so these rows describe the set exactly."""
    n, x = case.n, case.value[: case.n]
    lower = np.r_[case.lower[n:], case.H @ x, -np.inf]
    upper = np.r_[case.upper[n:], case.H @ x, case.g @ x + gap]
    A = np.vstack([case.A, case.H, case.g])
    return Problem(H, g, A, lower, upper, case.lower[:n], case.upper[:n])


def least(case, g, gap):
    try:
        return cro_py.solve(solution_set(case, None, g, gap)).objective
    except cro_py.UnboundedError:
        return -np.inf


def vertex_of(case):
    return Vertex(problem := case.problem(), cro_py.solve(problem))


@pytest.mark.parametrize("seed", SEEDS)
def test_variability_agrees_with_two_fresh_solves(seed):
    case = case_of(seed)
    vertex = vertex_of(case)
    for gap in (0,) if case.H.any() else (0, 1.5):
        lines = np.vstack([np.eye(case.n), case.A])
        expected = [(least(case, g, gap), -least(case, -g, gap)) for g in lines]
        found = np.vstack(vertex.variability(gap=gap))
        np.testing.assert_allclose(found, expected, rtol=1e-9, atol=1e-9)
        chosen = vertex.variability([], [1], gap=gap).variables
        np.testing.assert_allclose(chosen, found[1:2], rtol=1e-9, atol=1e-9)


def assert_optimal(case, solution):
    value, dual = np.r_[solution.x, solution.c], np.r_[solution.z, solution.y]
    np.testing.assert_allclose(case.A @ solution.x, solution.c, atol=1e-8)
    np.testing.assert_allclose(
        case.H @ solution.x + case.g, case.A.T @ solution.y + solution.z, atol=1e-8
    )
    assert (value >= case.lower - 1e-9).all()
    assert (value <= case.upper + 1e-9).all()
    held = np.where(dual > 0, case.lower, np.where(dual < 0, case.upper, value))
    np.testing.assert_allclose(value, held, atol=1e-9)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_second_solution_shows_what_is_not_unique(seed):
    vertex = vertex_of(case := case_of(seed))
    unique, result = vertex.uniqueness(), vertex.result
    assert unique.x == np.allclose(*vertex.variability().variables.T)
    assert unique.multipliers == np.allclose(*np.vstack(vertex.prices()).T)
    assert (unique.other is None) == (unique.x and unique.multipliers)
    assert ("not unique" in result.summary(unique)) == (unique.other is not None)
    if other := unique.other:
        assert_optimal(case, other)
        assert np.allclose(other.x, result.x) == unique.x
        assert np.allclose(np.r_[other.y, other.z], np.r_[result.y, result.z]) == unique.multipliers


@pytest.mark.parametrize("seed", SEEDS)
def test_least_norm_depends_on_neither_start_nor_order(seed):
    case = case_of(seed)
    found = vertex_of(case).least_norm()
    assert_optimal(case, found)
    nearest = cro_py.solve(solution_set(case, np.eye(case.n), np.zeros(case.n)))
    np.testing.assert_allclose(found.x, nearest.x, atol=1e-9)
    problem = (other := permuted(case, np.random.default_rng(seed))).problem()
    again = Vertex(problem, cro_py.crossover(problem, *other.start(1e-3))).least_norm()
    for ours, theirs in zip(found, again, strict=True):
        np.testing.assert_allclose(np.sort(ours), np.sort(theirs), atol=1e-8)


def test_twin_rows_share_their_price():
    problem = Problem(None, [1, 1], [[1, 1], [1, 1]], [2, 2], x_l=[0, 0])
    found = Vertex(problem, cro_py.solve(problem)).least_norm()
    np.testing.assert_allclose([found.x, found.y], [[1, 1], [0.5, 0.5]])


@pytest.mark.parametrize(("H", "gap"), [(None, -1), (None, np.nan), ([[1]], 1)])
def test_bad_gaps(H, gap):
    problem = Problem(H, [1], x_l=[0])
    with pytest.raises(cro_py.InputError, match="gap"):
        Vertex(problem, cro_py.solve(problem)).variability(gap=gap)
