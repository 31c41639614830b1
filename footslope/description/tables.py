"""The tables of a case: the ground, the footing and the loads.

Units are m, kPa, kN/m³ and degrees, and y points up. A case is either measured from the crest, which is the origin of a
slope that falls to the left, or given in site coordinates.
"""

import math
import re
from pathlib import PurePath
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    StrictBool,
    StrictFloat,
    StrictInt,
    field_validator,
    model_validator,
)

from footslope.description.quantities import in_metres
from footslope.description.strict_table import Table, shown
from footslope.errors import InputError
from footslope.sheets.units import Metres

MAX_LAYERS = 20
MAX_REGIONS = 100
MAX_SURCHARGES = 100
MAX_DRAINS, MAX_DRAIN_POINTS = 20, 200
MAX_POINTS = 5000  # in one line
MAX_OWN_TRIANGLES = 10_000

Length = Annotated[StrictFloat, Field(gt=0, le=1e4)]
Distance = Annotated[StrictFloat, Field(ge=0, le=1e4)]
Coordinate = Annotated[StrictFloat, Field(ge=-1e4, le=1e4)]
Place = Annotated[StrictFloat, Field(ge=-1e10, le=1e10)]  # on a national grid, in mm
Polyline = Annotated[tuple[tuple[Place, Place], ...], Field(min_length=2, max_length=MAX_POINTS, fail_fast=True)]
Profile = Annotated[tuple[tuple[Coordinate, Coordinate], ...], Field(min_length=2, max_length=200, fail_fast=True)]
Polygons = Annotated[tuple[Polyline, ...], Field(min_length=1, max_length=MAX_REGIONS, fail_fast=True)]
FileName = Annotated[
    str, Field(max_length=4096, strict=True), BeforeValidator(lambda v: str(v) if isinstance(v, PurePath) else v)
]
Corner = Annotated[StrictInt, Field(ge=0, le=3 * MAX_OWN_TRIANGLES)]
# A terminal would obey control characters.
Label = Annotated[
    str, Field(max_length=200, strict=True), AfterValidator(lambda text: re.sub(r"[\x00-\x1f\x7f-\x9f]+", " ", text))
]
Stress = Annotated[StrictFloat, Field(ge=0, le=1e6)]
UnitWeight = Annotated[StrictFloat, Field(ge=0, le=1e5)]
Permeability = Annotated[StrictFloat, Field(ge=1e-20, le=1e6)]
Friction = Annotated[StrictFloat, Field(ge=0, le=60)]

GRADIENT_PATTERN = r" *(\d{0,9}\.?\d{1,18}) *([HVhv]) *: *(\d{0,9}\.?\d{1,18}) *([HVhv]) *"


class Soil(Table):
    """Mohr-Coulomb soil. With phi = 0 it is in total stress, and c is its undrained strength."""

    phi: Friction
    """Friction angle, degrees."""
    c: Stress = 0.0
    """Cohesion at the top of this soil, kPa."""
    gamma: UnitWeight
    """Unit weight, kN/m³."""
    psi: Friction | Literal["associated"] = 0.0
    """Dilation angle, degrees, at most phi; "associated" makes it equal to phi."""
    E: Annotated[StrictFloat, Field(gt=0, le=1e12)] = 13000.0
    """Young's modulus, kPa."""
    nu: Annotated[StrictFloat, Field(ge=0, le=0.499)] = 0.3
    """Poisson's ratio."""
    c_gradient: Stress = 0.0
    """Gain in cohesion below the top of this soil, kPa/m."""
    gamma_sat: UnitWeight | None = None
    """Unit weight below the water table, kN/m³; gamma if left out."""
    tensile_strength: Stress | None = None
    """Tension cut-off, kPa; none if left out."""
    k: Permeability | None = None
    """Horizontal permeability, m/s, for seepage."""
    k_vertical: Permeability | None = None
    """Vertical permeability, m/s; k if left out."""
    ru: Annotated[StrictFloat, Field(ge=0, lt=1)] | None = None
    """Pore pressure over the weight of the soil above. It replaces any other pore pressure in this soil."""
    free_draining: StrictBool | None = None
    """Whether its water falls at once in a drawdown; false if left out."""

    @property
    def dilation(self) -> float:
        """The dilation angle in degrees, whichever way psi was given."""
        return self.phi if self.psi == "associated" else self.psi

    @model_validator(mode="after")
    def _check(self) -> Self:
        name = type(self).__name__.lower()
        if self.dilation > self.phi:
            raise InputError(
                f'{name}.psi = {self.dilation:g} is not allowed: give 0 to phi, which is {self.phi:g}, or "associated".'
            )
        if self.phi == self.c == self.c_gradient == 0:
            raise InputError(f"{name}.phi and {name}.c are both 0, so it has no strength. Give one of them a value.")
        return self


class Layer(Soil):
    """A horizontal layer. Layers are listed from crest level down, and inherit nothing."""

    thickness: Length
    """Thickness, m."""

    @field_validator("thickness", mode="before")
    @classmethod
    def _takes_up_room(cls, thickness: Any) -> Any:
        if type(thickness) in (int, float, Metres) and thickness <= 0:
            cause = "would overlap the layer above" if thickness else "is a layer with nothing in it"
            raise InputError(
                f"layer.thickness = {shown(thickness)} {cause}: give a thickness above 0 m, not a level. "
                "Layers are stacked from crest level down."
            )
        return thickness


class Region(Soil):
    """A soil in a polygon, or below a line. A later region covers an earlier one."""

    name: Label | None = None
    """Shown in pictures and messages. With no polygon or top, it names a DXF layer or a physical surface."""
    polygon: Polyline | Polygons | None = None
    """Its outline, m; or a list of outlines, in which one inside another is a hole."""
    top: Polyline | None = None
    """In place of polygon: the region is all that lies below this line, which is level beyond its ends."""
    c_datum: Place | None = None
    """The y from which c_gradient counts, m; the region's highest point if left out."""

    @property
    def outlines(self) -> tuple[Any, ...]:
        if self.polygon is None:
            return ()
        return self.polygon if isinstance(self.polygon[0][0], tuple) else (self.polygon,)

    @model_validator(mode="after")
    def _check_place(self) -> Self:
        if self.polygon is not None and self.top is not None:
            raise InputError("Give either region.polygon or region.top, and not both.")
        return self


class Ground(Table):
    """The ground in site coordinates. A side that is left out is sized from the mechanism."""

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


class Slope(Table):
    """A plane slope by its angle and height, or any ground surface by its profile."""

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


class Footing(Table):
    """A rigid footing."""

    width: Annotated[StrictFloat, Field(ge=0.001, le=1000)]
    """Width across the crest, or outer diameter, m."""
    setback: Coordinate = 0.0
    """From the crest to the nearer edge, m; below 0 the footing is on the face."""
    centre: Place | None = None
    """The x of its centre, m, in place of setback where the case is in site coordinates."""
    depth: Distance = 0.0
    """Of the base below the ground at the footing's centre, m."""
    base: Literal["rough", "smooth"] = "rough"
    """A rough base has the strength of the soil."""
    sides: Literal["smooth", "rough", "rollers"] = "smooth"
    """Smooth and rough sides move with the footing; rollers hold the walls of the trench."""
    restraint: Literal["free", "slides", "fixed"] = "free"
    """A free footing slides and rotates, "slides" does not rotate, and "fixed" only moves down."""
    tension: StrictBool = False
    """Whether the footing is bonded to the soil, rather than able to part from it."""
    shape: Literal["strip", "circle", "ring", "square", "rectangle"] = "strip"
    """Circles and rings need level ground and a central, vertical load. Squares and rectangles get formulas only."""
    inner_width: Length | None = None
    """Inner diameter of a ring, m."""
    length: Annotated[StrictFloat, Field(ge=0.001, le=1e4)] | None = None
    """Of a rectangle, along the crest, m."""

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


class Load(Table):
    """Surcharge, the line of the footing's load, and earthquake."""

    surcharge: Stress = 0.0
    """On all the ground behind the crest, on both sides of the footing, kPa."""
    surcharge_setback: Distance = 0.0
    """How far behind the crest the surcharge starts, m."""
    inclination: Annotated[StrictFloat, Field(gt=-90, lt=90)] = 0.0
    """Of the footing's load from the vertical, degrees, positive towards the slope."""
    eccentricity: Coordinate = 0.0
    """Of the footing's load from its centre, m, positive towards the slope."""
    kh: Annotated[StrictFloat, Field(ge=-1, le=1)] = 0.0
    """Horizontal acceleration of soil and surcharge, g, positive towards the slope."""
    towards: Literal["left", "right"] | None = None
    """Which way positive loads point, in site coordinates. Measured from the crest, they point left."""


class Surcharge(Table):
    """A load on a length of the surface, for each horizontal metre."""

    start: Place
    """The x of one end, m."""
    end: Place
    """The x of the other end, m."""
    pressure: Stress | Annotated[tuple[Stress, ...], Field(min_length=2, max_length=2)]
    """Downwards, kPa; or [at start, at end]."""
    horizontal: Annotated[StrictFloat, Field(ge=-1e6, le=1e6)] = 0.0
    """Sideways, kPa, positive as load.towards points."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.start == self.end:
            raise InputError(f"surcharge.start and surcharge.end are both {shown(self.end)}: give the load a width.")
        return self


class Water(Table):
    """A water table, below which pressures are hydrostatic; or the level at each side, which asks for seepage."""

    depth: Coordinate | None = None
    """Of a level table below crest level, m."""
    table: Polyline | None = None
    """The table from left to right, m, in place of depth."""
    ponded: StrictBool = False
    """Whether water stands above the ground where the table is higher, rather than being clipped to it."""
    left: Place | None = None
    """The water's level, y, at the left side and on any ground that it covers from there, m. Left out, it is sealed."""
    right: Place | None = None
    """The same at the right side, m."""
    drains: Annotated[tuple[Polyline, ...], Field(max_length=MAX_DRAINS, fail_fast=True)] | None = None
    """Polylines at atmospheric pressure, for seepage, m."""
    drawdown: Distance | None = None
    """How far the standing water falls suddenly, m."""

    @field_validator("drains", mode="before")
    @classmethod
    def _one_drain_as_a_list(cls, drains: Any) -> Any:
        try:
            return [drains] if isinstance(drains[0][0], int | float) else drains
        except (TypeError, LookupError):
            return drains

    @model_validator(mode="after")
    def _check(self) -> Self:
        seeps = self.left is not None or self.right is not None
        if (self.depth is not None) + (self.table is not None) + seeps != 1:
            raise InputError(
                "[water] needs either water.depth or water.table, and not both; or, for seepage, water.left and "
                "water.right in their place."
            )
        if self.drains and not seeps:
            raise InputError("water.drains are for seepage: give water.left and water.right in place of a table.")
        if sum(map(len, self.drains or ())) > MAX_DRAIN_POINTS:
            raise InputError(f"water.drains have too many points: give at most {MAX_DRAIN_POINTS} in all.")
        return self


class Crack(Table):
    """Vertical tension cracks, which may open anywhere near the surface."""

    depth: Distance
    """Below the surface, m."""
    flooded: StrictBool = False
    """Whether water fills them to the surface."""


class Domain(Table):
    """The ground that is modelled. A side that is left out is sized from the mechanism."""

    left: Distance | None = None
    """From the crest to the left side, m."""
    right: Length | None = None
    """From the crest to the right side, m."""
    depth: Length | None = None
    """From crest level down to the rigid base, m."""


class Mesh(Table):
    """The mesh from which the analyses start."""

    size: Length | None = None
    """Of the elements under and around the footing in solve, m, with no adaptation."""
    regularised: StrictBool = True
    """Whether solve keeps soil with psi < phi from forming shear bands as thin as the mesh allows."""
    file: FileName | None = None
    """Your own gmsh mesh, whose physical surfaces are the regions; relative to the case file."""
    points: (
        Annotated[
            tuple[tuple[Place, Place], ...], Field(min_length=3, max_length=3 * MAX_OWN_TRIANGLES, fail_fast=True)
        ]
        | None
    ) = None
    """The points of your own mesh, as mesh.file gives them."""
    triangles: (
        Annotated[
            tuple[tuple[Corner, Corner, Corner], ...], Field(min_length=1, max_length=MAX_OWN_TRIANGLES, fail_fast=True)
        ]
        | None
    ) = None
    """Its triangles, each as the numbers of three points, counted from 0."""

    @model_validator(mode="after")
    def _check_own(self) -> Self:
        if self.size and (self.file or self.points):
            raise InputError(f"mesh.size = {self.size:g} cannot be given with your own mesh. Leave one of them out.")
        if (self.points is None) != (self.triangles is None):
            raise InputError("mesh.points and mesh.triangles go together. Give both, or else mesh.file.")
        return self


class Description(Table):
    """All the tables of a case, before anything is known of how they fit together."""

    title: Label | None = None
    """A name for the case, shown on its results."""
    soil: Soil | None = None
    """The soil below any layers, or wherever there is no region."""
    layers: Annotated[tuple[Layer, ...], Field(max_length=MAX_LAYERS)] = ()
    """Horizontal layers, from crest level down."""
    slope: Slope | None = None
    """Left out, the ground is level."""
    ground: Ground | None = None
    """In site coordinates, in place of slope and domain."""
    regions: Annotated[tuple[Region, ...], Field(max_length=MAX_REGIONS)] = ()
    """In site coordinates, in place of layers."""
    footing: Footing | None = None
    """Needed by every analysis but seepage and the factor of safety."""
    load: Load = Field(default_factory=Load)
    surcharges: Annotated[tuple[Surcharge, ...], Field(max_length=MAX_SURCHARGES)] = ()
    """Loads anywhere on the surface."""
    water: Water | None = None
    """Left out, the ground is dry."""
    crack: Crack | None = None
    """For bounds and safety."""
    domain: Domain = Field(default_factory=Domain)
    mesh: Mesh | None = None
    """Left out, the mesh is automatic."""

    @property
    def site_coordinates(self) -> bool:
        """Whether the case is in site coordinates, rather than measured from the crest."""
        centred = self.footing and self.footing.centre is not None
        return bool(self.ground or self.regions or centred or self.own_mesh)

    @property
    def own_mesh(self) -> Mesh | None:
        return self.mesh if self.mesh and self.mesh.points else None

    @property
    def in_metres(self) -> Self:
        """The same case, with its coordinates in metres whatever ground.unit is."""
        if self.ground is None or self.ground.unit is None:
            return self
        tables = in_metres(dict(self), self.ground.unit)
        return self.model_copy(update=tables | {"ground": tables["ground"].model_copy(update={"unit": None})})


TABLES: dict[str, type[Table]] = {
    "soil": Soil,
    "layers": Layer,
    "slope": Slope,
    "ground": Ground,
    "regions": Region,
    "footing": Footing,
    "load": Load,
    "surcharges": Surcharge,
    "water": Water,
    "crack": Crack,
    "domain": Domain,
    "mesh": Mesh,
}
LISTS = {
    "layers": MAX_LAYERS,
    "regions": MAX_REGIONS,
    "surcharges": MAX_SURCHARGES,
}  # tables that repeat, at most
