import math
import random

import numpy as np
import pytest
import shapely

from fem.limit3d.adaptation import SolidGuide, adapted
from meshes.solid.tetrahedra import signed_volumes

SOIL = {"phi": 30, "c": 5, "gamma": 18}


def random_problem(pad_problem, seed):
    """A slope with a kinked face, two soils, and any shape of pad on its crest or dug into it."""
    draw = random.Random(seed)
    height, run = draw.uniform(1, 2.5), draw.uniform(1, 3)
    surface = [(-6, -height), (-run, -height), (-run / 2, -height * draw.uniform(0.3, 0.7)), (0, 0), (4, 0)]
    soils = {-round(draw.uniform(0.2, 3), 2): SOIL, -4: SOIL | {"phi": 20}}
    sides, pad_length = draw.choice([(4, 1), (4, 0.6), (4, 3.3), (16, 1)])
    centre, level = 0.5 + draw.choice([0, 0.003, 0.7]), -draw.choice([0, 0.02, 0.6])
    return pad_problem(
        soils, surface, copies=2, centre=centre, level=level, sides=sides, pad_length=pad_length, length=8
    )


def assert_fills_the_ground(ground):
    """Each soil's volume is its area times the length, less the pit, and the outer faces are all accounted for."""
    problem, mesh, plane = ground.problem, ground.mesh, ground.section.ground
    footprint = problem.pad.footprint
    base_area = shapely.Polygon(footprint.corners[:, ::2]).area
    assert ground.base_area * problem.copies == pytest.approx(base_area, rel=1e-9)
    for phi in np.unique(plane.phi):
        levels = plane.corners[plane.phi == phi][..., 1]
        dug = max(levels.max() - max(levels.min(), footprint.level), 0) * base_area
        expected = plane.area[plane.phi == phi].sum() * problem.length - dug
        assert mesh.volumes[ground.phi == phi].sum() * problem.copies == pytest.approx(expected, rel=1e-9)

    assert np.bincount(mesh.faces[1].ravel()).max() == 2
    one, other = ground.inner
    assert one.normal == pytest.approx(-other.normal, abs=1e-6)  # so no tetrahedron is folded over another
    surface = plane.free_faces.length.sum() * problem.length - base_area
    assert ground.free.area.sum() * problem.copies == pytest.approx(surface, rel=1e-9)  # so there is no inner crack


@pytest.mark.parametrize("seed", range(5))
def test_a_mesh_fills_each_soil_exactly_before_and_after_it_is_adapted(pad_problem, meshed, seed):
    ground = meshed(random_problem(pad_problem, seed), fans=70)
    assert_fills_the_ground(ground)

    draw, count = np.random.default_rng(seed), len(ground.phi)
    roots = draw.normal(size=(count, 3, 3))
    guide = SolidGuide(
        draw.random(count) ** 8, roots @ roots.swapaxes(1, 2), draw.normal(size=ground.mesh.points.shape)
    )
    finer, _ = adapted(ground, guide, 1.5)
    assert_fills_the_ground(finer)
    assert 1.45 < len(finer.phi) / count < 1.7
    assert np.abs(finer.mesh.points[: len(ground.mesh.points)] - ground.mesh.points).max() > 0.01


@pytest.mark.parametrize(("sides", "copies"), [(4, 2), (4, 4), (4, 8), (16, 4), (32, 8)])
def test_the_mirror_images_make_the_whole(pad_problem, meshed, sides, copies):
    assert_fills_the_ground(meshed(pad_problem({-2: SOIL}, sides=sides, copies=copies, level=-0.3)))


def test_a_wedge_makes_round_ground(pad_problem, meshed):
    ground = meshed(pad_problem({-2: SOIL}, sides=128, copies=256))
    assert 256 * ground.base_area == pytest.approx(math.pi / 4, rel=3e-4)
    assert 256 * np.abs(signed_volumes(ground.mesh.corners)).sum() == pytest.approx(math.pi * 3**2 * 2, rel=3e-4)


def test_a_load_that_ends_on_a_straight_surface_keeps_its_edge(pad_problem, meshed):
    surface, names = [(-3, 0), (1.37, 0), (3, 0)], ["surface", "loaded"]
    tapers = {"loaded": ((1.37, 0), (3, 1))}
    problem = pad_problem({-2: SOIL}, surface, copies=2, names=names, tractions={"loaded": (0, -10)}, tapers=tapers)
    ground = meshed(problem)
    assert 2 * ground.free.area @ ground.load[..., 1].mean(axis=1) == pytest.approx(-10 / 2 * 1.63 * 6)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"length": 0.5}, "less than the pad's"),
        ({"copies": 3}, "copies is 3"),
        ({"pad_length": 2}, "no more than 4"),
        ({"kh": 0.1}, "only 2 mirror images"),
        ({"sides": 6}, "multiple of 4"),
    ],
)
def test_a_problem_that_has_no_meaning_is_refused(pad_problem, change, words):
    with pytest.raises(ValueError, match=words):
        pad_problem({-2: SOIL}, **change)
