"""Small problems that trip other solvers, each from Clarabel's and OSQP's default output."""

import numpy as np
import osqp
import pytest
import scipy.sparse as sp
from oracle import vertex_faults

import cro_py
from cro_py import Problem


def as_rows(problem):
    rows = sp.csc_matrix(sp.vstack([sp.eye(problem.n), problem.A]))
    lower, upper = np.r_[problem.x_l, problem.c_l], np.r_[problem.x_u, problem.c_u]
    return sp.csc_matrix(sp.triu(problem.H)), problem.g.copy(), rows, lower, upper


def from_clarabel(problem):
    return cro_py.solve(problem)


def from_osqp(problem):
    solver = osqp.OSQP()
    solver.setup(*as_rows(problem), verbose=False)
    start = solver.solve(raise_error=False)
    return cro_py.crossover(problem, start.x, -start.y[problem.n :], -start.y[: problem.n])


@pytest.fixture(params=[from_clarabel, from_osqp])
def exact(request):
    def run(problem):
        result = request.param(problem)
        assert vertex_faults(problem, result) == []
        return result

    return run


def test_active_bound_with_a_zero_multiplier(exact):
    result = exact(Problem(np.diag([2, 6]), [-2, 0], [[1, 1]], 1, 1, x_l=0))
    assert (result.x.tolist(), result.x_stat.tolist()) == ([1, 0], [0, -1])
    assert result.weakly_active.variables.tolist() == [1]


@pytest.mark.parametrize("scale", [1e7, 1, 1e-7, 3e11, 7e-12])
def test_units_of_a_row_do_not_matter(exact, scale):
    result = exact(Problem(np.eye(2), [-2, -2], [[scale, scale]], c_u=2 * scale))
    assert (result.x.tolist(), result.x_stat.tolist(), result.c_stat.tolist()) == (
        [1, 1],
        [0, 0],
        [1],
    )
    assert result.y[0] == pytest.approx(-1 / scale, rel=1e-15, abs=0)


@pytest.mark.parametrize(
    "constraints", [{}, {"A": [[1, 1]], "c_l": -9, "c_u": 9, "x_l": -5, "x_u": 5}]
)
def test_optimum_touches_nothing(exact, constraints):
    result = exact(Problem([[2, 1], [1, 2]], [-4, -5], **constraints))
    assert (result.x.tolist(), result.active) == ([1, 2], 0)


def test_two_shortest_paths(exact):
    balance = [[1, 1, 0, 0, 1], [-1, 0, 1, 0, 0], [0, -1, 0, 1, 0], [0, 0, -1, -1, -1]]
    supply = [1, 0, 0, -1]
    result = exact(Problem(None, [1, 2, 2, 1, 4], balance, supply, supply, x_l=0))
    assert result.x.tolist() in ([1, 0, 1, 0, 0], [0, 1, 0, 1, 0])
    assert not np.signbit(result.x).any()
    assert sum((part == "basic").sum() for part in result.basis) == 4


def test_one_constraint_three_times(exact):
    result = exact(Problem(np.eye(2), None, [[1, 1], [1, 1], [5, 5]], c_l=[2, 2, 10]))
    assert sorted(result.c_stat) == [-2, -2, -1]
    assert result.y[result.c_stat == -2].tolist() == [0, 0]
    assert result.x.tolist() == [1, 1]


def test_tiny_curvature_decides(exact):
    result = exact(Problem(2e-8 * np.eye(3), [1, 2, 3], [[1, 2, 1]], c_l=5, x_l=0))
    assert result.x == pytest.approx([1, 2, 0], rel=1e-9, abs=0)


def test_a_line_of_solutions_is_pinned(exact):
    result = exact(Problem(None, [1, 1], [[1, 1]], c_l=3))
    assert len(result.pinned) == 1
    assert sorted(result.x) == [0, 3]
    assert result.basis.variables[result.pinned] == "zero"
