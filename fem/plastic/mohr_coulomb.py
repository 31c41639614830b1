"""The exact return to the Mohr-Coulomb surface and its tension cut-off, with the consistent tangent.

Stresses are effective, (xx, yy, xy, zz) and positive in tension. In principal stresses σ₁ ≥ σ₂ ≥ σ₃,

    (σ₁ − σ₃)/2 + (σ₁ + σ₃)/2 · sin φ ≤ c cos φ    and    σ₁ ≤ the tensile strength,

and the flow follows the same planes with ψ in place of φ (Clausen, Damkilde and Andersen 2007). On an edge two
principal stresses are equal, so a return to it is a return to the plane with those two averaged.
"""

from typing import NamedTuple

import numpy as np

from fem.kernel import helper, kernel

NORMAL = np.array([1.0, 1.0, 0.0, 1.0])
Triple = tuple[float, float, float]
Soil = tuple[float, float, float, float, float, float]  # the `Law` at one point


class Law(NamedTuple):
    """The material at each point."""

    lame: np.ndarray
    shear_modulus: np.ndarray
    strength: np.ndarray  # c cos φ
    sin_phi: np.ndarray
    sin_psi: np.ndarray
    tensile_strength: np.ndarray  # infinite if there is no cut-off


def update(law: Law, trial: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """From the stress that an elastic soil would reach, the true one and its derivative by the strain."""
    stress, tangent = np.empty_like(trial), np.empty((len(trial), 4, 4))
    _update(*law, trial, stress, True, tangent, np.empty((3, 3)))
    return stress, tangent


def admissible(law: Law, trial: np.ndarray) -> np.ndarray:
    """The stress alone, at a fraction of the cost."""
    stress = np.empty_like(trial)
    _update(*law, trial, stress, False, np.empty((0, 4, 4)), np.empty((3, 3)))
    return stress


def elasticity(law: Law) -> np.ndarray:
    """The stiffness at each point, for engineering shear strain."""
    volumetric = law.lame[:, None, None] * np.outer(NORMAL, NORMAL)
    return volumetric + law.shear_modulus[:, None, None] * np.diag([2.0, 2.0, 1.0, 2.0])


def extremes(stress: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """σ₁ and σ₃."""
    xx, yy, xy, zz = stress.T
    centre, radius = (xx + yy) / 2, np.sqrt((xx - yy) ** 2 / 4 + xy**2)
    return np.maximum(centre + radius, zz), np.minimum(centre - radius, zz)


def yield_function(law: Law, stress: np.ndarray) -> np.ndarray:
    """How far the stress lies outside the surface, in kPa."""
    major, minor = extremes(stress)
    shear = (major - minor) / 2 + (major + minor) / 2 * law.sin_phi - law.strength
    return np.maximum(shear, major - law.tensile_strength)


@helper
def _averaged(v: Triple, edge: int) -> Triple:
    """Edge 1 has σ₁ = σ₂, edge 2 has σ₂ = σ₃, and 0 is no edge."""
    if edge == 1:
        return (v[0] + v[1]) / 2, (v[0] + v[1]) / 2, v[2]
    if edge == 2:
        return v[0], (v[1] + v[2]) / 2, (v[1] + v[2]) / 2
    return v


@helper
def _dot(a: Triple, b: Triple) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@helper
def _elastic(v: Triple, lame: float, shear: float) -> Triple:
    mean = lame * (v[0] + v[1] + v[2])
    return mean + 2 * shear * v[0], mean + 2 * shear * v[1], mean + 2 * shear * v[2]


@helper
def _compliance(
    over: float, pull: float, over_by_slip: float, over_by_crack: float, pull_by_slip: float, pull_by_crack: float
) -> tuple[float, float, float, float]:
    """How much the soil slips and cracks for each unit of its two excesses, over the surfaces that are active.

    `over` is the excess in shear and `pull` that in tension. The other four say how much a unit of slip or of crack
    takes from each. The result is the inverse of their matrix, row by row.
    """
    slip_is_enough = pull * over_by_slip <= pull_by_slip * over
    crack_is_enough = over * pull_by_crack <= over_by_crack * pull
    if over > 0 and slip_is_enough:
        return 1 / over_by_slip, 0.0, 0.0, 0.0
    if pull > 0 and crack_is_enough:
        return 0.0, 0.0, 0.0, 1 / pull_by_crack
    if over > 0 or pull > 0:
        scale = 1 / (over_by_slip * pull_by_crack - over_by_crack * pull_by_slip)
        return scale * pull_by_crack, -scale * over_by_crack, -scale * pull_by_slip, scale * over_by_slip
    return 0.0, 0.0, 0.0, 0.0


@helper
def _return(trial: Triple, soil: Soil, with_tangent: bool, tangent: np.ndarray) -> Triple:
    """Sorted principal stresses after the return. `tangent` is for their derivatives by the principal strains.

    It tries the plane, then each edge, and keeps the first return that leaves the stresses in order.
    """
    lame, shear, strength, sin_phi, sin_psi, cutoff = soil
    shear_plane = ((1 + sin_phi) / 2, 0.0, (sin_phi - 1) / 2)  # the normals of the two surfaces
    tension_plane = (1.0, 0.0, 0.0)
    flow = ((1 + sin_psi) / 2, 0.0, (sin_psi - 1) / 2)
    slip = _elastic(flow, lame, shear)  # the stress that a unit of each kind of flow takes away
    crack = _elastic(tension_plane, lame, shear)
    round_off = 1e-13 * (abs(trial[0]) + abs(trial[2]))
    for edge in range(3):
        shear_normal = _averaged(shear_plane, edge)
        tension_normal = _averaged(tension_plane, edge)
        over = _dot(shear_normal, trial) - strength
        pull = max(_dot(tension_normal, trial) - cutoff, -1e100)  # finite, even with no cut-off
        slip_by_over, slip_by_pull, crack_by_over, crack_by_pull = _compliance(
            over,
            pull,
            _dot(shear_normal, slip),
            _dot(shear_normal, crack),
            _dot(tension_normal, slip),
            _dot(tension_normal, crack),
        )
        slipped = slip_by_over * over + slip_by_pull * pull
        cracked = crack_by_over * over + crack_by_pull * pull
        returned = (
            trial[0] - slipped * slip[0] - cracked * crack[0],
            trial[1] - slipped * slip[1] - cracked * crack[1],
            trial[2] - slipped * slip[2] - cracked * crack[2],
        )
        stress = _averaged(returned, edge)
        crossed_the_edge = edge == 0 or returned[edge] >= returned[edge - 1]
        in_order = stress[0] >= stress[1] - round_off and stress[1] >= stress[2] - round_off
        if not (crossed_the_edge and in_order):
            continue
        if not with_tangent:
            return stress

        over_by_strain = _elastic(shear_normal, lame, shear)
        pull_by_strain = _elastic(tension_normal, lame, shear)
        slip_on_edge = _averaged(slip, edge)
        crack_on_edge = _averaged(crack, edge)
        for i in range(3):
            unit = (1.0 * (i == 0), 1.0 * (i == 1), 1.0 * (i == 2))
            elastic = _averaged(_elastic(unit, lame, shear), edge)
            for j in range(3):
                slip_by_strain = slip_by_over * over_by_strain[j] + slip_by_pull * pull_by_strain[j]
                crack_by_strain = crack_by_over * over_by_strain[j] + crack_by_pull * pull_by_strain[j]
                tangent[i, j] = elastic[j] - slip_on_edge[i] * slip_by_strain - crack_on_edge[i] * crack_by_strain
        return stress

    for i in range(3):
        tangent[i, 0] = tangent[i, 1] = tangent[i, 2] = 0.0
    apex = min(strength / sin_phi, cutoff) if sin_phi > 0 else cutoff
    return apex, apex, apex


@helper
def _return_in_plane(
    centre: float,
    radius: float,
    zz: float,
    cos: float,
    sin: float,
    soil: Soil,
    k: int,
    stress: np.ndarray,
    with_tangent: bool,
    tangent: np.ndarray,
) -> bool:
    """A short cut for most points, where zz ends as σ₂ and the cut-off is not reached. Tells whether that is so.

    Mohr's circle in the plane then only shrinks and shifts.
    """
    lame, shear, strength, sin_phi, sin_psi, cutoff = soil
    bulk = lame + shear  # in the plane
    over = radius + centre * sin_phi - strength
    slip_by_over = 1 / (shear + bulk * sin_phi * sin_psi) if over > 0 else 0.0
    slipped = slip_by_over * over
    new_radius = radius - slipped * shear
    new_centre = centre - slipped * bulk * sin_psi
    new_zz = zz - slipped * lame * sin_psi
    if not (abs(new_zz - new_centre) <= new_radius and new_centre + new_radius <= cutoff):
        return False

    stress[k, 0] = new_centre + new_radius * cos
    stress[k, 1] = new_centre - new_radius * cos
    stress[k, 2] = new_radius * sin
    stress[k, 3] = new_zz
    if with_tangent:
        # The stress that a unit of slip takes away, and the excess that a unit of each strain brings.
        slip = (bulk * sin_psi + shear * cos, bulk * sin_psi - shear * cos, shear * sin, lame * sin_psi)
        over_by_strain = (bulk * sin_phi + shear * cos, bulk * sin_phi - shear * cos, shear * sin, lame * sin_phi)
        between = (-sin, sin, cos, 0.0)  # a unit shear between the principal axes
        turning_lost = shear * (1 - new_radius / radius)
        for i in range(4):
            for j in range(4):
                elastic = (lame if i != 2 and j != 2 else 0.0) + (0.0 if i != j else shear if i == 2 else 2 * shear)
                lost = slip_by_over * slip[i] * over_by_strain[j] + turning_lost * between[i] * between[j]
                tangent[k, i, j] = elastic - lost
    return True


@kernel
def _update(
    lame: np.ndarray,
    shear_modulus: np.ndarray,
    strength: np.ndarray,
    sin_phi: np.ndarray,
    sin_psi: np.ndarray,
    cutoff: np.ndarray,
    trial: np.ndarray,
    stress: np.ndarray,
    with_tangent: bool,
    tangent: np.ndarray,
    C: np.ndarray,
) -> None:
    """At each point: to principal stresses, the return, and back. `C` is room for the tangent in principal stresses."""
    for k in range(len(trial)):
        soil = (lame[k], shear_modulus[k], strength[k], sin_phi[k], sin_psi[k], cutoff[k])
        xx, yy, xy, zz = trial[k, 0], trial[k, 1], trial[k, 2], trial[k, 3]
        centre = (xx + yy) / 2
        radius = np.sqrt((xx - yy) ** 2 / 4 + xy**2)
        # The cosine and sine of twice the angle of the principal axes.
        has_axes = radius > 1e-12 * abs(centre)
        cos, sin = ((xx - yy) / 2 / radius, xy / radius) if has_axes else (1.0, 0.0)
        if has_axes and _return_in_plane(centre, radius, zz, cos, sin, soil, k, stress, with_tangent, tangent):
            continue

        # a and b are the places of the greater and the lesser in-plane stress in the sorted order, and z that of zz.
        if zz > centre + radius:
            a, b, z = 1, 2, 0
            ordered = (zz, centre + radius, centre - radius)
        elif zz < centre - radius:
            a, b, z = 0, 1, 2
            ordered = (centre + radius, centre - radius, zz)
        else:
            a, b, z = 0, 2, 1
            ordered = (centre + radius, zz, centre - radius)
        principal = _return(ordered, soil, with_tangent, C)

        # As (xx, yy, xy): a unit stress along each principal axis, and a unit shear between them.
        along_a = ((1 + cos) / 2, (1 - cos) / 2, sin / 2)
        along_b = ((1 - cos) / 2, (1 + cos) / 2, -sin / 2)
        between = (-sin, sin, cos)
        for i in range(3):
            stress[k, i] = principal[a] * along_a[i] + principal[b] * along_b[i]
        stress[k, 3] = principal[z]
        if not with_tangent:
            continue

        # The stiffness against turning the axes.
        if has_axes:
            turning = shear_modulus[k] * (principal[a] - principal[b]) / (2 * radius)
        else:
            turning = (C[a, a] - C[a, b]) / 2
        for i in range(3):
            by_a = along_a[i] * C[a, a] + along_b[i] * C[b, a]
            by_b = along_a[i] * C[a, b] + along_b[i] * C[b, b]
            for j in range(3):
                tangent[k, i, j] = by_a * along_a[j] + by_b * along_b[j] + turning * between[i] * between[j]
            tangent[k, i, 3] = along_a[i] * C[a, z] + along_b[i] * C[b, z]
            tangent[k, 3, i] = along_a[i] * C[z, a] + along_b[i] * C[z, b]
        tangent[k, 3, 3] = C[z, z]
