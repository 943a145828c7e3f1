"""How many new anchors take over the force that overloaded ones are to give up."""

import math
from typing import Annotated

from calc_core.declaration import Calculation, CalculationError, labelled, quantity
from calc_core.limits import exceeds
from calc_core.maintenance import symbols
from calc_core.record import Record
from calc_core.sheet import OWN_RULE, Result, Sheet
from calc_core.text import Text

CLAUSE = "KJS table 6.3.5, 6.4(6)"
RELEASED = Text("Force to be released", "解放するアンカー力")
ADDED = Text("Anchors to add", "増設本数")
_A_MINIMUM = Text(
    "This is the least number, for anchors at the same angles as the old ones. It keeps "
    "today's restraint and does not restore the planned safety factor: analyse the slope "
    "again (KJS 4.2).",
    "既設と同じ角度で打設する場合の最小本数です。現状の抑止力を保つだけで計画安全率は"
    "回復しないため、安定解析をやり直してください（KJS 4.2）。",
)


class Overloaded(Record):
    force_kn: Annotated[float, quantity(Text("Force now", "現在のアンカー力"), "kN", gt=0)]
    target_force_kn: Annotated[
        float, quantity(Text("Force after release", "解放後のアンカー力"), "kN", ge=0)
    ]
    name: Annotated[str | None, labelled(Text("Anchor", "アンカー番号"), max_length=200)] = None


class AddedInput(Record):
    anchors: Annotated[
        list[Overloaded],
        labelled(Text("Overloaded anchors", "過荷重アンカー"), min_length=1, max_length=5000),
    ]
    design_force_kn: Annotated[
        float,
        quantity(Text("Design force of a new anchor", "増設アンカーの設計アンカー力"), "kN", gt=0),
    ]


class AddedResult(Result):
    released_force_kn: Annotated[float, labelled(RELEASED, "kN")]
    added_anchors: Annotated[int, labelled(ADDED)]


def added_anchors(given: AddedInput) -> AddedResult:
    for index, anchor in enumerate(given.anchors):
        if exceeds(anchor.target_force_kn, anchor.force_kn):
            cause = Text("Must not exceed the force now", "現在のアンカー力以下にしてください")
            raise CalculationError((f"anchors.{index}.target_force_kn", cause))
    now = math.fsum(anchor.force_kn for anchor in given.anchors)
    after = math.fsum(anchor.target_force_kn for anchor in given.anchors)
    sheet = Sheet(symbols.ADDED_ANCHORS, ΣP_e0=now, ΣP_e=after, T_d=given.design_force_kn)
    released = sheet.step(RELEASED, "ΔP = {ΣP_e0} − {ΣP_e}", max(now - after, 0), "kN", CLAUSE)
    count = math.ceil(round(released / given.design_force_kn, 9))
    sheet.step(ADDED, "n = ⌈{ΔP} / {T_d}⌉", count, "", OWN_RULE)
    sheet.warn("added_anchors", _A_MINIMUM)
    return AddedResult(released_force_kn=released, added_anchors=count, **sheet.parts())


ADDED_ANCHORS = Calculation(
    name="added-anchors",
    title=Text("Anchors to add before a release", "アンカー力解放に先立つ増設本数"),
    clause=CLAUSE,
    function=added_anchors,
    example={
        "design_force_kn": 383.8,
        "anchors": [
            {"name": "2-14", "force_kn": 548, "target_force_kn": 448},
            {"name": "2-15", "force_kn": 556, "target_force_kn": 448},
            {"name": "3-15", "force_kn": 535, "target_force_kn": 448},
        ],
    },
)
