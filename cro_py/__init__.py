"""Crossover for convex QPs and LPs: from a solver's approximate point to an exact basic one."""

from ._binding import get_include, library_path
from ._crossover import crossover, reduce_to_basis
from ._errors import (
    CroError,
    InfeasibleError,
    InputError,
    LimitError,
    NotConvexError,
    NotDifferentiableError,
    NumericalError,
    OutOfMemoryError,
    UnboundedError,
)
from ._formats.draft import NamedProblem
from ._formats.model import read
from ._problem import Problem
from ._progress import Progress
from ._result import Counts, Residuals, Result, Split, Times
from ._sensitivity import Derivative, Gradient, Ranges
from ._solve import solve
from ._vertex import Vertex

__version__ = "0.1.0"

__all__ = [
    "Counts",
    "CroError",
    "Derivative",
    "Gradient",
    "InfeasibleError",
    "InputError",
    "LimitError",
    "NamedProblem",
    "NotConvexError",
    "NotDifferentiableError",
    "NumericalError",
    "OutOfMemoryError",
    "Problem",
    "Progress",
    "Ranges",
    "Residuals",
    "Result",
    "Split",
    "Times",
    "UnboundedError",
    "Vertex",
    "crossover",
    "get_include",
    "library_path",
    "read",
    "reduce_to_basis",
    "solve",
]
