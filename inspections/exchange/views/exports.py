from django.contrib import messages
from django.http import Http404, HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from anchors_mgmt.accounts.access import for_role
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.jobs.tasks import start_job
from anchors_mgmt.refusal import Refusal
from anchors_mgmt.tables import write_xlsx
from anchors_mgmt.ui.downloads import download
from inspections.exchange.kinds import EXPORTS, IMPORTS

MOST_RECORDS_AT_ONCE = 10_000


@for_role(Role.VIEWER)
def export_page(request: HttpRequest, actor: Actor) -> HttpResponseBase:
    kinds = {key: each for key, each in EXPORTS.items() if actor.ranks_as(each.role)}
    return render(request, "exchange/export.html", {"kinds": kinds})


@for_role(Role.VIEWER)
def export(request: HttpRequest, actor: Actor, kind: str, file_format: str) -> HttpResponseBase:
    """Takes its list's filters. `?blank` gives a template, and a POST starts a job."""
    chosen = EXPORTS.get(kind)
    if not chosen or file_format not in chosen.formats:
        raise Http404
    actor.require(chosen.role)
    if "blank" in request.GET and kind in IMPORTS:
        columns = [each for each in chosen.columns if each.written and not each.ignored]
        return download(write_xlsx(columns, [], get_language()), f"{chosen.name}.xlsx")
    name, title = f"{chosen.name}_{timezone.localdate()}.{file_format}", _("Export of %(list)s")
    title %= {"list": chosen.name}
    if request.method == "POST":
        parameters = {"kind": kind, "format": file_format, "query": request.GET.urlencode()}
        return redirect(start_job(actor, "export", title, parameters | {"file_name": name}))
    picked = chosen.pick(request.GET, actor)
    if (count := chosen.records(picked).count()) > MOST_RECORDS_AT_ONCE:
        return render(request, "exchange/large_export.html", {"title": title, "count": count})
    try:
        return download(chosen.write(picked, file_format, get_language()), name)
    except Refusal as refusal:
        messages.error(request, str(refusal))
        return redirect("exports")
