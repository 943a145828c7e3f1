"""Writing a backup while the server goes on working."""

import os
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any, NamedTuple
from zipfile import ZipFile

from django.conf import settings
from django.core.files.storage import default_storage
from django.db import connection, models, transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from anchors_mgmt.backup import archive, rows, schema
from anchors_mgmt.media.checking import has_sha256, is_whole
from anchors_mgmt.refusal import Refusal

Progress = Callable[[str], object]


class Written(NamedTuple):
    manifest: archive.Manifest
    # Files that a record names, but the storage does not have whole.
    missing: list[str]


def write_backup(path: Path, progress: Progress = lambda _name: None) -> Written:
    """`path` appears whole or not at all. `progress` is told the name of each table."""
    _check_place(path)
    with _replacing(path) as file, ZipFile(file, "w", compresslevel=3) as output:
        with _snapshot():
            migrations, created_at = schema.applied_migrations(), timezone.now()
            tables, named = {}, dict[str, str]()
            for name, model in schema.tables_of(migrations).items():
                progress(name)
                tables[name] = _add_table(output, name, model)
                named.update(_files_named_by(model))
        # A file is stored before its record is committed, so all that the snapshot names is there.
        media = dict(_add_media(output))
        manifest = archive.Manifest(
            release=archive.this_release(),
            created_at=created_at,
            migrations=sorted(migrations),
            tables=tables,
            media=media,
        )
        text = manifest.model_dump_json(indent=1).encode()
        archive.add_member(output, archive.MANIFEST, [text], compress=True)
    whole = {name for name in named.keys() & media.keys() if is_whole(media[name], named[name])}
    return Written(manifest, sorted(named.keys() - whole))


def _check_place(path: Path) -> None:
    place = {"file": path}
    if not path.parent.is_dir():
        raise Refusal(_("The folder for %(file)s does not exist.") % place)
    if path.resolve().is_relative_to(Path(settings.MEDIA_ROOT).resolve()):
        raise Refusal(_("%(file)s is inside the media folder. Choose another place.") % place)
    if path.exists() and not (path.is_file() and (_is_blank(path) or archive.is_backup(path))):
        raise Refusal(_("%(file)s exists and is no backup, so it is not replaced.") % place)


def _is_blank(path: Path) -> bool:
    return path.stat().st_size == 0


@contextmanager
def _replacing(path: Path) -> Iterator[IO[bytes]]:
    """The file is readable by its owner alone, as it holds the hashes of passwords."""
    path = path.resolve()
    descriptor, draft = tempfile.mkstemp(dir=path.parent, prefix=".karte-", suffix=".part")
    try:
        with os.fdopen(descriptor, "wb") as file:
            yield file
            file.flush()
            os.fsync(descriptor)
        Path(draft).replace(path)
    finally:
        Path(draft).unlink(missing_ok=True)


@contextmanager
def _snapshot() -> Iterator[None]:
    """Every read inside sees the same moment, and no writer waits for it."""
    if connection.vendor == "postgresql":
        with transaction.atomic(durable=True), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            yield
        return
    # Not `atomic`, which is set to take SQLite's write lock at once.
    with connection.cursor() as cursor:
        cursor.execute("BEGIN DEFERRED")
        try:
            yield
        finally:
            connection.connection.rollback()


def _add_table(output: ZipFile, name: str, model: Any) -> archive.Table:
    counts = []

    def chunks() -> Iterator[bytes]:
        for lines in rows.dump(model):
            counts.append(len(lines))
            yield "\n".join([*lines, ""]).encode()

    sha256 = archive.add_member(output, archive.table_member(name), chunks(), compress=True)
    columns = list(rows.fields_of(model))
    return archive.Table(
        columns=columns, rows=sum(counts), last_id=rows.last_id(model), sha256=sha256
    )


def _files_named_by(model: Any) -> Iterator[tuple[str, str]]:
    """Each with the checksum that its record holds, if any."""
    for field in rows.fields_of(model).values():
        if isinstance(field, models.FileField):
            sha256 = "sha256" if has_sha256(model, field.name) else models.Value("")
            files = model._base_manager.values_list(field.attname, sha256)
            yield from (file for file in files.iterator(rows.BATCH) if file[0])


def _add_media(output: ZipFile) -> Iterator[tuple[str, str]]:
    """All that is stored, named by a record or not: the history names removed photos."""
    for name in filter(archive.is_safe, _stored_files("")):
        try:
            file = default_storage.open(name)
        except FileNotFoundError:
            continue
        with file:
            member = archive.media_member(name)
            yield name, archive.add_member(output, member, file.chunks(2**20), compress=False)


def _stored_files(folder: str) -> Iterator[str]:
    try:
        folders, files = default_storage.listdir(folder)
    except FileNotFoundError:
        return
    yield from (folder + name for name in sorted(files))
    for name in sorted(folders):
        yield from _stored_files(f"{folder}{name}/")
