"""What a result leaves out, and why. Missing is never zero without a word."""

from collections.abc import Sequence

from calc_core.cost.rates import JACKING_RATED_UNDER_KN, UNLOADING_RATED_UNDER_KN
from calc_core.cost.upkeep import Ageing, HeadCosts, Terms
from calc_core.sheet import Sheet
from calc_core.text import Text

_LEFT_OUT = {
    "access": Text("Access: no price is given.", "足場・仮設：単価が未入力です。"),
    "traffic_control": Text("Traffic control: no price is given.", "交通規制：単価が未入力です。"),
    "force_surveys": Text("Force surveys: not asked for.", "アンカー力調査：対象外としています。"),
    "force_survey_crew": Text(
        "The cost of force surveys: the rate book has no crew for the test or its data work.",
        "アンカー力調査の費用：単価表に試験工またはデータ整理の編成がありません。",
    ),
    "grease": Text("Grease changes: no interval is given.", "グリース交換：交換間隔が未入力です。"),
    "repairs": Text(
        "Future repairs, for each head without a corrosion life fitted to your records.",
        "将来の補修：点検記録から腐食の進行を推定していない頭部では見込んでいません。",
    ),
    "repair_price": Text("Corrosion repairs: no price is given.", "腐食の補修：単価が未入力です。"),
    "renewal": Text(
        "Renewal for age, wherever no anchor life is stated.",
        "経年による更新：耐用年数を定めていないアンカーでは見込んでいません。",
    ),
    "unpriced_work": Text(
        "Open work that has neither an estimate nor a price in the rate book. It is listed.",
        "見積額も単価表の単価もない未完了の措置：一覧には載せています。",
    ),
    "renewal_price": Text(
        "Renewal that falls due, and its residual value: no price is given.",
        "期間内に必要となる更新とその残存価値：単価が未入力です。",
    ),
}
_BEYOND_THE_TABLE = Text(
    "KJS table 6.3.2 has no work rate for unloading from 800 kN, or for stressing and testing "
    "from 1,300 kN. Its heaviest rates are used, and may be too low.",
    "KJS 表-6.3.2には、800 kN以上の除荷工と1,300 kN以上の再緊張・試験の歩掛がありません。"
    "最も大きい歩掛を用いており、過小の可能性があります。",
)


def left_out(
    terms: Terms, heads: Sequence[tuple[HeadCosts, Ageing]], *more: str
) -> dict[str, Text]:
    prices = terms.rates.own_prices
    unplanned_grease = any(costs.head.greased and not ageing.grease for costs, ageing in heads)
    corroding = [ageing.corrosion is not None for _costs, ageing in heads]
    crewless = not all(costs.has_crew("force_survey") for costs, _ageing in heads)
    applies = {
        "access": prices.access_yen is None,
        "traffic_control": prices.traffic_control_yen is None,
        "force_surveys": not terms.force_surveys,
        "force_survey_crew": terms.force_surveys and crewless,
        "grease": terms.grease_interval_years is None and unplanned_grease,
        "repairs": not all(corroding),
        "repair_price": any(corroding) and prices.corrosion_repair_yen is None,
    }
    return {code: why for code, why in _LEFT_OUT.items() if applies.get(code) or code in more}


def warn_of_heavy_anchors(terms: Terms, heads: Sequence[HeadCosts], sheet: Sheet) -> None:
    def is_beyond(costs: HeadCosts) -> bool:
        force = costs.design_force_kn or 0
        if costs.head.needs_back_survey:
            return force >= UNLOADING_RATED_UNDER_KN
        return terms.force_surveys and force >= JACKING_RATED_UNDER_KN

    if any(map(is_beyond, heads)):
        sheet.warn("design_force_kn", _BEYOND_THE_TABLE)
