"""Start files, as solvers and people write them."""

import shutil
import subprocess

import numpy as np
import pytest
from places import DATA

import cro_py
from cro_py._formats.model import parse
from cro_py._formats.starts import parse_start
from cro_py._formats.text import FormatError

BLEND = cro_py.read(DATA / "blend.lp")
WITH_MULTIPLIERS = {
    "gurobi": """{"SolutionInfo": {"Status": 2}, "Vars": [{"VarName": "chairs", "X": "2.5"},
        {"VarName": "tables", "X": 1}], "Constrs": [{"ConstrName": "paint", "Pi": "0.5"}]}""",
    "cplex": """<?xml version="1.0" encoding="UTF-8"?><CPLEXSolution><linearConstraints>
        <constraint name="paint" dual="0.5"/></linearConstraints><variables>
        <variable name="chairs" value="2.5"/><variable name="tables" value="1"/>
        <variable name="Rgsaw" value="4"/></variables></CPLEXSolution>""",
    "cbc": "Optimal - objective value 20\n 1 paint 6 0.5\n 0 chairs 2.5 0\n** 1 tables 1 0\n",
    "glpk": "c Problem:\ns bas 3 3 f f 20\ni 1 b 3 0\ni 2 u 6 0.5\ni 3 b 7 0\n"
    "j 1 b 2.5 0\nj 2 b 1 0\nj 3 l 0 0\ne o f\n",
}
PLAIN = [
    "tables 1\nchairs 2.5  # nearly three\n",
    "# Objective value = 20\nchairs\t2.5E0\ntables 1.0D0\novertime -0",
    "solution status: optimal\nobjective value: 20\nchairs 2.5 \t(obj:3)\ntables 1\nquadobjvar 2\n",
    "=obj= 20\nchairs = 2.5\nTABLES=1\n",
    '{"chairs": 2.5, "tables": 1}',
    "name,value\nchairs,2.5\ntables,1\n",
    ",0\nchairs,2.5\ntables,1\n",
    ",variable,lower,value\n0,chairs,0,2.5\n1,tables,0,1\n",
    'Plan for May;\n;\nName;Wert\n"chairs";"2,5"\n\ntables;1\n;\n',
    "name,,value\nchairs,,2.5\ntables,,1\n",
    "chairs,tables,overtime\n2.5,1,0\n",
]


@pytest.mark.parametrize("text", [*PLAIN, *WITH_MULTIPLIERS.values()])
def test_values(text):
    x, y, _ = parse_start(text, BLEND)[0]
    assert x.tolist() == [2.5, 1, 0]
    assert y is None if text in PLAIN else y.tolist() == [0, -0.5, 0]


def test_a_variable_called_objective_and_a_solution_of_zeros():
    problem = parse("Min\n objective + w[1,2]\nEnd").finish(relax=False)
    for text, x in {
        "objective value: 3\nobjective 2 (obj:1)\nw[1,2] 1": [2, 1],
        "solution status: optimal solution found\nobjective value: 0\n": [0, 0],
        'name,value\nobjective,2\n"w[1,2]",1': [2, 1],
    }.items():
        assert parse_start(text, problem)[0][0].tolist() == x


@pytest.mark.parametrize(
    ("text", "line", "message"),
    [
        ("chairs 1\nstools 2", 2, "'stools 2' is not the name and value of a variable"),
        ("name,value\nchairs,1\nstools,2", 3, "'stools' is not a variable"),
        ("name,value\nchairs,n/a\ntables,1", 2, "'n/a' is not a finite number"),
        ("chairs 1,5", 1, "'1,5' is not a finite number"),
        ("chairs,1,5", 1, "which of these numbers"),
        ("chairs 1 500", 1, "'1 500' is not a finite number"),
        ("chairs nan", 1, "not a finite number"),
        ("chairs 1\nchairs 2", 2, "chairs is given twice"),
        ("# Objective value = 3\nchairs 1\n", 2, "cut short"),
        ("", 0, "holds no values"),
        ("Dear reader", 1, "known formats are .* Gurobi"),
        ((DATA / "format_1" / "blend.sol").read_text().partition("tables")[0], 7, "cut short"),
        (WITH_MULTIPLIERS["gurobi"][:40], 1, "cut short"),
        (WITH_MULTIPLIERS["cplex"][:60], 1, "cut short"),
        (WITH_MULTIPLIERS["glpk"][:-7], 8, "cut short"),
    ],
)
def test_refused(text, line, message):
    with pytest.raises(FormatError, match=message) as failure:
        parse_start(text, BLEND)
    assert failure.value.line == line


def test_fuzzed_starts_are_read_or_refused():
    rng, read = np.random.default_rng(0), 0
    samples = [*PLAIN, *WITH_MULTIPLIERS.values(), (DATA / "format_1" / "blend.sol").read_text()]
    for trial in range(6000):
        text, other = samples[trial % len(samples)], samples[rng.integers(len(samples))]
        cut, place, length = (
            rng.integers(len(text)),
            rng.integers(len(other)),
            rng.integers(8, size=2),
        )
        try:
            x = parse_start(
                text[:cut] + other[place:][: length[0]] + text[cut + length[1] :], BLEND
            )[0][0]
        except FormatError:
            continue
        read += 1
        assert np.isfinite(x).all()
    assert read > 500


@pytest.mark.skipif(not shutil.which("glpsol"), reason="there is no glpsol")
def test_the_report_that_glpsol_prints(tmp_path):
    model, report = tmp_path / "model.lp", tmp_path / "report"
    model.write_text(
        "min\n x + 2 a_rather_long_name\nst\n c: x + a_rather_long_name >= 3\nbounds\n x<=1\nend\n"
    )
    subprocess.run(["glpsol", "--lp", model, "-o", report], check=True, capture_output=True)
    (x, y, _), _ = parse_start(report.read_text(), cro_py.read(model))
    assert (x.tolist(), y.tolist()) == ([1, 2], [2])
