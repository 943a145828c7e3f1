import io
import re
from datetime import date

import pytest
from openpyxl import load_workbook

from anchors_mgmt.accounts.models import Change, Organisation
from anchors_mgmt.register.writes.makes import save_head
from lcc.demo import add_costs
from lcc.models import RateBook, Study
from lcc.writes import save_rate_book
from tests.estate import pdf_text
from tests.routes.test_text import SAME_IN_JAPANESE, Visible


def submit(client, url, changes):
    """Sends the form back as it was shown, but for `changes`."""
    shown = {field.name: field.value() for field in client.get(url).context["form"]}
    typed = {
        key: each
        for key, each in (shown | changes).items()
        if each is not None and each is not False
    }
    return client.post(url, typed)


def test_a_book_is_copied_from_the_manual_edited_and_copied_again(estate):
    client = estate.client("manager")
    changes = {"name": "2027", "rates.wages_yen.foreman": 30_000, "heads.0": None, "heads.6": 9}
    url = submit(client, "/costs/rate-books/new/", changes).url
    submit(client, f"{url}edit/", {"rates.work.unloading.large_days": None})
    submit(client, f"{url}copy/", {"name": "2028"})
    first, copy = RateBook.objects.order_by("pk")
    assert first.rates == copy.rates
    assert (copy.rates["wages_yen"]["foreman"], copy.rates["work"]["unloading"]["large_days"]) == (
        30_000,
        None,
    )
    prices = copy.rates["anchor_materials_yen"]
    assert ("C" in prices, prices["conventional_nut"]) == (False, 9)
    edit = Change.objects.filter(model="lcc.ratebook").order_by("pk")[1]
    assert edit.before == {"rates": {"work.unloading.large_days": 0.3}}


def test_a_stale_or_impossible_edit_of_a_book_is_refused(estate):
    client, book = estate.client("manager"), save_rate_book(estate.actor, {"name": "Ours"})
    url, share = f"{book.get_absolute_url()}edit/", "rates.sampled_percent.visual"
    assert list(submit(client, url, {share: 101}).context["form"].errors) == [share]
    submit(client, url, {share: 100})
    assert "Someone else changed" in submit(client, url, {"version": 1}).text


def test_a_saved_study_keeps_its_rates_and_its_result(estate, study):
    saved = study(
        "scenario", {"wages_yen": {"foreman": 29_999}}, anchors=1, options=[{"head": "C"}]
    )
    client = estate.client("manager")
    before = client.get(saved.get_absolute_url()).context["report"]
    save_rate_book(
        estate.actor, {"name": "New", "rates": {"wages_yen": {"foreman": 1}}}, saved.rate_book
    )
    assert client.get(saved.get_absolute_url()).context["report"] == before
    assert saved.result["options"][0]["by_year_yen"][5] == 940


def test_the_form_takes_the_sites_terms_and_a_copy_gives_the_same_result(estate):
    site = estate.site(interval_years=10)
    for number in "123":
        estate.anchor(number, site)
    client, rate = estate.client("manager"), "terms.uncertainty.ranges.discount_rate"
    changes = {
        f"{rate}.low": 1,
        f"{rate}.high": 7,
        "heads.4.life_years": 60,
        "heads.5.chosen": False,
    }
    url = submit(client, f"/costs/studies/new/scenario/?site={site.pk}", changes).url
    submit(client, f"{url}copy/", {})
    first, copy = Study.objects.order_by("pk")
    assert first.result == copy.result
    keys = ("anchors", "interval_years", "design_force_kn", "discount_rate")
    assert [copy.inputs[key] for key in keys] == [3, 10, 400, 0.04]
    assert [each["life_years"] for each in copy.inputs["options"]] == [None, 60]
    assert copy.inputs["uncertainty"]["ranges"]["discount_rate"]["high"] == 0.07


def test_a_copy_shows_the_defaults_that_its_original_was_left_to(estate, study):
    saved = study("scenario", anchors=1, options=[{"head": "C"}])
    submit(estate.client("manager"), f"{saved.get_absolute_url()}copy/", {})
    assert [each.result for each in Study.objects.all()] == [saved.result] * 2


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"terms.anchors": None}, "terms.anchors"),
        ({"terms.service_years": 201}, "terms.service_years"),
        ({"heads.6.chosen": True}, "heads.6.price_per_anchor_yen"),
        ({"terms.quantities.rock_drilling_m": 5}, "terms.quantities.gravel_drilling_m"),
        (
            {"terms.uncertainty.ranges.wage_factor.low": 90},
            "terms.uncertainty.ranges.wage_factor.high",
        ),
        ({f"heads.{place}.chosen": False for place in range(7)}, "__all__"),
    ],
)
def test_a_fault_is_shown_at_its_field(estate, changes, field):
    url = "/costs/studies/new/scenario/"
    response = submit(estate.client("manager"), url, {"terms.anchors": 10} | changes)
    assert next(iter(response.context["form"].errors)) == field
    assert not Study.objects.exists()


def test_an_owners_head_is_compared_and_its_name_stays_text(estate, study):
    properties = {"greased": False, "inside_visible": "no", "seal": "plate", "fixing": "nut"}
    save_head(estate.actor, {"code": "X.1", "name_en": "=1+1<b>{x}"} | properties)
    terms = {
        "anchors": 1,
        "options": [{"head": "X.1"}],
        "uncertainty": {"ranges": {"wage_factor": {"low": 1, "high": 2}}},
    }
    saved = study("scenario", {"anchor_materials_yen": {"X.1": 1000}}, uses_records=True, **terms)
    client = estate.client("manager")
    assert "<b>" not in client.get(saved.get_absolute_url()).text
    cell = workbook(client, saved).worksheets[0]["A2"]
    assert (cell.value, cell.data_type) == ("=1+1<b>{x}", "s")


@pytest.mark.usefixtures("in_2030")
def test_keep_or_convert_reads_the_greased_heads_and_their_dates(estate):
    estate.anchor("1", installed_on=date(2027, 5, 1))
    clear = estate.anchor("2", estate.site("Clear"), head="C")
    estate.anchor("3", head="C", installed_on=date(2027, 5, 1))
    client, url = estate.client("manager"), "/costs/studies/new/conversion/"
    terms = {"terms.conversion_per_anchor_yen": 20_000, "terms.remaining_years": 12}
    assert "no greased head" in submit(client, url, terms | {"site": clear.site.pk}).text
    submit(client, url, terms | {"site": estate.site().pk})
    result = Study.objects.get().result
    assert result["change_years"] == [None, 0, 2, 7]
    assert result["options"][1]["by_year_yen"][0] == 20_000
    assert result["options"][0]["by_item_and_year_yen"]["grease"][7] > 0


def workbook(client, saved, **options):
    return load_workbook(
        io.BytesIO(client.get(f"{saved.get_absolute_url()}xlsx/").getvalue()), **options
    )


def test_a_workbooks_totals_are_formulas_with_their_values(estate, study):
    saved = study(
        "scenario", anchors=13.32, options=[{"head": "C"}, {"head": "conventional_wedge"}]
    )
    client = estate.client("manager")
    formulas, values = workbook(client, saved), workbook(client, saved, data_only=True)
    assert formulas["Cost summary"]["B3"].value == "=SUM('Cost by year'!G53:G103)"
    assert [cell.value for cell in formulas["Cost by year"][58]][1:] == [
        5,
        0,
        pytest.approx(15_617 * 13.32),
        "=SUM(C58:D58)",
        "=(1+'Cost summary'!$B$5)^(-B58)",
        "=E58*F58",
    ]
    assert [values["Cost summary"][at].value for at in ("B3", "B5")] == pytest.approx(
        [4_770_347.434, 0.04]
    )


def test_every_kind_is_in_japanese_on_its_page_in_its_workbook_and_on_paper(samples, worker):
    add_costs(samples.actor)
    Study.objects.update(name="0", rate_book_name="0")
    Organisation.objects.update(name="0")
    client = samples.client("manager", language="ja")
    assert Study.objects.count() == 4
    for saved in Study.objects.all():
        page = client.get(saved.get_absolute_url())
        text = SAME_IN_JAPANESE.sub(" ", " ".join(Visible(page.text).texts))
        assert re.findall(r"[A-Za-z]{3,}", text) == []
        assert workbook(client, saved).sheetnames[0] == "集計"
        if saved.kind == "budget":
            with worker():
                job_url = client.post(f"{saved.get_absolute_url()}pdf/").url
            printed = pdf_text(client.get(f"{job_url}file/").getvalue())
            assert "".join(page.context["report"].verdict.split()) in printed


def test_a_deleted_study_stays_in_the_history(estate, study):
    saved = study("scenario", anchors=1, options=[{"head": "C"}])
    estate.client("manager").post(f"{saved.get_absolute_url()}delete/")
    assert not Study.objects.exists()
    assert Change.objects.filter(model="lcc.study").latest("pk").before["name"] == "Plan"
