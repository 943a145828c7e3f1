from datetime import date

import pytest
from django.core.exceptions import PermissionDenied
from django.template import Context, Template

from anchors_mgmt.accounts import history
from anchors_mgmt.accounts.models import Change
from anchors_mgmt.refusal import Refusal
from anchors_mgmt.register.models import Anchor
from inspections.planning.bands import Band, band_of
from inspections.planning.models import BandTable
from inspections.planning.writes.bands import save_bands
from tests.estate import Estate, assessed
from tests.planning.faces import grid, marks

MAY = date(2024, 5, 1)
# On the usual anchor: 0.9 × 624, 1.1 × 0.6 × 732, 400 and 0.7 × 460.
BANDS = [
    Band("E", "purple", "above", 0.9, "yield"),
    Band("D", "red", "from", 1.1, "allowable"),
    Band("A", "green", "from", 1, "design"),
    Band("B", "yellow", "above", 0.7, "lockoff"),
    Band("C", "blue"),
]


@pytest.fixture
def banded(estate):
    estate.site(design_field="civil")
    save_bands(estate.actor, {"name": "Office table"}, BANDS)
    return estate


def names(anchors, forces):
    inner = Template("{% load planning %}{% owner_band anchor force %}")
    loops = "{% for anchor in anchors %}{% for force in forces %}{% include inner %},"
    page = Template(loops + "{% endfor %}{% endfor %}")
    return page.render(Context({"anchors": anchors, "forces": forces, "inner": inner}))


def test_each_limit_below_on_and_above(banded):
    anchor = [banded.anchor()]
    assert names(anchor, [561.5, 561.6, 561.7]) == "D,D,E,"
    assert names(anchor, [483.11, 483.12, 483.13]) == "A,D,D,"
    assert names(anchor, [399.9, 400, 400.1]) == "B,A,A,"
    assert names(anchor, [321.9, 322, 322.1]) == "C,C,B,"
    assert names(anchor, [0, None, ""]) == "C,,,"


def test_the_allowable_force_follows_the_sites_design_field(banded):
    quay = banded.anchor(site=banded.site("Quay", design_field="port"))
    assert names([quay], [343.1, 343.2]) == "B,D,"  # 1.1 × 0.5 × 624
    banded.inspect(quay, MAY, force=350)
    assert "out of order" in banded.client("viewer").get(quay.get_absolute_url()).text


def test_no_band_is_guessed_past_an_unknown_limit(banded):
    bases = {"yield": 624, "allowable": 439.2, "design": 400, "lockoff": None}
    assert (band_of(BANDS, bases, 450).name, band_of(BANDS, bases, 350)) == ("A", None)
    anchor = banded.anchor(site=banded.site("No field"))
    banded.inspect(anchor, MAY, force=450)
    page = banded.client("viewer").get(anchor.get_absolute_url()).text
    assert "Unknown: allowable force" in page
    assert names([anchor], [450, 600]) == ",E,"


def test_the_tag_makes_no_query_per_call(banded, django_assert_num_queries):
    grid(banded, 2, 5)
    anchors = list(Anchor.objects.all())
    with django_assert_num_queries(4):  # the site, whether there is a table, it, the own specs
        assert names(anchors, [450, 500]) == "A,D," * 10


def test_a_band_stands_beside_the_stage_and_changes_no_condition(banded):
    anchor, client = banded.anchor(), banded.client("viewer")
    banded.inspect(anchor, MAY, force=500)
    panel = client.get(anchor.get_absolute_url()).text.partition('id="own-band"')[2]
    assert all(each in panel for each in ("<strong>II<", "<strong>D<", "483.1 kN"))
    assert marks(client.get(anchor.site.get_absolute_url(), {"by": "band"}))["1"].text == "D"
    assert assessed(anchor).condition == "sound"
    assert names([Estate("South office").anchor()], [500]) == ","


def test_names_too_long_for_a_tile_are_numbered(estate):
    bands = [Band("過緊張域", "red", "from", 1.2, "design"), Band("A", "green")]
    save_bands(estate.actor, {"name": "Long"}, bands)
    estate.inspect(estate.anchor(), MAY, force=500)
    response = estate.client("viewer").get(estate.site().get_absolute_url(), {"by": "band"})
    mark = marks(response)["1"]
    assert (mark.text, mark.meaning) == ("1", "過緊張域 (≥ 1.2 × design force)")


@pytest.mark.parametrize(
    ("index", "change", "field"),
    [
        (0, {"name": " "}, "name"),
        (0, {"name": "x" * 21}, "name"),
        (1, {"name": "E"}, "name"),
        (0, {"colour": "#000"}, "colour"),
        (0, {"comparison": ""}, "comparison"),
        (0, {"basis": ""}, "basis"),
        (0, {"factor": None}, "factor"),
        (0, {"factor": 0}, "factor"),
        (0, {"factor": 10.1}, "factor"),
        (0, {"factor": float("nan")}, "factor"),
        (3, {"factor": 1, "basis": "design"}, "factor"),
        (4, {"factor": 0.1}, "factor"),
    ],
)
def test_a_bad_band_is_refused_by_line_and_field(banded, index, change, field):
    bands = [*BANDS[:index], BANDS[index]._replace(**change), *BANDS[index + 1 :]]
    with pytest.raises(Refusal) as refused:
        save_bands(banded.actor, {"name": "Bad"}, bands)
    assert [(each.index, each.field) for each in refused.value.faults] == [(index, field)]
    assert BandTable.objects.get().bands == BANDS


def test_the_owner_writes_corrects_and_removes_a_table(estate):
    client = estate.client("owner")
    typed = {"name": "Ours", "version": 1, "band5-name": "Low", "band5-colour": "blue"}
    assert "2 to 12 bands" in client.post("/force-bands/", typed).text
    high = {"name": "High", "comparison": "above", "factor": "1.2", "colour": "red"}
    typed |= {f"band2-{name}": value for name, value in high.items()}
    assert list(client.post("/force-bands/", typed).context["lines"][2].errors) == ["basis"]
    typed["band2-basis"] = "lockoff"
    assert client.post("/force-bands/", typed).status_code == 302
    assert "Someone else" in client.post("/force-bands/", typed).text
    with pytest.raises(PermissionDenied):
        save_bands(estate.acting("manager"), {"name": "Mine"}, BANDS)
    client.post("/force-bands/remove/")
    assert not BandTable.objects.exists()
    removed = history.differences(Change.objects.filter(model="planning.bandtable").latest("pk"))
    assert "High: > 1.2 × lock-off force (Red)" in [each.before.split("\n")[0] for each in removed]
