"""What an inspection says of each anchor: findings and force tests."""

from collections.abc import Sequence
from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.api.base import Records, Values, for_each
from anchors_mgmt.api.serializers import Number, OptionalText, RecordSerializer, Strict
from anchors_mgmt.refusal import Fault, Refusal
from anchors_mgmt.register.models import Anchor
from anchors_mgmt.tables import match_key
from inspections.api.filters import FindingFilter, ObservationFilter
from inspections.models import Finding, ForceTest, Inspection
from inspections.writes.entries import Entry, recorded_entries, save_entries, stored_entries

entries_of = recorded_entries


class EntryFindingSerializer(RecordSerializer):
    state = OptionalText(
        help_text="A code from vocabulary/. With no part: none (nothing wrong) or unreachable."
    )

    class Meta:
        model = Finding
        fields = list(Finding.FIELDS)


class JackReadingSerializer(Strict):
    load_kn = Number()
    displacement_mm = Number()


class CorrectedLinesSerializer(Strict):
    def get_fields(self) -> dict[str, Any]:
        two_points: Values = {"many": True, "min_length": 2, "max_length": 2, "required": False}
        return {name: JackReadingSerializer(**two_points) for name in ("first_line", "second_line")}


class EntryTestSerializer(RecordSerializer):
    readings = JackReadingSerializer(many=True, required=False, help_text="In the order taken.")
    lines = CorrectedLinesSerializer(required=False)
    automatic = serializers.DictField(
        read_only=True, help_text="What the readings give. It stands unless a force is given."
    )
    raw = serializers.DictField(
        required=False,
        allow_null=True,
        help_text="In place of `readings`, which are converted from it. Its `readings` each hold "
        "`load_kn` or `pressure_mpa`, `displacement_mm`, and optionally `second_gauge_mm` and "
        "`held_s`. Its `jack` is a copy of a jack's `name`, `ram_area_cm2`, `calibration` and "
        "`calibrated_on`.",
    )

    class Meta:
        model = ForceTest
        fields = list(ForceTest.FIELDS)


class EntrySerializer(Strict):
    anchor_id = serializers.IntegerField(source="anchor.pk", required=False)
    number = serializers.CharField(
        source="anchor.number", required=False, help_text="When writing, in place of `anchor_id`."
    )
    findings = EntryFindingSerializer(
        many=True, required=False, help_text="Replaces the stored ones; left out, they stay."
    )
    force_tests = EntryTestSerializer(
        many=True, source="tests", required=False, help_text="Likewise."
    )
    fingerprint = serializers.CharField(
        required=False, help_text="Send back the one you read, and a stale edit is refused (409)."
    )


class EntriesSerializer(Strict):
    entries = EntrySerializer(many=True)
    reason = OptionalText(help_text="Needed once the inspection is approved.")
    fingerprint = serializers.CharField(
        read_only=True, help_text="Of the whole inspection, with its photos. For approve/."
    )


def write_entries(
    actor: Actor, inspection: Inspection, given: Sequence[Values], reason: str
) -> None:
    """Runs inside `writing`, since what an entry leaves out is read from the store first."""
    try:
        stored = stored_entries([(inspection, each) for each in _anchors(inspection, given)])
        save_entries(actor, list(map(_edited, stored, given)), reason)
    except Refusal as refusal:
        raise Refusal(*map(_within_entries, refusal.faults)) from None


def _anchors(inspection: Inspection, given: Sequence[Values]) -> list[Anchor]:
    by_id = Anchor.objects.filter(site=inspection.site_id).in_bulk()
    by_number = {anchor.number_key: anchor for anchor in by_id.values()}
    taken = set()

    def find(values: Values) -> Anchor:
        named = values.get("anchor", {})
        found = {by_id.get(named["pk"])} if "pk" in named else set()
        found |= {by_number.get(match_key(named["number"]))} if "number" in named else set()
        if len(found) != 1 or (anchor := found.pop()) is None:
            raise Refusal(no_anchor_of_this_site())
        if anchor in taken:
            raise Refusal(_("This record is given twice."))
        taken.add(anchor)
        return anchor

    return for_each(given, find)


def no_anchor_of_this_site() -> str:
    return _("Name one anchor of the inspection's site.")


def _edited(stored: Entry, values: Values) -> Entry:
    findings, tests = values.get("findings", stored.findings), values.get("tests", stored.tests)
    return Entry(stored.inspection, stored.anchor, findings, tests, values.get("fingerprint"))


def _within_entries(fault: Fault) -> Fault:
    if fault.field == "reason":
        return Fault(fault.message, fault.field)
    return Fault(fault.message, ".".join(filter(None, ("entries", str(fault.index), fault.field))))


class ObservationSerializer(RecordSerializer):
    inspection_id = serializers.IntegerField(read_only=True)
    anchor_id = serializers.IntegerField(read_only=True)
    inspected_on = serializers.DateField(source="inspection.inspected_on", read_only=True)
    inspection_status = serializers.ChoiceField(
        Inspection.Status.choices, source="inspection.status", read_only=True
    )


OBSERVED = ("id", "inspection_id", "anchor_id", "inspected_on", "inspection_status")


class FindingSerializer(ObservationSerializer):
    class Meta:
        model = Finding
        fields = [*OBSERVED, *Finding.FIELDS]


class Findings(Records):
    """Parts seen in a state, drafts included. Written through inspections/{id}/entries/."""

    queryset = Finding.objects.select_related("inspection")
    serializer_class = FindingSerializer
    filterset_class = FindingFilter
    lookup_url_kwarg = "finding_id"


class ForceTestSerializer(ObservationSerializer, EntryTestSerializer):
    class Meta:
        model = ForceTest
        fields = [*OBSERVED, *ForceTest.FIELDS]


class ForceTests(Records):
    """Tests with a jack, drafts included. Written through inspections/{id}/entries/."""

    queryset = ForceTest.objects.select_related("inspection")
    serializer_class = ForceTestSerializer
    filterset_class = ObservationFilter
    lookup_url_kwarg = "force_test_id"
