"""The arithmetic at integration points that each iteration repeats, which is several times quicker in compiled loops.

Arrays have a row to a point, of up to four components. The loops read each row as four numbers, filled up with zeros.
"""

import numpy as np

from fem.kernel import helper, kernel

Row = tuple[float, float, float, float]
# Below this θ, a speck of soil with no strength runs further away with each iteration.
_LEAST_THETA = 1e-7


def norms(vectors: np.ndarray) -> np.ndarray:
    return np.sqrt(np.square(vectors) @ np.ones(vectors.shape[1]))


def times(matrices: np.ndarray, vectors: np.ndarray) -> np.ndarray:
    """Each point's matrix times its vector."""
    products = np.empty(vectors.shape)
    _times(matrices.reshape(-1, vectors.shape[1]), vectors, products)
    return products


def scaled(factors: np.ndarray, vectors: np.ndarray) -> np.ndarray:
    """Each point's factor times its vector."""
    return (np.repeat(factors, vectors.shape[1]) * vectors.ravel()).reshape(vectors.shape)


def blended(estimate: np.ndarray, trial: np.ndarray, reach: float, floor: float) -> tuple[np.ndarray, np.ndarray]:
    """θ, and σ + θ (trial − σ), which lies within reach (|σ| + floor) of the estimate σ."""
    theta, blend = np.empty(len(trial)), np.empty(trial.shape)
    _blend(estimate, trial, reach, floor, theta, blend)
    return theta, blend


def damp(tangent: np.ndarray, elastic: np.ndarray, theta: np.ndarray, damping: float) -> None:
    """Turn each tangent into θ ((1 − damping) tangent + damping elastic)."""
    _damp(tangent.reshape(len(theta), -1), elastic.reshape(len(theta), -1), theta, damping)


@helper
def _row(array: np.ndarray, k: int) -> Row:
    count = array.shape[1]
    return (
        array[k, 0],
        array[k, 1] if count > 1 else 0.0,
        array[k, 2] if count > 2 else 0.0,
        array[k, 3] if count > 3 else 0.0,
    )


@helper
def _less(a: Row, b: Row) -> Row:
    return a[0] - b[0], a[1] - b[1], a[2] - b[2], a[3] - b[3]


@helper
def _dot(a: Row, b: Row) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3]


@helper
def _norm(a: Row) -> float:
    return np.sqrt(_dot(a, a))


@kernel
def _times(rows: np.ndarray, vectors: np.ndarray, products: np.ndarray) -> None:
    count = vectors.shape[1]
    for k in range(len(vectors)):
        vector = _row(vectors, k)
        for i in range(4):
            if i < count:
                products[k, i] = _dot(_row(rows, np.uint64(k * count + i)), vector)


@kernel
def _blend(
    estimate: np.ndarray, trial: np.ndarray, reach: float, floor: float, theta: np.ndarray, blend: np.ndarray
) -> None:
    for k in range(len(trial)):
        stress = _row(estimate, k)
        overshoot = _less(_row(trial, k), stress)
        allowed = reach * (_norm(stress) + floor)
        share = allowed / (allowed + _norm(overshoot))
        theta[k] = share = _LEAST_THETA if share < _LEAST_THETA else share
        for i in range(4):
            if i < trial.shape[1]:
                blend[k, i] = stress[i] + share * overshoot[i]


@kernel
def _damp(tangent: np.ndarray, elastic: np.ndarray, theta: np.ndarray, damping: float) -> None:
    for k in range(len(theta)):
        of_tangent, of_elastic = (1 - damping) * theta[k], damping * theta[k]
        for i in range(tangent.shape[1]):
            tangent[k, i] = of_tangent * tangent[k, i] + of_elastic * elastic[k, i]


@kernel
def flow_work(
    start: np.ndarray,
    trial: np.ndarray,
    estimate: np.ndarray,
    stress: np.ndarray,
    theta: np.ndarray,
    weight: np.ndarray,
    floor: float,
) -> tuple[float, float]:
    """The work of the strain that is neither elastic nor allowed by the flow rule, and of all the strain.

    `weight` is each point's volume over its stiffness, which turns differences of stress into strains.
    """
    wrong = whole = 0.0
    for k in range(len(stress)):
        returned = _row(stress, k)
        size = weight[k] * (_norm(returned) + floor)
        wrong += size * _norm(_less(returned, _row(estimate, k))) * (1 / theta[k] - 1)
        whole += size * _norm(_less(_row(trial, k), _row(start, k)))
    return wrong, whole
