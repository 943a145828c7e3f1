"""Members, the organisation and the history."""

import logging
from typing import Any

import django_filters
from django.db import transaction
from django.db.models import QuerySet
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from anchors_mgmt.accounts import history, mail, writes
from anchors_mgmt.accounts.models import Change, Member, Organisation, Role, Route
from anchors_mgmt.accounts.settled import last_settled_id
from anchors_mgmt.api.base import Endpoint, OfTheOrganisation, Records, Values, WritableRecords
from anchors_mgmt.api.filters import FilterSet, FlagFilter, IdFilter
from anchors_mgmt.api.serializers import RecordSerializer, Reference, References
from anchors_mgmt.register.models import Site

logger = logging.getLogger(__name__)


class MemberSerializer(RecordSerializer):
    site_ids = References(
        child=Reference(Site),
        source="sites",
        required=False,
        help_text="All that the member sees, if `limited_to_sites`.",
    )

    class Meta:
        model = Member
        fields = ["id", *writes.MEMBER_FIELDS, "site_ids", "last_login"]
        read_only_fields = ["last_login"]


class MemberFilter(FilterSet):
    email = django_filters.CharFilter(lookup_expr="iexact")
    role = django_filters.ChoiceFilter(choices=Role.choices)
    is_active = FlagFilter()


class Members(OfTheOrganisation, WritableRecords):
    """A new member is mailed a link to choose a password. One who leaves is made inactive."""

    queryset = Member.objects.prefetch_related("sites")
    serializer_class = MemberSerializer
    filterset_class = MemberFilter
    lookup_url_kwarg = "member_id"
    read_role = write_role = Role.OWNER

    def save(self, values: Values, record: Member | None) -> Member:
        member = writes.save_member(self.actor, values, record)
        if record is None:
            transaction.on_commit(lambda: _invite(member))
        return member


def _invite(member: Member) -> None:
    try:
        mail.send_password_link(member)
    except OSError as error:
        logger.warning("The invitation to member %s could not be mailed: %s", member.pk, error)


class ProfileSerializer(MemberSerializer):
    site_ids = References(child=Reference(Site), source="sites", read_only=True)

    class Meta(MemberSerializer.Meta):
        read_only_fields = [
            name for name in MemberSerializer.Meta.fields if name not in writes.PROFILE_FIELDS
        ]


class Me(Endpoint):
    """The member whom the token acts as."""

    serializer_class = ProfileSerializer
    write_role = Role.VIEWER

    def get(self, request: Request) -> Response:
        return Response(self.get_serializer(self.actor.member).data)

    def patch(self, request: Request) -> Response:
        assert self.actor.member
        values = self.given(ProfileSerializer, partial=True)
        writes.update_profile(self.actor, self.actor.member, values)
        return self.get(request)


class OrganisationSerializer(RecordSerializer):
    class Meta:
        model = Organisation
        fields = ["id", *writes.ORGANISATION_FIELDS, "is_demo"]
        read_only_fields = ["is_demo"]


class OwnOrganisation(Endpoint):
    """The organisation that the token's member belongs to."""

    serializer_class = OrganisationSerializer
    write_role = Role.OWNER

    def get(self, request: Request) -> Response:
        return Response(self.get_serializer(self.actor.organisation).data)

    def patch(self, request: Request) -> Response:
        writes.update_organisation(self.actor, self.given(OrganisationSerializer, partial=True))
        return self.get(request)


class ChangeSerializer(RecordSerializer):
    member_id = serializers.IntegerField(allow_null=True, help_text="null for a command.")
    before = serializers.DictField(allow_null=True, help_text="null for a new record.")
    after = serializers.DictField(allow_null=True, help_text="null for a removed one.")

    class Meta:
        model = Change
        fields = [
            *("id", "at", "member_id", "route", "model", "record_id", "label"),
            *("site_id", "anchor_id", "before", "after", "reason"),
        ]


class ChangeFilter(FilterSet):
    after_id = IdFilter("pk", lookup_expr="gt", help_text="What is new since this entry.")
    site_id = IdFilter()
    anchor_id = IdFilter()
    member_id = IdFilter()
    record_id = IdFilter()
    model = django_filters.CharFilter(help_text="Such as register.anchor.")
    route = django_filters.ChoiceFilter(choices=Route.choices)


class History(Records):
    """Every write, oldest first: who changed what, with the values before and after."""

    queryset = Change.objects.all()
    serializer_class = ChangeSerializer
    filterset_class = ChangeFilter
    lookup_url_kwarg = "change_id"
    read_role = Role.MANAGER

    def in_sight(self, records: Any) -> QuerySet[Change]:
        changes = history.changes_seen_by(self.actor).select_related(None).order_by("pk")
        if self.lookup_url_kwarg in self.kwargs:
            return changes
        return changes.filter(pk__lte=last_settled_id(self.actor.organisation.pk))
