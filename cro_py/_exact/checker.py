"""Checks a proof by multiplying and comparing. It needs nothing but Python's standard library:

    python checker.py PROOF

It reads the JSON that the manual describes, and VIPR files that derive one linear combination.
"""

from __future__ import annotations

import functools
import json
import math
import re
import sys
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from typing import Any

Vector = dict[int, Any]


class Rejected(Exception):
    """The proof does not hold, or is no proof."""


def demand(condition: object, fault: str) -> None:
    if not condition:
        raise Rejected(fault)


@functools.lru_cache(4096)
def integer(digits: str) -> int:
    """By halves, since int() refuses long ones."""
    half = len(digits) // 2
    return (
        int(digits) if half < 300 else integer(digits[:-half]) * 10**half + integer(digits[-half:])
    )


def terms(text: str) -> tuple[int, int]:
    found = re.fullmatch(r"(-?)([0-9]+)(?:/([1-9][0-9]*))?", text)
    if not found:
        raise Rejected(f"{text[:40]!r} is not a fraction")
    return integer(found[2]) * (-1 if found[1] else 1), integer(found[3] or "1")


def index(word: object, size: int) -> int:
    demand(str(word).isdecimal() and int(str(word)) < size, f"index {word} is out of range")
    return int(str(word))


def vector(entries: dict[str, str], size: int) -> Vector:
    found = {index(j, size): Fraction(*terms(v)) for j, v in entries.items()}
    demand(len(found) == len(entries), "an index occurs twice")
    return {j: v.numerator if v.denominator == 1 else v for j, v in found.items()}


def whole(entries: dict[str, str], size: int) -> tuple[Vector, int]:
    """Integers and their common denominator, so that no sum needs a long gcd."""
    pairs = {index(j, size): terms(v) for j, v in entries.items()}
    scale = math.lcm(*sorted({q for _, q in pairs.values()}, reverse=True))
    factors = {q: scale // q for q in {q for _, q in pairs.values()}}
    return {j: p * factors[q] for j, (p, q) in pairs.items()}, scale


def dot(line: Vector, x: Vector) -> Any:
    return sum(v * x[j] for j, v in line.items() if j in x)


def combine(lines: Any, weights: Vector) -> Vector:
    total: Vector = {}
    for i, weight in weights.items():
        for j, v in lines[i].items():
            total[j] = total.get(j, 0) + weight * v
    return {j: v for j, v in total.items() if v}


def dominance(H: dict[int, Vector], scales: Vector, squares: list[Vector]) -> Iterator[bool]:
    """For each row, whether the scaled H less the squares is diagonally dominant there. If all are,
    H is semi-definite."""
    holders: dict[int, Vector] = {i: {} for i in H}
    for number, square in enumerate(squares):
        for i, v in square.items():
            holders[i][number] = v
    for i, row in H.items():
        line = {j: scales.get(i, 1) * v * scales.get(j, 1) for j, v in row.items() if j in H}
        for j, v in combine(squares, holders[i]).items():
            line[j] = line.get(j, 0) - v
        yield line.pop(i, 0) >= sum(map(abs, line.values()))


def check_convexity(H: list[Vector], evidence: dict[str, Any]) -> None:
    n, later = len(H), {index(k, len(H)) for k, _ in evidence["directions"]}
    scales, squares = vector(evidence["scales"], n), [vector(s, n) for s in evidence["squares"]]
    first = {j: H[j] for j in range(n) if j not in later}
    demand(all(scales.values()) and all(dominance(first, scales, squares)), "H is not dominant")
    for k, entries in evidence["directions"]:
        direction, scale = whole(entries, n)
        later.remove(k)
        demand(
            direction.get(k) == scale and not later & direction.keys(),
            "a direction is out of order",
        )
        pull = combine(H, direction)
        demand(pull.pop(k, 0) >= 0, "H curves down along a direction")
        demand(pull.keys() <= later, "a direction is not conjugate to those before it")


def check_evidence(proof: dict[str, Any]) -> None:
    problem, verdict = proof["problem"], proof["verdict"]
    n, sign = len(problem["variables"]), {"min": 1, "max": -1}[problem["sense"]]
    g = {j: sign * v for j, v in vector(problem["cost"], n).items()}
    H: list[Vector] = [{} for _ in range(n)]
    for i, entries in problem["hessian"].items():
        for j, v in vector(entries, index(i, n) + 1).items():
            H[int(i)][j] = H[j][int(i)] = sign * v
    names, relations, limits, rows = (
        zip(*problem["constraints"], strict=True) if problem["constraints"] else [()] * 4
    )
    sides = [{"G": 1, "E": 0, "L": -1}[relation] for relation in relations]
    b, A = dict(enumerate(Fraction(*terms(v)) for v in limits)), [vector(row, n) for row in rows]
    value, below = terms(proof["value"])

    def feasible(x: Vector, scale: int) -> None:
        for i, side in enumerate(sides):
            residual = dot(A[i], x) - b[i] * scale
            demand(
                residual * side >= 0 if side else residual == 0, f"constraint {names[i]} is not met"
            )

    def multipliers(sense: int) -> tuple[Vector, Any, int]:
        y, scale = whole(proof["multipliers"], len(A))
        y = {i: sense * v for i, v in y.items()}
        demand(all(v * sides[i] >= 0 for i, v in y.items()), "a multiplier has the wrong sign")
        return combine(A, y), dot(y, b), scale

    if verdict == "infeasible":
        total, bound, q = multipliers(1)
        demand(not total and bound * below == value * q > 0, "the weights give no contradiction")
    elif verdict == "nonconvex":
        d, p = whole(proof["direction"], n)
        demand(dot(combine(H, d), d) * below == sign * value * p * p < 0, "H does not curve down")
    elif verdict == "unbounded":
        feasible(*whole(proof["x"], n))
        d, p = whole(proof["direction"], n)
        feasible(d, 0)
        demand(
            not combine(H, d) and dot(g, d) * below == sign * value * p < 0, "the ray is no descent"
        )
    else:
        demand(verdict == "optimal", f"{verdict!r} is not a verdict")
        (x, p), (total, bound, q) = whole(proof["x"], n), multipliers(sign)
        feasible(x, p)
        Hx, common = combine(H, x), math.gcd(p, q)
        for j in range(n):
            slope = Hx.get(j, 0) + g.get(j, 0) * p
            demand(
                slope * (q // common) == total.get(j, 0) * (p // common),
                "the multipliers miss the gradient",
            )
        square, linear = dot(Hx, x), dot(g, x) * p
        demand((square + linear) * q == bound * p * p, "the multipliers leave a gap")
        constant = Fraction(*terms(problem["constant"]))
        objective = sign * (square + 2 * linear) + 2 * constant * p * p
        demand(objective * below == 2 * value * p * p, "the objective is not as stated")
        if any(H):
            check_convexity(H, proof["convexity"])


def read_vipr(text: str) -> dict[str, Any]:
    """As the same proof in JSON. VIPR has no constant in the objective."""
    words = iter(re.sub(r"(?m)^%.*", "", text).split())

    def expect(*wanted: str) -> None:
        for word in wanted:
            demand(next(words) == word, f"{word[:40]} is due in the VIPR file")

    def sparse() -> dict[str, str]:
        pairs = [(next(words), next(words)) for _ in range(int(next(words)))]
        demand(len(dict(pairs)) == len(pairs), "an index occurs twice")
        return dict(pairs)

    expect("VER", "1.0", "VAR")
    problem: dict[str, Any] = {"variables": [next(words) for _ in range(int(next(words)))]}
    expect("INT", "0", "OBJ")
    problem |= {"sense": next(words), "cost": sparse(), "hessian": {}, "constant": "0"}
    expect("CON")
    count, problem["bounds"] = int(next(words)), int(next(words))
    problem["constraints"] = [
        [next(words), next(words), next(words), sparse()] for _ in range(count)
    ]
    expect("RTP")
    proof: dict[str, Any] = {
        "problem": problem,
        "verdict": {"infeas": "infeasible", "range": "optimal"}[next(words)],
    }
    if proof["verdict"] == "optimal":
        proof["value"] = value = next(words)
        expect(value, "SOL", "1", "x")
        proof["x"] = sparse()
        expect("DER", "1", "bound", "G" if problem["sense"] == "min" else "L", value, "OBJ")
    else:
        expect("SOL", "0", "DER", "1", "conflict", "G")
        proof["value"] = next(words)
        expect("0")
    expect("{", "lin")
    proof["multipliers"] = sparse()
    expect("}", "-1")
    demand(next(words, None) is None, "there is more after the derivation")
    return proof


def check(text: str) -> dict[str, Any]:
    """Returns the proof, whose "verdict" then holds for its "problem", or raises Rejected."""
    try:
        proof = json.loads(text) if text.lstrip().startswith("{") else read_vipr(text)
        check_evidence(proof)
    except (
        ArithmeticError,
        AttributeError,
        LookupError,
        RecursionError,
        StopIteration,
        TypeError,
        ValueError,
    ) as error:
        raise Rejected(f"it is cut short or malformed ({type(error).__name__}: {error})") from None
    return dict(proof)


if __name__ == "__main__":
    try:
        checked = check(Path(sys.argv[1]).read_text("utf-8-sig"))
    except (Rejected, IndexError, OSError, UnicodeError) as fault:
        sys.exit(f"rejected: {fault}")
    print("proved:", checked["verdict"])
