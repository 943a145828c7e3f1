from datetime import date

import pytest

from anchors_mgmt.accounts.writes import update_organisation
from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import MakeAlias, OwnSpec
from anchors_mgmt.register.writes.makes import save_head
from inspections.models import Finding
from tests.estate import assessed
from tests.exchange.helpers import places
from tests.exchange.test_free_words import import_case

MAY = date(2023, 5, 1)
LEDGER = "site,number,spec,Tus(kN),Tys(kN)\n"


def answer(client, **answers):
    """Sends the page's form with these fields filled in, by the name that they are about."""
    rows = client.get("/makes/").context["form"].rows
    data = {row["same_as"].html_name: row.unknown.same_as for row in rows}
    for row in rows:
        given = answers.get(row.unknown.name, {})
        data |= {row[key].html_name: value for key, value in given.items()}
    return client.post("/makes/unknown/", data)


def test_a_ledger_of_many_makes_leaves_only_those_that_name_no_strands(estate):
    assert import_case(estate, "anchors", "g1_makes.csv").has_unknown_makes
    rows = estate.client("viewer").get("/makes/").context["form"].rows
    assert {row.unknown.name: row.numbers["試験のり面"] for row in rows} == {
        "F50TA": ["G1"],
        "F100UA": ["G2"],
        "SEEE": ["G4"],
        "VSL": ["G5"],
        "SFL-3": ["G6"],
        "φ32 PC鋼棒": ["G8"],
        "アルミキャップ": ["G3", "G8", "G13"],
    }


def test_a_force_is_refused_where_the_strands_could_not_carry_it(estate):
    import_case(estate, "anchors", "g1_makes.csv")
    refused = [row - 1 for row, _ in places(import_case(estate, "liftoffs", "g2_forces.csv"))]
    # 1,500 kN, on four strands that break at 732 kN and on seven that break at 1,281.
    assert refused == [3, 7, 9, 10, 11, 12, 13, 14, 15]


def test_unknown_makes_are_defined_and_aliased_in_one_step(estate):
    forced = estate.anchor("1", spec="F50TA", head="アルミキャップ", design_force_kn=290)
    other = estate.anchor("2", spec="SEEE", head="樹脂キャップ", design_force_kn=290)
    for anchor in (forced, other):
        estate.inspect(anchor, MAY, force=400)
    assert assessed(other).stage == ""
    answers = {
        "SEEE": {"same_as": "F50TA"},
        "F50TA": {"ultimate_kn": 500, "yield_kn": 426},
        "アルミキャップ": {"same_as": "G"},
        "樹脂キャップ": {"inside_visible": "no", "seal": "back", "fixing": "nut"},
    }
    client = estate.client("manager")
    assert answer(client, **answers).status_code == 302
    # 0.90 × 426 = 383.4 kN
    assert [assessed(anchor).stage for anchor in (forced, other)] == ["V", "V"]
    assert [bool(assessed(anchor).grease_due_on) for anchor in (forced, other)] == [True, False]
    assert len(client.get("/anchors/?head=G").context["rows"]) == 1
    answer(client, SEEE={"same_as": ""})
    assert assessed(other).stage == ""


@pytest.mark.parametrize(
    ("wrong", "message"),
    [
        ({"same_as": "VSL"}, "is not known either"),
        ({"ultimate_kn": 500}, "Give both capacities"),
        ({"same_as": "K5-4", "ultimate_kn": 500, "yield_kn": 426}, "not both"),
    ],
)
def test_one_wrong_answer_stores_none(estate, wrong, message):
    estate.anchor("1", spec="SEEE", head="アルミキャップ")
    answers = {"SEEE": wrong, "アルミキャップ": {"same_as": "G"}}
    assert message in answer(estate.client("manager"), **answers).text
    assert not MakeAlias.objects.exists()


def test_capacities_in_a_ledger_define_the_spec(estate):
    report = import_case(estate, "anchors", "g3_capacities_in_ledger.csv")
    spec = Makes(estate.organisation.pk).spec("F50TA")
    assert (spec.ultimate_kn, spec.yield_kn, report.warnings) == (500, 426, [])
    assert estate.find("G1").extra == {}
    assert not import_case(estate, "anchors", "g3_capacities_in_ledger.csv").changes_anything


def test_capacities_that_disagree_by_more_than_rounding_are_refused(estate):
    rows = (
        "A,1,F50TA,500,426\nA,2,F50TA,505,426\nA,3,F50TA,506,426\nA,4,K5-4,732,600\nA,5,X,400,500"
    )
    assert [row for row, _column in places(estate.import_text("anchors", LEDGER + rows))] == [
        4,
        5,
        6,
    ]
    assert not OwnSpec.objects.exists()


def test_one_capacity_defines_nothing_and_two_need_no_name(estate):
    report = estate.import_text("anchors", LEDGER + "A,1,F50TA,500,\nA,2,,714,608")
    assert report.new_specs == [estate.find("2").spec] == ["714/608 kN"]
    assert list(estate.find("1").extra.values()) == ["500"]


def test_an_owners_own_description_of_an_old_cap_stands(estate):
    values = {"inside_visible": "no", "seal": "back", "fixing": "nut", "greased": False}
    save_head(estate.actor, {"code": "鋼製キャップ"} | values)
    assert Makes(estate.organisation.pk).head("鋼製キャップ").fixing == "nut"


def test_an_old_cap_accepts_any_finding(estate):
    anchor = estate.anchor(head="コンクリートキャップ")
    estate.inspect(anchor, MAY, "cap_joint:grease_leak", "head_concrete:fallen")
    assert (assessed(anchor).condition, assessed(anchor).grease_due_on) == ("urgent", None)


def test_the_owners_year_and_an_anchors_mark_say_what_is_an_old_type(estate):
    rows = "A,1,1991-12-31,\nA,2,1992-01-01,\nA,3,1980-01-01,新\nA,4,,旧タイプ"
    estate.import_text("anchors", "site,number,installed_on,旧タイプ\n" + rows)
    update_organisation(estate.actor, {"first_modern_year": 1992})
    assert [row["old_type"] for row in estate.export()] == [True, False, False, True]
    listed = estate.client("viewer").get("/anchors/?flag=old_type").context["rows"]
    assert [(anchor.number, anchor.is_old_type) for anchor, _ in listed] == [
        ("1", True),
        ("4", True),
    ]


def test_a_size_is_imported_and_must_suit_its_finding(estate):
    site = estate.anchor("1").site.name
    header = "site,number,on,part,finding,size_mm\n"
    rows = [
        f"{site},1,2023-05-01,{rest}" for rest in ("受圧板,ひび割れ、遊離石灰,1.5", ",突出3cm,")
    ]
    estate.import_text("findings", header + "\n".join(rows))
    sizes = {row["finding"]: row["size_mm"] for row in estate.export("findings")}
    assert sizes == {"cracked": 1.5, "efflorescence": None, "ejected": 30}
    wrong = ("bearing_body,minor_crack,0.2", "bearing_body,minor_crack,0.21", "cap,rust,1")
    rows = [f"{site},1,2023-06-01,{rest}" for rest in wrong]
    report = estate.import_text("findings", header + "\n".join(rows))
    assert (places(report), Finding.objects.count()) == ([(3, "F"), (4, "F")], 3)
