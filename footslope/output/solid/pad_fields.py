"""The fields of a pad: those in three dimensions, and their section through its middle."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from fem.fields import SAMPLES, Fields
from fem.limit3d.fields import SolidFields
from footslope.output.solid.mirrors import moved, values_at
from meshes import Mesh
from meshes.locating import Locator
from meshes.solid.tetrahedra import FACES

_IN_THE_PLANE = {"velocity": [0, 1], "stress": [0, 1, 3]}  # the components that a section has
_JUST_INSIDE = (1 - 3e-4) * SAMPLES + 1e-4  # so that a field which jumps is read in its own element


@dataclass(frozen=True, eq=False, kw_only=True)
class PadFields(Fields):
    """As `Fields`, it is the section at z = 0, on the mechanism's mesh."""

    mechanism: SolidFields
    stresses: SolidFields | None

    @property
    def solids(self) -> dict[str, SolidFields]:
        return {"mechanism": self.mechanism} | ({"stresses": self.stresses} if self.stresses else {})

    @classmethod
    def of(cls, mechanism: SolidFields, stresses: SolidFields | None, plane: Mesh, origin: tuple[float, float]) -> Self:
        """From those of the engine. `plane` is the mesh of the section that was drawn out, which has its regions."""
        points, triangles = _on_the_mirror(mechanism)
        within = Locator(plane.points[plane.triangles]).triangles(points[triangles].mean(axis=1))
        regions = {name: np.flatnonzero(np.isin(within, members)) for name, members in plane.regions.items()}
        # Pictures ask only whether the ground has such a side.
        sides: dict[str, np.ndarray] = {
            side: np.empty((0, 2), dtype=int) for side in ("left", "right") if side in plane.boundaries
        }

        samples = np.pad((_JUST_INSIDE @ points[triangles]).reshape(-1, 2), ((0, 0), (0, 1)))
        values = {}
        for solid in filter(None, [mechanism, stresses]):
            for name, sampled in values_at(solid, samples).items():
                sampled = sampled[:, _IN_THE_PLANE[name]] if name in _IN_THE_PLANE else sampled
                values[name] = sampled.reshape(len(triangles), len(SAMPLES), *sampled.shape[1:])
        values["shear_strain"] = values["shear_strain"].clip(min=0)
        return cls(
            mesh=Mesh(points + origin, triangles, regions, sides),
            values=values,
            mechanism=moved(mechanism, origin),
            stresses=stresses and moved(stresses, origin),
        )


def _on_the_mirror(solid: SolidFields) -> tuple[np.ndarray, np.ndarray]:
    """The points (x, y) and the triangles of the faces at z = 0, on both sides of the pad."""
    mesh = solid.mesh
    faces = mesh.tetrahedra[:, FACES][mesh.outer]
    is_on_it = np.abs(mesh.points[:, 2]) <= 1e-10 * np.ptp(mesh.points[:, 0])
    used, triangles = np.unique(faces[is_on_it[faces].all(axis=1)], return_inverse=True)
    points, triangles = mesh.points[used, :2], triangles.reshape(-1, 3)
    if solid.copies > 2:
        triangles = np.vstack([triangles, triangles + len(points)])
        points = np.vstack([points, points * (-1, 1) + (2 * solid.centre, 0)])
    (x0, y0), (x1, y1) = np.moveaxis(points[triangles[:, 1:]] - points[triangles[:, :1]], 0, 2)
    is_clockwise = x0 * y1 < x1 * y0
    return points, np.where(is_clockwise[:, None], triangles[:, ::-1], triangles)
