"""The files of one import. Several are kept as one ZIP archive."""

import io
import re
from collections.abc import Sequence
from typing import NamedTuple
from zipfile import ZipFile, ZipInfo


class File(NamedTuple):
    name: str
    data: bytes


def bundled(files: Sequence[File]) -> File:
    """The same files give the same bytes, so that they are stored once."""
    if len(files) == 1:
        return files[0]
    content = io.BytesIO()
    with ZipFile(content, "w") as archive:
        for order, file in enumerate(files, 1):
            safe = "".join("_" if letter in "/\\:\0" else letter for letter in file.name)
            archive.writestr(ZipInfo(f"{order} {safe}"), file.data)
    return File(f"{files[0].name} (+{len(files) - 1})", content.getvalue())


def is_bundle(name: str) -> bool:
    return re.search(r" \(\+\d+\)$", name) is not None


def unbundled(data: bytes, names: Sequence[str]) -> list[File]:
    if len(names) == 1:
        return [File(names[0], data)]
    with ZipFile(io.BytesIO(data)) as archive:
        parts = zip(names, archive.infolist(), strict=True)
        return [File(name, archive.read(part)) for name, part in parts]
