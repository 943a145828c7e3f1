import io
import zipfile
from datetime import date

import pytest
import xlsxwriter
import xlwt

from anchors_mgmt.tables import MAX_BYTES, MAX_ROWS, UnreadableFile, limits, load_sheets, read_table

from .helpers import ANCHORS, SAMPLES, read, read_book, saved, values, workbook

LEDGER = '箇所名,アンカー番号,備考\n桜沢のり面,1-1,"湧水,\nあり"\nｻｸﾗ,007,\n'


def sample(name):
    return read_table((SAMPLES / name).read_bytes(), ANCHORS)


def test_the_clean_sample_is_read_without_a_note():
    table = sample("anchors.csv")
    assert (len(table.rows), table.problems, table.notes) == (46, [], [])
    assert table.headers["design_kn"] == "G (設計アンカー力(kN))"
    assert table.rows[2].values["remarks"] == "湧水あり（髙橋沢側）"


def test_the_shift_jis_ledger_gives_three_anchors():
    table = sample("messy/ledger_cp932.csv")
    assert [row.number for row in table.rows] == [5, 6, 8]
    assert values(table, "site") == ["髙﨑①工区"] * 3
    assert values(table, "number") == ["1-1", "1-2", "007"]
    assert values(table, "design_kn") == [383.440015, 383.440015, None]
    assert values(table, "free_m") == [7.5] * 3
    assert values(table, "installed") == [date(2006, 3, 6)] * 3
    assert "Row 9 is a total and was skipped: 合計 3本" in table.notes
    assert "Column E (設計荷重（ｔｆ）) was converted from tf to kN." in table.notes


def test_the_merged_ledger_gives_two_anchors():
    table = sample("messy/ledger_merged.xlsx")
    assert table.sheet == "台帳"
    assert values(table, "site") == ["桜沢のり面"] * 2
    assert values(table, "number") == ["1-1", "2"]
    assert values(table, "design_kn") == [383.8, 1050]
    assert values(table, "lock_kn") == [460, 1200]
    assert values(table, "installed") == [date(2016, 3, 18)] * 2


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp932", "euc_jp", "utf-16", "utf-16-be"])
@pytest.mark.parametrize(("mark", "end"), [(",", "\r\n"), ("\t", "\r"), (";", "\n")])
def test_encoding_delimiter_and_line_ends_make_no_difference(encoding, mark, end):
    table = read(LEDGER.replace(",", mark).replace("\n", end), encoding)
    assert [(row.number, row.values) for row in table.rows] == [
        (2, {"site": "桜沢のり面", "number": "1-1", "remarks": f"湧水{mark}\nあり"}),
        (3, {"site": "サクラ", "number": "007"}),
    ]


def test_euc_jp_from_windows_keeps_its_extra_characters():
    table = read_table(b"site,number\n\xfc\xe2\xad\xa1,1\n", ANCHORS)
    assert values(table, "site") == ["髙①"]


def test_a_declared_delimiter_is_used():
    assert values(read("sep=;\nsite;number\nA;1\n"), "number") == ["1"]


def zipped(name, content):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        archive.writestr(name, content)
    return out.getvalue()


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf\r\n,,\r\n", "empty"),
        (b"%PDF-1.7", "PDF"),
        (b"\x89PNG\r\n", "image"),
        (b"site,number\nA\0,1\n", "binary"),
        (b"<html><table>", "HTML"),
        (zipped("ledger.csv", "a"), "ZIP"),
        (saved(workbook([["site"]]))[:-300], "corrupt"),
        (b"\xd0\xcf\x11\xe0" + bytes(900), "corrupt"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "encrypted"),
        ("site,number\nRhône,1\n".encode("cp1252"), "UTF-8"),
        (b'site,number\nA,"1\nA,2\n', "Row 2 has an unmatched quotation mark"),
        (b"site,remarks\nA,x\n", "Missing: Anchor number$"),
        (b"a,b\n1,2\n", "Missing: Site, Anchor number"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_refusal_names_its_cause(data, cause):
    with pytest.raises(UnreadableFile, match=cause):
        read_table(data, ANCHORS)


def test_too_many_bytes_or_rows_are_refused():
    with pytest.raises(UnreadableFile, match="larger than 50 MB"):
        read_table(bytes(MAX_BYTES + 1), ANCHORS)
    with pytest.raises(UnreadableFile, match="more than 200,000 rows"):
        read("site,number\n" + "A,1\n" * 2 * MAX_ROWS)


def test_the_row_limit_counts_only_data(monkeypatch):
    monkeypatch.setattr(limits, "MAX_ROWS", 2)
    assert len(read("台帳\nsite,number\nA,1\nA,2\n合計,\n").rows) == 2
    with pytest.raises(UnreadableFile, match="more than 2 rows"):
        read("site,number\nA,1\nA,2\nA,3\n")


def test_a_workbook_that_unpacks_too_far_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 1000)
    with pytest.raises(UnreadableFile, match="unpacks"):
        read_book(workbook([["site", "number"]]))


def test_a_stray_cell_far_away_is_named_before_memory_runs_out():
    book = workbook([["site", "number"], ["A", 1]])
    book.active["XFD1048576"] = "x"
    with pytest.raises(UnreadableFile, match="台帳!XFD1048576"):
        read_book(book)


def test_empty_formatted_cells_count_for_nothing():
    book = workbook([["site", "number"], ["A", 1]])
    book.active.cell(1_048_576, 16_384).number_format = "0.0"
    assert values(read_book(book), "number") == ["1"]


def test_a_million_empty_formatted_rows_are_no_rows():
    empty = "".join(f'<row r="{at}"><c r="A{at}" s="0"/></row>' for at in range(3, 1_000_003))
    small, large = io.BytesIO(saved(workbook([["site", "number"], ["A", 1]]))), io.BytesIO()
    with zipfile.ZipFile(small) as source, zipfile.ZipFile(large, "w") as target:
        for name in source.namelist():
            part = source.read(name).replace(b"</sheetData>", f"{empty}</sheetData>".encode())
            target.writestr(name, part)
    assert values(read_table(large.getvalue(), ANCHORS), "number") == ["1"]


def test_an_error_cell_is_refused_only_in_a_known_column():
    rows = [["site", "number", "other", "free_m"], ["A", 1, "#N/A", 5], ["A", 2, None, "#DIV/0!"]]
    table = read_book(workbook(rows))
    assert [row.extra for row in table.rows] == [{"other": "#N/A"}]
    assert list(map(str, table.problems)) == [
        'sheet 台帳, row 3, column D (free_m): "#DIV/0!" is an Excel error'
    ]


def test_a_formula_gives_its_stored_value():
    out = io.BytesIO()
    with xlsxwriter.Workbook(out) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["site", "number", "free_m"])
        sheet.write_row(1, 0, ["A", 1])
        sheet.write_formula(1, 2, "=15/2", value=7.5)
    assert values(read_table(out.getvalue(), ANCHORS), "free_m") == [7.5]


def test_a_formula_with_no_stored_value_is_refused():
    (problem,) = read_book(workbook([["site", "number", "free_m"], ["A", 1, "=15/2"]])).problems
    assert (problem.value, "no stored value" in problem.message) == ("=15/2", True)


def test_a_number_shown_with_leading_zeros_keeps_them():
    book = workbook([["site", "number"], ["A", 7]])
    book.active["B2"].number_format = "000"
    assert values(read_book(book), "number") == ["007"]


def test_an_xls_file_is_read_with_its_merges_dates_and_errors():
    book = xlwt.Workbook()
    book.add_sheet("表紙").write(0, 0, "台帳")
    sheet = book.add_sheet("一覧")
    for at, header in enumerate(["箇所名", "番号", "施工日"]):
        sheet.write(0, at, header)
    sheet.write_merge(1, 2, 0, 0, "桜沢")
    sheet.write(1, 1, 1)
    sheet.write(1, 2, date(2016, 3, 18), xlwt.easyxf(num_format_str="yyyy/m/d"))
    sheet.write(2, 1, 2)
    sheet.row(2).set_cell_error(2, "#REF!")
    out = io.BytesIO()
    book.save(out)
    table = read_table(out.getvalue(), ANCHORS)
    assert [row.values for row in table.rows] == [
        {"site": "桜沢", "number": "1", "installed": date(2016, 3, 18)}
    ]
    assert [(problem.row, problem.value) for problem in table.problems] == [(3, "#REF!")]


def with_sheet(title, rows, state="visible"):
    book = workbook([["site", "number", "free_m"], ["A", 1, 5]])
    sheet = book.create_sheet(title, 0)
    sheet.sheet_state = state
    for row in rows:
        sheet.append(row)
    return read_book(book)


def test_sheets_with_the_same_columns_are_read_together():
    table = with_sheet("北", [["自由長", "番号", "箇所名"], [6, 9, "B"]])
    assert [(row.sheet, row.values["free_m"]) for row in table.rows] == [("北", 6), ("台帳", 5)]
    assert str(table.problem(table.rows[1], "free_m", "is short")) == (
        'sheet 台帳, row 2, column C (free_m): "5" is short'
    )


@pytest.mark.parametrize(
    ("title", "last", "state"),
    [("記入例", "free_m", "visible"), ("旧", "free_m", "hidden"), ("試験", "荷重", "visible")],
)
def test_a_matching_sheet_that_is_not_read_is_named(title, last, state):
    table = with_sheet(title, [["site", "number", last], ["B", 9, 6]], state)
    assert values(table, "site") == ["A"]
    assert table.notes[0].startswith(f"Sheet {title} also has the required columns")


def test_a_loggers_degree_sign_needs_no_japanese_encoding():
    [sheet] = load_sheets('"TOA5","A"\n"TS","°C"\n'.encode("cp1252"), [])
    assert sheet.lines[1] == (2, ["TS", "°C"])
