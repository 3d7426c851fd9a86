import linopy
import numpy as np
import pandas as pd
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

import cro_py
from cro_py.adapters import linopy as our_linopy
from cro_py.adapters._linopy_model import state
from cro_py.adapters.linopy import explain

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning", "ignore::FutureWarning")


def linopy_model(kind):
    model = linopy.Model()
    variables = [
        model.add_variables(-np.inf if low is None else low, high or np.inf, name=name)
        for name, (low, high) in BOUNDS.items()
    ]
    cost, rows = market(kind, *variables)
    model.add_objective(cost, sense="max" if "max" in kind else "min")
    for row in rows:
        model.add_constraints(related(*row))
    return model


def with_linopy(kind, ours):
    model = linopy_model(kind)
    status = model.solve("cro") if ours else model.solve("highs", output_flag=False)
    if status[0] != "ok":
        return status, []
    numbers = [*model.solution.values(), *model.dual.values(), model.objective.value]
    return status, list(map(float, numbers))


@pytest.mark.parametrize("kind", KINDS)
def test_agrees_with_the_usual_solver(kind):
    assert_agrees_with_the_usual_solver(with_linopy, kind)


def test_it_is_a_solver_but_not_the_default():
    assert "cro" in linopy.available_solvers[1:]
    assert "cro" in linopy.solvers.quadratic_solvers


@pytest.mark.parametrize(
    "solve", [our_linopy.solve, lambda m, **options: m.solve("cro", **options)]
)
def test_result_limits_and_integers(solve):
    model = linopy_model("min")
    assert solve(model, time_limit=1e-9) == ("warning", "time_limit")
    assert solve(model) == ("ok", "optimal")
    assert isinstance(model.solver_model, cro_py.Result)
    on = model.add_variables(binary=True, name="on")
    with pytest.raises(cro_py.InputError, match="variable on is not"):
        solve(model)
    on.fix(1)
    assert solve(model) == ("ok", "optimal")
    assert (on.solution, model.dual["con0"]) == (1, 5.5)
    assert model.solver_model.solver is None  # it went on from the last vertex


@pytest.mark.parametrize("seed", range(3))
def test_an_edited_model_agrees_with_a_new_solve(seed):
    rng, model = np.random.default_rng(seed), linopy.Model()
    x = model.add_variables(0, 3, [pd.RangeIndex(6, name="i")], name="x")
    for step in range(8):
        weights = [rng.integers(1, 4, 6).astype(float) for _ in range(3)]
        if step % 3 == 2:
            model.remove_constraints(f"row{step - 2}")
        extra = model.add_variables(0, 1, name=f"extra{step}")
        model.add_constraints(
            (weights[0] * x).sum() + x.sum() + extra >= 9 + step, name=f"row{step}"
        )
        squares = (weights[1] * x * x).sum() * float(step % 2)
        model.add_objective(squares + (weights[2] * x).sum() + extra, overwrite=True)
        model.solve("cro")
        followed, objective = model.solver_model, model.objective.value
        assert (followed.solver is None) == (step > 0)
        np.testing.assert_allclose(model.matrices.A @ followed.x, followed.c)
        assert objective == pytest.approx(cro_py.solve(state(model).problem()).objective)


def test_compute_infeasibilities():
    model = linopy_model("infeasible")
    model.solve("cro")
    assert model.compute_infeasibilities() == [0, 3]
    model.solve("highs", output_flag=False)
    assert model.compute_infeasibilities() == [0, 3]


def test_files(tmp_path):
    model, paths = (
        linopy_model("max"),
        {k: tmp_path / k for k in ("solution_fn", "basis_fn", "log_fn")},
    )
    model.solve("cro", keep_files=True, problem_fn=tmp_path / "model.lp", **paths)
    assert cro_py.read(tmp_path / "model.lp").n == 4
    for start in ("solution_fn", "basis_fn"):
        for solver in ("cro", "highs"):
            again = linopy_model("max")
            again.solve(solver, warmstart_fn=paths[start])
            assert again.objective.value == pytest.approx(model.objective.value)


def dispatch(demand, sign, scaling=1):
    model = linopy.Model()
    cheap = model.add_variables(0, 10, name="cheap", scaling=scaling)
    dear = model.add_variables(0, 10, name="dear")
    model.add_objective(sign * (20 * cheap + 50 * dear), sense="min" if sign > 0 else "max")
    model.objective.scaling = 1 / scaling
    model.add_constraints(cheap + dear == demand, name="demand", scaling=scaling**2)
    return explain(model), cheap, "dear", model.constraints["demand"]


@pytest.mark.parametrize(("sign", "scaling"), [(1, 1), (-1, 1), (1, 4)])
def test_explain(sign, scaling):
    assert_explains_the_dispatch(*dispatch(10, sign, scaling), sign)
    assert_explains_the_shortage(*dispatch(25, sign, scaling))


def test_explain_by_coordinates():
    model, hours = linopy.Model(), pd.Index([6, 12, 18], name="hour")
    output = model.add_variables(0, 10, [hours], name="output")
    load, is_open = (pd.Series(values, hours) for values in ([4, 10, 11], [True, True, False]))
    demand = model.add_constraints(output >= load, name="demand", mask=is_open)
    model.add_objective(3 * output.sum())
    low, high = explain(model).prices()["demand"]
    np.testing.assert_array_equal([low, high], [[3, 3, np.nan], [3, np.inf, np.nan]])
    assert list(high.hour) == [6, 12, 18]
    assert explain(model).prices().to_frame().high["demand[6]"] == 3
    assert explain(model).prices(demand.sel(hour=12)).names == ["demand[12]"]
