"""Each calculation of the catalogue, from its example, on its page and on paper."""

import re

import pytest
from django.utils import translation

from anchors_mgmt.calculators.sheets import printout_of, sheets_pdf
from calc_core import CATALOGUE
from tests.calculators.test_pages import Posted
from tests.estate import pdf_text
from tests.routes.test_text import SAME_IN_JAPANESE, Visible

pytestmark = pytest.mark.django_db

FOREIGN = {"en": r"[ぁ-ヿ一-鿿]+", "ja": r"(?<![_A-Za-z])[A-Za-z]{3,}"}


def foreign_words(html, language):
    """Formulas are notation, the same in both languages."""
    html = re.sub(r'<td class="wraps formula">.*?</td>', "", html) if language == "ja" else html
    text = " ".join(Visible(html).texts).replace("日本語", "")
    return set(re.findall(FOREIGN[language], SAME_IN_JAPANESE.sub(" ", text)))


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
        text = pdf_text(sheets_pdf(printouts))
    for number, printout in enumerate(printouts, 1):
        title = "".join(printout.title.in_language(language).split())
        assert f"{number}.{title.partition('_')[0]}" in text


def test_a_sheet_cites_its_own_sources_only():
    for name, calculation in CATALOGUE.items():
        sources = [each.en for each in printout_of(calculation, calculation.example).sources]
        if calculation.clause.startswith(("KJS", "JSCE", "AIJ")):
            assert [each.split(":")[0] for each in sources] == calculation.clause.split()[:1], name
