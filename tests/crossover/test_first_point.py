"""solve() from a bare model: presolve, the choice of a start, and the orderings."""

import itertools

import numpy as np
import pytest
import scipy.sparse as sp
from oracle import vertex_faults
from planted import made_infeasible, made_unbounded, planted

import cro_py
from cro_py import Problem


@pytest.mark.parametrize("first", range(0, 300, 100))
def test_presolve_changes_no_answer(first):
    for seed in range(first, first + 100):
        case = planted(seed, scaling=3 * (seed % 2))
        problem = case.problem()
        with_it, without = (cro_py.solve(problem, presolve=flag) for flag in (True, False))
        assert vertex_faults(problem, with_it, case.unit) == [], seed
        assert with_it.objective == pytest.approx(without.objective, rel=1e-9, abs=1e-9), seed


@pytest.mark.parametrize(
    ("spoil", "error"),
    [(made_infeasible, cro_py.InfeasibleError), (made_unbounded, cro_py.UnboundedError)],
)
def test_nor_any_verdict(spoil, error):
    for seed in range(60):
        with pytest.raises(error):
            cro_py.solve(spoil(planted(seed), np.random.default_rng(seed)).problem())


def reducible(seed):
    """Sparse, with every kind of reduction, and with one solution since the costs are random."""
    rng, n, m = np.random.default_rng(seed), 30, 24
    A = np.zeros((m, n))
    for row in A:
        row[rng.choice(n, rng.integers(1, 5), replace=False)] = 1
    A *= rng.choice([-2, -1, 1, 3], A.shape)
    A[0], A[:, 0] = -2 * A[1], 2 * A[:, 1]
    x = rng.integers(0, 4, n)
    slack = rng.integers(0, 3, (2, m)) * (rng.random(m) < 0.6)
    slack = np.where((slack > 0) & (rng.random((2, m)) < 0.5), np.inf, slack)
    g = rng.normal(size=n)
    g[0] = 2 * g[1]
    H = np.diag(rng.random(n) < 0.2 * (seed % 2)) * 1.0
    return Problem(H, g, A, A @ x - slack[0], A @ x + slack[1], 0, x + rng.integers(0, 9, n))


def test_the_point_that_is_mapped_back_is_a_solution():
    """Stopping as the crossover begins leaves that point in the error."""
    for seed in range(0, 400, 2):
        problem, reports = reducible(seed), []
        result = cro_py.solve(problem, progress=reports.append)
        with pytest.raises(cro_py.LimitError) as stop:
            cro_py.solve(problem, progress=lambda progress: progress.phase == "basis")
        x = stop.value.x
        assert np.clip(problem.A @ x, problem.c_l, problem.c_u) == pytest.approx(
            problem.A @ x, abs=1e-6
        )
        assert problem.g @ x == pytest.approx(result.objective, abs=1e-6), seed
        last = {report.phase: report.iterations for report in reports}
        assert last["verify"] == last["cleanup"], seed  # so the multipliers were right too


def test_reducible_qps():
    for seed in range(1, 200, 2):
        problem = reducible(seed)
        assert vertex_faults(problem, cro_py.solve(problem)) == [], seed


def test_a_chain_of_equalities_needs_no_steps():
    n = 3000
    A = sp.diags([1.0, -1.0], [0, 1], shape=(n - 1, n))
    problem = Problem(None, np.cos(np.arange(n)), A, 1, 1, 0, 2 * n)
    assert cro_py.solve(problem).counts[:5] == (0, 0, 0, 0, 0)
    assert sum(cro_py.solve(problem, presolve=False).counts[:5]) > 0


def test_a_knapsack_takes_one_long_dual_step():
    rng, n = np.random.default_rng(0), 2000
    worth, weight = rng.random((2, n)) + 0.1
    result = cro_py.solve(Problem(None, -worth, [weight], None, n / 10, 0, 1))
    assert (result.counts.interior_steps, result.counts.cleanup_steps) == (0, 1)
    assert (
        result.x[np.argsort(weight / worth)][:-1] >= result.x[np.argsort(weight / worth)][1:]
    ).all()


def test_newton_steps_start_from_zero_only_without_inequality_rows():
    n = 300
    wanted = np.arange(n) / 30 + np.random.default_rng(0).normal(size=n)
    rises = sp.diags([-1.0, 1.0], [0, 1], shape=(n - 1, n))
    level, rising = (cro_py.solve(Problem(sp.eye(n), -wanted, rises, 0, c_u)) for c_u in (0, None))
    assert level.x == pytest.approx(wanted.mean(), rel=1e-14)
    assert (level.counts.interior_steps, level.counts.newton_steps) == (0, 1)
    assert rising.counts.interior_steps > 0
    assert rising.counts.newton_steps == 1


@pytest.mark.parametrize("waves", [2, 4])
def test_large_multipliers_do_not_stall_the_interior_steps(waves):
    """The nearest convex curve: each multiplier is a double sum of the misfits."""
    n = 2000
    wanted = np.sin(waves * np.pi * np.linspace(0, 1, n)) + 0.1 * np.sin(np.arange(n))
    bends = sp.diags([1.0, -2, 1], [0, 1, 2], shape=(n - 2, n))
    result = cro_py.solve(Problem(sp.eye(n), -wanted, bends, 0))
    assert np.abs(result.x - wanted - bends.T @ result.y).max() < 1e-10
    assert result.counts.interior_steps < 50


def cube(side=20):
    """Its factor fills in enough for every ordering to be tried."""
    line, eye = sp.diags([-1, 2.0, -1], [-1, 0, 1], shape=(side, side)), sp.eye(side)
    H = sp.kronsum(sp.kronsum(line, line), line)
    sums = sp.kron(sp.kron(eye, eye), np.ones((1, side)))
    return Problem(H, np.random.default_rng(0).normal(size=side**3), sums, -1, 1, -0.2, 0.2)


def test_a_cube_is_dissected_and_gives_the_same_bits_on_any_threads():
    p = cube()
    one, three = (cro_py.solve(p, threads=threads) for threads in (1, 3))
    assert one.counts.interior_steps > 0
    assert np.abs(p.H @ one.x + p.g - p.A.T @ one.y - one.z).max() < 1e-12
    assert (one.counts, one.x.tobytes()) == (three.counts, three.x.tobytes())


def test_a_time_limit_stops_the_threads_wherever_they_are():
    problem = cube()
    whole = min((cro_py.solve(problem, threads=3) for _ in range(2)), key=lambda r: r.times.total)
    for share in np.linspace(0.01, 0.15, 6):
        with pytest.raises(cro_py.LimitError) as stop:
            cro_py.solve(problem, threads=3, time_limit=share * whole.times.total)
        assert np.isfinite(stop.value.x).all()
    assert cro_py.solve(problem, threads=3).x.tobytes() == whole.x.tobytes()


def test_far_more_active_rows_than_variables_are_pushed_in_groups():
    """Cover the lines of the affine space of 3^5 points. At x = 1/3 every row is active."""
    points = np.array([*itertools.product(range(3), repeat=5)])
    first, second = np.triu_indices(len(points), 1)
    third = (-points[first] - points[second]) % 3 @ 3 ** np.arange(4, -1, -1)
    lines = np.c_[first, second, third][second < third]
    m, sign = len(lines), np.random.default_rng(0).choice([-1, 1], len(lines))
    A = sp.csr_array((np.repeat(sign, 3), lines.ravel(), 3 * np.arange(m + 1)))
    sides = np.where(sign > 0, 1, -np.inf), np.where(sign > 0, np.inf, -1)
    problem = Problem(None, np.ones(len(points)), A, *sides, 0)
    result = cro_py.crossover(problem, np.full(len(points), 1 / 3), sign / 121)
    assert vertex_faults(problem, result) == []
    assert result.objective == pytest.approx(81, rel=1e-15)
    assert result.counts.dual_pushes < m / 3
    assert result.counts.interior_steps == 0
