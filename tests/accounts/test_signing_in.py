import re
from datetime import timedelta

import pytest
from django.core import mail
from django.utils import timezone

from anchors_mgmt.accounts.models import Change, Member, Organisation
from anchors_mgmt.accounts.writes import set_password

PASSWORD = "steep-slope-42"
OWNER = {"organisation": "Roads", "email": "Chief@roads.example", "password": PASSWORD}


def sign_in(client, email, password):
    return client.post("/sign-in/", {"username": email, "password": password})


def test_a_first_run_leads_to_creating_the_owner_once(db, client):
    assert client.get("/", follow=True).redirect_chain[-1][0] == "/setup/"
    assert client.post("/setup/", OWNER, follow=True).context["actor"].owns
    assert Member.objects.get().email == "chief@roads.example"
    assert client.post("/setup/", OWNER | {"email": "late@roads.example"}).status_code == 404


def test_the_first_owner_takes_over_what_a_command_imported(samples, client):
    client.post("/setup/", OWNER)
    assert Organisation.objects.get().name == "Roads"
    assert Member.objects.get().organisation.sites.count() == 2


def test_a_weak_password_is_refused(db, client):
    assert (
        "password"
        in client.post("/setup/", OWNER | {"password": "password"}).context["form"].errors
    )
    assert not Organisation.objects.exists()


def test_a_published_server_does_not_offer_ownership_to_visitors(db, client, settings):
    assert client.post("/setup/", OWNER, REMOTE_ADDR="192.0.2.1").status_code == 403
    settings.KARTE_PUBLIC_URL = "https://karte.example"
    assert client.post("/setup/", OWNER).status_code == 403
    assert not Member.objects.exists()


def test_an_invited_member_chooses_a_password_with_a_link_that_works_once(estate, client):
    values = {"email": "new@roads.example", "role": "inspector", "is_active": "on"}
    estate.client("owner").post("/members/new/", values)
    link = re.search(r"/password/\S+", mail.outbox[0].body)[0]
    form_url = client.get(link).url
    client.post(form_url, {"new_password1": PASSWORD, "new_password2": PASSWORD})
    assert client.get("/").status_code == 200
    assert not client.get(link, follow=True).context["validlink"]
    assert PASSWORD not in str(list(Change.objects.values()))


def test_a_forgotten_password_tells_no_one_who_has_an_account(estate, client):
    member = estate.member("viewer")
    answers = [
        client.post("/password/forgotten/", {"email": each}).url
        for each in (member.email, member.email, "stranger@roads.example")
    ]
    assert answers == ["/sign-in/"] * 3
    assert [each.to for each in mail.outbox] == [[member.email]]


@pytest.mark.parametrize(("failures", "status"), [(9, 302), (10, 429)])
def test_ten_failures_lock_an_address_however_it_is_spelled(estate, client, failures, status):
    member = estate.member("viewer")
    set_password(estate.actor, member, PASSWORD)
    for attempt in range(failures):
        sign_in(client, member.email.upper() if attempt % 2 else member.email, "wrong")
    assert sign_in(client, member.email.upper(), PASSWORD).status_code == status


@pytest.mark.parametrize("password", [PASSWORD, "wrong"])
def test_a_try_during_the_lock_does_not_prolong_it(estate, client, monkeypatch, password):
    member, start = estate.member("viewer"), timezone.now()
    set_password(estate.actor, member, PASSWORD)

    def status_after(minutes, password):
        now = start + timedelta(minutes=minutes)
        monkeypatch.setattr("axes.handlers.proxy.now", lambda: now)
        monkeypatch.setattr(timezone, "now", lambda: now)
        return sign_in(client, member.email, password).status_code

    for _attempt in range(10):
        status_after(0, "wrong")
    assert [status_after(14, password), status_after(16, PASSWORD)] == [429, 302]


def test_the_chosen_language_is_kept_with_the_member(estate):
    client = estate.client("viewer")
    client.post("/language/", {"language": "ja"})
    assert Member.objects.get().language == "ja"
    assert "いま対応が必要なこと" in client.get("/", HTTP_ACCEPT_LANGUAGE="en").text


def test_an_expired_sign_in_does_not_replace_a_half_filled_form(db, client):
    assert client.get("/", HTTP_HX_REQUEST="true").status_code == 401
