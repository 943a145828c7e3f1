"""The lift-off force, its stage and the tendon's stiffness, from a jack's raw readings."""

from dataclasses import replace
from typing import Annotated, Any

from calc_core.declaration import Calculation, CalculationError, labelled, quantity
from calc_core.limits import exceeds
from calc_core.maintenance import control_limits as control
from calc_core.maintenance import symbols
from calc_core.maintenance.curve_drawing import (
    DISPLACEMENT,
    FIRST_LINE,
    LOAD,
    READINGS,
    SECOND_LINE,
    curve_drawing,
)
from calc_core.maintenance.curve_fit import (
    CurveReading,
    Line,
    Outcome,
    compliance_of,
    crossing,
    read_curve,
)
from calc_core.maintenance.curve_review import curve_causes, free_stiffness
from calc_core.maintenance.jack_limit import (
    JACK_LIMIT,
    LIMIT_FORCE,
    JackLimitInput,
    JackLimitResult,
    jack_limit,
)
from calc_core.maintenance.stage import (
    DESIGN_FORCE,
    LIFTOFF_FORCE,
    Stage,
    stage_limits,
    stage_of,
    stage_unlifted,
)
from calc_core.record import Record
from calc_core.sheet import OWN_RULE, Result, Sheet, joined
from calc_core.specs import ELASTIC_MODULUS
from calc_core.text import Text

OUTCOME_NAMES: dict[str, Text] = {
    "lifted": Text("Lifted off", "リフトオフあり"),
    "not_lifted": Text("Did not lift", "リフトオフせず"),
    "slipped": Text("Slipped", "すべり・引抜け"),
}

HIGHEST_LOAD = Text("Highest load", "最大荷重")
LIFTOFF_DISPLACEMENT = Text("Displacement at lift-off", "リフトオフ点の変位")
STIFFNESS = Text("Stiffness after lift-off", "リフトオフ後の剛性")

_SLIPPED = Text(
    "The load stalled or fell while the displacement ran on: the tendon or the bond zone slipped.",
    "荷重が停滞または低下したまま変位が進行しています。テンドンのすべりか引抜けが生じています。",
)
_NOT_LIFTED = Text(
    "The head did not lift, so the force is at least {load:g} kN.",
    "リフトオフしていないため、アンカー力は{load:g} kN以上です。",
)
_MOVED = Text(
    "The lines were set by the engineer. The automatic reading is kept beside the result.",
    "直線は技術者が指定したものです。自動判定の結果も併記しています。",
)
_OVER_LIMIT = Text("The highest load exceeded P_M.", "最大荷重が限界緊張力P_Mを超えています。")
_NO_AREA = Text(
    "The spec has no area (area_mm2), so the stiffness is not judged.",
    "規格に断面積(area_mm2)がないため、剛性は判定していません。",
)
_NO_STRETCH = Text(
    "Too little of the test lies between lift-off and P_M to judge the stiffness.",
    "リフトオフからP_Mまでの測定値が少ないため、剛性は判定していません。",
)


class Reading(Record):
    load_kn: Annotated[float, quantity(LOAD, "kN", le=1e6)]
    displacement_mm: Annotated[float, quantity(DISPLACEMENT, "mm", ge=-1e6, le=1e6)]


class CurveInput(JackLimitInput):
    design_force_kn: Annotated[float, quantity(DESIGN_FORCE, "kN", gt=0)]
    free_length_m: Annotated[float, quantity(Text("Free length", "自由長"), "m", gt=0)]
    readings: Annotated[list[Reading], labelled(READINGS, max_length=20_000)]
    tolerance: Annotated[
        float, quantity(Text("Tolerance of the control limits", "変位限界係数"), gt=0, lt=1)
    ] = control.USUAL_TOLERANCE
    first_line: Annotated[
        list[Reading] | None, labelled(FIRST_LINE, min_length=2, max_length=2)
    ] = None
    second_line: Annotated[
        list[Reading] | None, labelled(SECOND_LINE, min_length=2, max_length=2)
    ] = None


class CurveResult(Result):
    outcome: Annotated[Outcome, labelled(Text("Outcome", "試験結果"))]
    liftoff_force_kn: Annotated[float | None, labelled(LIFTOFF_FORCE, "kN")]
    liftoff_displacement_mm: Annotated[float | None, labelled(LIFTOFF_DISPLACEMENT, "mm")]
    stage: Annotated[Stage | None, labelled(Text("Stage", "ステージ"))]
    needs_review: Annotated[
        bool, labelled(Text("Needs an engineer's review", "技術者の確認が必要"))
    ] = False
    stiffness_ok: Annotated[
        bool | None, labelled(Text("Within the control limits", "管理限界内"))
    ] = None
    stiffness_kn_mm: Annotated[float | None, labelled(STIFFNESS, "kN/mm")] = None
    expected_displacement_mm: Annotated[float | None, labelled(control.EXPECTED, "mm")] = None
    lower_limit_mm: Annotated[float | None, labelled(control.LOWER, "mm")] = None
    upper_limit_mm: Annotated[float | None, labelled(control.UPPER, "mm")] = None
    highest_load_kn: Annotated[float, labelled(HIGHEST_LOAD, "kN")]
    limit_force_kn: Annotated[float, labelled(LIMIT_FORCE, "kN")]
    automatic_outcome: Annotated[Outcome, labelled(Text("Automatic outcome", "自動判定の結果"))]
    automatic_force_kn: Annotated[
        float | None, labelled(Text("Automatic lift-off force", "自動判定のリフトオフ力"), "kN")
    ]
    lifted_from_start: Annotated[
        bool, labelled(Text("Lifted from the first reading", "測定開始時からリフトオフ"))
    ]
    first_line: Annotated[list[Reading] | None, labelled(FIRST_LINE)]
    second_line: Annotated[list[Reading] | None, labelled(SECOND_LINE)]


def liftoff_curve(given: CurveInput) -> CurveResult:
    jack = jack_limit(given)
    sheet = Sheet(
        symbols.CURVE,
        P_M=jack.limit_force_kn,
        L_f=given.free_length_m,
        L_A=given.bond_length_m,
        α_LF=given.tolerance,
        E=ELASTIC_MODULUS,
    )
    control.check_free_length(given.free_length_m, sheet)
    _refuse_impossible_load(given)
    points = [(each.load_kn, each.displacement_mm) for each in given.readings]
    automatic = read_curve(
        [load for load, _ in points],
        [move for _, move in points],
        free_stiffness(given.spec, given.free_length_m),
    )
    curve = _with_moved_lines(given, automatic)
    _warn(given, automatic, curve, jack.limit_force_kn, sheet)
    causes = curve_causes(
        curve,
        given.spec,
        given.design_force_kn,
        given.free_length_m,
        _bond_free_length(given, jack),
        given.tolerance,
    )
    for cause in causes:
        if cause not in curve.doubts:
            sheet.warn("needs_review", cause)
    sheet.step(HIGHEST_LOAD, "P_max = max(P)", curve.highest_load_kn, "kN", "KJS 6.3(5)")
    stage = _stage(given, curve, sheet)
    judged, limits = _stiffness(given, curve, jack, sheet)
    sheet.draw(curve_drawing(points, curve, jack.limit_force_kn, limits))
    return CurveResult(
        outcome=curve.outcome,
        liftoff_force_kn=curve.force_kn,
        liftoff_displacement_mm=curve.displacement_mm,
        stage=stage,
        needs_review=bool(causes),
        highest_load_kn=curve.highest_load_kn,
        limit_force_kn=jack.limit_force_kn,
        automatic_outcome=automatic.outcome,
        automatic_force_kn=automatic.force_kn,
        lifted_from_start=curve.lifted_from_start,
        first_line=_as_readings(curve.first_line),
        second_line=_as_readings(curve.second_line),
        **judged,
        **joined(jack, sheet),
    )


def _refuse_impossible_load(given: CurveInput) -> None:
    for number, reading in enumerate(given.readings):
        if reading.load_kn > 1.5 * given.spec.ultimate_kn:
            cause = Text(
                "The load is far beyond the tendon's ultimate capacity. Check it and the spec",
                "荷重が極限耐力を大きく超えています。測定値と規格を確認してください",
            )
            raise CalculationError((f"readings.{number}.load_kn", cause))


def _with_moved_lines(given: CurveInput, automatic: CurveReading) -> CurveReading:
    if given.first_line is None and given.second_line is None:
        return automatic
    first = _as_line(given.first_line) or automatic.first_line
    second = _as_line(given.second_line) or automatic.second_line
    if first is None or second is None:
        cause = Text(
            "Give both lines: none was found in the readings",
            "測定値から直線が得られないため、2本とも指定してください",
        )
        raise CalculationError(("second_line" if first else "first_line", cause))
    force, move = crossing(first, second)
    top = automatic.highest_load_kn
    if exceeds(force, top):
        cause = Text("The lines meet above the highest load", "2本の直線の交点が最大荷重を超えます")
        raise CalculationError(("second_line", cause))
    moved = CurveReading("lifted", top, force, move, first, second, steps_after_liftoff=2)
    return replace(moved, joined_readings=automatic.joined_readings)


def _warn(
    given: CurveInput, automatic: CurveReading, curve: CurveReading, limit: float, sheet: Sheet
) -> None:
    if automatic.outcome == "slipped":
        sheet.warn("readings", _SLIPPED)
    if curve.outcome == "not_lifted" and not curve.doubts:
        sheet.warn("readings", _NOT_LIFTED.format(load=curve.highest_load_kn))
    for doubt in automatic.doubts:
        sheet.warn("readings", doubt)
    if curve is not automatic:
        sheet.warn("first_line" if given.first_line else "second_line", _MOVED)
    # A jack is not set more finely than this.
    if curve.highest_load_kn > 1.01 * limit:
        sheet.warn("limit_force_kn", _OVER_LIMIT)
    if not 0.1 <= given.tolerance <= 0.2:
        message = Text(
            "The manual's tolerance is 0.10 to 0.20.", "変位限界係数の標準は0.10～0.20です。"
        )
        sheet.warn("tolerance", message)


def _stage(given: CurveInput, curve: CurveReading, sheet: Sheet) -> Stage | None:
    if curve.force_kn is None or curve.displacement_mm is None:
        held = curve.outcome == "not_lifted" and not curve.lifted_from_start
        top = min(stage_limits(given.spec))
        # Only a least force is known, which can fail the check but never meet it.
        if held and exceeds(curve.highest_load_kn, top):
            label = Text("P_max ≤ top of stage II", "P_max ≤ ステージII上限")
            sheet.check(label, curve.highest_load_kn, top, "kN", "KJS table 6.3.5")
        return "V" if held and stage_unlifted(given.spec, curve.highest_load_kn) == "V" else None
    assert curve.first_line and curve.second_line
    (start, first), (other_start, second) = map(_equation, (curve.first_line, curve.second_line))
    for number, name, (at_zero, slope) in (
        (1, FIRST_LINE, (start, first)),
        (2, SECOND_LINE, (other_start, second)),
    ):
        label = Text(f"{name.en}: displacement at no load", f"{name.ja}の切片")
        sheet.step(label, f"a_{number} = δ(P = 0)", at_zero, "mm", OWN_RULE)
        label = Text(f"{name.en}: displacement per load", f"{name.ja}の単位荷重あたり変位")
        sheet.step(label, f"c_{number} = Δδ / ΔP", slope, "mm/kN", OWN_RULE)
    equation = "P_e0 = ({a_1} − {a_2}) / ({c_2} − {c_1})"
    sheet.step(LIFTOFF_FORCE, equation, curve.force_kn, "kN", "KJS 6.3(5)")
    equation = "δ_e0 = {a_1} + {c_1} × {P_e0}"
    sheet.step(LIFTOFF_DISPLACEMENT, equation, curve.displacement_mm, "mm", "KJS 6.3(5)")
    limits = stage_limits(given.spec)
    label, clause = Text("T_d ≤ P_e0", "T_d ≤ P_e0"), "KJS table 6.3.5"
    sheet.check(label, given.design_force_kn, curve.force_kn, "kN", clause)
    label = Text("P_e0 ≤ top of stage II", "P_e0 ≤ ステージII上限")
    sheet.check(label, curve.force_kn, min(limits), "kN", clause)
    return stage_of(given.spec, given.design_force_kn, curve.force_kn)


def _stiffness(
    given: CurveInput, curve: CurveReading, jack: JackLimitResult, sheet: Sheet
) -> tuple[dict[str, Any], control.ControlLimits | None]:
    force, move, area = curve.force_kn, curve.displacement_mm, given.spec.area_mm2
    if force is None or move is None or not curve.first_line or not curve.second_line:
        return {}, None
    if area is None:
        sheet.warn("area_mm2", _NO_AREA)
        return {}, None
    rise = jack.limit_force_kn - force
    if rise <= 0:
        sheet.warn("stiffness_ok", _NO_STRETCH)
        return {}, None
    sheet.given(A=area, P_p=_pullout(jack))
    bond_free_length = sheet.step(
        Text("Free length within the bond zone", "基本アンカー体自由長"),
        "L_fA0 = {P_M} / ({P_p} / {L_A})",
        _bond_free_length(given, jack),
        "m",
        "KJS eq. 4.11.4",
    )
    limits = control.control_limits(
        sheet,
        rigidity=area * ELASTIC_MODULUS,
        free_length_m=given.free_length_m,
        bond_free_length_m=bond_free_length,
        tolerance=given.tolerance,
        rise_kn=rise,
        liftoff_mm=move,
    )
    judged: dict[str, Any] = {
        "expected_displacement_mm": limits.expected_mm,
        "lower_limit_mm": limits.lower_mm,
        "upper_limit_mm": limits.upper_mm,
    }
    if curve.steps_after_liftoff < 2:
        sheet.warn("stiffness_ok", _NO_STRETCH)
        return judged, limits
    compliance = _equation(curve.second_line)[1]
    rig = control.rig_compliance(_equation(curve.first_line)[1], compliance)
    is_ok = control.judge(sheet, limits, move, compliance * rise, rig * rise)
    return judged | {"stiffness_ok": is_ok, "stiffness_kn_mm": 1 / compliance}, limits


def _pullout(jack: JackLimitResult) -> float:
    return min(filter(None, (jack.bond_capacity_kn, jack.friction_capacity_kn)))


def _bond_free_length(given: CurveInput, jack: JackLimitResult) -> float:
    return jack.limit_force_kn * given.bond_length_m / _pullout(jack)


def _equation(line: Line) -> tuple[float, float]:
    """(a, c) of δ = a + c P."""
    (load, move), slope = line[0], compliance_of(line)
    return move - slope * load, slope


def _as_line(points: list[Reading] | None) -> Line | None:
    if points is None:
        return None
    one, other = points
    return (one.load_kn, one.displacement_mm), (other.load_kn, other.displacement_mm)


def _as_readings(line: Line | None) -> list[Reading] | None:
    return [Reading(load_kn=load, displacement_mm=move) for load, move in line] if line else None


# Made-up readings.
_EXAMPLE_MM = (0.22, 0.45, 0.64, 0.86, 1.07, 1.25, 1.43, 1.65, 4.41, 10.84, 17.42)

LIFTOFF_CURVE = Calculation(
    name="liftoff-curve",
    title=Text("Lift-off force from jack readings", "荷重－変位曲線によるリフトオフ力"),
    clause="KJS 6.3(5)–(7), eq. 6.3.1–6.3.4",
    function=liftoff_curve,
    words=OUTCOME_NAMES,
    example={
        **JACK_LIMIT.example,
        "design_force_kn": 383.8,
        "free_length_m": 9,
        "readings": [
            {"load_kn": 60 + 50 * step, "displacement_mm": move}
            for step, move in enumerate(_EXAMPLE_MM)
        ],
    },
)
