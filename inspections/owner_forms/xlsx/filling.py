"""The whole workbook: every sheet, and what points from one sheet to another."""

import re
from collections.abc import Mapping
from functools import partial
from typing import Any

from django.utils.translation import gettext as _
from lxml import etree

from anchors_mgmt.refusal import Refusal

from .areas import move_areas
from .cells import Cells
from .drawings import move_drawings, place_pictures
from .formulas import Origin
from .layout import Block, Layout
from .marks import Found, Lookup, Mark, as_text, escaped, fill_runs
from .package import CHART, MAIN, RELATION, Package, insert_before
from .sheets import Sheet

# A group of marks is one record, or a list of records whose rows repeat.
Values = Mapping[str, Any]

# A cell takes about 2 kB of memory while it is filled.
MOST_CELLS = 300_000
MOST_PICTURES = 2000
LONGEST_MARGIN_TEXT = 255

_SIZE_BEFORE_MARK = re.compile(r"(&\d+)(?=[{｛]{2})")
_AFTER_CALCULATION = (
    *("oleSize", "customWorkbookViews", "pivotCaches", "smartTagPr", "smartTagTypes"),
    *("webPublishing", "fileRecoveryPr", "webPublishObjects", "extLst"),
)


def marks_in(data: bytes) -> list[Found]:
    package = Package(data)
    return [found for sheet in _sheets(package, Cells(package)) for found in sheet.marks()]


def fill_workbook(data: bytes, values: Values) -> bytes:
    package = Package(data)
    cells = Cells(package)
    sheets = _sheets(package, cells)
    lengths = {group: len(rows) for group, rows in values.items() if isinstance(rows, list)}
    layouts = {sheet.name.casefold(): sheet.layout(lengths) for sheet in sheets}
    cell_count = sum(sheet.cell_count(layouts[sheet.name.casefold()]) for sheet in sheets)
    _check_size(cell_count, 0)
    empty, picture_count = {group for group, length in lengths.items() if not length}, 0
    for sheet in sheets:
        origin, layout = Origin(layouts, sheet.name), layouts[sheet.name.casefold()]
        pictures = sheet.write_rows(origin, partial(_lookup, values), empty)
        picture_count += len(pictures)
        _check_size(cell_count, picture_count)
        _fill_outside_cells(sheet, _lookup(values, None, 0))
        move_areas(sheet, origin, layout)
        move_drawings(sheet, origin, layout)
        if pictures:
            place_pictures(sheet, pictures)
    cells.drop_marked_strings()
    _move_workbook_references(package, layouts)
    _recalculate_on_opening(package)
    return package.to_bytes()


def _sheets(package: Package, cells: Cells) -> list[Sheet]:
    parts = package.relations(package.workbook, "worksheet")
    return [
        Sheet(package, cells, entry.get("name"), parts[key])
        for entry in package.xml(package.workbook).iter(f"{MAIN}sheet")
        if (key := entry.get(f"{RELATION}id")) in parts
    ]


def _check_size(cells: int, pictures: int) -> None:
    if cells > MOST_CELLS or pictures > MOST_PICTURES:
        message = _("A filled form holds at most %(cells)s cells and %(pictures)s pictures.")
        raise Refusal(message % {"cells": f"{MOST_CELLS:,}", "pictures": f"{MOST_PICTURES:,}"})


def _lookup(values: Values, block: Block | None, copy: int) -> Lookup:
    def value_of(mark: Mark) -> Any:
        record = values[mark.group]
        if block and block.group == mark.group:
            record = record[copy] if record else {}
        return record.get(mark.key)

    return value_of


def _fill_outside_cells(sheet: Sheet, lookup: Lookup) -> None:
    def text_of(mark: Mark) -> str:
        return escaped(as_text(lookup(mark)))

    for runs in sheet.shape_texts():
        fill_runs(runs, text_of)
    for text in sheet.margin_texts():
        # Here & starts a code, and a value's first digit would lengthen a font size such as &9.
        text.text = _SIZE_BEFORE_MARK.sub(r"\1 ", form_text := text.text or "")
        fill_runs([text], lambda mark: text_of(mark).replace("&", "&&"))
        if len(text.text) > max(LONGEST_MARGIN_TEXT, len(form_text)):
            message = _("%(sheet)s: a header or footer holds at most %(most)s characters.")
            raise Refusal(message % {"sheet": sheet.name, "most": LONGEST_MARGIN_TEXT})


def _move_workbook_references(package: Package, layouts: Mapping[str, Layout]) -> None:
    origin = Origin(layouts)
    for name in package.xml(package.workbook).iter(f"{MAIN}definedName"):
        name.text = origin.move(name.text or "", name.get("name"))
    for part in package.parts:
        if part.startswith("xl/charts/chart") and part.endswith(".xml"):
            _move_chart(package.xml(part), layouts)
    for part in package.related(package.workbook, "pivotCacheDefinition"):
        package.xml(part).set("refreshOnLoad", "1")
        for source in package.xml(part).iterfind(f".//{MAIN}worksheetSource[@ref][@sheet]"):
            if layout := layouts.get(source.get("sheet").casefold()):
                source.set("ref", layout.grown(source.get("ref")))


def _move_chart(chart: Any, layouts: Mapping[str, Layout]) -> None:
    origin = Origin(layouts)
    for formula in chart.iter(f"{CHART}f"):
        # A series over the one row of the empty form is a single cell, and means the whole list.
        is_series = formula.getparent().getparent().tag != f"{CHART}tx"
        text = formula.text or ""
        formula.text = origin.move(f"SUM({text})")[4:-1] if is_series else origin.move(text)
    etree.strip_elements(chart, f"{CHART}numCache", f"{CHART}strCache")


def _recalculate_on_opening(package: Package) -> None:
    package.remove_related(package.workbook, "calcChain")
    book = package.xml(package.workbook)
    if book.find(f"{MAIN}calcPr") is None:
        insert_before(book, etree.Element(f"{MAIN}calcPr"), _AFTER_CALCULATION)
    book.find(f"{MAIN}calcPr").set("fullCalcOnLoad", "1")
