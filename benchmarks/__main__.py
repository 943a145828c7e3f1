"""Every target as a ratio within one run: `python -m benchmarks [--quick] [PART …]`.

It makes and drops databases of its own on the PostgreSQL server of DATABASE_URL, as a superuser,
and a queue of its own on the Redis server of CELERY_BROKER_URL.
"""

import argparse
import os
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path

from benchmarks.table import PARTS, Bench, Line


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"of {', '.join(PARTS)}; by default all")
    parser.add_argument("--quick", action="store_true", help="a tenth of every size")
    parser.add_argument("--readings", type=int, default=0, help="for cells; 10,000,000 by default")
    options = parser.parse_args()
    os.environ.setdefault("DATABASE_URL", "postgres://postgres@127.0.0.1:5432/postgres")
    os.environ.setdefault("CELERY_BROKER_URL", "redis://127.0.0.1:6379/0")
    print("| Work | Measured | Ratio | Target | Met |\n|---|---|---|---|---|", flush=True)
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        bench = Bench(stack, folder, scale=0.1 if options.quick else 1, readings=options.readings)
        for name in options.parts or PARTS:
            print(f"{name}…", file=sys.stderr)
            for line in PARTS[name](bench):
                print(_row(line), flush=True)


def _row(line: Line) -> str:
    ratio = "" if line.ratio is None else f"{line.ratio:.2f}"
    cells = (line.work, line.measured, ratio, line.target, "yes" if line.is_met else "NO")
    return f"| {' | '.join(cells)} |"


main()
