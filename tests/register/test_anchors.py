from datetime import date, timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.utils import timezone

from anchors_mgmt.refusal import Refusal
from anchors_mgmt.register.models import Anchor
from anchors_mgmt.register.writes.anchors import AnchorEdit, retire_anchor, save_anchors
from anchors_mgmt.register.writes.makes import save_head, save_spec
from anchors_mgmt.register.writes.sites import retire_site, save_site
from tests.estate import Estate, assessed

DAY = date(2020, 5, 1)


def test_numbers_sort_naturally_and_stay_as_typed(estate):
    in_order = ["1-2", "1-10", "2", "007", "10-1", "A-9", "a-10", "B1"]
    for number in reversed(in_order):
        estate.anchor(number)
    assert [each["number"] for each in estate.export()] == in_order


def test_a_number_is_used_once_a_site_however_it_is_spelled(estate):
    estate.anchor("A-1")
    estate.anchor("A-1", estate.site("Other slope"))
    with pytest.raises(Refusal, match="already has an anchor"):
        estate.anchor("ａ－１")


@pytest.mark.parametrize(
    "values",
    [
        {"design_force_kn": 0},
        {"design_force_kn": float("nan")},
        {"lockoff_force_kn": -0.1},
        {"inclination_deg": 90.1},
        {"row": -1},
        {"remarks": "a\0b"},
    ],
)
def test_an_impossible_value_is_refused_by_field(estate, values):
    with pytest.raises(Refusal) as refused:
        estate.anchor(**values)
    assert [fault.field for fault in refused.value.faults] == list(values)


def test_a_grid_is_made_in_one_step(estate):
    site, client = estate.site(), estate.client("manager")
    grid = {
        "rows": 3,
        "columns": 12,
        "first_row": 1,
        "first_column": 1,
        "installed_precision": "day",
    }
    client.post(f"/sites/{site.pk}/grid/", grid | {"spec": "ehd5-4h", "head": "C"})
    assert site.anchors.filter(spec="EHD5-4H", head="C").count() == 36
    assert site.anchors.get(row=3, column=12).number == "3-12"
    again = client.post(f"/sites/{site.pk}/grid/", grid | {"first_row": 3})
    assert "already has an anchor 3-1" in again.text
    assert site.anchors.count() == 36


def test_an_edit_from_a_stale_form_is_refused_and_keeps_what_was_typed(estate):
    anchor, client = estate.anchor(), estate.client("manager")
    form = {"number": "1", "version": 1, "installed_precision": "day"}
    client.post(f"/anchors/{anchor.pk}/edit/", form | {"remarks": "first"})
    page = client.post(f"/anchors/{anchor.pk}/edit/", form | {"remarks": "second"}).text
    assert "Someone else changed" in page
    assert "second</textarea>" in page
    assert Anchor.objects.get().remarks == "first"


def test_anothers_anchor_cannot_be_edited_through_ones_own_site(estate):
    theirs = Estate("South").anchor()
    for site in (estate.site(), theirs.site):
        with pytest.raises(PermissionDenied):
            save_anchors(estate.actor, [AnchorEdit(site, {"remarks": "x"}, theirs)])


@pytest.mark.parametrize(("day", "old"), [(date(1989, 12, 31), True), (date(1990, 1, 1), False)])
def test_anchors_from_before_1990_are_flagged(estate, day, old):
    estate.anchor(installed_on=day)
    assert estate.export()[0]["old_type"] is old


def test_a_retired_anchor_keeps_its_records_and_leaves_the_totals(estate):
    anchor = estate.anchor()
    estate.inspect(anchor, DAY, "tendon:broken")
    with pytest.raises(Refusal, match="future"):
        retire_anchor(estate.actor, anchor, timezone.localdate() + timedelta(1), "Replaced")
    retire_anchor(estate.actor, anchor, DAY, "Replaced")
    assert (assessed(anchor).next_inspection_on, assessed(anchor).actions) == (None, [])
    assert (estate.site().status.anchors, anchor.findings.count()) == (0, 1)


def test_a_site_comes_back_with_the_anchors_that_went_with_it(estate):
    earlier, _later = estate.anchor("1"), estate.anchor("2")
    retire_anchor(estate.actor, earlier, date(2015, 1, 1), "Replaced")
    retire_site(estate.actor, estate.site(), DAY, "Road closed")
    assert estate.site().status.next_inspection_on is None
    retire_site(estate.actor, estate.site(), None, "Road reopened")
    assert [each["retired_on"] for each in estate.export()] == ["2015-01-01", None]


def test_a_code_cannot_be_another_sites_name(estate):
    estate.site("S-1")
    with pytest.raises(Refusal, match="name or code"):
        save_site(estate.actor, {"name": "Second", "code": "s-1"})


def test_defining_a_spec_grades_the_forces_that_waited_for_it(estate):
    anchor = estate.anchor(spec="f70ua")
    estate.inspect(anchor, DAY, force=548)
    assert assessed(anchor).condition == "monitor"
    save_spec(estate.actor, {"name": "F70UA", "ultimate_kn": 714, "yield_kn": 608})
    assert (assessed(anchor).stage, assessed(anchor).condition) == ("V", "urgent")


@pytest.mark.parametrize(
    "values",
    [
        {"name": "X", "ultimate_kn": 700},
        {"name": "X", "ultimate_kn": 700, "yield_kn": 701},
        {"name": "ehd5-4h", "strand_mm": 12.7, "strands": 4},
    ],
)
def test_an_unusable_spec_is_refused(estate, values):
    with pytest.raises(Refusal):
        save_spec(estate.actor, values)


def test_an_owners_head_decides_what_can_be_found(estate):
    anchor = estate.anchor(head="Dry cap")
    dry = {"greased": False, "inside_visible": "close_up", "seal": "plate", "fixing": "nut"}
    save_head(estate.actor, {"code": "D", "name_en": "Dry cap", **dry})
    assert estate.export()[0]["head"] == "D"
    with pytest.raises(Refusal, match="has no part"):
        estate.inspect(anchor, DAY, "wedge:rust")


def test_a_new_head_is_not_preselected(estate):
    page = estate.client("manager").get(f"/anchors/{estate.anchor().pk}/head/").text
    assert '<option value="" selected>Choose…</option>' in page


def test_a_grid_that_clashes_names_only_its_first_anchors(estate):
    client, url = estate.client("manager"), f"/sites/{estate.site().pk}/grid/"
    grid = {
        "rows": 3,
        "columns": 4,
        "first_row": 1,
        "first_column": 1,
        "installed_precision": "day",
    }
    assert client.post(url, grid).status_code == 302
    assert "More errors: 4." in client.post(url, grid).text
