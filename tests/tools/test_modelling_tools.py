"""Each modelling tool with us, beside its usual open solver, on one small market."""

import copy

import cobra
import linopy
import numpy as np
import optlang
import pulp
import pyomo.environ as pyo
import pypsa
import pytest
import qpsolvers
from pyomo.contrib.solver.common.factory import SolverFactory
from pyomo.contrib.solver.common.util import NoDualsError, NoOptimalSolutionError

import cro_py
import cro_py.adapters.pyomo
import cro_py.adapters.qpsolvers
from cro_py.adapters import linopy as our_linopy
from cro_py.adapters import optlang as our_optlang
from cro_py.adapters.pulp import CRO

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning", "ignore::FutureWarning")

KINDS = ["min", "max", "quadratic min", "quadratic max", "infeasible", "unbounded"]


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


BOUNDS = {"x": (0, 4), "y": (0, None), "z": (0, None), "w": (None, None)}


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


def pulp_model(kind):
    model = pulp.LpProblem("market", pulp.LpMaximize if "max" in kind else pulp.LpMinimize)
    cost, rows = market(kind, *(pulp.LpVariable(name, *ends) for name, ends in BOUNDS.items()))
    model += cost + 5
    for i, row in enumerate(rows):
        model += related(*row), f"r{i}"
    return model


def with_pulp(kind, ours):
    model = pulp_model(kind)
    status = model.solve(CRO(msg=False) if ours else pulp.PULP_CBC_CMD(msg=False))
    numbers = [number for v in model.variables() for number in (v.varValue, v.dj)]
    numbers += [number for c in model.constraints.values() for number in (c.pi, c.slack)]
    return status, [model.objective.value(), *numbers] if status == pulp.LpStatusOptimal else []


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
    status = our_linopy.solve(model) if ours else model.solve("highs", output_flag=False)
    if status[0] != "ok":
        return status, []
    numbers = [*model.solution.values(), *model.dual.values(), model.objective.value]
    return status, list(map(float, numbers))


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


def with_qpsolvers(kind, ours):
    P = np.zeros((4, 4))
    P[1:3, 1:3] = np.array([[0.5, 0.125], [0.125, 1]]) * ("quadratic" in kind)
    q = np.array([1, 3, -13 if kind == "unbounded" else 7, 0.5])
    G = np.array([[-1.0, -1, -1, 0], [0, 1, -1, 0], [0, 1, 1, 0]])
    G, h = G[: (count := 2 + (kind == "infeasible"))], np.array([-10.0, 1, 2])[:count]
    box = np.array([0, 0, 0, -np.inf]), np.array([4, np.inf, np.inf, np.inf])
    problem = qpsolvers.Problem(P, q, G, h, np.array([[0.0, -2, 0, 1]]), np.array([-3.0]), *box)
    found = qpsolvers.solve_problem(problem, "cro" if ours else "piqp")
    numbers = [*found.x, *found.y, *found.z, *found.z_box] if found.found else []
    return bool(found.found), numbers


CASES = [
    (run, kind)
    for run in (with_pyomo, with_pulp, with_linopy, with_optlang, with_qpsolvers)
    for kind in KINDS
    if not (run in (with_pulp, with_optlang) and "quadratic" in kind)  # their solvers take none
    if not (run is with_qpsolvers and "max" in kind)
]


@pytest.mark.parametrize(("run", "kind"), CASES)
def test_agrees_with_the_usual_solver(run, kind):
    (status, numbers), (their_status, theirs) = run(kind, True), run(kind, False)
    assert status == their_status
    assert bool(numbers) == (kind in KINDS[:4])
    np.testing.assert_allclose(numbers, theirs, atol=1e-5)


@pytest.mark.parametrize("kind", KINDS[2:4])
def test_optlang_with_a_quadratic_objective(kind):
    _, numbers = with_optlang(kind, True)
    _, theirs = with_linopy(kind, False)
    np.testing.assert_allclose([*numbers[1:9:2], *numbers[10::2], numbers[0]], theirs, atol=1e-5)


def test_integer_variables_are_refused_by_name():
    model = pyomo_model("min")
    model.v["y"].domain = pyo.Integers
    with pytest.raises(cro_py.InputError, match=r"v\[y\] is not continuous"):
        pyo.SolverFactory("cro").solve(model)
    model = pulp_model("min")
    model.variablesDict()["y"].cat = pulp.LpInteger
    with pytest.raises(pulp.PulpSolverError, match="variable y is not"):
        model.solve(CRO())
    assert model.solve(pulp.getSolver("CRO", mip=False, msg=False)) == pulp.LpStatusOptimal
    model = linopy_model("min")
    model.add_variables(binary=True, name="on")
    with pytest.raises(cro_py.InputError, match="variable on is not"):
        our_linopy.solve(model)
    model = optlang_model("min", our_optlang)
    model.variables.y.type = "integer"
    with pytest.raises(cro_py.InputError, match="variable y is not"):
        model.optimize()


def test_a_time_limit_is_a_status_with_no_values():
    model = pyomo_model("min")
    results = pyo.SolverFactory("cro").solve(model, timelimit=1e-9, load_solutions=False)
    assert results.solver.termination_condition == pyo.TerminationCondition.maxTimeLimit
    model = pulp_model("min")
    assert model.solve(CRO(timeLimit=1e-9)) == pulp.LpStatusNotSolved
    assert model.objective.value() is None
    assert our_linopy.solve(linopy_model("min"), time_limit=1e-9) == ("warning", "time_limit")
    model = optlang_model("min", our_optlang)
    model.configuration.timeout = 1e-9
    assert model.optimize() == "time_limit"
    assert qpsolvers.solve_qp(np.eye(1), np.ones(1), solver="cro", time_limit=1e-9) is None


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


def network():
    net = pypsa.Network(snapshots=range(3))
    net.add("Bus", ["north", "south"])
    net.add("Line", "link", bus0="north", bus1="south", x=0.1, s_nom=30)
    for bus, cost in (("north", 10), ("south", 30)):
        net.add(
            "Generator", bus, bus=bus, p_nom=100, marginal_cost=cost, marginal_cost_quadratic=0.1
        )
    net.add("Load", "town", bus="south", p_set=[20, 50, 90])
    return net


def test_pypsa_prices():
    ours, theirs, seen = network(), network(), []
    status = our_linopy.solve(ours, extra_functionality=lambda _, times: seen.extend(times))
    assert status == theirs.optimize(output_flag=False) == ("ok", "optimal")
    assert seen == [0, 1, 2]
    np.testing.assert_allclose(ours.buses_t.marginal_price, [[14, 14], [16, 34], [16, 42]], 1e-14)
    np.testing.assert_allclose(ours.generators_t.p, theirs.generators_t.p, atol=1e-4)
    assert ours.objective == pytest.approx(theirs.objective)


def test_cobra_analyses():
    theirs = cobra.io.read_sbml_model(cobra.__path__[0] + "/data/textbook.xml.gz")
    ours = theirs.copy()
    ours.solver = "cro"
    wild, reference = cobra.flux_analysis.pfba(ours), cobra.flux_analysis.pfba(theirs)
    assert wild.objective_value == pytest.approx(reference.objective_value)
    assert ours.slim_optimize() == pytest.approx(theirs.slim_optimize())
    for model in (ours, theirs):
        model.reactions.PGI.knock_out()
    assert ours.slim_optimize() == pytest.approx(theirs.slim_optimize())
    assert ours.solver.problem.info.solver is None  # it was an update, and no solve
    assert copy.deepcopy(ours).slim_optimize() == pytest.approx(theirs.slim_optimize())
    linear = (cobra.flux_analysis.moma(m, wild).objective_value for m in (ours, theirs))
    assert next(linear) == pytest.approx(next(linear))
    near = cobra.flux_analysis.moma(ours, wild, linear=False)
    assert ours.problem is our_optlang
    S = cobra.util.create_stoichiometric_matrix(ours)
    lower, upper = np.transpose([r.bounds for r in ours.reactions])
    b, q = np.zeros(len(S)), -wild.fluxes.to_numpy()
    nearest = qpsolvers.solve_qp(np.eye(len(q)), q, A=S, b=b, lb=lower, ub=upper, solver="piqp")
    np.testing.assert_allclose(near.fluxes, nearest, atol=1e-4)
    ours.reactions.ATPM.lower_bound = 1000
    with pytest.warns(UserWarning, match="infeasible"):
        assert ours.optimize().fluxes.isna().all()
