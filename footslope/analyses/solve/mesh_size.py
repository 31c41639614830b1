"""How many elements the curve needs, going by the pilot."""

from typing import NamedTuple

import numpy as np

from fem.limit.stage import Stage
from footslope.analyses.search import Search
from footslope.keys.soils import dilates_less

MOST_ELEMENTS = 5000  # spent on each rough bracket, at normal quality
# The peak for associated flow is high by about this share of the pilot's half-width on a mesh of the same size.
_PEAK_ERROR = 0.2
_AIMED_ERROR, _WORST_ERROR = 0.007, 0.03  # of that peak, at normal quality; beyond the second it gets a warning
_FEWEST, _MOST = 480, 1600  # elements for that peak, at normal quality
_FINE = 1.5  # so many more again above normal quality, which bring that error on known solutions under 0.2%
# The least from the first mesh to that of the curve. One soil with psi < phi needs no more, as p is averaged.
GROWTH = 1.5
# A cohesive crust over soil with less cohesion bends and shears far from the footing, where the first mesh is coarse.
# With the growth above it came out 3 to 6% high, so that rises to this between the two values of `crust`. Sand over
# clay, or over looser sand, gained under 0.5% from it.
CRUST_GROWTH = 3.0
_NO_CRUST, _FULL_CRUST = 0.03, 0.15
# Behind a wall or a facing, a slip through sand is a sharp line, and the dead loads may do most of the work in it. The
# peak is then high by about this share of the half-width, and falls much as the pilot's upper bound does. So the curve
# gets as many elements as brought that bound this near to its last value, for psi = phi and for psi < phi.
_PEAK_ERROR_WITH_MEMBERS = 0.4
_SETTLED, _NEARLY_SETTLED = 0.01, 0.05


class MeshSize(NamedTuple):
    elements: float
    coarse: bool  # whether the peak is likely to be several percent high all the same


def mesh_size(found: Search, first: int, density: float) -> MeshSize:
    """`first` is the number of elements in the pilot's first mesh."""
    associated = not dilates_less(found.case)
    # The error falls as one over the number of elements.
    error_of_one = _PEAK_ERROR * min(found.stage.half_width, 1) * len(found.stage.ground.area)
    if associated:
        at_normal = min(max(error_of_one / _AIMED_ERROR, _FEWEST), _MOST)
        wanted = max(GROWTH * first, min(at_normal * (density if density <= 1 else _FINE * density), MOST_ELEMENTS))
    else:
        growth = float(np.interp(crust(found.stage), [_NO_CRUST, _FULL_CRUST], [GROWTH, CRUST_GROWTH]))
        # A first mesh that is large already has the boundaries' detail.
        wanted = max(GROWTH * first, min(growth * first, _MOST * density**0.5))
        wanted *= density**0.5  # the first mesh has already grown by about the other root
    if found.problem.bodies or found.problem.reinforcement:
        error_of_one *= _PEAK_ERROR_WITH_MEMBERS / _PEAK_ERROR
        settled = _size_when_settled(found, _SETTLED if associated else _NEARLY_SETTLED)
        wanted = max(wanted, min(settled, MOST_ELEMENTS))
    return MeshSize(wanted, associated and error_of_one / wanted > _WORST_ERROR)


def crust(stage: Stage) -> float:
    """How much more cohesive the upper soils of the mechanism are than the lower. It is 0 for soils that are alike.

    For two soils that share the shearing equally, it is the upper one's extra cohesion over the sum of their strengths.
    """
    ground, fields = stage.ground, stage.fields
    if fields is None or len(ground.mesh.regions) == 1:
        return 0.0
    shearing = fields.values["shear_strain"].mean(axis=1) * ground.area + 1e-300
    shearing /= shearing.sum()
    regions = [triangles for triangles in ground.mesh.regions.values() if len(triangles)]

    def of_each_soil(values: np.ndarray) -> np.ndarray:
        return np.array([np.average(values[triangles], weights=shearing[triangles]) for triangles in regions])

    share = np.array([shearing[triangles].sum() for triangles in regions])
    cohesion = of_each_soil(ground.cohesion.mean(axis=1))
    overburden = of_each_soil(ground.overburden.mean(axis=1))
    strength = cohesion + (share @ overburden + ground.surcharge) * of_each_soil(np.tan(ground.phi))
    level = of_each_soil(ground.corners[..., 1].mean(axis=1))

    # A row for each upper soil, and a column for each lower one.
    extra_cohesion = np.maximum(cohesion[:, None] - cohesion, 0) * (level[:, None] > level)
    contrast = extra_cohesion / (strength[:, None] + strength + 1e-300)
    return float(4 * share @ contrast @ share)


def _size_when_settled(found: Search, excess: float) -> int:
    """The elements of the pilot's first mesh whose upper bound was within this share of the last."""
    near_enough = (1 + excess) * (found.stage.upper or 0)
    sizes = [step.elements for step in found.history if step.upper is not None and step.upper <= near_enough]
    return min(sizes, default=0)
