"""The exceptions, and which status raises which."""

from __future__ import annotations

import importlib
from typing import Any

from .._binding.arrays import Array
from .result import Split

NO_MEMORY, BAD_INPUT, ITERATION_LIMIT, TIME_LIMIT, STOPPED = -1, -3, -18, -19, -82


class CroError(Exception):
    """A failed call. `status` is the C library's, and the text is its one-line message."""

    def __init__(self, message: str, status: int = BAD_INPUT) -> None:
        super().__init__(message, status)
        self.message = message
        self.status = status

    def __str__(self) -> str:
        return f"{self.message} (status {self.status})"


class InputError(CroError, ValueError):
    """The arguments are malformed, or fail a check that was asked for."""


class InfeasibleError(CroError):
    """No point satisfies the constraints.

    `certificate` holds weights z and y with A'y + z = 0, positive on lower bounds and negative on
    upper ones, whose bounds sum to more than zero. Without any one of the constraints that have a
    weight, the others can be met. It is None if a lower bound is above its own upper bound.
    """

    certificate: Split | None = None


class UnboundedError(CroError):
    """The objective falls without end, from the feasible point `x` along `ray`."""

    x: Array | None = None
    ray: Array | None = None


class NotConvexError(InputError):
    """H is not positive semi-definite."""


class LimitError(CroError):
    """A time or iteration limit was reached, or the progress callback stopped the run.

    `x` is the last point. It is not verified, and need not even be feasible. It is None if the call
    was not looking for a point.
    """

    x: Array | None = None


class NumericalError(CroError):
    """No result could be verified. `x` is the last point, unverified, as in a LimitError."""

    x: Array | None = None


class NotDifferentiableError(CroError):
    """x jumps in the direction that a derivative was asked for."""


class OutOfMemoryError(CroError, MemoryError):
    """Memory ran out, or the problem is too large for its index type."""


_BY_STATUS: dict[int, type[CroError]] = {
    NO_MEMORY: OutOfMemoryError,
    -7: UnboundedError,
    -20: NotConvexError,
    -201: NotDifferentiableError,
    **dict.fromkeys((-3, -4, -5, -6, -23, -26), InputError),
    **dict.fromkeys((-18, -19, -82), LimitError),
}


def error_for(status: int, message: str, *, solving: bool = False) -> CroError:
    """When `solving`, no feasible point was promised, so crossed bounds mean infeasibility."""
    if solving and status in (-4, -5):
        return InfeasibleError(message, status)
    return _BY_STATUS.get(status, NumericalError)(message, status)


def require(module: str) -> Any:
    """Import an optional package, or say how to install it."""
    package = module.partition(".")[0]
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError as error:
        if (error.name or "").partition(".")[0] != package:
            raise
        message = f"this needs the package {package}: pip install {package}"
        raise ModuleNotFoundError(message, name=package) from None
