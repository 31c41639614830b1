"""The two discretisations, as in `fem.limit.schemes`. Here a stress coefficient pushes on four nodes."""

from dataclasses import dataclass

import numpy as np

from fem.limit3d import bernstein
from fem.limit3d.ground import Facets, SolidGround
from meshes.solid.tetrahedra import distinct


@dataclass(frozen=True, eq=False)
class SolidScheme:
    """How stress coefficients, weight and tractions meet at the nodes, each of which is three equations."""

    is_static: bool
    degree: int  # of the stresses
    node_count: int
    stress_nodes: np.ndarray  # (tetrahedron, coefficient, 4)
    push: float  # the force on node i is push * volume * stress · gradient_i
    body_nodes: np.ndarray  # (tetrahedron, node), sharing its weight equally
    face_nodes: np.ndarray  # (tetrahedron, face, node), sharing its area equally
    strength_points: np.ndarray  # barycentric, where each coefficient reads the soil's strength
    traction_points: np.ndarray  # barycentric, where each node of a face reads a traction or strength
    lever_points: np.ndarray  # barycentric, where each node of a face acts on the pad

    def nodes(self, faces: Facets) -> np.ndarray:
        return self.face_nodes[faces.element, faces.side]


def kinematic(ground: SolidGround, degree: int) -> SolidScheme:
    """Virtual work for each coefficient of a velocity of this degree, which gives an upper bound.

    The velocity is continuous but at the edge of the pad's base, where each tetrahedron has its own. A fan of them
    can then turn the flow at once, which more than halves the error of a coarse mesh in clay.
    """
    mesh, exponents = ground.mesh, bernstein.indices(degree)
    # A node is known by its tetrahedron's corners, each repeated as often as its exponent.
    corners = mesh.tetrahedra[:, [np.repeat(np.arange(4), each) for each in exponents]]
    known, nodes = distinct(corners)
    footprint = ground.problem.pad.footprint
    # A node lies on the edge if its corners and their middle all do, since a chord may join two sides.
    places = np.concatenate([mesh.points[known], mesh.points[known].mean(axis=1, keepdims=True)], axis=1)
    is_own = footprint.from_rim(places).max(axis=1)[nodes] <= 10 * ground.tolerance
    nodes[is_own] = len(known) + np.arange(is_own.sum())
    return SolidScheme(
        is_static=False,
        degree=degree - 1,
        node_count=int(nodes.max()) + 1,
        stress_nodes=nodes[:, bernstein.raised(degree)],
        push=degree / len(bernstein.indices(degree - 1)),
        body_nodes=nodes,
        face_nodes=nodes[:, bernstein.on_faces(degree)],
        strength_points=bernstein.centroids(degree - 1),
        traction_points=bernstein.centroids(degree, 3),
        lever_points=bernstein.control_points(degree, 3),
    )


def static(ground: SolidGround, degree: int) -> SolidScheme:
    """Each coefficient of the divergence, and of the jump in traction, of a stress of this degree: a lower bound."""
    faces, numbers = ground.mesh.faces
    on_faces, raised = bernstein.on_faces(degree), bernstein.raised(degree)
    elements, to_a_face = len(numbers), on_faces.shape[1]
    face_nodes = numbers[..., None] * to_a_face + np.arange(to_a_face)
    body_nodes = len(faces) * to_a_face + np.arange(elements * len(raised)).reshape(elements, -1)
    stress_nodes = np.empty((elements, len(bernstein.indices(degree)), 4), dtype=int)
    for i in range(4):
        stress_nodes[:, raised[:, i], i] = body_nodes
        stress_nodes[:, on_faces[i], i] = face_nodes[:, i]
    return SolidScheme(
        is_static=True,
        degree=degree,
        node_count=int(body_nodes.max()) + 1,
        stress_nodes=stress_nodes,
        push=-3 / to_a_face,
        body_nodes=body_nodes,
        face_nodes=face_nodes,
        strength_points=bernstein.control_points(degree),
        traction_points=bernstein.control_points(degree, 3),
        lever_points=bernstein.centroids(degree, 3),
    )
