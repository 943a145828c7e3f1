"""Reading and writing users' spreadsheets. Knows no model."""

from .columns import Column
from .dates import ApproximateDate
from .folding import match_key
from .limits import MAX_BYTES, MAX_ROWS
from .reader import read_table
from .results import Problem, Row, Table, UnreadableFile
from .writers import write_csv, write_xlsx

__all__ = [
    "MAX_BYTES",
    "MAX_ROWS",
    "ApproximateDate",
    "Column",
    "Problem",
    "Row",
    "Table",
    "UnreadableFile",
    "match_key",
    "read_table",
    "write_csv",
    "write_xlsx",
]
