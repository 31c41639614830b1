"""Fields in three dimensions as arrays for an archive, and as files for ParaView."""

import math
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from fem.limit3d.fields import NODES, SolidFields
from footslope.output.solid.mirrors import carried, images, turns
from meshes.solid.tetrahedra import SolidMesh, signed_volumes

MOST_COPIES = 32  # in a VTU file. A thinner wedge is opened out, since hundreds would fill the disk and show no more
_COMPONENTS = {
    "mechanism": {"velocity": (3,), "shear_strain": ()},
    "stresses": {"stress": (6,), "utilisation": ()},
}
_INSIDE_OUT = [0, 2, 1, 3, 6, 5, 4, 7, 9, 8]  # the nodes of a tetrahedron, with its second and third corners swapped


def arrays_of(name: str, solid: SolidFields) -> dict[str, np.ndarray]:
    arrays = {"points": solid.mesh.points, "tetrahedra": solid.mesh.tetrahedra}
    arrays |= {"mirrors": np.array([solid.copies, solid.centre])}
    arrays |= {f"values.{field}": values for field, values in solid.values.items()}
    return {f"{name}.{key}": array for key, array in arrays.items()}


def solid_of(name: str, checked: Callable[..., np.ndarray]) -> SolidFields:
    """The reverse. `checked` gives an array by its key, if it has the shape that follows, and the right numbering."""
    points = checked(f"{name}.points", (None, 3))
    tetrahedra = checked(f"{name}.tetrahedra", (None, 4), points)
    copies, centre = checked(f"{name}.mirrors", (2,)).tolist()
    mesh = SolidMesh(points, tetrahedra)
    if copies not in range(2, 1025, 2) or not len(tetrahedra) or not mesh.volumes.all():
        raise ValueError(f"the {name} in three dimensions has no sound mesh")
    values = {
        field: checked(f"{name}.values.{field}", (len(tetrahedra), len(NODES), *components))
        for field, components in _COMPONENTS[name].items()
    }
    return SolidFields(mesh, values, int(copies), centre)


def write_solid_vtu(path: Path, solid: SolidFields) -> None:
    """All the ground, as quadratic tetrahedra that each have their own nodes."""
    import meshio

    axis = np.array([solid.centre, 0, 0])
    nodes, values = _opened_out(NODES @ (solid.mesh.corners - axis), solid)
    matrices = images(min(solid.copies, MOST_COPIES))
    whole = np.concatenate([nodes @ matrix.T for matrix in matrices])
    cells = np.arange(whole.size // 3).reshape(-1, len(NODES))
    is_inside_out = signed_volumes(whole[:, :4]) < 0
    cells[is_inside_out] = cells[is_inside_out][:, _INSIDE_OUT]
    point_data: dict[str, Any] = {}
    for name, field in values.items():
        field = field.reshape(-1, *field.shape[2:])
        point_data[name] = np.concatenate([carried(name, field, matrix) for matrix in matrices]).astype(np.float32)
    meshio.vtu.write(path, meshio.Mesh(whole.reshape(-1, 3) + axis, [("tetra10", cells)], point_data=point_data))


def _opened_out(nodes: np.ndarray, solid: SolidFields) -> tuple[np.ndarray, dict[str, np.ndarray]]:
    """A thin wedge as a wider one, with each value turned as far as its node is. Nodes count from the axis."""
    if solid.copies <= MOST_COPIES:
        return nodes, solid.values
    stretch = math.tan(2 * math.pi / MOST_COPIES) / math.tan(2 * math.pi / solid.copies)
    wider = nodes * (1, 1, stretch)
    before, after = (np.arctan2(each[..., 2], each[..., 0].clip(min=1e-12)) for each in (nodes, wider))
    return wider, {name: carried(name, field, turns(after - before)) for name, field in solid.values.items()}
