import math
from datetime import date, timedelta

import numpy as np
import pytest

from calc_core import CalculationError, calculate
from calc_core.maintenance.trend_fit import fit_trend
from tests.calc_core.maintenance.series_simulator import YEAR, force_series

LOCKED_OFF = date(2010, 4, 1)
DAYS = np.arange(30, 3651, 30)
YEARS = DAYS / YEAR
NOISE = np.random.default_rng(5).normal(0, 1, len(DAYS))
DECAY = 460 - 6 * np.log(DAYS)


def on(day):
    return str(LOCKED_OFF + timedelta(int(day)))


def run(forces, days=DAYS, **change):
    readings = [
        {"on": on(day), "force_kn": float(force)} for day, force in zip(days, forces, strict=True)
    ]
    given = {
        "spec": "EHD5-4H",
        "design_force_kn": 383.8,
        "locked_off_on": on(0),
        "readings": readings,
        "forecast_on": on(5475),
    }
    return calculate("force-trend", given | change)


def warned(result):
    return {each.about for each in result.warnings}


@pytest.mark.parametrize(
    "options",
    [
        {"every_days": 30.4, "has_temperature": True},
        {"every_days": 30.4, "memory_days": 90},
        {"every_days": 1},
    ],
    ids=str,
)
def test_simulated_series_are_covered_and_their_rises_found(options):
    rng, covered, alarms, found = np.random.default_rng(11), [], [], []
    for _ in range(100):
        series = force_series(rng, **options)
        fit = fit_trend(*series[:3])
        _, low, high = fit.forecast(series.later_day)
        covered.append(low <= series.later_force <= high)
        alarms.append(fit.trend == "rising")
    for _ in range(30):
        found.append(fit_trend(*force_series(rng, rise=0.02, **options)[:3]).trend == "rising")
    assert 0.8 <= np.mean(covered) <= 0.97
    assert np.mean(alarms) < 0.05
    assert np.mean(found) >= 0.9


def test_the_interval_is_honest_for_a_few_lift_offs():
    rng, covered = np.random.default_rng(11), []
    for _ in range(200):
        series = force_series(rng, None)
        _, low, high = fit_trend(*series[:3]).forecast(series.later_day)
        covered.append(low <= series.later_force <= high)
    assert 0.8 <= np.mean(covered) <= 0.97


@pytest.mark.parametrize(
    ("forces", "trend"),
    [
        ([440, 420, 410], "falling"),
        ([400, 402, 399], "stable"),
        ([400, 400, 400], "stable"),
        ([0, 0, 0], "stable"),
        ([400, 420, 440], "rising"),
        ([450, 430, 422, 418, 430, 445], "rising"),
    ],
)
def test_a_few_yearly_lift_offs_have_a_trend(forces, trend):
    result = run(forces, 365 * np.arange(1, len(forces) + 1))
    assert result.trend == trend
    assert 0 <= result.low_kn <= result.forecast_kn <= result.high_kn


def test_a_falling_force_leaves_at_the_design_force():
    result = run(500 - 14 * np.log(DAYS))
    assert (result.leaves_stage_ii_on - LOCKED_OFF).days == pytest.approx(
        math.exp((500 - 383.8) / 14), rel=0.02
    )


def test_a_rising_force_leaves_at_the_top_even_after_the_forecast_date():
    result = run(400 + 5 * YEARS + NOISE)
    assert (result.trend, warned(result)) == ("rising", {"trend"})
    assert result.forecast_kn == pytest.approx(475, abs=2)
    assert (result.leaves_stage_ii_on - LOCKED_OFF).days / YEAR == pytest.approx(22.48, abs=0.5)


@pytest.mark.parametrize(
    ("force", "is_out"), [(383.7, True), (383.8, False), (512.4, False), (512.5, True)]
)
def test_a_steady_force_is_out_from_its_last_reading_or_never(force, is_out):
    leaves = run([force] * len(DAYS)).leaves_stage_ii_on
    assert leaves == (date.fromisoformat(on(DAYS[-1])) if is_out else None)


def test_leaving_agrees_with_the_forecast_to_the_day():
    fit = fit_trend(DAYS, 500 - 13 * np.log(DAYS) + 6 * np.sin(2 * np.pi * YEARS) + NOISE)
    day = fit.leaves(383.8, 512.4, 3650, 9000)
    assert fit.forecast(day)[0] < 383.8 <= fit.forecast(day - 1)[0] + 0.001
    assert fit.leaves(383.8, 512.4, 3650, day - 1) is None


@pytest.mark.parametrize("has_temperature", [True, False])
def test_the_forecast_has_the_season_of_its_day(has_temperature):
    degrees = 14 + 11 * np.sin(2 * np.pi * YEARS)
    holed = [None if at % 7 == 0 else each for at, each in enumerate(degrees)]
    fit = fit_trend(DAYS, DECAY + 0.8 * (degrees - 14) + NOISE, holed if has_temperature else None)
    assert fit.trend == "falling"
    for years, swing in ((15.25, 8.8), (15.75, -8.8)):
        expected = 460 - 6 * math.log(years * YEAR) + swing
        assert fit.forecast(years * YEAR)[0] == pytest.approx(expected, abs=1)


def test_a_retensioning_restarts_the_series():
    forces = np.where(DAYS <= 1800, DECAY, 500 - 3 * np.log(np.maximum(DAYS - 1801, 1)))
    result = run(forces, retensioned_on=on(1801))
    assert (result.trend, warned(result)) == ("falling", {"forecast_on"})
    assert result.forecast_kn == pytest.approx(500 - 3 * math.log(5475 - 1801), abs=0.5)


def test_a_jump_is_named_and_neither_makes_nor_hides_a_rise():
    jumped = DECAY + NOISE + 40 * (YEARS > 4)
    result = run(jumped)
    assert result.trend == "falling"
    assert "2014-0" in result.warnings[0].message.en
    assert run(jumped + 8 * np.maximum(YEARS - 8, 0)).trend == "rising"


def test_a_force_that_has_settled_is_stable_and_stays_there():
    result = run(400 + 40 * np.exp(-DAYS / 150) + NOISE)
    assert (result.trend, result.marked_change) == ("stable", False)
    assert result.forecast_kn == pytest.approx(400, abs=1)


def test_a_first_spring_is_no_rise_but_a_steady_climb_is():
    days = np.arange(7, 150, 7)
    assert fit_trend(days, 400 - 5 * np.cos(2 * np.pi * days / YEAR)).trend == "stable"
    assert fit_trend(days, 400 + 0.3 * days).trend == "rising"


def test_the_interval_reaches_back_past_a_rise_that_may_be_rain():
    days = np.arange(7, 1500, 7)
    _, low, high = fit_trend(days, 400 + 30 * (days > 1460)).forecast(2000)
    assert low < 400 < 430 < high


@pytest.mark.parametrize(
    ("forces", "trend", "said"),
    [
        ([312, 310, 510], "rising", "2020-04-01: from 310 to 510 kN (+65%)"),
        ([500, 505, 320], "falling", "2020-04-01: from 505 to 320 kN (-37%)"),
        ([310, 510], None, "2015-04-01: from 310 to 510 kN (+65%)"),
    ],
)
def test_a_marked_change_sets_the_trend_and_says_when_and_how_much(forces, trend, said):
    result = run(forces, [30, 1826, 3653][: len(forces)])
    assert (result.marked_change, result.trend) == (True, trend)
    assert said in result.warnings[0].message.en


def test_the_season_is_cautioned_of_unless_the_record_shows_it():
    def cautions(days):
        messages = [warning.message.en for warning in run([400] * len(days), days).warnings]
        return [message[:17] for message in messages if "6.3(6)" in message]

    assert cautions([30, 800, 1400]) == ["2014-01-30: Frost"]
    assert cautions([30, 800, 1490]) == []
    assert cautions(np.arange(20, 1401, 30)) == []


def test_a_lone_spike_is_left_out_but_an_odd_last_reading_widens_the_interval():
    spiked = run(np.where(DAYS == 1500, 0, DECAY + NOISE))
    assert (spiked.forecast_kn, warned(spiked)) == (pytest.approx(408.4, abs=1), {"readings"})
    odd = run(DECAY + NOISE + 60 * (DAYS[-1] == DAYS))
    assert odd.low_kn < 408.4 < 468.4 < odd.high_kn


def test_the_order_of_readings_does_not_matter():
    assert run(DECAY[::-1], DAYS[::-1]).forecast_kn == run(DECAY).forecast_kn


@pytest.mark.parametrize("days", [[], [100], [100, 400], [100, 400, 400, 100]])
def test_fewer_than_three_dates_give_no_forecast(days):
    result = run([420] * len(days), days)
    assert (result.trend, result.forecast_kn, result.low_kn, result.high_kn) == (None,) * 4
    assert (result.leaves_stage_ii_on, warned(result)) == (None, {"readings"})


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ({"locked_off_on": on(31)}, "readings.0.on"),
        ({"retensioned_on": on(-1)}, "retensioned_on"),
        ({"forecast_on": on(-1)}, "forecast_on"),
        ({"forecast_on": 1893456000}, "forecast_on"),
    ],
)
def test_an_impossible_date_is_refused_by_name(change, named):
    with pytest.raises(CalculationError, match=named):
        run(DECAY, **change)
