"""What a clean look would make of each anchor, so that the phone needs no rules of its own."""

from collections.abc import Sequence
from dataclasses import replace

from django.utils import timezone

from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Anchor
from inspections.assessment.evidence import SEVERITY, Look
from inspections.assessment.gathering import Dossier, gather
from inspections.assessment.rules import judge


def conditions_if_clean(
    anchors: Sequence[Anchor], makes: Makes, dossiers: Sequence[Dossier] = ()
) -> dict[int, str]:
    """By anchor id, after a visual inspection today that finds nothing wrong."""
    gathered = dossiers or gather(anchors, makes)
    return {dossier.anchor.pk: _condition_if_clean(dossier) for dossier in gathered}


def _condition_if_clean(dossier: Dossier) -> str:
    head, evidence, stored = dossier.head, dossier.evidence, dossier.anchor.assessment.reasons
    look = Look(timezone.localdate(), inside_shown=head is not None and not head.needs_cap_off)
    after = judge(replace(evidence, looks=[*evidence.looks, look]))
    before = judge(evidence).reasons if stored else []
    ended = {reason.key for reason in before} - {reason.key for reason in after.reasons}
    # The stored reasons also know the column's check, which one anchor's evidence does not.
    standing = [reason for reason in stored if reason["key"] not in ended]
    conditions = {reason.key: reason.condition for reason in after.reasons}
    conditions |= {reason["key"]: reason["condition"] for reason in standing}
    return max(conditions.values(), key=SEVERITY.__getitem__, default=after.condition)
