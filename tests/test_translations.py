import re
from collections import Counter

import polib

from scripts.translations import CATALOGUES, ROOT, SOURCES, strings_in_use

PLACEHOLDER = re.compile(r"%\(\w+\)s")


def catalogued():
    return [entry for path in CATALOGUES.glob("*.po") for entry in polib.pofile(str(path))]


def test_every_string_in_use_has_one_translation_and_no_other_does():
    translated = Counter(each.msgid_with_context for each in catalogued() if each.translated())
    in_use = Counter(each.msgid_with_context for each in strings_in_use())
    assert translated == in_use, "Run scripts/translations.py, then translate what it lists."


def test_a_string_inside_an_f_string_is_translated_though_gettext_cannot_see_it():
    code = "".join(path.read_text() for name in SOURCES for path in (ROOT / name).rglob("*.py"))
    hidden = set(re.findall(r"\{_\('([^']+)'\)", code))
    assert hidden
    assert hidden - {entry.msgid for entry in catalogued()} == set()


def test_a_translation_keeps_its_placeholders():
    for entry in catalogued():
        japanese = entry.msgstr or entry.msgstr_plural[0]
        assert set(PLACEHOLDER.findall(japanese)) == set(PLACEHOLDER.findall(entry.msgid)), (
            entry.msgid
        )
