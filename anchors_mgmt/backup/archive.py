"""The backup file: a ZIP of tables and media, with a manifest that vouches for each."""

import hashlib
import json
import re
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path
from typing import IO, Annotated, Any
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile

from django.utils.translation import gettext as _
from pydantic import AwareDatetime, BaseModel, Field, ValidationError

from anchors_mgmt.refusal import Refusal

FORMAT = "anchor-karte-backup"
FORMAT_VERSION = 1
MANIFEST = "manifest.json"

_UNSAFE = re.compile(r"[\x00-\x1f\\\ud800-\udfff]|(^|/)\.{0,2}(/|$)")
# What zipfile raises on a broken archive, an encrypted one, or one of an unknown method.
_BROKEN = (BadZipFile, zlib.error, EOFError, ValueError, RuntimeError, OSError)


class Table(BaseModel):
    columns: list[str]
    rows: int
    # The highest id ever given out. History and links still name the ids of deleted records.
    last_id: Annotated[int, Field(ge=0, lt=2**63)] | None
    sha256: str


class Manifest(BaseModel):
    format: str = FORMAT
    format_version: int = FORMAT_VERSION
    release: str
    created_at: AwareDatetime
    migrations: list[tuple[str, str]]
    tables: dict[str, Table]
    # Each file's SHA-256, by its name in the storage.
    media: dict[str, str]

    @property
    def rows(self) -> int:
        return sum(table.rows for table in self.tables.values())

    @property
    def checksums(self) -> dict[str, str]:
        tables = {table_member(name): table.sha256 for name, table in self.tables.items()}
        return tables | {media_member(name): sha256 for name, sha256 in self.media.items()}


def this_release() -> str:
    return version("anchor-karte")


def table_member(name: str) -> str:
    return f"tables/{name}.jsonl"


def media_member(name: str) -> str:
    return f"media/{name}"


def is_safe(name: str) -> bool:
    """A relative path that cannot leave its folder."""
    return not _UNSAFE.search(name)


def sha256_of(file: Any) -> str:
    digest = hashlib.sha256()
    while chunk := file.read(2**20):
        digest.update(chunk)
    return digest.hexdigest()


def add_member(archive: ZipFile, name: str, chunks: Iterable[bytes], *, compress: bool) -> str:
    """Gives its SHA-256."""
    archive.compression = ZIP_DEFLATED if compress else ZIP_STORED
    digest = hashlib.sha256()
    with archive.open(name, "w", force_zip64=True) as member:
        for chunk in chunks:
            digest.update(chunk)
            member.write(chunk)
    return digest.hexdigest()


def is_backup(path: Path) -> bool:
    with path.open("rb") as file:
        try:
            _open(file)
        except Refusal:
            return False
    return True


@contextmanager
def verified(path: Path) -> Iterator[tuple[ZipFile, Manifest]]:
    """Opens a backup after reading all of it, so that a bad one is refused before any write."""
    with path.open("rb") as file:
        archive, said = _open(file)
        manifest = _manifest(said)
        _verify(archive, manifest)
        yield archive, manifest


def damaged(place: object) -> Refusal:
    return Refusal(_("The backup is damaged: %(place)s") % {"place": place})


def too_new(release: object) -> Refusal:
    message = _("The backup is from a newer release (%(theirs)s) than this (%(ours)s). Upgrade.")
    return Refusal(message % {"theirs": release, "ours": this_release()})


def _open(file: IO[bytes]) -> tuple[ZipFile, dict[str, Any]]:
    try:
        archive = ZipFile(file)
        said = json.loads(archive.read(MANIFEST))
    except (*_BROKEN, KeyError):
        said = None
    if not isinstance(said, dict) or said.get("format") != FORMAT:
        raise Refusal(_("This file is no backup of Anchor Karte, or it is damaged or cut short."))
    return archive, said


def _manifest(said: dict[str, Any]) -> Manifest:
    """The versions come first, since a newer manifest may have any shape."""
    is_newer_format = _numbers(said.get("format_version")) > [FORMAT_VERSION]
    if is_newer_format or _numbers(said.get("release")) > _numbers(this_release()):
        raise too_new(said.get("release"))
    try:
        return Manifest.model_validate(said)
    except ValidationError:
        raise damaged(MANIFEST) from None


def _numbers(release: object) -> list[int]:
    found = re.match(r"[0-9]{1,9}(\.[0-9]{1,9})*", str(release))
    return [int(part) for part in found[0].split(".")] if found else []


def _verify(archive: ZipFile, manifest: Manifest) -> None:
    names, checksums = archive.namelist(), manifest.checksums
    for name in (*names, *checksums):
        if not is_safe(name):
            raise Refusal(_("The backup holds an unsafe file name: %(name)r") % {"name": name})
    if unmatched := set(names) ^ {MANIFEST, *checksums}:
        raise damaged(min(unmatched))
    for name, sha256 in checksums.items():
        try:
            with archive.open(name) as member:
                is_whole = sha256_of(member) == sha256
        except _BROKEN:
            is_whole = False
        if not is_whole:
            raise damaged(name)
