"""An XLSX file names a colour by its value, by its place in a palette, or as a theme's."""

from xml.etree import ElementTree
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from .sheets import colour_of

_THEME = "xl/theme/theme1.xml"
_THEME_ORDER = ("lt1", "dk1", "lt2", "dk2", *(f"accent{at}" for at in range(1, 7)))
_SHADED = "C0C0C0"


class Palette:
    def __init__(self, archive: ZipFile, styles: Element) -> None:
        self._indexed = [one.get("rgb", "") for one in styles.iterfind(".//{*}rgbColor")]
        self._themed: dict[str, str] = {}
        if _THEME in archive.namelist():
            theme = ElementTree.fromstring(archive.read(_THEME))
            for at, name in enumerate(_THEME_ORDER):
                for one in theme.iterfind(f".//{{*}}clrScheme/{{*}}{name}/*"):
                    self._themed[str(at)] = one.get("lastClr") or one.get("val", "")

    def of_font(self, font: Element) -> str:
        return self._colour(font.find("{*}color"))

    def of_fill(self, fill: Element) -> str:
        pattern = fill.find("{*}patternFill")
        if pattern is None or (kind := pattern.get("patternType", "none")) == "none":
            return ""
        return self._colour(pattern.find("{*}fgColor")) or ("" if kind == "solid" else _SHADED)

    def _colour(self, colour: Element | None) -> str:
        if colour is None:
            return ""
        rgb = colour.get("rgb") or self._themed.get(colour.get("theme", ""), "")
        if not rgb and (index := int(colour.get("indexed", 64))) < 64:
            from openpyxl.styles.colors import COLOR_INDEX  # slow to load, and seldom needed

            rgb = dict(enumerate(self._indexed or COLOR_INDEX)).get(index, "")
        if rgb and (tint := float(colour.get("tint", 0))):
            # Towards white or black, which keeps the hue.
            levels = (one * (1 - abs(tint)) + max(tint, 0) * 255 for one in bytes.fromhex(rgb[-6:]))
            rgb = bytes(map(round, levels)).hex()
        return colour_of(rgb)
