"""A vertex that keeps its factors."""

from __future__ import annotations

import threading
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._binding.arrays import Array, Rows, compress
from .._binding.library import address_of, ffi
from .._model import inputs
from .._model.errors import InputError
from .._model.inputs import as_matrix, integers, numbers, vector
from .._model.problem import VECTOR_NAMES, Problem, hessian_rows, problem_from_parts
from .._model.result import Result, Solution, Split, Uniqueness
from .._solving.crossover import (
    build_of,
    crossover,
    make_options,
    positive,
    warn_of_crossed_bound,
)
from .._solving.progress import Watcher
from .answers import Derivative, Gradient, Ranges
from .edits import Edit, is_mapping
from .labels import Labels
from .outputs import Outputs, PointOutputs, new_struct

_QUICK_SIZE = 1000  # below this n + m, a call ends too soon to be worth watching for Ctrl-C
_NOT_RUN = 1  # no call ends with this status
_NULL = ffi.NULL


def _seconds(time_limit: float | None) -> float:
    return 0 if time_limit is None else positive("time_limit", time_limit)


def _watched(function: Callable[..., int]) -> Callable[..., None]:
    def call(handle: Any, options: Any, *arguments: Any) -> None:
        with Watcher(None, False) as watcher:
            watcher.attach(options)
            try:
                function(handle, options, *arguments)
            finally:
                options.progress = ffi.NULL

    return call


def _data(vectors: dict[str, Array], matrices: dict[str, Rows]) -> Any:
    data = new_struct("data", **vectors)
    for name, matrix in matrices.items():
        setattr(data, f"{name.lower()}_ne", len(matrix.values))
        for part, array in zip(("val", "col", "ptr"), matrix, strict=True):
            setattr(data, f"{name}_{part}", ffi.from_buffer(array))
    return data


def _fetch(pointer: Any, count: int, dtype: Any) -> Array:
    if not pointer:
        return np.zeros(count, dtype)
    return np.frombuffer(ffi.buffer(pointer, count * dtype.itemsize), dtype).copy()


class Vertex:
    """A verified vertex of a problem, with its factors kept for re-solves and for sensitivity.

    In every method, an argument that is left out does not change. After any failure the vertex is
    as it was.

    Args:
        problem: A `Problem`.
        result: A vertex of it, from `solve` or `crossover`. With none, the problem is solved.
        tolerance, threads: As for `solve`. They hold for every later call.
        time_limit: In seconds, for this call alone.

    Raises:
        InputError: `result` is no vertex of `problem`. With no result, the errors are those of
            `solve`.
    """

    def __init__(
        self,
        problem: Problem,
        result: Result | None = None,
        *,
        tolerance: float | None = None,
        threads: int = 1,
        time_limit: float | None = None,
    ) -> None:
        self._calls = build_of(problem).vertex
        if result is not None and not isinstance(result, Result):
            raise InputError(f"result must be a cro_py.Result, not {type(result).__name__}")
        self._real, self._index, self._offset = problem.dtype, problem.index_dtype, problem.offset
        self._settings: dict[str, Any] = {"tolerance": tolerance, "threads": threads}
        self._labels = Labels.of(problem)
        self._problem: Problem | None = problem
        self._matrices: tuple[Rows, Rows] | None = problem._H, problem._A
        self._make_workspace(problem.n, problem.m)
        point, made = self._point, ffi.new("void **")
        if result is not None:
            for name in ("x", "y", "z", "x_stat", "c_stat"):
                array, convert = point.array(name), integers if "stat" in name else vector
                array[:] = convert(f"result.{name}", getattr(result, name), len(array), array.dtype)
            point.array("x_pinned")[:] = np.isin(np.arange(self._n), result.pinned)
        vectors = dict(zip(VECTOR_NAMES, problem._written_vectors(), strict=True))
        data = _data(vectors, {"H": problem._H, "A": problem._A})
        self._options.time_limit = _seconds(time_limit)
        try:
            make = _watched(self._calls["solve" if result is None else "create"])
            make(made, self._options, point.report, self._n, self._m, data, point.struct)
        finally:
            self._handle = ffi.gc(made[0], self._calls["destroy"])
            self._options.time_limit = 0
        if point.report.status != 0:
            raise point.failure(solving=result is None, moving=result is None)
        self._result = point.result() if result is None else result
        if result is None:
            self._result.solver = "cro"
            warn_of_crossed_bound(self._result)

    def _make_workspace(self, n: int, m: int) -> None:
        """All that a copy cannot share."""
        self._lock, self._reshapes = threading.RLock(), 0
        self._options = make_options(
            self._settings["tolerance"], None, None, self._settings["threads"]
        )
        self._changes = new_struct("data")
        self._take_shape(n, m, PointOutputs(n, m, self._real, self._index, self._offset))

    def _take_shape(self, n: int, m: int, point: PointOutputs) -> None:
        self._n, self._m, self._point = n, m, point
        self._lengths = {"g": n, "c_l": m, "c_u": m, "x_l": n, "x_u": n}
        self._update = self._call("update")
        self._gradients: Outputs | None = None
        self._all_ranges: Outputs | None = None
        point.receive_proofs(self._options)

    def _call(self, name: str) -> Callable[..., Any]:
        is_quick = self._n + self._m < _QUICK_SIZE and name != "variability"
        call: Callable[..., int] = self._calls[name]
        return call if is_quick else _watched(call)

    @property
    def problem(self) -> Problem:
        """The problem as it is now. It is a NamedProblem if its rows and variables have names."""
        with self._lock:
            if self._problem is None:
                data = self._view_data()
                vectors = {
                    name: _fetch(getattr(data, name), length, self._real)
                    for name, length in self._lengths.items()
                }
                problem = problem_from_parts(*self._current_matrices(), vectors, self._offset)
                self._problem = self._labels.attach(problem) if self._labels else problem
            return self._problem

    def _view_data(self) -> Any:
        data, sizes = new_struct("data"), ffi.new("int64_t[2]")
        self._calls["problem"](self._handle, sizes, sizes + 1, data)
        return data

    def _current_matrices(self) -> tuple[Rows, Rows]:
        if self._matrices is None:
            data = self._view_data()
            H, A = (
                Rows(
                    _fetch(getattr(data, f"{name}_val"), entries, self._real),
                    _fetch(getattr(data, f"{name}_col"), entries, self._index),
                    _fetch(getattr(data, f"{name}_ptr"), rows + 1, self._index),
                )
                for name, entries, rows in (("H", data.h_ne, self._n), ("A", data.a_ne, self._m))
            )
            self._matrices = H, A
        return self._matrices

    @property
    def result(self) -> Result:
        """The current vertex."""
        return self._result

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
        time_limit: float | None = None,
    ) -> Result:
        """Move to the verified vertex for new data, and return its `Result`.

        Args:
            g, c_l, c_u, x_l, x_u: A whole array, a scalar for every entry, or a dict of a few
                entries such as `{3: 0}`. Keys are indices or names.
            H, A: A whole matrix, or a dict such as `{(0, 2): 1.5}`. There, an entry of H stands for
                its mirror image too.
            time_limit: In seconds.

        Raises:
            InputError: The data are malformed. The other errors are those of `solve`.
        """
        with self._lock:
            converted = self._convert(g, c_l, c_u, x_l, x_u, H, A)
            if converted is None:
                edit = Edit(self)
                edit.update(g=g, c_l=c_l, c_u=c_u, x_l=x_l, x_u=x_u, H=H, A=A)
                return self._apply(edit, time_limit)
            vectors, matrices = converted
            point, options = self._point, self._options
            report, data = point.report, _data({}, matrices) if matrices else self._changes
            if time_limit is not None:
                options.time_limit = _seconds(time_limit)
            report.status = _NOT_RUN
            try:
                for name in vectors:
                    setattr(data, name, address_of(vectors[name]))
                self._update(self._handle, options, report, data, point.struct)
            finally:  # Ctrl-C may come just as the vertex has moved
                if moved := report.status == 0:
                    self._problem, self._result = None, point.result()
                    if matrices:
                        self._matrices = self._gradients = None
                for name in vectors:
                    setattr(data, name, _NULL)
                if time_limit is not None:
                    options.time_limit = 0
            if not moved:
                raise point.failure(moving=True)
            if report.adjusted:  # and otherwise the result can stay packed
                warn_of_crossed_bound(self._result)
            return self._result

    def add_rows(
        self,
        A: Any = None,
        c_l: ArrayLike | None = None,
        c_u: ArrayLike | None = None,
        *,
        names: Sequence[str] | str | None = None,
        time_limit: float | None = None,
    ) -> Result:
        """Add the rows c_l <= Ax <= c_u after the old ones, and move to the verified vertex.

        It returns and raises as `update` does.

        Args:
            A: The new rows, with a column for each variable. A vector is one row.
            c_l, c_u: Their bounds. One that is left out is none.
            names: One for each new row.
            time_limit: In seconds.
        """
        with self._lock:
            edit = Edit(self)
            edit.add_rows(A, c_l, c_u, names=names)
            return self._apply(edit, time_limit)

    def add_variables(
        self,
        g: ArrayLike | None = None,
        A: Any = None,
        x_l: ArrayLike | None = None,
        x_u: ArrayLike | None = None,
        H: Any = None,
        *,
        names: Sequence[str] | str | None = None,
        time_limit: float | None = None,
    ) -> Result:
        """Add k variables after the old ones, and move to the verified vertex.

        It returns and raises as `update` does.

        Args:
            g: Their costs. The default is zero.
            A: Their k columns. A vector is one column.
            x_l, x_u: Their bounds. One that is left out is none.
            H: Their own k by k block of the new H, or their k whole rows or columns.
            names: One for each new variable.
            time_limit: In seconds.
        """
        with self._lock:
            edit = Edit(self)
            edit.add_variables(g, A, x_l, x_u, H, names=names)
            return self._apply(edit, time_limit)

    def remove(
        self, rows: Any = None, variables: Any = None, *, time_limit: float | None = None
    ) -> Result:
        """Remove rows and variables, active or not, and move to the verified vertex.

        The others keep their order. It returns and raises as `update` does.

        Args:
            rows, variables: Each is any NumPy index, or names.
            time_limit: In seconds.
        """
        with self._lock:
            edit = Edit(self)
            edit.remove(rows, variables)
            return self._apply(edit, time_limit)

    def edit(self) -> Edit:
        """Begin several edits, which the Edit's `solve()` then makes with one solve."""
        with self._lock:
            return Edit(self)

    def _apply(self, edit: Edit, time_limit: float | None) -> Result:
        with self._lock:
            if edit._reshapes != self._reshapes:
                raise InputError("the vertex has changed its shape since this edit was begun")
            seconds, options = _seconds(time_limit), self._options
            struct, n, m, labels = edit._finish()
            reshapes = bool(edit._removed or struct.new_variables or struct.new_rows)
            point = self._point
            if reshapes:
                point = PointOutputs(n, m, self._real, self._index, self._offset)
            point.report.status = _NOT_RUN
            try:
                point.receive_proofs(options)
                options.time_limit = seconds
                call = self._calls["edit"] if n + m < _QUICK_SIZE else _watched(self._calls["edit"])
                call(self._handle, options, point.report, struct, point.struct)
            finally:  # Ctrl-C may come just as the vertex has moved
                options.time_limit = 0
                if moved := point.report.status == 0:
                    self._problem, self._result, self._labels = None, point.result(), labels
                    self._matrices, self._reshapes = None, self._reshapes + reshapes
                    self._take_shape(n, m, point)
                else:
                    self._point.receive_proofs(options)
            if not moved:
                raise point.failure(moving=True)
            if point.report.adjusted:
                warn_of_crossed_bound(self._result)
            return self._result

    def copy(self) -> Vertex:
        """A separate vertex of the same problem, to branch from. Nothing is solved or verified."""
        with self._lock:
            other, made = object.__new__(type(self)), ffi.new("void **")
            other.__dict__.update(self.__dict__)
            other._make_workspace(self._n, self._m)
            self._calls["copy"](made, self._handle, other._point.report)
            other._handle = ffi.gc(made[0], self._calls["destroy"])
        if other._point.report.status != 0:
            raise other._point.failure()
        return other

    __copy__ = copy

    def lexicographic(self, objectives: ArrayLike) -> Result:
        """The solution with the least g2'x; among those, with the least g3'x; and so on.

        `objectives` lists g2, g3, ... The result is a vertex of the problem, and its multipliers
        and `objective` are those of the problem's own objective. This vertex stays where it is. It
        raises UnboundedError if one of them has no least value among the solutions that are left.
        """
        with self._lock:
            given = numbers("objectives", objectives)
            if given.size and (given.ndim > 2 or given.shape[-1:] != (self._n,)):
                raise InputError(f"objectives has shape {given.shape}, but needs (k, {self._n})")
            costs, point = np.ascontiguousarray(given, self._real), self._point
            arguments = point.report, costs.size // self._n, address_of(costs), point.struct
            self._call("lexicographic")(self._handle, self._options, *arguments)
            if point.report.status != 0:
                raise point.failure()
            return point.result()

    def derivative(
        self,
        *,
        g: ArrayLike | None = None,
        c_l: ArrayLike | None = None,
        c_u: ArrayLike | None = None,
        x_l: ArrayLike | None = None,
        x_u: ArrayLike | None = None,
        H: Any = None,
        A: Any = None,
    ) -> Derivative:
        """The one-sided derivatives of the solution, in a direction of change of the data.

        Args:
            g, c_l, c_u, x_l, x_u, H, A: The direction. To move an equality, give both of its
                bounds.

        Raises:
            NotDifferentiableError: x jumps in that direction.
            InfeasibleError: Any step in that direction is infeasible.
            InputError: The direction is malformed.
        """
        with self._lock:
            n, m, converted = self._n, self._m, self._convert(g, c_l, c_u, x_l, x_u, H, A)
            if converted is None:
                raise InputError("a direction is given by whole arrays, not by a dict")
            rates = Outputs("rates", self._real, (), x=n, y=m, z=n, y_start=m, z_start=n)
            x, y, z, *starts = self._ask("derivative", _data(*converted), rates)
        return Derivative(x, y, z, rates.struct.objective, rates.struct.reach, *starts)

    def gradient(self, dl_dx: ArrayLike) -> Gradient:
        """The gradient in the data of a function whose gradient in x is `dl_dx`.

        It raises InputError for a vector of the wrong length, and NumericalError if the answer
        cannot be verified.
        """
        with self._lock:
            weights, (H, A) = self._vector("dl_dx", dl_dx, self._n), self._current_matrices()
            if self._gradients is None:
                lengths = self._lengths | {"H_val": len(H.values), "A_val": len(A.values)}
                self._gradients = Outputs("gradients", self._real, (), **lengths)
            g, c_l, c_u, x_l, x_u, *values = self._ask(
                "gradient", address_of(weights), self._gradients
            )
            return Gradient(
                g, c_l, c_u, x_l, x_u, self._gradients.struct.smooth != 0, (H, A), values
            )

    def ranges(self, rows: ArrayLike | None = None, variables: ArrayLike | None = None) -> Ranges:
        """For each datum alone, the interval of values in which the basis stays optimal.

        The two bounds of an equality are one datum. `rows` and `variables` each choose a subset;
        one that is left out stands for all.

        It raises InputError for an index out of range, and NumericalError if the answer cannot be
        verified.
        """
        with self._lock:
            if rows is None and variables is None:
                self._all_ranges = self._all_ranges or self._intervals(**self._lengths)
                return Ranges(*self._ask("ranges", new_struct("selection"), self._all_ranges))
            selection, m, n, _lists = self._select(rows, variables)
            intervals = self._intervals(g=n, c_l=m, c_u=m, x_l=n, x_u=n)
            return Ranges(*self._ask("ranges", selection, intervals))

    def prices(self, rows: ArrayLike | None = None, variables: ArrayLike | None = None) -> Split:
        """The least and the greatest value of each multiplier, over all the optimal ones.

        `rows` and `variables` each choose a subset, as any NumPy index. One that is left out stands
        for all. It raises InputError for an index out of range, and NumericalError if the answer
        cannot be verified.
        """
        with self._lock:
            selection, m, n, _lists = self._select(rows, variables)
            return Split(*self._ask("prices", selection, self._intervals(z=n, y=m)))

    def variability(
        self, rows: ArrayLike | None = None, variables: ArrayLike | None = None, *, gap: float = 0.0
    ) -> Split:
        """The least and the greatest value of each variable and row, over all the solutions.

        For an LP, `gap` takes in every feasible point whose objective is within it of the least.

        `rows` and `variables` each choose a subset, as any NumPy index. One that is left out stands
        for all. It raises InputError for an index out of range or a gap that does not apply, and
        NumericalError if the answer cannot be verified.
        """
        with self._lock:
            selection, m, n, _lists = self._select(rows, variables)
            selection.gap = float(self._vector("gap", [gap], 1)[0])
            return Split(*self._ask("variability", selection, self._intervals(x=n, c=m)))

    def uniqueness(self) -> Uniqueness:
        """Whether x is the only solution, and whether its multipliers are the only ones.

        It raises NumericalError if the answer cannot be verified.
        """
        other, struct = self._solution("uniqueness")
        flags = bool(struct.x_unique), bool(struct.multipliers_unique)
        return Uniqueness(*flags, None if all(flags) else other)

    def least_norm(self) -> Solution:
        """The solution with the least |x|, and the multipliers with the least |(y, z)|.

        They depend on the problem alone, and not on the vertex. They need not be a vertex.

        It raises NumericalError if the answer cannot be verified.
        """
        return self._solution("least_norm")[0]

    def _solution(self, call: str) -> tuple[Solution, Any]:
        with self._lock:
            outputs = Outputs(
                "solution", self._real, (), x=self._n, c=self._m, y=self._m, z=self._n
            )
            self._call(call)(self._handle, self._options, self._point.report, outputs.struct)
            if self._point.report.status != 0:
                raise self._point.failure()
        return Solution(*outputs.copies()), outputs.struct

    def __getstate__(self) -> dict[str, Any]:
        return {"problem": self.problem, "result": self._result, **self._settings}

    def __setstate__(self, state: dict[str, Any]) -> None:
        try:
            Vertex.__init__(self, **state)
        except InputError:  # earlier releases kept some vertices that only had small residuals
            problem, old = state.pop("problem"), state.pop("result")
            Vertex.__init__(
                self, problem, crossover(problem, old.x, old.y, old.z, **state), **state
            )

    def __repr__(self) -> str:
        objective = self._result.objective
        return f"<Vertex: {self._n} variables, {self._m} rows, objective {objective:.12g}>"

    def _convert(
        self, g: Any, c_l: Any, c_u: Any, x_l: Any, x_u: Any, H: Any, A: Any
    ) -> tuple[dict[str, Array], dict[str, Rows]] | None:
        """None if any of them is a dict of entries. The arrays may be the caller's own."""
        vectors, matrices, real = {}, {}, self._real
        for name, given in ("g", g), ("c_l", c_l), ("c_u", c_u), ("x_l", x_l), ("x_u", x_u):
            if given is None:
                continue
            length = self._lengths[name]
            if type(given) is np.ndarray and given.dtype is real and given.shape == (length,):
                vectors[name] = given.ravel()  # contiguous
            elif is_mapping(given):
                return None
            else:
                vectors[name] = self._vector(name, given, length)
        if H is not None:
            if is_mapping(H):
                return None
            H = self._of_shape("H", H, self._n)
            matrices["H"] = hessian_rows(H, self._n, None, real, self._index)
        if A is not None:
            if is_mapping(A):
                return None
            matrices["A"] = compress(self._of_shape("A", A, self._m), real, self._index, copy=False)
        return vectors, matrices

    def _vector(self, name: str, given: Any, length: int) -> Array:
        array = numbers(name, given)
        is_one_for_all = array.ndim == 0 and name in VECTOR_NAMES
        return vector(name, np.full(length, array) if is_one_for_all else array, length, self._real)

    def _of_shape(self, name: str, given: Any, rows: int) -> Any:
        matrix = as_matrix(name, given)
        if matrix.shape != (rows, self._n):
            raise InputError(f"{name} has shape {matrix.shape}, but needs {(rows, self._n)}")
        return matrix

    def _intervals(self, **lengths: int) -> Outputs:
        return Outputs("intervals", self._real, (2,), **lengths)

    def _select(self, rows: Any, variables: Any) -> tuple[Any, int, int, list[Array]]:
        """The struct, the two counts, and the lists that must outlive the call."""
        selection, counts, lists = new_struct("selection"), [self._m, self._n], []
        for place, (name, given) in enumerate((("rows", rows), ("variables", variables))):
            if given is not None:
                lists.append(inputs.selection(name, given, counts[place], self._index))
                setattr(selection, name, ffi.from_buffer(lists[-1]))
                counts[place] = len(lists[-1])
        selection.row_count, selection.variable_count = counts
        return selection, counts[0], counts[1], lists

    def _ask(self, call: str, question: Any, outputs: Outputs) -> list[Array]:
        self._call(call)(self._handle, self._options, self._point.report, question, outputs.struct)
        if self._point.report.status != 0:
            raise self._point.failure()
        return outputs.copies()
