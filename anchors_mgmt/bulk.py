"""Inserting and reading many rows at the database's own speed.

`bulk_create` spends most of its time building SQL for each value. This sends the same rows by
COPY on PostgreSQL and by one prepared statement on SQLite.
"""

import gc
import json
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache
from itertools import islice
from typing import Any, TypeVar

from django.db import DEFAULT_DB_ALIAS, connection, connections, models
from django.db.models.base import ModelState

T = TypeVar("T")
M = TypeVar("M", bound=models.Model)

_USUAL_THRESHOLD = gc.get_threshold()[0]


def batches(items: Iterable[T], size: int) -> Iterator[list[T]]:
    remaining = iter(items)
    while batch := list(islice(remaining, size)):
        yield batch


@contextmanager
def collecting_seldom() -> Iterator[None]:
    """Python looks for cycles after every 700 new objects, which takes a tenth of an import."""
    gc.set_threshold(1_000_000)
    try:
        yield
    finally:
        gc.set_threshold(_USUAL_THRESHOLD)


def unsaved(model: type[M], /, **columns: Any) -> M:
    """`model(**columns)` but much quicker. A relation is given by its id."""
    fixed, computed = _defaults(model)
    record = model.__new__(model)
    record.__dict__ = values = fixed | columns
    values["_state"] = ModelState()
    for name, make in computed.items():
        if name not in columns:
            values[name] = make()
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


def loaded(records: models.QuerySet[M], *deferred: str) -> list[M]:
    """`list(records.defer(*deferred))` but quicker. It fetches no related record."""
    model, found = records.model, []
    names = [each.attname for each in model._meta.concrete_fields if each.name not in deferred]
    for row in records.values_list(*names):
        record, state = model.__new__(model), ModelState()
        state.adding, state.db = False, DEFAULT_DB_ALIAS
        record.__dict__ = dict(zip(names, row, strict=True), _state=state)
        found.append(record)
    return found


def with_ids(records: models.QuerySet[M], ids: Iterable[int]) -> Iterator[models.QuerySet[M]]:
    """In parts. Django prepares each listed id by itself, so an unbroken run goes as a range."""
    for some in batches(sorted(set(ids)), 2000):
        is_run = some[-1] - some[0] < len(some)
        yield (
            records.filter(pk__range=(some[0], some[-1])) if is_run else records.filter(pk__in=some)
        )


def insert_all(records: Iterable[models.Model]) -> None:
    """Records of one model, inside a transaction. Each gets its id, as from `bulk_create`."""
    for batch in batches(records, 5000):
        meta, rows = batch[0]._meta, list(map(vars, batch))
        with connection.cursor() as cursor, connection.wrap_database_errors:
            if meta.auto_field:
                for row, pk in zip(rows, _new_ids(cursor, meta.db_table, len(batch)), strict=True):
                    row[meta.pk.attname] = pk
            columns = {each: [row[each.attname] for row in rows] for each in meta.concrete_fields}
            _send(cursor, meta.db_table, columns)
        for record in batch:
            record._state.adding, record._state.db = False, DEFAULT_DB_ALIAS


def insert_columns(model: type[models.Model], **columns: Sequence[Any]) -> None:
    """For rows that nobody needs as records. Fields that are left out are null."""
    fields = {model._meta.get_field(name): values for name, values in columns.items()}
    with connection.cursor() as cursor, connection.wrap_database_errors:
        _send(cursor, model._meta.db_table, fields)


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


def _adapted(field: Any, values: Sequence[Any]) -> Sequence[Any]:
    if isinstance(field, models.JSONField):
        encode = (field.encoder or json.JSONEncoder)().encode
        return [None if value is None else encode(value) for value in values]
    if isinstance(field, models.DateField):
        # The connection itself, since its proxy is slow to ask for each value.
        own = connections[DEFAULT_DB_ALIAS]
        as_stored = {value: field.get_db_prep_save(value, own) for value in set(values)}
        return [as_stored[value] for value in values]
    return values


def _send(cursor: Any, table: str, columns: Mapping[Any, Sequence[Any]]) -> None:
    # A null takes longer to send than any value, and most columns of a ledger hold nothing else.
    filled = {
        field.column: _adapted(field, values)
        for field, values in columns.items()
        if values.count(None) < len(values)
    }
    if not filled:
        return
    quote, rows = connection.ops.quote_name, zip(*filled.values(), strict=True)
    target = f"{quote(table)} ({', '.join(map(quote, filled))})"
    if connection.vendor == "postgresql":
        with cursor.copy(f"COPY {target} FROM STDIN") as copy:
            for row in rows:
                copy.write_row(row)
    else:
        places = ", ".join(["%s"] * len(filled))
        cursor.executemany(f"INSERT INTO {target} VALUES ({places})", list(rows))
