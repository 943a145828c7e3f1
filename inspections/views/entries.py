"""The quick form: every anchor of the site in one list, each saved as soon as it is recorded."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

from django.contrib import messages
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRefresh

from anchors_mgmt.accounts.access import for_role
from anchors_mgmt.accounts.actor import Actor, writing
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.refusal import Refusal
from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Anchor
from anchors_mgmt.ui.forms import posted, reporting, show_refusal
from anchors_mgmt.ui.lists import page_of
from inspections.assessment.gathering import gather
from inspections.forms.entries import EntryForm
from inspections.last_seen import last_findings, last_photos
from inspections.models import Finding, ForceTest, Inspection, Photo
from inspections.views.inspections import inspection_or_404
from inspections.views.slope_findings import slope_context
from inspections.writes.entries import mark_clean, save_entries, stored_entries
from inspections.writes.inspections import fingerprint_of
from inspections.writes.photos import add_photo, edit_photo, remove_photo, stored_pictures

ANCHORS_ON_A_PAGE = 200


class Line(NamedTuple):
    anchor: Anchor
    head: str
    findings: list[Finding]
    tests: list[ForceTest]
    photos: list[Photo]


def _anchors(inspection: Inspection) -> QuerySet[Anchor]:
    """Those that stood on the slope that day, and any that the inspection speaks of."""
    day = inspection.inspected_on
    installed = (
        ~Q(installed_on__gt=day)
        | Q(installed_precision="year", installed_on__year=day.year)
        | Q(installed_precision="month", installed_on__year=day.year, installed_on__month=day.month)
    )
    standing = installed & ~Q(retired_on__lt=day)
    anchors = inspection.site.anchors.filter(standing | _spoken_of(inspection))
    return anchors.select_related("assessment").order_by("sort_key", "pk")


def _recorded(inspection: Inspection) -> Q:
    seen, tested = inspection.findings.values("anchor"), inspection.force_tests.values("anchor")
    return Q(pk__in=seen) | Q(pk__in=tested)


def _spoken_of(inspection: Inspection) -> Q:
    return _recorded(inspection) | Q(pk__in=inspection.photos.values("anchor"))


def _may_approve(actor: Actor, inspection: Inspection) -> bool:
    return actor.manages and inspection.status == Inspection.Status.SUBMITTED


def _lines(inspection: Inspection, anchors: Sequence[Anchor]) -> list[Line]:
    makes, records = Makes(inspection.site.organisation_id), []
    for related in (inspection.findings, inspection.force_tests, inspection.photos):
        by_anchor: defaultdict[int, list[Any]] = defaultdict(list)
        for record in related.filter(anchor__in=anchors).order_by("pk"):
            by_anchor[record.anchor_id].append(record)
        records.append(by_anchor)
    return [
        Line(anchor, makes.head_name(anchor.head), *(each[anchor.pk] for each in records))
        for anchor in anchors
    ]


def _context(actor: Actor, inspection: Inspection) -> dict[str, Any]:
    anchors = _anchors(inspection)
    total, recorded = anchors.count(), anchors.filter(_recorded(inspection)).count()
    return {
        "inspection": inspection,
        "may_edit": actor.manages or (actor.inspects and not inspection.is_approved),
        "may_approve": _may_approve(actor, inspection),
        "total": total,
        "recorded": recorded,
        "left": total - recorded,
    }


@for_role(Role.VIEWER)
def inspection_page(request: HttpRequest, actor: Actor, inspection_id: int) -> HttpResponse:
    inspection = inspection_or_404(actor, inspection_id)
    # Before the lines are read, so that it never covers more than they show.
    based_on = fingerprint_of(inspection) if _may_approve(actor, inspection) else ""
    show = request.GET.get("show", "all" if inspection.is_draft else "recorded")
    chosen = {"recorded": _spoken_of(inspection), "left": ~_recorded(inspection)}.get(show, Q())
    page = page_of(request, _anchors(inspection).filter(chosen), ANCHORS_ON_A_PAGE)
    shows = {"all": _("All"), "left": _("Not recorded"), "recorded": _("Recorded")}
    context = {"page": page, "lines": _lines(inspection, list(page)), "show": show, "shows": shows}
    context |= slope_context(inspection) | {"based_on": based_on}
    return render(request, "inspections/inspection.html", _context(actor, inspection) | context)


def _line_response(
    request: HttpRequest, actor: Actor, inspection: Inspection, anchor: Anchor, error: str = ""
) -> HttpResponse:
    if not request.htmx:  # type: ignore[attr-defined]
        if error:
            messages.error(request, error)
        return redirect(f"{inspection.get_absolute_url()}#anchor-{anchor.pk}")
    if _may_approve(actor, inspection) and request.method == "POST" and not error:
        # The Approve button stands for the whole page, so all of it is read again.
        return HttpResponseClientRefresh()
    context = {"line": _lines(inspection, [anchor])[0], "error": error, "swapped": True}
    return render(request, "inspections/parts/line.html", _context(actor, inspection) | context)


@for_role(Role.INSPECTOR)
def entry_page(
    request: HttpRequest, actor: Actor, inspection_id: int, anchor_id: int
) -> HttpResponse:
    inspection = inspection_or_404(actor, inspection_id)
    anchor = get_object_or_404(inspection.site.anchors, pk=anchor_id)
    actor.require(Role.MANAGER if inspection.is_approved else Role.INSPECTOR)
    if "cancel" in request.GET:
        return _line_response(request, actor, inspection, anchor)
    makes = Makes(actor.organisation.pk)
    head = makes.head_on(anchor, anchor.head_changes.all(), inspection.inspected_on)
    photos = list(inspection.photos.filter(anchor=anchor).order_by("pk"))
    form = EntryForm(posted(request), stored_entries([(inspection, anchor)])[0], head, photos)
    if form.is_valid():
        try:
            _save(request, actor, form)
            return _line_response(request, actor, inspection, anchor)
        except Refusal as refusal:
            show_refusal(form, refusal)
    day = inspection.inspected_on
    context = {
        "inspection": inspection,
        "anchor": anchor,
        "form": form,
        "photos": photos,
        "lost_photos": bool(request.FILES),
        "last_findings": last_findings(list(gather([anchor], makes)), day)[anchor.pk],
        "last_photos": last_photos([anchor], day)[anchor.pk],
    }
    template = "parts/entry_form" if request.htmx else "entry"  # type: ignore[attr-defined]
    return render(request, f"inspections/{template}.html", context)


def _save(request: HttpRequest, actor: Actor, form: EntryForm) -> None:
    entry, reason = form.edited_entry(), form.cleaned_data.get("reason", "")
    uploads = request.FILES.getlist("photos")
    with (
        stored_pictures(uploads) as pictures,
        writing(actor, Role.INSPECTOR, at=[entry.inspection]),
    ):
        save_entries(actor, [entry], reason)
        for photo, caption in form.captions():
            if str(photo.pk) in request.POST.getlist("remove"):
                remove_photo(actor, photo, reason)
            elif caption.name in form.changed_data:
                edit_photo(actor, photo, {"caption": form.cleaned_data[caption.name]}, reason)
        for name, picture in pictures:
            add_photo(actor, entry.inspection, entry.anchor, name, picture, reason)


@require_POST
@for_role(Role.INSPECTOR)
def nothing_wrong(
    request: HttpRequest, actor: Actor, inspection_id: int, anchor_id: int
) -> HttpResponse:
    inspection = inspection_or_404(actor, inspection_id)
    anchor = get_object_or_404(inspection.site.anchors, pk=anchor_id)
    try:
        mark_clean(actor, inspection, [anchor])
    except Refusal as refusal:
        return _line_response(request, actor, inspection, anchor, str(refusal))
    return _line_response(request, actor, inspection, anchor)


@require_POST
@for_role(Role.INSPECTOR)
def nothing_wrong_with_the_rest(
    request: HttpRequest, actor: Actor, inspection_id: int
) -> HttpResponse:
    inspection = inspection_or_404(actor, inspection_id)
    with reporting(request, _("The remaining anchors were marked as having nothing wrong.")):
        if inspection.is_sampled:
            raise Refusal(_("A soundness survey visits a sample, so record each anchor by itself."))
        mark_clean(actor, inspection, list(_anchors(inspection).exclude(_recorded(inspection))))
    return redirect(inspection)
