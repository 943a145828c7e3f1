"""A look at an XLS file's records for error cells, which calamine gives as blanks."""

import struct
from collections.abc import Iterator

from .sheets import ErrorCell, Survey

_END_OF_CHAIN = 0xFFFFFFFA  # and above
_SMALL_STREAM, _SMALL_SECTOR = 4096, 64
_BOF, _EOF, _SHEET, _FORMULA, _BOOLEAN_OR_ERROR = 0x809, 0x0A, 0x85, 0x06, 0x205
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}


def survey_xls(data: bytes) -> list[Survey]:
    """One survey for each sheet, in the workbook's order."""
    stream = _workbook_stream(data)
    starts = [_words(body[:4])[0] for kind, body in _records(stream, 0) if kind == _SHEET]
    return [Survey(faults=dict(_errors(stream, start))) for start in starts]


def _errors(stream: bytes, start: int) -> Iterator[tuple[tuple[int, int], ErrorCell]]:
    for kind, body in _records(stream, start):
        if kind == _BOOLEAN_OR_ERROR and body[7]:
            code = body[6]
        elif kind == _FORMULA and body[6] == 2 and body[12:14] == b"\xff\xff":
            code = body[8]
        else:
            continue
        yield struct.unpack_from("<HH", body), ErrorCell(_ERRORS.get(code, "#N/A"))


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
