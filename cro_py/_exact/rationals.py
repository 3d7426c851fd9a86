"""gmpy2's numbers, and sparse vectors of them."""

from __future__ import annotations

import itertools
import numbers
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from typing import Any, NamedTuple, TypeVar

try:
    from gmpy2 import mpq
except ModuleNotFoundError:  # enough to compare a proof's problem with a model
    mpq = Fraction

__all__ = [
    "ONE",
    "ZERO",
    "Line",
    "Poll",
    "Rational",
    "dot",
    "mpq",
    "paced",
    "to_fraction",
    "transposed",
]

Rational = Any  # an mpq, an mpz or an int
Line = dict[int, Rational]  # a row or a column, without zeros
Poll = Callable[[], None]  # raises once the time is up, or the caller says stop
Item = TypeVar("Item")
ZERO, ONE = mpq(0), mpq(1)


def dot(line: Line, dense: list[Rational]) -> Rational:
    return sum((entry * known for j, entry in line.items() if (known := dense[j])), ZERO)


def paced(items: Iterable[Item], poll: Poll, batch: int = 16) -> Iterator[Item]:
    """The same items, with a look at the clock before each batch. For a loop that can be long."""
    remaining = iter(items)
    while chunk := list(itertools.islice(remaining, batch)):
        poll()
        yield from chunk


def transposed(lines: list[Line], width: int, poll: Poll) -> list[Line]:
    across: list[Line] = [{} for _ in range(width)]
    for i, line in paced(enumerate(lines), poll):
        for j, entry in line.items():
            across[j][i] = entry
    return across


@numbers.Rational.register
class _Reduced(NamedTuple):
    numerator: int
    denominator: int


def to_fraction(number: Rational) -> Fraction:
    """Fraction takes another Rational's terms as they are. Its own gcd would be far slower."""
    reduced: Any = _Reduced(int(number.numerator), int(number.denominator))
    return Fraction(reduced)
