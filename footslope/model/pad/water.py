"""Seepage, drawdown and ru under a pad, on as few triangles as will do."""

from collections.abc import Iterator

import numpy as np

from fem.problem import Problem
from footslope.geometry.polylines import Point
from footslope.geometry.section import Extent, Section
from footslope.geometry.standing_water import side_levels
from footslope.keys.soils import WATER_UNIT_WEIGHT
from footslope.model import water_field
from footslope.model.groundwater import Groundwater
from footslope.model.pad.thinning import Leeway
from footslope.notes import Note
from footslope.wording import place
from meshes.locating import Locator

MOST_ADDED = (10, 0)  # triangles, which are tried in turn. Each brings one or two lines
SLACK = 0.04  # in head, over the distance beyond `_CLOSE`
_CLOSE = 2.0  # breadths from the pad, within which the fit is as good as in plane strain
_DEEP = 1.5  # breadths below the base: about the foot of the mechanism
_NEAR = 3.0  # widths from the pad, within which the misfit is reported
_PROBES = 60  # each way
_UNSEEN = 0.001  # of the pad's width: a misfit in head that is not worth a warning


def lines_near_the_pad(section: Section, leeway: Leeway, extent: Extent) -> list[list[Point]]:
    """An upright and a level line, which put points of the fit near the pad. Large triangles have none there."""
    if not side_levels(section):
        return []
    (left, base), (right, _) = leeway.corners
    centre, level = (left + right) / 2, base - _DEEP * leeway.breadth
    upright = [(centre, section.level(centre)), (centre, extent.bottom)]
    return [upright, [(extent.left, level), (extent.right, level)]] if level > extent.bottom else [upright]


def with_coarse_field(problem: Problem, water: Groundwater, leeway: Leeway, most_added: int) -> Problem:
    def slack(points: np.ndarray) -> np.ndarray:
        return SLACK * (leeway.distance(points) - _CLOSE * leeway.breadth).clip(min=0)

    return water_field.with_field(problem, water, slack, most_added)


def on_the_misfit(problem: Problem, water: Groundwater, leeway: Leeway) -> Iterator[Note]:
    """How far the pore pressure that is modelled lies from the true one, near the pad."""
    (left, _), (right, _) = leeway.corners
    reach = _NEAR * (right - left)
    errors = _head_errors(problem, water, leeway, reach)
    most = np.abs(errors).max(initial=0)
    if most > _UNSEEN * (right - left):
        mean = errors.mean()
        yield Note(
            "smoothed_pressure",
            f"In three dimensions the pore pressure is fitted with a few planes, and the bounds are for those. Within "
            f"{place(reach)} m of the footing its head is out by up to {most:.2g} m, and is on average "
            f"{abs(mean):.2g} m too {'high' if mean > 0 else 'low, which errs on the unsafe side'}.",
        )


def _head_errors(problem: Problem, water: Groundwater, leeway: Leeway, reach: float) -> np.ndarray:
    """At evenly spread points of wet soil with friction that lie within reach of the pad."""
    field, origin = problem.water_field, water.section.origin
    assert field
    (left, base), (right, _) = leeway.corners
    across, up = np.linspace(left - reach, right + reach, _PROBES), np.linspace(base - reach, base + reach, _PROBES)
    points = np.stack(np.meshgrid(across, up), axis=-1).reshape(-1, 2)
    points = points[leeway.distance(points) <= reach]
    locator = Locator(field.corners)
    triangles = locator.triangles(points - origin)
    weights = locator.weights(triangles, points - origin)
    fitted = (weights * field.pore_pressure[triangles]).sum(axis=1)
    errors = [np.empty(0)]
    for name, members in problem.mesh.regions.items():
        inside = np.isin(triangles, members) & (weights.min(axis=1) > 0)
        if inside.any() and water.soils[name].phi:
            true = water.pore_pressure(points[inside], name).clip(min=0)
            errors.append((fitted[inside] - true)[(true > 0) | (fitted[inside] > 0)])
    return np.concatenate(errors) / WATER_UNIT_WEIGHT
