"""Finds an address among a telegram's municipalities, which the agency names in its own way."""

import re
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from anchors_mgmt.tables import match_key
from inspections.events.telegrams import City

_PREFECTURE = re.compile(
    "北海道|東京都|京都府|大阪府|(?:青森|岩手|宮城|秋田|山形|福島|茨城|栃木|群馬|埼玉|千葉|神奈川"
    "|新潟|富山|石川|福井|山梨|長野|岐阜|静岡|愛知|三重|滋賀|兵庫|奈良|和歌山|鳥取|島根|岡山|広島"
    "|山口|徳島|香川|愛媛|高知|福岡|佐賀|長崎|熊本|大分|宮崎|鹿児島|沖縄)県"
)
# A designated city's ward, as in 仙台青葉区 and 堺市西区.
_WARD = re.compile(
    "(札幌|仙台|さいたま|千葉|横浜|川崎|相模原|新潟|静岡|浜松|名古屋|京都|大阪(?!堺)|堺|神戸|岡山"
    "|広島|北九州|福岡|熊本)市?(.+区)"
)
# What the agency puts before a name, where it is not the prefecture's.
_REGION = re.compile(
    "^(?:石狩|渡島|檜山|後志|空知|上川|留萌|宗谷|網走|北見|紋別|胆振|日高|十勝|釧路|根室)(?:地方)?"
    "|^伊豆(?=大島町)"
)
_COUNTY_OR_ISLAND = re.compile("^.{1,4}?[郡島]")
_NAMES_WARD = re.compile(".{1,4}(?<![地工街])区")
_POSTCODE = re.compile("^(?:日本国?)?〒?[0-9-]*")
# A road's name before the town, with any kilometre post. Only a road's own name may hold a town's.
_ROUTE = re.compile(
    r"(?:(?:一般|主要地方|[(][主一国市町村][)]|[国都道府県市町村林農]?道).*?|[^市町村区]*?)"
    r"(?:号線?|線|自動車道|道路|街道|バイパス|ライン|高速(?:道路)?|(?<=[^国都道府県市町村林農方])道)"
    r"(?:[ -~]|付近|沿い|[上下]り線?)*"
)
_BETWEEN_PLACES = re.compile(
    "[~〜、,・/;&→⇒⇔]|から|及び|および|並びに|(?<=[市町村区])[-−‐―ーと(](?![0-9])"
)
# The border with a prefecture is not in it. 境町 and 境港市 are towns.
_BORDER = re.compile(
    f"(?:{_PREFECTURE.pattern})(?:(?:とノ)?県?境(?![町港])|方面)(?:付近|近く|手前)?"
)
_SPACE_BETWEEN_TOWNS = re.compile(r"(?<=[市町村])\s+(?=[^\s区]{1,5}[市郡県])")
_NAMES_TOWN = re.compile("(?!旧)[^0-9]{1,12}?(?:[市町村]|(?<![地工街])区)")
_VARIANTS = str.maketrans(
    "ヶヵがガ竈竃檜龍條鰺惠﨑髙曾檮諫舘之の", "ケケケケ釜釜桧竜条鯵恵崎高曽梼諌館ノノ"
)
_GLYPH_SELECTOR = re.compile("[\ufe00-\ufe0f\U000e0100-\U000e01ef]")
_LONGEST_NAME = 15


class Match(NamedTuple):
    # "" if the address names none.
    prefecture: str
    # Those that the address may mean.
    cities: list[City]
    is_exact: bool = False
    # It names no prefecture, and the agency's prefix shows that others have a place of this name.
    has_namesakes: bool = False
    # It names a town that the telegram lacks.
    is_unlisted: bool = False


def names_prefecture(address: str) -> bool:
    return bool(_PREFECTURE.search(_fold(address)))


class Municipalities:
    def __init__(self, cities: Iterable[City]) -> None:
        self._by_name: dict[str, list[City]] = defaultdict(list)
        for city in cities:
            for name in set(map(_fold, _spellings(city))):
                self._by_name[name].append(city)

    def find(self, address: str) -> list[Match]:
        """One match for each place that the address names, as a slope may cross a border."""
        matches, prefecture = list[Match](), ""
        for part in _parts(address):
            if named := _PREFECTURE.search(part):
                prefecture, part = named[0], part[named.end() :]
            part = _POSTCODE.sub("", part)
            match = self._find(prefecture, part)
            while not match.cities and (route := _ROUTE.match(part)):
                part = part[route.end() :]
                match = self._find(prefecture, part)
            if not match.cities and _NAMES_TOWN.match(part):
                if prefecture and not named and any(it.cities or it.is_unlisted for it in matches):
                    # The second town may lie in the next prefecture.
                    match = self._find("", part)
                match = match._replace(is_unlisted=not match.cities)
            if match.cities or match.is_unlisted or named:
                matches.append(match)
        return matches or [Match("", [])]

    def _find(self, prefecture: str, text: str) -> Match:
        # 郡山市 has no county, and 東村山郡 is not 東村: the name that reaches furthest wins.
        county = _COUNTY_OR_ISLAND.match(text)
        for end in range(min(len(text), _LONGEST_NAME), 1, -1):
            for start in (0, county.end()) if county else (0,):
                name = text[start:end]
                named = self._by_name.get(name, ())
                cities = [each for each in named if prefecture in ("", each.prefecture)]
                if not cities:
                    continue
                is_whole_city = name.endswith("市") and cities[0].name.endswith("区")
                if is_whole_city and _NAMES_WARD.match(text[end:]):
                    return Match(cities[0].prefecture, [])
                is_unique = name == _fold(cities[0].name) or (
                    "市" in name and cities[0].name.endswith("区")
                )
                is_exact = len(cities) == 1 and not is_whole_city
                return Match(prefecture, cities, is_exact, not (prefecture or is_unique))
        return Match(prefecture, [])


def _parts(address: str) -> list[str]:
    """Each names one place at most."""
    text = _BORDER.sub("、", _fold(_SPACE_BETWEEN_TOWNS.sub("、", address)))
    return _BETWEEN_PLACES.split(_PREFECTURE.sub(r"、\g<0>", text))


def _spellings(city: City) -> list[str]:
    """How an address may begin, after its prefecture and county."""
    plain = city.name.removeprefix(city.prefecture[:-1])
    names = [city.name, plain, _REGION.sub("", city.name)]
    if ward := _WARD.fullmatch(city.name) or _WARD.fullmatch(plain):
        names += [f"{ward[1]}市{ward[2]}", f"{ward[1]}市", ward[2]]
    return [name for name in names if len(name) > 1]


def _fold(text: str) -> str:
    return _GLYPH_SELECTOR.sub("", match_key(text)).translate(_VARIANTS)
