"""What the one-pass design of a slope takes and gives."""

from typing import Annotated, Literal

from calc_core.cost.discounting import YEARS, DiscountRate
from calc_core.declaration import labelled, quantity
from calc_core.design.allowable import FieldInput
from calc_core.design.bearing_body import BodyKind, FaceAngle, FaceFriction, UltimateBearing
from calc_core.design.bearing_plate import ConcreteStrength, FrameWidth, Opening, PlateThickness
from calc_core.design.bond_length import AllowableBond
from calc_core.design.environment import CORROSION, Corrosion, Environment, EnvironmentInput
from calc_core.design.inputs import (
    BOND_DIAMETER,
    BOND_LENGTH,
    DESIGN_FORCE,
    SPEC,
    BearingArea,
    BearingNValue,
    CreepFactor,
    FreeLength,
    GroundFriction,
    Spacing,
)
from calc_core.design.layout import BOND_N_VALUE, MARGIN, HorizontalAngle, LoadAngle
from calc_core.design.lockoff_simple import LOCKOFF
from calc_core.design.make_up import NUT_TRAVEL
from calc_core.design.pullout import TEST_FORCE
from calc_core.design.site_works import (
    ANCHORS,
    CAP_TORQUES,
    DRILLING,
    GROUT,
    JACK,
    SETTING_PLATE,
    TENDON,
    HeadLength,
)
from calc_core.design.slope_force import RESTRAINT, ROWS, Averaging, SlipFriction, SlopeRow
from calc_core.record import Record
from calc_core.sheet import Result
from calc_core.text import Text

_ROWS_UPWARD = Text("Rows, from the bottom", "段（下から順）")
_OWN_SPEC = Text("Strands, if more than needed", "ストランド本数（指定する場合）")
_OWN_HOLE = Text("Bond diameter, if not the least", "アンカー体径（最小径以外）")
_OWN_PRICE = Text("Price of an anchor with grade C", "1本当り建設費（Cグレード）")


class DesignRow(SlopeRow):
    height_m: Annotated[float, quantity(Text("Height", "のり尻からの高さ"), "m", ge=0, le=1000)]
    free_length_m: FreeLength


class SlopeDesignInput(Record):
    required_restraint_kn_m: Annotated[float, quantity(RESTRAINT, "kN/m", gt=0, le=1e6)]
    friction_angle_deg: SlipFriction
    face_angle_deg: FaceAngle
    face_height_m: Annotated[
        float, quantity(Text("Height of the face", "のり高"), "m", gt=0, le=1000)
    ]
    spacing_m: Spacing
    columns: Annotated[int, quantity(Text("Anchors in a row", "1段当りの本数"), ge=1, le=250)]
    rows: Annotated[list[DesignRow], labelled(_ROWS_UPWARD, min_length=1, max_length=20)]
    averaging: Averaging = "sum"
    field: FieldInput = "civil"
    series: Annotated[Literal["EHD5", "EHD6"], labelled(Text("Series", "シリーズ"))] = "EHD5"
    strands: Annotated[int | None, quantity(_OWN_SPEC, ge=1, le=14)] = None
    bond_diameter_mm: Annotated[float | None, quantity(_OWN_HOLE, "mm", gt=0, le=2000)] = None
    ground_friction_mpa: GroundFriction
    bond_n_value: Annotated[float, quantity(BOND_N_VALUE, ge=0)]
    allowable_bond_mpa: AllowableBond = 1.2
    margin_m: Annotated[float, quantity(MARGIN, "m", ge=0, le=300)]
    horizontal_angle_deg: HorizontalAngle = None
    load_angle_deg: LoadAngle = None
    body: BodyKind = "panel"
    bearing_area_m2: BearingArea
    ultimate_bearing_kpa: UltimateBearing
    ground_n_value: BearingNValue
    face_friction_deg: FaceFriction
    opening_mm: Opening
    plate_thickness_mm: PlateThickness = None
    frame_width_mm: FrameWidth = None
    concrete_mpa: ConcreteStrength = 18
    head_length_m: HeadLength = 0
    creep_factor: CreepFactor = 2
    service_years: Annotated[
        int, quantity(Text("Service life (years)", "供用期間（年）"), **YEARS)
    ] = 50
    interval_years: Annotated[
        int, quantity(Text("Survey interval (years)", "調査間隔（年）"), **YEARS)
    ] = 5
    discount_rate: DiscountRate = 0
    price_yen: Annotated[float | None, quantity(_OWN_PRICE, "¥", gt=0, le=1e9)] = None
    environment: EnvironmentInput = Environment()


class DesignedRow(Record):
    lockoff_force_kn: Annotated[float, labelled(LOCKOFF, "kN")]
    initial_force_kn: Annotated[
        float, labelled(Text("Jack to (at most P_M)", "初期緊張力（P_M以下）"), "kN")
    ]
    nut_travel_mm: Annotated[float | None, labelled(NUT_TRAVEL, "mm")]
    test_force_kn: Annotated[float, labelled(TEST_FORCE, "kN")]
    jack: Annotated[str, labelled(JACK)]


class SlopeDesignResult(Result):
    ok: Annotated[bool, labelled(Text("Every check holds", "すべての照査を満足"))]
    design_force_kn: Annotated[float, labelled(DESIGN_FORCE, "kN")]
    spec: Annotated[str, labelled(SPEC)]
    bond_diameter_mm: Annotated[float, labelled(BOND_DIAMETER, "mm")]
    bond_length_m: Annotated[float, labelled(BOND_LENGTH, "m")]
    corrosion_class: Annotated[Corrosion | None, labelled(CORROSION)]
    rows: Annotated[list[DesignedRow], labelled(ROWS)]
    pullout_force_kn: Annotated[
        float, labelled(Text("Pull-out test: force", "引抜試験の最大試験力"), "kN")
    ]
    pullout_length_m: Annotated[
        float, labelled(Text("Pull-out test: bond length", "引抜試験のアンカー体長"), "m")
    ]
    pullout_spec: Annotated[str | None, labelled(Text("Pull-out test: spec", "引抜試験の規格"))]
    anchors: Annotated[int, labelled(ANCHORS)]
    suitability_tests: Annotated[int, labelled(Text("Suitability tests", "適性試験の本数"))]
    drilling_m: Annotated[float, labelled(DRILLING, "m")]
    tendon_m: Annotated[float, labelled(TENDON, "m")]
    grout_m3: Annotated[float, labelled(GROUT, "m³")]
    setting_plate: Annotated[str | None, labelled(SETTING_PLATE)]
    cap_torques_nm: Annotated[list[float] | None, labelled(CAP_TORQUES, "N·m")]
    # By each head grade that suits the site.
    total_yen: Annotated[
        dict[str, float], labelled(Text("Life-cycle cost", "ライフサイクルコスト"), "¥")
    ]
    cheapest_head: Annotated[str, labelled(Text("Cheapest head grade", "最も経済的な頭部グレード"))]
