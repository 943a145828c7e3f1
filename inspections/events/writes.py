from collections.abc import Collection, Mapping, Sequence
from datetime import date, datetime, time, timedelta
from typing import Any, NamedTuple

from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from anchors_mgmt.accounts import history
from anchors_mgmt.accounts.actor import Actor, writing
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.refusal import Fault, Refusal, assign, refuse_any, require_version
from anchors_mgmt.register.dates import past_date_faults
from anchors_mgmt.register.models import Site
from inspections.events.alerts import (
    alert_managers,
    revise_alerts,
    tell_of_corrections,
    withdraw_alerts,
)
from inspections.events.exposures import (
    is_yesterdays_rain,
    over_the_day,
    rain_threshold,
    rained_on,
    shaken,
)
from inspections.events.models import Event, Exposure, SiteWatch, Thresholds
from inspections.events.places import names_prefecture
from inspections.events.stations import Station, day_in, read_stations
from inspections.events.telegrams import Telegram, read_telegram
from inspections.models import UrgentAlert
from inspections.planning.models import Callout
from inspections.planning.writes.callouts import call_out
from inspections.reminders.acknowledging import acknowledge

MOST_MEGABYTES = 5
MOST_BYTES = MOST_MEGABYTES * 2**20


class Outcome(NamedTuple):
    summary: str
    event: Event | None = None
    in_doubt: Sequence[Exposure] = ()


def import_event(
    actor: Actor, kind: str, name: str, data: bytes, day: date | None = None
) -> Outcome:
    """For all the organisation's sites. `day` is the rain's, if the file's name lacks it."""
    actor.require(Role.MANAGER)
    if len(data) > MOST_BYTES:
        message = _("%(name)s is empty, or over %(megabytes)s MB.")
        raise Refusal(message % {"name": name, "megabytes": MOST_MEGABYTES})
    if kind == Event.Kind.QUAKE:
        return store_quake(actor, read_telegram(data))
    stations = read_stations(data)
    day = day or day_in(name)
    refuse_any(past_date_faults(day, "day"))
    return store_rain(actor, stations, day)


def store_quake(actor: Actor, telegram: Telegram, is_fetched: bool = False) -> Outcome:
    if not telegram.is_real:
        return Outcome(_("This telegram is a drill or a test. Nothing was stored."))
    with writing(actor, Role.MANAGER):
        event = _event(actor, Event.Kind.QUAKE, telegram.event_id, telegram.at)
        if telegram.edition < event.edition:
            return Outcome(_("A later report of this quake is stored. Nothing changed."), event)
        event.edition = telegram.edition
        if telegram.is_cancellation:
            _store(actor, event, [], is_withdrawn=True, is_fetched=is_fetched)
            return Outcome(f"{event.title}: {_('Withdrawn by the agency')}", event)
        event.at, event.epicentre = telegram.at, telegram.epicentre
        thresholds = Thresholds.of(actor.organisation)
        exposures = list(shaken(_sites(actor), telegram, thresholds))
        if is_fetched:
            # Every tremor in the country would otherwise be noted at each site with no address.
            exposures = [it for it in exposures if it.intensity or it.over_threshold is None]
        return _store(actor, event, exposures, is_fetched=is_fetched)


def store_rain(
    actor: Actor, stations: Sequence[Station], day: date, hour: int | None = None
) -> Outcome:
    """A file replaces its day. Of the hours that are fetched, 1 to 24, a site keeps its highest."""
    with writing(actor, Role.MANAGER):
        start = timezone.make_aware(datetime.combine(day, time()))
        event = _event(actor, Event.Kind.RAIN, day.isoformat(), start)
        thresholds = Thresholds.of(actor.organisation)
        exposures = [rained_on(site, stations, thresholds) for site in _sites(actor)]
        if hour is None:
            return _store(actor, event, exposures)
        today, yesterday, before = (_rain_of(actor, day - timedelta(ago)) for ago in range(3))
        highest, stale = [], set()
        for exposure in exposures:
            pk, least_mm = exposure.site_id, rain_threshold(exposure.site, thresholds)
            if is_yesterdays_rain(exposure, yesterday.get(pk), hour == 24):
                stale.add(pk)
            highest.append(
                over_the_day(exposure, today.get(pk), yesterday.get(pk), least_mm, before.get(pk))
            )
        return _store(actor, event, highest, is_fetched=True, untold=stale)


def _rain_of(actor: Actor, day: date) -> dict[int, Exposure]:
    events = actor.organisation.events.filter(kind=Event.Kind.RAIN, key=day.isoformat())
    stored = Exposure.objects.filter(event__in=events).select_related("site__status")
    return {exposure.site_id: exposure for exposure in stored}


def _sites(actor: Actor) -> QuerySet[Site]:
    sites = actor.organisation.sites.filter(retired_on=None)
    return sites.select_related("watch", "status").order_by("sort_key")


def _event(actor: Actor, kind: str, key: str, at: datetime) -> Event:
    stored = actor.organisation.events.filter(kind=kind, key=key).first()
    return stored or Event(organisation=actor.organisation, kind=kind, key=key, at=at)


def _store(
    actor: Actor,
    event: Event,
    exposures: Sequence[Exposure],
    is_withdrawn: bool = False,
    is_fetched: bool = False,
    untold: Collection[int] = (),
) -> Outcome:
    """Nobody is alerted of the sites with the ids `untold`."""
    is_new, was_withdrawn = event.pk is None, event.is_withdrawn
    event.is_withdrawn = is_withdrawn
    event.save()
    # A site retired since keeps its past.
    stored = (
        event.exposures.all() if is_withdrawn else event.exposures.filter(site__retired_on=None)
    )
    before = {each.site_id: history.snapshot(each, Exposure.VALUES) for each in stored}
    after = {each.site_id: history.snapshot(each, Exposure.VALUES) for each in exposures}
    if is_new or before != after or was_withdrawn != is_withdrawn:
        stored.delete()
        for exposure in exposures:
            exposure.event = event
        Exposure.objects.bulk_create(exposures)
        logged = {"sites": len(exposures), "is_withdrawn": is_withdrawn}
        # A feed brings thousands of tremors and showers a year, which would bury the history.
        if not is_fetched or event.alerted or any(each.over_threshold for each in exposures):
            history.log(actor, event, None if is_new else {"is_withdrawn": was_withdrawn}, logged)
        tell_of_corrections(event, before, exposures)
        if is_withdrawn:
            withdraw_alerts(event)
        revise_alerts(event, before, exposures)
    alert_managers(event, [each for each in exposures if each.site_id not in untold])
    in_doubt = [each for each in exposures if each.doubt]
    summary = _("%(event)s. Sites over the threshold: %(over)s. In doubt: %(doubts)s.") % {
        "event": event.title,
        "over": sum(bool(each.over_threshold) for each in exposures),
        "doubts": len(in_doubt),
    }
    return Outcome(summary, event, in_doubt)


def confirm_callout(
    actor: Actor, event: Event, sites: Sequence[Site], last_alert_id: int = 0
) -> Callout:
    """While the event's call-out is open, the sites are added to it.

    It acknowledges their alerts, and the others up to `last_alert_id`, which its page showed.
    """
    with writing(actor, Role.MANAGER):
        event = actor.organisation.events.get(pk=event.pk)
        if event.is_withdrawn:
            raise Refusal(_("Withdrawn by the agency"))
        values = {"name": event.title, "opened_on": timezone.localdate()}
        if event.callout and not event.callout.closed_on:
            values = history.snapshot(event.callout, values)
        # A later report's sites may all be left out of the call-out that there is.
        if sites or not event.callout:
            event.callout = call_out(actor, sites, values)
            event.save(update_fields=["callout"])
        decided = Q(site__in=sites) | Q(pk__lte=last_alert_id)
        alerts = UrgentAlert.objects.filter(decided, event_id=event.pk)
        acknowledge(actor, alerts.values_list("pk", flat=True))
        alerts.update(awaits_callout=False)
    return event.callout


def save_thresholds(actor: Actor, values: Mapping[str, Any]) -> None:
    with writing(actor, Role.OWNER):
        _save_settings(actor, Thresholds.of(actor.organisation), Thresholds.FIELDS, values)


def save_watch(actor: Actor, site: Site, values: Mapping[str, Any]) -> None:
    with writing(actor, Role.OWNER if "rain_mm" in values else Role.MANAGER):
        actor.require_sight_of(site)
        if values.get("municipality") and not names_prefecture(values["municipality"]):
            message = _("Begin with the prefecture, in Japanese.")
            raise Refusal(Fault(message, "municipality"))
        _save_settings(actor, SiteWatch.of(site), SiteWatch.fields_for(actor), values)


def _save_settings(
    actor: Actor, record: Thresholds | SiteWatch, names: Sequence[str], values: Mapping[str, Any]
) -> None:
    require_version(record, values)
    before = history.snapshot(record, names)
    refuse_any(assign(record, {name: values[name] for name in names if name in values}))
    record.version += 1
    record.save()
    history.log(actor, record, before, history.snapshot(record, names))
