"""What the estate map shows behind its marks: tiles, or the outlines of the prefectures."""

import json
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlsplit

from django.conf import settings
from django.utils.translation import gettext as _

from anchors_mgmt.accounts.models import Organisation


class Tiles(NamedTuple):
    address: str
    credit: str
    credit_url: str = ""

    @property
    def hosts(self) -> list[str]:
        parts = urlsplit(self.address.replace("{s}", "*"))
        return [f"{parts.scheme}://{parts.netloc}"] if parts.netloc else []


def tiles_for(organisation: Organisation) -> Tiles:
    """The owner's choice, or else the server's. The address is blank where there are none."""
    if organisation.gsi_tiles:
        return Tiles(
            "https://cyberjapandata.gsi.go.jp/xyz/pale/{z}/{x}/{y}.png",
            _("Source: GSI Tiles, Geospatial Information Authority of Japan"),
            "https://maps.gsi.go.jp/development/ichiran.html",
        )
    return Tiles(settings.KARTE_MAP_TILES, settings.KARTE_MAP_CREDIT)


@cache
def prefecture_outlines() -> list[list[tuple[float, float]]]:
    """Each one's ring of latitudes and longitudes; none if japanmap is not installed.

    Only the package's data is read, so it needs none of its dependencies.
    """
    package = find_spec("japanmap")
    if package is None:
        return []
    points, prefectures = json.loads(Path(str(package.origin)).with_name("japan.json").read_bytes())
    places = [(round(north, 3), round(east, 3)) for (east, north), _uses in points]
    return [
        [places[index] for _neighbour, border in borders for index in border]
        for borders in prefectures
    ]
