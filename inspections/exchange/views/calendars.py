from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from anchors_mgmt.accounts.access import for_role
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.ui.forms import reporting
from inspections.exchange import feeds, writes
from inspections.exchange.models import CalendarFeed


@never_cache
@for_role(Role.VIEWER)
def calendar_page(request: HttpRequest, actor: Actor) -> HttpResponse:
    address = None
    if request.method == "POST":
        path = reverse("calendar-feed", args=[writes.issue_feed(actor)])
        public = settings.KARTE_PUBLIC_URL
        address = public + path if public else request.build_absolute_uri(path)
    issued = CalendarFeed.objects.filter(member=actor.member).first()
    return render(request, "exchange/calendar.html", {"feed": issued, "address": address})


@require_POST
@for_role(Role.VIEWER)
def revoke(request: HttpRequest, actor: Actor) -> HttpResponse:
    with reporting(request, _("The calendar's address no longer works.")):
        writes.revoke_feed(actor)
    return redirect("calendar")


@login_not_required
@never_cache
@require_safe
def feed(request: HttpRequest, feed_key: str) -> HttpResponse:
    if not (member := feeds.member_with(feed_key)):
        raise Http404
    with translation.override(member.mail_language):
        content = feeds.calendar_for(Actor.of(member))
    return HttpResponse(content, content_type="text/calendar; charset=utf-8")
