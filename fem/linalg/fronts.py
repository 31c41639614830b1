"""The plan of a multifrontal factorisation (Duff and Reid 1983), which follows from the matrix's pattern alone.

A front is a dense matrix. Its first unknowns, the pivots, are eliminated in it, and what is left of it is added into
its parent. Unknowns are renumbered in the order of elimination.
"""

from typing import NamedTuple

import numpy as np

from fem.linalg.ordering import eliminate

# A front joins its parent if that stores fewer zeros than this. Each front costs about as much as so many entries.
_CHEAP_ZEROS = 60


class Fronts(NamedTuple):
    """Children come before their parents, and a subtree is never interrupted."""

    order: np.ndarray  # (unknown,) the caller's number of each
    first: np.ndarray  # (front + 1,) its first pivot
    start: np.ndarray  # (front + 1,) where its unknowns begin in `unknowns`
    unknowns: np.ndarray  # of each front in turn, in rising order
    parent: np.ndarray  # (front,) −1 at a root


def plan(size: int, unknown: np.ndarray, cell: np.ndarray) -> Fronts:
    """`unknown` and `cell` list pairs. All the unknowns of a cell are coupled to each other."""
    cell, unknown = _distinct_pairs(cell, unknown)
    group = grouped(size, unknown, cell)
    weight = np.bincount(group)  # the unknowns in each group
    found = eliminate(weight, *_distinct_pairs(cell, group[unknown]))

    pivots = np.bincount(found.front, weight)
    lengths = pivots + np.bincount(found.owner, weight[found.passed], len(pivots))
    top = _merged(found.parent, pivots, lengths)
    is_top = top == np.arange(len(top))
    # Number the merged fronts from the leaves up. The entries appended are those that −1 points at.
    among_tops = np.append(np.cumsum(is_top)[top] - 1, -1)
    number = np.append(_postorder(among_tops[found.parent[is_top]]), -1)[among_tops]
    parent = np.empty(is_top.sum(), dtype=int)
    parent[number[:-1][is_top]] = number[found.parent[is_top]]
    front = number[found.front]

    by_place = np.argsort(front, kind="stable")
    place = np.empty(len(weight), dtype=int)
    place[by_place] = np.arange(len(weight))
    offset = np.r_[0, np.cumsum(weight[by_place])]
    # A front holds its own groups, and those that its top passes on.
    held = is_top[found.owner]
    owner, member = _distinct_pairs(np.r_[front, number[found.owner[held]]], np.r_[place, place[found.passed[held]]])
    widths = weight[by_place[member]]
    ends = np.r_[0, np.cumsum(widths)]
    numbers = np.arange(len(parent) + 1)
    return Fronts(
        order=np.argsort(place[group], kind="stable"),
        first=offset[np.searchsorted(front[by_place], numbers)],
        start=ends[np.searchsorted(owner, numbers)],
        unknowns=np.repeat(offset[member] - ends[:-1], widths) + np.arange(ends[-1]),
        parent=parent,
    )


def _distinct_pairs(first: np.ndarray, second: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """In rising order."""
    keys = np.sort(first.astype(np.int64) << 32 | second)
    keys = keys[np.diff(keys, prepend=-1) > 0]
    return keys >> 32, keys & (2**32 - 1)


def grouped(size: int, unknown: np.ndarray, cell: np.ndarray) -> np.ndarray:
    """Unknowns that lie in the same cells are ordered as one. If others have the same sum by chance, that is safe."""
    marks = np.sin(np.arange(1.0, cell.max(initial=0) + 2))
    return np.unique(np.bincount(unknown, marks[cell], size), return_inverse=True)[1]


def _postorder(parent: np.ndarray) -> np.ndarray:
    """New numbers for a forest's nodes, with which no subtree is interrupted. Children come before their parents."""
    parents = parent.tolist()
    sizes = [1] * (len(parents) + 1)  # of the subtrees
    for node, above in enumerate(parents):
        sizes[above] += sizes[node]
    numbers = [0] * len(parents)
    free = [*numbers, len(parents) - 1]  # the last number that is left below each node, and for the roots
    for node in reversed(range(len(parents))):
        numbers[node] = free[parents[node]]
        free[parents[node]] -= sizes[node]
        free[node] = numbers[node] - 1
    return np.array(numbers)


def _merged(parent: np.ndarray, pivots: np.ndarray, length: np.ndarray) -> np.ndarray:
    """The top of the chain that each front is merged in. A parent takes in the child that brings the fewest zeros."""
    children = np.flatnonzero(parent >= 0)
    merged_length = length[parent[children]] + pivots[children]
    zeros = pivots[children] * (merged_length - length[children])
    is_cheap = zeros < _CHEAP_ZEROS
    cheapest_first = children[is_cheap][np.argsort(zeros[is_cheap], kind="stable")]
    _, first_of_each_parent = np.unique(parent[cheapest_first], return_index=True)
    joined = cheapest_first[first_of_each_parent]
    top = np.arange(len(parent))
    top[joined] = parent[joined]
    while (top != top[top]).any():
        top = top[top]
    return top
