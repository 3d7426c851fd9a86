"""An interior point splits workers between equally good jobs; a vertex gives each worker one."""

import numpy as np
import scipy.sparse as sp

import cro_py

size = 8
cost = np.random.default_rng(0).integers(0, 2, (size, size))
each_once = sp.vstack([sp.kron(sp.eye(size), np.ones(size)), sp.kron(np.ones(size), sp.eye(size))])

result = cro_py.solve(cro_py.Problem(g=cost.ravel(), A=each_once, c_l=1, c_u=1, x_l=0))

print("values in x:", np.unique(result.x).tolist())
print("job of each worker:", result.x.reshape(size, size).argmax(axis=1).tolist())
