import json
import pickle
import re
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
from places import DATA
from planted import made_infeasible, made_unbounded, planted, slow_problem

import cro_py
from cro_py import Problem, prove
from cro_py._exact import checker, verdicts

THIRD, TINY = Fraction(1, 3), Fraction(1, 10**40)


def proved(problem, *arguments):
    proof = prove(problem, *arguments)
    assert checker.check(proof.text())["verdict"] == proof.verdict
    return proof


def case_of(seed):
    return planted(seed, largest=14, scaling=0, closest=8)


@pytest.mark.parametrize("seed", range(60))
def test_planted_verdicts(seed):
    case, rng = case_of(seed), np.random.default_rng(seed)
    assert proved(case.problem()).objective == Fraction(case.objective)
    assert proved(made_infeasible(case_of(seed), rng).problem()).verdict == "infeasible"
    assert proved(made_unbounded(case_of(seed), rng).problem()).verdict == "unbounded"


@pytest.mark.parametrize("seed", range(40))
def test_exact_pivots_need_no_help_from_floating_point(seed, monkeypatch):
    failure = cro_py.NumericalError("no result", -16)
    monkeypatch.setattr(verdicts.Clock, "attempt", lambda *_: failure)
    test_planted_verdicts(seed)


@pytest.mark.parametrize("seed", range(40))
def test_degenerate_data_nudged_below_rounding(seed):
    case, rng = case_of(seed), np.random.default_rng(seed)

    def nudged(numbers):
        return [
            Fraction(v) + TINY * int(rng.integers(-3, 4)) if np.isfinite(v) else v for v in numbers
        ]

    n, shift = case.n, nudged(0 * case.value)
    lower, upper = (
        [Fraction(v) + d if np.isfinite(v) else v for v, d in zip(ends, shift, strict=True)]
        for ends in (case.lower, case.upper)
    )
    proof = proved(
        Problem(case.H, nudged(case.g), case.A, lower[n:], upper[n:], lower[:n], upper[:n])
    )
    assert proof.verdict != "optimal" or proof.objective == pytest.approx(case.objective)


def test_a_block_too_large_to_eliminate():
    rng = np.random.default_rng(0)
    A, b = rng.standard_normal((40, 40)), rng.standard_normal(40)
    proof = proved(Problem(None, np.ones(40), A, b, b))
    assert sum(Fraction(a) * x for a, x in zip(A[7], proof.x, strict=True)) == b[7]
    assert proof.objective.denominator.bit_length() > 2000


def test_data_are_taken_as_given(tmp_path):
    assert proved(Problem(None, [1], x_l=[0.1])).objective == Fraction(0.1)
    assert proved(Problem(None, [1], x_l=[2**53 + 1], offset=THIRD)).objective == 2**53 + 1 + THIRD
    for triangle, H in (("lower", [[1, 0], [THIRD, 1]]), ("upper", [[1, THIRD], [0, 1]])):
        assert proved(Problem(H, [-1, -1], triangle=triangle)).x == [Fraction(3, 4)] * 2
    path = tmp_path / "tenths.lp"
    path.write_text("max\n x + 0.3 y\nst\n 0.1 x + y <= 0.70000000000000000001\nend\n")
    problem = pickle.loads(pickle.dumps(cro_py.read(path)))
    assert proved(problem).x == [7 + Fraction(1, 10**19), 0]


def test_a_verdict_that_differs_says_by_how_little():
    proof = proved(Problem(None, [0, 0], [[1, 1]], c_u=[0.3], x_l=[0.1, 0.2]))
    assert proof.conflict == ([1, 1], [-1])
    assert proof.note.endswith("infeasible: every point misses a bound by 9.3e-18 or more.")
    proof = proved(Problem([[1, 1], [1, 1 - TINY]], [0, 0]))
    (a, b), said = proof.direction, proof.note
    assert (a + b) ** 2 < TINY * b * b
    assert "it is nonconvex: H curves the wrong way by 5.0e-41" in said


SAMPLES = {
    "lp": lambda: cro_py.read(DATA / "blend.lp"),
    "qp": lambda: Problem([[2, 1], [1, 2]], [-7, -9], [[1, 2], [3, 1]], c_u=[4, 5], offset=3),
    "infeasible": lambda: Problem(None, [0, 0], [[2, 3]], c_u=[4], x_l=[1, 2]),
    "crossed": lambda: Problem(None, [1], x_l=[2], x_u=[1]),
    "unbounded": lambda: Problem(None, [-1, -2], [[2, -3]], [5], [5]),
    "nonconvex": lambda: Problem([[1, 2], [2, 1]], [0, 0]),
}


@pytest.mark.parametrize("name", SAMPLES)
def test_any_one_number_of_the_evidence_changed_is_rejected(name):
    text = proved(SAMPLES[name]()).text()
    if text.startswith("VER"):
        spans = [
            m.span() for m in re.finditer(r"-?\d[\d/]*", text) if m.start() > text.index("RTP")
        ]
    else:  # convexity has room to spare, and its own test
        spans = [
            m.span(1)
            for m in re.finditer(r'"(-?\d[\d/]*)"', text.partition('"convexity"')[0])
            if not text.index('"problem"') < m.start() < text.index('"x":')
        ]
    assert len(spans) >= 5
    for start, end in spans:
        for change in (1, -1, TINY):
            with pytest.raises(checker.Rejected):
                checker.check(f"{text[:start]}{Fraction(text[start:end]) + change}{text[end:]}")


@pytest.mark.parametrize("name", SAMPLES)
def test_a_proof_cut_short_is_rejected(name):
    text = prove(SAMPLES[name]()).text().rstrip()
    for end in range(len(text)):
        with pytest.raises(checker.Rejected):
            checker.check(text[:end])


@pytest.mark.parametrize("seed", range(30))
def test_evidence_of_convexity_does_not_cover_an_indefinite_matrix(seed):
    rng = np.random.default_rng(seed)
    factor = rng.integers(-3, 4, (3, 5))
    proof = json.loads(proved(Problem(factor.T @ factor, np.zeros(5))).text())
    for i, line in proof["problem"]["hessian"].items():
        line[i] = str(Fraction(line[i]) - TINY)
    with pytest.raises(checker.Rejected, match=r"H |direction"):
        checker.check(json.dumps(proof))


def test_the_checker_needs_only_the_standard_library(tmp_path):
    (tmp_path / "proof").write_text(prove(SAMPLES["qp"]()).text())
    command = [sys.executable, "-I", "-S", checker.__file__, tmp_path / "proof"]
    assert subprocess.check_output(command, text=True) == "proved: optimal\n"


def test_limits_and_bad_input():
    with pytest.raises(cro_py.LimitError, match=r"limit of 0\.01 s was reached in the proof"):
        prove(slow_problem(), time_limit=0.01)
    with pytest.raises(cro_py.LimitError, match="stopped the proof"):
        prove(SAMPLES["lp"](), progress=lambda at: at.phase.startswith("exact"))
    with pytest.raises(cro_py.InputError, match="result must be"):
        prove(SAMPLES["lp"](), [1, 2])
    with pytest.raises(cro_py.InputError, match=r"g\[0\]"):
        prove(Problem(None, [np.nan]))
    with pytest.raises(cro_py.InputError, match=r"x\[0\] admit no finite"):
        prove(Problem(None, [1], x_l=[np.inf]))


def test_a_proof_pickles_with_its_text():
    proof = proved(problem := SAMPLES["qp"](), cro_py.solve(problem))
    again = pickle.loads(pickle.dumps(proof))
    assert (again.x, again.text(), repr(again)) == (proof.x, proof.text(), repr(proof))


def test_a_certificate_repeats_no_name(tmp_path):
    rows = " a: a + b = 1\n b_lo: a - b = 0\n a_lo: a + 2 b = 1.5\n"
    (path := tmp_path / "model.lp").write_text(f"min\n a + b\nst\n{rows}end\n")
    text = cro_py.prove(cro_py.read(path)).text()
    names = [line.split()[0] for line in text.partition("CON 5 2\n")[2].splitlines()[:5]]
    assert names == ["a_lo", "b_lo", "a", "b_lo~2", "a_lo~2"]
