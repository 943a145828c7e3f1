import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse

from anchors_mgmt.calculators.forms import CalculationForm
from anchors_mgmt.calculators.models import SavedSheet
from anchors_mgmt.refusal import Refusal
from anchors_mgmt.register.models import Anchor
from calc_core.design.slope_design import SLOPE_DESIGN
from inspections.design.writes import Placing, register_design
from tests.estate import Estate

# The manual's model slope, whose short rows need the nut to reach their lock-off force.
MODEL = {**SLOPE_DESIGN.example, "columns": 3}
SOUND = MODEL | {"strands": 5}


def typed(estate, values):
    return dict(CalculationForm.of(SLOPE_DESIGN, estate.actor, values).texts)


def test_the_designs_page_leads_to_anchors_and_a_filed_sheet(estate):
    client, site, url = estate.client("manager"), estate.site(), reverse("design-register")
    assert f'formaction="{url}"' in client.get(reverse("calculator", args=["slope-design"])).text
    page = client.post(url, typed(estate, MODEL) | {"sheet-site": site.pk})
    assert "12 × EHD5-4H" in page.text and page.text.count("NG · 6 Lock-off") == 3
    assert not Anchor.objects.exists()
    chosen = {"site": site.pk, "head": "W1", "prefix": "A", "first_row": 2, "first_column": 5}
    form = page.context["texts"] | {f"placing-{name}": value for name, value in chosen.items()}
    assert client.post(url, form).status_code == 200
    assert client.post(url, form | {"placing-why": "By the nut"}).url == site.get_absolute_url()
    top = estate.find("A5-7")
    assert (top.row, top.column, top.spec, top.head) == (5, 7, "EHD5-4H", "W1")
    assert (top.free_length_m, top.slip_angle_deg, top.bond_length_m) == (9, 41.11, 6)
    assert top.design_force_kn == pytest.approx(383.8, abs=0.11)
    assert (top.lockoff_force_kn, top.installed_on) == (None, None)
    assert [each["condition"] for each in estate.export()] == ["unknown"] * 12
    assert SavedSheet.objects.get(site=site).subject == "A2-5 … A5-7"


def test_an_unfinished_design_goes_back_to_its_form_as_typed(estate):
    texts = typed(estate, MODEL) | {"spacing_m": "wide"}
    response = estate.client("manager").post(reverse("design-register"), texts)
    assert (response.status_code, response.url) == (
        307,
        reverse("calculator", args=["slope-design"]),
    )


@pytest.mark.parametrize(
    ("values", "head", "cause"),
    [
        (SOUND, "C", "already has an anchor 4-3"),
        (MODEL, "C", "Say why"),
        (SOUND | {"environment": {"snow_depth_m": 3}}, "C", "does not suit"),
        (SOUND | {"columns": 0}, "C", "columns"),
    ],
)
def test_a_refused_design_stores_nothing(estate, values, head, cause):
    site = estate.anchor("4-3").site
    with pytest.raises(Refusal, match=cause):
        register_design(estate.actor, site, values, Placing(head))
    assert (Anchor.objects.count(), SavedSheet.objects.count()) == (1, 0)


def test_only_the_sites_managers_register_a_design(estate):
    for actor in (estate.acting("inspector"), Estate("South office").actor):
        with pytest.raises(PermissionDenied):
            register_design(actor, estate.site(), SOUND, Placing("C"))
    assert len(register_design(estate.acting("manager"), estate.site(), SOUND, Placing("C"))) == 12


def test_numbers_that_are_taken_are_refused_once_with_a_way_out(estate):
    site = estate.site()
    for number in ("1-1", "1-2", "1-3"):
        estate.anchor(number)
    with pytest.raises(Refusal, match=r"^[^\n]* 1-1\.\nGive a prefix"):
        register_design(estate.actor, site, SOUND, Placing("C"))
