"""The allowable tension of the Anchor Bird expansion anchor, by its maker's note."""

import math
from typing import Annotated

from calc_core.concrete import common, symbols
from calc_core.declaration import Calculation, labelled, quantity
from calc_core.limits import exceeds, falls_short
from calc_core.record import Record
from calc_core.sheet import OWN_RULE, Result, Sheet
from calc_core.text import Text

# The note rounds 0.75 × 0.31 down, and its table follows that.
CONE_FACTOR = 0.232
CONE_AREA_MM2 = 10_492
NECK_AREA_MM2, YIELD_MPA = 68.4, 235
MOST_COUNTED_MPA = 30
LEAST_MM, UNREDUCED_MM = 50, 83.3
USUAL_EDGE_MM, USUAL_SPACING_MM = 70, 85
DISTANCES = "Anchor Bird (3)"

SPACING = Text("Spacing", "アンカーの間隔")
REDUCTION = Text("Reduction for edge and spacing", "へりあき・間隔による低減係数")
LONG_TERM = Text("Allowable tension, long term", "長期許容引張力")
SHORT_TERM = Text("Allowable tension, short term", "短期許容引張力")


class BirdInput(Record):
    concrete_mpa: Annotated[
        float, quantity(Text("Actual concrete strength", "コンクリートの実強度"), "N/mm²", gt=0)
    ]
    edge_mm: Annotated[
        float, quantity(Text("Edge or end distance", "へりあき・はしあき"), "mm", ge=0)
    ] = 100
    spacing_mm: Annotated[float | None, quantity(SPACING, "mm", gt=0)] = None


class BirdResult(Result):
    reduction: Annotated[float, labelled(REDUCTION)]
    cone_tension_n: Annotated[float, labelled(common.CONE_TENSION, "N")]
    steel_tension_n: Annotated[float, labelled(common.STEEL_TENSION, "N")]
    long_term_n: Annotated[float, labelled(LONG_TERM, "N")]
    short_term_n: Annotated[float, labelled(SHORT_TERM, "N")]


def anchor_bird(given: BirdInput) -> BirdResult:
    sheet = Sheet(
        symbols.ANCHOR_BIRD,
        σ_B=given.concrete_mpa,
        A_c=CONE_AREA_MM2,
        σ_y=YIELD_MPA,
        a_e=NECK_AREA_MM2,
    )
    reduction = _reduction(given, sheet)
    counted = min(given.concrete_mpa, MOST_COUNTED_MPA)
    cone = sheet.step(
        common.CONE_TENSION,
        f"T_a2 = {{α}} × {CONE_FACTOR} × √min({{σ_B}}, {MOST_COUNTED_MPA}) × {{A_c}}",
        reduction * CONE_FACTOR * math.sqrt(counted) * CONE_AREA_MM2,
        "N",
        "Anchor Bird table 1",
    )
    steel = YIELD_MPA * NECK_AREA_MM2
    sheet.step(common.STEEL_TENSION, "T_a1 = {σ_y} × {a_e}", steel, "N", "Anchor Bird eq. 1.4")
    long_term, short_term = (
        min(common.STEEL_FACTOR[each] * steel, common.CONCRETE_FACTOR[each] * cone)
        for each in ("long", "short")
    )
    clause = "Anchor Bird eq. 1.3, 1.5"
    sheet.step(LONG_TERM, "T_L = min(2/3 × {T_a1}, 1/3 × {T_a2})", long_term, "N", clause)
    sheet.step(SHORT_TERM, "T_S = min({T_a1}, 2/3 × {T_a2})", short_term, "N", clause)
    _warn_of_concrete(given, sheet)
    return BirdResult(
        reduction=reduction,
        cone_tension_n=cone,
        steel_tension_n=steel,
        long_term_n=long_term,
        short_term_n=short_term,
        **sheet.parts(),
    )


def _reduction(given: BirdInput, sheet: Sheet) -> float:
    by_edge = _factor(sheet, common.EDGE, "α_e", given.edge_mm, too_near=0)
    _warn_if_near(sheet, "edge_mm", common.EDGE, given.edge_mm, USUAL_EDGE_MM)
    if given.spacing_mm is None:
        return sheet.step(REDUCTION, "α = {α_e}", by_edge, "", DISTANCES)
    # Under the least spacing, two anchors count as one.
    by_spacing = _factor(sheet, SPACING, "α_s", given.spacing_mm, too_near=0.5)
    _warn_if_near(sheet, "spacing_mm", SPACING, given.spacing_mm, USUAL_SPACING_MM)
    return sheet.step(REDUCTION, "α = {α_e} × {α_s}", by_edge * by_spacing, "", OWN_RULE)


def _factor(sheet: Sheet, name: Text, symbol: str, distance: float, too_near: float) -> float:
    sheet.given(d=distance)
    if not sheet.check(name, LEAST_MM, distance, "mm", DISTANCES):
        formula, factor = str(too_near), too_near
    elif falls_short(distance, UNREDUCED_MM):
        formula, factor = "0.015 × {d} − 0.25", 0.015 * distance - 0.25
    else:
        formula, factor = "1", 1
    label = Text(f"{name.en}: factor", f"{name.ja}による低減係数")
    return sheet.step(label, f"{symbol} = {formula}", factor, "", DISTANCES)


def _warn_if_near(sheet: Sheet, about: str, name: Text, distance: float, usual: float) -> None:
    if falls_short(distance, usual):
        message = Text(
            f"{name.en} should be {usual} mm or more, and is never to be under {LEAST_MM} mm.",
            f"{name.ja}は{usual} mm以上を原則とし、最小でも{LEAST_MM} mmを確保してください。",
        )
        sheet.warn(about, message)


def _warn_of_concrete(given: BirdInput, sheet: Sheet) -> None:
    common.warn_of_concrete(sheet, given.concrete_mpa, 18, 36)
    if exceeds(given.concrete_mpa, MOST_COUNTED_MPA):
        message = Text(
            "The strength counts as 30 N/mm². Confirm by a trial that the anchor expands.",
            "強度は30 N/mm²として計算しています。固着状況を施工試験で確認してください。",
        )
        sheet.warn("concrete_mpa", message)


ANCHOR_BIRD = Calculation(
    name="anchor-bird",
    title=Text("Anchor Bird", "アンカーバードの許容引張力"),
    clause="Anchor Bird table 1, (2)–(4)",
    function=anchor_bird,
    example={"concrete_mpa": 21},
)
