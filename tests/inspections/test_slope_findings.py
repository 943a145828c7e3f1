import io
import json
from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone
from openpyxl import Workbook
from openpyxl.comments import Comment

from anchors_mgmt.refusal import Refusal
from inspections.diagnosis import diagnose, slope_rows
from inspections.exchange.kinds import EXPORTS, import_file
from inspections.exchange.models import ImportedFile
from inspections.exchange.taking_back import take_back_import
from inspections.models import Inspection, SlopeFinding, SlopePhoto
from inspections.writes import inspections as steps
from inspections.writes import slope_findings as writes
from inspections.writes.entries import Entry, save_entries
from inspections.writes.site_actions import close_site_actions
from tests.api.caller import Caller, places
from tests.estate import Estate, picture
from tests.field.phone import Phone
from tests.inspections.faces import standing
from tests.inspections.histories import day

CRACK = {"element": "ground", "state": "crack", "size_mm": 20, "place": "Crest"}
HAIRLINE = {"element": "frame", "state": "crack", "size_mm": 2, "row": 1, "column": 3}
CLEAN = {"state": "none"}
SOUND = ("sound", [], [])
WATCHED = ("monitor", ["slope_defect"], [])


@pytest.fixture(autouse=True)
def anchor(estate):
    anchor = estate.anchor()
    estate.inspect(anchor, day(2015), "none")
    return anchor


def look(estate, year, *findings, draft=False):
    inspection = steps.open_inspection(estate.actor, estate.site(), {"inspected_on": day(year)})
    for values in findings:
        writes.save_slope_finding(estate.actor, inspection, values)
    if not draft:
        steps.submit_inspection(estate.actor, inspection)
    return inspection


def close(estate, action, **outcome):
    chosen = [("slope_defect:D1", action)]
    close_site_actions(estate.actor, estate.site(), chosen, "Done", **outcome)


@pytest.mark.parametrize(
    ("element", "state", "size", "condition", "actions"),
    [
        ("ground", "crack", 1, "action", ["investigate_ground"]),
        ("frame", "crack", 4.9, "monitor", []),
        ("frame", "crack", 5, "action", ["investigate_ground", "repair_slope"]),
        ("face", "crack", None, "action", ["investigate_ground", "repair_slope"]),
        ("face", "bulging", 1, "action", ["investigate_ground", "repair_slope"]),
        ("face", "collapse", None, "action", ["investigate_ground", "repair_slope"]),
        ("ground", "spring", None, "monitor", []),
        ("drainage", "blocked", None, "action", ["repair_slope"]),
    ],
)
def test_a_defect_counts_in_the_sites_condition(estate, element, state, size, condition, actions):
    draft = look(estate, 2020, {"element": element, "state": state, "size_mm": size}, draft=True)
    assert standing(estate) == SOUND
    steps.submit_inspection(estate.actor, draft)
    assert standing(estate) == (condition, ["slope_defect"], actions)
    assert estate.site().status.next_inspection_on == day(2020)


@pytest.mark.parametrize(
    ("size", "actions"), [(2.9, []), (3, ["investigate_ground", "repair_slope"])]
)
def test_one_defect_is_followed_over_the_years_and_its_growth_adds_up(estate, size, actions):
    look(estate, 2016, HAIRLINE, HAIRLINE | {"column": 9})
    look(estate, 2018, HAIRLINE | {"size_mm": 2.5})
    last = look(estate, 2020, HAIRLINE | {"size_mm": size, "column": 4, "number": "ｄ1"})
    assert [each.number for each in SlopeFinding.objects.all()] == ["D1", "D2", "D1", "D1"]
    assert standing(estate)[2] == actions
    assert "2.5 mm →" in estate.client("viewer").get(last.get_absolute_url()).text


def test_a_later_clean_look_at_that_element_ends_only_a_watched_defect(estate):
    look(estate, 2016, HAIRLINE, CLEAN)
    look(estate, 2017, CLEAN | {"element": "ground"}, CLEAN | {"element": "frame", "column": 9})
    assert standing(estate) == WATCHED
    look(estate, 2018, CLEAN, CRACK)
    look(estate, 2019, CLEAN)
    [reason] = estate.site().status.reasons
    assert (reason["facts"]["number"], reason["contradicted"]) == ("D2", True)


def test_an_investigated_defect_is_watched_until_repaired_and_opens_when_seen_again(estate):
    look(estate, 2016, CRACK)
    close(estate, "investigate_ground")
    assert standing(estate) == WATCHED
    close(estate, "repair_slope", is_repaired=True)
    assert standing(estate) == SOUND
    look(estate, 2017, CRACK)
    assert standing(estate)[0] == "action"


def test_a_clean_look_does_not_end_an_unrepaired_ground_crack(estate):
    look(estate, 2016, CRACK)
    close(estate, "investigate_ground")
    look(estate, 2017, CLEAN)
    assert standing(estate) == WATCHED
    close(estate, "repair_slope", is_repaired=True)
    assert standing(estate) == SOUND


def test_a_confirmed_slide_stays_until_the_slope_is_stabilised(estate):
    look(estate, 2016, CRACK)
    client, url = estate.client("manager"), reverse("site-actions", args=[estate.site().pk])
    values = {"chosen": "investigate_ground@slope_defect:D1", "why": "Slip at 8 m"}
    assert "Say what the investigation found." in client.post(url, values).text
    assert "Slip at 8 m" in client.post(url, values | {"result": "confirmed"}, follow=True).text
    close(estate, "repair_slope", is_repaired=True)
    look(estate, 2017, CLEAN)
    assert standing(estate) == ("action", ["unstable_ground"], ["stabilise_slope"])
    chosen = f"stabilise_slope@{estate.site().status.reasons[0]['key']}"
    client.post(url, {"chosen": chosen, "why": "Piles built"})
    assert standing(estate) == SOUND


def test_two_cracks_in_one_place_keep_their_numbers_in_any_order(estate):
    look(estate, 2016, CRACK | {"size_mm": 50}, CRACK | {"size_mm": 3})
    last = look(estate, 2017, CRACK | {"size_mm": 3}, CRACK | {"size_mm": 50})
    assert [each.number for each in last.slope_findings.order_by("pk")] == ["D2", "D1"]


def test_a_defect_closed_without_a_repair_is_watched_until_it_is_seen_gone(estate):
    look(estate, 2016, {"element": "drainage", "state": "blocked"})
    closing = {"reason_key": "slope_defect:D1", "action": "repair_slope", "why": "Not needed"}
    closing |= {"site_id": estate.site().pk, "done_on": "2016-12-01"}
    assert Caller(estate, "manager").post("site-closures/", closing)["closed_on"] == "2016-12-01"
    assert standing(estate) == WATCHED
    look(estate, 2017, CLEAN)
    assert standing(estate) == SOUND


@pytest.mark.parametrize(("outcome", "after"), [("left", WATCHED), ("repaired", SOUND)])
def test_the_closing_form_asks_whether_the_defect_was_repaired(estate, outcome, after):
    look(estate, 2016, {"element": "drainage", "state": "blocked"})
    client, url = estate.client("manager"), reverse("site-actions", args=[estate.site().pk])
    values = {"chosen": "repair_slope@slope_defect:D1", "why": "Seen"}
    assert "Say whether the defect was repaired." in client.post(url, values).text
    client.post(url, values | {"outcome": outcome})
    assert standing(estate) == after


def test_of_defects_in_one_condition_the_largest_comes_first(estate):
    look(estate, 2016, CRACK | {"size_mm": 1, "place": "Toe"}, HAIRLINE, CRACK)
    assert [each["facts"]["size_mm"] for each in estate.site().status.reasons] == [20, 1, 2]


def test_trouble_on_a_head_asks_for_a_look_at_the_slope_even_after_its_repair(estate, anchor):
    look(estate, 2016, CLEAN)
    estate.inspect(anchor, day(2017), "grease:red_brown")
    assert standing(estate)[2] == []
    estate.inspect(anchor, day(2018), "cap:rust")
    estate.work(anchor, day(2018, 8), "replace_cap")
    assert standing(estate) == ("sound", [], ["inspect_slope"])
    look(estate, 2018, CLEAN)
    assert standing(estate) == SOUND


@pytest.mark.parametrize(
    ("values", "field"),
    [
        ({}, "state"),
        ({"state": "crack"}, "element"),
        (CRACK | {"state": "wet"}, "state"),
        (CRACK | {"state": "blocked"}, "state"),
        (CRACK | {"state": "other"}, "note"),
        (CRACK | {"size_mm": 0}, "size_mm"),
        (CRACK | {"state": "none"}, "size_mm"),
        (HAIRLINE | {"number": "D1"}, "number"),
        (CRACK | {"number": "D1"}, None),
    ],
)
def test_a_finding_that_makes_no_sense_is_refused(estate, values, field):
    draft = look(estate, 2020, CRACK, draft=True)
    with pytest.raises(Refusal) as refusal:
        writes.save_slope_finding(estate.actor, draft, values)
    assert refusal.value.faults[0].field == field


def test_after_submission_an_inspector_adds_trouble_and_clears_none(estate):
    look(estate, 2016, HAIRLINE)
    inspection, inspector = look(estate, 2020, CRACK), estate.acting("inspector")
    crack = inspection.slope_findings.get()
    photo = writes.add_slope_photo(inspector, crack, "a.jpg", picture())
    for attempt in (
        lambda: writes.save_slope_finding(inspector, inspection, CLEAN),
        lambda: writes.save_slope_finding(inspector, inspection, {"size_mm": 1}, crack),
        lambda: writes.remove_slope_finding(inspector, crack),
        lambda: writes.remove_slope_photo(inspector, photo),
    ):
        with pytest.raises(Refusal, match="only a manager"):
            attempt()
    writes.save_slope_finding(inspector, inspection, {"element": "face", "state": "spring"})
    assert len(estate.site().status.reasons) == 3


def test_an_inspection_of_the_slope_alone_is_locked_for_anchors_too(estate, anchor):
    estate.inspect(anchor, day(2016), "cap:rust")
    entry = Entry(look(estate, 2020, CRACK), anchor, [CLEAN])
    with pytest.raises(Refusal, match="would clear trouble"):
        save_entries(estate.acting("inspector"), [entry])


def test_approval_covers_the_slope_and_then_takes_a_manager_with_a_reason(estate):
    inspection = look(estate, 2020, CRACK)
    crack, read = inspection.slope_findings.get(), steps.fingerprint_of(inspection)
    writes.add_slope_photo(estate.actor, crack, "a.jpg", picture())
    with pytest.raises(Refusal, match="Someone else"):
        steps.approve_inspection(estate.actor, inspection, read)
    steps.approve_inspection(estate.actor, inspection)
    with pytest.raises(Refusal, match="with a reason"):
        writes.save_slope_finding(estate.acting("inspector"), inspection, HAIRLINE, reason="Late")
    with pytest.raises(Refusal, match="with a reason"):
        writes.remove_slope_finding(estate.actor, crack)
    writes.remove_slope_finding(estate.actor, crack, "Another site's")
    assert standing(estate) == SOUND


def test_a_corrected_date_reassesses_the_site(estate):
    look(estate, 2018, HAIRLINE)
    clean = look(estate, 2020, CLEAN)
    steps.update_inspection(estate.actor, clean, {"inspected_on": day(2017)})
    assert standing(estate) == WATCHED


def test_the_page_records_a_known_defect_again_with_photos(estate):
    look(estate, 2016, CRACK)
    draft, client = look(estate, 2020, draft=True), estate.client("inspector")
    url = f"{draft.get_absolute_url()}slope/?again=D1"
    assert url in client.get(draft.get_absolute_url()).text
    known = {key: value for key, value in client.get(url).context["form"].initial.items() if value}
    assert known == {"number": "D1", "element": "ground", "state": "crack", "place": "Crest"}
    client.post(url, known | {"size_mm": 35, "photos": [picture(), picture((30, 40))]})
    crack = draft.slope_findings.get()
    sent = known | {"based_on": crack.fingerprint, "remove": crack.photos.first().pk}
    client.post(f"/slope-findings/{crack.pk}/", sent)
    assert (
        "Someone else"
        in client.post(f"/slope-findings/{crack.pk}/", known | {"based_on": "0"}).text
    )
    assert (crack.number, crack.size_mm, crack.photos.count()) == ("D1", 35, 1)
    steps.discard_draft(estate.actor, draft)
    assert not SlopePhoto.objects.exists()


def test_the_api_writes_and_reads_them(estate):
    api, inspection = Caller(estate, "manager"), look(estate, 2020, CLEAN)
    at = {"inspection_id": inspection.pk}
    assert places(api.post("slope-findings/", [at | CRACK, at | {"state": "x"}], 400))[0] == (
        1,
        "state",
    )
    made = api.post("slope-findings/", at | CRACK)
    api.patch(f"slope-findings/{made['id']}/", made | {"size_mm": 30})
    assert api.listed(f"slope-findings/?site_id={made['site_id']}&number=D1", "size_mm") == [30]
    sent = api.client.post("/api/v1/slope-photos/", {"finding_id": made["id"], "file": picture()})
    assert sent.status_code == 201
    assert api.get(f"sites/{made['site_id']}/")["reasons"] == ["slope_defect"]
    api.delete(f"slope-findings/{made['id']}/")
    assert standing(estate) == SOUND


FILE = """箇所名,点検日,部位,変状,幅(cm),段,列,備考
Cherry slope,2020/6/1,法枠,ひび割れ,0.2,1,3,遊離石灰
Cherry slope,2020/6/1,排水溝,詰まり,,,,
Cherry slope,2020/6/1,,異常なし,,,,
"""


def exported(estate, file_format="json", language=None):
    return EXPORTS["slopefindings"].write(estate.organisation.sites.all(), file_format, language)


@pytest.mark.parametrize("kind", ["slopefindings", "auto"])
def test_a_file_is_imported_once_and_can_be_taken_back(estate, kind):
    assert estate.import_text(kind, FILE).created == 3
    assert [(row["defect"], row["size_mm"]) for row in json.loads(exported(estate))] == [
        ("D1", 2),
        ("D2", None),
        (None, None),
    ]
    assert standing(estate) == ("action", ["slope_defect"], ["repair_slope"])
    assert estate.import_text("slopefindings", FILE).unchanged == 3
    take_back_import(estate.actor, ImportedFile.objects.get(), "Wrong file")
    assert (standing(estate), Inspection.objects.count()) == (SOUND, 1)


def test_a_word_that_is_not_understood_refuses_the_file(estate):
    [problem] = estate.import_text("slopefindings", FILE.replace("詰まり", "ぬかるみ")).problems
    assert (problem.row, SlopeFinding.objects.count()) == (3, 0)


@pytest.mark.parametrize(
    ("file_format", "language"), [("csv", None), ("csv", "en"), ("xlsx", "ja")]
)
def test_an_export_reads_back_unchanged(estate, file_format, language):
    look(estate, 2016, CRACK | {"note": "=1+1", "length_m": 3.5}, HAIRLINE, CLEAN)
    look(estate, 2020, CRACK)
    look(estate, 2021, CRACK, draft=True)
    other = Estate("Another owner")
    other.anchor()
    report = import_file(other.actor, "auto", exported(estate, file_format, language))
    assert (report.problems, report.created) == ([], 4)
    assert exported(other) == exported(estate)


def test_a_phone_replaces_its_own_draft_findings_and_no_others(estate):
    phone = Phone(estate, estate.site())
    crack, hairline = (each | {"id": phone.item("")["id"]} for each in (CRACK, HAIRLINE))
    stale = phone.item("slope", content=[hairline])
    phone.send(phone.item("slope", content=[crack, hairline]))
    phone.send(stale)
    photo = phone.item("photo", name="a.jpg", finding=crack["id"]) | {"anchor": 0}
    phone.send(photo, picture())
    phone.send(phone.item("slope", content=[crack | {"size_mm": 25}]))
    assert [(each.size_mm, each.photos.count()) for each in SlopeFinding.objects.all()] == [(25, 1)]
    phone.send(phone.item("photo_removal", photo=photo["id"]) | {"anchor": 0})
    phone.submit()
    assert (standing(estate)[0], SlopePhoto.objects.count()) == ("action", 0)
    assert "in the meantime" in phone.refusal_of(phone.item("slope", content=[]))
    [known] = phone.client.get(f"/field/sites/{estate.site().pk}/").json()["defects"]
    assert known["number"] == "D1"


IN_QUESTION = ("monitor", ["slope_note"], ["review"])


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        (CLEAN | {"note": "のり肩に開口亀裂あり 幅30mm"}, IN_QUESTION),
        (CLEAN | {"note": "草で見えず"}, IN_QUESTION),
        (CLEAN | {"place": "滑落崖"}, IN_QUESTION),
        (CLEAN | {"note": "はらみ・亀裂なし。側溝清掃済み", "place": "のり肩"}, SOUND),
        (HAIRLINE | {"note": "ヘアクラック。はらみなし"}, WATCHED),
        (
            HAIRLINE | {"note": "前回より拡大"},
            ("monitor", ["slope_defect", "slope_note"], ["review"]),
        ),
        (
            {"element": "face", "state": "other", "note": "上部が崩壊し、道路に土砂流出"},
            ("monitor", ["slope_defect", "slope_note"], ["review"]),
        ),
        (CRACK | {"note": "段差を伴う"}, ("action", ["slope_defect"], ["investigate_ground"])),
    ],
)
def test_a_note_that_says_more_than_its_finding_awaits_an_engineer(estate, values, expected):
    look(estate, 2020, values)
    assert standing(estate) == expected


@pytest.mark.parametrize(
    ("remarks", "found", "expected"),
    [
        ("のり肩に亀裂あり", CLEAN, IN_QUESTION),
        ("のり枠に亀裂あり", HAIRLINE, WATCHED),
        ("キャップに亀裂あり。地山に亀裂なし。一部のみ点検", CLEAN, SOUND),
    ],
)
def test_so_do_an_inspections_remarks_on_the_ground(estate, remarks, found, expected):
    steps.update_inspection(estate.actor, look(estate, 2020, found), {"remarks": remarks})
    assert standing(estate) == expected


def test_a_note_in_question_ends_no_defect_and_outlasts_later_looks(estate):
    look(estate, 2016, {"element": "face", "state": "spring"})
    doubted = look(estate, 2018, CLEAN | {"note": "Could not see the toe"})
    look(estate, 2020, {"element": "ground"} | CLEAN)
    assert standing(estate) == ("monitor", ["slope_defect", "slope_note"], ["review"])
    assert [row.condition for row in slope_rows(doubted)] == ["monitor"]
    assert "Could not see the toe" in estate.client("viewer").get(reverse("reviews")).text
    key = estate.site().status.reasons[1]["key"]
    close_site_actions(estate.actor, estate.site(), [(key, "review")], "Seen from the road")
    assert standing(estate) == SOUND
    assert [row.condition for row in slope_rows(doubted)] == ["sound"]
    assert diagnose(estate.site(), [], day(2018)).reasons == []


def test_a_place_spelt_otherwise_is_the_same_and_a_number_used_again_is_refused(estate):
    look(estate, 2016, CRACK | {"place": "のり肩"})
    assert look(estate, 2018, CRACK | {"place": "法肩"}).slope_findings.get().number == "D1"
    with pytest.raises(Refusal, match="D1 is another defect"):
        look(estate, 2019, CRACK | {"place": "法尻", "number": "D1", "size_mm": 9.9})
    look(estate, 2020, CRACK | {"place": "法尻", "number": "D1", "size_mm": 10})


def test_the_greatest_of_a_width_and_a_step_counts(estate):
    header = "箇所名,点検日,点検対象,状態,幅(mm),段差(mm)\n"
    rows = "Cherry slope,2020-06-01,のり枠,亀裂,1,25\nCherry slope,2020-06-01,地山,崩壊,,\n"
    assert estate.import_text("slopefindings", header + rows).problems == []
    found = SlopeFinding.objects.values_list("state", "size_mm", "note")
    assert list(found) == [("crack", 25, "Width: 1 mm\nStep: 25 mm"), ("collapse", None, "")]


@pytest.mark.parametrize(
    ("state", "header", "cells", "is_asked"),
    [
        ("異常なし", "はらみ出し", "有", True),
        ("異常なし", "湧水", "○", True),
        ("異常なし", "判定", "要対策", True),
        ("異常なし", "健全度", "Ⅱ", True),
        ("異常なし", "はらみ出し,判定,対策,天候,写真,写真番号", "無,Ⅰ,不要,晴,有,12", False),
        ("異常なし", "備考", "幅3cm", True),
        ("亀裂", "幅(mm),最大幅(mm)", "2,12", True),
        ("亀裂", "幅(mm),備考", "2,幅2mm、前回幅3mm", False),
        ("湧水", "備考", "濁水が噴出", True),
        ("亀裂", "幅(mm),判定", "2,Ⅲ", True),
        ("亀裂", "幅(mm),判定", "2,Ⅱ", False),
        ("亀裂", "前回幅(mm),今回幅(mm)", "1,2", True),
        ("亀裂", "前回幅(mm),今回幅(mm)", "1.1,2", False),
        ("亀裂", "幅(mm),段差(mm),深さ(mm)", "2,1,20", False),
    ],
)
def test_a_column_kept_in_the_note_is_read_too(estate, state, header, cells, is_asked):
    text = f"箇所名,点検日,点検対象,状態,{header}\nCherry slope,2020-06-01,のり枠,{state},{cells}\n"
    assert estate.import_text("slopefindings", text).problems == []
    assert standing(estate)[2] == ["review"] * is_asked


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    ("then", "now"),
    [
        (["2,1", "4,3"], {"3.5,1": "D1", "4,3": "D2"}),
        (["1,", "4,"], {"3.5,": "D1", "4.5,": "D2"}),
        (["4,"], {"1,": "D2", "4.2,": "D1"}),
    ],
)
def test_cracks_in_one_place_keep_their_histories_in_any_order(estate, then, now, order):
    rows = [f"Cherry slope,2020-06-01,のり枠,亀裂,{sizes}" for sizes in then]
    rows += [f"Cherry slope,2022-06-01,のり枠,亀裂,{sizes}" for sizes in list(now)[::order]]
    estate.import_text("slopefindings", "\n".join(["箇所名,点検日,点検対象,状態,幅,延長", *rows]))
    later = SlopeFinding.objects.filter(inspection__inspected_on__year=2022).order_by("size_mm")
    assert [each.number for each in later] == list(now.values())


@pytest.mark.parametrize("kind", ["auto", "slopefindings"])
@pytest.mark.parametrize(
    ("footnote", "comment", "expected"),
    [
        ("※のり肩に幅30mmの開口亀裂あり。", None, IN_QUESTION),
        (None, "中央のひび割れが幅15mmに拡大", IN_QUESTION),
        ("※写真は別紙参照", "晴天", SOUND),
    ],
)
def test_a_sheets_footnotes_and_comments_are_read(estate, kind, footnote, comment, expected):
    book, file = Workbook(), io.BytesIO()
    book.active.append(["のり面変状調査表"])
    book.active.append(["箇所名", "点検日", "点検対象", "状態"])
    book.active.append(["Cherry slope", "2020-06-01", "のり枠", "異常なし"])
    book.active.append([footnote])
    book.active["D3"].comment = comment and Comment(comment, "")
    book.save(file)
    for _again in range(2):
        assert import_file(estate.actor, kind, file.getvalue()).problems == []
    assert standing(estate) == expected
    assert SlopeFinding.objects.get().note == (comment or footnote)


def test_a_repair_counts_from_its_own_day(estate):
    look(estate, 2020, {"element": "drainage", "state": "blocked"})
    for wrong in (day(2020) - timedelta(1), timezone.localdate() + timedelta(1)):
        with pytest.raises(Refusal):
            close(estate, "repair_slope", is_repaired=True, closed_on=wrong)
    answers = {"chosen": "repair_slope@slope_defect:D1", "outcome": "repaired", "why": "Cleared"}
    address = reverse("site-actions", args=[estate.site().pk])
    assert estate.client("manager").post(address, answers | {"closed_on": day(2021)}).url
    site = estate.site()
    open_on = {year: len(diagnose(site, [], day(year)).reasons) for year in (2020, 2021)}
    assert open_on == {2020: 1, 2021: 0}


@pytest.mark.parametrize(
    ("column", "value", "is_refused"),
    [
        ("有無", "無", True),
        ("変状の有無", "なし", True),
        ("判定", "異常なし", True),
        ("有無", "有", False),
        ("進行の有無", "無", False),
    ],
)
def test_a_checklists_defect_that_was_not_found_is_not_stored(estate, column, value, is_refused):
    text = f"箇所名,点検日,点検対象,変状,{column}\nCherry slope,2024-06-03,地山,崩壊,{value}\n"
    problems = estate.import_text("slopefindings", text).problems
    assert [f"“{column}” says “{value}”" in one.message for one in problems] == [True] * is_refused
    assert SlopeFinding.objects.exists() != is_refused


@pytest.mark.parametrize(("seen", "condition"), [("植生工", "monitor"), ("法面保護工", "sound")])
def test_one_sound_kind_of_protection_ends_no_crack_in_another(estate, seen, condition):
    rows = f"Cherry slope,2020-06-01,吹付,ひび割れ,4\nCherry slope,2021-06-01,{seen},異常なし,\n"
    text = f"箇所名,点検日,点検対象,状態,幅(mm)\n{rows}"
    assert estate.import_text("slopefindings", text).problems == []
    assert standing(estate)[::2] == (condition, [])
    assert estate.import_text("slopefindings", text).unchanged == 2


@pytest.mark.parametrize(
    ("note", "expected"),
    [
        ("ひび割れの進行なし", ("monitor", ["review"])),
        ("前回から変化なし", ("monitor", ["review"])),
        ("新たな亀裂なし", ("monitor", ["review"])),
        ("亀裂なし", ("sound", [])),
    ],
)
def test_a_crack_that_has_not_changed_is_still_there(estate, note, expected):
    rows = (
        f"Cherry slope,2020-06-01,のり枠,亀裂,3,\nCherry slope,2021-06-01,のり枠,異常なし,,{note}\n"
    )
    text = f"箇所名,点検日,点検対象,状態,幅(mm),備考\n{rows}"
    assert estate.import_text("slopefindings", text).problems == []
    assert standing(estate)[::2] == expected
