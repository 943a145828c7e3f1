"""A look at an XLSX file's XML for what calamine hides.

It gives error cells as blanks, ignores styles, and allocates a sheet's whole rectangle before
its size can be asked. Patterns stand in for an XML parser, which would take ten times as long.
"""

import html
import posixpath
import re
from collections.abc import Iterator
from xml.etree import ElementTree
from zipfile import ZipFile

from . import limits
from .formats import BUILT_IN, says_more
from .sheets import ErrorCell, Style, Survey, Uncalculated, column_index
from .xlsx_colours import Palette

CHUNK = 1024 * 1024
LAST_COLUMN = 16_384

_FILLED = re.compile(rb""" r=["']([A-Z]+)([0-9]+)["'][^>/]*>(?!</)""")
_REFERENCE = re.compile(rb"""\sr=["']([A-Z]+)([0-9]+)""")
_ERROR = re.compile(rb""" t=["']e["'][^>/]*>""")
_FORMULA_WITHOUT_VALUE = re.compile(rb"(?:</f>|<f\b[^>]*/>)\s*(?:<v\s*/>|<v></v>)?\s*</c>")
_PREFIX = re.compile(rb"(</?)\w+:")
_TEXT_CELL = re.compile(rb"""<c [^>]*\bt=["'](?:s|inlineStr)["'][^>/]*>.*?</c>""", re.DOTALL)
_RUN = re.compile(rb"<r>.*?</r>", re.DOTALL)
_STRIKE = re.compile(rb"""<strike\b(?!\s+val=["'](?:0|false))""")
# What Excel puts before a threaded comment, for its older versions.
_THREAD_NOTICE = re.compile(r"^\[.*?linkid=870924\s*\S+:", re.DOTALL)
_HIDDEN = re.compile(rb"""<(row|col)( [^>]*\bhidden=["'](?:1|true)["'][^>]*)""")


def survey_xlsx(archive: ZipFile) -> dict[str, Survey]:
    styles = _styles(archive)
    shared = _shared_runs(archive, any(style.struck for style in styles.values()))
    surveys = {}
    for name, path in _sheet_paths(archive):
        survey = surveys[name] = Survey(
            comments=dict(_comments(archive, path)), boxes=_boxes(archive, path)
        )
        for chunk in _chunks(archive, path):
            _measure(chunk, survey)
            limits.check_rows(survey.filled_rows, limits.SPARE_ROWS)
            survey.faults.update(_faults(chunk))
            survey.styled += _styled(chunk, styles)
            survey.runs.update(_runs(chunk, shared, styles))
            _note_hidden(chunk, survey)
    return surveys


def _sheet_paths(archive: ZipFile) -> Iterator[tuple[str, str]]:
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
        if target := targets.get(link):
            yield sheet.attrib["name"], posixpath.normpath(posixpath.join("/xl", target))[1:]


def _linked(archive: ZipFile, sheet_path: str, kind: str) -> Iterator[ElementTree.Element]:
    folder, name = posixpath.split(sheet_path)
    links, parts = f"{folder}/_rels/{name}.rels", archive.namelist()
    for link in ElementTree.fromstring(archive.read(links)) if links in parts else ():
        path = posixpath.normpath(posixpath.join("/", folder, link.get("Target", "")))[1:]
        if link.get("Type", "").endswith(f"/{kind}") and path in parts:
            yield ElementTree.fromstring(archive.read(path))


def _boxes(archive: ZipFile, sheet_path: str) -> dict[tuple[int, int], str]:
    boxes: dict[tuple[int, int], str] = {}
    for shape in (one for root in _linked(archive, sheet_path, "drawing") for one in root):
        row, column = (int(shape.findtext(f".//{{*}}from/{{*}}{at}", "0")) for at in ("row", "col"))
        for line in shape.iterfind(".//{*}p"):
            text = "".join(run.text or "" for run in line.iterfind(".//{*}t"))
            boxes[row, column] = f"{boxes.get((row, column), '')} {text}"
    return boxes


def _comments(archive: ZipFile, sheet_path: str) -> Iterator[tuple[tuple[int, int], str]]:
    for root in _linked(archive, sheet_path, "comments"):
        signatures = [f"{author.text}:" for author in root.iterfind("{*}authors/{*}author")]
        for comment in root.iterfind("{*}commentList/{*}comment"):
            runs = [*comment.iterfind("{*}text/{*}t"), *comment.iterfind("{*}text/{*}r/{*}t")]
            text = _THREAD_NOTICE.sub("", "".join(run.text or "" for run in runs))
            signature = next(filter(text.startswith, signatures), "")
            place = _place(f' r="{comment.get("ref")}'.encode())
            yield place, text.removeprefix(signature).replace("_x000D_", "")


def _styles(archive: ZipFile) -> dict[bytes, Style]:
    """Those that change what a cell says, by their number."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    root = ElementTree.fromstring(archive.read("xl/styles.xml"))
    codes = {str(key): code for key, code in BUILT_IN.items()} | {
        number_format.get("numFmtId", ""): number_format.get("formatCode", "")
        for number_format in root.iterfind("{*}numFmts/{*}numFmt")
    }
    struck = {
        str(index)
        for index, font in enumerate(root.iterfind("{*}fonts/{*}font"))
        if any(mark.get("val") not in ("0", "false") for mark in font.iterfind("{*}strike"))
    }
    palette = Palette(archive, root)
    fills = dict(enumerate(map(palette.of_fill, root.iterfind("{*}fills/{*}fill"))))
    inks = dict(enumerate(map(palette.of_font, root.iterfind("{*}fonts/{*}font"))))
    styles = {}
    for index, xf in enumerate(root.iterfind("{*}cellXfs/{*}xf")):
        code = codes.get(xf.get("numFmtId", ""), "")
        quoted = xf.get("quotePrefix") in ("1", "true")
        colours = fills.get(int(xf.get("fillId", 0)), ""), inks.get(int(xf.get("fontId", 0)), "")
        style = Style(code if says_more(code) else "", xf.get("fontId") in struck, quoted, *colours)
        if any(style):
            styles[b"%d" % index] = style
    return styles


def _shared_runs(archive: ZipFile, any_cell_is_struck: bool) -> dict[bytes, bytes]:
    """The shared strings in several fonts, by their number, if anything is struck out."""
    path = "xl/sharedStrings.xml"
    xml = archive.read(path) if path in archive.namelist() else b""
    if not any_cell_is_struck and b"strike" not in xml:
        return {}
    strings = re.split(rb"<si\b", _PREFIX.sub(rb"\1", xml))[1:]
    return {b"%d" % index: string for index, string in enumerate(strings) if b"</r>" in string}


def _chunks(archive: ZipFile, path: str) -> Iterator[bytes]:
    """The sheet's XML in pieces that end between rows, without namespace prefixes."""
    rest = b""
    with archive.open(path) as stream:
        while block := stream.read(max(CHUNK, len(rest))):
            whole, end, rest = (rest + block).rpartition(b"row>")
            yield _PREFIX.sub(rb"\1", whole + end) if b":row>" in whole + end else whole + end


def _measure(chunk: bytes, survey: Survey) -> None:
    if found := _FILLED.findall(chunk):
        columns, rows = {cell[0] for cell in found}, {cell[1] for cell in found}
        survey.filled_rows += len(rows)
        survey.height = max(survey.height, *map(int, rows))
        survey.width = max(survey.width, *(column_index(name.decode()) + 1 for name in columns))


def _faults(chunk: bytes) -> Iterator[tuple[tuple[int, int], str]]:
    for found in _FORMULA_WITHOUT_VALUE.finditer(chunk) if b"<f" in chunk else ():
        cell = _cell_around(chunk, found.start())
        if not re.search(rb""" t=["']str["']""", cell):  # a formula may give empty text
            yield _place(cell), Uncalculated("=" + _inner(cell, b"f"))
    for found in _ERROR.finditer(chunk):
        cell = _cell_around(chunk, found.start())
        if cell.startswith(b"<c "):
            yield _place(cell), ErrorCell(_inner(cell, b"v") or "#N/A")


def _styled(chunk: bytes, styles: dict[bytes, Style]) -> Iterator[tuple[int, int, Style]]:
    if styles:
        pattern = rb"""<c (?=[^>]*\bs=["'](%b)["'])[^>]*?\br=["']([A-Z]+)([0-9]+)[^>/]*(/?)>"""
        for style, letters, row, is_empty in re.findall(pattern % b"|".join(styles), chunk):
            # A fill may run on to the sheet's last column.
            if not is_empty or (styles[style].fill and len(letters) == 1):
                yield int(row) - 1, column_index(letters.decode()), styles[style]


def _runs(
    chunk: bytes, shared: dict[bytes, bytes], styles: dict[bytes, Style]
) -> Iterator[tuple[tuple[int, int], tuple[str, str]]]:
    for cell in _TEXT_CELL.findall(chunk) if shared or b"</r>" in chunk else ():
        text = cell if b"<is>" in cell else shared.get(_inner(cell, b"v").encode(), b"")
        if runs := _RUN.findall(text):
            number = re.match(rb"""[^>]*\ss=["']([0-9]+)""", cell)
            style = styles.get(number[1] if number else b"0", Style())
            left = gone = ""
            for run in runs:
                # A run with no font of its own has the cell's.
                if _STRIKE.search(run) if b"<rPr" in run else style.struck:
                    gone += _inner(run, b"t")
                else:
                    left += _inner(run, b"t")
            yield _place(cell), (left.replace("_x000D_", ""), gone)


def _note_hidden(chunk: bytes, survey: Survey) -> None:
    for name, tag in _HIDDEN.findall(chunk) if b"hidden=" in chunk else ():
        numbers = {key: int(value) for key, value in re.findall(rb"""(\w+)=["']([0-9]+)""", tag)}
        if name == b"row":
            survey.hidden_rows.add(numbers.get(b"r", 0) - 1)
        else:
            last = min(numbers.get(b"max", 0), LAST_COLUMN)
            survey.hidden_columns.update(range(numbers.get(b"min", 1) - 1, last))


def _cell_around(chunk: bytes, offset: int) -> bytes:
    return chunk[chunk.rfind(b"<c ", 0, offset + 1) : chunk.find(b"</c>", offset)]


def _inner(cell: bytes, tag: bytes) -> str:
    found = re.search(rb"<%b\b[^>]*>([^<]*)" % tag, cell)
    return html.unescape(found[1].decode()) if found else ""


def _place(cell: bytes) -> tuple[int, int]:
    found = _REFERENCE.search(cell)
    if not found:
        raise ValueError("An error cell has no address.")
    return int(found[2]) - 1, column_index(found[1].decode())
