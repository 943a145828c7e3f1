"""Free text that may tell of more than the slope's findings do awaits an engineer."""

import re
from collections.abc import Collection, Iterator, Sequence
from hashlib import sha256

from calc_core.sheet import OWN_RULE
from inspections.assessment.defects import clears, is_growth, seen_on, verdict_among
from inspections.assessment.evidence import Reason
from inspections.assessment.notes import quoted
from inspections.models import Inspection, SlopeFinding
from inspections.vocabulary import slope_columns as columns
from inspections.vocabulary.notes import movements_in, tone_of

KIND = "slope_note"
_COMPARES = re.compile(
    r"変[化わ動]|進[行展]|拡大|新[た規し]|前[回年]|昨年|同[様じ程]"
    r"|chang|grow|\bnew\b|last time|previous|same",
    re.IGNORECASE,
)


def unread_notes(
    findings: Sequence[SlopeFinding], remarked: Sequence[Inspection], settled: Collection[str]
) -> Iterator[tuple[Reason, SlopeFinding | None]]:
    """Each with the finding that it calls into question. No later inspection ends it."""
    texts: list[tuple[Inspection, str, SlopeFinding | None]] = [
        (each.inspection, text, each)
        for each in findings
        for text in (each.place, each.note)
        if text and _says_more(text, each, findings)
    ]
    texts += [(each, each.remarks, None) for each in remarked if _is_unrecorded(each, findings)]
    for inspection, text, finding in texts:
        on, key = inspection.inspected_on, _key(inspection, text)
        if f"review@{key}" not in settled:
            facts = {"quote": quoted(text), "inspection_id": inspection.pk, "evidence": [key]}
            yield Reason(key, KIND, "monitor", on, OWN_RULE, facts, ("review",)), finding


def is_in_question(finding: SlopeFinding) -> bool:
    reviews = finding.inspection.site.closures.filter(action="review")
    keys = {reason.key for reason, _finding in unread_notes([finding], [], ())}
    return bool(keys and keys - set(reviews.values_list("reason_key", flat=True)))


def _key(inspection: Inspection, text: str) -> str:
    return f"{KIND}:{inspection.inspected_on}:{sha256(text.encode()).hexdigest()[:12]}"


def _says_more(text: str, finding: SlopeFinding, findings: Sequence[SlopeFinding]) -> bool:
    """Beside "nothing wrong", only what is known to be harmless passes."""
    if not finding.is_defect:
        # "No growth" and "no new cracks" say that the old one is still there.
        if _COMPARES.search(text) and any(
            one.is_defect and clears(finding, one) for one in findings
        ):
            return True
        return bool(tone_of(text) or columns.denies_soundness(text) or columns.widest_mm(text))
    sightings = [each for each in findings if each.number == finding.number]
    if "investigate_ground" in verdict_among(finding, sightings).actions:
        return False
    return (
        bool(movements_in(columns.without_sizes(text)) - {finding.state})
        or columns.has_serious_grade(text)
        or is_growth("size_mm", finding.size_mm, columns.widest_mm(text))
        or is_growth("size_mm", columns.earlier_size_mm(text), finding.size_mm)
    )


def _is_unrecorded(inspection: Inspection, findings: Sequence[SlopeFinding]) -> bool:
    recorded = {each.state for each in findings if seen_on(each) == inspection.inspected_on}
    return bool(movements_in(inspection.remarks) - {"growth", *recorded})
