"""What an organisation's own headers and words mean, each taught once."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.refusal import Fault
from anchors_mgmt.tables.mapping import EXTRA, LEFT_OUT
from anchors_mgmt.tables.vocabulary import LONGEST_HEADER, name_key
from calc_core.text import fold
from inspections.exchange.choices import Choices
from inspections.exchange.meaning_names import DEFECT, SHARES, TEXT, column_meanings, word_meanings
from inspections.exchange.models import SavedMapping, SavedMeaning
from inspections.exchange.shapes.fields import Field
from inspections.exchange.shapes.words import label_role
from inspections.vocabulary import PARTS


def meaning_faults(choices: Choices) -> Iterator[Fault]:
    for given, known in ((choices.columns, column_meanings()), (choices.words, word_meanings())):
        for meaning in (meaning for meaning in given.values() if meaning not in known):
            message = _("“%(meaning)s” is no meaning. Choose among: %(meanings)s")
            yield Fault(message % {"meaning": meaning, "meanings": ", ".join(known)})


def header_key(header: str) -> str:
    """Without its survey and its unit, so that what is taught of R5 serves R10."""
    return name_key(Field([header], 0, list).words)


class Meanings:
    def __init__(self, actor: Actor, choices: Choices) -> None:
        saved = list(SavedMeaning.objects.seen_by(actor))
        self._given = {name_key(header): meaning for header, meaning in choices.columns.items()}
        self._headers = dict(_mapped_headers(actor))
        self._headers |= {header_key(one.text): one.meaning for one in saved if one.is_header}
        self._headers |= {header_key(text): meaning for text, meaning in choices.columns.items()}
        self._headers.pop("", None)
        self._words = {fold(one.text): one.meaning for one in saved if not one.is_header}
        self._words |= {fold(word): meaning for word, meaning in choices.words.items()}
        self._choices = choices
        self._headers_met: set[str] = set()
        self._words_met: set[str] = set()

    def unmet_headers(self) -> list[str]:
        """Those that were given a meaning, and that no column has."""
        met = self._headers_met
        return [one for one in self._choices.columns if not met & {name_key(one), header_key(one)}]

    def unmet_words(self) -> list[str]:
        return [word for word in self._choices.words if fold(word) not in self._words_met]

    def given_for(self, field: Field) -> str | None:
        """For this very header, whatever we would have made of it."""
        self._headers_met.add(name_key(field.name))
        return self._given.get(name_key(field.name))

    def is_said_to_be_text(self, field: Field) -> bool:
        return field.is_taught and (self.given_for(field) or self.remembered_for(field)) == TEXT

    def remembered_for(self, field: Field) -> str | None:
        keys = [name_key(text) for text in (field.words, *field.levels[-1:])]
        self._headers_met.update(filter(None, keys))
        return next((self._headers[key] for key in keys if key in self._headers), None)

    def key_for(self, cell: object) -> str | None:
        """Of the column that a cell would head, where that had to be taught."""
        if not self._headers or not isinstance(cell, str) or not cell or label_role(cell):
            return None
        key = self._headers.get(header_key(cell[:LONGEST_HEADER]), TEXT).partition(" ")[0]
        return None if key in (TEXT, DEFECT, *SHARES) else key

    def knows_word(self, word: str) -> bool:
        return bool(self._words) and self._word(word) is not None

    def part_for(self, word: str) -> str:
        meaning = self._word(word) or ""
        return meaning if meaning in PARTS else word

    def finding_for(self, word: str) -> tuple[str, str] | None:
        """Its part, unless the column says which, and its state."""
        meaning = self._word(word)
        part, _colon, state = (meaning or "").rpartition(":")
        return (part, state) if meaning and meaning not in PARTS else None

    def _word(self, word: str) -> str | None:
        if (meaning := self._words.get(fold(word))) is not None:
            self._words_met.add(fold(word))
        return meaning


def _mapped_headers(actor: Actor) -> Iterator[tuple[str, str]]:
    """Each column that was chosen for a whole header serves other headers too."""
    for saved in SavedMapping.objects.seen_by(actor).order_by("pk"):
        units = dict(enumerate(saved.units))
        for at, (title, key) in enumerate(zip(saved.titles, saved.keys, strict=False)):
            if key not in (EXTRA, LEFT_OUT, "name"):
                yield header_key(title), f"{key} {units.get(at, '')}".strip()
