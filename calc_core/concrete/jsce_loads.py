"""What a hung fixture puts on each of its main and backup anchors."""

import math
from typing import Annotated

from calc_core.concrete import symbols
from calc_core.concrete.common import SHEAR, TENSION, refuse_unless
from calc_core.declaration import Calculation, labelled, quantity
from calc_core.record import Record
from calc_core.sheet import Result, Sheet
from calc_core.text import Text

AIR_DENSITY = 1.23

WEIGHT = Text("Weight", "重量")
WIND_LOAD = Text("Wind load", "風荷重")
MOMENT = Text("Design moment", "設計曲げモーメント")
NEUTRAL_AXIS = Text("Depth of the neutral axis", "中立軸までの距離")
ROPE_FORCE = Text("Force in one rope", "ワイヤーロープ1本の張力")

Unevenness = Annotated[float, quantity(Text("Unevenness factor β", "不均等係数 β"), ge=1)]
_COUNT = {"gt": 0, "le": 100_000}


class Part(Record):
    weight_n: Annotated[float, quantity(WEIGHT, "N", ge=0)]
    area_m2: Annotated[float, quantity(Text("Area in the wind", "受風圧面積"), "m²", ge=0)]
    drag: Annotated[float, quantity(Text("Drag coefficient", "風力係数"), ge=0)]
    lever_m: Annotated[float, quantity(Text("Lever arm", "作用位置"), "m", ge=0)]


class FixtureLoadsInput(Record):
    parts: Annotated[
        list[Part], labelled(Text("Parts", "付帯設備・支持部材"), min_length=1, max_length=100)
    ]
    wind_m_s: Annotated[float, quantity(Text("Design wind speed", "設計風速"), "m/s", ge=0)]
    plate_width_mm: Annotated[
        float, quantity(Text("Base plate width", "ベースプレートの幅"), "mm", gt=0)
    ]
    depth_mm: Annotated[
        float,
        quantity(
            Text("Compressed edge to tension anchors", "圧縮縁から引張側アンカーまで"), "mm", gt=0
        ),
    ]
    tension_steel_mm2: Annotated[
        float,
        quantity(
            Text("Tension steel of one plate", "プレート1枚の引張側アンカー総断面積"), "mm²", gt=0
        ),
    ]
    modular_ratio: Annotated[float, quantity(Text("Modular ratio", "ヤング係数比"), gt=0)]
    anchors: Annotated[int, quantity(Text("Anchors in all", "アンカーの全本数"), **_COUNT)]
    tension_anchors: Annotated[
        int, quantity(Text("Of them on the tension side", "うち引張側の本数"), **_COUNT)
    ]
    unevenness: Unevenness


class FixtureLoadsResult(Result):
    weight_n: Annotated[float, labelled(WEIGHT, "N")]
    wind_load_n: Annotated[float, labelled(WIND_LOAD, "N")]
    moment_nm: Annotated[float, labelled(MOMENT, "N·m")]
    neutral_axis_mm: Annotated[float, labelled(NEUTRAL_AXIS, "mm")]
    tension_n: Annotated[float, labelled(TENSION, "N")]
    shear_n: Annotated[float, labelled(SHEAR, "N")]


def fixture_loads(given: FixtureLoadsInput) -> FixtureLoadsResult:
    refuse_unless(
        given.tension_anchors <= given.anchors,
        "tension_anchors",
        Text("More than the anchors in all", "アンカーの全本数を超えています"),
    )
    sheet = Sheet(
        symbols.WIND,
        V=given.wind_m_s,
        B=given.plate_width_mm,
        d=given.depth_mm,
        A_s=given.tension_steel_mm2,
        n=given.modular_ratio,
        n_a=given.anchors,
        n_t=given.tension_anchors,
        β=given.unevenness,
    )
    weight, wind, moment = _section_forces(given, sheet)
    spread = given.modular_ratio * given.tension_steel_mm2 / given.plate_width_mm
    axis = sheet.step(
        NEUTRAL_AXIS,
        "k = −{n} × {A_s} / {B} + √(({n} × {A_s} / {B})² + 2 × {n} × {d} × {A_s} / {B})",
        # The same root, in the form that does not cancel.
        2 * given.depth_mm / (1 + math.sqrt(1 + 2 * given.depth_mm / spread)),
        "mm",
        "JSCE 10(2)",
    )
    by_moment = moment * 1000 / (given.tension_anchors * (given.depth_mm - axis / 3))
    tension = sheet.step(
        TENSION,
        "T_D = {β} × ({M_d} × 1000 / ({n_t} × ({d} − {k} / 3)) + {N_d} / {n_a})",
        given.unevenness * (by_moment + weight / given.anchors),
        "N",
        "JSCE 10(2)",
    )
    shear = given.unevenness * wind / given.anchors
    sheet.step(SHEAR, "V_D = {β} × {P_d} / {n_a}", shear, "N", "JSCE 10(2)")
    return FixtureLoadsResult(
        weight_n=weight,
        wind_load_n=wind,
        moment_nm=moment,
        neutral_axis_mm=axis,
        tension_n=tension,
        shear_n=shear,
        **sheet.parts(),
    )


def _section_forces(given: FixtureLoadsInput, sheet: Sheet) -> tuple[float, float, float]:
    pressure = sheet.step(
        Text("Velocity pressure", "速度圧"),
        f"q = {AIR_DENSITY} × {{V}}² / 2",
        AIR_DENSITY * given.wind_m_s**2 / 2,
        "N/m²",
        "JSCE 8",
    )
    weight = wind = moment = 0.0
    for i, part in enumerate(given.parts, 1):
        sheet.given(
            C=part.drag, A=part.area_m2, **{f"W_{i}": part.weight_n, f"H_{i}": part.lever_m}
        )
        label = Text(f"Wind load on part {i}", f"部材{i}の風荷重")
        load = pressure * part.drag * part.area_m2
        sheet.step(label, f"P_{i} = {{q}} × {{C}} × {{A}}", load, "N", "JSCE 8")
        weight, wind, moment = weight + part.weight_n, wind + load, moment + load * part.lever_m

    def summed(term: str) -> str:
        return " + ".join(term.replace("#", str(i + 1)) for i in range(len(given.parts)))

    return (
        sheet.step(WEIGHT, f"N_d = {summed('{W_#}')}", weight, "N", "JSCE 9"),
        sheet.step(WIND_LOAD, f"P_d = {summed('{P_#}')}", wind, "N", "JSCE 9"),
        sheet.step(MOMENT, f"M_d = {summed('{P_#} × {H_#}')}", moment, "N·m", "JSCE 9"),
    )


class Ropes(Record):
    load_factor: Annotated[float, quantity(Text("Load factor", "荷重の割増し係数"), ge=1)]
    points: Annotated[int, quantity(Text("Hanging points", "吊り点の数"), **_COUNT)]
    rope_angle_deg: Annotated[
        float,
        quantity(
            Text("Rope angle from the horizontal", "ロープの水平からの角度"), "°", gt=0, le=90
        ),
    ]
    anchors_per_point: Annotated[
        int, quantity(Text("Anchors at each point", "1吊り点当りの本数"), **_COUNT)
    ]
    unevenness: Unevenness


class BackupLoadInput(Ropes):
    weight_n: Annotated[float, quantity(WEIGHT, "N", ge=0)]


class BackupLoadResult(Result):
    rope_force_n: Annotated[float, labelled(ROPE_FORCE, "N")]
    tension_n: Annotated[float, labelled(TENSION, "N")]


def backup_load(given: BackupLoadInput) -> BackupLoadResult:
    sheet = Sheet(
        symbols.HANGING,
        N=given.weight_n,
        f=given.load_factor,
        m=given.points,
        θ=given.rope_angle_deg,
        n_a=given.anchors_per_point,
        β=given.unevenness,
    )
    vertical = given.weight_n * given.load_factor
    sheet.step(Text("Vertical load", "鉛直力"), "N_bd = {N} × {f}", vertical, "N", "JSCE 12.1(1)")
    rope = vertical / given.points / math.sin(math.radians(given.rope_angle_deg))
    sheet.step(ROPE_FORCE, "S = {N_bd} / {m} / sin {θ}°", rope, "N", "JSCE 12.1(2), errata")
    tension = given.unevenness * rope / given.anchors_per_point
    sheet.step(TENSION, "T_D = {β} × {S} / {n_a}", tension, "N", "JSCE 12.1(2), errata")
    return BackupLoadResult(rope_force_n=rope, tension_n=tension, **sheet.parts())


ROPES_EXAMPLE = {
    "load_factor": 3,
    "points": 4,
    "rope_angle_deg": 35,
    "anchors_per_point": 8,
    "unevenness": 1.6,
}

FIXTURE_LOADS = Calculation(
    name="jsce-fixture-loads",
    title=Text("Loads on a fixture's anchors", "付帯設備のアンカーに作用する力"),
    clause="JSCE 8–10",
    function=fixture_loads,
    example={
        "parts": [
            {"weight_n": 14710, "area_m2": 4.963, "drag": 1.2, "lever_m": 1.315},
            {"weight_n": 12748.6, "area_m2": 2, "drag": 1.2, "lever_m": 0.715},
        ],
        "wind_m_s": 50,
        "plate_width_mm": 400,
        "depth_mm": 1425,
        "tension_steel_mm2": 490,
        "modular_ratio": 9,
        "anchors": 32,
        "tension_anchors": 8,
        "unevenness": 1.6,
    },
)

BACKUP_LOAD = Calculation(
    name="jsce-backup-load",
    title=Text("Load on a backup anchor", "バックアップシステムのアンカーに作用する力"),
    clause="JSCE 12.1, errata",
    function=backup_load,
    example={"weight_n": 27459, **ROPES_EXAMPLE},
)
