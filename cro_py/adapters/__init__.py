"""One module for each outside package.

Solvers whose points we start from: clarabel, highs, osqp and piqp.
Tools that we solve for: cvxpy, linopy, optlang, pulp, pyomo, qpsolvers, scipy and torch.

The modules for CVXPY, linopy, optlang, PuLP and Pyomo each have `explain(model)`. The classes here
are what it answers with.
"""

from ._modelling.answers import Alternatives, Conflicting, Interval, Moved, Proved, Range, Repaired
from ._modelling.explanation import Explanation
from ._modelling.table import Table

__all__ = [
    "Alternatives",
    "Conflicting",
    "Explanation",
    "Interval",
    "Moved",
    "Proved",
    "Range",
    "Repaired",
    "Table",
]
