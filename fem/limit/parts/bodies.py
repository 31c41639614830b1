"""The footing and other rigid bodies: their contacts with the soil, and their joints with each other."""

import math
from typing import NamedTuple

import numpy as np

from fem.ground import Faces
from fem.limit.parts.interface import InterfaceTractions, Side
from fem.limit.parts.part import NO_ROW, NO_TRIANGLE, Cones, Setting, at_most, filled
from fem.problem import Joint
from fem.rigid_body import FreeBody, RigidBody, joint_axes


class BodyRows(NamedTuple):
    """A body with the equations of its three modes."""

    body: RigidBody | FreeBody
    rows: np.ndarray


def contacts(setting: Setting, body: RigidBody | FreeBody, rows: np.ndarray) -> list[InterfaceTractions]:
    parts = []
    for faces, contact in body.contacts:
        soil = Side.along_axes(setting.rows_on(faces))
        modes = body.modes(faces.along(setting.ground.corners, setting.scheme.lever_points))
        rigid = Side(np.broadcast_to(rows, (*modes.shape[:2], 3)), modes)
        share = np.full(len(faces.length), contact.strength)
        parts.append(InterfaceTractions(setting, faces, soil, rigid, share, contact.bonded))
    return parts


class JointForces:
    """One point: the normal force at each end and the shear force, all over the joint's length.

    Between rigid bodies, any tractions along the joint come to these three.
    """

    faces: Faces | None = None

    def __init__(self, joint: Joint, bodies: dict[str, BodyRows]) -> None:
        self.length = math.dist(*joint.ends)
        self.triangle = np.array([NO_TRIANGLE])
        normal, tangent = joint_axes(joint).T
        ends = np.array(joint.ends, dtype=float)
        tan, c = joint.share * math.tan(math.radians(joint.material.phi)), joint.share * joint.material.c
        rough = tan > 0 or c > 0

        rows, A = np.full((2, 3), NO_ROW), np.zeros((2, 3, 3))  # (side, mode, unknown)
        pressed = 0.0  # the force with which the dead loads close it
        for side, (name, sign) in enumerate([(joint.body, -1), (joint.other, 1)]):
            if name is not None:
                body, rows[side] = bodies[name]
                first, second = body.modes(ends)
                A[side] = (
                    sign * self.length * np.column_stack([normal @ first, normal @ second, rough * tangent @ first])
                )
                if isinstance(body, FreeBody):
                    pressed = max(pressed, -sign * float(body.dead_load[:2] @ normal))
        self.rows, self.A = filled(rows.ravel(), A.reshape(6, 3))

        point = np.zeros(1, dtype=int)
        self.cones = [at_most(point, (1, 0, 0), 0), at_most(point, (0, 1, 0), 0)]
        if rough:
            # |τ| ≤ c − (σ₁ + σ₂) tan φ
            G = np.array([[(tan, tan, 0), (0, 0, 1), (0, 0, 0)]], dtype=float)
            spare = c + tan * pressed / self.length / 2
            self.cones.insert(0, Cones(point, G, np.array([c], dtype=float), np.array([spare])))

    def averaged(self, static: np.ndarray) -> np.ndarray:
        return static
