"""The five stages of a lift-off force. II, not I, is the sound one."""

from typing import Annotated, Literal, NamedTuple

from calc_core.declaration import Calculation, labelled, quantity
from calc_core.limits import exceeds, falls_short, is_within
from calc_core.maintenance import symbols
from calc_core.record import Record
from calc_core.sheet import Result, Sheet
from calc_core.specs import Spec, SpecInput
from calc_core.text import Text

CLAUSE = "KJS table 6.3.5"
# Our rule, as a share of T_us. A design force that was typed in tonnes comes to 6%.
LEAST_DESIGN_SHARE = 0.15

Stage = Literal["I", "II", "III", "IV", "V"]

STAGE_MEANINGS: dict[str, Text] = {
    "I": Text("Below the design force", "設計アンカー力未満"),
    "II": Text("Sound range", "健全領域"),
    "III": Text("Overloaded: reduce by the nut", "アンカー力減調整領域"),
    "IV": Text("Overloaded: beyond the nut", "アンカー力減調整困難領域"),
    "V": Text("Beyond the tendon's limit", "テンドン緊張限界超過"),
}

DESIGN_FORCE = Text("Design force", "設計アンカー力")
LIFTOFF_FORCE = Text("Lift-off force", "リフトオフ力")
DURABILITY_LIMIT = Text("Long-term durability limit", "長期耐久限界")
NUT_LIMIT = Text("Limit for turning the nut", "限界プレストレス")
TENDON_LIMIT = Text("Tendon's stressing limit", "テンドン限界緊張力")


class StageLimits(NamedTuple):
    """The highest force of stages II, III and IV, in kN."""

    durability_kn: float
    nut_kn: float
    tendon_kn: float


def stage_limits(spec: Spec) -> StageLimits:
    return StageLimits(0.70 * spec.ultimate_kn, 0.85 * spec.yield_kn, 0.90 * spec.yield_kn)


def is_credible_design(design_force_kn: float, spec: Spec) -> bool:
    return is_within(design_force_kn, LEAST_DESIGN_SHARE * spec.ultimate_kn, spec.ultimate_kn)


def overload_stage(spec: Spec, force_kn: float) -> Stage | None:
    """III, IV or V, which need no design force; None at or under the top of stage II."""
    limits = stage_limits(spec)
    if exceeds(force_kn, limits.tendon_kn):
        return "V"
    if exceeds(force_kn, limits.nut_kn):
        return "IV"
    return "III" if exceeds(force_kn, limits.durability_kn) else None


def stage_of(spec: Spec, design_force_kn: float, force_kn: float) -> Stage:
    return overload_stage(spec, force_kn) or (
        "I" if falls_short(force_kn, design_force_kn) else "II"
    )


def stage_unlifted(spec: Spec, highest_load_kn: float) -> Stage | None:
    """The least stage of an anchor that did not lift; None if it may still be in stage II."""
    if not falls_short(highest_load_kn, stage_limits(spec).tendon_kn):
        return "V"
    return overload_stage(spec, highest_load_kn)


class StageInput(Record):
    spec: SpecInput
    design_force_kn: Annotated[float, quantity(DESIGN_FORCE, "kN", gt=0)]
    liftoff_force_kn: Annotated[float, quantity(LIFTOFF_FORCE, "kN", ge=0)]


class StageResult(Result):
    stage: Annotated[Stage, labelled(Text("Stage", "ステージ"))]
    meaning: Annotated[Text, labelled(Text("Meaning", "健全性評価"))]
    ratio_to_design: Annotated[float, labelled(Text("Force ÷ design force", "設計アンカー力比"))]


def liftoff_stage(given: StageInput) -> StageResult:
    spec, design, force = given.spec, given.design_force_kn, given.liftoff_force_kn
    limits = stage_limits(spec)
    sheet = Sheet(symbols.STAGE, T_us=spec.ultimate_kn, T_ys=spec.yield_kn, T_d=design, P_e0=force)
    sheet.step(DURABILITY_LIMIT, "P_LE = 0.70 × {T_us}", limits.durability_kn, "kN", CLAUSE)
    sheet.step(NUT_LIMIT, "P_L = 0.85 × {T_ys}", limits.nut_kn, "kN", CLAUSE)
    sheet.step(TENDON_LIMIT, "P_Mt = 0.90 × {T_ys}", limits.tendon_kn, "kN", CLAUSE)
    sheet.check(Text("T_d ≤ P_e0", "T_d ≤ P_e0"), design, force, "kN", CLAUSE)
    top_of_ii = min(limits)
    sheet.check(
        Text("P_e0 ≤ top of stage II", "P_e0 ≤ ステージII上限"), force, top_of_ii, "kN", CLAUSE
    )
    if exceeds(design, top_of_ii):
        sheet.warn(
            "design_force_kn",
            Text(
                "The design force exceeds the top of stage II, so no force is sound.",
                "設計アンカー力がステージII上限を超えているため、健全領域がありません。",
            ),
        )
    elif not is_credible_design(design, spec):
        sheet.warn(
            "design_force_kn",
            Text(
                "The design force is under 15% of the ultimate capacity. Check its unit.",
                "設計アンカー力が極限耐力の15%未満です。単位を確認してください。",
            ),
        )
    if exceeds(force, spec.ultimate_kn):
        sheet.warn(
            "liftoff_force_kn",
            Text(
                "The force exceeds the tendon's ultimate capacity. Check the reading and the spec.",
                "リフトオフ力が極限耐力を超えています。測定値と規格を確認してください。",
            ),
        )
    stage = stage_of(spec, design, force)
    return StageResult(
        stage=stage, meaning=STAGE_MEANINGS[stage], ratio_to_design=force / design, **sheet.parts()
    )


LIFTOFF_STAGE = Calculation(
    name="liftoff-stage",
    title=Text("Stage of a lift-off force", "リフトオフ力の健全性評価"),
    clause=CLAUSE,
    function=liftoff_stage,
    example={"spec": "EHD5-4H", "design_force_kn": 383.8, "liftoff_force_kn": 441.0},
)
