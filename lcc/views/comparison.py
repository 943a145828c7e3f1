from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from anchors_mgmt.accounts.access import for_role
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.jobs.tasks import start_job
from lcc.comparison import compare
from lcc.forms.comparison import ComparisonForm


@for_role(Role.MANAGER)
def comparison_page(request: HttpRequest, actor: Actor) -> HttpResponse:
    form = ComparisonForm(request.GET, actor)
    comparison = compare(form) if form.is_valid() else {}
    return render(request, "lcc/comparison.html", {"form": form, **comparison})


@require_POST
@for_role(Role.MANAGER)
def order_report(request: HttpRequest, actor: Actor) -> HttpResponse:
    parameters = {"query": request.GET.urlencode()}
    return redirect(start_job(actor, "cost_report", _("Life-cycle cost"), parameters))
