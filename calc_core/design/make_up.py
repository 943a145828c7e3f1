"""Where P_i would exceed P_M, the nut makes up the rest (KJS 4.7(4))."""

from calc_core.design.friction import JackedAnchor
from calc_core.design.loop import Loop
from calc_core.limits import exceeds
from calc_core.sheet import Sheet
from calc_core.specs import axial_stiffness
from calc_core.text import Text

MAKE_UP = Text("Force that the nut makes up", "ナット調整による補足分力")
NUT_TRAVEL = Text("Nut travel that makes it up", "補足に必要なナット調整長")


def show_make_up(
    given: JackedAnchor, loop: Loop, lockoff: float, most: float, sheet: Sheet
) -> tuple[float | None, float | None]:
    """The force still lacking after a lock-off from P_M (`most`), and the nut travel for it."""
    reached = loop.after_set(most, loop.start_kn) if most > loop.start_kn else loop.start_kn
    if reached == loop.start_kn:
        message = Text(
            "From P_M, the set would leave the tendon almost slack. Change the design.",
            "P_Mからの定着では、セット量で緊張力がほぼ失われます。設計を見直してください。",
        )
        sheet.warn("initial_force_kn", message)
        return None, None
    clause = "KJS 4.7(4)"
    label = Text("Force when locked off from P_M", "P_Mから定着した場合のプレストレス")
    sheet.step(label, "P_tM = P: δ_r(P_M) − δ_r(P) = {S_t}", reached, "kN", clause)
    make_up = sheet.step(MAKE_UP, "ΔP_s = {P_t} − {P_tM}", lockoff - reached, "kN", clause)
    travel = make_up * given.free_length_m / axial_stiffness(given.spec)
    sheet.step(NUT_TRAVEL, "L_u = {ΔP_s} × {L_f} / {AE}", travel, "mm", "KJS eq. 4.8.4")
    if sheet.check(Text("P_t ≤ P_M", "定着プレストレス ≤ P_M"), lockoff, most, "kN", clause):
        message = Text(
            "P_i is over P_M. Lock off from P_M, then tighten the nut by {travel:.1f} mm.",
            "P_iがP_Mを超えます。P_Mから定着した後、ナットを{travel:.1f} mm増調整してください。",
        )
    else:
        message = Text(
            "Even P_t is over P_M, so the {travel:.1f} mm on the nut cannot be jacked. "
            "Change the design.",
            "P_tもP_Mを超えるため、{travel:.1f} mmのナット調整はできません。"
            "設計を見直してください。",
        )
    sheet.warn("initial_force_kn", message.format(travel=travel))
    _warn_of_nut(travel, given.spec.nut_travel_up_mm, sheet)
    return make_up, travel


def _warn_of_nut(travel: float, available: float | None, sheet: Sheet) -> None:
    if available is None:
        message = Text(
            "The spec has no nut travel (nut_travel_up_mm). Check that the nut turns so far.",
            "規格に増調整限界(nut_travel_up_mm)がありません。調整できるか確認してください。",
        )
        sheet.warn("nut_travel_up_mm", message)
    elif exceeds(travel, available):
        message = Text(
            "The nut gives {available:g} mm. Add a shim for the rest.",
            "ナットの増調整限界は{available:g} mmです。残りはシムで補ってください。",
        )
        sheet.warn("nut_travel_mm", message.format(available=available))
