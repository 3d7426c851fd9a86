"""Model files: read as their writer meant, or refused with the line and the cause."""

import bz2
import gzip
import lzma
import pickle
import re
import tracemalloc

import numpy as np
import pytest
from changes import data_of
from places import DATA

import cro_py
from cro_py._formats.model import parse
from cro_py._formats.records import Records
from cro_py._formats.text import FormatError

INF = np.inf
MPS = """NAME
ROWS
 N  COST
 N  OTHER
 G  BAND
COLUMNS
    X         COST      1.0            BAND      2.0
    X         OTHER     5.0
    Y         BAND      1.0
RHS
    FIRST     BAND      4.0
BOUNDS
 UP BND       Y         3.0
ENDATA
"""


def lp(row, objective="x + y", rest=""):
    return f"Minimize\n obj: {objective}\nSubject To\n {row}\n{rest}\nEnd\n"


@pytest.mark.parametrize(
    ("text", "expected", "note"),
    [
        (MPS, {"g": [1, 0], "A": [[2, 1]], "c_l": [4], "x_u": [INF, 3]}, "OTHER: free rows"),
        (MPS.replace("ROWS", "OBJSENSE MAXIMIZE\nROWS"), {"g": [-1, 0]}, ""),
        ("OBJSENSE\n    MAX\n" + MPS, {"g": [-1, 0]}, ""),
        ("*SENSE:Maximize\n" + MPS, {"g": [-1, 0]}, ""),
        (MPS.replace("ROWS", "OBJNAME\n    OTHER\nROWS"), {"g": [5, 0]}, "COST: free rows"),
        (
            MPS.replace("BOUNDS", "    SECOND    BAND      9.0\nBOUNDS"),
            {"c_l": [4]},
            "SECOND is ignored",
        ),
        (MPS + "NAME\nQUADOBJ\n X X 2\n X Y 1\nENDATA\n", {"H": [[2, 1], [1, 0]]}, ""),
        (MPS.replace("ENDATA", "QMATRIX\n X Y 1\n Y X 1\nENDATA"), {"H": [[0, 1], [1, 0]]}, ""),
        (MPS.replace("ENDATA", "QUADOBJ\n X Y 1\n Y X 1\nENDATA"), {"H": [[0, 1], [1, 0]]}, "both"),
        (MPS.replace("5.0", "5.0  $ a remark"), {"g": [1, 0]}, ""),
        (
            MPS.replace("BAND      4.0", "$r 2").replace("BAND", "$r").replace("FIRST", "RHS"),
            {"c_l": [2]},
            "",
        ),
        (MPS.replace("BAND", "*r").replace("FIRST", "RHS"), {"c_l": [4]}, ""),
        (MPS.replace("Y", "*Y"), {"A": [[2, 1]], "x_u": [INF, 3]}, ""),
        (MPS.replace("RHS", " * a remark 1\n  RHS $ of 2 rows"), {"c_l": [4]}, ""),
        (MPS.replace("2.0", "1e15"), {"A": [[1e15, 1]]}, ""),
        (MPS.replace("2.0", "2D-14"), {"A": [[2e-14, 1]]}, ""),
        (MPS.replace(" 3.0", "-3.0"), {"x_l": [0, -INF]}, "Y: a negative upper bound"),
        (MPS.replace("BAND", "B ND").replace("FIRST", "     "), {"c_l": [4]}, ""),
        (MPS.replace("BOUNDS", "RANGES\n R BAND -2\nBOUNDS").lower(), {"c_u": [6]}, ""),
        (lp("c: x - 1 >= 2"), {"A": [[1, 0]], "c_l": [3]}, ""),
        (lp("c: 2 (x + y) >= 4"), {"A": [[2, 2]], "c_l": [4]}, ""),
        (lp("c: x + x >= 2 y + 1"), {"A": [[2, -2]], "c_l": [1]}, ""),
        (lp("c: -1 <= x\n - y <= 5"), {"A": [[1, -1]], "c_l": [-1], "c_u": [5]}, ""),
        (lp("x\n>= 1\n-y =< -2"), {"A": [[1, 0], [0, -1]], "c_u": [INF, -2]}, ""),
        (lp("c[1]: w[1,2]+v(a-b) > 1", "w[1,2] - v(a-b)"), {"g": [1, -1], "A": [[1, 1]]}, ""),
        (lp("x = 1", "x - [ 2 x^2 + 4 x\n * y ]/2 + 3"), {"H": [[-2, -2], [-2, 0]]}, ""),
        (
            lp("gen + st >= 1", "gen", "Bounds\n gen free\n -inf <= st <= 2"),
            {"x_l": [-INF] * 2},
            "",
        ),
        (lp("x >= 1", rest="Bounds\n why <= 3"), {"x_u": [INF, INF, 3]}, "why: in no constraint"),
    ],
)
def test_read_as_meant(read, text, expected, note):
    problem = read(text)
    assert {name: data_of(problem)[name].tolist() for name in expected} == expected
    assert note in " ".join(problem.notes)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (MPS.replace("Y         BAND", "Y         BOND"), "line 9: row BOND is not defined"),
        (
            MPS.replace("BAND", "B ND").replace("Y         B ND", "Y         B NT"),
            "line 9: row B NT",
        ),
        (MPS.replace("BND       Y", "BND       Z"), "line 13: column Z is not defined"),
        (MPS.replace("4.0", "-1,5"), "line 11: '-1,5' is not a number"),
        (MPS.replace("5.0", "1_0"), "line 8: '1_0' is not a finite number"),
        (MPS.replace("OTHER     5.0", "BAND      5.0"), "line 8: column X has a second value"),
        (MPS.replace("BOUNDS", "BONDS"), "line 12: 'BONDS'"),
        (MPS.replace("ENDATA", "QMATRIX\n X Y 1\nENDATA"), "line 15: QMATRIX lists both"),
        (MPS.replace("ENDATA", "QCMATRIX BAND\n X X 1\nENDATA"), "line 14: .* not supported"),
        (MPS.partition("BOUNDS")[0], "cut short"),
        (lp("c: x >= 1,5"), "line 4: .* write numbers as in"),
        (lp("c: 2 x 3 y >= 1"), "line 4: expected"),
        (lp("c: x/2 >= 1"), "line 4: 'x/2' looks like a division"),
        (lp("c: [ x^2 ] <= 1"), "line 4: only the objective"),
        (lp("c: x >=\n d: y >= 1"), "expected a right-hand side"),
        (lp("c: x >= 1", rest="General\n x"), "column x is integer"),
        (lp("c: x >= 1").removesuffix("End\n"), "cut short"),
        ("hello", "not an MPS, QPS or LP file"),
        (b"\x89PNG\0\0\0", "not a text file"),
        (gzip.compress(MPS.encode(), mtime=0)[:50], "cannot read"),
    ],
)
def test_refused(read, content, message):
    with pytest.raises(cro_py.InputError, match=message):
        read(content)


@pytest.mark.parametrize("packer", [gzip, bz2, lzma])
def test_packed(read, packer):
    problem = pickle.loads(
        pickle.dumps(read(packer.compress(("*SENSE:Maximize\n" + MPS).encode())))
    )
    assert (problem.variable_names, problem.row_names, problem.sense) == (
        ["X", "Y"],
        ["BAND"],
        "maximize",
    )
    with pytest.raises(cro_py.InputError, match="limit of 64 MiB"):
        read(packer.compress(b" " * 2**20) * 70)


def test_a_file_past_the_limit_is_never_held(read):
    packed = gzip.compress(b" " * 2**20, 1) * 300
    tracemalloc.start()
    with pytest.raises(cro_py.InputError, match="unpacks to more than the limit"):
        read(packed)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 64 << 20 < 100 * len(packed)


def test_a_large_packed_file_is_read(read):
    assert read(gzip.compress(lp("x >= 1", "x" + " " * (40 << 20) + "+ 2 y").encode(), 1)).g[1] == 2


def outcome_of(text):
    try:
        return {k: v.tolist() for k, v in data_of(parse(text).finish(relax=True)).items()}
    except FormatError:
        return None


def test_fuzzed_files_are_read_or_refused():
    rng, read = np.random.default_rng(0), 0
    samples = [MPS, *((DATA / name).read_text() for name in ("blend.lp", "ranged.qps"))]
    samples.append(lp("c: -1 <= 2 (x - y) <= 5", "x + [ x^2 + x * y ] / 2", "Bounds\n x free"))
    plain = "+1 x - 2 y + 3 + [ +2 x * x - 4 x * y + z ^2 ]/2 - z"
    bounds = "Bounds\n x free\n -inf <= y <= 3\n z >= 1\n 2 <= x"
    samples.append(lp("r: x + 2 y >= -1\n s: -1 z = +0", plain, bounds))
    pool = [
        *re.findall(r"\s+|\S+", " ".join(samples)),
        *"[]()*^/:$\\.,e",
        "1e999",
        "inf",
        "nan",
        "",
    ]
    for trial in range(3000):
        pieces = re.findall(r"\s+|\S+", samples[trial % len(samples)])
        for place in rng.integers(len(pieces), size=rng.integers(1, 4)):
            pieces[place] = pool[rng.integers(len(pool))] + pieces[place] * int(rng.integers(2))
        data = outcome_of("".join(pieces))
        read += data is not None
        assert "nan" not in repr(data)
    assert read > 250


def test_words_are_numbered_as_they_come():
    rng = np.random.default_rng(0)
    for size in (0, 1, 2, 7, 100, 20000):
        text = "".join(rng.choice([*"ab\xe9\u20ac1 \t\n"], size))
        records, lines = Records(text), enumerate(text.split("\n"), 1)
        assert [*records] == [(k, line.split()) for k, line in lines if line.strip()]
        assert records.spellings.tolist() == [*dict.fromkeys(text.split())]
