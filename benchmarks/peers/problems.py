"""The problems that every program is given, in m, kPa, kN/m³ and degrees. Light to import, as workers are timed."""

import math
from dataclasses import dataclass

# Of the peers' mesh. At 3, OpenSees gains a fifth in accuracy on a coarse mesh and stalls on a finer one.
GRADING = 2


class NoAnswer(Exception):
    """A program ran, and did not converge."""


@dataclass(frozen=True)
class Answer:
    value: float
    elements: int
    half_width: float | None = None  # of a bracket that is proved, relative to its midpoint


@dataclass(frozen=True)
class Prandtl:
    """A rough, rigid strip on level, weightless soil with associated flow."""

    phi: float
    reach: float  # of the peers' mesh from the centre line; it and the depth clear Prandtl's mechanism
    depth: float
    settlement: float  # to which the peers push, enough for the load to level off
    width: float = 2.0
    c: float = 10.0
    E: float = 1e4
    nu: float = 0.3

    @property
    def title(self) -> str:
        return f"Prandtl's footing, φ = {self.phi:g}°: exact q_u = {self.reference:.2f} kPa"

    @property
    def reference(self) -> float:
        if not self.phi:
            return self.c * (2 + math.pi)
        phi = math.radians(self.phi)
        n_q = math.exp(math.pi * math.tan(phi)) * math.tan(math.pi / 4 + phi / 2) ** 2
        return self.c * (n_q - 1) / math.tan(phi)

    def grid(self, cells: int) -> tuple[list[float], list[float]]:
        """The x and y lines of half the ground, crowded by a power law towards the footing's edge.

        There are `cells` columns under the footing, and twice as many rows, and columns beside it.
        """
        edge = self.width / 2

        def spaced(length: float, count: int) -> list[float]:
            return [length * (line / count) ** GRADING for line in range(count + 1)]

        under = [edge - distance for distance in reversed(spaced(edge, cells))]
        beside = [edge + distance for distance in spaced(self.reach - edge, 2 * cells)[1:]]
        return under + beside, [-distance for distance in spaced(self.depth, 2 * cells)]

    def plateau(self, curve: list[tuple[float, float]]) -> float:
        """The last pressure of a curve of (settlement, pressure), if it has stopped rising.

        Otherwise a stiff mesh that was stopped early could hit the exact value by chance.
        """
        after, last = curve[-1]
        before, earlier = max(point for point in curve if point[0] <= 0.95 * after)
        if abs(last - earlier) / last > 0.05 * (after - before) / after:  # 0.5% in the last tenth of the push
            raise NoAnswer("the load had not levelled off")
        return last


@dataclass(frozen=True)
class GriffithsLane:
    """Example 1 of Griffiths and Lane (1999): 2H:1V, c/(γH) = 0.05, φ = 20°, on a rigid base at the toe."""

    height: float = 10.0
    run: float = 20.0
    crest: float = 12.0
    phi: float = 20.0
    c: float = 10.0
    gamma: float = 20.0
    E: float = 1e5
    nu: float = 0.3
    reference: float = 1.38

    @property
    def title(self) -> str:
        return f"Griffiths and Lane's example 1: F = {self.reference} by Bishop and Morgenstern's charts"


PROBLEMS: dict[str, Prandtl | GriffithsLane] = {
    "clay": Prandtl(phi=0, reach=5, depth=3, settlement=0.06),
    "friction": Prandtl(phi=20, reach=9, depth=4, settlement=0.12),
    "slope": GriffithsLane(),
}
