"""Random problems built around a known solution, with the features that trouble a crossover."""

from dataclasses import dataclass, replace

import numpy as np
import scipy.sparse as sp

import cro_py


@dataclass
class Planted:
    H: np.ndarray
    g: np.ndarray
    A: np.ndarray
    lower: np.ndarray  # these five hold the variables first, then the rows
    upper: np.ndarray
    value: np.ndarray
    dual: np.ndarray
    side: np.ndarray
    unit: np.ndarray  # how each value was scaled
    worth: float = 1  # and the objective
    tolerance: float | None = None  # that the data needs, if not the default
    solvable: bool = True  # false if it is to be made infeasible or unbounded
    plain: "Planted | None" = None  # the same before it got any specks

    @property
    def n(self):
        return len(self.g)

    @property
    def dual_unit(self):
        return self.worth / self.unit

    @property
    def objective(self):
        x = self.value[: self.n]
        return x @ self.H @ x / 2 + self.g @ x

    @property
    def rank(self):
        """Of the active gradients."""
        gradients = (
            np.vstack([np.eye(self.n), (self.plain or self).A])
            * self.unit[: self.n]
            / self.unit[:, None]
        )
        return np.linalg.matrix_rank(gradients[self.side != 0]) if self.side.any() else 0

    def problem(self, **options):
        n = self.n
        bounds = (self.lower[n:], self.upper[n:], self.lower[:n], self.upper[:n])
        return cro_py.Problem(self.H, self.g, self.A, *bounds, **options)

    def start(self, noise=0.0, seed=0):
        """x, y and z, each entry disturbed by about `noise` in its own units."""
        rng = np.random.default_rng(seed)
        value = self.value + noise * self.unit * rng.standard_normal(len(self.value))
        dual = self.dual + noise * self.dual_unit * rng.standard_normal(len(self.value))
        return value[: self.n], dual[self.n :], dual[: self.n]

    def labelled(self):
        return *self.start(), self.side[: self.n], self.side[self.n :]


def small_integers(rng, shape, density):
    return rng.integers(-4, 5, shape) * (rng.random(shape) < density) * 1.0


def constraint_rows(rng, m, n, closest):
    """Some rows are combinations of earlier ones, and some nearly parallel to one."""
    A = small_integers(rng, (m, n), rng.uniform(1.5 / n, min(1, 8 / n)))
    dependent, parallel = rng.choice([0, 0.2, 0.5]), rng.choice([0, 0, 0.1]) if closest else 0
    original = np.ones(m, bool)
    for i in range(1, m):
        sources = rng.choice(np.flatnonzero(original[:i]), rng.integers(1, 4))
        if rng.random() < dependent:
            A[i], original[i] = rng.integers(-3, 4, len(sources)) @ A[sources], False
        elif rng.random() < parallel:
            A[i], original[i] = A[sources[0]] + A[i] * 2.0 ** -rng.integers(6, closest), False
    return A


def hessian(rng, n):
    kind = rng.integers(5)
    if kind < 2:
        return np.zeros((n, n))
    if kind == 2:
        return np.diag(rng.integers(0, 3, n) * 1.0)
    F = small_integers(rng, (rng.integers(1, n + 3), n), min(1, 4 / n))
    return F.T @ F


def planted(seed, largest=40, scaling=6, closest=17):
    """Units range over 10^±scaling; near-parallel rows differ by 2^-closest or more."""
    rng = np.random.default_rng(seed)
    n, m = rng.integers(2, largest), rng.integers(0, largest)
    A, H = constraint_rows(rng, m, n, closest), hessian(rng, n)
    x = rng.integers(-5, 6, n) * (rng.random(n) < 0.7) * 1.0
    side = rng.choice([-1, 1], n + m) * (rng.random(n + m) < rng.uniform(0.1, 0.9))
    one_sided = rng.uniform(0.2, 1)
    room = np.where(rng.random((2, n + m)) < one_sided, np.inf, rng.integers(1, 9, (2, n + m)))
    if rng.random() < 0.2:  # two free variables that only occur as their sum: a line of solutions
        A[:, 1], H[:, 1] = A[:, 0], H[:, 0]
        H[1] = H[0]
        side[:2], room[:, :2] = 0, np.inf
    fixed = (side != 0) & (rng.random(n + m) < np.r_[np.full(n, 0.05), np.full(m, 0.4)])
    value = np.r_[x, A @ x]
    lower = np.where((side < 0) | fixed, value, value - room[0])
    upper = np.where((side > 0) | fixed, value, value + room[1])
    weak = rng.random(n + m) < rng.choice([0, 0.3, 0.7])
    dual = (
        -side * rng.integers(1, 9, n + m) * ~weak * np.where(fixed, rng.choice([-1, 1], n + m), 1.0)
    )
    g = A.T @ dual[n:] + dual[:n] - H @ x
    case = Planted(H, g, A, lower, upper, value, dual, side, np.ones(n + m))
    spread = scaling * rng.choice([0, 0.5, 1])
    return permuted(rescaled(case, 10 ** rng.uniform(-spread, spread, n + m)), rng)


def rescaled(case, unit):
    columns, rows = unit[: case.n], unit[case.n :]
    return replace(
        case,
        H=case.H / np.outer(columns, columns),
        g=case.g / columns,
        A=case.A * rows[:, None] / columns,
        lower=case.lower * unit,
        upper=case.upper * unit,
        value=case.value * unit,
        dual=case.dual / unit,
        unit=case.unit * unit,
    )


def scaled_whole(case, values, costs):
    """With all the bounds multiplied by one factor, and g and the multipliers by another."""
    return replace(
        case,
        H=costs / values * case.H,
        g=costs * case.g,
        dual=costs * case.dual,
        worth=values * costs * case.worth,
        plain=case.plain and scaled_whole(case.plain, values, costs),
        **{name: values * getattr(case, name) for name in ("lower", "upper", "value", "unit")},
    )


def permuted(case, rng):
    columns, rows = rng.permutation(case.n), rng.permutation(len(case.A))
    order = np.r_[columns, case.n + rows]
    names = ("lower", "upper", "value", "dual", "side", "unit")
    return replace(
        case,
        H=case.H[np.ix_(columns, columns)],
        g=case.g[columns],
        A=case.A[np.ix_(rows, columns)],
        **{name: getattr(case, name)[order] for name in names},
    )


def made_infeasible(case, rng):
    """With one more row, which asks a combination of active rows to go past what they allow."""
    n = case.n
    weights = case.side * rng.integers(0, 3, len(case.side)) / case.unit
    row = weights[:n] + weights[n:] @ case.A
    row[np.abs(row) < 1e-12 * (np.abs(weights[:n]) + np.abs(weights[n:]) @ np.abs(case.A))] = 0
    added = {
        "lower": weights @ case.value
        + 0.1
        + 10 * (case.tolerance or 0) * np.abs(weights) @ (1 + np.abs(case.value)),
        "upper": np.inf,
        "value": 0,
        "dual": 0,
        "side": 0,
        "unit": 1,
    }
    arrays = {name: np.r_[getattr(case, name), value] for name, value in added.items()}
    return replace(case, A=np.vstack([case.A, row]), **arrays)


def made_unbounded(case, rng):
    """With two more variables, which cancel in every row and together pay."""
    column = rng.integers(-2, 3, (len(case.A), 1)) * case.unit[case.n :, None]
    added = {"lower": 0, "upper": np.inf, "value": 0, "dual": 0, "side": 0, "unit": 1}
    arrays = {name: np.r_[value, value, getattr(case, name)] for name, value in added.items()}
    A, H = np.hstack([column, -column, case.A]), np.pad(case.H, (2, 0))
    return replace(case, H=H, A=A, g=np.r_[1, -1.1, case.g], **arrays)


def slow_problem():
    """An LP that keeps any solver busy for long, since random sparsity fills in."""
    rng, m, n = np.random.default_rng(0), 9000, 20000
    rows = sp.coo_array((rng.random(5 * n), (rng.integers(m, size=5 * n), np.arange(5 * n) % n)))
    return cro_py.Problem(None, rng.random(n), rows, c_l=rows @ rng.random(n), x_l=0)


def padded(problem, size=600):
    """With an unconnected block of twice so many variables after its own, whose costs and solution
    are zero or one: each pair must add up to at least 1, and the second is free of charge."""
    pairs = sp.kron(sp.eye_array(size), np.ones((1, 2)))
    return cro_py.Problem(
        sp.block_diag([problem.H, sp.csr_array((2 * size, 2 * size))]),
        np.r_[problem.g, np.tile([1, 0], size)],
        sp.block_diag([problem.A, pairs]),
        np.r_[problem.c_l, np.ones(size)],
        np.r_[problem.c_u, np.full(size, np.inf)],
        np.r_[problem.x_l, np.zeros(2 * size)],
        np.r_[problem.x_u, np.ones(2 * size)],
        dtype=problem.dtype,
        index_dtype=problem.index_dtype,
    )
