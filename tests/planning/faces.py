from django.db import connection
from django.test.utils import CaptureQueriesContext

from anchors_mgmt.register.writes.anchors import AnchorEdit, save_anchors
from tests.estate import USUAL_ANCHOR


def grid(estate, rows, columns, site=None, **values):
    """Anchors by their numbers, "row-column"."""
    site = site or estate.site()
    edits = [
        AnchorEdit(
            site,
            USUAL_ANCHOR | values | {"number": f"{row}-{column}", "row": row, "column": column},
        )
        for row in range(1, rows + 1)
        for column in range(1, columns + 1)
    ]
    return {anchor.number: anchor for anchor in save_anchors(estate.actor, edits).anchors}


def marks(response):
    face = response.context["face"]
    return {
        cell.anchor.number: cell.mark
        for panel in (*face.panels, *face.unplaced)
        for cell in panel.cells
    }


def queries_of(client, url):
    with CaptureQueriesContext(connection) as queries:
        assert client.get(url).status_code == 200
    return len(queries)
