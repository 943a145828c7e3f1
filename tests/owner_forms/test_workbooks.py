"""Filling a workbook. Expected rows are counted by hand: three records add two rows."""

import re
from datetime import UTC, date, datetime

import pytest
from lxml import etree

from anchors_mgmt.refusal import Refusal
from anchors_mgmt.tables.dates import ApproximateDate
from inspections.owner_forms.xlsx import Picture, fill_workbook, filling
from tests.estate import picture
from tests.owner_forms.helpers import edited, opened, parts, rows, workbook

SHEET, DRAWING = "xl/worksheets/sheet1.xml", "xl/drawings/drawing1.xml"
VALUES = {
    "site": {"name": "桜沢", "height": 12.5},
    "anchors": [{"number": f"A-{n}", "force": 100 * n} for n in (1, 2, 3)],
    "tests": [{"number": "T1"}, {"number": "T2"}],
    "none": [],
}
LIST = {"A5": "{{anchors.number}}", "B5": "{{anchors.force}}"}


def fill(cells=None, more=None, **values):
    return fill_workbook(workbook(cells, more), VALUES | values)


def anchored_rows(data):
    anchors = etree.fromstring(parts(data)[DRAWING])
    return [[int(row.text) for row in anchor.iter("{*}row")] for anchor in anchors]


@pytest.mark.parametrize(
    ("value", "alone", "in_text"),
    [
        (412.5, 412.5, "[412.5]"),
        (400.0, 400, "[400]"),
        (0, 0, "[0]"),
        (None, None, "[]"),
        (True, True, "[Yes]"),
        ("007", "007", "[007]"),
        (" a\nb ", " a\nb ", "[ a\nb ]"),
        (["Clean", "Grease"], "Clean, Grease", "[Clean, Grease]"),
        (date(2016, 3, 18), datetime(2016, 3, 18), "[2016-03-18]"),
        (datetime(2016, 3, 18, 3, tzinfo=UTC), datetime(2016, 3, 18, 12), "[2016-03-18 12:00]"),
        (ApproximateDate.of(date(2006, 5, 1), "year"), "2006", "[2006]"),
    ],
)
def test_a_mark_keeps_its_type_alone_and_is_text_within_text(value, alone, in_text):
    filled = fill({"A1": "{{site.it}}", "B1": "[{{ site.it }}]"}, site={"it": value})
    assert rows(filled) == [(alone, in_text)]


def test_a_date_keeps_the_cells_own_format_and_the_workbooks_calendar():
    def more(book, sheet):
        sheet.write("A1", "{{site.on}}", book.add_format({"num_format": 'ggge"年"m"月"d"日"'}))
        sheet.write("B1", "{{site.on}}", book.add_format({"num_format": "@", "border": 1}))

    form = workbook(more=more, date_1904=True)
    own, text = opened(fill_workbook(form, {"site": {"on": date(2016, 3, 18)}})).active[1]
    assert (own.value, own.number_format) == (datetime(2016, 3, 18), 'ggge"年"m"月"d"日"')
    assert (text.value, text.border.left.style) == (datetime(2016, 3, 18), "thin")


def test_a_mark_split_over_runs_takes_the_first_runs_font():
    def more(book, sheet):
        bold = book.add_format({"bold": True})
        sheet.write_rich_string("A1", "箇所：", bold, "{{site.", "name}} のり面")

    text = opened(fill(more=more), rich_text=True).active["A1"].value
    assert [str(run) for run in text] == ["箇所：", "桜沢", " のり面"]
    assert text[1].font.b


def test_full_width_marks_are_filled_and_their_furigana_dropped():
    furigana = '</t><rPh sb="0" eb="1"><t>サイト</t></rPh>'
    form = edited(
        workbook({"A1": "｛｛ｓｉｔｅ．name｝｝"}), "xl/sharedStrings.xml", "</t>", furigana
    )
    filled = fill_workbook(form, VALUES)
    assert rows(filled) == [("桜沢",)]
    assert "サイト" not in b"".join(parts(filled).values()).decode()


@pytest.mark.parametrize("text", ["=1+1", "@SUM(A1)", "{{site.height}}", "<b>&amp;</b>", "#N/A"])
def test_users_text_stays_text(text):
    filled = fill({"A1": "{{site.name}}", "B1": "{{site.name}}!"}, site={"name": text, "height": 1})
    cells = opened(filled).active[1]
    assert [(cell.value, cell.data_type) for cell in cells] == [(text, "s"), (f"{text}!", "s")]
    assert cells[0].quotePrefix == (text[0] in "=@")


def test_characters_that_xml_cannot_hold_are_escaped_as_excel_does():
    filled = fill({"A1": "{{site.name}}"}, site={"name": "a\x0bb_x0041_"})
    assert b"a_x000B_b_x005F_x0041_" in parts(filled)[SHEET]


def test_text_longer_than_a_cell_is_refused():
    assert len(rows(fill({"A1": "{{site.name}}"}, site={"name": "x" * 32_767}))[0][0]) == 32_767
    with pytest.raises(Refusal, match="32,767"):
        fill({"A1": "{{site.name}}"}, site={"name": "x" * 32_768})


def test_marks_in_shapes_and_footers_are_filled():
    def more(book, sheet):
        sheet.insert_textbox("B2", "箇所 {{site.name}}")
        sheet.set_footer("&L&9{{site.name}}&C&P")

    filled = parts(fill(more=more, site={"name": "A&P"}))
    assert "箇所 A&amp;P" in filled[DRAWING].decode()
    assert "&amp;L&amp;9 A&amp;&amp;P&amp;C&amp;P" in filled[SHEET].decode()
    with pytest.raises(Refusal, match="at most 255"):
        fill(more=more, site={"name": "x" * 250})


def test_a_row_repeats_with_its_height_borders_and_merges():
    def more(book, sheet):
        sheet.set_row(4, 33)
        sheet.set_row(5, 45)
        sheet.merge_range("C5:D5", "{{site.name}}", book.add_format({"border": 2}))
        sheet.merge_range("A6:B6", "計")
        sheet.merge_range("E4:E6", "備考")

    sheet = opened(fill(LIST, more)).active
    assert [row[:3] for row in sheet.values][4:] == [
        ("A-1", 100, "桜沢"),
        ("A-2", 200, "桜沢"),
        ("A-3", 300, "桜沢"),
        ("計", None, None),
    ]
    assert [sheet.row_dimensions[row].height for row in (5, 6, 7, 8)] == [33, 33, 33, 45]
    assert sheet["C7"].border.top.style == "medium"
    assert set(map(str, sheet.merged_cells)) == {"C5:D5", "C6:D6", "C7:D7", "A8:B8", "E4:E8"}


def test_adjacent_rows_of_a_list_repeat_together_and_two_lists_share_a_sheet():
    cells = {"A1": "{{anchors.number}}", "A2": "{{anchors.force}}", "A3": "{{tests.number}}"}
    column = [value for (value,) in rows(fill(cells | {"A4": "=COUNTA(A1:A2,A3:A3)"}))]
    assert column == ["A-1", 100, "A-2", 200, "A-3", 300, "T1", "T2", "=COUNTA(A1:A6,A7:A8)"]


def test_a_row_cannot_repeat_for_two_lists():
    with pytest.raises(Refusal, match=r"様式!B1.*anchors and tests"):
        fill({"A1": "{{anchors.number}}", "B1": "{{tests.number}}"})


def test_an_empty_list_leaves_one_blank_row():
    filled = fill({"A1": "{{none.force}}", "B1": "=1/A1", "A2": "=SUM(A1:A1)"})
    assert rows(filled) == [(None, None), ("=SUM(A1:A1)", None)]


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("SUM(B5:B5)", "SUM(B5:B7)"),
        ("SUM(B5)", "SUM(B5:B7)"),
        ("SUM($B$4:$B$6)", "SUM($B$4:$B$8)"),
        ("COUNTIF(B5,B5)+ROUND(B5*2,0)", "COUNTIF(B5:B7,B5)+ROUND(B5*2,0)"),
        ("COUNTIFS(A5,1, B5 ,B5)", "COUNTIFS(A5:A7,1, B5:B7 ,B5)"),
        ("SUMIF(A5,1,B5)+AVERAGEIF(B5,1)", "SUMIF(A5:A7,1,B5:B7)+AVERAGEIF(B5:B7,1)"),
        ("_xlfn.MAXIFS(B5,A5,IF(1,2,3),B5,1)", "_xlfn.MAXIFS(B5:B7,A5:A7,IF(1,2,3),B5:B7,1)"),
        ("SUMPRODUCT(B5)/LARGE(B5,2)/ROWS(A5)", "SUMPRODUCT(B5:B7)/LARGE(B5:B7,2)/ROWS(A5:A7)"),
        ("KURT(B5:B5,B6,INDEX(B5,1))", "KURT(B5:B7,B8,INDEX(B5:B7,1))"),
        ("B4+B5+B6", "B4+B5+B8"),
        ("SUM(5:6)+SUM(B:B)+SUM(B5:B1048576)", "SUM(5:8)+SUM(B:B)+SUM(B5:B1048576)"),
        ('LOG10(B6)&"B6"&1E+6', 'LOG10(B8)&"B6"&1E+6'),
        ("様式!B6+'様式'!B6+Other!B6+[1]様式!B6", "様式!B8+'様式'!B8+Other!B6+[1]様式!B6"),
        ("SUM(様式!B5:様式!B6)+SUM(B6:様式!B7)", "SUM(様式!B5:様式!B8)+SUM(B8:様式!B9)"),
        ("SUM(B6:INDEX(B6:B9,2):B9)", "SUM(B8:INDEX(B8:B11,2):B11)"),
        ("Rate6*Table6[B6]", "Rate6*Table6[B6]"),
    ],
)
def test_references_move_and_ranges_grow(before, after):
    assert opened(fill(LIST | {"D1": f"={before}"})).active["D1"].value == f"={after}"


@pytest.mark.parametrize("formula", ["KURT(B5)", "SUMPRODUCT((B5>1)*2)", "MAX(IF(B5,1))"])
def test_a_cell_that_may_mean_one_record_or_all_is_refused(formula):
    with pytest.raises(Refusal, match=r"様式!D1: .*Write B5:B5"):
        fill(LIST | {"D1": f"={formula}"})


@pytest.mark.parametrize(
    ("first", "third"),
    [
        ("B5*B1/$B$9", "B7*B1/$B$11"),
        ("SUM($B$5:B5)", "SUM($B$5:B7)"),
        ("SUM(A5:B5)+SUM(B5)", "SUM(A7:B7)+SUM(B7)"),
        ("RANK(B5,B$5:B$5)", "RANK(B7,B$5:B$7)"),
        ("KURT(B5)/SUM(B$5)", "KURT(B7)/SUM(B$5:B$7)"),
        ("N(C4)+B5+C$4", "N(C6)+B7+C$4"),
    ],
)
def test_a_formula_in_the_repeated_row_follows_its_own_record(first, third):
    assert opened(fill(LIST | {"C5": f"={first}"})).active["C7"].value == f"={third}"


def test_shared_and_array_formulas_move():
    def more(book, sheet):
        sheet.write_array_formula("D6:D6", "{=SUM(B5:B5*2)}")

    form = workbook(LIST | {"C5": "=B5*2", "C6": "=B6*2"}, more)
    form = edited(form, SHEET, "<f>B5*2</f>", '<f t="shared" ref="C5:C6" si="0">B5*2</f>')
    form = edited(form, SHEET, "<f>B6*2</f>", '<f t="shared" si="0"/>')
    sheet = opened(fill_workbook(form, VALUES)).active
    assert [cell.value for cell in sheet["C"][4:]] == ["=B5*2", "=B6*2", "=B7*2", "=B8*2"]
    assert (sheet["D8"].value.ref, sheet["D8"].value.text) == ("D8", "=SUM(B5:B7*2)")


def test_other_sheets_names_and_charts_follow_and_keep_no_stale_value():
    def more(book, sheet):
        book.add_worksheet("It's").write_formula("A6", "=SUM(様式!B5:B5)+様式!B6+B6", None, 999)
        book.define_name("Forces", "=様式!$B$5:$B$6")
        chart = book.add_chart({"type": "column"})
        chart.add_series({"values": "=様式!$B$5", "name": "=様式!$B$6"})
        sheet.insert_chart("A9", chart)

    filled = fill(LIST, more)
    book = opened(filled)
    assert book["It's"]["A6"].value == "=SUM(様式!B5:B7)+様式!B8+B6"
    assert book.defined_names["Forces"].value == "様式!$B$5:$B$8"
    assert opened(filled, data_only=True)["It's"]["A6"].value is None
    assert book.calculation.fullCalcOnLoad
    chart = parts(filled)["xl/charts/chart1.xml"].decode()
    assert re.findall("<c:f>(.*?)</c:f>", chart) == ["様式!$B$8", "様式!$B$5:$B$7"]
    assert "Cache" not in chart


def test_print_set_up_rules_notes_links_and_tables_follow():
    def more(book, sheet):
        sheet.print_area("A1:D9")
        sheet.repeat_rows(3)
        sheet.set_h_pagebreaks([3, 5, 7])
        sheet.conditional_format("B5", {"type": "formula", "criteria": "=$B5>$B$9"})
        sheet.data_validation("C5", {"validate": "list", "source": "=$D$8:$D$9"})
        sheet.write_comment("A8", "Sign here")
        sheet.write_url("A9", "internal:様式!A8")
        sheet.add_table("F4:G5")

    filled = fill(LIST, more)
    sheet = opened(filled).active
    assert (sheet.print_area, sheet.print_title_rows) == ("'様式'!$A$1:$D$11", "$4:$4")
    assert [page_break.id for page_break in sheet.row_breaks.brk] == [3, 7, 9]
    (rule,) = sheet.conditional_formatting
    assert (str(rule.sqref), rule.rules[0].formula) == ("B5:B7", ["$B5>$B$11"])
    (choice,) = sheet.data_validations.dataValidation
    assert (str(choice.sqref), choice.formula1) == ("C5:C7", "$D$10:$D$11")
    assert sheet["A10"].comment.text == "Sign here"
    assert b"<x:Row>9</x:Row>" in parts(filled)["xl/drawings/vmlDrawing1.vml"]
    assert sheet["A11"].hyperlink.location == "様式!A10"
    assert sheet.tables["Table1"].ref == "F4:G7"


def test_shapes_and_pictures_move_with_their_rows_and_other_parts_stay_as_they_were():
    def more(book, sheet):
        sheet.insert_image("A9", "seal.png", {"image_data": picture((40, 40), "PNG")})
        sheet.insert_textbox("D1", "above", {"height": 40})
        sheet.insert_textbox("D4", "across", {"height": 60})
        sheet.insert_textbox("F5", "within", {"height": 20})

    form = workbook(LIST, more)
    filled = fill_workbook(form, VALUES)
    assert anchored_rows(form) == [[8, 10], [0, 2], [3, 6], [4, 5]]
    assert anchored_rows(filled) == [[10, 12], [0, 2], [3, 8], [4, 5], [5, 6], [6, 7]]
    ids = re.findall(rb'cNvPr id="(\d+)"', parts(filled)[DRAWING])
    assert len(set(ids)) == 6
    for part in ("xl/media/image1.png", "xl/theme/theme1.xml", "docProps/core.xml"):
        assert parts(filled)[part] == parts(form)[part]


def test_a_picture_is_centred_in_its_merged_area_and_keeps_its_shape():
    photo = Picture("head", lambda width, height: picture((400, 200)).read())

    def more(book, sheet):
        sheet.merge_range("B2:C6", "{{photos.it}}")
        sheet.write_comment("A1", "A note's drawing must come after the picture's.")

    filled = fill(more=more, photos=[{"it": photo}, {"it": None}, {"it": photo}])
    first, second = (image.anchor for image in opened(filled).active._images)
    # 126 × 100 px less the padding gives 120 × 60, which starts 20 px, one row, down.
    assert (first.ext.cx, first.ext.cy) == (120 * 9525, 60 * 9525)
    assert [(each._from.col, each._from.row) for each in (first, second)] == [(1, 2), (1, 12)]
    assert re.search(rb"<drawing .*<legacyDrawing ", parts(filled)[SHEET])


def test_a_filled_form_has_a_largest_size(monkeypatch):
    monkeypatch.setattr(filling, "MOST_CELLS", 9)
    assert len(rows(fill(LIST))) == 7
    with pytest.raises(Refusal, match="at most 9 cells"):
        fill(LIST, anchors=[{}] * 4)
