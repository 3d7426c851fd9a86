import cvxpy as cp
import numpy as np
import pytest

from cro_py.adapters.cvxpy import Crossover, explain


def dispatch(demand, sense=cp.Minimize, sign=1):
    output = cp.Variable(2, name="output", nonneg=True)
    constraints = [cp.sum(output) == demand, output <= 10]
    return cp.Problem(sense(sign * (np.array([20, 50]) @ output + 3)), constraints), output


def test_it_is_a_solver_by_name():
    problem, _ = dispatch(12)
    assert "CRO" in cp.installed_solvers()
    assert problem.solve(solver="CRO") == problem.solve(solver=Crossover()) == 303
    problem.solve()
    assert problem.solver_stats.solver_name != "CRO"


@pytest.mark.parametrize(("sense", "sign"), [(cp.Minimize, 1), (cp.Maximize, -1)])
def test_prices_have_the_signs_of_dual_values(sense, sign):
    problem, output = dispatch(12, sense, sign)
    problem.solve(solver="CRO")
    explanation = explain(problem)
    for constraint in problem.constraints:
        for end in explanation.prices()[constraint]:
            np.testing.assert_array_equal(end, constraint.dual_value)
    np.testing.assert_array_equal(explanation.variability()[output], [[10, 2], [10, 2]])
    ranges = explanation.ranges()
    assert ranges[problem.constraints[0]].upper == (-2, 8)
    assert sorted(sign * np.array(ranges[output].cost)[:, 0]) == [-np.inf, 50]
    assert explanation.prove().objective == sign * 303


def test_a_conflict_and_its_repair():
    problem, output = dispatch(25)
    demand, limits = problem.constraints
    assert list(explain(problem).conflict()) == [demand, limits]
    repaired = explain(problem).repair(hard=demand)
    np.testing.assert_array_equal(repaired.moved[limits].new, [5, np.nan])
    np.testing.assert_array_equal(repaired.values[output], [15, 10])


def test_auxiliary_variables_are_hidden():
    X = cp.Variable((2, 3), bounds=[0, 9])
    target = np.arange(6.0).reshape(2, 3)
    problem = cp.Problem(cp.Minimize(cp.sum(cp.abs(X - target))), [cp.abs(X) <= 100, X[0, 1] >= 2])
    explanation = explain(problem)
    np.testing.assert_array_equal(explanation.variability()[X].high, [[0, 2, 2], [3, 4, 5]])
    assert explanation.uniqueness().x
    assert list(explanation.prices()) == problem.constraints


def test_a_symmetric_variable():
    S = cp.Variable((2, 2), symmetric=True)
    problem = cp.Problem(cp.Minimize(cp.sum_squares(S - np.array([[1, 2], [4, 5]]))))
    np.testing.assert_allclose(explain(problem).variability()[S].low, [[1, 3], [3, 5]])


def test_prices_after_a_mip():
    output, on = cp.Variable(2, nonneg=True), cp.Variable(boolean=True)
    demand = cp.sum(output) >= 7
    problem = cp.Problem(cp.Minimize([20, 50] @ output + 30 * on), [demand, output[0] <= 10 * on])
    problem.solve(solver="HIGHS")
    assert explain(problem, fix_integers=True).prices()[demand] == (20, 20)
