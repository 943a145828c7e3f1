"""Every failure has one shape: `detail` to read, and `errors` by field and by index."""

from collections.abc import Iterator, Mapping
from typing import Any

from django.http import Http404
from rest_framework import exceptions, serializers, status, views
from rest_framework.response import Response
from rest_framework.settings import api_settings

from anchors_mgmt import database_deadline
from anchors_mgmt.media import StorageUnavailable
from anchors_mgmt.refusal import Fault, Refusal, stale_edit
from anchors_mgmt.ui.views import is_disk_full


class FaultSerializer(serializers.Serializer[Any]):
    index = serializers.IntegerField(allow_null=True, help_text="Which item of an array, from 0.")
    field = serializers.CharField(allow_null=True, help_text="Dotted where it is nested.")
    message = serializers.CharField()


class ErrorSerializer(serializers.Serializer[Any]):
    detail = serializers.CharField()

    def get_fields(self) -> dict[str, Any]:
        # A serializer's own `errors` attribute keeps this from being declared.
        return super().get_fields() | {"errors": FaultSerializer(many=True)}


def faults_in(detail: Any, index: int = 0, path: tuple[str, ...] = ()) -> Iterator[Fault]:
    """Flattens a serializer's errors."""
    if isinstance(detail, str):
        yield Fault(str(detail), ".".join(path) or None, index)
        return
    for key, each in detail.items() if isinstance(detail, Mapping) else enumerate(detail):
        is_place = key != api_settings.NON_FIELD_ERRORS_KEY and not (
            isinstance(key, int) and isinstance(each, str)
        )
        yield from faults_in(each, index, (*path, str(key)) if is_place else path)


def answer_failure(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, exceptions.ValidationError):
        error = Refusal(*faults_in(error.detail))
    if isinstance(error, Refusal):
        return _refused(error.faults, getattr(context["view"], "is_bulk", False))
    if isinstance(error, StorageUnavailable):
        answer = {"detail": error.advice(), "errors": []}
        return Response(answer, status.HTTP_503_SERVICE_UNAVAILABLE)
    if database_deadline.is_late(error) and not is_disk_full(error):
        answer = {"detail": database_deadline.advice(), "errors": []}
        return Response(answer, status.HTTP_503_SERVICE_UNAVAILABLE)
    # Django's own message would name the model.
    error = exceptions.NotFound() if isinstance(error, Http404) else error
    response = views.exception_handler(error, context)
    if response is not None:
        response.data = {"detail": response.data["detail"], "errors": []}
    return response


def _refused(faults: list[Fault], is_bulk: bool) -> Response:
    errors = [
        {
            "index": each.index if is_bulk else None,
            "field": each.field,
            "message": str(each.message),
        }
        for each in sorted(faults, key=lambda each: each.index)
    ]
    is_stale = any(each["message"] == str(stale_edit()) for each in errors)
    return Response(
        {"detail": "\n".join(map(_line, errors[:20])), "errors": errors},
        status.HTTP_409_CONFLICT if is_stale else status.HTTP_400_BAD_REQUEST,
    )


def _line(error: Mapping[str, Any]) -> str:
    item = "" if error["index"] is None else f"[{error['index']}] "
    return item + (f"{error['field']}: " if error["field"] else "") + error["message"]
