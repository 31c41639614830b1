import pytest

from fem.ground import MeshedGround
from fem.limit import bound, interior_point
from fem.limit.formulation import Margin


@pytest.mark.parametrize("find", [bound.lower_bound, bound.upper_bound])
@pytest.mark.parametrize("margin", [None, Margin(pressure=20)])
@pytest.mark.parametrize(
    ("soil", "more"),
    [
        ({"phi": 0, "c": 10}, {}),
        ({"phi": 30, "c": 0, "gamma": 18}, {"tractions": {"surface": (0, -2)}, "rough": False}),
        ({"phi": 20, "c": 5, "gamma": 18, "tensile_strength": 1}, {"inclination": 10, "eccentricity": 0.1}),
    ],
)
def test_own_method_and_clarabel_each_find_the_same_bound_alone(strip, monkeypatch, soil, more, margin, find):
    ground, request = MeshedGround(strip(soil, **more)), bound.Request(3, 50, accuracy=1e-5, margin=margin)
    with monkeypatch.context() as patch:
        patch.setattr(bound, "solve_with_clarabel", lambda program: pytest.fail("It fell back on Clarabel."))
        own = find(ground, request)
    monkeypatch.setattr(interior_point, "iterates", lambda *arguments: iter(()))
    assert own.value == pytest.approx(find(ground, request).value, rel=1e-4, abs=1e-4)
