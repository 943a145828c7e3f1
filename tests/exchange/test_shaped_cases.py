"""Made-up workbooks, each an example of a shape that consultants keep."""

from pathlib import Path

import pytest
from django.db import transaction

from anchors_mgmt.accounts.models import Change
from anchors_mgmt.tables import load_sheets
from inspections.exchange.choices import Choices
from inspections.exchange.importing import Import, NotUnderstood
from inspections.exchange.kinds import import_files
from inspections.exchange.uploads import File
from tests.exchange.helpers import findings, forces, said, stored

FILES = Path(__file__).parent.parent / "cases" / "files"
SITE = "試験のり面"
OLDER = [("1-1", "2013-10-08", 430), ("1-2", "2013-10-08", 450), ("1-3", "2013-10-08", 420)]
NEWER = [("1-1", "2023-11-14", 425), ("1-2", "2023-11-14", 580), ("1-3", "2023-11-14", 150)]


def case(prefix):
    [path] = [*FILES.glob(f"{prefix}_*"), *FILES.glob(f"{prefix}.*")]
    return File(path.name, path.read_bytes())


@pytest.fixture
def load(estate):
    def load(*prefixes, kind="auto", **choices):
        files = list(map(case, prefixes))
        report = import_files(estate.actor, kind, files, choices=Choices(**choices))
        assert report.problems == []
        return report

    return load


@pytest.fixture
def base(load):
    load("base")


def conditions(estate):
    return dict(stored(estate, "anchors", "number", "condition"))


def asked(load, *prefixes, **choices):
    with pytest.raises(NotUnderstood) as refusal:
        load(*prefixes, **choices)
    return [question.about for question in refusal.value.questions]


@pytest.mark.parametrize("kind", ["auto", "liftoffs", "anchors"])
@pytest.mark.parametrize("name", ["a1", "a7", "a8"])
def test_a_wide_ledger_gives_a_test_for_each_survey(estate, base, load, name, kind):
    load(name, kind=kind)
    assert forces(estate) == sorted(OLDER + NEWER)
    assert conditions(estate)["1-2"] == "urgent"


def test_a_wide_ledger_alone_starts_an_estate_and_keeps_the_owners_grades(estate, load):
    assert load("a1").new_sites == [SITE]
    assert stored(estate, "anchors", "design_force_kn", "lockoff_force_kn")[0] == (380, 420)
    notes = {row[:2]: row[2] for row in stored(estate, "liftoffs", "number", "tested_on", "note")}
    assert (notes["1-2", "2013-10-08"], notes["1-2", "2023-11-14"]) == ("H25 判定: B", "R5 判定: E")


def test_a_year_alone_counts_from_its_first_day_and_says_so(estate, base, load):
    load("a4")
    assert forces(estate) == sorted([(n, "2013-01-01", kn) for n, _day, kn in OLDER] + NEWER)
    notes = dict(stored(estate, "liftoffs", "tested_on", "note"))
    assert "H25" in notes["2013-01-01"] and "approximate" in notes["2013-01-01"]
    assert not notes["2023-11-14"]


def test_an_earlier_force_with_no_date_is_kept_as_text_and_said_to_be(estate, base, load):
    assert "“残存引張力(kN)” has no date" in said(load("a5"))
    assert forces(estate) == NEWER
    assert estate.export("liftoffs")[1]["note"] == "残存引張力(kN): 450"


def test_one_survey_keeps_the_owners_grade(estate, base, load):
    load("a6")
    assert forces(estate) == NEWER
    assert estate.export("liftoffs")[0]["note"] == "判定: E"


def test_words_stand_for_tests_that_did_not_lift_or_were_not_made(estate, base, load):
    report = load("a9")
    assert stored(
        estate, "liftoffs", "number", "outcome", "liftoff_force_kn", "highest_load_kn"
    ) == [
        ("1-1", "not_lifted", None, 550),
        ("1-2", "not_lifted", None, 550),
        ("1-3", "not_lifted", None, None),
        ("2-2", "lifted", 425, None),
    ]
    assert "stand for no test, and were left out: 2" in said(report)
    assert report.warnings[0].endswith(": 1-3")


@pytest.mark.parametrize("kind", ["auto", "anchors"])
def test_the_owners_grade_is_kept_with_the_anchor(estate, base, load, kind):
    load("a10", kind=kind)
    assert estate.find("1-1").extra == {"判定": "E"}


PARTS_TROUBLE = {
    "1-2": {
        "cap:broken",
        "plate:rust",
        "bearing_body:lifted",
        "cap_joint:grease_leak",
        "anchor:seepage",
    },
    "1-3": {"cap:unclassified", "plate:unclassified", "grease:unclassified"},
}


@pytest.mark.parametrize("kind", ["auto", "findings"])
@pytest.mark.parametrize(
    ("name", "troubles", "sound"),
    [
        ("b1", PARTS_TROUBLE, ["1-1"]),
        ("b2", PARTS_TROUBLE, ["1-1"]),
        (
            "b3",
            {
                "1-1": {"cap:broken"},
                "1-2": {"plate:rust"},
                "1-3": {"bearing_body:lifted"},
                "2-1": {"cap_joint:grease_leak"},
                "2-2": {"anchor:ejected"},
                "2-3": {"cap:unclassified"},
            },
            [],
        ),
        ("b4", {"1-2": {"cap:broken", "plate:rust"}}, ["1-1"]),
        # Beside 有 and 無, either of × and ○ may be the trouble, so both count.
        ("b7", {"1-1": {"cap:broken"}, "1-2": {"cap:broken", "cap:deformed"}}, []),
        ("b8", {"1-1": {"grease:pale_yellow", "cap:broken", "anchor:ejected"}}, []),
    ],
)
def test_columns_for_parts_and_defects_give_findings(
    estate, base, load, kind, name, troubles, sound
):
    load(name, kind=kind)
    assert findings(estate) == troubles
    assert [number for number, state in conditions(estate).items() if state == "sound"] == sound


@pytest.mark.parametrize(
    ("name", "own"),
    [
        ("c1", {"lockoff_force_kn": 420, "bond_length_m": 4, "installed_on": "2005-03-01"}),
        ("c2", {}),
        ("c3", {"lockoff_force_kn": 420}),
    ],
)
@pytest.mark.parametrize("kind", ["auto", "anchors"])
def test_a_karte_sheet_is_one_anchor(estate, load, name, own, kind):
    assert load(name, kind=kind).new_sites == [SITE]
    expected = {"spec": "EHD5-4H", "design_force_kn": 380, "free_length_m": 7, "extra": {}} | own
    assert stored(estate, "anchors", "number", *expected) == [
        (number, *expected.values()) for number in ("1-1", "1-2", "1-3")
    ]


@pytest.mark.parametrize("kind", ["auto", "liftoffs"])
@pytest.mark.parametrize("name", ["d1", "d2", "d3", "d4", "d5", "d6"])
def test_a_test_sheet_lifts_off_at_440_kn(estate, base, load, name, kind):
    load(name, kind=kind, ram_area_cm2=120 if name == "d3" else None)
    assert forces(estate) == [("1-1", "2023-11-14", pytest.approx(440, abs=1))]
    [test] = estate.export("liftoffs")
    first, *_between, last = test["readings"]
    assert (first["load_kn"], last["load_kn"]) == (60, 540)
    assert last["displacement_mm"] - first["displacement_mm"] == pytest.approx(10.61)


@pytest.mark.parametrize(
    ("name", "choices", "readings"),
    [
        (
            "e1",
            {},
            [
                ("1-1", 421.5, 12.1),
                ("1-1", 421.3, 13),
                ("1-2", 433, 12.1),
                ("1-2", 433.4, 13),
                ("2-1", 409.8, 12.1),
                ("2-1", 409.5, 13),
            ],
        ),
        (
            "e2",
            {},
            [("1-1", 421.5, None), ("1-1", 421.3, None), ("1-2", 433, None), ("1-2", 433.4, None)],
        ),
        (
            "e3",
            {"anchor": "2-2"},
            [("2-2", 421.5, None), ("2-2", 421.3, None), ("2-2", 421.1, None)],
        ),
        ("r7", {"anchor": "1-1"}, [("1-1", 421.5, 12)]),
    ],
)
@pytest.mark.parametrize("kind", ["auto", "loadcells"])
def test_load_cells_have_a_column_or_a_file_each(estate, base, load, kind, name, choices, readings):
    load(name, kind=kind, site=SITE, **choices)
    assert stored(estate, "loadcells", "number", "force_kn", "temperature_c") == readings
    assert estate.export("loadcells")[0]["measured_at"] == "2024-04-01T09:00:00+09:00"


@pytest.mark.parametrize(
    ("name", "date", "last"), [("f1", "", []), ("f2", "2023-11-14", [("2-3", "2023-11-14", 402)])]
)
def test_a_grid_gives_the_force_at_each_place(estate, base, load, name, date, last):
    load(name, site=SITE, date=date)
    second_row = [("2-1", "2023-11-14", 430), ("2-2", "2023-11-14", 418)]
    assert forces(estate) == NEWER + second_row + last


@pytest.mark.parametrize(
    ("name", "questions"),
    [
        ("d3", ["ram_area_cm2"]),
        ("e1", ["site"]),
        ("e3", ["anchor", "site"]),
        ("r7", ["anchor", "site"]),
        ("f1", ["site"]),
        ("f2", ["date", "site"]),
    ],
)
def test_only_what_no_cell_says_is_asked(base, load, name, questions):
    assert asked(load, name) == questions


def test_several_files_are_stored_in_the_right_order_and_only_once(estate, load):
    names = ("e1", "d1", "b1", "a4", "c1", "base")
    report = load(*names, site=SITE)
    assert list(report.parts) == ["anchors", "findings", "liftoffs", "loadcells"]
    changes = Change.objects.count()
    again = load(*names, site=SITE)
    assert (again.created, again.changed, Change.objects.count()) == (0, 0, changes)


def test_auto_refuses_forces_that_the_strands_of_a_ledger_could_not_carry(estate, load):
    load("g1")
    report = import_files(estate.actor, "auto", [case("g2")])
    # 1,500 kN, on four strands that break at 732 kN and on seven that break at 1,281.
    assert [one.row - 1 for one in report.problems] == [3, 7, 9, 10, 11, 12, 13, 14, 15]
    assert forces(estate) == []


def test_an_error_in_one_file_names_it_and_stores_none_of_them(estate):
    wrong = File(
        "forces.csv", "箇所名,番号,試験日,リフトオフ力\n試験のり面,9-9,2023/1/1,400".encode()
    )
    [problem] = import_files(estate.actor, "auto", [case("base"), wrong]).problems
    assert (problem.sheet, problem.row, problem.value) == ("forces.csv", 2, "9-9")
    assert estate.export() == []


@pytest.mark.parametrize("name", ["a1", "a4", "a9", "b2", "b4", "c1", "c3", "d1", "e2", "f1"])
def test_every_filled_cell_is_accounted_for(estate, base, name):
    file = case(name)
    work = Import(estate.actor, "auto", None, file.name, Choices(site=SITE), previews=True)
    views = work.run(file.data, dry_run=True).reading["views"]["sheets"]
    fates = [cell for view in views for _number, row in view["rows"] for cell in row if cell[0]]
    filled = [
        cell
        for sheet in load_sheets(file.data, [])
        for _n, row in sheet.lines
        for cell in row
        if cell != ""
    ]
    assert len(fates) == len(filled)
    assert {use for _text, use, _why in fates} <= {"header", "read", "kept", "left_out"}
    assert all(why for _text, use, why in fates if use in ("read", "left_out"))


PLAIN = {
    "anchors": "c4 c6 f3 g1 g3 g4 n3 n6 n6b n8 n10 r3 r5 r6 r8 r10",
    "findings": "b5",
    "liftoffs": "d9 d10 n1 n2 n7",
    "loadcells": "n4_sentinel_0 n5 t1 t2",
}


@pytest.mark.parametrize("kind", PLAIN)
def test_auto_reads_a_plain_file_as_its_own_kind_does(estate, base, load, kind):
    before = estate.export(kind)
    for name in PLAIN[kind].split():
        channels, exports = {"Load(1)": "1-1"} if name[0] == "t" else {}, []
        for asked_for in (kind, "auto"):
            with transaction.atomic():
                load(name, kind=asked_for, site=SITE, channels=channels)
                exports.append(estate.export(kind))
                transaction.set_rollback(True)
        assert exports[0] == exports[1], name
        assert exports[0] != before or name == "f3", name


@pytest.mark.parametrize("name", ["r1", "r2"])
def test_auto_reads_a_list_of_sites(estate, load, name):
    load(name)
    site = estate.organisation.sites.get()
    assert (site.latitude, site.longitude) == pytest.approx((35 + 41.5 / 60, 139.75))
