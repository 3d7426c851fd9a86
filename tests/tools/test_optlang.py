import copy
import pickle

import numpy as np
import optlang
import pytest
from markets import (
    BOUNDS,
    KINDS,
    LINEAR_KINDS,
    assert_agrees_with_the_usual_solver,
    assert_explains_the_dispatch,
    assert_explains_the_shortage,
    market,
)
from places import ROOT

import cro_py
from cro_py.adapters import optlang as our_optlang
from cro_py.adapters.optlang import Model, explain


def optlang_model(kind, interface):
    model = interface.Model()
    cost, rows = market(
        kind, *(interface.Variable(k, lb=lb, ub=ub) for k, (lb, ub) in BOUNDS.items())
    )
    for left, relation, right in rows:
        lb, ub = None if relation == "<=" else right, None if relation == ">=" else right
        model.add(interface.Constraint(left, lb=lb, ub=ub))
    model.objective = interface.Objective(cost, direction="max" if "max" in kind else "min")
    return model


def with_optlang(kind, ours):
    model = optlang_model(kind, our_optlang if ours else optlang.glpk_interface)
    if (status := model.optimize()) != "optimal":
        return status, []
    numbers = [
        n for name in BOUNDS for n in (model.variables[name].primal, model.variables[name].dual)
    ]
    numbers += [number for c in model.constraints for number in (c.primal, c.dual)]
    return status, [model.objective.value, *numbers]


@pytest.mark.parametrize("kind", LINEAR_KINDS)
def test_agrees_with_the_usual_solver(kind):
    assert_agrees_with_the_usual_solver(with_optlang, kind)


@pytest.mark.parametrize("kind", KINDS[2:4])
def test_a_quadratic_objective(kind):
    H = np.zeros((4, 4))
    H[1:3, 1:3] = [[0.5, 0.125], [0.125, 1]]
    rows, sides = [[1, 1, 1, 0], [0, 1, -1, 0], [0, -2, 0, 1]], ([10, -np.inf, -3], [np.inf, 1, -3])
    box = [0, 0, 0, -np.inf], [4, np.inf, np.inf, np.inf]
    expected = cro_py.solve(cro_py.Problem(H, [1, 3, 7, 0.5], rows, *sides, *box))
    _, numbers = with_optlang(kind, True)
    np.testing.assert_allclose(numbers[1:9:2], expected.x)
    np.testing.assert_allclose(numbers[10::2], expected.y * (-1 if "max" in kind else 1))


def test_integers_limits_and_no_objective():
    model = optlang_model("min", our_optlang)
    model.configuration.timeout = 1e-9
    assert model.optimize() == "time_limit"
    model.configuration.timeout = None
    model.variables.y.type = "integer"
    with pytest.raises(cro_py.InputError, match="variable y is not"):
        model.optimize()
    model.variables.y.set_bounds(3, 3)
    assert (model.optimize(), model.is_integer, model.constraints[0].dual) == ("optimal", False, 7)
    empty = Model()
    assert (empty.objective.value, empty.optimize(), empty.objective.value) == (0, "optimal", 0)


def random_edit(rng, interface, model, step):
    variables, constraints = list(model.variables), list(model.constraints)
    u, v = (variables[k] for k in rng.choice(len(variables), 2, replace=False))
    row, number = constraints[rng.integers(len(constraints))], float(rng.integers(1, 6))
    kind = rng.integers(9)
    if kind == 0:
        model.add(interface.Constraint(u - number * v, ub=number, name=f"row{step}"))
    elif kind == 1 and len(constraints) > 2:
        model.remove(row)
    elif kind == 2:  # a forward and a reverse variable
        pair = [interface.Variable(f"{way}{step}", lb=0, ub=number) for way in "fr"]
        model.add(pair)
        row.set_linear_coefficients(dict(zip(pair, (number, -number), strict=True)))
    elif kind == 3 and len(variables) > 4:
        model.remove(u)
    elif kind == 4:
        u.set_bounds(*sorted([int(rng.random() < 0.2), int(rng.integers(4))]))
    elif kind == 5:
        row.ub = number
    elif kind == 6:
        model.objective.set_linear_coefficients({u: number, v: -number})
    elif kind == 7:
        model.objective.direction = "min" if number > 3 else "max"
    else:
        row.set_linear_coefficients({u: number - 3})


@pytest.mark.parametrize("seed", range(8))
def test_random_edits_agree_with_glpk(seed):
    histories = []
    for interface in (our_optlang, optlang.glpk_interface):
        rng, model, history = np.random.default_rng(seed), interface.Model(), []
        x = [interface.Variable(f"x{j}", lb=0, ub=5) for j in range(5)]
        model.add([*x, *(interface.Constraint(sum(x[k:]), ub=8) for k in range(3))])
        model.objective = interface.Objective(sum(x))
        for step in range(60):
            random_edit(rng, interface, model, step)
            history.append(model.objective.value if model.optimize() == "optimal" else np.nan)
            if interface is our_optlang and model.status == "optimal":
                values = {v: v.primal for v in model.variables}
                assert all(v.lb <= value <= v.ub for v, value in values.items())
                for row in model.constraints:
                    assert float(row.expression.subs(values)) == pytest.approx(
                        row.primal, abs=1e-12
                    )
        histories.append(history)
    np.testing.assert_allclose(*histories, atol=1e-9)


def test_operators_change_the_model():
    model = optlang_model("min", our_optlang)
    model.optimize()
    least, row = model.objective.value, model.constraints[0]
    model.objective *= 2
    model.objective += 1
    model.optimize()
    assert model.objective.value == 2 * least + 1
    row -= 1
    model.optimize()
    assert (row.primal, model.objective.value) == (10, 2 * (least + 5.5) + 1)


def test_copies_and_old_pickles():
    model = optlang_model("quadratic max", our_optlang)
    model.optimize()
    old = pickle.loads((ROOT / "tests/data/format_3/optlang_model.pickle").read_bytes())
    for other in (copy.deepcopy(model), Model.clone(model), old):
        assert other.configuration.timeout is None
        other.optimize()
        assert other.objective.value == pytest.approx(model.objective.value)


def dispatch(interface, demand, sign):
    model = interface.Model()
    cheap, dear = (interface.Variable(name, lb=0, ub=10) for name in ("cheap", "dear"))
    model.add(row := interface.Constraint(cheap + dear, lb=demand, ub=demand))
    direction = "min" if sign > 0 else "max"
    model.objective = interface.Objective(sign * (20 * cheap + 50 * dear), direction=direction)
    return explain(model), cheap, dear, row


@pytest.mark.parametrize(("interface", "sign"), [(our_optlang, 1), (optlang.glpk_interface, -1)])
def test_explain(interface, sign):
    assert_explains_the_dispatch(*dispatch(interface, 10, sign), sign)
    assert_explains_the_shortage(*dispatch(interface, 25, sign))
