from datetime import date

import pytest

from anchors_mgmt.refusal import Refusal
from inspections.models import ForceTest
from inspections.writes.inspections import open_inspection, submit_inspection
from tests.estate import assessed, jack_readings, pasted

DAY = date(2020, 6, 1)


@pytest.fixture
def page(estate):
    """Posts to the first test of a draft."""
    anchor, client = estate.anchor(), estate.client("inspector")
    draft = open_inspection(estate.actor, anchor.site, {"inspected_on": DAY})
    url = f"/inspections/{draft.pk}/anchors/{anchor.pk}/tests/1/"

    def post(headers=None, **values):
        based_on = client.get(url).context["form"]["based_on"].value()
        return client.post(
            url, {"kind": "liftoff", "based_on": based_on, **values}, headers=headers
        )

    post.draft, post.anchor, post.client, post.url = draft, anchor, client, url
    return post


def test_pasted_readings_give_the_force_and_the_stage(estate, page):
    page(readings="荷重(kN)\t変位(mm)\n" + pasted(jack_readings(521)), grip="head")
    submit_inspection(estate.actor, page.draft)
    test = ForceTest.objects.get()
    assert (test.liftoff_force_kn, test.highest_load_kn) == (pytest.approx(521, abs=1), 560)
    assert (test.is_corrected, assessed(page.anchor).stage) == (False, "III")


def test_a_preview_stores_nothing(page):
    shown = page(readings=pasted(jack_readings(450)), headers={"HX-Request": "true"}).text
    assert "Stage II" in shown
    assert not ForceTest.objects.exists()


def test_moved_lines_set_the_force_and_the_automatic_answer_is_kept(page):
    readings = jack_readings(450)
    # The last two readings, put 2 mm later: 2 / (1 / 10.265 − 1 / 250) = 21.4 kN earlier.
    for each in readings[-2:]:
        each["displacement_mm"] += 2
    page(
        readings=pasted(readings),
        first_line="1-10",
        second_line=f"{len(readings) - 1}～{len(readings)}",
    )
    test = ForceTest.objects.get()
    assert test.liftoff_force_kn == pytest.approx(428.6, abs=0.1)
    assert test.is_corrected
    page(readings=pasted(readings), keep_lines="on", note="Gauge knocked")
    assert ForceTest.objects.get().liftoff_force_kn == test.liftoff_force_kn
    assert "The automatic answer" in page.client.get(page.url).text


def test_an_engineer_can_overrule_the_outcome(page):
    page(readings=pasted(jack_readings(450)), outcome="slipped")
    test = ForceTest.objects.get()
    assert (test.outcome, test.liftoff_force_kn, test.automatic["outcome"]) == (
        "slipped",
        None,
        "lifted",
    )


@pytest.mark.parametrize(
    "answer",
    [
        {"outcome": "slipped", "kind": "multi_cycle"},
        {"outcome": "slipped", "first_line": "1-10", "second_line": "17-22"},
        {"liftoff_force_kn": 530, "first_line": "1-10", "second_line": "17-22"},
    ],
)
def test_saving_a_test_again_keeps_the_engineers_answer(page, answer):
    page(readings=pasted(jack_readings(450)), **answer)
    ForceTest.objects.update(highest_load_kn=561)
    before = ForceTest.objects.values(*ForceTest.FIELDS).get()
    form = page.client.get(page.url).context["form"]
    shown = {field.name: field.value() for field in form if field.value() is not None}
    page(**shown | {"note": "Gauge knocked"})
    assert ForceTest.objects.values(*ForceTest.FIELDS).get() == before | {"note": "Gauge knocked"}


def test_the_quick_form_leaves_the_readings_alone(page):
    page(readings=pasted(jack_readings(450)))
    url = page.url.removesuffix("tests/1/")
    form = page.client.get(url).context["form"]
    values = {field.name: field.value() for field in form if field.value() is not None}
    page.client.post(url, values | {"cap": "rust"})
    assert page.anchor.findings.count() == 1
    assert len(ForceTest.objects.get().readings) == len(jack_readings(450))


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({"readings": "60 0.2\n80 x"}, "Line 2 is not"),
        ({"readings": "変位(mm),荷重(kN)\n0.2,60"}, "Line 1 is not"),
        ({"readings": "1,050,0.2"}, "Line 1 is not"),
        ({"readings": "60 0.2\n80 0.3"}, "<li>Give readings at 4"),
        (
            {"readings": pasted(jack_readings(450)), "first_line": "1-99"},
            "Give two reading numbers",
        ),
    ],
)
def test_unreadable_readings_are_refused_with_the_cause(page, values, cause):
    assert cause in str(page(**values).context["form"].errors)
    assert not ForceTest.objects.exists()


@pytest.mark.parametrize(
    "readings",
    ["many", [1, 2], [{"load_kn": 1}], [{"load_kn": float("nan"), "displacement_mm": 1}]],
)
def test_readings_of_another_shape_are_refused(estate, readings):
    with pytest.raises(Refusal, match="each a load and a displacement"):
        estate.inspect(estate.anchor(), DAY, test={"readings": readings})


def test_readings_are_read_off_even_without_a_spec(estate):
    anchor = estate.anchor(spec="", free_length_m=None)
    inspection = estate.inspect(anchor, DAY, test={"readings": jack_readings(450)})
    assert assessed(anchor).liftoff_force_kn == pytest.approx(450, abs=1)
    shown = (
        estate.client("viewer")
        .get(f"/inspections/{inspection.pk}/anchors/{anchor.pk}/tests/1/")
        .text
    )
    assert "No control limits" in shown


def test_a_straight_record_that_reached_the_limit_is_stage_five(estate):
    anchor = estate.anchor()
    straight = [
        {"load_kn": load, "displacement_mm": load / 250} for load in (*range(60, 560, 25), 561.6)
    ]
    estate.inspect(anchor, DAY, test={"readings": straight})
    assert (assessed(anchor).stage, assessed(anchor).liftoff_force_kn) == ("V", None)


def test_a_multi_cycle_test_ends_its_action_and_leaves_the_stage(estate):
    anchor = estate.anchor(head="conventional_wedge")
    estate.inspect(anchor, date(2019, 1, 1), "back_tendon:corrosion", force=450)
    estate.inspect(anchor, DAY, test={"kind": "multi_cycle", "highest_load_kn": 560})
    assert (assessed(anchor).condition, assessed(anchor).stage) == ("sound", "II")
    with pytest.raises(Refusal, match="holds or slips"):
        estate.inspect(anchor, DAY, test={"outcome": "held", "highest_load_kn": 560})


@pytest.mark.parametrize(("grip", "condition"), [("head", "sound"), ("stub", "action")])
def test_a_jack_on_the_stub_proves_nothing_of_the_wedges(estate, grip, condition):
    anchor = estate.anchor()
    estate.inspect(anchor, date(2019, 1, 1), "wedge:corrosion")
    estate.inspect(
        anchor, DAY, test={"kind": "capacity", "grip": grip, "readings": jack_readings(450)}
    )
    assert assessed(anchor).condition == condition


def test_a_slack_anchor_is_not_taken_for_one_that_would_not_lift(estate):
    anchor = estate.anchor()
    with pytest.raises(Refusal) as refused:
        estate.inspect(anchor, DAY, test={"readings": jack_readings(0)})
    assert refused.value.faults[0].field == "readings"
    estate.inspect(anchor, DAY, test={"readings": jack_readings(0), "liftoff_force_kn": 0})
    assert (assessed(anchor).stage, assessed(anchor).condition) == ("I", "action")
