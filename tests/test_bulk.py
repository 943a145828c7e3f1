from datetime import date

import pytest
from django.db import IntegrityError, transaction

from anchors_mgmt.bulk import insert_all, unsaved
from anchors_mgmt.register.models import Anchor

AWKWARD = "tab\there\nline \\N \\ 髙"


def test_rows_come_back_as_they_went_in_and_ids_go_on(estate):
    first = estate.anchor("1")
    values = {
        "remarks": AWKWARD,
        "extra": {AWKWARD: [None, 0.1]},
        "installed_on": date(2004, 2, 29),
        "free_length_m": 0.1 + 0.2,
    }
    inserted = [Anchor(site=first.site, number=each, number_key=each, **values) for each in "23"]
    insert_all(inserted)
    for each in inserted:
        assert Anchor.objects.values("number", "row", *values).get(pk=each.pk) == values | {
            "number": each.number,
            "row": None,
        }
    assert Anchor.objects.create(site=first.site, number_key="4").pk > inserted[1].pk > first.pk


def test_a_constraint_still_holds(estate):
    first = estate.anchor("1")
    with pytest.raises(IntegrityError), transaction.atomic():
        insert_all([Anchor(site=first.site, number="1", number_key="1")])


def test_an_unsaved_record_is_as_django_makes_it_and_shares_no_default():
    ours, theirs = unsaved(Anchor, site_id=1, row=2), Anchor(site_id=1, row=2)
    assert vars(ours) | {"_state": None} == vars(theirs) | {"_state": None}
    assert ours._state.adding
    assert ours.extra is not unsaved(Anchor).extra
