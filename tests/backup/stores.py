import hashlib
import json
import shutil
from zipfile import ZipFile

from django.apps import apps
from django.core.management import call_command


def all_rows():
    """Through today's models, which the backup does not use."""
    models = apps.get_models(include_auto_created=True)
    return {each._meta.label: list(each._base_manager.order_by("pk").values()) for each in models}


def all_files(media):
    files = (path for path in media.rglob("*") if path.is_file())
    return {str(path.relative_to(media)): path.read_bytes() for path in files}


def empty_the_store(media):
    call_command("flush", interactive=False, verbosity=0)
    shutil.rmtree(media, ignore_errors=True)


def members_of(backup):
    with ZipFile(backup) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    return json.loads(members.pop("manifest.json")), members


def altered(backup, members=None, vouched=False, **said):
    """A copy with other members (None drops one) or another manifest."""
    manifest, held = members_of(backup)
    for name, content in (members or {}).items() if vouched else ():
        folder, _, rest = name.partition("/")
        sha256 = hashlib.sha256(content).hexdigest()
        if folder == "media":
            manifest["media"][rest] = sha256
        else:
            manifest["tables"][rest.removesuffix(".jsonl")]["sha256"] = sha256
    copy = backup.with_name("altered.karte")
    with ZipFile(copy, "w") as archive:
        archive.writestr("manifest.json", json.dumps(manifest | said))
        for name, content in (held | (members or {})).items():
            if content is not None:
                archive.writestr(name, content)
    return copy
