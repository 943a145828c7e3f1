"""The pages against a bare Django list, in turns, through Django's test client."""

from functools import partial
from typing import Any

from django.core.paginator import Paginator
from django.db import connection
from django.http import HttpRequest, HttpResponse
from django.template import Context, Engine
from django.test import Client, override_settings
from django.test.utils import CaptureQueriesContext
from django.urls import include, path

from anchors_mgmt.accounts.writes import save_member
from anchors_mgmt.api.tokens import issue_token
from anchors_mgmt.register.models import Anchor
from benchmarks.estate import operator
from benchmarks.timing import timed

ROUNDS = 9

_CELLS = (
    "number",
    "row",
    "column",
    "spec",
    "head",
    "design_force_kn",
    "free_length_m",
    "installed_on",
)
_BARE = Engine().from_string(
    "<p>{{ page.paginator.count }}</p><table>{% for a in page %}<tr>"
    + "".join(f"<td>{{{{ a.{name} }}}}</td>" for name in _CELLS)
    + "</tr>{% endfor %}</table>"
)


def bare_list(request: HttpRequest) -> HttpResponse:
    return HttpResponse(
        _BARE.render(Context({"page": Paginator(Anchor.objects.order_by("pk"), 50).page(1)}))
    )


urlpatterns = [path("bare/", bare_list), path("", include("anchors_mgmt.config.urls"))]

PAGES = {
    "bare": "/bare/",
    "Home": "/",
    "List": "/anchors/",
    "Filter": "/anchors/?condition=urgent",
    "Search": "/anchors/?q=7-23",
    "Karte": "/anchors/21/",
    "Site of 300 anchors": "/sites/1/",
    "1,000 API rows": "/api/v1/anchors/?page_size=1000",
}


def clients() -> dict[str, Client]:
    actor = operator()
    member = actor.organisation.members.first() or save_member(
        actor, {"email": "a@roads.example", "role": "owner"}
    )
    signed_in = Client(
        headers={"host": "localhost", "authorization": f"Token {issue_token(actor, member, '-')}"}
    )
    signed_in.force_login(member, "django.contrib.auth.backends.ModelBackend")
    bare = Client(headers={"host": "localhost"})
    with override_settings(MIDDLEWARE=[]):
        bare.handler.load_middleware()
    return dict.fromkeys(PAGES, signed_in) | {"bare": bare}


@override_settings(ROOT_URLCONF=__name__)
def measure() -> dict[str, dict[str, Any]]:
    by_name, times, queries = clients(), {name: [] for name in PAGES}, {}
    for name, url in PAGES.items():
        with CaptureQueriesContext(connection) as captured:
            assert by_name[name].get(url).status_code == 200, url
        queries[name] = len(captured)
    for _round in range(ROUNDS):
        for name, url in PAGES.items():
            times[name].append(timed(partial(by_name[name].get, url))[1])
    return {name: {"ms": times[name], "queries": queries[name]} for name in PAGES}
