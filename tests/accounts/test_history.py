from datetime import date

from anchors_mgmt.accounts.models import Change
from anchors_mgmt.register.writes.anchors import AnchorEdit, save_anchors


def test_a_change_keeps_who_and_only_what_differed(estate):
    anchor, manager = estate.anchor(), estate.acting("manager")
    save_anchors(manager, [AnchorEdit(anchor.site, {"free_length_m": 9, "head": "G"}, anchor)])
    change = Change.objects.latest("pk")
    assert (change.member, change.route, change.anchor_id) == (manager.member, "page", anchor.pk)
    assert (change.before, change.after) == ({"free_length_m": 7.5}, {"free_length_m": 9})


def test_an_import_leaves_an_entry_for_each_record(samples):
    imported = Change.objects.filter(route="import")
    assert imported.filter(model="register.anchor").count() == 46
    assert imported.filter(model="inspections.inspection").exclude(anchor_id=None).count() == 46


def test_a_zero_is_in_the_history_of_a_new_record(estate):
    estate.anchor(inclination_deg=0)
    assert Change.objects.latest("pk").after["inclination_deg"] == 0


def test_the_page_tells_findings_in_words(estate):
    anchor = estate.anchor()
    estate.inspect(anchor, date(2020, 1, 1), "grease:black")
    assert "Grease: Black" in estate.client("manager").get(f"/history/?anchor={anchor.pk}").text


def test_only_owners_see_changes_to_members(estate):
    email = estate.member("viewer").email
    assert email in estate.client("owner").get("/history/").text
    assert email not in estate.client("manager").get("/history/").text


def test_a_filter_that_is_no_id_shows_nothing_rather_than_everything(estate):
    estate.anchor()
    assert not estate.client("manager").get("/history/?anchor=x").context["rows"]
