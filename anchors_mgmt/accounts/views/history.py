from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from anchors_mgmt.accounts import history
from anchors_mgmt.accounts.access import for_role
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.ui.lists import page_of


class HistoryFilter(forms.Form):
    site = forms.IntegerField(required=False, min_value=1, max_value=2**62)
    anchor = forms.IntegerField(required=False, min_value=1, max_value=2**62)


@for_role(Role.MANAGER)
def history_list(request: HttpRequest, actor: Actor) -> HttpResponse:
    chosen = HistoryFilter(request.GET)
    chosen.is_valid()
    scope = {f"{name}_id": value for name, value in chosen.cleaned_data.items() if value}
    page = page_of(request, history.changes_seen_by(actor).filter(**scope))
    rows = [(each, history.kind_of(each), history.differences(each)) for each in page]
    return render(request, "accounts/history.html", {"page": page, "rows": rows})
