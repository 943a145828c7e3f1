"""The tables that a set of migrations makes, and bringing a store to them."""

from collections.abc import Collection, Iterable
from typing import Any

from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.utils.translation import gettext as _

from anchors_mgmt.refusal import Refusal

Key = tuple[str, str]
# Historical models, by table name.
Tables = dict[str, Any]


def applied_migrations() -> set[Key]:
    applied = set(MigrationRecorder(connection).applied_migrations())
    if unknown(applied):
        raise Refusal(_("The database is from a newer release. Upgrade first."))
    return applied


def unknown(migrations: Iterable[Key]) -> set[Key]:
    loader = MigrationLoader(None)
    squashed = {key for each in loader.replacements.values() for key in each.replaces}
    return set(migrations) - loader.graph.nodes.keys() - squashed


def tables_of(migrations: Collection[Key]) -> Tables:
    loader = MigrationLoader(None)
    state = loader.project_state([key for key in migrations if key in loader.graph.nodes])
    models = state.apps.get_models(include_auto_created=True)
    stored = [each for each in models if each._meta.managed and not each._meta.proxy]
    return {each._meta.db_table: each for each in sorted(stored, key=lambda m: m._meta.db_table)}


def migrate_empty_store_to(wanted: set[Key]) -> None:
    """Always forwards, since a migration need not be reversible."""
    if not applied_migrations() <= wanted:
        drop_tables()
    executor = MigrationExecutor(connection)
    leaves = executor.loader.graph.leaf_nodes()
    plan = [
        (migration, backwards)
        for migration, backwards in executor.migration_plan(leaves)
        if (migration.app_label, migration.name) in wanted
    ]
    if plan:
        executor.migrate(leaves, plan)


def drop_tables() -> None:
    """Ours only: a PostgreSQL database may hold others."""
    tables = tables_of(applied_migrations())
    with connection.schema_editor() as editor:
        for name in tables:
            editor.execute(editor.sql_delete_table % {"table": editor.quote_name(name)})
        MigrationRecorder(connection).flush()
