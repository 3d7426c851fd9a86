import gc
import math
import weakref

import numpy as np
import pyomo.environ as pyo
import pytest
from markets import (
    BOUNDS,
    KINDS,
    assert_agrees_with_the_usual_solver,
    assert_explains_the_dispatch,
    assert_explains_the_shortage,
    market,
    related,
)
from pyomo.contrib.solver.common.factory import SolverFactory
from pyomo.contrib.solver.common.util import (
    NoDualsError,
    NoFeasibleSolutionError,
    NoOptimalSolutionError,
)

import cro_py
from cro_py.adapters.pyomo import explain


def pyomo_model(kind):
    model = pyo.ConcreteModel()
    model.v = pyo.Var(list(BOUNDS), bounds=BOUNDS)
    cost, rows = market(kind, *model.v.values())
    model.cost = pyo.Objective(expr=cost + 5, sense=pyo.maximize if "max" in kind else pyo.minimize)
    model.rows = pyo.Constraint(range(len(rows)), rule=lambda _, i: related(*rows[i]))
    model.dual, model.rc = (pyo.Suffix(direction=pyo.Suffix.IMPORT) for _ in range(2))
    return model


def with_pyomo(kind, ours):
    model = pyomo_model(kind)
    results = SolverFactory("cro" if ours else "highs").solve(
        model, load_solutions=False, raise_exception_on_nonoptimal_result=False
    )
    if kind in KINDS[4:]:
        return results.termination_condition.name, []
    results.solution_loader.load_solution()
    numbers = [*(v.value for v in model.v.values()), *(model.rc[v] for v in model.v.values())]
    numbers += [results.incumbent_objective, *(model.dual[c] for c in model.rows.values())]
    return results.termination_condition.name, numbers


@pytest.mark.parametrize("kind", KINDS)
def test_agrees_with_the_usual_solver(kind):
    assert_agrees_with_the_usual_solver(with_pyomo, kind)


def test_pyomo_refuses_what_is_no_convex_qp():
    solver = SolverFactory("cro")
    with pytest.raises(NoOptimalSolutionError):
        solver.solve(pyomo_model("infeasible"))
    lenient = {"raise_exception_on_nonoptimal_result": False, "load_solutions": False}
    with pytest.raises(NoDualsError):
        solver.solve(pyomo_model("infeasible"), **lenient).solution_loader.get_duals()
    with pytest.raises(cro_py.InputError, match="no option 'gap'"):
        solver.solve(pyomo_model("min"), solver_options={"gap": 1})
    for part, said in (
        (lambda v: pyo.Constraint(expr=v["x"] * v["y"] <= 1), "more is not linear"),
        (lambda v: pyo.SOSConstraint(var=v, sos=1), "active SOSConstraint"),
    ):
        model = pyomo_model("min")
        model.more = part(model.v)
        with pytest.raises(cro_py.InputError, match=said):
            solver.solve(model)
    model = pyomo_model("quadratic min")
    model.cost.sense = pyo.maximize
    with pytest.raises(cro_py.NotConvexError):
        solver.solve(model)


def test_pyomo_with_every_variable_fixed():
    model = pyomo_model("min")
    for variable, value in zip(model.v.values(), (4, 3, 3, 3), strict=True):
        variable.fix(value)
    assert SolverFactory("cro").solve(model).incumbent_objective == pyo.value(model.cost)


def solve(model, **options):
    return pyo.SolverFactory("cro").solve(model, **options)


def test_integers_are_refused_unless_their_bounds_fix_them():
    model = pyomo_model("min")
    model.v["y"].domain = pyo.Integers
    with pytest.raises(cro_py.InputError, match=r"v\[y\] is not continuous"):
        solve(model)
    model.v["y"].bounds = 2.5, 3.5
    solve(model)
    assert (model.v["y"].value, model.dual[model.rows[0]]) == (3, 7)


def test_a_time_limit_is_a_status_with_no_values():
    results = solve(pyomo_model("min"), timelimit=1e-9, load_solutions=False)
    assert results.solver.termination_condition == pyo.TerminationCondition.maxTimeLimit


@pytest.mark.parametrize("make", [SolverFactory, pyo.SolverFactory])
def test_both_kinds_of_results_hold_ours(make):
    results = make("cro").solve(pyomo_model("min"))
    assert isinstance(results.extra_info.result, cro_py.Result)
    assert "Result" not in str(solve(pyomo_model("min")))


@pytest.mark.parametrize("as_parameter", [False, True])
def test_rounding_in_a_sum_of_fixed_values_is_no_conflict(as_parameter):
    model = pyo.ConcreteModel()
    model.a, model.b, model.c = pyo.Var(), pyo.Var(), pyo.Var(bounds=(0, None))
    model.a.fix(0.1)
    model.b.fix(0.2)
    model.total = pyo.Constraint(expr=model.a + (0.2 if as_parameter else model.b) + model.c == 0.3)
    model.cost = pyo.Objective(expr=model.c + model.a * model.c)
    solve(model)
    assert (model.c.value, model.a.value, model.a.fixed) == (0, 0.1, True)


def test_variables_can_be_fixed_at_our_own_answer():
    rng, model = np.random.default_rng(0), pyo.ConcreteModel()
    model.x, A = pyo.Var(range(30), bounds=(0, 1)), rng.normal(size=(12, 30)).tolist()
    model.rows = pyo.Constraint(
        range(12), rule=lambda m, i: sum(A[i][j] * m.x[j] for j in m.x) == 0.7
    )
    model.cost = pyo.Objective(expr=sum(model.x.values()))
    solve(model)
    least = pyo.value(model.cost)
    model.x.fix()
    assert SolverFactory("cro").solve(model.clone()).incumbent_objective == pytest.approx(least)


def test_an_infinite_constant_frees_a_row_and_a_nan_is_named():
    model = pyomo_model("min")
    model.cap = pyo.Param(initialize=math.inf, mutable=True)
    model.fuel = pyo.Constraint(expr=model.v["x"] <= model.cap + model.v["y"])
    solve(model)
    assert (model.v["x"].value, model.dual[model.fuel]) == (4, 0)
    model.cap = -math.inf
    with pytest.raises(NoFeasibleSolutionError, match=r"These conflict: fuel\."):
        solve(model)
    model.cap = math.nan
    with pytest.raises(cro_py.InputError, match="fuel has the number nan"):
        solve(model)
    model.fuel.set_value(math.nan * model.v["x"] + model.v["y"] <= 1)
    with pytest.raises(cro_py.InputError, match=r"fuel has the coefficient nan on v\[x\]"):
        solve(model)


def test_errors_say_why_there_is_no_solution():
    with pytest.raises(NoFeasibleSolutionError, match=r"unbounded.*v\[z\]"):
        solve(pyomo_model("unbounded"))
    with pytest.raises(
        NoFeasibleSolutionError, match=r"rows\[0\], rows\[3\], the upper bound of v\[x\]"
    ):
        solve(pyomo_model("infeasible"))


def test_an_edited_model_goes_on_from_its_vertex():
    model = pyomo_model("quadratic min")
    solve(model)
    model.extra = pyo.Var(bounds=(0, 1))
    edits = (
        lambda: model.rows[0].set_value(model.extra + sum(model.v[k] for k in "xyz") >= 11),
        model.rows[1].deactivate,
        lambda: model.v["y"].fix(2),
        model.rows[1].activate,
        model.v["y"].unfix,
    )
    for edit in edits:
        edit()
        ours, fresh = solve(model).extra_info.result, solve(model.clone()).extra_info.result
        assert (ours.solver, fresh.solver) == (None, "cro")
        np.testing.assert_allclose(np.r_[ours.x, ours.y], np.r_[fresh.x, fresh.y], atol=1e-13)


def test_the_kept_vertex_does_not_keep_its_model():
    solve(model := pyomo_model("min"))
    alive = weakref.ref(model)
    del model
    gc.collect()
    assert alive() is None


def dispatch(demand, sign=1):
    model = pyo.ConcreteModel()
    model.output = pyo.Var(["cheap", "dear"], bounds=(0, 10))
    model.demand = pyo.Constraint(expr=sum(model.output.values()) == demand)
    cost = 20 * model.output["cheap"] + 50 * model.output["dear"]
    model.cost = pyo.Objective(expr=sign * cost, sense=sign)
    return model, (*model.output.values(), model.demand)


@pytest.mark.parametrize("sign", [1, -1])
def test_explain(sign):
    model, things = dispatch(10, sign)
    assert_explains_the_dispatch(explain(model), *things, sign)
    by_index = explain(model).variability("output")[model.output]
    assert by_index == {"cheap": (10, 10), "dear": (0, 0)}
    model, things = dispatch(25, sign)
    assert_explains_the_shortage(explain(model), *things)
    with pytest.raises(cro_py.InfeasibleError, match="demand"):
        explain(model).prices()
    with pytest.raises(cro_py.InputError, match="no variable or constraint 'supply'"):
        explain(model).repair(hard="supply")


def test_prices_after_a_mip():
    model, (cheap, _, demand) = dispatch(7)
    model.on = pyo.Var(domain=pyo.Binary)
    model.runs = pyo.Constraint(expr=cheap <= 10 * model.on)
    with pytest.raises(cro_py.InputError, match="on has no value"):
        explain(model, fix_integers=True)
    pyo.SolverFactory("highs").solve(model)
    assert explain(model, fix_integers=True).prices()[demand] == (20, 20)
    assert not model.on.fixed


def test_names_stay_text_in_a_terminal_and_in_a_notebook():
    model = pyo.ConcreteModel()
    model.x = pyo.Var(["<b>$a$", "two\x1b[2J", *range(100)], bounds=(0, 1))
    model.cost = pyo.Objective(expr=sum(model.x.values()))
    table = explain(model).variability()
    assert "\x1b" not in repr(table)
    assert "... 42 more" in repr(table)
    assert "&lt;b&gt;" in table._repr_html_()
    assert "<b>" not in table._repr_html_()
