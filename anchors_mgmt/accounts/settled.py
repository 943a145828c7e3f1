"""How far the history is final, for a program that asks for what came after the last id it saw.

Writes to different sites may end in another order than that of their ids, and such a program would
then skip the slower one for good. So each tells, by the key of a lock, the id that it began after.
"""

from django.db import connection
from django.db.models import Max

from anchors_mgmt.accounts.models import Change

# A key has the organisation above this many bits, and the id in them.
_ID_BITS = 40
_EARLIEST = f"""
    SELECT min(key) - (%(owner)s::bigint << {_ID_BITS})
    FROM pg_locks, LATERAL (SELECT classid::bigint << 32 | objid::bigint AS key) joined
    WHERE locktype = 'advisory' AND objsubid = 1 AND key >> {_ID_BITS} = %(owner)s
    AND database = (SELECT oid FROM pg_database WHERE datname = current_database())
"""


def announce_write(organisation_id: int) -> None:
    """Before it writes any history. The lock is shared, so nobody waits for it."""
    key = (organisation_id << _ID_BITS) + _last_id(organisation_id)
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock_shared(%s)", [key])


def last_settled_id(organisation_id: int) -> int:
    """No entry will ever appear at or below it."""
    # First this: a write that is missed below has then either ended, or has only higher ids.
    last = _last_id(organisation_id)
    if connection.vendor != "postgresql":
        return last
    with connection.cursor() as cursor:
        cursor.execute(_EARLIEST, {"owner": organisation_id})
        earliest = cursor.fetchone()[0]
    return last if earliest is None else min(last, earliest)


def _last_id(organisation_id: int) -> int:
    changes = Change.objects.filter(organisation=organisation_id)
    return changes.aggregate(last=Max("pk"))["last"] or 0
