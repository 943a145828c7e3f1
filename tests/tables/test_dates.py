import copy
from datetime import date, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from anchors_mgmt.tables import ApproximateDate

from .helpers import read_cell, refusal_of, value_of


@pytest.mark.parametrize(
    "cell",
    [
        *(date(2016, 3, 18), datetime(2016, 3, 18, 23, 59), 42447, 42447.6, "42447", 20160318),
        *("2016-03-18", "2016/3/18", "2016.3.18.", "２０１６年３月１８日", "2016年 3月 18日"),
        *("2016/3/18（金）", "2016年3月18日 金曜日", "2016/3/18 金", "2016/3/18(Fri) 9:05"),
        *("2016-03-18T09:05:00", "2016年3月18日(金)午後3時5分", "3/18/2016 3:05 PM"),
        *("2016-03-17T15:00:00Z", "2016-03-18T00:00:00+09:00"),
        *("18.03.2016", "18-Mar-2016", "Friday, March 18th, 2016"),
        *("H28.3.18", "h28/03/18", "平成28年3月18日", "平28.3.18", "㍻28年3月18日", "H280318"),
        *("平成二十八年三月十八日", "S91.3.18"),
    ],
    ids=repr,
)
def test_a_date_is_read_in_any_common_spelling(cell):
    day = value_of(cell, "date")
    assert (day, type(day)) == (date(2016, 3, 18), date)


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("令和元年5月1日", date(2019, 5, 1)),
        ("平成32年4月1日", date(2020, 4, 1)),
        ("昭和64年1月7日", date(1989, 1, 7)),
        ("R6.2.29", date(2024, 2, 29)),
    ],
)
def test_an_era_is_counted_from_its_first_year_and_past_its_end(cell, expected):
    assert value_of(cell, "date") == expected


@pytest.mark.parametrize(
    ("cell", "month", "precision"),
    [
        *((cell, 1, "year") for cell in (2006, "2006", "2006年頃", "H18", "平成18年度")),
        *((cell, 3, "month") for cell in ("2006-03", "H18.3", "平成18年3月", "Mar 2006")),
    ],
)
def test_a_year_or_month_alone_is_approximate(cell, month, precision):
    day = value_of(cell, "date")
    assert (day, day.precision) == (date(2006, month, 1), precision)


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("01/02/2024", "day first or month first"),
        ("18.3.6", "no clear year"),
        ("200603", "no clear year"),
        ("2006.1", "January or October"),
        ("2023/2/29", "does not exist"),
        ("2023/0/0", "does not exist"),
        ("R1.4.30", "before that era"),
        ("H0.5.1", "before that era"),
        ("2016/3/18(月)", "weekday"),
        (date(1905, 6, 28), "may hold a year"),
        ("3月18日", "not a date"),
        ("2016/3/18~2016/3/20", "not a date"),
        (0, "not a date"),
    ],
)
def test_an_ambiguous_or_impossible_date_is_refused(cell, cause):
    assert cause in refusal_of(cell, "date")


@given(st.dates(date(1989, 1, 8), date(2080, 1, 1)))
def test_every_day_reads_the_same_in_every_spelling(day):
    spellings = [
        f"{day:%Y%m%d}",
        f"{day:%a, %d %b %Y}",
        f"{day.year}年{day.month}月{day.day}日({'月火水木金土日'[day.weekday()]})",
        f"H{day.year - 1988}.{day.month}.{day.day}",
        str(day.toordinal() - date(1970, 1, 1).toordinal() + 25569),
    ]
    assert {value_of(text, "date") for text in spellings} == {day}


@given(st.text("0123456789.,-/: +eHRTZ年月日元十°'²()N", max_size=14))
def test_any_text_gives_a_value_or_a_problem(text):
    for kind in ("date", "number", "integer", "latitude", "identifier"):
        table = read_cell(text, kind)
        assert len(table.rows) + len(table.problems) == 1


def test_a_copy_of_an_approximate_date_keeps_its_precision():
    day = copy.deepcopy(ApproximateDate.of(date(2006, 3, 6), "year"))
    assert (day, day.precision) == (date(2006, 1, 1), "year")
