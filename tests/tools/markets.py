"""One small market, which each tool's tests state in that tool's own words."""

import subprocess
import sys

import numpy as np
from places import ROOT

KINDS = ["min", "max", "quadratic min", "quadratic max", "infeasible", "unbounded"]
LINEAR_KINDS = [kind for kind in KINDS if "quadratic" not in kind]
BOUNDS = {"x": (0, 4), "y": (0, None), "z": (0, None), "w": (None, None)}


def market(kind, x, y, z, w):
    """Its solution and multipliers are unique. x is in [0, 4], y and z from 0, and w is free."""
    cost = x + 3 * y + 7 * z + 0.5 * w
    if "quadratic" in kind:
        cost = cost + 0.25 * y * y + 0.5 * z * z + 0.125 * y * z
    if kind == "unbounded":
        cost = cost - 20 * z
    rows = [(x + y + z, ">=", 10), (y - z, "<=", 1), (w - 2 * y, "==", -3)]
    if kind == "infeasible":
        rows.append((y + z, "<=", 2))
    return -1 * cost if "max" in kind else cost, rows


def related(left, relation, right):
    return (
        left >= right if relation == ">=" else left <= right if relation == "<=" else left == right
    )


def assert_agrees_with_the_usual_solver(run, kind):
    (status, numbers), (their_status, theirs) = run(kind, True), run(kind, False)
    assert status == their_status
    assert bool(numbers) == (kind in KINDS[:4])
    np.testing.assert_allclose(numbers, theirs, atol=1e-5)


def assert_explains_the_dispatch(explanation, cheap, dear, demand, sign=1):
    """Two plants of size 10 cost 20 and 50, and the cheap one just meets a demand of 10."""
    assert explanation.status == "optimal"
    assert sorted(sign * end for end in explanation.prices()[demand]) == [20, 50]
    assert explanation.variability()[cheap] == (10, 10)
    assert sorted(sign * end for end in explanation.ranges(dear)[dear].cost)[1] >= 50
    uniqueness = explanation.uniqueness()
    assert (uniqueness.x, uniqueness.multipliers, len(uniqueness.values)) == (True, False, 0)
    assert demand in uniqueness.prices
    assert not explanation.conflict()
    assert not explanation.repair().moved
    proved = explanation.prove()
    assert (proved.verdict, proved.objective, proved.values[cheap]) == ("optimal", sign * 200, 10)


def assert_explains_the_shortage(explanation, cheap, dear, demand):
    """The same plants, and a demand of 25."""
    conflict = explanation.conflict()
    assert explanation.status == "infeasible"
    assert (len(conflict), conflict[cheap], conflict[dear].side) == (3, ("upper", 10, 1), "upper")
    assert demand in conflict
    repaired = explanation.repair(hard=[demand, dear])
    assert (len(repaired.moved), repaired.moved[cheap]) == (1, ("upper", 10, 15))
    assert (repaired.change, abs(repaired.objective), repaired.values[dear]) == (5, 800, 10)
    assert demand in explanation.repair(soft=demand).moved
    proved = explanation.prove()
    assert (proved.verdict, len(proved.conflict)) == ("infeasible", 3)


def output_of_example(name, folder):
    script = ROOT / "examples" / "tools" / name
    return subprocess.check_output([sys.executable, script], text=True, cwd=folder)
