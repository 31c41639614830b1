"""Arithmetic on one 3 × 3 matrix, for kernels. A symmetric one is (xx, yy, zz, xy, yz, xz), and any other its rows."""

import numpy as np

from fem.kernel import helper

Triple = tuple[float, float, float]
Symmetric = tuple[float, float, float, float, float, float]
Rows = tuple[Triple, Triple, Triple]

ROOT_2 = 2**0.5
_ROTATIONS = 24  # Jacobi's method needs about 9


@helper
def unpacked(array: np.ndarray, k: int) -> Symmetric:
    return array[k, 0], array[k, 1], array[k, 2], array[k, 3] / ROOT_2, array[k, 4] / ROOT_2, array[k, 5] / ROOT_2


@helper
def pack(array: np.ndarray, k: int, m: Symmetric) -> None:
    array[k, 0], array[k, 1], array[k, 2] = m[0], m[1], m[2]
    array[k, 3], array[k, 4], array[k, 5] = m[3] * ROOT_2, m[4] * ROOT_2, m[5] * ROOT_2


@helper
def dot(a: Triple, b: Triple) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@helper
def combined(p: float, a: Triple, q: float, b: Triple) -> Triple:
    return p * a[0] + q * b[0], p * a[1] + q * b[1], p * a[2] + q * b[2]


@helper
def rows_of(m: Symmetric) -> Rows:
    return (m[0], m[3], m[5]), (m[3], m[1], m[4]), (m[5], m[4], m[2])


@helper
def transposed(M: Rows) -> Rows:
    return (M[0][0], M[1][0], M[2][0]), (M[0][1], M[1][1], M[2][1]), (M[0][2], M[1][2], M[2][2])


@helper
def times(M: Rows, a: Triple) -> Triple:
    return dot(M[0], a), dot(M[1], a), dot(M[2], a)


@helper
def congruent(M: Rows, m: Symmetric) -> Symmetric:
    """M m Mᵀ"""
    rows = rows_of(m)
    a, b, c = times(rows, M[0]), times(rows, M[1]), times(rows, M[2])
    return dot(M[0], a), dot(M[1], b), dot(M[2], c), dot(M[0], b), dot(M[1], c), dot(M[0], c)


@helper
def jordan(p: Symmetric, q: Symmetric) -> Symmetric:
    """(p q + q p)/2"""
    a, b = rows_of(p), rows_of(q)
    xy, yz, xz = dot(a[0], b[1]) + dot(a[1], b[0]), dot(a[1], b[2]) + dot(a[2], b[1]), dot(a[0], b[2]) + dot(a[2], b[0])
    return dot(a[0], b[0]), dot(a[1], b[1]), dot(a[2], b[2]), xy / 2, yz / 2, xz / 2


@helper
def root(m: Symmetric) -> Rows:
    """The upper triangle U for which UᵀU = m."""
    xx = np.sqrt(m[0])
    xy, xz = m[3] / xx, m[5] / xx
    yy = np.sqrt(m[1] - xy * xy)
    yz = (m[4] - xy * xz) / yy
    return (xx, xy, xz), (0.0, yy, yz), (0.0, 0.0, np.sqrt(m[2] - xz * xz - yz * yz))


@helper
def exceeds(m: Symmetric, least: float) -> bool:
    """Whether all its eigenvalues do."""
    xx, yy, zz = m[0] - least, m[1] - least, m[2] - least
    minor = xx * yy - m[3] * m[3]
    determinant = zz * minor - xx * m[4] * m[4] - yy * m[5] * m[5] + 2 * m[3] * m[4] * m[5]
    return (xx > 0) & (minor > 0) & (determinant > 0)


@helper
def diagonalised(m: Symmetric, M: Rows) -> tuple[Triple, Rows]:
    """The eigenvalues of m, and V M, where the rows of V are its eigenvectors.

    Each of Jacobi's rotations clears the entry xy, and then the axes change places so that another entry is there.
    """
    xx, yy, zz, xy, yz, xz = m
    x, y, z = M
    for _ in range(_ROTATIONS):
        if xy * xy + yz * yz + xz * xz <= 1e-16 * (xx * xx + yy * yy + zz * zz):
            break
        half = (yy - xx) / 2
        tan = xy / (half + np.copysign(np.sqrt(half * half + xy * xy) + 1e-300, half))
        cos = 1 / np.sqrt(1 + tan * tan)
        sin = tan * cos
        xx, yy, zz, xy, yz, xz = yy + tan * xy, zz, xx - tan * xy, sin * xz + cos * yz, cos * xz - sin * yz, 0.0
        x, y, z = combined(sin, x, cos, y), z, combined(cos, x, -sin, y)
    return (xx, yy, zz), (x, y, z)
