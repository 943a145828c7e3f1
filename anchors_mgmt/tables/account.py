"""What became of each filled cell of a file."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

Use = Literal["read", "kept", "header", "left_out"]

READ: Use = "read"
KEPT: Use = "kept"  # as text, which is never assessed
HEADER: Use = "header"
LEFT_OUT: Use = "left_out"


class Fate(NamedTuple):
    use: Use
    why: str = ""  # the column's key, the extra field's name, or the reason for leaving it out


@dataclass
class Account:
    """By sheet name, row number and column index. A long file needs few entries."""

    cells: dict[tuple[str, int, int], Fate] = field(default_factory=dict)
    rows: dict[tuple[str, int], Fate] = field(default_factory=dict)
    columns: dict[tuple[str, int], Fate] = field(default_factory=dict)
    sheets: dict[str, Fate] = field(default_factory=dict)

    def fate(self, sheet: str, row: int, column: int) -> Fate | None:
        """The most exact entry, or None for a cell that nothing accounts for."""
        return (
            self.cells.get((sheet, row, column))
            or self.rows.get((sheet, row))
            or self.columns.get((sheet, column))
            or self.sheets.get(sheet)
        )

    def update(self, other: "Account") -> None:
        self.cells |= other.cells
        self.rows |= other.rows
        self.columns |= other.columns
        self.sheets |= other.sheets
