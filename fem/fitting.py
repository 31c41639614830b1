"""Fitting a pore pressure with one that is linear in each triangle, on a mesh that stays small."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from meshes import Mesh
from meshes.cutting import Edges, cut
from meshes.refine import refine

MOST_ADDED = 500  # triangles, after which a poor fit is accepted and reported
_SHORTEST = 0.01  # of the pieces into which the edge of the wet ground may cut an edge, over its length
# The corners, and then the places where the fit is tested. All lie just inside, so that a jump along an edge is kept.
_PLACES = (1 - 3e-10) * np.vstack([np.eye(3), (1 - np.eye(3)) / 2, np.full(3, 1 / 3)]) + 1e-10

# Of points, and of the name of the region that they are in.
Function = Callable[[np.ndarray, str], np.ndarray]


@dataclass(frozen=True, eq=False)
class Fit:
    mesh: Mesh  # nested in the one that was given, with edges along the top of the wet ground
    pressure: np.ndarray  # (triangle, 3), never negative
    misfit: float  # the greatest error that was seen, over what is allowed there


def at_corners(mesh: Mesh, function: Function) -> np.ndarray:
    return _sampled(mesh, function, _PLACES[:3])


def at_middles(mesh: Mesh, function: Function) -> np.ndarray:
    return _sampled(mesh, function, _PLACES[-1:])[:, 0]


def _sampled(mesh: Mesh, function: Function, places: np.ndarray) -> np.ndarray:
    corners = mesh.points[mesh.triangles]
    points = corners[:, :1] + places[:, 1:] @ (corners[:, 1:] - corners[:, :1])
    values = np.empty(points.shape[:2])
    for name, members in mesh.regions.items():
        values[members] = function(points[members].reshape(-1, 2), name).reshape(-1, len(places))
    return values


def fitted(mesh: Mesh, pressure: Function, allowed: Function, most_added: int = MOST_ADDED) -> Fit:
    """Halve triangles until the error is as `allowed`. A negative `pressure` is none, and only places its zero."""
    most = len(mesh.triangles) + most_added
    while True:
        values = _sampled(mesh, pressure, _PLACES)
        error = np.abs((values[:, :3] @ _PLACES.T).clip(min=0) - values.clip(min=0))
        excess = (error / _sampled(mesh, allowed, _PLACES)).max(axis=1)
        if excess.max() <= 1 or len(excess) >= most:
            break
        mesh = refine(mesh, (excess > max(1, excess.max() / 4)).astype(int))
    corner_values = values[:, :3] * (np.abs(values[:, :3]) > 1e-8 * np.abs(values[:, :3]).max(axis=1, keepdims=True))
    return Fit(*_cut_at_zero(mesh, corner_values), float(excess.max()))


def _cut_at_zero(mesh: Mesh, values: np.ndarray) -> tuple[Mesh, np.ndarray]:
    edges = Edges(mesh)
    first, second = np.roll(values, -1, axis=1), np.roll(values, -2, axis=1)  # at the ends of each side
    crosses = np.minimum(np.abs(first), np.abs(second)) > _SHORTEST * np.abs(first - second)
    crosses &= first * second < 0
    along = first[crosses] / (first - second)[crosses]
    forwards = (np.roll(mesh.triangles, -1, axis=1) < np.roll(mesh.triangles, -2, axis=1))[crosses]
    chosen, once = np.unique(edges.of_triangles[crosses], return_index=True)
    finer = cut(mesh, edges, chosen, np.where(forwards, along, 1 - along)[once])
    old, new = mesh.points[mesh.triangles[finer.parent]], finer.mesh.points[finer.mesh.triangles]
    values = values[finer.parent]
    weights = (new - old[:, :1]) @ np.linalg.inv(old[:, 1:] - old[:, :1])
    carried = values[:, :1] + np.einsum("tck,tk->tc", weights, values[:, 1:] - values[:, :1])
    wet = carried.mean(axis=1, keepdims=True) > 0
    return finer.mesh, carried * (wet & (carried > 1e-8 * np.abs(values).max(axis=1, keepdims=True)))
