from datetime import date

import pytest

from anchors_mgmt.refusal import Refusal
from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.writes.anchors import AnchorEdit, create_grid, save_anchors
from inspections.assessment import sweep
from inspections.assessment.wording import describe
from inspections.engineering import retension_for
from inspections.models import Assessment, SiteStatus
from inspections.writes.work import Closing, close_actions
from tests.estate import Estate, assessed

FIRST, SECOND, THIRD = date(2017, 6, 1), date(2020, 6, 1), date(2021, 6, 1)
SLACK = ["capacity_test", "displacement_check", "soundness_survey"]


@pytest.fixture(autouse=True)
def _while_the_forces_are_recent(set_today):
    set_today(THIRD)


def outcome(anchor):
    assessment = assessed(anchor)
    return assessment.condition, assessment.stage, assessment.actions


def unlifted(load):
    return {"outcome": "not_lifted", "highest_load_kn": load}


@pytest.mark.parametrize(
    ("force", "expected"),
    [
        (0, ("action", "I", SLACK)),
        (199.9, ("action", "I", ["displacement_check", "increase_force"])),
        (200, ("monitor", "I", ["displacement_check"])),
        (399.9, ("monitor", "I", ["displacement_check"])),
        (400, ("sound", "II", [])),
        (512.4, ("sound", "II", [])),
        (512.5, ("action", "III", ["reduce_force"])),
        (530.4, ("action", "III", ["reduce_force"])),
        (530.5, ("urgent", "IV", ["release_force"])),
        (561.7, ("urgent", "V", ["release_force"])),
    ],
)
def test_a_force_gives_its_stage_condition_and_actions(estate, force, expected):
    anchor = estate.anchor(lockoff_force_kn=None)
    estate.inspect(anchor, FIRST, force=force)
    assert outcome(anchor) == expected


@pytest.mark.parametrize(
    ("earlier", "condition"), [(395, "sound"), (521, "sound"), (548, "urgent")]
)
def test_only_stages_one_to_three_give_way_to_a_later_test(estate, earlier, condition):
    anchor = estate.anchor()
    estate.inspect(anchor, SECOND, force=450)
    estate.inspect(anchor, FIRST, force=earlier)
    assert outcome(anchor)[:2] == (condition, "II")
    assert assessed(anchor).is_contradicted == (condition == "urgent")


def test_of_two_tests_on_one_day_the_worse_counts(estate):
    anchor = estate.anchor()
    for force in (450, 521, 350):
        estate.inspect(anchor, FIRST, force=force)
    assert (assessed(anchor).liftoff_force_kn, assessed(anchor).stage) == (521, "III")


@pytest.mark.parametrize(
    ("missing", "named"),
    [({"spec": ""}, "a known spec"), ({"design_force_kn": None}, "the design force")],
)
def test_a_force_that_cannot_be_assessed_is_not_sound_and_says_why(estate, missing, named):
    anchor = estate.anchor(**missing)
    estate.inspect(anchor, FIRST, "none", force=450)
    assert outcome(anchor) == ("monitor", "", [])
    assert describe(assessed(anchor).reasons[0]).endswith(f"cannot assess without {named}")


def test_overload_and_slackness_are_seen_even_with_holes_in_the_ledger(estate):
    no_design, no_spec = estate.anchor("1", design_force_kn=None), estate.anchor("2", spec="")
    estate.inspect(no_design, FIRST, force=548)
    estate.inspect(no_spec, FIRST, force=10)
    assert [assessed(each).condition for each in (no_design, no_spec)] == ["urgent", "action"]


@pytest.mark.parametrize(
    ("load", "expected"),
    [(512.4, ("monitor", "")), (512.5, ("action", "III")), (561.6, ("urgent", "V"))],
)
def test_a_test_that_did_not_lift_is_graded_by_its_highest_load(estate, load, expected):
    anchor = estate.anchor()
    estate.inspect(anchor, FIRST, test=unlifted(load))
    assert outcome(anchor)[:2] == expected
    assert assessed(anchor).liftoff_force_kn is None


def test_a_force_that_cannot_be_assessed_supersedes_nothing(estate):
    anchor = estate.anchor()
    estate.inspect(anchor, FIRST, force=521)
    estate.inspect(anchor, SECOND, test=unlifted(480))
    assert outcome(anchor) == ("action", "", ["reduce_force", "force_test"])


def test_a_slip_calls_for_renewal_until_a_finding_blames_the_head(estate):
    anchor = estate.anchor()
    estate.inspect(anchor, FIRST, test={"outcome": "slipped"})
    estate.inspect(anchor, SECOND, force=450)
    assert outcome(anchor) == ("urgent", "II", ["secure_site", "renew_anchor"])
    estate.inspect(anchor, FIRST, "anchorage:slipped")
    assert outcome(anchor) == ("urgent", "II", ["replace_head_and_nut"])


@pytest.mark.parametrize(
    ("before", "action", "after", "condition"),
    [
        (521, "reduce_force", 455, "sound"),
        (521, "reduce_force", 515, "action"),
        (521, "reduce_force", 380, "monitor"),
        (548, "reduce_force", 455, "urgent"),
        (548, "release_force", 455, "sound"),
        (548, "release_force", 548, "urgent"),
        (0, "increase_force", 455, "sound"),
    ],
)
def test_the_force_after_work_is_graded_like_any_other(estate, before, action, after, condition):
    anchor = estate.anchor(lockoff_force_kn=None)
    estate.inspect(anchor, FIRST, force=before)
    for _twice in range(2):
        estate.work(anchor, FIRST, action, force_after_kn=after)
        assert (assessed(anchor).condition, assessed(anchor).current_force_kn) == (condition, after)


def test_a_test_entered_after_work_of_the_same_day_still_counts(estate):
    anchor = estate.anchor()
    estate.work(anchor, FIRST, "release_force", force_after_kn=455)
    estate.inspect(anchor, FIRST, force=548)
    assert assessed(anchor).condition == "urgent"


def test_re_tensioning_is_not_done_without_the_force_after(estate):
    with pytest.raises(Refusal, match="force after"):
        estate.work(estate.anchor(), FIRST, "reduce_force")


@pytest.mark.parametrize(
    ("force", "expected"), [(521, ("action", [])), (548, ("monitor", ["force_test"]))]
)
def test_closing_an_overload_does_not_make_the_anchor_sound(estate, force, expected):
    anchor = estate.anchor(lockoff_force_kn=None)
    estate.inspect(anchor, FIRST, force=force)
    close_actions(estate.actor, [Closing(anchor, assessed(anchor).reasons[0]["key"])], "Accepted")
    assert (assessed(anchor).condition, assessed(anchor).actions) == expected
    estate.inspect(anchor, SECOND, force=480)
    assert assessed(anchor).condition == "sound"


def test_correcting_the_register_regrades_the_force(estate):
    anchor = estate.anchor()
    estate.inspect(anchor, FIRST, force=450)
    save_anchors(estate.actor, [AnchorEdit(anchor.site, {"spec": "EHD5-3H"}, anchor)])
    assert outcome(anchor)[:2] == ("urgent", "V")


def test_assessments_under_older_rules_are_made_again(estate):
    anchor = estate.anchor()
    estate.inspect(anchor, FIRST, force=548)
    Assessment.objects.update(rules_version=0, condition="sound")
    SiteStatus.objects.update(rules_version=0)
    estate.anchor("2")
    sweep.reassess_outdated()
    assert assessed(anchor).condition == "urgent"


def test_sites_are_shared_out_in_batches_that_never_mix_organisations(estate, monkeypatch):
    other = Estate("South office")
    sites = [estate.site(name) for name in "ABC"] + [other.site("D")]
    for owner, site in zip((estate, estate, estate, other), sites, strict=True):
        create_grid(owner.actor, site, range(1, 2), range(1, 3), "", {})
    SiteStatus.objects.update(rules_version=0)
    sent = []
    monkeypatch.setattr(sweep, "BATCH", 5)
    monkeypatch.setattr(sweep, "dispatch", lambda _task, *share: sent.append(share))
    sweep.hand_out()
    a, b, c, d = (each.pk for each in sites)
    north, south = estate.actor.organisation.pk, other.actor.organisation.pk
    assert sent == [(north, [a, b]), (north, [c]), (south, [d])]
    sweep.reassess_sites(*sent[0])
    assert {each.pk for each in sweep.outdated_sites()} == {c, d}


def advice(anchor):
    return retension_for(anchor, assessed(anchor), Makes(anchor.site.organisation_id))


def test_re_tensioning_allows_for_the_travel_already_used(estate):
    anchor = estate.anchor()
    estate.work(anchor, FIRST, "increase_force", force_after_kn=440, nut_travel_mm=8)
    assert advice(anchor) is None
    estate.inspect(anchor, SECOND, force=380)
    # (456.2 − 380) kN × 7.5 m / (394.8 × 0.195) = 7.423 mm, of which the nut has 11 − 8 left.
    result = advice(anchor).result
    assert (result.method, result.shim_mm) == ("nut_and_shim", pytest.approx(4.423, abs=0.001))
    estate.work(anchor, THIRD, "release_force", force_after_kn=380)
    assert advice(anchor).result.method == "nut"


def test_unrecorded_travel_is_not_taken_for_none(estate):
    anchor = estate.anchor()
    estate.work(anchor, FIRST, "increase_force", force_after_kn=380)
    assert "no recorded travel" in advice(anchor).assumptions[0]


def test_re_tensioning_names_what_the_ledger_lacks(estate):
    anchor = estate.anchor(free_length_m=None)
    estate.inspect(anchor, FIRST, force=521)
    assert advice(anchor).obstacle == "Cannot be calculated without: Free length (m)"
