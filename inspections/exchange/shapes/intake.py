"""What reading an upload gathers: tables of each kind, and what it has to ask or to say."""

from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from anchors_mgmt.tables import Table
from anchors_mgmt.tables.account import LEFT_OUT, Account, Fate
from anchors_mgmt.tables.results import Progress, no_progress, shorten
from anchors_mgmt.tables.sheets import cell_text
from inspections.exchange.choices import Choices
from inspections.exchange.meanings import Meanings
from inspections.exchange.questions import COLUMN, Question
from inspections.exchange.shapes import values
from inspections.exchange.shapes.fields import Field

LONGEST_WORD = 30


def unused() -> Fate:
    return Fate(LEFT_OUT, _("Nothing is stored from it"))


@dataclass
class Intake:
    """Of one file."""

    kind: str
    choices: Choices
    meanings: Meanings
    # An inspector may send a ledger for the forces and findings in it.
    takes_anchors: bool = True
    site_names: list[str] = field(default_factory=list)
    file_name: str = ""  # among several, whose sheets may have the same names
    progress: Progress = no_progress
    tables: list[tuple[str, Table]] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    account: Account = field(default_factory=Account)
    # Words that were stored as unclassified trouble, and could be given a meaning.
    strange_words: list[str] = field(default_factory=list)

    # The places of the comments that became findings.
    assessed_comments: set[tuple[str, int, int]] = field(default_factory=set)

    # What its sheets say that their marks and grades mean.
    legend: dict[str, str] = field(default_factory=dict)
    # The zone that each site's anchor was first met in.
    zones: dict[tuple[str, str], str] = field(default_factory=dict)

    # Whether a column was given to an anchor with --channel.
    has_channels: bool = False

    def add(self, kind: str, table: Table) -> None:
        self.tables.append((kind, table))
        self.account.update(table.account)

    def ask(self, about: str, subject: str = "", samples: tuple[str, ...] = ()) -> None:
        named = subject if about == COLUMN else self.place(subject)
        self.questions.append(Question(about, named, samples))

    def place(self, sheet: str) -> str:
        is_named = sheet and not sheet.startswith("!")
        return f"{self.file_name} {sheet}".lstrip() if is_named else self.file_name + sheet

    def ask_about(self, column: Field) -> None:
        self.ask(COLUMN, column.name, tuple(cell_text(cell)[:30] for cell in column.values[:3]))

    def note_strange(self, word: str) -> None:
        """A mark means something else under each header, so it is never taught."""
        if len(word) <= LONGEST_WORD and not values.is_mark(word) and not values.is_figure(word):
            self.strange_words.append(word)

    def warn_of_text(self, row: int, text: str) -> None:
        message = _("Row %(row)s may tell of trouble, but this is not assessed: %(text)s")
        self.warnings.append(message % {"row": row, "text": shorten(text)})

    def warn_unassessed(self, title: str) -> None:
        message = _(
            "Column “%(column)s” was kept as text and is not assessed. If it holds “%(forces)s” "
            "or “%(findings)s”, import the file again without naming its kind."
        )
        names = {"column": title, "forces": _("Lift-off forces"), "findings": _("Findings")}
        self.warnings.append(message % names)
