"""A table's rows as lines of JSON that mean the same to SQLite and PostgreSQL."""

import base64
import json
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, time, timedelta
from itertools import islice
from typing import Any

from django.db import connection, models
from django.db.models.functions import Cast
from django.utils.duration import duration_iso_string

BATCH = 2000
# Fields whose values JSON holds as they are. A JSONField travels as its text, which keeps
# JSON's null apart from SQL's.
_PLAIN = (
    models.IntegerField,
    models.FloatField,
    models.BooleanField,
    models.CharField,
    models.TextField,
    models.FileField,
    models.JSONField,
)


def fields_of(model: Any) -> dict[str, Any]:
    return {each.column: each for each in model._meta.local_concrete_fields if not each.generated}


def _as_text(value: Any) -> str:
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, timedelta):
        return duration_iso_string(value)
    if isinstance(value, bytes | memoryview):
        return base64.b64encode(value).decode()
    return str(value)


_encode = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"), default=_as_text).encode


def dump(model: Any) -> Iterator[list[str]]:
    """Lines, a batch at a time."""
    columns = [
        Cast(each.attname, models.TextField())
        if isinstance(each, models.JSONField)
        else each.attname
        for each in fields_of(model).values()
    ]
    stored = model._base_manager.order_by(model._meta.pk.attname).values_list(*columns)
    lines = map(_encode, stored.iterator(BATCH))
    while batch := list(islice(lines, BATCH)):
        yield batch


def load(model: Any, columns: Sequence[str], lines: Iterable[bytes]) -> None:
    """Past the ORM, whose `auto_now` and defaults would change the values."""
    quote = connection.ops.quote_name
    target = f"{quote(model._meta.db_table)} ({', '.join(map(quote, columns))})"
    fields = fields_of(model)
    rows = _decoded([fields[column] for column in columns], lines)
    with connection.cursor() as cursor, connection.wrap_database_errors:
        if connection.vendor == "postgresql":
            with cursor.cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row)
        else:
            statement = f"INSERT INTO {target} VALUES ({', '.join(['%s'] * len(columns))})"
            while batch := list(islice(rows, BATCH)):
                cursor.executemany(statement, batch)


def _decoded(fields: Sequence[Any], lines: Iterable[bytes]) -> Iterator[list[Any]]:
    typed = [(at, each) for at, each in enumerate(fields) if not _is_plain(each)]
    database = connection.ops.connection  # The proxy costs a look-up at every use.
    for line in lines:
        row = json.loads(line.decode())
        for at, field in typed:
            row[at] = field.get_db_prep_save(field.to_python(row[at]), database)
        yield row


def _is_plain(field: Any) -> bool:
    return _is_plain(field.target_field) if field.is_relation else isinstance(field, _PLAIN)


def last_id(model: Any) -> int | None:
    """None where ids are not counted, or none was ever given."""
    if not model._meta.auto_field:
        return None
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            query = "SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s))"
            cursor.execute(query, _sequence(model))
        else:
            query = "SELECT max(seq) FROM sqlite_sequence WHERE name = %s"
            cursor.execute(query, [model._meta.db_table])
        return cursor.fetchone()[0] or None


def continue_ids_after(model: Any, given: int | None) -> None:
    if not model._meta.auto_field:
        return
    last = max(given or 0, model._base_manager.aggregate(last=models.Max("pk"))["last"] or 0)
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            statement = "SELECT setval(pg_get_serial_sequence(%s, %s), %s, %s)"
            cursor.execute(statement, [*_sequence(model), last or 1, last > 0])
        else:
            table = model._meta.db_table
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table])
            cursor.execute("INSERT INTO sqlite_sequence VALUES (%s, %s)", [table, last])


def _sequence(model: Any) -> list[str]:
    return [connection.ops.quote_name(model._meta.db_table), model._meta.auto_field.column]
