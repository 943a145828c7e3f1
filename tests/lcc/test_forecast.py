from datetime import date

import numpy as np
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from anchors_mgmt.register.models import Site
from anchors_mgmt.register.writes.heads import change_head
from calc_core.cost.condition_model import CONDITIONS
from lcc import fits
from lcc.forecast import fit_conditions, inspection_pairs
from tests.estate import Estate


def on(year):
    return date(year, 6, 1)


def pairs_of(estate):
    """[(head, from, to, years, last year)], and the number that a repair broke."""
    groups, repairs = inspection_pairs(Site.objects.seen_by(estate.actor))
    pairs = (
        (group.head, CONDITIONS[before], CONDITIONS[after], round(years), end)
        for group, counts in groups.items()
        for _site, years, before, after, end in counts.elements()
    )
    return sorted(pairs, key=lambda pair: pair[-1]), repairs


def test_pairs_have_the_conditions_that_the_rules_gave_on_each_day(estate):
    anchor = estate.anchor()
    estate.inspect(anchor, on(2012), "none")
    estate.inspect(anchor, on(2015), "plate:rust")
    estate.inspect(anchor, on(2020), "grease:black")
    # Nobody changed the grease, and a look from outside does not see it.
    estate.inspect(anchor, on(2022), "none")
    estate.inspect(anchor, on(2023), force=550)
    assert pairs_of(estate)[0] == [
        ("G", "sound", "monitor", 3, 2015),
        ("G", "monitor", "action", 5, 2020),
        ("G", "action", "action", 2, 2022),
        ("G", "action", "urgent", 1, 2023),
    ]


@pytest.mark.parametrize("repaired_on", [on(2015), on(2016)])
def test_a_repair_breaks_its_pair_and_does_not_hide_the_finding_before_it(estate, repaired_on):
    anchor = estate.anchor()
    estate.inspect(anchor, on(2012), "none")
    estate.inspect(anchor, on(2015), "grease:black")
    estate.work(anchor, repaired_on, "replace_grease")
    estate.inspect(anchor, on(2020), "grease:black")
    assert pairs_of(estate) == ([("G", "sound", "action", 3, 2015)], 1)


def test_a_survey_breaks_no_pair_and_a_change_of_head_does(estate):
    anchor = estate.anchor()
    estate.inspect(anchor, on(2012), "none")
    estate.work(anchor, on(2013), "soundness_survey")
    estate.inspect(anchor, on(2015), "none")
    change_head(estate.actor, anchor, "C", on(2016))
    for year in (2020, 2024):
        estate.inspect(anchor, on(year), "none")
    assert pairs_of(estate) == (
        [("G", "sound", "sound", 3, 2015), ("C", "sound", "sound", 4, 2024)],
        1,
    )


@pytest.mark.parametrize("draft", ["none", "grease:black"])
def test_drafts_anchors_not_reached_and_other_owners_make_no_pair(estate, draft):
    for owner in (estate, Estate("South")):
        seen, unreached = owner.anchor("1", head=""), owner.anchor("2")
        for anchor, later in (
            (seen, "none"),
            (unreached, {"state": "unreachable", "note": "Snow"}),
        ):
            owner.inspect(anchor, on(2012), "none")
            owner.inspect(anchor, on(2015), later)
        owner.inspect(seen, on(2020), draft, draft=True)
    assert pairs_of(estate) == ([("", "sound", "sound", 3, 2015)], 0)


def test_a_failed_anchor_counts_after_its_renewal(estate):
    anchor = estate.anchor()
    estate.inspect(anchor, on(2012), "none")
    estate.inspect(anchor, on(2015), force=600)
    estate.work(anchor, on(2016), "renew_anchor")
    assert pairs_of(estate)[0] == [("G", "sound", "urgent", 3, 2015)]


def test_simulated_inspections_give_back_their_hazards_in_as_many_queries_as_one_anchor(estate):
    def fitted():
        with CaptureQueriesContext(connection) as queries:
            model = fit_conditions(Site.objects.seen_by(estate.actor))
        return model.hazards_for("G", "", True), len(queries)

    estate.inspect(estate.anchor(head="C"), on(2012), "plate:rust")
    stated, few_queries = fitted()
    assert (stated.hazards, stated.source) == ([1 / 25, 1 / 15, 1 / 10], "stated")

    ages = np.random.default_rng(1).exponential([15, 8], (500, 2)).cumsum(axis=1)
    states = (",none", "plate,rust", "grease,black")
    anchors = [f"S{number % 5},{number},G" for number in range(500)]
    findings = [
        f"S{number % 5},{number},{2005 + age}-04-01,{states[sum(ends <= age)]}"
        for number, ends in enumerate(ages)
        for age in (0, 4, 10, 15)
    ]
    files = {
        "anchors": ["site,number,head", *anchors],
        "findings": ["site,number,inspected_on,part,state", *findings],
    }
    for kind, lines in files.items():
        assert estate.import_text(kind, "\n".join(lines)).problems == []
    found, queries = fitted()
    assert found.hazards == pytest.approx([1 / 15, 1 / 8, 1 / 10], rel=0.15)
    assert (found.fitted, found.fit.back_test.fitted_up_to, queries) == (2, "2015", few_queries)
    page = estate.client("manager").get("/costs/deterioration/").text
    assert "Fitted to their own records." in page
    assert "Stated lives. Too few anchors" in page


def test_a_large_estate_is_fitted_in_the_background(estate, worker, monkeypatch):
    estate.inspect(estate.anchor(), date(2015, 5, 1), "grease:black")
    client, url = estate.client("manager"), "/costs/deterioration/"
    monkeypatch.setattr(fits, "MOST_ANCHORS_AT_ONCE", 1)
    at_once = client.get(url).context["sections"]
    estate.anchor("2")
    assert "sections" not in client.get(url).context
    with worker():
        waiting = client.post(url)
    assert "Open the result" in client.get(waiting.url).text
    assert client.get(url).context["sections"] == at_once
