"""T_as, the allowable force of a tendon by design field and limit state (KJS table 4.1.2)."""

from collections.abc import Callable
from typing import Annotated, Literal

from calc_core.declaration import Calculation, labelled
from calc_core.record import Record
from calc_core.sheet import Result, Sheet
from calc_core.specs import Spec, SpecInput
from calc_core.text import Text

CLAUSE = "KJS table 4.1.2"
ALLOWABLE = Text("Allowable force", "許容耐力")

DesignField = Literal["civil", "port", "fishing_port", "building"]
State = Literal["long_term", "level1", "level2"]
FieldInput = Annotated[DesignField, labelled(Text("Design field", "適用分野"))]
StateInput = Annotated[State, labelled(Text("Limit state", "限界状態"))]

FIELD_WORDS = {
    "civil": Text("Civil works", "土木"),
    "port": Text("Port", "港湾"),
    "fishing_port": Text("Fishing port", "漁港"),
    "building": Text("Building", "建築"),
}
STATE_WORDS = {
    "long_term": Text("Long term", "長期"),
    "level1": Text("Level 1 earthquake", "レベル1地震"),
    "level2": Text("Level 2 earthquake", "レベル2地震"),
}

# The formula as printed, and as a function of T_us and T_ys.
_Rule = tuple[str, Callable[[float, float], float]]
_CIVIL: _Rule = ("min(0.60 × {T_us}, 0.75 × {T_ys})", lambda us, ys: min(0.6 * us, 0.75 * ys))
_ELASTIC: _Rule = ("0.90 × {T_ys}", lambda us, ys: 0.9 * ys)
_FISHING_QUAKE: _Rule = ("{T_us} / 2.5", lambda us, ys: us / 2.5)
_RULES: dict[str, dict[str, _Rule]] = {
    "civil": {
        "long_term": _CIVIL,
        "level1": _CIVIL,
        "level2": ("min(0.80 × {T_us}, 0.90 × {T_ys})", lambda us, ys: min(0.8 * us, 0.9 * ys)),
    },
    "port": {
        "long_term": ("0.50 × {T_ys}", lambda us, ys: 0.5 * ys),
        "level1": ("0.60 × {T_ys}", lambda us, ys: 0.6 * ys),
        "level2": _ELASTIC,
    },
    "fishing_port": {
        "long_term": ("{T_us} / 3.8", lambda us, ys: us / 3.8),
        "level1": _FISHING_QUAKE,
        "level2": _FISHING_QUAKE,
    },
    "building": {
        "long_term": ("min(0.70 × {T_us}, 0.80 × {T_ys})", lambda us, ys: min(0.7 * us, 0.8 * ys)),
        "level1": _ELASTIC,
        "level2": _ELASTIC,
    },
}


def allowable_kn(spec: Spec, field: str, state: str) -> float:
    """`field` is a key of `FIELD_WORDS`, and `state` one of `STATE_WORDS`."""
    return _RULES[field][state][1](spec.ultimate_kn, spec.yield_kn)


def show_allowable(spec: Spec, field: str, state: str, sheet: Sheet) -> float:
    sheet.given(T_us=spec.ultimate_kn, T_ys=spec.yield_kn)
    label = Text(f"{ALLOWABLE.en} {spec.spec}".strip(), f"{ALLOWABLE.ja} {spec.spec}".strip())
    formula = _RULES[field][state][0]
    return sheet.step(label, f"T_as = {formula}", allowable_kn(spec, field, state), "kN", CLAUSE)


class AllowableInput(Record):
    spec: SpecInput
    field: FieldInput
    state: StateInput


class AllowableResult(Result):
    allowable_kn: Annotated[float, labelled(ALLOWABLE, "kN")]


def allowable_force(given: AllowableInput) -> AllowableResult:
    sheet = Sheet()
    allowable = show_allowable(given.spec, given.field, given.state, sheet)
    return AllowableResult(allowable_kn=allowable, **sheet.parts())


ALLOWABLE_FORCE = Calculation(
    name="allowable-force",
    title=Text("Allowable anchor force", "アンカーの許容耐力"),
    clause=CLAUSE,
    function=allowable_force,
    example={"spec": "EHD5-4H", "field": "civil", "state": "long_term"},
    words=FIELD_WORDS | STATE_WORDS,
)
