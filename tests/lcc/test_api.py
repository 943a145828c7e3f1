import pytest
from django.test import Client

from lcc.writes import save_rate_book
from tests.estate import Estate
from tests.routes.world import token_header

SCENARIO = {"anchors": 13.32, "options": [{"head": "C"}, {"head": "conventional_wedge"}]}


@pytest.fixture
def api(estate):
    client = Client(headers=token_header(estate.client("manager")))

    def api(method, path, body=""):
        send = getattr(client, method)
        return send(f"/api/v1/{path}", body, content_type="application/json")

    return api


def test_a_book_changes_only_where_it_is_told_to(api):
    rates = {"wages_yen": {"foreman": 30_000}, "actions_yen": {"stop_water": 5, "replace_cap": 6}}
    book = api("post", "rate-books/", {"name": "Ours", "rates": rates}).json()
    changes = {"rates": {"actions_yen": {"stop_water": None}}}
    rates = api("patch", f"rate-books/{book['id']}/", changes).json()["rates"]
    assert (rates["wages_yen"]["foreman"], rates["actions_yen"]) == (30_000, {"replace_cap": 6})
    assert rates["work"] == api("get", "rate-books/manual/").json()["rates"]["work"]


def test_a_scenario_is_made_listed_and_deleted(api):
    made = api("post", "cost-studies/", {"kind": "scenario", "name": "A", "terms": SCENARIO}).json()
    assert made["result"]["manual_total_yen"] == [4_026_359, 6_025_490]
    listed = api("get", "cost-studies/?kind=scenario").json()["results"]
    assert listed == [{key: made[key] for key in made.keys() - {"inputs", "result"}}]
    assert api("get", f"cost-studies/{made['id']}/xlsx/").getvalue().startswith(b"PK")
    assert api("delete", f"cost-studies/{made['id']}/").status_code == 204


@pytest.mark.usefixtures("in_2030")
def test_a_budget_its_spending_and_the_fits_are_served(estate, api):
    estate.anchor()
    made = api("post", "cost-studies/", {"kind": "budget", "name": "A"}).json()
    assert api("get", f"cost-studies/{made['id']}/spending/").json()[0]["year"] == 2030
    (fits,) = api("get", "deterioration/").json()
    assert (fits["head"], fits["grease"]["outcome"], fits["grease"]["shape"]) == (
        "G",
        "too_few",
        None,
    )


@pytest.mark.parametrize(
    ("kind", "terms", "field"),
    [
        ("scenario", SCENARIO | {"discount": 4}, "terms.discount"),
        ("scenario", SCENARIO | {"options": [{"head": {}}]}, "terms.options.0.head"),
        ("scenario", SCENARIO | {"options": [1]}, "terms.options.0"),
        ("scenario", SCENARIO | {"rates": {}}, "terms"),
        ("conversion", {}, "site"),
        ("budget", {"groups": []}, "terms.groups"),
    ],
)
def test_bad_terms_are_refused_by_name(estate, api, kind, terms, field):
    estate.anchor()
    answer = api("post", "cost-studies/", {"kind": kind, "name": "A", "terms": terms})
    assert (answer.status_code, answer.json()["errors"][0]["field"]) == (400, field)


@pytest.mark.parametrize("rates", [{"actions_yen": {"paint": 1}}, {"actions_yen": None}, {"x": 1}])
def test_bad_rates_are_refused_by_name(api, rates):
    answer = api("post", "rate-books/", {"name": "A", "rates": rates})
    assert answer.json()["errors"][0]["field"] == f"rates.{next(iter(rates))}"


def test_another_organisations_book_cannot_be_used(api):
    theirs = save_rate_book(Estate("South").actor, {"name": "Theirs"})
    body = {"kind": "scenario", "name": "A", "terms": SCENARIO, "rate_book_id": theirs.pk}
    assert api("post", "cost-studies/", body).json()["errors"][0]["field"] == "rate_book_id"


def test_a_blank_prefecture_or_wage_table_is_none(api):
    book = {"name": "Ours", "rates": {"price_year": 2025}, "prefecture": ""}
    assert api("post", "rate-books/", book | {"wage_table": ""}).status_code == 201
    made = api("post", "rate-books/", book | {"name": "New", "wage_table": "普通作業員 26,800"})
    assert made.json()["rates"]["wages_yen"]["labourer"] == 26_800
