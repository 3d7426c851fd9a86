import gzip
import json
import os
import re
import signal
import subprocess
import sys

import highspy
import pytest
from places import DATA
from planted import slow_problem

from cro_py._cli.main import main
from cro_py.adapters import highs

LP, QPS = DATA / "blend.lp", DATA / "ranged.qps"


@pytest.fixture
def cro(capsys):
    def run(*arguments):
        code = main([*map(str, arguments)])
        return code, *capsys.readouterr()

    return run


@pytest.fixture
def report(cro):
    def run(*arguments):
        code, out, err = cro(*arguments, "--json")
        assert (code, err) == (0, "")
        return json.loads(out)

    return run


@pytest.fixture
def file(tmp_path):
    def write(name, content):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / name

    return write


def highs_with(path):
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.readModel(str(path))
    return solver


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


@pytest.mark.parametrize(
    "text",
    [
        "tables 1\nchairs 2\n",
        "# Objective value = 18.5\r\nchairs\t2.0E0\r\ntables 1.0D0\r\novertime -0",
        "solution status: optimal\nobjective value: 18.5\nchairs  2 \t(obj:3)\ntables 1\n",
        "=obj= 18.5\nchairs = 2\ntables = 1\n",
        "name,value\nchairs,2\ntables,1\n",
    ],
)
def test_plain_starts(report, file, text):
    result = report(LP, "--start", file("start.txt", text))
    assert (result["before"]["objective"], result["objective"]) == (18.5, 21.5)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("chairs 1\nstools 2", "line 2: 'stools 2' is not the name and value of a variable"),
        ("chairs 1,5", "line 1: '1,5' is not a finite number"),
        ("chairs 1 500", "line 1: '1 500' is not a finite number"),
        ("chairs nan", "not a finite number"),
        ("chairs 1\nchairs 2", "line 2: chairs is given twice"),
        ("", "holds no values"),
    ],
)
def test_bad_starts(cro, file, text, message):
    code, _, err = cro(LP, "--start", file("start.txt", text))
    assert code == 2
    assert message in err


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("empty.lp", "", "not a valid LP file"),
        ("notes.txt", "hello", "not an MPS, QPS or LP file"),
        ("image.mps", b"\x89PNG\0\0\0", "not a text file"),
        ("cut.mps.gz", gzip.compress(QPS.read_bytes(), mtime=0)[:50], "cannot read"),
        ("cut.mps", QPS.read_text()[:330], "not a valid MPS file"),
        ("cut.lp", LP.read_text().partition("Bounds")[0], "not a valid LP file"),
        ("comma.mps", QPS.read_text().replace("-8.0", "-8,5"), "-8,5"),
        ("word.mps", QPS.read_text().replace("10.0", "ten"), "ten"),
        ("typo.mps", QPS.read_text().replace("LEFT      TIE", "LEFT      TYE"), "TYE"),
        (
            "concave.lp",
            "Minimize\n obj: x - [ x^2 ] / 2\nBounds\n x <= 1\nEnd",
            "not positive semi-definite",
        ),
    ],
)
def test_bad_models(cro, file, name, content, message):
    code, out, err = cro(file(name, content))
    assert (code, out) == (2, "")
    assert message in err


def test_fortran_exponents_in_a_model(report, file):
    assert report(file("d.mps", QPS.read_text().replace("-8.0", "-0.8D1")))["objective"] == -13.75


def test_integer_columns_need_the_flag(cro, report, file):
    model = file("integer.lp", LP.read_text().replace("End", "General\n tables\nEnd"))
    code, _, err = cro(model)
    assert code == 2
    assert "column tables is integer" in err
    assert report(model, "--relax")["objective"] == 21.5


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
