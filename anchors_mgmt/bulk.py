"""Inserting many rows at the database's own speed.

`bulk_create` spends most of its time building SQL for each value. This sends the same rows by
COPY on PostgreSQL and by one prepared statement on SQLite.
"""

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, lru_cache, partial
from itertools import islice
from operator import attrgetter
from typing import Any, TypeVar

from django.db import DEFAULT_DB_ALIAS, connection, connections, models
from django.db.models.base import ModelState

T = TypeVar("T")
M = TypeVar("M", bound=models.Model)


def batches(items: Iterable[T], size: int) -> Iterator[list[T]]:
    remaining = iter(items)
    while batch := list(islice(remaining, size)):
        yield batch


def unsaved(model: type[M], /, **columns: Any) -> M:
    """`model(**columns)` but much quicker. A relation is given by its id."""
    fixed, computed = _defaults(model)
    record = model.__new__(model)
    vars(record).update(fixed, _state=ModelState(), **columns)
    vars(record).update({name: make() for name, make in computed.items() if name not in columns})
    return record


@cache
def _defaults(model: Any) -> tuple[dict[str, Any], dict[str, Callable[[], Any]]]:
    fields = model._meta.concrete_fields
    computed = {
        each.attname: each.default
        for each in fields
        if each.has_default() and callable(each.default)
    }
    return {each.attname: each.get_default() for each in fields}, computed


def insert_all(records: Iterable[models.Model]) -> None:
    """Records of one model, inside a transaction. Each gets its id, as from `bulk_create`."""
    for batch in batches(records, 5000):
        meta = batch[0]._meta
        with connection.cursor() as cursor, connection.wrap_database_errors:
            if meta.auto_field:
                for record, pk in zip(
                    batch, _new_ids(cursor, meta.db_table, len(batch)), strict=True
                ):
                    record.pk = pk
            _send(cursor, meta, _rows(batch, meta.concrete_fields))
        for record in batch:
            record._state.adding, record._state.db = False, connection.alias


def _new_ids(cursor: Any, table: str, count: int) -> Sequence[int]:
    if connection.vendor == "postgresql":
        query = (
            "SELECT nextval(name) FROM pg_get_serial_sequence(%s, 'id') name, "
            "generate_series(1, %s)"
        )
        cursor.execute(query, [table, count])
        return sorted(pk for (pk,) in cursor.fetchall())
    # A SQLite transaction is alone in writing, and inserting an id moves the sequence on.
    cursor.execute("SELECT coalesce(max(seq), 0) FROM sqlite_sequence WHERE name = %s", [table])
    last = cursor.fetchone()[0]
    return range(last + 1, last + 1 + count)


def _rows(records: Sequence[models.Model], fields: Sequence[Any]) -> Iterator[list[Any]]:
    values_of = attrgetter(*(field.attname for field in fields))
    adapters = [(index, adapt) for index, field in enumerate(fields) if (adapt := _adapter(field))]
    for record in records:
        row = list(values_of(record))
        for index, adapt in adapters:
            if row[index] is not None:
                row[index] = adapt(row[index])
        yield row


def _adapter(field: Any) -> Callable[[Any], Any] | None:
    if isinstance(field, models.JSONField):
        return (field.encoder or json.JSONEncoder)().encode
    if isinstance(field, models.DateField):
        # The connection itself, since its proxy is slow to ask for each value.
        own = connections[DEFAULT_DB_ALIAS]
        return lru_cache(None)(partial(field.get_db_prep_save, connection=own))
    return None


def _send(cursor: Any, meta: Any, rows: Iterator[list[Any]]) -> None:
    quote = connection.ops.quote_name
    target = (
        f"{quote(meta.db_table)} ({', '.join(quote(each.column) for each in meta.concrete_fields)})"
    )
    if connection.vendor == "postgresql":
        with cursor.copy(f"COPY {target} FROM STDIN") as copy:
            for row in rows:
                copy.write_row(row)
    else:
        places = ", ".join(["%s"] * len(meta.concrete_fields))
        cursor.executemany(f"INSERT INTO {target} VALUES ({places})", list(rows))
