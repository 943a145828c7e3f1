"""The form of a made-up calculation that has every kind of input."""

from datetime import date
from typing import Annotated, Literal

import pytest
from django.template.loader import render_to_string
from django.utils import translation

from anchors_mgmt.calculators.forms import CalculationForm
from anchors_mgmt.register.writes.makes import save_head, save_spec
from calc_core.declaration import Calculation, labelled, quantity
from calc_core.heads import HeadInput
from calc_core.record import Record
from calc_core.sheet import Result
from calc_core.specs import SpecInput
from calc_core.text import Text

pytestmark = pytest.mark.django_db


def named(word, unit="", **options):
    return labelled(Text(word, f"項目{word}"), unit, **options)


class Reading(Record):
    on: Annotated[date, named("Day")]
    force_kn: Annotated[float, quantity(Text("Force", "荷重"), "kN", gt=0)]
    ground: Annotated[Literal["rock", "sand"], named("Ground")] = "rock"


class Pad(Record):
    width_m: Annotated[float, named("Width")]
    layers: Annotated[int, named("Layers")] = 2


class Everything(Record):
    spec: SpecInput
    head: HeadInput | None = None
    friction: Annotated[float, named("Friction", table=[(Text("Rock", "岩"), 1.5)])] = 0.6
    offset_mm: Annotated[float | None, named("Offset", "mm")] = None
    is_wet: Annotated[bool, named("Wet")] = True
    note: Annotated[str, named("Note")] = ""
    size: Annotated[Literal[12, 15], named("Size")] = 12
    readings: Annotated[list[Reading], named("Readings", min_length=1)]
    edges_mm: Annotated[list[float], named("Edges", "mm")]
    pad: Annotated[Pad | None, named("Pad")] = None
    usual_pad: Annotated[Pad, named("Usual pad")] = Pad(width_m=0.25, layers=3)


def nothing(given: Everything) -> Result:
    return Result()


EVERYTHING = Calculation("all", Text("All", "全"), "", nothing, {}, {"sand": Text("Sand", "砂")})
LEAST = {"spec": "EHD5-4H", "readings.0.on": "2020-01-02", "readings.0.force_kn": "400"}
FIRST = {"on": "2020-01-02", "force_kn": 400}


@pytest.fixture
def typed(estate):
    def typed(texts=None, **edit):
        form = CalculationForm(EVERYTHING, estate.actor, LEAST | (texts or {}))
        form.notice = form.edit_rows(edit)
        return form

    return typed


def errors(form):
    return {each.path: each.error for top in form.fields for each in top.walk() if each.error}


def test_blank_is_left_out_and_zero_is_kept(typed):
    assert typed().values == {"spec": "EHD5-4H", "readings": [FIRST], "edges_mm": []}
    assert typed({"offset_mm": "0"}).values["offset_mm"] == 0
    assert typed().result


def test_each_kind_is_read_as_people_type_it(typed):
    texts = {"offset_mm": "－１，２００．５", "is_wet": "false", "size": "15", "note": "7"}
    form = typed(texts | {"readings.0.on": "令和2年1月2日", "usual_pad.layers": "4", "head": "G"})
    assert form.result
    assert form.values == typed().values | {
        "offset_mm": -1200.5,
        "is_wet": False,
        "size": 15,
        "note": "7",
        "head": "G",
        "usual_pad": {"width_m": 0.25, "layers": 4},
    }


@pytest.mark.parametrize("text", ["nan", "inf", "1e999", "1,5", "4OO"])
def test_what_is_no_number_is_refused_at_its_field(typed, text):
    form = typed({"offset_mm": text})
    assert form.result is None
    assert list(errors(form)) == ["offset_mm"]


def test_an_error_finds_its_row_past_blank_ones_in_either_language(typed):
    texts = {"readings": "3", "readings.2.on": "2021-01-01", "readings.2.force_kn": "0"}
    with translation.override("en"):
        assert errors(typed(texts)) == {"readings.2.force_kn": "Input should be greater than 0"}
    with translation.override("ja"):
        assert errors(typed(texts)) == {"readings.2.force_kn": "0より大きい値を入力してください"}


def test_a_blank_is_listed_at_once_but_marked_only_on_request(typed):
    form = typed({"pad.layers": "3"})
    assert [each.path for each in form.problems] == ["pad.width_m"]
    assert errors(form) == {}
    form = typed({"pad.layers": "3"})
    form.marks_blanks = True
    assert list(errors(form)) == ["pad.width_m"]


def test_own_makes_and_another_make_survive_the_round_trip(estate, typed):
    save_spec(estate.actor, {"name": "F70", "ultimate_kn": 700, "yield_kn": 600})
    properties = {"inside_visible": "no", "seal": "back", "fixing": "nut"}
    save_head(estate.actor, {"code": "X1"} | properties)
    own = typed({"spec": "F70", "head": "X1"})
    other = typed({"spec": "*", "spec.ultimate_kn": "500", "spec.yield_kn": "400"})
    assert own.values["spec"]["ultimate_kn"] == 700
    assert own.values["head"]["seal"] == "back"
    assert other.values["spec"] == {"ultimate_kn": 500, "yield_kn": 400}
    for form in (own, other):
        assert form.result
        assert CalculationForm.of(EVERYTHING, estate.actor, form.values).values == form.values


def test_removing_a_row_moves_the_later_ones_up(typed):
    texts = {"edges_mm": "12"} | {f"edges_mm.{n}": str(n) for n in range(12)}
    assert typed(texts, _remove="edges_mm.1").values["edges_mm"] == [0, *range(2, 12)]
    assert typed(texts, _add="edges_mm").texts["edges_mm"] == "13"


def test_cells_from_excel_fill_rows_and_their_header_is_skipped(typed):
    cells = "日付\t荷重\t地盤\r\n2021/4/1\t1,200\t砂\r\nR4.4.1\t390.5\t\r\n"
    with translation.override("ja"):
        form = typed({"readings": "2"}, _paste="readings.1.on", _cells=cells)
    assert form.values["readings"] == [
        FIRST,
        {"on": "2021-04-01", "force_kn": 1200, "ground": "sand"},
        {"on": "2022-04-01", "force_kn": 390.5},
    ]
    assert typed(_paste="edges_mm.0", _cells="1\t2\t3").values["edges_mm"] == [1, 2, 3]


def test_a_bad_first_cell_is_not_taken_for_a_header(typed):
    form = typed(_paste="edges_mm.0", _cells="#DIV/0!\n2")
    assert list(errors(form)) == ["edges_mm.0"]


@pytest.mark.parametrize("cells", ["1\t2\n3\t4", "1\n" * 1001])
def test_a_paste_that_does_not_fit_changes_nothing_and_says_so(typed, cells):
    form = typed(_paste="edges_mm.0", _cells=cells)
    assert form.notice
    assert form.texts == LEAST


def test_choices_and_tables_are_named_and_typed_text_stays_text(typed):
    with translation.override("ja"):
        fields = typed({"note": '"><i>', "offset_mm": "<i>"}).fields
        page = render_to_string("calculators/form/fields.html", {"fields": fields})
    assert '<option value="sand">砂</option>' in page
    assert '<option value="1.5">岩: 1.5</option>' in page
    assert "<i>" not in page
