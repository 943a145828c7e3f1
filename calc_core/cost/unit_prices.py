"""What one anchor's inspection, grease change or action costs under a rate book."""

from collections.abc import Mapping
from functools import cache

from calc_core.cost.book import Rates
from calc_core.cost.upkeep import HeadCosts
from calc_core.heads import Head

UNKNOWN_HEAD = Head(
    name_en="Unknown head",
    name_ja="頭部不明",
    greased=False,
    inside_visible="no",
    seal="plate",
    fixing="wedge_nut",
)
# Actions whose price follows from the work rates: the items done with the cap off.
_RATED_ACTIONS = {
    "replace_grease": (),
    "head_back_survey": ("head_back",),
    "force_test": ("force_survey",),
    "capacity_test": ("force_survey",),
    "multi_cycle_test": ("multi_cycle_test",),
}


class UnitPrices:
    def __init__(self, rates: Rates, heads: Mapping[str, Head], force_surveys: bool) -> None:
        self._rates, self._heads, self._force_surveys = rates, heads, force_surveys
        self.yen = cache(self._yen)

    def costs(self, head: str, force: float | None) -> HeadCosts:
        return HeadCosts(self._heads.get(head, UNKNOWN_HEAD), self._rates, force)

    def _yen(self, head: str, force: float | None, work: str) -> float | None:
        """`work` is an action, or the rank of routine work. None if it has no price."""
        costs, rates = self.costs(head, force), self._rates
        if work == "inspection":
            return costs.survey().yen + self._force_surveys * costs.force_survey().yen
        if work == "forecast":
            return rates.own_prices.corrosion_repair_yen
        if work == "grease":
            return costs.with_cap_off().yen
        if work in rates.actions_yen:
            return rates.actions_yen[work]
        items = _RATED_ACTIONS.get(work)
        if items is not None and all(map(costs.has_crew, items)):
            return costs.with_cap_off(*items).yen
        return None
