"""What a person says about a file that the file does not."""

import datetime
import re
from dataclasses import asdict, dataclass, field, replace
from typing import Any, Self

from anchors_mgmt.tables import Mapping

MOST_RAM_AREA_CM2 = 5000


@dataclass(frozen=True)
class Choices:
    mapping: Mapping | None = None
    # For rows that name no site, and for the anchors of `channels`.
    site: str = ""
    # A logger's force channels: each one's anchor number ("" for none) and temperature channel.
    channels: dict[str, str] = field(default_factory=dict)
    temperatures: dict[str, str] = field(default_factory=dict)
    # For rows that name no anchor, and for forces and findings with no date (in ISO form).
    anchor: str = ""
    date: str = ""
    ram_area_cm2: float | None = None
    circle: str = ""  # what ○ means under a defect: "trouble" or "fine"
    # The meanings of headers and of words in cells, which are then remembered.
    columns: dict[str, str] = field(default_factory=dict)
    words: dict[str, str] = field(default_factory=dict)
    # Sheets, or some of their rows: Sheet1!3,7-9.
    left_out: list[str] = field(default_factory=list)

    @property
    def day(self) -> datetime.date | None:
        return datetime.date.fromisoformat(self.date) if self.date else None

    @property
    def for_every_row(self) -> dict[str, object]:
        """By the key of the column that each stands in for."""
        given = {"site": self.site, "number": self.anchor}
        given |= dict.fromkeys(("inspected_on", "tested_on"), self.day)  # type: ignore[arg-type]
        return {key: value for key, value in given.items() if value}

    def rows_left_out(self, *names: str) -> list[range] | None:
        """Of the sheet that goes by these names. None if the whole sheet is."""
        if any(name in self.left_out for name in names):
            return None
        places = (place.rpartition("!") for place in self.left_out)
        spans = (re.findall(r"(\d+)(?:-(\d+))?", rows) for name, _, rows in places if name in names)
        return [
            range(int(first), int(last or first) + 1) for found in spans for first, last in found
        ]

    def as_json(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        mapping = stored.get("mapping")
        return replace(cls(**stored), mapping=Mapping(**mapping) if mapping else None)
