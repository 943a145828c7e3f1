"""Notes beside findings and forces. Those in notes/ are made up and model-labelled."""

from datetime import date
from pathlib import Path

import pytest

from inspections.vocabulary.notes import tone_of
from inspections.writes.work import Closing, close_actions
from tests.estate import assessed

MAY, JUNE = date(2026, 5, 1), date(2026, 6, 1)


def clean(note):
    return {"part": "", "state": "none", "note": note}


def share_reviewed(name):
    notes = (Path(__file__).parent / "notes" / name).read_text(encoding="utf-8").splitlines()
    return sum(bool(tone_of(note)) for note in notes) / len(notes)


def test_most_notes_that_the_word_lists_were_not_made_from_are_told_apart():
    assert share_reviewed("trouble.txt") > 0.95
    assert share_reviewed("harmless.txt") < 0.3


@pytest.mark.parametrize(
    ("note", "is_reviewed"),
    [
        ("sunny alpha beta", False),
        ("sunny alpha beta gamma", False),
        ("sunny alpha beta gamma delta", True),
    ],
)
def test_an_everyday_word_vouches_for_three_unknown_ones_at_most(note, is_reviewed):
    assert bool(tone_of(note)) == is_reviewed


@pytest.mark.parametrize(
    "note",
    [
        "cap on the ground",
        "head sticking out 30 cm",
        "nut can be turned by hand",
        "ふたが下の溝に転がっていた",
        "キャップ交換済みだが油漏れが止まらない",
        "腐食がないとは言えない",
        "晴天、中身が空っぽでした",
        "備考2: 推定",
        "支圧板交換待ち",
        "試験後の残存荷重300kN",
        "cap: lying in the ditch",
    ],
)
def test_a_note_that_is_not_known_to_be_harmless_is_not(note):
    assert tone_of(note)


@pytest.mark.parametrize(
    "note",
    [
        "漏油なし",
        "草刈り後に点検。打音異常なし",
        "No cracks or corrosion. Jack calibrated in April",
        "異常は確認できない",
        "H30キャップ交換済、以後良好",
        "R5は未実施",
        "判定: 要観察",
        "=1+1",
        "代表アンカー、要草刈り",
        "<b>x</b>",
        "PC鋼より線φ12.7×4本",
        "グリース薄黄色、良好",
    ],
)
def test_everyday_notes_raise_no_alarm(note):
    assert not tone_of(note)


def test_a_typed_note_awaits_an_engineer_whatever_is_seen_later(estate):
    anchor = estate.anchor()
    estate.inspect(anchor, MAY, clean("The nut can be turned by hand"))
    estate.inspect(anchor, JUNE, clean("Sunny"))
    [reason] = assessed(anchor).reasons
    assert (reason["condition"], reason["actions"]) == ("monitor", ["review"])
    queue = estate.client("manager").get("/reviews/").text
    assert "A note may tell of trouble: “The nut can be turned by hand”" in queue
    assert f"/{anchor.pk}/" in queue.split("Look and correct")[0].rsplit("href", 1)[1]
    close_actions(estate.actor, [Closing(anchor, reason["key"], "review")], "Of the fence's nut")
    assert assessed(anchor).condition == "sound"


@pytest.mark.parametrize(
    ("note", "is_reviewed"),
    [("右下に少し出ている", False), ("錆が目立つ", False), ("ナットが手で回る", True)],
)
def test_a_findings_note_may_describe_it_but_not_add_to_it(estate, note, is_reviewed):
    anchor = estate.anchor()
    estate.inspect(anchor, MAY, {"part": "cap", "state": "rust", "note": note})
    assert assessed(anchor).needs_review == is_reviewed


@pytest.mark.parametrize(
    ("note", "is_held"),
    [("過緊張", False), ("単位がtfかkNか不明", True), ("11月に減調整済み", True)],
)
def test_no_millimetres_rest_on_a_force_whose_note_awaits_review(estate, note, is_held):
    anchor = estate.anchor()
    estate.inspect(anchor, JUNE, test={"liftoff_force_kn": 520, "note": note})
    assert (assessed(anchor).retension_mm is None) == is_held


@pytest.mark.parametrize(
    ("remarks", "is_reviewed"),
    [
        ("2025年 テンドン1本破断", True),
        ("再緊張禁止", True),
        ("Do not re-tension", True),
        ("湧水あり（沢側）", False),
        ("県道から見える", False),
    ],
)
def test_trouble_in_the_ledgers_remarks_keeps_back_sound_and_millimetres(
    estate, remarks, is_reviewed
):
    held, slack, unseen = (estate.anchor(number, remarks=remarks) for number in "123")
    estate.inspect(held, JUNE, force=440)
    estate.inspect(slack, JUNE, force=350)
    assert assessed(held).condition == ("monitor" if is_reviewed else "sound")
    assert (assessed(slack).retension_mm is None) == is_reviewed
    assert (assessed(unseen).condition, assessed(unseen).needs_review) == ("unknown", is_reviewed)


def test_an_imported_remark_that_awaits_review_keeps_back_loosening(estate):
    anchor = estate.anchor()
    rows = "site,number,tested_on,liftoff_force_kn,note\nCherry slope,1,2026-06-01,520,除荷済み"
    assert estate.import_text("liftoffs", rows).problems == []
    assert (assessed(anchor).condition, assessed(anchor).retension_mm) == ("action", None)
