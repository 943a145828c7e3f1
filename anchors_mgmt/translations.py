"""Compiles the translations. The build hook runs this file too, so it needs no Django."""

import os
from pathlib import Path

import polib

LOCALE_DIR = Path(__file__).parent / "locale"
JAPANESE_DIR = LOCALE_DIR / "ja"
COMPILED = JAPANESE_DIR / "LC_MESSAGES" / "django.mo"


def compile_translations() -> None:
    merged = polib.POFile()
    merged.metadata = {
        "Content-Type": "text/plain; charset=UTF-8",
        "Plural-Forms": "nplurals=1; plural=0;",
    }
    for part in sorted(JAPANESE_DIR.glob("*.po")):
        merged.extend(polib.pofile(str(part)).translated_entries())
    COMPILED.parent.mkdir(parents=True, exist_ok=True)
    # Written aside, because another process may be reading the old file.
    draft = COMPILED.with_name(f"{os.getpid()}.mo")
    merged.save_as_mofile(str(draft))
    draft.replace(COMPILED)


def compile_if_stale() -> None:
    newest = max((part.stat().st_mtime for part in JAPANESE_DIR.glob("*.po")), default=0)
    if not COMPILED.exists() or COMPILED.stat().st_mtime < newest:
        compile_translations()
