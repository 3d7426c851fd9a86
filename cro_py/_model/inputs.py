"""Checks and conversions of whatever the caller has for an array."""

from __future__ import annotations

import math
from decimal import Decimal
from fractions import Fraction
from numbers import Rational
from typing import Any

import numpy as np

from .._binding.arrays import Array
from .errors import InputError

BOUND_NAMES = ("c_l", "c_u", "x_l", "x_u")


def saturated(number: Any) -> float:
    try:
        return float(number)
    except OverflowError:
        return math.inf if number > 0 else -math.inf


def numbers(name: str, given: Any) -> Array:
    """An array of real numbers, not yet copied. A bound that no float can hold becomes infinite."""
    try:
        array = np.asarray(given)
        if array.dtype.kind == "O" and name in BOUND_NAMES:
            array = np.array([*map(saturated, array.flat)]).reshape(array.shape)
        elif array.dtype.kind == "O":
            array = array.astype(float)
    except (OverflowError, TypeError, ValueError) as error:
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


def chosen(name: str, given: Any, length: int) -> Array:
    """A mask, from a mask, from one truth value for all, or from indices."""
    listed, mask = np.asarray(given), np.zeros(length, bool)
    if listed.dtype == bool and listed.shape in ((), (length,)):
        return np.asarray(mask | listed)
    if listed.size and (
        listed.dtype.kind not in "iu" or listed.min() < 0 or listed.max() >= length
    ):
        raise InputError(f"{name} must be a mask of length {length}, or indices below that")
    mask[listed.astype(np.intp)] = True
    return mask


def selection(name: str, given: Any, count: int, dtype: Any) -> Array:
    """Indices, from any NumPy index of one dimension: a mask, a slice or numbers from the end."""
    everything = np.arange(count, dtype=dtype)
    try:
        index = given if isinstance(given, slice) else np.asarray(given)
        is_empty = not isinstance(index, slice) and index.size == 0
        return np.array(everything[slice(0) if is_empty else index]).ravel()
    except (IndexError, TypeError, ValueError) as error:
        raise InputError(f"{name} is not a selection from {count}: {error}") from None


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


Entries = dict[tuple[int, ...], Fraction]


def holds_floats(given: Any) -> bool:
    """Or nothing. Such an argument has no numbers for `unrounded`."""
    return (
        given is None
        or type(given) is float
        or getattr(getattr(given, "dtype", None), "kind", "") == "f"
    )


def unrounded(given: Any, shape: tuple[int, ...], real: np.dtype[Any]) -> Entries:
    """The integers, fractions and decimals in a checked argument that `real` cannot hold, and all
    the large ones, since as bounds they are finite where a float would not be."""
    sparse = given.tocoo() if hasattr(given, "tocoo") else None
    array = np.asarray(given if sparse is None else sparse.data)
    large = float(1 / np.finfo(real).eps)
    if array.dtype.kind != "O" and np.abs(array[np.isfinite(array)] * 1.0).max(initial=0) < large:
        return {}
    if sparse is None:
        array = np.asarray(given, object)
        places: Any = np.ndindex(shape)
        array = array.ravel() if array.ndim else np.full(math.prod(shape), array.item(), object)
    else:
        sparse = sparse.copy()
        sparse.sum_duplicates()
        places, array = zip(sparse.row.tolist(), sparse.col.tolist(), strict=True), sparse.data
    exact = (
        (place, Fraction(int(v) if isinstance(v, np.integer) else v))
        for place, v in zip(places, array.tolist(), strict=True)
        if isinstance(v, Rational) or (isinstance(v, Decimal) and v.is_finite())
    )
    return {place: v for place, v in exact if abs(v) >= large or v != float(real.type(float(v)))}
