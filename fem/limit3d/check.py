"""Checks of a returned field that owe nothing to the optimiser, to its matrices or to the parts that built them.

They work from the polynomials themselves and from principal values, at Gauss points.
The soil and the water are read again from the plane section at each of those, so a mesh that strayed across a border
would show.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.special import roots_jacobi

from fem.ground import distance_to
from fem.limit3d import bernstein
from fem.limit3d.ground import Facets, SolidGround
from meshes.solid.tetrahedra import FACES

_TENSOR = np.array([(0, 3, 5), (3, 1, 4), (5, 4, 2)])  # from (xx, yy, zz, xy, yz, xz)
_GREATEST_STRESS = 100  # times the scale: the apex of the yield surface is taken to lie no further out


class _Soil(NamedTuple):
    """At some points."""

    phi: np.ndarray
    cohesion: np.ndarray
    tensile_strength: np.ndarray
    pore_pressure: np.ndarray
    body_force: np.ndarray


@cache
def gauss_rule(count: int, corners: int) -> tuple[np.ndarray, np.ndarray]:
    """Barycentric points of a triangle or a tetrahedron, and weights that sum to 1. Exact to degree 2 × count − 1."""
    points, weights = np.ones((1, 1)), np.ones(1)
    for power in range(corners - 1):
        roots, factors = roots_jacobi(count, power, 0)
        share = np.repeat((1 + roots) / 2, len(points))[:, None]
        points = np.hstack([np.tile(points, (count, 1)) * (1 - share), share])
        weights = np.outer(factors, weights).ravel()
    return points, weights / weights.sum()


def _soil_at(ground: SolidGround, points: np.ndarray) -> _Soil:
    section, plane = ground.section, ground.section.ground
    places = (points @ ground.mesh.corners).reshape(-1, 1, 3)
    triangles = section.triangles(places[:, 0])
    values = (
        plane.phi[triangles],
        section.linear(plane.cohesion, triangles, places)[:, 0],
        plane.tensile_strength[triangles],
        section.linear(plane.pore_pressure, triangles, places)[:, 0],
        np.pad(plane.body_force[triangles], ((0, 0), (0, 1))),
    )
    return _Soil(*(each.reshape(-1, len(points), *each.shape[1:]) for each in values))


def soil_of(ground: SolidGround, points: np.ndarray) -> tuple[np.ndarray, ...]:
    """φ, c, the tensile strength and the pore pressure that each tetrahedron has at these barycentric points."""
    c, u = ground.cohesion @ points.T, ground.pore_pressure @ points.T
    return ground.phi[:, None], c, ground.tensile_strength[:, None], u


def _on(faces: Facets, coefficients: np.ndarray, degree: int, points: np.ndarray) -> np.ndarray:
    """A field of the tetrahedra at barycentric points of their faces, shaped (face, point, component)."""
    bases = np.array([bernstein.basis(degree, points @ np.eye(4)[corners]) for corners in FACES])
    return bases[faces.side] @ coefficients[faces.element]


def _normal_and_shear(faces: Facets, vectors: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    normal = np.einsum("fpa,fa->fp", vectors, faces.normal)
    return normal, np.linalg.norm(vectors - normal[..., None] * faces.normal[:, None], axis=2)


def shear_and_strength(
    stress: np.ndarray, phi: np.ndarray, cohesion: np.ndarray, tensile_strength: np.ndarray, pore_pressure: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The radius of the greatest of Mohr's circles, and the most that is allowed about its centre."""
    least, _, greatest = np.moveaxis(np.linalg.eigvalsh(stress[..., _TENSOR]), -1, 0)
    centre = (greatest + least) / 2 + pore_pressure
    return (greatest - least) / 2, np.minimum(cohesion * np.cos(phi) - centre * np.sin(phi), tensile_strength - centre)


def misfit(ground: SolidGround) -> float:
    """Near zero unless the mesh is folded, or has a gap, or leaves the outline of the section."""
    one, other = ground.inner
    folded = 1 + (one.normal * other.normal).sum(axis=1)
    outline = np.array(ground.section.outline)
    faces = ground.on_outline.corners(ground.mesh.corners)[..., :2]
    astray = distance_to(outline, np.vstack([faces.reshape(-1, 2), faces.mean(axis=1)])) / ground.section.span
    return float(max(folded.max(), astray.max()))


def stress_residuals(
    ground: SolidGround, stress: np.ndarray, degree: int, pressure: float, scale: float
) -> dict[str, float]:
    """The worst error in equilibrium, traction and yield, as a fraction of `scale` plus the local stress."""
    mesh, size = ground.mesh, scale + np.abs(stress).max(axis=(1, 2))
    points, _ = gauss_rule(2, 4)
    soil = _soil_at(ground, points)
    slopes = bernstein.gradient(stress, degree, mesh.gradients)
    divergence = bernstein.basis(degree - 1, points) @ np.einsum("tnabb->tna", slopes[:, :, _TENSOR])
    altitude = 1 / np.linalg.norm(mesh.gradients, axis=2).max(axis=1)
    equilibrium = [np.abs(divergence + soil.body_force).max(axis=(1, 2)) * altitude / size]
    shear, strength = shear_and_strength(bernstein.basis(degree, points) @ stress, *soil[:4])
    beyond_yield = [(shear - strength).max(axis=1) / size]
    # The field is a convex sum of its coefficients, so if they are within the yield surface it is everywhere.
    shear, strength = shear_and_strength(stress, *soil_of(ground, bernstein.control_points(degree)))
    beyond_yield.append((shear - strength).max(axis=1) / size)

    points, weights = gauss_rule(degree + 1, 3)

    def traction(faces: Facets) -> np.ndarray:
        return np.einsum("fpab,fb->fpa", _on(faces, stress, degree, points)[..., _TENSOR], faces.normal)

    one, other = ground.inner
    load = _load(ground, points)
    unbalanced = [
        np.abs(traction(one) + traction(other)).max(axis=(1, 2)) / size[one.element],
        np.abs(traction(ground.free) - load).max(axis=(1, 2)) / size[ground.free.element],
        _normal_and_shear(ground.rollers, traction(ground.rollers))[1].max(axis=1) / size[ground.rollers.element],
    ]
    unbalanced.append(np.array([misfit(ground)]))
    on_pad = ground.dead_load + np.array([pressure * ground.base_area, 0, 0])
    for faces, contact in ground.contacts:
        pushes = traction(faces)
        modes = ground.modes(faces.within(mesh.corners, points))
        on_pad = on_pad - np.einsum("f,p,fpa,fpam->m", faces.area, weights, pushes, modes)
        normal, shear = _normal_and_shear(faces, pushes)
        effective = normal + faces.within(ground.pore_pressure, points)
        strength = faces.within(ground.cohesion, points) - effective * np.tan(ground.phi[faces.element, None])
        excess = shear - contact.strength * strength
        excess = excess if contact.bonded else np.maximum(excess, effective)
        beyond_yield.append(excess.max(axis=1) / size[faces.element])
    equilibrium.append(np.abs(on_pad[ground.moves]) / ground.base_area / scale)
    errors = {"equilibrium": equilibrium, "traction": unbalanced, "yield": beyond_yield}
    return {name: float(np.concatenate(each).max(initial=0)) for name, each in errors.items()}


def _load(ground: SolidGround, points: np.ndarray) -> np.ndarray:
    """On the surface, read from the section at each of these points of each free face."""
    places = ground.free.within(ground.mesh.corners, points).reshape(-1, 3)
    _, load = ground.section.boundary(places, places[:, None])
    return np.pad(load, ((0, 0), (0, 0), (0, 1))).reshape(-1, len(points), 3)


def principal_strain_rates(ground: SolidGround, velocity: np.ndarray, degree: int, points: np.ndarray) -> np.ndarray:
    """In rising order, shaped (tetrahedron, point, 3)."""
    slopes = bernstein.gradient(velocity, degree, ground.mesh.gradients)
    at_points = np.einsum("pn,tnab->tpab", bernstein.basis(degree - 1, points), slopes, optimize=True)
    return np.linalg.eigvalsh(at_points + at_points.swapaxes(2, 3)) / 2


def mechanism_balance(
    ground: SolidGround, velocity: np.ndarray, speeds: np.ndarray, degree: int, scale: float
) -> tuple[float, float]:
    """Dissipation less the work of the dead loads, and the share of the flow that breaks its rule."""
    terms = [_in_soil(ground, velocity, degree, scale)]
    points, weights = gauss_rule(degree, 3)

    def on(faces: Facets) -> np.ndarray:
        return _on(faces, velocity, degree, points)

    def integral(faces: Facets, values: np.ndarray) -> float:
        return float(faces.area @ values @ weights)

    def slipping(faces: Facets, jump: np.ndarray, share: float, bonded: bool) -> tuple[float, float, float]:
        opening, slip = _normal_and_shear(faces, jump)
        tan, c = share * np.tan(ground.phi[faces.element, None]), share * faces.within(ground.cohesion, points)
        # The most work is done at the greatest effective tension.
        tension = bonded * np.where(tan > 0, c / np.maximum(tan, 1e-300), 0).clip(max=_GREATEST_STRESS * scale)
        power = (tension - faces.within(ground.pore_pressure, points)) * opening + (c - tension * tan) * slip
        wrong = np.where(bonded & (tan == 0), np.abs(opening), np.maximum(tan * slip - opening, 0))
        return integral(faces, power), integral(faces, wrong), integral(faces, slip + np.abs(opening))

    for faces, contact in ground.contacts:
        of_pad = ground.modes(faces.within(ground.mesh.corners, points)) @ speeds
        terms.append(slipping(faces, of_pad - on(faces), contact.strength, contact.bonded))
    one, other = ground.inner
    terms.append(slipping(one, on(other) - on(one), 1.0, bonded=True))
    balance, broken, flow = np.sum(terms, axis=0)

    load = _load(ground, points)
    balance -= integral(ground.free, (load * on(ground.free)).sum(axis=2)) + ground.dead_load @ speeds
    broken += integral(ground.rollers, np.abs(_normal_and_shear(ground.rollers, on(ground.rollers))[0]))
    broken += integral(ground.fixed, np.linalg.norm(on(ground.fixed), axis=2))
    broken += ground.base_area * np.abs(speeds[~ground.moves]).sum()
    return float(balance), max(float(broken / flow), misfit(ground))


def _in_soil(ground: SolidGround, velocity: np.ndarray, degree: int, scale: float) -> tuple[float, float, float]:
    """Dissipation less the work of the weight, the flow that breaks the rule, and all the flow."""
    points, weights = gauss_rule(degree // 2 + 1, 4)
    soil, volume = _soil_at(ground, points), ground.mesh.volumes[:, None] * weights
    least, middle, greatest = np.moveaxis(principal_strain_rates(ground, velocity, degree, points), 2, 0)
    swelling, sin = least + middle + greatest, np.sin(soil.phi)
    stretching = np.abs(least) + np.abs(middle) + np.abs(greatest)

    # The most work is done at a corner of the yield surface. There each principal stress is either the greatest
    # tension that is allowed, or the greatest compression that goes with it.
    c = soil.cohesion * np.cos(soil.phi)
    apex = np.where(sin > 0, c / np.maximum(sin, 1e-300), np.inf)
    tension = np.minimum(apex, soil.tensile_strength)
    keeps_volume = np.isinf(tension)
    tension = np.where(keeps_volume, 0, tension.clip(max=_GREATEST_STRESS * scale))
    compression = (tension * (1 + sin) - 2 * c) / (1 - sin)
    dissipation = (tension * (swelling + stretching) + compression * (swelling - stretching)) / 2
    work_of_weight = ((bernstein.basis(degree, points) @ velocity) * soil.body_force).sum(axis=2)
    power = dissipation - soil.pore_pressure * swelling - work_of_weight
    wrong = np.where(keeps_volume, np.abs(swelling), np.maximum(sin * stretching - swelling, 0))
    return float(np.vdot(volume, power)), float(np.vdot(volume, wrong)), float(np.vdot(volume, stretching))
