"""A hung fixture in one pass: its loads, its main anchors, then its backup anchors."""

from typing import Annotated

from calc_core.concrete import common
from calc_core.concrete.jsce_anchor import (
    ALL_MET,
    FASTENER_EXAMPLE,
    WORDS,
    AnchorInput,
    AnchorResult,
    Fastener,
    anchor,
)
from calc_core.concrete.jsce_loads import (
    FIXTURE_LOADS,
    ROPES_EXAMPLE,
    BackupLoadInput,
    FixtureLoadsInput,
    Ropes,
    backup_load,
    fixture_loads,
)
from calc_core.declaration import Calculation, CalculationError, labelled
from calc_core.sheet import Result, Sheet
from calc_core.text import Text

MAIN = Text("Main anchors", "メイン部分")
BACKUP = Text("Backup anchors", "バックアップシステム")


class HungFixtureInput(FixtureLoadsInput):
    concrete_mpa: common.Concrete
    main: Annotated[Fastener, labelled(MAIN)]
    ropes: Annotated[Ropes, labelled(Text("Backup ropes", "バックアップのワイヤーロープ"))]
    backup: Annotated[Fastener, labelled(BACKUP)]


class HungFixtureResult(Result):
    main_tension_n: Annotated[
        float, labelled(Text("Tension on a main anchor", "メイン部分の設計引張力"), "N")
    ]
    main_shear_n: Annotated[
        float, labelled(Text("Shear on a main anchor", "メイン部分の設計せん断力"), "N")
    ]
    main_ratio: Annotated[float, labelled(Text("Ratio, main anchors", "メイン部分の照査値"))]
    backup_tension_n: Annotated[
        float, labelled(Text("Tension on a backup anchor", "バックアップの設計引張力"), "N")
    ]
    backup_ratio: Annotated[float, labelled(Text("Ratio, backup anchors", "バックアップの照査値"))]
    ok: Annotated[bool, labelled(ALL_MET)]


def hung_fixture(given: HungFixtureInput) -> HungFixtureResult:
    loads = fixture_loads(given)
    main = _checked(given, "main", loads.tension_n, loads.shear_n)
    fall = backup_load(BackupLoadInput(weight_n=loads.weight_n, **dict(given.ropes)))
    backup = _checked(given, "backup", fall.tension_n, 0)
    sheet = Sheet()
    sheet.warn(
        "scope",
        Text(
            "As in the example, this follows the guideline's standard part, although a fixture "
            "hung for long is in principle designed by its main part (JSCE 7). Earthquakes, "
            "fatigue, edges, base plates and ropes are not checked.",
            "設計例と同じく【標準】による照査です。長期間の吊下げ使用は【本編】による設計が原則です"
            "（設計例4の7.）。地震・疲労・へりあき・ベースプレート・ワイヤーロープは照査していません。",
        ),
    )
    sheet.include(Text("Loads", "作用"), loads)
    sheet.include(MAIN, main)
    sheet.include(BACKUP, fall)
    sheet.include(BACKUP, backup)
    return HungFixtureResult(
        main_tension_n=loads.tension_n,
        main_shear_n=loads.shear_n,
        main_ratio=main.combined_ratio,
        backup_tension_n=fall.tension_n,
        backup_ratio=backup.combined_ratio,
        ok=main.ok and backup.ok,
        **sheet.parts(),
    )


def _checked(given: HungFixtureInput, part: str, tension: float, shear: float) -> AnchorResult:
    """The backup's ropes are slack until the main anchors fail, so its load is short-term."""
    loaded = AnchorInput(
        concrete_mpa=given.concrete_mpa,
        tension_n=tension,
        shear_n=shear,
        duration="long" if part == "main" else "short",
        **dict(getattr(given, part)),
    )
    try:
        return anchor(loaded)
    except CalculationError as error:
        problems = ((f"{part}.{name}", cause) for name, cause in error.problems)
        raise CalculationError(*problems) from None


HUNG_FIXTURE = Calculation(
    name="hung-fixture",
    title=Text("A hung fixture in one pass", "吊下げ設備の一括照査"),
    clause="JSCE 3–12, errata",
    function=hung_fixture,
    example={
        **FIXTURE_LOADS.example,
        "concrete_mpa": 18,
        "main": FASTENER_EXAMPLE,
        "ropes": ROPES_EXAMPLE,
        "backup": FASTENER_EXAMPLE | {"embedment_mm": 75, "pitch_mm": 125, "importance": 1},
    },
    words=WORDS,
)
