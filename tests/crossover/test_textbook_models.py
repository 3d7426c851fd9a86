"""Models whose solutions decay, or are otherwise plain on paper and awkward in floating point."""

import numpy as np
import pytest
import scipy.sparse as sp
from exact import truth_faults
from oracle import vertex_faults
from planted import padded

import cro_py
from cro_py import Problem, Vertex

INF = np.inf


@pytest.mark.parametrize("width", [0.5, 1, 2, 3])
@pytest.mark.parametrize("n", [12, 25, 50])
def test_least_squares_with_a_gaussian_kernel_is_solved_and_accepted(n, width):
    places, rng = np.arange(n), np.random.default_rng(n)
    kernel = np.exp(-(np.subtract.outer(places, places) ** 2) / (2 * width**2))
    signal = kernel @ (rng.random(n) * (rng.random(n) < 0.2)) + 0.01 * rng.normal(size=n)
    problem = Problem(kernel.T @ kernel, -kernel.T @ signal, x_l=0)
    result = cro_py.solve(problem)
    assert vertex_faults(problem, result) == []
    assert Vertex(problem, result).result.objective == pytest.approx(result.objective, rel=1e-12)


def test_a_solution_that_decays_is_mended_by_the_ordinary_pivots():
    """Steer s' = s/2 + u to zero in the 1-norm. A control costs too much, so s halves each step."""
    steps = 300
    shift = sp.identity(steps) - sp.eye(steps, k=-1) / 2
    A = sp.hstack([shift, -shift, -sp.identity(steps), sp.identity(steps)])
    first = np.eye(1, steps)[0]
    problem = Problem(None, np.repeat([1, 1, 5, 5], steps), A, first, first, 0)
    result = cro_py.crossover(problem, np.zeros(problem.n))
    assert result.x.tolist() == [*0.5 ** np.arange(steps), *np.zeros(3 * steps)]
    assert "careful" not in result.route


def test_unconnected_variables_change_no_verdict():
    A, g = [[0.7, -0.7], [0.3, -0.3 * (1 + 1e-10)]], [0.7, -0.7 * (1 + 1e-10 / 3)]
    problem = Problem(None, g, A, [0, -1], [0, 1])
    alone, beside = cro_py.solve(problem), cro_py.solve(padded(problem))
    assert truth_faults(problem, alone) == []
    assert alone.objective == pytest.approx(-0.778, abs=1e-3)
    assert beside.x[:2] == pytest.approx(alone.x, rel=1e-12)


@pytest.mark.parametrize("H", [None, sp.identity(100_000)], ids=["LP", "QP"])
def test_the_same_long_sum_in_two_rows_is_solved(H):
    """The limit is only there to end a quadratic loop, which would take minutes."""
    g = np.random.default_rng(0).random(100_000)
    result = cro_py.solve(Problem(H, g, np.ones((2, len(g))), 1, 1, 0, 1), time_limit=30)
    assert result.x.sum() == pytest.approx(1, rel=1e-12)
    assert result.x.argmax() == g.argmin()


@pytest.mark.parametrize("H", [None, np.diag([0, 0, 1.0])], ids=["LP", "QP"])
def test_variability_of_a_row_whose_terms_cancel(H):
    bounds = [5, -INF], [5, INF], [-INF, 1e12, 0], [INF, 1e12, 1]
    problem = Problem(H, [0, 0, 0], [[3, -3, 0], [1, -1, 0]], *bounds)
    rows = Vertex(problem, cro_py.solve(problem)).variability().rows
    assert rows[1] == pytest.approx([5 / 3, 5 / 3], rel=1e-15)
