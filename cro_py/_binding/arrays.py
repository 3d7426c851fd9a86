"""Arrays and matrices as C takes them."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


class Rows(NamedTuple):
    """A matrix by compressed rows, in the order of the C arguments."""

    values: Array
    columns: Array
    starts: Array


def compress(matrix: Any, real: Any, index: Any, *, copy: bool = True) -> Rows:
    """The matrix by rows; the columns may be unsorted or repeated."""
    if isinstance(matrix, np.ndarray):
        rows, columns = np.nonzero(matrix)
        starts = np.searchsorted(rows, np.arange(len(matrix) + 1))
        return Rows(matrix[rows, columns].astype(real), columns.astype(index), starts.astype(index))
    csr = matrix.tocsr()
    used = csr.indptr[-1]
    parts = (csr.data[:used], real), (csr.indices[:used], index), (csr.indptr, index)
    return Rows(*(part.astype(dtype, order="C", copy=copy) for part, dtype in parts))


def empty_rows(count: int, real: Any, index: Any) -> Rows:
    return Rows(np.zeros(0, real), np.zeros(0, index), np.zeros(count + 1, index))


def row_numbers(matrix: Rows) -> Array:
    starts = matrix.starts
    return np.repeat(np.arange(len(starts) - 1, dtype=starts.dtype), starts[1:] - starts[:-1])
