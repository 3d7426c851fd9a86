"""Edits of a vertex's problem, gathered for one solve."""

from __future__ import annotations

import operator
from collections.abc import Mapping, Sequence
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike

from .._binding.arrays import Array, Rows, row_numbers
from .._binding.library import address_of
from .._model.errors import InputError
from .._model.inputs import as_matrix, numbers, selection, vector
from .._model.problem import VECTOR_NAMES, Problem, hessian_rows
from .._model.result import Result
from .labels import Labels
from .outputs import new_struct

# Rows, columns and values. A vector has None for the index that it lacks.
Entries = tuple[Any, Any, Array]


class Editable(Protocol):
    """What an Edit needs of its vertex."""

    _n: int
    _m: int
    _real: Any
    _index: Any
    _labels: Labels | None
    _reshapes: int

    @property
    def problem(self) -> Problem: ...

    def _apply(self, edit: Edit, time_limit: float | None) -> Result: ...


def is_mapping(given: Any) -> bool:
    """SciPy's dictionaries of keys are whole matrices."""
    return isinstance(given, Mapping) and not hasattr(given, "tocsr")


def _entries_of(matrix: Any) -> Entries:
    if isinstance(matrix, np.ndarray):
        rows, columns = matrix.nonzero()
        return rows, columns, matrix[rows, columns]
    if matrix.format not in ("csr", "csc") or not matrix.has_canonical_format:
        matrix = matrix.tocsr(copy=True)
        matrix.sum_duplicates()
    starts = matrix.indptr
    lines = np.arange(len(starts) - 1, dtype=starts.dtype).repeat(starts[1:] - starts[:-1])
    places, values = matrix.indices[: len(lines)], matrix.data[: len(lines)]
    return (lines, places, values) if matrix.format == "csr" else (places, lines, values)


def _entries_of_rows(matrix: Rows) -> Entries:
    return row_numbers(matrix), matrix.columns, matrix.values


def _matrix(name: str, given: Any, line_shape: tuple[int, int]) -> Any:
    """A vector is one line, of that shape."""
    if not hasattr(given, "tocsr"):
        given = numbers(name, given)
    return as_matrix(name, given.reshape(line_shape) if len(given.shape) == 1 else given)


def _count_new(kind: str, vectors: dict[str, Any], names: Any) -> int:
    """Where no matrix tells. Scalars alone make one."""
    for name, given in vectors.items():
        if given is not None and (array := numbers(name, given)).ndim > 0:
            return array.size
    if names is not None:
        return 1 if isinstance(names, str) else len(names)
    if all(given is None for given in vectors.values()):
        raise InputError(f"the number of new {kind} is unknown: give A or an array of bounds")
    return 1


class Edit:
    """Several edits of a vertex's problem, for one solve. `Vertex.edit()` makes one.

    Nothing changes until `solve()`. Until then every variable and row keeps its index, even if it
    is removed, and new ones are numbered after the old. A call that raises changes nothing.
    """

    def __init__(self, vertex: Editable) -> None:
        self._vertex, self._reshapes = vertex, vertex._reshapes
        self._n, self._m = vertex._n, vertex._m
        self._labels, self._owns_labels = vertex._labels, False
        self._entries: dict[str, list[Entries]] = {}
        self._removed: dict[str, Array] = {}

    def add_rows(
        self,
        A: Any = None,
        c_l: ArrayLike | None = None,
        c_u: ArrayLike | None = None,
        *,
        names: Sequence[str] | str | None = None,
    ) -> range:
        """Add rows, with the arguments of `Vertex.add_rows`, and return their indices.

        Malformed arguments raise InputError.
        """
        first, bounds = self._m, {"c_l": c_l, "c_u": c_u}
        found: dict[str, Entries] = {}
        if A is None:
            count = _count_new("rows", bounds, names)
        else:
            A = _matrix("A", A, (1, -1))
            count = A.shape[0]
            if A.shape[1] != self._n:
                raise InputError(f"A has {A.shape[1]} columns, but there are {self._n} variables")
            rows, columns, values = _entries_of(A)
            found["A"] = rows + first, columns, values
        found |= self._whole_vectors(bounds, first, count)
        self._name("rows", names, count)
        self._m += count
        self._record(found)
        return range(first, self._m)

    def add_variables(
        self,
        g: ArrayLike | None = None,
        A: Any = None,
        x_l: ArrayLike | None = None,
        x_u: ArrayLike | None = None,
        H: Any = None,
        *,
        names: Sequence[str] | str | None = None,
    ) -> range:
        """Add variables, with the arguments of `Vertex.add_variables`, and return their indices.

        Malformed arguments raise InputError.
        """
        first, vectors = self._n, {"g": g, "x_l": x_l, "x_u": x_u}
        found: dict[str, Entries] = {}
        H = None if H is None else _matrix("H", H, (1, -1))
        if A is not None:
            A = _matrix("A", A, (-1, 1))
            count = A.shape[1]
            if A.shape[0] != self._m:
                raise InputError(f"A has {A.shape[0]} rows, but the problem has {self._m}")
            rows, columns, values = _entries_of(A)
            found["A"] = rows, columns + first, values
        elif H is not None and all(v is None or np.ndim(v) == 0 for v in vectors.values()):
            count = min(H.shape)
        else:
            count = _count_new("variables", vectors, names)
        if H is not None:
            found["H"] = self._new_curvature(H, count)
        found |= self._whole_vectors(vectors, first, count)
        self._name("variables", names, count)
        self._n += count
        self._record(found)
        return range(first, self._n)

    def update(
        self,
        *,
        g: Any = None,
        c_l: Any = None,
        c_u: Any = None,
        x_l: Any = None,
        x_u: Any = None,
        H: Any = None,
        A: Any = None,
    ) -> None:
        """Change data, with the arguments of `Vertex.update`. A whole array covers the new entries
        too.

        Malformed arguments raise InputError.
        """
        found: dict[str, Entries] = {}
        for name, given in zip(VECTOR_NAMES, (g, c_l, c_u, x_l, x_u), strict=True):
            if is_mapping(given):
                places = self._indices(name, given, "rows" if name[0] == "c" else "variables")
                found[name] = self._of_vector(name, places, self._values(name, given))
            else:
                found |= self._whole_vectors(
                    {name: given}, 0, self._m if name[0] == "c" else self._n
                )
        for name, given in (("H", H), ("A", A)):
            if given is not None:
                convert = self._some_entries if is_mapping(given) else self._whole_matrix
                found[name] = convert(name, given)
        self._record(found)

    def remove(self, rows: Any = None, variables: Any = None) -> None:
        """Remove rows and variables, with the arguments of `Vertex.remove`.

        Malformed arguments raise InputError.
        """
        found = {}
        for kind, given, count in (("rows", rows, self._m), ("variables", variables, self._n)):
            if given is not None:
                chosen = selection(kind, self._unnamed(given, kind), count, self._vertex._index)
                found[kind] = np.union1d(self._removed.get(kind, chosen), chosen)
        self._removed |= found

    def solve(self, *, time_limit: float | None = None) -> Result:
        """Make all the edits, move the vertex to the verified solution, and return its `Result`.

        `time_limit` is in seconds. It raises as `Vertex.update` does, and the vertex is then as it
        was. It raises InputError if the vertex has changed its shape since this edit was begun.
        """
        return self._vertex._apply(self, time_limit)

    def _record(self, found: dict[str, Entries]) -> None:
        """As copies, in the types that C takes."""
        index, real = self._vertex._index, self._vertex._real
        for name, (rows, columns, values) in found.items():
            rows = rows if rows is None else rows.astype(index)
            columns = columns if columns is None else columns.astype(index)
            self._entries.setdefault(name, []).append((rows, columns, values.astype(real)))

    def _of_vector(self, name: str, places: Array, values: Array) -> Entries:
        return (places, None, values) if name[0] == "c" else (None, places, values)

    def _whole_vectors(self, vectors: dict[str, Any], first: int, count: int) -> dict[str, Entries]:
        found, places = {}, np.arange(first, first + count)
        for name, given in vectors.items():
            if given is not None:
                array = numbers(name, given)
                if array.shape != (count,):
                    whole = np.full(count, array) if array.ndim == 0 else array
                    array = vector(name, whole, count, self._vertex._real)
                found[name] = self._of_vector(name, places, array)
        return found

    def _values(self, name: str, given: Mapping[Any, Any]) -> Array:
        return vector(name, list(given.values()), len(given), self._vertex._real)

    def _unnamed(self, given: Any, kind: str) -> Any:
        """With indices in place of any names."""
        if isinstance(given, str):
            return self._index_of(given, kind)
        if isinstance(given, np.ndarray) and given.dtype.kind not in "OU":
            return given
        if isinstance(given, list | tuple | set | np.ndarray):
            return [self._index_of(k, kind) if isinstance(k, str) else k for k in given]
        return given

    def _index_of(self, name: str, kind: str) -> int:
        known = getattr(self._labels, kind).index if self._labels else {}
        if name not in known:
            raise InputError(f"none of the {kind} is named {name!r}")
        return int(known[name])

    def _indices(self, name: str, keys: Any, kind: str) -> Array:
        count = self._m if kind == "rows" else self._n
        try:
            indices = [operator.index(key) for key in self._unnamed(list(keys), kind)]
        except TypeError:
            raise InputError(f"the keys of {name} must be indices or names of {kind}") from None
        for index in indices:
            if not -count <= index < count:
                raise InputError(f"{name} has the key {index}, but there are {count} {kind}")
        return np.array([index % count for index in indices], np.intp)

    def _some_entries(self, name: str, given: Mapping[Any, Any]) -> Entries:
        if not all(isinstance(key, tuple) and len(key) == 2 for key in given):
            raise InputError(f"the keys of {name} must be pairs (row, column)")
        rows = self._indices(name, (i for i, _ in given), "rows" if name == "A" else "variables")
        columns, values = (
            self._indices(name, (j for _, j in given), "variables"),
            self._values(name, given),
        )
        if name == "A":
            return rows, columns, values
        by_place = dict(zip(zip(rows.tolist(), columns.tolist(), strict=True), values, strict=True))
        for (i, j), value in by_place.items():
            if i < j and (mirror := by_place.get((j, i), value)) != value and value == value:
                raise InputError(
                    f"H is not symmetric: H[{i}, {j}] = {value} but H[{j}, {i}] = {mirror}"
                )
        return np.maximum(rows, columns), np.minimum(rows, columns), values

    def _lower_triangle(self, H: Any) -> Entries:
        if not isinstance(H, np.ndarray):
            H = H.tocsr(copy=True)
            H.sum_duplicates()
        return _entries_of_rows(
            hessian_rows(H, H.shape[0], None, self._vertex._real, self._vertex._index)
        )

    def _whole_matrix(self, name: str, given: Any) -> Entries:
        """Zeros for all the entries that there are so far, and then the new ones."""
        matrix, shape = as_matrix(name, given), (self._m if name == "A" else self._n, self._n)
        if matrix.shape != shape:
            raise InputError(f"{name} has shape {matrix.shape}, but needs {shape}")
        old = [
            _entries_of_rows(getattr(self._vertex.problem, f"_{name}")),
            *self._entries.get(name, []),
        ]
        new = _entries_of(matrix) if name == "A" else self._lower_triangle(matrix)
        return _joined([*((rows, columns, np.zeros(len(rows))) for rows, columns, _ in old), new])

    def _new_curvature(self, H: Any, count: int) -> Entries:
        n = self._n
        if H.shape == (n + count, count):
            H = H.T
        if H.shape not in ((count, count), (count, n + count)):
            shapes = f"{(count, count)}, {(count, n + count)} or {(n + count, count)}"
            raise InputError(f"H has shape {H.shape}, but needs {shapes}")
        H, old = H if isinstance(H, np.ndarray) else H.tocsr(), H.shape[1] - count
        rows, columns, values = self._lower_triangle(H[:, old:])
        across = _entries_of(H[:, :old])
        return _joined([(rows + n, columns + n, values), (across[0] + n, across[1], across[2])])

    def _name(self, kind: str, names: Any, count: int) -> None:
        if self._labels is None and names is None:
            return
        labels = self._labels or Labels.numbered(self._n, self._m)
        labels = labels if self._owns_labels else labels.copy()
        getattr(labels, kind).add(names, count)
        self._labels, self._owns_labels = labels, True

    def _finish(self) -> tuple[Any, int, int, Labels | None]:
        """The C struct, and the edited problem's n, m and labels. The struct lasts as long as this
        edit does not change."""
        struct, vertex = new_struct("edits"), self._vertex
        struct.new_variables, struct.new_rows = self._n - vertex._n, self._m - vertex._m
        for name, parts in self._entries.items():
            parts[:] = [_joined(parts)]
            rows, columns, values = parts[0]
            member = getattr(struct, name)
            member.count, member.value = len(values), address_of(values)
            if rows is not None:
                member.row = address_of(rows)
            if columns is not None:
                member.column = address_of(columns)
        variables, rows = (self._removed.get(kind, _NONE) for kind in ("variables", "rows"))
        if self._removed:
            struct.removed_variable_count, struct.removed_row_count = len(variables), len(rows)
            struct.removed_variables, struct.removed_rows = address_of(variables), address_of(rows)
        self._owns_labels = False
        labels = self._labels and self._labels.without(variables, rows)
        return struct, self._n - len(variables), self._m - len(rows), labels


_NONE = np.zeros(0, np.int32)


def _joined(parts: list[Entries]) -> Entries:
    if len(parts) == 1:
        return parts[0]
    rows, columns, values = (
        None if arrays[0] is None else np.concatenate(arrays) for arrays in zip(*parts, strict=True)
    )
    return rows, columns, np.asarray(values)
