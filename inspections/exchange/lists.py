"""The lists that are only ever exported: their columns, and their rows."""

from collections.abc import Iterator
from typing import Any

from django.db.models import Count, OuterRef, QuerySet, Subquery
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from anchors_mgmt.accounts import history
from anchors_mgmt.accounts.models import Change
from anchors_mgmt.register.models import Anchor
from anchors_mgmt.tables import Column
from inspections.assessment.schedule import fiscal_year
from inspections.exchange.columns import (
    INSPECTION_KIND,
    INSPECTOR,
    NOTE,
    NUMBER,
    REMARKS,
    SITE,
    TEMPERATURE,
)
from inspections.exchange.rows import BATCH, Rows, named
from inspections.models import Finding, ForceTest, Inspection, WorkOrder

# What falls due: each one's name, and the field that holds its date.
SUBJECTS = {
    "inspection": (_("Inspection"), "next_inspection_on"),
    "grease": (_("Grease change"), "grease_due_on"),
}
_STATUS = Column("status", "状況", "Status", "name")

INSPECTION_COLUMNS = (
    SITE,
    Column("inspected_on", "点検日", "Inspected on", "date"),
    INSPECTION_KIND,
    INSPECTOR,
    _STATUS,
    Column("findings", "点検記録数", "Findings", "integer"),
    Column("tests", "アンカー力調査数", "Force tests", "integer"),
    Column("weather", "天候", "Weather", "name"),
    TEMPERATURE,
    Column("approved_by", "承認者", "Approved by", "name"),
    Column("approved_at", "承認日時", "Approved at", "datetime"),
    REMARKS,
)

WORK_COLUMNS = (
    Column("id", "指示番号", "Order number", "integer"),
    SITE,
    NUMBER,
    Column("action", "措置", "Action", "name"),
    _STATUS,
    Column("assignee", "担当", "Assigned to", "name"),
    Column("scheduled_on", "予定日", "Scheduled for", "date"),
    Column("estimate_yen", "見積額", "Estimate", "integer", "¥"),
    Column("target_force_kn", "目標アンカー力", "Target force", "number", "kN"),
    Column("done_on", "実施日", "Done on", "date"),
    Column("cost_yen", "費用", "Cost", "integer", "¥"),
    Column("force_after_kn", "措置後アンカー力", "Force after", "number", "kN"),
    Column("nut_travel_mm", "ナット調整量", "Nut travel", "number", "mm"),
    NOTE,
)

SCHEDULE_COLUMNS = (
    SITE,
    Column("subject", "内容", "What is due", "name"),
    Column("due_on", "期限", "Due on", "date"),
    Column("fiscal_year", "年度", "Fiscal year", "integer"),
    Column("anchors", "アンカー本数", "Anchors", "integer"),
    Column("days_overdue", "超過日数", "Days overdue", "integer"),
)

HISTORY_COLUMNS = (
    Column("at", "日時", "When", "datetime"),
    Column("member", "操作者", "Who", "name"),
    Column("route", "経路", "By way of", "name"),
    Column("model", "記録の種類", "Kind of record", "name"),
    Column("record", "記録", "Record", "name"),
    Column("event", "操作", "Event", "name"),
    Column("field", "項目", "Field", "name"),
    Column("before", "変更前", "Before"),
    Column("after", "変更後", "After"),
    Column("reason", "理由", "Reason"),
)
_EVENTS = {"created": _("Created"), "changed": _("Changed"), "removed": _("Removed")}


def inspection_rows(inspections: QuerySet[Inspection], labels: bool) -> Rows:
    counted = inspections.annotate(n_findings=_count(Finding), n_tests=_count(ForceTest))
    ordered = counted.select_related("site", "approved_by").order_by(
        "site__sort_key", "inspected_on", "pk"
    )
    for each in ordered.iterator(BATCH):
        fields = ("inspected_on", "kind", "inspector", "status", "weather", "temperature_c")
        yield {
            "site": each.site.name,
            **named(each, fields, labels),
            "findings": each.n_findings or 0,
            "tests": each.n_tests or 0,
            "approved_by": each.approved_by and str(each.approved_by),
            "approved_at": each.approved_at,
            "remarks": each.remarks,
        }


def _count(model: type[Finding | ForceTest]) -> Subquery:
    own = model.objects.filter(inspection=OuterRef("pk")).values("inspection")
    return Subquery(own.annotate(count=Count("pk")).values("count"))


def work_rows(orders: QuerySet[WorkOrder], labels: bool) -> Rows:
    ordered = orders.order_by("anchor__site__sort_key", "anchor__sort_key", "pk")
    fields = ("status", *WorkOrder.PLAN_FIELDS, *WorkOrder.RESULT_FIELDS)
    for order in ordered.select_related("anchor__site").iterator(BATCH):
        yield {
            "id": order.pk,
            "site": order.anchor.site.name,
            "number": order.anchor.number,
            "action": order.action_name if labels else order.action,
            **named(order, fields, labels),
        }


def schedule_rows(anchors: QuerySet[Anchor], labels: bool) -> Rows:
    """A row for each site, subject and date, the earliest first."""
    today = timezone.localdate()
    found: list[tuple[Any, ...]] = []
    for subject, (label, field) in SUBJECTS.items():
        path = f"assessment__{field}"
        due = anchors.filter(**{f"{path}__isnull": False}).order_by()
        groups = due.values_list(path, "site__sort_key", "site__name").annotate(Count("pk"))
        found += [(*group, str(label) if labels else subject) for group in groups]
    for due_on, _order, site, count, subject in sorted(found):
        yield {
            "site": site,
            "subject": subject,
            "due_on": due_on,
            "fiscal_year": fiscal_year(due_on),
            "anchors": count,
            "days_overdue": max((today - due_on).days, 0),
        }


def history_rows(changes: QuerySet[Change], labels: bool) -> Rows:
    """A row for each field of each change, the latest first."""
    for change in changes.iterator(BATCH):
        event = (
            "created" if change.before is None else "removed" if change.after is None else "changed"
        )
        shared = {
            "at": change.at,
            "member": change.member.email if change.member else None,
            **named(change, ("route",), labels),
            "model": history.kind_of(change) if labels else change.model,
            "record": change.label,
            "event": str(_EVENTS[event]) if labels else event,
        }
        fields = history.differences(change) if labels else list(_as_stored(change))
        for field, before, after in fields or [("", "", "")]:
            yield shared | {
                "field": field,
                "before": before,
                "after": after,
                "reason": change.reason,
            }


def _as_stored(change: Change) -> Iterator[tuple[str, Any, Any]]:
    before, after = change.before or {}, change.after or {}
    for name in after or before:
        yield name, before.get(name), after.get(name)
