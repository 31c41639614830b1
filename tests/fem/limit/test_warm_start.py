from dataclasses import replace

import numpy as np
import pytest

from fem.ground import MeshedGround
from fem.limit import bernstein, bound, interior_point
from fem.limit.adaptation import with_fans
from fem.limit.formulation import Margin
from fem.limit.warm_start import subdivision
from fem.strength import reduced
from meshes.refine import refine


@pytest.mark.parametrize("corners", [2, 3])
@pytest.mark.parametrize("degree", [1, 3, 6])
def test_a_polynomial_is_the_same_on_each_piece(degree, corners):
    random = np.random.default_rng(degree)
    pieces, points = random.dirichlet(np.ones(corners), (4, corners)), random.dirichlet(np.ones(corners), 30)
    weights = subdivision(degree, pieces)
    assert weights.min() >= 0
    for piece, matrix in zip(pieces, weights, strict=True):
        assert bernstein.basis(degree, points) @ matrix == pytest.approx(bernstein.basis(degree, points @ piece))


@pytest.fixture
def counted(monkeypatch):
    """Gives a bound's value, and the iterations that it took."""
    iterates, seen = interior_point.iterates, []

    def watched(*arguments):
        for point in iterates(*arguments):
            seen.append(point)
            yield point

    def run(find, *arguments):
        seen.clear()
        return find(*arguments).value, len(seen)

    monkeypatch.setattr(interior_point, "iterates", watched)
    return run


@pytest.mark.parametrize("find", [bound.lower_bound, bound.upper_bound])
@pytest.mark.parametrize("change", ["mesh", "strength"])
def test_the_same_bound_is_found_sooner(strip, counted, change, find):
    problem = with_fans(strip({"phi": 30, "c": 2, "gamma": 18, "tensile_strength": 1}, inclination=10))
    if change == "mesh":
        request = bound.Request(3, 150, accuracy=1e-3)
        changed = replace(problem, mesh=refine(problem.mesh, np.arange(len(problem.mesh.triangles)) % 2))
    else:
        request = bound.Request(3, 150, accuracy=1e-3, margin=Margin(pressure=100))
        changed = reduced(problem, 1.03)
    earlier, ground = find(MeshedGround(problem), request), MeshedGround(changed)
    cold, cold_steps = counted(find, ground, request)
    warm, warm_steps = counted(find, ground, request, earlier)
    assert warm == pytest.approx(cold, rel=2e-3, abs=2e-3)
    assert warm_steps < 0.9 * cold_steps


def test_a_start_that_leads_nowhere_gives_way_to_a_cold_one(strip, monkeypatch):
    ground, request = MeshedGround(with_fans(strip({"phi": 0, "c": 10}))), bound.Request(3, 50, accuracy=1e-3)
    cold, iterates = bound.lower_bound(ground, request), interior_point.iterates

    def misleading(program, matrix, start):
        for point in iterates(program, matrix, start):
            yield replace(point, dual_value=-1e9, primal_error=1.0, dual_error=0.0) if start else point

    monkeypatch.setattr(interior_point, "iterates", misleading)
    assert bound.lower_bound(ground, request, cold).value == cold.value
