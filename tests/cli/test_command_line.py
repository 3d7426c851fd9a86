import csv
import gzip
import json
import os
import re
import signal
import subprocess
import sys
from math import comb

import highspy
import pytest
from places import DATA
from planted import slow_problem

from cro_py.adapters import highs

LP, QPS = DATA / "blend.lp", DATA / "ranged.qps"


def highs_with(path):
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.readModel(str(path))
    return solver


def test_the_report_says_how_good_the_answer_is(report, file):
    exact = report(LP)
    assert (0 < exact["error_bound"] < 1e-15, exact["adjusted"]) == (True, 0)
    rounded = "Minimize\n x\nSubject To\n x + y = 0.3\n x + y = 0.30000000000000004\nEnd"
    assert 0 < report(file("rounded.lp", rounded))["adjusted"] < 1e-15


def test_a_refusal_uses_the_names_in_the_model(cro, file):
    n = 28  # Pascal's matrix, whose condition is 1e31
    rows = [" + ".join(f"{comb(i + j, i)} cup{j}" for j in range(n)) for i in range(n)]
    rows = "".join(f" jar{i}: {row} = {i % 3}\n" for i, row in enumerate(rows))
    free = "".join(f" cup{j} free\n" for j in range(n))
    code, _, err = cro(file("pascal.lp", f"Minimize\n cup0\nSubject To\n{rows}Bounds\n{free}End"))
    assert code == 1
    assert re.search(r"(variable cup|row jar)\d+ could not be settled", err)


@pytest.mark.parametrize("place", ["_formats.model.parse", "_cli.main.solve"])
def test_running_out_of_memory_is_a_failure_with_a_message(cro, monkeypatch, place):
    monkeypatch.setattr(f"cro_py.{place}", lambda *_, **__: bytearray(1 << 62))
    code, _, err = cro(LP)
    assert (code, err.startswith("cro: error: out of memory")) == (1, True)


def test_table_and_quiet(cro):
    output = subprocess.check_output([sys.executable, "-m", "cro_py", LP], text=True)
    rows = {line.split()[0]: line.split()[-1] for line in output.splitlines()}
    assert (rows["objective"], rows["active"], rows["dependent"]) == ("21.5", "5", "2")
    assert cro(LP, "--quiet") == (0, "", "")


@pytest.mark.parametrize(("model", "objective"), [(LP, 21.5), (QPS, -13.75)])
def test_model_files_as_people_save_them(report, file, model, objective):
    text = model.read_text()
    forms = {
        model.name: text,
        model.name + ".gz": gzip.compress(text.encode(), mtime=0),
        model.name.upper(): text.replace("\n", "\r\n").encode("utf-8-sig"),
        "no ending": text.rstrip().encode("utf-16"),
    }
    for name, content in forms.items():
        assert report(file(name, content))["objective"] == objective


def test_highs_reads_our_files(report, tmp_path):
    solution, basis = tmp_path / "out.sol", tmp_path / "out.bas"
    report(LP, "--solution", solution, "--basis", basis)
    solver = highs_with(LP)
    assert solver.readSolution(str(solution), 0) == highspy.HighsStatus.kOk
    ours = solver.getSolution()
    assert list(ours.col_value) == [3, 1, 0]
    assert solver.readBasis(str(basis)) == highspy.HighsStatus.kOk
    solver.run()
    assert solver.getInfo().simplex_iteration_count == 0
    assert list(solver.getSolution().row_dual) == pytest.approx(list(ours.row_dual))
    assert sorted(path.name for path in tmp_path.iterdir()) == ["out.bas", "out.sol"]


@pytest.mark.parametrize("style", [0, 4])
def test_we_read_highs_solutions(report, tmp_path, style):
    solver = highs_with(LP)
    solver.run()
    solver.writeSolution(str(tmp_path / "highs.sol"), style)
    before = report(LP, "--start", tmp_path / "highs.sol")["before"]
    assert before["objective"] == 21.5
    assert (
        style == 4 or max(before["dual"], before["complementarity"]) < 1e-13
    )  # it writes 13 digits


def test_a_bad_model_names_its_line(cro, file):
    code, out, err = cro(
        file("typo.mps", QPS.read_text().replace("LEFT      TIE", "LEFT      TYE"))
    )
    assert (code, out) == (2, "")
    assert "typo.mps, line 9: row TYE is not defined" in err


def test_notes_are_never_hidden(cro, report, file):
    model = file("up.mps", QPS.read_text().replace("RIGHT     10.0", "RIGHT     -1.0"))
    assert "RIGHT: a negative upper bound" in cro(model, "--quiet")[2]
    assert len(report(model)["notes"]) == 1


def test_failures_use_the_models_names_and_sense(cro, file):
    code, out, err = cro(file("no.lp", LP.read_text().replace("<= 6", "<= -6")), "--json")
    assert code == 1
    assert "3 constraints conflict\n  row paint <= -6\n  column chairs >= 0\n" in err
    assert [entry["name"] for entry in json.loads(out)["conflict"]] == ["paint", "chairs", "tables"]
    code, out, err = cro(file("up.lp", "Maximize\n x + y\nSubject To\n x - 2 y = 1\nEnd"), "--json")
    assert "rises without end" in err
    assert json.loads(out)["ray"] == {"x": 1, "y": 0.5}
    assert (
        "column x >= 2\n  column x <= 1" in cro(file("b.lp", "Min\n x\nBounds\n 2<=x<=1\nEnd"))[2]
    )
    code, _, err = cro(file("q.lp", "Maximize\n [ x^2 ] / 2\nBounds\n x <= 1\nEnd"))
    assert code == 2
    assert "not concave, as a maximum needs, because of its terms in x" in err
    assert "limit of 1e-09 s" in cro(LP, "--time-limit", "1e-9", "--solver", "clarabel")[2]


def test_the_solver_is_chosen_and_named(cro, report):
    assert re.search(r"solver +cro +\d", cro(LP, "--threads", 2)[1])
    assert report(LP, "--solver", "HiGHS")["solver"] == "highs"


def test_sensitivity_table(report, file, tmp_path):
    model = file("names.mps", QPS.read_text().replace("LEFT", "=1+1"))
    for path in (model, LP):
        report(path, "--sensitivity", tmp_path / "out.csv")
        assert report(path, "--start", tmp_path / "out.csv")["before"]["dual"] < 1e-14
        rows = {
            row["name"]: row
            for row in csv.DictReader((tmp_path / "out.csv").read_text().splitlines())
        }
        assert ("'=1+1" in rows) == (path == model)
    assert (rows["saw"]["price_low"], rows["saw"]["price_high"]) == ("0", "0.5")
    assert (rows["chairs"]["status"], rows["chairs"]["cost_high"]) == ("upper", "inf")


def test_our_solution_reads_back_with_repeated_row_names(report, file, tmp_path):
    model = file("twice.lp", LP.read_text().replace("paint:", "saw:"))
    report(model, "--solution", tmp_path / "out.sol")
    assert report(model, "--start", tmp_path / "out.sol")["before"]["dual"] < 1e-15


def test_fortran_exponents_in_a_model(report, file):
    assert report(file("d.mps", QPS.read_text().replace("-8.0", "-0.8D1")))["objective"] == -13.75


def test_integer_columns_need_the_flag(cro, report, file):
    model = file("integer.lp", LP.read_text().replace("End", "General\n tables\nEnd"))
    code, _, err = cro(model)
    assert code == 2
    assert "column tables is integer" in err
    assert report(model, "--relax")["objective"] == 21.5
    assert "tables: integer" in report(model, "--relax")["notes"][0]


def test_a_failure_leaves_the_outputs_alone(cro, file):
    model, old = file("no.lp", LP.read_text().replace("<= 6", "<= -6")), file("old.sol", "old")
    code, out, _ = cro(model, "--solution", old, "--json")
    assert (code, json.loads(out)["status"], old.read_text()) == (1, -5, "old")
    assert cro(LP, "--solution", old, "--basis", old.parent / "no" / "b")[0] == 2
    assert cro(model, "--solution", model)[0] == 2
    assert cro(LP, "--time-limit", "1e-9", "--solution", old)[0] == 1
    assert old.read_text() == "old"


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_progress_on_a_terminal_and_ctrl_c(tmp_path):
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.passModel(highs.to_model(slow_problem()))
    solver.writeModel(str(tmp_path / "slow.mps"))
    ours, theirs = os.openpty()
    command = [
        sys.executable,
        "-m",
        "cro_py",
        tmp_path / "slow.mps",
        "--solution",
        tmp_path / "out",
    ]
    with subprocess.Popen(command, stderr=theirs) as process:
        os.close(theirs)
        shown = b""
        while not re.search(rb"[1-9]\d* iterations", shown):
            shown += os.read(ours, 1000)
        process.send_signal(signal.SIGINT)
        assert process.wait(30) == 130
    assert b"Traceback" not in os.read(ours, 10000)
    assert not (tmp_path / "out").exists()
    os.close(ours)


def test_the_basis_of_a_qp_with_free_directions_is_square(cro, file, tmp_path):
    model = file("bowl.lp", "min\n - x - y + [ 2 x^2 + 2 y^2 ] / 2\nst\n c: x + y <= 5\nend\n")
    assert cro(model, "--basis", tmp_path / "basis")[0] == 0
    assert len(re.findall(r"(?m)^[xyc] 1$", (tmp_path / "basis").read_text())) == 1


@pytest.mark.parametrize("option", [("--time-limit", "0"), ("--threads", "1.5")])
def test_options_that_are_not_positive(cro, option):
    with pytest.raises(SystemExit, match="2"):
        cro(LP, *option)
