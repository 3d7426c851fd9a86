"""A COBRApy model in terms of its reactions and metabolites."""

from __future__ import annotations

import dataclasses
from typing import Any

import numpy as np
import scipy.sparse as sp

from ._modelling.labels import Block, Labels
from ._modelling.statement import Statement
from ._optlang_model import Layout
from ._split_variables import Merger


def in_fluxes(model: Any, split: Statement, layout: Layout) -> Statement:
    """A reaction is one variable if the model depends only on its flux. Otherwise, as with a limit
    on the sum of fluxes, its two variables stay, and the reaction is a row with no bounds."""
    merger = Merger(split.A)
    merged, parts = merger.merge(split), layout.variables + layout.constraints
    things = [parts[k] for k in merger.kept]
    column = {variable.name: j for j, variable in enumerate(things[: merged.n])}
    for k in range(merged.n, len(things)):
        if model.metabolites.has_id(things[k].name):
            things[k] = model.metabolites.get_by_id(things[k].name)
    unmerged = [reaction for reaction in model.reactions if reaction.reverse_id in column]
    for reaction in model.reactions:
        if reaction.reverse_id not in column:
            things[column[reaction.id]] = reaction

    unit, free = sp.csr_array(sp.identity(merged.n)), np.full(len(unmerged), np.inf)
    forward = np.array([column[reaction.id] for reaction in unmerged], np.intp)
    reverse = np.array([column[reaction.reverse_id] for reaction in unmerged], np.intp)
    names = [getattr(thing, "id", thing.name) for thing in things] + [r.id for r in unmerged]
    for j in forward:
        names[j] += "_forward"
    blocks = list(map(Block, things + unmerged, names, range(len(names))))
    return dataclasses.replace(
        merged,
        A=sp.vstack([merged.A, unit[forward] - unit[reverse]], format="csr"),
        lower=np.r_[merged.lower, -free],
        upper=np.r_[merged.upper, free],
        keys=np.arange(len(blocks)),
        make_labels=lambda _: Labels(blocks, len(blocks)),
    )
