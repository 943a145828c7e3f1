from django import forms
from django.http import HttpRequest
from django.utils.translation import gettext as _

from anchors_mgmt.ui.forms import fields_of, posted
from inspections.exchange.forms import FilesField, FilesInput
from inspections.papers.models import Paper
from inspections.writes.photos import MOST_MEGABYTES


def paper_form(request: HttpRequest) -> forms.Form:
    form = forms.Form(posted(request), request.FILES or None)
    help_text = _("PDF, CAD, office files or pictures, up to %(megabytes)s MB each.")
    form.fields["file"] = FilesField(
        label=_("Files"), help_text=help_text % {"megabytes": MOST_MEGABYTES}, widget=FilesInput
    )
    form.fields.update(fields_of(Paper, ("kind", "note")))
    # A bare "Kind" is 点検種別 in Japanese.
    form.fields["kind"].label = _("Kind of paper")
    return form
