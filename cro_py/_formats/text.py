"""Text as editors save it and archivers pack it, and the numbers in it."""

from __future__ import annotations

import bz2
import codecs
import contextlib
import gzip
import io
import lzma
import math
import os
import zlib
from collections.abc import Callable, Iterator
from decimal import Context, Decimal
from pathlib import Path
from typing import Any

from .._model.errors import NO_MEMORY, InputError, OutOfMemoryError

# A file may unpack to 200 times its size or to 64 MiB, and none may hold more than 2 GiB.
_MOST_GROWTH, _ALWAYS_ALLOWED, _LARGEST = 200, 64 << 20, 2 << 30
_HELD_AT_ONCE = 32 << 20
_AMPLE_DIGITS = Context(prec=40)
_UNPACKERS: dict[bytes, Callable[[io.BytesIO], Any]] = {
    b"\x1f\x8b": gzip.open,
    **{b"BZh%d1AY&SY" % level: bz2.open for level in range(1, 10)},
    b"\xfd7zXZ\0": lzma.open,
}
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


_PLAINER = {
    chr(code): " " for code in range(0x3001) if chr(code).isspace() and chr(code) not in "\t\n "
}
_PLAINER["\u2212"] = "-"


class FormatError(Exception):
    """A fault at a line of a file, whose name the caller adds. Line 0 means the whole file."""

    def __init__(self, line: int, cause: str) -> None:
        super().__init__(cause)
        self.line = line


def _read_bytes(path: Path) -> bytes:
    with path.open("rb") as file:
        too_large = os.fstat(file.fileno()).st_size > _LARGEST
        data = b"" if too_large else b"".join(_chunks(file, _LARGEST))
    if too_large or len(data) > _LARGEST:
        raise InputError(f"{path} is larger than the limit of {_LARGEST >> 20} MiB")
    unpack = next((call for mark, call in _UNPACKERS.items() if data.startswith(mark)), None)
    if not unpack:
        return data
    # A large file is unpacked twice, so that one past the limit is never held.
    limit, held, size = min(_LARGEST, max(_ALWAYS_ALLOWED, _MOST_GROWTH * len(data))), [], 0
    for chunk in _chunks(unpack(io.BytesIO(data)), limit):
        size += len(chunk)
        if size <= _HELD_AT_ONCE:
            held.append(chunk)
    if size > limit:
        advice = "; unpack it first if that is right" if limit < _LARGEST else ""
        raise InputError(f"{path} unpacks to more than the limit of {limit >> 20} MiB{advice}")
    return b"".join(held if size <= _HELD_AT_ONCE else _chunks(unpack(io.BytesIO(data)), limit))


def _chunks(file: Any, limit: int) -> Iterator[bytes]:
    """Stops soon after the limit."""
    while limit >= 0 and (chunk := file.read(1 << 22)):
        limit -= len(chunk)
        yield chunk


@contextlib.contextmanager
def reading(path: Path) -> Iterator[None]:
    """Puts the file's name into what goes wrong."""
    try:
        yield
    except FormatError as error:
        place = f"{path}, line {error.line}" if error.line else path
        raise InputError(f"{place}: {error}") from None
    except MemoryError:
        raise OutOfMemoryError(f"out of memory while reading {path}", NO_MEMORY) from None


def read_text(path: Path) -> str:
    """Unpacked and decoded, with plain line ends, blanks and minus signs."""
    try:
        data = _read_bytes(path)
    except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"cannot read {path}: {reason}") from None
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8-sig")
    if encoding == "utf-8-sig" and 0 in data[:2]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        text = data.decode("latin-1")  # only names and comments can depend on the code page
    if "\0" in text:
        kind = "a zip archive or a workbook, " if data.startswith(b"PK") else ""
        raise InputError(f"{path} is {kind}not a text file")
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    for odd, plain in _PLAINER.items():
        text = text.replace(odd, plain) if odd in text else text
    return text.rstrip("\x1a")


def _quotient(above: str, below: str) -> float:
    """The terms may be too large for a float."""
    if not (below[:1].isdigit() and above[-1:].isdigit()):
        raise ValueError
    return float(_AMPLE_DIGITS.divide(Decimal(above), Decimal(below)))


def maybe_number(word: str) -> float | None:
    """Takes fractions, Fortran's exponents and infinities, but no NaN and none of Python's own
    spellings."""
    above, slash, below = word.replace("D", "e").replace("d", "e").partition("/")
    try:
        value = _quotient(above, below) if slash else float(above)
    except (ArithmeticError, ValueError):
        return None
    return None if math.isnan(value) or "_" in word or not word.isascii() else value


def number(line: int, word: str, *, finite: bool = True) -> float:
    value = maybe_number(word)
    if value is None or (finite and math.isinf(value)):
        kind = "a finite number" if finite else "a number"
        raise FormatError(line, f"{word!r} is not {kind}; write it as in -1234.5")
    return value


def some_of(names: list[str]) -> str:
    return ", ".join(names[:3]) + (f" and {len(names) - 3} more" if len(names) > 3 else "")
