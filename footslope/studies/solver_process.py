"""The program in which cases are computed, one at a time, for a `Supervisor` at the other end of its pipes.

For each request it writes the name of its solver, and then one result for each case.
"""

import importlib
import os
import pickle
import queue
import signal
import threading
from collections.abc import Callable
from functools import cache
from typing import Any, BinaryIO, NamedTuple

from footslope.keys.footing import PAD_SHAPES
from footslope.studies.solver_version import solver_version
from footslope.studies.watchdog import Watchdog

_IDLE_SECONDS = 120
_NEGLIGIBLE = 0.1  # of the time for refining

Row = dict[str, Any]


class Job(NamedTuple):
    """What to do with every case of a study."""

    compute: Callable[..., Row]  # (case, **options) -> results
    module: str  # loaded before the clock starts
    options: dict[str, Any]
    time_limit: float
    refine_seconds: float | None = None  # for an analysis that settles for a wider bracket when its time is up
    finite_elements: bool = False
    of_pads: "Job | None" = None  # if they have other defaults

    def for_case(self, case: dict[str, Any]) -> "Job":
        return self.of_pads if self.of_pads and case.get("footing", {}).get("shape") in PAD_SHAPES else self


def failure(status: str, message: str) -> Row:
    return {"status": status, "message": message}


def _serve() -> None:
    # Native libraries print to standard output, so the pipes are moved out of their way.
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the study's to handle

    def reply(message: object) -> None:
        pickle.dump(message, replies)
        replies.flush()

    inbox: queue.Queue[bytes] = queue.Queue()
    threading.Thread(target=_listen, args=(requests, inbox), daemon=True).start()
    watchdog = Watchdog()
    own_name = cache(solver_version)
    while True:
        try:
            job, cases = pickle.loads(inbox.get(timeout=_IDLE_SECONDS))
        except queue.Empty:
            os._exit(0)
        importlib.import_module(job.module)
        advice = None
        if job.finite_elements:
            from meshes import gmsh_advice

            advice = gmsh_advice()
            watchdog.excuse_compiling()
        reply((own_name(job.finite_elements), advice))
        for case in cases:
            row = _timed(job, case, watchdog)
            # The analysis keeps a clock of its own, which compiling may have run down.
            if row.get("rough") and watchdog.compiling > _NEGLIGIBLE * (job.refine_seconds or 0):
                row = _timed(job, case, watchdog)
            reply(row)


def _timed(job: Job, case: dict[str, Any], watchdog: Watchdog) -> Row:
    watchdog.start(job.time_limit)
    row = _compute(job.for_case(case), case)
    return row | {"seconds": round(watchdog.stop(), 3)}


def _listen(requests: BinaryIO, inbox: queue.Queue[bytes]) -> None:
    """Pass requests on, and end the process, even in the middle of a case, when the supervisor is gone."""
    try:
        while True:
            inbox.put(pickle.load(requests))
    finally:
        os._exit(0)


def _compute(job: Job, case: dict[str, Any]) -> Row:
    from footslope.case import Case
    from footslope.errors import InputError

    try:
        if job.refine_seconds is None:
            return job.compute(Case(**case), **job.options)
        return job.compute(Case(**case), **job.options, time_limit=job.refine_seconds)
    except InputError as error:
        return failure("unsupported", str(error))
    except Exception as error:
        return failure("error", f"{type(error).__name__}: {error}")


if __name__ == "__main__":
    _serve()
