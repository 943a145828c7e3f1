from datetime import datetime, timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from anchors_mgmt.accounts.models import Change
from anchors_mgmt.refusal import Refusal
from inspections.exchange import report as reports
from inspections.exchange.choices import Choices
from inspections.exchange.kinds import import_file
from inspections.exchange.models import LoggerChannel
from inspections.models import CellReading
from tests.estate import SAMPLES, Estate
from tests.exchange.helpers import places
from tests.tables.helpers import saved, workbook

LOGGER = (SAMPLES / "logger_toa5.dat").read_text()
HEADER = "site,number,measured_at,force_kn\n"
FIRST = Choices(site="Cherry slope", channels={"Load_1": "1"}, temperatures={"Load_1": "Temp_1"})


@pytest.fixture(autouse=True)
def _anchors(estate):
    estate.anchor("1")
    estate.anchor("2")


def series(estate, *keys):
    rows = estate.export("loadcells")
    return [(each["measured_at"][11:16], *(each[key] for key in keys)) for each in rows]


def test_the_sample_is_read_in_japan_time_and_only_once(estate):
    estate.import_sample("anchors")
    count = len((SAMPLES / "loadcells.csv").read_text().splitlines()) - 1
    assert estate.import_sample("loadcells").created == count
    assert estate.import_sample("loadcells").unchanged == count
    assert estate.export("loadcells")[0] == {
        "site": "桜沢のり面",
        "number": "4-10",
        "cell": None,
        "measured_at": "2016-04-01T09:00:00+09:00",
        "force_kn": 444.5,
        "temperature_c": 14,
    }


def test_a_workbook_may_hold_the_date_and_the_time_apart(estate):
    day = datetime(2020, 1, 1)
    rows = [["Cherry slope", 1, day, clock, 400] for clock in (day.replace(hour=9).time(), "24:00")]
    book = workbook([["箇所名", "番号", "日付", "時刻", "荷重"], *rows])
    assert import_file(estate.actor, "loadcells", saved(book)).problems == []
    assert [each["measured_at"][:16] for each in estate.export("loadcells")] == [
        "2020-01-01T09:00",
        "2020-01-02T00:00",
    ]


def test_gaps_are_never_forces_but_zero_is(estate):
    cells = ["NAN", "7999", "-7999", "", "-", "0"]
    rows = (f"Cherry slope,1,2020-01-01 0{hour}:00,{cell}\n" for hour, cell in enumerate(cells))
    report = estate.import_text("loadcells", HEADER + "".join(rows))
    assert report.table.notes == ["Gaps, which have no force and were left out: 5"]
    assert series(estate, "force_kn") == [("05:00", 0)]


@pytest.mark.parametrize(
    ("row", "column"),
    [
        ("1,2020-01-02,-400", "D"),
        ("1,2199-01-02,400", "C"),
        ("9,2020-01-02,400", "B"),
        ("1,2020-01,400", "C"),
    ],
)
def test_a_wrong_reading_is_named_and_nothing_is_stored(estate, row, column):
    report = estate.import_text(
        "loadcells", f"{HEADER}Cherry slope,1,2020-01-01,400\nCherry slope,{row}"
    )
    assert places(report) == [(3, column)]
    assert not CellReading.objects.exists()


def test_a_loggers_channels_are_mapped_once(estate):
    with pytest.raises(Refusal, match="It has: BattV_Min, Load_1, Load_2, Temp_1"):
        estate.import_text("loadcells", LOGGER)
    estate.import_text("loadcells", LOGGER, choices=FIRST, dry_run=True)
    assert not LoggerChannel.objects.exists()
    estate.import_text("loadcells", LOGGER, choices=FIRST)
    later = estate.import_text("loadcells", LOGGER + '"2023-04-01 05:00:00",5,12.8,430,44,7\n')
    assert (later.created, later.unchanged, later.warnings) == (1, 3, [])
    assert series(estate, "force_kn", "temperature_c") == [
        ("00:00", 431.2, 8.5),
        ("02:00", 431.4, None),
        ("04:00", 430.9, None),
        ("05:00", 430, 7),
    ]
    for owner, text in ((estate, LOGGER.replace("Sakurazawa", "Other")), (Estate("South"), LOGGER)):
        with pytest.raises(Refusal, match="No channel of logger"):
            owner.import_text("loadcells", text)
    [warning] = estate.import_text("loadcells", LOGGER.replace("10001", "10002")).warnings
    assert "10002" in warning


def test_the_page_maps_and_unmaps_channels_and_converts_tonnes(estate, manager):
    assert "Map the channels" in manager.upload("loadcells", LOGGER)
    assert "has no such anchor" in manager.correct("channels", site="Cherry slope", number2="9")
    assert "4 new" in manager.correct("channels", number2="2")
    manager.commit()
    assert series(estate, "number", "force_kn")[0] == ("00:00", "2", 431.4926)  # 44 × 9.80665
    manager.upload("loadcells", LOGGER)
    manager.correct("channels", number1="1", number2="")
    manager.commit()
    assert LoggerChannel.objects.get().channel == "Load_1"


@pytest.mark.parametrize(
    ("channels", "temperatures", "cause"),
    [
        ({"BattV_Min": "1"}, {}, "is in Volts, which cannot be converted to kN"),
        ({"Load_9": "1"}, {}, "no channel Load_9"),
        ({"Load_1": "1"}, {"Load_1": "Load_1"}, "both a force and a temperature"),
        ({"Load_1": "1"}, {"Load_2": "Temp_1"}, "Load_2 is not mapped"),
    ],
)
def test_a_channel_that_cannot_be_a_force_is_refused(estate, channels, temperatures, cause):
    with pytest.raises(Refusal, match=cause):
        estate.import_text(
            "loadcells", LOGGER, choices=Choices(None, "Cherry slope", channels, temperatures)
        )


@pytest.mark.parametrize("fourth", ['\n"","","Min","Avg","Avg","Smp"', '"","","","","",""'])
def test_a_blank_row_in_a_loggers_header_costs_no_reading(estate, fourth):
    rows = LOGGER.splitlines()
    report = estate.import_text(
        "loadcells", "\n".join([*rows[:3], fourth, *rows[4:], ""]), choices=FIRST
    )
    assert (report.problems, report.created) == ([], 3)


def test_half_a_last_row_is_no_reading_and_a_repeated_header_is_harmless(estate):
    report = estate.import_text(
        "loadcells", LOGGER * 2 + '"2023-04-01 05:00:00",5,12.8,43', choices=FIRST
    )
    assert (report.problems, report.created) == ([], 3)
    assert report.warnings[0].startswith("The last line is unfinished and was left out")


def test_a_contractor_cannot_take_over_another_sites_channel(estate):
    estate.import_text("loadcells", LOGGER, choices=FIRST)
    own = estate.anchor("1", estate.site("Own")).site
    contractor = estate.acting("inspector", limited_to_sites=True, sites=[own])
    with pytest.raises(Refusal, match="a site that you cannot see"):
        import_file(
            contractor, "loadcells", LOGGER.encode(), choices=Choices(None, "Own", {"Load_1": "1"})
        )


@pytest.mark.parametrize("file_format", ["csv", "xlsx"])
def test_an_export_reads_back_unchanged(estate, file_format):
    estate.import_text("loadcells", LOGGER.replace("02:00:00", "02:00:07"), choices=FIRST)
    report = import_file(estate.actor, "loadcells", estate.export("loadcells", file_format, "ja"))
    assert (report.problems, report.created, report.unchanged) == ([], 0, 3)


def test_a_long_series_takes_few_queries_and_is_judged_whole(estate, monkeypatch):
    times = (datetime(2015, 1, 1) + timedelta(hours=hour) for hour in range(2000))
    text = HEADER + "".join(f"Cherry slope,1,{at},400\n" for at in times)
    monkeypatch.setattr(reports, "SMALLEST_BATCH", 100)
    with CaptureQueriesContext(connection) as queries:
        assert estate.import_text("loadcells", text).created == 2000
    assert len(queries) < 80
    assert Change.objects.filter(model="inspections.loadcell").count() == 1
