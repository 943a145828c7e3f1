"""A slope's anchors in one pass, from the required restraint to the cost by head grade."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

from calc_core.cost.lcc import LCC, LccResult
from calc_core.cost.prices import MANUAL_PRICES
from calc_core.declaration import Calculation, CalculationError
from calc_core.design import symbols
from calc_core.design.allowable import FIELD_WORDS
from calc_core.design.arithmetic import cos, round_up
from calc_core.design.bearing_body import BEARING_BODY, BODY_WORDS
from calc_core.design.bearing_plate import BEARING_PLATE
from calc_core.design.bond_length import BOND_LENGTH_CALCULATION
from calc_core.design.composing import include_rows
from calc_core.design.environment import ENVIRONMENT_WORDS
from calc_core.design.layout import LAYOUT_RULES
from calc_core.design.lockoff_rigorous import LOCKOFF_RIGOROUS
from calc_core.design.pullout import PULLOUT_PLAN, TEST_LENGTHS_M
from calc_core.design.section import Face, Placed, section_drawing
from calc_core.design.site_works import SITE_WORKS
from calc_core.design.slope_force import (
    AVERAGING_WORDS,
    SlopeForceInput,
    check_spec,
    no_spec_in,
    show_design_force,
    smallest_spec,
)
from calc_core.design.slope_records import (
    DesignedRow,
    DesignRow,
    SlopeDesignInput,
    SlopeDesignResult,
)
from calc_core.design.stressing_test import suitability_tests_needed
from calc_core.maintenance.jack_limit import JACK_LIMIT
from calc_core.sheet import Result, Sheet
from calc_core.specs import EHD_SPECS, Spec
from calc_core.text import Text

Values = Mapping[str, Any]

# What to change when a part refuses a value that this design made.
_STEERED_BY = {
    "permanent_force_kn": "strands",
    "design_force_kn": "required_restraint_kn_m",
    "bond_length_m": "ground_friction_mpa",
    "free_length_m": "rows",
}


def slope_design(given: SlopeDesignInput) -> SlopeDesignResult:
    _refuse_misplaced_rows(given)
    sheet = Sheet(symbols.SLOPE)
    known = dict(given) | _force_and_spec(given, sheet)
    bond = _run(BOND_LENGTH_CALCULATION, known)
    sheet.include(Text("2 Bond length", "2 アンカー体"), bond)
    known["bond_length_m"] = bond.bond_length_m
    layouts = _layouts(given, known, sheet)
    include_rows(sheet, Text("3 Layout", "3 配置"), layouts)
    bodies = [_run(BEARING_BODY, known | dict(row)) for row in given.rows]
    include_rows(sheet, Text("4 Bearing body", "4 受圧体"), bodies)
    # Pre-tensioning takes every plate to P_M, even where the test itself stops short of it.
    limit = _run(JACK_LIMIT, known).limit_force_kn
    plate = _run(BEARING_PLATE, known | {"support": given.body, "test_force_kn": limit})
    sheet.include(Text("5 Bearing plate", "5 支圧板"), plate)
    stressed = [_stressing(known | dict(row), row) for row in given.rows]
    rows, lockoffs, works = zip(*stressed, strict=True)
    include_rows(sheet, Text("6 Lock-off", "6 緊張・定着"), lockoffs)
    pullout_length, pullout = _pullout(known, bodies[0].allowable_bearing_kpa)
    sheet.include(Text("7 Pull-out test", "7 引抜試験"), pullout)
    include_rows(sheet, Text("8 Jack and quantities", "8 ジャッキと数量"), works)
    anchors, heads = given.columns * len(rows), layouts[0].suitable_heads
    totals = dict(zip(heads, _cost(given, anchors, heads, sheet).total_yen, strict=True))
    parts = sheet.parts()
    return SlopeDesignResult(
        ok=all(check.verdict == "ok" for check in parts["checks"]),
        design_force_kn=known["design_force_kn"],
        spec=known["spec"].spec,
        bond_diameter_mm=known["bond_diameter_mm"],
        bond_length_m=bond.bond_length_m,
        corrosion_class=layouts[0].corrosion_class,
        rows=list(rows),
        pullout_force_kn=pullout.test_force_kn,
        pullout_length_m=pullout_length,
        pullout_spec=pullout.spec,
        anchors=anchors,
        suitability_tests=suitability_tests_needed(anchors),
        drilling_m=sum(each.drilling_m for each in works),
        tendon_m=sum(each.tendon_m for each in works),
        grout_m3=sum(each.grout_m3 for each in works),
        setting_plate=works[0].setting_plate,
        cap_torques_nm=works[0].cap_torques_nm,
        total_yen=totals,
        cheapest_head=min(totals, key=totals.__getitem__),
        **parts,
    )


def _run(calculation: Calculation, known: Values) -> Any:
    """Runs a part on those of the known values that it takes, which have the same names."""
    names = calculation.input_type.model_fields
    try:
        return calculation.run({name: known[name] for name in names if name in known})
    except CalculationError as error:
        problems = ((_STEERED_BY.get(name, name), cause) for name, cause in error.problems)
        raise CalculationError(*problems) from None


def _refuse_misplaced_rows(given: SlopeDesignInput) -> None:
    heights = [row.height_m for row in given.rows]
    if any(low >= high for low, high in pairwise(heights)) or heights[-1] > given.face_height_m:
        cause = Text(
            "Each row must be higher than the last, and on the face",
            "各段の高さは下から順に、のり高以下で入力してください",
        )
        raise CalculationError(("rows", cause))
    if given.margin_m >= min(row.free_length_m for row in given.rows):
        cause = Text("Must be less than every free length", "各段の自由長より短くしてください")
        raise CalculationError(("margin_m", cause))


def _force_and_spec(given: SlopeDesignInput, whole: Sheet) -> dict[str, Any]:
    sheet = Sheet(symbols.SLOPE)
    shared = {name: value for name, value in given if name in SlopeForceInput.model_fields}
    force = show_design_force(SlopeForceInput(**shared), sheet)
    spec = _spec(given, force)
    check_spec(spec, force, given.field, "long_term", sheet)
    label, equation = Text("Permanent prestress", "永続プレストレス"), "P_∞ = ⌈{T_d} / 5⌉ × 5"
    permanent = sheet.step(label, equation, round_up(force, 5), "kN", "KJS ref. table 3.4.1")
    whole.include(
        Text("1 Design force and spec", "1 設計アンカー力と規格"), Result(**sheet.parts())
    )
    return {
        "design_force_kn": force,
        "spec": spec,
        "bond_diameter_mm": given.bond_diameter_mm or spec.min_bond_diameter_mm,
        "permanent_force_kn": permanent,
    }


def _spec(given: SlopeDesignInput, force: float) -> Spec:
    if given.strands is None:
        if spec := smallest_spec(given.series, force, given.field, "long_term"):
            return spec
        raise CalculationError(("required_restraint_kn_m", no_spec_in(given.series)))
    if spec := EHD_SPECS.get(f"{given.series}-{given.strands}H"):
        return spec
    raise CalculationError(("strands", Text("EHD5 has up to 12 strands", "EHD5は12本までです")))


def _layouts(given: SlopeDesignInput, known: Values, sheet: Sheet) -> list[Any]:
    face = Face(given.face_angle_deg, given.face_height_m)
    bond_m, skew = known["bond_length_m"], given.horizontal_angle_deg or 0
    placed = [
        Placed(face.at(row.height_m), row.inclination_deg, row.free_length_m, bond_m, skew)
        for row in given.rows
    ]
    sheet.draw(section_drawing(face, placed, given.margin_m))
    layouts = []
    for row, anchor in zip(given.rows, placed, strict=True):
        gaps = [anchor.distance_to(other) for other in placed if other is not anchor]
        measured = {
            "rows": len(placed),
            "cover_m": anchor.cover(face),
            "bond_spacing_m": round(min([given.spacing_m * cos(skew), *gaps]), 6),
        }
        layouts.append(_run(LAYOUT_RULES, {**known, **dict(row), **measured}))
    return layouts


def _stressing(known: Values, row: DesignRow) -> tuple[DesignedRow, Any, Any]:
    """The jack's length shapes the lock-off, whose force can in turn call for a larger jack."""
    known = {**known, "anchors": known["columns"]}
    works, force = _run(SITE_WORKS, known), 0.0
    while True:
        if works.jack is None:
            cause = Text(
                "No listed jack stresses a free length of {length:g} m at this force",
                "自由長{length:g} mをこの力で緊張できるジャッキ規格がありません",
            )
            raise CalculationError(("rows", cause.format(length=row.free_length_m)))
        lockoff = _run(LOCKOFF_RIGOROUS, {**known, "jack_length_m": works.jack_length_m})
        wanted = max(force, 1.25 * known["design_force_kn"], lockoff.initial_force_kn)
        force, tried = min(lockoff.limit_force_kn, wanted), works.jack
        works = _run(SITE_WORKS, {**known, "test_force_kn": force})
        if works.jack == tried:
            break
    designed = DesignedRow(
        lockoff_force_kn=lockoff.lockoff_force_kn,
        initial_force_kn=lockoff.jack_to_kn,
        nut_travel_mm=lockoff.nut_travel_mm,
        test_force_kn=force,
        jack=works.jack,
    )
    return designed, lockoff, works


def _pullout(known: Values, allowable_bearing_kpa: float) -> tuple[float, Any]:
    """The longest test bond zone, up to the standard 3 m, that some spec can pull out."""
    values = {name: known[name] for name in ("ground_friction_mpa", "bond_diameter_mm")}
    values["allowable_bearing_kpa"] = allowable_bearing_kpa
    for length in reversed(TEST_LENGTHS_M):
        plan = _run(PULLOUT_PLAN, values | {"bond_length_m": length})
        if plan.spec:
            break
    return length, plan


def _cost(given: SlopeDesignInput, anchors: int, heads: Sequence[str], sheet: Sheet) -> LccResult:
    """Another grade costs the manual's difference more than grade C."""
    model = MANUAL_PRICES["C"].per_anchor_yen
    if given.price_yen is None:
        message = Text(
            "Construction is priced as the manual's model anchor (EHD5-4H, 13 m, 2022). Give your "
            "own price for more than a comparison of head grades.",
            "建設費はマニュアルのモデル（EHD5-4H、13 m、2022年）の単価です。"
            "頭部グレードの比較以外に用いる場合は、実際の単価を入力してください。",
        )
        sheet.warn("price_yen", message)
    extra = (given.price_yen or model) - model
    options = [
        {
            "head": code,
            "construction_yen": round(anchors * (MANUAL_PRICES[code].per_anchor_yen + extra)),
        }
        for code in heads
    ]
    cost = _run(LCC, dict(given) | {"anchors": anchors, "options": options})
    sheet.include(Text("9 Cost by head grade", "9 頭部グレード別のコスト"), cost)
    return cost


SLOPE_DESIGN = Calculation(
    name="slope-design",
    title=Text("A slope's anchors in one pass", "のり面アンカーの一貫設計"),
    clause="KJS 4.2–4.13, 5.7–5.12",
    function=slope_design,
    # The model slope of KJS tables 4.13.1–4.13.4. Its face, panels and surroundings are made up.
    example={
        "required_restraint_kn_m": 360,
        "friction_angle_deg": 25,
        "face_angle_deg": 45,
        "face_height_m": 9,
        "spacing_m": 3,
        "columns": 10,
        "rows": [
            {
                "height_m": height,
                "inclination_deg": 44.7,
                "slip_angle_deg": slip,
                "free_length_m": free,
            }
            for height, slip, free in (
                (1.2, 20.02, 5),
                (3.3, 27.3, 6),
                (5.4, 34.29, 7.5),
                (7.5, 41.11, 9),
            )
        ],
        "averaging": "mean_angle",
        "ground_friction_mpa": 0.6,
        "bond_n_value": 100,
        "margin_m": 1,
        "horizontal_angle_deg": 0,
        "load_angle_deg": 0,
        "bearing_area_m2": 4,
        "ultimate_bearing_kpa": 900,
        "ground_n_value": 50,
        "face_friction_deg": 30,
        "opening_mm": 131,
        "head_length_m": 0.5,
        "environment": {"coast_distance_m": 20000, "soil_ph": 7, "snow_depth_m": 0.5},
    },
    words={
        "EHD5": Text("EHD5 (12.7 mm)", "EHD5（12.7 mm）"),
        "EHD6": Text("EHD6 (15.2 mm)", "EHD6（15.2 mm）"),
    }
    | AVERAGING_WORDS
    | FIELD_WORDS
    | BODY_WORDS
    | ENVIRONMENT_WORDS,
)
