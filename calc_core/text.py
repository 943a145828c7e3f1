"""Words in both of the product's languages."""

import re
import unicodedata
from dataclasses import dataclass

_DASHES = re.compile(r"[‐-―−ー]")


@dataclass(frozen=True)
class Text:
    en: str
    ja: str

    def in_language(self, language: str) -> str:
        return self.ja if language.startswith("ja") else self.en

    def format(self, **values: object) -> "Text":
        """A value that is itself a Text goes in in each language."""
        en = {key: each.en if isinstance(each, Text) else each for key, each in values.items()}
        ja = {key: each.ja if isinstance(each, Text) else each for key, each in values.items()}
        return Text(self.en.format(**en), self.ja.format(**ja))


def prefixed(heading: Text, text: Text) -> Text:
    return Text(f"{heading.en}: {text.en}", f"{heading.ja}：{text.ja}")


def fold(name: str) -> str:
    """A name without its width, case, spaces and kind of dash, for looking it up."""
    folded = unicodedata.normalize("NFKC", name).casefold()
    return "".join(_DASHES.sub("-", folded).split())
