from uuid import uuid4

from django.test import Client

from anchors_mgmt.accounts.models import Change
from inspections.field.models import Phone as KnownPhone
from inspections.models import Inspection
from tests.field.phone import DAY, stored


def contact(client, client_id, **values):
    headers = {"User-Agent": "Mozilla/5.0 (Linux; Android 14)"}
    return client.post("/field/phone/", {"id": client_id, **values}, headers=headers).json()["wipe"]


def is_signed_in(client):
    return client.get("/field/session/").status_code == 200


def test_an_owner_wipes_one_phone_which_sends_first_and_is_then_signed_out(estate, phone, anchor):
    lost, spare, owner = uuid4(), uuid4(), estate.client("owner")
    assert not contact(phone.client, lost)
    assert not contact(phone.client, spare)
    owner.post(f"/phones/{KnownPhone.objects.get(client_id=lost).pk}/wipe/")
    assert Change.objects.latest("pk").after == {"is_wipe_ordered": True}
    assert (contact(phone.client, lost), contact(phone.client, spare)) == (True, False)
    phone.record(anchor, "cap:rust")
    contact(phone.client, lost, unsent=2)
    assert not is_signed_in(phone.client)
    assert not contact(phone.client, lost)
    page = owner.get(f"/members/{phone.member.pk}/", headers={"Accept-Language": "en"}).text
    assert "Android" in page
    assert "Records that it could not send: 2" in page


def test_the_order_reaches_a_signed_out_phone_until_it_is_cancelled(estate, phone):
    lost, owner, nobody = uuid4(), estate.client("owner"), Client(enforce_csrf_checks=True)
    contact(phone.client, lost)
    assert not contact(nobody, uuid4())
    url = f"/phones/{KnownPhone.objects.get().pk}/wipe/"
    owner.post(url)
    assert contact(nobody, lost)
    owner.post(url, {"cancel": ""})
    assert not contact(phone.client, lost, unsent=0)
    assert is_signed_in(phone.client)
    assert KnownPhone.objects.get().wiped_at is None


def test_a_record_passed_over_for_a_later_one_says_so_each_time(phone, anchor):
    first, passed_over, last = (
        phone.findings(anchor, each) for each in ("none", "cap:broken", "cap:rust")
    )
    phone.send(first)
    assert "overtaken_by" not in phone.send(last)
    assert [phone.send(passed_over)["overtaken_by"] for _ in range(2)] == [last["sequence"]] * 2
    assert "overtaken_by" not in phone.send(first)
    assert stored() == [("draft", ["cap:rust"])]


def test_a_record_from_an_old_file_does_not_take_back_a_corrected_date(phone, anchor):
    phone.visit = phone.visit | {"details": {"inspected_on": "2024-04-01"}}
    old = phone.findings(anchor, "cap:rust")
    phone.visit = phone.visit | {"details": {"inspected_on": DAY}}
    phone.send(phone.item("details"))
    phone.send(old)
    assert str(Inspection.objects.get().inspected_on) == DAY


def test_behind_a_proxy_the_connect_page_offers_no_authority(db, client, settings):
    assert "--tls" in client.get("/connect/").text
    settings.KARTE_URL = "https://karte.example"
    page = client.get("/connect/").text
    assert "https://karte.example/connect/" in page
    assert "anchor-karte.crt" not in page
