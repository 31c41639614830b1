"""Reading gmsh meshes and writing VTU fields."""

import os
import secrets
from collections.abc import Mapping
from html import escape
from pathlib import Path

import numpy as np
import shapely
from numpy.typing import ArrayLike

from meshes import msh
from meshes.errors import MeshError, PlacedError
from meshes.mesh import Mesh
from meshes.triangulation import MAX_TRIANGLES

MAX_FILE_MB = 100
_FARTHEST = 1e12  # coordinate: beyond any national grid in mm


def read_gmsh(path: str | os.PathLike[str]) -> Mesh:
    """Read triangles in the x-y plane from a gmsh file of format 2.2 or 4.1.

    Physical surfaces become regions and physical curves boundaries; a group with no name goes by its number. Elements
    of higher order are reduced to their corners, and each quadrilateral is cut into two triangles. The limits are
    100 MB and 100,000 triangles.

    Args:
        path: Of the .msh file.

    >>> sorted(read_gmsh("examples/embankment.msh").regions)
    ['clay', 'fill']
    """
    try:
        return _to_mesh(_read(Path(path)))
    except MeshError as error:
        raise MeshError(f"{path} {error}") from error.__cause__


def write_vtu(
    path: str | os.PathLike[str], points: ArrayLike, triangles: ArrayLike, point_data: Mapping[str, ArrayLike]
) -> None:
    """Write three-node triangles and values at their points for ParaView, whole or not at all.

    Points and fields with two components gain a third, of zero, as VTK's vectors need.

    Args:
        path: Of the .vtu file.
        points: (point, 2) x and y, m.
        triangles: (triangle, 3) numbers of points.
        point_data: Arrays with a row to a point, by name.

    >>> mesh = read_gmsh("examples/embankment.msh")
    >>> write_vtu("levels.vtu", mesh.points, mesh.triangles, {"level": mesh.points[:, 1]})
    """
    import meshio

    points, triangles = _in_space(points), np.asarray(triangles)
    if points.shape[1:] != (3,) or triangles.shape[1:] != (3,) or not np.isin(triangles, range(len(points))).all():
        raise MeshError("Give the points as rows of (x, y), and the triangles as rows of three point numbers.")
    fields = {}
    for name, values in point_data.items():
        if np.shape(values)[:1] != (len(points),):
            raise MeshError(f"The field {name!r} must have one value for each of the {len(points)} points.")
        # meshio puts names into the XML as they are, in the system's encoding.
        fields[escape(name).encode("ascii", "xmlcharrefreplace").decode()] = _in_space(values)
    # Beside its target, the draft gets that folder's ordinary permissions.
    draft = Path(path).with_name(f".{secrets.token_hex(6)}.vtu")
    try:
        meshio.vtu.write(draft, meshio.Mesh(points, [("triangle", triangles)], point_data=fields))
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _in_space(values: ArrayLike) -> np.ndarray:
    array = np.asarray(values, dtype=float)
    return np.pad(array, ((0, 0), (0, 1))) if array.shape[1:] == (2,) else array


def _read(path: Path) -> msh.MshFile:
    if not path.is_file():
        raise MeshError("is not a file.")
    if path.stat().st_size > MAX_FILE_MB * 1e6:
        raise MeshError(f"is larger than the limit of {MAX_FILE_MB} MB.")
    try:
        return msh.parse(path.read_bytes())
    except OSError as error:
        raise MeshError(f"cannot be read: {error.strerror}.") from error
    except MeshError:
        raise
    except (ValueError, LookupError, TypeError, OverflowError, DeprecationWarning) as error:
        raise MeshError("is damaged, or is not a gmsh mesh. Export it as .msh, version 2.2 or 4.1.") from error


def _to_mesh(file: msh.MshFile) -> Mesh:
    regions, curves = _groups(file, dimension=2), _groups(file, dimension=1)
    if not regions:
        raise MeshError("has no triangles in a physical surface. Put each material's surfaces in a physical group.")
    counts = [len(cells) for cells in regions.values()]
    if sum(counts) > MAX_TRIANGLES:
        raise MeshError(f"has {sum(counts):,} triangles, and the limit is {MAX_TRIANGLES:,}.")
    used, triangles = np.unique(np.vstack(list(regions.values())), return_inverse=True)
    points = file.points[used]
    if np.ptp(points[:, 2]) > 1e-9 * np.ptp(points, axis=0).max():
        raise MeshError("does not lie in the x-y plane. Draw it with x across and y up.")
    number = np.full(len(file.points), -1)
    number[used] = np.arange(len(used))
    mesh = Mesh(
        points=points[:, :2],
        triangles=triangles.reshape(-1, 3),
        regions=dict(zip(regions, np.split(np.arange(sum(counts)), np.cumsum(counts)[:-1]), strict=True)),
        boundaries={name: number[cells] for name, cells in curves.items()},
    )
    _check(mesh)
    return mesh


def _groups(file: msh.MshFile, dimension: int) -> dict[str, np.ndarray]:
    """The edges or triangles in each physical group of one dimension, by the numbers of their points."""
    by_tag = np.argsort(file.tags)
    groups: dict[str, list[np.ndarray]] = {}
    for tags, physical in file.blocks:
        if min(tags.shape[1] - 1, 2) != dimension or not len(tags):
            continue
        if not physical and dimension == 2:
            raise MeshError('has triangles in no physical surface. Give each a group, with "Save all elements" off.')
        found = np.searchsorted(file.tags, tags, sorter=by_tag)
        if found.max() >= len(by_tag) or (file.tags[by_tag[found]] != tags).any():
            raise MeshError("is damaged: it has elements whose points are missing.")
        cells = by_tag[found]
        if not (np.abs(file.points[cells]) < _FARTHEST).all():
            raise MeshError(f"has points that are not finite, or lie beyond {_FARTHEST:g}.")
        cells = _halved(cells, file.points) if cells.shape[1] == 4 else cells
        for tag in physical:
            groups.setdefault(file.names.get((dimension, tag), str(tag)), []).append(cells)
    return {name: np.vstack(cells) for name, cells in groups.items()}


def _halved(quadrilaterals: np.ndarray, points: np.ndarray) -> np.ndarray:
    """Two triangles for each, parted by the diagonal that leaves the smaller of them largest."""
    corners = points[quadrilaterals, :2]
    before, after = np.roll(corners, 1, axis=1) - corners, np.roll(corners, -1, axis=1) - corners
    # Twice the area of the triangle at each corner, which is negative where the corner points inwards.
    areas = after[..., 0] * before[..., 1] - after[..., 1] * before[..., 0]
    areas *= np.sign(areas.sum(axis=1, keepdims=True))
    from_first = areas[:, [1, 3]].min(axis=1) >= areas[:, [0, 2]].min(axis=1)
    turned = np.where(from_first[:, None], quadrilaterals, np.roll(quadrilaterals, -1, axis=1))
    return turned[:, [[0, 1, 2], [0, 2, 3]]].reshape(-1, 3)


def _check(mesh: Mesh) -> None:
    """Refuse what would otherwise give a wrong answer without complaint."""
    if len(np.unique(np.sort(mesh.triangles), axis=0)) < len(mesh.triangles):
        raise MeshError("has triangles in more than one physical surface. Each needs exactly one.")
    if len(np.unique(mesh.points, axis=0)) < len(mesh.points):
        raise MeshError("has points that coincide, so its surfaces are not joined. Join them with Coherence in gmsh.")
    if not mesh.areas.all():
        raise MeshError("has triangles with no area.")
    faults = shapely.coverage_invalid_edges(shapely.polygons(mesh.points[mesh.triangles]))
    if len(places := shapely.get_coordinates(faults)):
        raise PlacedError("has triangles that overlap, or that touch without sharing their points,", places[0])
    edges = set(map(tuple, np.sort(mesh.triangles[:, [[0, 1], [1, 2], [2, 0]]]).reshape(-1, 2).tolist()))
    for name, boundary in mesh.boundaries.items():
        if not edges.issuperset(map(tuple, np.sort(boundary).tolist())):
            raise MeshError(f"has a physical curve, {name!r}, that does not follow the edges of its triangles.")
