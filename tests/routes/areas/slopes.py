from inspections.writes.site_actions import close_site_actions

ROUTES = {
    "site-actions": "manager",
    "site-closure-take-back": "manager",
    "api-site-diagnosis": "viewer",
    "api-site-closure-list": "viewer/manager",
    "api-site-closure-detail": "viewer/manager",
    "api-site-closure-take-back": "manager POST",
}


def furnish(world):
    chosen = [("head_trouble", "inspect_slope")]
    [closure] = close_site_actions(world.estate.actor, world.site, chosen, world.text)
    return {"site_closure_id": closure.pk}
