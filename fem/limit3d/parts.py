"""The points of a program and their cones: the soil's stresses, and the tractions where it can slip."""

from typing import NamedTuple

import numpy as np

from fem.limit3d.ground import Facets, SolidGround
from fem.limit3d.program import IDENTITY, PACKING, TENSOR, UNKNOWNS
from fem.limit3d.schemes import SolidScheme


class MatrixCones(NamedTuple):
    """Cones: each matrix h − G x is positive semidefinite."""

    owner: np.ndarray
    G: np.ndarray
    h: np.ndarray


class SolidPoints(NamedTuple):
    nodes: np.ndarray  # (point, 4) that each pushes on; −1 is none
    A: np.ndarray  # (point, node, axis, unknown)
    element: np.ndarray  # that each lies in or on
    limits: list[MatrixCones]
    at_rest: np.ndarray  # (point, unknown) with the pore pressure alone


def soil_stresses(ground: SolidGround, scheme: SolidScheme) -> SolidPoints:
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

    c, u = ((field @ scheme.strength_points.T).ravel() for field in (ground.cohesion, ground.pore_pressure))
    sin, cos = np.sin(ground.phi)[element], np.cos(ground.phi)[element]
    a, k = (1 + sin) / (1 - sin), 2 * c * cos / (1 - sin)
    points = np.arange(len(element))
    # t I − σ and σ − (a t − k) I, where t is a total stress too.
    greatest = MatrixCones(points, _matrix(1, -np.ones(len(a))), np.zeros((len(a), 6)))
    least = MatrixCones(points, _matrix(-1, a), np.outer(k - (a - 1) * u, IDENTITY))
    cut = np.flatnonzero(np.isfinite(ground.tensile_strength[element]))
    cutoff = np.outer(ground.tensile_strength[element[cut]] - u[cut], IDENTITY)
    tension = MatrixCones(cut, _matrix(0, np.ones(len(cut))), cutoff)
    at_rest = np.outer(-u, np.append(IDENTITY, 1))
    return SolidPoints(scheme.stress_nodes.reshape(-1, 4), A[element], element, [greatest, least, tension], at_rest)


def _matrix(of_stress: float, of_limit: np.ndarray) -> np.ndarray:
    """G, for a multiple of σ and a multiple of t I."""
    G = np.zeros((len(of_limit), 6, UNKNOWNS))
    G[:, :, :6] = of_stress * np.diag(PACKING)
    G[:, :3, 6] = of_limit[:, None]
    return G


def tractions(
    ground: SolidGround,
    scheme: SolidScheme,
    faces: Facets,
    far_nodes: np.ndarray,
    far_modes: np.ndarray,
    share: float,
    bonded: bool,
    stress: float,
) -> SolidPoints:
    """A point is the normal and the two shear tractions (σ, τ₁, τ₂) at one node of one face.

    `far_modes`, shaped (face, node, axis, mode), tells how the three equations of `far_nodes` move what lies beyond.
    The strength is `share` of the soil's c and tan φ.
    """
    near_nodes = scheme.nodes(faces)
    count = near_nodes.shape[1]
    force = (faces.area[:, None, None] / count * faces.axes * (1, share > 0, share > 0))[:, None]
    A = np.zeros((*near_nodes.shape, 4, 3, UNKNOWNS))
    A[:, :, 0, :, :3] = -force
    A[:, :, 1, :, :3] = far_modes.swapaxes(2, 3) @ force
    nodes = np.full((near_nodes.size, 4), -1)
    nodes[:, 0], nodes[:, 1] = near_nodes.ravel(), far_nodes.ravel()

    element = np.repeat(faces.element, count)
    c, u = (faces.within(field, scheme.traction_points).ravel() for field in (ground.cohesion, ground.pore_pressure))
    tan = share * np.tan(ground.phi[element])
    # ‖τ‖ ≤ f = c − (σ + u) tan φ is the same as [[f + τ₁, τ₂], [τ₂, f − τ₁]] being semidefinite. The third place on the
    # diagonal holds −(σ + u). A limit that does not apply leaves a constant there.
    G, h = np.zeros((len(u), 6, UNKNOWNS)), np.tile(stress * IDENTITY, (len(u), 1))
    G[:, 0, 1], G[:, 1, 1], G[:, 3, 2] = -1, 1, -(2**0.5)
    if share:
        G[:, :2, 0], h[:, :2] = tan[:, None], (share * c - u * tan)[:, None]
    if not bonded:
        G[:, 2, 0], h[:, 2] = 1, -u
    at_rest = np.outer(-u, np.eye(UNKNOWNS)[0])
    return SolidPoints(nodes, A.reshape(-1, 4, 3, UNKNOWNS), element, [MatrixCones(np.arange(len(u)), G, h)], at_rest)
