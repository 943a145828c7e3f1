from datetime import date

import pytest

from anchors_mgmt.accounts.models import Change
from anchors_mgmt.refusal import Refusal
from anchors_mgmt.register.makes import Makes
from calc_core.maintenance.jack_gauges import is_outside_table, load_from_table
from inspections.assessment.readings import check_curve, sizes_of
from inspections.assessment.records import records_of
from inspections.models import ForceTest, Jack
from inspections.raw_readings import Calibration
from inspections.writes.force_tests import checked_test
from inspections.writes.jacks import save_jack
from tests.api.caller import Caller
from tests.estate import jack_readings, pasted
from tests.field.phone import Phone
from tests.inspections.test_curves import page  # noqa: F401

RAM = {"name": "CH-70", "ram_area_cm2": 125}


def table(*rows):
    return [{"pressure_mpa": pressure, "load_kn": load} for pressure, load in rows]


def on_two_gauges(force_kn):
    """At 12.5 kN a MPa. The head tilts, and the second gauge counts down from 50."""
    return [
        {
            "pressure_mpa": reading["load_kn"] / 12.5,
            "displacement_mm": round(3 + 1.1 * reading["displacement_mm"], 3),
            "second_gauge_mm": round(50 - 0.9 * reading["displacement_mm"], 3),
        }
        for reading in jack_readings(force_kn)
    ]


def as_typed(rows):
    return "\n".join(" ".join(map(str, row.values())) for row in rows)


def shown_values(client, url):
    form = client.get(url).context["form"]
    return {field.name: field.value() for field in form if field.value() is not None}


@pytest.mark.parametrize(
    ("pressure", "load", "is_outside"),
    [
        (0, 0, False),
        (5, 45, True),
        (10, 90, False),
        (15, 140, False),
        (30, 300, False),
        (30.1, 301.1, True),
    ],
)
def test_a_table_is_read_between_its_rows_and_says_when_it_is_left(pressure, load, is_outside):
    rows = [(10, 90), (20, 190), (30, 300)]
    assert (load_from_table(pressure, rows), is_outside_table(pressure, rows)) == (load, is_outside)


@pytest.mark.parametrize(
    ("calibrated_on", "day", "is_warned"),
    [
        (date(2023, 5, 1), date(2024, 4, 30), False),
        (date(2023, 5, 1), date(2024, 5, 1), False),
        (date(2023, 5, 1), date(2024, 5, 2), True),
        (date(2024, 2, 29), date(2025, 3, 1), True),
        (None, date(2024, 5, 1), True),
    ],
)
def test_a_calibration_is_good_for_a_year(calibrated_on, day, is_warned):
    assert bool(Calibration(**RAM, calibrated_on=calibrated_on).age_warning(day)) == is_warned


def test_a_manager_pastes_a_certificate_and_the_list_warns_of_its_age(estate):
    client = estate.client("manager")
    typed = {"name": "CH-70", "calibrated_on": "2020-01-10", "in_use": "on"}
    client.post("/jacks/new/", typed | {"calibration": "圧力(MPa)\t荷重(kN)\n0\t0\n８０\t1,000"})
    jack = Jack.objects.get()
    assert jack.calibration == table((0, 0), (80, 1000))
    assert "2020-01-10 is over a year old" in client.get("/jacks/").text
    shown = shown_values(client, f"/jacks/{jack.pk}/")
    client.post(f"/jacks/{jack.pk}/", shown | {"ram_area_cm2": 125})
    assert Change.objects.latest("pk").after == {"ram_area_cm2": 125}
    assert "Someone else changed" in client.post(f"/jacks/{jack.pk}/", shown).text


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({}, "ram area or a calibration table"),
        ({"ram_area_cm2": 12500}, "5000"),
        ({"calibration": table((10, 100))}, "2 to 200 rows"),
        ({"calibration": table((10, 100), (20, 100))}, "must rise"),
        ({"calibration": table((100, 10), (600, 60))}, "0 to 250 MPa"),
        ({"calibration": table((0, 0), (60, 76)), "ram_area_cm2": 125}, "far apart"),
        ({"calibration": table((0, 0), (60, 750)), "calibrated_on": None}, "date"),
        ({"ram_area_cm2": 125, "calibrated_on": date(2999, 1, 1)}, "future"),
        ({"name": "ｃｈ-70", "ram_area_cm2": 125}, "already in use"),
    ],
)
def test_a_jack_that_cannot_be_right_is_refused(estate, values, cause):
    save_jack(estate.actor, RAM)
    with pytest.raises(Refusal, match=cause):
        save_jack(estate.actor, {"name": "Other", "calibrated_on": date(2020, 1, 1)} | values)


def test_saved_readings_are_shown_apart(page):  # noqa: F811
    page(readings="100\t0.2\n" + pasted(jack_readings(450)[2:]))
    assert shown_values(page.client, page.url)["readings"].startswith("100      0.2\n")


def test_a_test_in_mpa_keeps_its_calibration_until_another_is_chosen(estate, page):  # noqa: F811
    jack, rows = save_jack(estate.actor, RAM), on_two_gauges(450)
    page(jack=jack.pk, unit="MPa", gauges=2, readings=as_typed(rows) + " 60s")
    test = ForceTest.objects.get()
    assert test.liftoff_force_kn == pytest.approx(450, abs=1)
    # 110 kN past lift-off at 10.265 kN/mm, and 390 kN before it at 250 kN/mm.
    assert test.readings[-1] == pytest.approx({"load_kn": 560, "displacement_mm": 12.276}, abs=1e-3)
    assert test.raw["readings"] == [*rows[:-1], rows[-1] | {"held_s": 60}]

    save_jack(estate.actor, {"ram_area_cm2": 100}, jack)
    page(**shown_values(page.client, page.url) | {"note": "Windy"})
    quick_form = page.url.removesuffix("tests/1/")
    page.client.post(quick_form, shown_values(page.client, quick_form) | {"test0_grip": "head"})
    kept = ForceTest.objects.get()
    assert (kept.note, kept.grip) == ("Windy", "head")
    assert (kept.raw, kept.readings) == (test.raw, test.readings)

    page(**shown_values(page.client, page.url) | {"jack": jack.pk})
    assert ForceTest.objects.get().liftoff_force_kn == pytest.approx(360, abs=1)


def test_a_pressure_needs_a_jack(page):  # noqa: F811
    refused = page(unit="MPa", gauges=2, readings=as_typed(on_two_gauges(450)))
    assert "Choose the jack" in refused.text and not ForceTest.objects.exists()


@pytest.mark.parametrize(
    ("top_mpa", "gauge", "cause"),
    [(60, {}, None), (40, {}, "calibration table"), (60, {"second_gauge_mm": 1}, "been stuck")],
)
def test_a_stuck_gauge_or_a_load_past_the_table_awaits_review(estate, page, top_mpa, gauge, cause):  # noqa: F811
    calibration = table((0, 0), (top_mpa, 12.5 * top_mpa))
    dated = {"calibration": calibration, "calibrated_on": date(2020, 1, 1)}
    jack = save_jack(estate.actor, RAM | dated)
    rows = [row | gauge for row in on_two_gauges(450)]
    page(jack=jack.pk, unit="MPa", gauges=2, readings=as_typed(rows))
    [records] = records_of([anchor := ForceTest.objects.get().anchor])
    check = check_curve(records.tests[0], sizes_of(anchor, Makes(anchor.site.organisation_id)))
    assert check.doubts == (("curve",) if cause else ())
    assert not cause or cause in check.causes[0].en


def test_an_old_table_that_is_exceeded_and_a_stuck_gauge_are_pointed_out(estate, page):  # noqa: F811
    short = {"calibration": table((0, 0), (40, 500)), "calibrated_on": date(2019, 5, 31)}
    jack = save_jack(estate.actor, RAM | short)
    rows = [row | {"second_gauge_mm": 1} for row in on_two_gauges(450)]
    page(jack=jack.pk, unit="MPa", gauges=2, readings=as_typed(rows))
    shown = page.client.get(page.url).text
    for warning in ("covers 0 to 40 MPa", "not stuck", "2019-05-31 is over a year old"):
        assert warning in shown
    assert "extrapolated" in ForceTest.objects.get().in_full


@pytest.mark.parametrize(
    "values",
    [
        {"raw": {"readings": on_two_gauges(450)}},
        {"raw": {"jack": RAM, "readings": [*on_two_gauges(450), *jack_readings(450)]}},
        {"raw": {"jack": RAM, "readings": []}},
        {"raw": {"jack": RAM, "readings": on_two_gauges(450)}, "readings": jack_readings(400)},
        {"raw": [1]},
    ],
)
def test_raw_readings_that_give_no_one_curve_are_refused(values):
    assert [fault.field for fault in checked_test(values)[1]] == ["raw"]


def test_a_program_adds_a_jack_and_sends_pressures(estate):
    api, anchor = Caller(estate, "manager"), estate.anchor()
    rows = {"calibration": table((0, 0), (80, 1000)), "calibrated_on": "2020-01-10"}
    jack = api.post("jacks/", RAM | rows)
    raw = {"jack": {key: jack[key] for key in RAM | rows}, "readings": on_two_gauges(450)}
    entries = [{"anchor_id": anchor.pk, "force_tests": [{"raw": raw}]}]
    api.post(
        "inspections/",
        {"site_id": anchor.site_id, "inspected_on": "2020-06-01", "entries": entries},
    )
    [test] = api.get("force-tests/")["results"]
    assert (test["raw"], test["liftoff_force_kn"]) == (raw, pytest.approx(450, abs=1))


def test_a_phone_is_read_with_the_calibration_that_it_took_along(estate):
    anchor = estate.anchor()
    jack = save_jack(estate.actor, RAM | {"calibrated_on": date(2024, 1, 1)})
    save_jack(estate.actor, RAM | {"name": "Sold", "in_use": False})
    phone = Phone(estate, anchor.site)
    [taken] = phone.client.get(f"/field/sites/{anchor.site_id}/").json()["jacks"]
    save_jack(estate.actor, {"ram_area_cm2": 100}, jack)
    content = [{"raw": {"jack": taken, "readings": on_two_gauges(450)}}]
    phone.send(phone.item("tests", anchor, content=content))
    phone.submit()
    phone.send(phone.item("tests", anchor, content=content))
    assert ForceTest.objects.get().liftoff_force_kn == pytest.approx(450, abs=1)
