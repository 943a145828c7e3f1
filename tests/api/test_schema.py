"""The schema is true of the API.

`FUZZ_EXAMPLES=100 FUZZ_SEED=7` makes a longer search. That also draws the calculations' inputs, and
bodies that break the schema, both of which are slow to generate.
"""

import json
import os
import re

import pytest
import schemathesis
from django.core.handlers.wsgi import WSGIHandler
from django.core.signals import request_finished, request_started
from django.db import close_old_connections, connection, transaction
from django.test.utils import CaptureQueriesContext
from django.urls import resolve
from drf_spectacular.drainage import GENERATOR_STATS
from hypothesis import HealthCheck, Phase, given, seed, settings
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.core.failures import FailureGroup
from schemathesis.specs.openapi import checks

from anchors_mgmt.api.tokens import issue_token
from anchors_mgmt.api.views import openapi_json
from calc_core.catalogue import CATALOGUE
from tests.routes.world import API, World, routes

pytestmark = pytest.mark.django_db

IS_LONG = "FUZZ_EXAMPLES" in os.environ
EXAMPLES = int(os.environ.get("FUZZ_EXAMPLES", 3))
SEED = int(os.environ.get("FUZZ_SEED", 1))
CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
]


@pytest.fixture
def application():
    """The WSGI application, kept from closing the connection that holds the test's records."""
    for signal in (request_started, request_finished):
        signal.disconnect(close_old_connections)
    yield WSGIHandler()
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)


def test_the_schema_is_valid_and_has_every_route_and_calculation(client):
    schema = client.get("/api/schema/").json()
    schemathesis.openapi.from_dict(schema).validate()
    assert schema["openapi"] == "3.1.0"
    assert not GENERATOR_STATS
    general = [path for path in schema["paths"] if path.split("/")[4] not in CATALOGUE]
    described = {resolve(re.sub(r"\{\w+\}", "1", path)).url_name for path in general}
    pages = {"api-schema", "api-docs", "api-tokens", "api-token-revoke"}
    assert described == {name for name, _ in routes() if name.startswith("api-")} - pages
    for name, calculation in CATALOGUE.items():
        body = schema["paths"][f"{API}calculations/{name}/"]["post"]["requestBody"]
        reference = body["content"]["application/json"]["schema"]["anyOf"][0]["$ref"]
        inputs = schema["components"]["schemas"][reference.rpartition("/")[2]]["properties"]
        assert set(calculation.example) <= set(inputs), name


def test_no_list_makes_a_query_for_each_row():
    world = World()
    headers = {"Authorization": f"Token {issue_token(world.estate.actor, world.member, '0')}"}

    def queries(url):
        with CaptureQueriesContext(connection) as made:
            assert world.client.get(url, headers=headers).status_code == 200, url
        return len(made)

    queries(f"{API}me/")
    for path, operations in json.loads(openapi_json())["paths"].items():
        if any(each["name"] == "page" for each in operations.get("get", {}).get("parameters", ())):
            url = path.replace("{id}", str(own_id(world, path)))
            assert queries(f"{url}?page_size=1000") == queries(f"{url}?page_size=1"), url


def own_id(world, path):
    """The id of a record that this path serves."""
    named = resolve(path.replace("{id}", "1").replace("{name}", "1")).kwargs
    return next((world.arguments[name] for name in named), None)


def aimed(value, world, record_id):
    """Random ids would be refused at the door, and never reach a write function."""
    if isinstance(value, list):
        return [aimed(each, world, record_id) for each in value]
    if not isinstance(value, dict):
        return value
    real = world.arguments | {"site": world.site.pk, "id": record_id}
    named = {key: real[key] for key in value if key in real and re.search(r"id$|^site$", key)}
    return {key: aimed(each, world, record_id) for key, each in value.items()} | named


def test_schemathesis_finds_no_server_error_and_no_breach_of_the_schema(application):
    world = World()
    headers = {"Authorization": f"Token {issue_token(world.estate.actor, world.member, '0')}"}
    schema = schemathesis.openapi.from_wsgi("/api/schema/", application)
    answered, failures = set(), {}

    def check(case):
        with transaction.atomic():
            response = case.call(headers=headers)
            transaction.set_rollback(True)
        try:
            case.validate_response(response, checks=CHECKS)
        except FailureGroup as failure:
            failures[case.operation.label] = str(failure)
        if response.status_code < 300:
            answered.add(case.operation.label)

    operations = [result.ok() for result in schema.get_all_operations()]
    for operation in operations:
        fuzz(operation, world, check)
    assert not failures, "\n".join(f"{label}\n{text}" for label, text in failures.items())
    reading = {each.label for each in operations if each.method.upper() == "GET"}
    assert reading <= answered
    assert {f"POST {API}calculations/{name}/" for name in CATALOGUE} <= answered


def fuzz(operation, world, check):
    """Each example as it was drawn, and again with the ids of real records."""
    has_id = "{id}" in operation.path
    is_bulk_edit = operation.definition.raw["operationId"].endswith("bulk_update")
    record_id = own_id(world, f"{operation.path}1/" if is_bulk_edit else operation.path)
    content = operation.definition.raw.get("requestBody", {}).get("content", {})
    if example := content.get("application/json", {}).get("example"):
        check(operation.Case(body=example))
        if not IS_LONG:
            return

    def attempt(case):
        check(case)
        body = aimed(case.body, world, record_id)
        if has_id or body is not case.body:
            case.body = body
            case.path_parameters |= {"id": record_id} if has_id else {}
            check(case)

    for mode in GenerationMode if content and IS_LONG else [GenerationMode.POSITIVE]:
        search = settings(
            max_examples=EXAMPLES,
            phases=[Phase.generate],
            database=None,
            deadline=None,
            suppress_health_check=list(HealthCheck),
        )
        seed(SEED)(search(given(operation.as_strategy(generation_mode=mode))(attempt)))()
