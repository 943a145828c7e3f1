import io
import re
from typing import IO, Any

from django.http import FileResponse

_UNFIT_FOR_FILE_NAMES = re.compile(r'[\x00-\x1f\x7f\\/:*?"<>|\u202a-\u202e]')


def download(content: bytes | IO[Any], name: str) -> FileResponse:
    stem, _, suffix = _UNFIT_FOR_FILE_NAMES.sub("_", name).rpartition(".")
    return FileResponse(
        io.BytesIO(content) if isinstance(content, bytes) else content,
        as_attachment=True,
        filename=f"{stem[:80]}.{suffix}",
        headers={"Cache-Control": "private, no-store"},
    )
