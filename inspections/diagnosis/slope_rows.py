"""An inspection's slope findings, each beside what was seen of that defect before."""

from collections import defaultdict
from typing import NamedTuple

from django.utils.translation import gettext as _

from anchors_mgmt.ui.filters import local
from inspections.assessment.defects import has_grown, seen_on, verdict_among
from inspections.assessment.sites import counted_findings
from inspections.assessment.slope_notes import is_in_question
from inspections.models import Inspection, SlopeFinding
from inspections.vocabulary import CLEAN
from inspections.vocabulary.slope import ELEMENTS


class SlopeRow(NamedTuple):
    finding: SlopeFinding
    condition: str
    has_grown: bool
    # The oldest first.
    earlier: list[SlopeFinding]
    # Whether that day also found a defect, which a "nothing wrong" then does not speak for.
    is_beside_defects: bool = False

    @property
    def name(self) -> str:
        if self.finding.is_defect or not self.is_beside_defects:
            return self.finding.name
        if not self.finding.element:
            return _("The rest of the slope is sound")
        return _("%(part)s: nothing else wrong") % {"part": local(ELEMENTS[self.finding.element])}

    @property
    def previous(self) -> SlopeFinding | None:
        return self.earlier[-1] if self.earlier else None


def slope_rows(inspection: Inspection) -> list[SlopeRow]:
    recorded = inspection.slope_findings.prefetch_related("photos")
    findings = sorted(recorded, key=lambda finding: not finding.is_defect)
    numbers = [finding.number for finding in findings if finding.is_defect]
    earlier = defaultdict(list)
    known = counted_findings([inspection.site_id]).filter(number__in=numbers)
    for finding in known.prefetch_related("photos"):
        if seen_on(finding) < inspection.inspected_on:
            earlier[finding.number].append(finding)
    of_the_day = SlopeFinding.objects.filter(
        inspection__site=inspection.site_id, inspection__inspected_on=inspection.inspected_on
    )
    damaged = set(of_the_day.exclude(state=CLEAN).values_list("element", flat=True))
    return [_row(finding, earlier[finding.number], damaged) for finding in findings]


def _row(finding: SlopeFinding, earlier: list[SlopeFinding], damaged: set[str]) -> SlopeRow:
    is_beside = finding.element in damaged if finding.element else bool(damaged)
    condition = verdict_among(finding, earlier).condition
    if not finding.is_defect and is_in_question(finding):
        condition = "monitor"
    return SlopeRow(finding, condition, has_grown(finding, earlier), earlier, is_beside)
