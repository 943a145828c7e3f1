"""Getting one file from a feed's server, within a time and a size."""

import time
from collections.abc import Mapping
from http import HTTPStatus
from http.client import HTTPException
from typing import Any, NamedTuple
from urllib.error import HTTPError
from urllib.parse import urlsplit
from urllib.request import HTTPRedirectHandler, Request, build_opener

from anchors_mgmt.refusal import Refusal
from inspections.events.writes import MOST_BYTES, MOST_MEGABYTES

# For each wait on the server, and for the whole body.
TIMEOUT_SECONDS = 15
_CONDITIONS = {"ETag": "If-None-Match", "Last-Modified": "If-Modified-Since"}


class Download(NamedTuple):
    # None if it has not changed.
    data: bytes | None
    # The headers that ask for it again only if it has changed.
    conditions: Mapping[str, str]


class _NoRedirects(HTTPRedirectHandler):
    """Only the server that the operator named is asked."""

    def redirect_request(self, *_: Any, **__: Any) -> None:
        return None


def download(url: str, conditions: Mapping[str, str] | None = None) -> Download:
    """A refusal's cause is for the operator, and is stored, so it is not translated."""
    try:
        if urlsplit(url).scheme not in ("http", "https"):
            raise Refusal("Not an http or https address")
        request = Request(url, headers={"User-Agent": "anchor-karte", **(conditions or {})})
        with build_opener(_NoRedirects).open(request, timeout=TIMEOUT_SECONDS) as response:
            headers = response.headers
            again = {ask: headers[name] for name, ask in _CONDITIONS.items() if name in headers}
            return Download(_body(response), again)
    except HTTPError as error:
        error.close()
        if error.code == HTTPStatus.NOT_MODIFIED and conditions:
            return Download(None, conditions)
        raise Refusal(f"HTTP {error.code} {error.headers.get('Location', '')}".strip()) from None
    except (OSError, HTTPException, ValueError) as error:
        raise Refusal(str(getattr(error, "reason", error)) or type(error).__name__) from None


def _body(response: Any) -> bytes:
    data, deadline = bytearray(), time.monotonic() + TIMEOUT_SECONDS
    while chunk := response.read1(2**16):
        data += chunk
        if len(data) > MOST_BYTES:
            raise Refusal(f"Over {MOST_MEGABYTES} MB")
        if time.monotonic() > deadline:
            raise TimeoutError("timed out")
    if response.length:
        raise Refusal("The connection closed early")
    return bytes(data)
