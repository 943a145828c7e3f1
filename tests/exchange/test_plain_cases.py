"""Made-up files, each an example of a way in which a plain table was once misread."""

from datetime import date
from pathlib import Path

import pytest

from anchors_mgmt.refusal import Refusal
from anchors_mgmt.register.models import Site
from inspections.exchange.choices import Choices
from inspections.exchange.kinds import import_file

FILES = Path(__file__).parent.parent / "cases" / "files"
SITE = "試験のり面"
FORTY_FIVE_TONNES = pytest.approx(441.3, abs=0.01)
LOGGER = {"site": SITE, "channels": {"Load(1)": "1-1"}}


@pytest.fixture
def load(estate):
    def load(kind, prefix, **choices):
        if kind not in ("anchors", "sites") and not Site.objects.exists():
            load("anchors", "base")
        [path] = [*FILES.glob(f"{prefix}_*"), *FILES.glob(f"{prefix}.*")]
        return import_file(estate.actor, kind, path.read_bytes(), choices=Choices(**choices))

    return load


def stored(estate, kind, *keys):
    return [tuple(row[key] for key in keys) for row in estate.export(kind)]


def said(report):
    return "\n".join([*report.table.notes, *report.warnings, *map(str, report.problems)])


@pytest.mark.parametrize("name", ["r1", "r2"])
def test_a_position_keeps_its_minutes(load, name):
    load("sites", name)
    site = Site.objects.get()
    assert (site.latitude, site.longitude) == pytest.approx((35 + 41.5 / 60, 139.75))
    assert site.remarks == ""


@pytest.mark.parametrize(
    ("name", "key", "expected"),
    [
        ("r3", "installed_on", {"1-1": "1998-01-01"}),
        ("r5", "design_force_kn", {"1-1": 380, "1-2": 400}),
        ("r6", "design_force_kn", {"1-1": 380, "2-1": 400}),
        ("r8", "design_force_kn", {"1-1": 380}),
        ("r10", "latitude", {"1-1": 35.5, "1-2": None}),
        (
            "c4",
            "site",
            dict.fromkeys(["E-1", "E-2"], "東のり面") | dict.fromkeys(["W-1", "W-2"], "西のり面"),
        ),
        ("c6", "design_force_kn", {"A-1": 380, "A-2": 380}),
        ("n3", "design_force_kn", {"1-1": 420, "1-2": 420}),
        ("n6", "site", dict.fromkeys(["007", "A-8", "1.10", "No.9"], SITE)),
        ("n6b", "design_force_kn", {"A-1": 380, "B-1": 380}),
        ("f3", "column", {"1-1": 1, "1-2": 2}),
    ],
)
def test_a_ledger_gives_the_anchors_that_the_eye_sees(estate, load, name, key, expected):
    assert load("anchors", name, site=SITE).problems == []
    assert dict(stored(estate, "anchors", "number", key)) == expected


def test_sheets_name_their_sites_without_being_asked(load):
    assert load("anchors", "c4").new_sites == ["東のり面", "西のり面"]


def test_headers_are_known_through_their_symbols(estate, load):
    load("anchors", "g4")
    anchor = estate.find("A-1")
    assert (anchor.design_force_kn, anchor.lockoff_force_kn) == (380, 420)
    assert (anchor.free_length_m, anchor.bond_length_m, anchor.bond_diameter_mm) == (7, 4, 115)
    assert (anchor.installed_on, anchor.installed_precision) == (date(2005, 1, 1), "year")
    assert "E5-4" in anchor.spec
    assert not anchor.extra.keys() - {"工区", "アンカー種別"}


@pytest.mark.parametrize(
    ("name", "expected", "remark"),
    [
        ("a6", [("1-1", 425), ("1-2", 580), ("1-3", 150)], ""),
        ("n1", [("1-1", 425), ("1-2", 600)], "hidden, and were read like the others: 3"),
        ("n2", [("1-1", 425)], "struck out and were left out: 2"),
        ("n7", [("1-1", FORTY_FIVE_TONNES)], ""),
        ("d9", [("1-1", FORTY_FIVE_TONNES)], "from tf to kN"),
        ("d10", [("1-1", FORTY_FIVE_TONNES)], ""),
        ("n12", [], "holds two values"),
    ],
)
def test_lift_off_forces_are_those_that_the_eye_sees(estate, load, name, expected, remark):
    assert remark in said(load("liftoffs", name))
    assert stored(estate, "liftoffs", "number", "liftoff_force_kn") == expected


@pytest.mark.parametrize(
    ("name", "choices", "forces", "remark"),
    [
        *((f"n4_sentinel_{n}", {}, [421, 420], "no force and were left out: 1") for n in range(3)),
        ("n5", {}, [421], "no force and were left out: 9"),
        ("t1", LOGGER, [444.5, 444.4], "The last line is unfinished"),
        ("t2", LOGGER, [444.5, 0], "taken as no force at all: 6"),
    ],
)
def test_only_true_readings_become_forces(estate, load, name, choices, forces, remark):
    assert remark in said(load("loadcells", name, **choices))
    assert [row["force_kn"] for row in estate.export("loadcells")] == forces


def test_a_row_counter_does_not_spread_readings_over_anchors(estate, load):
    load("anchors", "numbered")
    with pytest.raises(Refusal, match=r"(?i)anchor"):
        load("loadcells", "e3", site=SITE)
    assert estate.export("loadcells") == []


def test_a_stray_quotation_mark_is_known_by_the_rows_it_swallows(load):
    [warning] = load("anchors", "n8").warnings
    assert "row 2" in warning
    assert f"{SITE},1-2, | {SITE},1-3,配管2" in warning


def test_near_names_of_sites_are_warned_of(load):
    [warning] = load("anchors", "n10").warnings
    assert warning.endswith("松ヶ谷のり面, 松ケ谷のり面, 松ヶ谷法面")


def test_rows_named_in_several_ways_are_asked_about(estate, load):
    assert "their order is unknown" in said(load("anchors", "f4"))
    assert estate.export() == []


def test_a_site_that_is_spelt_otherwise_is_suggested(estate):
    estate.anchor("1", estate.site("松ヶ谷のり面"))
    text = "site,number,measured_at,force_kn\n松ケ谷法面,1,2024-04-01,400\n"
    assert "Is it “松ヶ谷のり面”?" in said(estate.import_text("loadcells", text))


@pytest.mark.parametrize(("force", "expected"), [(-19.9, [0]), (-20, [0]), (-20.1, [])])
def test_a_cell_may_read_a_twentieth_of_the_design_force_below_zero(estate, force, expected):
    estate.anchor("1", design_force_kn=400)
    text = f"site,number,measured_at,force_kn\nCherry slope,1,2024-04-01,{force}\n"
    estate.import_text("loadcells", text)
    assert [row["force_kn"] for row in estate.export("loadcells")] == expected


@pytest.mark.parametrize("kind", ["liftoffs", "auto"])
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "番号,試験日,残存引張力\n1,2023/1/5,45\n注）残存引張力はtf表示\n",
            [("1", "05", FORTY_FIVE_TONNES)],
        ),
        (
            "試験日,2023,年,1,月,5,日\n番号,残存引張力(kN)\n1,425\n2,430\n",
            [("1", "05", 425), ("2", "05", 430)],
        ),
        (
            "試験日：2023/1/5\n番号,残存引張力(kN)\n1,425\n試験日：2023/1/6\n2,430\n試験日,2023/1/7\n3,435\n",
            [("1", "05", 425), ("2", "06", 430), ("3", "07", 435)],
        ),
        (
            "No.,番号,試験日,残存引張力(kN)\n1,3,2023/1/5,425\n2,1,2023/1/5,430\n",
            [("1", "05", 430), ("3", "05", 425)],
        ),
    ],
    ids=["a footnote's unit", "a date in parts", "a new date among the rows", "a counter"],
)
def test_what_stands_around_a_table_holds_for_its_rows(estate, kind, text, expected):
    for number in "123":
        estate.anchor(number)
    assert estate.import_text(kind, text, choices=Choices(site="Cherry slope")).problems == []
    tests = stored(estate, "liftoffs", "number", "tested_on", "liftoff_force_kn")
    assert [
        (number, day.removeprefix("2023-01-"), force) for number, day, force in tests
    ] == expected


def test_rows_go_on_under_the_next_site_without_a_header(estate):
    estate.import_text("auto", "箇所名,A\n番号,自由長\n1,5\n2,5\n箇所名,B\n3,6\n4,6\n")
    assert stored(estate, "anchors", "site", "number") == list(zip("AABB", "1234", strict=True))


def test_a_counter_under_an_anchors_label_is_no_anchor(estate):
    for number in "123":
        estate.anchor(number)
    text = "アンカー番号,3\nNo.,日時,荷重(kN)\n1,2024/4/1,421\n2,2024/4/2,420\n"
    estate.import_text("loadcells", text, choices=Choices(site="Cherry slope"))
    assert stored(estate, "loadcells", "number", "force_kn") == [("3", 421), ("3", 420)]


@pytest.mark.parametrize("header", ["No.,日時,荷重(kN)", "No.,日時,1-1(kN)"])
def test_a_series_may_end_in_its_summary(estate, header):
    estate.anchor("1-1")
    text = f"{header}\n1,2024/4/1,421\n2,2024/4/2,欠測\n3,2024/4/3,420\n,最大,421\n平均,,420.5\n"
    choices = Choices(site="Cherry slope", anchor="1-1" if "荷重" in header else "")
    assert estate.import_text("auto", text, choices=choices).problems == []
    assert stored(estate, "loadcells", "force_kn") == [(421,), (420,)]
