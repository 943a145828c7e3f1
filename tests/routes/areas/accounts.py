ROUTES = {
    "health": "public",
    "first-run": "closed",
    "sign-in": "public",
    "sign-out": "viewer POST",
    "password-forgotten": "public",
    "password-set": "public",
    "language": "public POST",
    "password-change": "viewer",
    "profile": "viewer",
    "two-step": "viewer",
    "two-step-off": "owner POST",
    "system-health": "owner",
    "organisation": "owner",
    "members": "owner",
    "member-new": "owner",
    "member-edit": "owner",
    "history": "manager",
}


def furnish(world):
    return {"member_id": world.estate.member("viewer", "other").pk, "uidb64": "MA", "token": "x"}
