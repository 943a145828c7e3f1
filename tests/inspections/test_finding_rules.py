import csv
from datetime import date, timedelta
from pathlib import Path

import pytest

from anchors_mgmt.refusal import Refusal
from anchors_mgmt.register.writes.anchors import create_grid
from anchors_mgmt.register.writes.heads import change_head
from inspections import vocabulary
from inspections.models import Closure
from inspections.writes.work import Closing, close_actions, take_back
from tests.estate import assessed

FIRST, SECOND, THIRD = date(2015, 6, 1), date(2020, 6, 1), date(2021, 6, 1)


def outcome(anchor):
    assessment = assessed(anchor)
    return assessment.condition, assessment.actions


def test_an_anchor_never_looked_at_is_unknown(estate):
    anchor = estate.anchor()
    estate.inspect(anchor, FIRST, {"state": "unreachable", "note": "Snow"})
    assert outcome(anchor) == ("unknown", [])


def test_the_worst_reason_wins_and_all_are_kept_with_date_and_clause(estate):
    anchor = estate.anchor()
    estate.inspect(anchor, FIRST, "plate:rust", "anchor_head:cracked", "grease:black", "none")
    reasons = [(each["condition"], each["on"], each["clause"]) for each in assessed(anchor).reasons]
    assert reasons == [
        ("urgent", "2015-06-01", "KJS table 6.3.1, 6.3(3)"),
        ("action", "2015-06-01", "KJS table 6.3.1"),
        ("monitor", "2015-06-01", "KJS table 6.2.1"),
    ]
    assert outcome(anchor) == ("urgent", ["replace_head_and_nut", "replace_grease"])


@pytest.mark.parametrize(
    ("state", "hue", "condition"),
    [
        ("red_brown", 3.9, "monitor"),
        ("red_brown", 4.0, "action"),
        ("pale_yellow", 4.1, "action"),
        ("none", 4.0, "action"),
        ("black", 0, "action"),
        (None, 2.4, "sound"),
        (None, 2.5, "monitor"),
        (None, 4.0, "action"),
    ],
)
def test_grease_is_replaced_from_hue_four_whatever_its_colour(estate, state, hue, condition):
    anchor = estate.anchor()
    estate.inspect(anchor, FIRST, {"part": "grease", "state": state, "hue": hue})
    assert outcome(anchor) == (condition, ["replace_grease"] if condition == "action" else [])


@pytest.mark.parametrize(
    ("head", "found", "later", "condition"),
    [
        ("G", "plate:rust", "none", "sound"),
        ("G", "plate:rust", "plate:none", "sound"),
        ("G", "plate:rust", "cap:none", "monitor"),
        ("G", "nut:rust", "none", "monitor"),
        ("G", "grease:red_brown", "grease:pale_yellow", "sound"),
        ("C", "nut:rust", "none", "sound"),
        ("W1", "nut:rust", "none", "sound"),
        ("W1G", "nut:rust", "none", "monitor"),
        ("アルミキャップ", "nut:rust", "none", "monitor"),
        ("conventional_nut", "back_pipe:rust", "none", "monitor"),
    ],
)
def test_a_monitor_finding_gives_way_only_to_a_look_at_that_part(
    estate, head, found, later, condition
):
    anchor = estate.anchor(head=head)
    estate.inspect(anchor, SECOND, later)
    estate.inspect(anchor, FIRST, found)
    assert assessed(anchor).condition == condition


def test_on_one_date_the_worst_counts(estate):
    anchor = estate.anchor()
    estate.inspect(anchor, FIRST, "plate:rust")
    estate.inspect(anchor, FIRST, "plate:none")
    assert assessed(anchor).condition == "monitor"


def test_trouble_stays_until_all_its_actions_are_done(estate):
    anchor = estate.anchor()
    estate.inspect(anchor, FIRST, "grease:milky")
    estate.inspect(anchor, SECOND, "grease:pale_yellow")
    assert outcome(anchor) == ("action", ["replace_grease", "stop_water"])
    assert assessed(anchor).is_contradicted
    estate.work(anchor, SECOND, "replace_cap")
    assert outcome(anchor) == ("action", ["stop_water"])
    estate.work(anchor, THIRD, "stop_water")
    assert outcome(anchor) == ("sound", [])


def test_work_answers_only_what_was_found_before_it(estate):
    anchor = estate.anchor()
    estate.work(anchor, SECOND, "replace_grease")
    estate.inspect(anchor, FIRST, "grease:black")
    assert assessed(anchor).condition == "sound"
    estate.inspect(anchor, SECOND, "grease:black")
    assert assessed(anchor).condition == "action"
    estate.work(anchor, SECOND, "replace_grease")
    assert assessed(anchor).condition == "sound"


def test_a_soundness_survey_is_done_by_a_later_survey_that_looked_at_the_head(estate):
    anchor = estate.anchor()
    estate.inspect(anchor, FIRST, "plate:loose", kind="soundness")
    estate.inspect(anchor, SECOND, "none")
    estate.inspect(anchor, SECOND, force=450, kind="soundness")
    assert outcome(anchor) == ("action", ["soundness_survey"])
    estate.inspect(anchor, THIRD, "plate:none", kind="soundness")
    assert outcome(anchor) == ("sound", [])


def test_a_head_back_survey_is_done_by_a_later_look_behind_the_plate(estate):
    anchor = estate.anchor(head="conventional_wedge")
    estate.inspect(anchor, FIRST, "plate_underside:water_leak")
    estate.inspect(anchor, SECOND, "back_pipe:none")
    assert assessed(anchor).actions == ["soundness_survey"]


@pytest.mark.parametrize(
    ("kind", "load", "condition"),
    [("liftoff", 561.6, "action"), ("capacity", 550.3, "action"), ("capacity", 550.4, "sound")],
)
def test_a_capacity_test_must_reach_the_jack_limit(estate, kind, load, condition):
    anchor = estate.anchor()  # P_M is 561.6 kN, and 98% of it 550.37
    estate.inspect(anchor, FIRST, "tendon:corrosion")
    estate.inspect(
        anchor, SECOND, test={"kind": kind, "liftoff_force_kn": 450, "highest_load_kn": load}
    )
    assert assessed(anchor).condition == condition


def test_closing_needs_a_reason_covers_one_finding_and_can_be_taken_back(estate):
    anchor = estate.anchor()
    estate.inspect(anchor, FIRST, "cap:broken")
    closing = [Closing(anchor, assessed(anchor).reasons[0]["key"])]
    with pytest.raises(Refusal, match="Give a reason"):
        close_actions(estate.actor, closing, " ")
    close_actions(estate.actor, closing, "Replaced in 2016")
    assert outcome(anchor) == ("sound", [])
    take_back(estate.actor, Closure.objects.get(action="replace_cap"), "It was another anchor")
    assert outcome(anchor) == ("action", ["replace_cap"])
    estate.inspect(anchor, SECOND, "cap:broken")
    assert outcome(anchor) == ("action", ["soundness_survey", "replace_cap"])


def test_contradicted_trouble_is_offered_for_closing_in_bulk(estate):
    repaired, still_broken = estate.anchor("1"), estate.anchor("2")
    for anchor, later in ((repaired, "none"), (still_broken, "cap:broken")):
        estate.inspect(anchor, FIRST, "cap:broken")
        estate.inspect(anchor, SECOND, later)
    client, url = estate.client("manager"), f"/sites/{repaired.site_id}/close/"
    offered = client.get(url).context["form"].fields["chosen"].initial
    assert len(offered) == 1
    client.post(url, {"chosen": offered, "why": "Repaired before these records began"})
    assert [assessed(each).condition for each in (repaired, still_broken)] == ["sound", "action"]


def test_a_renewed_anchor_is_retired_and_never_called_sound(estate):
    anchor = estate.anchor()
    estate.inspect(anchor, FIRST, "tendon:severe_corrosion")
    estate.work(anchor, SECOND, "renew_anchor")
    assert estate.export()[0]["retired_on"] == "2020-06-01"
    assert outcome(anchor) == ("urgent", [])


def test_findings_are_checked_against_the_head_of_their_day(estate):
    anchor = estate.anchor(head="G")
    change_head(estate.actor, anchor, "C", SECOND)
    estate.inspect(anchor, FIRST, "grease:black")
    assert outcome(anchor) == ("sound", [])
    with pytest.raises(Refusal, match=r"Grade C .* has no part “Grease”"):
        estate.inspect(anchor, SECOND + timedelta(1), "grease:black")


def test_a_draft_does_not_count(estate):
    anchor = estate.anchor()
    estate.inspect(anchor, FIRST, "tendon:broken", force=548, draft=True)
    assessment = assessed(anchor)
    assert (assessment.condition, assessment.stage) == ("unknown", "")
    assert assessment.is_urgent_in_draft


def test_every_row_of_the_findings_table_gives_its_condition_and_actions(estate):
    with (Path(vocabulary.__file__).parent / "findings.csv").open(encoding="utf-8") as file:
        rows = dict(enumerate(csv.DictReader(file), 1))
    create_grid(estate.actor, estate.site(), range(1, 2), range(1, len(rows) + 1), "", {})
    lines = [
        f"Cherry slope,1-{number},2020-06-01,{row['part_ja']},{row['state_ja']}"
        for number, row in rows.items()
    ]
    report = estate.import_text("findings", "\n".join(["site,number,date,part,finding", *lines]))
    assert report.problems == []
    forceless = (
        "plate:loose plate:moved bearing_body:lifted bearing_body:moved nut:loose wedge:moved"
    )
    for anchor in estate.export():
        row = rows[anchor["column"]]
        actions = list(filter(None, row["actions"].split("|")))
        if f"{row['part']}:{row['state']}" in forceless.split():
            actions.append("force_test")
        assert (anchor["condition"], anchor["actions"]) == (row["condition"], actions), row
