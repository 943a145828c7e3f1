"""A form filled for one site, or for many in a ZIP."""

import io
from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any
from zipfile import ZipFile

from django.utils import timezone, translation
from django.utils.translation import gettext as _

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.jobs.models import Job
from anchors_mgmt.jobs.tasks import Outcome, start_job
from anchors_mgmt.media.checking import open_checked
from anchors_mgmt.refusal import Fault, Refusal
from anchors_mgmt.register.models import Site
from anchors_mgmt.reports.eras import era_date, with_era_dates
from anchors_mgmt.ui.downloads import safe_file_name
from inspections.owner_forms.checks import check_form
from inspections.owner_forms.example import example_form, example_name
from inspections.owner_forms.groups import GROUPS
from inspections.owner_forms.models import OwnerForm
from inspections.owner_forms.xlsx import fill_workbook

MOST_SITES = 1000
MOST_ZIP_MEGABYTES = 300


class _EraDate(date):
    """Still a date when alone in its cell."""

    def __str__(self) -> str:
        return era_date(self)


def filled_form(data: bytes, site: Site, language: str) -> bytes:
    """Faults in the form are named in the reader's language, and its values are in `language`."""
    groups = check_form(site.organisation, data)
    with translation.override(language):
        return _filled(data, groups, site)


def form_named(actor: Actor, name: str) -> OwnerForm:
    forms = {form.name: form for form in actor.organisation.owner_forms.order_by("name")}
    if name not in forms:
        message = _("There is no such form. Those uploaded are: %(names)s")
        raise Refusal(Fault(message % {"names": ", ".join(forms)}, "form"))
    return forms[name]


def order_filled_form(actor: Actor, form: OwnerForm | None, sites: Sequence[Site]) -> Job:
    """With no form, the example is filled."""
    if not 0 < len(sites) <= MOST_SITES:
        raise Refusal(_("Choose from 1 to %(most)s sites.") % {"most": f"{MOST_SITES:,}"})
    only = sites[0] if len(sites) == 1 else None
    subject = only or _("%(count)s sites") % {"count": len(sites)}
    parameters = {"form": form and form.pk, "sites": [site.pk for site in sites]}
    title = f"{form or example_name()}: {subject}"
    return start_job(actor, "filled_form", title, parameters, site_id=only and only.pk)


def filled_form_job(actor: Actor, job: Job) -> Outcome:
    name, data = _form_of(actor, job.parameters["form"])
    groups, ids = check_form(actor.organisation, data), job.parameters["sites"]
    sites = Site.objects.seen_by(actor).filter(pk__in=ids).select_related("organisation")
    if len(sites) < len(ids):
        raise Site.DoesNotExist
    today = timezone.localdate()
    if len(ids) > 1:
        content = _zipped(data, groups, sorted(sites, key=lambda site: site.sort_key))
        return Outcome(file_name=f"{name}_{today}.zip", content=content)
    content = _filled(data, groups, sites[0])
    return Outcome(file_name=f"{name}_{sites[0].name}_{today}.xlsx", content=content)


def _form_of(actor: Actor, form_id: int | None) -> tuple[str, bytes]:
    if form_id is None:
        return example_name(), example_form()
    form = actor.organisation.owner_forms.get(pk=form_id)
    with open_checked(form.file) as file:
        return form.name, file.read()


def _zipped(data: bytes, groups: set[str], sites: Iterable[Site]) -> bytes:
    output = io.BytesIO()
    with ZipFile(output, "w") as archive:
        for number, site in enumerate(sites, 1):
            try:
                content = _filled(data, groups, site)
            except Refusal as refusal:
                raise Refusal(f"{site}: {refusal}") from None
            # Numbered, since two sites' names may give one file name.
            archive.writestr(safe_file_name(f"{number:03}_{site.name}.xlsx"), content)
            if output.tell() > MOST_ZIP_MEGABYTES * 2**20:
                message = _("The filled forms come to more than %(most)s MB. Choose fewer sites.")
                raise Refusal(message % {"most": MOST_ZIP_MEGABYTES})
    return output.getvalue()


def _filled(data: bytes, groups: Iterable[str], site: Site) -> bytes:
    values = {name: GROUPS[name].read(site) for name in groups}
    by_era = site.organisation.era_dates and translation.get_language() == "ja"
    for name, value in values.items():
        for index, record in enumerate(value if GROUPS[name].repeats else [value], 1):
            record["index"] = index
            record |= _era_dates(record) if by_era else {}
    return fill_workbook(data, values)


def _era_dates(record: dict[str, Any]) -> dict[str, Any]:
    texts = {key: with_era_dates(record[key]) for key in ("diagnosis",) if key in record}
    days = {key: value for key, value in record.items() if type(value) is date}
    return texts | {key: _EraDate(day.year, day.month, day.day) for key, day in days.items()}
