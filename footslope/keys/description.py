"""The tables of a case: the ground, the footing and the loads.

Units are m, kPa, kN/m³ and degrees, and y points up. A case is either measured from the crest, which is the origin of a
slope that falls to the left, or given in site coordinates.
"""

from typing import Annotated, Literal, Self

from pydantic import (
    Field,
)

from footslope.keys.actions import Action
from footslope.keys.design import Design
from footslope.keys.footing import Footing
from footslope.keys.ground import Domain, Ground, Slope
from footslope.keys.inclusions import MAX_LINES, MAX_STRUCTURES, MAX_VOIDS, Reinforcement, Structure, Void
from footslope.keys.loads import Load, Surcharge
from footslope.keys.mesh import Mesh
from footslope.keys.quantities import in_metres
from footslope.keys.strata import Layer, Region, Soil
from footslope.keys.strict_table import Table
from footslope.keys.title_block import TitleBlock
from footslope.keys.values import MAX_ACTIONS, MAX_LAYERS, MAX_REGIONS, MAX_SURCHARGES, Label, added
from footslope.keys.water import Crack, Water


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
    """Left out, the footing's load is vertical and central, with no surcharge or earthquake."""
    surcharges: Annotated[tuple[Surcharge, ...], Field(max_length=MAX_SURCHARGES)] = ()
    """Loads anywhere on the surface."""
    water: Water | None = None
    """Left out, the ground is dry."""
    crack: Crack | None = None
    """For bounds and safety."""
    domain: Domain = Field(default_factory=Domain)
    """Left out, the ground that is modelled is sized from the mechanism."""
    mesh: Mesh | None = None
    """Left out, the mesh is automatic."""
    term: Literal["long", "short"] = added("long")
    """Which strength a soil uses if it has both: phi and c, or su. design checks both."""
    actions: Annotated[tuple[Action, ...], Field(max_length=MAX_ACTIONS)] = added(())
    """The characteristic loads on the footing."""
    design: Design | None = None
    """The code that design checks against."""
    reinforcement: Annotated[tuple[Reinforcement, ...], Field(max_length=MAX_LINES)] = added(())
    """Sheets, nails and anchors."""
    structures: Annotated[tuple[Structure, ...], Field(max_length=MAX_STRUCTURES)] = added(())
    """Rigid bodies: walls, facings, anchor plates and other footings."""
    voids: Annotated[tuple[Void, ...], Field(max_length=MAX_VOIDS)] = added(())
    """Unlined openings in the ground."""
    report: TitleBlock | None = None
    """The job, author, checker and revision, for the head of a report."""

    @property
    def site_coordinates(self) -> bool:
        """Whether the case is in site coordinates, rather than measured from the crest."""
        centred = self.footing and self.footing.centre is not None
        return bool(self.ground or self.regions or centred or self.own_mesh)

    @property
    def has_pad(self) -> bool:
        return self.footing is not None and self.footing.is_pad

    @property
    def length_keys(self) -> list[str]:
        """Those in use that end the ground along the crest."""
        lengths = {"domain.length": self.domain.length, "ground.length": self.ground and self.ground.length}
        return [key for key, length in lengths.items() if length]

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
    "actions": Action,
    "design": Design,
    "reinforcement": Reinforcement,
    "structures": Structure,
    "voids": Void,
    "report": TitleBlock,
}
LISTS = {
    "layers": MAX_LAYERS,
    "regions": MAX_REGIONS,
    "surcharges": MAX_SURCHARGES,
    "actions": MAX_ACTIONS,
    "reinforcement": MAX_LINES,
    "structures": MAX_STRUCTURES,
    "voids": MAX_VOIDS,
}  # tables that repeat, at most
