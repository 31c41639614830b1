"""Steady seepage on a mesh that is refined along the free surface and wherever the flow bends sharply."""

from dataclasses import replace

import numpy as np

from fem.seepage import network
from fem.seepage.balance import Balance, FlowState
from fem.seepage.flow import Flow
from fem.seepage.problem import SeepageProblem
from meshes import Mesh
from meshes.cutting import Edges, crossings, cut

SETTLED = 0.003  # the change in discharge over the last three meshes at which to stop, with ENOUGH_POINTS
UNSETTLED = 0.03  # with a greater change on the last mesh that could be solved, there is no answer
ENOUGH_POINTS, MOST_POINTS = 2500, 12_000
GROWTH = 0.3  # the share of the triangles that are halved for each new mesh
_NONE = 1e-10  # a pressure head that is only round-off, over the section's height
_MENDINGS = 3  # passes over the negative conductances; what remains of them is left out
_EXIT_SIZE = 0.002  # of the edges where the free surface leaves the ground, over the section's height


def steady_flow(problem: SeepageProblem) -> Flow | None:
    """The flow, or None if the analysis did not converge."""
    origin, height = problem.mesh.points.min(axis=0), np.ptp(problem.mesh.points[:, 1])
    greatest = max(max(problem.permeability[name]) for name in problem.mesh.regions)
    permeability = {name: (kx / greatest, ky / greatest) for name, (kx, ky) in problem.permeability.items()}
    levels = {name: (level - origin[1]) / height for name, level in problem.levels.items()}
    mesh = _cut_at_shores(replace(problem.mesh, points=(problem.mesh.points - origin) / height), levels)
    start, discharges, flow = None, [], None
    while True:
        mesh, start = _mended(mesh, permeability, start)
        edges, k, count = Edges(mesh), network.by_triangle(mesh, permeability), len(mesh.points)
        conductance = network.conductances(mesh, edges, k).clip(min=0)
        balance = Balance(mesh.points[:, 1], edges.ends, conductance, _levels_at_points(mesh, levels))
        state = balance.solve(start)
        if state is None:
            break
        discharges.append(state.discharge)
        pressure, still = (
            _signed_pressure(mesh, edges, state),
            balance.still or state.discharge < 10 * balance.round_off,
        )
        if len(discharges) > 2:
            flow = Flow(
                mesh=replace(mesh, points=origin + height * mesh.points),
                permeability=greatest * k,
                pressure=height * pressure,
                saturated=_saturated(edges, state),
                inflow=greatest * height * state.inflow * (not still),
                change=0.0 if still else float(np.ptp(discharges[-3:]) / state.discharge),
            )
            if count > MOST_POINTS or (count > ENOUGH_POINTS and flow.change < SETTLED * count / ENOUGH_POINTS):
                break
        finer = cut(mesh, edges, _edges_to_halve(mesh, edges, k, balance, state))
        guess = finer.carried(pressure)[count:]
        trickle = finer.carried(state.wetness * (state.unknown < 0))[count:]
        mesh, start = finer.mesh, np.r_[state.unknown, np.where(guess > 0, guess, trickle - 1)]
    return flow if flow and flow.change < UNSETTLED else None


def _cut_at_shores(mesh: Mesh, levels: dict[str, float]) -> Mesh:
    for name, level in levels.items():
        if np.isfinite(level):
            edges, depth = Edges(mesh), level - mesh.points[:, 1]
            chosen, along = crossings(edges, depth * (np.abs(depth) > 1e-12))
            own = np.isin(chosen, edges.numbers(mesh.boundaries[name])) & (np.abs(along - 0.5) < 0.5 - 1e-6)
            mesh = cut(mesh, edges, chosen[own], along[own]).mesh
    return mesh


def _levels_at_points(mesh: Mesh, levels: dict[str, float]) -> np.ndarray:
    at_points = np.full(len(mesh.points), np.nan)
    for name, level in levels.items():
        points = mesh.boundaries[name].ravel()
        at_points[points] = np.fmax(at_points[points], level)
    return at_points


def _mended(
    mesh: Mesh, permeability: dict[str, tuple[float, float]], values: np.ndarray | None
) -> tuple[Mesh, np.ndarray | None]:
    """The mesh with hardly any negative conductances, and values at its points."""
    for _ in range(_MENDINGS):
        k = network.by_triangle(mesh, permeability)
        mesh = network.delaunay(mesh, k)
        finer = network.cut_opposite_obtuse_angles(mesh, Edges(mesh), k)
        if not len(finer.ends):
            return mesh, values
        mesh, values = finer.mesh, None if values is None else finer.carried(values)
    return network.delaunay(mesh, network.by_triangle(mesh, permeability)), values


def _saturated(edges: Edges, state: FlowState) -> np.ndarray:
    """The points under pressure, and those beside them at which water seeps out."""
    pressed = state.pressure > _NONE
    near = np.zeros(len(pressed), dtype=bool)
    near[edges.ends[pressed[edges.ends].any(axis=1)]] = True
    return pressed | (near & (state.unknown >= 0))


def _signed_pressure(mesh: Mesh, edges: Edges, state: FlowState) -> np.ndarray:
    """The pressure head, carried on above the free surface so that its zero lies between the points."""
    from scipy.spatial import KDTree

    y, wet = mesh.points[:, 1], state.pressure > _NONE
    if not wet.any():
        return np.full(len(y), -1.0)
    head = y + state.pressure
    beyond = head[wet][KDTree(mesh.points[wet]).query(mesh.points)[1]]
    # Beside the water, the mean head of the wet neighbours is a better guide than the nearest.
    point, neighbour = np.r_[edges.ends, edges.ends[:, ::-1]].T
    feeds = wet[neighbour] & (head[neighbour] < y[point])
    count = np.bincount(point, feeds, len(y))
    beyond = np.where(count > 0, np.bincount(point, feeds * head[neighbour], len(y)) / count.clip(min=1), beyond)
    return np.where(wet, state.pressure, np.minimum(beyond - y, 0) * (1 - state.wetness))


def _edges_to_halve(mesh: Mesh, edges: Edges, k: np.ndarray, balance: Balance, state: FlowState) -> np.ndarray:
    """The longest edges of the triangles with the most error, and the long edges at exit points."""
    corners, area = mesh.points[mesh.triangles], mesh.areas
    head = (mesh.points[:, 1] + state.pressure)[mesh.triangles]
    gradient = np.linalg.solve(corners[:, 1:] - corners[:, :1], (head[:, 1:] - head[:, :1])[..., None])[..., 0]
    wet = (state.unknown >= 0)[mesh.triangles]
    under, across = wet.all(axis=1), wet.any(axis=1) & ~wet.all(axis=1)
    # The error in a wet triangle is judged by how far its gradient is from the mean in the same soil about it.
    error = np.zeros(len(area))
    for members in mesh.regions.values():
        members = members[under[members]]
        points, count = mesh.triangles[members], len(mesh.points)
        weight = np.bincount(points.ravel(), minlength=count).clip(min=1)
        mean = np.column_stack([np.bincount(points.ravel(), g.repeat(3), count) / weight for g in gradient[members].T])
        error[members] = area[members] * (k[members, None] * (mean[points] - gradient[members, None]) ** 2).sum((1, 2))
    longest = edges.longest()
    count = int(GROWTH * len(area)) + 1
    by_error = np.argsort(-error, kind="stable")[: count // 2]
    size = edges.lengths[longest]
    front = across & (state.pressure[mesh.triangles] > _NONE).any(axis=1)
    by_front = np.argsort(-size * front, kind="stable")[: min(count // 2, front.sum())]
    by_size = np.argsort(-size * np.where(wet.any(axis=1), 1, 0.25), kind="stable")[: count // 4]
    exits = front & (balance.seeps & (state.unknown > 0))[mesh.triangles].any(axis=1)
    near = np.isin(mesh.triangles, mesh.triangles[exits]).any(axis=1) & (size > _EXIT_SIZE)
    near[by_error[: count // 20]] = True  # singular points need their triangles quartered
    marked = np.zeros(len(edges.ends), dtype=bool)
    marked[longest[np.r_[by_error, by_front, by_size]]] = marked[edges.of_triangles[near]] = True
    # Sizes change gradually if a triangle that is cut at all is cut across its longest side.
    while not marked[spread := longest[marked[edges.of_triangles].any(axis=1)]].all():
        marked[spread] = True
    return np.flatnonzero(marked)
