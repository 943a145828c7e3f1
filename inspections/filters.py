"""Searching and filtering the lists."""

import re
from datetime import timedelta
from functools import cached_property
from typing import Any

import django_filters as filters
from django.db.models import Case, Q, QuerySet, When
from django.forms import Select
from django.http import QueryDict
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.register.forms import head_choices
from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Anchor, Site
from anchors_mgmt.tables import match_key
from anchors_mgmt.ui.filters import local
from calc_core.maintenance.stage import STAGE_MEANINGS
from inspections.assessment.schedule import fiscal_year, fiscal_year_span
from inspections.models import Condition, Inspection, LoadCell, WorkOrder
from inspections.reminders.digests import DAYS_BEFORE
from inspections.vocabulary import ANCHOR_ACTIONS

Rows = QuerySet[Any]

MOST_SITES_OFFERED = 500

DUE_CHOICES = [
    ("overdue", _("Overdue")),
    ("soon", _("Within 180 days")),
    ("year", _("By the end of this fiscal year")),
    ("grease", _("Grease overdue")),
]
SERVICE_CHOICES = [("active", _("In service")), ("retired", _("Retired"))]


def due(rows: Rows, path: str, choice: str) -> Rows:
    today = timezone.localdate()
    lookup, value = {
        "overdue": ("next_inspection_on__lt", today),
        "soon": ("next_inspection_on__range", (today, today + timedelta(max(DAYS_BEFORE)))),
        "year": ("next_inspection_on__lte", fiscal_year_span(fiscal_year(today))[1]),
        "grease": ("grease_due_on__lt", today),
    }[choice]
    return rows.filter(**{f"{path}__{lookup}": value})


def in_service(rows: Rows, _name: str, choice: str) -> Rows:
    return rows.filter(retired_on__isnull=choice == "active")


def choice(label: Any, choices: Any, **options: Any) -> filters.ChoiceFilter:
    return filters.ChoiceFilter(label=label, choices=choices, empty_label=_("All"), **options)


def action_choices() -> list[tuple[str, str]]:
    return [(code, local(action.name)) for code, action in ANCHOR_ACTIONS.items()]


def site_choice(path: str = "site") -> filters.ModelChoiceFilter:
    return filters.ModelChoiceFilter(
        path, label=_("Site"), empty_label=_("All"), queryset=Site.objects.none()
    )


class SiteSelect(Select):
    """Of more sites than anyone would scroll through, it offers only the one that is chosen."""

    def __init__(self, sites: Rows, chosen: str) -> None:
        self._names, self._chosen = sites.order_by("sort_key").values_list("pk", "name"), chosen
        super().__init__()

    @cached_property
    def _offered(self) -> list[tuple[Any, Any]]:
        names = list(self._names[: MOST_SITES_OFFERED + 1])
        if len(names) > MOST_SITES_OFFERED:
            names = (
                list(self._names.filter(pk=self._chosen))
                if re.fullmatch("[0-9]{1,18}", self._chosen)
                else []
            )
        return [("", _("All")), *names]

    @property  # type: ignore[override]
    def choices(self) -> list[tuple[Any, Any]]:
        return self._offered

    @choices.setter
    def choices(self, _every_site: Any) -> None:
        pass

    def __deepcopy__(self, memo: Any) -> "SiteSelect":
        return self


class ScopedFilter(filters.FilterSet):
    """Starts from what the actor may see. A value that is no choice gives no rows, not all."""

    model: Any

    def __init__(self, data: QueryDict, actor: Actor) -> None:
        super().__init__(data, self.model.objects.seen_by(actor))
        if "site" in self.filters:
            sites = self.filters["site"].queryset = Site.objects.seen_by(actor)
            self.filters["site"].extra["widget"] = SiteSelect(sites, data.get("site", ""))

    def filter_queryset(self, queryset: Rows) -> Rows:
        return queryset.none() if self.errors else super().filter_queryset(queryset)


def listed_in_service(query: QueryDict) -> QueryDict:
    """A list leaves retired records out until it is asked for them."""
    chosen = query.copy()
    chosen.setdefault("service", "active")
    return chosen


class SiteFilter(ScopedFilter):
    model = Site

    q = filters.CharFilter(label=_("Search"), method="search")
    structure = choice(_("Structure"), Site.Structure.choices)
    condition = choice(_("Has anchors that are"), Condition.choices, method="having")
    due = choice(_("Due"), DUE_CHOICES, field_name="status", method=due)
    service = choice(_("Service"), SERVICE_CHOICES, method=in_service)

    def search(self, sites: Rows, _name: str, text: str) -> Rows:
        key = match_key(text)
        places = Q(route__icontains=text) | Q(address__icontains=text)
        return sites.filter(Q(name_key__contains=key) | Q(code_key__contains=key) | places)

    def having(self, sites: Rows, _name: str, condition: str) -> Rows:
        return sites.filter(**{f"status__{condition}__gt": 0})


class AnchorFilter(ScopedFilter):
    model = Anchor

    q = filters.CharFilter(label=_("Search"), method="search")
    site = site_choice()
    condition = choice(_("Condition"), Condition.choices, field_name="assessment__condition")
    stage = choice(
        _("Stage now"),
        [(each, each) for each in STAGE_MEANINGS],
        field_name="assessment__current_stage",
    )
    action = choice(_("Open action"), action_choices, method="needing")
    head = choice(_("Head grade"), [], method="with_head")
    due = choice(_("Due"), DUE_CHOICES, field_name="assessment", method=due)
    flag = choice(
        _("Flag"),
        [("old_type", _("Old type")), ("draft", _("Urgent in a draft")), ("rising", _("Rising"))],
        method="flagged",
    )
    service = choice(_("Service"), SERVICE_CHOICES, method=in_service)

    def __init__(self, data: QueryDict, actor: Actor) -> None:
        super().__init__(data, actor)
        self.makes, self.sites = Makes(actor.organisation.pk), Site.objects.seen_by(actor)
        self.first_modern_year = actor.organisation.first_modern_year
        self.filters["head"].extra["choices"] = head_choices(self.makes)

    def search(self, anchors: Rows, _name: str, text: str) -> Rows:
        """Each word must be in the site's name or code, or the number, spec or remarks."""
        for word in text.split()[:10]:
            key = match_key(word)
            named = self.sites.filter(Q(name_key__contains=key) | Q(code_key__contains=key))
            in_site = Q(site__in=list(named.values_list("pk", flat=True)))
            # Folding each row's case is most of the time, and numbers and Japanese have none.
            lookup = "contains" if (word + key).lower() == (word + key).upper() else "icontains"
            in_text = Q(**{f"spec__{lookup}": key}) | Q(**{f"remarks__{lookup}": word})
            matches = Q(number_key__contains=key) | in_site | in_text
            # PostgreSQL cannot guess through a CASE. Where its sample suggests few matches, it
            # reads every anchor before it gives the first page.
            anchors = anchors.filter(Case(When(matches, then=True), default=False))
        return anchors

    def needing(self, anchors: Rows, _name: str, action: str) -> Rows:
        return anchors.filter(assessment__action_codes__contains=f"|{action}|")

    def flagged(self, anchors: Rows, _name: str, flag: str) -> Rows:
        if flag == "rising":
            return anchors.filter(assessment__is_rising=True)
        if flag == "draft":
            return anchors.filter(assessment__is_urgent_in_draft=True)
        by_year = Q(old_type_mark="", installed_on__year__lt=self.first_modern_year)
        return anchors.filter(by_year | Q(old_type_mark=Anchor.TypeMark.OLD))

    def with_head(self, anchors: Rows, _name: str, code: str) -> Rows:
        """Under any of the names that ledgers gave it."""
        held = anchors.order_by().values_list("head", flat=True).distinct()
        heads = {name: self.makes.head(name) for name in held}
        names = [name for name, head in heads.items() if head and head.code == code]
        return anchors.filter(head__in=names)


class ReviewFilter(ScopedFilter):
    model = Anchor

    site = site_choice()
    number = filters.CharFilter(label=_("Anchor number"), method="numbered")

    def numbered(self, anchors: Rows, _name: str, number: str) -> Rows:
        return anchors.filter(number_key=match_key(number))


class InspectionFilter(ScopedFilter):
    model = Inspection

    site = site_choice()
    status = choice(_("Status"), Inspection.Status.choices)
    kind = choice(_("Kind"), Inspection.Kind.choices)


class OrderFilter(ScopedFilter):
    model = WorkOrder

    site = site_choice("anchor__site")
    status = choice(
        _("Status"),
        [("open", _("Proposed or scheduled")), *WorkOrder.Status.choices],
        method="standing",
    )
    action = choice(_("Action"), action_choices)
    assignee = filters.CharFilter(label=_("Assigned to"), lookup_expr="icontains")
    id = filters.NumberFilter(label=_("Order number"), max_value=2**53)

    def standing(self, orders: Rows, _name: str, status: str) -> Rows:
        return orders.filter(status__in=WorkOrder.OPEN if status == "open" else [status])


class CellFilter(ScopedFilter):
    model = LoadCell

    site = site_choice("anchor__site")
    flag = choice(
        _("Flag"),
        [("silent", _("Silent")), ("rising", _("Rising")), ("fault", _("Faulty or uncalibrated"))],
        method="flagged",
    )

    def flagged(self, cells: Rows, _name: str, flag: str) -> Rows:
        if flag == "fault":
            return cells.filter(ended_on=None).exclude(fault="")
        if flag == "rising":
            return cells.filter(anchor__assessment__is_rising=True)
        return cells.filter(silent_from__lt=timezone.now())
