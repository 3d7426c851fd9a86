"""Ctrl-C during the stages that Python cannot interrupt."""

from __future__ import annotations

import signal
import threading

from .._solving.outside_solvers import OUTSIDE_SOLVERS
from .._solving.progress import Progress


class AbruptInterrupts:
    """The set-up of an outside solver can hold the GIL, for seconds on a large model.

    So until that is over, Ctrl-C gets its default action and ends the process at once.
    No output has been begun by then.
    """

    def __init__(self, wanted: bool) -> None:
        self._wanted, self._in_force = wanted, False

    def __enter__(self) -> AbruptInterrupts:
        possible = self._wanted and threading.current_thread() is threading.main_thread()
        if possible and signal.getsignal(signal.SIGINT) is signal.default_int_handler:
            signal.signal(signal.SIGINT, signal.SIG_DFL)
            self._in_force = True
        return self

    def __exit__(self, *_exception: object) -> None:
        if self._in_force:
            signal.signal(signal.SIGINT, signal.default_int_handler)
            self._in_force = False

    def end_on_progress(self, progress: Progress) -> None:
        if progress.phase not in OUTSIDE_SOLVERS or progress.iterations > 0:
            self.__exit__()
