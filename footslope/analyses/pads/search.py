"""Limit analysis of a pad, within the time and the memory, in a box that grows until it holds the mechanism."""

import logging
import math
import time
from collections.abc import Iterator, Sequence
from dataclasses import replace

from threadpoolctl import threadpool_limits

from fem.limit3d.collapse import PadStage, pad_bounds
from fem.strength import davis
from footslope.analyses.bracketing import Refinement
from footslope.analyses.deep_failure import check_long_slope
from footslope.analyses.domain import Room
from footslope.analyses.pads.layout import laid_out, reached
from footslope.analyses.pads.memory import free_memory
from footslope.analyses.pads.standing import fallen_ground
from footslope.case import Case
from footslope.geometry.resolve import section_of, whole_section_of
from footslope.geometry.section import Strip
from footslope.model.pad.problem import pad_model

logger = logging.getLogger(__name__)

MEMORY_SHARE = 0.8  # of what is free: the need is an estimate, and others may want some too
_FIRST_MEMORY = 3e7  # bytes of the first meshes, for each line of the section, were all of the ground meshed
_OVERTIME = 300.0  # seconds for which the first meshes may run past the limit, since there is no answer without them


class _TimeIsUp(Exception):
    pass


class PadSearch:
    """It goes on a pair of meshes at a time, so a design can leave it and take it up again.

    Attributes:
        fallen: The plane analysis, if that proves that the ground cannot stand. There is then nothing more to do.
        stage, history: The best bounds so far, and those after each pair of meshes in the present box.
        reached: The sides of the box that the mechanism is up against.
        finished: Whether it can go no further.
        cut_short: What ran out: "time" or "memory".
    """

    def __init__(
        self, case: Case, *, flow: str, tolerance: float, deadline: float, strips: Sequence[Strip] | None = None
    ) -> None:
        """`deadline` is by `time.monotonic`. `strips` replace all the surcharges, those alongside the pad included."""
        self.case, self.flow, self.tolerance, self._deadline = case, flow, tolerance, deadline
        self.section = whole_section_of(case)
        if strips is not None:
            self.section = replace(self.section, strips=strips, alongside=())
        check_long_slope(self.section)
        self.stage, self.cut_short = PadStage(), ""
        self.history: list[Refinement] = []
        self.reached: list[str] = []
        self._room, self._last_seconds, self._last_moment = Room(), 0.0, deadline
        self._has_radius = section_of(case).axisymmetric and case.domain.left is None
        self.layout = laid_out(self.section, self._room, self._has_radius)
        self.fallen = fallen_ground(case, self.section, flow)
        self.finished = self.fallen is not None
        if not self.fallen:
            self._start(self._room)

    def unbounded(self) -> list[str]:
        """The automatic sides that the mechanism reaches."""
        section = self.section
        sides = [side for side in self.reached if not section.setting_of(side)]
        # A mechanism along the rough base would also form in deeper ground.
        return [side for side in sides if not (side == "bottom" and self.stage.unstable)]

    def refine(self) -> None:
        """Find the next bounds whose mechanism the box holds, as far as the time and the memory allow."""
        with threadpool_limits(1):
            self._next_stage()
            while self.unbounded() and not self.cut_short:
                # The first mesh is too coarse far from the pad to tell where the mechanism ends.
                if len(self.history) > 1 or self.finished:
                    if time.monotonic() > self._deadline:
                        self._stop("time")
                        return
                    sides = [side for side in self.unbounded() if side != "length"] or ["left", "right"]
                    if (larger := self._room.enlarged(sides)) is None:
                        self.finished = True
                        return
                    self._start(larger)
                self._next_stage()

    def _start(self, room: Room) -> None:
        self._room, self.layout = room, laid_out(self.section, room, self._has_radius)
        self.model = pad_model(self.section, *self.layout)
        problem = self.model.problem
        if self.flow == "davis":
            problem = replace(problem, section=davis(problem.section))
        logger.info("A box of %s, in %d mirror images", *self.layout)
        self._stages: Iterator[PadStage] = pad_bounds(problem, tolerance=self.tolerance, tick=self._tick)
        self.stage, self.history, self.reached, self.finished = PadStage(), [], [], False

    def _next_stage(self) -> None:
        started = time.monotonic()
        memory = self.stage.next_memory if self.history else _FIRST_MEMORY * self.model.lines / self.layout.copies
        self._last_moment = self._deadline if self.history else max(self._deadline, started) + _OVERTIME
        if self.history and started + self.stage.next_cost * self._last_seconds > self._deadline:
            self._stop("time")
        elif memory > MEMORY_SHARE * free_memory():
            self._stop("memory")
        else:
            try:
                self._record(next(self._stages), started)
            except StopIteration:
                self._stop("")
            except _TimeIsUp:
                self._stop("time")
            except MemoryError:
                self._stop("memory")

    def _record(self, stage: PadStage, started: float) -> None:
        self.stage = stage
        self._last_seconds = time.monotonic() - started
        logger.info("On %d tetrahedra the bounds are %s and %s", stage.elements, stage.lower, stage.upper)
        self.history.append(Refinement(stage.elements, stage.lower, stage.upper))
        self.reached = reached(self.section, self.layout, stage.mechanism) if stage.mechanism else []
        if stage.unstable or stage.half_width <= self.tolerance:
            self._stop("")

    def _stop(self, cause: str) -> None:
        self.finished, self.cut_short = True, cause
        self._stages = iter(())  # which frees the engine's meshes

    def _tick(self) -> None:
        if time.monotonic() > self._last_moment:
            raise _TimeIsUp

    @property
    def progress(self) -> float:
        """The fraction done. The time taken grows about as the square of the bracket's narrowness."""
        half_width = self.stage.half_width
        return 0.0 if math.isinf(half_width) else min(1.0, self.tolerance / max(half_width, 1e-9)) ** 2
