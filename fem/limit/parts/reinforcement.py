"""Lines of reinforcement.

In either scheme a line is a chain. It has nodes of its own, one for each node of each edge that it grips, and each is
linked to the next by a tension. In the static scheme those tensions are the Bernstein coefficients of a continuous
force, whose derivative is the traction on the soil. In the kinematic scheme the nodes' velocities are coefficients, and
their differences bound the stretching. A bar's nodes hold the soil by its bond, and a sheet's by an interface on each
face.
"""

import numpy as np

from fem.ground import Faces
from fem.limit import bernstein
from fem.limit.parts.bodies import BodyRows
from fem.limit.parts.interface import InterfaceTractions, Side
from fem.limit.parts.part import NO_ROW, NO_TRIANGLE, Cones, Equations, Setting, at_most, averaged_on_faces, filled
from fem.reinforcement import MeshedLine


class LineNodes:
    """A line's own nodes. A sheet's move along x and y, and a bar's only along the bar."""

    def __init__(self, setting: Setting, equations: Equations, meshed: MeshedLine) -> None:
        self.meshed = meshed
        self.modes = np.eye(2) if meshed.line.is_sheet else meshed.direction[:, None]  # (axis, row)
        shape = len(meshed.faces.length), len(setting.scheme.traction_points)
        self.rows = equations.new(*shape, self.modes.shape[1])  # (edge, node, row)


class Tensions:
    """A point is the tension in one link, over the line's length.

    There is a link before each node and one after the last. Those at the ends exist only where the end is tied.
    """

    faces: Faces | None = None

    def __init__(self, setting: Setting, chain: LineNodes, bodies: dict[str, BodyRows]) -> None:
        meshed, line = chain.meshed, chain.meshed.line
        self._degree, self._length = setting.scheme.degree, line.length
        edges, nodes, width = chain.rows.shape
        self._edges = edges

        # The equations of the head, each node and the tail, and how far each of their velocities moves it along.
        rows, along = np.full((edges * nodes + 2, 3), NO_ROW), np.zeros((edges * nodes + 2, 3))
        rows[1:-1, :width] = meshed.from_head(chain.rows).reshape(-1, width)
        along[1:-1, :width] = meshed.direction @ chain.modes
        for end, point, name in ((0, line.head, line.head_body), (-1, line.tail, line.tail_body)):
            if name is not None:
                body, rows[end] = bodies[name]
                along[end] = meshed.direction @ body.modes(np.array(point, dtype=float))

        moves = rows[:, 0] != NO_ROW
        self._tied = int(moves[0]), int(moves[-1])
        self._exists = moves[:-1] & moves[1:] & (rows[:-1, 0] != rows[1:, 0]) & (line.strength > 0)
        links = np.flatnonzero(self._exists)
        stretch = np.hstack([-along[links], along[links + 1]])
        self.rows, self.A = filled(np.hstack([rows[links], rows[links + 1]]), line.length * stretch[..., None])
        beside = np.repeat(meshed.faces.element, nodes)
        self.triangle = np.append(beside, beside[-1] if edges else NO_TRIANGLE)[links]

        # 0 ≤ N ≤ strength. The second is scaled to the stresses, since a strength may be a mere token of "unbreakable".
        points, limit = np.arange(len(links)), line.strength / line.length
        scale = setting.stress / limit if limit else 1.0
        self.cones = [
            at_most(points, (scale, 0, 0), scale * limit, spare=scale * limit * line.reduced),
            at_most(points, (-max(scale, 1), 0, 0), 0),
        ]

    def forces(self, x: np.ndarray) -> np.ndarray:
        """The tension in every link from head to tail, in kN/m, with none in those that do not exist."""
        forces = np.zeros(len(self._exists))
        forces[self._exists] = self._length * x[:, 0]
        return forces

    def averaged(self, static: np.ndarray) -> np.ndarray:
        if not (self._edges and len(static)):
            return static
        degree = self._degree + 1  # of the force
        head_tied, tail_tied = self._tied
        spline = np.pad(static[:, 0], (1 - head_tied, 1 - tail_tied))
        by_edge = spline[degree * np.arange(self._edges)[:, None] + np.arange(degree + 1)]
        # A link between two edges has the force at their common point, and those within an edge have its means.
        within = by_edge @ bernstein.weighted_means(degree - 1, degree, 2).T
        means = np.append(np.column_stack([by_edge[:, 0], within]), spline[-1])[self._exists]
        return means[:, None] * (1, 0, 0)


class BondTractions:
    """A point is the traction along a bar with which one of its nodes holds the soil."""

    def __init__(self, setting: Setting, chain: LineNodes) -> None:
        meshed, faces = chain.meshed, chain.meshed.faces
        self._degree = setting.scheme.degree
        self.faces: Faces | None = faces
        nodes = chain.rows.shape[1]
        self.triangle = np.repeat(meshed.opposite.element, nodes)

        slip = np.append(-meshed.direction, 1)  # from the soil's velocity and the bar's
        A = np.repeat(faces.length / nodes, nodes)[:, None] * slip
        self.rows, self.A = filled(np.concatenate([setting.rows_on(faces), chain.rows], axis=2), A[..., None])

        # |t| ≤ bond, scaled to the stresses as the tension's limit is.
        G = np.zeros((len(A), 3, 3))
        G[:, 1, 0] = setting.stress / (meshed.line.bond or 1.0)
        limit = np.full(len(A), setting.stress)
        self.cones = [Cones(np.arange(len(A)), G, limit, limit)]

    def averaged(self, static: np.ndarray) -> np.ndarray:
        return averaged_on_faces(static, self._degree)


def sheet_faces(setting: Setting, sheets: list[LineNodes]) -> list[InterfaceTractions]:
    """The interfaces from the soil on one side of each edge, through every sheet on that edge, to the other side."""
    if not sheets:
        return []
    ground = setting.ground
    cut = np.unique(np.concatenate([ground.gripped_edges[sheet.meshed.name] for sheet in sheets]))
    first_faces, last_faces = ground.both_faces(cut)
    # The layer that the next sheet will lie on, and its share of the soil's strength.
    layer, layer_share = setting.rows_on(first_faces), np.ones(len(cut))
    parts = []
    for sheet in sheets:
        own = np.searchsorted(cut, ground.gripped_edges[sheet.meshed.name])
        interaction = sheet.meshed.line.interaction
        near, far = Side.along_axes(layer[own]), Side.along_axes(sheet.rows)
        share = np.minimum(layer_share[own], interaction)
        parts.append(InterfaceTractions(setting, sheet.meshed.faces, near, far, share, bonded=True))
        layer[own], layer_share[own] = sheet.rows, interaction
    near, far = Side.along_axes(setting.rows_on(last_faces)), Side.along_axes(layer)
    return [*parts, InterfaceTractions(setting, last_faces, near, far, layer_share, bonded=True)]
