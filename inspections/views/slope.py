from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from anchors_mgmt.accounts.access import for_role
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.register.lookups import site_or_404
from anchors_mgmt.ui.forms import reporting
from inspections.documents.ordering import order_document
from inspections.documents.slope import slope_sheets
from inspections.writes.slope import accept_check


@for_role(Role.VIEWER)
def slope_page(request: HttpRequest, actor: Actor, site_id: int) -> HttpResponse:
    site = site_or_404(actor, site_id)
    return render(request, "inspections/slope.html", slope_sheets(site))


@require_POST
@for_role(Role.MANAGER)
def accept(request: HttpRequest, actor: Actor, site_id: int, column: int) -> HttpResponse:
    site = site_or_404(actor, site_id)
    with reporting(request, _("The result was accepted.")):
        if not accept_check(actor, site, column, request.POST.get("based_on", "")).passed:
            messages.warning(
                request, _("The column fails, so re-tensioning is now among the work orders.")
            )
    return redirect("slope", site.pk)


@require_POST
@for_role(Role.VIEWER)
def order_sheets(request: HttpRequest, actor: Actor, site_id: int) -> HttpResponse:
    site = site_or_404(actor, site_id)
    return redirect(order_document(actor, site, "slope_sheets", _("Displacement check")))
