"""From PDLP's rough point to a vertex, on an LP whose interior steps would have dense factors.

Each job is shared among six machines, chosen at random, and each machine has a capacity. Give the
number of jobs as an argument; 200000 makes 1.2 million variables.
"""

import sys
from time import perf_counter

import highspy
import matplotlib.pyplot as plt
import numpy as np
import scipy.sparse as sp

import cro_py
from cro_py.adapters import highs

jobs = int(sys.argv[1]) if len(sys.argv) > 1 else 4000
machines, n, rng = jobs // 8, 6 * jobs, np.random.default_rng(0)
once = sp.kron(sp.eye(jobs), np.ones(6))
hours = sp.csr_array((rng.uniform(1, 5, n), (rng.integers(machines, size=n), np.arange(n))))
capacity = np.r_[np.ones(jobs), np.full(machines, 16)]
problem = cro_py.Problem(None, -rng.uniform(1, 2, n), sp.vstack([once, hours]), None, capacity, 0)


def run_pdlp(tolerance: float) -> tuple[float, highspy.HighsSolution]:
    solver = highspy.Highs()
    for option in {"output_flag": False, "solver": "pdlp", "kkt_tolerance": tolerance}.items():
        solver.setOptionValue(*option)
    solver.passModel(highs.to_model(problem))
    started = perf_counter()
    solver.run()
    return perf_counter() - started, solver.getSolution()


runs = [run_pdlp(tolerance) for tolerance in (1e-2, 1e-3, 1e-4)]
seconds, rough = runs[-1]
vertex = cro_py.crossover(problem, rough.col_value, rough.row_dual)
print(f"PDLP took {seconds:.2f} s, and the crossover {vertex.times.total:.2f} s")
print(f"route: {vertex.route}")
for name, x in (("PDLP", np.array(rough.col_value)), ("vertex", vertex.x)):
    print(f"{name}: {np.count_nonzero(x)} non-zeros in x")

errors = [np.abs(np.array(point.col_value) - vertex.x).mean() for _, point in runs]
plt.semilogy([time for time, _ in runs], errors, "o-", label="PDLP")
ends = [seconds, seconds + vertex.times.total], [errors[-1], vertex.error_bound]
plt.semilogy(*ends, "o--", label="crossover")
plt.xlabel("seconds")
plt.ylabel("mean error in x")
plt.legend()
plt.savefig("large_lp.png")
