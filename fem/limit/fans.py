"""Narrower fans, where they are what holds a lower bound back.

At a bend in sand, or at the edge of a surcharge, the stress field looks the same at every scale. Smaller triangles gain
nothing there, and only more rays from that point do.
"""

from dataclasses import replace

import numpy as np

from fem.ground import MeshedGround
from fem.limit.adaptation import singular_points
from fem.limit.bound import Bound
from fem.problem import Problem
from meshes.refine import fan

# A fan whose rays are this many degrees apart costs about all of F, and the cost goes as the square of that angle.
# At the tip of a ramp in sand it was 3% at 30°, 0.9% at 15° and 0.3% at 7.5°.
_ANGLE_OF_ALL = 160.0
_PINCHED = 0.5  # the share of the multipliers that such fans must hold, in all
_LEAST_SHARE = 0.05  # for one of them to be narrowed
_NEARLY_ALL = 0.9  # for a point that is not known to be singular


def narrowed(
    ground: MeshedGround, lower: Bound | None, cost: float, in_cohesive_soil: bool, on_straight_faces: bool
) -> Problem | None:
    """The problem with twice the rays in the fans that limit this margin of strength, or None if there are none.

    With no stress field at all, any fan may be the cause. One is left as it is if it costs less than the share `cost`
    of the factor of safety. Those in cohesive soil and on straight faces are optional: on a mesh that is still coarse
    their rays are long needles, which the upper bound is slow to get past.
    """
    centres = _scale_free_points(ground, in_cohesive_soil)
    if lower:
        centres = _pinched(ground, lower, centres, on_straight_faces)
    widest_at = np.zeros(len(ground.mesh.points))
    np.maximum.at(widest_at, ground.mesh.triangles, _angles(ground))
    centres = centres[widest_at[centres] > _ANGLE_OF_ALL * cost**0.5]
    if not len(centres):
        return None
    mesh = ground.problem.mesh
    for group in np.split(centres, len(centres)) if lower else [centres]:
        mesh = fan(mesh, group, 0.6 * widest_at[group].max())  # which halves the widest, and those near it
    return replace(ground.problem, mesh=mesh)


def _pinched(ground: MeshedGround, lower: Bound, centres: np.ndarray, on_straight_faces: bool) -> np.ndarray:
    """Those of the centres whose triangles hold the multipliers, and any point of a sand face that holds nearly all.

    A shore, or a place where seepage comes out, is such a point though the face runs straight through it.
    """
    form, triangles = lower.formulation, ground.mesh.triangles
    priced = (form.program.g * lower.solution.z).sum(axis=1)  # these sum to 1
    at_points = np.bincount(form.program.owner, priced, len(form.program.A))
    share = form.in_soil(at_points).sum(axis=1)  # of each triangle
    share_at = np.bincount(triangles.ravel(), np.repeat(share, 3))
    centres = centres[share_at[centres] > _LEAST_SHARE]
    if on_straight_faces:
        on_sand = np.intersect1d(ground.free_faces.ends(triangles), triangles[ground.cohesion == 0])
        centres = np.union1d(centres, on_sand[share_at[on_sand] > _NEARLY_ALL])
    in_their_fans = np.isin(triangles, centres).any(axis=1)
    return centres if share[in_their_fans].sum() >= _PINCHED else centres[:0]


def _scale_free_points(ground: MeshedGround, in_cohesive_soil: bool) -> np.ndarray:
    """The singular points of the surface that have no cohesion, or at which a load ends."""
    mesh = ground.mesh
    _, singular = singular_points(ground)
    cohesionless = mesh.triangles[ground.cohesion == 0]
    loaded = [mesh.boundaries[name].ravel() for name in ground.problem.tractions if in_cohesive_soil]
    load_ends = [np.flatnonzero(np.bincount(points) == 1) for points in loaded]
    return np.intersect1d(singular, np.concatenate([cohesionless, *load_ends]))


def _angles(ground: MeshedGround) -> np.ndarray:
    """(triangle, corner) in degrees."""
    onward, back = (np.roll(ground.corners, step, axis=1) - ground.corners for step in (1, -1))
    return np.degrees(np.arctan2(2 * ground.area[:, None], (onward * back).sum(axis=2)))
