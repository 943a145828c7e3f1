import csv
import io
import json
from datetime import date, datetime

import openpyxl
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from inspections.exchange.kinds import EXPORTS, import_file
from inspections.exchange.views import exports
from tests.estate import Estate


def fetch(client, name):
    content = client.get(f"/export/{name}").getvalue()
    if ".xlsx" in name:
        return list(openpyxl.load_workbook(io.BytesIO(content)).active.values)
    if ".csv" in name:
        return list(csv.reader(io.StringIO(content.decode("utf-8-sig"), newline="")))
    return json.loads(content)


def furnish(estate, name="Cherry slope"):
    anchor = estate.anchor("1", estate.site(name))
    estate.inspect(anchor, date(2020, 5, 1), "grease:black", force=450, inspector="=A1")
    estate.work(anchor, date(2020, 6, 1), "replace_grease", cost_yen=12_000)
    estate.import_text("loadcells", f"site,number,at,force_kn\n{name},1,2020-01-01 09:00,440")
    return anchor


def test_every_list_has_the_same_rows_and_columns_in_every_format(estate):
    furnish(estate)
    estate.import_text("slopefindings", "site,inspected_on,finding\nCherry slope,2020-05-01,none")
    client = estate.client("manager")
    for kind, export in EXPORTS.items():
        book, text, records = (fetch(client, f"{kind}.{each}") for each in ("xlsx", "csv", "json"))
        assert len(book) == len(text) == len(records) + 1 > 1, kind
        assert {each.key for each in export.columns if each.written} <= records[0].keys(), kind


def test_no_list_holds_what_its_reader_cannot_see(estate):
    furnish(estate, "Hidden")
    limited = estate.client("viewer", limited_to_sites=True, sites=[furnish(estate).site])
    for client in (limited, Estate("South").client("owner")):
        for kind in EXPORTS:
            assert "Hidden" not in client.get(f"/export/{kind}.json").getvalue().decode(), kind
    assert estate.client("inspector").get("/export/history.csv").status_code == 403


def test_the_queries_do_not_grow_with_the_rows(estate):
    client, counts = estate.client("manager"), []
    for name in ("A", "B"):
        furnish(estate, name)
        with CaptureQueriesContext(connection) as queries:
            for kind in EXPORTS:
                fetch(client, f"{kind}.csv")
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_cells_are_typed_and_named_in_the_readers_language(estate):
    furnish(estate)
    client = estate.client("manager", language="ja")
    [order] = [dict(zip(*fetch(client, "workorders.xlsx"), strict=True))]
    assert (order["措置"], order["実施日"], order["費用(¥)"]) == (
        "グリース交換",
        datetime(2020, 6, 1),
        12_000,
    )
    assert fetch(client, "loadcells.xlsx")[1][2] == datetime(2020, 1, 1, 9)
    assert fetch(client, "inspections.csv")[1][3:7] == ["'=A1", "提出済み", "1", "1"]


def test_the_schedule_counts_the_anchors_due_on_each_date(estate):
    furnish(estate)
    for number in ("2", "3"):
        estate.anchor(number)
    keys = ("subject", "due_on", "fiscal_year", "anchors")
    rows = fetch(estate.client("viewer"), "schedule.json")
    assert [tuple(each[key] for key in keys) for each in rows] == [
        ("inspection", "2015-03-18", 2014, 2),
        ("grease", "2020-03-18", 2019, 2),
        ("inspection", "2025-05-01", 2025, 1),
        ("grease", "2030-06-01", 2030, 1),
    ]


def test_the_history_has_a_row_for_each_changed_field(estate):
    anchor = estate.anchor()
    estate.import_text(
        "anchors", "site,number,inclination_deg,design_force_kn\nCherry slope,1,-5,410"
    )
    rows = fetch(estate.client("manager"), f"history.json?anchor={anchor.pk}")
    changed = [each for each in rows if each["event"] == "changed"]
    assert {each["field"]: (each["before"], each["after"]) for each in changed} == {
        "design_force_kn": (400, 410),
        "inclination_deg": (None, -5),
    }


def test_geojson_has_longitude_first_and_null_for_an_unknown_position(estate):
    estate.anchor("1", estate.site(latitude=35.5, longitude=139.25), latitude=0, longitude=0)
    estate.anchor("2", latitude=35.5)
    client = estate.client("viewer")
    [site] = fetch(client, "sites.geojson")["features"]
    assert site["geometry"] == {"type": "Point", "coordinates": [139.25, 35.5]}
    assert (site["properties"]["name"], site["properties"]["unknown"]) == ("Cherry slope", 2)
    anchors = fetch(client, "anchors.geojson")
    assert anchors["type"] == "FeatureCollection"
    assert [each["geometry"] for each in anchors["features"]] == [
        {"type": "Point", "coordinates": [0, 0]},
        None,
    ]
    assert client.get("/export/findings.geojson").status_code == 404


@pytest.mark.parametrize(
    ("file_format", "language"), [("csv", None), ("xlsx", "ja"), ("csv", "en")]
)
def test_sites_and_awkward_extra_fields_read_back_the_same(estate, file_format, language):
    described = {"code": "007", "route": "=R1", "structure": "wall", "corrosion_class": "salt"}
    site = estate.site(**described, latitude=35.123456789, longitude=139.5, remarks="a\nb")
    estate.anchor("1", site, extra={"備考": "old", "site": "x", "No.": "3", "old_type": "y"})
    elsewhere = Estate("South")
    for kind in ("sites", "anchors"):
        name = f"{kind}.{file_format}"
        content = EXPORTS[kind].write(EXPORTS[kind].pick({}, estate.actor), file_format, language)
        assert not import_file(estate.actor, kind, content).changes_anything, name
        assert import_file(elsewhere.actor, kind, content).problems == [], name
    for name in ("sites.json", "anchors.json"):
        assert fetch(elsewhere.client("viewer"), name) == fetch(estate.client("viewer"), name)


@pytest.mark.parametrize(("limit", "is_job"), [(1, True), (2, False), (3, False)])
def test_a_large_export_is_a_job_with_the_same_filter(estate, manager, monkeypatch, limit, is_job):
    monkeypatch.setattr(exports, "MOST_RECORDS_AT_ONCE", limit)
    for number in ("A1", "A2", "B1"):
        estate.anchor(number, estate.site("S"))
    response = manager.client.get(url := "/export/anchors.json?q=A")
    assert response.streaming != is_job
    if is_job:
        manager.post(url, {})
        response = manager.client.get(f"/jobs/{manager.job.pk}/file/")
    assert [each["number"] for each in json.loads(response.getvalue())] == ["A1", "A2"]


def test_text_too_long_for_excel_is_refused_and_not_cut(estate, manager):
    estate.anchor(remarks="x" * 32_768)
    assert "Export CSV." in manager.client.get("/export/anchors.xlsx", follow=True).text


def test_a_template_has_only_what_import_reads(manager):
    [header] = fetch(manager.client, "anchors.xlsx?blank")
    assert ("Design force (kN)" in header, "Condition" in header) == (True, False)
