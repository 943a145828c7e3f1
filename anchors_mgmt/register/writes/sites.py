from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from datetime import date
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Q
from django.utils.translation import gettext as _

from anchors_mgmt.accounts import history
from anchors_mgmt.accounts.actor import Actor, writing
from anchors_mgmt.accounts.locks import Turn, hold_new_site, take_turn
from anchors_mgmt.accounts.models import Change, Role
from anchors_mgmt.hooks import reassess, renewed_anchor_ids
from anchors_mgmt.refusal import Fault, assign, refuse_any, require_version
from anchors_mgmt.register.dates import past_date_faults
from anchors_mgmt.register.models import Anchor, Site
from anchors_mgmt.register.ordering import natural_key
from anchors_mgmt.register.writes.anchors import AnchorEdit, save_anchors
from anchors_mgmt.tables import match_key

SITE_FIELDS = (
    "name",
    "code",
    "route",
    "address",
    "latitude",
    "longitude",
    "structure",
    "design_field",
    "corrosion_class",
    "height_m",
    "interval_years",
    "allowable_displacement_mm",
    "traffic_per_day",
    "emergency_route",
    "detour",
    "below",
    "remarks",
)


def save_site(
    actor: Actor, values: Mapping[str, Any], site: Site | None = None, reason: str = ""
) -> Site:
    """Creates a site, or changes the given fields. `reminded` and `version` may be among them."""
    with saving_sites(actor, [site] if site else []) as save:
        return save(values, site, reason)


@contextmanager
def saving_sites(
    actor: Actor, stored: Iterable[Site]
) -> Iterator[Callable[[Mapping[str, Any], Site | None, str], Site]]:
    """Gives `save_site` for these and for new ones. All are assessed together, at the end."""
    site_ids, rescheduled = set[int](), set[int]()

    @transaction.atomic
    def save(values: Mapping[str, Any], site: Site | None, reason: str) -> Site:
        site, before = _store(actor, values, site)
        _log(actor, site, before, reason)
        site_ids.add(site.pk)
        if before and before["interval_years"] != site.interval_years:
            rescheduled.update(site.anchors.values_list("pk", flat=True))
        return site

    with writing(actor, Role.MANAGER, at=stored):
        yield save
        if site_ids:
            reassess(rescheduled, site_ids)


def _store(
    actor: Actor, values: Mapping[str, Any], site: Site | None
) -> tuple[Site, history.Snapshot | None]:
    """Gives it, and what it was before."""
    if site is None:
        site, before = Site(organisation=actor.organisation), None
    else:
        site = Site.objects.seen_by(actor).get(pk=site.pk)
        require_version(site, values)
        before = _snapshot(site)
    given = {"name": site.name} | {key: values[key] for key in SITE_FIELDS if key in values}
    refuse_any(assign(site, given))
    keys = match_key(site.name), match_key(site.code)
    if keys != (site.name_key, site.code_key):
        take_turn(Turn.SITE_NAMES)
    site.name_key, site.code_key = keys
    site.sort_key = natural_key(site.name)
    refuse_any(_clashes(site))
    site.save()
    hold_new_site(site.pk)
    if "reminded" in values:
        if any(each.organisation_id != site.organisation_id for each in values["reminded"]):
            raise PermissionDenied
        site.reminded.set(values["reminded"])
    return site, before


def _snapshot(site: Site) -> history.Snapshot:
    reminded = sorted(site.reminded.values_list("email", flat=True))
    return history.snapshot(site, (*SITE_FIELDS, "retired_on")) | {"reminded": reminded}


def _log(actor: Actor, site: Site, before: history.Snapshot | None, reason: str = "") -> None:
    change = history.change_of(actor, site, before, _snapshot(site), reason)
    history.log_all([change])
    if change and before:
        site.version += 1
        site.save()


def _clashes(site: Site) -> list[Fault]:
    """Files and commands name a site by its name or its code, so the two share one space."""
    others = Site.objects.filter(organisation=site.organisation).exclude(pk=site.pk)
    return [
        Fault(_("Another site has this name or code."), field)
        for field, key in (("name", site.name_key), ("code", site.code_key))
        if key and others.filter(Q(name_key=key) | Q(code_key=key)).exists()
    ]


def retire_site(actor: Actor, site: Site, day: date | None, reason: str) -> None:
    """Retires a site with its anchors; with no day, brings back those that went with it."""
    with writing(actor, Role.MANAGER, at=[site]):
        site = Site.objects.seen_by(actor).get(pk=site.pk)
        refuse_any(past_date_faults(day, "retired_on"))
        before = _snapshot(site)
        anchors = _anchors_following(site)
        site.retired_on = day
        _log(actor, site, before, reason)
        save_anchors(
            actor, [AnchorEdit(site, {"retired_on": day}, each) for each in anchors], reason
        )


def _anchors_following(site: Site) -> list[Anchor]:
    """Those in service; of a retired site, those that were retired with it."""
    anchors = site.anchors.filter(retired_on=site.retired_on)
    if site.retired_on is None:
        return list(anchors)
    # An anchor may have been retired by itself on the same day. Only the history has the order.
    retirements = Change.objects.filter(site_id=site.pk, after__has_key="retired_on")
    last = retirements.filter(model=Site._meta.label_lower).order_by("pk").last()
    since = retirements.filter(model=Anchor._meta.label_lower, pk__gt=last.pk if last else 0)
    anchors = anchors.filter(pk__in=since.values("record_id"))
    return list(anchors.exclude(pk__in=renewed_anchor_ids(site.pk)))


def sites_by_name(actor: Actor) -> dict[str, Site]:
    """Each site under the `match_key` of its name and of its code."""
    return {
        key: site
        for site in Site.objects.seen_by(actor)
        for key in (site.name_key, site.code_key)
        if key
    }
