"""Head grades for a new site, compared on the owner's terms beside the manual's."""

from itertools import permutations
from typing import Annotated

import numpy as np

from calc_core.cost import symbols
from calc_core.cost.book import MANUAL_PRICE_YEAR, MANUAL_RATES, price
from calc_core.cost.construction import (
    Anchors,
    DesignForce,
    Quantities,
    like_the_model_slope,
    line_yen,
    warn_of_size,
    works_of,
)
from calc_core.cost.discounting import YEARS, discount_factors, every
from calc_core.cost.lcc import LccInput, Option, lcc
from calc_core.cost.omissions import left_out, warn_of_heavy_anchors
from calc_core.cost.prices import MANUAL_PRICES
from calc_core.cost.uncertainty import Simulation, Uncertainty, simulate
from calc_core.cost.upkeep import (
    Ageing,
    Appraisal,
    HeadCosts,
    Ledger,
    Terms,
    Times,
    grease_changes,
    overtaking_year,
    repairs,
)
from calc_core.cost.working import show_unit_costs
from calc_core.declaration import Calculation, CalculationError, labelled, quantity
from calc_core.heads import HeadInput
from calc_core.record import Record
from calc_core.sheet import Result, Sheet
from calc_core.text import Text, prefixed

# Each draw of the fitted lives takes a ledger of its own for every option.
LIFE_DRAWS = 400
LIVES_ALONE = Uncertainty(ranges={}, draws=LIFE_DRAWS)


class ScenarioOption(Record):
    head: HeadInput
    # Blank: estimated by quantities.
    price_per_anchor_yen: Annotated[
        float | None, price("Construction per anchor", "1本当り建設コスト")
    ] = None
    life_years: Annotated[
        int | None, quantity(Text("Anchor life (years)", "耐用年数（年）"), **YEARS)
    ] = None
    # Blank: the rate book's price of `renew_anchor`.
    renewal_per_anchor_yen: Annotated[
        float | None, price("Renewal per anchor", "1本当り更新費")
    ] = None
    ageing: Ageing = Ageing()


class ScenarioInput(Terms):
    anchors: Anchors
    service_years: Annotated[
        int, quantity(Text("Service life (years)", "供用期間（年）"), **YEARS)
    ] = 50
    design_force_kn: DesignForce = None
    residual_value: Annotated[
        bool, quantity(Text("Credit the life left at the end", "期間末の残存価値を差し引く"))
    ] = False
    # Blank: the manual's model slope, scaled by the number of anchors.
    quantities: Quantities | None = None
    options: Annotated[
        list[ScenarioOption], labelled(Text("Options", "比較案"), min_length=1, max_length=12)
    ]
    uncertainty: Uncertainty | None = None


class Overtaking(Record):
    option: int
    other: int
    year: int


class ScenarioResult(Result):
    options: list[Appraisal]
    cheapest: int
    # Construction and head surveys alone, not discounted, at the manual's rates.
    manual_total_yen: list[float]
    # By option: how much more the cheapest could cost to build before the two tie.
    tie_premium_yen: list[float]
    overtakings: list[Overtaking]
    left_out: dict[str, Text]
    simulation: Simulation | None


def scenario(given: ScenarioInput) -> ScenarioResult:
    sheet = Sheet(symbols.UNIT_COSTS)
    built = _construction_yen(given, sheet)
    heads = [HeadCosts(each.head, given.rates, given.design_force_kn) for each in given.options]
    ledgers = [_ledger(given, *each) for each in zip(given.options, heads, built, strict=True)]
    options = [
        ledger.appraise(costs.head.name) for ledger, costs in zip(ledgers, heads, strict=True)
    ]
    show_unit_costs(given, heads, sheet)
    warn_of_heavy_anchors(given, heads, sheet)
    _warn_of_unpriced_renewal(given, sheet)
    values = np.array([each.present_value_yen for each in options])
    cheapest = int(values.argmin())
    ageing = [each.ageing for each in given.options]
    return ScenarioResult(
        options=options,
        cheapest=cheapest,
        manual_total_yen=_manual_totals(given, built),
        tie_premium_yen=((values - values.min()) / _net_share(given, cheapest)).tolist(),
        overtakings=[
            Overtaking(option=one, other=other, year=year)
            for one, other in permutations(range(len(options)), 2)
            if (year := overtaking_year(options[one], options[other])) is not None
        ],
        left_out=left_out(given, list(zip(heads, ageing, strict=True)), *_renewal_gaps(given)),
        simulation=_simulation(given, ledgers, heads, built),
        **sheet.parts(),
    )


def _simulation(
    given: ScenarioInput, ledgers: list[Ledger], heads: list[HeadCosts], built: list[float]
) -> Simulation | None:
    ageings = [each.ageing for each in given.options]
    lives = dict.fromkeys(
        life for each in ageings for life in (each.grease, each.corrosion) if life
    )
    if not any(life.spread for life in lives):
        return simulate(ledgers, given.uncertainty) if given.uncertainty else None
    uncertainty = given.uncertainty or LIVES_ALONE
    random, draws = np.random.default_rng(uncertainty.seed), min(uncertainty.draws, LIFE_DRAWS)
    # Options with the same life meet the same draws of it.
    drawn = {life: life.draw(random, draws) for life in lives}

    def redrawn(option: ScenarioOption, draw: int) -> ScenarioOption:
        ageing = {part: drawn[life][draw] for part, life in option.ageing if life}
        return option.model_copy(update={"ageing": Ageing(**ageing)})

    options = list(zip(given.options, heads, built, strict=True))
    variants = [
        [_ledger(given, redrawn(option, draw), costs, yen) for option, costs, yen in options]
        for draw in range(draws)
    ]
    return simulate(ledgers, uncertainty, variants)


def _construction_yen(given: ScenarioInput, sheet: Sheet) -> list[float]:
    works = 0
    if any(each.price_per_anchor_yen is None for each in given.options):
        quantities = given.quantities or like_the_model_slope(given.anchors)
        works = sum(works_of(given.anchors, quantities, given.rates.works, sheet).values())
        warn_of_size(given.design_force_kn, given.rates.works, sheet)
        is_updated = (given.rates.price_year or 0) > MANUAL_PRICE_YEAR
        if is_updated and given.rates.works == MANUAL_RATES.works:
            sheet.warn("rates.works", _MANUAL_WORKS)
        if given.quantities is None:
            sheet.warn("quantities", _MODEL_QUANTITIES)
    return [
        works + _materials_yen(given, index, sheet)
        if each.price_per_anchor_yen is None
        else each.price_per_anchor_yen * given.anchors
        for index, each in enumerate(given.options)
    ]


def _materials_yen(given: ScenarioInput, index: int, sheet: Sheet) -> int:
    head = given.options[index].head
    if (each := given.rates.anchor_materials_yen.get(head.code)) is None:
        raise CalculationError(
            (f"options.{index}.price_per_anchor_yen", prefixed(head.name, _NO_PRICE))
        )
    is_the_manuals = each == MANUAL_RATES.anchor_materials_yen.get(head.code)
    if is_the_manuals and MANUAL_PRICES[head.code].basis == "estimate":
        sheet.warn(f"options.{index}", prefixed(head.name, _IMPLIED_PRICE))
    return line_yen(
        prefixed(head.name, Text("materials", "材料費")), "C_m", given.anchors, each, sheet
    )


def _ledger(given: ScenarioInput, option: ScenarioOption, costs: HeadCosts, built: float) -> Ledger:
    years, ledger = given.service_years, Ledger(given, given.service_years)
    renewal = _renewal_yen(given, option)
    renewed_in = _renewal_years(given, option) if renewal is not None else []
    # A renewed anchor starts again at age 0, and is neither greased nor repaired in that year.
    ages = np.arange(years + 1)
    for year in renewed_in:
        ages[year:] = np.arange(years + 1 - year)
        ledger.add_once("renewal", renewal or 0, year)
    grease = grease_changes(option.head, option.ageing.grease, given.grease_interval_years, years)
    rounds = every(given.interval_years, years)
    times = Times(rounds, grease[ages], repairs(option.ageing.corrosion, years)[ages])
    ledger.add_once("construction", built, 0)
    ledger.add_upkeep(costs, given.anchors, times)
    # Work that follows from a fitted life is done on the survey visits.
    ledger.add_visits(rounds if option.ageing.grease else np.maximum(rounds, times.grease))
    last_price = renewal if _renewal_years(given, option) else built
    ledger.add_once("residual", -(last_price or 0) * _life_left(given, option), years)
    return ledger


def _renewal_years(given: ScenarioInput, option: ScenarioOption) -> list[int]:
    life = option.life_years
    return list(range(life, given.service_years, life)) if life else []


def _renewal_yen(given: ScenarioInput, option: ScenarioOption) -> float | None:
    each = option.renewal_per_anchor_yen
    each = given.rates.actions_yen.get("renew_anchor") if each is None else each
    return None if each is None else each * given.anchors


def _life_left(given: ScenarioInput, option: ScenarioOption) -> float:
    """The share of the last anchor's price that is credited at the end, in a straight line."""
    if not (given.residual_value and option.life_years):
        return 0
    return -given.service_years % option.life_years / option.life_years


def _net_share(given: ScenarioInput, index: int) -> float:
    """Of a yen more on construction, what the residual value does not give back."""
    option = given.options[index]
    if _renewal_years(given, option):
        return 1
    last_factor = discount_factors(given.discount_rate, given.service_years)[-1]
    return 1 - _life_left(given, option) * last_factor


def _renewal_gaps(given: ScenarioInput) -> list[str]:
    return [
        "renewal_price" if each.life_years else "renewal"
        for each in given.options
        if not each.life_years or _lacks_renewal_price(given, each)
    ]


def _warn_of_unpriced_renewal(given: ScenarioInput, sheet: Sheet) -> None:
    """It favours the shortest life, so it belongs beside the verdict."""
    for index, each in enumerate(given.options):
        if _lacks_renewal_price(given, each):
            message = prefixed(each.head.name, _UNPRICED_RENEWAL.format(year=each.life_years))
            sheet.warn(f"options.{index}.renewal_per_anchor_yen", message)


def _lacks_renewal_price(given: ScenarioInput, option: ScenarioOption) -> bool:
    return bool(_renewal_years(given, option)) and _renewal_yen(given, option) is None


def _manual_totals(given: ScenarioInput, built: list[float]) -> list[float]:
    manual = LccInput(
        anchors=given.anchors,
        service_years=given.service_years,
        interval_years=given.interval_years,
        discount_rate=0,
        options=[
            Option(head=each.head, construction_yen=yen)
            for each, yen in zip(given.options, built, strict=True)
        ],
    )
    return lcc(manual).total_yen


_NO_PRICE = Text(
    "the rate book has no price for it, so give one",
    "単価表に価格がありません。建設コストを入力してください",
)
_IMPLIED_PRICE = Text(
    "its price is an estimate from the manual's ratios (KJS table 4.1.13).",
    "価格はマニュアルの比率（KJS 表-4.1.13）からの推定です。",
)
_UNPRICED_RENEWAL = Text(
    "its renewal in year {year} has no price, so its cost is too low.",
    "{year}年目の更新に単価がないため、費用が過小になっています。",
)
_MANUAL_WORKS = Text(
    "The construction unit prices are still the manual's, of 2022.",
    "施工単価は、マニュアルの2022年の値のままです。",
)
_MODEL_QUANTITIES = Text(
    "Construction is estimated with the drilling and grout per anchor of the manual's model slope.",
    "建設コストは、マニュアルのモデルのり面の1本当り削孔長と注入量で算定しています。",
)

SCENARIO = Calculation(
    name="scenario",
    title=Text("Scenario", "シナリオ"),
    clause="KJS 4.13",
    function=scenario,
    example={"anchors": 13.32, "options": [{"head": "C"}, {"head": "conventional_wedge"}]},
)
