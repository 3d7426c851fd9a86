"""The problem, held in the form that C takes."""

from __future__ import annotations

from typing import Any, Literal, TypeVar

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from .._binding.arrays import Array, Rows, compress, empty_rows
from .._binding.library import address_of
from .errors import InputError, require
from .hessian import lower_triangle
from .inputs import BOUND_NAMES, Entries, as_matrix, holds_floats, numbers, unrounded, vector

INFINITY = 1e19  # a bound of this size or more is none
USUAL_INFINITY = 1e20  # that of most solvers
_LARGEST_32_BIT_SIZE = 2**31 // 8 - 1  # the C library's own limit
_AS_ROUNDED: dict[str, Any] = {"text": None, "unrounded": {}, "huge_bounds": {}}
Kind = TypeVar("Kind", bound="Problem")


class Problem:
    """minimise x'Hx/2 + g'x + offset  subject to  c_l <= Ax <= c_u,  x_l <= x <= x_u

    The data are copied, and are read-only afterwards. Integers, Fractions and Decimals are rounded
    for solving, but `prove` takes them as they are.

    Args:
        H, A: SciPy sparse matrices, arrays or lists. None stands for zero, or for no rows.
        g, c_l, c_u, x_l, x_u: Arrays, or a scalar for every entry. None stands for zero, or for no
            bounds. A bound of size 1e19 or more is none.
        offset: A constant in the objective.
        triangle: "lower" or "upper" if H holds only that half. Otherwise it must be symmetric.
        dtype: float64 or float32. The default is float32 if every floating-point array is.
        index_dtype: int32 or int64. The default is int64 if H or A has such indices, or if the size
            needs them.

    Raises:
        InputError: The shapes do not fit, an entry is not a number, or H is not symmetric.
    """

    def __init__(
        self,
        H: Any = None,
        g: ArrayLike | None = None,
        A: Any = None,
        c_l: ArrayLike | None = None,
        c_u: ArrayLike | None = None,
        x_l: ArrayLike | None = None,
        x_u: ArrayLike | None = None,
        *,
        offset: float = 0.0,
        triangle: Literal["lower", "upper"] | None = None,
        dtype: DTypeLike | None = None,
        index_dtype: DTypeLike | None = None,
    ) -> None:
        if triangle not in (None, "lower", "upper"):
            raise InputError(f'triangle must be "lower", "upper" or None, not {triangle!r}')
        real = _real_type(dtype, (H, g, A, c_l, c_u, x_l, x_u))
        given = {"H": H, "A": A, "g": g, "c_l": c_l, "c_u": c_u, "x_l": x_l, "x_u": x_u}
        given["offset"] = offset
        H = None if H is None else as_matrix("H", H)
        A = None if A is None else as_matrix("A", A)
        n = _count_variables(H, A, {"g": g, "x_l": x_l, "x_u": x_u})
        m = 0 if A is None else int(A.shape[0])
        index = _index_type(index_dtype, [M for M in (H, A) if M is not None])
        self._H = hessian_rows(H, n, triangle, real, index)
        self._A = empty_rows(0, real, index) if A is None else compress(A, real, index)
        self._vectors = (
            _frozen("g", g, n, 0.0, real),
            _frozen("c_l", c_l, m, -np.inf, real),
            _frozen("c_u", c_u, m, np.inf, real),
            _frozen("x_l", x_l, n, -np.inf, real),
            _frozen("x_u", x_u, n, np.inf, real),
        )
        self.offset = float(offset)
        may_round = {name: part for name, part in given.items() if not holds_floats(part)}
        self._unrounded = _unrounded_data(may_round, n, m, triangle, real) if may_round else {}
        self._bind()

    def _bind(self) -> None:
        """The arguments from n to x_u, which every call shares."""
        self._arguments = (
            self.n,
            self.m,
            len(self._H.values),
            *map(address_of, self._H),
            len(self._A.values),
            *map(address_of, self._A),
            *map(address_of, self._written_vectors()),
        )

    def _written_vectors(self) -> tuple[Array, ...]:
        """Here a bound that counts as infinite is still the number that it was given as."""
        return self._vectors

    @property
    def n(self) -> int:
        """The number of variables."""
        return len(self._vectors[0])

    @property
    def m(self) -> int:
        """The number of rows."""
        return len(self._vectors[1])

    @property
    def dtype(self) -> np.dtype[Any]:
        """The type of the numbers."""
        return self._vectors[0].dtype

    @property
    def index_dtype(self) -> np.dtype[Any]:
        """The type of the indices."""
        return self._A.starts.dtype

    @property
    def H(self) -> Any:
        """The whole symmetric matrix, as a new SciPy array."""
        lower = _to_scipy(self._H, self.n)
        return (lower + require("scipy.sparse").tril(lower, -1).T).tocsr()

    @property
    def A(self) -> Any:
        """As a new SciPy array."""
        return _to_scipy(self._A, self.n)

    @property
    def g(self) -> Array:
        """The linear costs."""
        return self._vectors[0]

    @property
    def c_l(self) -> Array:
        """The lower bounds of the rows."""
        return self._vectors[1]

    @property
    def c_u(self) -> Array:
        """The upper bounds of the rows."""
        return self._vectors[2]

    @property
    def x_l(self) -> Array:
        """The lower bounds of the variables."""
        return self._vectors[3]

    @property
    def x_u(self) -> Array:
        """The upper bounds of the variables."""
        return self._vectors[4]

    def __getstate__(self) -> dict[str, Any]:
        """The constructor's arguments, in plain types that any later version can read."""
        state: dict[str, Any] = dict(zip(VECTOR_NAMES, self._vectors, strict=True))
        state |= {"H": tuple(self._H), "A": tuple(self._A), "offset": self.offset}
        return state | ({"unrounded": self._unrounded} if self._unrounded else {})

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._H, self._A, self.offset = Rows(*state["H"]), Rows(*state["A"]), state["offset"]
        g, c_l, c_u, x_l, x_u = (
            _frozen(name, state[name], len(state[name]), 0, state["g"].dtype)
            for name in VECTOR_NAMES
        )
        self._vectors, self._unrounded = (g, c_l, c_u, x_l, x_u), state.get("unrounded", {})
        self._bind()

    def _with_bounds(self: Kind, lower: Array, upper: Array) -> Kind:
        """Those of the variables, then those of the rows. All numbers are now as rounded."""
        n, changed = self.n, type(self).__new__(type(self))
        lower, upper = lower.astype(self.dtype), upper.astype(self.dtype)
        bounds = {"x_l": lower[:n], "x_u": upper[:n], "c_l": lower[n:], "c_u": upper[n:]}
        changed.__setstate__(self.__getstate__() | bounds | _AS_ROUNDED)
        return changed

    def _with_wide_indices(self: Kind) -> Kind:
        state, changed = self.__getstate__(), type(self).__new__(type(self))
        for name in "HA":
            values, columns, starts = state[name]
            state[name] = values, columns.astype(np.int64), starts.astype(np.int64)
        changed.__setstate__(state)
        return changed

    def _bounds(self) -> tuple[Array, Array]:
        """New arrays, in which only a missing bound is infinite."""
        lower, upper = np.r_[self.x_l, self.c_l], np.r_[self.x_u, self.c_u]
        for k in np.flatnonzero((lower >= INFINITY) | (upper <= -INFINITY))[:1]:
            raise InputError(f"the bounds of {self._names()[k]} admit no finite value")
        lower[lower <= -INFINITY], upper[upper >= INFINITY] = -np.inf, np.inf
        return lower, upper

    def _names(self) -> list[str]:
        return [f"x[{j}]" for j in range(self.n)] + [f"row {i}" for i in range(self.m)]

    def __repr__(self) -> str:
        kind = "QP" if self._H.values.any() else "LP"
        return (
            f"<Problem: {kind}, {self.n} variables, {self.m} rows, "
            f"{len(self._A.values)} entries in A, {self.dtype}>"
        )


VECTOR_NAMES = ("g", *BOUND_NAMES)


def hessian_rows(H: Any, n: int, triangle: str | None, real: Any, index: Any) -> Rows:
    if H is None or getattr(H, "nnz", None) == 0:
        return empty_rows(n, real, index)
    return lower_triangle(H, triangle, real, index)


def problem_from_parts(H: Rows, A: Rows, vectors: dict[str, Array], offset: float) -> Problem:
    problem = Problem.__new__(Problem)
    problem.__setstate__({"H": H, "A": A, "offset": offset, **vectors})
    return problem


def _unrounded_data(
    given: dict[str, Any], n: int, m: int, triangle: str | None, real: Any
) -> dict[str, Entries]:
    """What a proof needs beside the rounded arrays. H is by its lower triangle."""
    shapes = {"H": (n, n), "A": (m, n), "c_l": (m,), "c_u": (m,), "offset": (1,)}
    found = {
        name: entries
        for name, part in given.items()
        if (entries := unrounded(part, shapes.get(name, (n,)), real))
    }
    if H := found.get("H"):
        for i, j in H if triangle is None else ():
            if H.get((j, i)) != H[i, j]:
                raise InputError(
                    f"H is not symmetric: H[{i}, {j}] = {H[i, j]}, but H[{j}, {i}] is not"
                )
        found["H"] = {(max(place), min(place)): value for place, value in H.items()}
    return found


def _to_scipy(rows: Rows, width: int) -> Any:
    shape = (len(rows.starts) - 1, width)
    matrix = require("scipy.sparse").csr_array(tuple(rows), shape=shape, copy=True)
    matrix.sum_duplicates()
    return matrix


def _frozen(name: str, given: Any, length: int, missing: float, dtype: Any) -> Array:
    if type(given) is np.ndarray and given.dtype is dtype and given.shape == (length,):
        array = given.copy()
    elif (array := numbers(name, missing if given is None else given)).ndim == 0:
        array = np.full(length, array, dtype)
    else:
        array = vector(name, array, length, dtype)
    array.setflags(write=False)
    return array


def _count_variables(H: Any, A: Any, vectors: dict[str, Any]) -> int:
    if H is not None and H.shape[0] != H.shape[1]:
        raise InputError(f"H has shape {H.shape}, but must be square")
    if H is not None and A is not None and A.shape[1] != H.shape[1]:
        raise InputError(f"A has {A.shape[1]} columns, but H has {H.shape[1]}")
    for matrix in (H, A):
        if matrix is not None:
            return int(matrix.shape[1])
    for name, given in vectors.items():
        if given is not None and (array := numbers(name, given)).ndim > 0:
            return array.size
    raise InputError("the number of variables is unknown: give H, g, A or an array of bounds")


_DOUBLE, _SINGLE, _NARROW, _WIDE = map(np.dtype, (np.float64, np.float32, np.int32, np.int64))


def _real_type(wanted: DTypeLike | None, parts: tuple[Any, ...]) -> np.dtype[Any]:
    if wanted is not None:
        if np.dtype(wanted) not in (_DOUBLE, _SINGLE):
            raise InputError(f"dtype must be float32 or float64, not {np.dtype(wanted)}")
        return np.dtype(wanted)
    found = _DOUBLE
    for part in parts:
        dtype = getattr(part, "dtype", _NARROW)
        if dtype.kind == "f":
            if dtype.itemsize != 4:
                return _DOUBLE
            found = _SINGLE
    return found


def _index_type(wanted: DTypeLike | None, matrices: list[Any]) -> np.dtype[Any]:
    size, wide = 0, False
    for matrix in matrices:
        indices = getattr(matrix, "indices", None)
        indices = getattr(matrix, "row", None) if indices is None else indices
        size += sum(matrix.shape) + (matrix.size if indices is None else indices.size)
        wide |= indices is not None and indices.itemsize == 8
    if wanted is None:
        return _WIDE if wide or size > _LARGEST_32_BIT_SIZE else _NARROW
    if np.dtype(wanted) not in (_NARROW, _WIDE):
        raise InputError(f"index_dtype must be int32 or int64, not {np.dtype(wanted)}")
    if np.dtype(wanted) == _NARROW and size >= 2**31:
        raise InputError("the problem is too large for int32 indices; pass index_dtype=int64", -1)
    return np.dtype(wanted)
