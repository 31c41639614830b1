"""The cross-section of a case as plain geometry, in the case's own coordinates."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

from footslope.geometry.placed import PlacedLine, PlacedShape, PlacedStructure
from footslope.geometry.polylines import Face, Point, bends_only, crop, faces_of, higher_of, levels_at, stretch_above
from footslope.keys.footing import Footing
from footslope.keys.loads import Load
from footslope.keys.strata import Soil
from footslope.keys.water import Crack, Water
from footslope.wording import place

# Lengths as multiples of a section's scale.
SNAP = 1e-4  # features closer than this are made to meet
THINNEST = 1e-3  # layer, or soil under the footing: thinner ones could be snapped away
LEAST_FACE = 0.2  # a lower step in uneven ground is roughness, not a slope
LONGEST = 1e4
ROUND_OFF = 1e-9


class Extent(NamedTuple):
    """The x of each side of the ground and the y of its rigid base, in m."""

    left: float = -math.inf
    right: float = math.inf
    bottom: float = -math.inf


class Box(NamedTuple):
    """An `Extent`, drawn out to a length along the crest."""

    left: float
    right: float
    bottom: float
    length: float

    @property
    def extent(self) -> Extent:
        return Extent(self.left, self.right, self.bottom)


@dataclass(frozen=True)
class Stratum:
    """A soil and its place: within outlines, below a line or, with neither, wherever no other is."""

    name: str  # under which its keys go
    soil: Soil
    datum: float  # the y from which its cohesion grows, unless c_datum says otherwise
    top: Sequence[Point] = ()
    outlines: Sequence[Sequence[Point]] = ()  # one inside another is a hole
    patches: Sequence[Sequence[Point]] = ()  # structures and voids round which the regions may have been drawn
    su: float | None = None  # for a legend: the strength of the short term, where `soil` has that of the long

    @property
    def label(self) -> str:
        given = getattr(self.soil, "name", None)
        return f'{self.name} ("{given}")' if given else self.name

    @property
    def points(self) -> list[Point]:
        return [*self.top, *(point for outline in self.outlines for point in outline)]

    def crossings(self, x: float) -> list[float]:
        """The levels at which a vertical line enters or leaves it."""
        if not self.outlines:
            return [levels_at(self.top, x)[1]] if self.top else [math.inf]
        sides = (side for outline in self.outlines for side in pairwise([*outline, outline[0]]))
        return [y0 + (y1 - y0) * (x - x0) / (x1 - x0) for (x0, y0), (x1, y1) in sides if (x0 <= x) != (x1 <= x)]


class Strip(NamedTuple):
    """A surcharge, in kPa for each horizontal metre. The ends of a uniform one may lie at infinity."""

    key: str
    start: float
    end: float
    at_start: float
    at_end: float
    horizontal: float = 0.0  # positive towards −x

    def pressure(self, x: float) -> float:
        """Past an end, as at that end."""
        if self.at_start == self.at_end:
            return self.at_end
        return levels_at([(self.start, self.at_start), (self.end, self.at_end)], x)[0]


@dataclass(frozen=True, kw_only=True, eq=False)
class Section:
    """Features that nearly touch are made to meet.

    Lines are lists of (x, y) from left to right, level beyond their ends; two points at one x make a step.
    If it is axisymmetric, x is the radius.
    """

    site_coordinates: bool = False
    axisymmetric: bool = False
    origin: Point = (0.0, 0.0)  # of the meshed problem, which would lose digits on a national grid
    scale: float  # the footing's width (a ring's breadth) or, with no footing, the slope's height
    surface: list[Point]  # before any trench is dug
    long_slope: float = 0.0  # the angle of a face with no toe, whose first point then lies very far down it
    strata: Sequence[Stratum]  # a later one covers an earlier one
    gap: float = 0.0  # borders of strata that come closer than this are one
    drawn_surface: Sequence[Point] = ()  # to which the strata were drawn, if the surface has been thinned or bedded
    fit: float = 0.0  # how far the surface may lie from that
    base: Sequence[Point] = ()  # a rigid base that is not level
    mesh_edges: Any = None  # an array (edge, end, 2) of those within the user's own mesh, if there is one
    limits: Extent  # infinite where the case leaves a side open
    sides_of_regions: Sequence[str] = ()  # those of the limits that no key has set
    length: float = math.inf  # of the ground along the crest, for a pad
    footing: Footing | None
    footing_corners: tuple[Point, Point] | None  # the left and right ends of its base
    load: Load
    strips: Sequence[Strip] = ()
    alongside: Sequence[Strip] = ()  # the rest of the surcharges, which lie beyond the two ends of a pad
    weakening: float = 1.0  # the factor on strength at which their edges must still stand
    water: Water | None
    water_table: list[Point] | None  # clipped to the ground unless it is ponded
    crack: Crack | None = None
    lines: Sequence[PlacedLine] = ()  # of reinforcement
    structures: Sequence[PlacedStructure] = ()  # with the blocks of any wrapped face
    voids: Sequence[PlacedShape] = ()
    notes: Sequence[str] = ()  # warnings of what was adjusted

    @property
    def tolerance(self) -> float:
        return SNAP * self.scale

    @property
    def inclusions(self) -> list[Point]:
        """The ends of the reinforcement, and the corners of the structures and voids. It is empty in plain ground."""
        ends = [end for line in self.lines for end in (line.head, line.tail)]
        return ends + [corner for shape in (*self.structures, *self.voids) for corner in shape.outline]

    @property
    def crack_depth(self) -> float:
        return self.crack.depth if self.crack else 0.0

    @property
    def kh(self) -> float:
        """Positive towards −x, as are the next two."""
        return leftwards(self.load, self.load.kh)

    @property
    def inclination(self) -> float:
        return leftwards(self.load, self.load.inclination)

    @property
    def eccentricity(self) -> float:
        return leftwards(self.load, self.load.eccentricity)

    @property
    def corners(self) -> tuple[Point, Point]:
        """Of the footing's base or, with no footing, both at the crest."""
        crest = (self.origin[0], self.level(self.origin[0]))
        return self.footing_corners or (crest, crest)

    @property
    def centre(self) -> float:
        return (self.corners[0][0] + self.corners[1][0]) / 2

    @cached_property
    def faces(self) -> list[Face]:
        return faces_of(self.surface, LEAST_FACE * self.scale if len(self.surface) > 2 else 0.0)

    @property
    def nearest_face(self) -> Face | None:
        """To the footing. Of two that are as near, it is the one that it stands above."""

        def distance(face: Face) -> float:
            return max((face.crest[0] - self.centre) * face.falls, (self.centre - face.toe[0]) * face.falls * 1.01, 0)

        return min(self.faces, key=distance, default=None)

    @property
    def soils(self) -> list[Soil]:
        return [stratum.soil for stratum in self.strata]

    @property
    def fill(self) -> str | None:
        """The name of the stratum that lies wherever no other does."""
        return None if self.strata[0].points else self.strata[0].name

    @property
    def deepest_soil(self) -> Soil:
        return next((s for s in reversed(self.strata) if not s.outlines), self.strata[-1]).soil

    @property
    def soil_levels(self) -> list[float]:
        """The highest and the lowest level of each border between soils."""
        return [end(y for _, y in stratum.points) for stratum in self.strata if stratum.points for end in (min, max)]

    def level(self, x: float) -> float:
        """The level of the ground at x; at a vertical face, of its top."""
        return max(levels_at(self.surface, x))

    def datum(self, stratum: Stratum, x: float) -> float:
        """The level at x from which a stratum's cohesion grows."""
        given = stratum.soil.c_datum
        return self.level(x) if given == "surface" else stratum.datum if given is None else given

    def cohesion(self, stratum: Stratum, x: float, y: float) -> float:
        """Of a stratum at a point, in kPa."""
        return max(stratum.soil.c + stratum.soil.c_gradient * (self.datum(stratum, x) - y), 0)

    def water_level(self, x: float) -> float:
        """The level of the water table at x; minus infinity in dry ground."""
        return max(levels_at(self.water_table, x)) if self.water_table else -math.inf

    def column(self, x: float, top: float) -> list[tuple[float, float, Stratum]]:
        """The soils on a vertical line from `top` down, each after its upper and lower level."""
        crossings = [(stratum, stratum.crossings(x)) for stratum in reversed(self.strata)]
        levels = sorted({top, -math.inf, *(y for _, ys in crossings for y in ys if y < top)}, reverse=True)
        column = []
        for upper, lower in pairwise(levels):
            holders = [stratum for stratum, ys in crossings if sum(y >= upper for y in ys) % 2]
            # What lies between a stratum and the surface that it was drawn to is no soil.
            if holders and upper - lower >= max(self.tolerance, self.gap + self.fit * (upper == top)):
                column.append((upper, lower, holders[0]))
        return column

    def stratum_below(self, x: float, y: float) -> Stratum:
        return next((stratum for _, _, stratum in self.column(x, y)), self.strata[0])

    def soil_at_surface(self, x: float) -> Soil:
        return self.stratum_below(x, self.level(x)).soil

    def strata_under_footing(self) -> list[Stratum]:
        (left, base), (right, _) = self.corners
        return [self.stratum_below(left + (right - left) * tenth / 10, base) for tenth in range(1, 10)]

    def ground(self, extent: Extent) -> list[Point]:
        """The surface between the sides, ending early where it meets the rigid base.

        If the base parts the ground, this is the part with the footing or, with no footing, the highest part.
        """
        line = crop(self.surface, extent.left, extent.right)
        anchor = self.centre if self.footing_corners else max(line, key=lambda point: point[1])[0]
        return bends_only(stretch_above(line, self.floor(extent), anchor), ROUND_OFF * self.scale)

    def floor(self, extent: Extent) -> list[Point]:
        """The rigid base between the sides."""
        line = higher_of(self.base, [(extent.left, extent.bottom)]) if self.base else [(extent.left, extent.bottom)]
        return bends_only(crop(line, extent.left, extent.right), ROUND_OFF * self.scale)

    def floor_under(self, ground: list[Point], bottom: float) -> list[Point]:
        """The rigid base from one end of the ground to the other, led through an end that rests on it."""
        floor = self.floor(Extent(ground[0][0], ground[-1][0], bottom))
        for end in (0, -1):
            if self.base and ground[end][1] - floor[end][1] < self.gap:
                floor[end] = ground[end]
        return floor

    def water_line(self, left: float, right: float) -> list[Point] | None:
        """The water table from x = left to right, or None in dry ground."""
        return self.water_table and bends_only(crop(self.water_table, left, right), ROUND_OFF * self.scale)

    def key_of(self, side: str) -> str:
        """The key that sets a side of the extent, or its "length"."""
        if self.site_coordinates:
            return f"ground.{side}"
        return "domain.depth" if side == "bottom" else f"domain.{side}"

    def setting_of(self, side: str) -> str:
        """How the case has set a side; empty if it is open."""
        limit = self.length if side == "length" else getattr(self.limits, side)
        if math.isinf(limit):
            return ""
        if side in self.sides_of_regions:
            return "the underside of the regions" if side == "bottom" else f"the regions' end at x = {place(limit)}"
        return f"{self.key_of(side)} = {place(limit if self.site_coordinates else abs(limit))}"


def leftwards(load: Load, value: float) -> float:
    """A sideways load, signed so that it is positive towards −x."""
    return 0 - value if load.towards == "right" else value
