"""A mechanism or a stress field, sampled for pictures and files."""

from dataclasses import dataclass

import numpy as np

from meshes.solid.tetrahedra import SolidMesh

# Barycentric coordinates of the nodes of a quadratic tetrahedron, in VTK's order.
NODES = np.eye(4)[[(0, 0), (1, 1), (2, 2), (3, 3), (0, 1), (1, 2), (0, 2), (0, 3), (1, 3), (2, 3)]].mean(axis=1)


@dataclass(frozen=True, eq=False)
class SolidFields:
    """Values at the `NODES` of each tetrahedron, shaped (tetrahedron, node) or (tetrahedron, node, component).

    A mechanism has `velocity`, to an arbitrary scale, and `shear_strain`, its largest engineering shear strain. A
    stress field has `stress`, which is total (xx, yy, zz, xy, yz, xz) in kPa with tension positive, and `utilisation`.

    The mesh is one of `copies` mirror images about the upright axis at x = `centre`, z = 0. It starts at the half-plane
    z = 0, x > `centre`, and turns towards +z.
    """

    mesh: SolidMesh
    values: dict[str, np.ndarray]
    copies: int
    centre: float
