"""We read what other programs write as they meant it, and a slip as they would, or say so."""

import re
from dataclasses import replace

import numpy as np
import other_tools
import pytest
from other_tools import INF, Model, read_by_glpk, read_by_highs, read_by_us

import cro_py

pytestmark = pytest.mark.long

WORDS = "x w w/2 e e1 E5x inf free st End gen bin Bounds RHS ROWS MARKER BND min $r $ #1 a.b a,b"
WORDS += " x(1,2) y[3] v(a-b) f(x a) (k) {j} it's a;b c; ~t %p &q ?r @s _u |z /n größe m² β CO₂ 2nd"
WORDS += " t:00:30 a=b a<b *s x*y x^2 b+c"
HELPERS = {"ONE_VAR_CONSTANT": 1, "__dummy": 0}


def random_bounds(rng, count, kinds):
    low = rng.choice([0, -1.5, 2, 2**-7, -12345.75], count)
    kind, high = rng.choice(kinds, count), low + rng.choice([0.25, 3, 1e5], count)
    lower = np.where(np.isin(kind, ["upper", "free"]), -INF, low)
    return lower, np.select([kind == "fixed", np.isin(kind, ["lower", "free"])], [low, INF], high)


def random_model(rng, words, curved):
    """No two costs are equal, so they tell the variables apart under any names."""
    n, m = rng.integers(2, 9), rng.integers(1, 6)
    names = rng.permutation(words).tolist()
    A = rng.choice([0, 0, 0, 1, -1, 2.5, -1e-5, 3e7], (m, n))
    A[np.arange(m), rng.integers(n, size=m)] = 1
    root = rng.integers(-2, 3, (curved * 2, n)) * 1.0
    g, sign = rng.permutation([1, -1, 2, -3, 0.5, 1e6, -7.25, 1e-3])[:n], rng.choice([1, -1])
    rows = random_bounds(rng, m, ["lower", "upper", "fixed", "both"])
    columns = random_bounds(rng, n, ["lower", "upper", "fixed", "both", "free"])
    offset = rng.choice([0, 7.5, -2])
    return Model(names[:n], names[-m:], sign * root.T @ root, g, A, *rows, *columns, offset, sign)


def meaning(model, key):
    """Without the columns that writers add, and with each side of a row by itself."""
    helper = np.array([name in HELPERS or name.startswith("~r_") for name in model.names])
    ends = np.array([model.x_l, model.x_u])
    for j in np.flatnonzero(helper):
        ends[:, j] = HELPERS.get(model.names[j], ends[:, j])
    own = sorted(np.flatnonzero(~helper), key=key)
    sides = []
    for row, low, high in zip(model.A, model.c_l, model.c_u, strict=True):
        shifts = row[helper] * ends[:, helper]
        for way, side in (-1, low - shifts.max(axis=0).sum()), (1, high - shifts.min(axis=0).sum()):
            if np.isfinite(side) and (row[own].any() or way * side < 0):
                sides.append([*(way * row[own]), way * side])
    offset = model.offset + model.g[helper] @ ends[0, helper]
    parts = model.sign, offset, model.g[own], model.H[np.ix_(own, own)], ends[:, own], sorted(sides)
    return [[float(f"{v:.9g}") for v in np.ravel(part)] for part in parts]


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("ending", ["lp", "mps"])
@pytest.mark.parametrize("tool", ["highs", "glpk", "pulp", "pyomo", "linopy"])
def test_what_another_tool_writes(tmp_path, tool, ending):
    path, words = tmp_path / f"model.{ending}", WORDS.split()
    for seed in range(12 if tool == "linopy" else 150):
        rng = np.random.default_rng(seed)
        model = random_model(rng, words, curved=tool not in ("glpk", "pulp") and seed % 2)
        getattr(other_tools, f"write_by_{tool}")(model, path)
        read, notes = read_by_us(path)
        if tool in ("pulp", "linopy"):  # they write no constant
            model = replace(model, offset=0)
        if (tool, ending) == ("glpk", "mps"):  # nor does this have a sense
            assert any("opposite sign" in note for note in notes) == (model.offset != 0)
            model = replace(model, offset=-model.offset, sign=1)
        assert meaning(read, read.g.__getitem__) == meaning(model, model.g.__getitem__), seed


GOOD_FILES = [
    """\\ A blend
Maximize
 profit: 3 x + 2.5 y - z1 + 0.5 w
Subject To
 cap: x + y <= 40
 mix: 2 x - y
  + 3 z1 >= -10
 link: x - w = 0
 y + 12 w <= 1e3
Bounds
 0 <= x <= 25
 y >= 1.5
 -5 <= z1 <= 8
 w free
End
""",
    """\\* plan *\\
Minimize
OBJ: a + 20 b - 1.5 c(1)
Subject To
r1: - a + b >= 2
r2: 4 b + c(1) <= 17.25
Bounds
 a <= 9
 c(1) = 3
End
""",
    """min
obj: -2u+v+[2u^2-2u*v+4v^2]/2+10
st
c1: u+v>=1
c2: u-3v<=12
bounds
-inf<=u<=4
end
""",
]


LETTERS = " \n\n+-*/^<>=:.,;()[]\\'_$%0123eExOl²≤\xd7\u2013"


def with_slip(text, rng):
    """A letter or a word is left out, doubled, added or changed, or two letters are swapped."""
    by_word = rng.random() < 0.25
    pieces = re.findall(r"\s+|\S+" if by_word else r"(?s).", text)
    pool = [*pieces, " kg", " 5"] if by_word else [*LETTERS, *text]
    k, other = rng.integers(len(pieces) - 1), pool[rng.integers(len(pool))]
    this, after = pieces[k : k + 2]
    slips = [after, this * 2 + after, other + this + after, other + after, after + this]
    return "".join([*pieces[:k], slips[rng.integers(len(slips))], *pieces[k + 2 :]])


def by_name(model):
    return model and (sorted(model.names), meaning(model, model.names.__getitem__))


@pytest.mark.parametrize("good", range(len(GOOD_FILES)))
def test_a_slip_is_refused_or_noted_or_read_as_others_read_it(tmp_path, good):
    path, rng, silent, odd = tmp_path / "model.lp", np.random.default_rng(good), 0, []
    for trial in range(2000):
        path.write_text(text := with_slip(GOOD_FILES[good], rng) if trial else GOOD_FILES[good])
        try:
            model, notes = read_by_us(path)
        except cro_py.InputError:
            notes = ["refused"]
        assert trial or not notes
        silent += not notes
        readers = read_by_highs, read_by_glpk
        if not notes and not any(by_name(read(path)) == by_name(model) for read in readers):
            odd.append(set(text.split("\n")) - set(GOOD_FILES[good].split("\n")))
    assert (odd, silent > 300) == ([], True)
