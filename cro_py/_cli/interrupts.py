"""Ctrl-C during the stages that Python cannot interrupt."""

from __future__ import annotations

import signal
import threading

from .._progress import Progress


class AbruptInterrupts:
    """HiGHS's reader and Clarabel's set-up hold the GIL, for seconds on a large model.

    So until those are over, Ctrl-C gets its default action and ends the process at once.
    No output has been begun by then.
    """

    def __init__(self) -> None:
        self._in_force = False

    def __enter__(self) -> AbruptInterrupts:
        on_main_thread = threading.current_thread() is threading.main_thread()
        if on_main_thread and signal.getsignal(signal.SIGINT) is signal.default_int_handler:
            signal.signal(signal.SIGINT, signal.SIG_DFL)
            self._in_force = True
        return self

    def __exit__(self, *_exception: object) -> None:
        if self._in_force:
            signal.signal(signal.SIGINT, signal.default_int_handler)
            self._in_force = False

    def end_on_progress(self, progress: Progress) -> None:
        if progress.phase != "clarabel" or progress.iterations > 0:
            self.__exit__()
