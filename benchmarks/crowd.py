"""Many people at once on a real server, on loopback, for a fixed time."""

import random
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import Any

import requests

from tests.processes import Browser


@dataclass
class Tally:
    requests: int = 0
    errors: int = 0
    notes: list[str] = field(default_factory=list)


def visit(url: str, person: dict[str, Any], until: float) -> Tally:
    """Reads two pages and records a finding, over and over. Each write has a note of its own."""
    chance, tally, browser = random.Random(person["email"]), Tally(), Browser(url)
    browser.sign_in(person["email"])
    while time.monotonic() < until:
        anchor, note = chance.choice(person["anchors"]), f"{person['email']} {tally.requests}"
        entry = f"/inspections/{person['draft']}/anchors/{anchor}/"
        tally.requests += 4
        try:
            browser.open(
                chance.choice(["/", "/anchors/", f"/sites/{person['site']}/"])
            ).raise_for_status()
            browser.open(f"/anchors/{anchor}/").raise_for_status()
            values = {
                "based_on": browser.field(entry, "based_on"),
                "plate": "rust",
                "plate_note": note,
            }
            saved = browser.submit(entry, follow=False, **values).status_code == 302
        except (requests.RequestException, TypeError):
            saved = False
        tally.notes += [note] if saved else []
        tally.errors += not saved
    return tally


def run_crowd(url: str, people: list[dict[str, Any]], seconds: int) -> Tally:
    until = time.monotonic() + seconds
    with ThreadPoolExecutor(len(people)) as pool:
        tallies = list(pool.map(lambda person: visit(url, person, until), people))
    notes = [note for each in tallies for note in each.notes]
    return Tally(
        sum(each.requests for each in tallies), sum(each.errors for each in tallies), notes
    )


def lost_or_doubled(sent: list[str], stored: list[str]) -> int:
    return (Counter(sent) - Counter(stored)).total() + (Counter(stored) - Counter(sent)).total()
