"""An order of elimination that brings little fill.

It is the minimum-degree method on a quotient graph (Amestoy, Davis and Duff 1996), with the mean fill in place of the
degree (Rothberg and Eisenstat 1998), which saves a quarter of the arithmetic on stretched meshes.

A clique is a set of groups that are all coupled to each other. The first cliques are the cells. Eliminating a group
joins all its cliques into a front. Any other group that is then in no further clique goes with it, and the rest of the
front is a new clique.
"""

from typing import NamedTuple

import numpy as np

from fem.kernel import helper, kernel

_NONE = -1
# Columns of the table of groups.
_WEIGHT, _FIRST, _COUNT = range(3)  # its unknowns; and where its cliques are listed, and how many there are
_SEEN, _FRONT = 3, 4  # the last new clique that met it, and the one that eliminated it
_SCORE, _NEXT, _PREVIOUS = 5, 6, 7  # those of one score are linked in a list
# Columns of the table of cliques.
_START, _SIZE = 0, 1  # where its groups are listed, and their unknowns
_MET, _SHARED, _PARENT = 2, 3, 4  # the last new clique that it overlapped, their common unknowns, and what took it in
_ROOM = 4  # for the groups of all cliques, over those of the cells, at the first attempt
_USUAL_WEIGHT = 6  # of what is eliminated together, with which a score is about as large as a degree


class Elimination(NamedTuple):
    """Fronts are numbered as they form, so children come before their parents."""

    front: np.ndarray  # (group,) in which it is eliminated
    parent: np.ndarray  # (front,) −1 at a root
    owner: np.ndarray  # with the next, the pairs of a front and a group that it passes on to its parent
    passed: np.ndarray


def eliminate(weight: np.ndarray, cell: np.ndarray, group: np.ndarray) -> Elimination:
    """`weight` counts the unknowns of each group. `cell` and `group` list pairs, each once, in rising order of cell."""
    cell_count = int(cell.max(initial=0)) + 1
    room = _ROOM * len(group)
    while True:
        groups = np.full((len(weight), _PREVIOUS + 1), _NONE)
        groups[:, _WEIGHT] = weight
        groups[:, _COUNT] = np.bincount(group, minlength=len(weight))
        groups[:, _FIRST] = np.cumsum(groups[:, _COUNT]) - groups[:, _COUNT]
        of_groups = cell[np.argsort(group, kind="stable")]

        cliques = np.full((cell_count + len(weight) + 1, _PARENT + 1), _NONE)
        cliques[: cell_count + 1, _START] = np.searchsorted(cell, np.arange(cell_count + 1))
        cliques[:cell_count, _SIZE] = np.bincount(cell, weight[group], cell_count)
        members = np.empty(room + len(weight), dtype=int)
        members[: len(group)] = group

        heads = np.full(weight.sum() + 1, _NONE)
        end = _eliminate(groups, of_groups, cliques, members, heads, cell_count)
        if end != _NONE:
            break
        room *= 2

    parent, starts = cliques[cell_count:end, _PARENT], cliques[cell_count : end + 1, _START]
    return Elimination(
        front=groups[:, _FRONT] - cell_count,
        parent=np.where(parent == _NONE, -1, parent - cell_count),
        owner=np.repeat(np.arange(len(parent)), np.diff(starts)),
        passed=members[starts[0] : starts[-1]],
    )


@kernel
def _eliminate(
    groups: np.ndarray,
    of_groups: np.ndarray,
    cliques: np.ndarray,
    members: np.ndarray,
    heads: np.ndarray,
    cell_count: int,
) -> int:
    """Gives the number of cliques, or _NONE if `members` has too little room."""
    for g in range(len(groups)):
        degree = 0
        for k in range(groups[g, _FIRST], groups[g, _FIRST] + groups[g, _COUNT]):
            degree += cliques[of_groups[k], _SIZE] - groups[g, _WEIGHT]
        _link(groups, heads, g, degree)

    new, least = cell_count, 0
    while least < len(heads):
        pivot = heads[least]
        if pivot == _NONE:
            least += 1
            continue
        start = cliques[new, _START]
        if start + len(groups) > len(members):
            return _NONE

        # The front holds every group of the pivot's cliques.
        members[start], groups[pivot, _SEEN], end = pivot, new, start + 1
        for k in range(groups[pivot, _FIRST], groups[pivot, _FIRST] + groups[pivot, _COUNT]):
            clique = of_groups[k]
            for m in range(cliques[clique, _START], cliques[clique + 1, _START]):
                if groups[members[m], _SEEN] != new:
                    groups[members[m], _SEEN] = new
                    members[end] = members[m]
                    end += 1

        # Find how much of each clique lies in the front.
        for m in range(start, end):
            g = members[m]
            _unlink(groups, heads, g)
            for k in range(groups[g, _FIRST], groups[g, _FIRST] + groups[g, _COUNT]):
                clique = of_groups[k]
                earlier = cliques[clique, _SHARED] if cliques[clique, _MET] == new else 0
                cliques[clique, _MET], cliques[clique, _SHARED] = new, earlier + groups[g, _WEIGHT]

        # Those that lie wholly in it are taken in, and groups that have no others are eliminated.
        kept, size = start, 0
        for m in range(start, end):
            g = members[m]
            first = last = groups[g, _FIRST]
            for k in range(first, first + groups[g, _COUNT]):
                clique = of_groups[k]
                if cliques[clique, _SHARED] == cliques[clique, _SIZE]:
                    cliques[clique, _PARENT] = new
                else:
                    of_groups[last] = clique
                    last += 1
            if last == first:
                groups[g, _FRONT] = new
            else:
                of_groups[last], groups[g, _COUNT] = new, last - first + 1
                members[kept] = g
                kept, size = kept + 1, size + groups[g, _WEIGHT]
        cliques[new, _SIZE], cliques[new + 1, _START] = size, kept

        for m in range(start, kept):
            g = members[m]
            _link(groups, heads, g, _score(groups, of_groups, cliques, g, size))
            least = least if least < groups[g, _SCORE] else groups[g, _SCORE]
        new += 1
    return new


@helper
def _score(groups: np.ndarray, of_groups: np.ndarray, cliques: np.ndarray, g: int, size: int) -> int:
    """The root of the fill that a group would bring, for each unknown that goes with it. Its last clique has `size`."""
    joined, largest, together = size, size, groups[g, _WEIGHT]
    for k in range(groups[g, _FIRST], groups[g, _FIRST] + groups[g, _COUNT] - 1):
        clique = of_groups[k]
        joined += cliques[clique, _SIZE] - cliques[clique, _SHARED]
        largest = largest if largest > cliques[clique, _SIZE] else cliques[clique, _SIZE]
        if groups[g, _COUNT] == 2:
            together = cliques[clique, _SHARED]
    # Entries within the largest clique are there already.
    fill = (joined - largest) * (joined + largest - 2 * together)
    return int(np.sqrt(_USUAL_WEIGHT * fill / together))


@helper
def _link(groups: np.ndarray, heads: np.ndarray, g: int, score: int) -> None:
    score = score if score < len(heads) else len(heads) - 1
    following = heads[score]
    groups[g, _SCORE], groups[g, _NEXT], groups[g, _PREVIOUS] = score, following, _NONE
    if following != _NONE:
        groups[following, _PREVIOUS] = g
    heads[score] = g


@helper
def _unlink(groups: np.ndarray, heads: np.ndarray, g: int) -> None:
    following, previous = groups[g, _NEXT], groups[g, _PREVIOUS]
    if following != _NONE:
        groups[following, _PREVIOUS] = previous
    if previous != _NONE:
        groups[previous, _NEXT] = following
    else:
        heads[groups[g, _SCORE]] = following
