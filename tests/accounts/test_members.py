import pytest
from django.core.exceptions import PermissionDenied

from anchors_mgmt.accounts.writes import save_member
from anchors_mgmt.refusal import Refusal
from anchors_mgmt.register.models import Site
from tests.estate import Estate


@pytest.mark.parametrize("change", [{"role": "manager"}, {"is_active": False}])
def test_the_last_owner_stays(estate, change):
    owner = estate.member("owner")
    with pytest.raises(Refusal, match="at least one owner"):
        save_member(estate.actor, change, owner)
    estate.member("owner", "second")
    saved = save_member(estate.actor, change, owner)
    assert {name: getattr(saved, name) for name in change} == change


def test_an_address_belongs_to_one_organisation(estate):
    email = estate.member("viewer").email
    with pytest.raises(Refusal, match="already has an account"):
        save_member(Estate("South").actor, {"email": email.upper(), "role": "owner"})


def test_a_manager_cannot_add_members(estate):
    with pytest.raises(PermissionDenied):
        save_member(estate.acting("manager"), {"email": "x@roads.example", "role": "owner"})


def test_a_member_limited_to_no_site_sees_none(estate):
    estate.site()
    assert not Site.objects.seen_by(estate.acting("inspector", limited_to_sites=True)).exists()


def test_a_member_cannot_be_given_another_organisations_site(estate):
    with pytest.raises(PermissionDenied):
        estate.member("inspector", limited_to_sites=True, sites=[Estate("South").site()])


def test_a_manager_cannot_be_limited(estate):
    with pytest.raises(Refusal, match="Only inspectors and viewers"):
        estate.member("manager", limited_to_sites=True)


def test_ticking_sites_without_limiting_the_member_is_pointed_out(estate):
    new = {"email": "x@roads.example", "role": "inspector", "sites": [estate.site().pk]}
    assert "sees every site" in estate.client("owner").post("/members/new/", new, follow=True).text
