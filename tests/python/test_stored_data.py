"""What earlier releases wrote, and programs compiled against their headers, keep working."""

import json
import pickle
import re
from fractions import Fraction

import numpy as np
import pytest
from places import DATA

import cro_py
from cro_py._cli.main import main
from cro_py._exact import checker

FORMAT_2 = DATA / "format_2"


@pytest.fixture(params=["format_1", "format_2"])
def samples(request):
    return DATA / request.param


def stored(name, samples=FORMAT_2):
    return pickle.loads((samples / f"{name}.pickle").read_bytes())


@pytest.mark.parametrize(("name", "dtype"), [("double", np.float64), ("single", np.float32)])
def test_problems_and_results(samples, name, dtype):
    problem, result = stored(name, samples)
    assert (problem.dtype, problem.offset) == (dtype, 0.5)
    assert problem.H.toarray().tolist() == [[2, 1], [1, 6]]
    again = cro_py.crossover(problem, result.x, result.y, result.z)
    assert result.x.tolist() == again.x.tolist() == [1, 0]
    assert (result.objective, result.dependent) == (again.objective, again.dependent) == (-0.5, 1)
    assert result.basis.variables.tolist() == ["basic", "lower"]
    assert (np.isnan(result.error_bound), result.adjusted) == (True, 0)
    assert "objective" in result.summary() + repr(result)
    assert pickle.loads(pickle.dumps(result)).counts == result.counts


def test_errors(samples):
    errors = {type(error).__name__: error for error in stored("errors", samples)}
    assert len(errors) == 8 + (samples == FORMAT_2)
    for name, error in errors.items():
        assert (type(error), error.message) == (getattr(cro_py, name), f"about {name}")
    assert (errors["InfeasibleError"].status, errors["InfeasibleError"].certificate) == (-5, None)
    assert errors["UnboundedError"].ray is None
    assert errors["LimitError"].x is errors["NumericalError"].x is None


def test_proofs():
    infeasible, unbounded = stored("proofs")
    assert infeasible.certificate.rows.tolist() == [1]
    assert infeasible.certificate.variables.tolist() == [-1, -1]
    assert (unbounded.x.tolist(), unbounded.ray.tolist()) == ([1, 0], [1, 0.5])


def test_a_named_problem():
    problem = stored("named")
    assert (type(problem), problem.sense) == (cro_py.NamedProblem, "maximize")
    assert list(problem.variable_names) == ["chairs", "tables", "overtime"]
    assert cro_py.solve(problem).objective == -21.5


def test_a_vertex_and_its_sensitivity():
    vertex, derivative, gradient, ranges, prices = stored("sensitivity")
    assert derivative.x.tolist() == vertex.derivative(c_l=-1, c_u=-1).x.tolist() == [0, -1, 0]
    assert gradient.x_u.tolist() == vertex.gradient([0, 1, 0]).x_u.tolist() == [-1, 0, 0]
    assert ranges.g[1].tolist() == vertex.ranges().g[1].tolist() == [20, 90]
    assert prices.rows.tolist() == vertex.prices().rows.tolist() == [[35, 35]]


def test_a_vertex_that_only_had_small_residuals_answers_as_the_true_one():
    vertex = stored("false_vertex")
    assert vertex.result.x.tolist() == [0, 0]
    assert vertex.ranges().c_u[0] == pytest.approx([2e-14, 6e-14], rel=1e-15, abs=0)
    assert vertex.update(g=[-1, -2]).x == pytest.approx([3e-14, 1e-14], rel=1e-15, abs=0)
    assert stored("wrong_basis").result.x.tolist() == [0, 1]


def cells_of(path):
    """Numbers may have gained in their last digit."""
    cells = re.split(r"([\s,])", path.read_text())
    return [f"{float(cell):.14g}" if re.fullmatch(r"-?\d+\.\d+", cell) else cell for cell in cells]


def test_solution_basis_and_sensitivity_files(samples, capsys, tmp_path):
    arguments = [DATA / "blend.lp", "--start", samples / "blend.sol", "--json"]
    for flag, suffix in ("--solution", "sol"), ("--basis", "bas"), ("--sensitivity", "csv"):
        arguments += [flag, tmp_path / f"blend.{suffix}"]
    assert main([*map(str, arguments)]) == 0
    before = json.loads(capsys.readouterr().out)["before"]
    assert (before.pop("objective"), max(before.values()) < 1e-16) == (21.5, True)
    for sample in samples.glob("blend.*"):
        assert cells_of(tmp_path / sample.name) == cells_of(sample)


FORMAT_3 = DATA / "format_3"


def test_exact_proofs():
    proofs = stored("exact_proofs", FORMAT_3)
    assert proofs["lp"][1].x == [Fraction(1, 10), Fraction(1, 5)]
    for problem, proof in proofs.values():
        again = cro_py.prove(problem)
        for field in (
            "verdict",
            "note",
            "x",
            "y",
            "z",
            "objective",
            "conflict",
            "ray",
            "direction",
        ):
            assert getattr(proof, field) == getattr(again, field)
        assert checker.check(proof.text())["verdict"] == proof.verdict


@pytest.mark.parametrize(
    "name", ["lp.vipr", "infeasible.vipr", "qp.json", "unbounded.json", "nonconvex.json"]
)
def test_certificates(name):
    kind = name.partition(".")[0]
    verdict = "optimal" if kind in ("lp", "qp") else kind
    assert checker.check((FORMAT_3 / name).read_text())["verdict"] == verdict


def test_a_certificate_still_fits_its_model():
    assert main([str(DATA / "blend.lp"), "--quiet", "--check", str(FORMAT_3 / "model.vipr")]) == 0


def test_repairs():
    solved, unbounded = stored("repairs", FORMAT_3)
    assert solved.moved == [cro_py.Move("variable", 0, "x[0]", "upper", 4, 6)]
    assert solved.result.x.tolist() == cro_py.solve(solved.problem).x.tolist() == [6, 4]
    assert (solved.change, solved.result.adjustment, solved.result.route) == (2, None, "")
    assert (unbounded.result, unbounded.ray.tolist()) == (None, [1, 0])


def test_the_set_of_solutions():
    vertex, uniqueness, variability, least = stored("solution_set", FORMAT_3)
    assert uniqueness[:2] == vertex.uniqueness()[:2] == (False, True)
    assert uniqueness.other.c.tolist() == [4]
    assert variability.variables.tolist() == vertex.variability().variables.tolist()
    assert least.x.tolist() == vertex.least_norm().x.tolist() == [2, 2, 0]


def test_a_named_problem_with_its_text():
    problem, result, progress = stored("named", FORMAT_3)
    assert cro_py.prove(problem, result).objective == Fraction(-43, 2)
    assert (result.error_bound < 1e-15, progress.phase) == (True, "setup")
