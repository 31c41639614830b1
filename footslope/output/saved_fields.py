"""A result's mesh and fields as files, and the way back."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, Literal

import numpy as np

from fem.fields import SAMPLES, BodyMotion, Fields, LineForce
from footslope.output.json_records import GREATEST
from footslope.output.solid.pad_fields import PadFields
from footslope.output.solid.saved import arrays_of, solid_of, write_solid_vtu
from meshes import Mesh, write_vtu

_COMPONENTS = {"velocity": (2,), "displacement": (2,), "stress": (3,), "shear_strain": (), "utilisation": ()}
_COMPONENTS |= {"head": (), "pore_pressure": ()}
_CAUSES: tuple[Literal["rupture", "pullout"] | None, ...] = (None, "rupture", "pullout")  # stored by their places here


def write_fields(fields: Fields, others: Mapping[str, np.ndarray], stem: Path) -> None:
    mesh = fields.mesh
    arrays: dict[str, Any] = {"points": mesh.points, "triangles": mesh.triangles}
    for group, members in (("regions", mesh.regions), ("boundaries", mesh.boundaries), ("values", fields.values)):
        arrays |= {f"{group}.{name}": array for name, array in members.items()}
    for name, line in fields.lines.items():
        arrays[f"lines.{name}"] = np.column_stack([line.distance, line.force])
        greatest = -1.0 if line.greatest is None else line.greatest
        arrays[f"line_states.{name}"] = np.array([greatest, _CAUSES.index(line.governed_by), line.head_slips])
    arrays |= {f"bodies.{name}": np.array([*body.velocity, body.rotation]) for name, body in fields.bodies.items()}
    arrays |= others
    solids = fields.solids if isinstance(fields, PadFields) else {}
    for name, solid in solids.items():
        arrays |= arrays_of(name, solid)
        write_solid_vtu(stem.with_suffix(".vtu") if name == "mechanism" else Path(f"{stem}_{name}.vtu"), solid)
    np.savez_compressed(stem.with_suffix(".npz"), **arrays)
    if solids:
        return
    by_point = {name: values.reshape(-1, *values.shape[2:]) for name, values in fields.values.items()}
    write_vtu(stem.with_suffix(".vtu"), fields.points.reshape(-1, 2), fields.triangles, by_point)


def read_fields(path: Path, others: Mapping[str, int]) -> tuple[Fields, dict[str, np.ndarray]]:
    """`others` gives the columns of each other array. Raises ValueError for an array that does not fit the mesh."""
    with path.open("rb") as file, np.load(file, allow_pickle=False) as archive:
        arrays = dict(archive)

    def names(group: str) -> list[tuple[str, str]]:
        return [(key.removeprefix(f"{group}."), key) for key in arrays if key.startswith(f"{group}.")]

    def checked(key: str, shape: tuple[int | None, ...], numbering: np.ndarray | None = None) -> np.ndarray:
        """None is any length. With `numbering`, the array holds numbers of its rows."""
        array = arrays[key]
        fits = array.ndim == len(shape) and all(n in (None, m) for n, m in zip(shape, array.shape, strict=True))
        if numbering is not None:
            fits = fits and array.dtype.kind in "iu" and ((array >= 0) & (array < len(numbering))).all()
        else:  # a field may be undefined in places, but a position may not
            fits = (
                fits and array.dtype.kind in "iuf" and ("values" in key.split(".")[:2] or (abs(array) < GREATEST).all())
            )
        if not fits or (key == "triangles" and not len(array)):
            raise ValueError(f"{key} in {path.name} does not fit the mesh")
        return array

    points = checked("points", (None, 2))
    triangles = checked("triangles", (None, 3), points)
    regions = {name: checked(key, (None,), triangles) for name, key in names("regions")}
    boundaries = {name: checked(key, (None, 2), points) for name, key in names("boundaries")}
    values = {
        name: checked(key, (len(triangles), len(SAMPLES), *_COMPONENTS.get(name, arrays[key].shape[2:3])))
        for name, key in names("values")
    }
    lines, bodies = {}, {}
    for name, key in names("lines"):
        distance, force = checked(key, (None, 2)).T
        greatest, cause, head_slips = checked(f"line_states.{name}", (3,)).tolist()
        if not len(distance) or cause not in range(len(_CAUSES)):
            raise ValueError(f"{key} in {path.name} is not the force in a line")
        lines[name] = LineForce(
            distance, force, None if greatest < 0 else greatest, _CAUSES[int(cause)], bool(head_slips)
        )
    for name, key in names("bodies"):
        along_x, along_y, rotation = checked(key, (3,)).tolist()
        bodies[name] = BodyMotion((along_x, along_y), rotation)
    fields = Fields(Mesh(points, triangles, regions, boundaries), values, lines, bodies)
    if names("mechanism"):
        stresses = solid_of("stresses", checked) if names("stresses") else None
        fields = PadFields(fields.mesh, values, mechanism=solid_of("mechanism", checked), stresses=stresses)
    return fields, {name: checked(name, (None, columns)) for name, columns in others.items()}
