from collections.abc import Mapping
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from anchors_mgmt.accounts import history
from anchors_mgmt.accounts.actor import Actor, writing
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.refusal import Refusal, assign, refuse_any, stale_edit
from anchors_mgmt.register.models import Site
from inspections.models import Inspection
from inspections.planning.models import PlannedAnchor, SurveyShares
from inspections.planning.survey import propose, survey_under_way
from inspections.writes.inspections import inspector_name, open_inspection


def save_shares(actor: Actor, values: Mapping[str, Any]) -> SurveyShares:
    with writing(actor, Role.OWNER):
        shares = SurveyShares.of(actor.organisation)
        if values.get("version", shares.version) != shares.version:
            raise Refusal(stale_edit())
        before = history.snapshot(shares, SurveyShares.FIELDS)
        refuse_any(assign(shares, {name: values[name] for name in before if name in values}))
        shares.version += 1
        shares.save()
        history.log(actor, shares, before, history.snapshot(shares, before))
    return shares


def open_survey(actor: Actor, site: Site, based_on: str | None = None) -> Inspection:
    """A draft of today with the proposed anchors. `based_on` is the fingerprint that was shown."""
    with writing(actor, Role.INSPECTOR):
        actor.require_sight_of(site)
        if survey_under_way(site):
            raise Refusal(_("A planned survey of this site is already under way."))
        proposal = propose(site)
        if based_on not in (None, proposal.fingerprint):
            raise Refusal(_("The proposal has changed since you opened it. Check it again."))
        if not proposal.planned:
            raise Refusal(_("The proposal holds no anchor."))
        header = {
            "inspected_on": timezone.localdate(),
            "kind": Inspection.Kind.SOUNDNESS,
            "inspector": inspector_name(actor),
        }
        inspection = open_inspection(actor, site, header)
        for each in proposal.planned:
            each.inspection = inspection
        planned = PlannedAnchor.objects.bulk_create(proposal.planned, batch_size=1000)
        numbers = [each.anchor.number for each in planned]
        change = history.change_of(actor, planned[0], None, {"anchors": numbers})
        assert change
        change.anchor_id, change.label = None, str(inspection)
        history.log_all([change])
    return inspection
