"""Lock-off forces by a flat surcharge on the permanent prestress (KJS ref. 3.5)."""

from typing import Annotated

from calc_core.declaration import Calculation, labelled, quantity
from calc_core.design import symbols
from calc_core.design.arithmetic import round_up
from calc_core.design.inputs import BondLength, FreeLength, PermanentForce
from calc_core.design.loop import SET_MM
from calc_core.limits import exceeds, falls_short
from calc_core.record import Record
from calc_core.sheet import Result, Sheet
from calc_core.specs import Spec, SpecInput, axial_stiffness
from calc_core.text import Text

LOCKOFF = Text("Lock-off force", "定着プレストレス")
SET_LOSS = Text("Set loss", "セットロス")
INITIAL = Text("Initial jack force", "初期緊張力")


class LockoffSimpleInput(Record):
    spec: SpecInput
    free_length_m: FreeLength
    bond_length_m: BondLength
    permanent_force_kn: PermanentForce
    surcharge: Annotated[
        float, quantity(Text("Surcharge for later losses", "低下力割増係数"), ge=1, le=10)
    ] = 1.2


class LockoffSimpleResult(Result):
    lockoff_force_kn: Annotated[float, labelled(LOCKOFF, "kN")]
    set_loss_kn: Annotated[float, labelled(SET_LOSS, "kN")]
    initial_force_kn: Annotated[float, labelled(INITIAL, "kN")]


def lockoff_simple(given: LockoffSimpleInput) -> LockoffSimpleResult:
    stiffness = axial_stiffness(given.spec)
    sheet = Sheet(
        symbols.STRESSING,
        AE=stiffness,
        L_f=given.free_length_m,
        L_A=given.bond_length_m,
        S_t=SET_MM,
    )
    sheet.given(α_p=given.surcharge, **{"P_∞": given.permanent_force_kn})
    lockoff = given.surcharge * given.permanent_force_kn
    sheet.step(LOCKOFF, "P_t = {α_p} × {P_∞}", lockoff, "kN", "KJS ref. eq. 3.5.1")
    elastic = sheet.step(
        Text("Elastic stiffness", "弾性剛性"),
        "K_e = {AE} / ({L_f} + 0.25 × {L_A})",
        stiffness / (given.free_length_m + 0.25 * given.bond_length_m),
        "kN/mm",
        "KJS ref. eq. 3.5.4",
    )
    ratio = sheet.step(
        Text("Unloading stiffness ratio", "除荷剛性係数"),
        "S_rs = 1.0 + 0.08 × {L_f}",
        1 + 0.08 * given.free_length_m,
        "",
        "KJS ref. eq. 3.5.5",
    )
    loss = SET_MM * elastic * ratio
    sheet.step(SET_LOSS, "ΔP_st = {S_t} × {K_e} × {S_rs}", loss, "kN", "KJS ref. eq. 3.5.3")
    initial = sheet.step(
        INITIAL,
        "P_i = ⌈({P_t} + {ΔP_st}) / 5⌉ × 5",
        round_up(lockoff + loss, 5),
        "kN",
        "KJS ref. eq. 3.5.2",
    )
    check_lockoff(lockoff, given.spec, sheet)
    label = Text("P_i ≤ 0.90 T_ys", "初期緊張力 ≤ 0.90 T_ys")
    sheet.check(label, lockoff + loss, 0.9 * given.spec.yield_kn, "kN", "KJS ref. eq. 3.5.2")
    if exceeds(initial, 0.9 * given.spec.yield_kn):
        message = Text(
            "Never jack beyond 0.90 T_ys. Make up any shortfall with the nut.",
            "0.90 T_ysを超えて緊張しないでください。不足分はナット調整で補います。",
        )
        sheet.warn("initial_force_kn", message)
    if falls_short(given.surcharge, 1.15) or exceeds(given.surcharge, 1.25):
        message = Text("The usual surcharge is 1.15 to 1.25.", "割増係数の目安は1.15～1.25です。")
        sheet.warn("surcharge", message)
    return LockoffSimpleResult(
        lockoff_force_kn=lockoff, set_loss_kn=loss, initial_force_kn=initial, **sheet.parts()
    )


def check_lockoff(lockoff_kn: float, spec: Spec, sheet: Sheet) -> None:
    label = Text("P_t ≤ 0.70 T_us", "定着プレストレス ≤ 0.70 T_us")
    sheet.check(label, lockoff_kn, 0.7 * spec.ultimate_kn, "kN", "KJS table 4.2.4")


LOCKOFF_SIMPLE = Calculation(
    name="lockoff-simple",
    title=Text("Lock-off: simple method", "定着プレストレス（簡便法）"),
    clause="KJS ref. eq. 3.5.1–3.5.5",
    function=lockoff_simple,
    example={
        "spec": "EHD5-7H",
        "free_length_m": 24,
        "bond_length_m": 8.5,
        "permanent_force_kn": 710,
        "surcharge": 1.15,
    },
)
