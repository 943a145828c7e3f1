"""What a caller expects of a table."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

from django.utils.translation import get_language

Kind = Literal[
    "text",
    "name",
    "identifier",
    "number",
    "integer",
    "date",
    "datetime",
    "time",
    "latitude",
    "longitude",
]

NUMERIC = ("number", "integer")
POSITIONS = ("latitude", "longitude")
LABELS = ("name", "identifier")


@dataclass(frozen=True)
class Column:
    key: str  # also accepted as a header
    ja: str
    en: str
    kind: Kind = "text"
    unit: str = ""  # the unit that values are returned in
    synonyms: tuple[str, ...] = ()
    required: bool = False  # the header must be present and each row must have a value
    ignored: bool = False  # written on export; recognised and dropped on import
    written: bool = True  # False for one that is only ever read
    gaps: bool = False  # a logger's: NAN and ±7999 are blanks, and even a required one may be blank
    # Tried first on folded text, for words that stand for a value. None leaves it to the kind.
    read_text: Callable[[str], Any] | None = None
    # Headers that mean this column only where nothing better does, the likeliest first.
    fallbacks: tuple[str, ...] = ()
    captioned: bool = False  # a title block may give one value for all rows
    pick_from_title: Callable[[str], str | None] | None = None  # finds it in a title or sheet name
    made_of: tuple["Column", ...] = ()  # where it is missing, these are joined by dashes
    series: bool = False  # rows that differ in it may be readings of one thing

    @property
    def name(self) -> str:
        return self.ja if (get_language() or "").startswith("ja") else self.en

    @property
    def identifies(self) -> bool:
        """Whether it says whose row this is, even where one value may be given for all rows."""
        return self.kind in LABELS and (self.required or bool(self.pick_from_title or self.made_of))

    def header(self, language: str | None) -> str:
        if language is None:
            return self.key
        if language.lower().startswith("ja"):
            return f"{self.ja}({self.unit})" if self.unit else self.ja
        return f"{self.en} ({self.unit})" if self.unit else self.en
