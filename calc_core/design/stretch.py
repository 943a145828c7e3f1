"""The loading line of a stressing test, as measured and as allowed (KJS 5.10.2(6))."""

from calc_core.declaration import CalculationError
from calc_core.design.cycle import Cycle
from calc_core.design.friction import Tendon, show_fitted_transfer, show_loading_stiffness
from calc_core.maintenance.control_limits import transfer as fitted_transfer
from calc_core.sheet import Sheet
from calc_core.text import Text

UPPER = Text("Upper limit", "上限変位")
LOWER = Text("Lower limit", "下限変位")


def show_measured_stiffness(cycle: Cycle, line_from: float, sheet: Sheet) -> float:
    peak, base = cycle.peak, cycle.line_start(line_from)
    if peak.displacement_mm <= base.displacement_mm:
        cause = Text(
            "The displacement must grow with the load", "試験力とともに変位が増加していません"
        )
        raise CalculationError(("readings", cause))
    sheet.given(P_0=cycle.loading[0].load_kn, P_p=peak.load_kn, δ_p=peak.displacement_mm)
    sheet.given(P_1=base.load_kn, δ_1=base.displacement_mm)
    return sheet.step(
        Text("Measured stiffness in loading", "緊張摩擦剛性（実測）"),
        "K_m = ({P_p} − {P_1}) / ({δ_p} − {δ_1})",
        (peak.load_kn - base.load_kn) / (peak.displacement_mm - base.displacement_mm),
        "kN/mm",
        "KJS eq. 4.11.10",
    )


def show_limits(tendon: Tendon, span: float, sheet: Sheet) -> tuple[float, float]:
    stiffness = show_loading_stiffness(tendon, show_fitted_transfer(tendon, sheet), sheet)
    label, equation = Text("Expected displacement", "摩擦弾性変位"), "δ_t = ({P_p} − {P_0}) / {K_f}"
    expected = sheet.step(label, equation, span / stiffness, "mm", "KJS eq. 5.10.1")
    lower = sheet.step(LOWER, "δ_L = 0.90 × {δ_t}", 0.9 * expected, "mm", "KJS eq. 5.10.3")
    transfer = sheet.step(
        Text("Transfer with the least friction", "アンカー力伝達係数の上限"),
        "κ_fu = min(exp(−0.002 × {L_fp}), 1 + 0.00006 × {L_fp} × (1 − {L_fp}))",
        fitted_transfer(tendon.free_m, 0.5),
        "",
        "KJS eq. 5.10.4",
    )
    freest = sheet.step(
        Text("Displacement with the least friction", "最大上限変位"),
        "δ_Umx = ({P_p} − {P_0}) × ({L_fp} × (1 + {κ_fu}) + {κ_fu}² × {L_fA0}) / (2 × {AE})",
        span / tendon.loading(transfer),
        "mm",
        "KJS eq. 5.10.4",
    )
    upper = max(1.1 * expected, freest)
    sheet.step(UPPER, "δ_U = max(1.10 × {δ_t}, {δ_Umx})", upper, "mm", "KJS eq. 5.10.2")
    return lower, upper
