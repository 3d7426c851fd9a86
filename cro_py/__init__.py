"""Crossover for convex QPs and LPs: from a solver's approximate point to an exact basic one."""

from . import _stored  # noqa: F401
from ._binding.library import get_include, library_path
from ._exact.proof import Proof, prove
from ._formats.draft import NamedProblem
from ._formats.model import read
from ._model.errors import (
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
from ._model.problem import Problem
from ._model.result import Adjustment, Counts, Residuals, Result, Solution, Split, Times, Uniqueness
from ._sensitivity.answers import Derivative, Gradient, Ranges
from ._sensitivity.edits import Edit
from ._sensitivity.integers import fix_integers
from ._sensitivity.vertex import Vertex
from ._solving.crossover import crossover, reduce_to_basis
from ._solving.progress import Progress
from ._solving.repair import Move, Repair, repair
from ._solving.solve import solve

__version__ = "0.1.0"

__all__ = [
    "Adjustment",
    "Counts",
    "CroError",
    "Derivative",
    "Edit",
    "Gradient",
    "InfeasibleError",
    "InputError",
    "LimitError",
    "Move",
    "NamedProblem",
    "NotConvexError",
    "NotDifferentiableError",
    "NumericalError",
    "OutOfMemoryError",
    "Problem",
    "Progress",
    "Proof",
    "Ranges",
    "Repair",
    "Residuals",
    "Result",
    "Solution",
    "Split",
    "Times",
    "UnboundedError",
    "Uniqueness",
    "Vertex",
    "crossover",
    "fix_integers",
    "get_include",
    "library_path",
    "prove",
    "read",
    "reduce_to_basis",
    "repair",
    "solve",
]
