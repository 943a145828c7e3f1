"""Fetching the agency's feeds: each lists files, and each file is read once."""

import logging
import time
from collections.abc import Callable, Iterator
from datetime import datetime, timedelta
from functools import cache
from urllib.parse import urljoin, urlsplit

from celery import shared_task
from django.conf import settings
from django.db.models import Q
from django.utils import timezone

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Organisation, Route
from anchors_mgmt.refusal import Refusal
from inspections.events.download import download
from inspections.events.models import Event, Feed, FeedFile
from inspections.events.stations import read_latest_time, read_observations
from inspections.events.telegrams import read_listing, read_telegram
from inspections.events.writes import store_quake, store_rain

logger = logging.getLogger(__name__)

# How far back downtime is made up for, and how long a file that fails is tried.
CATCH_UP = timedelta(days=7)
# A feed's turn. What is left waits for the next, so that a backlog holds up no mail.
TURN_SECONDS = 10
# Longer than a turn and all its time-outs.
LEASE = timedelta(minutes=3)
_HOUR = timedelta(hours=1)

Listing = tuple[datetime, dict[str, datetime]]


def configured_feeds() -> list[Feed]:
    """Unsaved where nothing has been fetched yet."""
    kinds = dict.fromkeys(settings.KARTE_QUAKE_FEEDS, Event.Kind.QUAKE)
    if settings.KARTE_RAIN_FEED:
        kinds[settings.KARTE_RAIN_FEED] = Event.Kind.RAIN
    stored = Feed.objects.in_bulk(kinds, field_name="url") if kinds else {}
    return [stored.get(url) or Feed(url=url, kind=kind) for url, kind in kinds.items()]


@shared_task(name="events.fetch")
def fetch_feeds() -> None:
    for wanted in configured_feeds():
        feed = Feed.objects.get_or_create(url=wanted.url, defaults={"kind": wanted.kind})[0]
        stored, now = Feed.objects.filter(pk=feed.pk), timezone.now()
        is_free = Q(claimed_until=None) | Q(claimed_until__lt=now)
        if stored.filter(is_free).update(claimed_until=now + LEASE):
            try:
                feed.refresh_from_db()
                _list_files(feed)
                _read_files(feed)
            finally:
                stored.update(claimed_until=None)


def _list_files(feed: Feed) -> None:
    try:
        data, conditions = download(feed.url, feed.conditions)
        if data is not None:
            is_rain = feed.kind == Event.Kind.RAIN
            updated_at, files = _hours(feed, data) if is_rain else _telegrams(feed, data)
            _note_files(feed, files)
            feed.updated_at = updated_at
        feed.conditions, feed.answered_at, feed.error = conditions, timezone.now(), ""
    except Refusal as refusal:
        feed.error = _logged(feed.url, refusal)
    feed.save()


def _note_files(feed: Feed, files: dict[str, datetime]) -> None:
    """One that two feeds list is noted once."""
    now = timezone.now()
    FeedFile.objects.filter(issued_at__lt=now - CATCH_UP).delete()
    recent = (
        FeedFile(feed=feed, url=url, issued_at=issued_at, due_at=now)
        for url, issued_at in files.items()
        if issued_at >= now - CATCH_UP
    )
    FeedFile.objects.bulk_create(recent, ignore_conflicts=True)


def _telegrams(feed: Feed, data: bytes) -> Listing:
    updated_at, links = read_listing(data)
    return updated_at, {urljoin(feed.url, link): at for link, at in links.items()}


def _hours(feed: Feed, data: bytes) -> Listing:
    """Each full hour since the feed was last read; at first, only the latest."""
    latest = timezone.localtime(read_latest_time(data))
    hour, files = latest.replace(minute=0, second=0, microsecond=0), {}
    since = max(min(feed.updated_at or latest, latest) - _HOUR, latest - CATCH_UP)
    while hour > since:
        files[urljoin(feed.url, f"map/{hour:%Y%m%d%H}0000.json")] = hour
        hour -= _HOUR
    return latest, files


def _read_files(feed: Feed) -> None:
    # A quake's last report comes first, so that one since withdrawn alerts nobody.
    order = "issued_at" if feed.kind == Event.Kind.RAIN else "-issued_at"
    now, deadline = timezone.now(), time.monotonic() + TURN_SECONDS
    # The table of stations is fetched once a turn, and only if it is needed.
    get = cache(lambda url: _from_server_of(feed, url))
    for file in feed.files.filter(due_at__lte=now).order_by("tries", order):
        try:
            _read_file(feed, file, get)
            file.due_at, file.error = None, ""
        except Refusal as refusal:
            wait = timedelta(seconds=settings.KARTE_SWEEP_SECONDS * 2 ** min(file.tries, 7) / 2)
            file.due_at, file.error = now + wait, _logged(file.url, refusal)
        file.tries += 1
        FeedFile.objects.bulk_update([file], ["due_at", "error", "tries"])
        if time.monotonic() > deadline:
            break


def _from_server_of(feed: Feed, url: str) -> bytes:
    if urlsplit(url)[:2] != urlsplit(feed.url)[:2]:
        raise Refusal("Not on the feed's own server")
    return download(url).data or b""


def _read_file(feed: Feed, file: FeedFile, get: Callable[[str], bytes]) -> None:
    if feed.kind == Event.Kind.RAIN:
        table = get(urljoin(feed.url, "../const/amedastable.json"))
        stations = read_observations(table, get(file.url))
        # Midnight ends the day before.
        start = timezone.localtime(file.issued_at - _HOUR)
        for actor in _operators():
            store_rain(actor, stations, start.date(), start.hour + 1)
    else:
        telegram = read_telegram(get(file.url))
        for actor in _operators():
            store_quake(actor, telegram, is_fetched=True)


def _operators() -> Iterator[Actor]:
    for organisation in Organisation.objects.order_by("pk"):
        yield Actor.operator(organisation, Route.IMPORT)


def _logged(url: str, refusal: Refusal) -> str:
    logger.warning("%s was not read: %s", url, refusal)
    return str(refusal).replace("\0", "")[:300]
