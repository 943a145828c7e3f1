from typing import Any

from rest_framework import serializers

from anchors_mgmt.api.serializers import Number, RecordSerializer, Reference
from anchors_mgmt.register.models import Site
from lcc.models import RateBook, Study


def _index(moved: str) -> Number:
    help_text = f"Moves {moved}, from 100. It needs a new `rates.price_year`."
    return Number(write_only=True, required=False, help_text=help_text)


class RateBookSerializer(RecordSerializer):
    rates = serializers.DictField(
        required=False,
        help_text="Shaped as `rate-books/manual/`. Give only what changes; null removes a price.",
    )
    wage_table = serializers.CharField(
        write_only=True,
        required=False,
        allow_blank=True,
        trim_whitespace=False,
        help_text="The ministry's table as text. It needs `rates.price_year`.",
    )
    prefecture = serializers.CharField(
        write_only=True, required=False, allow_blank=True, max_length=20
    )
    wage_index = _index("the wages")
    price_index = _index("every other price")

    class Meta:
        model = RateBook
        fields = ["id", "name", "valid_from", "source", "rates", "version"]
        fields += ["wage_table", "prefecture", "wage_index", "price_index"]


class ManualRatesSerializer(serializers.Serializer[Any]):
    rates = serializers.DictField()


class ListedStudySerializer(RecordSerializer):
    site_id = Reference(Site, source="site", required=False, allow_null=True)
    rate_book_id = Reference(
        RateBook,
        source="rate_book",
        required=False,
        allow_null=True,
        help_text="Null: the manual's.",
    )
    terms = serializers.DictField(required=False, help_text="By kind; see docs/costs.md.")

    class Meta:
        model = Study
        fields = ["id", "kind", "name", "site_id", "rate_book_id", "rate_book_name"]
        fields += ["uses_records", "terms", "created_at", "adopted_on", "superseded_on"]
        read_only_fields = ["rate_book_name", "created_at", "adopted_on", "superseded_on"]


class StudySerializer(ListedStudySerializer):
    inputs = serializers.DictField(read_only=True, help_text="All that the result was made from.")
    result = serializers.DictField(read_only=True)

    class Meta(ListedStudySerializer.Meta):
        fields = [*ListedStudySerializer.Meta.fields, "inputs", "result"]


class AdoptionSerializer(serializers.Serializer[Any]):
    created = serializers.IntegerField(help_text="New work orders.")
    existing = serializers.IntegerField(help_text="Orders that were open already.")
    dropped = serializers.IntegerField(help_text="Planned work that is no longer needed.")
    cancelled = serializers.IntegerField(help_text="Routine orders of earlier plans.")


class SpendingSerializer(serializers.Serializer[Any]):
    year = serializers.IntegerField(help_text="The fiscal year.")
    planned_yen = serializers.IntegerField(allow_null=True, help_text="Without inspections.")
    spent_yen = serializers.IntegerField()
    orders = serializers.IntegerField()
    orders_without_cost = serializers.IntegerField()
    estimated_yen = serializers.IntegerField(help_text="Of orders with an estimate and a cost.")
    cost_of_estimated_yen = serializers.IntegerField()


class EstimateSerializer(serializers.Serializer[Any]):
    value = serializers.FloatField()
    low = serializers.FloatField(help_text="Of the 90% interval.")
    high = serializers.FloatField()


class FitSerializer(serializers.Serializer[Any]):
    outcome = serializers.CharField(help_text="`fitted`, `too_few` or `inconclusive`.")
    spells = serializers.IntegerField()
    repeated = serializers.IntegerField()
    findings = serializers.IntegerField()
    sites = serializers.IntegerField()
    oldest_years = serializers.FloatField()
    scale_years = EstimateSerializer(allow_null=True)
    shape = EstimateSerializer(allow_null=True)
    median_years = EstimateSerializer(allow_null=True)


class HeadFitsSerializer(serializers.Serializer[Any]):
    head = serializers.CharField(source="head.code")
    grease = FitSerializer(allow_null=True)
    corrosion = FitSerializer()
