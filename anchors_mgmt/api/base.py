"""The views that endpoints are made from. The package's docstring shows their use."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, TypeVar, cast

from django.db import transaction
from django.db.models import Model, QuerySet
from django.urls import register_converter
from django.urls.converters import StringConverter
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import exceptions, routers, serializers, status, viewsets
from rest_framework.decorators import action
from rest_framework.generics import GenericAPIView
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.response import Response

from anchors_mgmt.accounts.actor import Actor, writing
from anchors_mgmt.accounts.locks import NotHeld
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.api.errors import faults_in
from anchors_mgmt.api.serializers import (
    MOST_ID,
    NamedSite,
    Reference,
    WhySerializer,
    no_such_record,
)
from anchors_mgmt.refusal import Fault, Refusal, refuse_any

T = TypeVar("T")
Values = dict[str, Any]
# What to store, and the record to change; None for a new one.
Edit = tuple[Values, Any]


class Endpoint(GenericAPIView[Any]):
    read_role: str = Role.VIEWER
    write_role: str = Role.MANAGER
    most_items = 10_000
    is_bulk = False

    @property
    def actor(self) -> Actor:
        return cast(Actor, self.request.auth)

    def role_for(self, method: str | None) -> str:
        return self.read_role if method in SAFE_METHODS else self.write_role

    def check_permissions(self, request: Request) -> None:
        if request.auth is None:
            raise exceptions.NotAuthenticated
        if not self.actor.ranks_as(role := self.role_for(request.method)):
            message = _("This needs the role %(role)s or a higher one.") % {"role": role}
            raise exceptions.PermissionDenied(message)

    def initial(self, request: Request, *arguments: Any, **ids: Any) -> None:
        super().initial(request, *arguments, **ids)
        if request.content_type.startswith("application/json"):
            # Read now, so that a slow sender never holds up the organisation's other writes.
            request.data  # noqa: B018

    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        # Whatever is accepted: a client that asks for a photo still gets a readable failure.
        return super().perform_content_negotiation(request, force=True)

    def get_serializer_context(self) -> Values:
        return {"request": self.request, "view": self, "actor": getattr(self.request, "auth", None)}

    def given(self, serializer: type[serializers.BaseSerializer[Any]], **options: Any) -> Values:
        """The body's typed values."""
        reader = serializer(context=self.get_serializer_context(), **options)
        return _read(reader, self.request.data)

    def write(self, at: Iterable[Any], work: Callable[[], T]) -> T:
        """Holds the sites of the records `at`. Work that needs more is done again with all."""
        with suppress(NotHeld), writing(self.actor, self.write_role, at):
            return work()
        with writing(self.actor, self.write_role):
            return work()

    def items(self) -> Sequence[Any]:
        """The body as a list. If it was an array, faults and the answer go by index."""
        body: Any = self.request.data
        if isinstance(body, list) and len(body) > self.most_items:
            raise Refusal(_("An array holds at most %(most)s items.") % {"most": self.most_items})
        self.is_bulk = isinstance(body, list)
        return body if self.is_bulk else [body]

    def each_given(self, serializer: Any, **options: Any) -> list[Values]:
        reader = serializer(context=self.get_serializer_context(), **options)
        return for_each(self.items(), lambda item: _read(reader, item))


def _read(reader: serializers.BaseSerializer[Any], data: Any) -> Values:
    try:
        return reader.run_validation(data)
    except exceptions.ValidationError as error:
        raise Refusal(*faults_in(error.detail)) from None


def for_each(items: Sequence[Any], function: Callable[[Any], Any]) -> list[Any]:
    """Goes on past a refusal, to name every fault by its item's index."""
    results, faults = [], []
    for index, item in enumerate(items):
        try:
            results.append(function(item))
        except Refusal as refusal:
            faults += [replace(fault, index=index) for fault in refusal.faults]
    refuse_any(faults)
    return results


class Records(viewsets.ViewSetMixin, Endpoint):
    lookup_value_converter = "record_id"
    filterset_class: Any = None

    def in_sight(self, records: Any) -> QuerySet[Any]:
        return records.seen_by(self.actor)

    def get_queryset(self) -> QuerySet[Any]:
        records = super().get_queryset()
        if getattr(self, "swagger_fake_view", False):
            return records.none()
        records = self.in_sight(records)
        # By id, so that a record added between two pages moves no other.
        return records if records.query.order_by else records.order_by("pk")

    def represent(self, records: Any) -> Any:
        return self.get_serializer(records, many=True).data

    def list(self, request: Request) -> Response:
        page = self.paginate_queryset(self.filter_queryset(self.get_queryset()))
        return self.get_paginated_response(self.represent(page))

    def retrieve(self, request: Request, **ids: int) -> Response:
        return Response(self.represent([self.get_object()])[0])

    def show(self, *records: Model, status: int = status.HTTP_200_OK) -> Response:
        """Answers with the records as they are stored now."""
        stored = self.get_queryset().in_bulk([each.pk for each in records])
        shown = self.represent([stored[each.pk] for each in records])
        return Response(shown if self.is_bulk else shown[0], status)


class _Saving(Records, ABC):
    @abstractmethod
    def save(self, values: Values, record: Any, /) -> Model:
        """Calls the write function. `record` is None for a new one."""

    def save_all(self, edits: Sequence[Edit]) -> Sequence[Model]:
        """Override this too where the write function takes many at once."""
        return for_each(edits, transaction.atomic(lambda edit: self.save(*edit)))


class CreatableRecords(_Saving):
    """POST takes one record, or an array that is stored wholly or not at all."""

    def create(self, request: Request) -> Response:
        def work() -> Response:
            given = self.each_given(self.get_serializer_class())
            saved = self.save_all([(_without_version(values), None) for values in given])
            return self.show(*saved, status=status.HTTP_201_CREATED)

        return self.write(self._referred_to(), work)

    def _referred_to(self) -> Iterator[Model]:
        """The records that the body names. Its faults are found later, under the lock."""
        items = [item for item in self.items() if isinstance(item, Mapping)]
        for name, field in cast(Any, self.get_serializer()).fields.items():
            if isinstance(field, Reference | NamedSite) and not field.read_only:
                for value in {item[name] for item in items if type(item.get(name)) in (int, str)}:
                    with suppress(exceptions.ValidationError):
                        yield field.run_validation(value)


def _without_version(values: Values) -> Values:
    return {key: value for key, value in values.items() if key != "version"}


class EditableRecords(_Saving):
    """PATCH changes the keys given: of one record, or of an array in which each has its `id`."""

    def partial_update(self, request: Request, **ids: int) -> Response:
        def work() -> Response:
            record = self.get_object()
            values = self.given(self.get_serializer_class(), partial=True)
            return self.show(self.save(values, record))

        return self.write([self.get_object()], work)

    def bulk_update(self, request: Request) -> Response:
        def work() -> Response:
            given = self.each_given(self.get_serializer_class(), partial=True)
            if not self.is_bulk:
                raise Refusal(_("Send an array in which each record has its id."))
            records = self._named([item.get("id") for item in self.items()])
            return self.show(*self.save_all(list(zip(given, records, strict=True))))

        ids = [item.get("id") for item in self.items() if isinstance(item, Mapping)]
        return self.write(self._stored(ids).values(), work)

    def _stored(self, ids: Sequence[Any]) -> dict[int, Model]:
        possible = [pk for pk in ids if type(pk) is int and 0 < pk <= MOST_ID]
        return self.get_queryset().in_bulk(possible)

    def _named(self, ids: Sequence[Any]) -> Sequence[Model]:
        left = self._stored(ids)
        found = set(left)

        def take(pk: Any) -> Model:
            if type(pk) is not int:
                raise Refusal(Fault(_("Send an array in which each record has its id."), "id"))
            if pk not in left:
                twice = _("This record is given twice.")
                raise Refusal(Fault(twice if pk in found else no_such_record(pk), "id"))
            return left.pop(pk)

        return for_each(ids, take)


class WritableRecords(CreatableRecords, EditableRecords):
    pass


class RetractableRecords(Records, ABC):
    @abstractmethod
    def retract(self, record: Any, why: str, /) -> None:
        """Calls the write function."""

    @extend_schema(request=WhySerializer, responses={204: None})
    @action(["post"], detail=True, url_path="take-back")
    def take_back(self, request: Request, **ids: int) -> Response:
        """Withdraws what was recorded by mistake. Its actions open again."""
        with writing(self.actor, self.write_role, at=[self.get_object()]):
            self.retract(self.get_object(), self.given(WhySerializer)["why"])
        return Response(status=status.HTTP_204_NO_CONTENT)


class OfTheOrganisation(Records):
    """For records that belong to no site."""

    def in_sight(self, records: Any) -> QuerySet[Any]:
        return records.filter(organisation=self.actor.organisation)


def refuse_changes(record: Model | None, values: Values, *names: str) -> None:
    """For keys that are set once. Sending back the value that was read is no change."""
    refuse_any(
        Fault(_("This cannot be changed."), name)
        for name in names
        if record and name in values and values[name] != getattr(record, name)
    )


class _RecordId(StringConverter):
    """Any text, so that the API answers a wrong id itself and not with the 404 page."""

    def to_python(self, value: str) -> Any:
        return int(value) if re.fullmatch("[0-9]{1,18}", value) else 0


register_converter(_RecordId, "record_id")


class _Router(routers.SimpleRouter):
    def get_method_map(self, viewset: Any, method_map: Mapping[str, str]) -> dict[str, str]:
        in_bulk = {"patch": "bulk_update"} if "list" in method_map.values() else {}
        return super().get_method_map(viewset, {**method_map, **in_bulk})


def routes(views: Mapping[str, type[Records]]) -> list[Any]:
    router = _Router(use_regex_path=False)
    for prefix, view in views.items():
        name = str(view.lookup_url_kwarg).removesuffix("_id").replace("_", "-")
        router.register(prefix, view, f"api-{name}")
    return router.urls
