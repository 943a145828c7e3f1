from datetime import date, datetime, timedelta

import pytest
from django.utils import timezone

from anchors_mgmt.refusal import Refusal
from inspections.assessment.wording import describe
from inspections.events.cells import cells_around
from inspections.events.models import Event
from inspections.events.writes import confirm_callout, import_event
from inspections.exchange.choices import Choices
from inspections.exchange.importing import NotUnderstood
from inspections.exchange.models import ImportedFile
from inspections.exchange.taking_back import take_back_import
from inspections.figures.cell_chart import Period, cell_chart
from inspections.models import Alerted, CellReading, LoadCell, RawReading, UrgentAlert
from inspections.writes.gauges import remove_calibration, save_calibration
from inspections.writes.loadcells import Reading, add_readings, remove_readings
from inspections.writes.work import Closing, close_actions
from tests.estate import assessed
from tests.events.files import rain, telegram

# A digit under 8,000 is half a kN.
SHEET = {"valid_from": date(2024, 1, 1), "unit": "digits", "kn_per_unit": -0.5}
SHEET["zeros"] = {"g1": 8000, "g2": 8000, "g3": 8000}
THE_ANCHOR = Choices(site="Cherry slope", anchor="1")


@pytest.fixture
def anchor(estate, set_today):
    set_today(date(2024, 6, 1))
    anchor = estate.anchor(latitude=38.0, longitude=141.0)
    estate.inspect(anchor, date(2023, 12, 1), "none")
    return anchor


def read(estate, *rows, header="date,g1,g2,g3"):
    report = estate.import_text("loadcells", "\n".join([header, *rows, ""]), choices=THE_ANCHOR)
    assert report.problems == []
    return report


def calibrate(estate, calibration=None, **values):
    return save_calibration(
        estate.actor, LoadCell.objects.get(), SHEET | values, calibration, "Why"
    )


def forces():
    return list(CellReading.objects.order_by("at").values_list("force_kn", flat=True))


def test_raw_readings_wait_for_a_calibration_and_follow_its_correction(estate, anchor):
    report = read(estate, "2024-05-01,7100,7080,7060")
    assert "no calibration fits. Readings: 1" in report.warnings[0]
    manager, cell = estate.client("manager"), LoadCell.objects.get()
    assert "uncalibrated load cells: 1" in manager.get("/").text
    typed = SHEET | {"zero0": 8000, "zero1": 8000, "zero2": 8000, "version": 1, "zeros": ""}
    manager.post(f"/cells/{cell.pk}/calibrations/new/", typed)
    assert (forces(), assessed(anchor).condition) == ([460], "sound")
    calibrate(estate, cell.calibrations.get(), kn_per_unit=-0.6)
    assert (forces(), assessed(anchor).condition) == ([552], "urgent")
    assert read(estate, "2024-05-01,7100,7080,7060").unchanged == 1


def test_each_reading_takes_the_calibration_of_its_day(estate, anchor):
    read(estate, "2024-04-30 23:59,7100,7100,7100", "2024-05-01 00:00,7100,7100,7100")
    calibrate(estate)
    later = calibrate(estate, valid_from=date(2024, 5, 1), kn_per_unit=-0.52)
    assert forces() == [450, 468]
    remove_calibration(estate.actor, later, "Of another cell")
    assert forces() == [450, 450]


@pytest.mark.parametrize(
    "slip", [{"kn_per_unit": 0.6}, {"valid_from": date(2024, 5, 2)}, {"zeros": {"g1": 8000}}, None]
)
def test_a_slip_in_a_calibration_cannot_make_an_overload_vanish(estate, anchor, slip):
    read(estate, "2024-05-01,7100,7080,7060")
    calibration = calibrate(estate, kn_per_unit=-0.6)
    with pytest.raises(Refusal, match="1 readings from 2024-05-01 00:00 would lose their force"):
        if slip:
            calibrate(estate, calibration, **slip)
        else:
            remove_calibration(estate.actor, calibration, "Why")
    assert (forces(), assessed(anchor).condition) == ([552], "urgent")


@pytest.mark.parametrize("later", ["6860,,7010", "6860,8000,7010", "NAN,0,", "9000,9000,9100"])
def test_a_failing_gauge_does_not_end_stage_iii(estate, anchor, later):
    read(estate, "2024-05-01,6860,7010,7010")
    calibrate(estate)
    assert (forces(), assessed(anchor).condition) == ([520], "action")
    read(estate, f"2024-05-02,{later}")
    assert assessed(anchor).condition == "action"
    assert LoadCell.objects.get().fault


def test_the_order_of_imports_and_their_taking_back_leave_the_same_forces(estate, anchor):
    read(estate, "2024-05-03,7000,,7120")
    calibrate(estate)
    assert forces() == [470]
    # The dead gauge carried more than its third: 470 × 450 / 420.
    read(estate, "2024-05-02,7100,6980,7220")
    assert forces() == [450, 503.57]
    read(estate, "2024-05-04,7000,,7120")
    assert forces() == [450, 503.57, 503.57]
    take_back_import(estate.actor, ImportedFile.objects.order_by("pk")[1], "Of another cell")
    assert forces() == [470, 470]
    day = date(2024, 5, 3)
    assert remove_readings(estate.actor, LoadCell.objects.get(), day, day, "Lightning") == 1
    assert (forces(), RawReading.objects.count()) == ([470], 1)


@pytest.mark.parametrize(
    ("header", "unit", "gauge"),
    [
        ("計測日時,周波数1(Hz),周波数2(Hz),温度(℃)", "hertz", "周波数1"),
        ("日時,ひずみ1(με),ひずみ2(με),温度", "strain", "ひずみ1"),
        ("日時,CH1(×10-6),CH2(×10-6),温度", "strain", "ch1"),
        ("date,Gauge 1 (digits),Gauge 2 (digits),temp", "digits", "gauge1"),
    ],
)
def test_a_table_gives_its_unit_in_its_headers(estate, anchor, header, unit, gauge):
    read(estate, "2024-05-01,2500,2600,12", header=header)
    raw = RawReading.objects.get()
    assert (raw.unit, raw.values[gauge], raw.temperature_c) == (unit, 2500, 12)


def test_a_table_of_gauges_asks_whose_they_are(estate, anchor):
    with pytest.raises(NotUnderstood, match="No cell names the anchor"):
        estate.import_text("auto", "date,g1,g2\n2024-05-01,7000,7000\n")


def test_a_loggers_raw_channels_of_one_anchor_are_one_cell(estate, anchor):
    lines = ["TOA5,Hill,CR6,1", "TIMESTAMP,RECORD,A,B,T", "TS,RN,Hz,Hz,DegC", ",,Smp,Smp,Smp"]
    lines += ["2024-05-01 00:00:00,0,2700,2700,10", "2024-05-01 01:00:00,1,2700,NAN,20", ""]
    choices = Choices(site="Cherry slope", channels={"A": "1", "B": "1"}, temperatures={"B": "T"})
    assert estate.import_text("loadcells", "\n".join(lines), choices=choices).created == 2
    warmth = {"kn_per_degree": 0.3, "zero_temperature_c": 20}
    calibrate(estate, zeros={"A": 8190, "B": 8190}, **warmth)
    assert forces() == [447, 450]
    page = estate.client("viewer").get(LoadCell.objects.get().get_absolute_url())
    assert "A gauge is dead: B" in page.text


def test_the_chart_zooms_and_shows_rain_quakes_and_work(estate, anchor):
    estate.site(address="宮城県栗原市", latitude=38.0, longitude=141.0)
    noon = timezone.make_aware(datetime(2024, 5, 9, 12))
    readings = [Reading(anchor, noon - timedelta(hours=6 * n), 450 + n % 3, 9) for n in range(400)]
    add_readings(estate.actor, readings)
    import_event(estate.actor, "quake", "", telegram({"宮城県": {"栗原市": "5+"}}))
    import_event(estate.actor, "rain", "2024-05-03.csv", rain("X,38,141,120"))
    estate.work(anchor, date(2024, 5, 4), "replace_cap")
    cell = LoadCell.objects.get()
    chart = cell_chart(cell, Period(date(2024, 5, 1), date(2024, 5, 4)))
    # Four days over 560 units, from 52. The quake was at 12:10.
    assert [marks[0].x for marks in (chart.quakes, chart.rain, chart.works)] == [123, 332, 542]
    assert len(chart.forces[0].line.split()) == len(chart.temperatures[0].line.split()) == 16
    viewer = estate.client("viewer")
    assert f"/cells/{cell.pk}/chart/" in viewer.get(anchor.get_absolute_url()).text
    assert "Intensity 5+" in viewer.get(f"/cells/{cell.pk}/chart/").text
    for query in (
        "first=2024-05-02&last=2024-05-02",
        "first=0001-01-01&last=9999-12-31",
        "first=x",
    ):
        page = viewer.get(f"{cell.get_absolute_url()}?{query}").text
        assert ("Intensity 5+" in page) == ("2024" not in query)


def test_a_gauge_that_shoots_up_in_a_quake_shows_its_range_everywhere(estate, anchor):
    site = estate.site(address="宮城県栗原市")
    read(estate, "2024-05-01 12:00,7200,7200,7200", "2024-05-01 13:00,7200,7200,5700")
    calibrate(estate)
    assert assessed(anchor).condition == "urgent"
    event = import_event(estate.actor, "quake", "", telegram({"宮城県": {"栗原市": "5+"}})).event
    callout, viewer = confirm_callout(estate.actor, event, [site]), estate.client("viewer")
    assert cells_around(estate.actor, Event.objects.get()).get().change_kn is None
    for url in (callout.get_absolute_url(), anchor.get_absolute_url(), "/cells/"):
        assert "400–650" in viewer.get(url).text


def test_a_manager_may_confirm_that_readings_lose_their_force(estate, anchor):
    read(estate, "2024-05-01,7100,7100,7100,-273.15", header="time,g1,g2,g3,temp")
    calibrate(estate, calibrate(estate), valid_from=date(2024, 5, 2), accepts_loss=True)
    assert (forces(), LoadCell.objects.get().fault) == ([], "uncalibrated")


@pytest.mark.parametrize(("later", "cause"), [("7100,,7100", "A gauge is dead"), (",,0", "every")])
def test_a_cells_fault_is_monitored_and_told_once(estate, anchor, later, cause):
    read(estate, "2024-05-01,7100,7100,7100")
    assert assessed(anchor).condition == "monitor"
    calibrate(estate)
    manager = estate.client("manager")
    read(estate, f"2024-05-02,{later}")
    read(estate, f"2024-05-03,{later}")
    assert assessed(anchor).condition == "monitor"
    assert manager.get("/notices/").text.count(cause) == 1
    read(estate, "2024-05-04,7101,7101,7101")
    assert assessed(anchor).condition == "sound"


def test_an_impossible_end_does_not_erase_the_days_other_ranges(estate, anchor):
    rows = ("12:00,7200,7200,7200", "13:00,7200,7200,5700", "14:00,7200,7200,3000")
    read(estate, *(f"2024-05-01 {row}" for row in rows))
    calibrate(estate)
    assert assessed(anchor).condition == "urgent"


def test_a_loggers_number_for_no_data_is_a_dead_gauge_outside_files_too(estate, anchor):
    read(estate, "2024-05-01,7100,7100,7100")
    calibrate(estate)
    at, gauges = timezone.now(), {"g1": -9999.0, "g2": 9999.0, "g3": 6880.0}
    add_readings(estate.actor, [Reading(anchor, at, gauges=gauges)])
    assert (forces(), assessed(anchor).condition) == ([450, 560], "urgent")


def test_an_uncalibrated_reading_is_not_forgotten_behind_a_sound_one(estate, anchor):
    read(estate, "2024-05-01,6800,6800,6800", "2024-05-03,7100,7100,7100")
    calibration = calibrate(estate, valid_from=date(2024, 5, 2))
    assert (forces(), assessed(anchor).condition) == ([450], "monitor")
    page = estate.client("viewer").get(calibration.cell.get_absolute_url())
    assert "Readings with no force: 1, from 2024-05-01" in page.text
    remove_calibration(estate.actor, calibration, "Of another cell", accepts_loss=True)
    assert forces() == []


def test_a_range_counts_by_its_low_end_where_the_rest_is_impossible(estate, anchor):
    # 400 kN on both gauges, then 560 and 1,200.
    read(estate, "2024-05-01,7200,7200", "2024-05-02,6880,5600", header="date,g1,g2")
    calibrate(estate, zeros={"g1": 8000, "g2": 8000})
    assert assessed(anchor).condition == "urgent"


def test_a_stuck_gauge_does_not_explain_away_a_slack_anchor(estate, anchor):
    slack = (f"2024-05-0{day},7998,7998,7200" for day in (2, 3))
    read(estate, "2024-05-01,7200,7200,7200", *slack)
    calibrate(estate)
    kinds = {reason["kind"] for reason in assessed(anchor).reasons}
    assert ("slack" in kinds, "sensor" in kinds) == (True, False)


def test_a_true_overload_alerts_after_a_false_one_of_the_same_day(estate, anchor):
    # 400 kN, which the wrong factor makes 540; then truly 548.
    read(estate, "2024-05-01 06:00,7200,7200,7200")
    calibrate(estate, calibrate(estate, kn_per_unit=-0.675))
    read(estate, "2024-05-01 17:00,6904,6904,6904")
    read(estate, "2024-05-02 06:00,6904,6904,6904")
    assert UrgentAlert.objects.count() == 2


def hourly(estate, *forces, first=0, day=1):
    for hour, kn in enumerate(forces, first):
        read(estate, f"2024-05-{day:02} {hour:02}:00" + f",{8000 - 2 * kn}" * 3)


def overloads(anchor):
    reasons = assessed(anchor).reasons
    return [each for each in reasons if "release_force" in each["actions"]]


def close_overload(estate, anchor):
    [reason] = overloads(anchor)
    close_actions(estate.actor, [Closing(anchor, reason["key"])], "The logger was being tested")


@pytest.mark.parametrize("false_kn", [540, 620])
@pytest.mark.parametrize(("true_kn", "has_yielded"), [(548, False), (600, True)])
def test_a_closure_covers_no_later_reading_of_its_day(
    estate, anchor, false_kn, true_kn, has_yielded
):
    hourly(estate, 450, false_kn, 450)
    calibrate(estate)
    close_overload(estate, anchor)
    hourly(estate, 450, first=3)
    assert assessed(anchor).condition == "sound"
    hourly(estate, true_kn, first=4)
    hourly(estate, true_kn, day=2)
    assert [each["facts"]["force_kn"] for each in overloads(anchor)] == [true_kn]
    assert ("capacity_test" in assessed(anchor).actions) == has_yielded
    assert UrgentAlert.objects.count() == 2


def test_each_of_a_days_overloads_is_closed_by_itself(estate, anchor):
    hourly(estate, 450)
    calibrate(estate)
    for hour, kn in enumerate((540, 620, 545), 1):
        hourly(estate, kn, first=hour)
        assert (assessed(anchor).condition, UrgentAlert.objects.count()) == ("urgent", hour)
        close_overload(estate, anchor)
        assert assessed(anchor).condition == "monitor"


@pytest.mark.parametrize(("later", "is_urgent"), [((549, 450), False), ((450, 548), True)])
def test_a_release_covers_its_days_readings_until_the_cell_shows_it(
    estate, anchor, later, is_urgent
):
    hourly(estate, 548)
    calibrate(estate)
    estate.work(anchor, date(2024, 5, 1), "release_force", force_after_kn=450)
    hourly(estate, *later, first=1)
    assert (assessed(anchor).condition == "urgent") == is_urgent


def test_a_gauge_that_fails_again_is_told_again(estate, anchor):
    hourly(estate, 450)
    calibrate(estate)
    for hour, (middle, told) in enumerate((("", 1), ("", 1), (7100, 1), ("", 2)), 1):
        read(estate, f"2024-05-01 {hour:02}:00,7100,{middle},7100")
        assert Alerted.objects.filter(reason_key__endswith=":dead").count() == told


@pytest.mark.parametrize(
    ("later", "words"),
    [
        ("7100,7100,6400", "up to 566.7 kN"),
        ("7100,7100,7700", "down to 350.0 kN"),
        ("6900,6900,6900", "Load cell 550.0 kN"),
    ],
)
def test_a_reason_does_not_state_the_end_of_a_range_as_measured(estate, anchor, later, words):
    read(estate, "2024-05-01,7100,7100,7100", f"2024-05-02,{later}")
    calibrate(estate)
    assert any(words in describe(reason) for reason in assessed(anchor).reasons)


def test_a_gauge_that_drifts_slowly_is_odd_until_a_calibration_accepts_it(estate, anchor):
    # It loses 5 kN a day, so 10% of 450 kN on the ninth.
    rows = [
        f"2024-05-{day + 1:02},{7100 + day % 2},{7100 + day % 2},{7100 + 10 * day}"
        for day in range(12)
    ]
    read(estate, *rows[:5])
    calibrate(estate)
    read(estate, *rows[5:10])
    assert LoadCell.objects.get().fault == ""
    read(estate, rows[10])
    assert (LoadCell.objects.get().fault, forces()[-1]) == ("odd", 450)
    calibrate(estate, valid_from=date(2024, 5, 11))
    read(estate, rows[11])
    assert LoadCell.objects.get().fault == ""
