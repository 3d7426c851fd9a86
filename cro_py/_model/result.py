"""What a crossover returns."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .._binding.arrays import Array


class Residuals(NamedTuple):
    """The largest `primal`, `dual` and `complementarity` errors.

    Each is relative to 1 + the size of its bound or cost + 0.001 times the size of its terms.
    """

    primal: float
    dual: float
    complementarity: float


class Counts(NamedTuple):
    """How many steps of each kind a call took. First-order steps count as `interior_steps`."""

    interior_steps: int
    newton_steps: int
    dual_pushes: int
    primal_pushes: int
    cleanup_steps: int
    factorizations: int


class Times(NamedTuple):
    """Seconds in the C library: in all, and by phase."""

    total: float
    setup: float
    interior: float
    newton: float
    basis: float
    dual_push: float
    primal_push: float
    cleanup: float
    verify: float


ADJUSTMENT_CAUSES = ("", "tie", "speck", "bound", "cost", "curvature", "infinity")


class Adjustment(NamedTuple):
    """The cause and the place of `Result.adjusted`. An index that does not apply is None.

    The causes are "tie" (the last digits of the data explain a sign of this row or variable),
    "speck" (this entry of A or H looks like the rounding error of a zero), "bound" or "cost" (it
    gave way to a slight conflict or ray), "curvature" (H is only nearly semi-definite), and
    "infinity" (the solution lies beyond a bound of 1e19 or more, which counts as none).
    """

    cause: str
    row: int | None
    variable: int | None
    other_variable: int | None  # of an entry of H

    def describe(
        self, row_names: Sequence[str] | None = None, variable_names: Sequence[str] | None = None
    ) -> str:
        """As in "the bound of row 3", with the names in place of the numbers if they are given."""
        places = [
            f"{kind} {index if names is None else names[index]}"
            for kind, index, names in (
                ("row", self.row, row_names),
                ("variable", self.variable, variable_names),
                ("variable", self.other_variable, variable_names),
            )
            if index is not None
        ]
        subject = {
            "tie": "a tie at",
            "speck": "a speck in H at" if self.row is None else "a speck in A at",
            "curvature": "the curvature of H",
            "infinity": "a bound that counts as infinite, at",
        }.get(self.cause, f"the {self.cause} of")
        return f"{subject} {' and '.join(places)}".rstrip()


class Split(NamedTuple):
    """One array about the variables, and one about the rows."""

    variables: Array
    rows: Array


class Solution(NamedTuple):
    """With Hx + g = A'y + z and c = Ax. It need not be a vertex."""

    x: Array
    c: Array
    y: Array
    z: Array


class Uniqueness(NamedTuple):
    """Whether `x` is the only solution, and whether its `multipliers` are the only ones.

    `other` is a `Solution` that differs from the vertex in whatever is not unique. It is None if
    both are.
    """

    x: bool
    multipliers: bool
    other: Solution | None


@dataclass(eq=False, repr=False)
class Result:
    """A basic solution, with Hx + g = A'y + z and c = Ax.

    A status is 0 for an inactive constraint, -1 or 1 for an active one in the independent set, and
    -2 or 2 for an active one that depends on those. Negative is the lower bound.

    Attributes:
        x, c, y, z: The variables, the rows' values, and the multipliers of the rows and of the
            bounds.
        x_stat, c_stat: The statuses of the variables and of the rows.
        dependent: How many statuses are -2 or 2.
        pinned: The variables that are held at zero, on lines of solutions that no bound stops.
        objective, residuals: Those of the result.
        start_objective, start_residuals: Those of the point that was given.
        counts, times: The work that the call did.
        solver, solver_seconds: What `solve` started with, and its time.
        error_bound: An estimate, with a wide margin, of the error in each entry of x, y and z,
            relative to its own size. It is NaN after `reduce_to_basis`.
        adjusted, adjustment: The largest relative change of the data that the answer rests on, and
            its cause and place. They are 0 and None if there is none.
        route: The attempts that the call made, and why each ended. It is for people to read.
    """

    x: Array
    c: Array
    y: Array
    z: Array
    x_stat: Array
    c_stat: Array
    dependent: int
    pinned: Array  # the variables held at zero on lines of solutions that no bound stops
    objective: float
    residuals: Residuals
    start_objective: float
    start_residuals: Residuals
    counts: Counts
    times: Times
    solver: str | None = None  # that solve() started with
    solver_seconds: float = 0.0
    # On the error of each entry of x, y and z, relative to its own size. NaN where none is known:
    # after reduce_to_basis, and in a result that an earlier release stored.
    error_bound: float = math.nan
    adjusted: float = 0.0  # the largest relative change of the data that the answer rests on
    adjustment: Adjustment | None = None  # what that change was for
    route: str = ""  # the attempts that the call made, and why each ended; for people to read

    @property
    def active(self) -> int:
        """The number of active constraints, dependent ones included."""
        return int(np.count_nonzero(self.x_stat) + np.count_nonzero(self.c_stat))

    @property
    def weakly_active(self) -> Split:
        """The indices of the active constraints whose multiplier is zero."""
        return Split(
            np.flatnonzero((self.x_stat != 0) & (self.z == 0)),
            np.flatnonzero((self.c_stat != 0) & (self.y == 0)),
        )

    @property
    def basis(self) -> Split:
        """The statuses in the simplex method's words: "basic", "lower", "upper" or "zero".

        After a full crossover an LP has exactly m "basic" entries; a QP has one more for each
        direction that only its curvature fixes.
        """
        words = np.array(["basic", "lower", "basic", "upper", "basic"])
        variables = words[self.x_stat + 2]
        variables[self.pinned] = "zero"
        return Split(variables, words[self.c_stat + 2])

    def summary(
        self,
        uniqueness: Uniqueness | None = None,
        *,
        row_names: Sequence[str] | None = None,
        variable_names: Sequence[str] | None = None,
    ) -> str:
        """A table of the point before and after.

        It includes `uniqueness`, from `Vertex.uniqueness()`, if that is given. `row_names` and
        `variable_names` name the entry behind `adjusted`.
        """
        errors = zip(Residuals._fields, self.start_residuals, self.residuals, strict=True)
        rows = [
            ("", "before", "after"),
            ("objective", f"{self.start_objective:.12g}", f"{self.objective:.12g}"),
            *((f"{name} error", f"{before:.1e}", f"{after:.1e}") for name, before, after in errors),
            ("error bound", "", "" if math.isnan(self.error_bound) else f"{self.error_bound:.1e}"),
            ("data adjusted by", "", f"{self.adjusted:.1e}" if self.adjusted else "0"),
            ("active", "", str(self.active)),
            ("dependent", "", str(self.dependent)),
            ("time", "", f"{self.times.total:.4f} s"),
        ]
        for name, unique in zip(("x", "multipliers"), uniqueness or (), strict=False):
            rows.insert(-1, (name, "", "unique" if unique else "not unique"))
        if self.solver is not None:
            rows.insert(-1, ("solver", self.solver, f"{self.solver_seconds:.4f} s"))
        lines = [f"{name:22}{before:>20}{after:>20}" for name, before, after in rows]
        if self.adjustment:
            lines.append(f"adjusted for {self.adjustment.describe(row_names, variable_names)}")
        return "\n".join([*lines, f"route: {self.route}"] if self.route else lines)

    def __repr__(self) -> str:
        return (
            f"<Result: objective {self.objective:.12g}, {self.active} active "
            f"({self.dependent} dependent), error {max(self.residuals):.1e}, "
            f"{self.times.total:.2g} s, x = {np.array2string(self.x, threshold=8)}>"
        )
