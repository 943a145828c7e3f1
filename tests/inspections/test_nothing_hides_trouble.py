"""Sequences of ordinary records that must not end in a wrong "sound"."""

from datetime import date, datetime, timedelta

import pytest
from django.utils import timezone

from anchors_mgmt.refusal import Refusal
from anchors_mgmt.register.writes.heads import change_head
from inspections.models import Alerted
from inspections.writes.inspections import update_inspection
from inspections.writes.loadcells import Reading, add_readings
from inspections.writes.work import Closing, close_actions, take_back
from tests.estate import assessed

MAY, JUNE = date(2024, 5, 1), date(2024, 6, 1)
UNREACHABLE = {"part": "", "state": "unreachable", "note": "Cliff"}


def read(estate, anchor, day, force_kn):
    at = timezone.make_aware(datetime(day.year, day.month, day.day, 12))
    add_readings(estate.actor, [Reading(anchor, at, force_kn)])


@pytest.mark.parametrize(
    ("seen", "condition"), [("bearing_body:none", "unknown"), ("tendon:broken", "urgent")]
)
def test_what_is_seen_from_afar_counts_only_as_trouble(estate, seen, condition):
    anchor = estate.anchor()
    estate.inspect(anchor, MAY, UNREACHABLE, seen)
    result = assessed(anchor)
    assert (result.condition, result.next_inspection_on) == (condition, date(2015, 3, 18))


def test_a_test_to_an_unknown_limit_clears_nothing(estate):
    anchor = estate.anchor(spec="XYZ", head="")
    estate.inspect(anchor, MAY, "back_tendon:corrosion")
    estate.inspect(anchor, JUNE, test={"kind": "multi_cycle", "highest_load_kn": 10})
    assert assessed(anchor).condition == "action"


def test_a_test_that_stopped_short_cannot_be_assessed_until_a_force_is(estate):
    anchor = estate.anchor()
    estate.inspect(anchor, MAY, test={"kind": "multi_cycle", "highest_load_kn": 5})
    assert assessed(anchor).condition == "monitor"
    page = estate.client("viewer").get(anchor.get_absolute_url()).text
    assert "cannot assess without loading to the jack limit" in page
    estate.inspect(anchor, JUNE, force=450)
    assert assessed(anchor).condition == "sound"


def test_a_look_under_the_jack_is_no_soundness_survey(estate):
    anchor = estate.anchor()
    estate.inspect(anchor, MAY, "plate:loose")
    estate.inspect(anchor, JUNE, "anchorage:none", force=450, kind="soundness")
    assert "soundness_survey" in assessed(anchor).actions


def test_taking_back_a_new_cap_takes_back_its_head(estate):
    anchor = estate.anchor()
    estate.inspect(anchor, MAY, "grease:black")
    take_back(estate.actor, estate.work(anchor, JUNE, "replace_cap", new_head="C"), "Wrong anchor")
    assert (assessed(anchor).actions, estate.find("1").head) == (["replace_grease"], "G")


def test_only_the_last_change_of_head_is_taken_back(estate):
    anchor, client = estate.anchor(), estate.client("manager")
    change_head(estate.actor, anchor, "C", MAY)
    change_head(estate.actor, anchor, "G", JUNE)
    first, last = (f"/head-changes/{each.pk}/take-back/" for each in anchor.head_changes.all())
    assert "changed again" in client.post(first, {"why": "Mistake"}).text
    assert client.post(last, {"why": "Mistake"}).status_code == 302
    assert estate.find("1").head == "C"


def test_a_head_changed_on_the_day_of_an_inspection_answers_it(estate):
    anchor = estate.anchor()
    inspection = estate.inspect(anchor, MAY, "grease:black")
    change_head(estate.actor, anchor, "C", MAY)
    update_inspection(estate.actor, inspection, {"weather": "Rain"})
    assert assessed(anchor).condition == "sound"


def test_closing_an_overload_does_not_close_the_next(estate):
    anchor = estate.anchor()
    read(estate, anchor, MAY, 545)
    close_actions(estate.actor, [Closing(anchor, assessed(anchor).reasons[0]["key"])], "A spike")
    assert assessed(anchor).condition == "monitor"
    read(estate, anchor, MAY + timedelta(1), 555)
    assert assessed(anchor).condition == "urgent"
    assert Alerted.objects.filter(anchor=anchor).count() == 2


def test_an_overload_soon_after_a_release_alerts_again(estate):
    anchor = estate.anchor()
    read(estate, anchor, MAY, 545)
    estate.work(anchor, MAY + timedelta(4), "release_force", force_after_kn=450)
    read(estate, anchor, MAY + timedelta(24), 550)
    assert Alerted.objects.filter(anchor=anchor).count() == 2


def test_a_test_that_cannot_be_assessed_leaves_a_failed_slope_check(estate):
    site = estate.site(allowable_displacement_mm=0.1)
    anchor = estate.anchor(site=site, row=1, column=1, inclination_deg=20, slip_angle_deg=30)
    estate.inspect(anchor, MAY, force=350)
    estate.inspect(anchor, JUNE, test={"outcome": "not_lifted", "highest_load_kn": 90})
    assert "increase_force" in assessed(anchor).actions


def test_no_renewal_is_dated_before_the_last_finding(estate):
    anchor = estate.anchor()
    estate.inspect(anchor, MAY, "tendon:broken")
    with pytest.raises(Refusal, match="inspected later, on 2024-05-01"):
        estate.work(anchor, MAY - timedelta(1), "renew_anchor")
    estate.work(anchor, MAY, "renew_anchor")
    assert estate.find("1").retired_on == MAY


def test_installation_is_at_most_two_years_ahead(estate):
    last = timezone.localdate() + timedelta(730)
    assert estate.anchor(installed_on=last).installed_on == last
    with pytest.raises(Refusal, match="two years ahead"):
        estate.anchor("2", installed_on=last + timedelta(1))
