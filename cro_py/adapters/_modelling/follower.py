"""A vertex that follows a model from one solve to the next, and is told only what has changed."""

from __future__ import annotations

import contextlib
import dataclasses
import weakref
from typing import Any

import numpy as np

from ..._binding.arrays import Array
from ..._model.errors import CroError, InputError, require
from ..._model.result import Adjustment, Result, Split
from ..._sensitivity.edits import Edit
from ..._sensitivity.vertex import Vertex
from ..._solving.solve import solve
from .statement import Statement

_NEW = -1
VERTEX_OPTIONS = ("tolerance", "threads")
_FOR_LIFE = (*VERTEX_OPTIONS, "solver", "presolve")  # a change in one of these means a new solve
_FOR_UPDATES = {*_FOR_LIFE, "time_limit", "verbose"}


def _match(old_keys: Array, new_keys: Array) -> Array:
    """For each new key, its index among the old ones. None of those is used twice."""
    matched = np.full(len(new_keys), _NEW)
    _, among_old, among_new = np.intersect1d(old_keys, new_keys, return_indices=True)
    matched[among_new] = among_old
    return matched


class _Alignment:
    """How the variables, or the rows, of a new statement relate to the last one's and the vertex's.

    `before` has each one's index in the last statement. `during` has its index while the vertex
    is being edited, and `after` that once the edit is made.
    """

    def __init__(self, old_keys: Array, new_keys: Array, places: Array) -> None:
        self.old_count, self.is_same = len(places), np.array_equal(old_keys, new_keys)
        if self.is_same:
            self.before, self.during, self.after = np.arange(len(places)), places, places
            self.added, self.removed = 0, places[:0]
            return
        self.before = _match(old_keys, new_keys)
        is_new = self.before == _NEW
        self.added, self.during = int(is_new.sum()), np.empty_like(self.before)
        self.during[is_new] = len(places) + np.arange(self.added)
        self.during[~is_new] = places[self.before[~is_new]]
        self.removed = np.setdiff1d(places, self.during)
        self.after = self.during - np.searchsorted(self.removed, self.during)

    def changes(self, old: Array, new: Array) -> tuple[Array, Array]:
        """The vertex's indices of the entries that differ, and their new values."""
        if not self.is_same:
            old = np.append(old, np.nan)[self.before]  # so a new entry always differs
        changed = (old != new).nonzero()[0]
        return self.during[changed], new[changed]

    def selector(self) -> Any:
        """The matrix that brings old lines into the new order."""
        kept = np.flatnonzero(self.before != _NEW)
        entries = np.ones(len(kept)), (kept, self.before[kept])
        return require("scipy.sparse").csr_array(entries, (len(self.before), self.old_count))


def _are_identical(old: Any, new: Any) -> bool:
    parts = ("indptr", "indices", "data")
    return old is new or all(np.array_equal(getattr(old, p), getattr(new, p)) for p in parts)


def _matrix_changes(old: Any, new: Any, rows: _Alignment, columns: _Alignment) -> Any:
    """Entries in the vertex's indices, or None if nothing differs."""
    if rows.is_same and columns.is_same:
        if _are_identical(old, new):
            return None
    else:
        old = rows.selector() @ old @ columns.selector().T
    i, j = (old != new).nonzero()
    return (rows.during[i], columns.during[j], np.ravel(new[i, j])) if len(i) else None


def _hessian(statement: Statement) -> Any:
    if statement.H is None:
        return require("scipy.sparse").csr_array((statement.n, statement.n))
    return statement.sign * statement.H


def _record_changes(
    edit: Edit, old: Statement, new: Statement, columns: _Alignment, rows: _Alignment
) -> None:
    if columns.added:
        edit.add_variables(g=np.zeros(columns.added))
    if rows.added:
        edit.add_rows(c_l=np.full(rows.added, -np.inf))
    vectors = {"g": columns.changes(old.sign * old.g, new.sign * new.g)}
    for side, was, now in (("l", old.lower, new.lower), ("u", old.upper, new.upper)):
        vectors[f"x_{side}"] = columns.changes(was[: old.n], now[: new.n])
        vectors[f"c_{side}"] = rows.changes(was[old.n :], now[new.n :])
    found = {name: edit._of_vector(name, *pair) for name, pair in vectors.items() if len(pair[0])}
    if entries := _matrix_changes(old.A, new.A, rows, columns):
        found["A"] = entries
    is_linear = old.H is None and new.H is None
    if not is_linear and (
        entries := _matrix_changes(_hessian(old), _hessian(new), columns, columns)
    ):
        found["H"] = tuple(part[entries[0] >= entries[1]] for part in entries)  # the lower triangle
    edit._record(found)
    if len(rows.removed) + len(columns.removed):
        edit.remove(rows.removed, columns.removed)


def _reorder_result(result: Result, columns: Array, rows: Array) -> None:
    for names, places in ((("x", "z", "x_stat"), columns), (("c", "y", "c_stat"), rows)):
        for name in names:
            setattr(result, name, getattr(result, name)[places])
    result.pinned = np.flatnonzero(np.isin(columns, result.pinned))

    def moved(index: int | None, places: Array) -> int | None:
        return None if index is None else int(np.argmax(places == index))

    if result.adjustment:
        cause, row, variable, other = result.adjustment
        result.adjustment = Adjustment(
            cause, moved(row, rows), moved(variable, columns), moved(other, columns)
        )


def _reorder_error(error: Any, columns: Array, rows: Array) -> None:
    for name in ("x", "ray"):
        if (values := getattr(error, name, None)) is not None:
            setattr(error, name, values[columns])
    if (weights := getattr(error, "certificate", None)) is not None:
        error.certificate = Split(weights.variables[columns], weights.rows[rows])


def _is_in_order(places: Array) -> bool:
    return bool((places[1:] > places[:-1]).all())


class Follower:
    """Its results and errors are in the order of the statement, whatever that of the vertex.

    The first result becomes a Vertex only at the second solve, so one solve costs no more than
    `solve`. A statement's arrays must not change once it is given.
    """

    def __init__(self) -> None:
        self._last: Statement | None = None  # the last that had a solution
        self._kept: Result | Vertex | None = None
        self._settings: dict[str, Any] = {}
        self._columns = self._rows = np.zeros(0, np.intp)  # the vertex's index for each of its own

    def __reduce__(self) -> tuple[Any, ...]:
        return Follower, ()

    def solve(self, statement: Statement, options: dict[str, Any]) -> Result:
        """The options are those of `solve`. One that an update cannot honour means a new solve."""
        settings = {name: options[name] for name in _FOR_LIFE if name in options}
        can_follow = settings == self._settings and options.keys() <= _FOR_UPDATES
        if can_follow and self._last and (vertex := self._vertex(self._last)):
            result = self._follow(vertex, self._last, statement, options.get("time_limit"))
            if options.get("verbose"):
                print(result.summary())
        else:
            result = solve(statement.problem(), **options)
            self._kept, self._settings = result, settings
            self._columns, self._rows = np.arange(statement.n), np.arange(len(result.y))
        # Without its callbacks, a statement does not keep the tool's model alive.
        self._last = dataclasses.replace(statement, make_labels=_no_labels, read_values=None)
        return result

    def _vertex(self, last: Statement) -> Vertex | None:
        if isinstance(self._kept, Result):
            options = {key: value for key, value in self._settings.items() if key in VERTEX_OPTIONS}
            with contextlib.suppress(InputError):  # the caller may have written to that result
                self._kept = Vertex(last.problem(with_offset=False), self._kept, **options)
        return self._kept if isinstance(self._kept, Vertex) else None

    def _follow(
        self, vertex: Vertex, old: Statement, new: Statement, limit: float | None
    ) -> Result:
        columns = _Alignment(old.keys[: old.n], new.keys[: new.n], self._columns)
        rows = _Alignment(old.keys[old.n :], new.keys[new.n :], self._rows)
        edit = vertex.edit()
        _record_changes(edit, old, new, columns, rows)
        self._last = None  # if we are interrupted now, nobody knows which data the vertex has
        try:
            result = edit.solve(time_limit=limit)
        except CroError as error:
            self._last = old
            _reorder_error(error, columns.after, rows.after)
            raise
        self._columns, self._rows = columns.after, rows.after
        result.objective += new.sign * new.offset
        if not (_is_in_order(columns.after) and _is_in_order(rows.after)):
            _reorder_result(result, columns.after, rows.after)
        return result


def _no_labels(_n: int) -> Any:
    raise AssertionError("a kept statement is only compared")


_BY_MODEL: weakref.WeakKeyDictionary[Any, Follower] = weakref.WeakKeyDictionary()


def follower_of(model: Any) -> Follower:
    """For tools whose models have no place for it. It lives as long as the model."""
    return _BY_MODEL.setdefault(model, Follower())
