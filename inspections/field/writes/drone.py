"""Photos that name their anchor in the file name."""

import re
from datetime import date
from pathlib import PurePath
from typing import IO, Any

from django.utils.translation import gettext as _

from anchors_mgmt.accounts.actor import Actor, writing
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.refusal import Refusal, refuse_any
from anchors_mgmt.register.models import Anchor, Site
from anchors_mgmt.tables import match_key
from inspections.models import Inspection, Photo
from inspections.writes.checks import service_faults
from inspections.writes.inspections import inspector_name, open_inspection
from inspections.writes.photos import add_photo, read_picture

# Never a hyphen: 1-2.jpg is not a second photo of anchor 1.
_BEFORE_A_SUFFIX = re.compile(r"[_＿(（\s]")


def anchor_named(site: Site, file_name: str) -> Anchor:
    """`1-2.jpg`, `1-2_b.jpg` and `1-2 (3).jpg` are all of anchor 1-2. It never guesses."""
    stem = PurePath(file_name).stem
    if exact := site.anchors.filter(number_key=match_key(stem)).first():
        return exact
    starts = [stem[: each.start()] for each in _BEFORE_A_SUFFIX.finditer(stem)]
    # 1_2.jpg may be anchor 1, or anchor 1-2 written another way.
    spelt_otherwise = [_BEFORE_A_SUFFIX.sub("-", each) for each in (*starts, stem)]
    found = site.anchors.filter(number_key__in=map(match_key, starts + spelt_otherwise))
    if len(found) > 1:
        numbers = _(", ").join(sorted(each.number for each in found))
        raise Refusal(_("The name fits several anchors: %(numbers)s.") % {"numbers": numbers})
    if not found or found[0].number_key not in map(match_key, starts):
        raise Refusal(_("The name does not begin with the number of an anchor of this site."))
    return found[0]


def add_named_photo(actor: Actor, site: Site, day: date, name: str, file: IO[Any]) -> Photo:
    """Joins the site's inspection of that day, or a new draft. Sent twice, it is kept once."""
    actor.require(Role.INSPECTOR)
    with read_picture(name, file).stored() as picture, writing(actor, Role.INSPECTOR, at=[site]):
        actor.require_sight_of(site)
        anchor = anchor_named(site, name)
        refuse_any(service_faults(anchor, day))
        of_the_day = site.inspections.filter(inspected_on=day).order_by("pk")
        inspection = of_the_day.exclude(status=Inspection.Status.APPROVED).first()
        if inspection is None:
            values = {"inspected_on": day, "inspector": inspector_name(actor)}
            inspection = open_inspection(actor, site, values)
        return add_photo(actor, inspection, anchor, name, picture)
