"""What each site went through, and whether that calls for an inspection."""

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
            yield _in_worst(site, cities, is_exact, least)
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


def rained_on(site: Site, stations: Sequence[Station], thresholds: Thresholds) -> Exposure:
    least_mm = (hasattr(site, "watch") and site.watch.rain_mm) or thresholds.rain_mm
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


def wetter(exposure: Exposure, earlier: Exposure | None) -> Exposure:
    if earlier is None or earlier.rain_mm is None:
        return exposure
    return earlier if exposure.rain_mm is None or exposure.rain_mm < earlier.rain_mm else exposure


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
