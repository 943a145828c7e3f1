"""Closures, work and sent alerts stay with a reason whose date is corrected."""

from datetime import date

import pytest

from anchors_mgmt.register.writes.heads import change_head
from inspections.models import Closure, Notice
from inspections.writes.entries import Entry, save_entries
from inspections.writes.inspections import submit_inspection, update_inspection
from inspections.writes.work import Closing, close_actions
from tests.estate import assessed

APRIL, MAY, JUNE, JULY = (date(2024, month, 1) for month in (4, 5, 6, 7))


@pytest.fixture
def anchor(estate):
    estate.member("manager")
    return estate.anchor(lockoff_force_kn=500)


def move(estate, inspection, day):
    update_inspection(estate.actor, inspection, {"inspected_on": day})


def close_all(estate, anchor):
    reasons = [reason for reason in assessed(anchor).reasons if reason["actions"]]
    close_actions(estate.actor, [Closing(anchor, reason["key"]) for reason in reasons], "Known")


def open_dates(anchor):
    return [reason["on"] for reason in assessed(anchor).reasons]


@pytest.mark.parametrize("day", [APRIL, JUNE])
@pytest.mark.parametrize(("findings", "force"), [(["tendon:broken"], None), ([], 548)])
def test_closures_and_alerts_follow_the_date(estate, anchor, findings, force, day):
    inspection = estate.inspect(anchor, MAY, *findings, force=force)
    close_all(estate, anchor)
    before = assessed(anchor)
    move(estate, inspection, day)
    assert (assessed(anchor).condition, assessed(anchor).actions) == (
        before.condition,
        before.actions,
    )
    assert {closure.observed_on for closure in Closure.objects.all()} == {day}
    assert Notice.objects.count() == 1


@pytest.mark.parametrize("draft", [False, True])
def test_an_open_urgent_reason_does_not_alert_again(estate, anchor, draft):
    inspection = estate.inspect(anchor, MAY, "tendon:broken", draft=draft)
    move(estate, inspection, JUNE)
    assert Notice.objects.count() == 1
    estate.inspect(anchor, MAY, "tendon:broken")
    assert Notice.objects.count() == 2


def test_another_inspection_of_the_old_date_keeps_its_closure_too(estate, anchor):
    first = estate.inspect(anchor, MAY, "tendon:broken")
    estate.inspect(anchor, MAY, "tendon:broken", "cap:broken")
    close_all(estate, anchor)
    move(estate, first, JUNE)
    assert (open_dates(anchor), Notice.objects.count()) == ([], 1)
    estate.inspect(anchor, JUNE, "cap:broken")
    assert open_dates(anchor) == ["2024-06-01"]


def test_a_closure_never_passes_to_a_finding_that_nobody_closed(estate, anchor):
    closed = estate.inspect(anchor, MAY, "cap:broken")
    close_all(estate, anchor)
    draft = estate.inspect(anchor, MAY, "cap:broken", draft=True)
    move(estate, draft, JUNE)
    submit_inspection(estate.actor, draft)
    assert open_dates(anchor) == ["2024-06-01"]
    move(estate, closed, JUNE)
    assert open_dates(anchor) == ["2024-06-01"]


@pytest.mark.parametrize(("day", "still_open"), [(APRIL, []), (JUNE, []), (JULY, ["2024-07-01"])])
def test_work_answers_a_moved_finding_unless_it_now_came_first(estate, anchor, day, still_open):
    inspection = estate.inspect(anchor, MAY, "grease:black")
    estate.work(anchor, JUNE, "replace_grease")
    move(estate, inspection, day)
    assert open_dates(anchor) == still_open


def test_a_change_of_head_on_the_new_date_still_answers(estate, anchor):
    inspection = estate.inspect(anchor, MAY, "grease:black")
    change_head(estate.actor, anchor, "C", JUNE)
    move(estate, inspection, JUNE)
    assert assessed(anchor).condition == "sound"


def test_a_corrected_force_is_new_evidence(estate, anchor):
    inspection = estate.inspect(anchor, MAY, force=548)
    close_all(estate, anchor)
    save_entries(estate.actor, [Entry(inspection, anchor, tests=[{"liftoff_force_kn": 558}])])
    assert (assessed(anchor).condition, Notice.objects.count()) == ("urgent", 2)


@pytest.mark.parametrize("force", [400, 50])
def test_a_recorded_cause_or_review_follows_the_date(estate, anchor, force):
    estate.inspect(anchor, APRIL, force=500)
    inspection = estate.inspect(anchor, MAY, force=force)
    assert {"investigate_cause", "review"} & set(assessed(anchor).actions)
    # A confirmed force gives reasons of its own.
    while assessed(anchor).actions:
        close_all(estate, anchor)
    move(estate, inspection, JUNE)
    assert assessed(anchor).actions == []
