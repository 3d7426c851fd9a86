"""Nothing in an LP file is taken for something else, and nothing ordinary is refused."""

import random

import numpy as np
import pytest
from changes import data_of

import cro_py

INF = np.inf
PULP = "\\* model *\\\n"


def lp(row, objective="x + y", rest=""):
    return f"Minimize\n obj: {objective}\nSubject To\n {row}\n{rest}\nEnd\n"


@pytest.mark.parametrize(
    ("text", "expected", "note"),
    [
        (lp("a: x + y <= 5 z", "x + y + z"), {"A": [[1, 1, -5]], "c_u": [0]}, "both sides"),
        (lp("a: x <= z\n b: y >= z"), {"A": [[1, 0, -1], [0, 1, -1]]}, "both sides"),
        (lp("a: x + y = 10 + s"), {"A": [[1, 1, -1]], "c_l": [10]}, "both sides"),
        (lp("a: x >= 1", rest="Bounds:\n x >= -5"), {"x_l": [-5, 0], "c_l": [1]}, "colon"),
        (lp("a: x >= 1", rest="Bounds : x >= -5\n y free"), {"x_l": [-5, -INF]}, "colon"),
        (PULP + lp("a: x >= 1", rest="Bounds:\n x >= -5"), {"x_l": [-5, 0]}, "colon"),
        (lp("a: x >= 1", rest="Binary:\n y"), {"x_u": [INF, 1]}, "colon"),
        (lp("a: x >= 1").replace("End", "End:"), {"c_l": [1]}, "colon"),
        (lp("bounds: x + y >= 1"), {"c_l": [1]}, None),
        (lp("bounds:\n x >= 1\n b: y >= 2"), {"c_l": [1, 2]}, None),
        (lp("bound: x >= 1", rest="Bounds\n x <= 2"), {"c_l": [1], "x_u": [2, INF]}, None),
        (PULP + lp("Bounds: x >= -5"), {"c_l": [-5], "x_l": [0, 0]}, None),
        (lp("gen: x >= 1\n end:\n y >= 2\n st: y <= 3"), {"c_l": [1, 2, -INF]}, None),
        (lp("\\* the cap\n a: x <= 1\n \\* more *\\\n b: y <= 2"), {"c_u": [1, 2]}, None),
        (lp("\\* the cap,\n in tons *\\\n a: x <= 1"), {"c_u": [1]}, "line 4: this comment"),
        ("\\* a model\n with n = 2 *\\\n" + lp("x <= 1"), {"c_u": [1]}, "line 1: this comment"),
        (lp("a: x \\* and *\\ + y <= 1"), {"A": [[1, 1]]}, "the text after"),
        ("min x + y\nst -x - y >= -10\nend", {"A": [[-1, -1]], "c_l": [-10]}, None),
        ("max x + 2\ns.t. - x >= -3\nend", {"A": [[-1]], "g": [-1]}, None),
        ("min\nst -x >= -3\nend", {"A": [[-1]], "g": [0]}, None),
        ("min\n st - x\nst st + x >= 1\nend", {"A": [[1, 1]], "g": [1, -1]}, "a keyword"),
        (lp("x >= 1", rest=" bounds -5 <= x <= 5"), {"x_l": [-5, 0], "c_l": [1]}, None),
        (lp("x >= 1", rest="bound x free\n bin y"), {"x_l": [-INF, 0], "x_u": [INF, 1]}, "integer"),
        (lp("x >= 1", rest="Bounds\n 1 <= x <= 5 2 <= y <= 3"), {"x_l": [1, 2]}, "more than one"),
        (lp("x >= 1", rest="Bounds\n x <= 5 -3 <= y"), {"x_l": [0, -3], "x_u": [5, INF]}, "more"),
        (lp("x >= 1", rest="Bounds\n x >= 1 y <= 3"), {"x_l": [1, 0], "x_u": [INF, 3]}, "more"),
        (lp("x >= 1", rest="Bounds\n x free y free"), {"x_l": [-INF, -INF]}, "more than one"),
        (lp("x >= 1", rest="Bounds\n 0 <= x - 1 <= 5"), {"x_u": [6, INF]}, "algebra"),
        (lp("x >= 1", rest="Bounds\n -2 x >= -6"), {"x_u": [3, INF]}, "a factor"),
        (lp("w/2 + x >= 1", "w/2"), {"A": [[1, 1]]}, "w/2: read as a name"),
        (PULP + lp("w/2 + (a; + b) >= 1", "w/2"), {"A": [[1, 1, 1]]}, None),
        (PULP + lp("w/2 + w >= 1", "w/2"), {"A": [[1, 1]]}, "w/2: read as a name"),
        (PULP + lp("c:2x+3*y >= 1"), {"A": [[2, 3]]}, "read as a formula"),
        (PULP + lp("c: 2 (u + v) >= 1"), {"A": [[0, 0, 2, 2]]}, "read as a formula"),
        (lp("größe + β >= 1", "größe"), {"A": [[1, 1]]}, None),
        (lp("x + inf >= 1"), {"A": [[1, 0, 1]], "c_l": [1]}, None),
        (lp("x <= +INF\n y >= -infinity"), {"c_u": [INF, INF], "c_l": [-INF, -INF]}, None),
        (PULP + lp("gen >= 1", "gen", "Binaries\ngen"), {"x_u": [1]}, "gen: integer"),
        ("min\n 2 gen\nst\n gen >= 1\nbin\ngen\nsemi\nend", {"x_u": [INF]}, None),
    ],
)
def test_read_as_meant(read, text, expected, note):
    problem = read(text, relax=True)
    assert {name: data_of(problem)[name].tolist() for name in expected} == expected
    assert note in " ".join(problem.notes) if note else problem.notes == []


def test_glpks_constant_is_added(read):
    problem = read(lp("x >= 1", "x\n\\* constant term = 7.5 *\\").replace("Min", "Max"))
    assert (problem.offset, len(problem.notes)) == (-7.5, 1)


NUMBERS = "5 kg|5kg|5 %|5k|$5|€5|5 €|five|nan|1e|1e+ 3|1 e3|1d3|0x10|1_000|1'000|1 000|1,5|1.5.2|½"
NUMBERS += "|5½|\uff15|∞|1/0|1/|1/2/3|2*3|2^3|1\xd710^3|5;|O|(5 kg)|5 kg + 1|\u20135|5\u200b"


@pytest.mark.parametrize("number", NUMBERS.split("|"))
@pytest.mark.parametrize(
    "place",
    [
        lp("a: x + y <= ?"),
        lp("a: 0 <= x + y <= ?"),
        lp("x >= 0", rest="Bounds\n x <= ?\n y <= 3"),
        PULP + lp("a: x + y <= ?"),
    ],
)
def test_any_other_way_to_type_a_number_is_refused(read, number, place):
    line = place[: place.index("?")].count("\n") + 1
    with pytest.raises(cro_py.InputError, match=f"line {line}: "):
        read(place.replace("?", number))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (lp("a: x + y <= 5 kg\n b: x <= 3 kg"), "line 4: 'kg' stands where a number is due"),
        (lp("a: 5 kg >= x + y"), "line 4: 'kg'"),
        (lp("x >= 1", "x² - 2 x"), "line 2: 'x²' looks like more than a name"),
        (lp("x + y >= 1", "x\u2013y"), "line 2: .* more than a name"),
        (lp("x + y >= 1", "3\xd7x"), "line 2: .* more than a name"),
        (lp("x + y >= 1", "x·y"), "line 2: .* more than a name"),
        (lp("x + y ≥ 1"), "line 4: expected .* '≥'"),
        (lp("x + y >= 1", "1_000x"), "line 2: .* write numbers as in"),
        (lp("\\* the cap\n a: x <= 1\n *\\"), "line 6: expected"),
        (lp("x >= 1", "1e999 x"), "line 2: .* too large"),
        (lp("x >= 1", "(" * 60 + "x" + ")" * 60), "line 2: .* too deeply"),
        (lp("x >= 1", rest="SOS\n s: S1:: x:1 y:2"), "line 6: ordered sets"),
    ],
)
def test_refused(read, text, message):
    with pytest.raises(cro_py.InputError, match=message):
        read(text)


def test_numbers_are_rounded_correctly(read):
    rng, words = random.Random(0), ["0." + "0" * 900 + "7e900", "1" * 900 + "e-890", "2.5e-324"]
    for _ in range(3000):
        digits = "".join(rng.choices("0123456789", k=rng.randint(1, 25)))
        point, power = rng.randint(0, len(digits)), rng.choice(["", f"e{rng.randint(-99, 99)}"])
        words.append(f"{digits[:point]}.{digits[point:]}{power}")
    problem = read(lp("x0 >= 0", " + ".join(f"{word} x{j}" for j, word in enumerate(words))))
    assert problem.g.tolist() == [*map(float, words)]
