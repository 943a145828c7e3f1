from datetime import date, timedelta

import pytest

from anchors_mgmt.refusal import Refusal
from calc_core import calculate
from inspections.assessment.evidence import Look, Test, Work
from inspections.assessment.sweep import reassess_outdated
from inspections.documents.reports import karte_pdf, site_report
from inspections.writes.orders import cancel_orders, plan_orders, propose_orders
from tests.api.caller import Caller
from tests.estate import assessed, pdf_text
from tests.inspections.histories import STIFFNESS, TODAY, day, judged, unlifted, weekly

SLACK, OVERLOADED = Test(day(2026), 150), Test(day(2026), 521)


@pytest.mark.parametrize("force", [150, 399, 513, 548, 580])
def test_millimetres_lead_to_the_middle_of_stage_two(force):
    instruction = judged(Test(day(2026), force)).instruction
    assert instruction.target_kn == pytest.approx(456.2)
    assert instruction.travel_mm == pytest.approx((456.2 - force) / STIFFNESS, abs=0.01)


@pytest.mark.parametrize(("days_over", "is_given"), [(-1, True), (0, True), (1, False)])
def test_a_force_serves_for_one_inspection_interval(days_over, is_given):
    test = Test(date(2023, 12, 1) - timedelta(days_over), 521)
    judgement = judged(test, interval_years=3)
    assert (judgement.instruction.travel_mm is not None) == is_given
    assert judgement.actions == ["reduce_force", *["force_test"] * (not is_given)]


@pytest.mark.parametrize(
    "later",
    [
        unlifted(day(2026, 7), 250),
        unlifted(day(2026, 7), None),
        Look(day(2026, 7), "cap", "broken"),
        Test(day(2026), 300),
        Test(day(2026, 7), None, "held", "multi_cycle", 560),
        Work(day(2026, 7), "replace_wedge"),
        Work(day(2026, 7), "head_back_survey"),
        Look(day(2026, 7), "back_tendon", "rust"),
        Look(day(2026, 7), "plate", "loose"),
        weekly(day(2026, 7), 420),
        weekly(day(2026, 7), 2),
        weekly(day(2026, 5), *[140] * 6, *[125] * 4),
    ],
)
def test_a_force_that_another_record_contradicts_is_measured_again(later):
    judgement = judged(SLACK, later)
    assert judgement.instruction.travel_mm is None
    assert "force_test" in judgement.actions
    assert "increase_force" not in judgement.actions


@pytest.mark.parametrize(
    ("cell_kn", "is_given"),
    [(249, False), (250, True), (300, True), (315, True), (315.1, False)],
)
def test_a_cell_may_read_a_fifth_lower_but_hardly_higher(cell_kn, is_given):
    instruction = judged(Test(day(2026), 300), weekly(day(2026, 10), cell_kn)).instruction
    assert (instruction.travel_mm is not None) == is_given


def test_a_cell_alone_never_gives_millimetres_nor_tightens():
    low, high = (judged(weekly(day(2026), force)) for force in (150, 521))
    assert (low.condition, low.actions) == ("action", ["displacement_check", "force_test"])
    assert (high.actions, high.instruction.travel_mm) == (["reduce_force", "force_test"], None)


def test_an_open_overload_keeps_a_later_slack_force_from_being_tightened():
    judgement = judged(Test(day(2024), 548), SLACK)
    assert (judgement.condition, judgement.instruction.hold) == ("urgent", "conflict")
    assert "increase_force" not in judgement.actions


@pytest.mark.parametrize("force", [SLACK, OVERLOADED, Test(day(2026), 580)])
def test_an_anchor_that_is_to_be_renewed_is_only_renewed(force):
    judgement = judged(force, Look(day(2020), "tendon", "broken"))
    assert judgement.actions == ["secure_site", "renew_anchor"]
    assert judgement.instruction.travel_mm is None


@pytest.mark.parametrize(
    ("part", "state", "force", "hold"),
    [
        ("anchor_head", "cracked", SLACK, "repair"),
        ("anchor_head", "cracked", OVERLOADED, "repair"),
        ("tendon", "corrosion", SLACK, "capacity"),
        ("tendon", "corrosion", OVERLOADED, ""),
        ("bearing_body", "eroded", SLACK, "seat"),
        ("plate", "corrosion", SLACK, "seat"),
        ("tendon", "unclassified", SLACK, "words"),
        ("cap", "broken", SLACK, ""),
    ],
)
def test_a_weak_part_is_not_loaded_further(part, state, force, hold):
    assert judged(force, Look(day(2026), part, state)).instruction.hold == hold


@pytest.mark.parametrize(
    ("limit_kn", "target_kn"), [(512.4, 456.2), (480, 440), (400.2, 400.1), (400, None)]
)
def test_the_target_stays_under_the_jack_limit(limit_kn, target_kn):
    assert judged(SLACK, jack_limit_kn=limit_kn).instruction.target_kn == target_kn


@pytest.mark.parametrize("is_bond_known", [True, False])
@pytest.mark.parametrize(("lockoff_kn", "target_kn"), [(None, 240), (230, 240), (250, 250)])
def test_an_oversized_tendon_is_tightened_only_as_far_as_it_was_designed(
    is_bond_known, lockoff_kn, target_kn
):
    ledger = {
        "design_force_kn": 200,
        "lockoff_force_kn": lockoff_kn,
        "is_bond_known": is_bond_known,
    }
    assert judged(Test(day(2026), 190), **ledger).instruction.target_kn == target_kn


@pytest.mark.parametrize(("length", "hold"), [(2.9, "length"), (3, ""), (70, ""), (70.1, "length")])
def test_an_unusual_free_length_gives_no_millimetres(length, hold):
    assert judged(SLACK, free_length_m=length).instruction.hold == hold


@pytest.mark.parametrize(
    ("earlier", "force", "is_held"),
    [
        (None, 0, True),
        (None, 150, False),
        (200, 150, True),
        (199, 150, False),
        (440, 199.9, True),
        (440, 200, False),
    ],
)
def test_an_anchor_that_may_have_let_go_is_tested_before_it_is_tightened(earlier, force, is_held):
    records = [Test(day(2020), earlier)] * bool(earlier) + [Test(day(2026), force)]
    judgement = judged(*records)
    assert ("capacity_test" in judgement.actions) == is_held
    assert (judgement.instruction.hold == "capacity") == is_held
    proof = Test(day(2026, 7), force, kind="capacity", highest_load_kn=560)
    proved = judged(*records, proof, Work(day(2026, 7), "investigate_cause"))
    assert proved.instruction.travel_mm > 0


@pytest.mark.parametrize(
    ("force", "lockoff", "hold"), [(129.9, None, "unproven"), (130, None, ""), (120, 140, "")]
)
def test_with_no_lock_off_force_a_very_slack_anchor_is_tested_first(force, lockoff, hold):
    judgement = judged(Test(day(2026), force), design_force_kn=390, lockoff_force_kn=lockoff)
    assert (judgement.instruction.hold, "capacity_test" in judgement.actions) == (hold, bool(hold))


def test_a_survey_of_another_part_leaves_a_defect_watched_and_untightened():
    records = [Look(day(2025), "bearing_body", "eroded")]
    records += [Look(day(2025, 9), "grease", "pale_yellow", in_soundness_survey=True)]
    assert (judged(*records).condition, judged(*records).actions) == ("monitor", [])
    assert judged(*records, SLACK).instruction.hold == "seat"
    assert judged(*records, Look(day(2026))).condition == "sound"


@pytest.mark.parametrize(("peak", "hold"), [(396.1, ""), (396.2, ""), (396.3, "swing")])
def test_tightening_leaves_room_for_the_rise_that_a_cell_has_seen(peak, hold):
    # The target is 456.2 kN, and stage II ends 56.2 kN above it. Early settling is no rise.
    cell = weekly(day(2025), 420, *[340] * 20, peak, *[340] * 20)
    assert judged(cell, Test(day(2026), 350)).instruction.hold == hold


def test_no_force_after_an_overload_secures_the_site():
    assert "secure_site" in judged(Test(day(2025), 590), Test(day(2026), 0)).actions


@pytest.mark.parametrize(("force", "condition"), [(592.8, "sound"), (592.9, "action")])
def test_a_tendon_that_came_near_breaking_is_tested_before_it_is_sound(force, condition):
    released = Look(day(2025)), Work(day(2026), "release_force", 450)
    by_jack = Test(day(2025), 450, highest_load_kn=force)
    for overload in (Test(day(2025), force), weekly(day(2025), force), by_jack):
        assert judged(overload, *released).condition == condition
        proof = Test(day(2026, 7), 450, kind="capacity", highest_load_kn=560)
        assert judged(overload, *released, proof).condition == "sound"


@pytest.mark.parametrize(("force", "hold"), [(592.8, ""), (592.9, "yielded")])
def test_no_travel_is_worked_out_beyond_yield(force, hold):
    assert judged(Test(day(2026), force)).instruction.hold == hold


@pytest.mark.parametrize(("limit_kn", "method"), [(520.9, "release"), (521, "nut")])
def test_no_nut_is_turned_that_the_jack_may_not_lift(limit_kn, method):
    values = {"spec": "EHD5-4H", "free_length_m": 4, "current_force_kn": 521}
    result = calculate("retension", values | {"design_force_kn": 450, "jack_limit_kn": limit_kn})
    assert result.method == method


@pytest.fixture
def overloaded(estate, set_today):
    set_today(TODAY)
    anchor = estate.anchor()
    estate.inspect(anchor, day(2026), force=521)
    return anchor


def test_every_surface_prints_the_one_instruction(estate, overloaded):
    [order] = propose_orders(estate.actor, [(overloaded, "reduce_force")])
    plan_orders(estate.actor, [order], {"target_force_kn": 440})
    client, anchor = estate.client("viewer"), estate.find("1")
    for page in (anchor, order):
        assert "Loosen by 7.9 mm" in client.get(page.get_absolute_url()).text
    for pdf in (karte_pdf(anchor), site_report(anchor.site)):
        assert "Loosenby7.9mm" in pdf_text(pdf)
    for row in (*estate.export(), Caller(estate, "viewer").get(f"anchors/{anchor.pk}/")):
        assert (row["retension_mm"], row["retension_target_kn"]) == (-7.89, 440)


@pytest.mark.parametrize("target_kn", [399.9, 512.5])
def test_a_target_outside_stage_two_is_refused_on_an_order_and_the_karte(
    estate, overloaded, target_kn
):
    with pytest.raises(Refusal, match=r"from 400\.0 to 512\.4 kN"):
        propose_orders(estate.actor, [(overloaded, "reduce_force")], {"target_force_kn": target_kn})
    page = estate.client("viewer").get(overloaded.get_absolute_url(), {"target": target_kn}).text
    assert "from 400.0 to 512.4 kN" in page
    assert "Loosen by" not in page


def test_an_order_that_later_records_turned_against_says_so(estate, overloaded):
    [order] = propose_orders(estate.actor, [(overloaded, "reduce_force")])
    estate.inspect(overloaded, day(2026, 7), force=380)
    page = estate.client("viewer").get(order.get_absolute_url()).text
    assert "Do not carry it out" in page
    assert "Tighten by" not in page


def test_a_release_is_never_worded_as_loosening(estate, overloaded):
    estate.inspect(overloaded, day(2026, 7), force=548)
    page = estate.client("viewer").get(overloaded.get_absolute_url()).text
    assert "Not by the nut. The tendon ends 8.9 mm shorter" in page
    assert "Loosen by" not in page


def test_an_ordered_renewal_holds_the_millimetres_until_it_is_cancelled(estate, overloaded):
    orders = propose_orders(estate.actor, [(overloaded, "renew_anchor")])
    assert (assessed(overloaded).retension_mm, assessed(overloaded).actions) == (None, [])
    cancel_orders(estate.actor, orders, "Another anchor was meant")
    assert assessed(overloaded).retension_mm == -6.31


def test_a_draft_that_disagrees_holds_the_millimetres(estate, overloaded):
    estate.inspect(overloaded, day(2026, 7), "cap:rust", draft=True)
    assert assessed(overloaded).retension_mm == -6.31
    estate.inspect(overloaded, day(2026, 8), "tendon:broken", draft=True)
    assert assessed(overloaded).retension_mm is None


def test_stored_millimetres_lapse_with_no_new_record(estate, overloaded, set_today):
    for today, expected in ((date(2031, 6, 1), -6.31), (date(2031, 6, 2), None)):
        set_today(today)
        reassess_outdated()
        assert assessed(overloaded).retension_mm == expected
    assert "force_test" in assessed(overloaded).actions


def test_nothing_is_tightened_against_damage_that_awaits_its_survey():
    instruction = judged(SLACK, Look(day(2026), "anchor", "damaged")).instruction
    assert (instruction.hold, instruction.travel_mm) == ("seat", None)
