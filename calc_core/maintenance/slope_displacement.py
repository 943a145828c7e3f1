"""How far a slope moves before slack anchors reach the design force, and what each then carries."""

import math
from statistics import fmean
from typing import Annotated

from calc_core.declaration import Calculation, CalculationError, labelled, quantity
from calc_core.limits import exceeds
from calc_core.maintenance import symbols
from calc_core.maintenance.stage import DESIGN_FORCE
from calc_core.record import Record
from calc_core.sheet import OWN_RULE, Result, Sheet
from calc_core.specs import ELASTIC_MODULUS, Spec, SpecInput, axial_stiffness, steel_area
from calc_core.text import Text

HEAD_SHEAR_LIMIT_MM = 10

GROUND = Text("Ground displacement", "地盤変位")
RESIDUAL = Text("Force after the displacement", "アンカー残存引張力")
SHEAR = Text("Head shear", "頭部せん断変位")
EXCESS = Text("Mean excess force", "平均超過力")
FORCE_LIMIT = Text("Force limit", "照査耐力")
REQUIRED = Text("Required prestress ratio", "必要プレストレス比")
PRESTRESS = Text("Prestress", "プレストレス")
_PRESTRESS_BY_SOURCE = {
    None: PRESTRESS,
    True: Text("Prestress, measured", "プレストレス（実測）"),
    False: Text("Prestress, assumed", "プレストレス（仮定）"),
}

_ASSUMED = Text(
    "These forces are assumed, not measured: {names}.",
    "次のアンカー力は実測値ではなく仮定値です: {names}。",
)
_SLACKENED = Text(
    "The slide does not stretch these anchors (α + θ is 90° or more): {names}. "
    "The others take up their share.",
    "次のアンカーは合成角α＋θが90°以上で、すべりによって伸びません: {names}。"
    "その分は他の段が負担します。",
)
_LOST = Text(
    "These anchors carry nothing, however far the ground moves: {names}.",
    "次のアンカーは、地盤が変位しても力を負担しないものとしています: {names}。",
)
_NO_RATIO = Text(
    "No prestress up to the design force keeps every row within the force limit.",
    "設計アンカー力以下のプレストレスでは、全段を照査耐力以内にできません。",
)


class SlopeRow(Record):
    free_length_m: Annotated[float, quantity(Text("Free length", "自由長"), "m", gt=0)]
    inclination_deg: Annotated[
        float, quantity(Text("Inclination", "アンカー傾角"), "°", ge=-90, le=90)
    ]
    slip_angle_deg: Annotated[float, quantity(Text("Slip angle", "すべり角"), "°", ge=-90, le=90)]
    prestress_kn: Annotated[float, quantity(PRESTRESS, "kN", ge=0)]
    name: Annotated[str | None, labelled(Text("Anchor", "アンカー番号"), max_length=200)] = None
    measured: Annotated[bool | None, labelled(Text("Measured", "実測値"), strict=True)] = None
    spec: SpecInput | None = None
    design_force_kn: Annotated[float | None, quantity(DESIGN_FORCE, "kN", gt=0)] = None
    lost: Annotated[
        bool | None, labelled(Text("Broken or removed", "破断・撤去済み"), strict=True)
    ] = None

    @property
    def angle(self) -> float:
        return math.radians(self.inclination_deg + self.slip_angle_deg)

    @property
    def stretch(self) -> float:
        """cos β / L_f, exactly 0 at 90°. A lost anchor takes up nothing as the ground moves."""
        return 0 if self.lost else round(math.cos(self.angle), 14) / self.free_length_m


class SlopeInput(Record):
    spec: SpecInput
    design_force_kn: Annotated[float, quantity(DESIGN_FORCE, "kN", gt=0)]
    rows: Annotated[list[SlopeRow], labelled(Text("Rows", "各段"), min_length=1, max_length=200)]
    allowable_displacement_mm: Annotated[
        float | None, quantity(Text("Allowable displacement", "許容変位"), "mm", gt=0)
    ] = None
    force_limit_ratio: Annotated[
        float, quantity(Text("Force limit ÷ T_us", "照査耐力 ÷ T_us"), ge=0.6, le=0.7)
    ] = 0.7

    def spec_of(self, row: SlopeRow) -> Spec:
        return row.spec or self.spec

    def design_of(self, row: SlopeRow) -> float:
        return row.design_force_kn or self.design_force_kn

    def area_share(self, row: SlopeRow) -> float:
        return steel_area(self.spec_of(row)) / steel_area(self.spec)

    @property
    def is_uniform(self) -> bool:
        column = self.spec, self.design_force_kn
        return all((self.spec_of(row), self.design_of(row)) == column for row in self.rows)


class SlopeResult(Result):
    ok: Annotated[bool, labelled(Text("All checks hold", "全照査を満足"))]
    ground_displacement_mm: Annotated[float, labelled(GROUND, "mm")]
    residual_forces_kn: Annotated[list[float], labelled(RESIDUAL, "kN")]
    head_shear_mm: Annotated[list[float], labelled(SHEAR, "mm")]
    required_prestress_ratio: Annotated[float | None, labelled(REQUIRED)]
    excess_force_kn: Annotated[float, labelled(EXCESS, "kN")]
    force_limit_kn: Annotated[float, labelled(FORCE_LIMIT, "kN")]


def slope_displacement(given: SlopeInput) -> SlopeResult:
    spec = given.spec
    rigidity = axial_stiffness(spec)
    sheet = Sheet(
        symbols.SLOPE,
        A=steel_area(spec),
        E=ELASTIC_MODULUS,
        T_d=given.design_force_kn,
        T_us=spec.ultimate_kn,
        N=len(given.rows),
    )
    excess = _excess(given, sheet)
    ground = _ground(given, excess, rigidity, sheet)
    limit = given.force_limit_ratio * spec.ultimate_kn
    equation = f"T_a = {given.force_limit_ratio:g} × {{T_us}}"
    sheet.step(FORCE_LIMIT, equation, limit, "kN", "KJS eq. 4.6.5")
    if given.allowable_displacement_mm is not None:
        sheet.check(GROUND, ground, given.allowable_displacement_mm, "mm", "KJS eq. 4.6.2")
    rows = [_row(number, row, ground, given, sheet) for number, row in enumerate(given.rows, 1)]
    ratio = _required_ratio(given, limit, sheet) if given.is_uniform else None
    _warn(given, sheet)
    return SlopeResult(
        ok=all(check.verdict == "ok" for check in sheet.parts()["checks"]),
        ground_displacement_mm=ground,
        residual_forces_kn=[force for force, _ in rows],
        head_shear_mm=[shear for _, shear in rows],
        required_prestress_ratio=ratio,
        excess_force_kn=excess,
        force_limit_kn=limit,
        **sheet.parts(),
    )


def _excess(given: SlopeInput, sheet: Sheet) -> float:
    numbers = range(1, len(given.rows) + 1)
    forces = [0 if row.lost else row.prestress_kn for row in given.rows]
    for number, row, force in zip(numbers, given.rows, forces, strict=True):
        label = _of_row(_PRESTRESS_BY_SOURCE[row.measured], number, row)
        clause = OWN_RULE if row.measured is False else "KJS 4.6"
        sheet.step(label, f"P_e{number} = {force:g}", force, "kN", clause)
    design, symbol = given.design_force_kn, "T_d"
    if not given.is_uniform:
        designs = {f"T_d{number}": given.design_of(row) for number, row in enumerate(given.rows, 1)}
        sheet.given(**designs)
        symbol, terms = "T_dm", " + ".join(f"{{{name}}}" for name in designs)
        label = Text("Mean design force", "平均設計アンカー力")
        equation = f"T_dm = ({terms}) / {{N}}"
        design = sheet.step(label, equation, fmean(designs.values()), "kN", OWN_RULE)
    total = " + ".join(f"{{P_e{number}}}" for number in numbers)
    excess = design - fmean(forces) if exceeds(design, fmean(forces)) else 0
    equation = f"ΔP = max(0, {{{symbol}}} − ({total}) / {{N}})"
    return sheet.step(EXCESS, equation, excess, "kN", "KJS eq. 4.6.1")


def _ground(given: SlopeInput, excess: float, rigidity: float, sheet: Sheet) -> float:
    terms = []
    for number, row in enumerate(given.rows, 1):
        angles = {f"α_{number}": row.inclination_deg, f"θ_{number}": row.slip_angle_deg}
        sheet.given(**angles, **{f"L_f{number}": row.free_length_m})
        label = _of_row(Text("Combined angle", "合成角"), number, row)
        equation = f"β_{number} = {{α_{number}}} + {{θ_{number}}}"
        sheet.step(label, equation, sum(angles.values()), "°", "KJS 4.6")
        sheet.given(**{f"A_{number}": steel_area(given.spec_of(row))})
        share = "" if given.area_share(row) == 1 else f" × {{A_{number}}} / {{A}}"
        terms.append("0" if row.lost else f"cos {{β_{number}}} / {{L_f{number}}}{share}")
    stretch = sheet.step(
        Text("Mean of cos β / L_f", "cos β / L_fの平均"),
        f"m = ({' + '.join(terms)}) / {{N}}",
        fmean(row.stretch * given.area_share(row) for row in given.rows),
        "1/m",
        "KJS eq. 4.6.1",
    )
    if excess and not exceeds(stretch, 0):
        cause = Text(
            "The slide does not stretch these anchors on the whole (α + θ is 90° or more), "
            "so no displacement brings them to the design force",
            "合成角α＋θが90°以上で、すべりによってアンカーが全体として伸びないため、"
            "変位が生じても設計アンカー力に達しません",
        )
        raise CalculationError(("rows", cause))
    ground = excess / (rigidity * stretch) if excess else 0
    return sheet.step(GROUND, "δ_g = {ΔP} / ({A} × {E} × {m})", ground, "mm", "KJS eq. 4.6.2")


def _row(
    number: int, row: SlopeRow, ground: float, given: SlopeInput, sheet: Sheet
) -> tuple[float, float]:
    if row.lost:
        return 0, 0
    spec = given.spec_of(row)
    limit = given.force_limit_ratio * spec.ultimate_kn
    force = row.prestress_kn + ground * axial_stiffness(spec) * row.stretch
    area = "{A}" if given.area_share(row) == 1 else f"{{A_{number}}}"
    formula = f"{{P_e{number}}} + {{δ_g}} × cos {{β_{number}}} × {area} × {{E}} / {{L_f{number}}}"
    if force < 0:
        # A tendon goes slack; it does not push.
        force, formula = 0, f"max(0, {formula})"
    label = _of_row(RESIDUAL, number, row)
    force = sheet.step(label, f"P_er{number} = {formula}", force, "kN", "KJS eq. 4.6.3–4.6.5")
    sheet.check(label, force, limit, "kN", "KJS eq. 4.6.5")
    label = _of_row(SHEAR, number, row)
    equation = f"δ_as{number} = {{δ_g}} × |sin {{β_{number}}}|"
    shear = sheet.step(label, equation, ground * abs(math.sin(row.angle)), "mm", "KJS eq. 4.6.6")
    sheet.check(label, shear, HEAD_SHEAR_LIMIT_MM, "mm", "KJS 4.6(1)")
    return force, shear


def _required_ratio(given: SlopeInput, limit: float, sheet: Sheet) -> float | None:
    """Solves R T_d + (1 − R) T_d s = T_a for the row that takes the largest share s of ΔP."""
    design, stretches = given.design_force_kn, [row.stretch for row in given.rows]
    if exceeds(design, limit):
        sheet.warn("design_force_kn", _NO_RATIO)
        return None
    if not exceeds(fmean(stretches), 0):
        return sheet.step(REQUIRED, "R_p = 1", 1, "", "KJS eq. 4.6.1")
    share = sheet.step(
        Text("Largest share of the excess", "超過力の最大分担率"),
        "s = max(cos β / L_f) / {m}",
        max(stretches) / fmean(stretches),
        "",
        "KJS eq. 4.6.4",
    )
    ratio = min(1, (share - limit / design) / (share - 1)) if exceeds(share * design, limit) else 0
    equation = "R_p = max(0, ({s} − {T_a} / {T_d}) / ({s} − 1))"
    return sheet.step(REQUIRED, equation, ratio, "", "KJS eq. 4.6.5")


def _warn(given: SlopeInput, sheet: Sheet) -> None:
    named = [(_name(number, row), row) for number, row in enumerate(given.rows, 1)]
    if assumed := [name for name, row in named if row.measured is False and not row.lost]:
        sheet.warn("prestress_kn", _ASSUMED.format(names=", ".join(assumed)))
    if slackened := [name for name, row in named if row.stretch <= 0 and not row.lost]:
        sheet.warn("slip_angle_deg", _SLACKENED.format(names=", ".join(slackened)))
    if lost := [name for name, row in named if row.lost]:
        sheet.warn("lost", _LOST.format(names=", ".join(lost)))


def _name(number: int, row: SlopeRow) -> str:
    return row.name or f"No. {number}"


def _of_row(label: Text, number: int, row: SlopeRow) -> Text:
    name = _name(number, row)
    return Text(f"{name}: {label.en}", f"{name}: {label.ja}")


SLOPE_DISPLACEMENT = Calculation(
    name="slope-displacement",
    title=Text("Displacement of a slope with slack anchors", "プレストレス不足時の地盤変位照査"),
    clause="KJS 4.6",
    function=slope_displacement,
    example={
        "spec": "EHD5-3H",
        "design_force_kn": 315.3,
        "rows": [
            {
                "free_length_m": length,
                "inclination_deg": 44.7,
                "slip_angle_deg": angle,
                "prestress_kn": 189.2,
            }
            for length, angle in ((4.5, 17.5), (5.5, 23.71), (6.5, 29.65), (8, 35.43), (9, 41.11))
        ],
    },
)
