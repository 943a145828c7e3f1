"""The register's one way to reach the app above it, which keeps the assessments."""

from collections.abc import Collection, Iterable
from datetime import date

from django.apps import apps
from django.conf import settings
from django.db.models import Max, Min
from django.utils.module_loading import import_string


def reassess(anchor_ids: Iterable[int], site_ids: Iterable[int] = ()) -> None:
    """Brings these anchors up to date, and the totals of their sites and of `site_ids`."""
    import_string(settings.KARTE_REASSESS)(anchor_ids, site_ids)


def reassess_organisation(organisation_id: int) -> None:
    anchors = apps.get_model("register.Anchor").objects.filter(site__organisation=organisation_id)
    reassess(anchors.values_list("pk", flat=True))


def reason_keys(anchor_id: int) -> list[str]:
    return apps.get_model("inspections.Assessment").objects.get(anchor=anchor_id).reason_keys


def last_observed_on(anchor_ids: Iterable[int]) -> dict[int, date]:
    days: dict[int, date] = {}
    for model in ("inspections.Finding", "inspections.ForceTest"):
        records = apps.get_model(model).objects.filter(anchor__in=anchor_ids)
        for pk, day in records.values_list("anchor").annotate(Max("inspection__inspected_on")):
            days[pk] = max(day, days.get(pk, day))
    return days


# Each model, the path to its anchor and to its date, and the rows to leave out.
_DATED_RECORDS: tuple[tuple[str, str, str, dict[str, object]], ...] = (
    ("inspections.Finding", "anchor", "inspection__inspected_on", {"state": "unreachable"}),
    ("inspections.ForceTest", "anchor", "inspection__inspected_on", {}),
    ("inspections.WorkOrder", "anchor", "done_on", {"done_on": None}),
    ("inspections.CellDay", "cell__anchor", "day", {}),
    ("register.HeadChange", "anchor", "changed_on", {}),
)


def first_recorded_on(anchor_ids: Collection[int]) -> dict[int, date]:
    """The first day on which each anchor is known to have stood on the slope."""
    days: dict[int, date] = {}
    for model, anchor, dated_by, left_out in _DATED_RECORDS:
        records = apps.get_model(model).objects.filter(**{f"{anchor}__in": anchor_ids})
        for pk, day in records.exclude(**left_out).values_list(anchor).annotate(Min(dated_by)):
            days[pk] = min(day, days.get(pk, day))
    return days


def renewed_anchor_ids(site_id: int) -> set[int]:
    work = apps.get_model("inspections.WorkOrder").objects.filter(anchor__site=site_id)
    return set(work.filter(action="renew_anchor", status="done").values_list("anchor", flat=True))
