from datetime import date, timedelta

import pytest
from django.utils import timezone

from anchors_mgmt.accounts.writes import update_organisation
from anchors_mgmt.register.writes.heads import change_head
from inspections.assessment.schedule import fiscal_year
from tests.estate import assessed

DAY = date(2020, 6, 1)


def test_an_anchor_is_due_after_its_inspection_else_installation_else_at_once(estate):
    inspected, installed = estate.anchor("1"), estate.anchor("2", installed_on=date(2004, 2, 29))
    undated = estate.anchor("3", installed_on=None)
    estate.inspect(inspected, DAY, "grease:black")
    due = [assessed(each).next_inspection_on for each in (inspected, installed, undated)]
    assert due == [date(2025, 6, 1), date(2009, 2, 28), timezone.localdate()]
    assert estate.site().status.next_inspection_on == date(2009, 2, 28)


@pytest.mark.parametrize(
    ("findings", "options"),
    [
        ([], {"force": 450}),
        (["anchorage:cracked"], {}),
        (["none"], {"draft": True}),
        ([{"state": "unreachable", "note": "Rockfall"}], {}),
    ],
)
def test_what_is_no_inspection_of_the_head_leaves_it_due(estate, findings, options):
    anchor = estate.anchor()
    estate.inspect(anchor, DAY, *findings, **options)
    assert assessed(anchor).next_inspection_on == date(2015, 3, 18)


def test_a_new_interval_moves_the_dates(estate):
    anchor = estate.anchor(installed_on=date(2004, 2, 29))
    estate.site(interval_years=4)
    assert assessed(anchor).next_inspection_on == date(2008, 2, 29)


def test_the_grease_clock_follows_the_work_the_setting_and_the_head(estate):
    anchor = estate.anchor()
    assert assessed(anchor).grease_due_on == date(2020, 3, 18)
    estate.work(anchor, DAY, "replace_cap")
    update_organisation(estate.actor, {"grease_interval_years": 7})
    assert assessed(anchor).grease_due_on == date(2027, 6, 1)
    change_head(estate.actor, anchor, "C", DAY)
    assert assessed(anchor).grease_due_on is None


def test_the_fiscal_year_turns_on_the_first_of_april():
    assert [fiscal_year(date(2026, 3, 31)), fiscal_year(date(2026, 4, 1))] == [2025, 2026]


def test_due_today_is_not_overdue(estate):
    today, site = timezone.localdate(), estate.site(interval_years=4)
    for number, days in (("yesterday", -1), ("today", 0), ("tomorrow", 1)):
        due = today + timedelta(days)
        estate.anchor(number, site, installed_on=due.replace(year=due.year - 4))
    client = estate.client("viewer")
    overdue = client.get("/anchors/?due=overdue").context["listing"].page
    assert [each.number for each in overdue] == ["yesterday"]
    overdue, this_year, next_year, *later = client.get("/schedule/").context["totals"]
    assert (overdue, this_year + next_year, sum(later)) == (1, 2, 0)
