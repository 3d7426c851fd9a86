"""A linopy model as a Statement."""

from __future__ import annotations

from typing import Any

import numpy as np
import xarray as xr

from .._binding.arrays import Array
from .._model.errors import InputError
from ._modelling.labels import ABSENT, Block, Labels
from ._modelling.statement import Statement, Triplets, Units


def _block(name: str, labels: Any, entry_of_label: Array) -> Block:
    """`labels` is linopy's array of them, in which -1 is masked out."""

    def wrap(values: Array) -> Any:
        return xr.DataArray(values, labels.coords, labels.dims, name)

    def subscript(index: tuple[int, ...]) -> str:
        places = zip(labels.dims, index, strict=True)
        return f"[{', '.join(str(labels.get_index(d)[i]) for d, i in places)}]" if index else ""

    return Block(name, name, entry_of_label[labels.values], wrap, subscript)


class _LinopyLabels(Labels):
    """A thing is a name, one of linopy's variables or constraints, or a selection from one."""

    def __init__(self, model: Any, vlabels: Array, clabels: Array, n: int) -> None:
        self._columns = _inverse(vlabels, model._xCounter, 0)
        self._rows = _inverse(clabels, model._cCounter, n)
        blocks = [_block(name, v.labels, self._columns) for name, v in model.variables.items()]
        blocks += [_block(name, c.labels, self._rows) for name, c in model.constraints.items()]
        super().__init__(blocks, n + len(clabels))

    def matches(self, thing: Any) -> list[Block]:
        if not isinstance(getattr(thing, "labels", None), xr.DataArray):
            return super().matches(thing)
        entry_of_label = self._rows if hasattr(thing, "rhs") else self._columns
        if thing.labels.values.max(initial=ABSENT) >= len(entry_of_label) - 1:
            return []  # it was added later
        return [_block(thing.name, thing.labels, entry_of_label)]


def _inverse(labels: Array, count: int, first: int) -> Array:
    entry_of_label = np.full(count + 1, ABSENT)  # the last is that of the label -1
    entry_of_label[labels] = first + np.arange(len(labels))
    return entry_of_label


def _by_label(items: Any, read: Any, labels: Array, count: int) -> Array:
    """What `read` gives for each of these variables or constraints, in the order of `labels`."""
    spread = np.full(count + 1, np.nan)
    for _, item in items.items():
        if (values := read(item)) is not None:
            spread[item.labels.values] = values.broadcast_like(item.labels).values
    return spread[labels]


def units_of(model: Any, statement: Statement) -> Units:
    """linopy's matrices are in the units that the user has asked it to give a solver."""
    n, keys = statement.n, statement.keys
    columns = _by_label(model.variables, lambda v: v.solver_scaling, keys[:n], model._xCounter)
    rows = _by_label(model.constraints, lambda c: c.scaling, keys[n:], model._cCounter)
    scaling, objective = np.nan_to_num(np.r_[columns, rows], nan=1), model.objective.scaling
    return Units(1 / scaling, 0.0, scaling / objective, 1 / objective)


def _refuse_other_kinds(model: Any) -> None:
    for name in (*model.semi_continuous, *model.variables.sos):
        raise InputError(
            f"variable {name} is not continuous: cro does not support semi-continuous variables, "
            "and does not support SOS constraints"
        )
    for name, constraint in model.constraints.items():
        if constraint.is_indicator:
            raise InputError(f"cro does not support indicator constraints, and {name} is one")


def state(model: Any) -> Statement:
    """Its keys are linopy's labels."""
    _refuse_other_kinds(model)
    arrays = model.matrices
    vlabels, clabels, H = arrays.vlabels, arrays.clabels, arrays.Q

    def read_values() -> Array:
        return _by_label(
            model.variables, lambda v: v.data.get("solution"), vlabels, model._xCounter
        )

    return Statement(
        sign=-1 if model.objective.sense == "max" else 1,
        H=None if H is None else Triplets().matrix(*H.shape) + H,
        g=arrays.c,
        A=Triplets().matrix(0, len(vlabels)) if arrays.A is None else arrays.A,
        lower=np.r_[arrays.lb, np.where(arrays.sense == "<", -np.inf, arrays.b)],
        upper=np.r_[arrays.ub, np.where(arrays.sense == ">", np.inf, arrays.b)],
        keys=np.r_[vlabels, clabels],
        make_labels=lambda n: _LinopyLabels(model, vlabels, clabels, n),
        integers=np.flatnonzero(arrays.vtypes != "C"),
        read_values=read_values,
    )
