import re
from datetime import date

import pytest
import segno
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone, translation

from inspections.field import documents, shell
from inspections.field.words import words
from inspections.writes.photos import add_photo
from tests.estate import pdf_text, picture
from tests.field.phone import Phone


def bundle(phone):
    return phone.client.get(f"/field/sites/{phone.visit['site']}/").json()


def test_a_site_comes_with_each_parts_last_state_and_the_last_photos(estate, phone, anchor):
    for day, findings, draft in (
        (date(2015, 5, 1), ("cap:rust", "grease:red_brown"), False),
        (date(2020, 5, 1), ("cap:aged",), False),
        (date(2024, 5, 1), ("cap:broken",), True),
    ):
        inspection = estate.inspect(anchor, day, *findings, draft=draft)
        add_photo(estate.actor, inspection, anchor, str(day.year), picture())
    [taken] = bundle(phone)["anchors"]
    last = [(each["on"], each["part"], each["state"]) for each in taken["last"]]
    assert last == [("2020-05-01", "cap", "aged"), ("2015-05-01", "grease", "red_brown")]
    assert [each["name"] for each in taken["photos"]] == ["2020"]


def test_the_phone_is_told_what_the_rules_make_of_a_clean_look(estate, phone, anchor):
    seen = date(2020, 5, 1)
    histories = [
        ("G", ["cap:rust"], None, "sound"),
        ("G", ["tendon:rust"], None, "monitor"),
        ("C", ["tendon:rust"], None, "sound"),
        ("G", ["cap:rust", "cap:broken"], None, "action"),
        ("G", ["none"], 548, "urgent"),
    ]
    for number, (head, findings, force, _condition) in enumerate(histories, 2):
        estate.inspect(estate.anchor(str(number), head=head), seen, *findings, force=force)
    told = [each["condition_if_clean"] for each in bundle(phone)["anchors"]]
    assert told == ["sound", *(history[-1] for history in histories)]
    for each in anchor.site.anchors.all():
        phone.record(each, "none")
    phone.submit()
    assert [each["condition"] for each in bundle(phone)["anchors"]] == told


def test_a_clean_part_seen_from_afar_is_neither_its_last_state_nor_a_visit(estate, phone, anchor):
    estate.inspect(anchor, date(2020, 5, 1), "cap:rust")
    unreachable = {"state": "unreachable", "note": "Cliff"}
    estate.inspect(anchor, timezone.localdate(), unreachable, "cap:none", "plate:rust")
    [taken] = bundle(phone)["anchors"]
    last = {each["part"]: each["state"] for each in taken["last"]}
    assert (last, taken["recent"]) == ({"": "unreachable", "cap": "rust", "plate": "rust"}, [])


def test_a_head_offers_only_its_parts(estate, phone):
    estate.anchor("2", head="C")
    heads = bundle(phone)["heads"]
    assert ("grease" in heads["G"]["parts"], "grease" in heads["C"]["parts"]) == (True, False)


def test_the_jack_limit_says_what_it_lacks(estate, phone):
    estate.anchor("2", bond_length_m=3)
    estate.anchor("3", bond_length_m=None)
    estate.anchor("4", spec="")
    whole, short, no_bond, no_spec = bundle(phone)["anchors"]
    # 0.9 × 4 × 156 kN; and the ground's π × 90 mm × 3 m × 0.6 N/mm² = 508.9 kN is lower.
    assert (whole["limit_kn"], whole["limit_doubt"]) == (pytest.approx(561.6), "")
    assert short["limit_kn"] <= 508.94
    assert no_bond["limit_kn"] == pytest.approx(561.6) and "Bond length" in no_bond["limit_doubt"]
    assert no_spec["limit_kn"] is None and "Spec" in no_spec["limit_doubt"]


def test_a_phone_learns_what_colleagues_recorded(estate, phone, anchor):
    colleague = Phone(estate, anchor.site, "colleague", inspected_on=str(timezone.localdate()))
    colleague.record(anchor, "none", "cap:rust")
    colleague.record(estate.anchor("2"), {"state": "unreachable", "note": "Snow"})
    seen, missed = (each["recent"] for each in bundle(phone)["anchors"])
    assert [(each["by"], each["visit"]) for each in seen] == [
        (colleague.member.email, colleague.visit["id"])
    ]
    assert missed == []


def test_the_queries_do_not_grow_with_the_anchors(estate, phone):
    counts = []
    for numbers in ("2", "3456"):
        for number in numbers:
            estate.inspect(estate.anchor(number), date(2020, 5, 1), "cap:rust")
        with CaptureQueriesContext(connection) as queries:
            bundle(phone)
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_the_scripts_say_only_words_that_the_server_has_and_all_of_them():
    source = "".join(path.read_text("utf-8") for path in shell.STATIC.glob("*.js"))
    assert set(re.findall(r'say\("(\w+)"', source)) - set(words()) == set()
    assert set(words()) - set(re.findall(r'"(\w+)"', source)) == set()


def test_the_worker_changes_with_the_apps_words_but_not_with_the_readers_language(monkeypatch):
    before = shell.worker_script()
    with translation.override("ja"):
        assert shell.worker_script() == before
    monkeypatch.setattr(shell, "words", lambda: {"app": "Changed"})
    assert shell.worker_script() != before


def test_a_label_draws_the_code_of_its_anchors_address(anchor, settings):
    settings.KARTE_URL = "https://karte.example"
    code = segno.make_qr(f"https://karte.example/field/#/anchors/{anchor.pk}", error="q")
    rows = enumerate(code.matrix_iter(border=4))
    dark = {(x, y) for y, row in rows for x, is_dark in enumerate(row) if is_dark}
    runs = re.findall(r"M(\d+) (\d+)H(\d+)", documents.label_of(anchor)["path"])
    assert {(x, int(y)) for left, y, right in runs for x in range(int(left), int(right))} == dark


@pytest.mark.parametrize(
    ("route", "said"), [("labels", "SetKARTE_URL"), ("field-sheet", "Milkyatthestrands")]
)
def test_paper_is_printed_for_every_anchor(estate, worker, route, said):
    site = estate.anchor("<b>7").site
    estate.anchor("B-12")
    client = estate.client("viewer")
    with worker():
        client.post(f"/sites/{site.pk}/{route}/")
    with estate.member("viewer").jobs.get().output.open() as file:
        text = pdf_text(file.read())
    assert [each for each in ("<b>7", "B-12", said) if each not in text] == []
