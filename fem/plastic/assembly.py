"""From displacements to strains at integration points, and from stresses and tangents there to forces and stiffness."""

from typing import Any

import numpy as np

from fem.kernel import helper, kernel
from fem.linalg.simd import WIDTH, aligned_zeros, less, load, spread, store, total

_NODES = 2 * WIDTH  # the kernel reads whole vectors, so each row of shape functions is filled up to this with zeros
_BLOCK = 4 * _NODES  # a number for each node and each pair of axes: xx, xy, yx, yy
_XX, _YY, _XY, _ZZ, _NONE = range(5)
# The component of strain that each row of shape functions (by x, by y, over the radius) makes, with ux and with uy.
_STRAIN = np.array([_XX, _XY, _XY, _YY, _ZZ, _NONE])


class Points:
    """The integration points of some cells.

    Args:
        unknowns: (cell, unknown) numbers in the vector of displacements.
        B: (cell, unknown, point, component) the strain that a unit displacement makes.
        weight: (cell, point) the volume or area that each point stands for.
    """

    def __init__(self, unknowns: np.ndarray, B: np.ndarray, weight: np.ndarray) -> None:
        self.unknowns, self.weight, self._B = unknowns, weight.ravel(), B

    def strain(self, displacement: np.ndarray) -> np.ndarray:
        strain = np.einsum("cu,cupa->cpa", displacement[self.unknowns], self._B)
        return strain.reshape(len(self.weight), -1)

    def cell_forces(self, stress: np.ndarray) -> np.ndarray:
        weighted = (stress * self.weight[:, None]).reshape(len(self._B), -1, 1)
        return (self._B.reshape(*self.unknowns.shape, -1) @ weighted).ravel()

    def gather(self, cell_forces: np.ndarray, size: int) -> np.ndarray:
        return np.bincount(self.unknowns.ravel(), cell_forces, size)

    def add_stiffness(self, tangent: np.ndarray, slots: np.ndarray, values: np.ndarray) -> None:
        """Add the lower triangle of each cell's Bᵀ D B, row by row, into its slots."""
        cells, unknowns, points, components = self._B.shape
        D = (tangent * self.weight[:, None, None]).reshape(cells, points, components, components)
        stresses = (self._B.swapaxes(1, 2) @ D).swapaxes(1, 2)  # of each unit displacement, shaped like B
        stiffness = stresses.reshape(cells, unknowns, -1) @ self._B.reshape(cells, unknowns, -1).swapaxes(1, 2)
        lower = stiffness[:, np.tri(unknowns, dtype=bool)]
        np.add.at(values, slots.ravel(), lower.ravel())


class Triangles(Points):
    """The same for soil, at a third of the cost, since its B is made of the few rows of `shapes` and of zeros.

    Args:
        unknowns: (triangle, node, axis)
        shapes: (triangle, point, 2 or 3, node) derivatives by x and y and, round an axis, values over the radius.
    """

    def __init__(self, unknowns: np.ndarray, shapes: np.ndarray, weight: np.ndarray) -> None:
        cells, points, kinds, nodes = shapes.shape
        self.unknowns, self.weight = unknowns.reshape(cells, -1), weight.ravel()
        self._nodes = nodes
        self._shapes = aligned_zeros(cells * points * kinds * _NODES).reshape(cells, points, kinds, _NODES)
        self._shapes[..., :nodes] = shapes
        self._scratch = aligned_zeros((points * kinds + 1) * _BLOCK)

    def strain(self, displacement: np.ndarray) -> np.ndarray:
        strain = np.empty((len(self.weight), 4))
        _strain(self._shapes, self.unknowns, displacement, strain, self._scratch)
        return strain

    def cell_forces(self, stress: np.ndarray) -> np.ndarray:
        forces = np.empty(self.unknowns.shape)
        _cell_forces(self._shapes, self.weight, stress, forces, self._scratch)
        return forces.ravel()

    def add_stiffness(self, tangent: np.ndarray, slots: np.ndarray, values: np.ndarray) -> None:
        _add_stiffness(self._shapes, self._nodes, tangent, self.weight, slots, values, self._scratch)


@kernel
def _strain(
    shapes: np.ndarray, unknowns: np.ndarray, displacement: np.ndarray, strain: np.ndarray, scratch: np.ndarray
) -> None:
    """B u. The scratch space holds −ux at a cell's nodes, and then −uy, since the fused operation is value − a b."""
    cells, points, kinds, _ = shapes.shape
    for start in range(0, 2 * _NODES, WIDTH):
        store(scratch, start, 0.0)
    for cell in range(cells):
        for node in range(unknowns.shape[1] // 2):
            scratch[node] = -displacement[np.uint64(unknowns[cell, 2 * node])]
            scratch[_NODES + node] = -displacement[np.uint64(unknowns[cell, 2 * node + 1])]
        for point in range(cell * points, (cell + 1) * points):
            xx = yy = xy = zz = _zeros()
            for node in range(0, _NODES, WIDTH):
                ux, uy = load(scratch, node), load(scratch, _NODES + node)
                by_x, by_y, hoop = _rows_of_shapes(shapes, point, node)
                xx = less(xx, by_x, ux)
                yy = less(yy, by_y, uy)
                xy = less(less(xy, by_y, ux), by_x, uy)
                zz = less(zz, hoop, ux)
            strain[point, _XX], strain[point, _YY], strain[point, _XY] = total(xx), total(yy), total(xy)
            strain[point, _ZZ] = total(zz) if kinds == 3 else 0.0


@kernel
def _cell_forces(
    shapes: np.ndarray, weight: np.ndarray, stress: np.ndarray, forces: np.ndarray, scratch: np.ndarray
) -> None:
    """Bᵀ σ, summed over each cell's points."""
    cells, points, _, _ = shapes.shape
    for cell in range(cells):
        for node in range(0, _NODES, WIDTH):
            along_x = along_y = _zeros()
            for point in range(cell * points, (cell + 1) * points):
                by_x, by_y, hoop = _rows_of_shapes(shapes, point, node)
                minus_volume = -weight[point]
                xx, yy = minus_volume * stress[point, _XX], minus_volume * stress[point, _YY]
                xy, zz = minus_volume * stress[point, _XY], minus_volume * stress[point, _ZZ]
                along_x = less(less(less(along_x, xx, by_x), xy, by_y), zz, hoop)
                along_y = less(less(along_y, xy, by_x), yy, by_y)
            store(scratch, node, along_x)
            store(scratch, _NODES + node, along_y)
        for node in range(forces.shape[1] // 2):
            forces[cell, 2 * node] = scratch[node]
            forces[cell, 2 * node + 1] = scratch[_NODES + node]


@helper
def _rows_of_shapes(shapes: np.ndarray, point: int, node: int) -> tuple[Any, Any, Any]:
    """For eight nodes from this one: the derivatives by x and by y, and the values over the radius."""
    kinds = shapes.shape[2]
    start = point * kinds * _NODES + node
    hoop = load(shapes, start + 2 * _NODES) if kinds == 3 else _zeros()
    return load(shapes, start), load(shapes, start + _NODES), hoop


@kernel
def _add_stiffness(
    shapes: np.ndarray,
    nodes: int,
    D: np.ndarray,
    weight: np.ndarray,
    slots: np.ndarray,
    values: np.ndarray,
    scratch: np.ndarray,
) -> None:
    """Bᵀ D B, for eight nodes at a time.

    The scratch space has a block of −D B for each row of shapes, and a last block for one node's rows of the result.
    The two minus signs cancel: they are there because the fused operation is value − a b.
    """
    cells, points, kinds, _ = shapes.shape
    rows = points * kinds
    for cell in range(cells):
        for point in range(points):
            _unit_stresses(shapes, nodes, D, weight, cell * points + point, point * kinds * _BLOCK, scratch)
        for node in range(nodes):
            _stiffness_of_node(shapes, cell * rows, rows, node, scratch)
            for axis in range(2):
                row = 2 * node + axis
                first_entry = row * (row + 1) // 2
                start = rows * _BLOCK + 2 * axis * _NODES
                for column in range(row + 1):
                    other_node, other_axis = column >> 1, column & 1
                    slot = slots[cell, np.uint64(first_entry + column)]  # unsigned, to skip the test for wrapping
                    values[slot] += scratch[np.uint64(start + other_axis * _NODES + other_node)]


@helper
def _zeros() -> Any:
    return less(0.0, 0.0, 0.0)


@helper
def _unit_stresses(
    shapes: np.ndarray, nodes: int, D: np.ndarray, weight: np.ndarray, point: int, start: int, scratch: np.ndarray
) -> None:
    """−D B at one point, weighted: the stress of a unit ux and a unit uy at each node."""
    kinds = shapes.shape[2]
    for node in range(0, nodes, WIDTH):
        by_x, by_y, hoop = _rows_of_shapes(shapes, point, node)
        for pair in range(2 * kinds):  # of a row of shapes and an axis, whose strain this stress works in
            component = min(_STRAIN[pair], _ZZ)
            volume = 0.0 if _STRAIN[pair] == _NONE else weight[point]
            of_ux = less(0.0, volume * D[point, component, _XX], by_x)
            of_ux = less(of_ux, volume * D[point, component, _XY], by_y)
            of_ux = less(of_ux, volume * D[point, component, _ZZ], hoop)
            of_uy = less(0.0, volume * D[point, component, _XY], by_x)
            of_uy = less(of_uy, volume * D[point, component, _YY], by_y)
            at = start + pair * 2 * _NODES + node
            store(scratch, at, of_ux)
            store(scratch, at + _NODES, of_uy)


@helper
def _stiffness_of_node(shapes: np.ndarray, first_row: int, rows: int, node: int, scratch: np.ndarray) -> None:
    """The 2 × 2 stiffness between a node and each one up to it, into the last block of the scratch space."""
    for other in range(0, node + 1, WIDTH):
        xx = xy = yx = yy = _zeros()
        for row in range(rows):
            shape = spread(shapes, (first_row + row) * _NODES + node)
            stresses = row * _BLOCK + other
            xx = less(xx, shape, load(scratch, stresses))
            xy = less(xy, shape, load(scratch, stresses + _NODES))
            yx = less(yx, shape, load(scratch, stresses + 2 * _NODES))
            yy = less(yy, shape, load(scratch, stresses + 3 * _NODES))
        result = rows * _BLOCK + other
        store(scratch, result, xx)
        store(scratch, result + _NODES, xy)
        store(scratch, result + 2 * _NODES, yx)
        store(scratch, result + 3 * _NODES, yy)
