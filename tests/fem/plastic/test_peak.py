import numpy as np
import pytest

from fem.plastic.peak import first_peak

SETTLEMENT = np.linspace(0, 40, 801)
RIPPLE = np.sin(9 * SETTLEMENT)


def followed(pressure, settlement=SETTLEMENT):
    """The kind of ending, the settlement at failure and the greatest pressure, as a curve is given point by point."""
    for count in range(2, len(settlement) + 1):
        if ending := first_peak(settlement[:count], pressure[:count]):
            return *ending, pressure[:count].max()
    return None


@pytest.mark.parametrize("ripple", [0, 0.01])
def test_ripples_on_the_way_up_are_no_peak(ripple):
    pressure = 100 * (1 - np.exp(-SETTLEMENT / 3)) * (1 + ripple * RIPPLE)
    assert (np.diff(pressure[SETTLEMENT < 9]) < 0).any() == bool(ripple)
    kind, _, greatest = followed(pressure)
    assert kind == "plateau"
    assert greatest == pytest.approx(100 * (1 + ripple), rel=0.003)


@pytest.mark.parametrize("ripple", [0, 0.01])
def test_first_peak_counts_though_a_higher_one_follows(ripple):
    pressure = np.interp(SETTLEMENT, [0, 5, 6, 20, 40], [0, 100, 90, 200, 50]) * (1 + ripple * RIPPLE)
    assert followed(pressure) == ("peak", pytest.approx(5, abs=0.1), pytest.approx(100, abs=1))


def test_short_ledge_is_no_plateau():
    assert followed(np.interp(SETTLEMENT, [0, 5, 6, 10], [0, 50, 50, 100])) == ("plateau", pytest.approx(9.92), 100)


@pytest.mark.parametrize("pressure", [SETTLEMENT, SETTLEMENT**0.05, -SETTLEMENT, 0 * SETTLEMENT])
def test_curve_that_keeps_rising_or_never_rises_has_no_ending(pressure):
    assert followed(pressure) is None


def test_units_and_the_resting_pressure_change_nothing():
    pressure = np.tanh(SETTLEMENT / 3)
    kind, settlement, greatest = followed(pressure)
    expected = kind, pytest.approx(1e-6 * settlement), pytest.approx(5000 + 7 * greatest)
    assert followed(5000 + 7 * pressure, 1e-6 * SETTLEMENT) == expected


def test_slow_creep_ends_the_curve_only_if_it_counts_as_almost_nothing():
    settlement = [0, 1, 1.5, 2.25]
    pressure = [0, 90, 100, 101]
    assert first_peak(settlement, pressure) is None
    assert first_peak(settlement, pressure, gain=0.015)[0] == "plateau"


def test_curve_that_may_pause_must_stay_level_for_longer_unless_it_falls():
    settlement, ledge = [0, 1, 1.5], [0, 100, 100]
    assert first_peak(settlement, ledge, 0.01)[0] == "plateau"
    assert first_peak(settlement, ledge, 0.01, may_pause=True) is None
    assert first_peak([*settlement, 2], [*ledge, 100.5], 0.01, may_pause=True)[0] == "plateau"
    assert first_peak(settlement, [0, 100, 99], 0.01, may_pause=True)[0] == "plateau"
