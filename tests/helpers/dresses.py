"""Planted problems, written as people really write them. The planted point stays a solution."""

from dataclasses import replace

import numpy as np

SPECK = 6e-17  # cos(pi / 2)
ENTRIES = ("lower", "upper", "value", "dual", "side", "unit")


def with_gradient_to_match(case):
    x, z, y = case.value[: case.n], case.dual[: case.n], case.dual[case.n :]
    return replace(case, g=case.A.T @ y + z - case.H @ x)


def strewn(rng, matrix, size):
    chosen = (matrix == 0) & (rng.random(matrix.shape) < rng.choice([0.02, 0.1, 0.5]))
    return SPECK * size * rng.standard_normal(matrix.shape) * chosen


def variable_sizes(case):
    return np.abs(np.vstack([case.A, case.H])).max(axis=0)


def open_to_specks(case):
    """Times a huge value, a speck can mend a conflict or stop a ray. Not so on a boxed variable."""
    return case.solvable | np.isfinite(case.upper - case.lower)[: case.n]


def specks_in_a(case, rng):
    """Each is a rounding error in the natural units, and beside its row and its variable too."""
    natural = np.outer(case.unit[case.n :], 1 / case.unit[: case.n])
    beside = np.minimum.outer(np.abs(case.A).max(axis=1), variable_sizes(case))
    noise = strewn(rng, case.A, np.minimum(natural, beside)) * open_to_specks(case)
    return replace(case, plain=case.plain or case, A=case.A + noise)


def specks_in_h(case, rng):
    """Also where the diagonal is zero, which makes H indefinite by a hair."""
    natural = 1 / np.outer(case.unit[: case.n], case.unit[: case.n])
    beside = np.minimum.outer(np.diag(case.H), variable_sizes(case))
    noise = strewn(rng, case.H, np.minimum(natural, beside))
    noise *= np.outer(open_to_specks(case), open_to_specks(case))
    return replace(case, plain=case.plain or case, H=case.H + (noise + noise.T))


def huge_bounds(case, rng):
    """Far from the solution, so none beside the value of a big-M row that is switched on."""
    least = 1e7 * (1 + np.maximum(np.abs(case.value), 10 * case.unit).max())
    size = min(1e18, least * 10.0 ** rng.integers(8)) if least < 1e18 else np.inf
    return replace(case, lower=np.maximum(case.lower, -size), upper=np.minimum(case.upper, size))


def bounds_as_rows(case, _rng):
    n = case.n
    free = dict(zip(ENTRIES, (-np.inf, np.inf, case.value[:n], 0, 0, case.unit[:n]), strict=True))
    arrays = {k: np.r_[np.broadcast_to(v, n), getattr(case, k)] for k, v in free.items()}
    return replace(case, A=np.vstack([np.eye(n), case.A]), **arrays)


def stiff_term(case, rng):
    """A large multiple of a square that is zero at the solution, so that its terms cancel."""
    i, j = rng.choice(case.n, 2, replace=False)
    f, x = np.zeros(case.n), np.round(case.value[: case.n] / case.unit[: case.n])
    f[i], f[j] = x[j] / case.unit[i], -x[i] / case.unit[j]
    return replace(case, H=case.H + 2.0 ** rng.integers(10, 27) * np.outer(f, f))


def hessian_through_float(case, rng):
    """A singular H comes out slightly indefinite. Its variables are boxed, so a minimum exists."""
    curved = np.r_[case.H.any(axis=0), np.zeros(len(case.A), bool)]
    room = np.where(curved, 10 * case.unit, np.inf)
    boxed = replace(
        case,
        H=(case.H * rng.uniform(1, 2)).astype(np.float32).astype(float),
        lower=np.maximum(case.lower, case.value - room),
        upper=np.minimum(case.upper, case.value + room),
    )
    return with_gradient_to_match(boxed)


def big_m_row(case, rng):
    """x_j - M w <= value_j, with a new switch w that is either on, or off and holding x_j."""
    n, j = case.n, rng.integers(case.n)
    on = int(rng.integers(2) and np.isfinite(case.upper[j]))  # or x_j could travel as far as M
    big = 10.0 ** rng.integers(12, 19) * min(1, case.unit[j])
    A = np.pad(case.A, ((0, 1), (0, 1)))
    A[-1, j], A[-1, n] = 1, -big
    switch = (0, on, on, 1 - 2 * on, 2 * on - 1, case.unit[j] / big)
    row = (-np.inf, case.value[j], case.value[j] - big * on, 0, 1 - on, case.unit[j])
    if on:
        switch = (*switch[:5], 1)
    arrays = {
        k: np.r_[getattr(case, k)[:n], first, getattr(case, k)[n:], last]
        for k, first, last in zip(ENTRIES, switch, row, strict=True)
    }
    return replace(case, A=A, H=np.pad(case.H, (0, 1)), g=np.r_[case.g, switch[3]], **arrays)


def row_bounds_through_float(case, _rng):
    """Dependent rows then disagree, which takes a looser tolerance."""
    lower, upper = (
        np.r_[bounds[: case.n], bounds[case.n :].astype(np.float32)]
        for bounds in (case.lower, case.upper)
    )
    return replace(case, lower=lower, upper=upper, tolerance=1e-6)


# In the order in which they are put on, each with its chance.
DRESSES = {
    stiff_term: 0.1,
    hessian_through_float: 0.1,
    row_bounds_through_float: 0.1,
    big_m_row: 0.1,
    bounds_as_rows: 0.2,
    specks_in_a: 0.3,
    specks_in_h: 0.3,
    huge_bounds: 0.3,
}


def dressed(case, rng):
    """The case in a random mix of dresses, and their names."""
    worn = [dress for dress, chance in DRESSES.items() if rng.random() < chance]
    for dress in worn:
        case = dress(case, rng)
    return case, [dress.__name__ for dress in worn]
