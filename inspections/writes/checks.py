"""What an inspection may say about an anchor."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from itertools import combinations
from typing import Any

from django.utils.translation import gettext as _

from anchors_mgmt.bulk import unsaved
from anchors_mgmt.refusal import Fault, assign
from anchors_mgmt.register.dates import installation_faults
from anchors_mgmt.register.models import Anchor
from anchors_mgmt.ui.filters import local
from calc_core.heads import Head
from inspections.models import Finding
from inspections.vocabulary import (
    MINOR_CRACK_MM,
    PARTS,
    SIZED_STATES,
    UNREACHABLE,
    colour_of,
    exclude_each_other,
    state_names,
    stored_state_names,
)

Values = Mapping[str, Any]


def checked_finding(values: Values, head: Head | None) -> tuple[Finding, list[Fault]]:
    finding = unsaved(Finding)
    faults = assign(finding, {name: values.get(name) for name in Finding.FIELDS if name != "state"})
    finding.state = values.get("state") or ""
    if not finding.state and finding.hue is not None:
        finding.state = colour_of(finding.hue)
    return finding, faults or [*_finding_faults(finding, head), *_size_faults(finding)]


def _finding_faults(finding: Finding, head: Head | None) -> Iterator[Fault]:
    part = PARTS.get(finding.part)
    if finding.part and part is None:
        yield Fault(_("There is no such part."), "part")
        return
    if part and head and not part.exists_on(head):
        names = {"head": local(head.name), "part": local(part.name)}
        yield Fault(_("%(head)s has no part “%(part)s”.") % names, "part")
    if finding.note and not finding.state:
        yield Fault(
            _("The note “%(note)s” needs a state beside it.") % {"note": finding.note}, "state"
        )
    elif finding.state not in stored_state_names(finding.part):
        yield _wrong_state(finding.part)
    if finding.hue is not None and not (part and part.has_hue):
        yield Fault(_("Only grease has a hue."), "hue")
    if finding.state == UNREACHABLE and not finding.note:
        yield Fault(_("Say why the anchor could not be reached."), "note")


def _size_faults(finding: Finding) -> Iterator[Fault]:
    if finding.size_mm is None:
        return
    if finding.state not in SIZED_STATES:
        yield Fault(_("Only a crack or an ejected anchor has a size."), "size_mm")
    elif finding.state == "minor_crack" and finding.size_mm > MINOR_CRACK_MM:
        message = _("A crack wider than %(most)s mm is not minor.")
        yield Fault(message % {"most": MINOR_CRACK_MM}, "size_mm")


def _wrong_state(part: str) -> Fault:
    states = {"states": _(", ").join(map(local, state_names(part).values()))}
    if part:
        return Fault(_("This part's state is one of: %(states)s.") % states, "state")
    return Fault(
        _("Name the part. With no part, the state is one of: %(states)s.") % states, "state"
    )


def second_grade_faults(before: Sequence[Values], findings: Sequence[Values]) -> Iterator[Fault]:
    """A pair that is stored already, as a file or an older phone gave it, may stay."""
    stored = {(each["part"], each["state"]) for each in before}
    said = [(each["part"], each["state"]) for each in findings]
    for (part, state), (other_part, other) in combinations(said, 2):
        is_pair = (
            part and part == other_part and state != other and exclude_each_other(state, other)
        )
        if is_pair and not stored.issuperset({(part, state), (part, other)}):
            names = stored_state_names(part)
            message = _("%(part)s: choose either “%(one)s” or “%(other)s”.")
            values = {"part": PARTS[part].name, "one": names[state], "other": names[other]}
            yield Fault(message % {key: local(text) for key, text in values.items()})


def service_faults(anchor: Anchor, day: date) -> list[Fault]:
    """A new record lies between the anchor's installation and its retirement."""
    return installation_faults(anchor, day, "number") + retirement_faults(anchor, day)


def retirement_faults(anchor: Anchor, day: date) -> list[Fault]:
    if anchor.retired_on and day > anchor.retired_on:
        values = {"number": anchor.number, "day": anchor.retired_on.isoformat()}
        return [Fault(_("Anchor %(number)s was retired on %(day)s.") % values, "number")]
    return []
