"""Every route, as every kind of visitor. A new route fails until `areas/` says who may use it."""

import pytest
from django.test import Client
from django.urls import resolve

from tests.estate import Estate
from tests.routes.world import API, EXPECTED, WRITERS, World, routes

pytestmark = pytest.mark.django_db

ROLES = ["viewer", "inspector", "manager", "owner"]
SECRET = "Hidden valley"
# The organisation's and the member's own records, which one limited to named sites reaches too.
OF_NO_SITE = {"jack_id", "spec_id", "head_id", "token_id", "notice_id", "owner_form_id"}


def guarded():
    return [(name, arguments) for name, arguments in routes() if EXPECTED[name][0] in ROLES]


def names_a_record(arguments):
    return any(each.endswith("_id") for each in arguments)


def is_sent_to_sign_in(response):
    return response.status_code == 302 and response.url.startswith("/sign-in/?next=")


def api_writes(world):
    """Each way of writing that the API offers."""
    for name, arguments in guarded():
        if (url := world.url(name, arguments)).startswith(API):
            view = resolve(url).func
            offered = getattr(view, "actions", None) or dir(view.cls)
            for method in {"post", "put", "patch", "delete"}.intersection(offered):
                yield name, arguments, method.upper()


def test_every_route_has_one_rule():
    assert sorted(name for name, _arguments in routes()) == sorted(EXPECTED)


def test_signed_out_only_the_public_routes_answer():
    world = World(SECRET)
    for name, arguments in routes():
        response = world.visit(Client(), name, arguments)
        assert SECRET not in response.text_shown, name
        if (url := world.url(name, arguments)).startswith(API):
            assert world.client.get(url).status_code == 401, f"{name} takes a session"
        if EXPECTED[name][0] in ROLES:
            for each in (response, world.visit(Client(), name, arguments, "POST")):
                assert is_sent_to_sign_in(each) or each.status_code == 401, name
        else:
            assert (
                response.status_code in {"public": (200, 302), "closed": (404,)}[EXPECTED[name][0]]
            ), name


@pytest.mark.parametrize("role", ROLES)
def test_a_role_reaches_its_routes_and_no_others(role):
    world = World(role=role)
    for name, arguments in guarded():
        may_use = ROLES.index(role) >= ROLES.index(EXPECTED[name][0])
        response = world.visit(world.client, name, arguments, valid=may_use)
        if may_use:
            assert response.status_code in (200, 201, 204, 302), (name, response.text_shown[:200])
            assert not is_sent_to_sign_in(response), name
        else:
            assert response.status_code == 403, name
            assert world.visit(world.client, name, arguments, "POST").status_code in (403, 405), (
                name
            )
    for name, arguments, method in api_writes(world):
        may_write = ROLES.index(role) >= ROLES.index(WRITERS[name])
        response = world.visit(world.client, name, arguments, method, valid=may_write)
        expected = (200, 201, 204) if may_write else (403,)
        assert response.status_code in expected, (name, method, response.text_shown[:200])


def test_another_organisations_owner_finds_nothing():
    world = World(SECRET)
    outsider = Estate("South office").client("owner")
    for name, arguments in guarded():
        for method in (None, "POST"):
            response = world.visit(outsider, name, arguments, method)
            assert SECRET not in response.text_shown, name
            if names_a_record(arguments):
                assert response.status_code in ((404, 405) if method else (404,)), name
    for name, arguments, method in api_writes(world):
        if names_a_record(arguments):
            assert world.visit(outsider, name, arguments, method).status_code == 404, (name, method)


def test_an_inspector_limited_to_other_sites_finds_nothing_of_this_one():
    world = World(role="inspector")
    site = world.estate.site("Own slope")
    world.estate.member("inspector", limited_to_sites=True, sites=[site])
    world.site.name = SECRET
    world.site.save()
    for name, arguments in guarded():
        response = world.visit(world.client, name, arguments)
        assert SECRET not in response.text_shown, name
        if names_a_record(set(arguments) - OF_NO_SITE):
            assert response.status_code in (403, 404), name
    for name, arguments, method in api_writes(world):
        if names_a_record(set(arguments) - OF_NO_SITE):
            assert world.visit(world.client, name, arguments, method).status_code in (403, 404), (
                name
            )


def test_a_deactivated_member_is_signed_out():
    world = World(role="manager")
    world.estate.member("manager", is_active=False)
    assert is_sent_to_sign_in(world.client.get("/"))
