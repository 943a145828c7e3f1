"""Reading a backup into an empty store: wholly, or not at all."""

from contextlib import ExitStack
from pathlib import Path
from typing import Any
from zipfile import ZipFile

from django.core.exceptions import ValidationError
from django.core.files import File
from django.core.files.storage import default_storage
from django.core.management import call_command
from django.db import DatabaseError, IntegrityError, connection, transaction
from django.utils.translation import gettext as _

from anchors_mgmt.backup import archive, rows, schema
from anchors_mgmt.backup.saving import Progress
from anchors_mgmt.refusal import Refusal

# What migrating, a failed sign-in or a command that only reads leaves in a store that nobody uses.
_INCIDENTAL_APPS = ("auth", "axes", "contenttypes", "sessions")
_INCIDENTAL_TABLES = (
    *("accounts_organisation", "accounts_change"),
    # And a server that was started before anyone thought of restoring.
    *("jobs_heartbeat", "jobs_servicestatus"),
)


def restore_backup(path: Path, progress: Progress = lambda _name: None) -> archive.Manifest:
    """Loads the rows into the tables of their own release, and migrates them from there."""
    _require_empty(schema.tables_of(schema.applied_migrations()))
    with archive.verified(path) as (source, manifest), ExitStack() as undo:
        tables, files = _tables_for(manifest), _files_lacking(manifest)
        for name in files:
            undo.callback(default_storage.delete, name)
            with source.open(archive.media_member(name)) as member:
                default_storage.save(name, File(member, name))
        schema.migrate_empty_store_to(set(manifest.migrations))
        _load(source, manifest, tables, progress)
        undo.callback(schema.drop_tables)
        call_command("migrate", verbosity=0, interactive=False)
        undo.pop_all()
    return manifest


def _require_empty(tables: schema.Tables) -> None:
    for name, model in tables.items():
        is_incidental = model._meta.app_label in _INCIDENTAL_APPS or name in _INCIDENTAL_TABLES
        if not is_incidental and model._base_manager.exists():
            message = _(
                "This store already holds data. "
                "Restore into a new KARTE_DATA_DIR or an empty database."
            )
            raise Refusal(message)


def _tables_for(manifest: archive.Manifest) -> schema.Tables:
    if schema.unknown(manifest.migrations):
        raise archive.too_new(manifest.release)
    tables = schema.tables_of(manifest.migrations)
    expected = {name: sorted(rows.fields_of(model)) for name, model in tables.items()}
    held = {name: sorted(table.columns) for name, table in manifest.tables.items()}
    for name in sorted(expected | held):
        if expected.get(name) != held.get(name):
            raise archive.damaged(archive.table_member(name))
    return tables


def _files_lacking(manifest: archive.Manifest) -> list[str]:
    """The same file may be there already: a move to PostgreSQL keeps its media folder."""
    lacking = []
    for name, sha256 in manifest.media.items():
        if not default_storage.exists(name):
            lacking.append(name)
            continue
        with default_storage.open(name) as file:
            if archive.sha256_of(file) != sha256:
                message = _("The media folder already holds another file called %(name)s.")
                raise Refusal(message % {"name": name})
    return lacking


def _load(
    source: ZipFile, manifest: archive.Manifest, tables: schema.Tables, progress: Progress
) -> None:
    names = [connection.ops.quote_name(name) for name in tables]
    with connection.constraint_checks_disabled(), transaction.atomic(), connection.cursor() as sql:
        if connection.vendor == "postgresql" and names:
            sql.execute(f"LOCK TABLE {', '.join(names)} IN EXCLUSIVE MODE")
        # Again, now that no one else can write.
        _require_empty(tables)
        for name in names:
            sql.execute(f"DELETE FROM {name}")
        for name, model in tables.items():
            progress(name)
            _load_table(source, name, manifest.tables[name], model)
        if connection.vendor == "postgresql":
            # Or the first pages would be planned as for empty tables.
            for name in names:
                sql.execute(f"ANALYZE {name}")
        try:
            connection.check_constraints()
        except IntegrityError as error:
            raise archive.damaged(error) from None


def _load_table(source: ZipFile, name: str, table: archive.Table, model: Any) -> None:
    member = archive.table_member(name)
    try:
        with source.open(member) as lines:
            rows.load(model, table.columns, lines)
    except (ValueError, TypeError, LookupError, OverflowError, ValidationError):
        raise archive.damaged(member) from None
    except DatabaseError as error:
        message = _("The database does not take %(table)s: %(error)s")
        raise Refusal(message % {"table": name, "error": error}) from None
    if model._base_manager.count() != table.rows:
        raise archive.damaged(member)
    rows.continue_ids_after(model, table.last_id)
