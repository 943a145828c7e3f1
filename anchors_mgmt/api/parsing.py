"""Reads a request's JSON, refusing what no database can hold."""

import json
import math
import re
from collections.abc import Mapping
from typing import IO, Any

from django.utils.translation import gettext as _
from rest_framework.exceptions import ParseError
from rest_framework.parsers import BaseParser

MOST_MEGABYTES = 20
MOST_LEVELS = 20
_UNSTORABLE = re.compile("[\0\ud800-\udfff]")


class JSONParser(BaseParser):
    media_type = "application/json"

    def parse(
        self,
        stream: IO[Any],
        media_type: str | None = None,
        parser_context: Mapping[str, Any] | None = None,
    ) -> Any:
        body = stream.read(MOST_MEGABYTES * 2**20 + 1)
        if len(body) > MOST_MEGABYTES * 2**20:
            raise ParseError(_("A request holds at most %(most)s MB.") % {"most": MOST_MEGABYTES})
        try:
            data = json.loads(body)
        except (ValueError, RecursionError) as error:
            raise ParseError(_("The body is not JSON: %(error)s") % {"error": error}) from None
        _check(data, MOST_LEVELS)
        return data


def _check(value: Any, levels: int) -> None:
    if isinstance(value, str):
        if _UNSTORABLE.search(value):
            raise ParseError(_("Text cannot hold a null character or half a surrogate pair."))
    elif isinstance(value, dict | list):
        if not levels:
            raise ParseError(_("The body is nested too deeply."))
        for each in (*value, *value.values()) if isinstance(value, dict) else value:
            _check(each, levels - 1)
    elif value is not None and not _is_finite(value):
        raise ParseError(_("Numbers must be finite."))


def _is_finite(number: float) -> bool:
    try:
        return math.isfinite(number)
    except OverflowError:
        return False
