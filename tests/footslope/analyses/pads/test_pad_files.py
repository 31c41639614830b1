"""A pad's fields: the whole from its meshed part, its pictures and its files."""

import meshio
import numpy as np
import pytest

import footslope as fs
from fem.limit3d.fields import NODES, SolidFields
from footslope.output.solid.mirrors import values_at
from footslope.output.solid.saved import write_solid_vtu
from meshes.solid.tetrahedra import signed_volumes


@pytest.fixture(scope="module")
def saved(square, tmp_path_factory):
    square.save(folder := tmp_path_factory.mktemp("square"))
    return folder


def round_fields(points, centre):
    """Quadratic fields that are the same all round an upright axis."""
    x, y, z = np.moveaxis(points - (centre, 0, 0), -1, 0)
    stress = [x * x, y, z * z, x * y, z * y, x * z]
    return {"velocity": np.stack([x * y, x * x + z * z, z * y], axis=-1), "stress": np.stack(stress, axis=-1)}


def with_round_fields(found):
    solid = found.fields.mechanism
    return SolidFields(solid.mesh, round_fields(NODES @ solid.mesh.corners, solid.centre), solid.copies, solid.centre)


@pytest.mark.parametrize("shape", ["square", "circle"])
def test_vectors_and_stresses_are_carried_into_every_mirror_image(shape, request):
    solid = with_round_fields(request.getfixturevalue(shape))
    points = np.random.default_rng(0).uniform((-2, -2, -2), (2, 0, 2), (200, 3))
    for name, values in values_at(solid, points).items():
        assert values == pytest.approx(round_fields(points, solid.centre)[name], abs=1e-8)


def test_a_thin_wedge_is_written_as_the_whole_of_the_ground(circle, tmp_path):
    write_solid_vtu(tmp_path / "round.vtu", with_round_fields(circle))
    mesh = meshio.read(tmp_path / "round.vtu")
    volume = signed_volumes(mesh.points[mesh.cells_dict["tetra10"][:, :4]]).sum()
    assert volume == pytest.approx(np.pi * circle.domain.right**2 * circle.domain.depth, rel=0.02)
    expected = round_fields(mesh.points, 0)["velocity"]
    assert np.abs(mesh.point_data["velocity"] - expected).max() < 0.05 * np.abs(expected).max()


@pytest.mark.parametrize(("name", "field"), [("fields", "velocity"), ("fields_stresses", "stress")])
def test_the_files_for_paraview_fill_the_box(square, saved, name, field):
    mesh, box = meshio.read(saved / f"{name}.vtu"), square.domain
    nodes = mesh.points[mesh.cells_dict["tetra10"]]
    volumes = signed_volumes(nodes[:, :4])
    assert volumes.min() > 0 and volumes.sum() == pytest.approx((box.left + box.right) * box.depth * box.length)
    assert nodes == pytest.approx(NODES @ nodes[:, :4]) and field in mesh.point_data


def test_the_section_shows_the_load_and_both_sides_of_the_mechanism(square):
    fields = square.fields
    x, y = np.moveaxis(fields.points, 2, 0)
    assert fields.mesh.areas.sum() == pytest.approx((square.domain.left + square.domain.right) * square.domain.depth)
    across = fields.values["velocity"][..., 0]
    assert across[x < 0].mean() == pytest.approx(-across[x > 2].mean()) and across[x > 2].mean() > 0
    under = (y > -1e-9) & (x > 0.1) & (x < 1.9)
    assert -fields.values["stress"][under, 1].mean() == pytest.approx(square.lower, rel=0.25)


def test_a_saved_pad_opens_again_with_its_pictures(square, saved):
    again = fs.load_result(saved)
    assert again.record() == square.record() and again.domain == square.domain
    assert {"mechanism", "plan", "perspective"} <= again.pictures().keys() <= {path.stem for path in saved.iterdir()}
    assert np.array_equal(again.fields.stresses.values["stress"], square.fields.stresses.values["stress"])
    (plan,) = (axes for axes in again.plot("plan").axes if axes.get_title("left"))
    assert plan.get_aspect() == 1 and np.mean(plan.get_xlim()) == pytest.approx(1) and plan.get_ylim()[0] < -1.5


def test_a_damaged_solid_is_refused(saved, tmp_path):
    (tmp_path / "result.json").write_bytes((saved / "result.json").read_bytes())
    arrays = dict(np.load(saved / "fields.npz"))
    np.savez(tmp_path / "fields.npz", **arrays | {"mechanism.tetrahedra": arrays["mechanism.tetrahedra"] + 10**6})
    with pytest.raises(fs.InputError, match=r"mechanism\.tetrahedra"):
        fs.load_result(tmp_path)
