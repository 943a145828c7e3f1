import os
import random

import pytest
from django.db import transaction

from anchors_mgmt.refusal import Refusal
from inspections.exchange.kinds import import_file
from tests.exchange.helpers import findings, forces, stored
from tests.exchange.shaped_estates import NUMBERS, SHAPES, SITE, Writer

SEEDS = range(int(os.environ.get("SHAPE_SEEDS", "6")))
UNKNOWN_WORDS = {"いつ", "現況", "ふた"}


def is_read(estate, data):
    try:
        return not import_file(estate.actor, "auto", data).problems
    except Refusal:
        return False


def close_to(records):
    return [(number, day, pytest.approx(force_kn, abs=1)) for number, day, force_kn in records]


@pytest.mark.parametrize("shape", SHAPES, ids=lambda shape: shape.__name__)
def test_an_estate_in_any_shape_reads_back_the_same_or_is_refused(estate, shape):
    rows = (f"{SITE},{number},{number.replace('-', ',')},EHD5-4H,380" for number in NUMBERS)
    estate.import_text("anchors", "\n".join(["site,number,row,column,spec,design_force_kn", *rows]))
    keys = ("site", "number", "spec", "design_force_kn")
    anchors = stored(estate, "anchors", *keys)
    for seed in SEEDS:
        writer = Writer(random.Random(f"{shape.__name__} {seed}"))
        written = shape(writer)
        with transaction.atomic():
            if is_read(estate, written.data):
                readings = stored(estate, "loadcells", "number", "measured_at", "force_kn")
                readings = sorted((number, at[:10], force_kn) for number, at, force_kn in readings)
                assert forces(estate) == close_to(written.forces), seed
                assert readings == close_to(written.readings), seed
                assert findings(estate) == written.findings, seed
                assert stored(estate, "anchors", *keys) == anchors, seed
            else:
                assert UNKNOWN_WORDS.intersection(writer.word.values()), seed
            transaction.set_rollback(True)
