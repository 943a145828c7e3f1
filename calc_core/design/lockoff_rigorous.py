"""Lock-off forces that follow the unloading curve through set and creep (KJS 4.11(6))."""

from itertools import pairwise
from typing import Annotated

from calc_core.declaration import Calculation, CalculationError, labelled, quantity
from calc_core.design import symbols
from calc_core.design.arithmetic import round_up
from calc_core.design.friction import (
    INITIAL_FRICTION,
    JACKED_EXAMPLE,
    LOWER_RATIO,
    PAST_LOAD,
    TRANSFER,
    UPPER_RATIO,
    JackedAnchor,
    Tendon,
    show_fitted_transfer,
    show_loading_stiffness,
    show_tendon,
)
from calc_core.design.inputs import MOST_KN, BearingArea, BearingNValue, CreepFactor, PermanentForce
from calc_core.design.lockoff_simple import INITIAL, LOCKOFF, SET_LOSS, check_lockoff
from calc_core.design.loop import SET_MM, Loop, root
from calc_core.design.make_up import MAKE_UP, NUT_TRAVEL, show_make_up
from calc_core.design.relaxation import AFTER_CREEP, STRAND_WORDS, StrandType, show_relaxation
from calc_core.design.uplift import SUBGRADE, subgrade_reaction
from calc_core.limits import exceeds
from calc_core.maintenance.jack_limit import LIMIT_FORCE, jack_limit
from calc_core.sheet import Result, Sheet, joined
from calc_core.text import Text

CREEP = Text("Ground creep", "地盤クリープ変位")
EXACT_INITIAL = Text("Initial jack force before rounding", "初期緊張力（丸め前）")
_TOP_FACTOR = Text("Upper stiffness factor α_1", "上剛性補正係数 α_1")
_FOOT_FACTOR = Text("Lower stiffness factor α_0", "下剛性補正係数 α_0")

_USUAL = {"creep_factor": (1.0, 3.0), "alpha_1": (2.0, 5.0), "alpha_0": (0.7, 1.0)}


class LockoffRigorousInput(JackedAnchor):
    permanent_force_kn: PermanentForce
    ground_n_value: BearingNValue
    bearing_area_m2: BearingArea
    creep_factor: CreepFactor = 2
    strand_type: StrandType = "ecf"
    # Measured by `stressing-test`. Each that is missing takes its fitted mean.
    kappa_f: Annotated[float | None, quantity(TRANSFER, gt=0, le=10)] = None
    s_r1: Annotated[float | None, quantity(UPPER_RATIO, gt=0, le=1e4)] = None
    s_r0: Annotated[float | None, quantity(LOWER_RATIO, gt=0, le=1e4)] = None
    kappa_0: Annotated[float | None, quantity(INITIAL_FRICTION, ge=-10, le=10)] = None
    past_load_kn: Annotated[float | None, quantity(PAST_LOAD, "kN", gt=0, le=MOST_KN)] = None
    alpha_1: Annotated[float, quantity(_TOP_FACTOR, gt=0, le=100)] = 3.5
    alpha_0: Annotated[float, quantity(_FOOT_FACTOR, gt=0, le=100)] = 0.85


class LockoffRigorousResult(Result):
    after_creep_kn: Annotated[float, labelled(AFTER_CREEP, "kN")]
    creep_mm: Annotated[float, labelled(CREEP, "mm")]
    lockoff_force_kn: Annotated[float, labelled(LOCKOFF, "kN")]
    set_loss_kn: Annotated[float, labelled(SET_LOSS, "kN")]
    initial_force_kn: Annotated[float, labelled(INITIAL, "kN")]
    limit_force_kn: Annotated[float, labelled(LIMIT_FORCE, "kN")]
    # After locking off from P_M: 0 where P_i is within it, None where the nut cannot help.
    make_up_kn: Annotated[float | None, labelled(MAKE_UP, "kN")]
    nut_travel_mm: Annotated[float | None, labelled(NUT_TRAVEL, "mm")]

    @property
    def jack_to_kn(self) -> float:
        return min(self.initial_force_kn, self.limit_force_kn)

    @property
    def is_reachable(self) -> bool:
        """By the jack alone, or with the nut afterwards."""
        return self.nut_travel_mm is not None and not exceeds(
            self.lockoff_force_kn, self.limit_force_kn
        )


def lockoff_rigorous(given: LockoffRigorousInput) -> LockoffRigorousResult:
    limit = jack_limit(given)
    most = limit.limit_force_kn
    sheet = Sheet(
        symbols.STRESSING,
        T_ys=given.spec.yield_kn,
        S_t=SET_MM,
        α_1=given.alpha_1,
        α_0=given.alpha_0,
    )
    tendon = show_tendon(given, limit, given.past_load_kn or most, sheet)
    loop = _loop(given, tendon, sheet)
    after_creep = show_relaxation(
        given.permanent_force_kn, given.spec.ultimate_kn, given.strand_type, sheet
    )
    creep_per_kn = _creep_per_kn(given, sheet)
    peak = _peak(loop, after_creep, creep_per_kn)
    lockoff = loop.after_set(peak, after_creep)
    initial = _show_solution(loop, peak, lockoff, creep_per_kn * lockoff, sheet)
    check_lockoff(lockoff, given.spec, sheet)
    make_up: float | None = 0.0
    travel: float | None = 0.0
    if not sheet.check(Text("P_i ≤ P_M", "初期緊張力 ≤ P_M"), peak, most, "kN", "KJS eq. 4.7.1"):
        make_up, travel = show_make_up(given, loop, lockoff, most, sheet)
    elif exceeds(initial, most):
        message = Text(
            "Rounding takes P_i over P_M. Stop the jack at P_M.",
            "丸めによりP_iがP_Mを超えます。緊張はP_Mで止めてください。",
        )
        sheet.warn("initial_force_kn", message)
    _warn_of_ranges(given, sheet)
    marks = {"P_i": peak, "P_t": lockoff, "P_∞": max(given.permanent_force_kn, loop.start_kn)}
    sheet.draw(loop.drawing(peak, marks, most))
    return LockoffRigorousResult(
        after_creep_kn=after_creep,
        creep_mm=creep_per_kn * lockoff,
        lockoff_force_kn=lockoff,
        set_loss_kn=peak - lockoff,
        initial_force_kn=initial,
        limit_force_kn=most,
        make_up_kn=make_up,
        nut_travel_mm=travel,
        **joined(limit, sheet),
    )


def _loop(given: LockoffRigorousInput, tendon: Tendon, sheet: Sheet) -> Loop:
    def coefficient(
        measured: float | None, label: Text, equation: str, fitted: float, number: int
    ) -> float:
        if measured is None:
            return sheet.step(label, equation, fitted, "", f"KJS eq. 4.11.{number}")
        sheet.given(**{equation.split(" = ")[0]: measured})
        return measured

    length, yielding = tendon.free_m, given.spec.yield_kn
    transfer = given.kappa_f or show_fitted_transfer(tendon, sheet)
    sheet.given(κ_f=transfer)
    upper = coefficient(
        given.s_r1, UPPER_RATIO, "S_r1 = 1 + 0.155 × {L_fp}", 1 + 0.155 * length, 18
    )
    lower = coefficient(given.s_r0, LOWER_RATIO, "S_r0 = 0.9", 0.9, 19)
    equation = "κ_0 = 0.29 + 0.00077 × {L_fp}"
    friction = coefficient(given.kappa_0, INITIAL_FRICTION, equation, 0.29 + 0.00077 * length, 20)
    loading = show_loading_stiffness(tendon, transfer, sheet)
    top, foot = upper * tendon.elastic, lower * tendon.elastic
    label = Text("Upper unloading stiffness", "上除荷剛性")
    sheet.step(label, "K_r1 = {S_r1} × {K_e}", top, "kN/mm", "KJS eq. 4.11.13")
    label = Text("Lower unloading stiffness", "下除荷剛性")
    sheet.step(label, "K_r0 = {S_r0} × {K_e}", foot, "kN/mm", "KJS eq. 4.11.14")
    label = Text("Load at the foot of the loop", "起点・終点の緊張力")
    start = sheet.step(label, "P_0 = 0.1 × {T_ys}", 0.1 * yielding, "kN", "KJS 5.10.2(5)")
    residual = sheet.step(
        Text("Displacement left at the foot", "終点の除荷変位"),
        "δ_0r = (0.25 × {κ_0} × {T_ys} − 0.5 × {P_0}) × ({L_fp} + {κ_f} × {L_fA0}) / {AE}",
        (0.25 * friction * yielding - 0.5 * start) * tendon.held_back(transfer),
        "mm",
        "KJS eq. 4.11.22",
    )
    return Loop(start, residual, loading, given.alpha_1 * top, given.alpha_0 * foot)


def _creep_per_kn(given: LockoffRigorousInput, sheet: Sheet) -> float:
    sheet.given(N=given.ground_n_value, A_c=given.bearing_area_m2, α_c=given.creep_factor)
    spring = sheet.step(
        SUBGRADE,
        "k_v = 2.8 × {N} / 0.3 × (√{A_c} / 0.3)^(−3/4)",
        subgrade_reaction(2.8 * given.ground_n_value, given.bearing_area_m2),
        "MN/m³",
        "KJS eq. 4.7.2",
    )
    return given.creep_factor / (given.bearing_area_m2 * spring)


def _peak(loop: Loop, after_creep: float, creep_per_kn: float) -> float:
    """The least P_i from which set and creep together lead down the curve to P_r."""
    if not exceeds(after_creep, loop.start_kn):
        cause = Text(
            "The unloading curve ends at 0.1 T_ys, above this force",
            "除荷曲線の下限（0.1 T_ys）を下回っています",
        )
        raise CalculationError(("permanent_force_kn", cause))

    def surplus(peak: float) -> float:
        creep = creep_per_kn * loop.after_set(peak, after_creep)
        return loop.given_back_mm(peak, after_creep) - SET_MM - creep

    # Up to about 130 × P_r, far beyond any tendon.
    for low, high in pairwise(after_creep * 1.05**step for step in range(101)):
        if surplus(high) >= 0:
            peak = root(surplus, low, high)
            if loop.only_shortens(peak, after_creep):
                return peak
            cause = Text(
                "These coefficients give no usable unloading curve at this force",
                "この諸係数とプレストレスでは、適正な除荷曲線になりません",
            )
            raise CalculationError(("permanent_force_kn", cause))
    cause = Text(
        "The ground creeps more than any jack force makes up for. Enlarge the bearing body",
        "地盤クリープが大きく、緊張力では補えません。受圧体を大きくしてください",
    )
    raise CalculationError(("bearing_area_m2", cause))


def _show_solution(loop: Loop, peak: float, lockoff: float, creep: float, sheet: Sheet) -> float:
    """Prints the solution, then puts it back into the equations that it was found from."""
    solved, curve = "KJS 4.11(6)", "KJS eq. 4.11.15"
    sheet.step(EXACT_INITIAL, "P_i = P: δ_i − δ_r(P_r) = S_t + δ_c", peak, "kN", solved)
    label = Text("Displacement at P_i", "P_iでの頭部変位")
    equation = "δ_i = ({P_i} − {P_0}) / {K_f}"
    sheet.step(label, equation, loop.loaded_mm(peak), "mm", "KJS eq. 4.11.12")
    label = Text("Term of the unloading curve", "除荷曲線の係数")
    linear, square, cubic = loop.terms(peak)
    top, foot, span = "1 / ({α_1} × {K_r1})", "1 / ({α_0} × {K_r0})", "({P_0} − {P_i})"
    for equation, value in (
        (f"A_1 = {top}", linear),
        (f"A_3 = ({span} × ({foot} + {{A_1}}) − 2 × ({{δ_0r}} − {{δ_i}})) / {span}³", cubic),
        (f"A_2 = 0.5 × (({foot} − {{A_1}}) / {span} − 3 × {{A_3}} × {span})", square),
    ):
        sheet.step(label, equation, value, "", curve)
    sheet.step(LOCKOFF, "P_t = P: δ_i − δ_r(P) = {S_t}", lockoff, "kN", solved)
    sheet.step(SET_LOSS, "ΔP_st = {P_i} − {P_t}", peak - lockoff, "kN", "KJS ref. eq. 3.4.5")
    sheet.step(CREEP, "δ_c = {α_c} × {P_t} / ({A_c} × {k_v})", creep, "mm", "KJS eq. 4.7.2")
    for label, symbol, fall, value in (
        (Text("Proof: the set", "検算：セット量"), "Δδ_t", "{ΔP_st}", SET_MM),
        (
            Text("Proof: set and creep", "検算：セット量＋クリープ"),
            "Δδ_r",
            "({P_i} − {P_r})",
            SET_MM + creep,
        ),
    ):
        formula = f"{{A_1}} × {fall} − {{A_2}} × {fall}² + {{A_3}} × {fall}³"
        sheet.step(label, f"{symbol} = {formula}", value, "mm", curve)
    return sheet.step(INITIAL, "P_i = ⌈{P_i} / 5⌉ × 5", round_up(peak, 5), "kN", "KJS table 5.11.4")


def _warn_of_ranges(given: LockoffRigorousInput, sheet: Sheet) -> None:
    bond_type = given.spec.bond_type or "ecf_strand"
    if bond_type != "compression" and (bond_type == "ecf_strand") != (given.strand_type == "ecf"):
        message = Text(
            "The strand type, which sets the relaxation, differs from the spec's bond type "
            "(bond_type), which sets P_M.",
            "PC鋼より線の種類（リラクセーションに使用）と、規格のアンカー体型式"
            "(bond_type)（P_Mに使用）が一致しません。",
        )
        sheet.warn("strand_type", message)
    for name, (low, high) in _USUAL.items():
        if not low <= getattr(given, name) <= high:
            message = Text(
                "{name} is usually {low:g} to {high:g}.", "{name}の推奨値は{low:g}～{high:g}です。"
            )
            symbol = {"creep_factor": "α_c", "alpha_1": "α_1", "alpha_0": "α_0"}[name]
            sheet.warn(name, message.format(name=symbol, low=low, high=high))


LOCKOFF_RIGOROUS = Calculation(
    name="lockoff-rigorous",
    title=Text("Lock-off: rigorous method", "定着プレストレス（厳密法）"),
    clause="KJS 4.11(6), ref. eq. 3.3.1–3.4.6",
    function=lockoff_rigorous,
    example={
        **JACKED_EXAMPLE,
        "permanent_force_kn": 710,
        "ground_n_value": 30,
        "bearing_area_m2": 4.3,
    },
    words=STRAND_WORDS,
)
