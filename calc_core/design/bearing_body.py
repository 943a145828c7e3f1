"""Whether the ground carries a bearing body, and holds it from sliding (KJS 4.5.1)."""

import math
from typing import Annotated, Literal

from calc_core.declaration import Calculation, labelled, quantity
from calc_core.design import symbols
from calc_core.design.allowable import STATE_WORDS, StateInput
from calc_core.design.arithmetic import cos, sin, tan
from calc_core.design.inputs import BearingArea, DesignForce, Inclination
from calc_core.design.layout import HorizontalAngle
from calc_core.limits import exceeds
from calc_core.record import Record
from calc_core.sheet import OWN_RULE, Result, Sheet
from calc_core.text import Text

# KJS table 4.1.11
_ULTIMATE_BEARINGS = (
    (Text("Hard rock, few cracks", "き裂が少ない均一硬岩"), 3000),
    (Text("Hard rock, many cracks", "き裂が多い硬岩"), 1800),
    (Text("Soft rock, hardpan", "軟岩・土丹"), 900),
    (Text("Dense gravel", "れき層（密実）"), 1800),
    (Text("Loose gravel", "れき層（密実でない）"), 900),
    (Text("Dense sand, N 30–50", "砂質地盤（密、N値30～50）"), 900),
    (Text("Medium sand, N 15–30", "砂質地盤（中位、N値15～30）"), 600),
    (Text("Very stiff clay, N 15–30", "粘性土（非常に硬い、N値15～30）"), 600),
    (Text("Stiff clay, N 8–15", "粘性土（硬い、N値8～15）"), 300),
    (Text("Medium clay, N 4–8", "粘性土（中位、N値4～8）"), 150),
)
BODY_WORDS = {
    "panel": Text("Bearing panel", "受圧板"),
    "frame": Text("Sprayed frame", "吹付のり枠"),
}

PRESSURE = Text("Ground pressure", "地盤反力度")
ALLOWABLE_BEARING = Text("Allowable bearing", "許容支持力")
LEAST_AREA = Text("Least area", "必要受圧面積")
SKEW = Text("Angle from the face's normal", "アンカー法線角")
SKEW_LIMIT = Text("Greatest angle without sliding", "アンカー法線角の滑動限界")

BodyKind = Annotated[Literal["panel", "frame"], labelled(Text("Bearing body", "受圧体の種類"))]
UltimateBearing = Annotated[
    float,
    quantity(Text("Ultimate bearing", "極限支持力"), "kN/m²", table=_ULTIMATE_BEARINGS, gt=0),
]
FaceAngle = Annotated[float, quantity(Text("Angle of the face", "のり面勾配角"), "°", gt=0, le=90)]
FaceFriction = Annotated[
    float, quantity(Text("Friction angle at the face", "設置地盤の内部摩擦角"), "°", ge=0, lt=90)
]


class BearingBodyInput(Record):
    design_force_kn: DesignForce
    body: BodyKind = "panel"
    bearing_area_m2: BearingArea
    ultimate_bearing_kpa: UltimateBearing
    face_angle_deg: FaceAngle
    inclination_deg: Inclination
    face_friction_deg: FaceFriction
    state: StateInput = "long_term"
    horizontal_angle_deg: HorizontalAngle = None


class BearingBodyResult(Result):
    pressure_kpa: Annotated[float, labelled(PRESSURE, "kN/m²")]
    allowable_bearing_kpa: Annotated[float, labelled(ALLOWABLE_BEARING, "kN/m²")]
    least_area_m2: Annotated[float, labelled(LEAST_AREA, "m²")]
    skew_deg: Annotated[float, labelled(SKEW, "°")]
    skew_limit_deg: Annotated[float, labelled(SKEW_LIMIT, "°")]


def bearing_body(given: BearingBodyInput) -> BearingBodyResult:
    # KJS table 4.1.10
    on_bearing, on_sliding = (2.0, 1.2) if given.state == "level2" else (3.0, 1.5)
    force, clause = given.design_force_kn, "KJS eq. 4.5.1"
    sheet = Sheet(
        symbols.BEARING_BODY, T_d=force, A=given.bearing_area_m2, q_u=given.ultimate_bearing_kpa
    )
    sheet.given(f_sb0=on_bearing, f_ss0=on_sliding, φ=given.face_friction_deg)
    sheet.given(θ_0=given.face_angle_deg, α=given.inclination_deg)
    pressure = sheet.step(
        PRESSURE, "w = {T_d} / {A}", force / given.bearing_area_m2, "kN/m²", clause
    )
    allowed = given.ultimate_bearing_kpa / on_bearing
    sheet.step(ALLOWABLE_BEARING, "q_a = {q_u} / {f_sb0}", allowed, "kN/m²", clause)
    least = sheet.step(LEAST_AREA, "A_0 = {T_d} / {q_a}", force / allowed, "m²", clause)
    sheet.check(Text("Bearing", "支持力安定"), pressure, allowed, "kN/m²", clause)
    skew = _angle_from_normal(given, sheet)
    limit = math.degrees(math.atan(tan(given.face_friction_deg) / on_sliding))
    sheet.step(SKEW_LIMIT, "δ_L = tan⁻¹(tan {φ} / {f_ss0})", limit, "°", "KJS eq. 4.5.3")
    # KJS 4.5.1(3) spares a frame the check because it is within 15° of square.
    if given.body == "panel" or exceeds(skew, 15):
        sheet.check(Text("Sliding", "滑動安定"), skew, limit, "°", "KJS eq. 4.5.2")
    if exceeds(skew, 15):
        message = Text(
            "An angle seat takes up 15° at most. Build up the face with a levelling frame.",
            "角度台座の調整角は15°までです。不陸調整枠を使用してください。",
        )
        sheet.warn("inclination_deg", message)
    return BearingBodyResult(
        pressure_kpa=pressure,
        allowable_bearing_kpa=allowed,
        least_area_m2=least,
        skew_deg=skew,
        skew_limit_deg=limit,
        **sheet.parts(),
    )


def _angle_from_normal(given: BearingBodyInput, sheet: Sheet) -> float:
    face, dip, sideways = given.face_angle_deg, given.inclination_deg, given.horizontal_angle_deg
    if not sideways:
        return sheet.step(
            SKEW, "δ = |90 − {θ_0} − {α}|", abs(90 - face - dip), "°", "KJS eq. 4.5.4"
        )
    sheet.given(θ_A=sideways)
    cosine = sin(face) * cos(dip) * cos(sideways) + cos(face) * sin(dip)
    equation = "δ = cos⁻¹(sin {θ_0} × cos {α} × cos {θ_A} + cos {θ_0} × sin {α})"
    angle = math.degrees(math.acos(max(-1, min(1, cosine))))
    return sheet.step(SKEW, equation, angle, "°", OWN_RULE)


BEARING_BODY = Calculation(
    name="bearing-body",
    title=Text("Bearing body on the ground", "受圧体の支持力・滑動"),
    clause="KJS 4.1.8, 4.5.1",
    function=bearing_body,
    example={
        "design_force_kn": 383.8,
        "bearing_area_m2": 2.25,
        "ultimate_bearing_kpa": 600,
        "face_angle_deg": 45,
        "inclination_deg": 35,
        "face_friction_deg": 30,
    },
    words=BODY_WORDS | STATE_WORDS,
)
