"""Finds every route, and furnishes an estate in which each has something to show."""

import pkgutil
from functools import lru_cache
from importlib import import_module

from django.contrib.auth import SESSION_KEY
from django.db import transaction
from django.urls import URLResolver, get_resolver, reverse

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Member
from anchors_mgmt.accounts.writes import save_member
from anchors_mgmt.api.tokens import issue_token
from tests.estate import Estate
from tests.routes import areas
from tests.routes.bodies import valid_request

AREAS = [
    import_module(f"{areas.__name__}.{each.name}") for each in pkgutil.iter_modules(areas.__path__)
]
RULES = {name: rule.split() for area in AREAS for name, rule in area.ROUTES.items()}
EXPECTED = {name: [roles.split("/")[0], *method] for name, (roles, *method) in RULES.items()}
# In the API a route both reads and writes: "viewer/manager".
WRITERS = {name: roles.split("/")[-1] for name, (roles, *_method) in RULES.items()}
API = "/api/v1/"


def routes(patterns=None):
    """Each route's name and the names of its arguments."""
    for each in get_resolver().url_patterns if patterns is None else patterns:
        if isinstance(each, URLResolver):
            yield from routes(each.url_patterns)
        else:
            yield each.name, list(each.pattern.regex.groupindex)


@lru_cache(maxsize=1)
def token_header(client):
    """For the member whom the client is signed in as."""
    member = Member.objects.filter(pk=client.session.get(SESSION_KEY)).first()
    return member and {"Authorization": f"Token {issue_token(Actor.of(member), member, '0')}"}


class World:
    """Every free text in it is `text`."""

    def __init__(self, text="0000", role="owner", language="en"):
        self.text, self.estate = text, Estate(f"{text} 1")
        self.estate.member("owner", "first")
        self.member = self.estate.member(role, language=language)
        self.member = save_member(self.estate.actor, {"name": text}, self.member)
        self.client = self.estate.client(role, language=language)
        self.site = self.estate.site(text, code=f"{text} 2", route=text, address=text, remarks=text)
        texts = {"remarks": text, "extra": {text: text}}
        place = {"row": 1, "column": 1, "inclination_deg": 30, "slip_angle_deg": 20}
        self.anchor = self.estate.anchor(text, self.site, **place, **texts)
        self.estate.anchor("2", self.site, spec=f"{text} 3", head=f"{text} 4")
        self.arguments = {}
        for area in AREAS:
            self.arguments |= area.furnish(self) if hasattr(area, "furnish") else {}
        # An argument given as a function is looked up once every area has furnished.
        self.arguments |= {key: find() for key, find in self.arguments.items() if callable(find)}

    def url(self, name, arguments):
        return reverse(name, kwargs={each: self.arguments[each] for each in arguments})

    def visit(self, client, name, arguments, method=None, valid=False):
        """Whatever the request changes is taken back. The API gets the visitor's token.

        It has no body, unless it is to be `valid`.
        """
        url = self.url(name, arguments)
        headers = token_header(client) if url.startswith(API) else None
        method = method or (*EXPECTED[name][1:], "GET")[0]
        with transaction.atomic():
            cookies = {key: morsel.value for key, morsel in client.cookies.items()}
            url, content = valid_request(self, name, url, method) if valid else (url, ())
            response = client.generic(method, url, *content, headers=headers)
            client.cookies.load(cookies)
            response.text_shown = response.getvalue().decode(errors="replace")
            transaction.set_rollback(True)
        return response

    def pages(self):
        for name, arguments in routes():
            if self.url(name, arguments).startswith(API):
                continue
            response = self.visit(self.client, name, arguments)
            if response.get("Content-Type", "").startswith("text/html") and response.text_shown:
                yield name, response.text_shown
