"""The unit costs behind an appraisal, as steps of its working."""

from collections.abc import Iterable, Iterator

from calc_core.cost import symbols
from calc_core.cost.book import Rates
from calc_core.cost.rates import LARGE_FROM_KN, is_large
from calc_core.cost.upkeep import Cost, HeadCosts, Terms
from calc_core.declaration import Calculation
from calc_core.heads import HEADS
from calc_core.sheet import OWN_RULE, Result, Sheet
from calc_core.text import Text, prefixed

_SURVEY = Text("one round of head surveys per anchor", "1本1回当りの頭部調査費")
_FORCE = Text("one round of force surveys per anchor", "1本1回当りのアンカー力調査費")
_GREASE = Text("one grease change (cap removal, restoring)", "グリース交換1回（撤去と修復）")


def show_unit_costs(terms: Terms, heads: Iterable[HeadCosts], sheet: Sheet) -> None:
    kinds = {(each.head, is_large(each.design_force_kn)): each for each in heads}
    shown = set()
    for (head, large), costs in sorted(kinds.items(), key=lambda each: each[0][1]):
        for label, cost, clause in _unit_costs(terms, costs):
            # A large anchor's cost is repeated only where it differs.
            if (head, label, cost) not in shown:
                shown.add((head, label, cost))
                size = Text(f"{label.en}, from 400 kN", f"{label.ja}（400 kN以上）")
                sheet.given(W=cost.labour_yen, M=cost.other_yen)
                name = prefixed(head.name, size if large else label)
                sheet.step(name, "c = {W} + {M}", cost.yen, "¥", clause)


def _unit_costs(terms: Terms, costs: HeadCosts) -> Iterator[tuple[Text, Cost, str]]:
    yield _SURVEY, costs.survey(), "KJS table 4.13.7"
    if terms.force_surveys and costs.has_crew("force_survey"):
        yield _FORCE, costs.force_survey(), "KJS table 6.3.2"
    if costs.head.greased:
        yield _GREASE, costs.with_cap_off(), OWN_RULE


def unit_costs(given: Rates) -> Result:
    """What a rate book comes to, for the built-in heads."""
    sheet = Sheet(symbols.UNIT_COSTS)
    heads = [
        HeadCosts(head, given, force) for head in HEADS.values() for force in (None, LARGE_FROM_KN)
    ]
    show_unit_costs(Terms(rates=given, force_surveys=True), heads, sheet)
    return Result(**sheet.parts())


UNIT_COSTS = Calculation(
    name="unit-costs",
    title=Text("Unit costs", "調査単価"),
    clause="KJS tables 4.13.7, 6.3.2",
    function=unit_costs,
    example={},
)
