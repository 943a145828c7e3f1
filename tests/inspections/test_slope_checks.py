from datetime import date

import pytest

from anchors_mgmt.refusal import Refusal
from anchors_mgmt.register.writes.anchors import AnchorEdit, save_anchors
from inspections.assessment.slope import column_checks
from inspections.models import WorkOrder
from inspections.writes.slope import accept_check
from tests.estate import assessed, pdf_text

DAY = date(2020, 6, 1)
# KJS table 4.6.2
ROWS = ((4.5, 17.5), (5.5, 23.71), (6.5, 29.65), (8, 35.43), (9, 41.11))


@pytest.fixture(autouse=True)
def _while_the_forces_are_recent(set_today):
    set_today(DAY)


@pytest.fixture
def column(estate):
    shared = {"spec": "EHD5-3H", "design_force_kn": 315.3, "inclination_deg": 44.7, "column": 1}
    shared["lockoff_force_kn"] = None
    return [
        estate.anchor(str(row), row=row, free_length_m=length, slip_angle_deg=angle, **shared)
        for row, (length, angle) in enumerate(ROWS, 1)
    ]


def only_check(estate):
    [check] = column_checks([estate.site().pk])
    return check


def test_one_measured_anchor_gives_the_manuals_failing_column(estate, column):
    estate.inspect(column[2], DAY, force=189.2)
    check = only_check(estate)
    assert check.attempt.result.residual_forces_kn == pytest.approx(
        [459.7, 363.8, 297.5, 245.1, 210.4], rel=0.002
    )
    assert [row["measured"] for row in check.inputs["rows"]] == [False, False, True, False, False]
    assert (assessed(column[2]).condition, assessed(column[2]).actions) == (
        "action",
        ["displacement_check", "increase_force"],
    )
    assert assessed(column[0]).condition == "unknown"
    assert estate.site().status.action == 1


def test_measuring_the_neighbours_can_make_the_column_pass(estate, column):
    estate.inspect(column[2], DAY, force=189.2)
    for anchor in (*column[:2], *column[3:]):
        estate.inspect(anchor, DAY, force=350)
    assert assessed(column[2]).condition == "monitor"


@pytest.mark.parametrize(("allowed_mm", "condition"), [(3.6, "action"), (3.8, "monitor")])
def test_the_sites_allowable_displacement_counts(estate, column, allowed_mm, condition):
    # 45.2 mm for 126.1 kN, so 3.69 mm for 10.3 kN.
    estate.inspect(column[2], DAY, force=305)
    estate.site(allowable_displacement_mm=allowed_mm)
    assert assessed(column[2]).condition == condition


def test_accepting_a_pass_ends_the_action_and_keeps_the_sheet(estate, column):
    estate.inspect(column[2], DAY, force=305)
    accepted = accept_check(estate.acting("manager"), estate.site(), 1)
    assert (assessed(column[2]).condition, assessed(column[2]).actions) == ("monitor", [])
    client, url = estate.client("manager"), f"/sites/{accepted.site_id}/displacement/"
    assert "Accept this result" not in client.get(url).text
    estate.inspect(column[0], DAY, force=189.2)
    assert assessed(column[2]).condition == "action"
    assert [sheet.accepted for sheet in client.get(url).context["earlier"]] == [accepted]


def test_accepting_a_failure_orders_re_tensioning(estate, column):
    estate.inspect(column[2], DAY, force=189.2)
    accept_check(estate.actor, estate.site(), 1)
    assert assessed(column[2]).actions == ["increase_force"]
    assert WorkOrder.objects.get(status="proposed").action == "increase_force"


def test_a_result_that_changed_since_it_was_read_is_not_accepted(estate, column):
    estate.inspect(column[2], DAY, force=305)
    read = only_check(estate).fingerprint
    estate.inspect(column[0], DAY, force=189.2)
    with pytest.raises(Refusal, match="Someone else"):
        accept_check(estate.actor, estate.site(), 1, read)


def test_a_column_with_holes_cannot_be_accepted_and_says_where(estate, column):
    estate.inspect(column[2], DAY, force=189.2)
    save_anchors(estate.actor, [AnchorEdit(estate.site(), {"slip_angle_deg": None}, column[4])])
    assert assessed(column[2]).actions == ["displacement_check"]
    with pytest.raises(Refusal, match="without: 5 Slip angle"):
        accept_check(estate.actor, estate.site(), 1)
    estate.site(structure="quay")
    assert only_check(estate).inputs["rows"][4]["slip_angle_deg"] == 0


def test_an_anchor_that_must_be_renewed_is_not_relied_on(estate, column):
    estate.inspect(column[2], DAY, force=305)
    estate.inspect(column[0], DAY, "tendon:broken")
    assert assessed(column[2]).condition == "action"


def test_the_printed_sheet_says_which_forces_were_assumed(estate, column, worker):
    estate.inspect(column[2], DAY, force=189.2)
    client = estate.client("viewer")
    with worker():
        job_url = client.post(f"/sites/{column[0].site_id}/displacement/report/").url
    text = pdf_text(client.get(f"{job_url}file/").getvalue())
    assert [
        each for each in ("3189.2Measured", "4189.2Assumed", "45.2mm") if each not in text
    ] == []
