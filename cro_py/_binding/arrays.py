"""Arrays and matrices as C takes them."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .library import address_of, build_for

Array = NDArray[Any]
_ALWAYS_AFFORDABLE = 100_000  # entries; for more, the non-zeros are counted first


class Rows(NamedTuple):
    """A matrix by compressed rows, in the order of the C arguments."""

    values: Array
    columns: Array
    starts: Array


def compress_dense(matrix: Array, real: Any, index: Any, lower_only: bool = False) -> Rows | None:
    """With `lower_only`, the lower triangle; or None unless the matrix is exactly symmetric."""
    m, n = matrix.shape
    capacity = n * (n + 1) // 2 if lower_only else m * n
    if capacity > _ALWAYS_AFFORDABLE:
        capacity = min(capacity, np.count_nonzero(matrix) + 1)
    values, columns, starts = (
        np.empty(capacity, real),
        np.empty(capacity, index),
        np.empty(m + 1, index),
    )
    dense = address_of(np.ascontiguousarray(matrix, real).ravel())
    used = build_for(real.itemsize, index.itemsize).compress(
        m, n, dense, lower_only, address_of(values), address_of(columns), address_of(starts)
    )
    return Rows(values[:used], columns[:used], starts) if used >= 0 else None


def compress(matrix: Any, real: Any, index: Any, *, copy: bool = True) -> Rows:
    """The matrix by rows; the columns may be unsorted or repeated."""
    if isinstance(matrix, np.ndarray):
        rows = compress_dense(matrix, np.dtype(real), np.dtype(index))
        assert rows is not None
        return rows
    csr = matrix.tocsr()
    used = csr.indptr[-1]
    return Rows(
        csr.data[:used].astype(real, "C", copy=copy),
        csr.indices[:used].astype(index, "C", copy=copy),
        csr.indptr.astype(index, "C", copy=copy),
    )


def empty_rows(count: int, real: Any, index: Any) -> Rows:
    return Rows(np.zeros(0, real), np.zeros(0, index), np.zeros(count + 1, index))


def row_numbers(matrix: Rows) -> Array:
    starts = matrix.starts
    return np.repeat(np.arange(len(starts) - 1, dtype=starts.dtype), starts[1:] - starts[:-1])
