"""A long-only portfolio in CVXPY: the assets that are left out get a weight of exactly zero."""

import cvxpy as cp
import numpy as np

from cro_py.adapters.cvxpy import Crossover

rng = np.random.default_rng(0)
exposures, returns = rng.normal(size=(5, 100)), rng.uniform(0, 0.1, 100)

weights = cp.Variable(100)
risk = cp.sum_squares(exposures @ weights) + 0.05 * cp.sum_squares(weights)
problem = cp.Problem(cp.Maximize(returns @ weights - risk), [cp.sum(weights) == 1, weights >= 0])

for name, solver in (("Clarabel", cp.CLARABEL), ("with crossover", Crossover())):
    problem.solve(solver=solver)
    print(f"{name}: {np.count_nonzero(weights.value)} non-zero weights")
