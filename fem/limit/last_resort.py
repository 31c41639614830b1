"""A cone program's solution by a general solver."""

from typing import Any

import numpy as np

from fem.limit.program import Program, Solution


def solve_with_clarabel(program: Program) -> Solution:
    """Slower than our own interior-point method, but independent of it, and surer on ill-conditioned programs."""
    import clarabel
    from scipy import sparse

    p = program
    equilibrium = _matrix(p.A, p.rows, np.arange(len(p.A)), (len(p.b), 3 * len(p.A)))
    strength = _matrix(p.G, np.arange(p.h.size).reshape(-1, 3), p.owner, (p.h.size, 3 * len(p.A)))
    row_scale = 1 / p.row_size
    scaled = sparse.diags_array(row_scale) @ sparse.hstack([equilibrium, p.a[:, None] / p.stress])
    matrix = sparse.csc_matrix(sparse.vstack([scaled, sparse.hstack([strength, p.g.reshape(-1, 1) / p.stress])]))
    size = matrix.shape[1]
    # The last unknown is λ at the scale of the stresses, unless it is a load, which already has that scale.
    unit = p.stress if p.a.any() else 1.0
    matrix.data[matrix.indptr[-2] :] *= unit
    objective = np.zeros(size)
    objective[-1] = -(len(p.h) ** 0.5)
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.max_threads, settings.direct_solve_method = False, 1, "qdldl"
    settings.tol_gap_abs = settings.tol_gap_rel = 1e-7
    cones = [clarabel.ZeroConeT(len(p.b)), *[clarabel.SecondOrderConeT(3)] * len(p.h)]
    right_side = np.r_[row_scale * p.b, p.h.ravel()] / p.stress
    found = clarabel.DefaultSolver(
        sparse.csc_matrix((size, size)), objective, matrix, right_side, cones, settings
    ).solve()
    x, dual = np.array(found.x), np.array(found.z) * unit / (-objective[-1] * p.stress)
    return Solution(
        x[-1] * unit, p.stress * x[:-1].reshape(-1, 3), -row_scale * dual[: len(p.b)], dual[len(p.b) :].reshape(-1, 3)
    )


def _matrix(blocks: np.ndarray, rows: np.ndarray, points: np.ndarray, shape: tuple[int, int]) -> Any:
    from scipy import sparse

    block, i, j = np.nonzero((blocks != 0) & (rows < shape[0])[..., None])
    return sparse.csr_array((blocks[block, i, j], (rows[block, i], 3 * points[block] + j)), shape=shape)
