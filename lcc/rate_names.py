"""What the values of a rate book are called."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _
from pydantic import BaseModel

from anchors_mgmt.ui.filters import local, number
from calc_core.cost.book import MANUAL_RATES, Rates, WorkRate
from calc_core.cost.rates import TASK_NAMES
from calc_core.declaration import labels_of
from calc_core.heads import HEADS
from calc_core.text import Text
from inspections.vocabulary import ACTIONS
from lcc.paths import flattened

# The one action whose price is for a column of anchors.
BY_COLUMN = "displacement_check"


def label_of(model: type[BaseModel], name: str) -> str:
    text, unit = labels_of(model)[name]
    return with_unit(local(text), unit) if unit else local(text)


def with_unit(name: str, unit: str) -> str:
    japanese = {"¥": "円", "%": "％"}.get(unit, unit)
    return local(Text(f"{name} ({unit})", f"{name}（{japanese}）"))


def action_name(code: str) -> str:
    name = local(ACTIONS[code].name)
    return _("%(action)s, per column") % {"action": name} if code == BY_COLUMN else name


def rate_name(path: str, by_column: bool = True) -> str:
    if path == "price_year":
        return label_of(Rates, path)
    group, key = path.split(".", 1)
    if group == "work":
        task, name = key.split(".")
        return f"{local(TASK_NAMES[task])} / {label_of(WorkRate, name)}"
    if group == "actions_yen":
        name = action_name(key) if by_column else local(ACTIONS[key].name)
    elif group == "anchor_materials_yen":
        name = local(HEADS[key].name) if key in HEADS else key
    else:
        name = label_of(type(getattr(MANUAL_RATES, group)), key)
    return f"{local(labels_of(Rates)[group][0])} / {name}"


def differing(before: Mapping[str, Any], after: Mapping[str, Any]) -> dict[str, tuple[Any, Any]]:
    """The old and new value under each path at which two books differ."""
    old, new = flattened(before), flattened(after)
    paths = sorted(path for path in old | new if old.get(path) != new.get(path))
    return {path: (old.get(path), new.get(path)) for path in paths}


def describe_rates(values: Mapping[str, Any]) -> str:
    return "\n".join(
        f"{rate_name(path)}: {value if path == 'price_year' and value else number(value)}"
        for path, value in values.items()
    )
