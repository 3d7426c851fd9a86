"""A vertex that keeps its factors."""

from __future__ import annotations

import threading
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, Rows, as_matrix, compress, integers, numbers, vector
from ._binding import ffi
from ._crossover import build_of, make_options, make_result
from ._errors import InputError, error_for
from ._problem import VECTOR_NAMES, Problem, hessian_rows, problem_from_parts
from ._progress import Watcher
from ._result import Result, Split
from ._sensitivity import Derivative, Gradient, Ranges

_QUICK_SIZE = 1000  # below this n + m, a call ends too soon to be worth watching for Ctrl-C
_TYPES = {
    name: (ffi.typeof(f"struct {name} *"), (ffi.sizeof(f"struct {name}"),))
    for name in ("result", "data", "point", "rates", "gradients", "selection", "intervals")
}


def _struct(name: str, **arrays: Array) -> Any:
    """The caller keeps the arrays alive."""
    made = ffi.new(*_TYPES[name])
    for key, array in arrays.items():
        setattr(made, key, ffi.from_buffer(array))
    return made


def _data(vectors: dict[str, Array], matrices: dict[str, Rows]) -> Any:
    data = _struct("data", **vectors)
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
        self._calls = build_of(problem).vertex
        if not isinstance(result, Result):
            raise InputError(f"result must be a cro_py.Result, not {type(result).__name__}")
        n, m, real, index = problem.n, problem.m, problem.dtype, problem.index_dtype
        self._n, self._m, self._real, self._index = n, m, real, index
        self._lengths = dict(zip(VECTOR_NAMES, (n, m, m, n, n), strict=True))
        self._vectors = {name: getattr(problem, name) for name in VECTOR_NAMES}
        self._matrices, self._offset = {"H": problem._H, "A": problem._A}, problem.offset
        self._problem: Problem | None = problem
        self._result, self._settings = result, {"tolerance": tolerance, "threads": threads}
        self._lock, self._report = threading.Lock(), _struct("result")
        self._options = make_options(tolerance, None, None, threads)

        # Every update writes to these. A proof comes only in place of a result, and uses them too.
        self._point = (
            vector("result.x", result.x, n, real),
            np.zeros(m, real),
            vector("result.y", result.y, m, real),
            vector("result.z", result.z, n, real),
            integers("result.x_stat", result.x_stat, n, index),
            integers("result.c_stat", result.c_stat, m, index),
        )
        self._pinned = np.isin(np.arange(n), result.pinned).astype(index)
        names = ("x", "c", "y", "z", "x_stat", "c_stat")
        point = _struct("point", **dict(zip(names, self._point, strict=True)))
        point.x_pinned, self._point_struct = ffi.from_buffer(self._pinned), point
        self._options.feasible_x, self._options.certificate_y = point.x, point.c
        self._options.certificate_z = self._options.ray = point.z

        self._handle = made = ffi.new("void **")
        try:
            self._run("create", n, m, _data(self._vectors, self._matrices), point)
        finally:
            self._handle = ffi.gc(made[0], self._calls["destroy"])
        self._raise_on_failure(solving=False)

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
    ) -> Result:
        """Move to the verified vertex for new data. After a failure the vertex is as it was."""
        vectors, matrices = self._convert((g, c_l, c_u, x_l, x_u), H, A)
        with self._lock:
            self._point[1].fill(0)  # or it would pass for a certificate
            self._report.status = 1
            try:
                self._run("update", _data(vectors, matrices), self._point_struct)
            finally:  # Ctrl-C may come just as the vertex has moved
                if self._report.status == 0:
                    self._vectors.update(vectors)
                    self._matrices.update(matrices)
                    self._problem, self._result = None, self._new_result()
            return self._result if self._report.status == 0 else self._new_result()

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
        vectors, matrices = self._convert((g, c_l, c_u, x_l, x_u), H, A)
        n, m = self._n, self._m
        parts = self._arrays(x=n, y=m, z=n, y_start=m, z_start=n)
        rates = _struct("rates", **parts)
        self._ask("derivative", _data(vectors, matrices), rates)
        return Derivative(objective=rates.objective, reach=rates.reach, **parts)

    def gradient(self, dl_dx: ArrayLike) -> Gradient:
        """The gradient in the data of a function whose gradient in x is `dl_dx`."""
        weights = vector("dl_dx", dl_dx, self._n, self._real)
        with self._lock:
            H, A = self._matrices["H"], self._matrices["A"]
            parts = self._arrays(**self._lengths, H_val=len(H.values), A_val=len(A.values))
            gradients = _struct("gradients", **parts)
            self._run("gradient", ffi.from_buffer(weights), gradients)
            self._raise_on_failure()
        of_H, of_A = Rows(parts.pop("H_val"), *H[1:]), Rows(parts.pop("A_val"), *A[1:])
        return Gradient(**parts, smooth=bool(gradients.smooth), _lower_H=of_H, _rows_A=of_A)

    def ranges(self, rows: ArrayLike | None = None, variables: ArrayLike | None = None) -> Ranges:
        """For each datum alone, the interval of values in which the basis stays optimal.

        The two bounds of an equality are one datum. `rows` and `variables` each choose a subset;
        one that is left out stands for all.
        """
        return Ranges(**self._intervals("ranges", rows, variables, "c_l c_u", "g x_l x_u"))

    def prices(self, rows: ArrayLike | None = None, variables: ArrayLike | None = None) -> Split:
        """The least and the greatest value of each multiplier, over all the optimal ones."""
        parts = self._intervals("prices", rows, variables, "y", "z")
        return Split(parts["z"], parts["y"])

    def __getstate__(self) -> dict[str, Any]:
        return {"problem": self.problem, "result": self._result, **self._settings}

    def __setstate__(self, state: dict[str, Any]) -> None:
        Vertex.__init__(self, **state)

    def __repr__(self) -> str:
        objective = self._result.objective
        return f"<Vertex: {self._n} variables, {self._m} rows, objective {objective:.12g}>"

    def _convert(
        self, given: tuple[Any, ...], H: Any, A: Any
    ) -> tuple[dict[str, Array], dict[str, Rows]]:
        vectors, matrices = {}, {}
        for name, value in zip(VECTOR_NAMES, given, strict=True):
            if value is not None:
                vectors[name] = self._vector(name, value)
        if H is not None:
            H = self._of_shape("H", H, self._n)
            matrices["H"] = hessian_rows(H, self._n, None, self._real, self._index)
        if A is not None:
            matrices["A"] = compress(self._of_shape("A", A, self._m), self._real, self._index)
        return vectors, matrices

    def _vector(self, name: str, given: Any) -> Array:
        length = self._lengths[name]
        if type(given) is np.ndarray and given.shape == (length,) and given.dtype is self._real:
            return given.copy()
        array = numbers(name, given)
        return vector(name, array if array.ndim else np.full(length, array), length, self._real)

    def _of_shape(self, name: str, given: Any, rows: int) -> Any:
        matrix = as_matrix(name, given)
        if matrix.shape != (rows, self._n):
            raise InputError(f"{name} has shape {matrix.shape}, but needs {(rows, self._n)}")
        return matrix

    def _arrays(self, **shapes: Any) -> dict[str, Array]:
        return {name: np.empty(shape, self._real) for name, shape in shapes.items()}

    def _intervals(
        self, call: str, rows: Any, variables: Any, of_rows: str, of_variables: str
    ) -> dict[str, Array]:
        selection, counts, lists = _struct("selection"), [self._m, self._n], []
        for place, (name, given) in enumerate((("rows", rows), ("variables", variables))):
            if given is not None:
                lists.append(self._indices(name, given, counts[place]))
                setattr(selection, name, ffi.from_buffer(lists[-1]))
                counts[place] = len(lists[-1])
        selection.row_count, selection.variable_count = counts
        parts = {name: np.empty((counts[0], 2), self._real) for name in of_rows.split()}
        parts |= {name: np.empty((counts[1], 2), self._real) for name in of_variables.split()}
        self._ask(call, selection, _struct("intervals", **parts))
        return parts

    def _indices(self, name: str, given: Any, count: int) -> Array:
        """Any NumPy index of one dimension will do: a mask, a slice or numbers from the end."""
        everything = np.arange(count, dtype=self._index)
        try:
            chosen = given if isinstance(given, slice) else np.asarray(given)
            is_empty = not isinstance(chosen, slice) and chosen.size == 0
            return np.array(everything[slice(0) if is_empty else chosen]).ravel()
        except (IndexError, TypeError, ValueError) as error:
            raise InputError(f"{name} is not a selection from {count}: {error}") from None

    def _run(self, call: str, *arguments: Any) -> None:
        function, options = self._calls[call], self._options
        if self._n + self._m < _QUICK_SIZE:
            function(self._handle, options, self._report, *arguments)
            return
        with Watcher(None, False) as watcher:
            watcher.attach(options)
            try:
                function(self._handle, options, self._report, *arguments)
            finally:
                options.progress = ffi.NULL

    def _ask(self, call: str, *arguments: Any) -> None:
        with self._lock:
            self._run(call, *arguments)
            self._raise_on_failure()

    def _raise_on_failure(self, *, solving: bool = True) -> None:
        if self._report.status != 0:
            message = ffi.string(self._report.message).decode(errors="replace")
            raise error_for(self._report.status, message, solving=solving)

    def _new_result(self) -> Result:
        x, c, y, z, x_stat, c_stat = self._point
        point = x.copy(), c.copy(), y.copy(), z.copy(), x_stat.copy(), c_stat.copy()
        return make_result(self._offset, point, self._pinned, self._report, solving=True)
