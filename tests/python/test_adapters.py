"""Each adapter against its real package, on equalities, ranges, bounds and a degenerate optimum."""

import subprocess
import sys

import clarabel
import cvxpy as cp
import highspy
import numpy as np
import osqp
import piqp
import pytest
import qpsolvers
import scipy.sparse as sp
from planted import planted

import cro_py
from cro_py.adapters import clarabel as from_clarabel
from cro_py.adapters import highs
from cro_py.adapters import osqp as from_osqp
from cro_py.adapters import piqp as from_piqp
from cro_py.adapters import qpsolvers as from_qpsolvers
from cro_py.adapters.cvxpy import Crossover

# The optimum X has the equality, the top of the first range and its double, the bottom of the last
# range, and a lower and an upper bound active.
P = sp.csc_matrix(np.eye(5) * 2 + np.eye(5, k=1) + np.eye(5, k=-1))
X = np.array([0.0, 3, 1, 2, -1])
A, B = sp.csc_matrix([[1.0, 1, 1, 1, 1]]), np.array([5.0])
G = sp.csc_matrix([[0.0, 0, 1, 1, 0], [0, 0, 2, 2, 0], [0, 0, 1, 0, -1]])
H_L, H_U = np.array([1.0, -np.inf, 2]), np.array([3.0, 6, 7])
X_L, X_U = np.array([0.0, -9, -9, -np.inf, -9]), np.array([9.0, 3, 9, 9, np.inf])
Q = A.T @ [2.0] + G.T @ [-1.0, -1, 4] + np.array([1, -2, 0, 0, 0]) - P @ X
ROWS = sp.vstack([A, G, sp.eye(5)], format="csc")
LOWER, UPPER = np.r_[B, H_L, X_L], np.r_[B, H_U, X_U]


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


@pytest.mark.parametrize("sense", [1, -1])
def test_cvxpy_values_are_exact_and_in_its_signs(sense):
    x = cp.Variable(5)
    cost = cp.quad_form(x, P) / 2 + Q @ x + 7
    constraints = [
        A @ x == B,
        G[[0, 2]] @ x <= H_U[[0, 2]],
        G[[0, 2]] @ x >= H_L[[0, 2]],
        x[0] >= 0,
        x[1] <= 3,
    ]
    problem = cp.Problem(cp.Minimize(cost) if sense > 0 else cp.Maximize(-cost), constraints)
    expected = problem.solve(solver=cp.CLARABEL)
    theirs = np.hstack([constraint.dual_value for constraint in constraints])
    assert problem.solve(solver=Crossover(), time_limit=60) == pytest.approx(expected)
    ours = np.hstack([constraint.dual_value for constraint in constraints])
    assert x.value.tolist() == X.tolist()
    assert ours == pytest.approx(theirs, abs=1e-5)
    assert ours == pytest.approx([-2, 3, 0, 0, 4, 1, 2], rel=1e-14, abs=0)


def test_cvxpy_lps_and_their_failures():
    x = cp.Variable(2, nonneg=True)
    assert cp.Problem(cp.Maximize(cp.sum(x)), [cp.sum(x) <= 1]).solve(solver=Crossover()) == 1
    assert sorted(x.value) == [0, 1]
    assert cp.Problem(cp.Minimize(cp.sum(x)), [cp.sum(x) <= -1]).solve(solver=Crossover()) == np.inf
    assert cp.Problem(cp.Minimize(-x[0]), [x[1] <= 1]).solve(solver=Crossover()) == -np.inf
    with pytest.raises(cp.SolverError):
        cp.Problem(cp.Minimize(cp.norm(x))).solve(solver=Crossover())


def test_cvxpy_gets_the_certificate_as_from_clarabel():
    x = cp.Variable(2)
    constraints = [x[0] + x[1] >= 3, x[0] <= 1, 2 * x[1] <= 1, x[1] >= -9]
    problem = cp.Problem(cp.Minimize(cp.sum(x)), constraints)
    problem.solve(solver=Crossover())
    assert [float(constraint.dual_value) for constraint in constraints] == [1, 1, 0.5, 0]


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
for call in (lambda: cro_py.solve(problem), lambda: __import__("cro_py.adapters.cvxpy")):
    try:
        call()
    except ImportError as error:
        print(str(error).partition(": ")[2])
"""


def test_extras_are_optional_and_a_missing_one_is_named():
    output = subprocess.check_output([sys.executable, "-c", WITHOUT_EXTRAS], text=True)
    assert output.splitlines() == ["[0.5]", "pip install clarabel", "pip install cvxpy"]
