import math
from datetime import date, datetime, timedelta

import pytest
from django.core import mail
from django.utils import timezone

from anchors_mgmt.accounts.models import Change
from anchors_mgmt.refusal import Refusal
from inspections.karte import karte_of
from inspections.models import CellReading, LoadCell
from inspections.writes.loadcells import Reading, add_readings, remove_readings, update_cell
from tests.estate import assessed

START = date(2020, 6, 1)


def at(day, hour=9):
    return timezone.make_aware(datetime(day.year, day.month, day.day, hour))


def log(estate, anchor, *forces, first=START, every=1):
    readings = [
        Reading(anchor, at(first + timedelta(every * index)), force)
        for index, force in enumerate(forces)
    ]
    return add_readings(estate.actor, readings)


@pytest.mark.parametrize(
    ("force", "condition"),
    [
        (39, "action"),
        (399.9, "monitor"),
        (400, "sound"),
        (512.4, "sound"),
        (512.5, "action"),
        (530.5, "urgent"),
    ],
)
def test_a_cell_worsens_the_condition_and_leaves_the_stage(estate, force, condition):
    anchor = estate.anchor()
    estate.inspect(anchor, date(2020, 1, 1), force=450)
    log(estate, anchor, force)
    assert (assessed(anchor).condition, assessed(anchor).stage) == (condition, "II")


def test_a_cell_makes_nothing_sound(estate):
    unseen, overloaded = estate.anchor("1"), estate.anchor("2")
    estate.inspect(overloaded, date(2020, 1, 1), force=521)
    for anchor in (unseen, overloaded):
        log(estate, anchor, 450)
    assert [assessed(each).condition for each in (unseen, overloaded)] == ["unknown", "action"]


def test_a_low_cell_gives_way_to_a_later_lift_off(estate):
    anchor = estate.anchor()
    log(estate, anchor, 390)
    estate.inspect(anchor, START + timedelta(1), force=430)
    assert assessed(anchor).condition == "sound"


def test_an_hours_overload_stays_until_it_is_dealt_with(estate):
    anchor = estate.anchor()
    add_readings(
        estate.actor,
        [Reading(anchor, at(START, hour), kn) for hour, kn in enumerate((450, 548, 450))],
    )
    log(estate, anchor, 450, first=START + timedelta(60))
    assert (assessed(anchor).condition, assessed(anchor).is_contradicted) == ("urgent", True)
    estate.work(anchor, START + timedelta(61), "release_force", force_after_kn=450)
    assert assessed(anchor).reasons == []


def test_an_adjustment_that_did_not_help_opens_again_but_a_check_does_not(estate):
    high, low = estate.anchor("1"), estate.anchor("2")
    for anchor, force in ((high, 521), (low, 390)):
        log(estate, anchor, force)
    estate.work(high, START + timedelta(1), "reduce_force", force_after_kn=450)
    estate.work(low, START + timedelta(1), "displacement_check")
    for anchor, force in ((high, 521), (low, 390)):
        log(estate, anchor, force, first=START + timedelta(2))
    assert [assessed(each).actions for each in (high, low)] == [["reduce_force", "force_test"], []]


def test_a_crossing_alerts_once_however_the_force_hovers(estate, worker):
    anchor, _owner = estate.anchor(installed_on=None), estate.member("owner")
    for day, force in enumerate((450, 515, 516, 510, 515)):
        with worker():
            log(estate, anchor, force, first=START + timedelta(day))
    [message] = mail.outbox
    assert "Force alert" in message.subject
    assert "Load cell 515.0 kN: stage III" in message.body


@pytest.mark.parametrize(
    ("force", "condition"), [(479.9, "unknown"), (480, "unknown"), (480.1, "monitor")]
)
def test_a_cells_own_threshold_counts(estate, force, condition):
    anchor = estate.anchor()
    log(estate, anchor, force)
    update_cell(estate.actor, LoadCell.objects.get(), {"high_kn": 480})
    assert assessed(anchor).condition == condition


@pytest.mark.parametrize(
    ("every", "days_ago", "silent"), [(1, 6, False), (1, 8, True), (30, 89, False), (30, 91, True)]
)
def test_a_cell_is_silent_after_three_of_its_intervals_or_a_week(estate, every, days_ago, silent):
    log(
        estate,
        estate.anchor(),
        450,
        450,
        first=timezone.localdate() - timedelta(days_ago + every),
        every=every,
    )
    assert LoadCell.objects.get().is_silent is silent
    assert estate.client("viewer").get("/").context["silent_cells"] == silent


def test_a_failed_cells_later_readings_do_not_count(estate):
    anchor = estate.anchor()
    log(estate, anchor, 450, 0)
    assert assessed(anchor).condition == "action"
    cell = update_cell(estate.actor, LoadCell.objects.get(), {"ended_on": START})
    assert (assessed(anchor).condition, cell.is_silent) == ("unknown", False)


def test_removed_readings_stay_in_the_history(estate):
    anchor = estate.anchor()
    log(estate, anchor, 450, 6000, 450)
    spike = START + timedelta(1)
    assert remove_readings(estate.actor, LoadCell.objects.get(), spike, spike, "Lightning") == 1
    assert assessed(anchor).reasons == []
    assert Change.objects.latest("pk").before["values"][0][1] == 6000


def test_a_repeat_adds_nothing_and_a_contradiction_is_refused(estate):
    anchor = estate.anchor()
    log(estate, anchor, 450, 451)
    assert log(estate, anchor, 450, 451, 452) == (1, 2)
    with pytest.raises(Refusal) as refused:
        log(estate, anchor, 450, 499, 452, -100, math.nan, 450)
    assert sorted(fault.index for fault in refused.value.faults) == [1, 3, 4]
    assert CellReading.objects.count() == 3


def test_the_chart_keeps_a_peak_that_it_has_no_room_for(estate):
    anchor = estate.anchor()
    log(estate, anchor, *(700 if day == 555 else 450 for day in range(1200)))
    chart = karte_of(estate.find("1"))["chart"]
    [cell] = chart.cells
    assert len(cell.line.split()) <= 300
    assert f",{chart.frame.y.place(700)} " in cell.area


@pytest.mark.parametrize("since", [1, 2, 3, 5])
def test_a_step_in_the_middle_of_a_day_is_stated_in_full(estate, since):
    anchor = estate.anchor()
    times = [at(START + timedelta(day), hour) for day in range(14) for hour in (6, 15)]
    forces = [405] * 21 + [510] * since
    add_readings(
        estate.actor, [Reading(anchor, *each) for each in zip(times, forces, strict=False)]
    )
    [facts] = [each["facts"] for each in assessed(anchor).reasons if each["kind"] == "change"]
    assert (facts["before_kn"], facts["force_kn"]) == pytest.approx((405, 510), abs=2)
