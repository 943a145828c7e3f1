"""When an anchor is next due."""

import calendar
from datetime import date

from inspections.assessment.evidence import Evidence


def years_after(day: date, years: int) -> date:
    try:
        return day.replace(year=day.year + years)
    except ValueError:
        return day.replace(year=day.year + years, day=28)


def months_after(day: date, months: int) -> date:
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))


def fiscal_year(day: date) -> int:
    return day.year if day.month >= 4 else day.year - 1


def fiscal_year_span(year: int) -> tuple[date, date]:
    return date(year, 4, 1), date(year + 1, 3, 31)


def last_inspected_on(evidence: Evidence) -> date | None:
    return max((look.on for look in evidence.looks if look.inspects_head), default=None)


def last_greased_on(evidence: Evidence) -> date | None:
    return max((work.on for work in evidence.works if "grease" in work.renews), default=None)


def due_on(last: date | None, installed_on: date | None, registered_on: date, years: int) -> date:
    """With no date to count from, it is due as soon as it is registered."""
    start = last or installed_on
    return years_after(start, years) if start else registered_on
