"""What to drill, cut, mix and bring to the site for one kind of anchor."""

import math
from typing import Annotated

from calc_core.declaration import Calculation, CalculationError, labelled, quantity
from calc_core.design import symbols
from calc_core.design.equipment import CAP_BOLTS, Jack, setting_plate, smallest_jack
from calc_core.design.inputs import MOST_KN, BondDiameter, BondLength, FreeLength
from calc_core.design.pullout import TEST_FORCE
from calc_core.record import Record
from calc_core.sheet import Result, Sheet
from calc_core.specs import SpecInput
from calc_core.text import Text

DRILLING = Text("Drilling length", "削孔長")
TENDON = Text("Tendon length", "テンドン長")
GROUT = Text("Grout", "グラウト注入量")
CEMENT = Text("Cement", "セメント量")
JACK = Text("Jack", "ジャッキ規格")
SETTING_PLATE = Text("Setting plate", "定着プレート規格")
CAP_BOLT = Text("Cap bolts", "キャップ固定ボルト")
CAP_TORQUES = Text("Cap torque in three rounds", "締付けトルク（3段階）")
ANCHORS = Text("Number of anchors", "アンカー本数")

HeadLength = Annotated[
    float, quantity(Text("Free length above the ground", "頭部自由長"), "m", ge=0, le=300)
]


class SiteWorksInput(Record):
    spec: SpecInput
    free_length_m: FreeLength
    head_length_m: HeadLength = 0
    bond_length_m: BondLength
    bond_diameter_mm: BondDiameter
    anchors: Annotated[int, quantity(ANCHORS, ge=1, le=1_000_000)] = 1
    # With it, the jack also has the reserve of KJS 5.10(4).
    test_force_kn: Annotated[float | None, quantity(TEST_FORCE, "kN", gt=0, le=MOST_KN)] = None
    grout_surcharge: Annotated[
        float, quantity(Text("Surcharge on grout", "グラウトの割増係数"), ge=0, le=100)
    ] = 2.2


class SiteWorksResult(Result):
    """Lengths and amounts are for all the anchors together."""

    drilling_m: Annotated[float, labelled(DRILLING, "m")]
    tendon_m: Annotated[float | None, labelled(TENDON, "m")]
    grout_m3: Annotated[float, labelled(GROUT, "m³")]
    cement_kg: Annotated[float, labelled(CEMENT, "kg")]
    jack: Annotated[str | None, labelled(JACK)]
    jack_length_m: Annotated[float | None, labelled(Text("Length in the jack", "緊張余長"), "m")]
    setting_plate: Annotated[str | None, labelled(SETTING_PLATE)]
    cap_bolt: Annotated[str | None, labelled(CAP_BOLT)]
    cap_torques_nm: Annotated[list[float] | None, labelled(CAP_TORQUES, "N·m")]


def site_works(given: SiteWorksInput) -> SiteWorksResult:
    if given.head_length_m >= given.free_length_m:
        cause = Text("Must be less than the free length", "自由長より短くしてください")
        raise CalculationError(("head_length_m", cause))
    count, length = given.anchors, given.free_length_m + given.bond_length_m
    sheet = Sheet(symbols.SITE_WORKS, n=count, L_f=given.free_length_m, L_fh=given.head_length_m)
    sheet.given(L_A=given.bond_length_m, D_A=given.bond_diameter_mm, K=given.grout_surcharge)
    drilling = count * (length - given.head_length_m + 0.25)
    sheet.step(
        DRILLING, "L_d = {n} × ({L_f} − {L_fh} + {L_A} + 0.25)", drilling, "m", "KJS 1.2(41)"
    )
    grout = sheet.step(
        GROUT,
        "V_g = π / 4 × ({D_A} / 1000)² × {L_d} × (1 + {K})",
        math.pi / 4 * (given.bond_diameter_mm / 1000) ** 2 * drilling * (1 + given.grout_surcharge),
        "m³",
        "KJS eq. 5.7.1",
    )
    cement = sheet.step(CEMENT, "C = 1230 × {V_g}", 1230 * grout, "kg", "KJS table 5.7.1")
    jack, tendon = _jack(given, sheet), None
    if jack:
        sheet.given(L_1=jack.grip_m)
        tendon = count * (jack.grip_m + length + 0.2)
        sheet.step(TENDON, "L_t = {n} × ({L_1} + {L_f} + {L_A} + 0.2)", tendon, "m", "KJS 1.2(42)")
    plate, bolts = setting_plate(given.spec), CAP_BOLTS.get(given.spec.cap_size or "")
    if plate is None or bolts is None:
        message = Text(
            "For another make, take the setting plate and the cap's torque from its maker.",
            "他工法の定着プレートと締付けトルクは、メーカーの資料によってください。",
        )
        sheet.warn("spec", message)
    return SiteWorksResult(
        drilling_m=drilling,
        tendon_m=tendon,
        grout_m3=grout,
        cement_kg=cement,
        jack=jack.name if jack else None,
        jack_length_m=jack.inside_m if jack else None,
        setting_plate=plate,
        cap_bolt=bolts[0] if bolts else None,
        cap_torques_nm=list(bolts[1]) if bolts else None,
        **sheet.parts(),
    )


def _jack(given: SiteWorksInput, sheet: Sheet) -> Jack | None:
    sheet.given(T_ys=given.spec.yield_kn)
    force, formula, clause = 0.9 * given.spec.yield_kn, "0.90 × {T_ys}", "KJS table 5.11.1"
    if given.test_force_kn is not None:
        sheet.given(T_p=given.test_force_kn)
        force, formula = max(force, 1.2 * given.test_force_kn), f"max({formula}, 1.2 × {{T_p}})"
        clause = "KJS 5.10(4)"
    label = Text("Force that the jack needs", "ジャッキの必要能力")
    sheet.step(label, f"P_j = {formula}", force, "kN", clause)
    jack = smallest_jack(force, given.free_length_m)
    if jack is None:
        message = Text(
            "None of the listed jacks has both the force and the stroke.",
            "能力とストロークをともに満たすジャッキ規格がありません。",
        )
        sheet.warn("jack", message)
        return None
    label = Text(f"Force of {jack.name}", f"{jack.name}の最大緊張力")
    sheet.check(label, force, jack.capacity_kn, "kN", "KJS table 5.11.1")
    label = Text(f"Length within the stroke of {jack.name}", f"{jack.name}の適用緊張自由長")
    sheet.check(label, given.free_length_m + jack.inside_m, jack.reach_m, "m", "KJS table 5.11.1")
    return jack


SITE_WORKS = Calculation(
    name="site-works",
    title=Text("Quantities and equipment", "施工数量と機材"),
    clause="KJS 1.2(41)–(42), eq. 5.7.1, tables 5.11.1–5.11.3, 5.12(2)",
    function=site_works,
    example={
        "spec": "EHD5-7H",
        "free_length_m": 24,
        "head_length_m": 0.5,
        "bond_length_m": 8.5,
        "bond_diameter_mm": 115,
    },
)
