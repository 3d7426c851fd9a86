"""GALAHAD's control and inform structs, as bytes and as nested dicts."""

from __future__ import annotations

import functools
import numbers
import struct
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from .._binding.library import Field
from .._model.errors import InputError

_CODES = {
    ("flag", 1): "?",
    ("integer", 4): "i",
    ("integer", 8): "q",
    ("real", 4): "f",
    ("real", 8): "d",
}
# The built-in types come first, since a test against an abstract one is slow.
_TYPES: dict[str, tuple[type, ...]] = {
    "flag": (int, np.bool_, numbers.Integral),
    "integer": (int, numbers.Integral),
    "real": (float, numbers.Real),
}


class _Number(NamedTuple):
    types: tuple[type, ...]
    codec: struct.Struct
    offset: int


class _Layout:
    """The members of one struct by key. They number hundreds, so each must cost little."""

    def __init__(self, record: Field) -> None:
        # GALAHAD's Python calls a nested control "options", and has no choice of indexing.
        self.fields = {
            name.replace("_control", "_options") if field.kind == "nested" else name: field
            for name, field in record.members.items()
            if name != "f_indexing"
        }
        self.numbers = {
            key: _Number(_TYPES[f.kind], struct.Struct(_CODES[f.kind, f.size]), f.offset)
            for key, f in sorted(self.fields.items(), key=lambda item: item[1].offset)
            if f.kind in _TYPES
        }
        self.others = {key: f for key, f in self.fields.items() if key not in self.numbers}
        codes, end = "=", 0
        for _, codec, offset in self.numbers.values():
            codes += f"{offset - end}x{codec.format}"
            end = offset + codec.size
        self.all_numbers = struct.Struct(codes)


_layout_of = functools.cache(_Layout)


def read_record(record: Field, memory: Any) -> dict[str, Any]:
    layout = _layout_of(record)
    values = dict(zip(layout.numbers, layout.all_numbers.unpack_from(memory), strict=True))
    for key, field in layout.others.items():
        if field.kind == "nested":
            values[key] = read_record(field, memory)
        else:
            text = memory[field.offset : field.offset + field.size]
            values[key] = text.partition(b"\0")[0].decode(errors="replace")
    return values


def write_record(
    record: Field, memory: Any, values: Mapping[str, Any], path: str = "options"
) -> None:
    if not isinstance(values, Mapping):
        raise InputError(f"{path} must be a dict, not {type(values).__name__}")
    layout = _layout_of(record)
    for key, value in values.items():
        if key in layout.numbers:
            types, codec, offset = layout.numbers[key]
            try:
                codec.pack_into(memory, offset, value)
                valid = isinstance(value, types)
            except (struct.error, OverflowError, TypeError, ValueError):
                valid = False
            if not valid:
                kind = layout.fields[key].kind
                raise InputError(f"{path}[{key!r}] = {value!r} is not a valid {kind}")
        elif key in layout.others:
            _write_member(layout.others[key], memory, value, f"{path}[{key!r}]")
        # GALAHAD's dicts hold the controls of METIS as well, which we have no use for.
        elif not (key == "nodend_options" and "ordering" in layout.fields):
            raise InputError(f"{path}[{key!r}] is not an option")


def _write_member(field: Field, memory: Any, value: Any, name: str) -> None:
    if field.kind == "nested":
        write_record(field, memory, value, name)
        return
    text = value.rstrip(" ").encode() if isinstance(value, str) else None
    if text is None or len(text) >= field.size:
        raise InputError(f"{name} must be a string of at most {field.size - 1} bytes")
    memory[field.offset : field.offset + field.size] = text.ljust(field.size, b"\0")
