"""Brings the Japanese catalogues up to date with the code: `python scripts/translations.py [NAME]`.

A string stays in the file that holds it. A new one goes to NAME.po, or else to the file named
after the folder that uses it. Needs GNU gettext.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import polib

ROOT = Path(__file__).resolve().parent.parent
CATALOGUES = ROOT / "anchors_mgmt" / "locale" / "ja"
SOURCES = ("anchors_mgmt", "inspections", "lcc", "templates")
HEADER = {"Content-Type": "text/plain; charset=UTF-8", "Plural-Forms": "nplurals=1; plural=0;"}


def strings_in_use() -> polib.POFile:
    with tempfile.TemporaryDirectory() as folder:
        for name in SOURCES:
            unwanted = shutil.ignore_patterns("locale", "migrations", "static", "__pycache__")
            shutil.copytree(ROOT / name, Path(folder, name), ignore=unwanted)
        Path(folder, "locale").mkdir()
        command = [sys.executable, "-m", "django", "makemessages", "-l", "ja", "-v", "0"]
        environment = {k: v for k, v in os.environ.items() if k != "DJANGO_SETTINGS_MODULE"}
        subprocess.run([*command, "-e", "py,html,svg,txt"], cwd=folder, env=environment, check=True)
        return polib.pofile(str(Path(folder, "locale/ja/LC_MESSAGES/django.po")))


def area_of(entry: polib.POEntry) -> str:
    top, second, *_ = Path(entry.occurrences[0][0]).parts
    return second if top in ("anchors_mgmt", "templates") and "." not in second else top


def update(name: str | None) -> list[str]:
    """Gives the strings that still lack a translation."""
    used = {entry.msgid_with_context: entry for entry in strings_in_use()}
    files = {path.stem: list(polib.pofile(str(path))) for path in sorted(CATALOGUES.glob("*.po"))}
    for entries in files.values():
        entries[:] = [each for each in entries if used.pop(each.msgid_with_context, None)]
    for entry in used.values():
        files.setdefault(name or area_of(entry), []).append(entry)
        entry.occurrences = []
    for stem, entries in files.items():
        catalogue = polib.POFile(wrapwidth=0)
        catalogue.metadata = HEADER
        catalogue.extend(sorted(entries, key=lambda each: each.msgid_with_context))
        catalogue.save(str(CATALOGUES / f"{stem}.po"))
    return [each.msgid for entries in files.values() for each in entries if not each.translated()]


if __name__ == "__main__":
    for untranslated in update(sys.argv[1] if sys.argv[1:] else None):
        print(untranslated)
