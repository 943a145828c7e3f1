"""A girder end on two rubber pads, held down beside one of them by an uplift stop."""

from typing import Annotated

from calc_core.declaration import Calculation, labelled, quantity
from calc_core.drawing import Drawing, Label, Path, Style
from calc_core.girder import symbols
from calc_core.girder.parts import BOLT_RATIO, PAD_STIFFNESS, Bolt, Pad, check_bolt, pad_stiffness
from calc_core.record import Record
from calc_core.sheet import OWN_RULE, Result, Sheet
from calc_core.text import Text

SUPPORTS = (
    Text("Uplift stop", "浮き上がり防止沓"),
    Text("Near pad", "防止沓側のゴム沓"),
    Text("Far pad", "反対側のゴム沓"),
)
PAD_SPACING = Text("Pad spacing", "ゴム沓の間隔")
PAD_STRESS = Text("Greatest mean pad stress", "ゴム沓の最大平均支圧応力度")


class BearingInput(Record):
    vertical_kn: Annotated[
        float, quantity(Text("Vertical load after fitting", "防止沓据付け後の鉛直力"), "kN")
    ]
    torsion_knm: Annotated[
        float,
        quantity(
            Text(
                "Torsion after fitting (+ lifts the stop's side)",
                "据付け後のねじりモーメント（＋は防止沓側が浮く向き）",
            ),
            "kN·m",
        ),
    ]
    stop_kn_mm: Annotated[
        float, quantity(Text("Stiffness of the stop", "防止沓のばね定数"), "kN/mm", gt=0)
    ]
    pad_kn_mm: Annotated[
        float, quantity(Text("Stiffness of a pad", "ゴム沓のばね定数"), "kN/mm", gt=0)
    ]
    stop_to_pad_m: Annotated[
        float, quantity(Text("Stop to the near pad", "防止沓からゴム沓まで"), "m", ge=0)
    ]
    pad_spacing_m: Annotated[float, quantity(PAD_SPACING, "m", gt=0)]
    self_weight_kn: Annotated[
        float, quantity(Text("Self-weight reaction", "桁自重による鉛直力"), "kN", ge=0)
    ] = 0
    self_torsion_knm: Annotated[
        float, quantity(Text("Self-weight torsion", "桁自重によるねじりモーメント"), "kN·m")
    ] = 0
    pad: Annotated[Pad | None, labelled(Text("Pad sizes", "ゴム沓の寸法"))] = None
    bolt: Annotated[Bolt | None, labelled(Text("Anchor bolt", "アンカーボルト"))] = None


class BearingResult(Result):
    reactions_kn: Annotated[
        list[float],
        labelled(Text("Reactions: stop, near, far", "反力（防止沓／防止沓側／反対側）"), "kN"),
    ]
    deformations_mm: Annotated[
        list[float],
        labelled(Text("Deformations: stop, near, far", "変形量（防止沓／防止沓側／反対側）"), "mm"),
    ]
    stop_holds_down: Annotated[bool, labelled(Text("The stop is in tension", "防止沓が作用する"))]
    pad_stress_mpa: Annotated[float | None, labelled(PAD_STRESS, "N/mm²")] = None
    pad_by_size_kn_mm: Annotated[float | None, labelled(PAD_STIFFNESS, "kN/mm")] = None
    bolt_ratio: Annotated[float | None, labelled(BOLT_RATIO)] = None


def bearing(given: BearingInput) -> BearingResult:
    sheet = Sheet(
        symbols.BEARING,
        N=given.vertical_kn,
        M_t=given.torsion_knm,
        N_0=given.self_weight_kn,
        M_0=given.self_torsion_knm,
        K_s=given.stop_kn_mm,
        K_c=given.pad_kn_mm,
        l_1=given.stop_to_pad_m,
        l_2=given.pad_spacing_m,
    )
    first = _self_weight(given, sheet)
    stop, gap = _stop(given, sheet)
    near, far = _pads(given, first, stop, sheet)
    deformations = [gap] + [
        sheet.step(
            _of(support, "deformation", "変形量"),
            f"δ_{letter} = {{R_{letter}}} / {{K_c}}",
            reaction / given.pad_kn_mm,
            "mm",
            "Girder paper eq. 3-11",
        )
        for support, letter, reaction in zip(SUPPORTS[1:], "BC", (near, far), strict=True)
    ]
    _check_contact(min(first), min(near, far), sheet)
    stress = stiffness = None
    if given.pad:
        stiffness = pad_stiffness(given.pad, given.pad_kn_mm, sheet)
        stress = 1000 * max(near, far) / (given.pad.length_mm * given.pad.width_mm)
        formula = "σ_c = 1000 × max({R_B}, {R_C}) / ({a} × {b})"
        sheet.step(PAD_STRESS, formula, stress, "N/mm²", "Girder paper 3-4")
    bolt_ratio = check_bolt(given.bolt, sheet) if given.bolt else None
    sheet.draw(_section(given, [stop, near, far]))
    return BearingResult(
        reactions_kn=[stop, near, far],
        deformations_mm=deformations,
        stop_holds_down=stop < 0,
        pad_stress_mpa=stress,
        pad_by_size_kn_mm=stiffness,
        bolt_ratio=bolt_ratio,
        **sheet.parts(),
    )


def _of(support: Text, english: str, japanese: str) -> Text:
    return Text(f"{support.en}: {english}", f"{support.ja}の{japanese}")


def _self_weight(given: BearingInput, sheet: Sheet) -> list[float]:
    """The girder sits on the pads before the stop is fitted."""
    return [
        sheet.step(
            _of(support, "self-weight", "自重反力"),
            f"R_{letter}0 = {{N_0}} / 2 {operator} {{M_0}} / {{l_2}}",
            given.self_weight_kn / 2 + sign * given.self_torsion_knm / given.pad_spacing_m,
            "kN",
            "Girder paper eq. 3-1",
        )
        for support, letter, operator, sign in zip(SUPPORTS[1:], "BC", "−+", (-1, 1), strict=True)
    ]


def _stop(given: BearingInput, sheet: Sheet) -> tuple[float, float]:
    """Its reaction, and how far the girder sinks there. Eq. 3-8 to 3-12, solved by flexibility:
    the stop takes back the rise that the girder would have without it."""
    clause, spacing, pad = "Girder paper eq. 3-8–3-12", given.pad_spacing_m, given.pad_kn_mm
    arm = given.stop_to_pad_m + spacing / 2
    sheet.step(
        Text("Stop to the centre", "防止沓から中心まで"), "x = {l_1} + {l_2} / 2", arm, "m", clause
    )
    free = sheet.step(
        Text("Sinking at the stop, without it", "防止沓がない場合の防止沓位置の沈み"),
        "δ_0 = ({N} / 2 − 2 × {M_t} × {x} / {l_2}²) / {K_c}",
        (given.vertical_kn / 2 - 2 * given.torsion_knm * arm / spacing**2) / pad,
        "mm",
        clause,
    )
    flexibility = sheet.step(
        Text("Flexibility at the stop", "防止沓位置のたわみ性"),
        "f = (1 / 2 + 2 × {x}² / {l_2}²) / {K_c}",
        (1 / 2 + 2 * arm**2 / spacing**2) / pad,
        "mm/kN",
        clause,
    )
    reaction = sheet.step(
        _of(SUPPORTS[0], "reaction (tension only)", "反力（引張のみ）"),
        "R_A = min({δ_0}, 0) / ({f} + 1 / {K_s})",
        min(free, 0) / (flexibility + 1 / given.stop_kn_mm),
        "kN",
        clause,
    )
    formula, sinking = (
        ("{R_A} / {K_s}", reaction / given.stop_kn_mm) if free < 0 else ("{δ_0}", free)
    )
    label = _of(SUPPORTS[0], "deformation", "変形量")
    return reaction, sheet.step(label, f"δ_A = {formula}", sinking, "mm", "Girder paper eq. 3-11")


def _pads(given: BearingInput, first: list[float], stop: float, sheet: Sheet) -> list[float]:
    arm = given.stop_to_pad_m + given.pad_spacing_m / 2
    couple = (given.torsion_knm + stop * arm) / given.pad_spacing_m
    return [
        sheet.step(
            _of(support, "reaction", "反力"),
            f"R_{letter} = {{R_{letter}0}} + ({{N}} − {{R_A}}) / 2 {operator} "
            "({M_t} + {R_A} × {x}) / {l_2}",
            before + (given.vertical_kn - stop) / 2 + sign * couple,
            "kN",
            "Girder paper eq. 3-8, 3-9",
        )
        for support, letter, operator, sign, before in zip(
            SUPPORTS[1:], "BC", "−+", (-1, 1), first, strict=True
        )
    ]


def _check_contact(erected: float, loaded: float, sheet: Sheet) -> None:
    before = Text("Both pads bear under self-weight", "自重時に両ゴム沓が圧縮")
    after = Text("Both pads bear under all loads", "全荷重時に両ゴム沓が圧縮")
    checks = [
        sheet.check(each, 0, least, "kN", OWN_RULE)
        for each, least in ((before, erected), (after, loaded))
    ]
    if not all(checks):
        message = Text(
            "A pad would have to take tension. The girder lifts off it, and these reactions "
            "do not hold.",
            "ゴム沓に引張力が生じる計算です。桁が浮き上がるため、この反力は成り立ちません。",
        )
        sheet.warn("reactions_kn", message)


def _section(given: BearingInput, reactions: list[float]) -> Drawing:
    near, far = given.stop_to_pad_m, given.stop_to_pad_m + given.pad_spacing_m
    unit = far / 20

    def box(left: float, right: float, low: float, high: float, style: Style, name: Text) -> Path:
        corners = [(left, low), (right, low), (right, high), (left, high)]
        return Path(points=corners, style=style, is_area=True, name=name)

    rubber = Text("Rubber pad", "ゴム沓")
    paths = [
        box(unit / 3, far + near + unit, unit, 5 * unit, "main", Text("Girder", "桁")),
        box(-unit / 3, unit / 3, 0, 3 * unit, "limit", SUPPORTS[0]),
        *(box(x - 1.5 * unit, x + 1.5 * unit, 0, unit, "second", rubber) for x in (near, far)),
        Path(points=[(-3 * unit, 0), (far + near + 3 * unit, 0)], style="ground"),
    ]
    texts = [f"R_{letter} = {each:,.1f}" for letter, each in zip("ABC", reactions, strict=True)]
    labels = [
        Label(at=(x, -unit), text=Text(text, text))
        for x, text in zip((0, near, far), texts, strict=True)
    ]
    title = Text("Reactions (kN, compression positive)", "支承反力（kN、圧縮が正）")
    return Drawing(title=title, paths=paths, labels=labels)


BEARING = Calculation(
    name="girder-bearing",
    title=Text("Reactions of pads and uplift stop", "ゴム沓と浮き上がり防止沓の反力"),
    clause="Girder paper 3, 6",
    function=bearing,
    example={
        "vertical_kn": 254.97,
        "torsion_knm": 101.99,
        "stop_kn_mm": 14219.64,
        "pad_kn_mm": 150.04,
        "stop_to_pad_m": 0.233,
        "pad_spacing_m": 0.45,
        "self_weight_kn": 138.96,
        "pad": {"length_mm": 200, "width_mm": 250, "layer_mm": 14, "layers": 2},
    },
)
