from typing import Any

from django import template

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.presence import any_stored
from anchors_mgmt.register.models import Anchor, Site
from inspections.design.models import ConstructionTest
from inspections.design.standing import failed_tests, site_standing, tests_seen_by

register = template.Library()


@register.inclusion_tag("design/anchor_panel.html")
def anchor_construction(actor: Actor, anchor: Anchor) -> dict[str, Any]:
    has_tests = any_stored(ConstructionTest, anchor=anchor)
    tests = list(tests_seen_by(actor).filter(anchor=anchor)) if has_tests else []
    failure = failed_tests([anchor.pk]).get(anchor.pk) if tests else None
    return {"actor": actor, "anchor": anchor, "tests": tests, "failure": failure}


@register.inclusion_tag("design/site_panel.html")
def site_construction(actor: Actor, site: Site) -> dict[str, Any]:
    """A site without any test, as most old ones are, has no panel."""
    has_tests = any_stored(ConstructionTest, anchor__site=site)
    return {"site": site, "standing": site_standing(actor, site) if has_tests else None}
