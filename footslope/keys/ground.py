"""The tables that shape the ground: [ground], [slope] and [domain]."""

import math
import re
from typing import Annotated, Any, Self

from pydantic import (
    Field,
    StrictFloat,
    field_validator,
    model_validator,
)

from footslope.errors import InputError
from footslope.keys.strict_table import Table
from footslope.keys.values import (
    GRADIENT_PATTERN,
    Distance,
    FileName,
    LayerText,
    Length,
    Place,
    Polyline,
    Profile,
    added,
)

Enlargement = Annotated[StrictFloat, Field(ge=1e-6, le=1e6)]


class Ground(Table):
    """The ground in site coordinates. A side that is left out is sized from the mechanism.

    Example:
        >>> bank = Ground(surface=[[0, 95], [10, 95], [20, 100], [40, 100]], bottom=88)
    """

    surface: Polyline | None = None
    """The ground surface, m, from either end. It is level beyond its ends."""
    file: FileName | None = None
    """A DXF drawing, or a CSV or xlsx table of the surface's points; relative to the case file."""
    unit: Annotated[str, Field(max_length=20, strict=True)] | None = None
    """Of all coordinates, such as "ft" or "mm"; m if left out."""
    left: Place | None = None
    """The x of the left side, m."""
    right: Place | None = None
    """The x of the right side, m."""
    bottom: Place | None = None
    """The y of the rigid base, m."""
    layer: LayerText | None = None
    """The layer of the drawing that holds the surface; "ground" if left out."""
    scale: Enlargement | Annotated[tuple[Enlargement, ...], Field(min_length=2, max_length=2)] | None = None
    """Of a drawing that is not at full size: 200 for 1:200, or [across, up] if its heights are exaggerated."""
    length: Length | None = added(None)
    """For a pad, the length along the crest between two smooth walls, with the pad halfway, m."""


class Slope(Table):
    """A plane slope by its angle and height, or any ground surface by its profile.

    Example:
        >>> round(Slope(angle="2H:1V", height=5).angle, 1)
        26.6
    """

    angle: Annotated[StrictFloat, Field(ge=0, le=90)] | None = None
    """Degrees from the horizontal, or a gradient such as "2H:1V"."""
    height: Length | None = None
    """Crest to toe, m; left out, the slope is so long that its toe plays no part."""
    profile: Profile | None = None
    """The ground surface from left to right, m, in place of angle and height."""

    @field_validator("angle", mode="before")
    @classmethod
    def _gradient_to_degrees(cls, angle: Any) -> Any:
        if isinstance(angle, str) and (match := re.fullmatch(GRADIENT_PATTERN, angle)):
            sides = {match[2].upper(): float(match[1]), match[4].upper(): float(match[3])}
            if len(sides) == 2 and any(sides.values()):
                return math.degrees(math.atan2(sides["V"], sides["H"]))
        return angle

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.profile is None and self.angle is None:
            raise InputError(
                'slope.angle is missing: give 0 to 90 degrees, a gradient such as "2H:1V", or slope.profile.'
            )
        if self.profile is not None and (self.angle is not None or self.height is not None):
            raise InputError("slope.profile describes the whole surface: leave out slope.angle and slope.height.")
        return self


class Domain(Table):
    """The ground that is modelled. A side that is left out is sized from the mechanism.

    Example:
        >>> on_bedrock = Domain(depth=8)
    """

    left: Distance | None = None
    """From the crest to the left side, m."""
    right: Length | None = None
    """From the crest to the right side, m."""
    depth: Length | None = None
    """From crest level down to the rigid base, m."""
    length: Length | None = added(None)
    """For a pad, the length along the crest between two smooth walls, with the pad halfway, m."""
