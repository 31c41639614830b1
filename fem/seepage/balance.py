"""The balance of flow at each point of one mesh, with a sharp free surface.

A point is either saturated, with a pressure head p ≥ 0, or at atmospheric pressure, with a wetness χ < 1: the share of
its full flow that it lets fall (Alt 1980). Water can so trickle from a core through a dry shell. An edge with
conductance T, whose upper end a lies d above its lower end b, carries

    T (d + p_a − p_b) − T (1 − χ_a) max(d − p_b, 0),

which is Darcy's law scaled by the wetness upstream, and is zero in still water. Where water may seep out, p = 0 and a
saturated point has an outflow in its place. One unknown s covers both states: χ = 1 + min(s, 0), and max(s, 0) is the
pressure head or the outflow. Newton's method finds it.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

# The share of each step that is taken while points still change state. Full steps can go round in circles.
_STEPS = [1.0] * 8 + [0.5] * 40 + [0.2] * 40
IMBALANCE = 1e-6  # of all points together, over the discharge
_HEAD_ERROR = 1e-8  # at any one point, which holds tight soil to account as well
_ROUND_OFF = 1e-15  # of the flow that a unit of head drives from each point
_LEAK = 1e-13  # keeps the matrix regular where a pocket of water is cut off; it does not enter the balance


@dataclass(frozen=True, eq=False)
class FlowState:
    """At each point."""

    unknown: np.ndarray  # s
    pressure: np.ndarray  # as a head, and never negative
    wetness: np.ndarray
    inflow: np.ndarray  # from outside the ground; negative where water leaves

    @property
    def discharge(self) -> float:
        return float(self.inflow.clip(min=0).sum())


class Balance:
    """Heights are from 0 to about 1. `level` is that of the water at each point of a boundary, and NaN elsewhere."""

    def __init__(self, y: np.ndarray, ends: np.ndarray, conductance: np.ndarray, level: np.ndarray) -> None:
        self.y, self.conductance = y, conductance
        self.upper, self.lower = np.where(y[ends[:, 0]] >= y[ends[:, 1]], ends.T, ends.T[::-1])
        self.drop = y[self.upper] - y[self.lower]
        self.held, self.depth = level >= y - 1e-12, np.fmax(level - y, 0)
        self.seeps = ~np.isnan(level) & ~self.held
        self.deepest = np.maximum(np.nanmax(level) - y, 0)  # no head exceeds the highest water
        self.still = bool((self.deepest - self.depth)[self.held | self.seeps].max() <= 1e-12)  # no way out is lower
        self.size = self._sum(conductance, conductance)
        self.round_off = _ROUND_OFF * float(self.size.sum())
        # Water cannot fall from a point with nothing below it, so such a point has only its saturated state.
        self.floor = self._sum(conductance * self.drop, 0 * self.drop) <= 1e-12 * self.size

    def _sum(self, at_upper: np.ndarray, at_lower: np.ndarray) -> np.ndarray:
        return np.bincount(self.upper, at_upper, len(self.y)) + np.bincount(self.lower, at_lower, len(self.y))

    def solve(self, start: np.ndarray | None = None) -> FlowState | None:
        """None if Newton's method does not converge. With no start, it begins from saturated ground."""
        from scipy.sparse.linalg import splu

        s = self._bounded(self.deepest if start is None else start)
        for share in _STEPS:
            state, residual = self._state(s)
            allowed = IMBALANCE * state.discharge + self.round_off
            if np.abs(residual).sum() <= allowed and (np.abs(residual) <= _HEAD_ERROR * self.size).all():
                return state
            matrix = self._jacobian(state)
            factors = splu(matrix, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
            step = -factors.solve(residual)
            s = self._stepped(s, s + step * (share if ((s + step < 0) != (s < 0))[~self.floor].any() else 1))
        return None

    def _bounded(self, s: np.ndarray) -> np.ndarray:
        s = np.clip(s, np.where(self.floor, 0, -1), np.where(self.seeps, np.inf, self.deepest))
        return np.where(self.held, self.depth, s)

    def _stepped(self, old: np.ndarray, new: np.ndarray) -> np.ndarray:
        """A point that changes state stops just past the change, since s has another meaning beyond it."""
        new = np.where((old < 0) & (new > 0), 0, new)
        new = np.where((old >= 0) & (new < 0), np.maximum(new, -1e-3), new)
        return self._bounded(new)

    def _state(self, s: np.ndarray) -> tuple[FlowState, np.ndarray]:
        """And the flow that is unaccounted for at each point."""
        pressure, wetness = np.where(self.seeps, 0, s.clip(min=0)), 1 + s.clip(max=0)
        fall = self.drop - pressure[self.lower]
        flow = self.conductance * (pressure[self.upper] + np.where(fall > 0, wetness[self.upper] * fall, fall))
        net = self._sum(flow, -flow)
        inflow = np.where(self.held, net, -self.size * s.clip(min=0) * self.seeps)
        return FlowState(s, pressure, wetness, inflow), net - inflow

    def _jacobian(self, state: FlowState) -> Any:
        from scipy import sparse

        a, b, dry = self.upper, self.lower, state.unknown < 0
        pressed = ~(dry | self.seeps | self.held)
        fall = self.drop - state.pressure[b]
        by_a = self.conductance * (pressed[a] + dry[a] * fall.clip(min=0))
        by_b = -self.conductance * pressed[b] * np.where(fall > 0, state.wetness[a], 1)
        diagonal = self._sum(by_a, -by_b) + self.size * (_LEAK + (self.seeps & ~dry) + self.held)
        points = np.arange(len(self.y))
        values, rows, columns = np.r_[diagonal, by_b, -by_a], np.r_[points, a, b], np.r_[points, b, a]
        kept = (values != 0) & (~self.held[rows] | (rows == columns))
        return sparse.csc_array((values[kept], (rows[kept], columns[kept])), shape=(len(points),) * 2)
