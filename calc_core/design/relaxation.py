"""The force that relaxes to the permanent prestress (KJS ref. eq. 3.4.3–3.4.4)."""

import math
from typing import Annotated, Literal

from calc_core.declaration import CalculationError, labelled
from calc_core.design.loop import root
from calc_core.limits import exceeds
from calc_core.sheet import Sheet
from calc_core.text import Text

AFTER_CREEP = Text("Force after ground creep", "地盤クリープ後のプレストレス")
STRAND_WORDS = {
    "ecf": Text("Epoxy-coated (ECF)", "ECFストランド"),
    "normal": Text("Normal relaxation", "普通リラクセーション"),
    "low": Text("Low relaxation", "低リラクセーション"),
}
StrandType = Annotated[
    Literal["ecf", "normal", "low"], labelled(Text("Strand type", "PC鋼より線の種類"))
]

# r_1 and r_2
_COEFFICIENTS = {"ecf": (1.60, 0.42), "normal": (1.92, 0.51), "low": (0.48, 0.13)}


def show_relaxation(permanent_kn: float, ultimate_kn: float, strand: str, sheet: Sheet) -> float:
    r1, r2 = _COEFFICIENTS[strand]

    def rate(share: float) -> float:
        level = max(share, 0.5)
        return r1 * level * (level - 1) + r2

    def surplus(share: float) -> float:
        return share * (1 - rate(share)) - permanent_kn / ultimate_kn

    # Beyond this share of T_us, more force relaxes to less.
    best = min(1, (1 + math.sqrt(1 + 3 * (1 - r2) / r1)) / 3)
    if surplus(best) < 0:
        cause = Text(
            "Relaxation leaves this tendon {most:.0f} kN at most. Choose a larger spec",
            "リラクセーション後に残る力は最大{most:.0f} kNです。規格を上げてください",
        )
        most = best * (1 - rate(best)) * ultimate_kn
        raise CalculationError(("permanent_force_kn", cause.format(most=math.floor(most))))
    share = root(surplus, 0, best)
    sheet.given(P_r=share * ultimate_kn, T_us=ultimate_kn, **{"P_∞": permanent_kn})
    label, clause = Text("Stress level", "アンカー力比"), "KJS ref. eq. 3.4.4"
    sheet.step(label, "κ = max(0.5, {P_r} / {T_us})", max(share, 0.5), "", clause)
    label = Text("Relaxation", "純リラクセーション率")
    sheet.step(label, f"γ_0 = {r1} × {{κ}} × ({{κ}} − 1) + {r2}", rate(share), "", clause)
    if exceeds(share, 0.75):
        message = Text(
            "The relaxation curve holds only up to 0.75 T_us.",
            "純リラクセーション式の適用範囲は0.75 T_usまでです。",
        )
        sheet.warn("permanent_force_kn", message)
    return sheet.step(
        AFTER_CREEP, "P_r = {P_∞} / (1 − {γ_0})", share * ultimate_kn, "kN", "KJS ref. eq. 3.4.3"
    )
