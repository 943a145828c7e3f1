from datetime import date

import numpy as np
import pytest

from anchors_mgmt.register.writes.heads import change_head
from lcc import ageing
from tests.estate import Estate


@pytest.fixture
def spells(estate, monkeypatch):
    """What would be fitted, in whole years: {head: (of grease, of corrosion)}."""

    def spells():
        def rounded(found, sites):
            return [(round(a), b and round(b), looks) for a, b, looks in found]

        monkeypatch.setattr(ageing, "fit_life", rounded)
        return {
            each.head.code: (each.grease, each.corrosion) for each in ageing.fits_of(estate.actor)
        }

    return spells


def on(year):
    return date(year, 3, 18)


def test_a_spell_runs_from_new_grease_to_its_first_finding(estate, spells):
    anchor = estate.anchor()
    estate.inspect(anchor, on(2013), "grease:red_brown")
    estate.inspect(anchor, on(2015), "none")
    estate.inspect(anchor, on(2017), "grease:black")
    estate.inspect(anchor, on(2018), "grease:black")
    estate.work(anchor, on(2018), "replace_cap")
    estate.inspect(anchor, on(2022), "grease:pale_yellow")
    estate.inspect(anchor, on(2024), "grease:black", draft=True)
    assert spells() == {"G": ([(3, 7, 2), (4, None, 1)], [])}


@pytest.mark.parametrize(("hue", "spell"), [(3.9, (5, None, 1)), (4.0, (0, 5, 1))])
def test_grease_is_spent_from_hue_four(estate, spells, hue, spell):
    estate.inspect(estate.anchor(), on(2015), {"part": "grease", "state": "red_brown", "hue": hue})
    assert spells()["G"][0] == [spell]


def test_a_clean_look_from_outside_counts_only_through_a_clear_cap(estate, spells):
    for head in ("C", "G"):
        anchor = estate.anchor(head, head=head)
        estate.inspect(anchor, on(2015), "none")
        estate.inspect(anchor, on(2020), "nut:rust", "wedge:corrosion")
    assert spells() == {"C": (None, [(5, 10, 2)]), "G": ([], [(0, 10, 1)])}


def test_looks_belong_to_the_head_of_their_day(estate, spells):
    anchor = estate.anchor()
    estate.inspect(anchor, on(2015), "grease:milky", "nut:rust")
    change_head(estate.actor, anchor, "C", on(2016))
    estate.inspect(anchor, on(2020), "nut:corrosion")
    assert spells() == {"C": (None, []), "G": ([(0, 5, 1)], [(5, None, 1)])}


def test_neither_an_unknown_age_nor_another_owners_anchor_counts(estate, spells):
    estate.inspect(estate.anchor(installed_on=None), on(2015), "grease:black")
    other = Estate("South")
    other.inspect(other.anchor(), on(2015), "grease:black")
    assert spells() == {"G": ([], [])}


def test_with_too_few_records_a_study_says_so_and_uses_the_stated_interval(estate, study):
    estate.inspect(estate.anchor(), on(2015), "grease:black")
    terms = {"anchors": 1, "grease_interval_years": 10, "options": [{"head": "G"}]}
    result = study("scenario", uses_records=True, **terms).result
    assert result["options"][0]["grease_changes"] == 5
    assert "so the stated interval is used" in str(result["warnings"])
    assert "Too few records" in estate.client("manager").get("/costs/deterioration/").text


def test_simulated_inspections_give_back_their_life_and_reach_the_studies(estate, study):
    lives = 9 * np.random.default_rng(1).weibull(2.5, 300)
    anchors = [f"A,{number},G,2005-04-01" for number in range(300)]
    findings = [
        f"A,{number},{2005 + age}-04-01,grease,{'black' if life <= age else 'pale_yellow'}"
        for number, life in enumerate(lives)
        for age in (4, 8, 12)
    ]
    files = {
        "anchors": ["site,number,head,installed_on", *anchors],
        "findings": ["site,number,inspected_on,part,state", *findings],
    }
    for kind, lines in files.items():
        assert estate.import_text(kind, "\n".join(lines)).problems == []

    fit = ageing.fits_of(estate.actor)[0].grease
    assert (fit.scale_years.value, fit.shape.value) == pytest.approx((9, 2.5), rel=0.1)
    assert "<polyline" in estate.client("manager").get("/costs/deterioration/").text
    scenario = study("scenario", uses_records=True, anchors=1, options=[{"head": "G"}]).result
    # 50 years over a mean life of 8.0 + 0.5, less the start from new.
    assert scenario["options"][0]["grease_changes"] == pytest.approx(5.5, rel=0.1)
    assert "grease" not in scenario["left_out"]
    options = [{"head": head, "price_per_anchor_yen": 1} for head in ("G", "W1G")]
    compared = study("scenario", uses_records=True, anchors=1, options=options)
    page = estate.client("manager").get(compared.get_absolute_url()).text
    assert "cannot yet tell" in page
    assert "With the uncertainty of the fitted lives" in page
    years = study("budget", uses_records=True).result["years"]
    assert all(each["by_rank_yen"]["grease"] for each in years[1:])
