"""A saved plan, and the words and figures that its documents share."""

from functools import cached_property

from django.utils.translation import get_language
from django.utils.translation import gettext as _

from anchors_mgmt.reports.eras import era_year
from anchors_mgmt.ui.filters import local, yen
from calc_core.cost.long_life.cohorts import ALLOWANCE
from calc_core.cost.long_life.inputs import PlanInput
from calc_core.cost.long_life.planning import DETAILED_YEARS
from calc_core.cost.long_life.results import MEASURE_NAMES, PlanResult, WorkItem
from calc_core.heads import Head
from calc_core.text import Text
from inspections.vocabulary import ACTIONS
from lcc.models import Study

# In the order of a plan's counts.
CONDITIONS = ("sound", "monitor", "action", "urgent", "unknown")


class SavedPlan:
    def __init__(self, study: Study) -> None:
        self.study = study
        self.given = PlanInput.model_validate(study.inputs)
        self.result = PlanResult.model_validate(study.result)
        self.chosen = self.result.plan_of(self.given.strategy)
        self.years = [year.year for year in self.chosen.years]
        self.detailed_years = self.years[:DETAILED_YEARS]

    @property
    def has_quantities(self) -> bool:
        """Plans of release 0.3.0 have only their sums."""
        return self.chosen.years[0].quantities is not None

    @property
    def new_head(self) -> Head:
        return self.given.heads[self.given.new_head]

    @cached_property
    def site_counts(self) -> list[list[int]]:
        """Each site's anchors, by condition."""
        counts = [[0] * len(CONDITIONS) for _site in self.given.sites]
        for of_site, site in zip(counts, self.given.sites, strict=True):
            for group in site.groups:
                of_site[CONDITIONS.index(group.condition)] += len(group.anchor_ids)
        return counts


def year_name(year: int) -> str:
    """Japanese budgets go by the era, so its year stands beside: 2026(R8)."""
    return f"{year}({era_year(year)})" if get_language() == "ja" else str(year)


def action_name(code: str) -> str:
    return _("Allowance for repair") if code == ALLOWANCE else local(ACTIONS[code].name)


def work_name(item: WorkItem) -> str:
    is_conversion = item.measure == "conversion"
    return local(MEASURE_NAMES[item.measure]) if is_conversion else action_name(item.action)


def thousands(amount_yen: float) -> str:
    return f"{amount_yen / 1000:,.0f}"


def in_thousands(title: str) -> str:
    return _("%(title)s (thousands of yen)") % {"title": title}


def rounded_yen(amount_yen: float) -> str:
    return local(Text(yen(round(amount_yen, -3)), f"{thousands(amount_yen)}千円"))


def share(fraction: float) -> str:
    """Some anchors are never shown as none."""
    return "<0.1%" if 0 < fraction < 0.0005 else f"{fraction:.1%}"
