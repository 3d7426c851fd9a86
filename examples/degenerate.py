"""Shipping goods when many plans cost the same: an interior point, before and after crossover."""

import clarabel
import numpy as np
import scipy.sparse as sp

from cro_py.adapters.clarabel import crossover

# 20 depots with 3 loads each serve 30 shops that need 2. Costs tie, and one row is redundant.
depots, shops = 20, 30
cost = np.random.default_rng(1).integers(1, 4, depots * shops).astype(float)
balance = sp.vstack(
    [sp.kron(sp.eye(depots), np.ones(shops)), sp.kron(np.ones(depots), sp.eye(shops))]
)
amounts = np.r_[np.full(depots, 3.0), np.full(shops, 2.0)]

n = len(cost)
data = (
    sp.csc_matrix((n, n)),
    cost,
    sp.csc_matrix(sp.vstack([balance, -sp.eye(n)])),
    np.r_[amounts, np.zeros(n)],
    [clarabel.ZeroConeT(len(amounts)), clarabel.NonnegativeConeT(n)],
)
settings = clarabel.DefaultSettings()
settings.verbose = False
solution = clarabel.DefaultSolver(*data, settings).solve()

result = crossover(*data, solution)

before, after = np.array(solution.x), result.x
print(result.summary())
print(f"{'routes exactly unused':22}{np.sum(before == 0):20}{np.sum(after == 0):20}")
print(f"{'fractional shipments':22}{np.sum(before % 1 != 0):20}{np.sum(after % 1 != 0):20}")
