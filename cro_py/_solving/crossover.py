"""The two jobs: reduce_to_basis and crossover."""

from __future__ import annotations

import numbers
import os
import struct
import time
import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._binding.arrays import Array
from .._binding.library import Build, Handle, address_of, build_for, ffi
from .._model.errors import (
    CroError,
    InfeasibleError,
    InputError,
    LimitError,
    NumericalError,
    OutOfMemoryError,
    UnboundedError,
    error_for,
)
from .._model.inputs import statuses, vector
from .._model.problem import Problem
from .._model.result import (
    ADJUSTMENT_CAUSES,
    Adjustment,
    Counts,
    Residuals,
    Result,
    Split,
    Times,
    Uniqueness,
)
from .progress import ProgressCallback, Watcher
from .records import write_record

Start = tuple[ArrayLike, ArrayLike | None, ArrayLike | None]

_TOO_NARROW = "more than 32-bit indices can address"
_NO_INDICES = np.zeros(0, np.intp)
_OPTIONS, _RESULT = ffi.typeof("struct options *"), ffi.typeof("struct result *")
_OPTIONS_SIZE, _RESULT_SIZE = ffi.sizeof("struct options"), ffi.sizeof("struct result")
_FIGURES, _FIGURES_OFFSET = (
    struct.Struct("8d8q11d4q256s"),
    ffi.offsetof("struct result", "measures"),
)


def crossover(
    problem: Problem,
    x: ArrayLike,
    y: ArrayLike | None = None,
    z: ArrayLike | None = None,
    *,
    tolerance: float | None = None,
    time_limit: float | None = None,
    iteration_limit: int | None = None,
    progress: ProgressCallback | None = None,
    verbose: bool = False,
    threads: int = 1,
) -> Result:
    """Turn an approximate solution into a verified vertex of the set of solutions.

    Args:
        problem: A `Problem`.
        x: The point. One that is far from optimal works too, more slowly.
        y, z: The multipliers of the rows and of the bounds, with Hx + g = A'y + z. Those that are
            left out are found.
        tolerance: The largest relative error that is accepted. The default is 1e-9, or 1.1e-4 in
            float32.
        iteration_limit: On pushes and steps of all kinds together.
        time_limit: In seconds.
        progress: Called with a `Progress` as each phase starts, and about ten times a second. It
            stops the run by returning true.
        verbose: Show progress on a terminal, and print a summary.
        threads: How many share the work on a large problem. They change no bit of the result.

    Raises:
        InputError: The arguments are malformed. NotConvexError if H is not semi-definite.
        InfeasibleError: No point meets the constraints. It holds a conflict.
        UnboundedError: The objective falls without end. It holds a ray.
        LimitError: A limit was reached, or `progress` stopped the run.
        NumericalError: No result could be verified.
        OutOfMemoryError: Memory ran out.
    """
    options = make_options(tolerance, time_limit, iteration_limit, threads)
    result = find_vertex(problem, (x, y, z), options, Watcher(progress, verbose))
    warn_of_crossed_bound(result)
    if verbose:
        print(summary_with_names(problem, result))
    return result


def find_vertex(problem: Problem, start: Start | None, options: Any, watcher: Watcher) -> Result:
    """The factors may need wider indices than the problem itself does."""
    started = time.perf_counter()
    try:
        return _find_vertex(problem, start, options, watcher)
    except OutOfMemoryError as error:
        if not error.message.endswith(_TOO_NARROW):
            raise
    if options.time_limit:
        options.time_limit = time_left(options.time_limit, time.perf_counter() - started)
    return _find_vertex(problem._with_wide_indices(), start, options, watcher)


def _find_vertex(problem: Problem, start: Start | None, options: Any, watcher: Watcher) -> Result:
    build = build_of(problem)
    n, m, real, index = problem.n, problem.m, problem.dtype, problem.index_dtype
    x, y, z = start or (np.zeros(n), None, None)
    point = (
        vector("x", x, n, real),
        np.zeros(m, real),
        np.zeros(m, real) if y is None else vector("y", y, m, real),
        np.zeros(n, real) if z is None else vector("z", z, n, real),
        np.empty(n, index),
        np.empty(m, index),
    )
    pinned = np.empty(n, index)
    options.x_unknown, options.y_unknown, options.z_unknown = start is None, y is None, z is None
    # A proof or a last point comes only in place of a result, so it can use the result's arrays.
    buffers = tuple(map(address_of, (*point, pinned)))
    options.feasible_x, options.certificate_y = buffers[:2]
    options.last_x = buffers[0]
    options.certificate_z = options.ray = buffers[3]
    handle = build.take_handle()
    arguments = (*problem._arguments, *buffers)
    report = _call(build.find_vertex, (handle.data,), options, arguments, watcher)
    build.idle_handles.append(handle)
    return make_result(problem.offset, point, pinned, report, solving=True)


def reduce_to_basis(
    problem: Problem,
    x: ArrayLike,
    y: ArrayLike | None,
    z: ArrayLike,
    x_stat: ArrayLike,
    c_stat: ArrayLike | None,
    *,
    refine_solution: bool | None = None,
    check_io: bool | None = None,
    options: Mapping[str, Any] | None = None,
    specfile: str | os.PathLike[str] | None = None,
    time_limit: float | None = None,
    progress: ProgressCallback | None = None,
    verbose: bool = False,
    threads: int = 1,
) -> Result:
    """Given a solution and its active set, move the multipliers onto independent constraints.

    This is GALAHAD's job. x, the active set and A'y + z stay as they are.

    Args:
        problem: A `Problem`.
        x, y, z: The solution, with Hx + g = A'y + z.
        x_stat, c_stat: For each variable and row: negative if it is on its lower bound, positive on
            its upper one, and 0 if it is inactive.
        refine_solution: Also solve the optimality equations of the result. Off by default.
        check_io: Test optimality on entry and on exit. Off by default.
        options: Any other control, keyed as by `cro.initialize()`. It overrides `specfile`.
        specfile: The path of a GALAHAD specification file.
        time_limit: In seconds.
        progress: Called with a `Progress` as each phase starts, and about ten times a second. It
            stops the run by returning true.
        verbose: Show progress on a terminal, and print a summary.
        threads: How many share the work on a large problem. They change no bit of the result.

    Raises:
        InputError: The arguments are malformed, or fail a test of `check_io`.
        NumericalError: The rank could not be settled, or the result failed its checks.
        LimitError: The time limit was reached, or `progress` stopped the run.
    """
    build = build_of(problem)
    n, m, real, index = problem.n, problem.m, problem.dtype, problem.index_dtype
    point = (
        vector("x", x, n, real),
        np.zeros(m, real),
        vector("y", () if y is None else y, m, real),
        vector("z", z, n, real),
        statuses("x_stat", x_stat, n, index),
        statuses("c_stat", () if c_stat is None else c_stat, m, index),
    )
    handle = build.take_handle()
    flags = {"refine_solution": refine_solution, "check_io": check_io}
    control = _controls(build, handle, specfile, options, flags)
    arguments = (*problem._arguments, *map(address_of, point))
    limits, watcher = make_options(None, time_limit, None, threads), Watcher(progress, verbose)
    report = _call(build.reduce, (handle.data, control), limits, arguments, watcher)
    build.idle_handles.append(handle)
    result = make_result(problem.offset, point, None, report, solving=False)
    if verbose:
        print(summary_with_names(problem, result))
    return result


def summary_with_names(problem: Problem, result: Result, unique: Uniqueness | None = None) -> str:
    rows, variables = (getattr(problem, f"{kind}_names", None) for kind in ("row", "variable"))
    return result.summary(unique, row_names=rows, variable_names=variables)


def build_of(problem: Problem) -> Build:
    if not isinstance(problem, Problem):
        raise InputError(f"problem must be a cro_py.Problem, not {type(problem).__name__}")
    return build_for(problem.dtype.itemsize, problem.index_dtype.itemsize)


def positive(name: str, value: float) -> float:
    if not value > 0:
        raise InputError(f"{name} = {value} is not positive")
    return value


def time_left(limit: float, spent: float) -> float:
    """Never zero, which the library takes for no limit."""
    return max(limit - spent, 1e-9)


def make_options(
    tolerance: float | None, time_limit: float | None, iteration_limit: int | None, threads: int
) -> Any:
    options = ffi.new(_OPTIONS, (_OPTIONS_SIZE,))
    if threads != 1:
        if not isinstance(threads, numbers.Integral):
            raise InputError(f"threads = {threads!r} is not a whole number")
        options.threads = int(min(positive("threads", threads), 2**62))
    if tolerance is not None:
        options.tolerance = positive("tolerance", tolerance)
    if time_limit is not None:
        options.time_limit = positive("time_limit", time_limit)
    if iteration_limit is not None:
        options.iteration_limit = max(
            1, int(min(positive("iteration_limit", iteration_limit), 2**62))
        )
    return options


def _controls(
    build: Build,
    handle: Handle,
    specfile: str | os.PathLike[str] | None,
    options: Mapping[str, Any] | None,
    flags: dict[str, bool | None],
) -> Any:
    chosen = {name: value for name, value in flags.items() if value is not None}
    if specfile is None and options is None and not chosen:
        return handle.defaults
    memory = bytearray(ffi.buffer(handle.defaults))
    control = address_of(memory)
    if specfile is not None:
        build.read_specfile(control, os.fsencode(specfile))
    for values in (options or {}, chosen):
        write_record(build.control, memory, values)
    return control


def _call(
    function: Any, first: tuple[Any, ...], options: Any, rest: tuple[Any, ...], watcher: Watcher
) -> Any:
    report = ffi.new(_RESULT, (_RESULT_SIZE,))
    watcher.attach(options)
    with watcher:
        function(*first, options, report, *rest)
    return report


def make_result(
    offset: float,
    point: tuple[Array, Array, Array, Array, Array, Array],
    pinned: Array | None,
    report: Any,
    *,
    solving: bool,
) -> Result:
    if report.status != 0:
        raise failure_of(report, point[0], point[1], point[3], solving=solving, moving=solving)
    figures = read_figures(ffi.buffer(report), pinned, offset)
    fields: tuple[Any, ...] = (*point, *figures[:8], None, 0.0, *figures[8:])  # with no solver
    return Result(*fields)


def warn_of_crossed_bound(result: Result) -> None:
    """For the caller of the public function that calls this."""
    if result.adjustment and result.adjustment.cause == "infinity":
        warnings.warn(
            f"the solution crosses {result.adjustment.describe()}", RuntimeWarning, stacklevel=3
        )


def failure_of(
    report: Any, x: Array, y: Array, z: Array, *, solving: bool, moving: bool
) -> CroError:
    """With its proof, or the last x of a call that was `moving` it, for which the options named
    these arrays. y was zero before the call."""
    message = ffi.string(report.message).decode(errors="replace")
    error = error_for(report.status, message, solving=solving)
    if isinstance(error, UnboundedError):
        error.x, error.ray = x, z
    elif isinstance(error, InfeasibleError) and y.any():
        error.certificate = Split(z, y)
    elif isinstance(error, LimitError | NumericalError) and moving:
        error.x = x
    return error


def _adjustment(cause: int, *indices: int) -> Adjustment:
    row, variable, other = (None if index < 0 else index for index in indices)
    return Adjustment(ADJUSTMENT_CAUSES[cause], row, variable, other)


def read_figures(report: Any, pinned: Array | None, offset: float) -> tuple[Any, ...]:
    """The fields of a Result that the C library fills, but for its point, from a report's bytes."""
    figures = _FIGURES.unpack_from(report, _FIGURES_OFFSET)
    new = tuple.__new__  # a third of the cost of _make, which shows on a small problem
    return (
        figures[8],
        np.flatnonzero(pinned) if pinned is not None and figures[9] else _NO_INDICES,
        figures[0] + offset,
        new(Residuals, figures[1:4]),
        figures[4] + offset,
        new(Residuals, figures[5:8]),
        new(Counts, figures[10:16]),
        new(Times, figures[16:25]),
        figures[25],
        figures[26],
        _adjustment(*figures[27:31]) if figures[27] else None,
        figures[31].rstrip(b"\0").decode(),
    )
