from datetime import UTC, datetime, time, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from anchors_mgmt.tables import Column, read_table, write_csv, write_xlsx
from anchors_mgmt.tables.dates import JAPAN

from .helpers import read_cell, refusal_of, value_of, values

seeded = settings(max_examples=40)


@pytest.mark.parametrize(
    "cell",
    [
        *("2016-04-01 21:00", "2016/4/1 21:00:00", "２０１６／４／１　２１：００", "H28.4.1 21時"),
        *("2016年4月1日(金) 午後9時00分", "1-Apr-2016 9:00 PM", "201604012100", "20160401 210000"),
        *("2016-04-01T12:00:00Z", "2016-04-01 13:00+01:00", "2016-04-01 21:00 JST", "42461.875"),
        *(
            42461.875,
            201604012100,
            datetime(2016, 4, 1, 21),
            datetime(2016, 4, 1, 20, 59, 59, 999000),
        ),
    ],
)
def test_a_moment_is_read_in_any_common_spelling(cell):
    assert value_of(cell, "datetime") == datetime(2016, 4, 1, 12, tzinfo=UTC)


@pytest.mark.parametrize("cell", ["2016-04-02", "2016/4/1 24:00", "2016/4/2 12:00 AM"])
def test_midnight_starts_a_day(cell):
    assert value_of(cell, "datetime") == datetime(2016, 4, 2, tzinfo=JAPAN)


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("2016-02-30 09:00", "does not exist"),
        ("01/04/2016 09:00", "day first or month first"),
        ("2016-04-01 24:01", "not a time of day"),
        ("2016-04-01 09:60", "no clear time"),
        ("2016年4月", "has no day"),
        (time(9), "not a date"),
    ],
)
def test_an_unclear_moment_is_refused(cell, cause):
    assert cause in refusal_of(cell, "datetime")


@pytest.mark.parametrize("cell", ["9:30", "9時30分", "午前9:30", time(9, 30), 9.5 / 24])
def test_a_time_of_day_is_read_alone(cell):
    assert value_of(cell, "time") == timedelta(hours=9, minutes=30)


@seeded
@given(st.text("0123456789-/: +.TZ時分年月日", max_size=22), st.sampled_from(["datetime", "time"]))
def test_any_text_gives_a_moment_or_a_problem(text, kind):
    table = read_cell(text, kind)
    assert len(table.rows) + len(table.problems) == 1


@pytest.mark.parametrize("write", [write_csv, write_xlsx])
@seeded
@given(st.integers(0, 4 * 10**9))
def test_any_moment_reads_back_to_the_second(write, seconds):
    columns, at = [Column("at", "at", "at", "datetime")], datetime.fromtimestamp(seconds, UTC)
    assert values(read_table(write(columns, [{"at": at}], None), columns), "at") == [at]
