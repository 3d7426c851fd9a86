"""These run with PuLP 3 in one environment, and with PuLP 4 in the other."""

import pulp
import pytest
from markets import (
    BOUNDS,
    LINEAR_KINDS,
    assert_agrees_with_the_usual_solver,
    assert_explains_the_dispatch,
    assert_explains_the_shortage,
    market,
    related,
)

from cro_py.adapters.pulp import CRO, explain

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")
IS_PULP_4 = hasattr(pulp, "LpSolveStats")


def status_of(model, solver):
    found = model.solve(solver)
    return found.status.name if IS_PULP_4 else pulp.LpStatus[found]


def pulp_model(kind):
    model = pulp.LpProblem("market", pulp.LpMaximize if "max" in kind else pulp.LpMinimize)
    cost, rows = market(kind, *(model.add_variable(name, *ends) for name, ends in BOUNDS.items()))
    model += cost + 5
    for i, row in enumerate(rows):
        model += related(*row), f"r{i}"
    return model


def with_pulp(kind, ours):
    model = pulp_model(kind)
    usual = pulp.CLARABEL if IS_PULP_4 else pulp.PULP_CBC_CMD
    if (status := status_of(model, (CRO if ours else usual)(msg=False))) != "Optimal":
        return status, []
    constraints = [model.get_constraint_by_name(f"r{i}") for i in range(3)]
    numbers = [number for v in model.variables() for number in (v.varValue, v.dj)]
    numbers += [number for c in constraints for number in (c.pi, c.slack)]
    return status, [model.objective.value(), *numbers]


@pytest.mark.parametrize("kind", LINEAR_KINDS)
def test_agrees_with_the_usual_solver(kind):
    assert_agrees_with_the_usual_solver(with_pulp, kind)


def test_integers_are_refused_unless_relaxed_or_fixed():
    model = pulp_model("min")
    y = model.variablesDict()["y"]
    y.cat = pulp.LpInteger
    with pytest.raises(pulp.PulpSolverError, match="variable y is not"):
        model.solve(CRO())
    assert status_of(model, pulp.getSolver("CRO", mip=False, msg=False)) == "Optimal"
    y.lowBound = y.upBound = 3
    assert status_of(model, CRO(msg=False)) == "Optimal"
    assert model.get_constraint_by_name("r0").pi == 7


def test_options(tmp_path):
    model = pulp_model("min")
    assert status_of(model, CRO(timeLimit=1e-9)) == ("TimeLimit" if IS_PULP_4 else "Not Solved")
    assert model.objective.value() is None
    solver = CRO(msg=False, warmStart=True, keepFiles=True, logPath=tmp_path / "log")
    assert status_of(model, solver) == "Optimal"
    assert "error bound" in (tmp_path / "log").read_text()
    with pytest.raises(pulp.PulpSolverError, match="no option 'cuts'"):
        model.solve(CRO(cuts=True))


def dispatch(demand, sign):
    model = pulp.LpProblem("dispatch", sign)
    cheap, dear = model.add_variable("cheap", 0, 10), model.add_variable("dear", 0, 10)
    model += sign * (20 * cheap + 50 * dear)
    model += cheap + dear == demand, "demand"
    return explain(model), cheap, dear, model.get_constraint_by_name("demand")


@pytest.mark.parametrize("sign", [1, -1])
def test_explain(sign):
    assert_explains_the_dispatch(*dispatch(10, sign), sign)
    assert_explains_the_shortage(*dispatch(25, sign))


def test_prices_after_a_mip():
    model = pulp_model("min")
    model.variablesDict()["y"].cat = pulp.LpInteger
    model.solve(pulp.HiGHS(msg=False))
    assert explain(model, fix_integers=True).prices()["r0"] == (7, 7)
