"""A proof as text: in VIPR's format where that can say it, and otherwise in JSON."""

from __future__ import annotations

import itertools
import json
import re
from collections.abc import Iterable, Iterator
from typing import Any

from .._formats.draft import NamedProblem, sign_of
from .._model.problem import Problem
from .model import Model
from .rationals import ONE, Line, Rational

Constraint = tuple[int, int]  # an entry and a side, which is 0 for an equality


def spelled(line: Line, factor: Rational = 1) -> dict[str, str]:
    return {str(j): str(v * factor) for j, v in sorted(line.items()) if v}


def constraints_of(model: Model) -> Iterator[Constraint]:
    for k in range(model.n + model.m):
        if model.is_fixed(k):
            yield k, 0
        else:
            yield from ((k, side) for side in (-1, 1) if model.bound(k, side) is not None)


def _distinct(names: Iterable[str]) -> list[str]:
    """VIPR wants no name twice, and a row may be named as a variable is. A repeat gets a number."""
    listed = list(names)
    taken, repeats = set(listed), dict.fromkeys(listed, 0)
    for place, name in enumerate(listed):
        repeats[name] += 1
        if repeats[name] > 1:
            numbered = (f"{name}~{number}" for number in itertools.count(repeats[name]))
            listed[place] = next(other for other in numbered if other not in taken)
            taken.add(listed[place])
    return listed


def statement(problem: Problem, model: Model) -> dict[str, Any]:
    """In the file's own sense and names. Each bound is a constraint, and these come first."""
    n, sign = model.n, sign_of(problem)
    names = [f"x{j}" for j in range(n)] + [f"r{i}" for i in range(model.m)]
    if isinstance(problem, NamedProblem):
        names = [re.sub(r"\s|^%|^$", "_", name) for name in problem._names()]
    constraints, rows = list(constraints_of(model)), list(map(spelled, model.rows))
    constraint_names = _distinct(names[k] + ("", "_up", "_lo")[side] for k, side in constraints)
    lower_triangle = (
        {j: v for j, v in line.items() if j <= i} for i, line in enumerate(model.hessian)
    )
    return {
        "variables": _distinct(names[:n]),
        "sense": "min" if sign > 0 else "max",
        "cost": spelled(dict(enumerate(model.cost)), sign),
        "hessian": {str(i): spelled(line, sign) for i, line in enumerate(lower_triangle) if line},
        "constant": str(sign * model.offset),
        "bounds": sum(k < n for k, _ in constraints),
        "constraints": [
            [
                name,
                "ELG"[side],
                str(model.bound(k, side)),
                spelled({k: ONE}) if k < n else rows[k - n],
            ]
            for name, (k, side) in zip(constraint_names, constraints, strict=True)
        ],
    }


def fits_vipr(proof: dict[str, Any]) -> bool:
    return proof["verdict"] in ("optimal", "infeasible") and not proof["problem"]["hessian"]


def as_json(proof: dict[str, Any]) -> str:
    return json.dumps(proof, ensure_ascii=False) + "\n"


def as_vipr(proof: dict[str, Any], value: str) -> str:
    """`value` is without the objective's constant, which this format lacks."""

    def sparse(entries: dict[str, str]) -> str:
        return " ".join([str(len(entries)), *(f"{j} {v}" for j, v in entries.items())])

    problem = proof["problem"]
    lines = [
        *("VER 1.0", f"VAR {len(problem['variables'])}", *problem["variables"], "INT 0"),
        *(f"OBJ {problem['sense']}", sparse(problem["cost"])),
        f"CON {len(problem['constraints'])} {problem['bounds']}",
        *(" ".join([*head, sparse(row)]) for *head, row in problem["constraints"]),
    ]
    if proof["verdict"] == "optimal":
        lines += f"RTP range {value} {value}", "SOL 1", f"x {sparse(proof['x'])}"
        claim = f"bound {'G' if problem['sense'] == 'min' else 'L'} {value} OBJ"
    else:
        lines += "RTP infeas", "SOL 0"
        claim = f"conflict G {value} 0"
    return "\n".join([*lines, "DER 1", f"{claim} {{ lin {sparse(proof['multipliers'])} }} -1", ""])
