import io
from datetime import date

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from anchors_mgmt.tables import ApproximateDate, Column, read_table, write_csv, write_xlsx

from .helpers import ANCHORS, SAMPLES

COLUMNS = [
    Column("remarks", "備考", "Remarks"),
    Column("force", "荷重", "Force", "number", "kN"),
    Column("day", "日付", "Day", "date"),
]
AWKWARD = [
    *("=1+1", "+81", "-", "@x", "＝1", "'quoted", "'=1", "''", '="007"', "\tx", " ", "x\n"),
    *("〃", "同上", '"', "合計", "※注", "以上", "#N/A", "007", "1,050", "a;b", "<b>&", "kN"),
    *("_x0041_", "<r>x</r>", "作成者: 山田", "湧水あり。"),
]
both_formats = pytest.mark.parametrize("write", [write_csv, write_xlsx])


def read_back(write, columns, rows, language="ja"):
    table = read_table(write(columns, rows, language), columns)
    assert (table.problems, table.notes) == ([], [])
    return [row.values for row in table.rows]


def test_a_header_is_written_in_the_language_asked_for():
    headers = [COLUMNS[1].header(language) for language in ("ja", "en", None)]
    assert headers == ["荷重(kN)", "Force (kN)", "force"]


def test_csv_has_a_bom_crlf_and_no_formula():
    rows = [{"remarks": "=1+1", "force": -2.5, "day": date(2016, 3, 18)}, {"remarks": ["a", "b"]}]
    assert write_csv(COLUMNS, rows, "ja").decode() == (
        "\ufeff備考,荷重(kN),日付\r\n'=1+1,-2.5,2016-03-18\r\na|b,,\r\n"
    )


def test_xlsx_has_typed_cells_under_a_frozen_filtered_header():
    rows = [{"remarks": "=1+1", "force": -2.5, "day": date(2016, 3, 18)}]
    sheet = openpyxl.load_workbook(io.BytesIO(write_xlsx(COLUMNS, rows, "en"))).active
    assert [cell.data_type for cell in sheet[2]] == ["s", "n", "d"]
    assert (sheet["A2"].value, sheet["B2"].value) == ("=1+1", -2.5)
    assert (sheet.freeze_panes, sheet.auto_filter.ref) == ("A2", "A1:C2")
    assert sheet.column_dimensions["C"].width > len("2016-03-18")


def test_text_too_long_for_a_cell_is_not_cut_silently():
    with pytest.raises(ValueError, match="remarks"):
        write_xlsx(COLUMNS, [{"remarks": "x" * 40_000}], "en")


@both_formats
def test_awkward_text_reads_back_unchanged(write):
    rows = [{"remarks": text} for text in AWKWARD]
    assert read_back(write, COLUMNS, rows) == rows


@both_formats
def test_awkward_names_and_numbers_read_back_unchanged(write):
    rows = [{"site": text, "number": "1"} for text in ("合計", "〃", "=A", "※")]
    rows += [{"site": "A", "number": text} for text in ("計", "2024-01-02", "-1", "007")]
    assert read_back(write, ANCHORS, rows) == rows


@both_formats
@pytest.mark.parametrize("precision", ["year", "month"])
def test_an_approximate_date_stays_approximate(write, precision):
    day = ApproximateDate.of(date(2006, 1, 6), precision)
    (row,) = read_back(write, COLUMNS, [{"day": day}])
    assert (row["day"], row["day"].precision) == (date(2006, 1, 1), precision)


@both_formats
@pytest.mark.parametrize("language", ["ja", "en", None])
def test_the_sample_survives_an_export(write, language):
    rows = [row.values for row in read_table((SAMPLES / "anchors.csv").read_bytes(), ANCHORS).rows]
    assert read_back(write, ANCHORS, rows, language) == rows


@both_formats
def test_a_template_reads_as_no_rows(write):
    assert read_back(write, ANCHORS, []) == []


texts = st.lists(
    st.sampled_from(AWKWARD) | st.characters(codec="utf-8", exclude_characters="\0\r"),
    min_size=1,
    max_size=5,
).map("".join)
records = st.fixed_dictionaries(
    {
        "remarks": texts,
        "force": st.floats(allow_nan=False, allow_infinity=False),
        "day": st.dates(date(1900, 1, 1), date(2200, 1, 1)),
    }
)


@both_formats
@given(rows=st.lists(records, max_size=8))
def test_any_export_reads_back_unchanged(write, rows):
    assert read_back(write, COLUMNS, rows) == rows
