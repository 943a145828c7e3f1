"""Serializers read types and describe the schema. The write functions judge the values."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any

from django.db import models
from django.utils.translation import gettext as _
from rest_framework import serializers

from anchors_mgmt.accounts.models import Member
from anchors_mgmt.register.models import Site
from anchors_mgmt.register.writes.sites import sites_by_name
from anchors_mgmt.tables import match_key

MOST_ID = 2**63 - 1


class Number(serializers.FloatField):
    def to_internal_value(self, data: Any) -> float:
        # `true` must not pass as 1 kN, nor "nan" as anything.
        if isinstance(data, bool | str):
            self.fail("invalid")
        return super().to_internal_value(data)


class _BlankIsNull(serializers.Field[Any, Any, Any, Any]):
    """Unknown is null, as in the JSON export, though the database holds it as empty text."""

    def validate_empty_values(self, data: Any) -> tuple[bool, Any]:
        return (True, "") if data in (None, "") else super().validate_empty_values(data)

    def to_representation(self, value: Any) -> str | None:
        return value or None


class OptionalText(_BlankIsNull, serializers.CharField):
    def __init__(self, **options: Any) -> None:
        super().__init__(**{"required": False, **options, "allow_null": True, "allow_blank": True})


class OptionalChoice(_BlankIsNull, serializers.ChoiceField):
    def __init__(self, choices: Any, **options: Any) -> None:
        fixed = {"allow_null": True, "allow_blank": False}
        super().__init__(choices, **{"required": False, **options, **fixed})


class Strict(serializers.Serializer[Any]):
    """A misspelt key is refused, not dropped. Read-only keys pass: an answer can go back."""

    def to_internal_value(self, data: Any) -> Any:
        given = data if isinstance(data, Mapping) else ()
        if unknown := [key for key in given if key not in self.fields]:
            raise serializers.ValidationError({key: _("There is no such key.") for key in unknown})
        return super().to_internal_value(data)


class RecordSerializer(Strict, serializers.ModelSerializer[Any]):
    serializer_field_mapping = serializers.ModelSerializer.serializer_field_mapping | {
        models.FloatField: Number
    }

    def get_validators(self) -> list[Any]:
        return []

    def get_uniqueness_extra_kwargs(self, _names: Any, _declared: Any, extra: Any) -> Any:
        return extra, {}

    def build_standard_field(self, field_name: str, model_field: Any) -> tuple[Any, Any]:
        field_class, options = super().build_standard_field(field_name, model_field)
        options.pop("validators", None)
        if model_field.blank and isinstance(model_field, models.CharField | models.TextField):
            field_class = OptionalChoice if model_field.choices else OptionalText
        if field_name == "version":
            options["help_text"] = "Send back the one you read, and a stale edit is refused (409)."
        return field_class, options


class Reference(serializers.IntegerField):
    """A record's id. One out of the actor's sight is refused like one that does not exist.

    Give `source` as the relation's name. Override `in_sight` where the model has no `seen_by`.
    """

    def __init__(self, model: Any, **options: Any) -> None:
        super().__init__(**options)
        self.model = model
        self._found: dict[int, Any] = {}

    def in_sight(self) -> models.QuerySet[Any]:
        return self.model.objects.seen_by(self.context["actor"])

    def get_attribute(self, instance: Any) -> Any:
        # The id is in the row already; the record would cost a query.
        if isinstance(instance, models.Model) and hasattr(instance, f"{self.source}_id"):
            return getattr(instance, f"{self.source}_id")
        return super().get_attribute(instance)

    def to_representation(self, value: Any) -> int:
        return getattr(value, "pk", value)

    def to_internal_value(self, data: Any) -> Any:
        pk = super().to_internal_value(data)
        if pk not in self._found:
            # With all that the request names under this key: one query for a bulk write.
            body = None if self._found else self.context["request"].data
            named = _values_under(self.field_name, body)
            wanted = {each for each in (pk, *named) if 0 < each <= MOST_ID}
            self._found |= dict.fromkeys(wanted) | self.in_sight().in_bulk(wanted)
        if self._found.get(pk) is None:
            raise serializers.ValidationError(no_such_record(pk))
        return self._found[pk]


def no_such_record(pk: object) -> str:
    return _("There is no record with the id %(id)s.") % {"id": pk}


def _values_under(key: str | None, data: Any) -> Iterator[int]:
    if isinstance(data, dict) and type(data.get(key)) is int:
        yield data[key]
    elif isinstance(data, dict | list):
        for each in data.values() if isinstance(data, dict) else data:
            yield from _values_under(key, each)


class NamedSite(serializers.Field[Any, Any, str, Any]):
    """Reads as the site's name. Takes its name or code as text, or its id as a number."""

    @cached_property
    def _sites(self) -> dict[Any, Site]:
        named: dict[Any, Site] = sites_by_name(self.context["actor"])
        return named | {site.pk: site for site in named.values()}

    def to_representation(self, value: Site) -> str:
        return value.name

    def to_internal_value(self, data: Any) -> Site:
        key = match_key(data) if isinstance(data, str) else data if type(data) is int else None
        if key not in self._sites:
            raise serializers.ValidationError(_("No site is called %(name)s.") % {"name": data})
        return self._sites[key]


class AtSite(RecordSerializer):
    """A record that names its site by `site` or `site_id`, and never moves to another."""

    site = NamedSite(required=False, help_text="Its name. When writing, also its code or its id.")
    site_id = Reference(Site, required=False, help_text="When writing, in place of `site`.")

    def validate(self, values: dict[str, Any]) -> dict[str, Any]:
        named = {values.pop(key) for key in ("site", "site_id") if key in values}
        if len(named) > 1:
            raise serializers.ValidationError({"site": _("site and site_id name different sites.")})
        if not named and not self.partial:
            raise serializers.ValidationError({"site": self.error_messages["required"]})
        return values | ({"site": named.pop()} if named else {})


class WhySerializer(Strict):
    why = serializers.CharField(help_text="Kept in the history.")


class RetireSerializer(Strict):
    retired_on = serializers.DateField(allow_null=True, help_text="null returns it to service.")
    reason = serializers.CharField(help_text="Kept in the history.")


class References(serializers.ListField):
    """The ids of a many-to-many relation, which the view should prefetch."""

    def to_representation(self, value: Any) -> list[Any]:
        return sorted(each.pk for each in value.all())


class MemberReference(Reference):
    def __init__(self, **options: Any) -> None:
        super().__init__(Member, **options)

    def in_sight(self) -> models.QuerySet[Any]:
        return self.context["actor"].organisation.members.all()
