"""One made-up site's inspections, force tests and repairs."""

import math
import random
from collections.abc import Sequence
from datetime import date, timedelta
from typing import Any

from django.utils import timezone

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.register.models import Anchor
from calc_core.heads import HEADS
from calc_core.specs import find_spec
from inspections.assessment.findings import verdict_on
from inspections.demo.monitoring import jack_readings
from inspections.demo.pictures import drawn_head
from inspections.demo.plans import Plan
from inspections.models import Inspection
from inspections.vocabulary import CLEAN, PARTS, UNREACHABLE, colour_of
from inspections.writes.entries import Entry, save_entries
from inspections.writes.inspections import approve_inspection, open_inspection
from inspections.writes.photos import add_photo
from inspections.writes.ratings import confirm_grade
from inspections.writes.slope_findings import SlopeEdit, save_slope_findings
from inspections.writes.work import record_work

# The chance of each finding at a ten-year-old anchor.
_WEAR = (
    ("plate", "rust", 0.035),
    ("cap", "aged", 0.02),
    ("cap", "broken", 0.005),
    ("cap_joint", "grease_leak", 0.008),
    ("bearing_body", "cracked", 0.002),
    ("tendon", "corrosion", 0.002),
    ("anchor_head", "cracked", 0.0007),
)


class SiteHistory:
    def __init__(
        self, actor: Actor, plan: Plan, anchors: Sequence[Anchor], chance: random.Random
    ) -> None:
        self.actor, self.plan, self.anchors, self.chance = actor, plan, anchors, chance
        self.site, self.head = anchors[0].site, HEADS[plan.head]
        self.greased_on = anchors[0].installed_on or date.min
        self.work: list[tuple[Anchor, dict[str, Any]]] = []
        self.slope: list[SlopeEdit] = []

    def record(self, days: Sequence[date]) -> None:
        entries: list[Entry] = []
        for day in days:
            entries += self._visit(day, is_last=day == days[-1])
        save_entries(self.actor, entries)
        save_slope_findings(self.actor, self.slope)
        record_work(self.actor, self.work)
        if days:
            self._photograph([each for each in entries if each.inspection.inspected_on == days[-1]])
            self._approve()

    def _visit(self, day: date, is_last: bool) -> list[Entry]:
        header = {"inspected_on": day, "inspector": "点検班A", "weather": "晴", "kind": "periodic"}
        inspection = open_inspection(self.actor, self.site, header, "submitted")
        age = (day - (self.anchors[0].installed_on or day)).days / 365
        entries = [
            Entry(
                inspection,
                anchor,
                self._findings(anchor, day, age),
                self._tests(anchor, age, is_last),
            )
            for anchor in self.anchors
        ]
        if is_last and (self.plan.due_in_days or 0) < 0:
            entries[-1].findings = [
                {"part": "", "state": UNREACHABLE, "note": "樹木の繁茂（架空）"}
            ]
        self._repair(entries, day, is_last)
        self.slope += [SlopeEdit(inspection, each) for each in self._slope_findings(is_last)]
        return entries

    def _slope_findings(self, is_last: bool) -> list[dict[str, Any]]:
        found: list[dict[str, Any]] = [{"state": CLEAN}]
        place = {"row": 2, "column": round(self.plan.columns * 0.62)}
        if self.plan.trouble == "rising":
            found.append(
                {"element": "frame", "state": "crack", "size_mm": 8 if is_last else 2} | place
            )
        elif self.plan.trouble and is_last:
            found.append({"element": "ground", "state": "spring"} | place)
        return found

    def _findings(self, anchor: Anchor, day: date, age: float) -> list[dict[str, Any]]:
        found: list[dict[str, Any]] = [
            {"part": part, "state": state}
            for part, state, likelihood in _WEAR
            if PARTS[part].exists_on(self.head) and self.chance.random() < likelihood * age / 10
        ]
        # The same tenth of the caps comes off each time.
        if self.head.greased and (anchor.column or 0) % 10 == (anchor.row or 0):
            years = (day - self.greased_on).days / 365
            hue = min(round(years * self.chance.uniform(0.15, 0.6) * 2) / 2, 8)
            found.append({"part": "grease", "state": colour_of(hue), "hue": hue})
        return [{"part": "", "state": CLEAN}, *found]

    def _tests(self, anchor: Anchor, age: float, is_last: bool) -> list[dict[str, Any]]:
        row, column = anchor.row or 0, anchor.column or 0
        nearness = math.exp(
            -(((column - self.plan.columns * 0.62) / 3) ** 2) - ((row - 2) / 2.2) ** 2
        )
        watched = is_last and self.plan.trouble and nearness > 0.3
        if (column + 3 * row) % 9 and not watched:
            return []
        drift = {"rising": 0.30, "falling": -0.32, "": 0}[self.plan.trouble] * nearness
        share = 1 - 0.025 * math.log1p(4 * age) + drift * (1 if is_last else 0.2)
        force = (anchor.lockoff_force_kn or 0) * (share + self.chance.gauss(0, 0.012))
        test: dict[str, Any] = {"temperature_c": self.chance.randrange(8, 26), "grip": "head"}
        spec = find_spec(anchor.spec)
        if watched and spec and force < 0.8 * spec.yield_kn:
            return [
                test
                | {"readings": jack_readings(force, spec, anchor.free_length_m or 0, self.chance)}
            ]
        return [test | {"liftoff_force_kn": round(force, 1)}]

    def _repair(self, entries: list[Entry], day: date, is_last: bool) -> None:
        done_on = day + timedelta(120)
        if done_on > timezone.localdate():
            return
        regreases = self.head.greased and (day - self.greased_on).days > 7 * 365
        if regreases:
            self.greased_on = done_on
        for entry in entries:
            actions = {"replace_grease"} if regreases else set()
            if not is_last or self.chance.random() < 0.6:
                for each in entry.findings:
                    actions.update(verdict_on(each["part"], each["state"], each.get("hue")).actions)
            self.work += [
                (entry.anchor, {"action": each, "done_on": done_on}) for each in sorted(actions)
            ]

    def _photograph(self, entries: list[Entry]) -> None:
        for entry in [each for each in entries if len(each.findings) > 1][:3]:
            picture = drawn_head(self.chance)
            add_photo(self.actor, entry.inspection, entry.anchor, "made-up.jpg", picture)

    def _approve(self) -> None:
        long_ago = timezone.localdate() - timedelta(120)
        for inspection in Inspection.objects.filter(site=self.site, inspected_on__lt=long_ago):
            approve_inspection(self.actor, inspection)
        self.site.status.refresh_from_db()
        if self.site.status.proposed_grade and not self.site.status.urgent:
            confirm_grade(self.actor, self.site, self.site.status.proposed_grade.value)
