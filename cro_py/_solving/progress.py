"""Progress reports, and the way Ctrl-C reaches a running call."""

from __future__ import annotations

import functools
import sys
import threading
from collections.abc import Callable
from typing import Any, NamedTuple

from .._binding.library import ffi
from .._model.errors import InputError

_QUIET_SECONDS = 0.5  # a shorter run shows no progress line


class Progress(NamedTuple):
    """A run's `phase`, named as in `Times`, and its `iterations` and `seconds` so far."""

    phase: str
    iterations: int
    seconds: float


ProgressCallback = Callable[[Progress], object]


class Watcher:
    """Answers the C library's progress calls during one run.

    Python handles signals only while it runs bytecode, so these calls are also where Ctrl-C is
    raised. An exception cannot cross C: it is kept, the run is stopped, and it is raised on exit.
    """

    def __init__(self, callback: ProgressCallback | None, verbose: bool) -> None:
        self._callback = callback
        self._terminal = verbose and sys.stderr is not None and sys.stderr.isatty()
        self._listening = callback is not None or self._terminal
        self._shown = False
        self._error: BaseException | None = None
        self._outers: list[Watcher | None] = []

    def attach(self, options: Any) -> None:
        # Other threads get no signals, and would only compete for the GIL.
        if self._listening or threading.current_thread() is threading.main_thread():
            options.progress = _callback()
        if self._callback and not options.progress:
            raise InputError("this host forbids callbacks from C, so `progress` cannot be used")

    def __enter__(self) -> Watcher:
        self._outers.append(getattr(_current, "watcher", None))
        _current.watcher = self
        return self

    def __exit__(self, *_exception: object) -> None:
        _current.watcher = self._outers.pop()
        if self._shown:
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)
        if self._error is not None:
            raise self._error

    def should_stop(self, progress: Progress, remaining: float = 0, working_set: int = 0) -> bool:
        stop = bool(self._callback and self._callback(progress))
        if self._terminal and progress.seconds >= _QUIET_SECONDS:
            self._shown = True
            phase = progress.phase.replace("_", " ")
            line = f"{progress.seconds:6.1f} s  {progress.iterations} iterations  {phase}"
            if remaining:
                line += (
                    f": error {remaining:.0e}"
                    if phase == "interior"
                    else f": {remaining:.0f} to repair"
                )
            if working_set:
                line += f", on a working set of {working_set} variables"
            print(f"\r\x1b[K{line}", end="", file=sys.stderr, flush=True)
        return stop


_current = threading.local()


def _keep_error(_kind: object, error: BaseException, _traceback: object) -> None:
    _current.watcher._error = error


def _ask_watcher(state: Any, _context: object) -> bool:
    watcher: Watcher = _current.watcher
    return watcher._listening and watcher.should_stop(
        Progress(ffi.string(state.phase).decode(), state.iterations, state.seconds),
        state.remaining,
        state.working_set,
    )


@functools.cache
def _callback() -> Any:
    """NULL on a host that forbids the executable memory which a callback needs."""
    kind = "int(const struct progress *, void *)"
    try:
        return ffi.callback(kind, _ask_watcher, error=1, onerror=_keep_error)
    except MemoryError:
        return ffi.NULL
