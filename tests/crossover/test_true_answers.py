"""The answer is that of the problem as given, in any units, and says how good it is."""

import pickle
from dataclasses import replace
from math import comb

import numpy as np
import pytest
from exact import truth_faults
from planted import made_infeasible, made_unbounded, planted, rescaled, scaled_whole, slow_problem

import cro_py
from cro_py import Problem

INF = np.inf


@pytest.fixture(params=["solve", "crossover"])
def solve(request):
    """Either way to a result, which must pass in rational arithmetic."""

    def run(problem):
        if request.param == "solve":
            result = cro_py.solve(problem)
        else:
            result = cro_py.crossover(problem, np.zeros(problem.n))
        assert 0 < result.error_bound <= 1e-9
        assert truth_faults(problem, result) == []
        return result

    return run


def least_squares(design, target, lower=-INF):
    m, n = np.shape(design)
    H = np.diag(np.r_[np.zeros(n), np.ones(m)])
    x_l = np.r_[np.full(n, lower), np.full(m, -INF)]
    return Problem(H, None, np.c_[design, -np.eye(m)], target, target, x_l)


def chain(n, rate):
    return rate * np.eye(n)[:-1] - np.eye(n)[1:]


def test_small_numbers_are_not_zero(solve):
    result = solve(Problem(None, [-1, -2], [[1, 1], [1, 3]], c_u=[4e-14, 6e-14], x_l=0))
    assert result.x == pytest.approx([3e-14, 1e-14], rel=1e-15, abs=0)


def test_variables_in_tiny_units_are_not_specks(solve):
    design = 1e-21 * np.array([[1, 1], [1, 2], [1, 3]])
    result = solve(least_squares(design, 1e-8 * np.array([2, 3, 4]), lower=0))
    assert result.x[:2] == pytest.approx([1e13, 1e13], rel=1e-14)


def test_large_terms_hide_no_wrong_basis(solve):
    A = np.c_[np.ones(3), 1e11 + np.arange(3), np.eye(3), -np.eye(3)]
    result = solve(Problem(None, [0, 0, *[1] * 6], A, [0, 1, 2], [0, 1, 2], [-INF] * 2 + [0] * 6))
    assert (result.objective, *result.x[:2]) == (0, -1e11, 1)


@pytest.mark.parametrize("n", [14, 60])
def test_an_ill_conditioned_basis_is_the_answer(solve, n):
    result = solve(Problem(None, np.ones(n), chain(n, 10), c_u=9, x_l=np.eye(n)[0], x_u=1))
    assert (result.x.tolist(), result.adjusted) == ([1] * n, 0)


def test_nearly_dependent_is_not_dependent(solve):
    result = solve(least_squares([[1, 1], [1, 1 + 2**-23], [1, 1 + 2**-22]], [1, 2, 4]))
    assert (2 * result.objective, result.adjusted) == (pytest.approx(1 / 6, rel=1e-15), 0)


def test_weights_of_any_size_break_a_tie(solve):
    result = solve(Problem(None, [-1, -(2.0**-60), -(2.0**-120)], [[1, 1, 1]], None, 2.5, 0, 1))
    assert result.x.tolist() == [1, 1, 0.5]


def test_six_digits_of_a_singular_hessian_are_accepted(solve):
    H = [[8.35736e-7, 1.31694e-6], [1.31694e-6, 2.07520e-6]]
    result = solve(Problem(H, None, [[1, 1]], 1, 1, 0))
    assert result.x.tolist() == [1, 0]
    assert 1e-7 < result.adjusted < 1e-4


def test_six_digits_of_random_singular_hessians_are_accepted():
    for seed in range(100):
        rng = np.random.default_rng(seed)
        root = rng.normal(size=(rng.integers(1, 4), rng.integers(4, 12)))
        H = np.vectorize(lambda entry: float(f"{entry:.5e}"))(root.T @ root)
        problem = Problem(H, None, np.ones((1, len(H))), 1, 1, 0)
        assert truth_faults(problem, cro_py.solve(problem)) == [], seed


def test_a_saddle_on_weakly_active_bounds_is_left(solve):
    H = [[1, 1 + 2e-7], [1 + 2e-7, 1]]
    assert solve(Problem(H, x_l=[0, -1000], x_u=[1000, 0])).x.tolist() == [1000, -1000]


def test_no_direction_within_the_active_constraints_curves_down():
    for seed in range(50):
        root = np.random.default_rng(seed).normal(size=(3, 12))
        H = (root.T @ root).astype(np.float32).astype(float)
        free = cro_py.solve(Problem(H, x_l=-1, x_u=1)).x_stat == 0
        assert (np.linalg.eigvalsh(H[np.ix_(free, free)]) > -1e-10).all(), seed


def test_an_update_is_judged_in_the_units_of_the_new_data():
    problem = Problem(None, [1, 2], [[1, 1]], 1, 1, 0)
    result = cro_py.Vertex(problem, cro_py.solve(problem)).update(g=[2e-13, 1e-13])
    assert (result.x.tolist(), result.adjusted) == ([0, 1], 0)
    assert 0 < result.error_bound < 1e-15


def test_sensitivity_keeps_small_rates():
    first, last = np.eye(40)[[0, -1]]
    upper = np.where(last, 2e6 * 2.0**-39, INF)
    problem = Problem(None, first, chain(40, 0.5), 0, 0, np.where(first, 1e6, -INF), upper)
    vertex = cro_py.Vertex(problem, cro_py.solve(problem))
    rates = vertex.derivative(x_l=first)
    assert (vertex.ranges().x_l[0, 1], rates.reach, rates.x[-1]) == (2e6, 1e6, 2.0**-39)
    assert vertex.gradient(last).x_l[0] == 2.0**-39


def pascal(m, n):
    return np.array([[comb(i + j, i) for j in range(n)] for i in range(m)], float)


def ill_conditioned(rng):
    """Whole numbers, so that nothing can be put down to rounding: Pascal's matrix, up to 1e20."""
    n = rng.integers(3, 20)
    A = pascal(n - rng.integers(3), n)
    b = A @ rng.integers(1, 9, n) + rng.integers(2)
    bounds = (-1e15, 1e15) if rng.random() < 0.5 else (-INF, INF)
    curved = len(A) < n and bounds[0] == -INF
    return Problem(curved * np.eye(n), rng.integers(-9, 9, n), A, b, b, *bounds)


def test_the_error_bound_holds_at_any_condition(solve):
    for seed in range(60):
        result = solve(ill_conditioned(np.random.default_rng(seed)))
        assert result.adjusted == 0, seed


@pytest.mark.parametrize("n", range(16, 29, 2))
def test_exact_rows_are_never_called_conflicting_for_their_condition(solve, n):
    problem = Problem(None, np.ones(n), pascal(n, n), np.arange(n) % 3, np.arange(n) % 3)
    try:
        assert solve(problem).adjusted == 0
    except cro_py.NumericalError:
        assert n > 22  # the condition is past 1e22


def test_the_error_bound_holds_in_single_precision():
    for seed in range(100):
        problem = planted(seed, 12, scaling=0, closest=0).problem(dtype=np.float32)
        result = cro_py.solve(problem)
        assert (result.adjusted, truth_faults(problem, result)) == (0, []), seed
        assert result.error_bound < 2e-7


def test_the_exact_check_can_fail():
    problem = Problem(None, [-1, -2], [[1, 1], [1, 3]], c_u=[4, 7], x_l=0)
    result = cro_py.solve(problem)
    nudged = replace(result, x=result.x * (1 + 1e-14))
    assert truth_faults(problem, nudged) == ["beyond the error bound"]
    tiny = Problem(None, [1e-30, -2], problem.A, c_u=[4, 7], x_l=0)
    assert "a multiplier has the wrong sign" in truth_faults(tiny, result)


def in_other_units(case, rng):
    """The case with each row and variable, the bounds and the costs scaled by powers of two."""
    each = rescaled(case, 2.0 ** rng.integers(-12, 13, len(case.unit)))
    return scaled_whole(each, 2.0 ** rng.integers(-100, 30), 2.0 ** rng.integers(-100, 101))


def strictly_convex(seed):
    case = planted(seed, 15, scaling=0)
    return replace(case, H=case.H + np.eye(case.n))


def test_powers_of_two_change_the_answer_by_those_alone():
    for seed in range(150):
        case = strictly_convex(seed)
        other = in_other_units(case, np.random.default_rng(seed))
        first, second = cro_py.solve(case.problem()), cro_py.solve(other.problem())
        assert second.x / other.unit[: case.n] == pytest.approx(first.x, rel=1e-15, abs=0), seed
        assert first.adjusted == second.adjusted == 0, seed


@pytest.mark.parametrize(
    ("spoil", "verdict"),
    [(made_infeasible, cro_py.InfeasibleError), (made_unbounded, cro_py.UnboundedError)],
)
def test_powers_of_two_change_no_verdict(spoil, verdict):
    for seed in range(100):
        rng = np.random.default_rng(seed)
        with pytest.raises(verdict):
            cro_py.solve(in_other_units(spoil(planted(seed, 15, scaling=0), rng), rng).problem())


def test_powers_of_two_change_sensitivity_by_those_alone():
    for seed in range(60):
        case, rng = planted(seed, 10, scaling=0), np.random.default_rng(seed)
        values, costs = 2.0 ** rng.integers(-100, 30), 2.0 ** rng.integers(-100, 101)
        result = cro_py.solve(case.problem())
        same = {"x": values, "c": values, "y": costs, "z": costs}
        scaled = replace(result, **{name: by * getattr(result, name) for name, by in same.items()})
        first = cro_py.Vertex(case.problem(), result)
        second = cro_py.Vertex(scaled_whole(case, values, costs).problem(), scaled)
        for found, expected in (
            (second.ranges().g / costs, first.ranges().g),
            (second.ranges().c_l / values, first.ranges().c_l),
            (second.prices().rows / costs, first.prices().rows),
        ):
            assert found == pytest.approx(expected, rel=1e-12, abs=1e-12), seed


def test_rows_that_are_dependent_but_for_twelve_digits_are_forgiven_and_reported():
    problem = Problem(None, [1, 2], [[1, 3], [0.333333333333, 1]], [3, 1], [3, 1], [0.5, 0])
    result = cro_py.solve(problem)
    assert truth_faults(problem, result) == []
    assert 0 < result.adjusted < 1e-11


def test_a_conflict_in_the_last_digit_is_forgiven_and_reported():
    problem = Problem(None, [1, 2], [[1, 1], [1, 1]], [0.3, 0.1 + 0.2], [0.3, 0.1 + 0.2], 0)
    result = cro_py.solve(problem)
    assert result.x == pytest.approx([0.3, 0], rel=1e-15)
    assert 0 < result.adjusted < 1e-15
    assert f"data adjusted by {result.adjusted:.1e}" in " ".join(result.summary().split())


def test_a_speck_is_reported():
    result = cro_py.solve(Problem([[2, 1], [1, 2]], [-3, -3], [[1, 6e-17], [1, 1]], c_u=[0, 9]))
    assert result.x.tolist() == [0, 1.5]
    assert 0 < result.adjusted < 1e-15


@pytest.mark.parametrize("worth", [1, 2.0**-100])
def test_one_huge_cost_does_not_make_a_curvature_negligible(solve, worth):
    A, huge = np.array([[-0.3, 0.3, 2], [0, 0, 1]]), 2.0**56
    H, g = np.diag([0, 1, huge**2]), np.array([-0.6, -0.4, 2 * huge])
    problem = Problem(worth * H, worth * g, A, A @ [-2, 1, 0], None, [-5, -2, 0], [1, 4, INF])
    assert solve(problem).x == pytest.approx([-2, 1, 0], rel=1e-14)


@pytest.mark.parametrize("worth", [1, 2.0**-100])
def test_one_huge_cost_does_not_hide_the_other_multipliers(solve, worth):
    A, huge = np.array([[-1.4, -2.1, 0], [0.7, 1.4, -1], [0.3, -0.6, 3]]), 2.0**56
    H, g = np.diag([0, 0, huge**2]), A.T @ [1, 1, 0] + [0, 0, 2 * huge]
    problem = Problem(worth * H, worth * g, A, A @ [-1, 1, 0], None, [-4, -2, 0], [2, 4, INF])
    result = solve(problem)
    assert (A.T @ result.y + result.z) / worth == pytest.approx(g, rel=1e-14)


def test_a_number_that_is_set_to_zero_counts_in_the_error_bound(solve):
    """The large multiplier leaves doubled precision few digits for x. A Vertex verifies the result
    in other units, where two of its entries are lost in their errors."""
    A, H = np.array([[-1, -3, 3, 2], [-3, 1, -2, 0]]), np.diag([1, 1, 2.0**20, 1])
    x = np.array([0, 2.0**-56, 0, 2.0**-70])
    g = A.T @ [2.0**41, 2] + [1, 0, 0, 0]
    problem = Problem(2.0**-100 * H, 2.0**-100 * g, A, A @ x, None, [0, -3, -3, -3], 3)
    result = solve(problem)
    assert cro_py.Vertex(problem, result).result.x == pytest.approx(result.x, rel=1e-9, abs=0)


def test_entries_that_look_like_specks_cause_no_refusal():
    """From a point that is far too large, no verdict is reached without the first entry of H."""
    unit, huge = 2.0**-80, 2.0**56
    H, A = np.diag([1, 0, huge**2]) / unit, [[1, 3, 1], [0, -2, 0]]
    vertex = cro_py.Vertex(Problem(H, [1, 1, 1], A, -1, None, -1, 1))
    bounds = {"c_l": [-1, 0], "x_l": [-4, 0, 0], "x_u": [2, 3, 3]}
    result = vertex.update(g=[2, 0, huge], **{k: unit * np.array(v) for k, v in bounds.items()})
    assert result.x.tolist() == [-unit, 0, 0]


def test_a_tie_that_moves_a_row_from_zero_to_its_bound_is_reported():
    A = np.zeros((8, 5))
    A[:, 0], A[:, 1] = [0, 0, 1, 0, 0, 0, 0, 3], [0, -1, 0, 0, -1, 3, -1, -2]
    A[:, 3], A[1, 2], A[[3, 6], 4] = [-2, 2, 0, 1, 0, 0, 2, 3], -1, [-3, 3]
    unit, worth, huge = 2.0**-80, 2.0**-100, 2.0**57
    x = unit * np.array([2, -1, 2, 1, huge])
    radius = unit * np.array([3, 3, 3, 3, 0])
    g, c_l = worth * np.array([7, -4, -2, 13, 1]), A @ x
    problem = Problem(None, g, A, c_l, None, x - radius, x + radius + [0, 0, 0, 0, 1.5 * x[4]])
    result = cro_py.crossover(problem, x)
    on_bound = (A @ result.x == c_l)[:3]
    assert result.adjusted > 0 or (on_bound == (result.c_stat[:3] != 0)).all()


def test_exact_rows_are_dependent_only_if_they_are_so_exactly(solve):
    slight = 2.0**-31
    result = solve(Problem(None, [1, 0], [[1, 1], [1, 1 + slight]], *[[2, 2 + slight]] * 2, 0))
    assert (result.x.tolist(), result.adjusted) == ([1, 1], 0)


def beyond_doubled_precision():
    """The determinant is 1, and the condition about 1e60."""
    rng, n = np.random.default_rng(0), 12
    lower, upper = (np.tril(rng.integers(-3000, 3000, (n, n)), -1) + np.eye(n) for _ in range(2))
    return Problem(None, np.ones(n), lower @ upper.T, 1e-70 / 3, 1e-70 / 3)


def test_a_refusal_names_a_place_a_cause_and_a_remedy_and_has_the_last_point():
    problem = beyond_doubled_precision()
    with pytest.raises(cro_py.NumericalError, match=r"(row|variable) \d+.*settled.*: .*; try") as e:
        cro_py.solve(problem)
    assert pickle.loads(pickle.dumps(e.value)).x.shape == (problem.n,)
    assert np.isfinite(e.value.x).all()


def test_a_limit_hands_over_the_last_point():
    case = planted(3, scaling=0)
    start = case.start(1e-3)[0]
    with pytest.raises(cro_py.LimitError) as failure:
        cro_py.crossover(case.problem(), start, iteration_limit=1)
    assert failure.value.x == pytest.approx(start, abs=10)
    assert failure.value.x.any()
    with pytest.raises(cro_py.LimitError) as failure:
        cro_py.solve(slow_problem(), time_limit=0.05)
    assert np.isfinite(failure.value.x).all()
