import io
import re
from typing import IO, Any

from django.http import FileResponse

_UNFIT_FOR_FILE_NAMES = re.compile(r'[\x00-\x1f\x7f\\/:*?"<>|\u202a-\u202e]')


def safe_file_name(name: str) -> str:
    stem, _, suffix = _UNFIT_FOR_FILE_NAMES.sub("_", name).rpartition(".")
    return f"{stem[:80]}.{suffix}"


def download(content: bytes | IO[Any], name: str) -> FileResponse:
    return FileResponse(
        io.BytesIO(content) if isinstance(content, bytes) else content,
        as_attachment=True,
        filename=safe_file_name(name),
        headers={"Cache-Control": "private, no-store"},
    )
