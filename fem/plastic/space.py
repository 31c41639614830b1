"""The unknowns: the soil's displacement on Lagrange triangles, the modes of rigid bodies, and the lines' movement."""

from dataclasses import dataclass

import numpy as np

from fem.discontinuities import discontinuities
from fem.ground import ENDS, Faces, MeshedGround
from fem.plastic.lagrange import ELEMENTS
from fem.problem import FOOTING
from fem.reinforcement import MeshedLine, meshed_lines
from fem.rigid_body import FreeBody, RigidBody, free_bodies

_GAUSS = 5  # points on a face


@dataclass(frozen=True, eq=False)
class Chain:
    """A line of reinforcement as a row of nodes, one beside each node of the soil on its edges."""

    meshed: MeshedLine
    distance: np.ndarray  # (node,) from the head
    along: np.ndarray  # (node,) the unknown for its movement towards the tail
    nodes: np.ndarray  # (edge, node of the edge) in the order of the faces' own nodes
    # (edge, node of the edge) the unknowns for a sheet's movement square to itself. No two edges share one, since a
    # sheet carries no shear. A bar has none.
    across: np.ndarray


class Space:
    """The unknowns, of which the last, `held`, stands for all that are held at zero."""

    def __init__(self, ground: MeshedGround, footing: RigidBody, nodes: int) -> None:
        self.ground, self._element = ground, ELEMENTS[nodes]
        self.points = self._element.points  # of integration
        self.volume = ground.area[:, None] * self._element.weights * self.thickness(self.points @ ground.corners)

        self._places = self._element.places  # of the nodes
        self._on_sides = np.array([self._nodes_on(side) for side in range(3)])
        points, weights = np.polynomial.legendre.leggauss(_GAUSS)
        self.face_points, self._face_weights = (1 + points) / 2, weights / 2
        on_side_0 = np.column_stack([np.zeros(_GAUSS), 1 - self.face_points, self.face_points])
        self.face_shapes = self.shapes(on_side_0)[self._on_sides[0]]  # (node, point), the same on every side

        self.size = 0
        self.nodes = self._number_nodes()  # (triangle, node)
        free = np.ones((self.nodes.max() + 1, 2), dtype=bool)
        for faces, axis in ground.supports_but(discontinuities(ground).supports):
            free[self.nodes[faces.element[:, None], self._on_sides[faces.side]], axis] = False
        self.unknowns = self._new_unknowns(free)[self.nodes]  # (triangle, node, axis)

        self.structures = free_bodies(ground)
        self.bodies: dict[str, RigidBody | FreeBody] = {FOOTING: footing, **self.structures}
        self.modes = {FOOTING: self._new_unknowns(footing.moves)}  # the three unknowns of each body
        self.push = int(self.modes[FOOTING][0])
        first_member = self.size
        self.modes |= {name: self._new_unknowns(body.moves) for name, body in self.structures.items()}
        self.chains = [self._chain(line) for line in meshed_lines(ground)]
        self.members = slice(first_member, self.size)  # the unknowns of structures and lines

        self.held = self.size
        self.size += 1
        for numbers in (self.unknowns, *self.modes.values()):
            numbers[numbers < 0] = self.held

    def _new_unknowns(self, free: np.ndarray) -> np.ndarray:
        """The next numbers for the places that are free, and −1 for the others."""
        numbers = np.full(free.shape, -1)
        numbers[free] = self.size + np.arange(free.sum())
        self.size += int(free.sum())
        return numbers

    def _nodes_on(self, side: int) -> np.ndarray:
        """The element's nodes on the side opposite a corner, in order along it."""
        nodes = np.flatnonzero(np.abs(self._places[:, side]) < 1e-9)
        return nodes[np.argsort(self._places[nodes, ENDS[side, 1]])]

    def _number_nodes(self) -> np.ndarray:
        """Corners, then sides, then interiors. The two faces of a sheet or a discontinuity have different nodes."""
        slit = discontinuities(self.ground).slit
        nodes = np.full((len(slit.points), len(self._places)), -1)
        nodes[:, :3] = slit.points
        per_edge = self._on_sides.shape[1] - 2
        for side, on_side in enumerate(self._on_sides):
            nodes[:, on_side[1:-1]] = slit.point_count + per_edge * slit.edges[:, [side]] + np.arange(per_edge)
        inside = nodes < 0
        nodes[inside] = nodes.max() + 1 + np.arange(inside.sum())
        return nodes

    def _chain(self, line: MeshedLine) -> Chain:
        edges, per_edge = len(line.distance), self._on_sides.shape[1]
        # From the head, an edge shares its first node with the one before, unless there is a gap between them.
        start, end = np.sort(line.distance, axis=1).T
        gaps = np.cumsum(np.r_[False, start[1:] > end[:-1]])[:edges]
        nodes = (np.arange(edges) * (per_edge - 1) + gaps)[:, None] + np.arange(per_edge)
        distance = np.empty(nodes.max(initial=-1) + 1)
        distance[nodes] = np.linspace(start, end, per_edge, axis=1)
        nodes[line.backwards] = nodes[line.backwards, ::-1]
        along = self._new_unknowns(np.ones(len(distance), dtype=bool))
        across = self._new_unknowns(np.ones((edges * line.line.is_sheet, per_edge), dtype=bool))
        return Chain(line, distance, along, nodes, across)

    def thickness(self, points: np.ndarray) -> np.ndarray:
        """Out of the plane: a metre, or a radian's worth."""
        return points[..., 0] if self.ground.problem.axisymmetric else np.ones(points.shape[:-1])

    def shapes(self, points: np.ndarray) -> np.ndarray:
        """The shape functions at barycentric points, shaped (node, point)."""
        return self._element.shapes(points)

    def gradients(self, points: np.ndarray) -> np.ndarray:
        """Their gradients, shaped (triangle, node, point, axis)."""
        return self._element.slopes(points) @ self.ground.gradient[:, None]

    def face_unknowns(self, faces: Faces) -> np.ndarray:
        """Those of the soil, shaped (face, node, axis)."""
        return self.unknowns[faces.element[:, None], self._on_sides[faces.side]]

    def face_areas(self, faces: Faces) -> np.ndarray:
        """What each integration point stands for, shaped (face, point)."""
        thickness = self.thickness(faces.along(self.ground.corners, self.face_points))
        return faces.length[:, None] * self._face_weights * thickness

    def face_movement(self, directions: np.ndarray) -> np.ndarray:
        """How far a unit of each unknown moves the points of faces, along each of some directions.

        `directions` is shaped (face, unknown of a node, direction): how far that unknown moves its own node.
        The result is shaped (face, unknown, point, direction).
        """
        faces, per_node, count = directions.shape
        movement = np.einsum("np,fud->fnupd", self.face_shapes, directions)
        return movement.reshape(faces, len(self.face_shapes) * per_node, _GAUSS, count)
