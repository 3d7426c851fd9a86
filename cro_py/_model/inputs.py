"""Checks and conversions of whatever the caller has for an array."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._binding.arrays import Array
from .errors import InputError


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
