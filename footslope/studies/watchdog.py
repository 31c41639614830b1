"""The time limit of a case, which ends the whole process and does not count compiling."""

import faulthandler
import os
import time
from collections.abc import Iterator
from contextlib import contextmanager

_LONGEST_COMPILATION = 600.0  # s; a compiler that hangs must not hold up the study for ever


class Watchdog:
    """A C thread keeps the time, so it ends the process, with code 1, even inside native code that holds the GIL."""

    def __init__(self) -> None:
        self._nowhere = os.open(os.devnull, os.O_WRONLY)
        self._limit: float | None = None
        self._started = 0.0
        self.compiling = 0.0  # seconds, during the latest case

    def start(self, limit: float) -> None:
        self._limit, self._started, self.compiling = limit, time.monotonic(), 0.0
        self._arm(limit)

    def stop(self) -> float:
        """The seconds that counted."""
        faulthandler.cancel_dump_traceback_later()
        self._limit = None
        return self._counted()

    def excuse_compiling(self) -> None:
        """Pause while a kernel is compiled."""
        from fem.kernel import WATCHERS

        if self._paused not in WATCHERS:
            WATCHERS.append(self._paused)

    @contextmanager
    def _paused(self) -> Iterator[None]:
        limit, began = self._limit, time.monotonic()
        if limit is not None:
            self._arm(limit + _LONGEST_COMPILATION)
        try:
            yield
        finally:
            if limit is not None:
                self.compiling += time.monotonic() - began
                self._arm(limit - self._counted())

    def _counted(self) -> float:
        return time.monotonic() - self._started - self.compiling

    def _arm(self, seconds: float) -> None:
        faulthandler.dump_traceback_later(max(seconds, 1e-3), exit=True, file=self._nowhere)
