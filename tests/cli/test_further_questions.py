"""Proofs, uniqueness, repairs and a MIP's prices, on the command line."""

import json
import subprocess
import sys

import pytest
from places import DATA

import cro_py

THIRDS = "max\n gain: x + y + 1\nst\n cap: 0.3 x + 0.3 y <= 0.1\nend\n"
SHORT = "min\n a + 2 b\nst\n need[1]: a + b >= 10\nbounds\n a <= 3\n b <= 4\nend\n"
COMMITMENT = """min
 2 out + 5 on + 9 bought + spare
st
 demand: out + bought + spare = 10
 link: out - 10 on <= 0
bounds
 3 <= spare <= 4
binary
 on
semi-continuous
 spare
end
"""


def test_exact_objective_in_the_files_own_sense(cro, report, file):
    model = file("thirds.lp", THIRDS)
    assert "exact objective: 4/3 (about 1.3333333333333333)" in cro(model, "--exact")[1]
    found = report(model, "--exact", "--unique")
    assert found["exact"] == {"verdict": "optimal", "objective": "4/3"}
    assert found["unique"] == {"x": False, "multipliers": True}


@pytest.mark.parametrize(
    ("text", "code", "verdict"),
    [
        (THIRDS, 0, "optimal"),
        ((DATA / "ranged.qps").read_text(), 0, "optimal"),
        (SHORT, 1, "infeasible"),
        ("max\n x\nst\n x - y <= 1\nend\n", 1, "unbounded"),
        ("max\n [ x^2 ] / 2\nst\n x <= 1\nend\n", 2, "nonconvex"),
    ],
)
def test_a_written_proof_is_accepted(cro, report, file, tmp_path, text, code, verdict):
    model, proof = file("model", text), tmp_path / "proof"
    written = cro(model, "--proof", proof, "--json")
    assert (written[0], (exact := json.loads(written[1])["exact"])["verdict"]) == (code, verdict)
    assert report(model, "--check", proof)["exact"] == exact


def test_a_proof_of_another_model_is_rejected(cro, file, tmp_path):
    cro(file("model", THIRDS), "--proof", proof := tmp_path / "proof")
    for old, new in (("0.1", "0.10000000000000000001"), ("x + y", "x + 2 y"), ("max", "min")):
        code, _, err = cro(file("other", THIRDS.replace(old, new)), "--check", proof)
        assert (code, "is rejected: it is about a model with another" in err) == (1, True)


def test_a_check_needs_no_big_number_package(cro, file, tmp_path):
    cro(model := file("model", THIRDS), "--proof", proof := tmp_path / "proof")
    code = "import sys; sys.modules['gmpy2'] = None; from cro_py._cli.main import main; main()"
    out = subprocess.check_output([sys.executable, "-c", code, model, "--check", proof], text=True)
    assert out.startswith("the proof holds: optimal\nexact objective: 4/3")


def test_an_exact_verdict_that_differs_is_told(cro, file):
    text = "min\n x\nst\n x >= 1.00000000000000000001\nbounds\n x <= 1\nend\n"
    code, out, err = cro(file("model", text), "--exact")
    assert (code, out) == (1, "proved in rational arithmetic: infeasible\n")
    assert "misses a bound by 5.0e-21" in err


def test_repair(cro, report, file):
    model = file("short.lp", SHORT)
    assert "--repair finds" in cro(model)[2]
    assert "row need[1]: lower bound from 10 to 7" in cro(model, "--repair")[1]
    found = report(model, "--repair", "--hard", "need[*]")
    move = {"kind": "column", "name": "a", "side": "upper", "old": 3, "new": 6}
    assert (found["repair"], found["objective"]) == ({"change": 3, "moved": [move]}, 14)
    assert len(report(model, "--repair", "--norm", 2)["repair"]["moved"]) == 3
    code, _, err = cro(model, "--repair", "--hard", "*")
    assert (code, "3 constraints conflict" in err, "--repair" in err) == (1, True, False)
    assert cro(model, "--repair", "--hard", "pump")[0] == 2


def test_prices_after_a_mip(cro, report, file):
    model, start = (
        file("uc.lp", COMMITMENT),
        file("uc.sol", "out 10\non 0.9999999\nbought 0\nspare 0\n"),
    )
    assert "demand 2, in [2, 9]" in cro(model, "--start", start, "--fix-integers")[1]
    found = report(model, "--start", start, "--fix-integers")
    assert (found["objective"], found["prices"]["demand"]["high"], found["notes"]) == (25, 9, [])
    code, _, err = cro(model, "--start", start, "--fix-integers", "--integer-tolerance", 1e-9)
    assert (code, "on = 0.9999999 is not within 1e-09" in err) == (2, True)
    running = file("on.sol", "out 7\non 1\nbought 0\nspare 3\n")
    vertex = cro_py.fix_integers(cro_py.read(model, relax=True), running)
    assert (vertex.result.x.tolist(), vertex.problem.x_l[3]) == ([6, 1, 0, 4], 3)


@pytest.mark.parametrize(
    "flags", ["--fix-integers", "--hard a", "--repair --exact", "--check p --solution s"]
)
def test_flags_that_do_not_go_together(cro, flags):
    with pytest.raises(SystemExit, match="2"):
        cro("model.lp", *flags.split())


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.lp", "min\n 1/7 t\nst\n c: 2/9 t >= 1/3\nend\n"),
        ("a.mps", "NAME a\nROWS\n N o\n G c\nCOLUMNS\n t o 1/7 c 2/9\nRHS\n r c 1/3\nENDATA\n"),
    ],
)
def test_fractions_are_read_and_are_exact_in_proofs(cro, report, file, name, text):
    assert report(file(name, text))["after"]["objective"] == pytest.approx(3 / 14, rel=1e-15)
    assert "3/14" in cro(file(name, text), "--exact")[1]


def test_a_huge_bound_in_digits_is_part_of_a_proof_and_of_its_check(cro, file, tmp_path):
    k, proof = 10**21 + 1, tmp_path / "proof.vipr"
    text = f"max\n t\nst\n c: {k} t <= {6 * k}\nbounds\n t <= 50\nend\n"
    assert "exact objective: 6\n" in cro(file("a.lp", text), "--proof", proof)[1]
    assert cro(file("a.lp", text), "--check", proof)[0] == 0
    infinite = file("b.lp", text.replace(str(6 * k), "6e21"))
    assert "counts as infinite" in cro(infinite, "--proof", proof)[2]
    assert "counts as infinite" in cro(infinite, "--check", proof)[2]
    assert cro(file("a.lp", text), "--check", proof)[0] != 0


def test_the_report_names_the_route_and_what_was_adjusted(cro, report, file):
    rows = " sum: x + y = 0.3\n first: x = 0.1\n second: y = 0.2\n"
    model = file("a.lp", f"min\n x\nst\n{rows}end\n")
    found = report(model)
    assert found["route"].endswith("done")
    assert found["adjustment"]["cause"] == "tie"
    assert f"row {found['adjustment']['row']}" in cro(model)[1]
