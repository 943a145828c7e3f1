from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import F
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from anchors_mgmt.accounts.access import for_role
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Member, Role
from anchors_mgmt.presence import any_stored
from anchors_mgmt.register.models import Site
from anchors_mgmt.ui.forms import form_page, posted
from anchors_mgmt.ui.lists import page_of
from inspections.models import Notice, UrgentAlert
from inspections.reminders.acknowledging import acknowledge, alerts_to_acknowledge
from inspections.reminders.delivery import send_again


@for_role(Role.VIEWER)
def notice_list(request: HttpRequest, actor: Actor) -> HttpResponse:
    page = page_of(request, Notice.objects.filter(member=actor.member).order_by("-pk"), 20)
    in_sight = set(Site.objects.seen_by(actor).values_list("pk", flat=True))
    notices = [(each, [it for it in each.items if it["site_id"] in in_sight]) for each in page]
    unread = [each.pk for each in page if each.read_at is None]
    Notice.objects.filter(pk__in=unread).update(read_at=timezone.now())
    return render(request, "reminders/list.html", {"page": page, "notices": notices})


@for_role(Role.VIEWER)
def alert_list(request: HttpRequest, actor: Actor) -> HttpResponse:
    """Those that wait come first. Posting acknowledges the ticked ones."""
    alerts = UrgentAlert.objects.seen_by(actor).select_related("site", "acknowledged_by")
    page = page_of(request, alerts.order_by(F("acknowledged_at").desc(nulls_first=True), "-pk"))
    form = forms.Form(posted(request))
    form.fields["alerts"] = forms.ModelMultipleChoiceField(alerts, required=False)
    form.fields["note"] = forms.CharField(label=_("Remarks"), required=False, max_length=500)

    def save(values: dict[str, Any]) -> str:
        count = acknowledge(actor, [alert.pk for alert in values["alerts"]], values["note"])
        messages.info(request, _("Alerts acknowledged: %(count)s.") % {"count": count})
        return reverse("alerts")

    mine = alerts_to_acknowledge(actor).filter(pk__in=[alert.pk for alert in page])
    context = {"page": page, "mine": set(mine.values_list("pk", flat=True))}
    return form_page(request, form, save, _("Urgent alerts"), "reminders/alerts.html", **context)


def unread_context(request: HttpRequest) -> dict[str, Any]:
    member = getattr(request, "user", None)
    if not isinstance(member, Member):
        return {}

    def count_unread() -> int:
        has_any = any_stored(Notice, member=member, read_at=None)
        return member.notices.filter(read_at=None).count() if has_any else 0

    return {"count_unread": count_unread}


@require_POST
@for_role(Role.OWNER)
def mail_again(request: HttpRequest, actor: Actor) -> HttpResponse:
    count = send_again(actor.organisation)
    messages.info(
        request, _("Mails that will be sent again shortly: %(count)s.") % {"count": count}
    )
    return redirect("system-health")
