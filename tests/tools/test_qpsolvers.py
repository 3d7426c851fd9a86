import numpy as np
import pytest
import qpsolvers
from markets import (
    KINDS,
    assert_agrees_with_the_usual_solver,
)

import cro_py.adapters.qpsolvers  # noqa: F401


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


@pytest.mark.parametrize("kind", [kind for kind in KINDS if "max" not in kind])
def test_agrees_with_the_usual_solver(kind):
    assert_agrees_with_the_usual_solver(with_qpsolvers, kind)


def test_a_time_limit_gives_no_point():
    assert qpsolvers.solve_qp(np.eye(1), np.ones(1), solver="cro", time_limit=1e-9) is None
