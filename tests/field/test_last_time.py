from datetime import date

import pytest
from django.urls import reverse

from inspections.writes.photos import add_photo
from tests.estate import picture

UNREACHED = {"state": "unreachable", "note": "Snow"}


@pytest.mark.parametrize(
    ("earlier", "later", "shown"),
    [
        (["none"], ["none", "cap_joint:grease_leak"], ["cap_joint:grease_leak"]),
        (["none"], ["cap:rust"], ["cap:rust"]),
        (["cap:rust"], ["none"], [":none"]),
        # An opaque cap hides the tendon from a look at the outside.
        (["tendon:rust"], ["none"], [":none", "tendon:rust"]),
        (["plate:rust"], ["cap:aged"], ["cap:aged", "plate:rust"]),
        (["cap:rust"], [UNREACHED], [":unreachable", "cap:rust"]),
        ([UNREACHED], ["cap:rust"], ["cap:rust"]),
        (["none"], ["none", "grease:pale_yellow"], [":none", "grease:pale_yellow"]),
    ],
)
def test_last_time_holds_only_what_nothing_later_replaced(
    estate, phone, anchor, earlier, later, shown
):
    estate.inspect(anchor, date(2010, 5, 1), *earlier)
    estate.inspect(anchor, date(2020, 5, 1), *later)
    [taken] = phone.client.get(f"/field/sites/{anchor.site_id}/").json()["anchors"]
    assert [f"{row['part']}:{row['state']}" for row in taken["last"]] == shown


def test_the_web_form_shows_what_came_before_its_own_day(estate, anchor):
    earlier = estate.inspect(anchor, date(2010, 5, 1), "cap:rust")
    photo = add_photo(estate.actor, earlier, anchor, "old.jpg", picture())
    edited = estate.inspect(anchor, date(2015, 5, 1), "none")
    estate.inspect(anchor, date(2020, 5, 1), "cap:aged")
    response = estate.client("inspector").get(reverse("entry", args=[edited.pk, anchor.pk]))
    assert [finding.name for finding in response.context["last_findings"]] == ["Cap: Rust"]
    assert photo.preview_url in response.text
