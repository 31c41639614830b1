"""Meshes for limit analysis: fans where the stress is singular, and stretched triangles where the bounds differ."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fem.ground import Faces, MeshedGround
from fem.limit import bernstein
from fem.limit.bound import Bound
from fem.limit.formulation import Formulation
from fem.limit.parts.part import NO_TRIANGLE
from fem.problem import Problem
from fem.reinforcement import meshed_lines
from fem.strength import at_repose
from meshes.refine import fan, refine_along

FAN = 30  # the widest angle of a triangle at a corner of the footing or a body, in degrees
OTHER_FAN = 60  # at the other singular points, until the gaps show that they matter
# In trials on sand and clay, doubling either of these changed the time to a given width by under a tenth.
_STRESS_WEIGHT = 3.0  # of the turning of the stress, beside the change in strain rate
_ROUNDNESS = 0.1  # the weight of plain length, which keeps needles from forming
# At most, beside the gaps. With 1, the upper bound could stay for several meshes with a mechanism on the wrong side.
_HELD_BACK_WEIGHT = 3.0
# The spare strength below which a face is at repose. Unaided, the bounds stalled at 0.1% and closed at 0.8%.
_REPOSE = 0.01


class Guide(NamedTuple):
    """Where to refine, and in which direction."""

    errors: np.ndarray  # (triangle,)
    metrics: np.ndarray  # (triangle, 2, 2) the square of a side's length is e · metric · e


def singular_points(ground: MeshedGround) -> tuple[np.ndarray, np.ndarray]:
    """The corners of the footing and of bodies; and the other places where the stress may have to turn.

    Those are where the free surface bends, ends or changes its load or soil, and where a sheet ends.
    """
    mesh, problem = ground.mesh, ground.problem
    corners = [_ends(mesh.boundaries[name]) for name in problem.contacts]
    corners += [_bends(ground, ground.faces(name)) for body in problem.bodies.values() for name in body.contacts]
    others = [_bends(ground, ground.free_faces), _ends(ground.free_faces.ends(mesh.triangles))]
    others += [_ends(mesh.boundaries[name]) for name in problem.tractions]
    # A bar's bond can fade to nothing at its ends, and in trials fans there only cost time.
    others += [_ends(each.faces.ends(mesh.triangles)) for each in meshed_lines(ground) if each.line.is_sheet]
    return np.concatenate([np.empty(0, dtype=int), *corners]), np.concatenate(others)


def _ends(edges: np.ndarray) -> np.ndarray:
    return np.flatnonzero(np.bincount(edges.ravel()) == 1)


def _bends(ground: MeshedGround, faces: Faces) -> np.ndarray:
    """The points at which these faces change their direction or their soil."""
    mesh = ground.mesh
    edges = faces.ends(mesh.triangles)
    region = np.empty(len(ground.area))
    for number, elements in enumerate(mesh.regions.values()):
        region[elements] = number
    traits = np.column_stack([faces.normal, region[faces.element]])
    low, high = np.full((len(mesh.points), 3), np.inf), np.full((len(mesh.points), 3), -np.inf)
    np.minimum.at(low, edges, traits[:, None])
    np.maximum.at(high, edges, traits[:, None])
    # However slight a bend in sand, two triangles cannot bear their own weight at it; nor the water in cracks.
    fragile = (ground.cohesion.min(axis=1) == 0) | ground.cracked
    least = np.full(len(mesh.points), 0.05)
    least[edges[fragile[faces.element]]] = 1e-6
    return np.flatnonzero((high - low).max(axis=1) > least)


def with_fans(problem: Problem) -> Problem:
    """A stress field can turn about a point only by jumping from one triangle to the next."""
    corners, others = singular_points(MeshedGround(problem))
    return replace(problem, mesh=fan(fan(problem.mesh, corners, FAN), others, OTHER_FAN))


def adapted(ground: MeshedGround, guide: Guide, growth: float) -> Problem:
    """The problem on a mesh of about `growth` times the triangles, over which the error is spread more evenly."""
    return replace(ground.problem, mesh=refine_along(ground.mesh, guide.errors, guide.metrics, growth))


def guide(upper: Bound, lower: Bound | None) -> Guide:
    """With no stress field to form the gaps, the plastic flow stands in for them."""
    ground, flow = upper.formulation.ground, _flow(upper.formulation, upper.solution.z)
    rate, shear_rate = flow[..., 0], flow[..., 1:]
    mean_rate = rate.mean(axis=1, keepdims=True)
    weights = np.broadcast_to(mean_rate, rate.shape)
    variation = _variation(ground, shear_rate / mean_rate[..., None], weights, upper.degree - 1)
    if lower:
        lower_rate = _flow(lower.formulation, _lower_flow(lower))[..., 0]
        variation += _STRESS_WEIGHT * _variation(ground, _shear_direction(lower), rate + lower_rate, lower.degree)
    own = _normalised(ground, variation)
    own[ground.cracked] = 0  # the shear says nothing of which way to follow a crack's opening
    metrics = own + _ROUNDNESS * _normalised(ground, np.eye(2))
    return Guide(_errors(upper, lower) if lower else rate.sum(axis=1), metrics)


def _shear_direction(lower: Bound) -> np.ndarray:
    """The unit vector from the centre of Mohr's circle, shaped (triangle, coefficient, 2)."""
    stress = lower.formulation.in_soil(lower.solution.x)
    shear = np.stack([(stress[..., 0] - stress[..., 1]) / 2, stress[..., 2]], axis=-1)
    return shear / (np.linalg.norm(shear, axis=-1, keepdims=True) + 1e-9 * np.abs(stress).max() + 1e-300)


def _normalised(ground: MeshedGround, metrics: np.ndarray) -> np.ndarray:
    """Scaled so that the squares of each triangle's sides sum to 1."""
    sides = ground.corners - np.roll(ground.corners, 1, axis=1)
    spread = sides.transpose(0, 2, 1) @ sides
    return metrics / ((metrics * spread).sum(axis=(1, 2), keepdims=True) + 1e-300)


def _flow(form: Formulation, z: np.ndarray) -> np.ndarray:
    """The plastic flow and its two components of shear, shaped (triangle, coefficient, 3)."""
    sums = [np.bincount(form.program.owner, column, len(form.program.A)) for column in z.T]
    return form.in_soil(np.column_stack(sums))


def _variation(ground: MeshedGround, values: np.ndarray, weights: np.ndarray, degree: int) -> np.ndarray:
    """Σ weight ∇f ∇fᵀ in each triangle, from the Bernstein coefficients of a field f and of the weight."""
    raised = bernstein.position(bernstein.indices(degree - 1)[:, None] + np.eye(3, dtype=int))
    slopes = values[:, raised].transpose(0, 1, 3, 2) * np.sqrt(weights[:, raised].mean(axis=2))[..., None, None]
    slopes = slopes.reshape(len(values), -1, 3) @ ground.gradient
    return slopes.transpose(0, 2, 1) @ slopes


def gaps(upper: Bound, lower: Bound) -> np.ndarray:
    """Each triangle's part of upper − lower: its dissipation less the work of the lower bound's stresses in it.

    None is negative (Ciria, Peraire and Bonet 2008). That of a contact or a line goes to a triangle beside it.
    """
    static = lower.formulation.by_part(lower.solution.x).values()
    means = [part.averaged(x) for part, x in zip(upper.formulation.parts, static, strict=True)]
    return _lost_work(upper.formulation, np.concatenate(means), lower.value, upper.solution.z)


def _errors(upper: Bound, lower: Bound) -> np.ndarray:
    """The gaps, plus what holds the lower bound back.

    The gaps lie only along the upper bound's mechanism. If the ground could as well fail elsewhere, as on either side
    of a footing on level ground, the stress field is limited there too. Its own multipliers show where, and the
    distance from its coefficients to its means shows how much is to be gained.
    """
    form = lower.formulation
    soil, *others = form.by_part(lower.solution.x).values()
    means = np.concatenate([form.parts[0].averaged(soil), *others])
    held_back = np.maximum(_lost_work(form, means, lower.value, _lower_flow(lower)), 0)
    own = np.maximum(gaps(upper, lower), 0)
    # Sand at its angle of repose slides for nothing, so the multipliers there are arbitrary and the gaps are nil. Yet a
    # footing's mechanism runs far along such a face, and large triangles on it hold back both bounds.
    if not form.margin and (skin := form.ground.area * at_repose(form.ground, _REPOSE)).any():
        held_back[skin > 0] = 0
        own += own.sum() * skin / skin.sum()
    # No more can be gained than the bounds differ by, whatever the multipliers say.
    return own + held_back * min(_HELD_BACK_WEIGHT, own.sum() / (held_back.sum() + 1e-300))


def _lower_flow(lower: Bound) -> np.ndarray:
    """Its multipliers, less those that have no limit at a free surface: of a cut-off, or of bare sand."""
    program, solution = lower.formulation.program, lower.solution
    shear = np.diff(program.owner, prepend=-1) > 0  # the first cone of each point
    strength, cell = shear * np.maximum(program.slack(solution.x, lower.value)[:, 0], 0), program.cell[program.owner]
    nearby = np.bincount(cell, strength) / np.bincount(cell, shear).clip(1)
    return solution.z * np.minimum(strength / (nearby[cell] + 1e-300), 1)[:, None]


def _lost_work(form: Formulation, x: np.ndarray, multiplier: float, z: np.ndarray) -> np.ndarray:
    """For each triangle, the dissipation of the flow z less the work that the stresses x do in it."""
    program = form.program
    at_cones = (program.slack(x, multiplier) * z).sum(axis=1)
    triangle = np.concatenate([part.triangle for part in form.parts])[program.owner]
    placed = triangle != NO_TRIANGLE
    lost = np.bincount(triangle[placed], at_cones[placed], len(form.ground.area))
    # A joint, or a tie between two bodies, has nothing to refine. Its part is the soil's doing, and is shared out.
    weights = np.maximum(lost, 0) + 1e-300
    return lost + at_cones[~placed].sum() * (weights / weights.sum())
