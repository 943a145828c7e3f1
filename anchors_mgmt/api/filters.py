"""A list's query parameters. One that is misspelt is refused, since all rows would answer it."""

from datetime import UTC, datetime
from typing import Any

import django_filters
from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django_filters.fields import IsoDateTimeField
from django_filters.rest_framework import DjangoFilterBackend, FilterSet
from drf_spectacular.utils import extend_schema_field
from rest_framework.request import Request

from anchors_mgmt.api.serializers import MOST_ID
from anchors_mgmt.refusal import Fault, refuse_any
from anchors_mgmt.register.models import Site
from anchors_mgmt.register.writes.sites import sites_by_name
from anchors_mgmt.tables import match_key

Rows = QuerySet[Any]
_ALWAYS_KNOWN = ("page", "page_size", "format")


class Filters(DjangoFilterBackend):
    def filter_queryset(self, request: Request, queryset: Rows, view: Any) -> Rows:
        if view.detail:
            return queryset
        known = [*getattr(view.filterset_class, "base_filters", ()), *_ALWAYS_KNOWN]
        message = _("There is no such filter. Choose from: %(names)s") % {"names": ", ".join(known)}
        refuse_any(Fault(message, name) for name in request.query_params if name not in known)
        return super().filter_queryset(request, queryset, view)


class _Moment(IsoDateTimeField):
    def clean(self, value: Any) -> datetime | None:
        """In UTC, since PostgreSQL refuses offsets that Python allows."""
        moment = super().clean(value)
        try:
            return moment and moment.astimezone(UTC)
        except OverflowError:
            raise forms.ValidationError(self.error_messages["invalid"]) from None


class MomentFilter(django_filters.IsoDateTimeFilter):
    field_class = _Moment


@extend_schema_field({"type": "integer", "minimum": 0, "maximum": MOST_ID})
class IdFilter(django_filters.Filter):
    field_class = forms.IntegerField

    def __init__(self, field_name: str | None = None, **options: Any) -> None:
        super().__init__(field_name, min_value=0, max_value=MOST_ID, **options)


@extend_schema_field({"type": "boolean"})
class FlagFilter(django_filters.TypedChoiceFilter):
    """Unlike django-filter's own, it refuses what is neither true nor false."""

    def __init__(self, field_name: str | None = None, **options: Any) -> None:
        choices = [("true", "true"), ("false", "false")]
        super().__init__(field_name, choices=choices, coerce="true".__eq__, **options)


class BySite(FilterSet):
    """For any model with a `SITE_PATH`."""

    site = django_filters.CharFilter(method="at_named_site", help_text="A name, a code or an id.")
    site_id = IdFilter(method="at_site")

    def at_site(self, rows: Rows, _name: str, site_id: int) -> Rows:
        return rows.filter(**{f"{rows.model.SITE_PATH}pk": site_id})

    def at_named_site(self, rows: Rows, name: str, text: str) -> Rows:
        named = sites_by_name(self.request.auth)
        sites: dict[str, Site] = {str(site.pk): site for site in named.values()} | named
        site = sites.get(match_key(text))
        return self.at_site(rows, name, site.pk) if site else rows.none()


class ByAnchor(BySite):
    anchor_id = IdFilter()
