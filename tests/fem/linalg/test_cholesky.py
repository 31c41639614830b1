import numpy as np
import pytest
from scipy import sparse

from fem.linalg import ordering
from fem.linalg.cholesky import Cholesky
from fem.linalg.factorisation import NotPositiveDefinite


def random_system(seed):
    """Blocks of two widths over a band of unknowns, of which some are held, repeated or coupled to nothing."""
    random = np.random.default_rng(seed)
    size = int(random.integers(1, 400))
    blocks = [
        (random.integers(size, size=(count, 1)) + random.integers(25, size=(count, width))).clip(max=size)
        for count, width in ((random.integers(1, 150), random.integers(1, 20)), (3, 5))
    ]
    blocks = [np.array([np.where(np.triu(row == row[:, None], 1).any(axis=0), size, row) for row in b]) for b in blocks]
    blocks.append(np.arange(size)[:, None])
    matrix, dense, entries = Cholesky(size, *blocks), np.zeros((size + 1, size + 1)), []
    for unknowns in blocks:
        root = random.normal(size=(*unknowns.shape, unknowns.shape[1] + 2))
        values = root @ root.swapaxes(1, 2)
        np.add.at(dense, (unknowns[:, :, None], unknowns[:, None]), values)
        entries.append(values[:, *np.tril_indices(unknowns.shape[1])])

    def fill():
        matrix.values[:] = 0
        for slots, values in zip(matrix.slots, entries, strict=True):
            np.add.at(matrix.values, slots, values)

    return matrix, fill, dense[:-1, :-1], random.normal(size=size)


@pytest.mark.parametrize("seed", range(30))
def test_solution_is_cholmods_each_time(seed):
    cvxopt, cholmod = pytest.importorskip("cvxopt"), pytest.importorskip("cvxopt.cholmod")
    matrix, fill, dense, right_side = random_system(seed)
    entries, expected = sparse.coo_array(dense), cvxopt.matrix(right_side)
    cholmod.linsolve(cvxopt.spmatrix(entries.data, entries.row.tolist(), entries.col.tolist()), expected)
    for _ in range(2):
        fill()
        assert matrix.values[matrix.diagonal] == pytest.approx(np.diag(dense))
        matrix.factorise()
        assert matrix.solve(right_side) == pytest.approx(np.ravel(expected), rel=1e-9, abs=1e-11)


@pytest.mark.parametrize("bad", [-1.0, np.nan])
def test_indefinite_matrix_is_refused_and_leaves_nothing_behind(bad):
    matrix, fill, dense, right_side = random_system(3)
    fill()
    matrix.values[matrix.diagonal[len(dense) // 2]] = bad
    with pytest.raises(NotPositiveDefinite):
        matrix.factorise()
    fill()
    matrix.factorise()
    assert dense @ matrix.solve(right_side) == pytest.approx(right_side)


def test_a_blank_matrix_shares_no_numbers_with_its_original():
    matrix, fill, dense, right_side = random_system(3)
    fill()
    matrix.factorise()
    other = matrix.blank()
    assert not other.values.any()
    other.values[other.diagonal] = 2
    other.factorise()
    assert other.solve(right_side) == pytest.approx(right_side / 2)
    assert dense @ matrix.solve(right_side) == pytest.approx(right_side)


@pytest.mark.parametrize("room", [1, 4])
def test_the_fill_of_a_grid_is_near_that_of_nested_dissection(monkeypatch, room):
    """George (1973) has 7.75 n² log₂ n entries for n × n squares, and a banded order has n³."""
    monkeypatch.setattr(ordering, "_ROOM", room)
    n = 100
    points = np.arange((n + 1) ** 2).reshape(n + 1, n + 1)
    corners = np.stack([points[:-1, :-1], points[1:, :-1], points[:-1, 1:], points[1:, 1:]], axis=2)
    found = ordering.eliminate(np.ones(points.size, dtype=int), np.repeat(np.arange(n * n), 4), corners.ravel())
    pivots = np.bincount(found.front)
    entries = pivots * (pivots + 1) / 2 + pivots * np.bincount(found.owner, minlength=len(pivots))
    assert pivots.sum() == points.size
    assert entries.sum() < 7.75 * n**2 * np.log2(n)
