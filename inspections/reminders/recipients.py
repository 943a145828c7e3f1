from collections import defaultdict
from collections.abc import Iterable

from anchors_mgmt.accounts.models import Member, Role
from anchors_mgmt.register.models import Site


def recipients(sites: Iterable[Site]) -> dict[int, list[Member]]:
    """By site: those that it names and who can see it; failing them, owners and managers."""
    sites = list(sites)
    members = Member.objects.filter(
        is_active=True, organisation__in={site.organisation_id for site in sites}
    )
    named, in_charge = defaultdict(list), defaultdict(list)
    for member in members.prefetch_related("reminded_sites", "sites"):
        if member.role in (Role.OWNER, Role.MANAGER):
            in_charge[member.organisation_id].append(member)
        in_sight = set(member.sites.all())
        for site in member.reminded_sites.all():
            if not member.limited_to_sites or site in in_sight:
                named[site.pk].append(member)
    return {site.pk: named[site.pk] or in_charge[site.organisation_id] for site in sites}
