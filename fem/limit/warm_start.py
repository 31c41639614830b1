"""A start for the optimiser, from its path on a coarser mesh or with a slightly different strength.

Each mesh only subdivides the last, so a field on that is also one on this. Its new Bernstein coefficients are convex
sums of the old ones, and so stay within their cones. The optimiser cannot restart from a solution, which lies on the
edge of the cones, and takes an iterate from some way before it.
"""

from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from fem.ground import ENDS, Faces, MeshedGround
from fem.limit import bernstein
from fem.limit.formulation import Formulation
from fem.limit.interior_point import Interior
from fem.limit.program import Solution
from meshes.locating import Locator

_LEAST_GAP = 0.07  # of any cone, over the mean. In trials, 0.03 and 0.3 took under 5% more iterations.
# The stress in bare sand lies at the tip of its cone, where the multipliers grow without limit. So the bound's side is
# lifted off it by this share of its usual size: a little, or enough for the change in strength between trial factors.
_LIFT, _LIFT_FOR_A_MARGIN = 1e-5, 1e-2
_ON_A_SIDE = 1e-6  # a barycentric coordinate that is only round-off


class _Nesting(NamedTuple):
    """Where the triangles of a mesh lie in those of a coarser one."""

    coarse: MeshedGround
    parent: np.ndarray  # (triangle,)
    corners: np.ndarray  # (triangle, corner, 3) barycentric in the parent


class _Pieces(NamedTuple):
    """The same for triangles or faces, leaving out any that lie in none."""

    fine: np.ndarray
    coarse: np.ndarray
    corners: np.ndarray


def warm_start(form: Formulation, old: Formulation, waypoint: Interior, upper: bool) -> Interior | None:
    """From an iterate of the `old` program; None if it is of no use.

    The side that gives the bound, which is the mechanism if `upper` and else the stresses, is kept as it was.
    """
    solution, s = waypoint
    x, v, z = solution.x, solution.v, solution.z
    if old.margin != form.margin or len(old.parts) != len(form.parts):
        return None
    if old.ground.problem.mesh is form.ground.problem.mesh:
        share = np.ones((len(z), 1))
    elif len(form.ground.sheet_edges):
        return None  # their tensions and grips are not carried over, and without them a cold start is quicker
    else:
        nesting = _nesting(old.ground, form.ground)
        transfer = _Transfer(old, form, nesting)
        x = transfer.at_points(x)
        s, z = np.hsplit(transfer.at_cones(np.hstack([s, z])), 2)
        unknown = (s[:, 0] == 0) | (z[:, 0] == 0)  # such cones start far from their limits
        s[unknown] = form.program.stress, 0, 0
        z[unknown] = np.vdot(s, z) / len(s) / form.program.stress, 0, 0
        share = transfer.share[form.program.owner, None]
        v = _velocities(old, form, nesting, v) if upper else np.zeros(len(form.program.b))

    # The flow z is in proportion to a piece's size. The other side makes up for that, so that s·z stays even.
    lift = _LIFT_FOR_A_MARGIN if form.margin else _LIFT
    if upper:
        z, s = _centred(z * share, s / share, lift * float(z[:, 0].mean()))
    else:
        s, z = _centred(s, z, lift * form.program.stress)
    return Interior(Solution(solution.multiplier, x, v, z), s)


def _centred(own: np.ndarray, other: np.ndarray, lift: float) -> tuple[np.ndarray, np.ndarray]:
    """The two sides, moved so that no cone has much less than the mean gap. One that had would cut the steps short."""
    own = own + np.array([lift, 0, 0])
    mirrored = own * (1, -1, -1)
    inverse = mirrored / np.einsum("ki,ki->k", own, mirrored)[:, None]
    mean_gap = np.vdot(own, other) / len(own)
    return own, other + _LEAST_GAP * mean_gap * inverse


@lru_cache(maxsize=1)  # each bound asks in turn
def _nesting(coarse: MeshedGround, fine: MeshedGround) -> _Nesting:
    locator = Locator(coarse.corners)
    parent = locator.triangles(fine.corners.mean(axis=1))
    return _Nesting(coarse, parent, locator.weights(parent, fine.corners).clip(min=0))


class _Transfer:
    """From values at the points of one program to those at the points of the next.

    Points that are no coefficients of a polynomial, such as a joint's, get zeros.
    """

    def __init__(self, old: Formulation, new: Formulation, nesting: _Nesting) -> None:
        self._old, self._new = old.program, new.program
        self._blocks = []  # the old and the new points of each piece of a part, and the weights between them
        self.share = np.ones(len(new.program.A))  # the size of each point's piece, over that of its parent
        old_points, new_points = (form.by_part(np.arange(len(form.program.A))) for form in (old, new))
        for old_part, part in zip(old.parts, new.parts, strict=True):
            if part is new.parts[0]:
                pieces = _Pieces(np.arange(len(nesting.parent)), nesting.parent, nesting.corners)
                weights = subdivision(new.scheme.degree, pieces.corners)
            elif old_part.faces and part.faces:
                pieces = _nested_faces(old_part.faces, part.faces, nesting)
                weights = subdivision(len(new.scheme.traction_points) - 1, pieces.corners)
            else:
                continue
            coarse = old_points[old_part].reshape(-1, weights.shape[1])[pieces.coarse]
            fine = new_points[part].reshape(-1, weights.shape[1])[pieces.fine]
            self._blocks.append((coarse, fine, np.ascontiguousarray(weights)))
            self.share[fine] = np.abs(np.linalg.det(pieces.corners))[:, None]

    def at_points(self, values: np.ndarray) -> np.ndarray:
        carried = np.zeros((len(self._new.A), values.shape[1]))
        for coarse, fine, weights in self._blocks:
            carried[fine] = weights @ values[coarse]
        return carried

    def at_cones(self, values: np.ndarray) -> np.ndarray:
        """A point's first cone takes after the first cones of the old points, and so on."""
        old, new = self._old, self._new
        old_rank, new_rank = (np.arange(len(p.owner)) - np.searchsorted(p.owner, p.owner) for p in (old, new))
        by_point = np.zeros((len(old.A), max(old_rank.max(), new_rank.max()) + 1, values.shape[1]))
        by_point[old.owner, old_rank] = values
        carried = self.at_points(by_point.reshape(len(old.A), -1))
        return carried.reshape(len(new.A), -1, values.shape[1])[new.owner, new_rank]


def _nested_faces(old: Faces, new: Faces, nesting: _Nesting) -> _Pieces:
    ends = new.ends(nesting.corners)  # (face, end, 3)
    off_side = ends.sum(axis=1)
    side = off_side.argmin(axis=1)
    face_on_edge = np.full(nesting.coarse.edge_count, -1)
    face_on_edge[nesting.coarse.edges[old.element, old.side]] = np.arange(len(old.side))
    coarse = face_on_edge[nesting.coarse.edges[nesting.parent[new.element], side]]
    fine = np.flatnonzero((coarse >= 0) & (off_side.min(axis=1) < _ON_A_SIDE))
    along_side = np.take_along_axis(ends, ENDS[side][:, None], axis=2)
    return _Pieces(fine, coarse[fine], along_side[fine])


def _velocities(old: Formulation, form: Formulation, nesting: _Nesting, v: np.ndarray) -> np.ndarray:
    mechanism = old.mechanism(v * form.length / old.length)
    in_soil = subdivision(mechanism.degree, nesting.corners) @ mechanism.velocity[nesting.parent]
    return form.multipliers(in_soil, mechanism.speeds)


def subdivision(degree: int, corners: np.ndarray) -> np.ndarray:
    """The matrices from the coefficients on a triangle or an edge to those on pieces of it, by de Casteljau's steps.

    `corners` are barycentric, and shaped (piece, corner, coordinate).
    """
    count, size, _ = corners.shape
    weights = np.ones((1, 1, count))
    corners = corners.transpose(1, 2, 0)
    for step in range(1, degree + 1):
        corner, lowered, raised = _steps(step, size)
        earlier, weights = weights[lowered], np.zeros((len(corner), len(corner), count))
        for coordinate in range(size):
            weights[:, raised[coordinate]] += earlier * corners[corner, coordinate][:, None]
    return weights.transpose(2, 0, 1)


@cache
def _steps(degree: int, size: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For each polynomial: a corner in which its exponent can be lowered, and the polynomial that this gives.

    And for each corner, what the polynomials of one degree less become if that exponent is raised.
    """
    unit = np.eye(size, dtype=int)
    exponents, lesser = bernstein.indices(degree, size), bernstein.indices(degree - 1, size)
    corner = exponents.argmax(axis=1)
    lowered = [lesser.tolist().index(each) for each in (exponents - unit[corner]).tolist()]
    raised = [[exponents.tolist().index(each) for each in (lesser + step).tolist()] for step in unit]
    return corner, np.array(lowered), np.array(raised)
