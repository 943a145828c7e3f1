"""A face of usual anchors, and forces measured on it."""

from anchors_mgmt.register.writes.anchors import AnchorEdit, save_anchors
from inspections.diagnosis import diagnose
from inspections.site_summary import anchors_in_service
from inspections.writes.entries import Entry, save_entries
from inspections.writes.inspections import open_inspection
from tests.estate import USUAL_ANCHOR


def build_face(estate, rows=3, columns=8, name="Cherry slope", placed=True, **values):
    site = estate.site(name)
    edits = [
        AnchorEdit(
            site,
            {"number": f"{row}-{column}", **USUAL_ANCHOR, **values}
            | ({"row": row, "column": column} if placed else {}),
        )
        for row in range(1, rows + 1)
        for column in range(1, columns + 1)
    ]
    return {anchor.number: anchor for anchor in save_anchors(estate.actor, edits).anchors}


def measure(estate, face, on, forces, status="submitted"):
    site = next(iter(face.values())).site
    inspection = open_inspection(estate.actor, site, {"inspected_on": on}, status)
    entries = [
        Entry(inspection, face[number], [{"state": "none"}], [{"liftoff_force_kn": force}])
        for number, force in forces.items()
    ]
    save_entries(estate.actor, entries)
    return inspection


def standing(estate, name="Cherry slope"):
    status = estate.site(name).status
    return status.worst, status.reason_codes, status.actions


def diagnosis_of(estate):
    site = estate.site()
    return diagnose(site, list(anchors_in_service(site)))
