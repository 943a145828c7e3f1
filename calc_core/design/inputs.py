"""Inputs that several design calculations share, with the manual's tables of values."""

from typing import Annotated

from calc_core.declaration import quantity
from calc_core.text import Text

MOST_KN = 100_000

DESIGN_FORCE = Text("Design force", "設計アンカー力")
FREE_LENGTH = Text("Free length", "自由長")
BOND_LENGTH = Text("Bond length", "アンカー体長")
BOND_DIAMETER = Text("Bond diameter", "アンカー体径")
GROUND_FRICTION = Text("Ground friction", "周面摩擦抵抗")
INCLINATION = Text("Inclination", "アンカー傾角")
SLIP_ANGLE = Text("Slip angle", "すべり角")
BEARING_AREA = Text("Area of the bearing body", "受圧体面積")
BEARING_N_VALUE = Text("N value under the bearing body", "受圧体支持地盤のN値")
SPEC = Text("Spec", "アンカー規格")

# KJS table 4.1.6: the low end of each range, as 4.1.6(3) advises. Gravel and sand under N = 30
# are left out, since they may not hold a permanent anchor.
GROUND_FRICTIONS = (
    (Text("Hard rock", "硬岩"), 1.5),
    (Text("Soft rock, N ≥ 150", "軟岩（換算N値150以上）"), 1.0),
    (Text("Weathered rock, N 50–150", "風化岩（換算N値50～150）"), 0.6),
    (Text("Hardpan", "土丹"), 0.6),
    (Text("Gravel, N = 50", "砂礫（N値50）"), 0.45),
    (Text("Gravel, N = 40", "砂礫（N値40）"), 0.35),
    (Text("Gravel, N = 30", "砂礫（N値30）"), 0.25),
    (Text("Sand, N = 50", "砂（N値50）"), 0.3),
    (Text("Sand, N = 40", "砂（N値40）"), 0.29),
    (Text("Sand, N = 30", "砂（N値30）"), 0.23),
    *(
        (Text(f"Mudstone, tuff or serpentinite, {en}", f"泥岩・凝灰岩・蛇紋岩（{ja}）"), value)
        for en, ja, value in (
            ("Quaternary", "第四紀", 0.375),
            ("Pliocene", "新第三紀・鮮新世", 0.3),
            ("Miocene or older Neogene", "新第三紀・中新世以前", 0.5),
            ("Palaeogene", "古第三紀", 0.75),
            ("Mesozoic", "中生代", 0.7),
            ("Palaeozoic", "古生代", 0.75),
        )
    ),
)

DesignForce = Annotated[float, quantity(DESIGN_FORCE, "kN", gt=0, le=MOST_KN)]
TestLoad = Annotated[
    float | None,
    quantity(Text("Highest test load, P_M", "試験時の最大荷重（P_M）"), "kN", gt=0, le=MOST_KN),
]
FreeLength = Annotated[float, quantity(FREE_LENGTH, "m", gt=0, le=300)]
BondLength = Annotated[float, quantity(BOND_LENGTH, "m", gt=0, le=100)]
BondDiameter = Annotated[float, quantity(BOND_DIAMETER, "mm", gt=0, le=2000)]
GroundFriction = Annotated[
    float, quantity(GROUND_FRICTION, "N/mm²", table=GROUND_FRICTIONS, gt=0, le=20)
]
Inclination = Annotated[float, quantity(INCLINATION, "°", ge=-90, le=90)]
SlipAngle = Annotated[float, quantity(SLIP_ANGLE, "°", ge=-90, le=90)]
Spacing = Annotated[float, quantity(Text("Horizontal spacing", "水平間隔"), "m", gt=0, le=1000)]
JackLength = Annotated[float, quantity(Text("Length in the jack", "緊張余長"), "m", ge=0, le=10)]
PermanentForce = Annotated[
    float, quantity(Text("Permanent prestress", "永続プレストレス"), "kN", gt=0, le=MOST_KN)
]
BearingArea = Annotated[float, quantity(BEARING_AREA, "m²", gt=0, le=1000)]
BearingNValue = Annotated[float, quantity(BEARING_N_VALUE, gt=0, le=1e4)]
CreepFactor = Annotated[float, quantity(Text("Creep factor", "クリープ変位係数"), ge=0, le=100)]
