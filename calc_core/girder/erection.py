"""How long a curved girder can be and still sit on its two pads before it is held down."""

import math
from typing import Annotated

from calc_core.declaration import Calculation, CalculationError, labelled, quantity
from calc_core.drawing import Drawing, Path
from calc_core.girder import symbols
from calc_core.girder.bearing import PAD_SPACING
from calc_core.limits import exceeds, falls_short
from calc_core.record import Record
from calc_core.sheet import OWN_RULE, Result, Sheet, figure
from calc_core.text import Text

CLAUSE = "Girder paper eq. 4-2"

SPAN = Text("Length of the girder", "曲線桁長")
ECCENTRICITY = Text("Eccentricity of the reaction", "反力の偏心距離")
LIMIT = Text("Greatest eccentricity", "偏心距離の上限")
MAX_SPAN = Text("Greatest length", "架設可能な最大桁長")
MIN_SPACING = Text("Least pad spacing", "必要なゴム沓間隔")
ELASTIC_LIMIT = Text(
    "Eccentricity at which a pad's edge unloads", "ゴム沓端の応力が0となる偏心距離"
)


class ErectionInput(Record):
    radius_m: Annotated[float, quantity(Text("Radius in plan", "曲線半径"), "m", gt=0)]
    span_m: Annotated[float, quantity(SPAN, "m", gt=0)]
    pad_width_m: Annotated[float, quantity(Text("Pad width", "ゴム沓の幅"), "m", gt=0)]
    pad_spacing_m: Annotated[float, quantity(PAD_SPACING, "m", gt=0)]


class ErectionResult(Result):
    eccentricity_m: Annotated[float, labelled(ECCENTRICITY, "m")]
    max_eccentricity_m: Annotated[float, labelled(LIMIT, "m")]
    max_span_m: Annotated[float | None, labelled(MAX_SPAN, "m")]
    min_pad_spacing_m: Annotated[float, labelled(MIN_SPACING, "m")]


def eccentricity(radius: float, span: float) -> float:
    angle = span / (2 * radius)
    if angle < 1e-3:
        # The two terms below all but cancel.
        return radius * angle**2 / 3 * (1 - angle**2 / 5)
    return radius / angle * (angle / 2 - math.sin(2 * angle) / 4)


def erection(given: ErectionInput) -> ErectionResult:
    _refuse_impossible(given)
    width, spacing = given.pad_width_m, given.pad_spacing_m
    sheet = Sheet(symbols.ERECTION, R=given.radius_m, L=given.span_m, b=width, l=spacing)
    angle = given.span_m / (2 * given.radius_m)
    sheet.step(
        Text("Tangent angle (radians)", "接線角（ラジアン）"),
        "θ = {L} / (2 × {R})",
        angle,
        "",
        CLAUSE,
    )
    offset = eccentricity(given.radius_m, given.span_m)
    sheet.step(ECCENTRICITY, "e = {R} / {θ} × ({θ} / 2 − sin(2 × {θ}) / 4)", offset, "m", CLAUSE)
    limit = sheet.step(
        LIMIT,
        "e_a = ({l}² + {b} × {l} + 2/3 × {b}²) / (2 × ({l} + {b}))",
        (spacing**2 + width * spacing + 2 / 3 * width**2) / (2 * (spacing + width)),
        "m",
        "Girder paper eq. 4-1",
    )
    sheet.check(ECCENTRICITY, offset, limit, "m", "Girder paper eq. 4-1")
    longest, least = _max_span(given, limit, sheet), _min_spacing(width, offset, sheet)
    elastic = _check_by_statics(given, offset, sheet)
    sheet.draw(_graph(given, longest, limit, elastic))
    return ErectionResult(
        eccentricity_m=offset,
        max_eccentricity_m=limit,
        max_span_m=longest,
        min_pad_spacing_m=least,
        **sheet.parts(),
    )


def _refuse_impossible(given: ErectionInput) -> None:
    if exceeds(given.span_m, math.pi * given.radius_m):
        raise CalculationError(
            ("span_m", Text("Longer than a half circle", "半円を超える長さです"))
        )
    if falls_short(given.pad_spacing_m, given.pad_width_m):
        cause = Text("The pads would overlap", "ゴム沓どうしが重なります")
        raise CalculationError(("pad_spacing_m", cause))


def _max_span(given: ErectionInput, limit: float, sheet: Sheet) -> float | None:
    from scipy.optimize import brentq

    radius = given.radius_m
    if eccentricity(radius, math.pi * radius) <= limit:
        message = Text(
            "No length up to a half circle reaches the limit.",
            "半円までの桁長では偏心距離の上限に達しません。",
        )
        sheet.warn("max_span_m", message)
        return None
    # e lies between 0.6 and 1 times L² / 12 R up to a half circle.
    parabolic = math.sqrt(12 * radius * limit)
    if not math.isfinite(parabolic) or not parabolic:
        raise OverflowError
    high = min(1.3, math.pi * radius / parabolic)
    try:
        share = brentq(lambda each: eccentricity(radius, each * parabolic) / limit - 1, 0.9, high)
    except ValueError:  # sizes so far apart that rounding loses the root
        raise OverflowError from None
    sheet.step(
        Text("Angle at which e reaches e_a (radians)", "e が e_a に達する接線角（ラジアン）"),
        f"θ_a = {figure(share * parabolic / (2 * radius))}",
        share * parabolic / (2 * radius),
        "",
        CLAUSE,
    )
    return sheet.step(MAX_SPAN, "L_max = 2 × {R} × {θ_a}", share * parabolic, "m", CLAUSE)


def _min_spacing(width: float, offset: float, sheet: Sheet) -> float:
    """The root of eq. 4-1 in l. There is none above 0 for an eccentricity under b / 3."""
    if offset <= width / 3:
        least = sheet.step(MIN_SPACING, "l_min = 0", 0, "m", CLAUSE)
    else:
        least = sheet.step(
            MIN_SPACING,
            "l_min = {e} − {b} / 2 + √(({e} + {b} / 2)² − 2/3 × {b}²)",
            offset - width / 2 + math.sqrt((offset + width / 2) ** 2 - 2 / 3 * width**2),
            "m",
            CLAUSE,
        )
    if falls_short(least, width):
        message = Text(
            "The least spacing is under the pad's width, so even touching pads meet eq. 4-1.",
            "必要な間隔がゴム沓の幅より小さいため、ゴム沓が接していても式4-1を満たします。",
        )
        sheet.warn("min_pad_spacing_m", message)
    return least


def _check_by_statics(given: ErectionInput, offset: float, sheet: Sheet) -> float:
    """Eq. 4-1 admits more than l / 2, where the paper's own eq. 3-1 has the inner pad lift."""
    width, spacing = given.pad_width_m, given.pad_spacing_m
    bears = Text("The inner pad bears, e ≤ l / 2", "内側のゴム沓が圧縮 e ≤ l / 2")
    sheet.check(bears, offset, spacing / 2, "m", "Girder paper eq. 3-1")
    elastic = sheet.step(
        ELASTIC_LIMIT,
        "e_k = ({l}² + {b}² / 3) / (2 × ({l} + {b}))",
        (spacing**2 + width**2 / 3) / (2 * (spacing + width)),
        "m",
        OWN_RULE,
    )
    if exceeds(offset, elastic):
        message = Text(
            "By our own check with a linear stress across both pads, the inner pad's edge lifts "
            "(e > e_k). The paper's eq. 4-1, and so the greatest length and least spacing, allow "
            "more. Secure the girder while it is erected.",
            "両ゴム沓に直線の応力分布を仮定した独自基準の照査では、内側ゴム沓の端が浮きます"
            "（e > e_k）。論文の式4-1と、それによる最大桁長・必要間隔はこれより緩い条件です。"
            "架設時は転倒防止措置を講じてください。",
        )
        sheet.warn("eccentricity_m", message)
    return elastic


def _graph(given: ErectionInput, longest: float | None, limit: float, elastic: float) -> Drawing:
    end = min(1.15 * max(given.span_m, longest or 0), math.pi * given.radius_m)
    spans = [end * each / 40 for each in range(41)]
    curve = [(span, eccentricity(given.radius_m, span)) for span in spans]
    here = (given.span_m, eccentricity(given.radius_m, given.span_m))
    return Drawing(
        title=Text("Eccentricity by length", "桁長と偏心距離"),
        x_title=Text("Length (m)", "曲線桁長（m）"),
        y_title=Text("Eccentricity (m)", "偏心距離（m）"),
        paths=[
            Path(points=curve, name=ECCENTRICITY),
            Path(points=[(0, limit), (end, limit)], style="limit", name=LIMIT),
            Path(points=[(0, elastic), (end, elastic)], style="second", name=ELASTIC_LIMIT),
            Path(points=[here], is_dotted=True, name=Text("This girder", "この桁")),
        ],
    )


ERECTION = Calculation(
    name="girder-erection",
    title=Text("Erecting a curved girder", "曲線桁の架設可能範囲"),
    clause="Girder paper 4",
    function=erection,
    example={"radius_m": 100, "span_m": 20, "pad_width_m": 0.25, "pad_spacing_m": 0.75},
)
