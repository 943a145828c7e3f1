"""The parts of a head, their states, and the actions that those call for."""

import csv
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from calc_core.heads import OLD_HEADS, Head, RecappedHead
from calc_core.text import Text, fold

# States of a whole anchor, or of a part, that are no finding of the tables.
CLEAN = "none"
UNREACHABLE = "unreachable"
PLAIN_STATES = {
    CLEAN: Text("Nothing wrong", "異常なし"),
    UNREACHABLE: Text("Could not reach", "点検不可"),
}
# Trouble in words that were not understood; the note keeps them. Only an import records it.
UNCLASSIFIED = "unclassified"
_UNCLASSIFIED_NAME = Text("Unclassified trouble", "未分類の変状")

# The states that take a size in mm: a crack's width, or how far the head stands out.
SIZED_STATES = ("minor_crack", "cracked", "ejected")
MINOR_CRACK_MM = 0.2  # Our rule.

# Degrees of one kind of damage, of which a part has one at a time.
GRADES = (
    ("rust", "corrosion", "section_loss", "severe_corrosion"),
    ("minor_crack", "cracked"),
    ("loose", "fallen"),
    ("pale_yellow", "red_brown", "red", "black"),
)

SURVEYS = {
    "visual": Text("Outside", "外観"),
    "head_detail": Text("Inside the cap", "頭部キャップ内部"),
    "head_back": Text("Behind the plate", "支圧板背面"),
    "force": Text("Under the jack", "アンカー力調査時"),
}

GREASE_ACTIONS = {"grease": "replace_grease", "back_grease": "replace_back_grease"}
SPENT_GREASE_HUE = 4.0  # KJS 3.3(6)
# The hue at which each colour begins (KJS 6.3(2)).
_COLOURS = ((8.0, "black"), (5.0, "red"), (2.5, "red_brown"), (0.0, "pale_yellow"))


@dataclass(frozen=True)
class Action:
    code: str
    name: Text
    renews: frozenset[str]
    # "anchor" or "site".
    applies_to: str = "anchor"

    @property
    def sets_force(self) -> bool:
        return "force" in self.renews


@dataclass(frozen=True)
class State:
    code: str
    name: Text
    survey: str
    condition: str
    actions: tuple[str, ...]
    clause: str


@dataclass(frozen=True)
class Part:
    code: str
    name: Text
    survey: str
    applies_to: str
    states: dict[str, State]

    @property
    def has_hue(self) -> bool:
        return self.code in GREASE_ACTIONS

    @property
    def has_size(self) -> bool:
        return any(state in self.states for state in SIZED_STATES)

    def exists_on(self, head: Head | None) -> bool:
        """An unknown head may have any part, and so may an old cap, which hides any make."""
        if head is None or head == OLD_HEADS.get(head.code):
            return True
        if isinstance(head, RecappedHead) and self.applies_to != "greased":
            return True
        return {
            "all": True,
            "greased": head.greased,
            "back_seal": head.seal == "back",
            "plate_seal": head.seal == "plate",
            "wedge": head.fixing == "wedge_nut",
        }[self.applies_to]


def _rows(name: str) -> Iterator[dict[str, str]]:
    with (Path(__file__).parent / name).open(encoding="utf-8", newline="") as file:
        yield from csv.DictReader(file)


def _codes(cell: str) -> tuple[str, ...]:
    return tuple(cell.split("|")) if cell else ()


def _read_parts() -> dict[str, Part]:
    parts: dict[str, Part] = {}
    for row in _rows("findings.csv"):
        name = Text(row["part_en"], row["part_ja"])
        part = Part(row["part"], name, row["survey"], row["applies_to"], {})
        parts.setdefault(part.code, part).states[row["state"]] = State(
            code=row["state"],
            name=Text(row["state_en"], row["state_ja"]),
            survey=row["survey"],
            condition=row["condition"],
            actions=_codes(row["actions"]),
            clause=row["clause"],
        )
    return parts


PARTS = _read_parts()
ACTIONS = {
    row["action"]: Action(
        row["action"],
        Text(row["name_en"], row["name_ja"]),
        frozenset(_codes(row["renews"])),
        row["applies_to"],
    )
    for row in _rows("actions.csv")
}
ANCHOR_ACTIONS = {code: action for code, action in ACTIONS.items() if action.applies_to == "anchor"}
# A review is an engineer's confirmation, never a crew's work.
WORK_ACTIONS = {code: action for code, action in ANCHOR_ACTIONS.items() if code != "review"}


def colour_of(hue: float) -> str:
    return next((colour for start, colour in _COLOURS if hue >= start), "pale_yellow")


def exclude_each_other(state: str, other: str) -> bool:
    """Whether choosing one of a part's states corrects the other."""
    return CLEAN in (state, other) or any(state in kind and other in kind for kind in GRADES)


def state_names(part: str) -> dict[str, Text]:
    """What may be said of a part, or with no part of the whole anchor."""
    if not part:
        return PLAIN_STATES
    states = {code: state.name for code, state in PARTS[part].states.items()}
    return {CLEAN: PLAIN_STATES[CLEAN]} | states


def stored_state_names(part: str) -> dict[str, Text]:
    """`state_names`, and the state that is never offered as a choice."""
    return state_names(part) | {UNCLASSIFIED: _UNCLASSIFIED_NAME}


def finding_name(part: str, state: str) -> Text:
    name = stored_state_names(part)[state]
    if not part:
        return name
    return Text(f"{PARTS[part].name.en}: {name.en}", f"{PARTS[part].name.ja}：{name.ja}")


def by_any_name(names: dict[str, Text]) -> dict[str, str]:
    """Codes under the folded form of the code and of both its names."""
    return {fold(each): code for code, name in names.items() for each in (code, name.en, name.ja)}
