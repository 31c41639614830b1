"""Symmetric positive definite systems of a fixed pattern, planned once and factorised many times.

The fronts are too small for BLAS to run near its peak, which is why the dense arithmetic is written out here.
"""

import copy
from functools import cached_property

import numpy as np

from fem.kernel import helper, kernel
from fem.linalg.factorisation import NotPositiveDefinite
from fem.linalg.fronts import Fronts, plan
from fem.linalg.simd import WIDTH, aligned_zeros, less, load, spread, store, times, total

_ROWS = 4  # of a tile, which is eight wide and fills the registers
# Columns of the layout, which has a row for each front.
_PIVOTS, _LENGTH, _STRIDE, _PANEL, _SCRATCH, _START, _PARENT = range(7)


class Cholesky:
    """The multifrontal `Factorisation` for plane meshes. The factor takes the place of `values`.

    Each front is stored by rows. Those of its pivots make its panel, which is kept. The others are only passed up to
    its parent, so they lie in scratch space after all the panels, which the fronts of one depth in the tree share.
    """

    def __init__(self, size: int, *blocks: np.ndarray, cells: np.ndarray | None = None) -> None:
        widths = np.concatenate([np.full(len(each), each.shape[1]) for each in blocks])
        cell = np.repeat(np.arange(len(widths)) if cells is None else cells, widths)
        unknown = np.concatenate([each.ravel() for each in blocks])
        free = unknown < size
        self._fronts = fronts = plan(size, unknown[free], cell[free])
        self._unknowns = fronts.unknowns.astype(np.uint32)
        self._in_parent = places_in_parents(fronts)
        self._place = np.full(size + 1, size)  # of each of the caller's unknowns, in the order of elimination
        self._place[fronts.order] = np.arange(size)

        pivots, lengths = np.diff(fronts.first), np.diff(fronts.start)
        stride = (lengths + WIDTH - 1) // WIDTH * WIDTH  # whole vectors, so that none straddles two lines of the cache
        panel = np.r_[0, np.cumsum(pivots * stride)]
        bin_slot = panel[-1]  # which collects the entries of held unknowns
        depth = depths(fronts.parent)
        room_at_depth = np.zeros(depth.max() + 1, dtype=int)
        np.maximum.at(room_at_depth, depth, (lengths - pivots + _ROWS) * stride)
        scratch_at_depth = bin_slot + WIDTH + np.r_[0, np.cumsum(room_at_depth)]
        scratch = scratch_at_depth[depth] - pivots * stride  # where row 0 would be, so that rows keep their numbers
        self._layout = np.column_stack([pivots, lengths, stride, panel[:-1], scratch, fronts.start[:-1], fronts.parent])
        self._bin_slot, self._room = bin_slot, scratch_at_depth[-1]

        self.diagonal, self.slots = places_of_entries(fronts, self._place, panel, stride, blocks)

    @cached_property
    def _memory(self) -> np.ndarray:
        return aligned_zeros(self._room)

    @cached_property
    def _front(self) -> np.ndarray:
        return np.zeros(self._layout[:, _STRIDE].max() + WIDTH)

    @cached_property
    def values(self) -> np.ndarray:
        return self._memory[: self._bin_slot + 1]

    def blank(self) -> "Cholesky":
        """Another matrix of this pattern, which shares the plan, and takes no more memory until it is used."""
        other = copy.copy(self)
        for name in ("_memory", "_front", "values"):
            vars(other).pop(name, None)
        return other

    def factorise(self) -> None:
        if not _factorise(self._layout, self._in_parent, self._memory):
            self._memory[:] = 0
            raise NotPositiveDefinite

    def solve(self, right_side: np.ndarray) -> np.ndarray:
        return self.backward(self.forward(right_side))

    def forward(self, right_side: np.ndarray) -> np.ndarray:
        """The first half of a solve. The product of the halves of a and b is a · solve(b)."""
        half = right_side[self._fronts.order]
        _forward(self._layout, self._unknowns, self._memory, half, self._front)
        return half

    def backward(self, half: np.ndarray) -> np.ndarray:
        """The second half, which overwrites the first."""
        _backward(self._layout, self._unknowns, self._memory, half, self._front)
        return half[self._place[:-1]]


def places_of_entries(
    fronts: Fronts, place: np.ndarray, panel: np.ndarray, stride: np.ndarray, blocks: tuple[np.ndarray, ...]
) -> tuple[np.ndarray, list[np.ndarray]]:
    """A `Factorisation`'s diagonal and slots, where each pivot has a line of its front's panel.

    `place` is each unknown's in the order of elimination. The entries of held ones go just after the last panel.
    """
    pivots, unknowns = np.diff(fronts.first), fronts.unknowns.astype(np.uint32)
    front = np.repeat(np.arange(len(pivots)), pivots)  # in which each unknown is a pivot
    within_front = np.arange(len(front)) - fronts.first[front]
    line_start = panel[front] + within_front * stride[front]
    all_slots = []
    for each in blocks:
        count, width = each.shape
        slots = np.empty((count, width * (width + 1) // 2), dtype=np.uint32)
        _find_slots(place[each], front, line_start, fronts.start, unknowns, panel[-1], slots)
        all_slots.append(slots)
    return (line_start + within_front)[place[:-1]], all_slots


def places_in_parents(fronts: Fronts) -> np.ndarray:
    """Where each unknown of each front stands among those of its parent. For pivots it means nothing."""
    size = len(fronts.order)
    front = np.repeat(np.arange(len(fronts.parent)), np.diff(fronts.start))
    parent = fronts.parent[front]
    found = np.searchsorted(front * size + fronts.unknowns, parent * size + fronts.unknowns)
    return (found - fronts.start[np.maximum(parent, 0)]).astype(np.uint32)


def depths(parent: np.ndarray) -> np.ndarray:
    """Each front's steps from its root, by jumps that double. The entry appended is the one that −1 points at."""
    depth = np.append(parent >= 0, 0)
    above = np.append(parent, -1)
    while above.max() >= 0:
        depth = depth + depth[above]
        above = above[above]
    return depth[:-1]


@kernel
def _find_slots(
    blocks: np.ndarray,
    front: np.ndarray,
    row: np.ndarray,
    start: np.ndarray,
    unknowns: np.ndarray,
    bin_slot: int,
    slots: np.ndarray,
) -> None:
    """An entry lies in the row of its earlier unknown. Bisection finds the later one among that front's unknowns."""
    for block in range(len(blocks)):
        entry = 0
        for i in range(blocks.shape[1]):
            for j in range(i + 1):
                a, b = blocks[block, i], blocks[block, j]
                early, late = (a, b) if a < b else (b, a)
                slot = bin_slot
                if late < len(front):
                    low = first = start[front[early]]
                    span = start[front[early] + 1] - low
                    while span > 1:
                        half = span >> 1
                        low += half * (unknowns[low + half] <= late)
                        span -= half
                    slot = row[early] + low - first
                slots[block, entry] = slot
                entry += 1


@kernel
def _factorise(layout: np.ndarray, in_parent: np.ndarray, A: np.ndarray) -> bool:
    """Turn the upper triangle of A into U, for which UᵀU = A, with reciprocals on its diagonal."""
    for front in range(len(layout)):
        pivots, length, stride = layout[front, _PIVOTS], layout[front, _LENGTH], layout[front, _STRIDE]
        panel, scratch = layout[front, _PANEL], layout[front, _SCRATCH]
        start, parent = layout[front, _START], layout[front, _PARENT]
        for i in range(0, length, _ROWS):
            left = i & -WIDTH  # the first column of the vector that holds the diagonal
            r0 = (panel if i < pivots else scratch) + i * stride
            r1 = (panel if i + 1 < pivots else scratch) + (i + 1) * stride
            r2 = (panel if i + 2 < pivots else scratch) + (i + 2) * stride
            r3 = (panel if i + 3 < pivots else scratch) + (i + 3) * stride
            # Take the finished rows off the four rows from i, a tile at a time.
            done = panel + (i if i < pivots else pivots) * stride
            for j in range(left, length, WIDTH):
                a0, a1, a2, a3 = load(A, r0 + j), load(A, r1 + j), load(A, r2 + j), load(A, r3 + j)
                k = panel
                while k < done:
                    u = load(A, k + j)
                    a0, a1 = less(a0, spread(A, k + i), u), less(a1, spread(A, k + i + 1), u)
                    a2, a3 = less(a2, spread(A, k + i + 2), u), less(a3, spread(A, k + i + 3), u)
                    k += stride
                store(A, r0 + j, a0)
                store(A, r1 + j, a1)
                store(A, r2 + j, a2)
                store(A, r3 + j, a3)
            # Eliminate the pivots among these four.
            for k in range(i, i + _ROWS if i + _ROWS < pivots else pivots):
                row = panel + k * stride
                if not A[row + k] > 0:
                    return False
                scale = 1 / np.sqrt(A[row + k])
                for j in range(left, length, WIDTH):
                    store(A, row + j, times(scale, load(A, row + j)))
                for m in range(k + 1, i + _ROWS):
                    below, factor = (panel if m < pivots else scratch) + m * stride, A[row + m]
                    for j in range(left, length, WIDTH):
                        store(A, below + j, less(load(A, below + j), factor, load(A, row + j)))
                A[row + k] = scale
            # The others go to the parent, and leave their scratch space clean.
            first = i if i > pivots else pivots
            last = i + _ROWS if i + _ROWS < length else length
            if first < last:
                _pass_up(layout, in_parent, A, parent, start, scratch, stride, first, last, length)
            for k in range(first, i + _ROWS):
                for j in range(left, length, WIDTH):
                    store(A, scratch + k * stride + j, 0.0)
    return True


@helper
def _pass_up(
    layout: np.ndarray,
    in_parent: np.ndarray,
    A: np.ndarray,
    parent: int,
    start: int,
    scratch: int,
    stride: int,
    first: int,
    last: int,
    length: int,
) -> None:
    """Add a tile's finished rows into the parent front. Unsigned indices spare the test for wrapping round."""
    pivots, parent_stride = layout[parent, _PIVOTS], layout[parent, _STRIDE]
    whole = last - first == _ROWS
    t0 = t1 = t2 = t3 = np.uint64(0)  # where the parent keeps each row of the tile
    for k in range(first, last):
        m = np.int64(in_parent[start + k])
        target = layout[parent, _PANEL if m < pivots else _SCRATCH] + m * parent_stride
        t0, t1, t2, t3 = t1, t2, t3, np.uint64(target)
        for j in range(k, last if whole else length):
            A[t3 + in_parent[np.uint64(start + j)]] += A[np.uint64(scratch + k * stride + j)]
    # Beyond its triangle, the four rows of a whole tile go up together.
    step = np.uint64(stride)
    for j in range(last if whole else length, length):
        column, source = in_parent[np.uint64(start + j)], np.uint64(scratch + first * stride + j)
        a0, a1, a2, a3 = A[source], A[source + step], A[source + step + step], A[source + step + step + step]
        A[t0 + column] += a0
        A[t1 + column] += a1
        A[t2 + column] += a2
        A[t3 + column] += a3


@kernel
def _forward(layout: np.ndarray, unknowns: np.ndarray, U: np.ndarray, x: np.ndarray, work: np.ndarray) -> None:
    """Turn x into U⁻ᵀ x. A front whose pivots have no load is passed over."""
    for front in range(len(layout)):
        pivots, length, stride = layout[front, _PIVOTS], layout[front, _LENGTH], layout[front, _STRIDE]
        panel, start = layout[front, _PANEL], layout[front, _START]
        first, loaded = np.int64(unknowns[start]), False
        for k in range(pivots):
            loaded |= x[np.uint64(first + k)] != 0
        if not loaded:
            continue
        for j in range(0, length, WIDTH):
            store(work, j, 0.0)
        for k in range(pivots):
            row, at = panel + k * stride, np.uint64(first + k)
            x[at] = value = (x[at] + work[np.uint64(k)]) * U[np.uint64(row + k)]
            for j in range(k & -WIDTH, length, WIDTH):
                store(work, j, less(load(work, j), value, load(U, row + j)))
        for j in range(pivots, length):
            x[unknowns[np.uint64(start + j)]] += work[np.uint64(j)]


@kernel
def _backward(layout: np.ndarray, unknowns: np.ndarray, U: np.ndarray, x: np.ndarray, work: np.ndarray) -> None:
    """Turn x into U⁻¹ x. `work` holds the unknowns of one front side by side."""
    for front in range(len(layout) - 1, -1, -1):
        pivots, length, stride = layout[front, _PIVOTS], layout[front, _LENGTH], layout[front, _STRIDE]
        panel, start = layout[front, _PANEL], layout[front, _START]
        first = np.int64(unknowns[start])
        for j in range(0, length, WIDTH):
            store(work, j, 0.0)
        for j in range(pivots, length):
            work[np.uint64(j)] = x[unknowns[np.uint64(start + j)]]
        for k in range(pivots - 1, -1, -1):
            row, at, lanes = panel + k * stride, np.uint64(first + k), times(0.0, 0.0)
            for j in range((length - 1) & -WIDTH, (k & -WIDTH) - 1, -WIDTH):
                lanes = less(lanes, load(work, j), load(U, row + j))
            x[at] = work[np.uint64(k)] = (x[at] + total(lanes)) * U[np.uint64(row + k)]
