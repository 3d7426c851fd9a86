"""Each adapter against its real package, on equalities, ranges, bounds and a degenerate optimum."""

import subprocess
import sys

import clarabel
import highspy
import numpy as np
import osqp
import piqp
import pytest
import qpsolvers
import scipy.optimize
import scipy.sparse as sp
from planted import planted
from small_qp import H_L, H_U, LOWER, ROWS, UPPER, X_L, X_U, A, B, G, P, Q, X

import cro_py
from cro_py.adapters import clarabel as from_clarabel
from cro_py.adapters import highs
from cro_py.adapters import osqp as from_osqp
from cro_py.adapters import piqp as from_piqp
from cro_py.adapters import qpsolvers as from_qpsolvers
from cro_py.adapters.scipy import linprog


def check(result):
    assert result.x.tolist() == X.tolist()
    assert (result.dependent, result.y[0]) == (1, pytest.approx(2))
    assert max(result.residuals) < 1e-15
    assert max(result.start_residuals) < 1e-2  # so the solver's signs were read rightly


def solve_with_clarabel(*data):
    settings = clarabel.DefaultSettings()
    settings.verbose = False
    return clarabel.DefaultSolver(*data, settings).solve()


@pytest.mark.parametrize("hessian", [P, sp.triu(P, format="csc")])
def test_clarabel(hessian):
    floors = np.flatnonzero(np.isfinite(LOWER))[1:]
    rows, b = sp.vstack([ROWS, -ROWS[floors]], format="csc"), np.r_[UPPER, -LOWER[floors]]
    data = hessian, Q, rows, b, [clarabel.ZeroConeT(1), clarabel.NonnegativeConeT(len(b) - 1)]
    check(from_clarabel.crossover(*data, solve_with_clarabel(*data)))


def test_clarabel_refusals():
    with pytest.raises(cro_py.InputError, match="SecondOrderConeT is not supported"):
        from_clarabel.to_problem(P, Q, G, H_U, [clarabel.SecondOrderConeT(3)])
    data = P, Q, sp.vstack([A, A], format="csc"), np.array([0.0, 1]), [clarabel.ZeroConeT(2)]
    with pytest.raises(cro_py.InputError, match="PrimalInfeasible"):
        from_clarabel.crossover(*data, solve_with_clarabel(*data))


@pytest.mark.parametrize("hessian", [P, sp.triu(P, format="csc")])
def test_osqp(hessian):
    data, solver = (hessian, Q, ROWS, LOWER, UPPER), osqp.OSQP()
    solver.setup(*data, verbose=False)
    check(from_osqp.crossover(*data, solver.solve(raise_error=True)))


@pytest.mark.parametrize("dense", [False, True])
def test_piqp(dense):
    p, a, g = (np.asfortranarray(M.toarray()) if dense else M for M in (P, A, G))
    data, solver = (
        (p, Q, a, B, g, H_L, H_U, X_L, X_U),
        piqp.DenseSolver() if dense else piqp.SparseSolver(),
    )
    solver.setup(*data)
    solver.solve()
    check(from_piqp.crossover(*data, solver.result))


def test_piqp_with_parts_missing():
    data, solver = (P, -P @ X, None, None, G, None, H_U, None, None), piqp.SparseSolver()
    solver.setup(*data)
    solver.solve()
    assert from_piqp.crossover(*data, solver.result).x.tolist() == X.tolist()


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("solver", ["clarabel", "osqp", "piqp"])
def test_qpsolvers(solver):
    rows, h = sp.vstack([G, -G[[0, 2]]], format="csc"), np.r_[H_U, -H_L[[0, 2]]]
    exact = from_qpsolvers.crossover(
        qpsolvers.solve_problem(qpsolvers.Problem(P, Q, rows, h, A, B, X_L, X_U), solver)
    )
    check(exact.extras["crossover"])
    assert exact.x.tolist() == X.tolist()
    assert exact.dual_residual() < 1e-14
    assert exact.z_box == pytest.approx([-1, 2, 0, 0, 0], abs=1e-14)
    assert (exact.z >= 0).all()

    free = from_qpsolvers.crossover(qpsolvers.solve_problem(qpsolvers.Problem(P, -P @ X), solver))
    assert free.is_optimal(1e-13)


@pytest.mark.parametrize("solver", ["cro", "highs", "clarabel", "piqp", "osqp", "pdlp"])
def test_each_solver_gives_a_start(solver):
    for H in [None] if solver == "pdlp" else [None, P]:
        problem = cro_py.Problem(H, Q, ROWS[:4], LOWER[:4], UPPER[:4], X_L, X_U)
        result = cro_py.solve(problem, solver=solver)
        assert result.objective == pytest.approx(cro_py.crossover(problem, X).objective, rel=1e-14)
        assert (result.solver, solver == "cro" or max(result.start_residuals) < 1e-2) == (
            solver,
            True,
        )
    with pytest.raises(cro_py.InfeasibleError):
        cro_py.solve(cro_py.Problem(None, [1], [[1]], c_l=2, x_u=1), solver=solver)


def test_a_stalled_point_and_an_upper_triangle_through_qpsolvers():
    stalled = qpsolvers.Solution(
        qpsolvers.Problem(sp.triu(P).tocsc(), -P @ X), found=False, x=X + 1
    )
    assert from_qpsolvers.crossover(stalled).x.tolist() == X.tolist()


def test_highs_models_with_odd_parts():
    model = highs.to_model(cro_py.Problem(P, -P @ X, x_u=1e19))
    assert list(model.lp_.col_upper_) == [np.inf] * 5
    upper, hessian = sp.triu(P, format="csc"), model.hessian_
    hessian.start_, hessian.index_, hessian.value_ = upper.indptr, upper.indices, upper.data
    assert cro_py.solve(highs.to_problem(model)).x.tolist() == X.tolist()
    model.lp_.integrality_, model.lp_.col_names_ = [highspy.HighsVarType.kInteger] * 5, [""] * 5
    with pytest.raises(cro_py.InputError, match="column 0 is integer"):
        highs.to_problem(model)


@pytest.mark.parametrize("x0", [None, [3, 1, 0]])
def test_linprog_answers_as_scipy_does(x0):
    data = [-1, 4, 2], [[-3, 1, 0], [1, 2, 1]], [6, 4], [[0, 1, -1]], [-4]
    bounds = [(None, None), (-3, None), (0, 5)]
    ours, theirs = linprog(*data, bounds, x0=x0), scipy.optimize.linprog(*data, bounds)
    for key in ("x", "fun", "slack", "con", "status", "success"):
        assert ours[key] == pytest.approx(theirs[key])
    for key in ("ineqlin", "eqlin", "lower", "upper"):
        assert dict(ours[key]).keys() == dict(theirs[key]).keys()
        assert ours[key].marginals == pytest.approx(theirs[key].marginals)
    assert (linprog([1], [[1]], [-1]).status, linprog([-1]).status) == (2, 3)


def test_linprog_takes_what_scipy_takes():
    mixed = np.array([[1, 2.5], [True, -1]], object)
    assert linprog(-mixed[0], mixed, mixed[:, 0], bounds=np.array([0, None])).fun == -1
    assert linprog([[1], [2]], [[-1, -1]], [[-1]]).x.tolist() == [1, 0]
    data = [1, 2, 3], None, None, [[1, 1, 1], [0.33333333] * 3], [30, 10]
    assert linprog(*data).status == 2
    loose = linprog(*data, options={"primal_feasibility_tolerance": 1e-6})
    assert loose.x == pytest.approx([30, 0, 0])


@pytest.mark.parametrize(("option", "nit"), [("maxiter", 0), ("maxiter", 2), ("time_limit", 0)])
def test_linprog_at_a_limit(option, nit):
    A = np.random.default_rng(0).uniform(size=(20, 20))
    found = linprog(-A.sum(0), A, A.sum(1), options={option: nit})
    assert (found.status, found.nit, found.success) == (1, nit, False)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: linprog(np.ones((2, 2))), r"c has shape \(2, 2\)"),
        (lambda: linprog([1], np.ones((4, 1)), np.ones((2, 2))), "b_ub has shape"),
        (lambda: linprog([1], [[1]]), "b_ub has shape"),
        (lambda: from_piqp.to_problem(P, Q, A), "b has shape"),
        (lambda: from_piqp.to_problem(P, Q, G, [1], A, None, [1, 2, 3]), "b has shape"),
        (lambda: from_qpsolvers.to_problem(qpsolvers.Problem(P, Q, G, B, A, H_U)), "b has shape"),
    ],
)
def test_sides_that_do_not_fit_their_rows_are_refused(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize(
    "call",
    [
        lambda b: linprog([1], bounds=(0, b)),
        lambda b: from_osqp.to_problem(None, [1], [[1]], [0], [b]),
        lambda b: from_piqp.to_problem(None, [1], x_u=[b]),
        lambda b: from_clarabel.to_problem(None, [1], [[1]], [b], [clarabel.NonnegativeConeT(1)]),
    ],
)
def test_a_bound_that_only_we_take_for_infinite_is_told(call):
    with pytest.warns(UserWarning, match="taken as infinite"):
        call(5e19)


@pytest.mark.parametrize("blend", [False, True])
def test_highs_with_further_objectives(blend):
    solver = silent_highs(highs.to_model(cro_py.Problem(None, [9, 9, 9], [[1, 1, 1]], 4, 4, 0, 3)))
    solver.setOptionValue("blend_multi_objectives", blend)
    for priority, weight, costs in (0, -3, [0, 1, 2]), (5, 1, [1, 1, 2]):
        added = highspy.HighsLinearObjective()
        added.priority, added.weight, added.coefficients = priority, weight, costs
        added.abs_tolerance = 0
        solver.addLinearObjective(added)
    solver.run()
    start = highspy.HighsSolution()
    start.col_value, start.value_valid = [1.5, 1.5, 1], True
    assert highs.crossover(solver, start).x.tolist() == ([0, 1, 3] if blend else [1, 3, 0])
    assert solver.getSolution().col_value == pytest.approx(highs.crossover(solver, start).x)


def test_half_of_a_square_hessian_is_refused():
    model = highs.to_model(cro_py.Problem(P))
    model.hessian_.format_ = highspy.HessianFormat.kSquare
    with pytest.raises(cro_py.InputError, match="symmetric"):
        highs.to_problem(model)


def silent_highs(model):
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.passModel(model)
    return solver


def test_highs_needs_no_iterations_from_our_basis():
    cases = [case for seed in range(80) if not (case := planted(seed, scaling=0)).H.any()]
    assert len(cases) > 20
    for case in cases:
        solver = silent_highs(highs.to_model(case.problem()))
        result = cro_py.solve(highs.to_problem(solver))
        assert solver.setBasis(highs.to_basis(result)) == highspy.HighsStatus.kOk
        solver.run()
        assert solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
        assert solver.getInfo().simplex_iteration_count == 0
        assert solver.getSolution().col_value == pytest.approx(result.x, abs=1e-9)


def test_highs_qp_that_maximises():
    problem = cro_py.Problem(
        -P, -Q, sp.vstack([A, G[[0, 2]]]), LOWER[[0, 1, 3]], UPPER[[0, 1, 3]], X_L, X_U, offset=2
    )
    model = highs.to_model(problem)
    model.lp_.sense_ = highspy.ObjSense.kMaximize
    solver = silent_highs(model)
    solver.run()
    theirs = solver.getSolution()
    result = highs.crossover(solver, theirs)
    ours = highs.to_solution(solver, result)
    assert list(ours.col_value) == X.tolist()
    assert max(result.start_residuals) < 1e-5
    assert -result.objective == pytest.approx(solver.getObjectiveValue())
    assert list(ours.row_dual) == pytest.approx(list(theirs.row_dual), abs=1e-4)
    assert list(ours.col_dual) == pytest.approx(list(theirs.col_dual), abs=1e-4)


WITHOUT_EXTRAS = """
import sys
sys.modules.update(dict.fromkeys(["scipy", "clarabel", "highspy", "cvxpy"]))
import cro_py
problem = cro_py.Problem([[2]], [-2], [[1]], c_u=0.5)
print(cro_py.crossover(problem, [0.4]).x)
print(cro_py.solve(problem).x)
for call in (
    lambda: cro_py.solve(problem, solver="clarabel"),
    lambda: __import__("cro_py.adapters.cvxpy"),
):
    try:
        call()
    except ImportError as error:
        print(str(error).partition(": ")[2])
"""


def test_extras_are_optional_and_a_missing_one_is_named():
    output = subprocess.check_output([sys.executable, "-c", WITHOUT_EXTRAS], text=True)
    assert output.splitlines() == ["[0.5]", "[0.5]", "pip install clarabel", "pip install cvxpy"]
