import numpy as np
import pytest

from calc_core import CalculationError
from calc_core.maintenance.force_change import lasting_change
from calc_core.maintenance.trend_fit import fit_trend
from tests.calc_core.maintenance import cell_simulator as cells

WEEKS = np.arange(7, 6 * 365, 7)
SEASON = 14 * np.sin(2 * np.pi * WEEKS / 365.25) + np.random.default_rng(3).normal(0, 1, len(WEEKS))
SETTLED = 400 + 40 * np.exp(-WEEKS / 90) + SEASON


def step(day, size):
    return size * (day <= WEEKS)


def weekly(forces):
    return lasting_change(7 * np.arange(len(forces)), forces)


@pytest.mark.parametrize("has_rain", [False, True])
def test_settled_cells_raise_few_alarms_and_are_covered(has_rain):
    rng, alarms, covered = np.random.default_rng(11), [], []
    for _ in range(70):
        cell = cells.cell_record(rng, has_rain=has_rain)
        fit = fit_trend(*cell[:3])
        alarms.append(fit.trend == "rising" or lasting_change(*cell[:3]) is not None)
        _, low, high = fit.forecast(cell.later_day)
        covered.append(low <= cell.later_force <= high)
    assert np.mean(alarms) <= 0.04
    assert np.mean(covered) >= 0.8


@pytest.mark.parametrize(
    ("movement", "share"),
    [(cells.lasting_step, 0.95), (cells.yearly_ratchet, 0.8), (cells.steady_rise, 0.9)],
)
def test_simulated_movements_are_found(movement, share):
    rng = np.random.default_rng(11)
    records = [cells.cell_record(rng, has_rain=True, movement=movement) for _ in range(60)]
    assert np.mean([lasting_change(*cell[:3]) is not None for cell in records]) >= share


@pytest.mark.parametrize(
    ("after", "is_marked"),
    [(419, False), (420, True), (421, True), (381, False), (380, True), (379, True)],
)
def test_a_step_is_marked_from_five_percent(after, is_marked):
    assert (weekly([400] * 30 + [after] * 30) is not None) == is_marked


@pytest.mark.parametrize("size", [32, -32])
def test_a_change_gives_its_day_and_its_levels_without_the_season(size):
    change = lasting_change(WEEKS, SETTLED + step(1200, size))
    assert change.day == pytest.approx(1200, abs=21)
    assert change[1:] == pytest.approx((400, 400 + size), abs=2)


def test_steps_add_up_from_the_first_of_them():
    assert lasting_change(WEEKS, SETTLED + step(900, 12)) is None
    change = lasting_change(WEEKS, SETTLED + step(900, 12) + step(1400, 12))
    assert change.day == pytest.approx(900, abs=21)
    assert change.after_kn == pytest.approx(424, abs=2)


def test_a_step_in_the_first_weeks_is_not_lost_as_the_record_grows():
    days = np.arange(3000)
    assert lasting_change(days, 400 + 40 * (days >= 10)).day == pytest.approx(10, abs=5)


@pytest.mark.parametrize(
    ("forces", "is_marked"),
    [
        ([], False),
        ([400], False),
        ([400, 401, 470], False),
        ([400, 401, 399, 400, 470], False),
        ([400, 401, 462, 461], True),
        ([400, 401, 399, 430, 431], False),
        ([400, 401, 399, 430, 431, 430], True),
        ([400, 401, 399, 370, 371, 370], True),
        ([400, 401, 399, 9999, 400, 401], False),
        ([400, 401, 399, 462, 461, 460, 0], True),
        ([400, 401, 399, 0, 0], True),
        ([440, 420, 410, 405, 402, 401], False),
        ([0] * 9, False),
    ],
)
def test_a_short_record_needs_three_readings_of_a_step_or_two_of_a_large_one(forces, is_marked):
    assert (weekly(forces) is not None) == is_marked


@pytest.mark.parametrize(
    ("has_rained", "days_up", "is_marked"),
    [(False, 10, False), (False, 20, True), (True, 50, False), (True, 70, True)],
)
def test_a_rise_must_outlast_the_rain_that_the_record_has_seen(has_rained, days_up, is_marked):
    days = np.arange(500 + days_up)
    forces = 400 + 30 * (days >= 500) + 30 * has_rained * ((days > 100) & (days < 130))
    assert (lasting_change(days, forces) is not None) == is_marked


@pytest.mark.parametrize("size", [60, -400])
def test_what_passed_within_a_season_is_no_change(size):
    assert lasting_change(WEEKS, SETTLED + step(900, size) - step(1000, size)) is None


def test_falling_back_from_a_level_held_for_years_is_a_change():
    change = lasting_change(WEEKS, SETTLED + step(600, 40) - step(1600, 40))
    assert change[1:] == pytest.approx((440, 400), abs=2)


def test_a_step_within_a_gap_is_found():
    kept = (WEEKS < 1000) | (WEEKS > 1500)
    assert lasting_change(WEEKS[kept], SETTLED[kept]) is None
    change = lasting_change(WEEKS[kept], (SETTLED + step(1200, 30))[kept])
    assert change.after_kn == pytest.approx(430, abs=2)


def test_a_steady_loss_is_marked_only_where_settling_cannot_explain_it():
    assert lasting_change(WEEKS, SEASON + 400 + 60 * np.exp(-WEEKS / 1000)) is None
    change = lasting_change(WEEKS, SETTLED - 0.05 * np.maximum(WEEKS - 1400, 0))
    assert change.after_kn == pytest.approx(400 - 0.05 * (WEEKS[-1] - 1400), abs=4)


@pytest.mark.parametrize(("since_day", "is_marked"), [(1003, True), (1004, False), (1005, False)])
def test_a_step_stays_on_its_side_of_the_recorded_cause_in_a_long_record(since_day, is_marked):
    days = np.arange(3000)
    change = lasting_change(days, 400 + 80 * (days >= 1004), since_day=since_day)
    assert (change is not None) == is_marked


def test_only_change_after_the_recorded_cause_counts():
    once = SETTLED + step(900, 40)
    assert lasting_change(WEEKS, once, since_day=880) is not None
    assert lasting_change(WEEKS, once, since_day=930) is None
    assert lasting_change(WEEKS, once, since_day=9000) is None
    assert lasting_change(WEEKS, once + step(1500, 12), since_day=930) is None
    change = lasting_change(WEEKS, once + step(1500, 30), since_day=930)
    assert change[1:] == pytest.approx((440, 470), abs=2)


@pytest.mark.parametrize(
    ("last", "is_marked"),
    [(459, False), (460, True), (461, True), (341, False), (340, True), (339, True)],
)
def test_lift_offs_years_apart_are_marked_from_fifteen_percent(last, is_marked):
    days, forces = [300, 2000, 3500, 5000], [415, 396, 400, last]
    assert lasting_change(days, forces) == ((5000, 400, last) if is_marked else None)
    assert lasting_change(days, forces, since_day=5000) is None


def test_the_order_of_readings_does_not_matter():
    forces = SETTLED + step(1200, 40)
    assert lasting_change(WEEKS[::-1], forces[::-1]) == lasting_change(WEEKS, forces)


def test_a_force_that_is_no_number_is_refused():
    with pytest.raises(CalculationError, match="finite force"):
        weekly([400, 400, float("nan"), 400])
