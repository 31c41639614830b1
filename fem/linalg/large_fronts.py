"""The multifrontal Cholesky factorisation for solid meshes, whose fronts are large enough for BLAS."""

import numpy as np

from fem.kernel import helper, kernel
from fem.linalg import blas
from fem.linalg.blas import address
from fem.linalg.cholesky import depths, places_in_parents, places_of_entries
from fem.linalg.dissection import plan_by_dissection
from fem.linalg.factorisation import NotPositiveDefinite

# Columns of the layout, which has a row for each front.
_PIVOTS, _LENGTH, _PANEL, _UPDATE, _START, _CHILD, _SIBLING, _FIRST_RUN, _LAST_RUN = range(9)


class DissectedCholesky:
    """A `Factorisation`. The factor takes the place of `values`.

    Each front is stored by columns. Those of its pivots make its panel, which is kept. The rest is its update, which
    waits for its parent on one of two stacks: a parent's is on the other, so it can be made while they are read.
    """

    def __init__(self, size: int, *blocks: np.ndarray, cells: np.ndarray | None = None) -> None:
        widths = np.concatenate([np.full(len(each), each.shape[1]) for each in blocks])
        cell = np.repeat(np.arange(len(widths)) if cells is None else cells, widths)
        unknown = np.concatenate([each.ravel() for each in blocks])
        free = unknown < size
        self._fronts = fronts = plan_by_dissection(size, unknown[free], cell[free])
        self._unknowns = fronts.unknowns.astype(np.uint32)
        self._place = np.full(size + 1, size)  # of each of the caller's unknowns, in the order of elimination
        self._place[fronts.order] = np.arange(size)

        pivots, lengths = np.diff(fronts.first), np.diff(fronts.start)
        passed = lengths - pivots
        self.operations = float((lengths.astype(float) ** 3 - passed.astype(float) ** 3).sum() / 3)
        panel = np.r_[0, np.cumsum(pivots * lengths)]
        update, stack_size = _stacked(passed**2, fronts.parent)
        bin_slot = int(panel[-1])  # which collects the entries of held unknowns

        # The rows that a front passes up go in runs, each to consecutive rows of its parent.
        owner = np.repeat(np.arange(len(pivots)), lengths)
        row = np.arange(len(owner)) - fronts.start[owner] - pivots[owner]
        target = places_in_parents(fronts).astype(int)
        begins = (row == 0) | ((row > 0) & (np.diff(target, prepend=0) != 1))
        run_owner, run_row = owner[begins], row[begins]
        run_end = np.where(np.diff(run_owner, append=-1) == 0, np.roll(run_row, -1), passed[run_owner])
        self._runs = np.column_stack([run_row, run_end, target[begins]])
        first_run = np.searchsorted(run_owner, np.arange(len(pivots) + 1))
        child, sibling = _family(fronts.parent)
        self._layout = np.column_stack(
            [pivots, lengths, panel[:-1], update, fronts.start[:-1], child, sibling, first_run[:-1], first_run[1:]]
        )

        self.diagonal, self.slots = places_of_entries(fronts, self._place, panel, lengths, blocks)
        self._sizes = bin_slot + 1, stack_size + 1, lengths.max()
        self.memory = 8 * sum(self._sizes)  # bytes, in double precision
        self.work_in(np.float64)

    def work_in(self, precision: type) -> None:
        """Single precision is twice as fast. After a change, the matrix must be filled again."""
        self.values, self._stacks, self._front = (np.empty(size, dtype=precision) for size in self._sizes)
        self._work = blas.workspace(precision)

    def factorise(self) -> None:
        if not _factorise(self._layout, self._runs, self.values, self._stacks, self._work):
            raise NotPositiveDefinite

    def solve(self, right_side: np.ndarray) -> np.ndarray:
        return self.backward(self.forward(right_side))

    def forward(self, right_side: np.ndarray) -> np.ndarray:
        half = right_side[self._fronts.order].astype(self.values.dtype)
        _forward(self._layout, self._unknowns, self.values, half, self._front, self._work)
        return half.astype(float)

    def backward(self, half: np.ndarray) -> np.ndarray:
        half = half.astype(self.values.dtype)
        _backward(self._layout, self._unknowns, self.values, half, self._front, self._work)
        return half[self._place[:-1]].astype(float)


def _stacked(sizes: np.ndarray, parent: np.ndarray) -> tuple[np.ndarray, int]:
    """Where each update lies, and the room for both stacks. One grows from each end of that room."""
    from_children = np.bincount(parent + 1, sizes, len(parent) + 1)[1:].astype(int)
    is_odd = depths(parent) % 2
    heights, tops, room = [0, 0], [], 0
    for size, freed, stack in zip(sizes.tolist(), from_children.tolist(), is_odd.tolist(), strict=True):
        heights[stack] += size
        tops.append(heights[stack])
        room = max(room, sum(heights))
        heights[1 - stack] -= freed
    return np.where(is_odd, room - np.array(tops), tops - sizes), room


def _family(parent: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each front's last child, and the child of its parent before it; −1 if there is none."""
    child, sibling = [-1] * (len(parent) + 1), []
    for front, above in enumerate(parent.tolist()):
        sibling.append(child[above])
        child[above] = front
    return np.array(child[:-1]), np.array(sibling)


@kernel
def _factorise(layout: np.ndarray, runs: np.ndarray, panels: np.ndarray, stacks: np.ndarray, work: np.ndarray) -> bool:
    for front in range(len(layout)):
        pivots, length, panel = layout[front, _PIVOTS], layout[front, _LENGTH], layout[front, _PANEL]
        passed, update = length - pivots, layout[front, _UPDATE]
        _gather(layout, runs, stacks, front, 0, pivots, panels, panel, length)
        if not blas.cholesky(work, pivots, address(panels, panel), length):
            return False
        if passed:
            below = address(panels, panel + pivots)
            blas.divide_right(work, passed, pivots, address(panels, panel), below, length)
            blas.minus_square(work, passed, pivots, below, length, address(stacks, update))
            _gather(layout, runs, stacks, front, pivots, length, stacks, update - pivots * (passed + 1), passed)
    return True


@helper
def _gather(
    layout: np.ndarray,
    runs: np.ndarray,
    stacks: np.ndarray,
    front: int,
    first: int,
    last: int,
    into: np.ndarray,
    origin: int,
    stride: int,
) -> None:
    """Add the children's updates to some columns of a front, whose entry (i, j) is into[origin + i + j × stride]."""
    child = layout[front, _CHILD]
    while child >= 0:
        size, update = layout[child, _LENGTH] - layout[child, _PIVOTS], layout[child, _UPDATE]
        for run in range(layout[child, _FIRST_RUN], layout[child, _LAST_RUN]):
            for column in range(runs[run, 0], runs[run, 1]):
                j = runs[run, 2] + column - runs[run, 0]
                if first <= j < last:
                    source, target = update + column * size, origin + j * stride
                    _add(stacks, source + column, into, target + j, runs[run, 1] - column)
                    for lower in range(run + 1, layout[child, _LAST_RUN]):
                        row = runs[lower, 0]
                        _add(stacks, source + row, into, target + runs[lower, 2], runs[lower, 1] - row)
        child = layout[child, _SIBLING]


@helper
def _add(source: np.ndarray, start: int, target: np.ndarray, target_start: int, count: int) -> None:
    """Unsigned indices spare the test for wrapping round."""
    for i in range(count):
        target[np.uint64(target_start + i)] += source[np.uint64(start + i)]


@kernel
def _forward(
    layout: np.ndarray, unknowns: np.ndarray, L: np.ndarray, x: np.ndarray, rest: np.ndarray, work: np.ndarray
) -> None:
    """Turn x into L⁻¹ x."""
    for front in range(len(layout)):
        pivots, length, panel = layout[front, _PIVOTS], layout[front, _LENGTH], layout[front, _PANEL]
        passed, start = length - pivots, layout[front, _START]
        own = address(x, np.int64(unknowns[start]))
        blas.divide_vector(work, False, pivots, address(L, panel), length, own)
        for i in range(passed):
            rest[i] = x[unknowns[start + pivots + i]]
        blas.subtract_product(work, False, passed, pivots, address(L, panel + pivots), length, own, address(rest, 0))
        for i in range(passed):
            x[unknowns[start + pivots + i]] = rest[i]


@kernel
def _backward(
    layout: np.ndarray, unknowns: np.ndarray, L: np.ndarray, x: np.ndarray, rest: np.ndarray, work: np.ndarray
) -> None:
    """Turn x into L⁻ᵀ x."""
    for front in range(len(layout) - 1, -1, -1):
        pivots, length, panel = layout[front, _PIVOTS], layout[front, _LENGTH], layout[front, _PANEL]
        passed, start = length - pivots, layout[front, _START]
        own = address(x, np.int64(unknowns[start]))
        for i in range(passed):
            rest[i] = x[unknowns[start + pivots + i]]
        blas.subtract_product(work, True, passed, pivots, address(L, panel + pivots), length, address(rest, 0), own)
        blas.divide_vector(work, True, pivots, address(L, panel), length, own)
