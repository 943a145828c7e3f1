"""What a person may say that a header or a word means."""

from django.utils.translation import gettext as _

from anchors_mgmt.ui.filters import local
from inspections.exchange import columns
from inspections.vocabulary import CLEAN, PARTS, finding_name, state_names

TEXT, DEFECT = "text", "defect"
# A lift-off force as a percentage, and the anchor's field that it is a percentage of.
SHARES = {"percent_of_design": "design_force_kn", "percent_of_lockoff": "lockoff_force_kn"}

_COLUMNS = (
    *columns.LIFTOFF_COLUMNS,
    *columns.LOADCELL_COLUMNS,
    *columns.FINDING_COLUMNS,
    *columns.ANCHOR_COLUMNS,
)


def column_meanings() -> dict[str, str]:
    """What a column may be said to hold."""
    known: dict[str, str] = {}
    for column in _COLUMNS:
        if not column.ignored:
            known.setdefault(column.key, column.name)
    known["force_kn"] = _("Load cell readings")
    known["percent_of_design"] = _("Lift-off force, as a percentage of the design force")
    known["percent_of_lockoff"] = _("Lift-off force, as a percentage of the lock-off force")
    parts = {
        code: _("State of: %(part)s") % {"part": local(part.name)} for code, part in PARTS.items()
    }
    return (
        {TEXT: _("Keep as extra text"), DEFECT: _("A defect: a mark means that it was found")}
        | known
        | parts
    )


def word_meanings() -> dict[str, str]:
    """What a word in a cell may be said to mean."""
    findings = {
        f"{part}:{state}": local(finding_name(part, state))
        for part in PARTS
        for state in state_names(part)
        if state != CLEAN
    }
    parts = {code: local(part.name) for code, part in PARTS.items()}
    return {CLEAN: local(finding_name("", CLEAN))} | findings | parts
