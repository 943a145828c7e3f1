"""Sheets whose forces stand among other figures and words. | parts the cells."""

import pytest

from anchors_mgmt.refusal import Refusal
from inspections.exchange.choices import Choices
from inspections.exchange.kinds import import_file, import_files
from inspections.exchange.uploads import File
from tests.exchange import test_shapes
from tests.exchange.helpers import findings, forces, stored
from tests.exchange.test_shapes import NEW, OLD, asked, book

load = test_shapes.load
ONE_FORCE = f"番号|試験日|残存引張力\n1-1|{NEW}|430"
TRIALS = f"番号|試験日|リフトオフ荷重(kN)||\n||1回目|2回目|採用値\n1-1|{NEW}|{{}}"


def refused(estate, sheet):
    report = import_file(estate.actor, "auto", book(sheet), choices=Choices(site="Cherry slope"))
    return [problem.row for problem in report.problems]


@pytest.mark.parametrize(
    ("header", "cell", "columns"),
    [
        ("リフトオフ圧力(MPa)", "50", {}),
        ("リフトオフ荷重(MPa)", "50", {}),
        ("リフトオフ圧力(bar)", "500", {}),
        ("示度(MPa)", "50", {"示度(MPa)": "liftoff_force_kn"}),
    ],
)
def test_a_listed_pressure_is_multiplied_by_the_ram_area(estate, load, header, cell, columns):
    load(f"受圧面積|8500|mm2\n番号|試験日|{header}\n1-1|{NEW}|{cell}", columns=columns)
    assert forces(estate) == [("1-1", NEW, 425)]  # 50 N/mm² on 8,500 mm²


def test_listed_pressures_ask_for_the_ram_area(estate, load):
    sheet = f"番号|試験日|リフトオフ圧力(MPa)\n1-1|{NEW}|50\n1-2|{NEW}|60以上"
    assert asked(load, sheet) == [("ram_area_cm2", "Sheet0")]
    load(sheet, ram_area_cm2=85)
    tests = stored(estate, "liftoffs", "outcome", "liftoff_force_kn", "highest_load_kn")
    assert [tests[0][:2], tests[1]] == [("lifted", 425), ("not_lifted", None, 510)]


def test_a_pressure_gives_way_only_to_the_force_of_its_own_survey(estate, load):
    header = (
        "番号|H25.10.8 リフトオフ圧力(MPa)|H25.10.8 残存引張力(kN)|R5.11.14 リフトオフ圧力(MPa)"
    )
    load(f"{header}\n1-1|50|430|60", ram_area_cm2=85)
    assert forces(estate) == [("1-1", OLD, 430), ("1-1", NEW, 510)]


@pytest.mark.parametrize("cells", ["LC-1|LC-2", "1-2|1-1", "1|2"])
def test_the_row_of_anchors_names_the_columns_of_load_cells(estate, load, cells):
    load(
        f"計器番号|{cells}|気温|日雨量\n設置アンカー|1-1|1-2\n設計荷重(kN)|400|400\n"
        f"観測日|kN|kN|℃|mm\n{NEW}|380|420|12|120"
    )
    readings = stored(estate, "loadcells", "number", "force_kn", "temperature_c")
    assert readings == [("1-1", 380, 12), ("1-2", 420, 12)]


def test_the_times_of_load_cells_may_stand_last(estate, load):
    load(f"1-2|1-1|アンカー番号\n荷重(kN)|荷重(kN)|日時\n420|380|{NEW} 9:00")
    assert stored(estate, "loadcells", "number", "force_kn") == [("1-1", 380), ("1-2", 420)]


@pytest.mark.parametrize("other", ["日雨量", "地下水位", "指示値(μ)"])
def test_rain_and_raw_readings_are_no_forces(estate, load, other):
    load(f"荷重計測定記録\n測定日|{other}|荷重(kN)\n{NEW}|120|380", anchor="1-1")
    assert stored(estate, "loadcells", "force_kn") == [(380,)]


def test_a_raw_reading_with_no_force_beside_it_is_asked_about(load):
    sheet = f"荷重計測定記録\n測定日|指示値(μ)|荷重(kN)\n{OLD}|1200|380\n{NEW}|1800|"
    assert asked(load, sheet, anchor="1-1") == [("column", "指示値(μ)")]


@pytest.mark.parametrize("corner", ["項目", "アンカー番号"])
def test_anchors_may_run_across_beside_a_column_of_units(estate, load, corner):
    load(f"{corner}|単位|1-1|1-2\n試験日||{OLD}|{NEW}\n残存引張り力|tf|40|50\n設計比|%|98|123")
    assert [one[:2] for one in forces(estate)] == [("1-1", OLD), ("1-2", NEW)]
    assert [one[2] for one in forces(estate)] == pytest.approx([392.27, 490.33], abs=0.01)


@pytest.mark.parametrize("label", ["×の数", "○の数", "件数", "異常数", "変状箇所数(本)"])
def test_a_row_that_counts_marks_is_no_anchor(estate, load, label):
    load(f"番号|キャップ破損|支圧板腐食\n1-1|有|無\n1-2|無|無\n{label}|1|0", date=NEW)
    assert findings(estate) == {"1-1": {"cap:broken"}}


@pytest.mark.parametrize(
    "sheet",
    [
        "残存引張り力分布図（kN）\n設計アンカー力 350kN\n段＼列|1|2\n1段目|340|飛出し",
        f"番号|試験日|残存引張力\n1-1|{NEW}|340\n1-2|{NEW}|飛出し",
        f"番号|試験日|残存引張力\n1-1|{NEW}|340\n1-2|{NEW}|測定不可(飛出し)",
    ],
)
def test_trouble_in_place_of_a_force_is_a_finding(estate, load, sheet):
    load(sheet, date=NEW)
    assert forces(estate) == [("1-1", NEW, 340)]
    assert "anchor:ejected" in findings(estate)["1-2"]


def test_a_force_with_trouble_in_its_cell_is_refused(estate, load):
    assert refused(estate, f"{ONE_FORCE}\n1-2|{NEW}|580 飛出し") == [3]


@pytest.mark.parametrize("first", [479, 480, 320])
def test_trials_go_into_the_note_of_the_adopted_force(estate, load, first):
    load(TRIALS.format(f"{first}|400|400"))
    [(force, note)] = stored(estate, "liftoffs", "liftoff_force_kn", "note")
    assert force == 400
    assert f"1回目: {first}" in note


@pytest.mark.parametrize("cells", ["481|400|400", "319|400|400", "450以上|400|400", "410|400|"])
def test_a_trial_that_the_adopted_force_does_not_stand_for_is_asked_about(load, cells):
    assert asked(load, TRIALS.format(f"{cells}\n1-2|{NEW}|410|400|405"))


def test_the_force_that_a_person_adopts_is_the_only_one(estate, load):
    load(TRIALS.format("500|400|400"), columns={"リフトオフ荷重(kN) 採用値": "liftoff_force_kn"})
    assert forces(estate) == [("1-1", NEW, 400)]


@pytest.mark.parametrize("numbers", ["1-1～1-2", "1-1〜2"])
def test_a_finding_for_a_range_holds_for_each_anchor(estate, load, numbers):
    load(f"アンカー番号|点検日|変状内容\n{numbers}|{NEW}|キャップ破損")
    assert findings(estate) == {"1-1": {"cap:broken"}, "1-2": {"cap:broken"}}


def test_a_range_is_refused_for_a_force_or_with_an_unknown_anchor(estate, load):
    assert refused(estate, f"アンカー番号|点検日|変状内容\n1-1～1-3|{NEW}|異常なし") == [2]
    assert refused(estate, f"アンカー番号|試験日|残存引張力\n1-1～1-2|{NEW}|430") == [2]


def test_a_sheet_needs_its_files_name_only_where_two_files_have_it(estate, load):
    def leave_out(place, other):
        books = (
            book(点検表=f"{ONE_FORCE}\n9-9|{NEW}|1"),
            book(**{other: f"{ONE_FORCE}\n1-2|{NEW}|450"}),
        )
        files = [File(name, data) for name, data in zip("ab", books, strict=True)]
        choices = Choices(site="Cherry slope", left_out=[place])
        return import_files(estate.actor, "auto", files, choices=choices).problems

    with pytest.raises(Refusal, match="a 点検表, b 点検表"):
        leave_out("点検表!3", "点検表")
    assert leave_out("a 点検表!3", "点検表") == leave_out("点検表!3", "別表") == []
    assert forces(estate) == [("1-1", NEW, 430), ("1-2", NEW, 450)]


@pytest.mark.parametrize(
    ("name", "answer"),
    [
        ("別表", {"left_out": ["別表"]}),
        ("Sheet0!9", {"left_out": ["Sheet0!9"]}),
        ("Sheet0!B2", {"left_out": ["Sheet0!B2"]}),
        ("現況", {"columns": {"現況": "text"}}),
        ("グラグラ", {"words": {"グラグラ": "plate:loose"}}),
    ],
)
def test_an_answer_that_matches_nothing_is_refused(estate, load, name, answer):
    with pytest.raises(Refusal, match=name):
        load(ONE_FORCE, **answer)
    assert forces(estate) == []
