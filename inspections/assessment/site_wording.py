"""A site's own reasons in the reader's language."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from anchors_mgmt.ui.filters import local
from inspections.models.slopes import describe_place, describe_size
from inspections.vocabulary.slope import defect_name

Facts = Mapping[str, Any]

MOST_NUMBERS = 6

KIND_NAMES = {
    "unstable_ground": gettext_lazy("Unstable ground"),
    "moving_ground": gettext_lazy("Moving ground"),
    "losing_force": gettext_lazy("Losing force"),
    "slope_defect": gettext_lazy("Slope defect"),
    "slope_note": gettext_lazy("Note on the slope"),
    "gap": gettext_lazy("Gap"),
    "overload": gettext_lazy("Overload"),
    "head_trouble": gettext_lazy("Trouble on a head"),
}


def listed(numbers: Sequence[str]) -> str:
    return _(", ").join(numbers[:MOST_NUMBERS]) + " …" * (len(numbers) > MOST_NUMBERS)


def _span(first: int, last: int) -> str:
    return str(first) if first == last else f"{first}–{last}"


def _patch(facts: Facts) -> dict[str, Any]:
    where = listed(facts["numbers"])
    if facts["rows"]:
        spans = {name: _span(*facts[name]) for name in ("rows", "columns")}
        where = _("rows %(rows)s, columns %(columns)s") % spans
    return {"count": len(facts["numbers"]), "where": where}


def _moving(facts: Facts) -> str:
    return _(
        "%(count)s neighbouring anchors (%(where)s) were found overloaded, rising or well above "
        "the rest, so the ground is probably moving"
    ) % _patch(facts)


def _losing(facts: Facts) -> str:
    return _(
        "%(count)s neighbouring anchors (%(where)s) are under half their design force or have "
        "fallen markedly, so the ground under them may be settling or washing out"
    ) % _patch(facts)


def _overload(facts: Facts) -> str:
    message = _("Stage IV or V (%(numbers)s) requires more anchors, before any release")
    return message % {"numbers": listed(facts["numbers"])}


def _defect(facts: Facts) -> str:
    name = local(defect_name(facts["element"], facts["state"]))
    grown = facts["has_grown"] and _("growing, first seen on %(first_seen_on)s") % facts
    again = facts.get("has_recurred") and _("seen again after its repair")
    details = _(", ").join(
        filter(None, (describe_size(facts), describe_place(facts), grown, again))
    )
    return f"{facts['number']} {name}" + (f" ({details})" if details else "")


SITE_SENTENCES: dict[str, Callable[[Facts], str]] = {
    "unstable_ground": lambda facts: (
        _("An investigation confirmed trouble in the ground: “%(why)s”") % facts
    ),
    "moving_ground": _moving,
    "losing_force": _losing,
    "overload": _overload,
    "slope_defect": _defect,
    "slope_note": lambda facts: _("A note may tell of trouble in the slope: “%(quote)s”") % facts,
    "head_trouble": lambda _facts: _(
        "Trouble was seen on a head, and the slope has not been looked at since"
    ),
}
