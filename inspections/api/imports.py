"""Importing files, as the page and the command do, and taking an import back."""

from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from anchors_mgmt.accounts.models import Role
from anchors_mgmt.api.base import Endpoint, Values
from anchors_mgmt.api.errors import ErrorSerializer
from anchors_mgmt.api.serializers import Number, Strict
from anchors_mgmt.tables import MAX_BYTES
from inspections.exchange.choices import MOST_RAM_AREA_CM2, Choices
from inspections.exchange.importers import AUTO, IMPORTS
from inspections.exchange.importing import NotUnderstood
from inspections.exchange.jobs import PROBLEMS_ON_THE_PAGE
from inspections.exchange.kinds import import_files
from inspections.exchange.report import Report
from inspections.exchange.uploads import File

# The key that answers each kind of question, where it is not the question's own.
_ANSWERED_BY = {"column": "columns", "sheet": "left_out", "rows": "left_out"}
_ANSWERED_BY |= {
    "second_lines": "left_out",
    "heading": "left_out",
    "word": "words",
    "unit": "columns",
}


def _texts(**options: Any) -> serializers.ListField:
    return serializers.ListField(child=serializers.CharField(), **options)


class Pairs(serializers.ListField):
    """Each NAME=VALUE, as on the command line."""

    def __init__(self, help_text: str) -> None:
        super().__init__(child=serializers.RegexField("="), required=False, help_text=help_text)

    def to_internal_value(self, data: Any) -> Any:
        pairs = (text.rpartition("=") for text in super().to_internal_value(data))
        return {name.strip(): value.strip() for name, _sign, value in pairs}


class ImportSerializer(Strict):
    file = serializers.ListField(child=serializers.FileField(), min_length=1)
    kind = serializers.ChoiceField([AUTO, *IMPORTS], default=AUTO)
    dry_run = serializers.BooleanField(default=False, help_text="Checks, and stores nothing.")
    site = serializers.CharField(required=False, help_text="For rows that name none.")
    anchor = serializers.CharField(required=False, help_text="For rows that name none.")
    date = serializers.DateField(required=False, help_text="For forces and findings with none.")
    ram_area_cm2 = Number(required=False, min_value=1, max_value=MOST_RAM_AREA_CM2)
    circle = serializers.ChoiceField(
        ["trouble", "fine"], required=False, help_text="What ○ means under a defect."
    )
    columns = Pairs("HEADER=MEANING; remembered.")
    words = Pairs("WORD=MEANING; remembered.")
    channels = Pairs("A logger's CHANNEL=NUMBER; remembered.")
    temperatures = Pairs("A logger's CHANNEL=OTHER; remembered.")
    left_out = _texts(required=False, help_text="SHEET, or SHEET!3,7-9.")


class ImportResultSerializer(serializers.Serializer[Any]):
    imported_id = serializers.IntegerField(
        allow_null=True, help_text="In imported-files/. null if nothing was stored."
    )
    created = serializers.IntegerField()
    changed = serializers.IntegerField()
    unchanged = serializers.IntegerField()
    new_sites = _texts()
    changed_sites = _texts()
    new_specs = _texts()
    notes = _texts(source="table.notes")
    warnings = _texts()


class QuestionSerializer(serializers.Serializer[Any]):
    about = serializers.CharField()
    subject = serializers.CharField(allow_blank=True, help_text="The column, sheet or rows.")
    samples = _texts()


class ProblemSerializer(serializers.Serializer[Any]):
    sheet = serializers.CharField(allow_blank=True)
    row = serializers.IntegerField(allow_null=True)
    column = serializers.CharField(allow_blank=True)
    value = serializers.CharField(allow_blank=True)
    message = serializers.CharField()


class ImportFailureSerializer(ErrorSerializer):
    questions = QuestionSerializer(many=True, required=False)
    problems = ProblemSerializer(many=True, required=False)


class Imports(Endpoint):
    read_role = write_role = Role.INSPECTOR
    parser_classes = [MultiPartParser]

    @extend_schema(
        request=ImportSerializer,
        responses={
            200: ImportResultSerializer,
            201: ImportResultSerializer,
            400: ImportFailureSerializer,
        },
    )
    def post(self, request: Request) -> Response:
        """Imports one or several files, wholly or not at all. Sites and anchors need a manager."""
        given = self.given(ImportSerializer)
        files = [File(file.name, file.read(MAX_BYTES + 1)) for file in given.pop("file")]
        kind, dry_run = given.pop("kind"), given.pop("dry_run")
        given["date"] = str(given.get("date", ""))
        choices = Choices(**given)
        try:
            report = import_files(self.actor, kind, files, dry_run=dry_run, choices=choices)
        except NotUnderstood as refusal:
            return _asking(refusal)
        if report.problems:
            return _refusing(report)
        code = status.HTTP_201_CREATED if report.imported_id else status.HTTP_200_OK
        return Response(ImportResultSerializer(report).data, code)


def _asking(refusal: NotUnderstood) -> Response:
    errors = [
        _error(str(question), _ANSWERED_BY.get(question.about, question.about))
        for question in refusal.questions
    ] or [_error(str(refusal), "channels" if "logger" in refusal.reading else "columns")]
    questions = QuestionSerializer(refusal.questions, many=True).data
    body = {"detail": str(refusal), "errors": errors, "questions": questions}
    return Response(body, status.HTTP_400_BAD_REQUEST)


def _refusing(report: Report) -> Response:
    problems = report.problems
    first = problems[:PROBLEMS_ON_THE_PAGE]
    body = {
        "detail": _("Nothing was imported. Errors: %(count)s.") % {"count": len(problems)},
        "errors": [_error(str(problem), "file") for problem in first],
        "problems": ProblemSerializer(first, many=True).data,
    }
    return Response(body, status.HTTP_400_BAD_REQUEST)


def _error(message: str, field: str) -> Values:
    return {"index": None, "field": field, "message": message}
