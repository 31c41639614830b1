"""The plan of a multifrontal factorisation for a solid mesh, by nested dissection (George 1973)."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from fem.linalg.fronts import Fronts

# A front joins its parent if the zeros that this adds cost fewer operations than so many times the entries that it
# would otherwise pass up. Passing an entry is about as slow as this many operations of BLAS.
_PASSING = 25


def plan_by_dissection(size: int, unknown: np.ndarray, cell: np.ndarray) -> Fronts:
    """`unknown` and `cell` list pairs. All the unknowns of a cell are coupled to each other."""
    group, cells_of_groups = _groups(size, unknown, cell)
    coupling = sparse.csr_array(cells_of_groups @ cells_of_groups.T)
    order = _order(coupling, np.bincount(group))
    group = np.argsort(order)[group]
    weight = np.bincount(group)
    pivots, rest, children = _fronts(sparse.csr_array(sparse.triu(coupling[order][:, order], k=1)), weight)

    # Number the fronts, each of which goes by its last group, from the leaves up.
    tops, waiting = [], [top for top in pivots if not len(rest[top])]
    while waiting:
        tops.append(waiting.pop())
        waiting += children[tops[-1]]
    tops.reverse()
    parent = np.full(len(weight), -1)
    for number, top in enumerate(tops):
        parent[children[top]] = number

    by_place = np.concatenate([pivots[top] for top in tops])
    place = np.argsort(by_place)
    offset = np.r_[0, np.cumsum(weight[by_place])]
    members = [np.sort(place[np.r_[pivots[top], rest[top]]]) for top in tops]
    member = np.concatenate(members)
    lengths = weight[by_place[member]]
    ends = np.r_[0, np.cumsum(lengths)]
    return Fronts(
        order=np.argsort(place[group], kind="stable"),
        first=offset[np.cumsum([0, *(len(pivots[top]) for top in tops)])],
        start=ends[np.cumsum([0, *map(len, members)])],
        unknowns=np.repeat(offset[member] - ends[:-1], lengths) + np.arange(ends[-1]),
        parent=parent[tops],
    )


def _order(coupling: sparse.csr_array, weight: np.ndarray) -> np.ndarray:
    """By METIS (Karypis and Kumar 1998). Where it has no wheel, by minimum degree, which is slower to factorise."""
    try:
        import pymetis
    except ImportError:
        return _minimum_degree(coupling)
    graph = sparse.csr_array(coupling - sparse.diags_array(coupling.diagonal()))
    adjacency = pymetis.CSRAdjacency(graph.indptr.astype(np.int64), graph.indices.astype(np.int64))
    order, _ = pymetis.nested_dissection(adjacency, vweights=weight, options=pymetis.Options(seed=1))
    return np.asarray(order)


def _fronts(
    later: sparse.csr_array, weight: np.ndarray
) -> tuple[dict[int, list[int]], dict[int, np.ndarray], dict[int, list[int]]]:
    """By each front's last group: its pivots, its other groups, and its children.

    `later` lists the groups that each is coupled to, among those that are eliminated after it.
    """
    pivots: dict[int, list[int]] = {}
    rest: dict[int, np.ndarray] = {}
    children: dict[int, list[int]] = {group: [] for group in range(len(weight))}
    sizes: dict[int, tuple[int, int]] = {}  # the unknowns among its pivots, and among the rest
    for group in range(len(weight)):
        own = later.indices[later.indptr[group] : later.indptr[group + 1]]
        rest[group] = np.unique(np.concatenate([own, *(rest[child][1:] for child in children[group])]))
        pivots[group], count, others = [group], int(weight[group]), int(weight[rest[group]].sum())
        for child in sorted(children[group], key=lambda child: -sizes[child][1]):
            child_count, passed = sizes[child]
            added = child_count * ((child_count + count + others) ** 2 - (child_count + passed) ** 2)
            if added < _PASSING * passed**2 / 2:
                pivots[group] = pivots.pop(child) + pivots[group]
                children[group].remove(child)
                children[group] += children.pop(child)
                count += child_count
                del rest[child]
        sizes[group] = count, others
        if len(rest[group]):
            children[int(rest[group][0])].append(group)
    return pivots, rest, children


def _groups(size: int, unknown: np.ndarray, cell: np.ndarray) -> tuple[np.ndarray, sparse.csr_array]:
    """Unknowns that lie in the same cells are ordered as one. Gives each one's group, and each group's cells."""
    cells = sparse.csr_array((np.ones(len(cell), dtype=bool), (unknown, cell)), shape=(size, cell.max() + 1))
    signature = cells @ np.random.default_rng(0).integers(2**50, size=cells.shape[1])
    group = np.unique(signature, return_inverse=True)[1]
    members = sparse.csr_array((np.ones(size), (group, np.arange(size))))
    return group, members @ cells


def _minimum_degree(coupling: sparse.csr_array) -> np.ndarray:
    """The order that SuperLU chooses for a small matrix with the same pattern."""
    count = coupling.shape[0]
    laplacian = sparse.csc_array((-np.ones(coupling.nnz), coupling.indices, coupling.indptr), shape=coupling.shape)
    laplacian += sparse.diags_array(np.diff(coupling.indptr) + 1 / count, format="csc")
    found = splu(laplacian, "MMD_AT_PLUS_A", diag_pivot_thresh=0, relax=1, options={"SymmetricMode": True})
    return np.argsort(found.perm_c)
