"""QR labels and the blank field sheet."""

import re
from typing import Any

from django.conf import settings
from django.urls import reverse
from django.utils.translation import gettext as _

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.jobs.models import Job
from anchors_mgmt.jobs.tasks import Outcome
from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Anchor, Site
from anchors_mgmt.reports.pdf import render_pdf
from inspections.documents.ordering import site_of
from inspections.recapping import recapped_heads
from inspections.site_summary import anchors_in_service
from inspections.vocabulary import PARTS, SURVEYS

QUIET_MODULES = 4


def label_url(anchor: Anchor) -> str:
    """Printed labels stay on slopes for years: this address must keep working."""
    return f"{settings.KARTE_URL}{reverse('field')}#/anchors/{anchor.pk}"


def label_of(anchor: Anchor) -> dict[str, Any]:
    import segno

    # Level Q still reads with a quarter of it under dirt.
    code = segno.make_qr(label_url(anchor), error="q")
    path = "".join(
        f"M{run.start()} {y}H{run.end()}v1H{run.start()}z"
        for y, row in enumerate(code.matrix_iter(border=QUIET_MODULES))
        for run in re.finditer(b"\x01+", bytes(row))
    )
    return {"anchor": anchor, "path": path, "size": code.symbol_size(border=QUIET_MODULES)[0]}


def labels_pdf(site: Site) -> bytes:
    labels = [label_of(anchor) for anchor in anchors_in_service(site)]
    context = {"site": site, "organisation": site.organisation, "labels": labels}
    return render_pdf("field/labels.html", context | {"server": settings.KARTE_URL})


def sheet_pdf(site: Site) -> bytes:
    makes, anchors = Makes(site.organisation_id), list(anchors_in_service(site))
    heads = {makes.head(name) for name in {anchor.head for anchor in anchors}}
    heads |= set(recapped_heads(makes, anchor__site=site).values())
    parts = [part for part in PARTS.values() if any(map(part.exists_on, heads))]
    rows = []
    for anchor in anchors:
        head = makes.head(anchor.head)
        rows.append((anchor, makes.head_code(anchor.head), PARTS["grease"].exists_on(head)))
    key = [
        (name, [each for each in parts if each.survey == code]) for code, name in SURVEYS.items()
    ]
    context = {"site": site, "organisation": site.organisation, "rows": rows, "key": key}
    return render_pdf("field/sheet.html", context)


def labels_job(actor: Actor, job: Job) -> Outcome:
    site = site_of(actor, job)
    return Outcome(file_name=f"{_('QR labels')}_{site.name}.pdf", content=labels_pdf(site))


def sheet_job(actor: Actor, job: Job) -> Outcome:
    site = site_of(actor, job)
    return Outcome(file_name=f"{_('Field sheet')}_{site.name}.pdf", content=sheet_pdf(site))
