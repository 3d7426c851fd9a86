"""What earlier releases wrote, and programs compiled against their headers, keep working."""

import json
import pickle

import numpy as np
import pytest
from places import DATA

import cro_py
from cro_py._cli.main import main

FORMAT_1 = DATA / "format_1"


def stored(name):
    return pickle.loads((FORMAT_1 / f"{name}.pickle").read_bytes())


@pytest.mark.parametrize(("name", "dtype"), [("double", np.float64), ("single", np.float32)])
def test_problems_and_results(name, dtype):
    problem, result = stored(name)
    assert (problem.dtype, problem.offset) == (dtype, 0.5)
    assert problem.H.toarray().tolist() == [[2, 1], [1, 6]]
    again = cro_py.crossover(problem, result.x, result.y, result.z)
    assert result.x.tolist() == again.x.tolist() == [1, 0]
    assert (result.objective, result.dependent) == (again.objective, again.dependent) == (-0.5, 1)
    assert result.basis.variables.tolist() == ["basic", "lower"]
    assert "objective" in result.summary() + repr(result)
    assert pickle.loads(pickle.dumps(result)).counts == result.counts


def test_errors():
    errors = {type(error).__name__: error for error in stored("errors")}
    assert len(errors) == 8
    for name, error in errors.items():
        assert (type(error), error.message) == (getattr(cro_py, name), f"about {name}")
    assert (errors["InfeasibleError"].status, errors["InfeasibleError"].certificate) == (-5, None)
    assert errors["UnboundedError"].ray is None


def test_solution_and_basis_files(capsys, tmp_path):
    outputs = ["--solution", tmp_path / "blend.sol", "--basis", tmp_path / "blend.bas"]
    arguments = [DATA / "blend.lp", "--start", FORMAT_1 / "blend.sol", "--json", *outputs]
    assert main([*map(str, arguments)]) == 0
    before = json.loads(capsys.readouterr().out)["before"]
    assert (before.pop("objective"), max(before.values()) < 1e-16) == (21.5, True)
    for name in ("blend.sol", "blend.bas"):
        assert (tmp_path / name).read_text() == (FORMAT_1 / name).read_text()
