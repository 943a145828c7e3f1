"""Reading and writing users' spreadsheets. Knows no model."""

from .columns import Column
from .dates import ApproximateDate
from .folding import match_key
from .limits import MAX_BYTES, MAX_ROWS
from .mapping import Mapping
from .reader import load_sheets, read_table, select, select_as
from .results import Problem, Row, Table, UnreadableFile
from .writers import TooLarge, write_csv, write_xlsx

__all__ = [
    "MAX_BYTES",
    "MAX_ROWS",
    "ApproximateDate",
    "Column",
    "Mapping",
    "Problem",
    "Row",
    "Table",
    "TooLarge",
    "UnreadableFile",
    "load_sheets",
    "match_key",
    "read_table",
    "select",
    "select_as",
    "write_csv",
    "write_xlsx",
]
