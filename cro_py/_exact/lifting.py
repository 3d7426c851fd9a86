"""An exact solution from floating-point factors (Wan, 2006).

Each round solves for the exact residual and gains some thirty bits. Once there are twice as many
as the denominator has, a continued fraction finds it.
"""

from __future__ import annotations

import itertools
import math
from typing import Any

import numpy as np
import scipy.sparse
import scipy.sparse.linalg
from gmpy2 import lcm, mpz

from .._binding.arrays import Array
from .rationals import Line, Poll, Rational, paced

_LIMB_BITS = 25  # two are taken from each solve; the next round corrects those that are wrong
_SURPLUS_BITS = 48  # that a fraction must match beyond chance
_LEAST_GAIN = 2  # bits a round, on average, below which the factors are no help
_GROWTH = 1.25  # of the number of bits, between two tries at the fractions


class Stalled(Exception):
    """The matrix is singular, or too nearly so for double precision."""


class Lifting:
    """The rows are scaled to integers of one length, after the columns by powers of two."""

    def __init__(self, rows: list[Line], poll: Poll) -> None:
        self._poll, size = poll, len(rows)
        self._starts = np.cumsum([0, *map(len, rows)])
        self._columns = np.array([j for row in rows for j in row])
        factors = [lcm(*(v.denominator for v in row.values())) for row in paced(rows, poll)]
        whole = [
            (v * f).numerator
            for row, f in paced(zip(rows, factors, strict=True), poll)
            for v in row.values()
        ]
        lengths, counts = np.array([v.bit_length() for v in whole]), np.diff(self._starts)
        longest = np.maximum.reduceat(lengths, self._starts[:-1])
        shortfall = np.repeat(longest, counts) - lengths
        column_shifts = np.full(size, shortfall.max())
        np.minimum.at(column_shifts, self._columns, shortfall)
        self._bits = int(longest.max())
        row_shifts = self._bits - longest
        shifts = np.repeat(row_shifts, counts) + column_shifts[self._columns]
        self._values = _objects(whole) << shifts.astype(object)
        self._factors = _objects(factors) << row_shifts.astype(object)
        self._column_shifts = column_shifts.astype(object)
        self._determinant_bits = int(longest.sum() + np.log2(counts).sum() + column_shifts.sum())
        self._weights = np.random.default_rng(0).integers(1, 2**8, size).astype(object)
        self._limb_bits = width = min(_LIMB_BITS, (61 - int(counts.max()).bit_length()) // 2)
        signs, sizes = np.where(self._values < 0, -1, 1), np.abs(self._values)
        limbs = (
            ((sizes >> k) & ((1 << width) - 1)).astype(np.int64)
            for k in paced(range(0, self._bits, width), poll, 1)
        )
        self._limbs = scipy.sparse.vstack(
            [
                scipy.sparse.csr_array((signs * v, self._columns, self._starts), (size, size))
                for v in limbs
            ],
            format="csr",
        )
        parts = _to_floats(self._values, self._bits), self._columns, self._starts
        try:
            self._lu = scipy.sparse.linalg.splu(scipy.sparse.csr_array(parts, (size, size)).tocsc())
        except RuntimeError:
            raise Stalled from None

    def _times_digit(self, digit: Array) -> Array:
        """In halves that 64 bits can multiply, so that few operations are on long integers."""
        size, width = len(digit), self._limb_bits
        halves = np.column_stack([digit & ((1 << width) - 1), digit >> width])
        products = (self._limbs @ halves).reshape(-1, size, 2)
        products[1:, :, 0] += products[:-1, :, 1]
        total = products[-1, :, 1].astype(object)
        for product in products[::-1, :, 0]:
            total = (total << width) + product.astype(object)
        return np.asarray(total)

    def _times(self, x: Array) -> Array:
        rows = paced(itertools.pairwise(self._starts.tolist()), self._poll, 1)
        return _objects([self._values[a:b].dot(x[self._columns[a:b]]) for a, b in rows])

    def solve(self, rhs: list[Rational]) -> tuple[list[Rational], Rational]:
        """Integers, and their common denominator."""
        scaled = _objects(rhs) * self._factors
        scale = lcm(*(v.denominator for v in scaled))
        target = _objects([(v * scale).numerator for v in scaled])
        # target * 2^shift = M (the sum of the digits, each shifted to its place) + residual
        residual, shift, next_try = target, 0, 2 * _SURPLUS_BITS
        digits: list[tuple[Array, int]] = []
        probe, first = mpz(0), None
        while True:
            self._poll()
            length = max(residual.max().bit_length(), residual.min().bit_length())
            step = self._lu.solve(_to_floats(residual, length))
            peak = float(np.abs(step).max())
            # The rest of the solution is about 2^-known; with no residual there is none.
            known = shift + self._bits - length - math.frexp(peak)[1]
            first = known if first is None else first
            if not math.isfinite(peak) or known - first < _LEAST_GAIN * (len(digits) - 8):
                raise Stalled
            if length == 0 or known >= next_try:
                error = mpz(0) if length == 0 else mpz(4) << max(0, shift - known)
                if found := self._fractions(digits, probe, shift, error, target):
                    return list(found[0] << self._column_shifts), found[1] * scale
                if known > 2 * self._determinant_bits + 8 * _SURPLUS_BITS:
                    raise Stalled
                next_try = int(_GROWTH * known)
            place = known + (bits := 2 * self._limb_bits)
            digit = np.rint(np.ldexp(step, bits - math.frexp(peak)[1])).astype(np.int64)
            digits.append((digit, place))
            change, probed = self._times_digit(digit), self._weights.dot(digit.astype(object))
            if (finer := place - shift) > 0:
                residual, probe, shift = residual << finer, probe << finer, place
            else:
                change, probed = change << -finer, probed << -finer
            residual, probe = residual - change, probe + probed

    def _fractions(
        self, digits: list[tuple[Array, int]], probe: Any, shift: int, error: Any, target: Array
    ) -> tuple[Array, Rational] | None:
        """The random sum `probe` has nearly the common denominator, and is far cheaper to try."""
        denominator = _denominator(probe, shift, error * self._weights.sum())
        if denominator is None:
            return None
        total, place = _sum_of(digits)
        total = total << (shift - place)
        for value in paced(total, self._poll):
            more = _denominator(value * denominator, shift, error * denominator)
            if more is None:
                return None
            denominator *= more
        numerators = (total * (2 * denominator) + (mpz(1) << shift)) >> (shift + 1)
        holds = (self._times(numerators) == target * denominator).all()
        return (numerators, denominator) if holds else None


def _objects(numbers: list[Any]) -> Array:
    return np.fromiter(numbers, object, len(numbers))


def _to_floats(whole: Array, bits: int) -> Array:
    """Divided by 2^bits."""
    dropped = max(0, bits - 960)
    kept = (whole >> dropped) if dropped else whole
    return np.asarray(np.ldexp(kept.astype(float), dropped - bits))


def _sum_of(digits: list[tuple[Array, int]]) -> tuple[Array, int]:
    """By halves, so that few of the additions are long. Returns the place of the sum too."""
    if len(digits) == 1:
        return digits[0][0].astype(object) * mpz(1), digits[0][1]
    halves = _sum_of(digits[: len(digits) // 2]), _sum_of(digits[len(digits) // 2 :])
    (high, coarse), (low, fine) = sorted(halves, key=lambda half: half[1])
    return np.asarray((high << (fine - coarse)) + low), fine


def _denominator(number: Any, shift: int, error: Any) -> Any:
    """The least q that makes q * number / 2^shift an integer, to within q times the error; or None
    if that could be chance."""
    one = mpz(1) << shift
    before, remainder, earlier, q = one, number % one, mpz(0), mpz(1)
    most = (shift - error.bit_length() - _SURPLUS_BITS) // 2 if error else shift + 1
    while q.bit_length() <= most + 1:
        if remainder.bit_length() <= q.bit_length() + error.bit_length() and remainder <= q * error:
            return q
        quotient, rest = divmod(before, remainder)
        before, remainder, earlier, q = remainder, rest, q, earlier + quotient * q
    return None
