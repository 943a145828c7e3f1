"""Fills the marks in a workbook. Knows no model.

The package's XML is edited in place, because loading it with openpyxl would drop its shapes.
"""

from .filling import Values, fill_workbook, marks_in
from .marks import Found, Mark, Picture
from .package import MOST_MEGABYTES, unreadable

__all__ = [
    "MOST_MEGABYTES",
    "Found",
    "Mark",
    "Picture",
    "Values",
    "fill_workbook",
    "marks_in",
    "unreadable",
]
