"""What must come before an anchor is loosened."""

from typing import NamedTuple

from django.utils.translation import gettext as _

from anchors_mgmt.register.models import Site
from inspections.diagnosis.sentences import as_paragraph, as_sentence, describe_added
from inspections.diagnosis.site import DIAGNOSED_FIELDS, Diagnosis, diagnose
from inspections.engineering import Attempt
from inspections.site_summary import anchors_in_service


class BeforeLoosening(NamedTuple):
    warnings: list[str]
    added_anchors: Attempt | None


def before_loosening(site: Site) -> BeforeLoosening:
    with_signs = anchors_in_service(site).filter(assessment__has_force_sign=True)
    diagnosis = diagnose(site, list(with_signs.only(*DIAGNOSED_FIELDS)))
    return BeforeLoosening(warnings_before_loosening(diagnosis), diagnosis.added_anchors)


def warnings_before_loosening(diagnosis: Diagnosis) -> list[str]:
    kinds = ("unstable_ground", "moving_ground")
    warnings = []
    if moving := [each for each in diagnosis.reasons if each["kind"] in kinds]:
        first = (
            _("Stabilise the slope before adjusting any anchor.")
            if moving[0]["kind"] == "unstable_ground"
            else _("Investigate the ground before loosening any anchor: they are holding it.")
        )
        warnings.append(as_paragraph([*map(as_sentence, moving), first]))
    if diagnosis.added_anchors:
        warnings.append(describe_added(diagnosis.added_anchors))
    return warnings
