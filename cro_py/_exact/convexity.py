"""Evidence that H is positive semi-definite, or a direction that shows it is not.

The variables are split in two. On the first part H is safely definite, and a rounded Cholesky
factor shows that: what it leaves of H is diagonally dominant. Each of the others gets an exact
direction, conjugate to all that come before it, along which H does not curve down.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
import scipy.sparse
import scipy.sparse.linalg
from gmpy2 import mpq
from scipy.sparse.csgraph import connected_components

from .checker import dominance
from .clock import Clock
from .linear import System
from .model import rounded_matrix
from .rationals import ONE, ZERO, Line, Rational, paced

_MARGIN = 2.0**-33  # of the unit diagonal: far above the rounding of a factor, summed over a row
_FACTOR_BITS = 52
_LARGEST_BY_DIRECTIONS = 12  # so few are cheap, and leave nothing approximate in a small proof


class Convexity(NamedTuple):
    scales: Line  # of the first part; 1 where there is none
    squares: list[Line]
    directions: dict[int, Line]  # in their order


def _times(hessian: list[Line], direction: Line, clock: Clock) -> Line:
    product: Line = {}
    for j, weight in paced(direction.items(), clock.poll):
        for i, entry in hessian[j].items():
            product[i] = product.get(i, ZERO) + weight * entry
    return product


def curvature(hessian: list[Line], direction: Line, clock: Clock) -> Rational:
    return sum(
        (direction.get(j, ZERO) * v for j, v in _times(hessian, direction, clock).items()), ZERO
    )


def _definite_part(hessian: list[Line], block: list[int], clock: Clock) -> tuple[Line, list[Line]]:
    """The scales and the squares. A pivot below the margin is left out, and the rest redone."""
    kept = [j for j in block if hessian[j].get(j, ZERO) > 0]
    scales = {
        j: mpq(2)
        ** ((hessian[j][j].denominator.bit_length() - hessian[j][j].numerator.bit_length()) // 2)
        for j in kept
    }
    place = {j: p for p, j in enumerate(kept)}
    lines = [
        {
            place[i]: min(max(scales[i] * v * scales[j], -8), 8)
            for i, v in hessian[j].items()
            if i in place
        }
        for j in paced(kept, clock.poll)
    ]
    matrix: Any = rounded_matrix(lines, len(kept), clock.poll) - _MARGIN * scipy.sparse.identity(
        len(kept)
    )
    names = np.array(kept, int)
    while len(names):
        clock.step("convexity")
        try:
            lu = scipy.sparse.linalg.splu(
                matrix.tocsc(), "MMD_AT_PLUS_A", 0, options={"SymmetricMode": True}
            )
        except RuntimeError:
            break
        pivots = lu.U.diagonal()
        if (good := (pivots > 0)[lu.perm_c]).all():
            factor = lu.L.tocsc().copy()
            factor.data *= np.repeat(
                np.ldexp(np.sqrt(pivots), _FACTOR_BITS), np.diff(factor.indptr)
            )
            rows, values = (
                names[np.argsort(lu.perm_c)][factor.indices].tolist(),
                map(int, factor.data.tolist()),
            )
            entries = list(zip(rows, values, strict=True))
            squares = [
                {j: v for j, v in entries[a:b] if v}
                for a, b in zip(factor.indptr, factor.indptr[1:], strict=False)
            ]
            scales = {j: scales[j] * 2**_FACTOR_BITS for j in names.tolist()}
            if all(
                paced(dominance({j: hessian[j] for j in scales}, scales, squares), clock.poll, 1)
            ):
                return scales, squares
            break
        matrix, names = matrix.tocsr()[good][:, good], names[good]
    return {}, []


def _conjugate_to(hessian: list[Line], part: list[int], rest: list[int], clock: Clock) -> Any:
    place = {j: p for p, j in enumerate(part)}
    system = System(
        [
            {place[i]: v for i, v in hessian[j].items() if i in place}
            for j in paced(part, clock.poll)
        ],
        clock.poll,
    )
    for k in rest:
        clock.step("convexity")
        solved, scale = system.solve([-hessian[k].get(j, ZERO) for j in part])
        yield k, {j: v for j, v in zip(part, solved, strict=True) if v} | {k: ONE * scale}


def _combined(line: Line, multiple: Rational, other: Line) -> Line:
    total = line | {j: line.get(j, ZERO) + multiple * v for j, v in other.items()}
    return {j: v for j, v in total.items() if v}


def _extend(
    evidence: Convexity, hessian: list[Line], block: list[int], clock: Clock
) -> Line | None:
    """By one connected block, or else returns the direction."""
    if all(paced(dominance({j: hessian[j] for j in block}, {}, []), clock.poll, 1)):
        return None
    scales, squares = (
        _definite_part(hessian, block, clock) if len(block) > _LARGEST_BY_DIRECTIONS else ({}, [])
    )
    evidence.scales.update(scales)
    evidence.squares.extend(squares)
    earlier: list[tuple[Line, Rational, Line]] = []
    for k, direction in _conjugate_to(
        hessian, list(scales), [j for j in block if j not in scales], clock
    ):
        for other, bend, pull in paced(earlier, clock.poll):
            coupling = sum((v * direction.get(j, ZERO) for j, v in pull.items()), ZERO)
            if coupling and not bend:
                steep = abs(curvature(hessian, direction, clock)) + abs(coupling)
                return _combined(direction, -steep / coupling, other)
            if coupling:
                direction = _combined(direction, -coupling / bend, other)
        pull = {j: v for j, v in _times(hessian, direction, clock).items() if v}
        if (bend := direction[k] * pull.get(k, ZERO)) < 0:
            return dict(direction)
        if pull:
            earlier.append((direction, bend, pull))
        evidence.directions[k] = {j: v / direction[k] for j, v in direction.items()}
    return None


def show_convexity(hessian: list[Line], clock: Clock) -> Convexity | Line:
    evidence = Convexity({}, [], {})
    if not any(hessian):
        return evidence
    pattern = rounded_matrix(
        [dict.fromkeys(line, 1) for line in paced(hessian, clock.poll)], len(hessian), clock.poll
    )
    blocks: dict[int, list[int]] = {}
    for j, label in enumerate(connected_components(pattern, directed=False)[1].tolist()):
        blocks.setdefault(label, []).append(j)
    for block in blocks.values():
        if direction := _extend(evidence, hessian, block, clock):
            return direction
    return evidence
