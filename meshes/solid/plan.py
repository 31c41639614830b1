"""A pad's outline, seen from above."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np


@dataclass(frozen=True)
class Footprint:
    """A rectangle or a regular polygon, centred on z = 0, with a side square to x at each end of its width."""

    centre: float  # its x
    level: float  # the y of the base
    width: float  # along x
    length: float  # along z
    sides: int = 4  # a multiple of 4; with more than 4, the length is the width

    @cached_property
    def normals(self) -> np.ndarray:
        """Of the sides, outwards and in turn from +x towards +z, shaped (side, 3)."""
        angles = 2 * math.pi * np.arange(self.sides) / self.sides
        return np.column_stack([np.cos(angles), np.zeros(self.sides), np.sin(angles)]).round(15)

    @cached_property
    def reaches(self) -> np.ndarray:
        """From the middle to each side."""
        return np.resize([self.width / 2, self.length / 2], self.sides)

    @cached_property
    def corners(self) -> np.ndarray:
        """Corner i ends side i."""
        normals = np.stack([self.normals, np.roll(self.normals, -1, axis=0)], axis=1)[..., ::2]
        reaches = np.column_stack([self.reaches, np.roll(self.reaches, -1)])
        x, z = np.linalg.solve(normals, reaches[..., None])[..., 0].T
        return self.middle + np.column_stack([x, np.zeros(self.sides), z])

    @property
    def middle(self) -> np.ndarray:
        return np.array([self.centre, self.level, 0.0])

    @property
    def breadth(self) -> float:
        """The lesser of its dimensions, which sets the size of the mechanism."""
        return min(self.width, self.length)

    def outside(self, points: np.ndarray) -> np.ndarray:
        """How far each point lies beyond the line of the side that it is furthest beyond; negative within."""
        return ((points - self.middle) @ self.normals.T - self.reaches).max(axis=-1)

    def from_rim(self, points: np.ndarray) -> np.ndarray:
        """About the distance to the edge of the base."""
        return np.hypot(self.outside(points), points[..., 1] - self.level)
