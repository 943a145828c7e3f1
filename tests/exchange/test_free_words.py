from pathlib import Path

from inspections.exchange.kinds import import_file
from inspections.models import Finding
from tests.estate import assessed

CASES = Path(__file__).parents[1] / "cases" / "files"
FINDINGS = "箇所名,アンカー番号,点検日,部位,状態\n"


def import_case(estate, kind, name):
    return import_file(estate.actor, kind, (CASES / name).read_bytes(), name=name)


def test_every_everyday_wording_of_a_long_file_is_read(estate):
    import_case(estate, "anchors", "base.csv")
    assert not import_case(estate, "findings", "b5_long_free_words.csv").problems
    rows = Finding.objects.order_by("inspection__inspected_on", "state")
    assert [f"{row.part}:{row.state}" for row in rows] == [
        *["cap:broken"] * 2,
        *["plate:rust"] * 3,
        "plate:loose",
        *["cap_joint:grease_leak"] * 2,
        "bearing_body:cracked",
        "bearing_body:lifted",
        "head_concrete:loose",
        "head_concrete:fallen",
        "anchor:ejected",
        "plate:corrosion",
        "cap:none",
        *[":none"] * 4,
        "anchor:seepage",
        "plate:loose",
        "plate:rust",
        "cap:none",
    ]
    assert import_case(estate, "findings", "b5_long_free_words.csv").unchanged == 23


def test_unclassified_trouble_is_watched_and_ends_no_earlier_trouble(estate):
    anchor = estate.anchor("1")
    site = anchor.site.name
    rows = f"{site},1,2023-05-01,支圧板,錆\n{site},1,2023-06-01,,蜂の巣\n"
    estate.import_text("findings", FINDINGS + rows)
    assert Finding.objects.get(state="unclassified").note == "蜂の巣"
    assert assessed(anchor).condition == "monitor"
    assert [one["facts"]["state"] for one in assessed(anchor).reasons] == ["unclassified", "rust"]
