"""Degenerate problems of any size, and problems read from a folder."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
import scipy.sparse as sp

from cro_py import Problem, read

Start = tuple[np.ndarray, ...]


def _grid_differences(side: int) -> sp.csr_array:
    """One row for each pair of neighbours in a square grid."""
    step = sp.diags([-1.0, 1.0], [0, 1], shape=(side - 1, side))
    return sp.csr_array(sp.vstack([sp.kron(step, sp.eye(side)), sp.kron(sp.eye(side), step)]))


def assignment(variables: int) -> Problem:
    side = round(variables**0.5)
    rows = sp.vstack([sp.kron(sp.eye(side), np.ones(side)), sp.kron(np.ones(side), sp.eye(side))])
    cost = np.random.default_rng(0).integers(0, 20, side * side)
    return Problem(None, cost, rows, 1, 1, x_l=0, index_dtype=np.int32)


def flow(variables: int) -> Problem:
    """Least-cost flow on a grid with arcs both ways."""
    rng, side = np.random.default_rng(0), round((variables / 4) ** 0.5)
    arcs = _grid_differences(side).T
    rows = sp.hstack([arcs, -arcs])
    supply = rows @ (rng.random(rows.shape[1]) < 0.1)
    return Problem(
        None, rng.integers(1, 4, rows.shape[1]), rows, supply, supply, 0, 3, index_dtype=np.int32
    )


def isotonic(variables: int) -> Problem:
    """The nearest array that rises along both axes."""
    side = round(variables**0.5)
    trend = np.add.outer(np.arange(side), np.arange(side)).ravel() / 10
    data = trend + np.random.default_rng(0).normal(size=side * side)
    return Problem(sp.eye(side * side), -data, _grid_differences(side), c_l=0, index_dtype=np.int32)


def dispatch(variables: int) -> Problem:
    """Ten plants meet a daily demand under ramp limits. Pairs tie; half have quadratic costs."""
    plants, hours = 10, variables // 10
    noise = np.random.default_rng(0).normal(size=hours)
    demand = 50 + 25 * np.sin(np.arange(hours) * np.pi / 12) + noise
    ramps = sp.kron(sp.diags([-1.0, 1.0], [0, 1], shape=(hours - 1, hours)), sp.eye(plants))
    rows = sp.vstack([sp.kron(sp.eye(hours), np.ones(plants)), ramps])
    limit = np.full(ramps.shape[0], 4.0)
    H = sp.diags(np.tile(0.1 * (np.arange(plants) >= 5), hours))
    cost = np.tile(np.arange(plants) // 2 + 1, hours)
    return Problem(
        H, cost, rows, np.r_[demand, -limit], np.r_[demand, limit], 0, 10, index_dtype=np.int32
    )


def energy(rows: int) -> Problem:
    """Capacities of wind, gas and storage in five zones on a ring, and their hourly dispatch."""
    zones, rng = 5, np.random.default_rng(0)
    hours = rows // (5 * zones)
    size, clock = zones * hours, np.repeat(np.arange(hours), zones)
    demand = 60 + 20 * np.sin(clock * np.pi / 12) + 5 * rng.normal(size=size)
    weather = np.convolve(rng.normal(size=hours + 47), np.ones(48) / 7, "valid")
    wind = np.clip(0.35 + 0.25 * weather[clock] + 0.1 * rng.normal(size=size), 0, 1)
    each, zone = sp.eye(size), sp.kron(np.ones((hours, 1)), sp.eye(zones))
    ring = sp.kron(sp.eye(hours), np.roll(np.eye(zones), 1, 0) - np.eye(zones))
    ageing = sp.kron(sp.eye(hours) - 0.999 * sp.eye(hours, k=-1), sp.eye(zones))
    # Columns: wind, gas, charge, discharge, level and flow by the hour; then the three capacities.
    blocks = [
        [each, each, -each, each, None, ring, None, None, None],
        [None, None, -0.9 * each, each / 0.9, ageing, None, None, None, None],
        [each, None, None, None, None, None, -sp.diags(wind) @ zone, None, None],
        [None, each, None, None, None, None, None, -zone, None],
        [None, None, None, None, each, None, None, None, -zone],
    ]
    running = np.repeat([0.0, 50, 0.1, 0.1, 0, 0], size) * rng.uniform(0.9, 1.1, 6 * size)
    building = hours * np.repeat([10, 6, 0.8], zones) * rng.uniform(0.8, 1.2, 3 * zones)
    upper = np.r_[np.repeat([np.inf, np.inf, 30, 30, np.inf, 25], size), np.full(3 * zones, np.inf)]
    lower = np.where(upper == 25, -25, 0)
    c_u = np.r_[demand, np.zeros(4 * size)]
    c_l = np.r_[c_u[: 2 * size], np.full(3 * size, -np.inf)]
    A = sp.bmat(blocks, "csr")
    A.eliminate_zeros()
    return Problem(None, np.r_[running, building], A, c_l, c_u, lower, upper, index_dtype=np.int32)


def machines(variables: int) -> Problem:
    """Each job is shared among six random machines, so the factors of interior steps are dense."""
    jobs, rng = variables // 6, np.random.default_rng(0)
    n, count = 6 * jobs, jobs // 40
    hours = sp.csr_array((rng.uniform(1, 5, n), (rng.integers(count, size=n), np.arange(n))))
    A = sp.vstack([sp.kron(sp.eye(jobs), np.ones(6)), hours])
    capacity = np.r_[np.ones(jobs), np.full(count, 80)]
    return Problem(None, -rng.uniform(1, 2, n), A, None, capacity, 0, index_dtype=np.int32)


def depots(variables: int) -> Problem:
    """Every depot can serve every customer, at the cost of their distance."""
    count, rng = round((variables / 20) ** 0.5), np.random.default_rng(0)
    customers = variables // count
    cost = np.linalg.norm(rng.random((count, 1, 2)) - rng.random((customers, 2)), axis=2)
    served = sp.kron(np.ones(count), sp.eye(customers))
    A = sp.vstack([sp.kron(sp.eye(count), np.ones(customers)), served])
    demand = rng.uniform(1, 3, customers)
    c_l = np.r_[np.zeros(count), demand]
    c_u = np.r_[np.full(count, 1.05 * demand.sum() / count), demand]
    return Problem(None, cost.ravel(), A, c_l, c_u, 0, index_dtype=np.int32)


def packing(variables: int) -> Problem:
    """Each item takes from three random resources. The optimal basis has dense factors too."""
    m, rng = variables // 10, np.random.default_rng(0)
    places = rng.integers(m, size=3 * variables), np.repeat(np.arange(variables), 3)
    A = sp.csr_array((rng.uniform(1, 2, 3 * variables), places))
    return Problem(None, -rng.exponential(size=variables), A, None, 4, 0, 1, index_dtype=np.int32)


LARGE_FAMILIES: dict[str, Callable[[int], Problem]] = {
    family.__name__: family for family in (machines, depots, packing)
}
FAMILIES: dict[str, Callable[[int], Problem]] = {
    family.__name__: family for family in (assignment, flow, isotonic, dispatch, energy)
}


def generated(sizes: list[int], families: list[str]) -> Iterator[tuple[str, Problem]]:
    for name in families:
        for size in sizes:
            yield f"{name}-{size}", FAMILIES[name](size)


def from_folder(folder: Path, point: str | None) -> Iterator[tuple[str, Problem, Start | None]]:
    """Model files, and .npz files that hold the arrays of cro_crossover_solution by name.

    Such a file has its start in arrays named POINT_x, POINT_y and POINT_z, or is skipped, and in
    POINT_x_stat and POINT_c_stat its active set, if that is known. With no point, all count.
    """
    for path in sorted(folder.iterdir()):
        if path.suffix == ".npz":
            with np.load(path) as arrays:
                names = (f"{point}_{part}" for part in ("x", "y", "z", "x_stat", "c_stat"))
                start = tuple(arrays[name] for name in names if name in arrays)
            if start or point is None:
                yield path.stem, from_arrays(path), start or None
        elif {".mps", ".qps", ".lp"} & set(path.suffixes):
            yield path.name, read(path, relax=True), None


def from_arrays(path: Path) -> Problem:
    with np.load(path) as arrays:
        n, m = len(arrays["g"]), len(arrays["c_l"])
        H, A = (
            sp.csr_array(tuple(arrays[f"{name}_{k}"] for k in ("val", "col", "ptr")), (rows, n))
            for name, rows in (("H", n), ("A", m))
        )
        bounds = (arrays[name] for name in ("c_l", "c_u", "x_l", "x_u"))
        return Problem(H, arrays["g"], A, *bounds, triangle="lower")
