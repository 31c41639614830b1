import math

import footslope as fs
from benchmarks.verification.random_cases import site


def test_a_shore_on_a_sand_slope_does_not_stall_the_lower_bound():
    found = fs.safety(site(58))  # sand of 28.2° at 22.7°, in a pond that nearly covers it
    assert found.upper - found.lower <= 0.01 * (found.upper + found.lower)
    assert found.upper <= math.tan(math.radians(28.2)) / math.tan(math.radians(22.7))
    assert found.elements < 1500
