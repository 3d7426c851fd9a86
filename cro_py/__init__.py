"""Crossover for convex QPs and LPs: from a solver's approximate point to an exact basic one."""

from ._binding import get_include, library_path
from ._crossover import crossover, reduce_to_basis
from ._errors import (
    CroError,
    InfeasibleError,
    InputError,
    LimitError,
    NotConvexError,
    NumericalError,
    OutOfMemoryError,
    UnboundedError,
)
from ._problem import Problem
from ._progress import Progress
from ._result import Counts, Residuals, Result, Split, Times
from ._solve import solve

__version__ = "0.1.0"

__all__ = [
    "Counts",
    "CroError",
    "InfeasibleError",
    "InputError",
    "LimitError",
    "NotConvexError",
    "NumericalError",
    "OutOfMemoryError",
    "Problem",
    "Progress",
    "Residuals",
    "Result",
    "Split",
    "Times",
    "UnboundedError",
    "crossover",
    "get_include",
    "library_path",
    "reduce_to_basis",
    "solve",
]
