"""Where anchors and sites stand by their construction tests."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from django.db.models import Exists, OuterRef, QuerySet

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.register.models import Anchor, Site
from calc_core.design.stressing_test import suitability_tests_needed
from inspections.design.models import ConstructionTest

Verdict = ConstructionTest.Verdict


class FailedTest(NamedTuple):
    id: int
    on: date


def open_failures(tests: QuerySet[ConstructionTest]) -> QuerySet[ConstructionTest]:
    """Only a pass on a later day ends a failure: on one date the worst counts."""
    passes = ConstructionTest.objects.filter(
        anchor=OuterRef("anchor"), verdict=Verdict.PASSED, tested_on__gt=OuterRef("tested_on")
    )
    return tests.filter(~Exists(passes), verdict=Verdict.FAILED)


def failed_tests(anchor_ids: Iterable[int]) -> dict[int, FailedTest]:
    """By anchor id, the latest failed test that no pass has followed. One query; not scoped."""
    failures = open_failures(ConstructionTest.objects.filter(anchor__in=anchor_ids))
    rows = failures.values_list("anchor", "pk", "tested_on")
    return {anchor_id: FailedTest(pk, day) for anchor_id, pk, day in rows}


def tests_seen_by(actor: Actor) -> QuerySet[ConstructionTest]:
    """For lists: oldest first, without the bulky parts."""
    return ConstructionTest.objects.seen_by(actor).defer("outputs", "printed")


@dataclass(frozen=True)
class SiteStanding:
    """Of the anchors in service."""

    anchors: int
    tested: int
    # Anchors with a suitability test that is complete and did not fail.
    suitability_done: int
    failures: list[ConstructionTest]

    @property
    def suitability_needed(self) -> int:
        return suitability_tests_needed(self.anchors)

    @property
    def suitability_lacking(self) -> int:
        return max(0, self.suitability_needed - self.suitability_done)


def site_standing(actor: Actor, site: Site) -> SiteStanding:
    anchors = Anchor.objects.seen_by(actor).filter(site=site, retired_on=None)
    tests = tests_seen_by(actor).filter(anchor__site=site, anchor__retired_on=None)
    suited = {
        test.anchor_id
        for test in tests.filter(kind=ConstructionTest.Kind.SUITABILITY)
        if test.current_verdict in (Verdict.PASSED, Verdict.STIFF)
    }
    failures = open_failures(tests).select_related("anchor")
    return SiteStanding(
        anchors=anchors.count(),
        tested=tests.order_by().values("anchor").distinct().count(),
        suitability_done=len(suited),
        failures=list({each.anchor_id: each for each in failures}.values()),
    )
