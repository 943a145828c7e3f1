import re
from pathlib import Path

ROOT = Path(__file__).parents[1]


def test_each_pinned_package_has_its_licence_listed():
    pins = "".join((ROOT / f"requirements{end}.txt").read_text() for end in ("", "-map"))
    listed = set(re.findall(r"[\w-]+", (ROOT / "docs" / "licences.md").read_text()))
    assert set(re.findall(r"^([\w-]+)==", pins, re.MULTILINE)) - listed == set()


def test_the_recipes_name_files_that_exist():
    text = (ROOT / "docs" / "recipes.md").read_text()
    paths = re.findall(r"`([\w./]+(?:\.py|\.csv|\.md|/))`", text)
    folders = ("", "inspections/exchange/shapes", "inspections/vocabulary", "calc_core")
    assert len(paths) > 20
    assert [p for p in paths if not any((ROOT / each / p).exists() for each in folders)] == []
