"""Lasting space for the answers of a Vertex. On a small problem, making arrays for C to write to
and wrapping its figures would take longer than the work itself."""

from __future__ import annotations

import dataclasses
from typing import Any

import numpy as np

from .._binding.arrays import Array
from .._binding.library import address_of, ffi
from .._model.result import Result
from .._solving.crossover import read_figures

_STRUCTS = {
    name: (ffi.typeof(f"struct {name} *"), (ffi.sizeof(f"struct {name}"),))
    for name in ("data", "point", "rates", "gradients", "selection", "intervals", "solution")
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
    """A call's report and a point, side by side, so that one copy takes them all."""

    def __init__(self, n: int, m: int, real: Any, index: Any, offset: float) -> None:
        self.offset, self.places, size = offset, {}, ffi.sizeof("struct result")
        for name in _POINT:
            dtype, length = index if "_" in name else real, m if name[0] in "cy" else n
            self.places[name] = dtype, length, size
            size += -(-length * dtype.itemsize // 8) * 8
        self._memory = bytearray(size)
        self.report = ffi.from_buffer("struct result *", self._memory)
        self.report.size = ffi.sizeof("struct result")
        self.arrays = {name: np.frombuffer(self._memory, *self.places[name]) for name in _POINT}
        self.struct = new_struct("point", **self.arrays)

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
