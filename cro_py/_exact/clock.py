"""The time limit and the progress of a proof."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from typing import Any

from .._model.errors import STOPPED, TIME_LIMIT, CroError, LimitError, OutOfMemoryError
from .._model.problem import Problem
from .._model.result import Result
from .._solving.crossover import find_vertex, make_options, positive, time_left
from .._solving.progress import Progress, Watcher

_REPORT_SECONDS = 0.1


class Clock:
    def __init__(self, time_limit: float | None, watcher: Watcher, threads: int) -> None:
        self._limit = math.inf if time_limit is None else positive("time_limit", time_limit)
        self._watcher, self._threads, self._started = watcher, threads, time.perf_counter()
        self._phase, self._steps, self._reported = "", 0, 0.0

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._started

    def step(self, phase: str) -> None:
        self._steps += 1
        if phase != self._phase:
            self._phase, self._reported = phase, -math.inf
        self.poll()

    def poll(self) -> None:
        if (seconds := self.seconds) > self._limit:
            raise self._expired()
        if seconds >= self._reported + _REPORT_SECONDS:
            self._reported = seconds
            if self._watcher.should_stop(Progress(self._phase, self._steps, seconds)):
                raise LimitError("the progress callback stopped the proof", STOPPED)

    def guess(self, problem: Problem, start: Any = None, infinity: float = 0) -> Result | CroError:
        def solve(seconds: float) -> Result:
            options = make_options(None, seconds, None, self._threads)
            options.infinity = infinity
            return find_vertex(problem, start, options, self._watcher)

        return self.attempt(solve)

    def attempt(self, solve: Callable[[float], Result]) -> Result | CroError:
        """A solve in floating point, which is told the time that is left."""
        try:
            return solve(time_left(self._limit, self.seconds))
        except (LimitError, OutOfMemoryError) as error:
            raise (self._expired() if error.status == TIME_LIMIT else error) from None
        except CroError as error:
            return error

    def _expired(self) -> LimitError:
        return LimitError(
            f"the time limit of {self._limit:g} s was reached in the proof", TIME_LIMIT
        )
