"""The rubber pad's stiffness from its sizes, and the stresses in the stop's bolts."""

import math
from typing import Annotated

from calc_core.declaration import quantity
from calc_core.limits import exceeds, falls_short
from calc_core.record import Record
from calc_core.sheet import OWN_RULE, Sheet
from calc_core.text import Text

MOST_BOLT_RATIO = 1.2

PAD_STIFFNESS = Text("Pad stiffness from its sizes", "寸法から求めたゴム沓のばね定数")
BOLT_RATIO = Text("Combined bolt stress ratio", "ボルトの合成応力度比")
TENSILE_STRESS = Text("Tensile stress", "引張応力度")
SHEAR_STRESS = Text("Shear stress", "せん断応力度")


class Pad(Record):
    length_mm: Annotated[float, quantity(Text("Along the girder", "橋軸方向の長さ"), "mm", gt=0)]
    width_mm: Annotated[float, quantity(Text("Across the girder", "橋軸直角方向の幅"), "mm", gt=0)]
    layer_mm: Annotated[float, quantity(Text("Thickness of a layer", "ゴム1層の厚さ"), "mm", gt=0)]
    layers: Annotated[int, quantity(Text("Layers", "ゴムの層数"), gt=0, le=1000)]
    # The paper's 8 kgf/cm².
    shear_modulus_mpa: Annotated[
        float, quantity(Text("Shear modulus", "せん断弾性係数"), "N/mm²", gt=0)
    ] = 0.7845


class Bolt(Record):
    """The allowable stresses default to the paper's 1,400 and 600 kgf/cm² for SS41."""

    tension_mpa: Annotated[float, quantity(TENSILE_STRESS, "N/mm²", ge=0)]
    shear_mpa: Annotated[float, quantity(SHEAR_STRESS, "N/mm²", ge=0)]
    allowable_tension_mpa: Annotated[
        float, quantity(Text("Allowable tensile stress", "許容引張応力度"), "N/mm²", gt=0)
    ] = 137.29
    allowable_shear_mpa: Annotated[
        float, quantity(Text("Allowable shear stress", "許容せん断応力度"), "N/mm²", gt=0)
    ] = 58.84


def pad_stiffness(pad: Pad, used_kn_mm: float, sheet: Sheet) -> float:
    a, b, clause = pad.length_mm, pad.width_mm, "Girder paper 3-2(3)"
    sheet.given(a=a, b=b, t=pad.layer_mm, n=pad.layers, G=pad.shear_modulus_mpa)
    shape = a * b / (2 * (a + b) * pad.layer_mm)
    label = Text("Shape factor", "形状率")
    sheet.step(label, "S = {a} × {b} / (2 × ({a} + {b}) × {t})", shape, "", clause)
    modulus = (3 + 6.58 * shape**2) * pad.shear_modulus_mpa
    label = Text("Apparent modulus", "見掛けの弾性係数")
    sheet.step(label, "E = (3 + 6.58 × {S}²) × {G}", modulus, "N/mm²", clause)
    stiffness = modulus * a * b / (pad.layers * pad.layer_mm) / 1000
    formula = "K = {E} × {a} × {b} / ({n} × {t}) / 1000"
    sheet.step(PAD_STIFFNESS, formula, stiffness, "kN/mm", clause)
    if falls_short(b / a, 0.5) or exceeds(b / a, 2):
        message = Text(
            "The pad's modulus is for sides in a ratio of 0.5 to 2.",
            "ゴム沓の弾性係数の式は、辺長比0.5〜2が適用範囲です。",
        )
        sheet.warn("pad", message)
    if not math.isclose(stiffness, used_kn_mm, rel_tol=0.05):
        message = Text(
            "The reactions use the stiffness as given, over 5% from what the pad's sizes give.",
            "反力は入力したばね定数で計算しています。寸法から求めた値とは5%を超える差があります。",
        )
        sheet.warn("pad_kn_mm", message)
    return stiffness


def check_bolt(bolt: Bolt, sheet: Sheet) -> float:
    sheet.given(
        σ_t=bolt.tension_mpa,
        σ_ta=bolt.allowable_tension_mpa,
        τ=bolt.shear_mpa,
        τ_a=bolt.allowable_shear_mpa,
    )
    ratio = sheet.step(
        BOLT_RATIO,
        "r = {σ_t} / {σ_ta} + {τ} / {τ_a}",
        bolt.tension_mpa / bolt.allowable_tension_mpa + bolt.shear_mpa / bolt.allowable_shear_mpa,
        "",
        "Girder paper eq. 6-1",
    )
    sheet.check(BOLT_RATIO, ratio, MOST_BOLT_RATIO, "", "Girder paper eq. 6-1")
    sheet.check(TENSILE_STRESS, bolt.tension_mpa, bolt.allowable_tension_mpa, "N/mm²", OWN_RULE)
    sheet.check(SHEAR_STRESS, bolt.shear_mpa, bolt.allowable_shear_mpa, "N/mm²", OWN_RULE)
    return ratio
