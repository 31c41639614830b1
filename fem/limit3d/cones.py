"""The passes of an interior-point iteration over all points and their semidefinite cones.

`normal_equations` gives the notation. Point n owns the cones from first[n] to first[n + 1].
"""

import numpy as np

from fem.kernel import helper, kernel
from fem.limit3d import matrices as m3
from fem.limit3d.matrices import ROOT_2, Rows
from fem.limit3d.program import ROWS, UNKNOWNS


@helper
def _rows(M: np.ndarray, k: int) -> Rows:
    return (M[k, 0], M[k, 1], M[k, 2]), (M[k, 3], M[k, 4], M[k, 5]), (M[k, 6], M[k, 7], M[k, 8])


@kernel
def scale(s: np.ndarray, z: np.ndarray, G: np.ndarray, M: np.ndarray, middle: np.ndarray, Q: np.ndarray) -> None:
    """Nesterov and Todd's scaling M, for which M s Mᵀ = M⁻ᵀ z M⁻¹ is the diagonal `middle`. Q is G, scaled."""
    for k in range(len(s)):
        root = m3.root(m3.unpacked(z, k))
        squares, rows = m3.diagonalised(m3.congruent(root, m3.unpacked(s, k)), root)
        for i in range(3):
            middle[k, i] = np.sqrt(squares[i])
            size = 1 / np.sqrt(middle[k, i])
            M[k, 3 * i], M[k, 3 * i + 1], M[k, 3 * i + 2] = size * rows[i][0], size * rows[i][1], size * rows[i][2]
        scaling = _rows(M, k)
        for j in range(UNKNOWNS):
            column = G[k, 0, j], G[k, 1, j], G[k, 2, j], G[k, 3, j] / ROOT_2, G[k, 4, j] / ROOT_2, G[k, 5, j] / ROOT_2
            xx, yy, zz, xy, yz, xz = m3.congruent(scaling, column)
            Q[k, 0, j], Q[k, 1, j], Q[k, 2, j] = xx, yy, zz
            Q[k, 3, j], Q[k, 4, j], Q[k, 5, j] = xy * ROOT_2, yz * ROOT_2, xz * ROOT_2


@kernel
def transform(M: np.ndarray, back: bool, values: np.ndarray, out: np.ndarray) -> None:
    """M values Mᵀ or, going `back`, Mᵀ values M."""
    for k in range(len(M)):
        scaling = m3.transposed(_rows(M, k)) if back else _rows(M, k)
        m3.pack(out, k, m3.congruent(scaling, m3.unpacked(values, k)))


@kernel
def orthonormalise(first: np.ndarray, floor: float, Q: np.ndarray, inverse: np.ndarray, products: np.ndarray) -> None:
    """Modified Gram-Schmidt on the rows of Q that each point has, with the root of the floor times I. Gives R⁻¹."""
    for n in range(len(inverse)):
        for i in range(UNKNOWNS):
            for j in range(UNKNOWNS):
                inverse[n, i, j] = i == j
        for pivot in range(UNKNOWNS):
            for j in range(UNKNOWNS):
                products[j] = 0
            for i in range(pivot + 1):
                for j in range(UNKNOWNS):
                    products[j] += floor * inverse[n, i, pivot] * inverse[n, i, j]
            for k in range(first[n], first[n + 1]):
                for i in range(6):
                    for j in range(UNKNOWNS):
                        products[j] += Q[k, i, pivot] * Q[k, i, j]
            square = products[pivot]
            for j in range(UNKNOWNS):
                products[j] = products[j] / square if j > pivot else 0.0
            size = 1 / np.sqrt(square)
            for i in range(pivot + 1):
                _eliminate(inverse, n, i, pivot, products, size)
            for k in range(first[n], first[n + 1]):
                for i in range(6):
                    _eliminate(Q, k, i, pivot, products, size)


@helper
def _eliminate(blocks: np.ndarray, k: int, i: int, pivot: int, shares: np.ndarray, size: float) -> None:
    value = blocks[k, i, pivot]
    for j in range(UNKNOWNS):
        blocks[k, i, j] -= value * shares[j]
    blocks[k, i, pivot] = value * size


@kernel
def assemble(scaled: np.ndarray, slots: np.ndarray, values: np.ndarray) -> None:
    """Add each point's block times its own transpose."""
    for n in range(len(scaled)):
        entry = 0
        for i in range(ROWS):
            for j in range(i + 1):
                total = 0.0
                for u in range(UNKNOWNS):
                    total += scaled[n, i, u] * scaled[n, j, u]
                values[slots[n, entry]] += total
                entry += 1


@kernel
def push(blocks: np.ndarray, rows: np.ndarray, x: np.ndarray, force: np.ndarray) -> None:
    """Add A x."""
    for n in range(len(blocks)):
        for i in range(ROWS):
            total = 0.0
            for u in range(UNKNOWNS):
                total += blocks[n, i, u] * x[n, u]
            force[rows[n, i]] += total


@kernel
def pull(blocks: np.ndarray, rows: np.ndarray, v: np.ndarray, out: np.ndarray) -> None:
    """Add Aᵀ v."""
    for n in range(len(blocks)):
        for i in range(ROWS):
            speed = v[rows[n, i]]
            for u in range(UNKNOWNS):
                out[n, u] += blocks[n, i, u] * speed


@kernel
def spread(blocks: np.ndarray, owner: np.ndarray, x: np.ndarray, out: np.ndarray) -> None:
    """Add G x."""
    for k in range(len(blocks)):
        n = owner[k]
        for i in range(6):
            total = 0.0
            for u in range(UNKNOWNS):
                total += blocks[k, i, u] * x[n, u]
            out[k, i] += total


@kernel
def collect(blocks: np.ndarray, owner: np.ndarray, z: np.ndarray, out: np.ndarray) -> None:
    """Add Gᵀ z."""
    for k in range(len(blocks)):
        n = owner[k]
        for i in range(6):
            flow = z[k, i]
            for u in range(UNKNOWNS):
                out[n, u] += blocks[k, i, u] * flow


@kernel
def longest(middle: np.ndarray, step: np.ndarray) -> float:
    """The length at which a scaled step leaves the cones."""
    least = -1e-9
    for k in range(len(middle)):
        x, y, z = 1 / np.sqrt(middle[k, 0]), 1 / np.sqrt(middle[k, 1]), 1 / np.sqrt(middle[k, 2])
        axes = (x, 0.0, 0.0), (0.0, y, 0.0), (0.0, 0.0, z)
        relative = m3.congruent(axes, m3.unpacked(step, k))
        if not m3.exceeds(relative, least):
            least = min(least, min(m3.diagonalised(relative, axes)[0]))
    return -1 / least


@helper
def _divided(middle: np.ndarray, k: int, r: m3.Symmetric) -> m3.Symmetric:
    """The matrix whose Jordan product with the diagonal is r."""
    x, y, z = middle[k, 0], middle[k, 1], middle[k, 2]
    return r[0] / x, r[1] / y, r[2] / z, 2 * r[3] / (x + y), 2 * r[4] / (y + z), 2 * r[5] / (x + z)


@kernel
def correct(middle: np.ndarray, ds: np.ndarray, dz: np.ndarray, target: float, aim: np.ndarray) -> None:
    """Mehrotra's aim for ds + dz: a product of s and z at the target, allowing for that of the last steps."""
    for k in range(len(middle)):
        xx, yy, zz, xy, yz, xz = m3.jordan(m3.unpacked(ds, k), m3.unpacked(dz, k))
        x, y, z = middle[k, 0], middle[k, 1], middle[k, 2]
        wanted = target - xx - x * x, target - yy - y * y, target - zz - z * z, -xy, -yz, -xz
        m3.pack(aim, k, _divided(middle, k, wanted))


@kernel
def recentre(
    middle: np.ndarray,
    ds: np.ndarray,
    dz: np.ndarray,
    primal: float,
    dual: float,
    low: float,
    high: float,
    aim: np.ndarray,
) -> None:
    """Gondzio's (1996) addition to the aim, which draws outlying products, after a trial step, towards a range."""
    for k in range(len(middle)):
        product = m3.jordan(_stepped(middle, k, ds, primal), _stepped(middle, k, dz, dual))
        if m3.exceeds(product, low) and product[0] + product[1] + product[2] < high:
            continue
        values, vectors = m3.diagonalised(product, ((1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)))
        x, y, z = _pulled(values[0], low, high), _pulled(values[1], low, high), _pulled(values[2], low, high)
        change = _divided(middle, k, m3.congruent(m3.transposed(vectors), (x, y, z, 0.0, 0.0, 0.0)))
        for i in range(6):
            aim[k, i] += change[i] * (1.0 if i < 3 else ROOT_2)


@helper
def _stepped(middle: np.ndarray, k: int, step: np.ndarray, length: float) -> m3.Symmetric:
    xx, yy, zz, xy, yz, xz = m3.unpacked(step, k)
    x, y, z = middle[k, 0], middle[k, 1], middle[k, 2]
    return x + length * xx, y + length * yy, z + length * zz, length * xy, length * yz, length * xz


@helper
def _pulled(value: float, low: float, high: float) -> float:
    return low - value if value < low else max(min(high - value, 0.0), -high)
