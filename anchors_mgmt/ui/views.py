import errno
import sys
from contextlib import suppress

from django.db import OperationalError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.template.loader import render_to_string

from anchors_mgmt import database_deadline
from anchors_mgmt.media import StorageUnavailable


def expired_form(request: HttpRequest, reason: str = "") -> HttpResponse:
    return render(request, "ui/expired_form.html", status=403)


def server_error(request: HttpRequest) -> HttpResponse:
    """Rendered without the request, whose session or database may be what failed."""
    if isinstance(error := sys.exception(), StorageUnavailable):
        page = render_to_string("ui/storage_unavailable.html", {"advice": error.advice()})
        return HttpResponse(page, status=503)
    if is_disk_full(error):
        _take_the_upload(request)
        return HttpResponse(render_to_string("ui/disk_full.html"), status=507)
    if database_deadline.is_late(error):
        _take_the_upload(request)
        page = render_to_string("ui/database_late.html", {"advice": database_deadline.advice()})
        return HttpResponse(page, status=503)
    return HttpResponse(render_to_string("500.html"), status=500)


def _take_the_upload(request: HttpRequest) -> None:
    """A browser shows no answer until all of it has been taken."""
    with suppress(OSError):
        while request.read(2**20):
            pass


def is_disk_full(error: BaseException | None) -> bool:
    if isinstance(error, OperationalError):
        return any(words in str(error) for words in ("disk is full", "No space left"))
    return isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
