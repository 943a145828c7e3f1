from datetime import date

import pytest

from calc_core.maintenance.season import FROST, SUMMER, season_caution


def test_without_a_temperature_the_month_decides():
    cautions = [season_caution(date(2026, month, 15), None) for month in range(1, 13)]
    assert cautions == [FROST] * 2 + [None] * 4 + [SUMMER] * 3 + [None] * 2 + [FROST]


@pytest.mark.parametrize(
    ("month", "temperature", "caution"),
    [
        (4, -0.1, FROST),
        (4, 0, FROST),
        (4, 0.1, None),
        (5, 29.9, None),
        (5, 30, SUMMER),
        (5, 30.1, SUMMER),
        (1, 14.9, FROST),
        (1, 15, None),
        (1, 15.1, None),
        (8, 18, SUMMER),
    ],
)
def test_a_temperature_cautions_in_any_month(month, temperature, caution):
    assert season_caution(date(2026, month, 15), temperature) == caution
