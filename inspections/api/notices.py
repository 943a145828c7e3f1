from collections.abc import Sequence
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from anchors_mgmt.accounts.models import Role
from anchors_mgmt.api.base import Records
from anchors_mgmt.api.filters import FilterSet, FlagFilter
from anchors_mgmt.api.serializers import RecordSerializer
from anchors_mgmt.register.models import Site
from inspections.api.filters import any_of
from inspections.models import Notice


class NoticeSerializer(RecordSerializer):
    items = serializers.ListField(child=serializers.DictField())

    class Meta:
        model = Notice
        fields = ["id", "kind", "day", "items", "created_at", "read_at"]


class NoticeFilter(FilterSet):
    kind = any_of(None, Notice.Kind.choices)
    unread = FlagFilter("read_at", lookup_expr="isnull")


class Notices(Records):
    """The reminders and alerts that the token's member was sent."""

    queryset = Notice.objects.all()
    serializer_class = NoticeSerializer
    filterset_class = NoticeFilter
    lookup_url_kwarg = "notice_id"
    write_role = Role.VIEWER

    def in_sight(self, records: Any) -> QuerySet[Notice]:
        return records.filter(member=self.actor.member)

    def represent(self, records: Sequence[Notice]) -> Any:
        in_sight = set(Site.objects.seen_by(self.actor).values_list("pk", flat=True))
        for notice in records:
            notice.items = [item for item in notice.items if item["site_id"] in in_sight]
        return super().represent(records)

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def read(self, request: Request, notice_id: int) -> Response:
        """Marks it as read."""
        notice = self.get_object()
        Notice.objects.filter(pk=notice.pk, read_at=None).update(read_at=timezone.now())
        return self.show(notice)
