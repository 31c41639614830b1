import pytest

from fem.limit3d.first_mesh import first_mesh
from fem.limit3d.ground import SolidGround
from fem.limit3d.problem import Pad, PadProblem
from fem.limit3d.section import DrawnSection
from fem.problem import Contact, Material, Problem
from meshes import Sizes, ground_outline, triangulate
from meshes.solid.plan import Footprint

LEVEL = [(-3, 0), (3, 0)]
ROUGH, SMOOTH = Contact(), Contact(rough=False)


@pytest.fixture(scope="session")
def pad_problem():
    """Gives a pad 1 m wide. `soils` has each material by the level of its underside, and `loaded` names a stretch."""

    def make(soils, surface=LEVEL, *, copies=8, centre=0, level=0, sides=4, pad_length=1, length=6, **more):
        names = more.pop("names", ["surface"] * (len(surface) - 1))
        outline = ground_outline(surface, names, {f"to {y}": y for y in soils}, tolerance=1e-4)
        of_pad = {key: more.pop(key) for key in ("inclination", "standing_water", "restraint") if key in more}
        pad = Pad(
            footprint=Footprint(centre, level, 1, pad_length, sides),
            base=more.pop("base", ROUGH),
            sides=more.pop("pit", SMOOTH),
            load_x=more.pop("load_x", centre),
            **of_pad,
        )
        section = Problem(
            mesh=triangulate(outline, Sizes([], largest=2)),
            materials={f"to {y}": Material(**soil) for y, soil in soils.items()},
            supports={"left": "x", "right": "x", "bottom": "xy"},
            **more,
        )
        return PadProblem(section=section, pad=pad, length=length, copies=copies)

    return make


@pytest.fixture(scope="session")
def meshed():
    def make(problem, fans=None):
        section = DrawnSection(problem.section)
        return SolidGround(problem, section, first_mesh(problem, section, section.rays(fans) if fans else ()))

    return make
