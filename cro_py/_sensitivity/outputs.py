"""Lasting space for the answers of a Vertex. On a small problem, making arrays for C to write to
and wrapping its figures would take longer than the work itself."""

from __future__ import annotations

import dataclasses
from typing import Any

import numpy as np

from .._binding.arrays import Array
from .._binding.library import address_of, ffi
from .._model.errors import CroError
from .._model.result import Result
from .._solving.crossover import failure_of, read_figures

_QUESTIONS = ("data", "edits", "selection")
_REPORT, _REPORT_SIZE = ffi.typeof("struct result *"), ffi.sizeof("struct result")
_STRUCTS = {
    name: (ffi.typeof(f"struct {name} *"), (ffi.sizeof(f"struct {name}"),))
    for name in (*_QUESTIONS, "point", "rates", "gradients", "intervals", "solution")
}
_POINT = ("x", "c", "y", "z", "x_stat", "c_stat", "x_pinned")
_FIELDS = tuple(field.name for field in dataclasses.fields(Result))
_FIGURES = tuple(name for name in _FIELDS if name not in (*_POINT, "solver", "solver_seconds"))


def new_struct(name: str, **arrays: Array) -> Any:
    """The caller keeps the arrays alive."""
    made = ffi.new(*_STRUCTS[name])
    for key, array in arrays.items():
        setattr(made, key, address_of(array))
    return made


class Outputs:
    """A struct with arrays of one type, each of whose entries has the shape `entry`."""

    def __init__(self, name: str, dtype: Any, entry: tuple[int, ...], **lengths: int) -> None:
        self._block = block = np.empty((sum(lengths.values()), *entry), dtype)
        self.struct, self._parts, end = ffi.new(*_STRUCTS[name]), [], 0
        for key, length in lengths.items():
            self._parts.append(part := slice(end, end := end + length))
            setattr(self.struct, key, address_of(block[part]))

    def copies(self) -> list[Array]:
        block = self._block.copy()
        return [block[part] for part in self._parts]


class PointOutputs:
    """A call's report and a point, side by side, so that one copy takes them all. It also has room
    for the proof of a failure."""

    def __init__(self, n: int, m: int, real: Any, index: Any, offset: float) -> None:
        self.offset, size = offset, _REPORT_SIZE
        self.places: dict[str, tuple[Any, int, int]] = {}
        kinds = (real, n), (real, m), (real, m), (real, n), (index, n), (index, m), (index, n)
        for name, (dtype, length) in zip(_POINT, kinds, strict=True):
            self.places[name] = dtype, length, size
            size += (length * dtype.itemsize + 7) & ~7
        self._memory, self._proof = bytearray(size), np.zeros(2 * n + m, real)
        self.report = ffi.from_buffer(_REPORT, self._memory)
        self.report.size = _REPORT_SIZE
        start, (kind, sizes) = address_of(self._memory), _STRUCTS["point"]
        self.struct = ffi.new(kind, (*sizes, *[start + at for _, _, at in self.places.values()]))

    def array(self, name: str) -> Array:
        return np.frombuffer(self._memory, *self.places[name])

    def receive_proofs(self, options: Any) -> None:
        start, (real, n, _) = address_of(self._proof), self.places["x"]
        options.feasible_x = options.last_x = start
        options.ray = options.certificate_z = start + n * real.itemsize
        options.certificate_y = start + 2 * n * real.itemsize

    def failure(self, *, solving: bool = True, moving: bool = False) -> CroError:
        n = self.places["x"][1]
        x, z, y = np.split(self._proof.copy(), [n, 2 * n])
        self._proof.fill(0)
        return failure_of(self.report, x, y, z, solving=solving, moving=moving)

    def result(self) -> Result:
        result = object.__new__(_PackedResult)
        result._memory, result._places, result._offset = self._memory[:], self.places, self.offset
        return result


class _OnFirstUse:
    def __init__(self, name: str) -> None:
        self._name = name

    def __get__(self, result: _PackedResult | None, _owner: object) -> Any:
        if result is None:
            return self
        name, memory, known = self._name, result._memory, result.__dict__
        if name in _POINT:
            return known.setdefault(name, np.frombuffer(memory, *result._places[name]))
        pinned = np.frombuffer(memory, *result._places["x_pinned"])
        for pair in zip(_FIGURES, read_figures(memory, pinned, result._offset), strict=True):
            known.setdefault(*pair)
        return known[name]


class _PackedResult(Result):
    """Its fields are unpacked as they are read. It is copied and pickled as a plain Result."""

    _memory: bytearray
    _places: dict[str, Any]
    _offset: float

    def __reduce__(self) -> tuple[Any, ...]:
        return Result, tuple(getattr(self, name) for name in _FIELDS)


for _name in (*_POINT[:-1], *_FIGURES):
    setattr(_PackedResult, _name, _OnFirstUse(_name))
