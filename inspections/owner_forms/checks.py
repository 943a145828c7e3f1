"""Whether a workbook can serve as a form. Every fault is named by its sheet and cell."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any

from django.utils.translation import gettext as _
from lxml.etree import LxmlError
from openpyxl.formula.tokenizer import TokenizerError
from openpyxl.formula.translate import TranslatorError
from openpyxl.utils.exceptions import CellCoordinatesException

from anchors_mgmt.accounts.models import Organisation
from anchors_mgmt.refusal import Fault, Refusal, refuse_any
from anchors_mgmt.register.models import Anchor
from inspections.owner_forms import xlsx
from inspections.owner_forms.groups import EXTRA, GROUPS

MOST_FAULTS = 20


def read_form(file: IO[Any]) -> bytes:
    """No more of it than shows that it is too large."""
    return file.read(xlsx.MOST_MEGABYTES * 2**20 + 1)


def check_form(organisation: Organisation, data: bytes) -> set[str]:
    """Gives the groups that its marks use."""
    with _refusing_damage():
        marks = xlsx.marks_in(data)
    if not marks:
        raise Refusal(_("The form has no marks. Write one such as {{site.name}} in a cell."))
    names = _extra_names(organisation) if any(map(_is_extra, marks)) else set()
    problems = [(found, problem) for found in marks if (problem := _problem(found, names))]
    refuse_any(
        Fault(f"{found.place}: {found.as_typed[:60]} {problem}")
        for found, problem in problems[:MOST_FAULTS]
    )
    with _refusing_damage():
        # A trial with blank records, so that the upload is refused and not each use of it.
        blanks: xlsx.Values = {
            name: [{}, {}] if group.repeats else {} for name, group in GROUPS.items()
        }
        xlsx.fill_workbook(data, blanks)
    return {found.mark.group for found in marks}


@contextmanager
def _refusing_damage() -> Iterator[None]:
    """A part, element or attribute that the format demands is missing, or is nonsense."""
    malformed = (LxmlError, TokenizerError, TranslatorError, CellCoordinatesException)
    try:
        yield
    except (*malformed, LookupError, ValueError, TypeError, AttributeError) as error:
        raise xlsx.unreadable() from error


def _is_extra(found: xlsx.Found) -> bool:
    return found.mark.group == "anchors" and found.mark.key.startswith(EXTRA)


def _extra_names(organisation: Organisation) -> set[str]:
    anchors = Anchor.objects.filter(site__organisation=organisation).exclude(extra={})
    return {name for extra in anchors.values_list("extra", flat=True).iterator() for name in extra}


def _problem(found: xlsx.Found, extra_names: set[str]) -> str:
    name, key = found.mark
    if name not in GROUPS:
        message = _("is not a known mark. A mark is written {{GROUP.KEY}}, with one of: %(keys)s")
        return message % {"keys": ", ".join(GROUPS)}
    group = GROUPS[name]
    keys = [EXTRA + each for each in sorted(extra_names)] if _is_extra(found) else []
    if key not in keys + group.keys:
        message = _("is not a known mark. The keys of %(group)s are: %(keys)s")
        return message % {"group": name, "keys": ", ".join(keys + group.keys)}
    if found.position == "formula":
        return _("is inside a formula. Put it in a cell of its own, and refer to that cell.")
    if found.position != "alone" and any(picture.key == key for picture in group.pictures):
        return _("is a picture, and must be alone in its cell.")
    if found.position == "outside" and group.repeats:
        return _("repeats a row, and must be in a cell.")
    return ""
