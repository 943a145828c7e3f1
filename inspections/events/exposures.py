"""What each site went through, and whether that calls for an inspection."""

import math
from collections.abc import Iterable, Iterator, Sequence

from anchors_mgmt.register.models import Site
from inspections.events.models import Exposure, Thresholds
from inspections.events.places import Municipalities
from inspections.events.stations import Station
from inspections.events.telegrams import City, Telegram, highest, rank
from inspections.planning.area import distance_km, position_of

# Our rule. The stations stand about 17 km apart.
FARTHEST_STATION_KM = 30
# No station that near is further north or south than this.
_FARTHEST_DEGREES = FARTHEST_STATION_KM / 110

# Our rules. A station that fails from this share of the threshold on may hide a storm over it.
HEAVY_SHARE = 0.5
# A storm that lasts past midnight is told again once its sum has grown by this factor.
GROWTH = 1.2

Doubt = Exposure.Doubt


def shaken(sites: Iterable[Site], telegram: Telegram, thresholds: Thresholds) -> Iterator[Exposure]:
    """Leaves out the sites in prefectures that did not feel the quake."""
    municipalities, felt = Municipalities(telegram.cities), telegram.prefectures
    least = rank(thresholds.intensity)
    for site in sites:
        address = (hasattr(site, "watch") and site.watch.municipality) or site.address
        matches = municipalities.find(address)
        if cities := [city for match in matches for city in match.cities]:
            is_exact = len(matches) == 1 and matches[0].is_exact
            exposure = _in_worst(site, cities, is_exact, least)
            if any(match.has_namesakes for match in matches):
                exposure.doubt = exposure.doubt or Doubt.NAMESAKE
                # Its own town may be one that the telegram leaves out.
                others = felt.keys() - {city.prefecture for city in cities}
                if (
                    not exposure.over_threshold
                    and rank(highest(map(felt.__getitem__, others))) >= least
                ):
                    exposure.doubt, exposure.over_threshold = Doubt.NAMESAKE, None
            unlisted = (each.prefecture for each in matches if each.is_unlisted)
            there = (felt.get(name, "") if name else highest(felt.values()) for name in unlisted)
            if not exposure.over_threshold and rank(highest(there)) >= least:
                exposure.doubt, exposure.over_threshold = Doubt.NOT_LISTED, None
            yield exposure
            continue
        named = [match.prefecture for match in matches if match.prefecture]
        # A town is also left out when its meter or its line has failed.
        if around := highest(felt.get(each, "") for each in named or felt):
            doubt = Doubt.NOT_LISTED if address else Doubt.NO_ADDRESS
            yield Exposure(
                site=site, doubt=doubt, over_threshold=None if rank(around) >= least else False
            )


def _in_worst(site: Site, cities: Sequence[City], is_exact: bool, least: int) -> Exposure:
    city = max(cities, key=lambda each: (rank(each.intensity), each.not_received))
    doubt = Doubt.NOT_RECEIVED if city.not_received else "" if is_exact else Doubt.HIGHEST
    is_over = rank(city.intensity) >= least or any(each.not_received for each in cities)
    return Exposure(
        site=site, intensity=city.intensity, place=city.name, doubt=doubt, over_threshold=is_over
    )


def rain_threshold(site: Site, thresholds: Thresholds) -> float | None:
    return (hasattr(site, "watch") and site.watch.rain_mm) or thresholds.rain_mm


def rained_on(site: Site, stations: Sequence[Station], thresholds: Thresholds) -> Exposure:
    least_mm = rain_threshold(site, thresholds)
    position = position_of(site)
    if position is None:
        return Exposure(site=site, doubt=Doubt.NO_POSITION, over_threshold=None)
    in_band = (each for each in stations if abs(each.position[0] - position[0]) < _FARTHEST_DEGREES)
    near = [(distance_km(position, each.position), each) for each in in_band]
    for passed, (distance, station) in enumerate(sorted(near, key=lambda pair: pair[0])):
        if station.rain_mm is not None and distance <= FARTHEST_STATION_KM:
            return Exposure(
                site=site,
                rain_mm=station.rain_mm,
                place=station.name,
                distance_km=round(distance, 1),
                doubt=Doubt.FARTHER_STATION if passed else "",
                over_threshold=station.rain_mm >= least_mm if least_mm else None,
            )
    return Exposure(site=site, doubt=Doubt.NO_STATION, over_threshold=None)


def over_the_day(
    hour: Exposure,
    earlier: Exposure | None,
    yesterday: Exposure | None,
    least_mm: float | None,
    day_before: Exposure | None = None,
) -> Exposure:
    """The day's highest so far, which says too little once the nearest station has failed.

    A storm in which it failed is in the next day's 24-hour sums too, but not in later ones.
    """
    highest = hour
    if earlier and earlier.rain_mm is not None and earlier.rain_mm > (hour.rain_mm or 0):
        highest = earlier
    if highest.over_threshold:
        if _distance_km(hour) > _distance_km(highest):
            highest.doubt = Doubt.SOME_HOURS
        return highest
    last, lost = earlier or yesterday, Doubt.LOST_IN_STORM
    if hour.doubt and (is_lost(earlier) or (is_lost(yesterday) and not is_lost(day_before))):
        highest.doubt, highest.over_threshold = lost, None
    elif last and last.doubt != lost and _distance_km(hour) > _distance_km(last):
        if least_mm and (last.rain_mm or 0) >= HEAVY_SHARE * least_mm:
            highest.doubt, highest.over_threshold = lost, None
        elif highest is earlier:
            highest.doubt, highest.over_threshold = Doubt.SOME_HOURS, None
    return highest


def is_lost(exposure: Exposure | None) -> bool:
    return exposure is not None and exposure.doubt == Doubt.LOST_IN_STORM


def _distance_km(exposure: Exposure) -> float:
    return math.inf if exposure.distance_km is None else exposure.distance_km


def is_yesterdays_rain(hour: Exposure, yesterday: Exposure | None, ends_the_day: bool) -> bool:
    """Until the day's last hour, its 24-hour sum holds rain that was told of already."""
    if is_lost(yesterday):
        return not hour.over_threshold
    if not yesterday or not yesterday.over_threshold:
        return False
    if ends_the_day:
        return not hour.over_threshold
    return (hour.rain_mm or 0) <= GROWTH * (yesterday.rain_mm or 0)


def worst_first(exposures: Iterable[Exposure]) -> list[Exposure]:
    """Those over the threshold, then those that may be; each by its condition, then the amount."""

    def order(exposure: Exposure) -> tuple[object, ...]:
        status = getattr(exposure.site, "status", None)
        return (
            (True, None, False).index(exposure.over_threshold),
            -(status.severity or 0) if status else 0,
            -status.danger if status else 0,
            -rank(exposure.intensity),
            -(exposure.rain_mm or 0),
            exposure.site.sort_key,
        )

    return sorted(exposures, key=order)
