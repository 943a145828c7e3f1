"""The crew-days and cost of a survey, by the work rates of KJS table 6.3.2."""

from collections import Counter
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from django.utils.translation import gettext as _

from anchors_mgmt.ui.filters import local
from calc_core.cost.rates import FORCE_SURVEY_DAYS, ITEM_NAMES, items_for
from calc_core.cost.survey import SurveyCostInput, survey_cost
from calc_core.heads import Head
from calc_core.limits import falls_short

LARGE_FROM_KN = 400
# What table 6.3.2 adds from an allowable force of 400 kN: for the test, and for unloading and
# stressing again, by the head's fixing.
_LARGE_FORCE_DAYS = Decimal("0.20")
_LARGE_BACK_DAYS = {"wedge_nut": Decimal("0.35"), "nut": Decimal("0.22")}


class AnchorSurvey(NamedTuple):
    """What is done to one anchor besides the head survey."""

    head: Head
    allowable_kn: float | None
    back: bool
    force: bool

    @property
    def is_large(self) -> bool:
        return self.allowable_kn is not None and not falls_short(self.allowable_kn, LARGE_FROM_KN)


class Line(NamedTuple):
    name: str
    clause: str
    anchors: int
    days_each: Decimal
    # None where the manual gives no crew.
    yen_each: int | None

    @property
    def days(self) -> Decimal:
        return self.anchors * self.days_each

    @property
    def yen(self) -> int | None:
        return None if self.yen_each is None else self.anchors * self.yen_each


class Effort(NamedTuple):
    lines: list[Line]

    @property
    def days(self) -> Decimal:
        return sum((line.days for line in self.lines), Decimal(0))

    @property
    def unpriced_days(self) -> Decimal:
        return sum((line.days for line in self.lines if line.yen is None), Decimal(0))

    @property
    def yen(self) -> int:
        return sum(line.yen for line in self.lines if line.yen is not None)


def effort_of(surveys: Iterable[AnchorSurvey]) -> Effort:
    counted: Counter[Line] = Counter()
    for survey, count in Counter(surveys).items():
        for line in _lines(survey):
            counted[line] += count
    order = {local(name): rank for rank, name in enumerate(ITEM_NAMES.values())}
    lines = (line._replace(anchors=count) for line, count in counted.items())
    return Effort(sorted(lines, key=lambda line: order.get(line.name, len(order))))


def _lines(survey: AnchorSurvey) -> Iterable[Line]:
    head = survey.head
    prices = survey_cost(SurveyCostInput(head=head)).unit_costs_yen
    for item in items_for(head):
        if item.code != "head_back" or survey.back:
            days = sum((Decimal(task.days) for task in item.tasks), Decimal(0))
            yield Line(local(item.name), item.clause, 1, days, prices[item.code])
    clause = "KJS table 6.3.2"
    if survey.force:
        days = FORCE_SURVEY_DAYS + (_LARGE_FORCE_DAYS if survey.is_large else 0)
        yield Line(_("Force survey"), clause, 1, days, None)
    if survey.back and survey.is_large:
        name = _("Head-back survey: extra time from 400 kN")
        yield Line(name, clause, 1, _LARGE_BACK_DAYS[head.fixing], None)
