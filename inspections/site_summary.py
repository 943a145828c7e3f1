"""What the site's page and its report both say of it."""

from collections.abc import Iterable, Sequence
from typing import Any, TypeVar

from django.db.models import Model, QuerySet
from django.db.models.base import ModelState
from django.utils import timezone

from anchors_mgmt.presence import any_stored
from anchors_mgmt.register.models import Anchor, Site
from inspections.models import Assessment, SiteRating

M = TypeVar("M", bound=Model)


def anchors_in_service(site: Site) -> QuerySet[Anchor]:
    anchors = site.anchors.filter(retired_on=None).select_related("assessment")
    return anchors.defer("assessment__inputs").order_by("sort_key", "pk")


def brief_anchors(site: Site, fields: Sequence[str]) -> list[Anchor]:
    """`anchors_in_service(site).only(*fields)`, whose models would take a third of the page."""
    prefix = "assessment__"
    own = [name for name in fields if not name.startswith(prefix) and name != "site"]
    assessed = [name.removeprefix(prefix) for name in fields if name.startswith(prefix)]
    rows = anchors_in_service(site).values_list("pk", *own, *(prefix + name for name in assessed))
    anchors = []
    for pk, *values in rows:
        anchor = _loaded(Anchor, zip(own, values, strict=False), id=pk, site_id=site.pk)
        assessment = _loaded(
            Assessment, zip(assessed, values[len(own) :], strict=True), anchor_id=pk
        )
        anchor._state.fields_cache = {"site": site, "assessment": assessment}
        anchors.append(anchor)
    return anchors


def _loaded(model: type[M], values: Iterable[tuple[str, Any]], **keys: int) -> M:
    """The fields that are left out are deferred."""
    record = model.__new__(model)
    record.__dict__ = dict(values, _state=ModelState(), **keys)
    record._state.adding = False
    return record


def site_summary(site: Site) -> dict[str, Any]:
    rating = site.ratings.order_by("-pk").first() if any_stored(SiteRating, site=site) else None
    return {
        "site": site,
        "organisation": site.organisation,
        "status": site.status,
        "today": timezone.localdate(),
        "rating": rating,
        "rating_is_outdated": rating and not rating.covers(site.status),
    }
