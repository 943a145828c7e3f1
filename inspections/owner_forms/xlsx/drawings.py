"""Moving shapes, pictures and charts with their rows, and placing new pictures."""

import io
from collections.abc import Mapping, Sequence
from copy import deepcopy
from typing import NamedTuple

from lxml import etree
from openpyxl.utils import range_boundaries
from PIL import Image

from .formulas import Origin
from .layout import Layout
from .marks import Picture, escaped
from .package import DRAWING, MAIN, RELATION, SHEET_DRAWING, Element, insert_before
from .sheets import Sheet

EMU_PER_PIXEL = 9525
# A column's width counts digits of the default font. Calibri's are 7 pixels wide, and most
# Japanese fonts' 8, so with 7 a picture never crosses its frame.
DIGIT_PIXELS = 7
PADDING_PIXELS = 3

_DRAWING_TYPE = "application/vnd.openxmlformats-officedocument.drawing+xml"
_AFTER_DRAWING = (
    *("legacyDrawing", "legacyDrawingHF", "drawingHF", "picture", "oleObjects", "controls"),
    *("webPublishItems", "tableParts", "extLst"),
)
_ID = f"{SHEET_DRAWING}cNvPr"
_NAMESPACES = f'xmlns:xdr="{SHEET_DRAWING[1:-1]}" xmlns:a="{DRAWING[1:-1]}"'
_PICTURE = (
    f'<xdr:oneCellAnchor {_NAMESPACES} xmlns:r="{RELATION[1:-1]}"><xdr:from>'
    "<xdr:col>{left.line}</xdr:col><xdr:colOff>{left.offset}</xdr:colOff>"
    "<xdr:row>{top.line}</xdr:row><xdr:rowOff>{top.offset}</xdr:rowOff></xdr:from>"
    '<xdr:ext cx="{width}" cy="{height}"/><xdr:pic><xdr:nvPicPr>'
    '<xdr:cNvPr id="{id}" name="Picture {id}"/>'
    '<xdr:cNvPicPr><a:picLocks noChangeAspect="1"/></xdr:cNvPicPr></xdr:nvPicPr>'
    '<xdr:blipFill><a:blip r:embed="{relation}"/><a:stretch><a:fillRect/></a:stretch>'
    '</xdr:blipFill><xdr:spPr><a:xfrm><a:off x="0" y="0"/><a:ext cx="{width}" cy="{height}"/>'
    '</a:xfrm><a:prstGeom prst="rect"><a:avLst/></a:prstGeom></xdr:spPr></xdr:pic>'
    "<xdr:clientData/></xdr:oneCellAnchor>"
)


def move_drawings(sheet: Sheet, origin: Origin, layout: Layout) -> None:
    for control in sheet.root.iter(f"{MAIN}anchor"):
        _move(control, layout)
    for drawing in sheet.related("drawing"):
        for shape in drawing.iterfind(".//*[@textlink]"):
            shape.set("textlink", origin.move(shape.get("textlink")))
        last_id = _last_id(drawing)
        for anchor in [*drawing.iter("{*}twoCellAnchor", "{*}oneCellAnchor")]:
            for copy in reversed(range(1, _copies_of(anchor, layout))):
                repeated = deepcopy(anchor)
                for shape in repeated.iter(_ID):
                    last_id += 1
                    shape.set("id", str(last_id))
                _move(repeated, layout, copy)
                anchor.addnext(repeated)
            _move(anchor, layout)


def _copies_of(anchor: Element, layout: Layout) -> int:
    """A shape within a block, such as a line through a cell, is part of it. A chart is not."""
    block = layout.block_around(*_rows_under(anchor))
    has_foot = anchor.find("{*}to") is not None
    is_chart = anchor.find(".//{*}graphicFrame") is not None
    return block.copies if block and has_foot and not is_chart else 1


def _rows_under(anchor: Element) -> tuple[int, int]:
    top, foot = int(anchor.findtext("{*}from/{*}row")) + 1, anchor.find("{*}to")
    if foot is None:
        return top, top
    return top, max(top, int(foot.findtext("{*}row")) + (int(foot.findtext("{*}rowOff")) > 0))


def _move(anchor: Element, layout: Layout, copy: int = 0) -> None:
    top, bottom = _rows_under(anchor)
    shifts = {"from": layout.row(top, copy) - top}
    stretches = anchor.get("editAs", "twoCell") == "twoCell" and not layout.block_around(
        top, bottom
    )
    shifts["to"] = layout.last_row(bottom) - bottom if stretches else shifts["from"]
    for corner, shift in shifts.items():
        for row in anchor.iterfind(f"{{*}}{corner}/{{*}}row"):
            row.text = str(int(row.text) + shift)


def _last_id(drawing: Element) -> int:
    return max((int(shape.get("id")) for shape in drawing.iter(_ID)), default=0)


def place_pictures(sheet: Sheet, pictures: Mapping[str, Picture]) -> None:
    """Each is as large as its cell or merged area allows, in the middle of it."""
    package, part = sheet.package, _drawing_part(sheet)
    drawing, merges, sizes = package.xml(part), sheet.merges(), _Sizes(sheet)
    for shape_id, (address, picture) in enumerate(pictures.items(), _last_id(drawing) + 1):
        left, top, right, bottom = range_boundaries(merges.get(address, address))
        widths = [sizes.width(column) for column in range(left, right + 1)]
        heights = [sizes.height(row) for row in range(top, bottom + 1)]
        room = [max(round(sum(side)) - 2 * PADDING_PIXELS, 1) for side in (widths, heights)]
        content = picture.draw(*room)
        with Image.open(io.BytesIO(content)) as image:
            scale = min(room[0] / image.width, room[1] / image.height)
            width, height, kind = image.width * scale, image.height * scale, str(image.format)
        media = package.add(f"xl/media/picture{{}}.{kind.lower()}", content, Image.MIME[kind])
        markup = _PICTURE.format(
            left=_corner(left, widths, width),
            top=_corner(top, heights, height),
            width=round(width * EMU_PER_PIXEL),
            height=round(height * EMU_PER_PIXEL),
            id=shape_id,
            relation=package.relate(part, "image", media),
        )
        anchor: Element = etree.fromstring(markup)
        anchor.find(f".//{_ID}").set("descr", escaped(picture.description))
        drawing.append(anchor)


class _Corner(NamedTuple):
    line: int
    offset: int


def _corner(first: int, sizes: Sequence[float], length: float) -> _Corner:
    """The row or column, from 0, where `length` starts when centred, and how far into it."""
    line, offset = first - 1, max((sum(sizes) - length) / 2, 0)
    for size in sizes[:-1]:
        if offset < size:
            break
        line, offset = line + 1, offset - size
    return _Corner(line, round(offset * EMU_PER_PIXEL))


class _Sizes:
    """Of columns and rows, in pixels."""

    def __init__(self, sheet: Sheet) -> None:
        defaults = sheet.root.find(f"{MAIN}sheetFormatPr")
        self.defaults = {} if defaults is None else defaults.attrib
        self.columns = sheet.root.findall(f"{MAIN}cols/{MAIN}col[@width]")
        self.heights = {int(row.get("r")): row.get("ht") for row in sheet.data}

    def width(self, column: int) -> float:
        for span in self.columns:
            if int(span.get("min")) <= column <= int(span.get("max")):
                return float(span.get("width")) * DIGIT_PIXELS
        return float(self.defaults.get("defaultColWidth", 9)) * DIGIT_PIXELS

    def height(self, row: int) -> float:
        return float(self.heights.get(row) or self.defaults.get("defaultRowHeight", 15)) * 96 / 72


def _drawing_part(sheet: Sheet) -> str:
    package = sheet.package
    if existing := package.related(sheet.part, "drawing"):
        return existing[0]
    empty = f"<xdr:wsDr {_NAMESPACES}/>".encode()
    part = package.add("xl/drawings/drawing{}.xml", empty, _DRAWING_TYPE)
    link = {f"{RELATION}id": package.relate(sheet.part, "drawing", part)}
    insert_before(sheet.root, etree.Element(f"{MAIN}drawing", link), _AFTER_DRAWING)
    return part
