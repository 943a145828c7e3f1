"""Finds the sites that a quake or storm may have reached."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from django.db.models import QuerySet

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.register.models import Site
from anchors_mgmt.tables import match_key
from calc_core.limits import exceeds

EARTH_RADIUS_KM = 6371.0088

Point = tuple[float, float]


def sites_to_call(actor: Actor) -> QuerySet[Site]:
    sites = Site.objects.seen_by(actor).filter(retired_on=None, status__anchors__gt=0)
    return sites.select_related("status").order_by("sort_key", "pk")


class Found(NamedTuple):
    site: Site
    distance_km: float | None
    # False if the register lacks the route, address or position that would tell.
    is_certain: bool


@dataclass(frozen=True)
class Area:
    """A site must meet every criterion that is given, and any one word of `address`."""

    route: str = ""
    address: str = ""
    centre: Point | None = None
    radius_km: float = 0

    def find(self, sites: Iterable[Site]) -> list[Found]:
        """The nearest first, and those in doubt last."""
        found = filter(None, map(self._try, sites))
        return sorted(found, key=lambda each: (not each.is_certain, each.distance_km or 0))

    def _try(self, site: Site) -> Found | None:
        answers: list[bool | None] = []
        if self.route:
            answers.append(match_key(site.route) == match_key(self.route) if site.route else None)
        if words := self.address.replace("、", " ").replace(",", " ").split():
            address = match_key(site.address)
            answers.append(any(match_key(each) in address for each in words) if address else None)
        distance, position = None, position_of(site)
        if self.centre:
            distance = distance_km(self.centre, position) if position else None
            answers.append(None if distance is None else not exceeds(distance, self.radius_km))
        return None if False in answers else Found(site, distance, None not in answers)


def position_of(site: Site) -> Point | None:
    if site.latitude is None or site.longitude is None:
        return None
    return site.latitude, site.longitude


def distance_km(one: Point, other: Point) -> float:
    """Along a great circle."""
    north, east, other_north, other_east = map(math.radians, (*one, *other))
    haversine = (
        math.sin((other_north - north) / 2) ** 2
        + math.cos(north) * math.cos(other_north) * math.sin((other_east - east) / 2) ** 2
    )
    return 2 * EARTH_RADIUS_KM * math.asin(math.sqrt(min(haversine, 1)))
