"""What every part offers to the program, and what it may use."""

from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from fem.ground import Faces, MeshedGround
from fem.limit import bernstein
from fem.limit.schemes import Scheme

NO_ROW = -1
NO_TRIANGLE = -1


class Cones(NamedTuple):
    """Limits on the unknowns x of some points: (h − λ spare, 0, 0) − G x lies in the cone, where λ is the margin."""

    owner: np.ndarray  # (cone,) the point
    G: np.ndarray  # (cone, 3, 3)
    h: np.ndarray  # (cone,)
    spare: np.ndarray  # (cone,)


class ProgramPart(Protocol):
    """Points of three unknowns, which have the units of stress. A x is the force with which a point resists."""

    rows: np.ndarray  # (point, 6) the equations of equilibrium that it enters, filled up with NO_ROW
    A: np.ndarray  # (point, 6, 3)
    cones: list[Cones]
    triangle: np.ndarray  # (point,) the one to refine if the bounds differ there
    faces: Faces | None  # if its points are the coefficients of a polynomial along each of these

    def averaged(self, static: np.ndarray) -> np.ndarray:
        """From this part's unknowns in the static scheme, the means that do the same work at its kinematic points."""


class Equations:
    """Gives out the numbers of the equations of equilibrium. Each has a velocity as its multiplier."""

    def __init__(self) -> None:
        self.count = 0

    def new(self, *shape: int) -> np.ndarray:
        first = self.count
        self.count += int(np.prod(shape))
        return np.arange(first, self.count).reshape(shape)


@dataclass(frozen=True, eq=False)
class Setting:
    ground: MeshedGround
    scheme: Scheme
    node_rows: np.ndarray  # (node, 2) the soil's equations along x and y
    spare: np.ndarray  # (triangle, 3) what a margin of 1 takes from the soil's strength, at the corners
    stress: float  # the size of stress to expect

    def rows_on(self, faces: Faces) -> np.ndarray:
        """The soil's equations, shaped (face, node, 2)."""
        return self.node_rows[self.scheme.nodes(faces)]


def at_most(
    points: np.ndarray, weights: tuple[float, float, float], limit: np.ndarray | float, spare: float = 0
) -> Cones:
    """The linear limit weights · x ≤ limit − λ spare."""
    G = np.zeros((len(points), 3, 3))
    G[:, 0] = weights
    return Cones(points, G, np.full(len(points), limit, dtype=float), np.full(len(points), spare, dtype=float))


def filled(rows: np.ndarray, A: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """From rows shaped (..., row) and A shaped (..., row, unknown), a list of points with six and three of those."""
    row_count, unknown_count = A.shape[-2:]
    count = rows.size // row_count
    all_rows, all_A = np.full((count, 6), NO_ROW), np.zeros((count, 6, 3))
    all_rows[:, :row_count] = rows.reshape(count, row_count)
    all_A[:, :row_count, :unknown_count] = A.reshape(count, row_count, unknown_count)
    return all_rows, all_A


def averaged_on_faces(static: np.ndarray, degree: int) -> np.ndarray:
    """The means of tractions of this degree, weighted by each polynomial of the velocities."""
    weights = bernstein.weighted_means(degree + 1, degree, 2)
    return (weights @ static.reshape(-1, degree + 1, 3)).reshape(-1, 3)
