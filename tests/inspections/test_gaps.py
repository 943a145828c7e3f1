from datetime import timedelta

import pytest

from anchors_mgmt.refusal import Refusal
from anchors_mgmt.register.writes.anchors import retire_anchor
from anchors_mgmt.register.writes.sites import retire_site
from inspections.assessment.slope import column_checks
from inspections.assessment.sweep import reassess_outdated
from inspections.documents.reports import site_report
from inspections.writes.gaps import close_gap
from inspections.writes.work import take_back
from tests.api.caller import Caller
from tests.estate import assessed, pdf_text
from tests.inspections.histories import TODAY, day

PLACE = {"column": 1, "inclination_deg": 20, "slip_angle_deg": 30, "lockoff_force_kn": None}


@pytest.fixture
def broken(estate, set_today):
    """Broken and retired, under a neighbour that is sound."""
    set_today(TODAY)
    anchor, neighbour = estate.anchor("1", row=1, **PLACE), estate.anchor("2", row=2, **PLACE)
    estate.inspect(neighbour, day(2026), "none")
    estate.inspect(anchor, day(2026), "tendon:broken")
    estate.work(anchor, day(2026, 7), "renew_anchor")
    return estate.find("1")


def standing(estate):
    status = estate.site().status
    return status.worst, status.reason_codes


def successor(estate, number="1R", **values):
    return estate.anchor(number, **PLACE | {"row": 1, "installed_on": day(2026, 8)} | values)


def test_a_failed_anchors_gap_needs_action_on_every_surface(estate, broken):
    site, client = estate.site(), estate.client("viewer")
    api = Caller(estate, "viewer").get(f"sites/{site.pk}/")
    assert (api["condition"], api["proposed_grade"]) == ("action", "action")
    assert (api["reasons"], api["actions"]) == (["gap"], ["renew_anchor"])
    assert "Anchor 1 failed and was retired" in client.get(site.get_absolute_url()).text
    assert "Anchor1failedandwasretired" in pdf_text(site_report(site))
    for url in ("/", "/sites/"):
        assert "Gaps: 1" in client.get(url).text


@pytest.mark.parametrize(
    ("findings", "force", "expected"),
    [
        (["none"], None, "monitor"),
        (["cap:broken"], 350, "monitor"),
        (["plate:loose"], None, "action"),
        ([], 0, "action"),
        ([], 580, "action"),
    ],
)
def test_a_gap_is_watched_unless_its_anchor_had_failed(estate, findings, force, expected):
    anchor = estate.anchor()
    estate.inspect(anchor, day(2024), *findings, force=force)
    retire_anchor(estate.actor, anchor, day(2025), "Road widening")
    assert standing(estate) == (expected, ["gap"])


def test_a_successor_at_its_place_fills_it_and_leaves_its_own(estate, broken):
    new = successor(estate)
    assert standing(estate) == ("unknown", [])
    retire_anchor(estate.actor, new, day(2026, 9), "Cut away")
    assert [each["facts"]["number"] for each in estate.site().status.reasons] == ["1R"]


@pytest.mark.parametrize("values", [{"row": 3}, {"row": None}, {"installed_on": day(2010, 9)}])
def test_an_anchor_elsewhere_or_of_its_own_age_is_no_successor(estate, broken, values):
    successor(estate, **values)
    assert standing(estate) == ("action", ["gap"])


def test_a_planned_successor_fills_it_from_its_installation(estate, broken, set_today):
    successor(estate, installed_on=TODAY + timedelta(1))
    assert standing(estate)[1] == ["gap"]
    set_today(TODAY + timedelta(1))
    reassess_outdated()
    assert standing(estate)[1] == []


def test_a_manager_names_a_successor_for_one_gap_only(estate, broken):
    new, client = successor(estate, row=5), estate.client("manager")
    assert client.post(f"/anchors/{broken.pk}/gap/", {"successor": new.pk}).status_code == 302
    assert standing(estate)[1] == []
    assert "Succeeded by 1R" in client.get(broken.get_absolute_url()).text
    retire_anchor(estate.actor, estate.find("2"), day(2026, 9), "Cut away")
    for wrong in (new, estate.anchor("9", estate.site("Elsewhere"))):
        with pytest.raises(Refusal, match="succeeds no other"):
            close_gap(estate.actor, estate.find("2"), successor=wrong)


def test_accepting_a_gap_takes_a_reason_and_can_be_taken_back(estate, broken):
    with pytest.raises(Refusal, match="say why"):
        close_gap(estate.actor, broken, " ")
    api = Caller(estate, "manager")
    [reason] = api.get(f"sites/{broken.site_id}/reasons/")
    closing = {"anchor_id": broken.pk, "reason_key": reason["key"], "action": "renew_anchor"}
    api.post("closures/", closing | {"why": "A new wall holds it"})
    assert standing(estate) == ("sound", [])
    take_back(estate.actor, broken.closures.get(), "The wall is not built")
    assert standing(estate) == ("action", ["gap"])


def test_a_retired_site_has_no_gaps(estate, broken):
    retire_site(estate.actor, estate.site(), day(2026, 9), "Cut back")
    assert standing(estate)[1] == []


def test_a_gap_carries_nothing_in_its_column(estate, broken):
    neighbour = estate.find("2")
    estate.inspect(neighbour, day(2026, 8), force=395)
    [check] = column_checks([neighbour.site_id])
    # One anchor is left to carry both design forces: 405 kN / (10.2648 kN/mm × cos 50°).
    assert check.attempt.result.ground_displacement_mm == pytest.approx(61.38, abs=0.01)
    assert check.attempt.result.residual_forces_kn == pytest.approx([0, 800])
    assert assessed(neighbour).condition == "action"
    close_gap(estate.actor, broken, "A new wall holds it")
    assert assessed(neighbour).condition == "monitor"


def test_a_column_of_mixed_specs_shares_the_shortfall_by_stiffness(estate):
    small = estate.anchor("1", row=1, **PLACE)
    large = estate.anchor("2", row=2, spec="EHD5-8H", design_force_kn=800, **PLACE)
    estate.inspect(small, day(2026), force=370)
    [check] = column_checks([large.site_id])
    # The large one is assumed at 92.5% too. Twice the steel takes twice the 90 kN's share.
    assert [row["prestress_kn"] for row in check.inputs["rows"]] == [370, 740]
    assert check.attempt.result.residual_forces_kn == pytest.approx([400, 800], abs=0.05)
    assert check.verdict == "passes"


@pytest.mark.parametrize(
    ("installed_on", "is_filled"),
    [(day(2024, 12), False), (day(2025, 1), True), (day(2026, 1), True), (None, True)],
)
def test_an_undated_anchor_is_succeeded_from_the_year_it_was_retired(
    estate, installed_on, is_filled
):
    anchor = estate.anchor("1", row=1, installed_on=None, **PLACE)
    retire_anchor(estate.actor, anchor, day(2025, 6), "Cut away")
    successor(estate, installed_on=installed_on)
    assert standing(estate)[1] == ([] if is_filled else ["gap"])
