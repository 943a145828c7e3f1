from dataclasses import replace
from datetime import timedelta

import pytest
from django.core import mail

from anchors_mgmt.refusal import Refusal
from inspections.assessment.evidence import Look, Test, Work
from inspections.writes.work import Closing, close_actions
from tests.estate import assessed
from tests.inspections.histories import day, judged, kinds, unlifted, weekly
from tests.inspections.test_load_cells import START, log

# Stage II then runs from 200 to 512.4 kN.
WIDE = {"design_force_kn": 200}


def is_changed(*records, **ledger):
    return "change" in kinds(judged(*records, **WIDE | ledger))


@pytest.mark.parametrize(
    ("force", "expected"),
    [(339.9, True), (340, True), (340.1, False), (459.9, False), (460, True), (460.1, True)],
)
def test_fifteen_percent_between_lift_offs_is_a_change(force, expected):
    judgement = judged(Test(day(2020), 400), Test(day(2025), force), **WIDE)
    outcome = ("monitor", ["investigate_cause"]) if expected else ("sound", [])
    assert (judgement.condition, judgement.actions) == outcome


@pytest.mark.parametrize(
    ("force", "expected"),
    [(299.9, True), (300, True), (300.1, False), (459.9, False), (460, True), (460.1, True)],
)
def test_lock_off_allows_more_loss_than_gain(force, expected):
    assert is_changed(Test(day(2025), force), lockoff_force_kn=400) == expected


def test_small_steps_between_lift_offs_add_up():
    assert is_changed(Test(day(2015), 400), Test(day(2020), 365), Test(day(2025), 335))


def test_a_change_stands_though_the_force_returns_or_is_adjusted():
    changed = Test(day(2015), 400), Test(day(2020), 500)
    assert is_changed(*changed, Test(day(2025), 480))
    assert is_changed(*changed, Work(day(2021), "reduce_force", 400))


def test_re_tensioning_is_no_change_and_counts_as_a_lock_off():
    before = Test(day(2015), 300), Work(day(2016), "increase_force", 440)
    assert not is_changed(*before, Test(day(2016), 445), Test(day(2020), 400))
    assert is_changed(*before, Test(day(2020), 330))


def test_other_work_with_a_force_hides_no_change():
    assert is_changed(Test(day(2015), 300), Work(day(2016), "replace_cap", 440))


def test_a_test_that_did_not_lift_shows_a_rise_but_no_fall():
    assert is_changed(Test(day(2015), 300), unlifted(day(2020), 400))
    assert not is_changed(Test(day(2015), 400), unlifted(day(2020), 300))


def test_a_load_that_did_not_lift_is_a_level_to_fall_from_but_not_to_rise_from():
    assert is_changed(unlifted(day(2015), 500), Test(day(2020), 425))
    assert not is_changed(unlifted(day(2015), 300), Test(day(2020), 425))
    assert "capacity_test" in judged(unlifted(day(2015), 500), Test(day(2026), 150)).actions


@pytest.mark.parametrize(
    "before", [Test(day(2025), 270), Test(day(2025), 400), Work(day(2025), "increase_force", 440)]
)
def test_a_measured_change_is_explained_before_any_tightening(before):
    records = before, Test(day(2026), 335)
    assert judged(*records).instruction.hold == "cause"
    assert judged(*records, Work(day(2026, 7), "investigate_cause")).instruction.travel_mm > 0


@pytest.mark.parametrize(("force", "hold"), [(299.9, "cause"), (300, ""), (300.1, "")])
def test_settling_explains_a_third_of_the_lock_off_force(force, hold):
    assert judged(Test(day(2026), force), lockoff_force_kn=450).instruction.hold == hold


def test_a_recorded_cause_covers_only_what_came_before():
    explained = Test(day(2015), 300), Test(day(2020), 400), Work(day(2021), "investigate_cause")
    assert not is_changed(*explained, Test(day(2025), 410))
    assert is_changed(*explained, Test(day(2025), 470))


def test_a_cells_step_outlasts_re_tensioning_which_is_no_step_itself():
    work = Work(day(2020) + timedelta(weeks=40), "reduce_force", 400)
    assert not is_changed(weekly(day(2020), *[480] * 40, *[400] * 40), work)
    assert is_changed(weekly(day(2020), *[400] * 20, *[480] * 20, *[400] * 40), work)


@pytest.mark.parametrize(
    ("before", "cell_kn", "expected"),
    [
        *((Test(day(2020), 400), kn, kn in (283, 460)) for kn in (283, 284, 459.9, 460)),
        *((Work(day(2020), "reduce_force", 400), kn, kn in (300, 460)) for kn in (300, 301, 460)),
        (replace(weekly(day(2020), 320, 320), id=2), 500, True),
    ],
)
def test_a_cell_fitted_later_is_compared_with_what_was_known(before, cell_kn, expected):
    assert is_changed(before, weekly(day(2026), *[cell_kn] * 20)) == expected


def test_a_cells_level_is_explained_once():
    records = Test(day(2020), 330), weekly(day(2026), *[500] * 20)
    assert not is_changed(*records, Work(day(2026, 8), "investigate_cause"))


@pytest.mark.parametrize(
    ("force", "expected"), [(373.9, True), (374, True), (374.1, False), (510, False)]
)
def test_a_lift_off_far_below_the_cell_before_it_is_a_change(force, expected):
    assert is_changed(weekly(day(2026), *[440] * 8), Test(day(2026, 9), force)) == expected


@pytest.mark.parametrize(
    ("force", "lockoff", "expected"),
    [(499.9, None, "sound"), (500, None, "monitor"), (500, 480, "sound")],
)
def test_with_no_lock_off_a_force_far_above_the_design_needs_a_cause(force, lockoff, expected):
    assert judged(Test(day(2026), force), lockoff_force_kn=lockoff, **WIDE).condition == expected


def test_a_force_that_is_rising_by_itself_is_not_tightened():
    tests = [Test(day(2020 + 2 * step), 330 + 15 * step) for step in range(4)]
    assert judged(*tests).instruction.hold == "rising"


def test_a_jump_in_the_newest_reading_counts_while_it_is_the_newest():
    assert is_changed(weekly(day(2026), *[325] * 20, 500))
    assert not is_changed(weekly(day(2026), *[325] * 20, 500, 325, 325, 325))


@pytest.mark.parametrize(
    ("newest", "expected"),
    [
        ((410, 420, 429.9), False),
        ((410, 420, 430), True),
        ((410, 420, 430.1), True),
        ((420, 410, 430), False),
        ((410, 420, 430, 400), False),
    ],
)
def test_a_climb_counts_while_it_goes_on(newest, expected):
    assert is_changed(weekly(day(2026), *[400] * 20, *newest)) == expected


@pytest.mark.parametrize(
    ("last_winter", "newest", "expected"),
    [(400, 429.9, False), (400, 430, True), (400, 431, True), (405, 431, False)],
)
def test_a_slow_climb_counts_from_the_top_of_the_year_before(last_winter, newest, expected):
    forces = [*[400] * 50, last_winter, *[400] * 40, 401, 402, 403, 404, 407, 412, newest]
    assert is_changed(weekly(day(2024), *forces)) == expected


def test_falling_back_into_stage_one_after_re_tensioning_is_a_change():
    records = Work(day(2025), "increase_force", 440), Test(day(2026), 350)
    assert is_changed(*records, design_force_kn=400)
    assert not is_changed(*records)


def test_a_cells_step_alerts_once_and_the_next_one_again(estate, worker):
    anchor, _owner = estate.anchor(design_force_kn=300), estate.member("owner")

    def weeks(first, *forces):
        with worker():
            log(estate, anchor, *forces, first=START + timedelta(weeks=first), every=7)
        return [each for each in assessed(anchor).reasons if each["kind"] == "change"]

    assert weeks(0, *[380] * 60) == []
    weeks(60, *[420] * 12)
    [change] = weeks(72, *[420] * 12)
    close_actions(estate.actor, [Closing(anchor, change["key"])], "The toe was cut")
    assert weeks(84, *[420] * 12) == []
    assert len(weeks(96, *[465] * 12)) == 1
    assert sum("lasting change" in each.body for each in mail.outbox) == 2


def test_a_manager_records_the_cause_from_the_karte(estate):
    anchor, client = estate.anchor(lockoff_force_kn=400), estate.client("manager")
    estate.inspect(anchor, day(2024), force=480)
    with pytest.raises(Refusal, match="what the cause was"):
        estate.work(anchor, day(2025), "investigate_cause")
    url = f"/anchors/{anchor.pk}/close/?action=investigate_cause"
    assert url in client.get(anchor.get_absolute_url()).text
    [(chosen, _label)] = client.get(url).context["form"].fields["chosen"].choices
    page = client.post(url, {"chosen": chosen, "why": "Frost heave"}, follow=True).text
    assert "Cause: Frost heave" in page
    assert assessed(anchor).condition == "sound"


@pytest.mark.parametrize(("part", "state"), [("plate", "loose"), ("bearing_body", "lifted")])
def test_a_sign_of_no_force_stays_until_a_force_is_measured(part, state):
    survey = Look(day(2025, 9), in_soundness_survey=True)
    records = Test(day(2024), 450), Look(day(2025), part, state), survey
    assert (judged(*records).condition, judged(*records).actions) == ("action", ["force_test"])
    assert judged(*records).current_force is None
    for no_measurement in (Work(day(2026), "force_test"), weekly(day(2026), 450)):
        assert judged(*records, no_measurement).condition == "action"
    closed = {(judged(*records).reasons[0].key, "force_test"): day(2025)}
    assert judged(*records, closed=closed).condition == "monitor"
    assert judged(*records, Test(day(2026), 450)).condition == "sound"


@pytest.mark.parametrize(
    "action", ["replace_wedge", "replace_head_and_nut", "replace_plate", "repair_bearing_body"]
)
def test_work_that_releases_the_anchor_stays_until_a_force_is_measured(action):
    before, work = Test(day(2024), 450), Work(day(2025), action)
    assert (judged(before, work).condition, judged(before, work).actions) == (
        "monitor",
        ["force_test"],
    )
    assert judged(before, work, Test(day(2026), 450)).condition == "sound"
    assert judged(before, Work(day(2025), action, 450)).condition == "sound"


def test_a_clean_part_seen_from_afar_clears_nothing():
    afar = {"from_afar": True, "in_soundness_survey": True}
    assert judged(Look(day(2020), "plate", "rust"), Look(day(2025), "plate", **afar)).reasons
    leak = Look(day(2020), "plate_underside", "water_leak")
    assert judged(leak, Look(day(2025), "back_pipe", **afar)).actions == [
        "soundness_survey",
        "head_back_survey",
    ]
