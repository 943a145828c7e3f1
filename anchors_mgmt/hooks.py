"""The register's one way to reach the app above it, which keeps the assessments."""

from collections.abc import Iterable

from django.apps import apps
from django.conf import settings
from django.utils.module_loading import import_string


def reassess(anchor_ids: Iterable[int], site_ids: Iterable[int] = ()) -> None:
    """Brings these anchors up to date, and the totals of their sites and of `site_ids`."""
    import_string(settings.KARTE_REASSESS)(anchor_ids, site_ids)


def reassess_organisation(organisation_id: int) -> None:
    anchors = apps.get_model("register.Anchor").objects.filter(site__organisation=organisation_id)
    reassess(anchors.values_list("pk", flat=True))
