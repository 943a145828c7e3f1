from anchors_mgmt.register.writes.makes import save_head, save_spec

ROUTES = {
    "site-new": "manager",
    "site-edit": "manager",
    "site-retire": "manager",
    "anchor-grid": "manager",
    "anchor-new": "manager",
    "anchor-edit": "manager",
    "anchor-retire": "manager",
    "anchor-head": "manager",
    "makes": "viewer",
    "makes-unknown": "manager",
    "spec-new": "manager",
    "spec-edit": "manager",
    "head-new": "manager",
    "head-edit": "manager",
}


def furnish(world):
    actor = world.estate.actor
    spec = save_spec(actor, {"name": world.text, "ultimate_kn": 700, "yield_kn": 600})
    properties = {"inside_visible": "no", "seal": "back", "fixing": "nut"}
    head = save_head(
        actor, {"code": "X1", "name_ja": world.text, "name_en": world.text} | properties
    )
    ids = {"site_id": world.site.pk, "anchor_id": world.anchor.pk}
    return ids | {"spec_id": spec.pk, "head_id": head.pk}
