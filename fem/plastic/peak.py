"""The rule that ends a load-settlement curve."""

from collections.abc import Sequence
from typing import Literal

import numpy as np

DROP = 0.03  # a fall of less than this is a ripple
STRETCH = 1.4  # a curve is level if it gains almost nothing while the settlement grows by this factor
NEAR = 0.01  # a plateau begins where the pressure first comes this near to it


def first_peak(
    settlement: Sequence[float], pressure: Sequence[float], gain: float = 0.003, may_pause: bool = False
) -> tuple[Literal["peak", "plateau"], float] | None:
    """The kind of ending and the settlement at failure, or None if the curve must go on.

    In both kinds the failure pressure is the greatest so far. Fractions are of the rise from the first point,
    and `gain` is the one that counts as almost nothing. A curve that `may_pause`, and has not begun to fall, must be
    level over two stretches in a row.
    """
    moved = np.asarray(settlement)
    rise = np.asarray(pressure) - pressure[0]
    greatest = rise.max()
    if greatest <= 0:
        return None
    if rise[-1] < (1 - DROP) * greatest:
        return "peak", float(moved[rise.argmax()])

    def level_over(stretches: int) -> bool:
        before = moved <= moved[-1] / STRETCH**stretches * (1 + 1e-9)
        return bool(greatest < (1 + gain) ** stretches * rise[before].max())

    falling = rise[-1] < (1 - gain / 4) * greatest
    if level_over(1) and (not may_pause or falling or level_over(2)):
        nearly = (1 - NEAR) * greatest
        reached = int(np.argmax(rise >= nearly))
        step = slice(reached - 1, reached + 1)
        return "plateau", float(np.interp(nearly, rise[step], moved[step]))
    return None
