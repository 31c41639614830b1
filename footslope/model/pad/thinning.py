"""A section with fewer straight lines, since each of them is cut through the whole of a pad's mesh."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import shapely

from footslope.geometry.polylines import Point, bends_only, crop, levels_at, lower_of
from footslope.geometry.section import ROUND_OFF, Extent, Section
from meshes import MeshError, Outline


@dataclass(frozen=True)
class Leeway:
    """How far a line may be moved: the share `fit` of the pad's breadth and of the distance from the pad."""

    corners: tuple[Point, Point]  # of the base
    breadth: float  # the lesser of its width and its length
    fit: float

    def distance(self, points: np.ndarray) -> np.ndarray:
        return shapely.distance(shapely.LineString(self.corners), shapely.points(points))

    def at(self, points: np.ndarray) -> np.ndarray:
        return self.fit * (self.breadth + self.distance(points))


def thinned_section(ground: Section, leeway: Leeway, extent: Extent) -> tuple[Section, np.ndarray]:
    """With fewer bends in its surface, base and water table. Also gives rows of x, y and how far that point moved."""
    surface = _thinned_surface(ground, leeway)
    base = _thinned(ground.base, leeway)
    table = ground.water_table and _thinned_table(ground, surface, leeway)
    pairs = [(ground.surface, surface), (ground.base, base), (ground.water_table or (), table or ())]
    moves = np.vstack([_moves(line, thin) for line, thin in pairs])
    moves = moves[(extent.left <= moves[:, 0]) & (moves[:, 0] <= extent.right)]
    # With a fit, the strata that crop out are carried up to the new surface.
    fit = ground.fit + _moves(ground.surface, surface)[:, 2].max(initial=0) * bool(ground.drawn_surface)
    return replace(ground, surface=surface, base=base, water_table=table, fit=fit), moves


def thinned_borders(outline: Outline, leeway: Leeway, origin: Point) -> tuple[Outline, np.ndarray]:
    """With fewer bends between the points at which its inner lines meet. Also gives the moves, as above."""
    for share in (1, 1 / 4, 1 / 16):
        with suppress(MeshError):  # borders that lie close together may have crossed
            return _thinned_borders(outline, replace(leeway, fit=share * leeway.fit), origin)
    return outline, np.empty((0, 3))


def _thinned_borders(outline: Outline, leeway: Leeway, origin: Point) -> tuple[Outline, np.ndarray]:
    on_the_rim = {(min(edge), max(edge)) for boundary in outline.boundaries.values() for edge in boundary}
    fixed = {point for edge in on_the_rim for point in edge}
    inner = [edge for edge in outline.edges if edge not in on_the_rim]
    number = {tuple(point): index for index, point in enumerate(outline.points.tolist())}
    chains = shapely.get_parts(shapely.line_merge(shapely.MultiLineString(outline.points[inner].tolist())))
    dropped: set[int] = set()
    moves = [np.empty((0, 3))]
    for chain in chains:
        numbers = [number[point] for point in chain.coords]
        line = outline.points[numbers] + origin
        pinned = {place for place, point in enumerate(numbers) if point in fixed}
        kept = _kept(line, leeway, pinned | _widest(line) if chain.is_closed else pinned)
        dropped |= set(numbers) - {numbers[place] for place in kept}
        moves.append(_moves(line.tolist(), line[kept].tolist()))
    return _without(outline, dropped), np.vstack(moves)


def _widest(line: np.ndarray) -> set[int]:
    """The places in a closed line that keep a thin lens from vanishing: its far end, and the furthest on each side."""
    far = int(np.linalg.norm(line - line[0], axis=1).argmax())
    (run, rise), (x, y) = line[far] - line[0], (line - line[0]).T
    aside = run * y - rise * x
    return {far, int(aside.argmax()), int(aside.argmin())}


def _without(outline: Outline, dropped: set[int]) -> Outline:
    """Raises MeshError if its lines then cross."""
    kept = [point for point in range(len(outline.points)) if point not in dropped]
    number = {old: new for new, old in enumerate(kept)}
    regions = {
        name: [[number[point] for point in face if point in number] for face in faces]
        for name, faces in outline.regions.items()
    }
    boundaries = {name: [(number[a], number[b]) for a, b in edges] for name, edges in outline.boundaries.items()}
    return Outline(outline.points[kept], regions, boundaries)


def _thinned_surface(ground: Section, leeway: Leeway) -> list[Point]:
    """It never sinks below the base, and stays level under a pad on the surface."""
    (left, base), (right, _) = leeway.corners
    surface = _thinned(ground.surface, leeway)
    under, was_under = ([y for _, y in crop(line, left, right)] for line in (surface, ground.surface))
    if min(under) >= base and (max(was_under) > base or max(under) == base):
        return surface
    before = [*(point for point in ground.surface if point[0] < left), (left, levels_at(ground.surface, left)[0])]
    after = [(right, levels_at(ground.surface, right)[1]), *(point for point in ground.surface if point[0] > right)]
    parts = [_thinned(part, leeway) for part in (before, crop(ground.surface, left, right), after)]
    return bends_only(list(dict.fromkeys(point for part in parts for point in part)), ROUND_OFF * ground.scale)


def _thinned_table(ground: Section, surface: list[Point], leeway: Leeway) -> list[Point]:
    """Where it lay on the surface, it lies on the new one."""
    assert ground.water and ground.water_table
    if ground.water.ponded:
        return _thinned(ground.water_table, leeway)
    table = _thinned(ground.water_table, leeway)
    if table == ground.water_table and surface == ground.surface:
        return table
    line: list[Point] = []
    was_on_top = False
    for x, y in table:
        is_on_top = y >= min(levels_at(ground.surface, x)) - float(leeway.at(np.array([(x, y)]))[0])
        if is_on_top and was_on_top:
            line += crop(surface, line[-1][0], x)[1:]
        else:
            line.append((x, min(levels_at(surface, x), key=lambda level: abs(level - y)) if is_on_top else y))
        was_on_top = is_on_top
    return bends_only(lower_of(line, surface), ground.tolerance)


def _thinned(line: Sequence[Point], leeway: Leeway) -> list[Point]:
    return [line[place] for place in _kept(np.array(line), leeway)] if len(line) > 2 else list(line)


def _kept(line: np.ndarray, leeway: Leeway, pinned: Collection[int] = ()) -> list[int]:
    """The places of the points that are needed, by Douglas and Peucker's method with an uneven tolerance."""
    allowed, points = leeway.at(line), shapely.points(line)
    kept = sorted({0, len(line) - 1, *pinned})
    spans = list(pairwise(kept))
    while spans:
        first, last = spans.pop()
        between = slice(first + 1, last)
        excess = shapely.distance(shapely.LineString(line[[first, last]]), points[between]) / allowed[between]
        if excess.max(initial=0) > 1:
            worst = first + 1 + int(excess.argmax())
            kept.append(worst)
            spans += [(first, worst), (worst, last)]
    return sorted(kept)


def _moves(line: Sequence[Point], thin: Sequence[Point]) -> np.ndarray:
    if len(thin) < 2:
        return np.empty((0, 3))
    return np.column_stack([line, shapely.distance(shapely.LineString(thin), shapely.points(line))])
