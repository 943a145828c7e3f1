"""Whether there is anything for a panel to show.

Building a query takes Django several times as long as an index takes to answer it, and most of a
page's panels are empty. This builds each such question once. It is not scoped to an actor, so it
only ever spares a scoped read.
"""

from functools import cache
from typing import Any

from django.db import connection
from django.db.models import Model

# Stands for an id while the SQL is built.
_FIRST_PLACE = 2_000_000_000


def any_stored(model: type[Model], **lookups: Any) -> bool:
    """`filter(**lookups).exists()`. Each value is a record, or else a constant."""
    ids, shape = {}, []
    for place, (name, value) in enumerate(lookups.items(), _FIRST_PLACE):
        if isinstance(value, Model):
            ids[place], value = value.pk, place
        shape.append((name, value))
    sql, parameters = _query(model, tuple(shape))
    with connection.cursor() as cursor:
        cursor.execute(sql, [ids.get(each, each) for each in parameters])
        return cursor.fetchone() is not None


@cache
def _query(model: Any, lookups: tuple[tuple[str, Any], ...]) -> tuple[str, tuple[Any, ...]]:
    rows = model.objects.filter(**dict(lookups)).order_by().values("pk")[:1]
    return rows.query.sql_with_params()
