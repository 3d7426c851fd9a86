"""Vertices that change their shape, and ranked objectives."""

import copy
import pickle
import resource

import numpy as np
import pytest
import scipy.sparse as sp
from changes import data_of
from exact import truth_faults
from oracle import conflict_faults, descent_faults, vertex_faults
from places import DATA
from planted import planted

import cro_py
from cro_py import InputError, Problem, Vertex

INF = np.inf


def small():
    return Vertex(Problem(None, [1, 2], [[1, 1]], [3], None, 0, 10))


def same_data(problem, data):
    return all(np.array_equal(part, data[name]) for name, part in data_of(problem).items())


def random_edit(rng, edit, data, curved):
    """Makes one edit, and returns the data that should follow from it."""
    (m, n), data = data["A"].shape, {name: part.copy() for name, part in data.items()}
    kind, count = rng.integers(3), rng.integers(1, 3)

    def whole(*shape):
        return rng.integers(-3, 4, shape) * 1.0

    def form(matrix):
        return rng.choice([np.array, sp.csr_array, sp.csc_matrix, sp.coo_array])(matrix)

    lower = np.where(rng.random(count) < 0.2, -INF, -np.abs(whole(count)))
    upper = np.where(rng.random(count) < 0.2, INF, np.abs(whole(count)))
    if kind == 0:
        A = whole(count, n)
        edit.add_rows(form(A), lower, upper)
        added = {"A": A, "c_l": lower, "c_u": upper}
    elif kind == 1:
        A, g, H = whole(m, count), whole(count), curved * np.eye(count)
        edit.add_variables(g, form(A), lower, upper, form(H))
        data["A"], data["H"] = np.c_[data["A"], A], sp.block_diag([data["H"], H]).toarray()
        added = {"g": g, "x_l": lower, "x_u": upper}
    else:
        j, added = int(rng.integers(n)), {}
        data["g"][j], data["x_u"][j] = rng.integers(-3, 4), rng.choice([INF, 4])
        edit.update(g={j: data["g"][j]}, x_u=data["x_u"])
        if m > 0 and rng.random() < 0.5:
            data["A"][-1, j] = rng.integers(-2, 3)
            edit.update(A={(-1, j): data["A"][-1, j]} if rng.random() < 0.7 else form(data["A"]))
    return data | {name: np.r_[data[name], more] for name, more in added.items()}


def random_removal(rng, edit, data):
    m, n = data["A"].shape
    rows, variables = rng.random(m) < m / 80, (rng.random(n) < n / 80) & (np.arange(n) > 0)
    edit.remove(rows=rows, variables=np.flatnonzero(variables))
    kept = {name: part[~rows if name[0] in "cA" else ~variables] for name, part in data.items()}
    return kept | {name: kept[name][:, ~variables] for name in "HA"}


@pytest.mark.parametrize("seed", range(24))
def test_random_edits_agree_with_fresh_solves_and_rational_arithmetic(seed):
    rng, curved = np.random.default_rng(seed), seed % 3
    types = {"dtype": "float32" if seed % 4 == 3 else float, "index_dtype": f"int{32 << seed % 2}"}
    limits = {"tolerance": 2e-4, "singular": 1e-6} if seed % 4 == 3 else {}
    vertex = Vertex(Problem(np.eye(2) * (curved == 2), [1, -1], x_l=-1, x_u=2, **types))
    data, solved = data_of(vertex.problem), 0
    for _ in range(40):
        edit, edited, before = vertex.edit(), data, vertex.result
        for _ in range(rng.integers(1, 3)):
            edited = random_edit(rng, edit, edited, rng.integers(1, 3) <= curved)
        edited = random_removal(rng, edit, edited)
        problem = Problem(**edited, **types)
        try:
            fresh = cro_py.solve(problem)
        except (cro_py.InfeasibleError, cro_py.UnboundedError) as error:
            with pytest.raises(type(error)) as failure:
                edit.solve()
            if getattr(error, "certificate", None):
                assert conflict_faults(problem, failure.value, **limits) == []
            if isinstance(error, cro_py.UnboundedError):
                assert descent_faults(problem, failure.value, limits.get("tolerance", 1e-9)) == []
            assert vertex.result is before
        else:
            result, data, solved = edit.solve(), edited, solved + 1
            assert result.objective == pytest.approx(fresh.objective, rel=1e-5, abs=1e-5)
            assert vertex_faults(problem, result, **limits) + truth_faults(problem, result) == []
        assert same_data(vertex.problem, data)
    assert solved > 15


@pytest.mark.parametrize("seed", range(30))
def test_small_dense_qps_are_true_in_rational_arithmetic(seed):
    rng, n, m = np.random.default_rng(seed), 3 + seed % 9, seed % 13
    root = rng.normal(size=(n, n)) * np.logspace(0, -(seed % 5), n)
    unit = 2.0 ** rng.integers(-30, 30, n)
    H = root @ root.T * np.outer(unit, unit)
    A, g = rng.normal(size=(m, n)) * unit, rng.normal(size=n) * unit
    vertex, routes = Vertex(Problem(H, g, A, -1, 1, -1 / unit, 1 / unit)), []
    for _ in range(8):
        result = vertex.update(g=rng.normal(size=n) * unit, c_u=rng.random(m))
        assert truth_faults(vertex.problem, result) == []
        assert result.error_bound < 1e-12
        routes.append(result.route)
    assert seed % 5 > 2 or set(routes) == {"dense steps: done"}
    Vertex(vertex.problem, vertex.result).ranges()


def test_each_call_on_its_own():
    vertex = small()
    assert vertex.add_rows(A=[1, -1], c_u=1).x.tolist() == [2, 1]
    assert vertex.add_variables(g=[0.5], A=[1, 0], x_l=0, x_u=1).x.tolist() == [1.5, 0.5, 1]
    assert vertex.remove(rows=[-1]).x.tolist() == [2, 0, 1]
    assert vertex.remove(variables=0).x.tolist() == [2, 1]
    assert vertex.update(A={(0, 0): 4}).x.tolist() == [0.5, 1]
    assert vertex.prices().rows.tolist() == [[0.5, 0.5]]
    assert vertex.gradient([1, 0]).A.shape == (1, 2)
    assert vertex.remove(rows=0).x.tolist() == [0, 0]


@pytest.mark.parametrize("H", [[[1, 2]], [[1], [2]], sp.csr_array([[1.0, 2]])])
def test_a_new_variable_may_share_curvature_with_old_ones(H):
    vertex = Vertex(Problem([[2]], [-3]))
    assert vertex.add_variables(g=[-3], H=H).x.tolist() == [1, 1]
    with pytest.raises(cro_py.NotConvexError):
        vertex.update(H={(0, 1): 5})
    assert vertex.problem.H.toarray().tolist() == [[2, 1], [1, 2]]


def test_repeated_entries_are_summed_and_the_callers_arrays_are_left_alone():
    vertex, row = small(), sp.csr_array(([1.0, 1, 1], [1, 0, 1], [0, 3]), (1, 2))
    assert vertex.add_rows(row, c_l=8).x @ [1, 2] == 8
    assert row.indices.tolist() == [1, 0, 1]


@pytest.mark.parametrize(
    ("call", "arguments", "message"),
    [
        ("add_rows", {"A": [[1, 2, 3]]}, "A has 3 columns"),
        ("add_rows", {"A": [[1, 2]], "c_l": [1, 2]}, r"c_l has shape \(2,\)"),
        ("add_rows", {"A": [[1, np.nan]]}, r"A\[1, 1\] = nan is not finite"),
        ("add_rows", {"A": [[1, 1]], "c_u": np.nan}, r"c_u\[1\] = nan"),
        ("add_rows", {"A": "text"}, "must hold real numbers"),
        ("add_rows", {}, "number of new rows is unknown"),
        ("add_rows", {"A": [1, 1], "names": ["a", "b"]}, "names must be 1 strings"),
        ("add_rows", {"A": [1, 1], "names": "r0"}, "named 'r0' already"),
        ("add_variables", {"g": [1], "A": [[1], [2]]}, "A has 2 rows"),
        ("add_variables", {"g": [INF]}, r"g\[2\] = inf"),
        ("add_variables", {"g": [1, 1], "H": [[1, 2], [3, 4]]}, "not symmetric"),
        ("add_variables", {"g": [1], "H": np.eye(2)}, "H has shape"),
        ("remove", {"rows": [1]}, "not a selection from 1"),
        ("remove", {"variables": [0, 1]}, "no variable"),
        ("remove", {"rows": ["fuel"]}, "named 'fuel'"),
        ("update", {"g": {2: 1}}, "the key 2"),
        ("update", {"g": {0.5: 1}}, "indices or names"),
        ("update", {"A": {0: 1}}, "pairs"),
        ("update", {"H": {(0, 1): 1, (1, 0): 2}}, "not symmetric"),
        ("lexicographic", {"objectives": [[1, 2, 3]]}, "objectives has shape"),
        ("lexicographic", {"objectives": [[1, np.nan]]}, "not finite"),
    ],
)
def test_bad_input_is_named_and_changes_nothing(call, arguments, message):
    vertex = small()
    before = data_of(vertex.problem)
    with pytest.raises(InputError, match=message):
        getattr(vertex, call)(**arguments)
    assert same_data(vertex.problem, before)
    assert vertex.update(g=[2, 1]).x.tolist() == [0, 3]


def test_an_edit_of_an_earlier_shape_is_refused():
    vertex = small()
    edit = vertex.edit()
    vertex.add_rows([1, 0], c_u=1)
    with pytest.raises(InputError, match="changed its shape"):
        edit.solve()


def test_names_follow_their_rows_and_columns():
    problem = cro_py.read(DATA / "blend.lp")
    vertex, rows, variables = Vertex(problem), problem.row_names, problem.variable_names
    edit = vertex.edit()
    edit.add_rows(np.ones(problem.n), c_u=1e6, names="total")
    edit.add_variables(g=1, x_l=0)
    edit.update(x_l={f"x{problem.n}": 2}, A={("total", variables[0]): 7})
    edit.solve()
    vertex.add_rows(np.ones(problem.n + 1), names=["spare"])
    vertex.remove(rows="total")
    named = pickle.loads(pickle.dumps(vertex)).problem
    assert (named.row_names, named.sense) == ([*rows, "spare"], problem.sense)
    assert named.variable_names == [*variables, f"x{problem.n}"]
    assert vertex.result.x[-1] == 2
    assert (problem.row_names, problem.variable_names) == (rows, variables) != ([], [])


@pytest.mark.parametrize("make", [Vertex.copy, copy.copy, copy.deepcopy])
def test_a_copy_goes_its_own_way(make):
    vertex = small()
    branch = make(vertex)
    assert branch.add_rows([1, 0], c_u=1).x.tolist() == [1, 2]
    assert vertex.update(c_l=4).x.tolist() == [4, 0]
    del vertex
    assert branch.update(g=[3, 2]).x.tolist() == [0, 3]


def test_many_edits_neither_drift_nor_grow():
    rng, vertex = np.random.default_rng(0), Vertex(Problem(None, [1, 2, 3], x_l=-1, x_u=1))
    first, memory = vertex.result, []
    for step in range(5001):
        vertex.add_rows(rng.normal(size=3), c_l=-0.1)
        last = vertex.remove(rows=0)
        if step in (1000, 5000):
            memory.append(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
    assert (last.x.tobytes(), last.z.tobytes()) == (first.x.tobytes(), first.z.tobytes())
    assert memory[1] <= 1.01 * memory[0]


def test_a_window_that_moves_on_starts_afresh_and_a_few_new_rows_do_not():
    returns = np.random.default_rng(0).normal(size=(105, 8))

    def rows(scenarios):
        return np.block([[scenarios, np.ones((100, 1)), np.eye(100)], [np.ones(8), np.zeros(101)]])

    g, lower = np.r_[np.zeros(8), 1, np.full(100, 0.2)], np.r_[np.zeros(8), -INF, np.zeros(100)]
    sides = np.r_[np.zeros(100), 1], np.r_[np.full(100, INF), 1]
    vertex = Vertex(Problem(None, g, rows(returns[:100]), *sides, lower))
    in_place = vertex.update(A=rows(np.r_[returns[100:], returns[5:100]]))
    shifted = vertex.update(A=rows(returns[5:]))
    assert (in_place.route[:10], "kept" in shifted.route) == ("kept basis", False)
    assert shifted.x[:8] == pytest.approx(in_place.x[:8], rel=1e-13)


def test_bounds_that_are_rounding_noise_cause_no_second_solve():
    rng = np.random.default_rng(0)
    noise, H = 1e-17 * rng.normal(size=6), np.diag(np.arange(10) < 5) * 1.0
    bounds = noise, np.r_[noise[:3], 5, 5, 5], -1, 1
    result = cro_py.solve(Problem(H, rng.normal(size=10), rng.normal(size=(6, 10)), *bounds))
    assert result.route.count("done") == 1


def test_ranked_objectives_need_no_tolerance():
    vertex = Vertex(Problem(None, [1, 1, 1, 2], np.ones((1, 4)), 4, 4, 0, 3))
    before, best = vertex.result, vertex.lexicographic([[0, 0, 1, -1e9], [1e-9, 0, -1, -1]])
    assert (best.x.tolist(), best.y.tolist(), best.objective) == ([1, 3, 0, 0], [1], 4)
    assert vertex.result is before
    assert vertex.lexicographic([]).objective == 4


def test_a_ranked_objective_may_be_unbounded_among_the_solutions():
    vertex = Vertex(Problem(np.diag([1.0, 0]), [-1, 0], x_l=0))
    with pytest.raises(cro_py.UnboundedError) as failure:
        vertex.lexicographic([[5, -1]])
    assert (failure.value.x[0], np.sign(failure.value.ray).tolist()) == (1, [0, 1])


@pytest.mark.parametrize("seed", range(60))
def test_ranked_objectives_agree_with_rows_that_hold_the_earlier_ones(seed):
    case = planted(seed, largest=12, scaling=0, closest=8)
    n, x, data = case.n, case.value[: case.n], data_of(case.problem())
    box = {"x_l": np.maximum(data["x_l"], x - 9), "x_u": np.minimum(data["x_u"], x + 9)}
    problem = Problem(**data | box)
    costs = np.random.default_rng(seed).integers(-1, 2, (2, n))
    best = Vertex(problem).lexicographic(costs)
    assert vertex_faults(problem, best) + truth_faults(problem, best) == []
    held = np.vstack([case.H, case.g])
    sides = (np.r_[data[side], held @ x] for side in ("c_l", "c_u"))
    face = Vertex(Problem(None, costs[0], np.vstack([case.A, held]), *sides, **box))
    assert costs[0] @ best.x == pytest.approx(face.result.objective, abs=1e-9)
    face.add_rows(costs[0], c_u=face.result.objective + 1e-11)
    assert costs[1] @ best.x == pytest.approx(face.update(g=costs[1]).objective, abs=1e-6)


def test_a_bound_may_pass_a_variable_whose_own_bound_vanishes():
    vertex = cro_py.Vertex(cro_py.Problem(None, [1, 1], [[1, -1]], -10, None, 0, [5, 5]))
    assert vertex.update(g=[-1, 1], x_l=[-np.inf, 0], x_u=[-2, 5]).x.tolist() == [-2, 0]
    assert vertex.result.route == "kept basis: done"
