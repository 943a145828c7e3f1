"""Furnishes a real installation for the browser tests: `python -m tests.field.slopes`."""

import json
import subprocess
import sys
from datetime import date
from pathlib import Path

PASSWORD = "steep-slope-42"
# Rows and columns. Each test has a site of its own, so that they can share a server.
SLOPES = (
    {"Forty": (4, 10), "Slips": (2, 8)}
    | dict.fromkeys(
        (
            "Photos",
            "Expiry",
            "Shared",
            "Refusal",
            "Full",
            "Jack",
            "Days",
            "Drone",
            "Shown",
            "Access",
        ),
        (2, 3),
    )
    | {"Gauges": (2, 3)}
)
SLOPES["Lost"] = SLOPES["Ground"] = (2, 3)


def furnish(installation):
    """Gives the ids of the sites by name, and of their anchors by number."""
    done = subprocess.run(
        [sys.executable, "-m", __name__],
        cwd=Path(__file__).parents[2],
        env=installation.env | {"DJANGO_SETTINGS_MODULE": "anchors_mgmt.config.settings"},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def _main():
    from django.contrib.auth.hashers import make_password

    from anchors_mgmt.register.writes.anchors import AnchorEdit, save_anchors
    from inspections.writes.jacks import save_jack
    from inspections.writes.photos import add_photo
    from tests.estate import USUAL_ANCHOR, Estate, picture

    estate, ids = Estate("Roads"), {}
    for role, name in (("owner", "chief"), ("inspector", "aoki"), ("inspector", "baba")):
        estate.member(role, name)
    estate.organisation.members.update(password=make_password(PASSWORD))
    save_jack(
        estate.actor, {"name": "CH-70", "ram_area_cm2": 125, "calibrated_on": date(2020, 4, 1)}
    )
    for name, (rows, columns) in SLOPES.items():
        site = estate.site(name)
        places = [(row + 1, column + 1) for row in range(rows) for column in range(columns)]
        edits = [
            AnchorEdit(
                site,
                USUAL_ANCHOR | {"number": f"{r}-{c}", "row": r, "column": c, "head": "GC"[c == 2]},
            )
            for r, c in places
        ]
        anchors = save_anchors(estate.actor, edits).anchors
        last = estate.inspect(anchors[0], date(2020, 5, 1), "cap:rust", "grease:red_brown")
        add_photo(estate.actor, last, anchors[0], "2020.jpg", picture())
        ids[name] = {"id": site.pk} | {each.number: each.pk for each in anchors}
        # These have an anchor in each condition.
        if name in ("Shown", "Access", "Gauges"):
            for anchor, force in zip(anchors[1:], (450, 520, 548), strict=False):
                estate.inspect(anchor, date(2020, 5, 1), "none", force=force)
    print(json.dumps(ids))


if __name__ == "__main__":
    import django

    django.setup()
    _main()
