"""From a symmetric matrix, or a triangle that the caller names, to the lower triangle."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._binding.arrays import Rows, compress, compress_dense, row_numbers
from .._binding.library import address_of, build_for
from .errors import InputError

_ABOVE_DIAGONAL = -23


def lower_triangle(matrix: Any, triangle: str | None, real: Any, index: Any) -> Rows:
    if triangle is None:
        if isinstance(matrix, np.ndarray):
            lower = compress_dense(matrix, real, index, lower_only=True)
        else:
            lower = _lower_if_symmetric(compress(matrix, real, index, copy=False))
        return lower or _lower_part(compress(_symmetric(matrix), real, index))
    rows = compress(matrix.T if triangle == "upper" else matrix, real, index)
    numbers = row_numbers(rows)
    stray = np.flatnonzero((rows.columns > numbers) & (rows.values != 0))
    if len(stray):
        i, j = sorted((numbers[stray[0]], rows.columns[stray[0]]), reverse=triangle == "upper")
        raise InputError(
            f"H[{i}, {j}] = {rows.values[stray[0]]} is outside the {triangle} triangle; "
            "for a whole symmetric matrix, leave `triangle` out",
            _ABOVE_DIAGONAL,
        )
    return _lower_part(rows)


def _lower_part(rows: Rows) -> Rows:
    kept = np.flatnonzero(rows.columns <= row_numbers(rows))
    starts = np.searchsorted(kept, rows.starts).astype(rows.starts.dtype)
    return Rows(rows.values[kept], rows.columns[kept], starts)


def _lower_if_symmetric(whole: Rows) -> Rows | None:
    """The usual case, in one pass."""
    n, entries, index = len(whole.starts) - 1, len(whole.values), whole.starts.dtype
    capacity = (entries + n) // 2
    lower = Rows(
        np.empty(capacity, whole.values.dtype), np.empty(capacity, index), np.empty(n + 1, index)
    )
    given, wanted = ([[address_of(part) for part in rows]] for rows in (whole, lower))
    build = build_for(whole.values.itemsize, index.itemsize)
    used = build.lower_triangle(n, entries, given, wanted, address_of(np.empty(n, index)))
    return Rows(lower.values[:used], lower.columns[:used], lower.starts) if used >= 0 else None


def _symmetric(matrix: Any) -> Any:
    """The matrix, with any asymmetry of rounding size (as in a computed X'X) averaged away."""
    epsilon = np.finfo(matrix.dtype if matrix.dtype == np.float32 else float).eps
    matrix = (matrix if isinstance(matrix, np.ndarray) else matrix.tocsr()).astype(float)
    entries = compress(matrix, float, np.int64)
    rows = row_numbers(entries)
    if not np.isfinite(entries.values).all():
        k = int(np.argmin(np.isfinite(entries.values)))
        raise InputError(f"H[{rows[k]}, {entries.columns[k]}] = {entries.values[k]} is not finite")
    skew = compress(matrix - matrix.T, float, np.int64)
    i, j = row_numbers(skew), skew.columns
    roots = np.sqrt(np.abs(matrix.diagonal()))
    violation = np.abs(skew.values) - epsilon**0.75 * roots[i] * roots[j]
    if not (violation > 0).any():
        return (matrix + matrix.T) / 2
    offsets = (entries.columns - rows)[entries.values != 0]
    if (offsets <= 0).all() or (offsets >= 0).all():
        side = "lower" if (offsets <= 0).all() else "upper"
        raise InputError(
            f"H is not symmetric: it holds only its {side} triangle. "
            f'Pass triangle="{side}", or the whole matrix'
        )
    row, column = i[np.argmax(violation)], j[np.argmax(violation)]
    raise InputError(
        f"H is not symmetric: H[{row}, {column}] = {matrix[row, column]} but "
        f"H[{column}, {row}] = {matrix[column, row]}. Pass (H + H.T) / 2"
    )
