"""A change of head is a new cap, and leaves the rest of the head as it was."""

from datetime import date

import pytest

from anchors_mgmt.register.writes.heads import change_head
from inspections.field.bundle import bundle_of
from inspections.planning.survey import propose
from tests.estate import assessed

SEEN, CHANGED, LATER = date(2020, 5, 1), date(2020, 6, 1), date(2021, 6, 1)


@pytest.mark.parametrize(
    ("old", "finding", "new", "condition"),
    [
        ("conventional_wedge", "back_pipe:section_loss", "C", "action"),
        ("conventional_wedge", "back_grease:black", "C", "action"),
        ("conventional_wedge", "back_tendon:rust", "C", "monitor"),
        ("", "back_pipe:section_loss", "C", "action"),
        ("G", "wedge:severe_corrosion", "conventional_nut", "action"),
        ("G", "press_plate:section_loss", "conventional_wedge", "action"),
        ("conventional_wedge", "grease:black", "C", "sound"),
    ],
)
def test_it_ends_only_the_trouble_of_the_cap_and_its_grease(estate, old, finding, new, condition):
    estate.inspect(anchor := estate.anchor(head=old), SEEN, finding)
    estate.work(anchor, CHANGED, "replace_cap", new_head=new)
    estate.inspect(anchor, LATER, "none")
    assert assessed(anchor).condition == condition


def test_the_old_seal_can_still_be_looked_at_after_two_new_caps(estate):
    estate.inspect(anchor := estate.anchor(head="conventional_nut"), SEEN, "back_tendon:rust")
    for head in ("G", "C"):
        change_head(estate.actor, anchor, head, CHANGED)
    estate.inspect(anchor, LATER, "back_tendon:none")
    assert assessed(anchor).condition == "sound"
    bundle = bundle_of(estate.site())
    parts = bundle["heads"][bundle["anchors"][0]["head"]]["parts"]
    assert ("back_pipe" in parts, "grease" in parts) == (True, False)


@pytest.mark.parametrize(("plate_on", "sealed"), [(None, 1), (SEEN, 1), (CHANGED, 0), (LATER, 0)])
def test_its_head_back_survey_is_planned_until_the_plate_is_new(estate, plate_on, sealed):
    anchor = estate.anchor(head="conventional_wedge")
    change_head(estate.actor, anchor, "C", CHANGED)
    if plate_on:
        estate.work(anchor, plate_on, "replace_plate")
    assert propose(estate.site()).sealed == sealed
