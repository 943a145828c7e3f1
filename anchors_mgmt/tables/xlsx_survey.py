"""A look at an XLSX file's XML for what calamine hides.

It gives error cells as blanks, ignores formats, and allocates a sheet's whole rectangle before
its size can be asked. Patterns stand in for an XML parser, which would take ten times as long.
"""

import html
import posixpath
import re
from collections.abc import Iterator
from xml.etree import ElementTree
from zipfile import ZipFile

from . import limits
from .sheets import ErrorCell, Survey, Uncalculated, column_index

CHUNK = 1024 * 1024

_FILLED = re.compile(rb""" r=["']([A-Z]+)([0-9]+)["'][^>/]*>(?!</)""")
_REFERENCE = re.compile(rb"""\sr=["']([A-Z]+)([0-9]+)""")
_ERROR = re.compile(rb""" t=["']e["'][^>/]*>""")
_FORMULA_WITHOUT_VALUE = re.compile(rb"(?:</f>|<f\b[^>]*/>)\s*(?:<v\s*/>|<v></v>)?\s*</c>")
_PREFIX = re.compile(rb"(</?)\w+:")


def survey_xlsx(archive: ZipFile) -> dict[str, Survey]:
    quoted, padded = _styles(archive)
    surveys = {}
    for name, path in _sheet_paths(archive):
        survey = surveys[name] = Survey()
        for chunk in _chunks(archive, path):
            _measure(chunk, survey)
            limits.check_rows(survey.filled_rows, limits.SPARE_ROWS)
            survey.faults.update(_faults(chunk))
            survey.quoted += [place for place, _style in _styled(chunk, quoted)]
            survey.padded |= {place: padded[style] for place, style in _styled(chunk, set(padded))}
    return surveys


def _sheet_paths(archive: ZipFile) -> Iterator[tuple[str, str]]:
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
        if target := targets.get(link):
            yield sheet.attrib["name"], posixpath.normpath(posixpath.join("/xl", target))[1:]


def _styles(archive: ZipFile) -> tuple[set[int], dict[int, int]]:
    """The styles of text typed after an apostrophe, and those that pad a number with zeros."""
    if "xl/styles.xml" not in archive.namelist():
        return set(), {}
    root = ElementTree.fromstring(archive.read("xl/styles.xml"))
    zeros = {
        number_format.get("numFmtId"): len(code)
        for number_format in root.iterfind("{*}numFmts/{*}numFmt")
        if re.fullmatch("00+", code := number_format.get("formatCode", "").removesuffix("_ "))
    }
    styles = list(enumerate(root.iterfind("{*}cellXfs/{*}xf")))
    return (
        {index for index, style in styles if style.get("quotePrefix") in ("1", "true")},
        {index: zeros[key] for index, style in styles if (key := style.get("numFmtId")) in zeros},
    )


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


def _styled(chunk: bytes, styles: set[int]) -> Iterator[tuple[tuple[int, int], int]]:
    if styles:
        pattern = rb' s="(%b)"[^>/]*>' % b"|".join(b"%d" % style for style in styles)
        for found in re.finditer(pattern, chunk):
            tag = chunk[chunk.rfind(b"<", 0, found.start()) : found.end()]
            if tag.startswith(b"<c ") and _REFERENCE.search(tag):
                yield _place(tag), int(found[1])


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
