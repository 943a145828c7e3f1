from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from anchors_mgmt.accounts.access import for_role
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Member, Role
from anchors_mgmt.register.models import Site
from anchors_mgmt.ui.lists import page_of
from inspections.models import Notice


@for_role(Role.VIEWER)
def notice_list(request: HttpRequest, actor: Actor) -> HttpResponse:
    page = page_of(request, Notice.objects.filter(member=actor.member).order_by("-pk"), 20)
    in_sight = set(Site.objects.seen_by(actor).values_list("pk", flat=True))
    notices = [(each, [it for it in each.items if it["site_id"] in in_sight]) for each in page]
    unread = [each.pk for each in page if each.read_at is None]
    Notice.objects.filter(pk__in=unread).update(read_at=timezone.now())
    return render(request, "reminders/list.html", {"page": page, "notices": notices})


def unread_context(request: HttpRequest) -> dict[str, Any]:
    member = getattr(request, "user", None)
    if not isinstance(member, Member):
        return {}
    return {"count_unread": member.notices.filter(read_at=None).count}
