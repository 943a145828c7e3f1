"""Prints what `liftoff-curve` makes of rough simulated tests.

python -m benchmarks.curve_accuracy [RECORDS]
"""

import sys

from benchmarks.force_accuracy import print_row
from tests.calc_core.maintenance.rough_jack_simulator import EFFECTS, PULL_OUTS, verdicts

COLUMNS = ("right", "review", "wrong", "slipped")


def main(count: int) -> None:
    rows = [
        ("clean", (), 0),
        *((effect, (effect,), 0) for effect in EFFECTS),
        ("any two effects", (), 2),
        *((effect, (effect,), 0) for effect in PULL_OUTS),
        *((f"{effect} and one effect", (effect,), 1) for effect in PULL_OUTS),
    ]
    print("| Record | Trusted, within 5% | Review | Trusted, not within 5% | Slipped |")
    for name, effects, mixed in rows:
        shares = verdicts(count, *effects, mixed=mixed)
        print_row(
            name.replace("pull_", "pull-").replace("_", " ").capitalize(),
            [shares[each] for each in COLUMNS],
        )


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 400)
