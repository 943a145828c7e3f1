from typing import Any

from django import forms
from django.utils.translation import gettext as _

from anchors_mgmt.accounts import history
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.ui.forms import record_form
from inspections.filing.documents import is_opinion_stale
from inspections.filing.models import Report


def report_form(data: Any, actor: Actor, report: Report, drafted: str) -> forms.Form:
    names = [name for name in Report.FIELDS if report.revision or name != "correction"]
    form = record_form(data, Report, names, report)
    form.fields["version"] = forms.IntegerField(widget=forms.HiddenInput, initial=report.version)
    form.fields["opinion"].widget.attrs["rows"] = 10
    form.fields["opinion"].help_text = _(
        "Drafted from the diagnosis. Empty it to have it drafted again."
    )
    if is_opinion_stale(report):
        message = _("The diagnosis has changed since this was edited. It now reads: %(drafted)s")
        form.fields["opinion"].help_text = message % {"drafted": drafted}
    form.initial["opinion"] = report.opinion or drafted
    if not report.version:
        form.initial.update(_cover_of_same_contract(actor, report))
    return form


def _cover_of_same_contract(actor: Actor, report: Report) -> dict[str, Any]:
    """One contract covers many sites, so its particulars are typed once."""
    day = report.inspected_on
    others = Report.objects.seen_by(actor).filter(period_from__lte=day, period_to__gte=day)
    other = others.order_by("pk").last()
    return history.snapshot(other, Report.COVER_FIELDS) if other else {}
