"""Keep an existing site's greased heads, or change them now or at a later inspection."""

from typing import Annotated

import numpy as np

from calc_core.cost import symbols
from calc_core.cost.book import price
from calc_core.cost.construction import Anchors, DesignForce
from calc_core.cost.discounting import YEARS, Yearly, discount_factors, every
from calc_core.cost.omissions import left_out, warn_of_heavy_anchors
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
from calc_core.heads import Head, HeadInput, recapped
from calc_core.record import Record
from calc_core.sheet import Result, Sheet
from calc_core.text import Text

Age = Annotated[int, quantity(Text("Years", "年数"), ge=0, le=500)]


class HeadGroup(Record):
    """Anchors in service that are alike."""

    head: HeadInput
    anchors: Anchors
    design_force_kn: DesignForce = None
    age_years: Age = 0
    grease_age_years: Age = 0
    ageing: Ageing = Ageing()


class ConversionInput(Terms):
    groups: Annotated[
        list[HeadGroup], labelled(Text("Greased heads", "グリース充填の頭部"), min_length=1)
    ]
    new_head: HeadInput
    new_ageing: Ageing = Ageing()
    conversion_per_anchor_yen: Annotated[
        float, price("Price of changing one head", "頭部変更の1本当り費用")
    ]
    replaces_seal: Annotated[
        bool, quantity(Text("The price includes a new seal", "止水構造の交換も費用に含む"))
    ] = False
    remaining_years: Annotated[
        int, quantity(Text("Remaining life (years)", "残りの供用期間（年）"), **YEARS)
    ]
    next_inspection_in_years: Age = 0


class ConversionResult(Result):
    # The first keeps the heads. `change_years` gives the year in which each other changes them.
    options: list[Appraisal]
    change_years: list[int | None]
    cheapest: int
    # By option: the price per head at which it ties with keeping, and the year it has paid back.
    tie_price_per_anchor_yen: list[float | None]
    payback_years: list[int | None]
    left_out: dict[str, Text]


def conversion(given: ConversionInput) -> ConversionResult:
    if given.new_head.greased:
        cause = Text("Choose a head without grease", "グリースレスの頭部を選んでください")
        raise CalculationError(("new_head", cause))
    sheet, years = Sheet(symbols.UNIT_COSTS), given.remaining_years
    rounds = every(given.interval_years, years, given.next_inspection_in_years)
    change_years = [None, *sorted({0, *np.flatnonzero(rounds[:years]).tolist()})]
    options = [_ledger(given, rounds, year).appraise(_name(year)) for year in change_years]
    heads = [(_costs(given, each, each.head), each.ageing) for each in given.groups]
    heads += [(_costs(given, each, _changed(given, each)), each.ageing) for each in given.groups]
    show_unit_costs(given, [costs for costs, _ageing in heads], sheet)
    warn_of_heavy_anchors(given, [costs for costs, _ageing in heads], sheet)
    _warn(given, sheet)
    keep = options[0]
    return ConversionResult(
        options=options,
        change_years=change_years,
        cheapest=int(np.argmin([each.present_value_yen for each in options])),
        tie_price_per_anchor_yen=[
            None if year is None else _tie_price(given, year, each, keep)
            for year, each in zip(change_years, options, strict=True)
        ],
        payback_years=[overtaking_year(each, keep) for each in options],
        left_out=left_out(given, heads, "renewal"),
        **sheet.parts(),
    )


def _name(year: int | None) -> Text:
    if year is None:
        return Text("Keep the heads", "現状のまま")
    if year == 0:
        return Text("Change now", "今すぐ変更")
    return Text("Change in year {year}", "{year}年後に変更").format(year=year)


def _costs(given: ConversionInput, group: HeadGroup, head: Head) -> HeadCosts:
    return HeadCosts(head, given.rates, group.design_force_kn)


def _changed(given: ConversionInput, group: HeadGroup) -> Head:
    return given.new_head if given.replaces_seal else recapped(group.head, given.new_head)


def _ledger(given: ConversionInput, rounds: Yearly, change_year: int | None) -> Ledger:
    """In the year of the change the old heads are still surveyed, but get no new grease."""
    years = given.remaining_years
    ledger, year = Ledger(given, years), np.arange(years + 1)
    change = years + 1 if change_year is None else change_year
    visits = np.maximum(rounds, year == change)
    for group in given.groups:
        life, interval = group.ageing.grease, given.grease_interval_years
        grease = grease_changes(group.head, life, interval, years, group.grease_age_years)
        grease = grease * (year < change)
        mended = repairs(group.ageing.corrosion, years, group.age_years)
        before = Times(rounds * (year <= change), grease, mended * (year <= change))
        ledger.add_upkeep(_costs(given, group, group.head), group.anchors, before)
        visits = visits if life else np.maximum(visits, grease)
        if change_year is None:
            continue
        if new_life := given.new_ageing.corrosion:
            mended = repairs(new_life, years)[np.maximum(year - change, 0)]
        after = Times(rounds * (year > change), np.zeros(years + 1), mended * (year > change))
        ledger.add_upkeep(_costs(given, group, _changed(given, group)), group.anchors, after)
        ledger.add_once("conversion", given.conversion_per_anchor_yen * group.anchors, change)
    ledger.add_visits(visits)
    return ledger


def _tie_price(given: ConversionInput, year: int, option: Appraisal, keep: Appraisal) -> float:
    anchors = sum(each.anchors for each in given.groups)
    factor = discount_factors(given.discount_rate, year)[-1]
    saving = keep.present_value_yen - option.present_value_yen
    return given.conversion_per_anchor_yen + saving / (anchors * factor)


def _warn(given: ConversionInput, sheet: Sheet) -> None:
    if not given.replaces_seal and any(each.head.needs_back_survey for each in given.groups):
        sheet.warn(
            "replaces_seal",
            Text(
                "Heads with a back seal keep it, and so still need the head-back survey.",
                "背面止水構造は残るため、変更後も頭部背面調査が必要です。",
            ),
        )
    if not given.new_ageing.corrosion and any(each.ageing.corrosion for each in given.groups):
        sheet.warn(
            "new_ageing",
            Text(
                "The new head has no fitted corrosion life, so it corrodes as the old one does.",
                "変更後の頭部は腐食の推定がないため、現在の頭部と同じ速さで腐食するものとしています。",
            ),
        )


CONVERSION = Calculation(
    name="conversion",
    title=Text("Keep or convert", "頭部の維持・変更の比較"),
    clause="KJS 4.13",
    function=conversion,
    example={
        "groups": [{"head": "G", "anchors": 40}],
        "new_head": "C",
        "conversion_per_anchor_yen": 50_000,
        "remaining_years": 30,
        "grease_interval_years": 10,
    },
)
