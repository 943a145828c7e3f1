import datetime
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from anchors_mgmt.tables import match_key

from .helpers import read, refusal_of, value_of, values

WIDE = str.maketrans("0123456789,.-", "０１２３４５６７８９，．－")


@pytest.mark.parametrize(
    ("cell", "unit", "expected"),
    [
        ("0", "kN", 0),
        (0, "kN", 0),
        (" ３８３．８ ", "kN", 383.8),
        ("1,050", "kN", 1050),
        ("1 050.5", "kN", 1050.5),
        ("1.050", "m", 1.05),
        ("1.5E+03", "kN", 1500),
        ("460 KN", "kN", 460),
        ("460kN/本", "kN", 460),
        ("10ｔｆ", "kN", 98.0665),
        ("1000kgf", "kN", 9.80665),
        ("70㎝", "m", 0.7),
        ("φ90", "mm", 90),
        ("0.6N/㎟", "N/mm2", 0.6),
        ("600 kN/m²", "N/mm2", 0.6),
        ("10kgf/cm2", "N/mm2", 0.980665),
        ("20度", "°", 20),
        ("20°30′", "°", 20.5),
        ("−3.5℃", "℃", -3.5),
        ("▲3", "℃", -3),
    ],
)
def test_a_number_is_read_in_the_unit_of_its_column(cell, unit, expected):
    assert value_of(cell, "number", unit) == expected


@pytest.mark.parametrize(
    "cell",
    ["abc", "10²", "①", "nan", "inf", "1e999", "1_000", "1.2.3", "約400", "(5)"],
)
def test_what_is_no_single_number_is_refused(cell):
    assert refusal_of(cell, "number", "kN") == "is not a number"


@pytest.mark.parametrize("cell", [True, datetime.date(2024, 1, 2), datetime.time(7, 30)])
def test_a_cell_of_another_type_is_no_number(cell):
    assert refusal_of(cell, "number") == "is not a number"


def test_a_unit_that_does_not_fit_is_refused():
    assert refusal_of("7.5m", "number", "kN") == "has a unit that cannot be converted to kN"


def test_a_decimal_comma_in_a_comma_separated_file_is_refused():
    assert "unclear separator" in refusal_of("1,05", "number")


@pytest.mark.parametrize("mark", [";", "\t"])
def test_decimal_commas_are_read_where_the_delimiter_is_another(mark):
    text = "site;number;design_kn\nA;1;383,8\nA;2;1.050,5\n".replace(";", mark)
    assert values(read(text), "design_kn") == [383.8, 1050.5]


@pytest.mark.parametrize("cell", ["1,050", "1.050"])
def test_three_digits_after_a_separator_are_refused_among_decimal_commas(cell):
    (problem,) = read(f"site;number;design_kn\nA;1;383,8\nA;2;{cell}\n").problems
    assert (problem.row, problem.value) == (3, cell)


def test_an_angle_is_never_in_thousands():
    table = read("site;number;dip;lat\nA;1;20,025;35,681\n")
    assert (values(table, "dip"), values(table, "lat")) == ([20.025], [35.681])


def test_semicolons_among_decimal_points_leave_thousands_alone():
    table = read("site;number;design_kn\nA;1;383.8\nA;2;1,050\n")
    assert values(table, "design_kn") == [383.8, 1050]


@given(st.integers(-(10**9), 10**9), st.sampled_from(["{:f}", "{:,f}", " {:f} kN"]), st.booleans())
def test_any_number_reads_the_same_however_it_is_typed(hundredths, form, wide):
    text = form.format(Decimal(hundredths) / 100)
    assert value_of(text.translate(WIDE) if wide else text, "number", "kN") == hundredths / 100


@given(st.integers(0, 10**6), st.sampled_from([("tf", "9.80665"), ("kgf", "0.00980665")]))
def test_any_force_is_converted_with_standard_gravity(count, unit):
    name, worth = unit
    assert value_of(f"{count}{name}", "number", "kN") == float(count * Decimal(worth))


def test_an_integer_is_whole():
    assert [repr(value_of(cell, "integer")) for cell in (3.0, "３", "3段")] == ["3"] * 3
    assert refusal_of("2.5", "integer") == "is not a whole number"


@pytest.mark.parametrize("dash", "-－―—‐−ーｰ")
@pytest.mark.parametrize("kind", ["name", "identifier", "number", "integer", "date", "latitude"])
def test_a_lone_dash_is_unknown(kind, dash):
    assert value_of(dash, kind) is None


@pytest.mark.parametrize(
    ("kind", "cell", "expected"),
    [
        ("text", " 10²　ＡＢ ｱ\r\n① ", "10²　ＡＢ ｱ\n①"),
        ("text", "－", "－"),
        ("text", "'quoted", "'quoted"),
        ("name", "　髙﨑①工区 ", "髙﨑①工区"),
        ("name", "ｸﾞﾗｳﾝﾄﾞ　 Ａ１\n（上）", "グラウンド A1 （上）"),
        ("identifier", "007", "007"),
        ("identifier", '="007"', "007"),
        ("identifier", 2.0, "2"),
        ("identifier", "１ ー ２", "1-2"),
        ("identifier", "ｱﾝｶｰ−①", "アンカー-①"),
    ],
)
def test_text_is_folded_no_more_than_its_kind_allows(kind, cell, expected):
    assert value_of(cell, kind) == expected


@pytest.mark.parametrize(
    "cell", ["1月2日", "2-Jan", "Jan-13", "2024/1/2", "2024-01-02", datetime.date(2024, 1, 2)]
)
def test_an_identifier_that_became_a_date_is_refused(cell):
    assert "turned into a date" in refusal_of(cell, "identifier")


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        (35.51, 35.51),
        ("３５．５１°", 35.51),
        ("35°30′36″N", 35.51),
        ("北緯35度30分36秒", 35.51),
        ("35 30 36", 35.51),
        ("35°30.6'", 35.51),
        ("S 35°30'36''", -35.51),
    ],
)
def test_a_latitude_is_read_in_any_notation(cell, expected):
    assert value_of(cell, "latitude") == expected


@pytest.mark.parametrize("cell", ["139.7", "35°61′", "東経35度", "353036", "35,5", "139.7, 35.5"])
def test_an_impossible_latitude_is_refused(cell):
    assert refusal_of(cell, "latitude")


@pytest.mark.parametrize("header", ["緯度", "緯度・経度", "Lat/Lon"])
@pytest.mark.parametrize(
    "cell",
    [
        "35.51, 139.75",
        "35.51 139.75",
        "35°30′36″N 139°45′00″E",
        "北緯35度30分36秒東経139度45分",
        "E139.75 N35.51",
    ],
)
def test_one_cell_may_hold_both_axes(header, cell):
    table = read(f'site,number,{header}\nA,1,"{cell}"\n')
    assert (values(table, "lat"), values(table, "lon")) == ([35.51], [139.75])


def test_a_decimal_under_a_header_of_minutes_and_seconds_is_refused():
    table = read("site,number,緯度（度分秒）\nA,1,35.3036\nA,2,35-30-36\n")
    assert [problem.value for problem in table.problems] == ["35.3036"]
    assert table.rows[0].values["lat"] == 35.51


def test_a_pair_that_disagrees_with_the_longitude_column_is_refused():
    (problem,) = read('site,number,lat,lon\nA,1,"35.5, 139.5",140\n').problems
    assert "disagrees" in problem.message


def test_match_keys_are_stable():
    assert match_key(" ＥＨＤ５ ー ４Ｈ") == "ehd5-4h"
    assert match_key("髙﨑① ｱﾝｶｰ（上）") == "髙﨑①アンカー(上)"


@pytest.mark.parametrize("pair", [("①", "1"), ("007", "7"), ("1-12", "11-2"), ("1 12", "11 2")])
def test_different_numbers_have_different_match_keys(pair):
    assert match_key(pair[0]) != match_key(pair[1])
