import sys
from itertools import product

import numpy as np
import pytest

from fem.linalg.factorisation import NotPositiveDefinite
from fem.linalg.large_fronts import DissectedCholesky


def lattice(seed):
    """Bricks with two unknowns at each corner, some of them held, and a few unknowns that are coupled to nothing."""
    random = np.random.default_rng(seed)
    shape = random.integers(2, 8, 3)
    size = 2 * shape.prod() + 3
    number = np.minimum(random.permutation(size + 20), size)[: 2 * shape.prod()].reshape(*shape, 2)
    corners = [
        number[i : shape[0] - 1 + i, j : shape[1] - 1 + j, k : shape[2] - 1 + k]
        for i, j, k in product((0, 1), repeat=3)
    ]
    blocks = np.concatenate(corners, axis=3).reshape(-1, 16), np.arange(size)[:, None]
    matrix, dense, entries = DissectedCholesky(size, *blocks), np.zeros((size + 1, size + 1)), []
    for unknowns in blocks:
        root = random.normal(size=(*unknowns.shape, unknowns.shape[1] + 8))
        values = root @ root.swapaxes(1, 2)
        np.add.at(dense, (unknowns[:, :, None], unknowns[:, None]), values)
        entries.append(values[:, *np.tril_indices(unknowns.shape[1])])

    def fill():
        matrix.values[:] = 0
        for slots, values in zip(matrix.slots, entries, strict=True):
            np.add.at(matrix.values, slots, values)

    return matrix, fill, dense[:-1, :-1], random.normal(size=size)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("has_metis", [True, False])
def test_the_solution_is_lapacks_in_each_precision(seed, has_metis, monkeypatch):
    if not has_metis:
        monkeypatch.setitem(sys.modules, "pymetis", None)
    matrix, fill, dense, right_side = lattice(seed)
    expected = np.linalg.solve(dense, right_side)
    for precision, error in ((np.float32, 1e-5), (np.float64, 1e-13), (np.float64, 1e-13)):
        matrix.work_in(precision)
        fill()
        matrix.factorise()
        assert matrix.solve(right_side) == pytest.approx(expected, abs=error * np.abs(expected).max())
        assert np.sum(matrix.forward(right_side) ** 2) == pytest.approx(right_side @ expected, rel=10 * error)


def test_an_indefinite_matrix_is_refused_and_leaves_nothing_behind():
    matrix, fill, dense, right_side = lattice(1)
    fill()
    matrix.values[matrix.diagonal[5]] = -1
    with pytest.raises(NotPositiveDefinite):
        matrix.factorise()
    fill()
    matrix.factorise()
    assert matrix.solve(right_side) == pytest.approx(np.linalg.solve(dense, right_side))
