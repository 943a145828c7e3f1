"""A site's photos as a ZIP: each original, its copy with the board, and an index."""

import tempfile
from collections.abc import Iterable
from typing import IO, Any
from zipfile import ZipFile

from django.utils.translation import get_language
from django.utils.translation import gettext as _

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.jobs.models import Job
from anchors_mgmt.jobs.tasks import Outcome
from anchors_mgmt.refusal import Refusal
from anchors_mgmt.register.models import Site
from anchors_mgmt.tables import Column, write_csv
from anchors_mgmt.ui.downloads import safe_file_name
from inspections.documents.ordering import site_of
from inspections.models import Photo, SlopePhoto
from inspections.photo_copies import board_copy, finding_shown, photo_file
from inspections.writes.photo_names import split_name

INDEX = (
    Column("serial", "番号", "No.", "integer"),
    Column("job", "業務名", "Job name"),
    Column("site", "箇所", "Site"),
    Column("number", "アンカー番号", "Anchor", "identifier"),
    Column("inspected_on", "点検日", "Inspected on", "date"),
    Column("status", "状況", "Status"),
    Column("finding", "部位・状態", "Finding"),
    Column("caption", "説明", "Caption"),
    Column("board", "小黒板付き", "With the board"),
    Column("original", "原本", "Original"),
    Column("file_name", "受信時のファイル名", "Name as received"),
    Column("sha256", "原本のSHA-256", "SHA-256 of the original"),
)


def photos_of(site: Site, day: str = "") -> list[Photo | SlopePhoto]:
    """By day, each day's of the slope before those of its anchors."""
    inspections = site.inspections.filter(inspected_on=day) if day else site.inspections.all()
    of_slope = SlopePhoto.objects.filter(finding__inspection__in=inspections)
    of_anchors = Photo.objects.filter(inspection__in=inspections)
    photos: list[Photo | SlopePhoto] = [
        *of_slope.select_related("finding__inspection__site"),
        *of_anchors.select_related("anchor", "inspection__site").order_by("anchor__sort_key", "pk"),
    ]
    return sorted(photos, key=lambda photo: photo.inspection.inspected_on)


def archive_job(actor: Actor, job: Job) -> Outcome:
    site, day = site_of(actor, job), job.parameters["day"]
    photos = photos_of(site, day)
    if not photos:
        raise Refusal(_("This site has no photos."))
    file = tempfile.TemporaryFile()  # noqa: SIM115  The job's runner closes it.
    write_archive(file, photos, job.parameters["job_name"])
    name = "_".join(filter(None, (_("Photos"), site.name, day)))
    return Outcome(file_name=f"{name}.zip", file=file)


def write_archive(file: IO[bytes], photos: Iterable[Photo | SlopePhoto], job_name: str) -> None:
    rows = []
    with ZipFile(file, "w") as archive:
        for serial, photo in enumerate(photos, 1):
            row = _index_row(serial, photo) | {"job": job_name}
            archive.writestr(row["board"], board_copy(photo, job_name))
            with photo_file(photo, "original") as original:
                archive.writestr(row["original"], original.read())
            rows.append(row)
        archive.writestr("index.csv", write_csv(INDEX, rows, get_language()))


def _index_row(serial: int, photo: Photo | SlopePhoto) -> dict[str, Any]:
    day, finding = photo.inspection.inspected_on, finding_shown(photo)
    number = photo.anchor.number if isinstance(photo, Photo) else ""
    # Cut short for the 255 bytes of a file name; the serial keeps each one apart.
    words = (f"{serial:04}", f"{day:%Y%m%d}", number[:20], finding.replace(": ", "-")[:50])
    stem = "_".join(filter(None, words))
    return {
        "serial": serial,
        "site": photo.inspection.site.name,
        "number": number,
        "inspected_on": day,
        "status": photo.inspection.get_status_display(),
        "finding": finding,
        "caption": photo.caption,
        "board": "board/" + safe_file_name(f"{stem}.jpg"),
        "original": "original/"
        + safe_file_name(f"{stem}.{photo.download_name.rpartition('.')[2].lower()}"),
        "file_name": split_name(photo.name)[1],
        "sha256": photo.sha256,
    }
