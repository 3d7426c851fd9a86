"""Problem, Result and the errors."""

import pickle

import numpy as np
import pytest
import scipy.sparse as sp

import cro_py
from cro_py import InputError, Problem

H = np.array([[2.0, 1.0], [1.0, 2.0]])
A = np.array([[1.0, 0.0], [1.0, 1.0]])
REST = {"g": [-8, -6], "c_l": [-np.inf, 3], "c_u": [9, 3], "x_l": 0}
START = [2.4, 0.6]


def solved(**parts):
    return cro_py.crossover(Problem(**({"H": H, "A": A} | REST | parts)), START)


FORMATS = [
    getattr(sp, f"{f}_{kind}")
    for f in ("csr", "csc", "coo", "lil", "dok", "dia", "bsr")
    for kind in ("array", "matrix")
]


@pytest.mark.parametrize("convert", [*FORMATS, np.ndarray.tolist, np.asfortranarray, np.int64])
def test_every_matrix_format(convert):
    result = solved(H=convert(H), A=convert(A))
    assert (result.x.tolist(), result.y.tolist()) == ([2.5, 0.5], [0, -2.5])
    assert (result.c_stat.tolist(), result.objective) == ([0, -1], -15.25)


def test_repeated_and_unsorted_entries_are_summed_without_touching_the_input():
    messy = sp.csr_array(([0.5, 2, 0.5, 2, 1], [1, 0, 1, 1, 0], [0, 3, 5]))
    before = pickle.dumps((messy.data, messy.indices, messy.indptr))
    assert solved(H=messy).x.tolist() == [2.5, 0.5]
    assert pickle.dumps((messy.data, messy.indices, messy.indptr)) == before


@pytest.mark.parametrize("convert", [np.asarray, sp.coo_array])
@pytest.mark.parametrize(
    ("side", "part", "other"), [("lower", np.tril, "upper"), ("upper", np.triu, "lower")]
)
def test_a_triangle_must_be_named(convert, side, part, other):
    assert solved(H=convert(part(H)), triangle=side).x.tolist() == [2.5, 0.5]
    with pytest.raises(InputError, match=f'triangle="{side}"'):
        solved(H=convert(part(H)))
    with pytest.raises(InputError, match=f"outside the {other} triangle"):
        solved(H=convert(part(H)), triangle=other)


@pytest.mark.parametrize("seed", range(20))
def test_one_changed_entry_breaks_symmetry(seed):
    rng = np.random.default_rng(seed)
    half = rng.integers(-2, 3, (5, 5)) * (rng.random((5, 5)) < 0.4)
    whole = half + half.T
    assert (Problem(sp.csr_array(whole)).H.toarray() == whole).all()
    for i, j in zip(*np.nonzero(1 - np.eye(5)), strict=True):
        changed = whole.copy()
        changed[i, j] = 1 if whole[i, j] == 0 else whole[i, j] * rng.choice([0, 2])
        with pytest.raises(InputError, match="not symmetric"):
            Problem(sp.csr_array(changed))


def test_asymmetry_of_rounding_size_is_accepted():
    assert solved(H=H + np.array([[0, 1e-15], [0, 0]])).x == pytest.approx([2.5, 0.5], 1e-14)


@pytest.mark.parametrize("real", [np.float32, np.float64])
@pytest.mark.parametrize("index", [np.int32, np.int64])
def test_types_reach_the_matching_build(real, index):
    rows = sp.csr_array(A.astype(real))
    rows.indices, rows.indptr = rows.indices.astype(index), rows.indptr.astype(index)
    result = solved(H=H.astype(real), A=rows)
    assert (result.x.dtype, result.x_stat.dtype) == (real, index)
    assert result.x.tolist() == [2.5, 0.5]


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        ({"g": [1, 2, 3]}, r"g has shape \(3,\), but needs 2"),
        ({"c_l": [1]}, "c_l has shape"),
        ({"A": [1, 2]}, "must be a matrix"),
        ({"A": [[1, 2], [3]]}, "A is not an array of numbers"),
        ({"A": np.ones((2, 3))}, "A has 3 columns"),
        ({"H": np.ones((2, 3))}, "must be square"),
        ({"H": [[2, 1], [0.5, 2]]}, r"H\[0, 1\] = 1.0 but H\[1, 0\] = 0.5"),
        ({"H": [[np.nan, 0], [0, 1]]}, r"H\[0, 0\] = nan"),
        ({"g": [1j, 0]}, "real numbers"),
        ({"g": [0, np.nan]}, r"g\[1\] = nan"),
        ({"A": [[1, 0], [np.inf, 1]]}, "row 1, column 0"),
        ({"dtype": np.float16}, "float32 or float64"),
        ({"triangle": "both"}, "triangle must be"),
    ],
)
def test_bad_input_names_its_cause(parts, message):
    with pytest.raises(InputError, match=message) as failure:
        solved(**parts)
    assert failure.value.status == -3


def test_bad_points():
    problem = Problem(H, A=A, **REST)
    with pytest.raises(InputError, match="y has shape"):
        cro_py.crossover(problem, START, [0])
    with pytest.raises(InputError, match="not booleans"):
        cro_py.reduce_to_basis(problem, START, [0, 0], [0, 0], [True, False], [0, -1])
    with pytest.raises(InputError, match=r"x_stat\[0\] = 1, but the upper bound is infinite"):
        cro_py.reduce_to_basis(problem, START, [0, 0], [0, 0], [2**40, 0], [0, -1])
    with pytest.raises(InputError, match="number of variables is unknown"):
        Problem(x_l=0)


def test_equalities_anywhere_pass_the_check_and_inputs_are_kept():
    given = [np.array(part) for part in ([2.5, 0.5], [0, -2.5], [0.0, 0], [0, 0], [0, -5])]
    before = pickle.dumps(given)
    result = cro_py.reduce_to_basis(Problem(H, A=A, **REST), *given, check_io=True)
    assert (result.c.tolist(), result.c_stat.tolist()) == ([2.5, 3], [0, -1])
    assert pickle.dumps(given) == before


def test_a_problem_is_a_read_only_copy():
    g = np.array([-8.0, -6.0])
    problem = Problem(H, g, A)
    g[0] = 0
    assert problem.g[0] == -8
    assert not problem.g.flags.writeable
    assert np.array_equal(problem.H.toarray(), H)


def test_pickling_and_repr():
    problem = pickle.loads(pickle.dumps(Problem(H, A=A, offset=1, **REST)))
    result = pickle.loads(pickle.dumps(cro_py.crossover(problem, START)))
    assert "QP, 2 variables, 2 rows" in repr(problem)
    assert "objective -14.25, 1 active (0 dependent)" in repr(result)
    error = pickle.loads(pickle.dumps(cro_py.LimitError("too slow", -19)))
    assert (type(error), error.status, str(error)) == (
        cro_py.LimitError,
        -19,
        "too slow (status -19)",
    )
