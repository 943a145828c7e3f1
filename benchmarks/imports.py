"""The same made-up ledger through our import and through django-import-export."""

import random

import tablib
from import_export import fields, widgets
from import_export.resources import ModelResource

from anchors_mgmt.register.models import Anchor
from anchors_mgmt.register.writes.sites import save_site
from benchmarks.estate import operator
from benchmarks.inside import peak_megabytes
from benchmarks.timing import timed
from inspections.exchange.kinds import import_file

HEADER = (
    "site,number,row,column,spec,head,design_force_kn,lockoff_force_kn,free_length_m,bond_length_m,"
    "bond_diameter_mm,ground_friction_mpa,inclination_deg,slip_angle_deg,installed_on,remarks"
)


def ledger(rows: int, site_prefix: str) -> str:
    chance, lines = random.Random(1), [HEADER]
    for index in range(rows):
        site, (row, column) = index // 300 + 1, divmod(index % 300, 30)
        place = f"{site_prefix}{site},{row + 1}-{column + 1},{row + 1},{column + 1}"
        sizes = f"{chance.randrange(440, 480)},{chance.randrange(50, 250) / 10},6,90,0.6,44.7"
        lines.append(f"{place},EHD5-4H,G,383.8,{sizes},{20 + row},2016-03-18,")
    return "\n".join(lines)


def ours(rows: int) -> dict[str, float]:
    data, actor = ledger(rows, "Slope ").encode(), operator()
    _clock, cpu = timed(lambda: import_file(actor, "anchors", data))
    assert Anchor.objects.count() == rows
    return {"rows_per_s": rows / cpu * 1000, "mb": peak_megabytes()}


def inspections_seconds(anchors: int) -> float:
    """After `ours`: three inspections of every anchor, with a lift-off test of every twentieth."""
    chance, actor = random.Random(1), operator()
    names = [",".join(line.split(",")[:2]) for line in ledger(anchors, "Slope ").split("\n")[1:]]
    files = []
    for day in ("2016-06-01", "2020-06-01", "2024-06-01"):
        seen = (f"{name},{day},,none" for name in names)
        tested = (f"{name},{day},{chance.gauss(450, 25):.1f}" for name in names[::20])
        files.append(("findings", ["site,number,inspected_on,part,finding", *seen]))
        files.append(("liftoffs", ["site,number,tested_on,liftoff_force_kn", *tested]))

    def import_all() -> None:
        for kind, lines in files:
            assert import_file(actor, kind, "\n".join(lines).encode()).created == len(lines) - 1

    return timed(import_all)[1] / 1000


class Fastest(ModelResource):
    """No validation, history, assessment or diff, and the site as a plain id."""

    site = fields.Field("site_id", "site", widgets.IntegerWidget())
    number_key = fields.Field("number_key", "number")

    class Meta:
        model = Anchor
        fields = (*HEADER.split(","), "number_key")
        import_id_fields = ("site", "number_key")
        use_bulk, batch_size, skip_diff, skip_html_diff = True, 1000, True, True


def theirs(rows: int) -> float:
    for site in range(rows // 300 + 1):
        save_site(operator(), {"name": f"Slope {site}"})
    data = ledger(rows, "")
    _clock, cpu = timed(
        lambda: Fastest().import_data(tablib.Dataset().load(data, "csv"), raise_errors=True)
    )
    assert Anchor.objects.count() == rows
    return rows / cpu * 1000
