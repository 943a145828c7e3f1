"""Ranks the register's sites."""

from django.db.models import Count, F, Q, QuerySet

from anchors_mgmt.register.models import Anchor, Site
from calc_core.cost.priority import Ranking, SiteFacts, Weights, rank


def rank_sites(sites: QuerySet[Site], weights: Weights | None = None) -> Ranking:
    """All that are in service, even with no anchor registered."""
    in_service = sites.filter(retired_on=None)
    unmarked = Q(old_type_mark="")
    is_early = Q(installed_on__year__lt=F("site__organisation__first_modern_year"))
    counts = (
        Anchor.objects.filter(site__in=in_service, retired_on=None)
        .values_list("site")
        .annotate(
            old=Count("pk", filter=Q(old_type_mark=Anchor.TypeMark.OLD) | unmarked & is_early),
            unknown=Count("pk", filter=unmarked & Q(installed_on=None)),
        )
    )
    types = {site_id: (old, unknown) for site_id, old, unknown in counts}
    facts = [
        _facts(site, *types.get(site.pk, (0, 0)))
        for site in in_service.select_related("status").order_by("sort_key", "pk")
    ]
    return rank(facts, weights or Weights())


def _facts(site: Site, old_type_anchors: int, anchors_of_unknown_type: int) -> SiteFacts:
    status = site.status
    return SiteFacts(
        site_id=site.pk,
        name=site.name,
        condition=status.worst,
        anchors=dict(status.counts),
        reasons=[(reason["kind"], reason["condition"]) for reason in status.reasons],
        is_slope_inspected=status.slope_inspected_on is not None,
        old_type_anchors=old_type_anchors,
        anchors_of_unknown_type=anchors_of_unknown_type,
        traffic_per_day=site.traffic_per_day,
        emergency_route=site.emergency_route,
        detour=site.detour,
        below=site.below,
    )
