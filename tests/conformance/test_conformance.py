"""The conformance cases, through C, Fortran, Julia and both Python interfaces."""

import numpy as np
import pytest
import scipy.sparse as sp
from conformance import run as suite

import cro_py
from cro_py import cro

CASES = suite.load_cases()


@pytest.fixture(scope="module")
def driver(tmp_path_factory):
    return suite.build_driver(tmp_path_factory.mktemp("driver"))


def zero_based(case):
    control = dict(case["control"])
    base = int(control.pop("f_indexing", False))
    return case | {key: case[key] - base for key in ("H_col", "H_ptr", "A_col", "A_ptr")}, control


def through_galahad_calls(case):
    case, options = zero_based(case)
    H, A = (
        [len(case[f"{M}_val"]), *(case[f"{M}_{k}"] for k in ("val", "col", "ptr"))] for M in "HA"
    )
    rest = (case[key] for key in ("c_l", "c_u", "x_l", "x_u", *suite.POINT))
    sizes = len(case["g"]), len(case["c"]), case["m_equal"]
    return cro.crossover_solution(*sizes, case["g"], *H, *A, *rest, options)[:6]


def through_problem(case):
    case, options = zero_based(case)
    n, m = len(case["g"]), len(case["c"])
    H, A = (
        sp.csr_array(tuple(case[f"{M}_{k}"] for k in ("val", "col", "ptr")), shape=(rows, n))
        if len(case[f"{M}_val"])
        else sp.csr_array((rows, n))
        for M, rows in (("H", n), ("A", m))
    )
    bounds = (case[key] for key in ("c_l", "c_u", "x_l", "x_u"))
    problem = cro_py.Problem(H, case["g"], A, *bounds, triangle="lower", index_dtype=np.int32)
    point = (case[key] for key in suite.POINT if key != "c")
    return cro_py.reduce_to_basis(problem, *point, options=options)


def bits(array):
    return np.asarray(array, float).tobytes()


@pytest.mark.parametrize("name", CASES)
def test_case(driver, name):
    case = CASES[name]
    result = suite.through_driver(driver, cro_py.library_path(), case)
    assert suite.faults(case, result) == []
    if result["status"] != 0:
        with pytest.raises(cro_py.CroError) as failure:
            through_galahad_calls(case)
        assert failure.value.status == result["status"]
        return
    assert list(map(bits, through_galahad_calls(case))) == [
        bits(result[key]) for key in suite.POINT
    ]
    ours = through_problem(case)
    for key in ("x", "y", "z", "x_stat", "c_stat"):
        assert bits(getattr(ours, key)) == bits(result[key])


def test_fortran_gets_the_same_bits(driver, build_fortran):
    fortran = [build_fortran(suite.HERE / "driver.f90")]
    for name, case in CASES.items():
        if name == "missing array":  # only C can pass NULL
            continue
        in_c, result = (
            suite.through_driver(command, cro_py.library_path(), case)
            for command in (driver, fortran)
        )
        assert suite.faults(case, result) == [], name
        assert list(map(bits, result.values())) == list(map(bits, in_c.values())), name


@pytest.mark.julia
def test_julia_gets_the_same_bits(driver):
    julia, library = ["julia", suite.HERE / "driver.jl"], cro_py.library_path()
    results = suite.all_through_driver(julia, library, list(CASES.values()))
    for (name, case), result in zip(CASES.items(), results, strict=True):
        in_c = suite.through_driver(driver, library, case)
        assert suite.faults(case, result) == [], name
        assert list(map(bits, result.values())) == list(map(bits, in_c.values())), name


def test_the_suite_notices_a_wrong_result(driver):
    case = CASES["one row three times"]
    result = suite.through_driver(driver, cro_py.library_path(), case)
    assert "independent and spanning" in suite.faults(case, result | {"c_stat": case["c_stat"]})
    assert "same A'y + z" in suite.faults(case, result | {"y": 2 * result["y"]})
