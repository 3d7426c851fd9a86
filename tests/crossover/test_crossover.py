"""The full crossover: planted problems, failures, limits and interruptions."""

import _thread
import itertools
import pickle
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import scipy.sparse as sp
from oracle import vertex_faults
from planted import made_infeasible, made_unbounded, planted, slow_problem
from stress import run_case

import cro_py
from cro_py import Problem

# Each of these once failed: blocks in different units, a ray that only rounding creates, or a true
# entry taken for a rounding error.
HARD_SEEDS = [29, 1732, 1897, 2933, 3081, 3256, 6611, 10176]
HARD_DRESSED_SEEDS = [2298, 2530, 2942, 4160, 4521, 5224, 5467, 8031, 8635, 9951, 10403, 11627]
HARD_DRESSED_SEEDS += [19216, 19487, 20864, 21864, 23847, 29926, 35321, 36446]
HARD_DRESSED_SEEDS += [7186, 11081, 14237, 14512, 14708, 15312, 17621, 23105, 31360, 31840]


@pytest.mark.parametrize(
    "first", [0, *(pytest.param(k, marks=pytest.mark.long) for k in range(100, 600, 100))]
)
def test_planted_problems(first):
    for seed in range(first, first + 100):
        assert set(run_case(seed).values()) == {"ok"}, seed


@pytest.mark.parametrize("seed", HARD_SEEDS)
def test_hard_planted_problems(seed):
    assert set(run_case(seed, dress=False).values()) == {"ok"}


# Likewise: entries in small units taken for specks, or specks lifted by the units of a big M.
@pytest.mark.parametrize("seed", HARD_DRESSED_SEEDS)
def test_hard_dressed_problems(seed):
    assert set(run_case(seed).values()) == {"ok"}


def test_planted_problems_in_single_precision():
    outcomes = [
        outcome
        for seed in range(200)
        for outcome in run_case(seed, "float32", dress=False).values()
    ]
    assert [outcome for outcome in outcomes if outcome.startswith("WRONG")] == []
    assert outcomes.count("ok") >= 396


@pytest.mark.parametrize("size", [0, 1e3, 1e9])
def test_starts_far_from_optimal(size):
    for seed in range(40):
        case = planted(seed, scaling=0)
        problem = case.problem()
        result = cro_py.crossover(problem, size * np.random.default_rng(seed).normal(size=case.n))
        assert vertex_faults(problem, result) == []


def test_refinement_reaches_rounding_and_never_does_harm():
    for seed in range(100):
        case = planted(seed, scaling=0, closest=0)
        _, y, z, x_stat, c_stat = case.labelled()
        given = case.start(1e-7, seed)[0], y * (1 + 1e-7), z, x_stat, c_stat
        plain = cro_py.reduce_to_basis(case.problem(), *given)
        refined = cro_py.reduce_to_basis(case.problem(), *given, refine_solution=True)
        assert max(refined.residuals) <= min(1e-12, max(*plain.residuals, 1e-15))
        assert np.array_equal(refined.x[x_stat != 0], case.value[: case.n][x_stat != 0])


def test_refinement_keeps_a_point_that_it_cannot_improve():
    problem = Problem([[1]], [-1], x_l=0)  # the bound is not really active
    result = cro_py.reduce_to_basis(problem, [1], None, [0], [-1], None, refine_solution=True)
    assert result.x[0] == 1


@pytest.mark.parametrize("H", [None, np.diag([1, 0, 0])])
@pytest.mark.parametrize(
    "call", [lambda problem: cro_py.crossover(problem, [0, 0, 0]), cro_py.solve]
)
def test_problems_without_a_solution(H, call):
    with pytest.raises(cro_py.InfeasibleError, match="infeasible") as failure:
        call(Problem(H, [1, 1, 1], [[1, 1, 1], [1, 1, 2]], [3, 0], [4, 2], x_l=0))
    assert failure.value.status == -5
    with pytest.raises(cro_py.UnboundedError, match="unbounded") as failure:
        call(Problem(H, [1, -1, 0], [[1, 1, -1]], 0, 1, x_l=0))
    assert failure.value.status == -7
    with pytest.raises(cro_py.InfeasibleError, match=r"x_l\[2\] = 3 is above x_u\[2\] = 2"):
        call(Problem(H, [1, 1, 1], x_l=[0, 0, 3], x_u=2))


@pytest.mark.parametrize(
    ("spoil", "error"),
    [(made_infeasible, cro_py.InfeasibleError), (made_unbounded, cro_py.UnboundedError)],
)
def test_planted_problems_without_a_solution(spoil, error):
    for seed in range(150):
        case = spoil(planted(seed), np.random.default_rng(seed))
        with pytest.raises(error):
            cro_py.crossover(case.problem(), *case.start(1e-4, seed))


def test_bounds_that_differ_by_rounding_are_not_infeasible():
    rows, sides = [[1, 0], [1, 0], [1, 1]], [1e-17, -1e-17, 5]
    result = cro_py.crossover(Problem(None, [1, 1], rows, sides, [*sides[:2], np.inf]), [0, 0])
    assert result.x == pytest.approx([0, 5], abs=1e-16)
    assert result.adjusted > 0
    rows[2][0] = 0  # now nothing that they are connected with is any larger
    with pytest.raises(cro_py.InfeasibleError):
        cro_py.crossover(Problem(None, [1, 1], rows, sides, [*sides[:2], np.inf]), [0, 0])


@pytest.mark.parametrize(
    "H", [[[-1, 0, 0], [0, 1, 0], [0, 0, 1]], np.eye(3)[::-1], 1.6 * np.eye(3) - 0.6]
)
def test_negative_curvature_is_refused_even_at_a_stationary_point(H):
    with pytest.raises(cro_py.NotConvexError) as failure:
        cro_py.crossover(Problem(H, x_l=-1, x_u=1), np.zeros(3))
    assert failure.value.status == -20


def test_a_hessian_rounded_to_six_digits_is_accepted():
    places = np.arange(200)
    H = np.round(np.exp(-(np.subtract.outer(places, places) ** 2) / 50), 6)
    assert np.linalg.eigvalsh(H)[0] < -2e-6
    x = 1.0 * (places % 40 == 0)
    result = cro_py.crossover(Problem(H, 1 - x - H @ x, x_l=0), x + 1e-4)
    assert result.x == pytest.approx(x, abs=1e-12)
    assert cro_py.crossover(Problem(H, x_l=-1, x_u=1), np.zeros(200)).objective < 0


def test_a_bound_that_scaling_would_lose_is_met_exactly():
    problem = Problem(None, [1, 1], [[1, 1]], c_l=1e6, x_l=[5e-324, 1e6])
    assert cro_py.crossover(problem, [0, 1e6]).x.tolist() == [5e-324, 1e6]


def assignment(size):
    one, identity = np.ones((1, size)), sp.eye(size)
    rows = sp.vstack([sp.kron(identity, one), sp.kron(one, identity)])
    cost = np.random.default_rng(0).integers(0, 3, size * size)
    return Problem(None, cost, rows, 1, 1, x_l=0), np.full(size * size, 1 / size)


def quadratic_assignment(size, seed):
    """The relaxation of Adams and Johnson, whose rows are highly dependent."""
    cells = list(itertools.product(range(size), repeat=2))
    pairs = [(a, b) for a, b in itertools.combinations(cells, 2) if a[0] != b[0] and a[1] != b[1]]
    place = {name: j for j, name in enumerate(cells + pairs)}
    lines = [[a for a in cells if a[axis] == k] for axis in (0, 1) for k in range(size)]
    rows = [dict.fromkeys(line, 1) for line in lines]
    for b, line in itertools.product(cells, lines):
        if b not in line:
            rows.append({b: -1} | {p: 1 for a in line if (p := (min(a, b), max(a, b))) in place})
    A = sp.dok_array((len(rows), len(place)))
    for i, row in enumerate(rows):
        for name, value in row.items():
            A[i, place[name]] = value
    flow, distance = np.random.default_rng(seed).integers(0, 9, (2, size, size))
    g = [0] * len(cells) + [flow[a[0], b[0]] * distance[a[1], b[1]] for a, b in pairs]
    sums = np.arange(len(rows)) < len(lines)
    return Problem(None, g, A, sums, sums, 0)


@pytest.mark.parametrize("seed", range(2, 6))
def test_dependent_rows_do_not_derail_the_last_interior_steps(seed):
    assert cro_py.solve(quadratic_assignment(8, seed)).counts.interior_steps <= 16


def test_interior_steps_take_over_from_a_hopeless_guess():
    n = 3000  # fit a convex curve: thousands of constraints, and no hint of which are active
    rows = sp.diags([1.0, -2.0, 1.0], [0, 1, 2], shape=(n - 2, n))
    data = np.linspace(-1, 1, n) ** 2 + np.random.default_rng(0).normal(size=n) / 100
    result = cro_py.crossover(Problem(sp.eye(n), -data, rows, c_l=0), data)
    assert result.counts.interior_steps > 0
    assert max(result.residuals) < 1e-13


@pytest.mark.parametrize(
    ("options", "status"),
    [
        ({"iteration_limit": 3}, -18),
        ({"time_limit": 1e-7}, -19),
        ({"progress": lambda _: True}, -82),
    ],
)
def test_limits(options, status):
    with pytest.raises(cro_py.LimitError) as failure:
        cro_py.crossover(*assignment(20), **options)
    assert failure.value.status == status


def test_an_unreachable_tolerance_is_an_honest_failure():
    with pytest.raises(cro_py.NumericalError, match="1e-30"):
        cro_py.crossover(
            Problem(np.eye(30) + 0.1, np.sqrt(range(30))), np.zeros(30), tolerance=1e-30
        )


def test_progress_counts_and_times(capsys):
    seen = []
    result = cro_py.crossover(*assignment(20), progress=seen.append, verbose=True)
    assert {"basis", "primal_push", "cleanup", "verify"} <= {progress.phase for progress in seen}
    assert seen[-1].iterations == sum(result.counts[:5])
    assert result.times.total == pytest.approx(sum(result.times[1:]))
    assert "objective" in capsys.readouterr().out


def test_an_exception_in_the_callback_comes_out():
    with pytest.raises(ZeroDivisionError):
        cro_py.crossover(*assignment(5), progress=lambda _: 1 / 0)


def test_a_callback_may_start_another_crossover():
    inner = []
    outer = cro_py.crossover(
        *assignment(6), progress=lambda _: inner.append(cro_py.crossover(*assignment(6)))
    )
    assert np.array_equal(outer.x, inner[0].x)


def test_ctrl_c_stops_a_running_call():
    problem = slow_problem()
    timer = threading.Timer(0.1, _thread.interrupt_main)
    timer.start()
    with pytest.raises(KeyboardInterrupt):
        cro_py.crossover(problem, np.zeros(problem.n))
    timer.join()


def test_same_bits_on_every_thread():
    def fingerprint(seed):
        case = planted(seed % 20)
        result = cro_py.crossover(case.problem(), *case.start(1e-4))
        return pickle.dumps((result.x, result.y, result.z, result.x_stat, result.c_stat))

    with ThreadPoolExecutor(4) as pool:
        assert (
            list(pool.map(fingerprint, range(100))) == [fingerprint(seed) for seed in range(20)] * 5
        )


UNDER_A_MEMORY_CAP = """
import resource, numpy as np, cro_py
n = 4_000_000
problem, x = cro_py.Problem(g=np.ones(n), x_l=0), np.zeros(n)
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 300 * 2**20,) * 2)
try:
    cro_py.crossover(problem, x)
except cro_py.OutOfMemoryError as error:
    print(error.status, cro_py.crossover(cro_py.Problem(g=[1], x_l=2), [0]).x)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_a_problem_that_memory_cannot_hold():
    assert (
        subprocess.check_output([sys.executable, "-c", UNDER_A_MEMORY_CAP], text=True, timeout=60)
        == "-1 [2.]\n"
    )


@pytest.mark.parametrize("seed", range(3))
def test_a_point_far_along_a_ray_of_solutions_still_shows_its_active_set(seed):
    m, n, barrier, far = 200, 600, 1e-9, 1e9
    rng = np.random.default_rng(seed)
    inside = np.arange(n) < m
    size = 10 ** rng.uniform(-1.5, 1.5, n)
    x, z = np.where(inside, size, barrier / size), np.where(inside, barrier / size, size)
    A = sp.eye_array(m, n) + 0.1 * sp.csr_array(rng.random((m, n)) < 0.01)
    # Each row gains u - v with u = v: free of cost, so an interior method lets both run off.
    pairs = sp.hstack([sp.eye_array(m), -sp.eye_array(m)])
    b = np.r_[A @ np.where(inside, x, 0), np.zeros(m)]
    cost = np.r_[np.where(inside, 0, z), np.zeros(2 * m)]
    problem = Problem(None, cost, sp.bmat([[A, pairs], [None, pairs]]), b, b, 0, None)
    start = np.r_[x, np.full(2 * m, far)], np.zeros(2 * m), np.r_[z, np.zeros(2 * m)]
    result = cro_py.crossover(problem, *start)
    assert vertex_faults(problem, result) == []
    assert (result.counts.dual_pushes, result.counts.cleanup_steps) == (0, 0)


def test_many_dependent_rows_among_more_inactive_ones():
    rng, n, active, idle = np.random.default_rng(0), 30, 400, 400
    A = rng.integers(-2, 3, (active + idle, n)) * (rng.random((active + idle, n)) < 0.2)
    y = np.r_[rng.integers(1, 4, active), np.zeros(idle)]
    problem = Problem(None, A.T @ y, A, np.where(y > 0, 0, -1))
    result = cro_py.crossover(problem, np.zeros(n), y)
    assert vertex_faults(problem, result) == []
    assert (result.dependent, result.counts.dual_pushes > 300) == (active - n, True)
