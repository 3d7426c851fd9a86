"""A replacement for `galahad.cro`: `from cro_py import cro`. See docs/galahad.md."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._binding.arrays import Array
from ._binding.library import Handle, build_for, ffi
from ._model.errors import InputError, error_for
from ._model.inputs import integers, statuses, vector
from ._solving.records import read_record, write_record
from ._solving.reserved import with_reserved_keys

__all__ = ["crossover_solution", "initialize", "terminate"]

_BUILD = build_for(8, 8)


def initialize() -> dict[str, Any]:
    """The default options, as a new dict."""
    defaults = Handle(_BUILD).defaults
    options = read_record(_BUILD.control, ffi.buffer(defaults))
    return with_reserved_keys(options)


def crossover_solution(
    n: int,
    m: int,
    m_equal: int,
    g: ArrayLike,
    H_ne: int,
    H_val: ArrayLike | None,
    H_col: ArrayLike | None,
    H_ptr: ArrayLike | None,
    A_ne: int,
    A_val: ArrayLike | None,
    A_col: ArrayLike | None,
    A_ptr: ArrayLike | None,
    c_l: ArrayLike | None,
    c_u: ArrayLike | None,
    x_l: ArrayLike,
    x_u: ArrayLike,
    x: ArrayLike,
    c: ArrayLike | None,
    y: ArrayLike | None,
    z: ArrayLike,
    x_stat: ArrayLike,
    c_stat: ArrayLike | None,
    options: Mapping[str, Any] | None = None,
) -> tuple[Array, Array, Array, Array, Array, Array, dict[str, Any]]:
    """Move the multipliers of a solution onto an independent subset of its active constraints.

    It returns new arrays x, c, y, z, x_stat and c_stat, and the dict `inform`.

    Args:
        n, m, m_equal: The numbers of variables, of rows, and of equalities, which come first.
        g: The linear costs.
        H_ne, H_val, H_col, H_ptr: The lower triangle of H by rows, counting from 0.
        A_ne, A_val, A_col, A_ptr: A in the same form.
        c_l, c_u, x_l, x_u: The bounds of the rows and of the variables.
        x, c, y, z: The solution, with c = Ax and Hx + g = A'y + z.
        x_stat, c_stat: Negative on a lower bound, positive on an upper one, and 0 if inactive.
        options: A dict as from `initialize()`. Those that are left out take their defaults.

    Raises:
        CroError: With GALAHAD's status, and a message that names the cause.
    """
    for name, size, least in (("n", n, 1), ("m", m, 0), ("H_ne", H_ne, 0), ("A_ne", A_ne, 0)):
        if not isinstance(size, (int, np.integer)) or size < least:
            raise InputError(f"{name} = {size!r} is not an integer of at least {least}")
    point = (
        _reals("x", x, n),
        _reals("c", c, m),
        _reals("y", y, m),
        _reals("z", z, n),
        statuses("x_stat", x_stat, n, np.int64),
        statuses("c_stat", () if c_stat is None else c_stat, m, np.int64),
    )
    arguments = (
        *_matrix("H", n, H_ne, H_val, H_col, H_ptr),
        *_matrix("A", m, A_ne, A_val, A_col, A_ptr),
        _reals("g", g, n),
        _reals("c_l", c_l, m),
        _reals("c_u", c_u, m),
        _reals("x_l", x_l, n),
        _reals("x_u", x_u, n),
        *point,
    )
    handle = _BUILD.take_handle()
    control, inform = bytearray(ffi.buffer(handle.defaults)), bytearray(_BUILD.inform.size)
    write_record(_BUILD.control, control, {} if options is None else options)
    _BUILD.crossover_solution(
        handle.data,
        ffi.from_buffer(control),
        ffi.from_buffer(inform),
        n,
        m,
        m_equal,
        *(ffi.from_buffer(part) if isinstance(part, np.ndarray) else part for part in arguments),
    )
    message = ffi.string(_BUILD.last_message(handle.data)).decode(errors="replace")
    _BUILD.idle_handles.append(handle)
    report = with_reserved_keys(read_record(_BUILD.inform, inform))
    if report["status"] != 0:
        raise error_for(report["status"], message)
    return (*point, report)


def terminate() -> None:
    """Free the workspace that earlier calls have kept."""
    _BUILD.idle_handles.clear()


def _reals(name: str, given: ArrayLike | None, length: int) -> Array:
    return vector(name, () if given is None else given, length, np.float64)


def _matrix(
    name: str, rows: int, entries: int, values: Any, columns: Any, starts: Any
) -> tuple[Any, ...]:
    if entries == 0 and (starts is None or len(starts) == 0):
        starts = np.zeros(rows + 1, np.int64)
    return (
        entries,
        _reals(f"{name}_val", values, entries),
        integers(f"{name}_col", () if columns is None else columns, entries, np.int64),
        integers(f"{name}_ptr", () if starts is None else starts, rows + 1, np.int64),
    )
