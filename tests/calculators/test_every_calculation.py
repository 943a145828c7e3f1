"""Each calculation of the catalogue, from its example, on its page and on paper."""

import re

import pytest
from django.utils import translation

from anchors_mgmt.calculators.sheets import printout_of, sheets_pdf
from anchors_mgmt.ui.filters import clause
from calc_core import CATALOGUE
from tests.calculators.test_pages import Posted
from tests.estate import pdf_text
from tests.routes.test_text import SAME_IN_JAPANESE, Visible

pytestmark = pytest.mark.django_db

FOREIGN = {"en": r"[ぁ-ヿ一-鿿]+", "ja": r"(?<![_A-Za-z])[A-Za-z]{3,}"}


def foreign_words(html, language):
    """Formulas are notation, the same in both languages."""
    if language == "ja":
        html = re.sub(r'<td class="wraps formula">.*?</td>', "", html, flags=re.DOTALL)
    text = " ".join(Visible(html).texts).replace("日本語", "")
    return set(re.findall(FOREIGN[language], SAME_IN_JAPANESE.sub(" ", text)))


def abridged(printout):
    """Paper is slow to lay out, and the page has drawn every row with the same template."""
    rows = {"working": printout.result.working[-1:], "checks": printout.result.checks[:1]}
    parts = {"inputs": samples(printout.inputs), "outputs": samples(printout.outputs)}
    return printout.model_copy(update=parts | {"result": printout.result.model_copy(update=rows)})


def samples(blocks):
    """One line, and one row of a table."""
    kinds = {bool(each.rows): each for each in blocks}.values()
    return [
        each.model_copy(update={"lines": each.lines[:1], "rows": each.rows[:1]}) for each in kinds
    ]


@pytest.mark.parametrize("language", ["en", "ja"])
def test_every_example_passes_through_its_form_and_prints(estate, language):
    client, printouts, foreign = estate.client("viewer", language=language), [], {}
    for name, calculation in CATALOGUE.items():
        url = f"/calculations/{name}/"
        page = client.post(url, {"_action": "example"})
        printouts.append(printout_of(calculation, calculation.example))
        sent_back = client.post(url, Posted(page).data | {"_action": "live"})
        assert sent_back.context["printout"] == printouts[-1], name
        assert page.text.count('class="keep drawing"') == len(printouts[-1].result.drawings), name
        foreign[name] = foreign_words(page.text[page.text.index("<main") :], language)
    assert {name: words for name, words in foreign.items() if words} == {}

    with translation.override(language):
        text = pdf_text(sheets_pdf([abridged(each) for each in printouts]))
    for number, printout in enumerate(printouts, 1):
        title = "".join(printout.title.in_language(language).split())
        assert f"{number}.{title.partition('_')[0]}" in text


@pytest.mark.parametrize(("name", "cited"), [("jack-limit", "KJS"), ("jsce-backup-load", "JSCE")])
def test_the_footer_cites_the_sheets_own_source_only(name, cited):
    text = pdf_text(sheets_pdf([printout_of(CATALOGUE[name], CATALOGUE[name].example)]))
    assert re.findall(r"(KJS|JSCE|AIJ):", text) == [cited]


@pytest.mark.parametrize(
    ("citation", "japanese"),
    [
        ("KJS ref. eq. 1.1–1.5, table 6.3.4", "KJS 参式1.1〜1.5、表-6.3.4"),
        ("own rule, after KJS 4.7(7)", "独自基準（KJS 4.7(7)に準拠）"),
        ("JSCE 12.1, errata", "土木学会 12.1、正誤表"),
    ],
)
def test_a_clause_reads_in_japanese(citation, japanese):
    assert clause(citation) == citation
    with translation.override("ja"):
        assert clause(citation) == japanese
