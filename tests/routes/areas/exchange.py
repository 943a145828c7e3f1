ROUTES = {
    "import": "inspector",
    "import-commit": "inspector POST",
    "exports": "viewer",
    "export": "viewer",
}


def furnish(world):
    return {"kind": "anchors", "file_format": "csv"}
