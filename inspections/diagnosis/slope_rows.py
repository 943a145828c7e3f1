"""An inspection's slope findings, each beside what was seen of that defect before."""

from collections import defaultdict
from typing import NamedTuple

from inspections.assessment.defects import has_grown, seen_on, verdict_among
from inspections.assessment.sites import counted_findings
from inspections.models import Inspection, SlopeFinding


class SlopeRow(NamedTuple):
    finding: SlopeFinding
    condition: str
    has_grown: bool
    # The oldest first.
    earlier: list[SlopeFinding]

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
    return [_row(finding, earlier[finding.number]) for finding in findings]


def _row(finding: SlopeFinding, earlier: list[SlopeFinding]) -> SlopeRow:
    condition = verdict_among(finding, earlier).condition
    return SlopeRow(finding, condition, has_grown(finding, earlier), earlier)
