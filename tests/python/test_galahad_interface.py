"""`cro_py.cro` beside the real `galahad.cro`, and the controls that it reaches."""

import importlib.util
import pickle
import subprocess
import sys

import numpy as np
import pytest
import scipy.sparse as sp
from planted import planted

import cro_py
from cro_py import cro


def page_arguments():
    H = sp.csr_array(np.eye(11) + np.eye(11, k=-1) / 2)
    A = sp.csr_array(1.0 * (np.arange(11) >= np.array([[0], [2], [1]])))
    x = np.r_[0, np.ones(10)]
    return [
        *(11, 3, 1, np.r_[0.5, -0.5, np.full(8, -1), -0.5]),
        *(
            part
            for M in (H, A)
            for part in (M.nnz, M.data, M.indices.astype(int), M.indptr.astype(int))
        ),
        *(np.array([10, 9, -np.inf]), np.array([10, np.inf, 10]), x.copy(), np.full(11, np.inf)),
        *(x, A @ x, np.array([-1, 1.5, -2]), np.r_[2, 4, np.full(9, 2.5)]),
        *(np.full(11, -1), np.array([-1, -1, 1])),
    ]


def flattened(record, path=()):
    flat = {}
    for key, value in record.items():
        flat |= flattened(value, (*path, key)) if isinstance(value, dict) else {(*path, key): value}
    return flat


GALAHAD = """
import os, pickle, sys
os.environ.update(OMP_CANCELLATION="TRUE", OMP_PROC_BIND="TRUE")
from galahad import cro
defaults = cro.initialize()
dense = defaults | {"symmetric_linear_solver": "sytr", "unsymmetric_linear_solver": "getr"}
result = cro.crossover_solution(*pickle.load(sys.stdin.buffer), dense)
pickle.dump((defaults, result), sys.stdout.buffer)
"""


@pytest.mark.skipif(not importlib.util.find_spec("galahad"), reason="GALAHAD is not installed")
def test_same_defaults_keys_and_result_as_galahad():
    output = subprocess.check_output(
        [sys.executable, "-c", GALAHAD], input=pickle.dumps(page_arguments())
    )
    their_options, theirs = pickle.loads(output)
    defaults = flattened(cro.initialize())
    assert defaults.keys() == flattened(their_options).keys()
    for path, value in flattened(their_options).items():
        if "nodend_options" not in path:
            assert defaults[path] == (value.rstrip() if isinstance(value, str) else value), path

    ours = cro.crossover_solution(*page_arguments(), their_options)
    cro.terminate()
    for mine, expected in zip(ours[:6], theirs[:6], strict=True):
        assert mine.dtype == expected.dtype
        assert np.array_equal(mine, expected)
    assert flattened(ours[6]).keys() >= flattened(theirs[6]).keys()
    assert ours[6]["dependent"] == theirs[6]["dependent"] == 3


def test_inform_is_measured_and_inputs_are_kept():
    arguments = page_arguments()
    arguments[16] = arguments[16] + 1e-7
    before = pickle.dumps(arguments)
    *point, inform = cro.crossover_solution(*arguments, {"refine_solution": True})
    assert pickle.dumps(arguments) == before
    assert np.array_equal(point[0], arguments[14])
    assert inform["uls_inform"]["rank"] == 11
    assert inform["sls_inform"]["solver"] == "cro_sparse_ldl"
    assert (
        inform["ir_inform"]["norm_final_residual"]
        == 0
        < inform["ir_inform"]["norm_initial_residual"]
    )
    time = inform["time"]
    parts = time["clock_analyse"] + time["clock_factorize"] + time["clock_solve"]
    assert time["clock_total"] == pytest.approx(parts)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"typo": 1}, r"options\['typo'\] is not an option"),
        ({"print_level": "high"}, "not a valid integer"),
        ({"uls_options": {"prefix": "x" * 31}}, "at most 30 bytes"),
        ({"symmetric_linear_solver": "ma99"}, "ma99"),
        ({"feasibility_tolerance": -1.0}, "feasibility_tolerance = -1"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(cro_py.InputError, match=message):
        cro.crossover_solution(*page_arguments(), options)


def test_printing_follows_level_streams_and_prefix(capfd):
    def printed(**options):
        cro.crossover_solution(*page_arguments(), options)
        return capfd.readouterr()

    assert printed() == printed(print_level=3, out=0) == ("", "")
    assert printed(print_level=1, prefix='"> "').out.startswith(
        "> CRO: n = 11, m = 3: 11 basic and 3"
    )
    assert "dual_push" in printed(print_level=2, out=7).err
    with pytest.raises(cro_py.InputError) as failure:
        printed(print_level=1, error=9, infinity=5.0)
    assert capfd.readouterr() == ("", f"CRO error -5: {failure.value.message}\n")


def test_feasibility_tolerance_decides_the_check():
    arguments = page_arguments()
    arguments[19] = arguments[19] + 1e-5
    with pytest.raises(cro_py.InputError, match=r"z\[\d+\] = .* Hx \+ g - A'y"):
        cro.crossover_solution(*arguments, {"check_io": True})
    loose = {"check_io": True, "feasibility_tolerance": 1e-4}
    assert cro.crossover_solution(*arguments, loose)[6]["status"] == 0


def test_max_schur_complement_caps_the_updates():
    counts = {1: 0, 100: 0}
    for seed in range(20):
        case = planted(seed)
        for cap in counts:
            options = {"max_schur_complement": cap}
            result = cro_py.reduce_to_basis(case.problem(), *case.labelled(), options=options)
            assert result.active - result.dependent == case.rank
            counts[cap] += result.counts.factorizations
    assert counts[1] > 1.5 * counts[100]
