"""What a person says about a file that the file does not."""

from dataclasses import asdict, dataclass, field, replace
from typing import Any, Self

from anchors_mgmt.tables import Mapping


@dataclass(frozen=True)
class Choices:
    mapping: Mapping | None = None
    # For rows that name no site, and for the anchors of `channels`.
    site: str = ""
    # A logger's force channels: each one's anchor number ("" for none) and temperature channel.
    channels: dict[str, str] = field(default_factory=dict)
    temperatures: dict[str, str] = field(default_factory=dict)

    def as_json(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        mapping = stored.get("mapping")
        return replace(cls(**stored), mapping=Mapping(**mapping) if mapping else None)
