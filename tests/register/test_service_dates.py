"""Records lie within an anchor's time in service."""

from datetime import date, datetime, timedelta

import pytest
from django.utils import timezone

from anchors_mgmt.refusal import Refusal
from anchors_mgmt.register.models import Anchor
from anchors_mgmt.register.writes.anchors import AnchorEdit, retire_anchor, save_anchors
from anchors_mgmt.register.writes.heads import change_head
from anchors_mgmt.register.writes.sites import retire_site
from inspections.writes.entries import Entry, save_entries
from inspections.writes.inspections import submit_inspection, update_inspection
from inspections.writes.loadcells import Reading, add_readings
from tests.estate import assessed
from tests.field.phone import Phone

DAY, A_DAY = date(2020, 6, 15), timedelta(1)


def install(estate, anchor, day, precision="day"):
    values = {"installed_on": day, "installed_precision": precision}
    save_anchors(estate.actor, [AnchorEdit(anchor.site, values, anchor)])


def in_service(estate):
    return [row["number"] for row in estate.export() if not row["retired_on"]]


@pytest.mark.parametrize(
    ("precision", "first"), [("day", DAY), ("month", date(2020, 6, 1)), ("year", date(2020, 1, 1))]
)
def test_an_inspection_counts_from_the_first_possible_day_of_installation(estate, precision, first):
    anchor = estate.anchor(installed_on=DAY, installed_precision=precision)
    with pytest.raises(Refusal, match="before anchor 1 was installed"):
        estate.inspect(anchor, first - A_DAY, "none")
    inspection = estate.inspect(anchor, first, "none")
    with pytest.raises(Refusal, match="before anchor 1 was installed"):
        update_inspection(estate.actor, inspection, {"inspected_on": first - A_DAY})
    assert assessed(anchor).last_inspected_on == first
    estate.anchor("2", installed_on=DAY, installed_precision=precision)
    assert "1 of 2 recorded" in estate.client("viewer").get(inspection.get_absolute_url()).text


def test_no_route_records_anything_before_the_installation(estate):
    anchor, early = estate.anchor(installed_on=DAY), DAY - A_DAY
    midnight = timezone.make_aware(datetime(2020, 6, 15))
    for write in (
        lambda: estate.inspect(anchor, early, force=450),
        lambda: estate.work(anchor, early, "replace_cap"),
        lambda: change_head(estate.actor, anchor, "C", early),
        lambda: add_readings(estate.actor, [Reading(anchor, midnight - timedelta(seconds=1), 450)]),
    ):
        with pytest.raises(Refusal, match=r"installed \(2020-06-15\)"):
            write()
    report = estate.import_text("findings", f"site,number,date,state\nCherry slope,1,{early},none")
    assert "was installed" in report.problems[0].message
    phone = Phone(estate, anchor.site, inspected_on=str(early))
    assert "was installed" in phone.refusal_of(phone.findings(anchor, "none"))
    assert assessed(anchor).condition == "unknown"
    assert add_readings(estate.actor, [Reading(anchor, midnight, 450)]).created == 1


def test_the_installation_is_not_moved_past_any_kind_of_record(estate):
    noon = timezone.make_aware(datetime(2020, 6, 15, 12))
    writes = (
        lambda anchor: estate.inspect(anchor, DAY, "none"),
        lambda anchor: estate.inspect(anchor, DAY, force=450),
        lambda anchor: estate.work(anchor, DAY, "replace_cap"),
        lambda anchor: change_head(estate.actor, anchor, "C", DAY),
        lambda anchor: add_readings(estate.actor, [Reading(anchor, noon, 450)]),
    )
    for number, write in enumerate(writes):
        write(anchor := estate.anchor(str(number), installed_on=None))
        with pytest.raises(Refusal, match="a record from before this date, of 2020-06-15"):
            install(estate, anchor, DAY + A_DAY)
        install(estate, anchor, DAY + A_DAY, "month")
        install(estate, anchor, DAY)


def test_a_stored_record_from_before_the_installation_can_be_corrected(estate):
    anchor = estate.anchor()
    inspection = estate.inspect(anchor, DAY, "cap:rust")
    draft = estate.inspect(anchor, DAY, "none", draft=True)
    Anchor.objects.update(installed_on=date(2023, 1, 1))
    with pytest.raises(Refusal, match="was installed"):
        submit_inspection(estate.actor, draft)
    again = estate.import_text("findings", estate.export("findings", "csv").decode("utf-8-sig"))
    assert (again.problems, again.unchanged) == ([], 1)
    update_inspection(estate.actor, inspection, {"weather": "Rain"})
    save_entries(estate.actor, [Entry(inspection, anchor, [{"part": "cap", "state": "broken"}])])
    install(estate, anchor, date(2022, 1, 1))
    update_inspection(estate.actor, inspection, {"inspected_on": date(2022, 6, 15)})
    assert [reason["on"] for reason in assessed(anchor).reasons] == ["2022-06-15"]


def test_a_site_returns_without_the_anchors_renewed_or_retired_on_its_own_day(estate):
    renewed, retired, renewed_later, _with_the_site = map(estate.anchor, "1234")
    estate.work(renewed, DAY, "renew_anchor")
    retire_anchor(estate.actor, retired, DAY, "Buried")
    retire_site(estate.actor, estate.site(), DAY, "Road closed")
    estate.work(renewed_later, DAY, "renew_anchor")
    retire_site(estate.actor, estate.site(), None, "Road reopened")
    assert in_service(estate) == ["4"]


def test_only_the_sites_last_retirement_is_undone_whatever_its_date_became(estate):
    first, _second = map(estate.anchor, "12")
    retire_site(estate.actor, estate.site(), DAY, "Road closed")
    retire_site(estate.actor, estate.site(), None, "Road reopened")
    retire_anchor(estate.actor, first, DAY, "Buried")
    retire_site(estate.actor, estate.site(), DAY, "Road closed")
    retire_site(estate.actor, estate.site(), DAY + A_DAY, "A day later")
    retire_site(estate.actor, estate.site(), None, "Road reopened")
    assert (in_service(estate), estate.find("1").retired_on) == (["2"], DAY)
