from datetime import timedelta

import pytest

from anchors_mgmt.refusal import Refusal
from anchors_mgmt.register.writes.anchors import AnchorEdit, save_anchors
from inspections.assessment.evidence import Look, Test, Work
from inspections.assessment.store import reassess
from inspections.models import ForceTest
from inspections.writes.inspections import update_inspection
from inspections.writes.loadcells import Reading, add_readings
from inspections.writes.orders import close_order, propose_orders
from tests.estate import assessed, jack_readings, pasted
from tests.inspections.histories import TODAY, day, judged, kinds, unlifted
from tests.inspections.test_load_cells import START, at, log

# Two readings past the knee, of a force that may lie on either side of 400 kN.
NEAR_THE_LIMIT = [each for each in jack_readings(401) if each["load_kn"] <= 420]


@pytest.fixture
def anchor(estate, set_today):
    set_today(TODAY)
    return estate.anchor(lockoff_force_kn=None)


def confirm_all(estate):
    client = estate.client("manager")
    chosen = [each.name for each in client.get("/reviews/").context["questions"]]
    assert client.post("/reviews/", {"chosen": chosen, "why": "Field notes"}).status_code == 302


@pytest.mark.parametrize(
    ("design", "expected"),
    [(109.7, "monitor"), (109.8, "sound"), (109.9, "sound"), (732, "sound"), (732.1, "monitor")],
)
def test_a_design_force_that_does_not_fit_the_tendon_is_questioned(design, expected):
    assert judged(Look(day(2026)), design_force_kn=design).condition == expected


def test_a_questioned_design_force_hides_no_overload_and_invents_no_inspection():
    assert judged(Test(day(2026), 580), design_force_kn=39).condition == "urgent"
    assert judged(Test(day(2026), 580), design_force_kn=39).instruction.travel_mm is None
    unseen = judged(design_force_kn=39)
    assert (unseen.condition, unseen.actions) == ("unknown", ["review"])


@pytest.mark.parametrize(
    ("force", "is_questioned"),
    # 0.90 T_ys is 57.27 tf.
    [(0, False), (5, False), (5.1, True), (57.2, True), (57.3, False)],
)
def test_a_force_as_low_as_a_gauge_reads_needs_action_but_no_tightening(force, is_questioned):
    judgement = judged(Test(day(2026), force))
    assert judgement.condition == "action"
    assert ("review" in judgement.actions) == is_questioned
    assert ("increase_force" in judgement.actions) == (force == 57.3)


@pytest.mark.parametrize(
    ("after", "expected"),
    [(404.9, "monitor"), (405, "sound"), (495, "sound"), (495.1, "monitor"), (580, "urgent")],
)
def test_a_force_after_work_far_from_its_target_is_questioned(after, expected):
    work = Work(day(2026), "increase_force", after, target_kn=450)
    assert judged(Look(day(2025)), work).condition == expected


# 51.324 kN stretches the tendon by 5 mm.
@pytest.mark.parametrize(
    ("travel", "expected"), [(12.4, "sound"), (12.5, "sound"), (12.6, "monitor")]
)
def test_more_travel_than_the_tendon_stretched_is_questioned(travel, expected):
    work = Work(day(2026), "increase_force", 441.324, travel)
    assert judged(Test(day(2025), 390), work).condition == expected


@pytest.mark.parametrize(("after", "expected"), [(462, "sound"), (462.1, "monitor")])
def test_loosening_that_raised_the_force_is_questioned(after, expected):
    work = Work(day(2026), "reduce_force", after)
    assert judged(Test(day(2026, 3), 420), work).condition == expected


@pytest.mark.parametrize(("lockoff", "expected"), [(561.6, "sound"), (561.7, "monitor")])
def test_a_lock_off_beyond_the_tendons_limit_is_questioned(lockoff, expected):
    assert judged(Look(day(2026)), lockoff_force_kn=lockoff).condition == expected


def test_the_target_that_an_order_printed_is_the_one_checked(estate, anchor):
    estate.inspect(anchor, day(2026), force=521)
    [order] = propose_orders(estate.actor, [(anchor, "reduce_force")])
    close_order(estate.actor, order, {"done_on": day(2026, 7), "force_after_kn": 505})
    assert (assessed(anchor).condition, assessed(anchor).needs_review) == ("action", True)
    confirm_all(estate)
    assert assessed(anchor).condition == "sound"


@pytest.mark.parametrize(
    ("force", "lockoff", "expected"),
    [
        (480, None, "monitor"),
        (480.1, None, "action"),
        (540, 450, "monitor"),
        (540.1, 450, "action"),
    ],
)
def test_with_no_spec_a_force_far_above_the_ledgers_needs_action(force, lockoff, expected):
    for test in (Test(day(2026), force), unlifted(day(2026), force)):
        assert judged(test, spec=None, lockoff_force_kn=lockoff).condition == expected


@pytest.mark.parametrize(("force", "expected"), [(199.9, "action"), (200, "monitor")])
@pytest.mark.parametrize("ledger", [{}, {"spec": None}])
def test_under_half_the_design_force_needs_action_unless_a_check_passes(force, expected, ledger):
    assert judged(Test(day(2026), force), **ledger).condition == expected
    assert judged(Test(day(2026), force), slope_passes=True).condition == "monitor"


def test_a_force_that_would_break_the_tendon_is_refused_by_every_route(estate, anchor):
    estate.inspect(anchor, day(2020), force=732)
    for test in ({"liftoff_force_kn": 732.1}, {"outcome": "not_lifted", "highest_load_kn": 732.1}):
        with pytest.raises(Refusal, match="Check the unit and the anchor's spec"):
            estate.inspect(anchor, day(2026), test=test)
    with pytest.raises(Refusal, match="would have broken"):
        estate.work(anchor, day(2026), "release_force", force_after_kn=4500)


def test_one_that_is_stored_already_is_kept_for_review(estate, anchor):
    inspection = estate.inspect(anchor, day(2026), force=450)
    ForceTest.objects.update(liftoff_force_kn=4500)
    update_inspection(estate.actor, inspection, {"weather": "Rain"})
    result = assessed(anchor)
    assert (result.condition, result.stage, result.retension_mm) == ("action", "", None)
    assert (result.liftoff_force_kn, result.actions) == (4500, ["review", "force_test"])
    confirm_all(estate)
    assert (assessed(anchor).condition, assessed(anchor).retension_mm) == ("urgent", None)


def test_a_doubtful_curve_supersedes_nothing_until_it_is_confirmed(estate, anchor):
    estate.inspect(anchor, day(2024), force=150)
    estate.work(anchor, day(2024, 7), "increase_force", force_after_kn=395)
    estate.inspect(anchor, day(2026), test={"readings": NEAR_THE_LIMIT, "liftoff_force_kn": 401})
    assert kinds_of(anchor) == ["doubt", "stage"]
    assert (assessed(anchor).stage, assessed(anchor).retension_mm) == ("", None)
    assert estate.client("viewer").get("/").context["in_review"] == 1
    assert estate.client("inspector").post("/reviews/", {}).status_code == 403
    confirm_all(estate)
    assert (assessed(anchor).condition, assessed(anchor).stage) == ("sound", "II")


def kinds_of(anchor):
    return [reason["kind"] for reason in assessed(anchor).reasons]


def test_only_a_test_as_severe_settles_a_doubtful_one(estate, anchor):
    estate.inspect(anchor, day(2024), test={"readings": NEAR_THE_LIMIT, "liftoff_force_kn": 401})
    estate.inspect(anchor, day(2025), force=405)
    assert assessed(anchor).needs_review
    estate.inspect(anchor, day(2026), force=420)
    assert assessed(anchor).condition == "sound"


@pytest.mark.parametrize(("role", "condition"), [("inspector", "monitor"), ("manager", "sound")])
def test_only_a_managers_correction_of_a_curve_is_its_review(estate, anchor, role, condition):
    inspection = estate.inspect(anchor, day(2026), "none")
    url, client = f"/inspections/{inspection.pk}/anchors/{anchor.pk}/tests/1/", estate.client(role)
    typed = {"readings": pasted(jack_readings(370)), "kind": "liftoff", "liftoff_force_kn": 440}
    based_on = client.get(url).context["form"].initial["based_on"]
    assert client.post(url, typed | {"based_on": based_on}).status_code == 302
    assert assessed(anchor).condition == condition


@pytest.mark.parametrize(
    ("why", "condition"),
    [
        ("のり面崩壊で頭部流失", "monitor"),
        ("Buried", "monitor"),
        ("雪に埋もれている", "sound"),
        ("樹木の繁茂", "sound"),
    ],
)
def test_an_anchor_that_the_slope_has_put_out_of_reach_is_queued(estate, anchor, why, condition):
    estate.inspect(anchor, day(2025), "none", force=450)
    estate.inspect(anchor, day(2026), {"part": "", "state": "unreachable", "note": why})
    assert (assessed(anchor).condition, assessed(anchor).last_inspected_on) == (
        condition,
        day(2025),
    )
    questions = estate.client("manager").get("/reviews/").context["questions"]
    assert [each.words for each in questions] == [why] * (condition == "monitor")


def test_a_file_that_says_only_that_it_did_not_lift_outdates_a_sound_force(estate, anchor):
    estate.inspect(anchor, day(2025), "none", force=450)
    estate.import_text(
        "liftoffs", "site,number,date,リフトオフ力(kN)\nCherry slope,1,2026-06-01,リフトオフせず\n"
    )
    assert (assessed(anchor).condition, assessed(anchor).current_force_kn) == ("monitor", None)
    assert "force_test" in assessed(anchor).actions
    assert "Did not lift" in estate.client("viewer").get(anchor.get_absolute_url()).text


@pytest.mark.parametrize(
    ("note", "condition"),
    [
        ("リフトオフせず（載荷上限）", "monitor"),
        ("参考値(ジャッキ不調)", "monitor"),
        ("リフトオフ明瞭。不具合なし", "sound"),
    ],
)
def test_a_force_that_its_note_contradicts_is_questioned(estate, anchor, note, condition):
    estate.inspect(anchor, day(2026), test={"liftoff_force_kn": 480, "note": note})
    assert assessed(anchor).condition == condition


def test_a_load_that_drops_under_the_jack_stands_until_it_is_reviewed(estate, set_today):
    set_today(TODAY)
    anchor = estate.anchor(design_force_kn=350, lockoff_force_kn=380, free_length_m=10)
    readings = [
        {"load_kn": kn, "displacement_mm": min(kn, 380) / 300 + max(kn - 380, 0) / 7}
        for kn in range(40, 501, 20)
    ]
    dropped = {"load_kn": 370, "displacement_mm": readings[-1]["displacement_mm"] + 3}
    estate.inspect(anchor, day(2025), test={"readings": [*readings, dropped]})
    assert (assessed(anchor).condition, assessed(anchor).actions) == ("action", ["review"])
    estate.inspect(anchor, day(2026), test={"liftoff_force_kn": 420, "highest_load_kn": 500})
    assert assessed(anchor).condition == "action"


def test_the_queue_leads_to_the_record(estate, anchor):
    test = {"readings": NEAR_THE_LIMIT}
    unread = {"part": "cap", "state": "unclassified", "note": "ぐらぐら"}
    inspection = estate.inspect(anchor, day(2025), unread, test=test)
    estate.inspect(anchor, day(2026), "none")
    entry = f"/inspections/{inspection.pk}/anchors/{anchor.pk}/"
    questions = estate.client("manager").get("/reviews/").context["questions"]
    assert {(each.record_url, each.words) for each in questions} == {
        (entry, "ぐらぐら"),
        (f"{entry}tests/1/", ""),
    }


@pytest.mark.parametrize(
    "misread",
    [
        lambda kn, mm: {"load_kn": mm, "displacement_mm": kn},
        lambda kn, mm: {"load_kn": kn / 12, "displacement_mm": mm},
        lambda kn, mm: {"load_kn": kn / 9.80665, "displacement_mm": mm},
    ],
    ids=["swapped", "MPa", "tf"],
)
def test_readings_in_the_wrong_column_or_unit_are_questioned_not_graded(estate, anchor, misread):
    readings = [misread(*each.values()) for each in jack_readings(450)]
    estate.inspect(anchor, day(2026), test={"readings": readings})
    result = assessed(anchor)
    assert (result.condition, result.stage) == ("monitor", "")
    assert result.actions == ["review", "force_test"]


def test_a_slip_that_an_earlier_method_read_stays_urgent_but_is_queued(estate, anchor):
    estate.inspect(anchor, day(2026), test={"readings": jack_readings(450)})
    ForceTest.objects.update(outcome="slipped", liftoff_force_kn=None)
    reassess([anchor.pk])
    assert (assessed(anchor).condition, assessed(anchor).needs_review) == ("urgent", True)


def test_a_confirmed_design_force_is_questioned_again_when_it_changes(estate):
    anchor = estate.anchor(design_force_kn=100, lockoff_force_kn=None)
    estate.inspect(anchor, day(2026), force=120)
    confirm_all(estate)
    assert assessed(anchor).condition == "sound"
    save_anchors(estate.actor, [AnchorEdit(anchor.site, {"design_force_kn": 40}, anchor)])
    assert assessed(anchor).condition == "monitor"


@pytest.mark.parametrize(("spike", "expected"), [(732, "stage"), (732.1, "sensor"), (0, "sensor")])
def test_a_cells_impossible_or_passing_zero_reading_is_a_sensor_fault(
    estate, anchor, spike, expected
):
    log(estate, anchor, *[450] * 6, spike, *[450] * 6)
    assert kinds_of(anchor)[0] == expected


def test_a_sensor_fault_hides_no_overload_of_the_same_day(estate, anchor):
    forces = (450, 9999, 548)
    add_readings(estate.actor, [Reading(anchor, at(START, h), kn) for h, kn in enumerate(forces)])
    assert [(each["kind"], each["facts"]["force_kn"]) for each in assessed(anchor).reasons] == [
        ("stage", 548),
        ("sensor", 9999),
    ]


def test_a_reviewed_sensor_fault_does_not_cover_the_next(estate, anchor):
    log(estate, anchor, 450, 9999, 450)
    confirm_all(estate)
    assert kinds_of(anchor) == []
    log(estate, anchor, 9999, first=START + timedelta(5))
    assert kinds_of(anchor) == ["sensor"]


@pytest.mark.parametrize(("force", "expected"), [(10.9, "action"), (11, "monitor")])
def test_a_reading_about_zero_is_trouble_even_without_a_design_force(force, expected):
    judgement = judged(Test(day(2026), force), design_force_kn=None)
    assert judgement.condition == expected
    assert "slack" in kinds(judged(Test(day(2026), 2), spec=None, design_force_kn=None))


def test_a_cell_that_read_zero_before_it_was_loaded_has_no_fault(estate, anchor):
    log(estate, anchor, 0, 0, *[450] * 8)
    assert kinds_of(anchor) == []
