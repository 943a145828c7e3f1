import math
from datetime import date, timedelta

from django.core import mail

from inspections.karte import karte_of
from tests.estate import assessed
from tests.inspections.test_load_cells import log

INSTALLED = date(2015, 1, 1)


def falling(start_kn, per_decade_kn, months=60):
    """Monthly, losing so much with each tenfold of time, with a little scatter."""
    days = [30 * month for month in range(1, months + 1)]
    return [start_kn - per_decade_kn * math.log10(day) + 0.3 * math.sin(day) for day in days]


def monitored(estate, forces, number="1"):
    anchor = estate.anchor(number, installed_on=INSTALLED)
    estate.inspect(anchor, date(2019, 12, 1), "none")
    log(estate, anchor, *forces, first=INSTALLED + timedelta(30), every=30)
    return anchor


def test_only_a_forecast_that_leaves_stage_two_before_the_next_inspection_counts(estate):
    # The next inspection is on day 3,622; 400 kN on day 10^3.4 = 2,512, or 10^3.7 = 5,012.
    soon, later = monitored(estate, falling(502, 30)), monitored(estate, falling(511, 30), "2")
    assert [assessed(each).condition for each in (soon, later)] == ["monitor", "sound"]
    leaves_on = date.fromisoformat(assessed(soon).reasons[0]["facts"]["leaves_on"])
    assert abs((leaves_on - INSTALLED).days - 2512) < 150


def test_a_re_tensioning_restarts_the_trend(estate):
    anchor = monitored(estate, falling(502, 30))
    estate.work(anchor, date(2020, 1, 1), "increase_force", force_after_kn=460)
    assert assessed(anchor).condition == "sound"
    assert karte_of(estate.find("1"))["outlooks"] == []


def test_a_rise_after_years_of_falling_is_flagged_and_told_once(estate, worker):
    estate.member("owner")
    forces = [force + max(0, month - 36) * 0.8 for month, force in enumerate(falling(480, 15))]
    with worker():
        anchor = monitored(estate, forces)
    with worker():
        log(estate, anchor, forces[-1] + 0.8, first=INSTALLED + timedelta(30 * 61))
    assert (assessed(anchor).is_rising, assessed(anchor).condition) == (True, "monitor")
    assert ["the ground may be moving" in each.body for each in mail.outbox] == [True]


def test_lift_offs_and_a_cell_are_two_series(estate):
    anchor = monitored(estate, falling(450, 5))
    for year, force in ((2016, 481), (2018, 478), (2020, 477)):
        estate.inspect(anchor, date(year, 1, 1), force=force)
    tests, cell = karte_of(estate.find("1"))["outlooks"]
    assert (tests["series"], cell["series"]) == ("Lift-off test", "Load cell")
    assert 470 < tests["forecast"][0] < 478
    assert 430 < cell["forecast"][0] < 434
