"""How friction in the free length shapes an anchor's loading and unloading (KJS 4.11)."""

import math
from dataclasses import dataclass

from calc_core.design.inputs import (
    BondDiameter,
    BondLength,
    FreeLength,
    GroundFriction,
    JackLength,
)
from calc_core.maintenance.control_limits import check_free_length
from calc_core.maintenance.control_limits import transfer as fitted_transfer
from calc_core.maintenance.jack_limit import JackLimitInput, JackLimitResult
from calc_core.sheet import Sheet
from calc_core.specs import axial_stiffness
from calc_core.text import Text

TRANSFER = Text("Force transfer coefficient κ_f", "アンカー力伝達係数 κ_f")
UPPER_RATIO = Text("Upper unloading stiffness ratio S_r1", "上除荷剛性比 S_r1")
LOWER_RATIO = Text("Lower unloading stiffness ratio S_r0", "下除荷剛性比 S_r0")
INITIAL_FRICTION = Text("Initial friction coefficient κ_0", "初期摩擦係数 κ_0")
PAST_LOAD = Text("Highest load so far", "履歴最大アンカー力")
LOADING_STIFFNESS = Text("Stiffness in loading", "緊張摩擦剛性")
DISPLACEMENT_AXIS = Text("Head displacement (mm)", "頭部変位（mm）")
FORCE_AXIS = Text("Force (kN)", "アンカー力（kN）")


class JackedAnchor(JackLimitInput):
    bond_length_m: BondLength
    bond_diameter_mm: BondDiameter
    ground_friction_mpa: GroundFriction
    free_length_m: FreeLength
    jack_length_m: JackLength


# The anchor of KJS table 5.11.4.
JACKED_EXAMPLE = {
    "spec": "EHD5-7H",
    "free_length_m": 24,
    "jack_length_m": 0.55,
    "bond_length_m": 8.5,
    "bond_diameter_mm": 115,
    "ground_friction_mpa": 0.6,
}


@dataclass(frozen=True)
class Tendon:
    """A × E, the length that the jack stretches, and the part of the bond zone that joins in."""

    stiffness: float
    free_m: float
    debonded_m: float

    @property
    def elastic(self) -> float:
        return self.stiffness / (self.free_m + 0.5 * self.debonded_m)

    def loading(self, transfer: float) -> float:
        """K_f, eq. 4.11.10."""
        return 2 * self.stiffness / (self.free_m * (1 + transfer) + transfer**2 * self.debonded_m)

    def transfer(self, loading: float) -> float | None:
        """κ_f from a measured K_f, eq. 4.11.9. None if no friction explains so stiff a line."""
        rest = 2 * self.stiffness / loading - self.free_m
        if rest <= 0:
            return None
        return 2 * rest / (self.free_m + math.sqrt(self.free_m**2 + 4 * self.debonded_m * rest))

    def held_back(self, transfer: float) -> float:
        """The compliance in eq. 4.11.16 and 4.11.22, in mm/kN."""
        return (self.free_m + transfer * self.debonded_m) / self.stiffness


def show_tendon(
    given: JackedAnchor, limit: JackLimitResult, past_load_kn: float, sheet: Sheet
) -> Tendon:
    stiffness = axial_stiffness(given.spec)
    sheet.given(
        AE=stiffness,
        L_f=given.free_length_m,
        L_f0=given.jack_length_m,
        L_A=given.bond_length_m,
        P_mh=past_load_kn,
        P_f=limit.friction_capacity_kn,
    )
    free = sheet.step(
        Text("Length stretched by the jack", "緊張自由長"),
        "L_fp = {L_f0} + {L_f}",
        given.jack_length_m + given.free_length_m,
        "m",
        "KJS eq. 4.11.1",
    )
    capacity, formula = limit.friction_capacity_kn, "{P_f}"
    if limit.bond_capacity_kn is not None:
        sheet.given(P_b=limit.bond_capacity_kn)
        capacity, formula = min(capacity, limit.bond_capacity_kn), "min({P_b}, {P_f})"
    debonded = sheet.step(
        Text("Free part of the bond zone", "基本アンカー体自由長"),
        f"L_fA0 = {{P_mh}} × {{L_A}} / {formula}",
        past_load_kn * given.bond_length_m / capacity,
        "m",
        "KJS eq. 4.11.4",
    )
    tendon = Tendon(stiffness, free, debonded)
    label, equation = Text("Elastic stiffness", "弾性剛性"), "K_e = {AE} / ({L_fp} + 0.5 × {L_fA0})"
    sheet.step(label, equation, tendon.elastic, "kN/mm", "KJS eq. 4.11.11")
    return tendon


def show_fitted_transfer(tendon: Tendon, sheet: Sheet) -> float:
    check_free_length(tendon.free_m, sheet)
    equation = "κ_f = min(exp(−0.004 × {L_fp}), 1 + 0.00012 × {L_fp} × (1 − {L_fp}))"
    return sheet.step(TRANSFER, equation, fitted_transfer(tendon.free_m), "", "KJS eq. 4.11.17")


def show_loading_stiffness(tendon: Tendon, transfer: float, sheet: Sheet) -> float:
    equation = "K_f = 2 × {AE} / ({L_fp} × (1 + {κ_f}) + {κ_f}² × {L_fA0})"
    stiffness = tendon.loading(transfer)
    return sheet.step(LOADING_STIFFNESS, equation, stiffness, "kN/mm", "KJS eq. 4.11.10")
