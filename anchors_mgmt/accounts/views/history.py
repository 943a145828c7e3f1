from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from anchors_mgmt.accounts import history
from anchors_mgmt.accounts.access import for_role
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.forms import HistoryFilter
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.ui.lists import page_of


@for_role(Role.MANAGER)
def history_list(request: HttpRequest, actor: Actor) -> HttpResponse:
    page = page_of(request, HistoryFilter(request.GET).changes(actor))
    rows = [(each, history.kind_of(each), history.differences(each)) for each in page]
    return render(request, "accounts/history.html", {"page": page, "rows": rows})
