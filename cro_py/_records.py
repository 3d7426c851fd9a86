"""GALAHAD's control and inform structs, as bytes and as nested dicts."""

from __future__ import annotations

import numbers
import struct
from collections.abc import Mapping
from typing import Any

import numpy as np

from ._binding import Field
from ._errors import InputError

_CODES = {
    ("flag", 1): "?",
    ("integer", 4): "i",
    ("integer", 8): "q",
    ("real", 4): "f",
    ("real", 8): "d",
}
_TYPES = {"flag": (numbers.Integral, np.bool_), "integer": numbers.Integral, "real": numbers.Real}


def _keyed(record: Field) -> dict[str, Field]:
    """GALAHAD's Python calls a nested control "options", and has no choice of indexing."""
    return {
        name.replace("_control", "_options") if field.kind == "nested" else name: field
        for name, field in record.members.items()
        if name != "f_indexing"
    }


def read_record(record: Field, memory: Any) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for key, field in _keyed(record).items():
        if field.kind == "nested":
            values[key] = read_record(field, memory)
        elif field.kind == "text":
            text = bytes(memory[field.offset : field.offset + field.size])
            values[key] = text.partition(b"\0")[0].decode(errors="replace")
        else:
            values[key] = struct.unpack_from(_CODES[field.kind, field.size], memory, field.offset)[
                0
            ]
    return values


def write_record(
    record: Field, memory: Any, values: Mapping[str, Any], path: str = "options"
) -> None:
    if not isinstance(values, Mapping):
        raise InputError(f"{path} must be a dict, not {type(values).__name__}")
    fields = _keyed(record)
    for key, value in values.items():
        name, field = f"{path}[{key!r}]", fields.get(key)
        if key == "nodend_options" and "ordering" in fields:
            continue  # controls of METIS, which GALAHAD's dicts hold and we have no use for
        if field is None:
            raise InputError(f"{name} is not an option")
        if field.kind == "nested":
            write_record(field, memory, value, name)
        else:
            memory[field.offset : field.offset + field.size] = _encode(field, name, value)


def _encode(field: Field, name: str, value: Any) -> bytes:
    if field.kind == "text":
        text = value.rstrip(" ").encode() if isinstance(value, str) else None
        if text is None or len(text) >= field.size:
            raise InputError(f"{name} must be a string of at most {field.size - 1} bytes")
        return text.ljust(field.size, b"\0")
    try:
        if isinstance(value, _TYPES[field.kind]):  # type: ignore[arg-type]
            return struct.pack(_CODES[field.kind, field.size], value)
    except (struct.error, OverflowError):
        pass
    raise InputError(f"{name} = {value!r} is not a valid {field.kind}")
