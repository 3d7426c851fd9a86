"""A vertex that keeps its factors, and what it answers with."""

# Pickles of format 2 look for these here.
from .answers import Derivative, Gradient, Ranges

__all__ = ["Derivative", "Gradient", "Ranges"]
