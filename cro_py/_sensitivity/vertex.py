"""A vertex that keeps its factors."""

from __future__ import annotations

import threading
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._binding.arrays import Array, Rows, compress
from .._binding.library import address_of, ffi
from .._model.errors import CroError, InputError
from .._model.inputs import as_matrix, integers, numbers, vector
from .._model.problem import VECTOR_NAMES, Problem, hessian_rows, problem_from_parts
from .._model.result import Result, Solution, Split, Uniqueness
from .._solving.crossover import (
    build_of,
    crossover,
    failure_of,
    make_options,
    positive,
    warn_of_crossed_bound,
)
from .._solving.progress import Watcher
from .answers import Derivative, Gradient, Ranges
from .outputs import Outputs, PointOutputs, new_struct

_QUICK_SIZE = 1000  # below this n + m, a call ends too soon to be worth watching for Ctrl-C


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


class Vertex:
    """A verified vertex of a problem, with its factors kept for re-solves and for sensitivity.

    `result` must be a vertex of `problem` to within `tolerance`, which holds for updates too. In
    every call, an argument that is left out does not change.
    """

    def __init__(
        self, problem: Problem, result: Result, *, tolerance: float | None = None, threads: int = 1
    ) -> None:
        calls = build_of(problem).vertex
        if not isinstance(result, Result):
            raise InputError(f"result must be a cro_py.Result, not {type(result).__name__}")
        n, m, real, index = problem.n, problem.m, problem.dtype, problem.index_dtype
        self._n, self._m, self._real, self._index = n, m, real, index
        self._lengths = dict(zip(VECTOR_NAMES, (n, m, m, n, n), strict=True))
        self._vectors = dict(zip(VECTOR_NAMES, problem._written_vectors(), strict=True))
        self._matrices, self._offset = {"H": problem._H, "A": problem._A}, problem.offset
        self._problem: Problem | None = problem
        self._result, self._settings = result, {"tolerance": tolerance, "threads": threads}
        self._calls = {
            name: call if n + m < _QUICK_SIZE and name != "variability" else _watched(call)
            for name, call in calls.items()
        }
        self._lock = threading.Lock()
        self._options = options = make_options(tolerance, None, None, threads)
        self._changes, self._everything = new_struct("data"), new_struct("selection")
        self._gradients: Outputs | None = None
        self._all_ranges: Outputs | None = None

        self._point = point = PointOutputs(n, m, real, index, problem.offset)
        self._report = point.report
        for name in ("x", "y", "z", "x_stat", "c_stat"):
            array, convert = point.arrays[name], integers if "stat" in name else vector
            array[:] = convert(f"result.{name}", getattr(result, name), len(array), array.dtype)
        point.arrays["x_pinned"][:] = np.isin(np.arange(n), result.pinned)
        self._proof = np.zeros(n, real), np.zeros(m, real), np.zeros(n, real)
        options.feasible_x, options.certificate_y, options.ray = map(ffi.from_buffer, self._proof)
        options.certificate_z, options.last_x = options.ray, options.feasible_x

        made = ffi.new("void **")
        try:
            data = _data(self._vectors, self._matrices)
            self._calls["create"](made, options, self._report, n, m, data, point.struct)
        finally:
            self._handle = ffi.gc(made[0], calls["destroy"])
        if self._report.status != 0:
            raise self._failure(solving=False)

    @property
    def problem(self) -> Problem:
        """With the data of the last update."""
        with self._lock:
            if self._problem is None:
                H, A = self._matrices["H"], self._matrices["A"]
                self._problem = problem_from_parts(H, A, self._vectors, self._offset)
            return self._problem

    @property
    def result(self) -> Result:
        return self._result

    def update(
        self,
        *,
        g: ArrayLike | None = None,
        c_l: ArrayLike | None = None,
        c_u: ArrayLike | None = None,
        x_l: ArrayLike | None = None,
        x_u: ArrayLike | None = None,
        H: Any = None,
        A: Any = None,
        time_limit: float | None = None,
    ) -> Result:
        """Move to the verified vertex for new data. After a failure the vertex is as it was."""
        vectors, matrices = self._convert(g, c_l, c_u, x_l, x_u, H, A)
        seconds = 0 if time_limit is None else positive("time_limit", time_limit)
        with self._lock:
            report, data = self._report, _data({}, matrices) if matrices else self._changes
            report.status, self._options.time_limit = 1, seconds
            try:
                for name in vectors:
                    setattr(data, name, address_of(vectors[name]))
                self._calls["update"](self._handle, self._options, report, data, self._point.struct)
            finally:  # Ctrl-C may come just as the vertex has moved
                self._options.time_limit = 0
                if moved := report.status == 0:
                    self._vectors |= vectors
                    self._problem, self._result = None, self._point.result()
                    if matrices:
                        self._matrices, self._gradients = self._matrices | matrices, None
                for name in vectors:
                    setattr(data, name, ffi.NULL)
            if not moved:
                raise self._failure(moving=True)
            if report.adjusted:  # and otherwise the result can stay packed
                warn_of_crossed_bound(self._result)
            return self._result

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
        """The one-sided derivatives in a direction of change of the data.

        To move an equality, give both of its bounds. Raises NotDifferentiableError where x jumps,
        and InfeasibleError where any step is infeasible.
        """
        vectors, matrices = self._convert(g, c_l, c_u, x_l, x_u, H, A)
        n, m = self._n, self._m
        rates = Outputs("rates", self._real, (), x=n, y=m, z=n, y_start=m, z_start=n)
        with self._lock:
            x, y, z, *starts = self._ask("derivative", _data(vectors, matrices), rates)
        return Derivative(x, y, z, rates.struct.objective, rates.struct.reach, *starts)

    def gradient(self, dl_dx: ArrayLike) -> Gradient:
        """The gradient in the data of a function whose gradient in x is `dl_dx`."""
        weights = self._vector("dl_dx", dl_dx, self._n)
        with self._lock:
            H, A = self._matrices["H"], self._matrices["A"]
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
        """
        with self._lock:
            if rows is None and variables is None:
                self._all_ranges = self._all_ranges or self._intervals(**self._lengths)
                return Ranges(*self._ask("ranges", self._everything, self._all_ranges))
            selection, m, n, _lists = self._select(rows, variables)
            intervals = self._intervals(g=n, c_l=m, c_u=m, x_l=n, x_u=n)
            return Ranges(*self._ask("ranges", selection, intervals))

    def prices(self, rows: ArrayLike | None = None, variables: ArrayLike | None = None) -> Split:
        """The least and the greatest value of each multiplier, over all the optimal ones."""
        selection, m, n, _lists = self._select(rows, variables)
        with self._lock:
            return Split(*self._ask("prices", selection, self._intervals(z=n, y=m)))

    def variability(
        self, rows: ArrayLike | None = None, variables: ArrayLike | None = None, *, gap: float = 0.0
    ) -> Split:
        """The least and the greatest value of each variable and row, over all the solutions.

        For an LP, `gap` takes in every feasible point whose objective is within it of the least.
        """
        selection, m, n, _lists = self._select(rows, variables)
        selection.gap = float(self._vector("gap", [gap], 1)[0])
        with self._lock:
            return Split(*self._ask("variability", selection, self._intervals(x=n, c=m)))

    def uniqueness(self) -> Uniqueness:
        """Whether x is the only solution, and whether its multipliers are the only ones."""
        other, struct = self._solution("uniqueness")
        flags = bool(struct.x_unique), bool(struct.multipliers_unique)
        return Uniqueness(*flags, None if all(flags) else other)

    def least_norm(self) -> Solution:
        """The solution with the least |x|, and the multipliers with the least |(y, z)|.

        They depend on the problem alone, and not on the vertex. They need not be a vertex.
        """
        return self._solution("least_norm")[0]

    def _solution(self, call: str) -> tuple[Solution, Any]:
        outputs = Outputs("solution", self._real, (), x=self._n, c=self._m, y=self._m, z=self._n)
        with self._lock:
            self._calls[call](self._handle, self._options, self._report, outputs.struct)
            if self._report.status != 0:
                raise self._failure()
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
    ) -> tuple[dict[str, Array], dict[str, Rows]]:
        vectors, matrices = {}, {}
        if g is not None:
            vectors["g"] = self._vector("g", g, self._n)
        if not (c_l is c_u is x_l is x_u is None):
            for name, bound in zip(VECTOR_NAMES[1:], (c_l, c_u, x_l, x_u), strict=True):
                if bound is not None:
                    vectors[name] = self._vector(name, bound, self._lengths[name])
        if H is not None:
            H = self._of_shape("H", H, self._n)
            matrices["H"] = hessian_rows(H, self._n, None, self._real, self._index)
        if A is not None:
            matrices["A"] = compress(self._of_shape("A", A, self._m), self._real, self._index)
        return vectors, matrices

    def _vector(self, name: str, given: Any, length: int) -> Array:
        if type(given) is np.ndarray and given.shape == (length,) and given.dtype is self._real:
            return given.copy()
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
                lists.append(self._indices(name, given, counts[place]))
                setattr(selection, name, ffi.from_buffer(lists[-1]))
                counts[place] = len(lists[-1])
        selection.row_count, selection.variable_count = counts
        return selection, counts[0], counts[1], lists

    def _indices(self, name: str, given: Any, count: int) -> Array:
        """Any NumPy index of one dimension will do: a mask, a slice or numbers from the end."""
        everything = np.arange(count, dtype=self._index)
        try:
            chosen = given if isinstance(given, slice) else np.asarray(given)
            is_empty = not isinstance(chosen, slice) and chosen.size == 0
            return np.array(everything[slice(0) if is_empty else chosen]).ravel()
        except (IndexError, TypeError, ValueError) as error:
            raise InputError(f"{name} is not a selection from {count}: {error}") from None

    def _ask(self, call: str, question: Any, outputs: Outputs) -> list[Array]:
        self._calls[call](self._handle, self._options, self._report, question, outputs.struct)
        if self._report.status != 0:
            raise self._failure()
        return outputs.copies()

    def _failure(self, *, solving: bool = True, moving: bool = False) -> CroError:
        x, y, z = (part.copy() for part in self._proof)
        self._proof[1].fill(0)
        return failure_of(self._report, x, y, z, solving=solving, moving=moving)
