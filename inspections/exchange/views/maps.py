"""The estate map. The page lists the sites, and its script puts each one's mark on the map."""

from functools import partial

from csp.decorators import csp_update
from django.db.models import Avg, F
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from anchors_mgmt.accounts.access import for_role
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.register.models import Anchor
from inspections.exchange.backdrop import prefecture_outlines, tiles_for
from inspections.filters import SiteFilter, listed_in_service
from inspections.models import Condition
from inspections.views.home import BY_DANGER

# To find one's way by where there are no tiles.
CITIES = (
    (_("Sapporo"), "43.06", "141.35"),
    (_("Aomori"), "40.82", "140.74"),
    (_("Sendai"), "38.27", "140.87"),
    (_("Niigata"), "37.92", "139.04"),
    (_("Kanazawa"), "36.56", "136.66"),
    (_("Nagano"), "36.65", "138.19"),
    (_("Tokyo"), "35.69", "139.69"),
    (_("Shizuoka"), "34.98", "138.38"),
    (_("Nagoya"), "35.18", "136.91"),
    (_("Osaka"), "34.69", "135.50"),
    (_("Hiroshima"), "34.39", "132.46"),
    (_("Kochi"), "33.56", "133.53"),
    (_("Fukuoka"), "33.59", "130.40"),
    (_("Kagoshima"), "31.60", "130.56"),
    (_("Naha"), "26.21", "127.68"),
)


@for_role(Role.VIEWER)
def map_page(request: HttpRequest, actor: Actor) -> HttpResponseBase:
    chosen = SiteFilter(listed_in_service(request.GET), actor)
    worst_first = [F(f"status__{name}").desc(nulls_last=True) for name in BY_DANGER]
    middles, placed, unplaced = _middles_of_anchors(actor), [], []
    for site in chosen.qs.select_related("status").order_by(*worst_first, "sort_key"):
        position = site.latitude, site.longitude
        if found := middles.get(site.pk) if None in position else position:
            placed.append((site, *(f"{degrees:.6f}" for degrees in found)))
        else:
            unplaced.append(site)
    tiles = tiles_for(actor.organisation)
    context = {
        "filter": chosen,
        "placed": placed,
        "unplaced": unplaced,
        "conditions": Condition.values,
        "tiles": tiles,
        "cities": () if tiles.address else CITIES,
        "outlines": [] if tiles.address else prefecture_outlines(),
    }
    page = partial(render, template_name="exchange/map.html", context=context)
    # Only this page may load pictures from the tile server.
    return csp_update({"img-src": tiles.hosts})(page)(request)


def _middles_of_anchors(actor: Actor) -> dict[int, tuple[float, float]]:
    """For the sites that have no position of their own."""
    known = Anchor.objects.seen_by(actor).filter(latitude__isnull=False, longitude__isnull=False)
    middles = known.values_list("site").annotate(Avg("latitude"), Avg("longitude"))
    return {site_id: (north, east) for site_id, north, east in middles}
