"""Where, and in which direction, a bound's own mesh holds it back.

At the optimum each cone's slack s and flow z have s·z = 0. Between two coefficients that are neighbours along an edge,
−Δs·Δz = Δσ : Δε̇ is then the work that is lost if the stress of each meets the flow of the other. It is nil where either
is constant, and halving the edge recovers much of it. The same measure serves both bounds.
"""

from typing import NamedTuple

import numpy as np

from fem.limit.interior_point import Iterate
from fem.limit.program import Solution
from fem.limit3d import bernstein
from fem.limit3d.formulation import SolidFormulation
from fem.limit3d.ground import SolidGround
from fem.limit3d.program import TENSOR
from fem.limit3d.warm_start import Trace
from meshes.solid.moving import moved, restraints
from meshes.solid.refine import refine_along
from meshes.solid.tetrahedra import EDGES, SolidMesh
from meshes.solid.wedge import on_the_face, refined_face, wedge

_ROUNDNESS = 0.1  # the weight of plain length, which keeps needles from forming. From 0.01 to 0.5 it matters little
_REACH = 0.25  # of a step of the points, over the size of the tetrahedra round them
# The gradients of the barycentric coordinates in a regular tetrahedron, to some scale.
_REGULAR = np.array([(1, 1, 1), (1, -1, -1), (-1, 1, -1), (-1, -1, 1)]) / 2


class SolidGuide(NamedTuple):
    errors: np.ndarray  # (tetrahedron,)
    metrics: np.ndarray  # (tetrahedron, 3, 3) the square of an edge's length is e · metric · e
    forces: np.ndarray | None = None  # (point, 3) how fast the bound improves as each point moves


def adapted(
    ground: SolidGround, guide: SolidGuide, growth: float, trace: Trace | None = None
) -> tuple[SolidGround, Trace | None]:
    """On about `growth` times the tetrahedra, with the trace carried over if each of those lies within an old one."""
    problem, mesh, tolerance = ground.problem, ground.mesh, ground.tolerance
    if guide.forces is not None:
        on_rim = problem.pad.footprint.from_rim(mesh.points) <= 10 * tolerance
        forces = on_the_face(mesh, guide.forces) if problem.is_wedge else guide.forces
        mesh = moved(mesh, forces, restraints(mesh, ground.section.borders, on_rim, tolerance), _REACH)
    if problem.is_wedge:
        plane = refined_face(ground.mesh, mesh, guide.errors, guide.metrics, growth, tolerance)
        finer = wedge(plane, problem.pad.footprint, problem.copies, tolerance)
        return SolidGround(problem, ground.section, finer), None
    finer, parent = refine_along(mesh, guide.errors, guide.metrics, growth)
    corners = (finer.corners - mesh.corners[parent, :1]) @ mesh.gradients[parent].swapaxes(1, 2) + (1, 0, 0, 0)
    return SolidGround(problem, ground.section, finer), trace and trace.divided(parent, corners)


def guide(form: SolidFormulation, point: Iterate) -> SolidGuide:
    """If there is no stress field, the flow runs away where the ground cannot be held up, and leads the same way."""
    program, mesh = form.program, form.ground.mesh
    raised = bernstein.raised(form.scheme.degree)

    def slopes(at_cones: np.ndarray) -> np.ndarray:
        """As they would be in a regular tetrahedron, shaped (tetrahedron, value, axis)."""
        values = form.in_soil(program.by_point(at_cones)[:, :2].reshape(len(program.A), -1))  # of the cones of shear
        return values[:, raised].swapaxes(2, 3).reshape(len(values), -1, 4) @ _REGULAR

    lost = -slopes(point.s).swapaxes(1, 2) @ slopes(point.solution.z)
    sizes, axes = np.linalg.eigh(lost + lost.swapaxes(1, 2))
    sizes = np.maximum(sizes, 0) + 1e-300
    errors = sizes.sum(axis=1)
    to_axes = axes.swapaxes(1, 2) @ _REGULAR.T @ mesh.gradients
    own = to_axes.swapaxes(1, 2) @ (to_axes * (sizes / errors[:, None])[..., None])
    metrics = _normalised(mesh, own) + _ROUNDNESS * _normalised(mesh, np.eye(3))
    # Moving the points takes about a fifth off the upper bound's error, and nothing off the lower's.
    return SolidGuide(errors, metrics, None if form.scheme.is_static else _forces(form, point.solution))


def _normalised(mesh: SolidMesh, metrics: np.ndarray) -> np.ndarray:
    """Scaled so that the squares of each tetrahedron's edges sum to 1."""
    edges = mesh.corners[:, EDGES[:, 1]] - mesh.corners[:, EDGES[:, 0]]
    return metrics / (metrics * (edges.swapaxes(1, 2) @ edges)).sum(axis=(1, 2), keepdims=True)


def _forces(form: SolidFormulation, solution: Solution) -> np.ndarray:
    """From Eshelby's stress, with the coefficients held. Contacts and loads are left out, which only blunts it."""
    ground, scheme, mesh = form.ground, form.scheme, form.ground.mesh
    velocity, _ = form.mechanism(solution.v)
    pore_pressure = ground.pore_pressure @ scheme.strength_points.T
    effective = form.unknowns(solution.x)[..., TENSOR] + pore_pressure[..., None, None] * np.eye(3)
    slopes = bernstein.gradient(velocity, scheme.degree + 1, mesh.gradients)
    power = (effective @ slopes).mean(axis=1)  # its trace is the dissipation in a unit of volume
    buoyant_weight = ground.body_force - np.einsum("tc,tca->ta", ground.pore_pressure, mesh.gradients)
    density = np.trace(power, axis1=1, axis2=2) - (velocity.mean(axis=1) * buoyant_weight).sum(axis=1)
    at_corners = mesh.volumes[:, None, None] * (mesh.gradients @ power - density[:, None, None] * mesh.gradients)
    forces = np.zeros_like(mesh.points)
    np.add.at(forces, mesh.tetrahedra, at_corners)
    return forces
