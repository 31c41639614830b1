"""The mean stress averaged over a short length ℓ, which keeps soil with ψ < φ from forming bands thinner than that.

Here p is the mean stress, positive in compression, and d = sin φ − sin ψ. The average S u of a field u solves

    w (S u − u) / ℓ² = ∇·(w ∇ S u)

with no flux through the ground's edge (after Peerlings et al. 1996). An average flattens the true stress as well as
its ripples, so what it added or took is averaged in turn, and mostly given back:

    ū = S u − S max(S u − u, (1 − d²)(S u − u))

What is averaged is u = asinh(Δp / P), where Δp is the change since gravity and P is a share of the footing's pressure.
Under the footing p is up to a hundred times that beside it. A plain average would lend so much of it to the passive
zone that a smooth footing could not slip, and might carry more than a rough one.

Each soil has an average of its own, which reaches into its neighbours, so that a boundary between like soils is no
weak plane. They count with the weight w, which is 1 unless they have less friction, and 0 for undrained clay.
"""

import numpy as np

from fem.ground import ENDS, MeshedGround, cohesion_of, distance_to
from fem.linalg.cholesky import Cholesky
from fem.plastic.model import Model
from fem.plastic.mohr_coulomb import extremes
from fem.plastic.space import Space
from fem.rigid_body import RigidBody

# ℓ over d and the distance to the footing's nearer corner. A dip in p feeds itself the faster the greater d is. With
# much less than this, curves swing by several percent; more lowers q_u for no gain.
KAPPA = 0.65
# P over the pressure that the footing has gained. With more, a smooth base can beat a rough one from φ = 50° on. With
# less, the soil under the footing loses more of its strength.
LINEAR_RANGE = 0.3
# A stronger neighbour stays elastic, with a low p, and a band along it would be weaker than one in uniform soil. So the
# shear that it carries beyond this soil's strength counts as this many times the p that this soil would need for it.
SUPPORT = 1.4
# Under a smooth base ℓ is longer by this share of 1 − d. Where the soil forms its own wedge, as under an embedded
# footing, the base hardly matters, and with the same ℓ a smooth one would carry up to 3% more than a rough one.
SMOOTH_BASE = 0.55
_BEND = np.radians(20)  # a structure's face that turns by less has no corner there
_SURFACE = 1.5  # the distance to the free surface counts as this many times that to a corner
_LEAST_WEIGHT = 1e-6  # keeps the matrix definite in clay


class Averaging:
    """The mean stress that sets the strength at each of the soil's integration points, positive in tension.

    Args:
        at_rest: The stress under gravity alone, whose mean is not averaged.
    """

    def __init__(self, model: Model, at_rest: np.ndarray) -> None:
        ground, space = model.ground, model.space
        self._soil = model.soil
        self._mean_at_rest = model.soil.mean_stress(at_rest)
        reach = _reach(ground, model.body, space.points @ ground.corners)
        smoothness = 1 - _roughness(model.body)
        self._regions = [
            _Region(space, name, reach, smoothness)
            for name, triangles in ground.mesh.regions.items()
            if (ground.psi[triangles] < ground.phi[triangles]).any()
        ]
        self.greatest_support = 0.0  # in the last average, over the pressure that the footing had gained
        self._layered = len(ground.mesh.regions) > 1
        self._support_at_rest = [self._support(region, at_rest) for region in self._regions]

    def __call__(self, stress: np.ndarray, own: np.ndarray, gain: float) -> np.ndarray:
        """`own` is the mean of each point's stress, and `gain` the pressure that the footing has gained since rest."""
        at_rest = self._mean_at_rest
        linear_range = max(LINEAR_RANGE * abs(gain), 1e-12)
        compressed = np.arcsinh((at_rest - own) / linear_range)  # u
        averaged = own.copy()
        self.greatest_support = 0.0
        for region, support_at_rest in zip(self._regions, self._support_at_rest, strict=True):
            average = linear_range * np.sinh(region.corrected_average(compressed))
            if self._layered and (support := self._support(region, stress) - support_at_rest).any():
                given = region.supported * region.average(support)
                average += given
                share = given[region.points].max() / max(abs(gain), 1e-12)
                self.greatest_support = max(self.greatest_support, share)
            averaged[region.points] = (at_rest - average)[region.points]
        return averaged

    def _support(self, region: "_Region", stress: np.ndarray) -> np.ndarray:
        """What stronger soils add to their p in this region's average. It is at most d² of that p."""
        major, minor = extremes(stress)
        pressure, shear = -(major + minor) / 2, (major - minor) / 2
        law = self._soil.law
        carried = np.minimum(shear, law.strength + pressure * law.sin_phi)
        beyond = carried - (region.strength + pressure * region.sin_phi)
        return np.clip(SUPPORT * beyond / region.sin_phi, 0, region.shortfall**2 * np.maximum(pressure, 0))


class _Region:
    """The average for one soil, which quadratic triangles carry over all the ground.

    Args:
        reach: (triangle, point) ℓ over κ d, for a rough base.
        smoothness: 0 for a rough base, and 1 for a smooth one.
    """

    def __init__(self, space: Space, name: str, reach: np.ndarray, smoothness: float) -> None:
        ground = space.ground
        triangles = ground.mesh.regions[name]
        phi, psi = ground.phi[triangles[0]], ground.psi[triangles[0]]
        self.points = np.arange(reach.size).reshape(reach.shape)[triangles].ravel()
        self.sin_phi = np.sin(phi)
        self.shortfall = np.sin(phi) - np.sin(psi)  # d
        # c cos φ at all points, if this soil were everywhere
        cohesion = cohesion_of(ground.problem.materials[name], ground.corners)
        self.strength = (cohesion @ space.points.T).ravel() * np.cos(phi)

        # Soil with less friction keeps a higher p than this one as both flow, and must not lend it.
        weight = np.clip((np.sin(ground.phi) / self.sin_phi) ** 2, _LEAST_WEIGHT, 1)
        volume = weight[:, None] * space.volume
        length = KAPPA * self.shortfall * reach * (1 + SMOOTH_BASE * smoothness * (1 - self.shortfall))
        self._mass = volume / length**2
        self._shapes, slopes = _quadratic_shapes(ground, space.points)
        blocks = np.einsum("tp,pi,pj->tij", self._mass, self._shapes, self._shapes, optimize=True)
        blocks += np.einsum("tp,tpia,tpja->tij", volume, slopes, slopes, optimize=True)

        corners_and_sides = np.column_stack([ground.mesh.triangles, len(ground.mesh.points) + ground.edges])
        used, nodes = np.unique(corners_and_sides, return_inverse=True)
        self._nodes = nodes.reshape(-1, 6)
        self._matrix = Cholesky(len(used), self._nodes)
        rows, columns = np.tril_indices(6)
        np.add.at(self._matrix.values, self._matrix.slots[0], blocks[:, rows, columns])
        self._matrix.factorise()

        # A seam much thinner than ℓ is a weak plane in truth, and gets little support. A thick soil makes up half of
        # the average at its boundary, and gets it all.
        is_own = np.zeros(reach.size)
        is_own[self.points] = 1
        self.supported = np.clip(2 * self.average(is_own), 0, 1) ** 2

    def corrected_average(self, values: np.ndarray) -> np.ndarray:
        """ū. All that averaging added is taken back, but not all that it took is given back, so it errs low."""
        average = self.average(values)
        added = average - values
        return average - self.average(np.maximum(added, (1 - self.shortfall**2) * added))

    def average(self, values: np.ndarray) -> np.ndarray:
        load = (self._mass * values.reshape(self._mass.shape)) @ self._shapes
        at_nodes = self._matrix.solve(np.bincount(self._nodes.ravel(), load.ravel()))
        return (at_nodes[self._nodes] @ self._shapes.T).ravel()


def _quadratic_shapes(ground: MeshedGround, at: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """At barycentric points, the six shape functions (point, node) and their slopes (triangle, point, node, axis)."""
    first, second = ENDS.T  # of each side
    shapes = np.column_stack([at * (2 * at - 1), 4 * at[:, first] * at[:, second]])
    # Derivatives by the barycentric coordinates, shaped (point, node, coordinate).
    unit = np.eye(3)
    of_corners = (4 * at - 1)[..., None] * unit
    of_sides = 4 * (at[:, first, None] * unit[second] + at[:, second, None] * unit[first])
    return shapes, np.concatenate([of_corners, of_sides], axis=1) @ ground.gradient[:, None]


def _reach(ground: MeshedGround, body: RigidBody, points: np.ndarray) -> np.ndarray:
    """ℓ grows with the distance from the corners, so that fans keep their shape and no unit of length enters.

    It vanishes at the free surface, where sand would otherwise gain cohesion.
    """
    bases = [faces.ends(ground.corners)[faces.normal[:, 1] > 0.5] for faces, _ in body.contacts]
    ends = np.concatenate(bases).reshape(-1, 2)
    corners = ends[[ends[:, 0].argmin(), ends[:, 0].argmax()]]
    if ground.problem.axisymmetric and corners[0, 0] == 0:
        corners = corners[1:]
    radius = np.linalg.norm(points[..., None, :] - corners, axis=-1).min(axis=-1)
    for corner in _corners_of_structures(ground):
        radius = np.minimum(radius, np.linalg.norm(points - corner, axis=-1))
    free_surface = ground.free_faces.ends(ground.corners)
    depth = distance_to(free_surface, points.reshape(-1, 2)).reshape(radius.shape)
    return 1 / np.hypot(1 / radius, 1 / (_SURFACE * depth))


def _corners_of_structures(ground: MeshedGround) -> list[np.ndarray]:
    """Where their contacts bend or end. An average across the fan at a wall's heel would hold up the soil behind it."""
    corners = []
    for name in (name for structure in ground.problem.bodies.values() for name in structure.contacts):
        faces = ground.faces(name)
        # The normals of the faces that meet at a point add up to 2 only where the contact runs straight on.
        normals = np.zeros_like(ground.mesh.points)
        ends = faces.ends(ground.mesh.triangles)
        np.add.at(normals, ends, faces.normal[:, None])
        on_it = np.unique(ends)
        straight = np.linalg.norm(normals[on_it], axis=1) > 2 * np.cos(_BEND / 2)
        corners += list(ground.mesh.points[on_it[~straight]])
    return corners


def _roughness(body: RigidBody) -> float:
    """The share of the soil's strength that the base has."""
    _, base = max(body.contacts, key=lambda each: each[0].length @ each[0].normal[:, 1])
    return base.share if base.rough else 0.0
