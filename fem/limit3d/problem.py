"""A pad on a section that is drawn out along the crest. x runs across the crest, y up, and z along the crest."""

import math
from dataclasses import dataclass
from typing import Literal

from fem.problem import Contact, Problem
from meshes.solid.plan import Footprint


@dataclass(frozen=True, kw_only=True)
class Pad:
    """A rigid, weightless footing. The ground above its base is dug out, and the section's loads end at its sides.

    Args:
        footprint: Its base, which must nowhere lie above the ground.
        base, sides: How they bear on the soil. With `sides` None, rollers hold the walls of the pit.
        load_x: Where its load acts, at the level of the base and at z = 0.
        restraint, inclination, standing_water: As for a strip, in `fem.problem.Footing`.
    """

    footprint: Footprint
    base: Contact
    sides: Contact | None
    load_x: float
    restraint: Literal["free", "slides", "fixed"] = "free"
    inclination: float = 0.0
    standing_water: float = 0.0


@dataclass(frozen=True, kw_only=True, eq=False)
class PadProblem:
    """The ground ends at two smooth walls square to the crest, with the pad halfway between them.

    Args:
        section: The whole of the ground in plane strain, with no footing, pit, reinforcement, body, void or crack.
            Its triangles only say where each soil, pressure and load lies, so their sizes do not matter.
        pad: It may be as long as the ground, which gives a slice of a strip.
        length: From wall to wall, m.
        copies: How many mirror images of the part that is meshed make the whole. It is 2 in general, and may be 4
            if all is symmetric about the pad's centre in x. On level ground that is as long as it is wide, it may
            be 8 for a square or a polygon. Twice the polygon's sides leaves one thin wedge, and makes the ground a
            polygon too.
    """

    section: Problem
    pad: Pad
    length: float
    copies: int = 2

    @property
    def is_wedge(self) -> bool:
        return self.copies > 8

    def __post_init__(self) -> None:
        section, footprint = self.section, self.pad.footprint
        if section.footing or section.bodies or section.reinforcement or section.voids or section.axisymmetric:
            raise ValueError("The section under a pad has no footing of its own, body, reinforcement or void.")
        if section.water_field and section.water_field.cracked.any():
            raise ValueError("The section under a pad has no cracks.")
        if footprint.sides % 4 or (footprint.sides > 4 and footprint.length != footprint.width):
            raise ValueError("A pad is a rectangle, or a regular polygon whose sides are a multiple of 4.")
        if not self.length >= footprint.length:
            raise ValueError(f"The ground's length, {self.length:g}, is less than the pad's, {footprint.length:g}.")
        if self.copies not in (2, 4, 8, 2 * footprint.sides):
            raise ValueError(f"copies is {self.copies}, but must be 2, 4, 8 or twice the pad's sides.")
        if self.copies > 4 and footprint.length != footprint.width:
            raise ValueError("A rectangle has no more than 4 mirror images.")
        is_central = math.isclose(self.pad.load_x, footprint.centre, abs_tol=1e-9 * footprint.width)
        if self.copies > 2 and (self.pad.inclination or section.kh or not is_central):
            raise ValueError("With a sideways or eccentric load there are only 2 mirror images.")
