import pytest

from tests.estate import Estate, pdf_text


def bases(estate, query=""):
    return estate.client("manager").get(f"/costs/?{query}").context["bases"]


def test_the_page_opens_on_the_manuals_own_comparison(estate):
    manual, own = bases(estate)
    assert [manual.rows[index].total_yen for index in (0, -1)] == [4_026_359, 6_025_490]
    assert [round(row.ratio, 2) for row in manual.rows] == [1, 1.01, 1.02, 1.19, 1.5]
    assert [row.price_basis for row in manual.rows].count("estimated price") == 3
    assert own.rows[-1].total_yen == pytest.approx(4_770_347.434)


def test_a_site_gives_its_anchors_and_interval(samples):
    site = samples.site("桜沢のり面", interval_years=10)
    assert bases(samples, f"site={site.pk}")[0].rows[0].maintenance_yen == 921 * 40 * 5


def test_a_head_without_a_price_is_left_out_until_it_has_one(estate):
    assert "Conventional (nut)" in estate.client("manager").get("/costs/").context["unpriced"]
    row = bases(estate, "anchors=10&price_conventional_nut=300000")[0].rows[-1]
    assert (row.total_yen, row.price_basis) == (3_000_000 + 11_352 * 10 * 10, "your price")


def test_own_wages_and_a_rate_of_zero_change_only_the_own_basis(estate):
    manual, own = bases(estate, "anchors=1&discount_percent=0&foreman=29999")
    assert [each.rows[0].maintenance_yen for each in (manual, own)] == [9210, 9400]


@pytest.mark.parametrize("query", ["anchors=0", "service_years=201", "discount_percent=nan"])
def test_impossible_terms_are_shown_as_errors(estate, query):
    context = estate.client("manager").get(f"/costs/?{query}").context
    assert list(context["form"].errors) == [query.split("=")[0]]


def test_another_organisations_site_is_no_choice(estate):
    theirs = Estate("South").anchor().site
    assert (
        "site" in estate.client("manager").get(f"/costs/?site={theirs.pk}").context["form"].errors
    )


def test_the_pdf_has_both_bases(estate, worker):
    client = estate.client("manager", language="ja")
    with worker():
        job_url = client.post("/costs/report/?discount_percent=4").url
    text = pdf_text(client.get(f"{job_url}file/").getvalue())
    assert [
        each for each in ("マニュアルの条件", "¥6,025,490", "¥4,770,347") if each not in text
    ] == []
