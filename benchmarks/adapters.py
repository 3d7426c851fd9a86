"""What a modelling tool's call costs beyond the solve itself: with us, and with its own HiGHS."""

import argparse
import logging
import time
import warnings
from collections.abc import Callable
from typing import Any

import highspy
import linopy
import numpy as np
import optlang
import pandas as pd
import pulp
import pyomo.environ as pyo
import qpsolvers
import scipy.sparse as sp
from pyomo.contrib.solver.common.factory import SolverFactory

import cro_py.adapters.pyomo
import cro_py.adapters.qpsolvers
from cro_py._solving import crossover
from cro_py.adapters import linopy as our_linopy
from cro_py.adapters import optlang as our_optlang
from cro_py.adapters.pulp import CRO

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--size", type=int, default=100_000, help="the number of variables")
hours, plants = parser.parse_args().size // 10, 10
logging.disable()
warnings.simplefilter("ignore")
rng = np.random.default_rng(0)
cost, demand = rng.uniform(1, 9, (hours, plants)), rng.uniform(1, 9, hours)
solving = 0.0


def timed(function: Any) -> Any:
    def call(*arguments: Any) -> Any:
        global solving
        started, returned = time.perf_counter(), function(*arguments)
        solving += time.perf_counter() - started
        return returned

    return call


highspy.Highs.run, crossover._call = timed(highspy.Highs.run), timed(crossover._call)


def in_pyomo(ours: bool) -> Callable[[], Any]:
    model = pyo.ConcreteModel()
    x = model.x = pyo.Var(range(hours), range(plants), bounds=(0, 1))
    model.cost = pyo.Objective(expr=sum(float(cost[k]) * x[k] for k in x))
    model.balance = pyo.Constraint(
        range(hours), rule=lambda _, t: sum(x[t, p] for p in range(plants)) == demand[t]
    )
    return lambda: SolverFactory("cro" if ours else "highs").solve(model)


def in_pulp(ours: bool) -> Callable[[], Any]:
    model = pulp.LpProblem()
    x = [[pulp.LpVariable(f"x{t}_{p}", 0, 1) for p in range(plants)] for t in range(hours)]
    model += pulp.LpAffineExpression(zip(np.ravel(x), cost.ravel().tolist(), strict=True))
    for row, need in zip(x, demand.tolist(), strict=True):
        model += pulp.lpSum(row) == need
    return lambda: model.solve(CRO(msg=False) if ours else pulp.HiGHS(msg=False))


def in_linopy(ours: bool) -> Callable[[], Any]:
    model, axes = linopy.Model(), [pd.RangeIndex(hours, name="t"), pd.RangeIndex(plants, name="p")]
    x = model.add_variables(0, 1, axes)
    model.add_objective((x * pd.DataFrame(cost, *axes)).sum())
    model.add_constraints(x.sum("p") == pd.Series(demand, axes[0]))
    return lambda: (
        our_linopy.solve(model) if ours else model.solve("highs", "direct", output_flag=False)
    )


def in_optlang(ours: bool) -> Callable[[], Any]:
    interface = our_optlang if ours else optlang.hybrid_interface
    model, x = (
        interface.Model(),
        [interface.Variable(f"x{j}", lb=0, ub=1) for j in range(cost.size)],
    )
    model.add(x + (rows := [interface.Constraint(0, lb=need, ub=need) for need in demand.tolist()]))
    model.update()
    for t, row in enumerate(rows):
        row.set_linear_coefficients(dict.fromkeys(x[t * plants : (t + 1) * plants], 1))
    model.objective.set_linear_coefficients(dict(zip(x, cost.ravel().tolist(), strict=True)))
    return lambda: model.optimize()


def in_qpsolvers(ours: bool) -> Callable[[], Any]:
    A, n = sp.csc_matrix(sp.kron(sp.identity(hours), np.ones((1, plants)))), cost.size
    data = sp.csc_matrix((n, n)), cost.ravel(), None, None, A, demand, np.zeros(n), np.ones(n)
    return lambda: qpsolvers.solve_qp(*data, solver="cro" if ours else "highs")


def overhead(call: Callable[[], Any]) -> float:
    started, before = time.perf_counter(), solving
    call()
    assert solving > before
    return time.perf_counter() - started - (solving - before)


print("cro-py", cro_py.__version__)
for build in (in_pyomo, in_pulp, in_linopy, in_optlang, in_qpsolvers):
    ours, theirs = (min(overhead(build(which)) for _ in range(2)) for which in (True, False))
    print(f"{build.__name__[3:]:10} adds {ours:.3f} s, {ours / theirs:.2f}x HiGHS's {theirs:.3f} s")
