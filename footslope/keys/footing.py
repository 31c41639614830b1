"""The table [footing]."""

import math
from typing import Annotated, Literal, Self

from pydantic import (
    Field,
    StrictBool,
    StrictFloat,
    model_validator,
)

from footslope.errors import InputError
from footslope.keys.strict_table import Table
from footslope.keys.values import Coordinate, Distance, Length, Place, Share, UnitWeight

PAD_SHAPES = ("square", "rectangle", "circle")


class Footing(Table):
    """A rigid footing.

    Example:
        >>> strip = Footing(width=1.5, setback=2, depth=0.5)
    """

    width: Annotated[StrictFloat, Field(ge=0.001, le=1000)]
    """Width across the crest, or outer diameter, m."""
    setback: Coordinate = 0.0
    """From the crest to the nearer edge, m; below 0 the footing is on the face."""
    centre: Place | None = None
    """The x of its centre, m, in place of setback where the case is in site coordinates."""
    depth: Distance = 0.0
    """Of the base below the ground at the footing's centre, m."""
    base: Literal["rough", "smooth"] | Share = "rough"
    """A rough base has the strength of the soil, and a number is a share of its c and tan phi."""
    sides: Literal["smooth", "rough", "rollers"] = "smooth"
    """Smooth and rough sides move with the footing; rollers hold the walls of the trench."""
    restraint: Literal["free", "slides", "fixed"] = "free"
    """A free footing slides and rotates, "slides" does not rotate, and "fixed" only moves down."""
    tension: StrictBool = False
    """Whether the footing is bonded to the soil, rather than able to part from it."""
    shape: Literal["strip", "circle", "ring", "square", "rectangle"] = "strip"
    """Squares, rectangles and circles are pads. A ring needs level ground and a central, vertical load."""
    inner_width: Length | None = None
    """Inner diameter of a ring, m."""
    length: Annotated[StrictFloat, Field(ge=0.001, le=1e4)] | None = None
    """Of a rectangle, along the crest, m."""
    gamma: UnitWeight | None = None
    """Of the footing with its backfill, over its depth, kN/m³: a permanent action, beside the [[actions]]."""

    @property
    def is_pad(self) -> bool:
        """Whether it is bounded in three dimensions."""
        return self.shape in PAD_SHAPES

    @property
    def area(self) -> float:
        """Of the base, m²; of a strip, for each metre of its length."""
        if self.shape in ("circle", "ring"):
            return math.pi / 4 * (self.width**2 - (self.inner_width or 0.0) ** 2)
        return self.width * (1.0 if self.shape == "strip" else self.length or self.width)

    @property
    def force_unit(self) -> Literal["kN/m", "kN"]:
        """Of the loads on it."""
        return "kN/m" if self.shape == "strip" else "kN"

    @property
    def base_share(self) -> float:
        """Of the soil's c and tan φ that the base has, whichever way it was given."""
        return {"rough": 1.0, "smooth": 0.0}[self.base] if isinstance(self.base, str) else self.base

    @model_validator(mode="after")
    def _check(self) -> Self:
        inner = self.inner_width
        if self.shape == "rectangle" and self.length is None:
            raise InputError("footing.length is missing: a rectangle needs its length along the crest, m.")
        if self.shape != "rectangle" and self.length not in (None, self.width if self.shape == "square" else None):
            raise InputError(f'footing.length = {self.length:g} needs footing.shape = "rectangle".')
        if self.shape != "ring":
            if inner is not None:
                raise InputError(f'footing.inner_width = {inner:g} needs footing.shape = "ring".')
        elif inner is None:
            raise InputError("footing.inner_width is missing: a ring needs its inner diameter, m.")
        elif inner >= self.width:
            raise InputError(f"footing.inner_width = {inner:g} must be less than footing.width = {self.width:g}.")
        return self
