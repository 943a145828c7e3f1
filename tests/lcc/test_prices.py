from datetime import date

import pytest

from anchors_mgmt.refusal import Refusal
from lcc.wage_table import read_wages
from lcc.writes import save_rate_book


def costs_of(study, work):
    return [each["cost_yen"] for each in study.result["needs"] if each["work"]["en"] == work]


def test_a_desk_check_is_paid_once_for_each_column(estate, study):
    places = {"1": ("A", 1), "2": ("A", 1), "3": ("A", 2), "4": ("A", None), "5": ("B", 1)}
    for number, (site, column) in places.items():
        head = "C" if number == "2" else "G"
        anchor = estate.anchor(number, estate.site(site), column=column, head=head)
        estate.inspect(anchor, date(2020, 6, 1), force=350)
    budget = study("budget", rates={"actions_yen": {"displacement_check": 1000}})
    assert sum(costs_of(budget, "Displacement check")) == 4000


def test_a_force_test_is_priced_from_the_owners_crew(estate, study):
    estate.inspect(estate.anchor(design_force_kn=300), date(2020, 6, 1), "plate:loose")
    assert costs_of(study("budget"), "Measure the force") == [None]
    crews = {"liftoff_test": {"skilled": 2}, "liftoff_data": {"technician": 1}}
    # 2 × 25,700 × 0.8 and 29,000 × 0.3; with the cap off (74,500 + 5,210) × 0.1, and on again
    # (96,800 + 9,680) × 0.08 + 2,400.
    expected = 41_120 + 8_700 + 7_971 + 10_918
    assert costs_of(study("budget", rates={"work": crews}), "Measure the force") == [expected]


def price_warnings(study):
    warnings = study.result["warnings"]
    return " ".join(each["message"]["en"] for each in warnings if each["about"] != "quantities")


SCENARIO = {"anchors": 1, "options": [{"head": "C", "price_per_anchor_yen": 1}]}
NEW_WAGES = dict.fromkeys(("foreman", "skilled", "labourer", "engineer_b", "technician"), 30_000)


@pytest.mark.parametrize(
    ("rates", "stated", "warned"),
    [
        (None, "Fiscal 2022", "fiscal 2022, 8 years ago"),
        ({"wages_yen": NEW_WAGES}, "Year not stated", "does not say which year"),
        ({"wages_yen": NEW_WAGES, "price_year": 2028}, "Fiscal 2028", "2 years ago"),
        ({"wages_yen": NEW_WAGES, "price_year": 2029}, "Fiscal 2029", ""),
        (
            {"wages_yen": NEW_WAGES | {"technician": 29_000}, "price_year": 2030},
            "Fiscal 2030",
            "still the manual's, of 2022: Technician.",
        ),
    ],
)
def test_a_study_states_its_price_year_and_warns_of_an_old_one(
    estate, study, in_2030, rates, stated, warned
):
    made = study("scenario", rates, **SCENARIO)
    assert warned in price_warnings(made) if warned else not price_warnings(made)
    assert stated in estate.client("manager").get(made.get_absolute_url()).text


def test_a_book_and_a_study_from_before_price_years_keep_their_meaning(estate, study):
    made = study("scenario", {"actions_yen": {"displacement_check": 1000}}, **SCENARIO)
    client = estate.client("manager")
    assert "Displacement check, per column" in client.get(made.get_absolute_url()).text
    del made.inputs["rates"]["price_year"], made.rate_book.rates["price_year"]
    for record in (made, made.rate_book):
        record.save()
        assert "Fiscal 2022" in client.get(record.get_absolute_url()).text
    assert "per column" not in client.get(made.get_absolute_url()).text


def test_the_quick_comparison_says_how_old_its_defaults_are(estate, in_2030):
    assert "of 2022: 8 years old" in estate.client("manager").get("/costs/").text


def test_indexes_move_prices_once_and_nothing_else(estate, in_2030):
    own = {"materials": {"grease_kg": 1.5}, "actions_yen": {"stop_water": 1000}}
    book = save_rate_book(estate.actor, {"name": "Ours", "rates": own})
    change = {"wage_index": 124, "price_index": 110, "rates": {"price_year": 2030}}
    change["wage_table"] = "普通作業員 26,000"
    book = save_rate_book(estate.actor, change, book)
    wages, materials = book.rates["wages_yen"], book.rates["materials"]
    assert (wages["foreman"], wages["labourer"]) == (32_860, 26_000)
    assert (materials["grease_yen"], materials["grease_kg"]) == (2640, 1.5)
    assert book.rates["actions_yen"] == {"stop_water": 1100}
    assert book.rates["own_prices"]["access_yen"] is None
    assert "wages moved by an index of 124" in book.source
    with pytest.raises(Refusal, match="Give the year"):
        save_rate_book(estate.actor, change, book)


@pytest.mark.parametrize(
    ("values", "year", "field"),
    [
        ({"wage_index": 1.24}, 2030, "wage_index"),
        ({"price_index": 501}, 2030, "price_index"),
        ({"wage_table": "普通作業員 26,000"}, None, "rates.price_year"),
        ({}, 2032, "rates.price_year"),
        ({}, 8, "rates.price_year"),
    ],
)
def test_an_update_that_cannot_be_meant_is_refused(estate, in_2030, values, year, field):
    with pytest.raises(Refusal) as refused:
        save_rate_book(estate.actor, {"name": "Ours", "rates": {"price_year": year}, **values})
    assert [fault.field for fault in refused.value.faults] == [field]


# Laid out as the ministry's, with made-up figures.
ACROSS = """地方連絡協議会名|都道府県名|特殊作業員|普通作業員|軽作業員
関東|13 東京都|29,900|26,800|18,500
||(42,000)|(37,700)|(26,000)
近畿|26 京都府|25,100|23,900|-
地方連絡協議会名|都道府県名|鉄筋工|鉄骨工|塗装工
関東|13 東京都|32,600|29,500|34,500
近畿|26 京都府|28,000|26,000|29,000
地方連絡協議会名|都道府県名|トンネル世話役|橋りょう世話役|土木一般世話役
関東|13 東京都|42,000|-|32,400
近畿|26 京都府|45,000|43,000|28,700
"""
TOKYO = {"skilled": 29_900, "labourer": 26_800, "foreman": 32_400}
KYOTO = {"skilled": 25_100, "labourer": 23_900, "foreman": 28_700}
DOWN = "職種\t東京都\t京都府\n特殊作業員\t29900\t25100\n普通作業員\t\t23900\n"


@pytest.mark.parametrize(
    ("text", "prefecture", "wages"),
    [
        (ACROSS.replace("|", "\t"), "東京都", TOKYO),
        (ACROSS.replace("|", " "), "東京", TOKYO),
        (ACROSS.replace("|", " "), "京都", KYOTO),
        (ACROSS.replace(",", "").replace("|", ","), "京都府", KYOTO),
        (DOWN, "東京都", {"skilled": 29_900}),
        (DOWN, "京都府", {"skilled": 25_100, "labourer": 23_900}),
        ("職種\t令和12年度\tR11\n技術員\t36,700\t36,100", "", {"technician": 36_700}),
        ("令和12年3月から適用する単価\n普通作業員 26,800", "", {"labourer": 26_800}),
        ("trade,2029,2030\n普通作業員,22847,23534\n", "", {"labourer": 23_534}),
        ("特殊作業員\t普通作業員\n29900\t26800", "", {"skilled": 29_900, "labourer": 26_800}),
        ("トンネル 世話役 42,000 土木一般 世話役 ３２，４００円", "", {"foreman": 32_400}),
        (
            "技師（Ａ） 59,600 55%\n技師（Ｂ） 48,500 55%\n技術員 36,100 55%",
            "東京都",
            {"engineer_b": 48_500, "technician": 36_100},
        ),
    ],
)
def test_a_pasted_table_gives_the_wages_of_the_place(text, prefecture, wages):
    assert read_wages(text, prefecture, 2030) == wages


@pytest.mark.parametrize(
    ("text", "prefecture", "why"),
    [
        (ACROSS.replace("|", "\t"), "", "No wage was found"),
        (ACROSS.replace("|", "\t"), "長野県", "No wage was found"),
        (ACROSS.replace("|-", "").replace("|", " "), "東京都", "do not line up"),
        (DOWN.replace("\t", " "), "東京都", "do not line up"),
        ("普通作業員 22,847 23,534", "", "more than one wage"),
        ("東京都 普通作業員 26,800\n京都府 普通作業員 23,900", "", "more than one wage"),
        ("trade,2021,2022\n普通作業員,19052,19419\n", "", "No wage was found"),
        ("39 高知県\n普通作業員 22,000", "東京都", "No wage was found"),
        ("令和１１年３月から適用する単価\n普通作業員 26,800", "", "it is of 2029"),
        ("普通作業員 26.8", "", "No wage was found"),
    ],
)
def test_a_table_that_could_be_misread_is_refused(text, prefecture, why):
    with pytest.raises(Refusal, match=why):
        read_wages(text, prefecture, 2030)
