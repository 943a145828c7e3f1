"""A look at an XLS file's records for what calamine hides: error cells, styles, hidden rows."""

import struct
from collections.abc import Iterator

from .formats import BUILT_IN, says_more
from .sheets import ErrorCell, Style, Survey

_END_OF_CHAIN = 0xFFFFFFFA  # and above
_SMALL_STREAM, _SMALL_SECTOR = 4096, 64
_BOF, _EOF, _SHEET, _FORMULA, _BOOLEAN_OR_ERROR = 0x809, 0x0A, 0x85, 0x06, 0x205
_FONT, _FORMAT, _XF, _ROW, _COLUMNS, _NUMBERS = 0x31, 0x41E, 0xE0, 0x208, 0x7D, 0xBD
_CELLS = (_FORMULA, _BOOLEAN_OR_ERROR, _NUMBERS, 0x203, 0x27E, 0xFD, 0x204)  # numbers and text
_EXCEL_97 = b"\x00\x06"
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}


def survey_xls(data: bytes) -> list[Survey]:
    """One survey for each sheet, in the workbook's order."""
    stream = _workbook_stream(data)
    starts = [_words(body[:4])[0] for kind, body in _records(stream, 0) if kind == _SHEET]
    styles = _styles(stream)
    return [_survey(stream, start, styles) for start in starts]


def _styles(stream: bytes) -> dict[int, Style]:
    """Those that change what a cell says, by their number."""
    struck, codes, formats = [], dict(BUILT_IN), []
    for kind, body in _records(stream, 0):
        if kind == _FONT:
            struck.append(bool(body[2] & 0x08))
        elif kind == _FORMAT and stream[4:6] == _EXCEL_97:
            codes[body[0] + 256 * body[1]] = body[5:].decode(
                "utf-16-le" if body[4] & 1 else "latin-1", "replace"
            )
        elif kind == _XF:
            formats.append(struct.unpack_from("<HH", body))
    struck.insert(4, False)  # no font has the number 4
    styles = (
        Style(code if says_more(code := codes.get(key, "")) else "", any(struck[font : font + 1]))
        for font, key in formats
    )
    return {index: style for index, style in enumerate(styles) if any(style)}


def _survey(stream: bytes, start: int, styles: dict[int, Style]) -> Survey:
    survey = Survey()
    for kind, body in _records(stream, start):
        if kind == _ROW and body[12] & 0x20:
            survey.hidden_rows.add(struct.unpack_from("<H", body)[0])
        elif kind == _COLUMNS and body[8] & 0x01:
            first, last = struct.unpack_from("<HH", body)
            survey.hidden_columns.update(range(first, last + 1))
        elif kind in _CELLS:
            row, first = struct.unpack_from("<HH", body)
            offsets = range(4, len(body) - 2, 6) if kind == _NUMBERS else (4,)
            for column, offset in enumerate(offsets, first):
                if style := styles.get(struct.unpack_from("<H", body, offset)[0]):
                    survey.styled.append((row, column, style))
            if error := _error(kind, body):
                survey.faults[row, first] = error
    return survey


def _error(kind: int, body: bytes) -> ErrorCell | None:
    if kind == _BOOLEAN_OR_ERROR and body[7]:
        return ErrorCell(_ERRORS.get(body[6], "#N/A"))
    if kind == _FORMULA and body[6] == 2 and body[12:14] == b"\xff\xff":
        return ErrorCell(_ERRORS.get(body[8], "#N/A"))
    return None


def _records(stream: bytes, offset: int) -> Iterator[tuple[int, bytes]]:
    depth = 0  # a chart nests inside its sheet
    while offset + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, offset)
        depth += (kind == _BOF) - (kind == _EOF)
        if depth == 0:
            return
        yield kind, stream[offset + 4 : offset + 4 + size]
        offset += 4 + size


def _workbook_stream(data: bytes) -> bytes:
    """Take the workbook out of its compound file, which is a small FAT file system."""
    size = 1 << data[30]
    sectors = data[size:]
    table = _allocation_table(data, sectors, size)
    header = _words(data[:76])
    directory = _chain(sectors, size, table, header[12])
    for offset in range(0, len(directory), 128):
        entry = directory[offset : offset + 128]
        if entry[:64].decode("utf-16-le", "replace").split("\0")[0].lower() in ("workbook", "book"):
            start, length = _words(entry[116:124])
            if length >= _SMALL_STREAM:
                return _chain(sectors, size, table, start)[:length]
            small_sectors = _chain(sectors, size, table, _words(directory[116:120])[0])
            small_table = _words(_chain(sectors, size, table, header[15]))
            return _chain(small_sectors, _SMALL_SECTOR, small_table, start)[:length]
    raise ValueError("The compound file holds no workbook.")


def _allocation_table(data: bytes, sectors: bytes, size: int) -> list[int]:
    most = len(sectors) // size
    places = _words(data[76:512])
    more = _words(data[68:72])[0]
    while more < _END_OF_CHAIN and len(places) <= most:
        *listed, more = _words(sectors[more * size : (more + 1) * size])
        places += listed
    return _words(b"".join(sectors[at * size : (at + 1) * size] for at in places[:most]))


def _chain(sectors: bytes, size: int, table: list[int], at: int) -> bytes:
    parts: list[bytes] = []
    while at < _END_OF_CHAIN:
        if len(parts) > len(sectors) // size:
            raise ValueError("The chain of sectors runs in a circle.")
        parts.append(sectors[at * size : (at + 1) * size])
        at = table[at]
    return b"".join(parts)


def _words(data: bytes) -> list[int]:
    return list(struct.unpack_from(f"<{len(data) // 4}I", data))
