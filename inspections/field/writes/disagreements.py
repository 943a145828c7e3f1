"""Two records of one anchor on one day. Both stand, so the worse counts, until a person chooses."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from itertools import permutations
from typing import Any

from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from anchors_mgmt.accounts import history
from anchors_mgmt.accounts.actor import Actor, writing
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.refusal import Refusal, require_why, stale_edit
from anchors_mgmt.register.models import Anchor
from inspections.assessment.evidence import Look
from inspections.assessment.findings import verdict_on
from inspections.field.models import Disagreement
from inspections.models import Condition, Inspection
from inspections.vocabulary import UNREACHABLE
from inspections.writes.amendments import measured_values
from inspections.writes.entries import Entry, HeadsOverTime, save_entries, stored_entries

Rows = list[dict[str, Any]]


def entries_on(actor: Actor, anchor: Anchor, day: date) -> list[Entry]:
    recorded = Q(pk__in=anchor.findings.values("inspection")) | Q(
        pk__in=anchor.force_tests.values("inspection")
    )
    inspections = Inspection.objects.seen_by(actor).filter(recorded, inspected_on=day)
    return stored_entries([(each, anchor) for each in inspections.order_by("pk")])


def version_of(entries: Sequence[Entry]) -> str:
    return "-".join(each.fingerprint for each in entries)


def contested(actor: Actor, entry: Entry, other: Entry) -> dict[str, Rows]:
    """What `entry` holds that `other` looked at too, and saw otherwise."""
    day = entry.inspection.inspected_on
    head = HeadsOverTime(actor, [entry.anchor.site_id]).at(entry.anchor, day)
    inside_shown = head is not None and not head.needs_cap_off

    def look(row: dict[str, Any]) -> Look:
        return Look(day, row["part"], row["state"], row["hue"], inside_shown)

    is_from_afar = any(row["state"] == UNREACHABLE for row in other.findings)
    looks = [] if is_from_afar else [look(row) for row in other.findings]
    agreed = [_meaning(row) for row in other.findings]
    findings = [
        row
        for row in entry.findings
        if _meaning(row)[2] != Condition.SOUND
        and _meaning(row) not in agreed
        and any(each.speaks_for(look(row)) for each in looks)
    ]
    kinds, results = {row["kind"] for row in other.tests}, list(map(measured_values, other.tests))
    tests = [
        row for row in entry.tests if row["kind"] in kinds and measured_values(row) not in results
    ]
    return {"findings": findings, "tests": tests}


def _meaning(row: dict[str, Any]) -> tuple[str, str, str]:
    return row["part"], row["state"], verdict_on(row["part"], row["state"], row["hue"]).condition


def look_for_disagreement(actor: Actor, anchor: Anchor, day: date, changed: str = "") -> None:
    """Runs inside the caller's write. A settled one opens again only over what has `changed`."""
    pairs = permutations(entries_on(actor, anchor, day), 2)
    kinds = {kind for pair in pairs for kind, rows in contested(actor, *pair).items() if rows}
    unsettled = Disagreement.objects.filter(anchor=anchor, observed_on=day, settled_at=None)
    if not kinds:
        for each in unsettled:
            history.log(actor, each, {"observed_on": day}, None)
            each.delete()
    elif (not changed or changed in kinds) and not unsettled.exists():
        disagreement = Disagreement.objects.create(anchor=anchor, observed_on=day)
        history.log(actor, disagreement, None, {"observed_on": day})


def settle(
    actor: Actor, disagreement: Disagreement, kept_id: int | None, reason: str, version: str
) -> None:
    """Takes back what contradicts the inspection `kept_id`, and no more. None keeps everything."""
    with writing(actor, Role.MANAGER, at=[disagreement]):
        actor.require_sight_of(disagreement)
        disagreement = Disagreement.objects.get(pk=disagreement.pk)
        entries = entries_on(actor, disagreement.anchor, disagreement.observed_on)
        kept = next((each for each in entries if each.inspection.pk == kept_id), None)
        if disagreement.settled_at or version != version_of(entries) or (kept_id and not kept):
            raise Refusal(stale_edit())
        require_why(reason, "reason")
        if kept:
            others = [each for each in entries if each is not kept]
            save_entries(actor, [_yielding(actor, each, kept) for each in others], reason)
        disagreement.settled_at, disagreement.settled_by = timezone.now(), actor.member
        disagreement.save()
        after = {"settled_at": disagreement.settled_at}
        history.log(actor, disagreement, {"settled_at": None}, after, reason)


def _yielding(actor: Actor, entry: Entry, kept: Entry) -> Entry:
    lost = contested(actor, entry, kept)
    if kept.inspection.is_draft and not entry.inspection.is_draft and any(lost.values()):
        # A draft does not count, so the anchor would be left with neither record.
        raise Refusal(_("Submit that inspection first: a draft cannot overrule a submitted one."))
    return replace(
        entry,
        findings=[row for row in entry.findings if row not in lost["findings"]],
        tests=[row for row in entry.tests if row not in lost["tests"]],
    )
