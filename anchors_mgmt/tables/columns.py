"""What a caller expects of a table."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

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

    def header(self, language: str | None) -> str:
        if language is None:
            return self.key
        if language.lower().startswith("ja"):
            return f"{self.ja}({self.unit})" if self.unit else self.ja
        return f"{self.en} ({self.unit})" if self.unit else self.en
