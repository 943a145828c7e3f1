"""CSV and its relatives: the encoding and the delimiter are found from the content."""

import codecs
import csv
import io
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice

from django.utils.translation import gettext as _

from . import limits
from .notices import listed
from .results import UnreadableFile, shorten
from .sheets import Line, Sheet, column_letter

DELIMITERS = ",\t;|"
SAMPLE_LENGTH = 100_000

_BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(r'"?sep=([,;|\t])"?[,;\t]*(?:\r\n|\r|\n)', re.IGNORECASE)
_NOT_IN_CP932_TEXT = re.compile("[\x80\uf8f0-\uf8f3]")


def read_delimited(data: bytes, is_header: Callable[[str], bool]) -> Sheet:
    text = decode(data).lstrip("\ufeff").rstrip("\0\x1a")
    if "\0" in text:
        raise UnreadableFile(_("The file is damaged or holds binary data. Use CSV, XLSX or XLS."))
    if re.match(r"\s*(<[?!a-zA-Z]|\{\s*\"|\[\s*\{)", text):
        raise UnreadableFile(
            _("The file is HTML, XML or JSON, not a spreadsheet. Save it as XLSX or CSV.")
        )
    if not text.strip(DELIMITERS + " \r\n"):
        return Sheet("", [])
    if declared := _DECLARED.match(text):
        delimiter, text = declared[1], text[declared.end() :]
    else:
        sample = text[:SAMPLE_LENGTH]
        delimiter = max(DELIMITERS, key=lambda mark: _fit(sample, mark, is_header))
    sheet = Sheet("", [], delimiter=delimiter, unended=not text.endswith(("\n", "\r")))
    if sheet.unended and text.lstrip('"').startswith("TOA5") and text.count("\n") > 3:
        # A logger ends every line. In one that it did not finish, 44 may stand for 444.3.
        text, _end, last = text.rpartition("\n")
        sheet.unended, sheet.warnings = False, [cut_line_warning(last)]
    sheet.lines = list(_lines(text, delimiter, sheet.warnings))
    return sheet


def cut_line_warning(text: str) -> str:
    message = _("The last line is unfinished and was left out: %(text)s")
    return message % {"text": shorten(text)}


def decode(data: bytes) -> str:
    for encoding in _encodings(data):
        with suppress(UnicodeError):
            text = data.decode(encoding, "euc_jp_windows" if encoding == "euc_jp" else "strict")
            if encoding not in ("euc_jp", "cp932") or _is_japanese(text):
                return text
    raise UnreadableFile(
        _(
            "The file is damaged, or is not text in UTF-8, Shift_JIS, EUC-JP or UTF-16. "
            "Save it as XLSX or as CSV UTF-8."
        )
    )


def _encodings(data: bytes) -> tuple[str, ...]:
    for bom, encoding in _BOMS:
        if data.startswith(bom):
            return (encoding,)
    start = data[:4096].rstrip(b"\0")
    if start.count(0) > 1:
        return ("utf-16-be" if start[::2].count(0) > start[1::2].count(0) else "utf-16-le",)
    if b"\x1b$B" in start:
        return ("iso2022_jp_ext",)
    if start.startswith(b'"TOA5"') and b'"\xb0C"' in start:  # a logger's °C, in Windows' Latin
        return ("cp1252",)
    # Strictest first: EUC-JP often passes for CP932, as half-width kana, but not the reverse.
    return ("utf-8", "euc_jp", "cp932")


def _is_japanese(text: str) -> bool:
    """Western code pages can decode too, as a rare kanji here and there inside a word."""
    return not _NOT_IN_CP932_TEXT.search(text) and bool(
        re.search(r"[^\0-\x7f]{2}|(?<![A-Za-z])[^\0-\x7f\uff61-\uff9f](?![A-Za-z])", text)
    )


def _windows_extension(error: UnicodeError) -> tuple[str, int]:
    """Windows writes ① and 髙 in EUC-JP at their CP932 row and cell, which Python lacks."""
    assert isinstance(error, UnicodeDecodeError)
    pair = error.object[error.start : error.start + 2]
    if len(pair) < 2 or pair[0] not in (0xAD, 0xF9, 0xFA, 0xFB, 0xFC) or pair[1] < 0xA1:
        raise error
    lead, trail = divmod((pair[0] - 0xA1) * 94 + pair[1] - 0xA1, 188)
    shifted = (lead + (0x81 if lead < 31 else 0xC1), trail + (0x40 if trail < 63 else 0x41))
    return bytes(shifted).decode("cp932"), error.start + 2


codecs.register_error("euc_jp_windows", _windows_extension)


def _fit(sample: str, delimiter: str, is_header: Callable[[str], bool]) -> tuple[int, int]:
    """The most headers that one row shows under this delimiter, then the most cells."""
    rows = csv.reader(io.StringIO(sample, newline=""), delimiter=delimiter, skipinitialspace=True)
    top = islice(filter(any, rows), limits.HEADER_SEARCH_ROWS)
    return max(((sum(map(is_header, row)), len(row)) for row in top), default=(0, 0))


def _lines(text: str, delimiter: str, warnings: list[str]) -> Iterator[Line]:
    # Strict, or an unclosed quotation mark would swallow the rows after it.
    rows = csv.reader(
        io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=True
    )
    number = filled = width = line = 0
    try:
        for number, cells in enumerate(rows, 1):
            if rows.line_num > line + 1:
                warnings += _swallowed(number, cells, delimiter)
            line = rows.line_num
            if "".join(cells).strip():
                filled, width = filled + 1, max(width, len(cells))
                limits.check_rows(filled, limits.SPARE_ROWS)
                if filled * width > limits.MAX_CELLS:
                    limits.check_cells(filled * width, f"{column_letter(width - 1)}{number}")
                yield number, cells
    except csv.Error:
        raise UnreadableFile(
            _("Row %(row)s has an unmatched quotation mark, or a cell that is far too long.")
            % {"row": number + 1}
        ) from None


def _swallowed(number: int, cells: list[str], delimiter: str) -> Iterator[str]:
    """Two stray quotation marks make one cell of all the rows between them."""
    for at, cell in enumerate(cells):
        least = max(1, min(at, len(cells) // 2))
        first, *later = cell.splitlines() or [""]
        rows = [line for line in later if line.count(delimiter) >= least]
        if first != cell and first.count(delimiter) >= max(2, len(cells) - 1):
            rows.insert(0, first)  # the marks stood for "ditto"
        if rows:
            message = _(
                "A quotation mark in row %(row)s makes these lines part of one cell. "
                "If they are rows, remove it and import again: %(lines)s"
            )
            yield message % {"row": number, "lines": listed([shorten(row) for row in rows], " | ")}
