from typing import Any

from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from anchors_mgmt.api.base import Endpoint
from inspections.vocabulary import ACTIONS, PARTS


class TermSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    name_en = serializers.CharField(source="name.en")
    name_ja = serializers.CharField(source="name.ja")


class StateSerializer(TermSerializer):
    condition = serializers.CharField()
    actions = serializers.ListField(child=serializers.CharField())
    clause = serializers.CharField(allow_blank=True)


class PartSerializer(TermSerializer):
    applies_to = serializers.CharField(help_text="Which heads have it.")
    has_hue = serializers.BooleanField()
    states = StateSerializer(many=True, help_text="Besides none.")


class VocabularySerializer(serializers.Serializer[Any]):
    parts = PartSerializer(many=True)
    actions = TermSerializer(many=True)


class Vocabulary(Endpoint):
    """The codes of parts, their states and actions, with their names."""

    serializer_class = VocabularySerializer

    def get(self, request: Request) -> Response:
        parts = [
            vars(part) | {"has_hue": part.has_hue, "states": part.states.values()}
            for part in PARTS.values()
        ]
        terms = {"parts": parts, "actions": ACTIONS.values()}
        return Response(self.get_serializer(terms).data)
