"""Ranges against HiGHS and fresh solves; prices against the LPs that define them."""

from dataclasses import replace

import highspy
import numpy as np
import pytest
import scipy.sparse as sp
from changes import VECTORS, data_of
from planted import planted
from scipy.optimize import linprog

import cro_py
from cro_py import Problem, Vertex
from cro_py.adapters import highs


def kept(problem):
    return Vertex(problem, cro_py.solve(problem))


def generic(seed):
    rng = np.random.default_rng(seed)
    n, m = rng.integers(2, 9), rng.integers(1, 6)
    root, A = rng.normal(size=(n * (seed % 2), n)), rng.normal(size=(m, n))
    return Problem(root.T @ root, 3 * rng.normal(size=n), A, -rng.random(m), rng.random(m), -1, 1)


def statuses_with(problem, name, k, value):
    data = data_of(problem)
    data[name] = np.where(np.arange(len(data[name])) == k, value, data[name])
    try:
        result = cro_py.solve(Problem(**data))
    except cro_py.InfeasibleError:
        return None
    return [*result.x_stat, *result.c_stat]


@pytest.mark.parametrize("seed", range(20))
def test_statuses_change_just_beyond_each_end(seed):
    vertex = kept(problem := generic(seed))
    ranges, own = vertex.ranges(), [*vertex.result.x_stat, *vertex.result.c_stat]
    for name in VECTORS:
        for k, ends in enumerate(getattr(ranges, name)):
            for end, outwards in zip(np.clip(ends, -1e4, 1e4), (-1e-6, 1e-6), strict=True):
                assert statuses_with(problem, name, k, end - outwards) == own
                assert abs(end) == 1e4 or statuses_with(problem, name, k, end + outwards) != own


def check_ranges_against_highs(problem):
    vertex, solver = kept(problem), highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.passModel(highs.to_model(problem))
    solver.setBasis(highs.to_basis(vertex.result))
    solver.run()
    assert solver.getInfo().simplex_iteration_count == 0
    theirs, ours, result = solver.getRanging()[1], vertex.ranges(), vertex.result

    def check(mine, kind, where):
        ends = (np.array(getattr(theirs, f"{kind}_{way}").value_) for way in ("dn", "up"))
        other = np.column_stack([end[: len(where)] for end in ends])
        mine, other = (np.clip(part[where], -1e7, 1e7) for part in (mine, other))
        assert mine == pytest.approx(other, rel=1e-5, abs=1e-6)

    check(ours.g, "col_cost", problem.x_l < problem.x_u)
    one_sided = np.isinf(problem.c_u - problem.c_l) | (problem.c_l == problem.c_u)
    check(ours.c_l, "row_bound", one_sided & (result.c_stat == -1))
    check(ours.c_u, "row_bound", one_sided & (result.c_stat == 1))
    check(ours.x_l, "col_bound", np.isinf(problem.x_u) & (result.x_stat == -1))


def test_ranges_are_those_of_highs():
    problems = [planted(seed, scaling=0, closest=0).problem() for seed in range(150)]
    linear = [p for p in problems if p.H.nnz == 0 < p.A.nnz and not len(cro_py.solve(p).pinned)]
    assert len(linear) > 20
    for problem in linear:
        check_ranges_against_highs(problem)


@pytest.mark.parametrize("name", ["afiro", "blend", "share2b", "25fv47", "bandm"])
def test_ranges_on_netlib(shared, name):
    with np.load(shared / "corpus" / f"netlib-{name}.npz") as case:
        shape = len(case["c_l"]), len(case["g"])
        A = sp.csr_array((case["A_val"], case["A_col"], case["A_ptr"]), shape)
        check_ranges_against_highs(Problem(A=A, **{key: case[key] for key in VECTORS}))


@pytest.mark.parametrize("seed", range(60))
def test_prices_are_the_ends_of_two_lps(seed):
    case = planted(seed, 12, 3, 0)
    vertex, n, unit = kept(case.problem()), case.n, case.unit
    result, prices = vertex.result, np.vstack(vertex.prices()) * unit[:, None]
    status, fixed = np.r_[result.x_stat, result.c_stat], case.lower == case.upper
    signs = np.c_[
        np.where(fixed | (status > 0), -np.inf, 0), np.where(fixed | (status < 0), np.inf, 0)
    ]
    rows = (np.vstack([np.eye(n), case.A]) * unit[:n] / unit[:, None]).T.round()
    gradient = rows @ (np.r_[result.z, result.y] * unit)
    for k in range(len(status)):
        for end, sign in zip(prices[k], (1, -1), strict=True):
            cost = sign * np.eye(len(status))[k]
            best = linprog(
                cost, A_eq=rows, b_eq=gradient, bounds=signs, options={"presolve": False}
            )
            assert end == pytest.approx(
                sign * (-np.inf if best.status == 3 else best.fun), abs=1e-7
            )


def test_selections():
    vertex = kept(generic(3))
    ranges, some = vertex.ranges(), vertex.ranges(rows=[], variables=[2, 0, -1])
    assert (some.g.tolist(), some.c_l.shape) == (ranges.g[[2, 0, -1]].tolist(), (0, 2))
    active = vertex.result.c_stat != 0
    assert vertex.prices(active).rows[:, 0].tolist() == vertex.result.y[active].tolist()
    for wrong in ([99], [0.5], "a"):
        with pytest.raises(cro_py.InputError, match="rows is not a selection"):
            vertex.prices(rows=wrong)


@pytest.mark.parametrize("seed", range(30))
def test_every_answer_follows_a_change_of_units(seed):
    rng, plain = np.random.default_rng(seed), generic(seed)
    x, c, worth = (2.0 ** rng.integers(-40, 41, size) for size in (plain.n, plain.m, 1))
    unit = {"g": worth / x, "c_l": c, "c_u": c, "x_l": x, "x_u": x}
    data = {name: getattr(plain, name) * unit[name] for name in VECTORS}
    H, A = worth * plain.H.toarray() / np.outer(x, x), plain.A.toarray() * np.outer(c, 1 / x)
    ours, theirs = kept(Problem(H=H, A=A, **data)), kept(plain)

    def check(scaled, unscaled, factor):
        assert scaled.T / factor == pytest.approx(unscaled.T, rel=1e-12, abs=1e-14)

    step, weights = rng.normal(size=(2, plain.n))
    check(ours.derivative(g=step * worth / x).x, theirs.derivative(g=step).x, x)
    check(ours.prices().rows, theirs.prices().rows, worth / c)
    for name in VECTORS:
        check(*(getattr(vertex.ranges(), name) for vertex in (ours, theirs)), unit[name])
        gradients = ours.gradient(weights / x), theirs.gradient(weights)
        check(*(getattr(gradient, name) for gradient in gradients), 1 / unit[name])
    check(ours.update(g=step * worth / x).x, theirs.update(g=step).x, x)


def test_the_ranges_of_a_large_qp_are_those_of_its_independent_parts():
    parts = [generic(seed) for seed in range(1, 80, 2)]
    blocks = {name: sp.block_diag([getattr(part, name) for part in parts]) for name in "HA"}
    vectors = {name: np.concatenate([getattr(part, name) for part in parts]) for name in VECTORS}
    alone = zip(*(kept(part).ranges() for part in parts), strict=True)
    for whole, pieces in zip(kept(Problem(**blocks, **vectors)).ranges(), alone, strict=True):
        assert whole == pytest.approx(np.vstack(pieces), rel=1e-9)


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"x_stat": [1, -1]}, "a status that its bounds rule out"),
        ({"x": [0.5, 0.5]}, "a value that is not where its status says"),
        ({"z": [0, -1]}, "a multiplier that its status rules out"),
        ({"pinned": [0]}, "a pin, but is not free"),
    ],
)
def test_a_result_that_contradicts_itself_is_refused(change, fault):
    problem = Problem(g=[1, 2], A=[[1, 1]], c_l=1, c_u=1, x_l=0)
    with pytest.raises(cro_py.InputError, match=fault):
        Vertex(problem, replace(cro_py.solve(problem), **change))
