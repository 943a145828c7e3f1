"""What a plan is asked, and the register as it stood."""

from datetime import date
from typing import Annotated, Any, Literal

from calc_core.cost.book import Rates
from calc_core.cost.condition_model import ConditionModel, StatedLives
from calc_core.cost.construction import DesignForce
from calc_core.cost.discounting import DiscountRate
from calc_core.cost.estate import LONGEST_BUDGET_YEARS
from calc_core.cost.long_life.simulation import Prices, Strategy
from calc_core.cost.priority import Ranking, Weights
from calc_core.declaration import CalculationError, labelled, quantity
from calc_core.heads import Head
from calc_core.record import Record
from calc_core.text import Text

WorkRank = Literal["urgent", "scheduled", "action", "monitor"]

# The action of the rate book whose price each repair has, unless it is given one.
PRICED_AS = {
    "monitor_yen": "replace_cap",
    "action_yen": "replace_head_and_nut",
    "urgent_yen": "renew_anchor",
    "conversion_yen": "replace_cap",
}
_NO_PRICE = Text(
    "The rate book has no price for this. Give one here, or there",
    "単価表にこの単価がありません。ここか単価表に入力してください",
)


def _price(en: str, ja: str) -> Any:
    return quantity(Text(en, ja), "¥", gt=0, le=1e10)


class RepairPrices(Record):
    """For one anchor."""

    monitor_yen: Annotated[
        float | None, _price("Preventive repair, at monitor", "予防保全の補修（経過観察）")
    ] = None
    action_yen: Annotated[float | None, _price("Repair, at needs action", "修繕（早期措置）")] = (
        None
    )
    urgent_yen: Annotated[float | None, _price("Renewal, at urgent", "更新（緊急措置）")] = None
    conversion_yen: Annotated[
        float | None, _price("Conversion of a greased head", "グリースレス頭部への変更")
    ] = None


class PlanTerms(Record):
    years: Annotated[
        int, quantity(Text("Years to plan", "計画年数"), ge=1, le=LONGEST_BUDGET_YEARS)
    ] = 30
    cap_yen: Annotated[
        int | None, quantity(Text("Yearly cap", "年度ごとの上限額"), "¥", ge=0, le=10**14)
    ] = None
    strategy: Annotated[Strategy, labelled(Text("Strategy", "管理方針"))] = "preventive"
    force_surveys: Annotated[
        bool, quantity(Text("A force survey at each inspection", "点検ごとにアンカー力調査を行う"))
    ] = False
    discount_rate: DiscountRate = 0.04
    # What greased heads are converted to: a key of `heads`.
    new_head: str = "C"
    prices: RepairPrices = RepairPrices()
    # For a site, by the code of an action on the slope itself, which no rate book prices.
    site_work_yen: dict[str, Annotated[int, _price("Price", "単価")]] = {}
    weights: Weights = Weights()
    lives: StatedLives = StatedLives()
    rates: Rates = Rates()

    def repair_prices(self) -> Prices:
        """Raises `CalculationError`: no strategy can be compared with a repair left unpriced."""
        prices: dict[str, Any] = {
            name: getattr(self.prices, name) or self.rates.actions_yen.get(action)
            for name, action in PRICED_AS.items()
        }
        if missing := [name for name, yen in prices.items() if not yen]:
            raise CalculationError(*((f"prices.{name}", _NO_PRICE) for name in missing))
        return Prices(self.rates.visit_yen, **prices)


class Task(Record):
    """One open action, on each anchor of its group."""

    action: str
    rank: WorkRank
    due_year: int
    # For one anchor. Without it, the rate book's price holds.
    estimate_yen: int | None = None
    # False for a survey, after which the repair is still to come.
    is_repair: bool = False


class Group(Record):
    """Anchors of a site that are alike."""

    anchor_ids: list[int]
    # A key of `heads`; any other is an unknown head.
    head: str = ""
    design_force_kn: DesignForce = None
    condition: Literal["sound", "monitor", "action", "urgent", "unknown"] = "sound"
    # Where their worst trouble is repaired and only awaits a survey: the condition of the rest.
    unrepaired: Literal["sound", "monitor", "action"] | None = None
    # The fiscal year of the last inspection, else of the installation.
    seen_year: int | None = None
    grease_year: int | None = None
    work: list[Task] = []


class PlanSite(Record):
    site_id: int
    name: str
    interval_years: int = 5
    inspection_year: int
    corrosion_class: str = ""
    groups: list[Group] = []
    # The site's own, each with how many it is: a new anchor for each gap, or else one.
    work: list[tuple[Task, int]] = []
    # Only for the document.
    route: str = ""
    structure: str = ""
    installed_year: int | None = None
    last_inspected_on: date | None = None
    position: tuple[float, float] | None = None


class PlanInput(PlanTerms):
    first_year: int
    # In the first year, before the plan was made. It counts against that year's cap.
    spent_yen: int = 0
    grease_interval_years: int = 10
    heads: dict[str, Head]
    ranking: Ranking
    model: ConditionModel
    # In the order of `ranking`.
    sites: list[PlanSite]
