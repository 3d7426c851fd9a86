"""Conversions from whatever the caller has to the arrays that C takes."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError

Array = NDArray[Any]


class Rows(NamedTuple):
    """A matrix by compressed rows, in the order of the C arguments."""

    values: Array
    columns: Array
    starts: Array


def numbers(name: str, given: Any) -> Array:
    """An array of real numbers, not yet copied."""
    try:
        array = np.asarray(given)
        if array.dtype.kind == "O":
            array = array.astype(float)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} is not an array of numbers: {error}") from None
    if array.dtype.kind not in "fiub":
        raise InputError(f"{name} must hold real numbers, not {array.dtype}")
    return array


def vector(name: str, given: Any, length: int, dtype: Any) -> Array:
    """A new one-dimensional array. A single row or column is accepted too."""
    array = numbers(name, given)
    if array.shape != (length,) and array.shape not in ((length, 1), (1, length)):
        raise InputError(f"{name} has shape {array.shape}, but needs {length} entries")
    return array.astype(dtype).ravel()


def integers(name: str, given: Any, length: int, dtype: Any) -> Array:
    array = numbers(name, given)
    if array.dtype.kind == "f" and not (np.isfinite(array) & (array == np.round(array))).all():
        raise InputError(f"{name} must hold whole numbers")
    return vector(name, array, length, dtype)


def statuses(name: str, given: Any, length: int, dtype: Any) -> Array:
    """Only the signs matter on entry, and taking them first loses nothing to a narrower type."""
    array = numbers(name, given)
    if array.dtype.kind == "b":
        raise InputError(f"{name} must hold -1 (lower bound), 0 or 1 (upper bound), not booleans")
    if array.dtype.kind == "f":
        array = integers(name, array, length, array.dtype)
    return vector(name, np.sign(array), length, dtype)


def as_matrix(name: str, given: Any) -> Any:
    """A SciPy matrix as it is, and anything else as a two-dimensional array."""
    matrix = given if hasattr(given, "tocsr") else numbers(name, given)
    if matrix.dtype.kind not in "fiub":
        raise InputError(f"{name} must hold real numbers, not {matrix.dtype}")
    if len(matrix.shape) != 2:
        raise InputError(f"{name} has shape {matrix.shape}, but must be a matrix")
    return matrix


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
