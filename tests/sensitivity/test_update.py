"""Making a Vertex, and moving it."""

import gc
import pickle
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from changes import data_of, random_direction, stepped
from oracle import conflict_faults, descent_faults, vertex_faults
from planted import planted
from stress import make_case

import cro_py
from cro_py import Problem, Vertex

PROOFS = {cro_py.InfeasibleError: conflict_faults, cro_py.UnboundedError: descent_faults}


def kept(problem):
    return Vertex(problem, cro_py.solve(problem))


def portfolio(n=30):
    rng = np.random.default_rng(0)
    return Problem(np.cov(rng.normal(size=(n, 3 * n))), -rng.random(n), [np.ones(n)], 1, 1, 0, 0.2)


def outcome_of_update(vertex, changed, names):
    try:
        return vertex.update(**{name: getattr(changed, name) for name in names})
    except tuple(PROOFS) as error:
        return error


@pytest.mark.parametrize("first", range(0, 80, 20))
def test_updates_in_a_row_agree_with_fresh_solves(first):
    moved = 0
    for seed in range(first, first + 20):
        rng, vertex = np.random.default_rng(seed), kept(planted(seed, 20, 0, 0).problem())
        for _ in range(40):
            kinds = rng.choice(["g", "b", "gb", "gH", "gbHA"], p=[0.3, 0.3, 0.3, 0.05, 0.05])
            direction, before = random_direction(vertex.problem, rng, kinds), vertex.result
            changed = stepped(vertex.problem, direction, rng.choice([1 / 64, 0.25, 4]))
            result = outcome_of_update(vertex, changed, direction)
            if type(result) in PROOFS:
                assert PROOFS[type(result)](changed, result) == [], seed
                assert vertex.result is before
                continue
            moved += 1
            assert vertex_faults(changed, result) == [], seed
            assert result.objective == pytest.approx(cro_py.solve(changed).objective, 1e-8, 1e-8)
    assert moved > 300


def test_dressed_problems_can_be_kept_and_moved():
    for seed in range(200):
        case, worn = make_case(seed)
        if case.solvable:
            problem, options = case.problem(), {"tolerance": case.tolerance}
            result = cro_py.crossover(problem, *case.start(), **options)
            again = Vertex(problem, result, **options).update(g=problem.g)
            assert again.objective == pytest.approx(result.objective, 1e-4, 1e-4), (seed, worn)


def test_a_pin_short_of_far_bounds_stays_through_an_update():
    problem = Problem(None, [1, 0], x_l=[1, -1e15], x_u=[2, 1e15])
    result = kept(problem).update(g=[-1, 0])
    assert (result.x.tolist(), result.pinned.tolist()) == ([2, 0], [1])


def test_a_small_change_needs_no_factorization():
    vertex = kept(portfolio())
    counts = [vertex.update(g=t * portfolio().g).counts for t in np.linspace(1, 0.1, 50)]
    assert sum(count.cleanup_steps for count in counts) > 3
    assert sum(count.factorizations + count.interior_steps for count in counts) < 10
    assert vertex.update(H=1.01 * vertex.problem.H).counts.interior_steps == 0


def test_bounds_may_come_and_go():
    vertex = kept(Problem(None, [1, 1], [[1, 1]], 1))
    assert len(vertex.result.pinned) == 1
    assert sorted(vertex.update(x_l=0.25).x) == [0.25, 0.75]
    assert vertex.update(c_l=-np.inf).x.tolist() == [0.25, 0.25]
    assert vertex.update(c_l=2, c_u=2, g=[-2, -1]).x.tolist() == [1.75, 0.25]


@pytest.mark.parametrize(
    ("change", "error", "message"),
    [
        ({"g": [1, 2]}, cro_py.InputError, "g has shape"),
        ({"g": np.nan}, cro_py.InputError, r"g\[0\] = nan"),
        ({"A": np.ones((2, 30))}, cro_py.InputError, "A has shape"),
        ({"H": -np.eye(30)}, cro_py.NotConvexError, "not positive semi-definite"),
        ({"x_u": 0.01}, cro_py.InfeasibleError, "31 constraints conflict"),
        ({"x_l": 1}, cro_py.InfeasibleError, "is above"),
    ],
)
def test_a_failure_leaves_the_vertex_as_it_was(change, error, message):
    vertex = kept(portfolio())
    before, problem = vertex.result, vertex.problem
    with pytest.raises(error, match=message):
        vertex.update(**change)
    assert (vertex.result, vertex.problem) == (before, problem)
    assert vertex.update().x == pytest.approx(before.x, abs=1e-14)


def test_only_a_vertex_of_the_problem_is_taken():
    problem = Problem(None, [1, 1], [[1, 1], [2, 2]], [1, 2], x_l=0)
    result = cro_py.solve(problem)
    inside = cro_py.reduce_to_basis(problem, [0.5, 0.5], [1, 0], [0, 0], [0, 0], [-1, -1])
    for other, given, message in [
        (Problem(**data_of(problem) | {"g": [1, 2]}), replace(result, z=0 * result.z), "solution"),
        (portfolio(), result, "result.x has shape"),
        (problem, inside, "not a vertex"),
        (problem, replace(result, c_stat=np.array([-1, -1])), "not a vertex"),
        (problem, replace(result, c_stat=np.array([1, 7])), "not a status"),
        (problem, result.x, "must be a cro_py.Result"),
    ]:
        with pytest.raises(cro_py.InputError, match=message):
            Vertex(other, given)


def frontier(vertex):
    return [vertex.update(g=t * portfolio().g).x.tobytes() for t in np.linspace(1, 0, 40)]


def test_pickles_and_threads():
    vertex = kept(portfolio())
    copies = [pickle.loads(pickle.dumps(vertex)) for _ in range(4)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(frontier, copies)) == [frontier(vertex)] * 4


@pytest.mark.parametrize(("real", "index"), [("f4", "i4"), ("f4", "i8"), ("f8", "i8")])
def test_other_builds(real, index):
    vertex = kept(
        Problem(np.eye(2), [-1, 1], [[1, 1]], c_u=2, x_l=0, dtype=real, index_dtype=index)
    )
    assert vertex.update(g=[-3, 1]).x.tolist() == [2, 0]
    assert vertex.ranges(variables=[-1]).g.tolist() == [[-1, np.inf]]


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_memory_does_not_grow():
    problem = portfolio(8)
    vertex, costs = kept(problem), np.random.default_rng(0).normal(size=(1000, 8))

    def pages_after(rounds):
        for _ in range(rounds):
            vertex.update(H=problem.H)
            for g in costs:
                vertex.update(g=g)
        gc.collect()
        return int(Path("/proc/self/statm").read_text().split()[1])

    before = pages_after(2)
    assert pages_after(100) - before < 100
