"""Closing the actions that are a site's own. A gap is closed at its anchor."""

import hashlib
from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from django.utils.translation import gettext as _

from anchors_mgmt.accounts import history
from anchors_mgmt.accounts.actor import Actor, writing
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.refusal import Fault, Refusal, assign, refuse_any, require_why, stale_edit
from anchors_mgmt.register.dates import past_date_faults
from anchors_mgmt.register.models import Site
from inspections.assessment.store import reassess
from inspections.models import SiteClosure, SiteStatus

Closable = Mapping[tuple[str, str], Mapping[str, Any]]


def closable_actions(status: SiteStatus) -> Closable:
    """The reason under each (reason key, action). Even a watched defect may be repaired."""
    return {
        (reason["key"], action): reason
        for reason in (*status.reasons, *status.advice)
        if reason["kind"] != "gap"
        for action in (*reason["actions"], *["repair_slope"] * (reason["kind"] == "slope_defect"))
    }


def evidence_fingerprint(closable: Closable) -> str:
    keys = sorted({key for reason in closable.values() for key in reason["facts"]["evidence"]})
    return hashlib.sha256(repr(keys).encode()).hexdigest()[:20]


def close_site_actions(
    actor: Actor,
    site: Site,
    chosen: Sequence[tuple[str, str]],
    why: str,
    based_on: str | None = None,
    is_repaired: bool = False,
    is_confirmed: bool = False,
    closed_on: date | None = None,
) -> list[SiteClosure]:
    """Each is a (reason key, action). `based_on` is the `evidence_fingerprint` that was read.

    `closed_on` is the day of the work or the result, if that was not today.
    """
    with writing(actor, Role.MANAGER, at=[site]):
        actor.require_sight_of(site)
        require_why(why)
        closable = closable_actions(SiteStatus.objects.get(site=site))
        if based_on not in (None, evidence_fingerprint(closable)) or set(chosen) - set(closable):
            raise Refusal(stale_edit())
        closures = []
        for key, action in dict.fromkeys(chosen):
            evidence = closable[key, action]["facts"]["evidence"]
            closure = SiteClosure(site=site, reason_key=key, action=action, evidence=evidence)
            closure.is_repaired = is_repaired and action == "repair_slope"
            closure.is_confirmed = is_confirmed and action == "investigate_ground"
            refuse_any(assign(closure, {"why": why}))
            if closed_on:
                refuse_any(_date_faults(closed_on, closable[key, action]))
                closure.closed_on = closed_on
            closure.save()
            outcome = {"is_repaired": closure.is_repaired} if action == "repair_slope" else {}
            outcome |= {"is_confirmed": True} if closure.is_confirmed else {}
            dated = {"closed_on": closed_on} if closed_on else {}
            history.log(actor, closure, None, {"action": action, **outcome, **dated}, why)
            closures.append(closure)
        reassess([], [site.pk])
    return closures


def _date_faults(day: date, reason: Mapping[str, Any]) -> list[Fault]:
    """What was done earlier cannot answer what was seen since."""
    if day.isoformat() < reason["on"]:
        message = _("This was last seen on %(on)s, so it cannot be closed on an earlier day.")
        return [Fault(message % reason, "closed_on")]
    return past_date_faults(day, "closed_on")


def take_back_site_closure(actor: Actor, closure: SiteClosure, why: str) -> None:
    with writing(actor, Role.MANAGER, at=[closure]):
        actor.require_sight_of(closure)
        require_why(why)
        history.log(actor, closure, history.snapshot(closure, ("action", "why")), None, why)
        closure.delete()
        reassess([], [closure.site_id])
