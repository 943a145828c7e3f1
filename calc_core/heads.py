"""Head grades (KJS tables 3.3.1 and 4.1.13). What must be surveyed follows from their make-up."""

from functools import lru_cache
from typing import Annotated, Literal

from pydantic import BeforeValidator

from calc_core.declaration import labelled, refusal
from calc_core.record import Record
from calc_core.text import Text, fold


class Head(Record):
    code: str = ""
    name_ja: str = ""
    name_en: str = ""
    greased: bool
    inside_visible: Literal["from_afar", "close_up", "no"]
    seal: Literal["plate", "back"]
    fixing: Literal["wedge_nut", "nut"]
    aliases: tuple[str, ...] = ()

    @property
    def name(self) -> Text:
        return Text(self.name_en or self.code, self.name_ja or self.code)

    @property
    def needs_cap_off(self) -> bool:
        return self.greased or self.inside_visible == "no"

    @property
    def needs_back_survey(self) -> bool:
        return self.seal == "back"

    def is_called(self, name: str) -> bool:
        names = (self.code, f"{self.code}グレード", self.name_ja, self.name_en, *self.aliases)
        return fold(name) in {fold(each) for each in names if each}


class RecappedHead(Head):
    """A grade's cap on a head of another make-up, so that parts of either may be found."""


def recapped(old: Head | None, new: Head) -> Head:
    """A new cap leaves the fixing, and a seal behind the plate with its head-back survey."""
    if old is None:
        return RecappedHead(**dict(new))
    if (old.seal, old.fixing) == (new.seal, new.fixing):
        return new
    kept: dict[str, str] = {"fixing": old.fixing}
    if old.needs_back_survey and not new.needs_back_survey:
        kept["seal"] = old.seal
        kept["name_en"] = f"{new.name.en}, back seal kept"
        kept["name_ja"] = f"{new.name.ja}・背面止水は既設のまま"
    return RecappedHead(**dict(new) | kept)


# fmt: off
_KEYS = ("code", "name_ja", "name_en", "greased", "inside_visible", "seal", "fixing", "aliases")
_ROWS = (
    ("C", "Cグレード（透明キャップ）", "Grade C (clear cap)",
     False, "from_afar", "plate", "wedge_nut", ("透明キャップ",)),
    ("W5", "W5グレード（5窓キャップ）", "Grade W5 (five-window cap)",
     False, "from_afar", "plate", "wedge_nut", ("5窓キャップ",)),
    ("W1", "W1グレード（下1窓キャップ）", "Grade W1 (one-window cap)",
     False, "close_up", "plate", "wedge_nut", ("下1窓キャップ",)),
    ("W1G", "W1グレード（グリース充填）", "Grade W1 (greased)",
     True, "no", "plate", "wedge_nut", ()),
    ("G", "Gグレード（アルミキャップ）", "Grade G (greased aluminium cap)",
     True, "no", "plate", "wedge_nut", ()),
    ("conventional_wedge", "従来型（くさびナット式）", "Conventional (wedge and nut)",
     True, "no", "back", "wedge_nut", ("従来EHD", "くさびナット式")),
    ("conventional_nut", "従来型（ナット式）", "Conventional (nut)",
     True, "no", "back", "nut", ("ナット式",)),
)
# Caps of older anchors of any make. Our rule: opaque, and not sealed at the plate.
_OLD_ROWS = (
    ("concrete_cap", "コンクリートキャップ", "Concrete cap", False, "no", "back", "wedge_nut",
     ("頭部コンクリート", "保護コンクリート", "コンクリート被覆", "コンクリート", "concrete")),
    ("steel_cap", "鋼製キャップ", "Steel cap", True, "no", "back", "wedge_nut",
     ("鉄製キャップ", "スチールキャップ", "鋼製")),
    ("oil_cap", "オイルキャップ", "Oil cap", True, "no", "back", "wedge_nut",
     ("防錆油キャップ",)),
)
# fmt: on
HEADS = {row[0]: Head.model_validate(dict(zip(_KEYS, row, strict=True))) for row in _ROWS}
# Found on the slope, but never a choice for new work.
OLD_HEADS = {row[0]: Head.model_validate(dict(zip(_KEYS, row, strict=True))) for row in _OLD_ROWS}


@lru_cache(maxsize=1024)
def find_head(name: str) -> Head | None:
    return next((head for head in (HEADS | OLD_HEADS).values() if head.is_called(name)), None)


def _named_head(value: object) -> object:
    if not isinstance(value, str):
        return value
    if head := find_head(value):
        return head
    cause = Text(
        'Unknown head grade "{name}". Choose from: {codes}',
        "頭部グレード「{name}」は不明です。候補: {codes}",
    )
    raise refusal(cause.format(name=value, codes=", ".join(HEADS)))


HeadInput = Annotated[
    Head,
    BeforeValidator(_named_head, json_schema_input_type=str | Head),
    labelled(Text("Head grade", "頭部グレード")),
]
