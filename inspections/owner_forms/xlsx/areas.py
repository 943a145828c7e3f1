"""What is tied to a sheet's cells: merges, rules, links, page breaks, tables and notes."""

import re
from collections.abc import Iterator
from copy import deepcopy
from dataclasses import replace

from .formulas import Origin
from .layout import Layout, rows_of
from .package import MAIN, Element
from .sheets import Sheet

# Rules that came after Excel 2007 keep their areas and formulas in elements of this namespace.
_NEWER = "{http://schemas.microsoft.com/office/excel/2006/main}"
_RULE_FORMULAS = (f"{MAIN}formula", f"{MAIN}formula1", f"{MAIN}formula2", f"{_NEWER}f")
_GROWING = ("dimension", "table", "autoFilter", "sortState", "sortCondition")
# A note's box is in VML, which is not always well-formed XML.
_VML_ROW = re.compile(rb"(<(?:\w+:)?Row>\s*)(\d+)")
_VML_ANCHOR = re.compile(rb"(<(?:\w+:)?Anchor>)([\d\s,]+)")


def move_areas(sheet: Sheet, origin: Origin, layout: Layout) -> None:
    for element in [*sheet.root.iter(f"{MAIN}mergeCell", f"{MAIN}hyperlink")]:
        _repeat_or_grow(element, origin, layout)
    for merges in sheet.root.iter(f"{MAIN}mergeCells"):
        merges.set("count", str(len(merges)))
    _move_rules(sheet, origin, layout)
    for root in (sheet.root, *sheet.related("table")):
        for element in root.iter(*(MAIN + name for name in _GROWING)):
            element.set("ref", layout.grown(element.get("ref", "")))
    for page_break in sheet.root.iterfind(f"{MAIN}rowBreaks/{MAIN}brk"):
        page_break.set("id", str(layout.last_row(int(page_break.get("id", 0)))))
    _move_notes(sheet, layout)


def _repeat_or_grow(element: Element, origin: Origin, layout: Layout) -> None:
    if location := element.get("location"):
        element.set("location", origin.move(location))
    area = element.get("ref")
    block = layout.block_around(*rows_of(area))
    element.set("ref", layout.moved(area) if block else layout.grown(area))
    for copy in reversed(range(1, block.copies if block else 1)):
        repeated = deepcopy(element)
        repeated.set("ref", layout.moved(area, copy))
        element.addnext(repeated)


def _move_rules(sheet: Sheet, origin: Origin, layout: Layout) -> None:
    for rule, newer in list(_rules(sheet)):
        areas = (rule.get("sqref") if newer is None else newer.text).split()
        # A rule's formulas are written for its first cell.
        here = replace(origin, block=layout.block_at(min(rows_of(area)[0] for area in areas)))
        for formula in rule.iter(*_RULE_FORMULAS):
            formula.text = here.move(formula.text or "")
        for threshold in rule.iterfind(f".//{MAIN}cfvo[@val]"):
            threshold.set("val", here.move(threshold.get("val")))
        if rule.tag.endswith("}sparkline"):
            moved = layout.moved(areas[0])
        else:
            moved = " ".join(part for area in areas for part in layout.covering(area))
        if newer is None:
            rule.set("sqref", moved)
        else:
            newer.text = moved


def _rules(sheet: Sheet) -> Iterator[tuple[Element, Element | None]]:
    """Each element that applies to a list of areas, and the child that holds them, if one does."""
    for section in sheet.root:
        if section is sheet.data or section.tag == f"{MAIN}sheetViews":
            continue
        for element in section.iter():
            if element.get("sqref"):
                yield element, None
            elif element.tag == f"{_NEWER}sqref":
                yield element.getparent(), element


def _move_notes(sheet: Sheet, layout: Layout) -> None:
    for notes in (*sheet.related("comments"), *sheet.related("threadedComment")):
        for note in notes.iterfind(".//*[@ref]"):
            note.set("ref", layout.moved(note.get("ref")))

    def moved_row(match: re.Match[bytes]) -> bytes:
        return b"%s%d" % (match[1], layout.row(int(match[2]) + 1) - 1)

    def moved_box(match: re.Match[bytes]) -> bytes:
        numbers = [int(number) for number in match[2].split(b",")]
        shift = layout.row(numbers[2] + 1) - 1 - numbers[2]
        numbers[2] += shift
        numbers[6] += shift
        return match[1] + b", ".join(b"%d" % number for number in numbers)

    parts = sheet.package.parts
    for name in sheet.package.related(sheet.part, "vmlDrawing"):
        parts[name] = _VML_ANCHOR.sub(moved_box, _VML_ROW.sub(moved_row, parts[name]))
