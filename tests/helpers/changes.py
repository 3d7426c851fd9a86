"""Random changes to a problem's data."""

import numpy as np

import cro_py

VECTORS = ("g", "c_l", "c_u", "x_l", "x_u")


def data_of(problem):
    matrices = {"H": problem.H.toarray(), "A": problem.A.toarray()}
    return matrices | {name: getattr(problem, name) for name in VECTORS}


def stepped(problem, direction, step):
    data = data_of(problem)
    return cro_py.Problem(**data | {k: data[k] + step * rate for k, rate in direction.items()})


def sparse_rates(rng, shape, share=0.4):
    return rng.integers(-2, 3, shape) * (rng.random(shape) < share) * 1.0


def bound_rates(problem, rng):
    """Mostly along a move of x, which keeps dependent constraints consistent."""
    move, direction = sparse_rates(rng, problem.n), {}
    for kind, rates in (("x", move), ("c", problem.A @ move)):
        rates = rates + sparse_rates(rng, len(rates), rng.choice([0, 0.1]))
        slack = np.abs(sparse_rates(rng, (2, len(rates)), rng.choice([0, 0.3])))
        direction |= {f"{kind}_l": rates - slack[0], f"{kind}_u": rates + slack[1]}
    return direction


def random_direction(problem, rng, kinds):
    direction = bound_rates(problem, rng) if "b" in kinds else {}
    if "g" in kinds:
        direction["g"] = sparse_rates(rng, problem.n)
    if "H" in kinds:
        root = sparse_rates(rng, (2, problem.n))
        direction["H"] = root.T @ root
    if "A" in kinds:
        direction["A"] = sparse_rates(rng, (problem.m, problem.n), 0.1)
    return direction
