"""A long-only portfolio in CVXPY: the assets that are left out get a weight of exactly zero."""

import cvxpy as cp
import matplotlib.pyplot as plt
import numpy as np

from cro_py.adapters.cvxpy import Crossover

rng = np.random.default_rng(0)
exposures, returns = rng.normal(size=(5, 100)), rng.uniform(0, 0.1, 100)

weights = cp.Variable(100)
risk = cp.sum_squares(exposures @ weights) + 0.05 * cp.sum_squares(weights)
problem = cp.Problem(cp.Maximize(returns @ weights - risk), [cp.sum(weights) == 1, weights >= 0])

figure, axes = plt.subplots(figsize=(7, 2.6), layout="constrained")
for name, solver, style in (("Clarabel", cp.CLARABEL, "x"), ("with crossover", Crossover(), ".")):
    problem.solve(solver=solver)
    print(f"{name}: {np.count_nonzero(weights.value)} non-zero weights")
    axes.plot(np.sort(weights.value)[::-1], style, label=name)
axes.set_yscale("symlog", linthresh=1e-12)
axes.set(xlabel="asset", ylabel="weight", yticks=[0, 1e-9, 1e-6, 1e-3, 1], ylim=(-5e-13, 2))
axes.legend()
figure.savefig("portfolio.png")
