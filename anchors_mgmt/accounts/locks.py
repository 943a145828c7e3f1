"""What a write holds: some sites, or the whole organisation.

A write that holds sites may read them and what the organisation's sites share, and may write only
them. Only a write that holds the whole organisation changes what they share. So no write's evidence
changes under it, and writes to different sites need not wait for each other.

On PostgreSQL the locks are always taken in this order, so none can deadlock: the imports' lock,
the organisation's, the sites' by id, and then each `Turn`. On SQLite every transaction is alone.
"""

from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any

from django.apps import apps
from django.db import connection, transaction

from anchors_mgmt.accounts.settled import announce_write
from anchors_mgmt.rehearsal import count_a_write

# A write for the whole organisation waits for imports here. Waiting for the organisation's lock, it
# would make every later write queue up behind it.
_IMPORTS = 0


class Turn(IntEnum):
    """The two shared things that a write may change while it holds only sites."""

    SITE_NAMES = 1
    # What an import remembers, and its original.
    IMPORT_RECORDS = 2


class NotHeld(Exception):
    """A write went beyond the sites that it named. None of it is stored."""


@dataclass
class Hold:
    organisation_id: int
    # None for the whole organisation.
    site_ids: set[int] | None
    turns: set[Turn] = field(default_factory=set)
    # Of the history written so far. Other sites' entries may lie between these.
    change_ids: list[int] = field(default_factory=list)


_held: ContextVar[Hold | None] = ContextVar("held", default=None)


@contextmanager
def holding(
    organisation_id: int,
    site_ids: Collection[int] | None,
    *,
    is_long: bool = False,
    skips_busy: bool = False,
) -> Iterator[Hold]:
    """One transaction. Inside another it takes no lock, and must keep to what that one holds."""
    outer = _held.get()
    if outer and outer.organisation_id == organisation_id:
        require_held(site_ids)
        with transaction.atomic():
            yield outer
        return
    hold = Hold(organisation_id, None if site_ids is None else set(site_ids))
    # The caller's own transaction may go on to other writes, whose locks would come out of order.
    is_whole = site_ids is None or connection.in_atomic_block
    with transaction.atomic():
        if connection.vendor != "postgresql":
            count_a_write()
        elif is_whole:
            _lock(_IMPORTS, organisation_id)
            _lock(organisation_id)
        else:
            if is_long:
                _lock(_IMPORTS, organisation_id, shared=True)
            _lock(organisation_id, shared=True)
            _lock_sites(hold, skips_busy)
            announce_write(organisation_id)
        token = _held.set(hold)
        try:
            yield hold
        finally:
            _held.reset(token)


def _lock(*key: int, shared: bool = False) -> None:
    function = "pg_advisory_xact_lock_shared" if shared else "pg_advisory_xact_lock"
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {function}({', '.join(['%s'] * len(key))})", key)


def _lock_sites(hold: Hold, skips_busy: bool) -> None:
    """By their rows, since PostgreSQL has room for only some thousands of advisory locks."""
    sites = apps.get_model("register.Site").objects.filter(
        organisation=hold.organisation_id, pk__in=hold.site_ids or ()
    )
    locking = sites.select_for_update(no_key=True, skip_locked=skips_busy).order_by("pk")
    locked = set(locking.values_list("pk", flat=True))
    if skips_busy:
        hold.site_ids = locked


def _current_hold() -> Hold:
    hold = _held.get()
    assert hold
    return hold


def take_turn(turn: Turn) -> None:
    """Until the write ends."""
    hold = _current_hold()
    hold.turns.add(turn)
    if hold.site_ids is not None and connection.vendor == "postgresql":
        _lock(turn.value, hold.organisation_id)


def hold_new_site(site_id: int) -> None:
    """Nobody else can see it yet."""
    if (held := _current_hold().site_ids) is not None:
        held.add(site_id)


def require_held(site_ids: Iterable[int | None] | None) -> None:
    """None, alone or as a site, stands for the organisation. Checked on both databases."""
    hold = _held.get()
    if hold is None or hold.site_ids is None:
        return
    beyond = {None} if site_ids is None else set(site_ids) - hold.site_ids
    if site_ids is not None and Turn.IMPORT_RECORDS in hold.turns:
        beyond.discard(None)
    if beyond:
        raise NotHeld(f"A write at the sites {sorted(hold.site_ids)} reached {beyond}.")


def note_changes(changes: Collection[Any]) -> None:
    """Every write has its history, so this is where one that strays is stopped."""
    require_held(change.site_id for change in changes)
    if hold := _held.get():
        hold.change_ids += [change.pk for change in changes]


def changes_written() -> list[int]:
    """The ids of the history that the current write has written so far."""
    hold = _held.get()
    return hold.change_ids if hold else []


def sites_of(records: Iterable[Any]) -> set[int] | None:
    """None if one of them belongs to no site. No record ever moves to another site."""
    site_ids: set[int] = set()
    indirect: dict[Any, set[int]] = {}
    for record in records:
        path = getattr(record, "SITE_PATH", None)
        if path is None:
            return None
        if path in ("", "site__"):
            site_ids.add(record.site_id if path else record.pk)
        else:
            indirect.setdefault(type(record), set()).add(record.pk)
    for model, ids in indirect.items():
        site_ids.update(
            model.objects.filter(pk__in=ids).values_list(f"{model.SITE_PATH}pk", flat=True)
        )
    return site_ids
