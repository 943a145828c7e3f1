"""Adds to drf-spectacular's OpenAPI what it cannot see: failures, arrays, roles, calculations."""

import re
from typing import Any, cast

from drf_spectacular import openapi
from drf_spectacular.extensions import (
    OpenApiAuthenticationExtension,
    OpenApiSerializerFieldExtension,
)
from pydantic import BaseModel
from pydantic.json_schema import JsonSchemaMode, models_json_schema

from anchors_mgmt.api.base import Endpoint
from anchors_mgmt.api.errors import ErrorSerializer
from anchors_mgmt.api.serializers import RecordSerializer
from calc_core.catalogue import CATALOGUE
from calc_core.declaration import Calculation

Schema = dict[str, Any]

JSON = "application/json"
_CALCULATION = "/api/v1/calculations/{name}/"
_FAILURES = {
    "400": "Refused; nothing was stored.",
    "401": "No token, or one that is unknown or revoked.",
    "403": "The member's role is too low.",
    "404": "No such record or page in the member's sight.",
    "409": "The record has changed since it was read; nothing was stored.",
    "415": "The body is of another media type.",
}


def one_or_many(schema: Schema) -> Schema:
    return {"anyOf": [schema, {"type": "array", "items": schema}]}


def array_of(model: type[BaseModel]) -> Schema:
    """For a model that holds no other."""
    return {"type": "array", "items": model.model_json_schema(mode="serialization")}


class TokenScheme(OpenApiAuthenticationExtension):
    target_class = "anchors_mgmt.api.auth.TokenAuthentication"
    name = "token"

    def get_security_definition(self, auto_schema: Any) -> Schema:
        description = "The word Token, a space and the token: `Token karte_…`"
        return {"type": "apiKey", "in": "header", "name": "Authorization"} | {
            "description": description
        }


class NamedSiteSchema(OpenApiSerializerFieldExtension):
    target_class = "anchors_mgmt.api.serializers.NamedSite"

    def map_serializer_field(self, auto_schema: Any, direction: str) -> Schema:
        return {"type": ["string", "integer"] if direction == "request" else "string"}


class AutoSchema(openapi.AutoSchema):
    def get_operation(self, *arguments: Any, **options: Any) -> Schema | None:
        operation = super().get_operation(*arguments, **options)
        if operation is not None:
            self._allow_arrays(operation)
            self._add_failures(operation)
            role = f"Least role: {cast(Endpoint, self.view).role_for(self.method)}."
            operation["description"] = f"{operation.get('description', '')}\n\n{role}".strip()
        return operation

    def get_operation_id(self) -> str:
        name = super().get_operation_id()
        return name.replace("partial", "bulk") if self._action == "bulk_update" else name

    def get_tags(self) -> list[str]:
        return [self.path.split("/")[3]]

    @property
    def _action(self) -> str | None:
        return getattr(self.view, "action", None)

    def _map_basic_serializer(self, serializer: Any, direction: Any) -> Any:
        schema = super()._map_basic_serializer(serializer, direction)
        if direction == "response" and isinstance(serializer, RecordSerializer):
            schema["required"] = list(schema["properties"])
        return schema

    def _allow_arrays(self, operation: Schema) -> None:
        if self._action not in ("create", "bulk_update") or not hasattr(self.view, "save_all"):
            return
        request = operation["requestBody"]["content"][JSON]
        [response] = [each["content"][JSON] for each in operation["responses"].values()]
        if self._action == "bulk_update":
            named = {"properties": {"id": {"type": "integer"}}, "required": ["id"]}
            request["schema"] = {"type": "array", "items": {"allOf": [request["schema"], named]}}
            response["schema"] = {"type": "array", "items": response["schema"]}
        else:
            for each in (request, response):
                each["schema"] = one_or_many(each["schema"])

    def _add_failures(self, operation: Schema) -> None:
        content = {JSON: {"schema": self.resolve_serializer(ErrorSerializer, "response").ref}}
        for status, description in _FAILURES.items():
            if self.method != "GET" or status < "409":
                operation["responses"][status] = {"description": description, "content": content}


def shorten_path_names(result: Schema, **_rest: Any) -> Schema:
    """`anchors/{anchor_id}/` reads `anchors/{id}/`."""
    paths = {}
    for path, operations in result["paths"].items():
        if found := re.search(r"\{(\w+_(\w+))\}", path):
            path = path.replace(found[0], f"{{{found[2]}}}")
            for operation in operations.values():
                for parameter in operation["parameters"]:
                    if (parameter["in"], parameter["name"]) == ("path", found[1]):
                        parameter["name"] = found[2]
        paths[path] = operations
    return result | {"paths": paths}


def add_calculations(result: Schema, **_rest: Any) -> Schema:
    """A path for each calculation, with the schemas of its own input and result."""
    wanted: list[tuple[type[BaseModel], JsonSchemaMode]] = []
    for each in CATALOGUE.values():
        wanted += [(each.input_type, "validation"), (each.result_type, "serialization")]
    # Prefixed, since calculations and records both have a Spec and a Head.
    refs, shared = models_json_schema(wanted, ref_template="#/components/schemas/calc.{model}")
    schemas = result["components"]["schemas"]
    schemas |= {f"calc.{name}": _plain(schema) for name, schema in shared["$defs"].items()}
    general = result["paths"][_CALCULATION]
    for operation in general.values():
        operation["parameters"][0]["schema"]["enum"] = list(CATALOGUE)
    for each in CATALOGUE.values():
        given, found = refs[each.input_type, "validation"], refs[each.result_type, "serialization"]
        operation = _calculation(general["post"], each, given, found)
        result["paths"][_CALCULATION.format(name=each.name)] = {"post": operation}
    return result


def _calculation(general: Schema, calculation: Calculation, given: Schema, found: Schema) -> Schema:
    request = {"schema": one_or_many(given), "example": dict(calculation.example)}
    answer = {"description": "The result.", "content": {JSON: {"schema": one_or_many(found)}}}
    return {
        "operationId": f"calculate_{calculation.name.replace('-', '_')}",
        "summary": calculation.title.en,
        "description": f"{calculation.title.ja} ({calculation.clause})",
        "tags": general["tags"],
        "security": general["security"],
        "requestBody": {"required": True, "content": {JSON: request}},
        "responses": general["responses"] | {"200": answer},
    }


def _plain(schema: Schema) -> Schema:
    """OpenAPI tools expect keywords of our own, such as `unit`, to begin with x-."""
    for field in schema.get("properties", {}).values():
        if "title_ja" in field:
            for key in ("title_ja", "unit", "table"):
                if key in field:
                    field[f"x-{key.replace('_', '-')}"] = field.pop(key)
    return schema
