import pytest

from anchors_mgmt.tables import Problem, Row, Table, UnreadableFile

from .helpers import read, read_book, values, workbook


@pytest.mark.parametrize(
    ("header", "expected"),
    [
        ("design_kn", 10),
        (" DESIGN  FORCE [kN]", 10),
        ("設 計 荷 重", 10),
        ('"設計ｱﾝｶｰ力\n（ＫＮ）"', 10),
        ("※設計荷重(必須)", 10),
        ("アンカー力（設計）(tf)", 98.0665),
        ("設計荷重tf", 98.0665),
        ("design_force_kgf", 0.0980665),
    ],
)
def test_a_header_is_known_in_any_spelling_and_unit(header, expected):
    assert values(read(f"site,number,{header}\nA,1,10\n"), "design_kn") == [expected]


@pytest.mark.parametrize(
    "header",
    [
        "site,number,設計荷重,定着時緊張力\n,,tf,(tf)",
        "site,number,設計荷重,定着時緊張力\n単位,-,[tf],tf",
        "site,number,アンカー力(tf),\n,,設計,定着時",
        "site,number,アンカー力,\n,,設計,定着時\n,,tf,tf",
        "位置,,荷重(tf),\nsite,number,設計荷重,定着時緊張力",
        "箇所名,番号,設計荷重(tf),定着時緊張力(tf)\nSite,No.,Design force,Lock-off force",
        "台帳,,,（単位：tf）\nsite,number,設計荷重,定着時緊張力",
        "箇所名,桜沢,番号,12\n\nsite,number,設計荷重(tf),定着時緊張力(tf)",
    ],
)
def test_a_header_of_several_rows_gives_its_names_and_units(header):
    table = read(f"{header}\nA,1,10,20\n")
    assert table.problems == []
    assert [(row.values, row.extra) for row in table.rows] == [
        ({"site": "A", "number": "1", "design_kn": 98.0665, "lock_kn": 196.133}, {})
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("site,number,設計荷重(m)", "is in m, which cannot be converted to kN"),
        ("site,number,設計荷重(daN)", "cannot be converted to kN"),
        ("site,number,設計荷重\n,,lbf", "cannot be converted to kN"),
        ("site,number,長さ(m),\n,,自由長,削孔径", "unit of column D .* is unclear"),
        ("単位:m\nsite,number,削孔径", "unit of column C .* is unclear"),
        ("site,number,設計荷重,Design force", r"C \(設計荷重\) and D \(Design force\)"),
        ("site,number,free_m\nA,1,5\nsite,number,bond_m\nA,1,6", "Row 3 starts a second table"),
        ("site,number\nA,1\nA,2\nA,3\nsite,number,bond_m\nA,1,6", "Row 5 starts a second table"),
    ],
)
def test_a_header_that_could_mislead_is_refused(text, cause):
    with pytest.raises(UnreadableFile, match=cause):
        read(text)


def test_a_running_count_gives_way_to_the_anchor_number():
    (row,) = read("No.,箇所名,アンカー番号\n1,A,3-4\n").rows
    assert (row.values["number"], row.extra) == ("3-4", {"No.": "1"})


def test_a_second_column_of_remarks_is_kept_as_an_extra_field():
    (row,) = read("site,number,備考,Remarks\nA,1,湧水,checked\n").rows
    assert (row.values["remarks"], row.extra) == ("湧水", {"Remarks": "checked"})


def test_a_total_that_sums_even_the_positions_is_skipped():
    assert values(read("site,number,lat\nA,1,35.5\nA,2,35.6\n合計,,71.1\n"), "lat") == [35.5, 35.6]


def test_unknown_columns_are_kept_and_computed_ones_dropped():
    (row,) = read(",site,number,業者,業者,,残存率(%)\n,A,1,甲,乙,丙,#N/A\n").rows
    assert row.values == {"site": "A", "number": "1"}
    assert row.extra == {"業者": "甲", "業者 (E)": "乙", "F": "丙"}


def test_a_header_merged_down_and_across_is_one_header():
    rows = [["箇所名", None, "番号"], [], ["桜沢", None, 1], [None, None, 2]]
    table = read_book(workbook(rows, ["A1:B2", "C1:C2", "A3:B4"]))
    assert [(row.number, row.values["site"], row.extra) for row in table.rows] == [
        (3, "桜沢", {}),
        (4, "桜沢", {}),
    ]


@pytest.mark.parametrize(
    "line",
    [
        *(
            "合計,2本,,900",
            "合　計,2,,",
            "A,小計,,900",
            "A 小計,,,900",
            ",,Total,900",
            "計,,,#REF!",
        ),
        *("※ 設計値による", "注1) 推定", "以上", "作成者：山田", "※,推定値"),
        *("site,number,備考,design_kn", "台帳", ",,,,メモ"),
    ],
)
def test_a_row_that_is_plainly_no_data_is_skipped_and_noted(line):
    table = read(f"台帳,,,,\nsite,number,備考,design_kn,\nA,1,,450\n{line}\n〃,2,,450\n")
    assert values(table, "site") == ["A", "A"]
    assert [note[:5] for note in table.notes] == ["Row 1", "Row 4"]


@pytest.mark.parametrize(
    "line", ["合計,1-1,", "A,1,合計", "計画地,1,", "※A,1,", "A,#1,", "A,1,※注意", "A,1,備考"]
)
def test_a_row_that_only_resembles_a_total_or_footnote_is_data(line):
    table = read(f"site,number,備考\n{line}\n")
    assert (len(table.rows), table.notes) == (1, [])


def test_a_row_without_a_required_value_is_a_problem():
    (problem,) = read("site,number\nA,1\n桜沢\n").problems
    assert (problem.row, problem.column) == (3, "B (number)")


def test_ditto_marks_repeat_the_row_above():
    table = read("site,number,備考,業者\nA,1,湧水,甲\n〃,2,同上,〃\n同上,3,〃,〃\n")
    assert values(table, "remarks") == ["湧水"] * 3
    assert (table.rows[2].values["site"], table.rows[2].extra) == ("A", {"業者": "甲"})


def test_a_ditto_mark_under_a_blank_is_refused():
    (problem,) = read("site,number,free_m\nA,1,5\nA,2,\nA,3,〃\n").problems
    assert (problem.row, problem.value) == (4, "〃")


@pytest.mark.parametrize("line", ["A,2,1,050,", "A,2,1,050,5"])
def test_an_unquoted_comma_does_not_shift_values(line):
    table = read(f"site,number,design_kn,free_m\nA,1,450,5\n{line}\n")
    assert [problem.row for problem in table.problems] == [3]


def test_a_delimiter_at_the_end_of_every_row_is_harmless():
    assert values(read("site,number\nA,1,\nA,2,\n"), "number") == ["1", "2"]


def test_every_bad_cell_is_reported_and_only_good_rows_are_kept():
    table = read("site,number,設計アンカー力(kN),free_m\nA,1,abc,#REF!\n\nA,2,0,\n,3,,\n")
    assert [row.values for row in table.rows] == [{"site": "A", "number": "2", "design_kn": 0}]
    assert list(map(str, table.problems)) == [
        'row 2, column C (設計アンカー力(kN)): "abc" is not a number',
        'row 2, column D (free_m): "#REF!" is an Excel error',
        "row 5, column A (site): is blank or unknown, but a value is required",
    ]


def test_a_later_problem_quotes_the_value_as_typed():
    table = read("site,number,設計荷重(tf)\nA,1,-39.1\n")
    (row,) = table.rows
    assert table.problem(row, "design_kn", "is negative") == Problem(
        "is negative", "", 2, "C (設計荷重(tf))", "-39.1"
    )
    assert str(table.problem(row, None, "is there twice")) == "row 2: is there twice"


def test_a_table_built_in_code_reports_problems_too():
    row = Row(1, {"free_m": -1.0}, {})
    problem = Table("", [row], [], [], {}).problem(row, "free_m", "is negative")
    assert str(problem) == 'row 1, column free_m: "-1" is negative'


@pytest.mark.parametrize(
    ("header", "cell", "is_noted"),
    [("設計荷重", "39.1", True), ("設計荷重", "39.1 tf", False), ("設計荷重(kN)", "39.1", False)],
)
def test_a_force_without_a_unit_is_pointed_out(header, cell, is_noted):
    notes = read(f"site,number,{header}\nA,1,{cell}\n").notes
    assert any("no unit and was read as kN" in each for each in notes) is is_noted
