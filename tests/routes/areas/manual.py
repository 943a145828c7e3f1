ROUTES = {"help": "viewer", "help-page": "viewer", "help-image": "viewer"}


def furnish(world):
    return {"page_name": "guide", "image_name": "site"}
