"""Writing a value into a cell, with its type."""

import math
from copy import deepcopy
from datetime import date, datetime
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _
from lxml import etree
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, to_excel

from anchors_mgmt.refusal import Refusal
from anchors_mgmt.tables.dates import ApproximateDate

from .marks import MARK, Lookup, Picture, as_text, escaped, fill_runs, joined, lone_mark
from .package import MAIN, Element, Package

LONGEST_TEXT = 32_767
_SPACE = "{http://www.w3.org/XML/1998/namespace}space"
# Excel's built-in number formats.
_GENERAL, _TEXT, _DATE, _DATE_AND_TIME = "0", "49", "14", "22"


def runs_of(string: Element) -> list[Element]:
    """The text of a string, without its furigana."""
    return [*string.iterfind(f"{MAIN}t"), *string.iterfind(f"{MAIN}r/{MAIN}t")]


def clear(cell: Element) -> None:
    cell[:] = []
    cell.attrib.pop("t", None)


class Cells:
    """What the cells of a workbook share: strings, styles and the first day of the calendar."""

    def __init__(self, package: Package) -> None:
        book = package.workbook
        tables = [package.xml(part) for part in package.related(book, "sharedStrings")]
        strings = [string for table in tables for string in table.iterfind(f"{MAIN}si")]
        self._marked = {
            str(index): string
            for index, string in enumerate(strings)
            if MARK.search(joined(runs_of(string)))
        }
        styles = package.xml(package.related(book, "styles")[0])
        self._styles = styles.find(f"{MAIN}cellXfs")
        self._variants: dict[tuple[str, str, str], str] = {}
        self._plain_formats = {_GENERAL, _TEXT} | {
            entry.get("numFmtId")
            for entry in styles.iterfind(f"{MAIN}numFmts/{MAIN}numFmt")
            if entry.get("formatCode").lower() in ("general", "@")
        }
        options = package.xml(book).find(f"{MAIN}workbookPr")
        is_1904 = options is not None and options.get("date1904") in ("1", "true")
        self._epoch = MAC_EPOCH if is_1904 else WINDOWS_EPOCH

    def marked_string(self, cell: Element) -> Element | None:
        if cell.get("t") == "s":
            return self._marked.get(cell.findtext(f"{MAIN}v"))
        string = cell.find(f"{MAIN}is")
        return string if string is not None and MARK.search(joined(runs_of(string))) else None

    def drop_marked_strings(self) -> None:
        """Their cells now hold their own text. Emptied, so that the others keep their index."""
        for string in self._marked.values():
            string[:] = [etree.Element(f"{MAIN}t")]

    def fill(self, cell: Element, string: Element, lookup: Lookup) -> Picture | None:
        """A picture is given back, for the caller to place."""
        mark = lone_mark(joined(runs_of(string)))
        value = lookup(mark) if mark else None
        clear(cell)
        if isinstance(value, Picture):
            return value
        if isinstance(value, bool):
            cell.set("t", "b")
            self._write_number(cell, int(value))
        elif isinstance(value, int | float):
            self._write_number(cell, value)
        elif self._is_on_the_calendar(value):
            self._write_date(cell, value)
        elif not mark or as_text(value):
            self._write_text(cell, string, lookup)
        return None

    def _is_on_the_calendar(self, value: Any) -> bool:
        is_day = isinstance(value, date) and not isinstance(value, ApproximateDate)
        return is_day and value.year > self._epoch.year

    def _write_number(self, cell: Element, value: float) -> None:
        if math.isfinite(value):
            etree.SubElement(cell, f"{MAIN}v").text = repr(value).removesuffix(".0")

    def _write_date(self, cell: Element, value: Any) -> None:
        has_time = isinstance(value, datetime)
        self._write_number(
            cell, to_excel(timezone.make_naive(value) if has_time else value, self._epoch)
        )
        if self._styles[int(cell.get("s", 0))].get("numFmtId", _GENERAL) in self._plain_formats:
            self._restyle(cell, "numFmtId", _DATE_AND_TIME if has_time else _DATE)
            self._restyle(cell, "applyNumberFormat", "1")

    def _write_text(self, cell: Element, string: Element, lookup: Lookup) -> None:
        cell.set("t", "inlineStr")
        own = etree.SubElement(cell, f"{MAIN}is")
        own.extend(deepcopy(part) for part in string.iterchildren(f"{MAIN}t", f"{MAIN}r"))
        runs = runs_of(own)
        fill_runs(runs, lambda mark: escaped(as_text(lookup(mark))))
        for run in runs:
            run.set(_SPACE, "preserve")
        text = joined(runs)
        if len(text) > LONGEST_TEXT:
            message = _("A cell holds at most %(most)s characters. This is longer: %(text)s…")
            raise Refusal(message % {"most": f"{LONGEST_TEXT:,}", "text": text[:30]})
        if text.startswith(("=", "+", "-", "@")):
            # Excel's unseen apostrophe keeps it text when someone edits the cell.
            self._restyle(cell, "quotePrefix", "1")

    def _restyle(self, cell: Element, name: str, value: str) -> None:
        key = cell.get("s", "0"), name, value
        if key not in self._variants:
            variant = deepcopy(self._styles[int(key[0])])
            variant.set(name, value)
            self._variants[key] = str(len(self._styles))
            self._styles.append(variant)
            self._styles.set("count", str(len(self._styles)))
        cell.set("s", self._variants[key])
