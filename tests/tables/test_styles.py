import io

import pytest
import xlsxwriter
import xlwt
from openpyxl.styles import Font

from anchors_mgmt.tables import read_table

from .helpers import ANCHORS, read_book, values, workbook


def formatted(header, value, code):
    book = workbook([["site", "number", header], ["A", 1, value]])
    if header == "number":
        book = workbook([["site", "free_m", header], ["A", 1, value]])
    book.active["C2"].number_format = code
    return read_book(book)


@pytest.mark.parametrize(
    ("value", "code", "shown"),
    [
        (1, '"A-"0', "A-1"),
        (1, r"\A\-00", "A-01"),
        (1, '"No."General', "No.1"),
        ("3", '"B-"@', "B-3"),
        (1.1, "0.00", "1.10"),
        (1.125, "0.00", "1.125"),
        (101, '0"-"00', "1-01"),
        (1203, "0-00", "12-03"),
        (4, '[Red]0"号";-0', "4号"),
        (1001, "#,##0_);(#,##0)", "1001"),
        (12, r'_ * #,##0_ ;_ * \-#,##0_ ;_ * "-"_ ;_ @_ ', "12"),
    ],
)
def test_a_number_is_read_as_its_format_shows_it(value, code, shown):
    assert values(formatted("number", value, code), "number") == [shown]


@pytest.mark.parametrize(
    ("value", "code", "force"),
    [
        (10, '0.0"tf"', 98.0665),
        (10, r"0\ \t\f", 98.0665),
        (10, '"Td="0" tf/本"', 98.0665),
        (380.44, '0.0" kN"', 380.44),
        (380000, "#,##0,", 380),
        (380, '"("0")"', 380),
        (0, '0.0;-0.0;"-"', 0),
    ],
)
def test_a_unit_in_a_format_counts_and_no_digit_is_rounded_away(value, code, force):
    assert values(formatted("設計荷重", value, code), "design_kn") == [force]


@pytest.mark.parametrize("code", ["0%", '0"以上"', '"≧"0', '0"m"'])
def test_a_format_that_makes_it_no_force_is_refused(code):
    assert len(formatted("設計荷重", 5, code).problems) == 1


@pytest.mark.parametrize(("value", "code"), [(17, '"H"0'), (17, '"平成"0"年度"'), (2005, '0"年"')])
def test_an_era_in_a_format_counts(value, code):
    assert values(formatted("施工日", value, code), "installed")[0].text() == "2005"


def test_a_struck_row_is_left_out_and_hidden_ones_are_read():
    book = workbook([["site", "number", "free_m"], ["A", 1, 5], ["A", 2, 6], ["A", 3, 7]])
    for cell in book.active[2]:
        cell.font = Font(strike=True)
    book.active.row_dimensions[3].hidden = book.active.row_dimensions[4].hidden = True
    book.active.column_dimensions["C"].hidden = True
    table = read_book(book)
    assert values(table, "free_m") == [6, 7]
    assert table.notes == [
        "These rows are struck out and were left out: 2",
        "These rows are hidden, and were read like the others: 3-4",
        "These columns are hidden, and were read like the others: C",
    ]
    assert table.account.fate("台帳", 2, 2) == ("left_out", "Struck out")


def test_a_struck_value_gives_way_to_the_one_beside_it():
    out = io.BytesIO()
    with xlsxwriter.Workbook(out) as book:
        struck, bold = book.add_format({"font_strikeout": True}), book.add_format({"bold": True})
        sheet = book.add_worksheet()
        for at, row in enumerate([["site", "number", "設計荷重(kN)"], *(["A", n] for n in "123")]):
            sheet.write_row(at, 0, row)
        sheet.write_rich_string(1, 2, struck, "380", "→420")
        sheet.write_rich_string(2, 2, "380", bold, "\n430", struck)  # as Excel saves it
        sheet.write(3, 2, 380, struck)
    table = read_table(out.getvalue(), ANCHORS)
    assert values(table, "design_kn") == [420, 430, None]
    assert table.notes == ["Struck-out text was left out: C2 (380), C3 (380), C4 (380)"]


def test_an_xls_file_shows_its_formats_and_what_is_struck_out_or_hidden():
    book = xlwt.Workbook()
    sheet = book.add_sheet("一覧")
    for at, header in enumerate(["箇所名", "番号", "設計荷重"]):
        sheet.write(0, at, header)
        sheet.write(2, at, ["桜沢", 2, 380][at], xlwt.easyxf("font: struck_out on"))
    sheet.write(1, 0, "桜沢")
    sheet.write(1, 1, 1, xlwt.easyxf(num_format_str='"上-"0'))
    sheet.write(1, 2, 10, xlwt.easyxf(num_format_str='0"tf"'))
    sheet.row(1).hidden = sheet.col(2).hidden = True
    out = io.BytesIO()
    book.save(out)
    table = read_table(out.getvalue(), ANCHORS)
    assert [row.values for row in table.rows] == [
        {"site": "桜沢", "number": "上-1", "design_kn": 98.0665}
    ]
    assert [note.split(": ")[1] for note in table.notes] == ["3", "2", "C"]


def test_a_row_whose_number_is_struck_out_is_skipped_but_still_answers_a_ditto_mark():
    book = workbook([["site", "number", "free_m"], ["A", 1], ["B", 1], ["〃", 2], ["B", 3, 5]])
    for place in ("A3", "B3", "B5"):
        book.active[place].font = Font(strike=True)
    table = read_book(book)
    assert (values(table, "site"), values(table, "number")) == (["A", "B"], ["1", "2"])
