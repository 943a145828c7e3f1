import re
from functools import lru_cache

from anchors_mgmt.tables import match_key


@lru_cache(4096)
def natural_key(text: str) -> str:
    """Sorts 1-2 before 1-10, and alike in every database: hexadecimal has no collation rules."""
    padded = re.sub(r"[0-9]+", _with_length, match_key(text))
    return padded.encode().hex()[:1000]


def _with_length(digits: re.Match[str]) -> str:
    number = digits[0].lstrip("0")
    return f"{len(number):02d}{number}"
