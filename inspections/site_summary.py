"""What the site's page and its report both say of it."""

from typing import Any

from django.db.models import QuerySet
from django.utils import timezone

from anchors_mgmt.register.models import Anchor, Site


def anchors_in_service(site: Site) -> QuerySet[Anchor]:
    anchors = site.anchors.filter(retired_on=None).select_related("assessment")
    return anchors.defer("assessment__inputs").order_by("sort_key", "pk")


def site_summary(site: Site) -> dict[str, Any]:
    rating = site.ratings.select_related("confirmed_by").order_by("pk").last()
    return {
        "site": site,
        "organisation": site.organisation,
        "status": site.status,
        "today": timezone.localdate(),
        "rating": rating,
        "rating_is_outdated": rating and rating.proposed != (site.status.proposed_grade or ""),
    }
