"""The names of scheduled backups, and which of them have served their time."""

import re
from collections.abc import Iterable
from datetime import datetime

_NAME = re.compile(r"karte-(?P<day>(?P<month>\d{4}-\d\d)-\d\d)-\d{6}(?P<doubt>-doubtful)?\.karte")


def file_name(taken_at: datetime, is_doubtful: bool) -> str:
    return f"karte-{taken_at:%Y-%m-%d-%H%M%S}{'-doubtful' * is_doubtful}.karte"


def expired(names: Iterable[str], days: int, months: int) -> list[str]:
    """All but those of the last `days` days that have one, and the first of the last `months`.

    Counted in backups and not by the calendar, so that a pause deletes nothing. Doubtful ones are
    counted apart, and never push out a good one. Files with other names are left alone.
    """
    ours = [found for name in sorted(names) if (found := _NAME.fullmatch(name))]
    good, doubtful = ([one for one in ours if bool(one["doubt"]) == is_so] for is_so in (0, 1))
    first_of_month = {one["month"]: one[0] for one in reversed(good)}
    kept = set(list(first_of_month.values())[:months])
    for backups in (good, doubtful):
        last_days = sorted({one["day"] for one in backups})[-days:]
        kept |= {one[0] for one in backups if one["day"] in last_days}
    return [one[0] for one in ours if one[0] not in kept]
