import re
from datetime import UTC, datetime, timedelta
from unittest import mock

import pytest
from django.core import mail

from anchors_mgmt.accounts.mail import send_password_link
from anchors_mgmt.accounts.models import Change, Member
from anchors_mgmt.accounts.writes import set_password

PASSWORD = "steep-slope-42"
# RFC 6238, appendix B: this key gives 081804 in the step that holds this time.
SECRET, CODE = "GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ", "081804"
THEN = datetime.fromtimestamp(1111111109, UTC)


def clock(seconds=0):
    return mock.patch(
        "anchors_mgmt.accounts.two_step.timezone", now=lambda: THEN + timedelta(seconds=seconds)
    )


@pytest.fixture
def member(estate):
    member = estate.member("manager")
    set_password(estate.actor, member, PASSWORD)
    Member.objects.update(totp_secret=SECRET)
    return Member.objects.get()


def sign_in(client, member, code):
    return client.post(
        "/sign-in/", {"username": member.email, "password": PASSWORD, "code": code}
    ).status_code


@pytest.mark.parametrize(
    ("seconds", "status"), [(-60, 200), (-30, 302), (0, 302), (30, 302), (60, 200)]
)
def test_a_code_is_good_for_one_step_either_way(client, member, seconds, status):
    with clock(seconds):
        assert sign_in(client, member, CODE) == status


def test_the_password_alone_or_a_used_code_is_not_enough(client, member):
    with clock():
        assert [sign_in(client, member, code) for code in ("", "０８１ ８０４", CODE)] == [
            200,
            302,
            200,
        ]


def test_guessing_codes_locks_the_account(client, member):
    with clock():
        for _guess in range(10):
            sign_in(client, member, "000000")
        assert sign_in(client, member, CODE) == 429


def test_a_password_link_does_not_get_round_it(client, member):
    send_password_link(member)
    form_url = client.get(re.search(r"/password/\S+", mail.outbox[0].body)[0]).url
    client.post(
        form_url, {"new_password1": "another-slope-43", "new_password2": "another-slope-43"}
    )
    assert Member.objects.get().check_password("another-slope-43")
    assert client.get("/").status_code == 302


def test_turning_it_on_takes_the_password_and_a_code(estate):
    set_password(estate.actor, estate.member("viewer"), PASSWORD)
    client = estate.client("viewer")
    with clock(), mock.patch("pyotp.random_base32", return_value=SECRET):
        for values in ({"password": "wrong", "code": CODE}, {"password": PASSWORD, "code": "1"}):
            client.post("/profile/two-step/", values)
            assert Member.objects.get().totp_secret == ""
        client.post("/profile/two-step/", {"password": PASSWORD, "code": CODE})
    assert Member.objects.get().totp_secret == SECRET
    assert SECRET not in str(list(Change.objects.values()))


def test_an_owner_turns_it_off_for_a_lost_phone(estate, client, member):
    estate.client("owner").post(f"/members/{member.pk}/two-step/")
    assert sign_in(client, member, "") == 302
