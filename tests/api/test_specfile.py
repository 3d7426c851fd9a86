import csv
import locale
import os
import subprocess

import pytest
from places import DATA

import cro_py
from cro_py._binding import library
from cro_py._solving import records

SAMPLE = (DATA / "all.spc").read_text()


def controls_after(path):
    build = library.build_for(8, 4)
    control = library.Handle(build).defaults
    if path is not None:
        build.read_specfile(control, os.fsencode(path))
    return records.read_record(build.control, library.ffi.buffer(control))


@pytest.fixture
def read(tmp_path):
    def read(content):
        path = tmp_path / "run.spc"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return controls_after(path)

    return read


def sample_controls():
    controls = controls_after(None)
    for nested in (controls, controls["sbls_options"]):
        nested["uls_options"]["relative_pivot_tolerance"] = 0.25
    return controls | {
        "print_level": 2,
        "max_schur_complement": 25,
        "feasibility_tolerance": 2.5e-7,
        "refine_solution": True,
        "unsymmetric_linear_solver": "getr",
        "prefix": '"cro: "',
    }


BARE = SAMPLE.partition("\n")[2]
FORMS = {
    "plain": SAMPLE,
    "CRLF": SAMPLE.replace("\n", "\r\n"),
    "CR": SAMPLE.replace("\n", "\r"),
    "tabs": SAMPLE.replace("  ", "\t"),
    "no final newline": SAMPLE.removesuffix("\nEND ULS\n"),
    "letter case": SAMPLE.replace("BEGIN CRO", "begin Cro").replace("print-level", "PRINT-Level"),
    "comments": SAMPLE.replace("25\n", "25 updates\n* print-level 9\n").replace("yes", "! on"),
    "other blocks": SAMPLE + "BEGIN CQP\n print-level 7\nEND\nprint-level 8\n",
    **{
        name: BARE.encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32")
    },
}


@pytest.mark.parametrize("form", FORMS)
def test_ordinary_forms(read, capfd, form):
    assert read(FORMS[form]) == sample_controls()
    assert capfd.readouterr() == ("", "")


def test_a_locale_with_a_decimal_comma(read, tmp_path, monkeypatch):
    subprocess.run(f"localedef -i de_DE -f UTF-8 {tmp_path}/de_DE.UTF-8", shell=True, check=False)
    monkeypatch.setenv("LOCPATH", str(tmp_path))
    try:
        locale.setlocale(locale.LC_NUMERIC, "de_DE.UTF-8")
    except locale.Error:
        pytest.skip("no German locale can be built")
    try:
        assert read(SAMPLE) == sample_controls()
    finally:
        locale.setlocale(locale.LC_NUMERIC, "C")


@pytest.mark.parametrize(
    ("words", "value"), [("ON T true .TRUE. y Yes", True), ("off F FALSE .false. N no", False)]
)
def test_flags(read, words, value):
    for word in words.split():
        before = "off" if value else "on"
        text = f"BEGIN CRO\ncheck-input-output {before}\ncheck-input-output {word}\nEND"
        assert read(text)["check_io"] is value


@pytest.mark.parametrize(
    "line",
    [
        "print-levle 1",
        "print-level 1.5",
        "print-level",
        "print-level 99999999999",
        "infinity-value 1,5",
        "infinity-value 1e999",
        "infinity-value nan",
        "refine-solution maybe",
        'output-line-prefix "open',
        "symmetric-linear-equation-solver " + "x" * 31,
    ],
)
def test_a_bad_line_warns_and_changes_nothing(read, capfd, line):
    assert read(f"BEGIN CRO\n\n{line}\nEND\n") == controls_after(None)
    assert "run.spc, line 3: " in capfd.readouterr().out


def test_missing_and_oversized_files(read, capfd, tmp_path):
    assert (
        controls_after(tmp_path / "none.spc") == read(SAMPLE + " " * 2**20) == controls_after(None)
    )
    missing, oversized = capfd.readouterr().out.splitlines()
    assert "none.spc cannot be opened" in missing
    assert "run.spc is larger than 1 MiB" in oversized


def test_reduce_to_basis_takes_a_specfile(capfd):
    problem, path = cro_py.Problem(g=[1], x_l=0), DATA / "all.spc"
    result = cro_py.reduce_to_basis(problem, [1e-9], None, [1], [-1], None, specfile=path)
    assert result.x[0] == 0
    assert "cro: CRO: n = 1" in capfd.readouterr().out


def test_every_keyword_of_galahad(read, shared):
    with open(shared / "abi" / "layout.tsv") as file:
        rows = [
            r for r in csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE) if r["keyword"]
        ]
    assert len(rows) > 100
    for row in rows:
        block = row["struct"].removesuffix("_control_type")
        value = (
            "abc"
            if "char" in row["type"]
            else row["default"] == "false"
            if row["type"] == "bool"
            else 77
        )
        controls = read(f"BEGIN {block}\n{row['keyword']} {value}\nEND")
        assert controls.get(f"{block}_options", controls)[row["field"]] == value, row
