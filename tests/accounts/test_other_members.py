import pytest
from django.core.exceptions import PermissionDenied

from anchors_mgmt.accounts.two_step import turn_off
from anchors_mgmt.accounts.writes import save_member, set_password, update_profile
from anchors_mgmt.api.tokens import issue_token
from tests.estate import Estate

WRITES = {
    "password": lambda actor, member: set_password(actor, member, "a long new password"),
    "profile": lambda actor, member: update_profile(actor, member, {"name": "Changed"}),
    "member": lambda actor, member: save_member(actor, {"name": "Changed"}, member),
    "two_step": turn_off,
    "token": lambda actor, member: issue_token(actor, member, "Script"),
}


@pytest.mark.parametrize("write", WRITES.values(), ids=WRITES)
def test_an_account_is_changed_by_its_owner_but_no_colleague_or_outsider(estate, write):
    member = estate.member("inspector")
    for actor in (Estate("South office").acting("owner"), estate.acting("manager")):
        with pytest.raises(PermissionDenied):
            write(actor, member)
    assert (member.name, member.has_usable_password()) == ("", False)
    write(estate.acting("owner"), member)
