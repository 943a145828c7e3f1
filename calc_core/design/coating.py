"""How long an epoxy coating keeps chloride from the strand (KJS eq. 3.2.1)."""

import math
from statistics import NormalDist
from typing import Annotated

from calc_core.declaration import Calculation, labelled, quantity
from calc_core.design import symbols
from calc_core.limits import exceeds, falls_short
from calc_core.record import Record
from calc_core.sheet import Result, Sheet
from calc_core.text import Text

CLAUSE = "KJS eq. 3.2.1"
LIMIT_KG_M3 = 1.2
SAFETY_FACTOR = 1.3
DIFFUSION_CM2_YEAR = 2e-6

LIFE = Text("Years until the steel corrodes", "鋼材腐食までの年数")


class CoatingInput(Record):
    coating_mm: Annotated[
        float, quantity(Text("Epoxy thickness", "エポキシ樹脂被覆厚"), "mm", gt=0, le=100)
    ]
    surface_chloride_kg_m3: Annotated[
        float,
        quantity(Text("Chloride at the surface", "表面の塩化物イオン濃度"), "kg/m³", gt=0, le=2000),
    ] = 13


class CoatingResult(Result):
    # None where the chloride can never reach its limit.
    years: Annotated[float | None, labelled(LIFE)]


def coating_life(given: CoatingInput) -> CoatingResult:
    sheet = Sheet(
        symbols.COATING,
        c_ep=given.coating_mm,
        C_0=given.surface_chloride_kg_m3,
        D_ep=DIFFUSION_CM2_YEAR,
    )
    share = sheet.step(
        Text("Limit as a share of the surface chloride", "表面濃度に対する限界濃度の比"),
        f"r = {LIMIT_KG_M3} / ({SAFETY_FACTOR} × {{C_0}})",
        LIMIT_KG_M3 / (SAFETY_FACTOR * given.surface_chloride_kg_m3),
        "",
        CLAUSE,
    )
    if falls_short(given.coating_mm, 0.4) or exceeds(given.coating_mm, 1.2):
        message = Text(
            "The standard coating is 0.4 to 1.2 mm. A thinner one may have pinholes, which the "
            "equation leaves out.",
            "規格の被覆厚は0.4～1.2 mmです。薄い被覆に生じるピンホールは考慮していません。",
        )
        sheet.warn("coating_mm", message)
    if not falls_short(share, 1):
        message = Text(
            "So little chloride never reaches the limit, so it sets no life.",
            "この濃度では腐食限界に達しないため、耐用年数は定まりません。",
        )
        sheet.warn("surface_chloride_kg_m3", message)
        return CoatingResult(years=None, **sheet.parts())
    depth = sheet.step(
        Text("Inverse error function, by the normal Φ", "誤差関数の逆関数（Φ：標準正規分布）"),
        "z = −Φ⁻¹({r} / 2) / √2",
        -NormalDist().inv_cdf(share / 2) / math.sqrt(2),
        "",
        CLAUSE,
    )
    years = (0.05 * given.coating_mm / depth) ** 2 / DIFFUSION_CM2_YEAR
    sheet.step(LIFE, "t = (0.05 × {c_ep} / {z})² / {D_ep}", years, "", CLAUSE)
    return CoatingResult(years=years, **sheet.parts())


COATING_LIFE = Calculation(
    name="coating-life",
    title=Text("Life of the epoxy coating", "エポキシ樹脂被覆の耐用年数"),
    clause=CLAUSE,
    function=coating_life,
    example={"coating_mm": 0.4},
)
