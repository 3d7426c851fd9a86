"""The CVXPY adapter."""

import cvxpy as cp
import numpy as np
import pytest
from small_qp import H_L, H_U, A, B, G, P, Q, X

from cro_py.adapters.cvxpy import Crossover


@pytest.mark.parametrize("sense", [1, -1])
def test_cvxpy_values_are_exact_and_in_its_signs(sense):
    x = cp.Variable(5)
    cost = cp.quad_form(x, P) / 2 + Q @ x + 7
    constraints = [
        A @ x == B,
        G[[0, 2]] @ x <= H_U[[0, 2]],
        G[[0, 2]] @ x >= H_L[[0, 2]],
        x[0] >= 0,
        x[1] <= 3,
    ]
    problem = cp.Problem(cp.Minimize(cost) if sense > 0 else cp.Maximize(-cost), constraints)
    expected = problem.solve(solver=cp.CLARABEL)
    theirs = np.hstack([constraint.dual_value for constraint in constraints])
    assert problem.solve(solver=Crossover(), time_limit=60) == pytest.approx(expected)
    ours = np.hstack([constraint.dual_value for constraint in constraints])
    assert x.value.tolist() == X.tolist()
    assert ours == pytest.approx(theirs, abs=1e-5)
    assert ours == pytest.approx([-2, 3, 0, 0, 4, 1, 2], rel=1e-14, abs=0)


def test_cvxpy_lps_and_their_failures():
    x = cp.Variable(2, nonneg=True)
    assert cp.Problem(cp.Maximize(cp.sum(x)), [cp.sum(x) <= 1]).solve(solver=Crossover()) == 1
    assert sorted(x.value) == [0, 1]
    assert cp.Problem(cp.Minimize(cp.sum(x)), [cp.sum(x) <= -1]).solve(solver=Crossover()) == np.inf
    assert cp.Problem(cp.Minimize(-x[0]), [x[1] <= 1]).solve(solver=Crossover()) == -np.inf
    with pytest.raises(cp.SolverError):
        cp.Problem(cp.Minimize(cp.norm(x))).solve(solver=Crossover())


@pytest.mark.skipif(cp.__version__.startswith("1.8."), reason="it keeps no solver's certificate")
def test_cvxpy_gets_the_certificate_as_from_clarabel():
    x = cp.Variable(2)
    constraints = [x[0] + x[1] >= 3, x[0] <= 1, 2 * x[1] <= 1, x[1] >= -9]
    problem = cp.Problem(cp.Minimize(cp.sum(x)), constraints)
    problem.solve(solver=Crossover())
    assert [float(constraint.dual_value) for constraint in constraints] == [1, 1, 0.5, 0]


def test_cvxpy_re_solves_from_the_kept_vertex():
    x, target = cp.Variable(30), cp.Parameter(30, value=np.linspace(-1, 1, 30))
    problem = cp.Problem(cp.Minimize(cp.sum_squares(x) - target @ x), [cp.sum(x) == 1, x >= 0])
    problem.solve(solver=Crossover(solver="piqp"))
    first = problem.solver_stats
    assert (first.extra_stats.solver, first.num_iters > 0) == ("piqp", True)
    assert first.solve_time > first.extra_stats.solver_seconds + first.extra_stats.times.total
    target.value = 1.01 * target.value
    warm = problem.solve(solver=Crossover(solver="piqp"), warm_start=True)
    assert problem.solver_stats.extra_stats.solver is None
    assert warm == pytest.approx(problem.solve(solver=Crossover(), warm_start=False), rel=1e-14)


@pytest.mark.parametrize("limit", [{"time_limit": 1e-9}, {"iteration_limit": 1}])
def test_cvxpy_at_a_limit(limit):
    x = cp.Variable(5)
    problem = cp.Problem(cp.Minimize(Q @ x), [A @ x == B, G @ x <= H_U, cp.abs(x) <= 9])
    with pytest.warns(UserWarning, match="inaccurate"):
        problem.solve(solver=Crossover(), **limit)
    assert (problem.status, x.value.shape) == (cp.USER_LIMIT, (5,))
    assert np.isnan(problem.constraints[0].dual_value).all()


def test_cvxpy_with_an_unknown_option():
    with pytest.raises(cp.SolverError, match=r"eps_abs.*time_limit"):
        cp.Problem(cp.Minimize(cp.abs(cp.Variable()))).solve(solver=Crossover(), eps_abs=1)
