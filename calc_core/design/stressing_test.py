"""Suitability and acceptance tests: the load programme, and the verdict on the readings."""

import math
from typing import Annotated, Any, Literal

from calc_core.declaration import Calculation, labelled, quantity
from calc_core.design import symbols
from calc_core.design.cycle import (
    GAUGE_PLAY,
    Coefficients,
    Cycle,
    Reading,
    last_cycle,
    run_on_mm,
    show_coefficients,
)
from calc_core.design.friction import (
    DISPLACEMENT_AXIS,
    FORCE_AXIS,
    INITIAL_FRICTION,
    JACKED_EXAMPLE,
    LOWER_RATIO,
    PAST_LOAD,
    TRANSFER,
    UPPER_RATIO,
    JackedAnchor,
    show_tendon,
)
from calc_core.design.inputs import MOST_KN, DesignForce
from calc_core.design.programme import (
    STEPS,
    check_suitability_programme,
    planned_cycles,
    warn_of_few_steps,
)
from calc_core.design.pullout import INITIAL_LOAD, LOAD_STEPS, TEST_FORCE
from calc_core.design.stretch import LOWER, UPPER, show_limits, show_measured_stiffness
from calc_core.drawing import Drawing, Path
from calc_core.limits import exceeds, falls_short
from calc_core.maintenance.jack_limit import JackLimitResult, jack_limit
from calc_core.record import Record
from calc_core.sheet import OWN_RULE, Result, Sheet, joined
from calc_core.text import Text

STABLE_MM_MIN = 0.3
# Own rule: more than this with a falling load is a slip, not gauge noise.
MOST_RUN_ON_MM = 1.0

Verdict = Literal["passed", "stiff", "incomplete", "failed"]
WORDS = {
    "suitability": Text("Suitability test", "適性試験"),
    "acceptance": Text("Acceptance test", "確認試験"),
    "passed": Text("Passed", "合格"),
    "stiff": Text("Too stiff: to be reviewed", "変位過小（要検討）"),
    "incomplete": Text("Incomplete: not passed", "記録不足（未合格）"),
    "failed": Text("Failed", "不合格"),
} | {f"cycle_{n}": Text(f"Cycle {n}", f"{n}サイクル") for n in range(1, len(STEPS) + 1)}
STRETCH = Text("Displacement at the highest load", "最大試験力での変位")
CREEP_RATE = Text("Movement at the end of the hold", "最大試験力保持終了時の変位速度")
_PREDICTED = Text("Predicted initial jack force", "予測初期緊張力")
_LINE_FROM = Text("Straight from this share of the peak", "直線区間の始点（最大試験力比）")


def suitability_tests_needed(anchors: int) -> int:
    """5% of the anchors and at least 3 (KJS 5.10.2(3)); all of them where there are fewer."""
    return min(anchors, max(3, math.ceil(anchors / 20)))


class StressingRecord(Record):
    """What is noted at the test, as against what the design says of the anchor."""

    kind: Annotated[Literal["suitability", "acceptance"], labelled(Text("Test", "試験の種類"))]
    predicted_initial_kn: Annotated[float | None, quantity(_PREDICTED, "kN", gt=0, le=MOST_KN)] = (
        None
    )
    pretensioned: Annotated[
        bool, labelled(Text("Pre-tensioned to P_M", "P_Mでプレ緊張済み"), strict=True)
    ] = True
    # In the order taken, ending with the last cycle. Without any, only the programme is given.
    readings: Annotated[list[Reading], labelled(Text("Readings", "計測値"), max_length=2000)] = []
    creep_mm_min: Annotated[float | None, quantity(CREEP_RATE, "mm/min", ge=0, le=1e4)] = None
    line_from: Annotated[float, quantity(_LINE_FROM, ge=0, le=0.8)] = 0.4


class _DesignedAnchor(JackedAnchor):
    design_force_kn: DesignForce


class StressingTestInput(StressingRecord, _DesignedAnchor):
    pass


class StressingTestResult(Result):
    test_force_kn: Annotated[float, labelled(TEST_FORCE, "kN")]
    initial_load_kn: Annotated[float, labelled(INITIAL_LOAD, "kN")]
    load_steps_kn: Annotated[list[float], labelled(LOAD_STEPS, "kN")]
    programme_kn: Annotated[
        dict[str, list[float]], labelled(Text("Loads in order (kN)", "載荷順序（kN）"))
    ]
    verdict: Annotated[Verdict | None, labelled(Text("Verdict", "判定"))] = None
    displacement_mm: Annotated[float | None, labelled(STRETCH, "mm")] = None
    lower_limit_mm: Annotated[float | None, labelled(LOWER, "mm")] = None
    upper_limit_mm: Annotated[float | None, labelled(UPPER, "mm")] = None
    kappa_f: Annotated[float | None, labelled(TRANSFER)] = None
    s_r1: Annotated[float | None, labelled(UPPER_RATIO)] = None
    s_r0: Annotated[float | None, labelled(LOWER_RATIO)] = None
    kappa_0: Annotated[float | None, labelled(INITIAL_FRICTION)] = None
    past_load_kn: Annotated[float | None, labelled(PAST_LOAD, "kN")] = None


def stressing_test(given: StressingTestInput) -> StressingTestResult:
    limit, sheet = jack_limit(given), Sheet(symbols.STRESSING)
    force = _test_force(given, limit.limit_force_kn, sheet)
    start = sheet.step(INITIAL_LOAD, "T_0 = 0.10 × {T_p}", force / 10, "kN", "KJS 5.10.2(5)")
    steps = [round(share * force, 1) for share in STEPS]
    judged = _judge(given, limit, force, sheet) if given.readings else {}
    return StressingTestResult(
        test_force_kn=force,
        initial_load_kn=start,
        load_steps_kn=steps,
        programme_kn=planned_cycles(given.kind, round(start, 1), steps),
        **judged,
        **joined(limit, sheet),
    )


def _test_force(given: StressingTestInput, most: float, sheet: Sheet) -> float:
    sheet.given(T_d=given.design_force_kn, P_M=most)
    wanted, formula = 1.25 * given.design_force_kn, "1.25 × {T_d}"
    if given.predicted_initial_kn is not None:
        sheet.given(P_i=given.predicted_initial_kn)
        wanted, formula = max(wanted, given.predicted_initial_kn), f"max({formula}, {{P_i}})"
    if exceeds(wanted, most):
        message = Text(
            "P_M keeps the test under the {wanted:.1f} kN that it should reach.",
            "P_Mの制限により、本来の最大試験力{wanted:.1f} kNまで載荷できません。",
        )
        sheet.warn("test_force_kn", message.format(wanted=wanted))
    equation = f"T_p = min({{P_M}}, {formula})"
    return sheet.step(TEST_FORCE, equation, min(most, wanted), "kN", "KJS 5.10.2(4)")


def _judge(
    given: StressingTestInput, limit: JackLimitResult, force: float, sheet: Sheet
) -> dict[str, Any]:
    cycle, most = last_cycle(given.readings), limit.limit_force_kn
    highest = max(each.load_kn for each in given.readings)
    if exceeds(highest, (1 + GAUGE_PLAY) * most):
        message = Text(
            "The load went beyond P_M, which may have harmed the anchor.",
            "試験力がP_Mを超えており、アンカーが損傷したおそれがあります。",
        )
        sheet.warn("readings", message)
    past = max(highest, most) if given.pretensioned else highest
    tendon = show_tendon(given, limit, past, sheet)
    span = cycle.peak.load_kn - cycle.loading[0].load_kn
    measured = show_measured_stiffness(cycle, given.line_from, sheet)
    stretch = sheet.step(
        STRETCH, "δ = ({P_p} − {P_0}) / {K_m}", span / measured, "mm", "KJS 5.10.2(6)"
    )
    lower, upper = show_limits(tendon, span, sheet)
    holds = _check_holding(given, cycle, force, sheet)
    holds &= sheet.check(Text("δ ≤ δ_U", "変位 ≤ 上限変位"), stretch, upper, "mm", "KJS 5.10.2(6)")
    in_range = sheet.check(
        Text("δ_L ≤ δ", "下限変位 ≤ 変位"), lower, stretch, "mm", "KJS 5.10.2(6)"
    )
    found = show_coefficients(cycle, tendon, measured, given.spec.yield_kn, sheet)
    verdict = _verdict(holds, in_range, found, sheet)
    if not _check_programme(given, cycle, sheet) and verdict != "failed":
        verdict = "incomplete"
    sheet.draw(_drawing(given, cycle, (stretch, lower, upper)))
    return found._asdict() | {
        "verdict": verdict,
        "displacement_mm": stretch,
        "lower_limit_mm": lower,
        "upper_limit_mm": upper,
        "past_load_kn": past,
    }


def _check_holding(given: StressingTestInput, cycle: Cycle, force: float, sheet: Sheet) -> bool:
    reached = Text("The load reached 98% of T_p", "最大試験力の98%に到達")
    proved = Text("The load reached T_d", "設計アンカー力に到達")
    run_on = Text("No slip while the load fell", "除荷中の引抜けなし")
    holds = [
        sheet.check(reached, (1 - GAUGE_PLAY) * force, cycle.peak.load_kn, "kN", OWN_RULE),
        sheet.check(proved, given.design_force_kn, cycle.peak.load_kn, "kN", OWN_RULE),
        sheet.check(run_on, run_on_mm(given.readings), MOST_RUN_ON_MM, "mm", OWN_RULE),
    ]
    if given.creep_mm_min is None:
        message = Text(
            "The movement at the end of the hold is not given, so creep is not checked.",
            "保持中の変位速度が未入力のため、変位の安定は照査していません。",
        )
        sheet.warn("creep_mm_min", message)
    else:
        rate = given.creep_mm_min
        holds.append(sheet.check(CREEP_RATE, rate, STABLE_MM_MIN, "mm/min", "KJS 5.10.2(5)"))
    if falls_short(cycle.line_start(given.line_from).load_kn, 0.29 * given.spec.yield_kn):
        message = Text(
            "The straight line starts under 0.29 T_ys, where initial friction can bend it.",
            "直線区間の始点が0.29 T_ys未満で、初期摩擦の影響を受けるおそれがあります。",
        )
        sheet.warn("line_from", message)
    return all(holds)


def _check_programme(given: StressingTestInput, cycle: Cycle, sheet: Sheet) -> bool:
    if given.kind == "acceptance":
        warn_of_few_steps(cycle, sheet)
        return True
    return check_suitability_programme(
        given.readings, given.creep_mm_min, given.spec.yield_kn, sheet
    )


def _verdict(holds: bool, in_range: bool, found: Coefficients, sheet: Sheet) -> Verdict:
    if not holds:
        message = Text(
            "The anchor is not proven: its bond may have given way. Review whether it can go "
            "into service.",
            "性能を確認できません。付着切れや摩擦切れの有無と、供用の可否を検討してください。",
        )
    elif found.kappa_f is None:
        message = Text(
            "No friction explains so little stretch: the free length may be grouted fast.",
            "摩擦では説明できないほど変位が小さく、自由長が固着しているおそれがあります。",
        )
    elif not in_range:
        message = Text(
            "Friction in the free length is high. Pre-tension again, or allow for more set loss.",
            "自由長摩擦が大きい状態です。増プレ緊張を行うか、セットロスの増加を見込んでください。",
        )
    else:
        return "passed"
    sheet.warn("verdict", message)
    return "stiff" if holds and found.kappa_f else "failed"


def _drawing(given: StressingTestInput, cycle: Cycle, spans: tuple[float, float, float]) -> Drawing:
    stretch, lower, upper = spans
    zero, peak = cycle.peak.displacement_mm - stretch, cycle.peak.load_kn
    origin = (zero, cycle.loading[0].load_kn)
    points = [(each.displacement_mm, each.load_kn) for each in given.readings]
    return Drawing(
        title=WORDS[given.kind],
        x_title=DISPLACEMENT_AXIS,
        y_title=FORCE_AXIS,
        paths=[
            Path(
                points=[(zero + lower, peak), origin, (zero + upper, peak)],
                style="limit",
                name=Text("Limits", "上限・下限変位"),
            ),
            Path(points=points, name=Text("Readings", "計測値")),
            Path(points=points, is_dotted=True),
        ],
    )


STRESSING_TEST = Calculation(
    name="stressing-test",
    title=Text("Suitability and acceptance tests", "適性試験・確認試験"),
    clause="KJS 5.10.2–5.10.3, ref. eq. 3.2.1–3.2.9",
    function=stressing_test,
    # Made-up readings.
    example={
        **JACKED_EXAMPLE,
        "design_force_kn": 710,
        "kind": "acceptance",
        "predicted_initial_kn": 950,
        "creep_mm_min": 0.1,
        "readings": [
            {"load_kn": load, "displacement_mm": displacement}
            for load, displacement in zip(
                (95, 380, 570, 760, 855, 950, 855, 760, 570, 380, 95),
                (0, 52, 88, 124, 142, 160, 156, 147, 118, 76, 5),
                strict=True,
            )
        ],
    },
    words=WORDS,
)
