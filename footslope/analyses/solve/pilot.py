"""The rough limit analyses that go before the elasto-plastic one.

They find whether the ground stands, how much of it to model, where the mesh must be fine, and two loads to set beside
the peak.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from fem.limit.adaptation import Guide, adapted
from fem.limit.collapse import collapse_bounds
from fem.limit.stage import Stage
from fem.problem import Problem
from fem.symmetry import whole_mesh
from footslope.analyses.domain import Grading, even_sizes, first_sizes
from footslope.analyses.halving import right_half, symmetric
from footslope.analyses.search import Budget, Search, search
from footslope.analyses.sliding import check_sliding
from footslope.analyses.solve.mesh_size import MOST_ELEMENTS, mesh_size
from footslope.case import Case
from footslope.errors import InputError
from footslope.geometry.grip import check_grip
from footslope.geometry.resolve import section_of
from footslope.geometry.section import Extent
from footslope.keys.soils import dilates_less
from footslope.model.problem import build
from meshes import Sizes

MOST_EVEN_ELEMENTS = 10_000  # with mesh.size; so many take some minutes
# The size of element there, over the width. At 0.01 the corners bring a third of the error for associated flow.
_CORNER = 0.004
# A round footing's stresses fall off faster, and its mesh has one corner and half of the ground. So with psi < phi its
# first mesh is this much denser, which gives it about as many elements as a strip.
_ROUND_DENSITY = 4.0
_SHAKE = 0.06  # of each size, between the meshes of trials: enough to move the points, but not to change their count


@dataclass(frozen=True)
class Quality:
    density: float  # of elements
    step_size: float
    tolerance: float  # of the rough brackets
    looks_again: bool = True  # at a peak that may be above what any soil could carry


QUALITIES = {
    "draft": Quality(0.5, 2.0, 0.08, looks_again=False),
    "normal": Quality(1.0, 1.0, 0.04),
    "fine": Quality(2.5, 0.7, 0.02),
}


@dataclass(frozen=True)
class Pilot:
    search: Search  # for plane strain and associated flow
    weakened: Search  # the same with Davis's strength
    problem: Problem  # the true one, on the mesh to use
    halved: bool = False  # whether that is only the right half
    coarse: bool = False  # whether the peak is likely to be several percent high

    @property
    def elements(self) -> int:
        """In the whole of the ground."""
        return len(self.problem.mesh.triangles) * (2 if self.halved else 1)

    @property
    def expected(self) -> float | None:
        """The size of q_u, if the ground is known to stand."""
        for stage in (self.weakened.stage, self.search.stage):
            if stage.lower is not None and stage.upper is not None and self.search.stage.upper is not None:
                return (stage.lower + self.search.stage.upper) / 2
        return None

    @property
    def floor(self) -> float:
        """A pressure below which a fall or a pause in the curve is no failure."""
        # The lower bound is rigorous only for a strip with associated flow.
        share = 0.4 if self.problem.axisymmetric else 0.7 if dilates_less(self.search.case) else 0.95
        return share * (self.weakened.stage.lower or 0)


def pilot(case: Case, quality: Quality, report: Callable[[Stage], None]) -> Pilot:
    check_grip(section_of(case), "davis")
    built: dict[Extent, Problem] = {}
    found, stages = rough_bracket(case, quality, "associated", report, built)
    if found.stage.lower is None or found.unbounded():
        return Pilot(found, found, found.problem, found.halved)
    size = case.mesh and case.mesh.size
    plan = _evenly_meshed(found, size) if size else _meshed(found, stages, quality.density)
    if not dilates_less(case):
        return plan
    weakened, _ = rough_bracket(case, quality, "davis", report, built)
    return replace(plan, weakened=weakened)


def rough_bracket(
    case: Case, quality: Quality, flow: str, report: Callable[[Stage], None], built: dict[Extent, Problem] | None = None
) -> tuple[Search, list[Stage]]:
    """With the stages of its refinement, in the domain that it ended in."""
    stages: list[Stage] = []

    def analyse(problem: Problem) -> Iterator[Stage]:
        stages.clear()
        for stage in collapse_bounds(problem, tolerance=quality.tolerance):
            stages.append(replace(stage, mechanism=None, stresses=None))  # which hold most of the memory
            yield stage

    budget = Budget(elements=MOST_ELEMENTS * max(quality.density, 1))
    found = search(case, analyse, report, flow=flow, budget=budget, grading=_grading(case, quality), built=built)
    check_sliding(found)
    return found, stages


def _grading(case: Case, quality: Quality) -> Grading:
    corner, growth = Grading.corner / quality.density, Grading.growth / quality.density**0.25
    if not dilates_less(case):
        corner = _CORNER / 2 if symmetric(case) else _CORNER  # half of the ground has only one corner to pay for
        corner /= quality.density
    elif section_of(case).axisymmetric:
        growth /= _ROUND_DENSITY**0.25
    return Grading(corner, growth)


def remeshed(plan: Pilot, quality: Quality, seed: int) -> Pilot:
    """The same plan on another mesh, which is made in the same way from slightly different sizes."""
    found = plan.search
    section, extent, mesh_keys = found.section, found.extent, found.case.mesh
    if mesh_keys and mesh_keys.size:
        sizes = _shaken(even_sizes(section, extent, mesh_keys.size), seed)
        return replace(plan, problem=build(section, extent, sizes))

    sizes = _shaken(first_sizes(section, extent, _grading(found.case, quality)), seed)
    if found.halved:
        section, extent = right_half(section), extent._replace(left=section.centre)
    problem = build(section, extent, sizes)
    stages = collapse_bounds(replace(problem, axisymmetric=False), tolerance=quality.tolerance)
    other = _meshed(replace(found, problem=problem), stages, quality.density)
    return replace(plan, problem=other.problem)


def _shaken(sizes: Sizes, seed: int) -> Sizes:
    random = np.random.default_rng(seed)

    def near(value: float) -> float:
        return value * random.uniform(1 - _SHAKE, 1 + _SHAKE)

    sources = [replace(source, size=near(source.size), growth=near(source.growth)) for source in sizes.sources]
    return Sizes(sources, near(sizes.largest))


def _meshed(found: Search, stages: Iterable[Stage], density: float) -> Pilot:
    """The mesh is that of one of the pilot's stages, refined along its mechanism."""
    later = iter(stages)
    start = next(later)
    size = mesh_size(found, len(start.ground.area), density)
    for stage in later:
        if 1.1 * len(stage.ground.area) >= size.elements:
            break
        start = stage
    if start.guide and density > 1 and not dilates_less(found.case):
        # Once the bands are this well resolved, most of the quartic elements' error lies in the ground between them.
        start = replace(start, guide=start.guide._replace(errors=np.sqrt(start.guide.errors)))
    return replace(on_mesh_of(found, start, size.elements), coarse=size.coarse)


def on_mesh_of(found: Search, stage: Stage, elements: float) -> Pilot:
    """The plan with this stage's mesh, refined to about so many elements."""
    associated = not dilates_less(found.case)
    mesh, guide = stage.ground.mesh, stage.guide
    if guide and elements > len(mesh.triangles):
        if not associated:  # such soil slips along other lines, so the triangles stay round
            guide = Guide(guide.errors, np.broadcast_to(np.eye(2), guide.metrics.shape))
        mesh = adapted(stage.ground, guide, elements / len(mesh.triangles)).mesh
    problem = replace(found.problem, mesh=mesh)
    if found.halved and not associated:  # nothing proves that it fails evenly
        assert problem.footing and found.section.footing
        footing = replace(
            problem.footing,
            restraint=found.section.footing.restraint,
            load_point=(float(mesh.points[:, 0].min()), problem.footing.load_point[1]),
        )
        return Pilot(found, found, replace(problem, mesh=whole_mesh(mesh), footing=footing))
    return Pilot(found, found, problem, found.halved)


def _evenly_meshed(found: Search, size: float) -> Pilot:
    section = found.section
    refusal = InputError(
        f"mesh.size = {size:g} asks for more than {MOST_EVEN_ELEMENTS:,} elements. Give a larger size."
    )
    if (section.scale / size) ** 2 > MOST_EVEN_ELEMENTS / 10:
        raise refusal
    problem = build(section, found.extent, even_sizes(section, found.extent, size))
    if len(problem.mesh.triangles) > MOST_EVEN_ELEMENTS:
        raise refusal
    return Pilot(found, found, problem)
