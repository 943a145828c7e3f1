"""The strength of an anchor's steel parts (KJS tables 4.1.8 and 4.1.9)."""

from typing import Annotated, Literal, NamedTuple

from calc_core.declaration import labelled
from calc_core.limits import exceeds
from calc_core.sheet import Sheet
from calc_core.text import Text

STEEL_WORDS = {"SS400": Text("SS400, SM400", "SS400・SM400"), "S45CN": Text("S45CN", "S45CN")}
THICKEST_MM = 75
# f_sst: under the highest test load, a part may reach this share of its yield stress.
TEST_FACTOR = 0.9
TEST_CLAUSE = "KJS table 4.1.9, note 2"
Steel = Annotated[Literal["SS400", "S45CN"], labelled(Text("Steel", "鋼種"))]


class Strength(NamedTuple):
    """Yield stresses in N/mm², each times the member factor f_ss."""

    normal: float
    shear: float


def at_test_load(label: Text) -> Text:
    return Text(f"{label.en} at the test load", f"試験時の{label.ja}")


def yield_stresses(steel: str, thickness_mm: float) -> tuple[float, float]:
    """σ_yk and τ_yk."""
    if steel == "S45CN":
        return 345, 200
    return (215, 125) if exceeds(thickness_mm, 40) else (235, 135)


def strength_of(steel: str, thickness_mm: float, state: str, sheet: Sheet) -> Strength:
    """Makes f_ss, f_sst, σ_yk and τ_yk known to the sheet."""
    normal, shear = yield_stresses(steel, thickness_mm)
    if exceeds(thickness_mm, THICKEST_MM):
        message = Text(
            "The yield stresses hold for steel up to 75 mm thick.",
            "降伏強度の適用範囲は板厚75 mmまでです。",
        )
        sheet.warn("plate_thickness_mm", message)
    factor = 0.9 if state == "level2" else 0.704
    sheet.given(f_ss=factor, f_sst=TEST_FACTOR, σ_yk=normal, τ_yk=shear)
    return Strength(factor * normal, factor * shear)
