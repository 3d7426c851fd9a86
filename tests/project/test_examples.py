"""The programs in examples/, and the code in the README and the docs."""

import re
import subprocess
import sys

import pytest
from pages import assert_prints_its_comments, blocks_in
from places import ROOT

import cro_py
from cro_py._cli.main import main

EXPECTED = {
    "assignment.py": r"values in x: \[0.0, 1.0\]",
    "benders.py": r"the bounds meet at \d+\.\d\d, after \d\d? rounds",
    "column_generation.py": r"(?s)roll: 594.40 rolls.*more patterns: 490.36 rolls",
    "dispatch_price.py": r"saves 35, and one more costs 90\nthat holds for 80 more",
    "frontier.py": r"\d\d? corners, ending with all in asset",
    "scenarios_dask.py": r"2000 scenarios: the cost is below \d",
    "degenerate.py": r"fractional shipments +\d{3} +0\n",
    "large_lp.py": r"route: .*done\nPDLP: \d+ non-zeros in x\nvertex: \d{4} non-zeros",
    "portfolio.py": r"Clarabel: 100 non-zero weights\nwith crossover: \d\d? non-zero",
    "thread_pool.py": r"200 projections, largest error \de-1[5-7]",
    "warm_start_highs.py": r"iterations from our basis: 0\n",
}


@pytest.mark.long
@pytest.mark.parametrize("path", sorted(ROOT.glob("examples/*.py")), ids=lambda path: path.name)
def test_python_example(path, tmp_path):
    output = subprocess.check_output([sys.executable, path], text=True, cwd=tmp_path)
    assert re.search(EXPECTED[path.name], output)


def test_c_examples(run_c):
    assert run_c(ROOT / "examples" / "control_loop.c").startswith("0.0000 from the goal")
    assert run_c(ROOT / "examples" / "plain.c").startswith("x = (1, 1), 1 dependent\n")


@pytest.mark.julia
def test_julia_example():
    command = ["julia", ROOT / "examples" / "vertex.jl", cro_py.library_path()]
    assert subprocess.check_output(command, text=True) == "x = [1.0, 1.0], with 1 dependent row\n"


ALL_PAGES = sorted([ROOT / "README.md", *ROOT.glob("docs/*.md")])
C_PROGRAMS = {f"{p.name}-{k}": code for p in ALL_PAGES for k, code in enumerate(blocks_in(p, "c"))}


@pytest.mark.parametrize("name", C_PROGRAMS)
def test_documented_c_prints_what_its_comments_say(name, run_c, tmp_path):
    (source := tmp_path / "page.c").write_text(C_PROGRAMS[name])
    expected = re.findall(r"(?m)^ *printf\(.*\); /\* (.*) \*/$", C_PROGRAMS[name])
    assert expected
    assert run_c(source, flags=["-Wall", "-Werror"]).splitlines() == expected


RUN_WITH_THEIR_TOOLS = ("cobrapy.md", "pypsa.md", "pytorch.md")
PYTHON_PAGES = [
    p for p in ALL_PAGES if blocks_in(p, "python") and p.name not in RUN_WITH_THEIR_TOOLS
]


@pytest.mark.parametrize("page", PYTHON_PAGES, ids=lambda page: page.name)
def test_documented_code_prints_what_its_comments_say(page, tmp_path):
    assert_prints_its_comments(page, tmp_path)


def test_documented_commands(capsys, monkeypatch, tmp_path):
    page = ROOT / "docs" / "command-line.md"
    monkeypatch.chdir(tmp_path)
    (tmp_path / "model.lp").write_text(*blocks_in(page, "lp"))
    sessions = "".join(blocks_in(page, "console")).split("$ cro ")[1:]
    assert sessions
    for command, *expected in map(str.splitlines, sessions):
        assert main(command.split()) == 0
        output = capsys.readouterr().out
        assert [line for line in expected if line not in output] == []


@pytest.mark.parametrize("page", ALL_PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(
        r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")
    ):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            titles = re.findall(r"(?m)^#+ (.*)", target.read_text(encoding="utf-8"))
            assert anchor in [re.sub(r"[^\w -]", "", t).lower().replace(" ", "-") for t in titles]
