"""Notes that point at anchors, by a mark, a number or a colour. | parts the cells."""

import io

import pytest
import xlsxwriter
import xlwt
from openpyxl import load_workbook
from openpyxl.styles import Color, Font, PatternFill

from tests.exchange import test_shapes
from tests.exchange.helpers import findings, forces, said, stored
from tests.exchange.test_shapes import NEW, OLD, SEEN, asked, book
from tests.tables.helpers import saved

load = test_shapes.load
CLEAN = SEEN.format("外観", "異常なし", "異常なし")
TESTED = f"番号|試験日|残存引張力(kN)|備考\n1-1|{NEW}|400\n{{}}"
EJECTED = {"1-2": {"anchor:ejected"}}


def painted(sheet, **styles):
    whole = load_workbook(io.BytesIO(book(sheet)))
    for place, style in styles.items():
        setattr(whole["Sheet0"][place], "font" if isinstance(style, Font) else "fill", style)
    return saved(whole)


def fill(colour):
    return PatternFill("solid", fgColor=colour)


@pytest.mark.parametrize(
    "row", [f"1-2※1|{NEW}|410", f"1-2|{NEW}|410※1", f"1-2|{NEW}|410|※1", f"1-2|{NEW}|410 (※1)"]
)
@pytest.mark.parametrize("left_out", [[], ["Sheet0!5"]])
def test_a_marked_cell_has_its_footnote_as_a_remark(estate, load, row, left_out):
    load(TESTED.format(f"{row}\n\n※1 頭部の飛び出し　※2 足場なし"), left_out=left_out)
    assert findings(estate) == EJECTED
    assert forces(estate) == [("1-1", NEW, 400), ("1-2", NEW, 410)]


def test_a_force_whose_footnote_says_that_it_did_not_lift_is_the_highest_load(estate, load):
    load(TESTED.format(f"1-2|{NEW}|460※\n※載荷してもリフトオフしなかった"))
    assert stored(estate, "liftoffs", "outcome", "highest_load_kn")[1] == ("not_lifted", 460)


def test_a_mark_may_be_explained_on_another_sheet(estate, load):
    load(book(TESTED.format(f"1-2|{NEW}|410注1"), 注記="注1|頭部の飛び出し"), left_out=["注記"])
    assert findings(estate) == EJECTED


def test_trouble_in_a_row_with_no_date_takes_the_date_of_the_others(estate, load):
    load(TESTED.format("1-2||-|※\n※ 頭部の飛び出し"))
    assert stored(estate, "findings", "number", "inspected_on") == [("1-2", NEW)]


@pytest.mark.parametrize(
    ("footnote", "found"),
    [
        ("※1-2は頭部の飛び出しを確認。", EJECTED),
        ("備考：No.1-2は飛び出し", EJECTED),
        ("※1-1、2は飛び出し", EJECTED | {"1-1": {"anchor:ejected"}}),
        ("※1-1～2は飛び出し", EJECTED | {"1-1": {"anchor:ejected"}}),
        ("特記事項|1-2は飛び出し", EJECTED),
        ("【所見】\n・1-2は飛び出し", EJECTED),
        ("※1-1～1-2は飛び出し", EJECTED | {"1-1": {"anchor:ejected"}}),
        ("※1-1、1-2は飛び出し", EJECTED | {"1-1": {"anchor:ejected"}}),
        ("※1-1はキャップ破損、1-2は飛び出し", EJECTED | {"1-1": {"cap:broken"}}),
        ("キャップ破損：1-1　飛び出し：1-2", EJECTED | {"1-1": {"cap:broken"}}),
    ],
)
def test_a_footnote_is_a_remark_on_the_anchors_that_it_names(estate, load, footnote, found):
    load(f"{CLEAN}\n\n{footnote}")
    assert findings(estate) == found


@pytest.mark.parametrize("footnote", ["※1-2は再試験で120kN", "1-2はナットがない"])
def test_one_that_is_less_plain_sends_its_anchor_to_review(estate, load, footnote):
    assert "skipped" not in said(load(f"{CLEAN}\n\n{footnote}"))
    assert stored(estate, "anchors", "condition") == [("sound",), ("monitor",)]


def test_a_sheet_of_sentences_speaks_of_the_results_beside_it(estate, load):
    load(book(CLEAN, 所見="1-2は飛び出し"), left_out=["所見"])
    assert findings(estate) == EJECTED


@pytest.mark.parametrize("label", ["所見", "総合所見", "総合評価"])
@pytest.mark.parametrize(("words", "condition"), [("要対策", "monitor"), ("健全", "sound")])
def test_a_kartes_closing_verdict_counts(estate, load, label, words, condition):
    load(f"アンカー番号|1-1\n点検日|{NEW}\n部位|状況\nキャップ|良\n支圧板|良\n\n{label}|{words}")
    assert stored(estate, "anchors", "condition")[0] == (condition,)


def test_a_finding_may_list_its_anchors(estate, load):
    load(f"番号|点検日|変状\n1-1、1-2|{NEW}|飛び出し")
    assert findings(estate) == EJECTED | {"1-1": {"anchor:ejected"}}


def test_a_kartes_footnote_is_of_its_anchor(estate, load):
    load(f"アンカー番号|1-2\n点検日|{NEW}\n支圧板|良\n※飛び出しあり\n※破損の場合は撮影")
    assert findings(estate) == EJECTED


@pytest.mark.parametrize(
    "sheet",
    [
        f"番号|点検日|変状||コード|内容\n1-1|{NEW}|0||0|異常なし\n1-2|{NEW}|2||2|飛び出し",
        SEEN.format("頭部", "A", "C") + "\n\n凡例\nA|健全\nC|飛び出し",
        SEEN.format("外観", "A", "C") + "\n\n凡例\nA|健全\nC|飛び出し",
        SEEN.format("支圧板|判定", "良|A", "良|C") + "\n\n凡例\nA|健全\nC|飛び出し",
    ],
)
def test_a_legend_may_be_a_table_of_codes(estate, load, sheet):
    load(sheet)
    assert findings(estate) == EJECTED


def test_it_goes_with_the_anchors_latest_row(estate, load):
    load(TESTED.format(f"1-1|{OLD}|420\n\n※1-1は飛び出し"))
    assert stored(estate, "findings", "number", "inspected_on") == [("1-1", NEW)]


@pytest.mark.parametrize(
    "footnote",
    ["※F-2は飛び出し", "※1-1以外はキャップ破損", "※上段は全て飛び出している", "※赤字は要対策"],
)
def test_trouble_that_reaches_no_anchor_is_asked_about(load, footnote):
    assert asked(load, f"{CLEAN}\n\n{footnote}") == [("rows", "Sheet0!5")]


def test_leaving_a_footnote_out_loses_only_what_reached_no_anchor(estate, load):
    report = load(f"{CLEAN}\n\n※1-2、F-2は飛び出し", left_out=["Sheet0!5"])
    assert findings(estate) == EJECTED
    assert "F-2" in report.warnings[0]


@pytest.mark.parametrize(
    ("note", "styles"),
    [
        ("※赤色セルは飛び出しを示す", {"C3": fill("FFC7CE"), "C2": fill("C6EFCE")}),
        ("※赤字は飛び出し", {"A3": Font(color="FF0000"), "A2": fill("FF0000")}),
        ("赤：飛び出し　黄：錆", {"B3": fill(Color(indexed=10))}),
        ("※網掛けは飛び出し", {"C3": fill(Color(theme=0, tint=-0.25))}),
        ("|：飛び出し", {"A5": fill("FFFF00"), "C3": fill("FFFF00"), "C2": fill("FFFF99")}),
    ],
)
def test_a_note_on_a_colour_is_a_remark_on_the_cells_that_have_it(estate, load, note, styles):
    load(painted(f"{CLEAN}\n\n{note}", **styles))
    assert findings(estate) == EJECTED


def test_colours_are_read_from_xls_too(estate, load):
    whole = xlwt.Workbook()
    sheet, red = whole.add_sheet("a"), xlwt.easyxf("pattern: pattern solid, fore_colour red")
    for row, line in enumerate(f"{CLEAN}\n\n※赤色は飛び出し".split("\n")):
        for column, cell in enumerate(line.split("|")):
            sheet.write(row, column, cell, red if (row, column) == (2, 2) else xlwt.XFStyle())
    load(saved(whole))
    assert findings(estate) == EJECTED


def test_a_red_cell_that_nothing_explains_is_warned_of(load):
    assert "no note says why. Check them: C3" in said(load(painted(CLEAN, C3=fill("FF0000"))))


def test_a_remark_beside_a_column_for_each_anchor_is_of_the_one_it_names(estate, load):
    rows = (
        f"{OLD}|400|欠測|1-2ケーブル断線\n{NEW}|400|400|1-1 キャップ破損\n2024-01-05|400|400|湧水"
    )
    assert "not assessed: 湧水" in said(load(f"荷重計\n観測日|1-1|1-2|記事\n{rows}"))
    assert findings(estate) == {"1-1": {"cap:broken"}}


def test_a_text_box_is_a_footnote(estate, load):
    data = io.BytesIO()
    with xlsxwriter.Workbook(data) as whole:
        sheet = whole.add_worksheet()
        for row, line in enumerate(CLEAN.split("\n")):
            sheet.write_row(row, 0, line.split("|"))
        sheet.insert_textbox("F1", "1-2は飛び出し")
        sheet.insert_textbox("F9", "上段に湧水あり")
    assert "上段に湧水あり" in said(load(data.getvalue()))
    assert findings(estate) == EJECTED


@pytest.mark.parametrize(
    "beside",
    [
        ("|凡例", "|○|飛び出し", "|×|異常なし"),
        ("凡例|意味", "○|飛び出し", "×|異常なし"),
        ("", "|○：飛び出し", "|×：異常なし"),
    ],
)
def test_a_legend_beside_the_table_is_its_legend(estate, load, beside):
    lines = zip(SEEN.format("頭部", "×", "○").split("\n"), beside, strict=True)
    load("\n".join(map("|".join, lines)))
    assert findings(estate) == EJECTED
