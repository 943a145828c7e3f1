from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from anchors_mgmt.accounts import history
from anchors_mgmt.accounts.actor import Actor, writing
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.refusal import Fault, assign, refuse_any, require_why
from anchors_mgmt.register.dates import past_date_faults
from anchors_mgmt.register.models import Site
from inspections.models import Inspection
from inspections.planning.models import CalledSite, Callout
from inspections.writes.inspections import open_inspection


def call_out(actor: Actor, sites: Sequence[Site], values: Mapping[str, Any]) -> Callout:
    """Opens one draft a site. With an open call-out's name and date, it adds the sites to that."""
    with writing(actor, Role.MANAGER):
        actor.require_sight_of(*sites)
        callout = _named(actor, values, sites)
        earlier = {each.site_id: each for each in callout.called_sites.all()}
        added = []
        for site in dict.fromkeys(sites):
            called = earlier.get(site.pk) or CalledSite(callout=callout, site=site)
            if called.inspection_id is None:
                _open_draft(actor, called, callout.opened_on)
                added.append(site.name)
        if added:
            names = history.snapshot(callout, ("name", "opened_on")) | {"sites": added}
            history.log(actor, callout, {} if earlier else None, names)
    return callout


def reopen_draft(actor: Actor, called: CalledSite) -> Inspection:
    """For a site whose draft was discarded."""
    with writing(actor, Role.INSPECTOR, at=[called]):
        called = CalledSite.objects.seen_by(actor).get(pk=called.pk)
        return called.inspection or _open_draft(actor, called, timezone.localdate())


def close_callout(actor: Actor, callout: Callout, reason: str) -> None:
    """Takes it off the home page. Its drafts stay."""
    with writing(actor, Role.MANAGER):
        callout = actor.organisation.callouts.get(pk=callout.pk)
        require_why(reason, "reason")
        if callout.closed_on is None:
            callout.closed_on = timezone.localdate()
            callout.save()
            history.log(actor, callout, {}, {"closed_on": callout.closed_on}, reason)


def _named(actor: Actor, values: Mapping[str, Any], sites: Sequence[Site]) -> Callout:
    callout = Callout(organisation=actor.organisation)
    given = {"name": values.get("name", "").strip(), "opened_on": values.get("opened_on")}
    faults = assign(callout, given) + past_date_faults(callout.opened_on, "opened_on")
    if not sites:
        faults.append(Fault(_("Choose at least one site.")))
    faults += [Fault(f"{site}: {_('This site is retired.')}") for site in sites if site.retired_on]
    refuse_any(faults)
    return actor.organisation.callouts.get_or_create(
        name=callout.name, opened_on=callout.opened_on, closed_on=None
    )[0]


def _open_draft(actor: Actor, called: CalledSite, day: date) -> Inspection:
    header = {"inspected_on": day, "kind": Inspection.Kind.DISASTER, "remarks": called.callout.name}
    inspection = called.inspection = open_inspection(actor, called.site, header)
    called.save()
    return inspection
