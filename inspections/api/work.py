from typing import Any

from django.utils.translation import gettext as _
from django_filters import ChoiceFilter, DateFilter
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from anchors_mgmt.api.base import (
    CreatableRecords,
    RetractableRecords,
    Values,
    WritableRecords,
    refuse_changes,
)
from anchors_mgmt.api.filters import ByAnchor
from anchors_mgmt.api.serializers import OptionalText, RecordSerializer, Reference, WhySerializer
from anchors_mgmt.refusal import Fault, Refusal, refuse_any
from anchors_mgmt.register.models import Anchor
from inspections.api.filters import ACTION_CHOICES, any_of
from inspections.assessment import gaps
from inspections.models import Closure, WorkOrder
from inspections.writes import orders, work
from inspections.writes.gaps import close_gap

# A note belongs to a plan as well.
_RESULTS = tuple(name for name in WorkOrder.RESULT_FIELDS if name != "note")


class ResultSerializer(RecordSerializer):
    new_head = OptionalText(write_only=True, help_text="The head grade after replace_cap.")

    class Meta:
        model = WorkOrder
        fields = [*WorkOrder.RESULT_FIELDS, "new_head", "version"]
        extra_kwargs = {"done_on": {"required": True, "allow_null": False}}


class WorkOrderSerializer(ResultSerializer):
    anchor_id = Reference(Anchor, source="anchor")
    action = serializers.ChoiceField(ACTION_CHOICES)
    force_before_kn = serializers.FloatField(read_only=True, allow_null=True)

    class Meta:
        model = WorkOrder
        fields = [
            *("id", "anchor_id", "action", "status", *WorkOrder.PLAN_FIELDS, "force_before_kn"),
            *ResultSerializer.Meta.fields,
        ]
        extra_kwargs = {"status": {"help_text": "Follows from the dates; see close/ and cancel/."}}


class WorkFilter(ByAnchor):
    action = ChoiceFilter(choices=ACTION_CHOICES)
    status = any_of(None, WorkOrder.Status.choices)
    done_since = DateFilter("done_on", "gte")
    done_until = DateFilter("done_on", "lte")


class WorkOrders(RetractableRecords, WritableRecords):
    """Work on anchors. A new one with `done_on` records work done; one without it is an order."""

    queryset = WorkOrder.objects.all()
    serializer_class = WorkOrderSerializer
    filterset_class = WorkFilter
    lookup_url_kwarg = "work_id"

    def save(self, values: Values, record: WorkOrder | None) -> WorkOrder:
        if record:
            refuse_changes(record, values, "anchor", "action", "status", *_RESULTS)
            _refuse_given(values, ("new_head",), _("Only work that is done has this."))
            orders.plan_orders(self.actor, [record], values)
            return record
        order = self._record(values) if values.get("done_on") else self._propose(values)
        if values.get("status", order.status) != order.status:
            message = _("The status follows from scheduled_on and done_on.")
            raise Refusal(Fault(message, "status"))
        return order

    def retract(self, record: WorkOrder, why: str) -> None:
        work.take_back(self.actor, record, why)

    def _record(self, values: Values) -> WorkOrder:
        message = _("Only an order that is not done has this.")
        _refuse_given(values, WorkOrder.PLAN_FIELDS, message)
        return work.record_work(self.actor, [(values["anchor"], values)])[0]

    def _propose(self, values: Values) -> WorkOrder:
        _refuse_given(values, (*_RESULTS, "new_head"), _("Only work that is done has this."))
        new = orders.propose_orders(self.actor, [(values["anchor"], values["action"])], values)
        if not new:
            raise Refusal(Fault(_("An open order for this action exists already."), "action"))
        return new[0]

    @extend_schema(request=ResultSerializer)
    @action(["post"], detail=True)
    def close(self, request: Request, work_id: int) -> Response:
        """Records the order as done, with its results."""
        order = self.get_object()
        return self.show(orders.close_order(self.actor, order, self.given(ResultSerializer)))

    @extend_schema(request=WhySerializer)
    @action(["post"], detail=True)
    def cancel(self, request: Request, work_id: int) -> Response:
        """The action itself stays open, if the anchor still calls for it."""
        order = self.get_object()
        orders.cancel_orders(self.actor, [order], self.given(WhySerializer)["why"])
        return self.show(order)


def _refuse_given(values: Values, names: tuple[str, ...], message: str) -> None:
    refuse_any(Fault(message, name) for name in names if values.get(name) not in (None, ""))


class ClosureSerializer(RecordSerializer):
    anchor_id = Reference(Anchor, source="anchor")
    action = serializers.ChoiceField(ACTION_CHOICES)

    successor_id = Reference(
        Anchor,
        source="successor",
        required=False,
        allow_null=True,
        help_text="For a gap: the anchor that took its place.",
    )

    class Meta:
        model = Closure
        fields = ["id", "anchor_id", "reason_key", "action", "why", "successor_id", "closed_on"]
        read_only_fields = ["closed_on"]
        extra_kwargs = {
            "reason_key": {"help_text": "From anchors/{id}/assessment/ or sites/{id}/reasons/."}
        }


class Closures(RetractableRecords, CreatableRecords):
    """A manager's answers to open actions. One that is not open is a 409.

    Closing `review` confirms a value, and closing `investigate_cause` records `why` as the cause.
    """

    queryset = Closure.objects.all()
    serializer_class = ClosureSerializer
    filterset_class = ByAnchor
    lookup_url_kwarg = "closure_id"

    def save(self, values: Values, record: Any) -> Closure:
        if (values["reason_key"], values["action"]) == (
            gaps.gap_key(values["anchor"]),
            gaps.ACTION,
        ):
            return close_gap(self.actor, values["anchor"], values["why"], values.get("successor"))
        if values.get("successor"):
            raise Refusal(Fault(_("Only a gap has a successor."), "successor"))
        closing = work.Closing(values["anchor"], values["reason_key"], values["action"])
        work.close_actions(self.actor, [closing], values["why"])
        return values["anchor"].closures.latest("pk")

    def retract(self, record: Closure, why: str) -> None:
        work.take_back(self.actor, record, why)
