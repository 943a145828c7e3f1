"""Titles, headings, units and joined cells, under the product's own columns."""

from datetime import date

import pytest

from anchors_mgmt.tables import UnreadableFile, read_table
from anchors_mgmt.tables.implied import fill_in
from anchors_mgmt.tables.vocabulary import Vocabulary
from inspections.exchange.columns import ANCHOR_COLUMNS as ANCHORS
from inspections.exchange.columns import LIFTOFF_COLUMNS as LIFTOFFS
from inspections.exchange.columns import LOADCELL_COLUMNS as CELLS
from inspections.exchange.columns import SITE
from inspections.exchange.columns import SITE_COLUMNS as SITES
from inspections.exchange.titles import date_in_title, site_in_title

from .helpers import saved, values, workbook

TEN_TONNES = 98.0665


def read(text, columns=ANCHORS):
    return read_table(text.encode(), columns)


def messages(table):
    return " ".join(problem.message for problem in table.problems)


@pytest.mark.parametrize(
    ("columns", "key", "headers"),
    [
        (
            ANCHORS,
            "design_force_kn",
            "設計アンカー力(Td)|設計荷重 Td kN/本|設計アンカー力(常時)(kN)",
        ),
        (ANCHORS, "free_length_m", "自由長さ|テンドン自由長Lsf(m)|Free length Lf [m]|設計自由長"),
        (ANCHORS, "number", "孔　番|ｱﾝｶｰ№|アンカー番号※1|アンカー名称"),
        (ANCHORS, "site", "①箇所名|法面名称|個所名|箇所名(Site)"),
        (
            ANCHORS,
            None,
            "設計アンカー力(地震時)|許容アンカー力Ta|アンカー長L(m)|旧アンカー番号|写真番号",
        ),
        (LIFTOFFS, "liftoff_force_kn", "残存引っ張り力|残存引張り力Pe(kN)|リフトオフ荷重値"),
        (
            LIFTOFFS,
            None,
            "前回残存引張力|残存引張力R5|残存引張力比|設計荷重|荷重Td|設計変位|次回調査日",
        ),
        (CELLS, None, "アンカー力Td|緊張力Pt|荷重max|荷重変化量|初期荷重|荷重(A-1)"),
    ],
    ids=lambda value: value if isinstance(value, str) and value.isascii() else "",
)
def test_a_header_is_known_through_its_wording_but_never_as_another_quantity(columns, key, headers):
    vocabulary = Vocabulary(columns)
    found = {text: vocabulary.find(text) for text in headers.split("|")}
    assert {text: one and one.column.key for text, one in found.items()} == dict.fromkeys(
        found, key
    )


@pytest.mark.parametrize(("header", "force"), [("設計荷重T", 10), ("設計荷重t", TEN_TONNES)])
def test_a_capital_t_is_a_symbol_and_a_small_one_tonnes(header, force):
    assert values(read(f"site,number,{header}\nA,1,10"), "design_force_kn") == [force]


def test_a_ratio_gives_way_to_the_force_but_two_forces_never_do():
    start = "site,number,date,残存引張力"
    table = read(f"{start}(%),リフトオフ力(kN)\nA,1,2023-01-05,95,400", LIFTOFFS)
    assert values(table, "liftoff_force_kn") == [400]
    with pytest.raises(UnreadableFile, match="mean the same"):
        read(f"{start},実測残存引張力\nA,1,2023-01-05,430,580", LIFTOFFS)


@pytest.mark.parametrize(
    ("below", "force"), [("地震時,常時", 380), ("常時,地震時", 480), ("当初,変更", None)]
)
def test_of_sub_headers_only_the_long_term_force_is_the_design_force(below, force):
    table = read(f"箇所名,番号,設計アンカー力(kN),\n,,{below}\nA,1,480,380\n")
    assert values(table, "design_force_kn") == [force]


@pytest.mark.parametrize(
    "text",
    [
        "箇所名,緯度,,,経度,,\nA,35,41,30,139,45,0",
        "箇所名,北緯,分,秒,東経,分,秒\nA,35,41,30,139,45,",
        "name,lat_deg,lon_deg,lat_min,lon_min\nA,35,139,41.5,45",
        "箇所名,位置,,,\n,緯度,,経度,\n,°,′,°,′\nA,35,41.5,139,45",
        "箇所名,緯度,,,,経度,,,\nA,35,度,41.5,分,139,度,45,分",
    ],
)
def test_degrees_are_joined_with_their_minutes(text):
    table = read(text, SITES)
    assert values(table, "latitude") == [pytest.approx(35 + 41.5 / 60)]
    assert values(table, "longitude") == [139.75]


def test_half_a_position_is_never_stored():
    assert "half a position" in messages(read("name,lat,分,lon,分\nA,35,,139,45", SITES))
    assert values(read("name,lat,lon\nA,35.5,\nB,0,139.5", SITES), "latitude") == [None, None]
    with pytest.raises(UnreadableFile, match="may be their minutes"):
        read("name,lat,端数,lon,端数\nA,35,41.5,139,45", SITES)


@pytest.mark.parametrize(
    ("footnote", "force"),
    [
        *((text, TEN_TONNES) for text in ("注）残存引張力はtf表示", "※荷重はトン単位", "単位：ｔ")),
        *((text, TEN_TONNES) for text in ("Note: forces are in tf", "荷重はすべて tf で示す")),
        *((text, 10) for text in ("※1tf=9.8kN", "※設計荷重の単位はtf、残存引張力はkN")),
        *((text, 10) for text in ("※設計荷重の単位はtf", "※トンネル坑口は除く")),
    ],
)
def test_a_footnote_gives_its_unit_to_the_columns_it_speaks_of(footnote, force):
    table = read(f"site,number,date,設計荷重,残存引張力\nA,1,2023/1/5,9,10\n{footnote}\n", LIFTOFFS)
    assert values(table, "liftoff_force_kn") == [force]


def test_a_column_of_units_holds_row_by_row():
    table = read(
        "site,number,設計荷重,単位,定着荷重\nA,1,10,tf,10\nA,2,10,kN,\nA,3,10,〃,\nA,4,10,,\n"
    )
    forces = [
        (row.values["design_force_kn"], row.values.get("lockoff_force_kn")) for row in table.rows
    ]
    assert forces == [(TEN_TONNES, TEN_TONNES), (10, None), (10, None)]
    assert "has no unit" in messages(table)
    assert "another beside it" in messages(read("site,number,設計荷重(kN),単位\nA,1,10,tf"))


@pytest.mark.parametrize(
    "titles",
    [
        "現場名,,桜沢のり面,試験日,2023/11/14",
        "工事名：対策工事　箇所名：桜沢のり面\n調査日：R5.11.14",
        "現場名,試験日,天候\n桜沢のり面,2023/11/14,晴",
        "箇所名,桜沢のり面\n試験日,令和,5,年,11,月,14,日",
        "令和5年度 桜沢のり面 リフトオフ試験結果\n令和5年11月14日実施\n令和6年3月1日作成",
    ],
)
def test_a_title_block_gives_the_site_and_the_date(titles):
    [row] = read(f"{titles}\nアンカーNo.,残存引張力(kN)\n1-1,425\n", LIFTOFFS).rows
    assert (row.values["site"], row.values["tested_on"]) == ("桜沢のり面", date(2023, 11, 14))


def test_a_force_in_a_title_block_keeps_the_unit_beside_it():
    table = read("設計アンカー力,10,tf\nsite,number,自由長\nA,1,7\n")
    assert values(table, "design_force_kn") == [TEN_TONNES]


@pytest.mark.parametrize(
    ("title", "site", "day"),
    [
        ("点検結果(桜沢のり面)", "桜沢のり面", None),
        ("01_桜沢地区_R5", "桜沢地区", None),
        ("試験のり面 点検 2023.11.14", "試験のり面", "2023.11.14"),
        ("R5.11.14", None, "R5.11.14"),
        *((text, None, None) for text in ("Sheet1", "切土のり面台帳", "調査地区", "桜沢のり面(2)")),
        *((text, None, None) for text in ("桜沢地区地すべり対策工事", "次回点検 2024/4/1")),
    ],
)
def test_only_a_plain_name_or_day_is_picked_from_a_title(title, site, day):
    assert (site_in_title(title), date_in_title(title)) == (site, day)


@pytest.mark.parametrize(
    "form", ["箇所名,{}\n工事名,甲\n番号,自由長", "箇所名：{}\n番号,自由長", "【{}】"]
)
def test_a_later_title_changes_the_site(form):
    start = "番号,自由長\n" if "番号" not in form else ""
    table = read(f"{start}{form.format('東のり面')}\n1,5\n{form.format('西のり面')}\n1,6\n")
    assert values(table, "site") == ["東のり面", "西のり面"]


def test_a_heading_that_may_be_another_site_is_asked_about():
    assert "another site" in messages(read("番号,自由長\n【東のり面】\n1,5\n【桜沢】\n2,6\n"))


def test_a_second_table_under_a_title_block_is_refused():
    with pytest.raises(UnreadableFile, match="second table"):
        read("箇所名,A\n番号,自由長\n1,5\n孔番,定着長\n1,6\n")


def test_a_forms_labels_are_no_anchors():
    with pytest.raises(UnreadableFile, match="Missing"):
        read("箇所名,A\nアンカー番号,1-1\nキャップ,良好\n支圧板,良好\n")


def sheets(second_name):
    book = workbook([["番号", "自由長"], [1, 5]], title="東のり面")
    second = book.create_sheet(second_name)
    for row in (["番号", "自由長", "備考" if "面" in second_name else None], [1, 6]):
        second.append(row)
    return read_table(saved(book), ANCHORS)


def test_no_sheet_of_a_site_is_left_behind():
    assert values(sheets("西のり面"), "site") == ["東のり面", "西のり面"]
    with pytest.raises(UnreadableFile, match=r"Sheet 桜沢: .*Missing: Site"):
        sheets("桜沢")


@pytest.mark.parametrize(
    ("more", "sites"), [("", ["Given"]), ("箇所名,B\n2,6\n", ["A", "B"])], ids=["one", "two"]
)
def test_a_given_site_overrules_a_title_unless_the_file_names_several(more, sites):
    table = read(f"箇所名,A\n番号,自由長\n1,5\n{more}")
    fill_in(table, SITE, "Given")
    assert (values(table, "site"), bool(table.warnings)) == (sites, not more)


@pytest.mark.parametrize(
    "line",
    [
        *(",A,最大値,380", ",,上段計,760", ",A,Row 1 average,380", ",,n=2,", "合計,A,2,760"),
        *(",A,■ 2段目,", ",,＜Bブロック＞,", ",A,下段,", ",A,平均残存率,95", ",,作成者,山田"),
    ],
)
def test_a_summary_or_a_heading_is_skipped_and_said(line):
    table = read(f"No.,箇所名,孔番,設計荷重(kN)\n1,A,1-1,380\n{line}\n2,A,1-2,380\n")
    assert values(table, "number") == ["1-1", "1-2"]
    assert table.account.fate("", 3, 2).use == "left_out"
    assert table.notes[0].startswith("Row 3 ")


@pytest.mark.parametrize("line", ["(1-5),", "上段-1,", "増1,", "予備,380", "上段,380", "○3,"])
def test_an_anchor_that_resembles_a_heading_is_read(line):
    assert len(values(read(f"箇所名,A\n番号,設計荷重(kN)\n1-1,380\n{line}\n"), "number")) == 2


def test_a_remark_does_not_make_a_summary_of_an_anchor():
    table = read("箇所名,段,列,規格,設計荷重(kN)\nA,1,2,最大,380\nA,第2段,③,,380\n")
    assert values(table, "number") == ["1-2", "2-3"]


def test_what_may_be_a_heading_or_an_anchor_is_asked_about():
    assert "may be a heading" in messages(read("箇所名,A\n番号,自由長\n1,5\n増設工事(平成20年),\n"))
    text = "箇所名,番号,自由長\nA,【上段】\nA,1,5\nA,【下段】\nA,1,5\n"
    assert "under another heading" in messages(read(text))


def test_a_counter_gives_way_to_the_true_numbers():
    assert values(read("No.,番号,site\n1,A-1,X\n2,A-2,X\n"), "number") == ["A-1", "A-2"]
    assert values(read("No.,site,写真\n1,X,P-1\n2,X,P-2\n"), "number") == ["1", "2"]
    with pytest.raises(UnreadableFile, match="only counts the rows"):
        read("No.,site,記号\n1,X,A-1\n2,X,A-2\n")


def test_numbers_that_rise_in_one_round_of_readings_are_anchors():
    table = read("site,No.,日時,荷重\nA,1,2024/4/1,400\nA,2,2024/4/1,410\n", CELLS)
    assert values(table, "number") == ["1", "2"]


@pytest.mark.parametrize(
    ("cell", "force"),
    [
        *((gap, None) for gap in ("-999", "-9999.9", "99999.0", '"9,999"', "32767", "1E+38")),
        *((gap, None) for gap in ("断線", "データなし", "ERR", "O.L", "#DIV/0!", "－－－")),
        *(("999", 999), ("999.9", 999.9), ("0", 0), ("799.9", 799.9)),
    ],
)
def test_a_mark_for_no_data_is_a_gap(cell, force):
    table = read(f"site,number,日時,荷重\nA,1,2024/4/1,{cell}\n", CELLS)
    assert values(table, "force_kn") == [force]


@pytest.mark.parametrize(
    ("last", "rows"),
    [("/4/2,44", 1), ("/4", 1), ("/4/2,44\n", 2), ("/4/2,444", 2), ("/4/2,12", 2), ("/4/2,0", 2)],
)
def test_a_series_loses_its_last_line_only_if_that_is_cut_short(last, rows):
    table = read(f"site,number,日時,荷重\nA,1,2024/4/1,444.3\nA,1,2024{last}", CELLS)
    assert (len(table.rows), table.problems, len(table.warnings)) == (rows, [], 2 - rows)


@pytest.mark.parametrize("cell", ["95 102", "380/420", "380(420)", "380→420", '"1\n050"'])
def test_two_values_in_a_cell_are_refused_as_such(cell):
    assert "two values" in messages(read(f"site,number,設計荷重\nA,1,{cell}\n"))


def test_named_rows_count_from_the_bottom():
    table = read("site,number,段\nA,1,下段\nA,2,中段\nA,3,上\nB,1,Ｂ段\nC,1,三段目\n")
    assert values(table, "row") == [1, 2, 3, 2, 3]


def test_a_word_among_numbers_is_read_with_a_warning():
    table = read("site,number,自由長\nA,1,5\nA,2,5\nA,参考,5\n")
    assert (len(table.rows), table.warnings[0][-2:]) == (3, "参考")


def test_a_titles_unit_holds_for_every_force_whatever_else_it_says():
    table = read(
        "設計荷重一覧(tf)\n作成 山田\n\n管理 甲\nsite,number,設計荷重,定着荷重\nA,1,10,10\n"
    )
    assert values(table, "lockoff_force_kn") == [TEN_TONNES]


def test_a_unit_that_is_not_known_or_a_mark_for_no_data_is_no_force():
    assert "not a number" in messages(read("site,number,設計荷重,単位\nA,1,10,重量屯\n"))
    assert "mark for no data" in messages(read("site,number,設計荷重\nA,1,9999\n"))


def test_ditto_marks_that_swallow_a_row_of_a_text_file_are_warned_of():
    [warning] = read('site,number,自由長\nA,1,5\n",2,6\n",3,7\n').warnings
    assert warning.endswith(",2,6")


def test_a_remark_that_reads_like_a_caption_hides_no_bad_row():
    text = "試験日,2023/1/5\nsite,number,残存引張力,備考\nA,1,abc,試験日：2023/1/6\n"
    assert "not a number" in messages(read(text, LIFTOFFS))
