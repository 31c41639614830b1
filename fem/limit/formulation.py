"""From the ground and a scheme to a cone program, part by part. Stresses are total, and positive in tension."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fem.discontinuities import discontinuities
from fem.ground import MeshedGround, interpolate
from fem.limit.parts.bodies import BodyRows, JointForces, contacts
from fem.limit.parts.interface import slip_surfaces
from fem.limit.parts.part import Equations, ProgramPart, Setting
from fem.limit.parts.reinforcement import BondTractions, LineNodes, Tensions, sheet_faces
from fem.limit.parts.soil import SoilStresses, spare_strength
from fem.limit.program import Program
from fem.limit.schemes import Scheme
from fem.limit.states import Mechanism, StressField
from fem.problem import FOOTING
from fem.reinforcement import meshed_lines
from fem.rigid_body import rigid_bodies


@dataclass(frozen=True)
class Margin:
    """Seek the share of its strength that the ground can spare, in place of the footing's greatest pressure.

    The ground stands if that margin is positive. The footing carries `pressure` or, if None, what helps most.
    """

    pressure: float | None = None


class Formulation:
    """A program, and the way back from its unknowns to the mesh. The soil's points come first."""

    def __init__(self, ground: MeshedGround, scheme: Scheme, margin: Margin | None, stress: float) -> None:
        self.ground, self.scheme, self.margin = ground, scheme, margin
        equations = Equations()
        spare = spare_strength(ground) if margin else np.zeros_like(ground.cohesion)
        self._setting = setting = Setting(ground, scheme, equations.new(scheme.node_count, 2), spare, stress)
        self._bodies = {name: BodyRows(body, equations.new(3)) for name, body in rigid_bodies(ground).items()}
        self._chains = [LineNodes(setting, equations, line) for line in meshed_lines(ground)]
        footing = self._bodies.get(FOOTING)
        # Forces are divided by this, so that the footing's is its pressure.
        self.length = footing.body.width if footing else float(np.sqrt(ground.area.mean()))

        self._tensions = {chain.meshed.name: Tensions(setting, chain, self._bodies) for chain in self._chains}
        self._joints = [JointForces(joint, self._bodies) for joint in ground.problem.joints]
        self.parts: list[ProgramPart] = [SoilStresses(setting)]
        for body, rows in self._bodies.values():
            self.parts += contacts(setting, body, rows)
        self.parts += slip_surfaces(setting)
        self.parts += [*self._joints, *self._tensions.values()]
        self.parts += [BondTractions(setting, chain) for chain in self._chains if not chain.meshed.line.is_sheet]
        self.parts += sheet_faces(setting, [chain for chain in self._chains if chain.meshed.line.is_sheet])
        self._starts = np.cumsum([0, *(len(part.rows) for part in self.parts)])
        self._equation_count = equations.count

    @cached_property
    def _active(self) -> np.ndarray:
        """Which equations the program has. Arrays over the equations have one more entry, at which NO_ROW points."""
        active = np.zeros(self._equation_count + 1, dtype=bool)
        active[self._setting.node_rows[self.scheme.stress_nodes]] = True
        for part in self.parts[1:]:
            active[part.rows[part.A.any(axis=2)]] = True
        active[self._held_rows()] = False
        return active

    @cached_property
    def _numbers(self) -> np.ndarray:
        """The program's number for each equation."""
        return np.where(self._active, np.cumsum(self._active) - 1, self._active.sum())

    @cached_property
    def program(self) -> Program:
        rows = np.concatenate([part.rows for part in self.parts])
        A = np.concatenate([part.A for part in self.parts])
        equation_count, active, stress = self._equation_count, self._active, self._setting.stress
        a = np.zeros(equation_count + 1)
        if not self.margin:
            a[self._bodies[FOOTING].rows[0]] = -1
        b = self._loads(equation_count) / self.length
        owner, G, g, h = self.cones()
        cell = np.arange(len(rows))
        cell[: self._starts[1]] = self.parts[0].triangle
        return Program(self._numbers[rows], A / self.length, a[active], b[active], owner, G, g, h, stress, cell)

    def _held_rows(self) -> np.ndarray:
        """The equations that a reaction satisfies."""
        supports = self.ground.supports_but(discontinuities(self.ground).supports)
        held = [self._setting.rows_on(faces)[..., axis].ravel() for faces, axis in supports]
        held += [rows[~body.moves] for body, rows in self._bodies.values()]
        if FOOTING in self._bodies and self.margin and self.margin.pressure is None:
            held.append(self._bodies[FOOTING].rows[:1])
        return np.concatenate([np.empty(0, dtype=int), *held])

    def cones(self) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
        """The program's owner, G, g and h."""
        groups = [
            cones._replace(owner=cones.owner + start)
            for part, start in zip(self.parts, self._starts[:-1], strict=True)
            for cones in part.cones
        ]
        owner, G, limit, spare = (np.concatenate(arrays) for arrays in zip(*groups, strict=True))
        order = np.argsort(owner, kind="stable")
        g, h = np.zeros((len(owner), 3)), np.zeros((len(owner), 3))
        h[:, 0] = limit[order]
        if self.margin:
            g[:, 0] = spare[order]
        return owner[order], G[order], g, h

    def _loads(self, equation_count: int) -> np.ndarray:
        ground, scheme, setting = self.ground, self.scheme, self._setting
        b = np.zeros(equation_count + 1)
        weight = ground.body_force * ground.area[:, None] / scheme.body_nodes.shape[1]
        np.add.at(b, setting.node_rows[scheme.body_nodes], weight[:, None])
        for faces, traction in ground.loads:
            share = faces.length[:, None, None] / len(scheme.traction_points)
            np.add.at(b, setting.rows_on(faces), share * interpolate(traction, scheme.traction_points))
        for body, rows in self._bodies.values():
            b[rows] += body.dead_load
        if FOOTING in self._bodies and self.margin and self.margin.pressure is not None:
            footing, rows = self._bodies[FOOTING]
            b[rows[0]] += self.margin.pressure * footing.width
        return b

    def by_part(self, at_points: np.ndarray) -> dict[ProgramPart, np.ndarray]:
        return dict(zip(self.parts, np.split(at_points, self._starts[1:-1]), strict=True))

    def in_soil(self, at_points: np.ndarray) -> np.ndarray:
        """The values at the soil's points, shaped (triangle, coefficient, ...)."""
        return at_points[: self._starts[1]].reshape(len(self.ground.area), -1, *at_points.shape[1:])

    def tensions(self, x: np.ndarray) -> dict[str, np.ndarray]:
        """By line, the tension in each link from head to tail."""
        unknowns = self.by_part(x)
        return {name: part.forces(unknowns[part]) for name, part in self._tensions.items()}

    def stress_field(self, x: np.ndarray) -> StressField:
        """From the unknowns of the static scheme."""
        unknowns = self.by_part(x)
        joint_forces = np.array([joint.length * unknowns[joint] for joint in self._joints]).reshape(-1, 3)
        return StressField(self.scheme.degree, self.in_soil(x), self.tensions(x), joint_forces)

    def mechanism(self, v: np.ndarray) -> Mechanism:
        """From the multipliers of the kinematic scheme."""
        by_row = np.append(v, 0.0)[self._numbers]
        return Mechanism(
            degree=self.scheme.degree + 1,
            velocity=by_row[self._setting.node_rows[self.scheme.body_nodes]],
            speeds={name: by_row[rows] for name, (_, rows) in self._bodies.items()},
            line_velocities={chain.meshed.name: by_row[chain.rows] @ chain.modes.T for chain in self._chains},
        )

    def multipliers(self, velocity: np.ndarray, speeds: dict[str, np.ndarray]) -> np.ndarray:
        """The way back from a mechanism's `velocity` and `speeds`, with the lines at rest."""
        v = np.zeros(len(self.program.b) + 1)
        v[self._numbers[self._setting.node_rows[self.scheme.body_nodes]]] = velocity
        for name, (_, rows) in self._bodies.items():
            v[self._numbers[rows]] = speeds[name]
        return v[:-1]
