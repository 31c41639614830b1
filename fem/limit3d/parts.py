"""The points of a program and their cones: the soil's stresses, and the tractions where it can slip."""

from typing import NamedTuple

import numpy as np

from fem.limit3d import bernstein
from fem.limit3d.ground import Facets, SolidGround
from fem.limit3d.program import IDENTITY, PACKING, TENSOR, UNKNOWNS
from fem.limit3d.schemes import SolidScheme
from fem.problem import Contact
from meshes.solid.tetrahedra import EDGES

NO_NODE = -1
_WHOLE_SOIL = Contact(bonded=True)


class MatrixCones(NamedTuple):
    """Each matrix h − G x is positive semidefinite."""

    owner: np.ndarray
    G: np.ndarray
    h: np.ndarray


class SolidPoints(NamedTuple):
    nodes: np.ndarray  # (point, 4) that each pushes on
    A: np.ndarray  # (point, node, axis, unknown)
    element: np.ndarray  # that each lies in or on
    at_rest: np.ndarray  # (point, unknown) with the pore pressure alone
    is_unknown: np.ndarray  # otherwise it stays at rest, and is left out of the program
    cones: list[MatrixCones]


def all_points(ground: SolidGround, scheme: SolidScheme, stress: float) -> tuple[SolidPoints, list[Facets]]:
    """The soil's points, and then those of each set of faces, which are also given.

    The pad's three modes are one more node, after the scheme's.
    """
    is_idle = _unstressed(ground, scheme)
    groups, all_faces = [_soil_stresses(ground, scheme, ~is_idle)], []
    for faces, contact in ground.contacts:
        modes = ground.modes(faces.within(ground.mesh.corners, scheme.lever_points))
        pad = np.full(modes.shape[:2], scheme.node_count)
        points = _tractions(ground, scheme, faces, contact, pad, modes, stress)
        if scheme.is_static:
            on_faces = is_idle[faces.element[:, None], bernstein.on_faces(scheme.degree)[faces.side]]
            points = points._replace(is_unknown=~on_faces.ravel())
        groups.append(points)
        all_faces.append(faces)

    # Where neighbours do not share a node, the soil can slip between them.
    one, other = ground.inner
    differs = scheme.nodes(one) != scheme.nodes(other)
    if (slips := differs.any(axis=1)).any():
        faces, far_nodes = one.only(slips), scheme.nodes(other)[slips]
        modes = np.broadcast_to(np.eye(3), (*far_nodes.shape, 3, 3))
        points = _tractions(ground, scheme, faces, _WHOLE_SOIL, far_nodes, modes, stress)
        groups.append(points._replace(is_unknown=differs[slips].ravel()))
        all_faces.append(faces)
    return _joined(groups), all_faces


def _joined(groups: list[SolidPoints]) -> SolidPoints:
    cones, start = [], 0
    for group in groups:
        cones += [each._replace(owner=each.owner + start) for each in group.cones]
        start += len(group.nodes)
    nodes, A, element, at_rest, is_unknown = (np.concatenate([group[i] for group in groups]) for i in range(5))
    return SolidPoints(nodes, A, element, at_rest, is_unknown, cones)


def _soil_stresses(ground: SolidGround, scheme: SolidScheme, is_unknown: np.ndarray) -> SolidPoints:
    """A point is one coefficient of one tetrahedron's total stress σ, tension positive, and a number t.

    Mohr-Coulomb's condition on effective stress is a σ₁ − σ₃ ≤ k, with a = (1 + sin φ)/(1 − sin φ) and
    k = 2c cos φ/(1 − sin φ). It holds exactly if some t has t ≥ σ₁ and σ₃ ≥ a t − k (Krabbenhøft and others 2008).
    """
    mesh, count = ground.mesh, len(scheme.strength_points)
    element = np.repeat(np.arange(len(mesh.volumes)), count)
    push = scheme.push * mesh.volumes[:, None, None] * mesh.gradients
    A = np.zeros((len(push), 4, 3, UNKNOWNS))
    for axis in range(3):
        A[:, :, axis, TENSOR[axis]] = push

    c = (ground.cohesion @ scheme.strength_points.T).ravel()
    u = (ground.pore_pressure @ scheme.strength_points.T).ravel()
    sin, cos = np.sin(ground.phi)[element], np.cos(ground.phi)[element]
    a, k = (1 + sin) / (1 - sin), 2 * c * cos / (1 - sin)
    points = np.arange(len(element))
    # t I − σ and σ − (a t − k) I, where t is a total stress too, so that k loses (a − 1) u.
    greatest = MatrixCones(points, _matrix(1, -np.ones(len(a))), np.zeros((len(a), 6)))
    least = MatrixCones(points, _matrix(-1, a), np.outer(k - (a - 1) * u, IDENTITY))
    # The cut-off limits t.
    cut = np.flatnonzero(np.isfinite(ground.tensile_strength[element]))
    cutoff = ground.tensile_strength[element[cut]] - u[cut]
    tension = MatrixCones(cut, _matrix(0, np.ones(len(cut))), np.outer(cutoff, IDENTITY))

    nodes, at_rest = scheme.stress_nodes.reshape(-1, 4), np.outer(-u, np.append(IDENTITY, 1))
    return SolidPoints(nodes, A[element], element, at_rest, is_unknown.ravel(), [greatest, least, tension])


def _matrix(of_stress: float, of_limit: np.ndarray) -> np.ndarray:
    """G, for a multiple of σ and a multiple of t I."""
    G = np.zeros((len(of_limit), 6, UNKNOWNS))
    G[:, :, :6] = of_stress * np.diag(PACKING)
    G[:, :3, 6] = of_limit[:, None]
    return G


def _unstressed(ground: SolidGround, scheme: SolidScheme) -> np.ndarray:
    """(tetrahedron, coefficient) those of a lower bound that lie on a bare surface of soil with no cohesion.

    The effective stress is nil there. As unknowns they would lie at the apex of their cones, and slow the optimiser.
    """
    mesh, free = ground.mesh, ground.free
    effective_load = ground.load + free.corners(ground.pore_pressure)[..., None] * free.normal[:, None]
    is_bare = np.abs(effective_load).max(axis=2) <= 1e-9 * np.abs(ground.load).max(initial=0)
    is_bare &= free.corners(ground.cohesion) == 0

    # A quadratic's coefficient lies at a corner or on an edge, which is bare if it is so on some free face.
    def keys(first: np.ndarray, second: np.ndarray) -> np.ndarray:
        return first * len(mesh.points) + second

    corners, (first, second) = free.corners(mesh.tetrahedra), np.triu_indices(3)
    bare_pairs = keys(corners[:, first], corners[:, second])[is_bare[:, first] & is_bare[:, second]]
    is_used = bernstein.indices(scheme.degree) > 0
    is_idle = (ground.cohesion @ is_used.T) == 0
    for i, j in [*EDGES, *((corner, corner) for corner in range(4))]:
        is_bare_pair = np.isin(keys(mesh.tetrahedra[:, i], mesh.tetrahedra[:, j]), bare_pairs)
        is_idle &= is_bare_pair[:, None] | ~(is_used[:, i] & is_used[:, j])
    return is_idle & scheme.is_static


def _tractions(
    ground: SolidGround,
    scheme: SolidScheme,
    faces: Facets,
    contact: Contact,
    far_nodes: np.ndarray,
    far_modes: np.ndarray,
    stress: float,
) -> SolidPoints:
    """A point is the normal and the two shear tractions (σ, τ₁, τ₂) at one node of one face.

    `far_modes`, shaped (face, node, axis, mode), tells how the three equations of `far_nodes` move what lies beyond.
    """
    near_nodes, share = scheme.nodes(faces), contact.strength
    count = near_nodes.shape[1]
    force = faces.area[:, None, None] / count * faces.axes * (1, share > 0, share > 0)
    A = np.zeros((*near_nodes.shape, 4, 3, UNKNOWNS))
    A[:, :, 0, :, :3] = -force[:, None]
    A[:, :, 1, :, :3] = far_modes.swapaxes(2, 3) @ force[:, None]
    nodes = np.full((near_nodes.size, 4), NO_NODE)
    nodes[:, 0], nodes[:, 1] = near_nodes.ravel(), far_nodes.ravel()

    element = np.repeat(faces.element, count)
    c = share * faces.within(ground.cohesion, scheme.traction_points).ravel()
    u = faces.within(ground.pore_pressure, scheme.traction_points).ravel()
    tan = share * np.tan(ground.phi[element])
    # ‖τ‖ ≤ f = c − (σ + u) tan φ is the same as [[f + τ₁, τ₂], [τ₂, f − τ₁]] being semidefinite. The third place on the
    # diagonal holds −(σ + u). A limit that does not apply leaves a constant there.
    G, h = np.zeros((len(u), 6, UNKNOWNS)), np.tile(stress * IDENTITY, (len(u), 1))
    G[:, 0, 1], G[:, 1, 1], G[:, 3, 2] = -1, 1, -PACKING[3]
    if share:
        G[:, :2, 0], h[:, :2] = tan[:, None], (c - u * tan)[:, None]
    if not contact.bonded:
        G[:, 2, 0], h[:, 2] = 1, -u
    at_rest, cones = np.outer(-u, np.eye(UNKNOWNS)[0]), [MatrixCones(np.arange(len(u)), G, h)]
    return SolidPoints(nodes, A.reshape(-1, 4, 3, UNKNOWNS), element, at_rest, np.ones(len(u), dtype=bool), cones)
