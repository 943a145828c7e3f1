"""The design force that gives a slope its required restraint, and the specs that carry it."""

from statistics import fmean
from typing import Annotated, Literal

from calc_core.declaration import Calculation, CalculationError, labelled, quantity
from calc_core.design import symbols
from calc_core.design.allowable import (
    FIELD_WORDS,
    STATE_WORDS,
    FieldInput,
    StateInput,
    allowable_kn,
    show_allowable,
)
from calc_core.design.arithmetic import cos, sin, tan
from calc_core.design.composing import row_name
from calc_core.design.inputs import DESIGN_FORCE, Inclination, SlipAngle, Spacing
from calc_core.design.layout import MOST_LOAD_SKEW_DEG, LoadAngle
from calc_core.limits import exceeds
from calc_core.record import Record
from calc_core.sheet import OWN_RULE, Result, Sheet
from calc_core.specs import EHD_SPECS, Spec
from calc_core.text import Text, prefixed

CLAUSE = "KJS eq. 4.2.2"
EFFECT = Text("Anchor effect", "アンカー効果")
ROWS = Text("Rows", "段")
AVERAGING_WORDS = {
    "sum": Text("Sum of the rows", "各段の合計"),
    "mean_angle": Text("Mean angle", "平均角"),
}

RESTRAINT = Text("Required restraint", "必要抑止力")
SlipFriction = Annotated[
    float,
    quantity(Text("Friction angle of the slip surface", "すべり面の内部摩擦角"), "°", ge=0, lt=90),
]
Averaging = Annotated[
    Literal["sum", "mean_angle"], labelled(Text("Effect of the rows", "アンカー効果の求め方"))
]


class SlopeRow(Record):
    inclination_deg: Inclination
    slip_angle_deg: SlipAngle

    @property
    def combined_deg(self) -> float:
        return self.inclination_deg + self.slip_angle_deg


class SlopeForceInput(Record):
    required_restraint_kn_m: Annotated[float, quantity(RESTRAINT, "kN/m", ge=0, le=1e6)]
    spacing_m: Spacing
    friction_angle_deg: SlipFriction
    rows: Annotated[list[SlopeRow], labelled(ROWS, min_length=1, max_length=100)]
    averaging: Averaging = "sum"
    field: FieldInput = "civil"
    state: StateInput = "long_term"
    load_angle_deg: LoadAngle = None


class SlopeForceResult(Result):
    design_force_kn: Annotated[float, labelled(DESIGN_FORCE, "kN")]
    spec_ehd5: Annotated[str | None, labelled(Text("Smallest EHD5 spec", "EHD5の最小規格"))]
    spec_ehd6: Annotated[str | None, labelled(Text("Smallest EHD6 spec", "EHD6の最小規格"))]


def slope_design_force(given: SlopeForceInput) -> SlopeForceResult:
    sheet = Sheet(symbols.SLOPE)
    force = show_design_force(given, sheet)
    names = []
    for series in ("EHD5", "EHD6"):
        spec = smallest_spec(series, force, given.field, given.state)
        names.append(spec.spec if spec else None)
        if spec:
            check_spec(spec, force, given.field, given.state, sheet)
        else:
            sheet.warn("design_force_kn", no_spec_in(series))
    if not any(names):
        check_spec(EHD_SPECS["EHD6-14H"], force, given.field, given.state, sheet)
    return SlopeForceResult(
        design_force_kn=force, spec_ehd5=names[0], spec_ehd6=names[1], **sheet.parts()
    )


def smallest_spec(series: str, force_kn: float, field: str, state: str) -> Spec | None:
    of_series = (spec for name, spec in EHD_SPECS.items() if name.startswith(series))
    return next(
        (spec for spec in of_series if not exceeds(force_kn, allowable_kn(spec, field, state))),
        None,
    )


def no_spec_in(series: str) -> Text:
    return Text(
        "No {series} spec carries the design force. Add rows or narrow the spacing.",
        "設計アンカー力を満たす{series}の規格がありません。段数を増やすか間隔を狭めてください。",
    ).format(series=series)


def check_spec(spec: Spec, force_kn: float, field: str, state: str, sheet: Sheet) -> None:
    allowable = show_allowable(spec, field, state, sheet)
    label = Text(f"T_d ≤ T_as {spec.spec}".strip(), f"許容耐力の照査 {spec.spec}".strip())
    sheet.check(label, force_kn, allowable, "kN", "KJS 4.2.3")


def show_design_force(given: SlopeForceInput, sheet: Sheet) -> float:
    sheet.given(
        P_r=given.required_restraint_kn_m,
        a_p=given.spacing_m,
        φ=given.friction_angle_deg,
        N=len(given.rows),
    )
    effect = _summed(given, sheet) if given.averaging == "sum" else _by_mean_angle(given, sheet)
    symbol = "e"
    if given.load_angle_deg:
        effect, symbol = _less_skew(given, given.load_angle_deg, effect, sheet), "e_B"
    if not exceeds(effect, 0):
        cause = Text(
            "At these angles the anchors give no restraint", "この角度では抑止効果がありません"
        )
        raise CalculationError(("rows", cause))
    for number, row in enumerate(given.rows, 1):
        if exceeds(row.combined_deg, 90):
            message = Text(
                "Inclination and slip angle add up to over 90°, so the anchor pulls downhill.",
                "合成角が90°を超え、アンカー力がすべり方向に働きます。",
            )
            sheet.warn("rows", prefixed(row_name(number), message))
    force = given.required_restraint_kn_m * given.spacing_m / effect
    return sheet.step(DESIGN_FORCE, f"T_d = {{P_r}} × {{a_p}} / {{{symbol}}}", force, "kN", CLAUSE)


def _less_skew(given: SlopeForceInput, skew_deg: float, effect: float, sheet: Sheet) -> float:
    """KJS 4.3(3) asks for a higher T_d but gives no formula.

    Only cos θ_B of an anchor's horizontal part lies in the plane of sliding. The rest is lost.
    """
    if exceeds(abs(skew_deg), MOST_LOAD_SKEW_DEG):
        message = Text(
            "KJS table 4.3.1 allows a skew from the load of 25° at most.",
            "作用荷重方向差は25°以下とします（KJS表4.3.1）。",
        )
        sheet.warn("load_angle_deg", message)
    friction = given.friction_angle_deg
    angles = [(row.inclination_deg, row.slip_angle_deg) for row in given.rows]
    if given.averaging == "mean_angle":
        inclinations, slips = zip(*angles, strict=True)
        angles = [(fmean(inclinations), fmean(slips))] * len(angles)
    sheet.given(θ_B=skew_deg)
    horizontal = sheet.step(
        Text("Effect of the horizontal parts", "水平分力によるアンカー効果"),
        "e_h = Σ cos α × (cos θ + sin θ × tan {φ})",
        sum(cos(inclination) * _effect(slip, friction) for inclination, slip in angles),
        "",
        OWN_RULE,
    )
    return sheet.step(
        Text("Anchor effect with the skew", "作用荷重方向差を考慮したアンカー効果"),
        "e_B = {e} − max(0, {e_h}) × (1 − cos {θ_B})",
        effect - max(0, horizontal) * (1 - cos(skew_deg)),
        "",
        OWN_RULE,
    )


def _effect(combined_deg: float, friction_deg: float) -> float:
    return cos(combined_deg) + sin(combined_deg) * tan(friction_deg)


def _summed(given: SlopeForceInput, sheet: Sheet) -> float:
    total = 0.0
    for number, row in enumerate(given.rows, 1):
        sheet.given(α=row.inclination_deg, θ=row.slip_angle_deg)
        total += sheet.step(
            prefixed(row_name(number), EFFECT),
            f"e_{number} = cos({{α}} + {{θ}}) + sin({{α}} + {{θ}}) × tan {{φ}}",
            _effect(row.combined_deg, given.friction_angle_deg),
            "",
            CLAUSE,
        )
    terms = " + ".join(f"{{e_{number}}}" for number in range(1, len(given.rows) + 1))
    return sheet.step(EFFECT, f"e = {terms}", total, "", CLAUSE)


def _by_mean_angle(given: SlopeForceInput, sheet: Sheet) -> float:
    sheet.given(
        Σα=sum(row.inclination_deg for row in given.rows),
        Σθ=sum(row.slip_angle_deg for row in given.rows),
    )
    mean = sheet.step(
        Text("Mean combined angle", "平均合成角"),
        "β = ({Σα} + {Σθ}) / {N}",
        fmean(row.combined_deg for row in given.rows),
        "°",
        "KJS 4.2.1(1)",
    )
    effect = len(given.rows) * _effect(mean, given.friction_angle_deg)
    return sheet.step(EFFECT, "e = {N} × (cos {β} + sin {β} × tan {φ})", effect, "", CLAUSE)


SLOPE_DESIGN_FORCE = Calculation(
    name="slope-design-force",
    title=Text("Design force for a slope", "のり面・斜面の設計アンカー力"),
    clause="KJS 4.2.1, 4.2.3",
    function=slope_design_force,
    example={
        "required_restraint_kn_m": 450,
        "spacing_m": 2.5,
        "friction_angle_deg": 25,
        "rows": [
            {"inclination_deg": 44.7, "slip_angle_deg": angle}
            for angle in (17.5, 23.71, 29.65, 35.43, 41.11)
        ],
    },
    words=AVERAGING_WORDS | FIELD_WORDS | STATE_WORDS,
)
