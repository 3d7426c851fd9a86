"""Data as people really write it: huge bounds, specks, rounded and cancelling numbers."""

import pickle

import numpy as np
import pytest
from oracle import conflict_faults, descent_faults, feasibility_faults, vertex_faults

import cro_py
from cro_py import Problem

INF = np.inf


def from_zero(problem, **options):
    return cro_py.crossover(problem, np.zeros(problem.n), **options)


@pytest.fixture(params=[cro_py.solve, from_zero])
def solve(request):
    return request.param


@pytest.fixture
def exact(solve):
    def run(problem, **options):
        result = solve(problem, **options)
        assert vertex_faults(problem, result, **options) == []
        return result

    return run


@pytest.mark.parametrize("size", [1e7, 1e9, 1e12, 1e15, 1e18])
@pytest.mark.parametrize("H", [None, [[1, 1], [1, 1]]])
class TestHugeBounds:
    def test_they_hide_no_conflict(self, solve, size, H):
        problem = Problem(H, [1, 0], [[1, 1], [1, 1]], [1, -INF], [INF, 0], -size, size)
        with pytest.raises(cro_py.InfeasibleError, match="row 0 >= 1, row 1 <= 0") as failure:
            solve(problem)
        assert conflict_faults(problem, failure.value) == []

    def test_a_line_that_only_they_stop_is_pinned(self, exact, size, H):
        result = exact(Problem(H, [1, 1], [[1, 1]], 1, None, -size, size))
        assert (sorted(result.x), len(result.pinned)) == ([0, 1], 1)

    def test_an_optimum_on_one_is_found(self, exact, size, H):
        result = exact(Problem(H, [1, 0], [[1, 1]], 0, None, -size, size))
        assert result.x[0] == -size


def test_a_huge_optimum_leaves_still_farther_bounds_alone(exact):
    result = exact(Problem(None, [-1, 1, 1], [[0, 1, 1]], 1, None, -1e18, [1e9, 1e18, 1e18]))
    assert sorted(result.x) == [0, 1, 1e9]


@pytest.mark.parametrize("big", [1e12, 1e15, 1e18])
def test_big_m_rows(exact, big):
    result = exact(Problem(None, [1, 100], [[1, -big], [1, 0]], [-INF, 5], [0, INF], 0, [INF, 1]))
    assert result.x == pytest.approx([5, 5 / big], rel=1e-12, abs=0)
    result = exact(Problem(None, [-1, 100], [[1, -big]], None, 0, 0, [INF, 1]))
    assert result.x.tolist() == [big, 1]


@pytest.mark.parametrize("small", [*(10.0**-k for k in range(6, 21)), 1e-30, 1e-300])
def test_a_small_entry_in_a(exact, small):
    result = exact(Problem([[2, 1], [1, 2]], [-3, -3], [[1, small]], c_u=5))
    assert result.x == pytest.approx([1, 1], rel=1e-12)
    result = exact(Problem([[2, 1], [1, 2]], [-3, -3], [[1, small]], c_u=0))
    assert result.x == pytest.approx([0, 1.5], abs=2 * small + 1e-12)


@pytest.mark.parametrize("diagonal", [0, -1e-17, 1e-17, 1e-34])
@pytest.mark.parametrize("rows", [{}, {"A": [[1, 1]], "c_u": 9}])
def test_a_speck_in_h(exact, diagonal, rows):
    result = exact(Problem([[1, 6e-17], [6e-17, diagonal]], [-1, 1], **rows, x_l=0))
    assert result.x.tolist() == [1, 0]


def test_a_diagonal_entry_that_rounding_has_lost(exact):
    result = exact(Problem([[2, 8e-9], [8e-9, 0]], [-4, 0], [[1, -8e-9]], 0, 0))
    assert result.x == pytest.approx([1, 1.25e8], rel=1e-12)


def test_an_entry_that_alone_makes_a_problem_feasible_is_real(solve):
    problem = Problem(np.eye(2), None, [[1, 0], [1, 1e-16]], [0, 1], [0, 1])
    result = solve(problem)
    assert result.x == pytest.approx([0, 1e16], rel=1e-12)
    given = result.x, result.y, result.z, result.x_stat, result.c_stat
    assert cro_py.reduce_to_basis(problem, *given).dependent == 0


def test_an_entry_that_alone_bounds_a_problem_is_real(solve):
    result = solve(Problem(None, [0, -1], [[1, 1e-16], [0, 1]], [-INF, 0], [1, INF], x_l=0))
    assert result.x == pytest.approx([0, 1e16], rel=1e-12)


def test_a_proof_that_only_specks_spoil_is_never_passed_off(solve):
    for seed in range(30):
        rng = np.random.default_rng(seed)
        A = np.vstack([rng.normal(size=(6, 8)), 6e-17 * rng.normal(size=(2, 8))])
        A[6:, 0] = 1
        problem = Problem(np.eye(8), 1, A, [*[-1] * 6, 1, -INF], [*[INF] * 7, 0])
        try:
            faults = feasibility_faults(problem, solve(problem).x, np.ones(16), 1e-9)
        except cro_py.InfeasibleError as error:
            faults = conflict_faults(problem, error)
        except cro_py.NumericalError as error:
            faults = [] if "infeasible but for entries" in error.message else [error]
        assert faults == [], seed


def test_a_row_or_variable_that_is_tiny_throughout_is_in_small_units(solve):
    result = solve(Problem(np.eye(2), None, [[1e-17, 1e-17], [1, -1]], [2e-17, 0], [INF, 0]))
    assert result.x == pytest.approx([1, 1], rel=1e-12)
    result = solve(Problem(None, [2, 1e-17], [[1, 1e-17]], c_l=1, x_l=0))
    assert result.x == pytest.approx([0, 1e17], rel=1e-12)


@pytest.mark.parametrize("volatility", [0.01, 0.1])
def test_a_covariance_that_went_through_float(solve, volatility):
    for seed in range(100):
        returns = volatility * np.random.default_rng(seed).normal(size=(10, 5))
        problem = Problem(
            np.cov(returns).astype(np.float32), np.zeros(10), np.ones((1, 10)), 1, 1, -1, 1
        )
        result = solve(problem)
        assert vertex_faults(problem, result) == [], seed
        assert abs(result.objective) < 1e-8, seed


def rounded_kernel(n):
    return np.round(np.exp(-((np.subtract.outer(range(n), range(n)) / 8) ** 2)), 6)


def test_bounds_written_as_rows_hold_a_nearly_convex_problem_too(exact):
    assert not exact(Problem(rounded_kernel(40), 1, np.eye(40), c_l=0)).x.any()


@pytest.mark.parametrize("box", [{"x_l": -1, "x_u": 1}, {"A": np.eye(2), "c_l": -1, "c_u": 1}])
def test_a_mild_saddle_is_left_for_a_minimum(exact, box):
    result = exact(Problem([[1, 1], [1, 1 - 4e-7]], **box))
    assert result.objective == pytest.approx(-2e-7, rel=1e-6)


def test_a_saddle_of_many_dimensions_is_left_under_rows_too():
    H = rounded_kernel(200)
    result = from_zero(Problem(H, None, np.eye(200), -1, 1))
    free = result.c_stat == 0
    assert result.objective < 0
    assert np.linalg.eigvalsh(H[np.ix_(free, free)]).min(initial=0) > -1e-10


@pytest.mark.parametrize("size", [1e6, 1e9, 1e12, 7e12 + 1])
def test_cancellation_in_the_objective(exact, size):
    result = exact(Problem(size * np.array([[9, -3], [-3, 1]]), [-1, -1], x_l=0, x_u=1))
    assert result.objective == pytest.approx(-4 / 3 - 1 / (18 * size), rel=1e-13)


@pytest.mark.parametrize("H", [None, np.eye(25)])
def test_a_looser_tolerance_solves_what_is_feasible_within_it(solve, exact, H):
    sums = np.vstack([np.kron(np.eye(5), np.ones(5)), np.kron(np.ones(5), np.eye(5))])
    marginals = np.repeat([float(np.float32(0.2)), 0.2], 5)
    problem = Problem(H, np.random.default_rng(0).random(25), sums, marginals, marginals, 0)
    with pytest.raises(cro_py.InfeasibleError):
        solve(problem)
    exact(problem, tolerance=1e-6)
    exact(problem, tolerance=3e-9)  # no single row could take the whole miss


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
@pytest.mark.parametrize("H", [None, np.diag([1, 0, 0, 0])])
def test_proofs_are_handed_over_and_pickle(solve, H, dtype):
    rows = [[1, 1, 0, 0], [0, 1, 1, 1], [1, 0, 0, 0]]
    with pytest.raises(cro_py.InfeasibleError) as failure:
        solve(Problem(H, 1, rows, [3, 0, -INF], [INF, 9, 1], 0, [9, 1.5, 9, 9], dtype=dtype))
    error = pickle.loads(pickle.dumps(failure.value))
    assert error.message.endswith("3 constraints conflict: row 0 >= 3, row 2 <= 1, x[1] <= 1.5")
    assert [part.tolist() for part in error.certificate] == [[0, -1, 0, 0], [1, 0, -1]]

    problem = Problem(H, [1, -1, 0, 1], [[1, 1, -2, 0]], 3, 4, x_l=0, dtype=dtype)
    with pytest.raises(cro_py.UnboundedError) as failure:
        solve(problem)
    error = pickle.loads(pickle.dumps(failure.value))
    assert (descent_faults(problem, error), error.ray.tolist()) == ([], [0, 1, 0.5, 0])


@pytest.mark.parametrize("box", [10, INF])
@pytest.mark.parametrize("curvature", [0, 1])
@pytest.mark.parametrize("n", [25, 200])
def test_a_conflict_whose_weights_fade_along_a_chain(solve, n, curvature, box):
    chain = 4 * np.eye(n) - np.eye(n, k=1) - np.eye(n, k=-1)  # it makes x[0] about 0.37
    lower = np.r_[1, np.full(n - 1, -box)]
    problem = Problem(curvature * np.eye(n), np.ones(n), chain, 1, 1, lower, box)
    with pytest.raises(cro_py.InfeasibleError) as failure:
        solve(problem)
    assert conflict_faults(problem, failure.value) == []


def test_a_descent_is_no_verdict_on_an_infeasible_problem(solve):
    with pytest.raises(cro_py.InfeasibleError):
        solve(Problem(None, [-1, 0], [[0, 1], [0, 1]], [1, -INF], [INF, 0]))


def test_crossed_bounds_need_no_certificate(solve):
    with pytest.raises(cro_py.InfeasibleError) as failure:
        solve(Problem(None, [1], [[1]], 2, 1))
    assert failure.value.certificate is None
