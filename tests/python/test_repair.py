import numpy as np
import pytest
from other_tools import quiet_highs
from planted import made_infeasible, planted

import cro_py
from cro_py import Problem, Split, fix_integers, repair
from cro_py.adapters import highs


def short_of_supply(**more):
    """Two plants of 3 and 4, and a demand of 10."""
    return Problem(None, [1, 2], [[1, 1]], [10], x_l=[0, 0], x_u=[3, 4], **more)


@pytest.mark.parametrize("seed", range(40))
def test_the_change_agrees_with_highs(seed):
    rng = np.random.default_rng(seed)
    problem = made_infeasible(planted(seed, largest=14, scaling=0, closest=8), rng).problem()
    solver, weights = (
        quiet_highs(),
        Split(rng.uniform(1, 3, problem.n), rng.uniform(1, 3, problem.m)),
    )
    bounds = problem.c_l, problem.c_u, problem.x_l, problem.x_u
    solver.passModel(highs.to_model(Problem(None, problem.g, problem.A, *bounds)))
    solver.feasibilityRelaxation(1, 1, 1, weights.variables, weights.variables, weights.rows)
    few, spread = (repair(problem, weights=weights, norm=norm) for norm in (1, 2))
    assert few.change == pytest.approx(solver.getInfo().objective_function_value)

    def size(found, norm):
        prices = (weights[move.kind == "row"][move.number] for move in found.moved)
        return sum(w * move.amount**norm for w, move in zip(prices, found.moved, strict=True)) ** (
            1 / norm
        )

    assert (few.change, spread.change) == pytest.approx((size(few, 1), size(spread, 2)))
    assert spread.change <= size(few, 2) * (1 + 1e-12)


def test_the_objective_decides_among_the_least_changes():
    assert repair(short_of_supply()).moved == [("row", 0, "row 0", "lower", 10, 7)]
    for hard in (["row 0"], "row 0", Split(False, True), Split([], [0])):
        found = repair(short_of_supply(), hard)
        assert found.moved == [("variable", 0, "x[0]", "upper", 3, 6)]
        assert (found.change, found.result.objective, found.problem.x_u[0]) == (3, 14, 6)
    assert repair(short_of_supply(), weights={"x[1]": 0.5}).result.x.tolist() == [3, 7]


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_norm_two_spreads_the_change(dtype):
    found = repair(short_of_supply(dtype=dtype), norm=2)
    assert [move.amount for move in found.moved] == [1, 1, 1]
    assert found.result.x.dtype == dtype


def test_crossed_bounds_feasible_problems_and_unbounded_ones():
    found = repair(Problem(None, [1], x_l=[5], x_u=[2]))
    assert found.moved == [("variable", 0, "x[0]", "lower", 5, 2)]
    found = repair(Problem(None, [1], x_l=[5]))
    assert (found.moved, found.change, found.result.objective) == ([], 0, 5)
    found = repair(Problem(None, [0, -1], [[1, 0]], [2], x_u=[1, np.inf]))
    assert (found.change, found.result, found.ray.tolist()) == (1, None, [0, 1])


def test_hard_bounds_that_conflict():
    problem = Problem(None, [1, 1], [[0, 1], [1, 0]], [1, 2], x_u=[1, 0])
    with pytest.raises(cro_py.InfeasibleError) as caught:
        repair(problem, ["x[0]", "row 1"])
    assert [part.tolist() for part in caught.value.certificate] == [[-1, 0], [0, 1]]


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ({"norm": 3}, "norm must be"),
        ({"hard": ["pump"]}, "hard names 'pump'"),
        ({"hard": Split([2], [])}, "indices below"),
        ({"weights": {"row 0": 0}}, "weight of row 0"),
        ({"weights": Split([1], 1)}, "weights"),
        ({"weights": [1, 1, 1]}, "weights must"),
    ],
)
def test_bad_arguments(arguments, said):
    with pytest.raises(cro_py.InputError, match=said):
        repair(short_of_supply(), **arguments)


def commitment():
    """Output, a switch that allows 10 of it, and dearer imports meet a demand of 10."""
    A = [[1, 0, 1], [1, -10, 0]]
    return Problem(None, [2, 5, 9], A, [10, -np.inf], [10, 0], [0, 0, 0], [np.inf, 1, np.inf])


def test_prices_with_integers_fixed():
    vertex = fix_integers(commitment(), [10, 1 - 1e-7, 0], [1])
    assert vertex.result.x.tolist() == [10, 1, 0]
    assert vertex.prices().rows[0].tolist() == [2, 9]
    assert (
        fix_integers(commitment(), [0, 0.01, 10], [1], integer_tolerance=0.1).result.objective == 90
    )


@pytest.mark.parametrize(
    ("x", "integers", "said"),
    [
        ([5, 0.5, 5], [1], r"x\[1\] = 0.5 is not within 1e-05"),
        ([5, np.nan, 5], [1], "nan"),
        ([10, 2, 0], [False, True, False], "outside its bounds"),
        ([10, 1, 0], None, "no integer variables"),
        ("mip.sol", [1], "with names"),
    ],
)
def test_what_is_no_integer_solution(x, integers, said):
    with pytest.raises(cro_py.InputError, match=said):
        fix_integers(commitment(), x, integers)


@pytest.mark.parametrize("norm", [1, 2])
def test_a_bound_that_moves_far_lands_on_its_value(norm):
    found = repair(Problem(None, [1], [[3]], None, 1, 1e9), norm=norm, hard=Split([], [0]))
    assert [(move.side, move.new) for move in found.moved] == [("lower", 1 / 3)]
    assert repair(Problem(None, [1], [[3]], None, 1, 1e9)).result.x.tolist() == [1 / 3]
