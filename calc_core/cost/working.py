"""The unit costs behind an appraisal, as steps of its working."""

from collections.abc import Iterable

from calc_core.cost.rates import is_large
from calc_core.cost.upkeep import Cost, HeadCosts, Terms
from calc_core.heads import Head
from calc_core.sheet import OWN_RULE, Sheet
from calc_core.text import Text

_SURVEY = Text("one round of head surveys per anchor", "1本1回当りの頭部調査費")
_FORCE = Text("one round of force surveys per anchor", "1本1回当りのアンカー力調査費")
_GREASE = Text("one grease change (cap removal, restoring)", "グリース交換1回（撤去と修復）")


def of_head(head: Head, text: Text) -> Text:
    return Text(f"{head.name.en}: {text.en}", f"{head.name.ja}：{text.ja}")


def show_unit_costs(terms: Terms, heads: Iterable[HeadCosts], sheet: Sheet) -> None:
    kinds = {(each.head, is_large(each.design_force_kn)): each for each in heads}
    for costs in kinds.values():
        _show(costs, _SURVEY, costs.survey(), "KJS tables 4.13.7, 6.3.2", sheet)
        if terms.force_surveys and costs.has_crew("force_survey"):
            _show(costs, _FORCE, costs.force_survey(), "KJS table 6.3.2", sheet)
        if costs.head.greased:
            _show(costs, _GREASE, costs.with_cap_off(), OWN_RULE, sheet)


def _show(costs: HeadCosts, label: Text, cost: Cost, clause: str, sheet: Sheet) -> None:
    if is_large(costs.design_force_kn):
        label = Text(f"{label.en}, from 400 kN", f"{label.ja}（400 kN以上）")
    sheet.given(W=cost.labour_yen, M=cost.other_yen)
    sheet.step(of_head(costs.head, label), "c = {W} + {M}", cost.yen, "¥", clause)
