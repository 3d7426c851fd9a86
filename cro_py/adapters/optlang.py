"""An optlang interface. With COBRApy, the import registers model.solver = "cro"."""

from __future__ import annotations

import importlib
import importlib.util
import sys
from typing import Any

import numpy as np

from .._model.errors import InputError
from ._modelling.explanation import Explanation
from ._modelling.follower import Follower
from ._modelling.statement import bounds_of
from ._modelling.versions import joining

with joining("optlang"):
    from optlang import interface

    from ._cobra_model import in_fluxes
    from ._optlang_model import Model
    from ._optlang_parts import Configuration, Constraint, Objective, Variable

__all__ = ["Configuration", "Constraint", "Model", "Objective", "Variable", "explain"]

# optlang finds the classes of an interface in the module that each of them names.
for _kind in (Configuration, Constraint, Model, Objective, Variable):
    _kind.__module__ = __name__


class _Data:
    """Pickles of models from earlier releases hold one of these."""


def explain(model: Any, *, fix_integers: bool = False, **options: Any) -> Explanation:
    """Prices, ranges, conflicts and repairs of an optlang model, whichever solver it has.

    A COBRApy model is explained by its reactions and metabolites. With `fix_integers`, integer
    variables are held at the values that they have, as another solver left them. The options are
    those of `cro_py.solve`. It raises InputError if the model is no LP or convex QP.
    """
    theirs = model if isinstance(model, interface.Model) else getattr(model, "solver", None)
    if not isinstance(theirs, interface.Model):
        raise InputError(f"an optlang or COBRApy model is needed, not {type(model).__name__}")
    ours = theirs if isinstance(theirs, Model) else Model.clone(theirs)
    statement, layout = ours._statement()
    if ours is not theirs:  # that copy is private, and answers are by the caller's own objects
        layout.variables = [theirs.variables[v.name] for v in layout.variables]
        layout.constraints = [theirs.constraints[c.name] for c in layout.constraints]
    statement.read_values = lambda: bounds_of((v.primal for v in layout.variables), np.nan)
    if theirs is model:
        return Explanation(statement, ours._follower, fix_integers, options)
    return Explanation(in_fluxes(model, statement, layout), Follower(), fix_integers, options)


if importlib.util.find_spec("cobra"):
    with joining("optlang"):
        _lists = importlib.import_module("cobra.util.solver")
        _lists.solvers["cro"] = sys.modules[__name__]
        _lists.qp_solvers.append(_lists.interface_to_str(__name__))
