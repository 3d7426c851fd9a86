"""A sweep of demand scenarios on a local Dask cluster. Each task re-solves from one vertex."""

import numpy as np
from distributed import Client, LocalCluster

import cro_py


def costs_of(vertex: cro_py.Vertex, demands: np.ndarray) -> list[float]:
    own = cro_py.Vertex(vertex.problem, vertex.result)  # tasks on one worker share their arguments
    return [own.update(c_l=demand).objective for demand in demands]


def main() -> None:
    rng = np.random.default_rng(0)
    serves, demand = 1.0 * (rng.random((10, 40)) < 0.3), rng.uniform(5, 10, 10)
    problem = cro_py.Problem(np.eye(40) / 10, rng.uniform(1, 3, 40), serves, demand, x_l=0)
    vertex = cro_py.Vertex(problem, cro_py.solve(problem))
    scenarios = demand * rng.uniform(0.8, 1.2, (8, 250, 10))
    cluster = LocalCluster(n_workers=2, threads_per_worker=1, dashboard_address=None)
    with cluster, Client(cluster) as client:
        tasks = [client.submit(costs_of, vertex, chunk) for chunk in scenarios]
        costs = np.concatenate(client.gather(tasks))
    print(
        f"{len(costs)} scenarios: the cost is below {np.quantile(costs, 0.95):.1f} in 95% of them"
    )


if __name__ == "__main__":
    main()
