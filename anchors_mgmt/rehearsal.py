"""Long work on SQLite, without holding its one write lock.

The work runs on a private copy of the store. The lock is then taken only to repeat the statements
that it wrote, which are still right if no record has been written since the copy was made.
"""

import pickle
import sqlite3
import tempfile
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from typing import IO, Any, TypeVar

from django.db import IntegrityError, connection, transaction

T = TypeVar("T")

TRIES = 2


class _Overtaken(Exception):
    """The store is no longer as its copy was."""


def count_a_write() -> None:
    """Every write of records calls this in its transaction. A session or a job's state does not."""
    with connection.wrap_database_errors:
        connection.connection.execute(f"PRAGMA user_version = {(_writes_so_far() + 1) % 2**31}")


def _writes_so_far() -> int:
    return int(connection.connection.execute("PRAGMA user_version").fetchone()[0])


def store_bytes() -> int:
    """What a rehearsal would have to copy."""
    if connection.vendor != "sqlite":
        return 0
    with connection.cursor() as cursor:
        cursor.execute("SELECT page_count * page_size FROM pragma_page_count, pragma_page_size")
        return int(cursor.fetchone()[0])


def rehearsed(work: Callable[[], T], is_kept: Callable[[T], bool]) -> T:
    """`work` may be called again. It must undo its own writes where its result is not kept.

    Where others keep overtaking it, or there is no room for a copy, it runs on the store itself.
    """
    if connection.vendor != "sqlite" or connection.in_atomic_block:
        return work()
    for _try in range(TRIES):
        with suppress(_Overtaken), tempfile.TemporaryFile() as script:
            with _on_a_copy(), transaction.atomic():
                writes = _writes_so_far()
                with connection.execute_wrapper(_recorder(script)):
                    result = work()
                afterwards = [hook for _savepoints, hook, _robust in connection.run_on_commit]
                transaction.set_rollback(True)
            if is_kept(result):
                _repeat(script, writes, afterwards)
            return result
    return work()


@contextmanager
def _on_a_copy() -> Iterator[None]:
    connection.ensure_connection()
    store = connection.connection
    # With no name, SQLite keeps it in a temporary file that outlives no process.
    settings = connection.get_connection_params() | {"database": ""}
    with closing(connection.get_new_connection(settings)) as copy:
        copy.isolation_level = None
        try:
            store.backup(copy)
        except sqlite3.OperationalError:
            raise _Overtaken from None
        connection.connection = copy
        try:
            yield
        finally:
            connection.connection = store


def _recorder(script: IO[bytes]) -> Callable[..., Any]:
    def record(execute: Callable[..., Any], sql: str, params: Any, many: bool, context: Any) -> Any:
        result = execute(sql, params, many, context)
        if not sql.startswith("SELECT"):
            pickle.dump((sql, params, many, _effect(sql, many, context["cursor"])), script)
        return result

    return record


def _effect(sql: str, many: bool, cursor: Any) -> tuple[int, int | None]:
    """Later statements rest on the id that a new row was given."""
    return cursor.rowcount, cursor.lastrowid if "RETURNING" in sql and not many else None


def _repeat(script: IO[bytes], writes: int, afterwards: list[Callable[[], Any]]) -> None:
    end = script.tell()
    script.seek(0)
    try:
        with transaction.atomic(), connection.cursor() as cursor:
            if _writes_so_far() != writes:
                raise _Overtaken
            count_a_write()
            while script.tell() < end:
                sql, params, many, effect = pickle.load(script)
                (cursor.executemany if many else cursor.execute)(sql, params)
                is_same = _effect(sql, many, cursor) == effect
                cursor.fetchall()
                if not is_same:
                    raise _Overtaken
            for hook in afterwards:
                transaction.on_commit(hook)
    except IntegrityError:
        raise _Overtaken from None
