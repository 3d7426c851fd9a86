"""Many small QPs at once: a call releases the GIL, and calls share nothing."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np

import cro_py


def project_onto_simplex(point: list[float]) -> cro_py.Result:
    n = len(point)
    problem = cro_py.Problem(np.eye(n), -np.array(point), np.ones((1, n)), 1, 1, x_l=0)
    return cro_py.crossover(problem, np.full(n, 1 / n))


points = np.random.default_rng(0).normal(size=(200, 50)).tolist()
with ThreadPoolExecutor() as pool:
    results = list(pool.map(project_onto_simplex, points))

print(f"{len(results)} projections, largest error {max(max(r.residuals) for r in results):.0e}")
