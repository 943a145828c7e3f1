"""Which anchors an inspection has seen. What was noted from afar counts only as trouble."""

from typing import Any

from django.db.models import Exists, OuterRef, QuerySet

from inspections.models import Finding
from inspections.vocabulary import UNREACHABLE


def is_from_afar() -> Exists:
    """For a query on findings: its inspection could not reach the anchor."""
    same_entry = {"inspection": OuterRef("inspection"), "anchor": OuterRef("anchor")}
    return Exists(Finding.objects.filter(part="", state=UNREACHABLE, **same_entry))


def seen_up_close(findings: QuerySet[Any]) -> QuerySet[Any]:
    return findings.filter(~is_from_afar())
