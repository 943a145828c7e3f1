import hashlib
import io
from collections.abc import Mapping
from contextlib import ExitStack
from typing import IO, Any

from django.utils.translation import gettext as _

from anchors_mgmt.accounts import history
from anchors_mgmt.accounts.actor import Actor, writing
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.media import NewFile
from anchors_mgmt.refusal import Fault, Refusal, assign, refuse_any
from anchors_mgmt.register.models import Site
from inspections.papers.models import Paper
from inspections.writes.photos import MOST_MEGABYTES, read_picture

PICTURES = ("jpg", "jpeg", "png", "webp", "heic", "heif")
# Scans, office files, CAD and DocuWorks: nothing that a browser or a double click would run.
DOCUMENTS = (
    *("pdf", "tif", "tiff", "xlsx", "xls", "docx", "doc", "pptx", "csv", "txt"),
    *("dwg", "dxf", "jww", "sfc", "sfz", "p21", "p2z", "xdw", "xbd", "zip"),
)


def add_paper(
    actor: Actor, site: Site, name: str, file: IO[Any], values: Mapping[str, Any]
) -> Paper:
    """Keeps the file as received. Sent twice, it is kept once. `values` are its kind and note."""
    actor.require(Role.INSPECTOR)
    data = file.read(MOST_MEGABYTES * 2**20 + 1)
    paper = Paper(site=site, size_bytes=len(data), sha256=hashlib.sha256(data).hexdigest())
    refuse_any(assign(paper, {"name": name, "kind": values["kind"], "note": values.get("note")}))
    preview = _checked_preview(paper, data)
    with ExitStack() as files:
        for field, content in {"original": data, "preview": preview}.items():
            if content:
                files.enter_context(NewFile(Paper, field, content)).attach_to(paper)
        return _save_once(actor, paper)


def _save_once(actor: Actor, paper: Paper) -> Paper:
    with writing(actor, Role.INSPECTOR, at=[paper]):
        actor.require_sight_of(paper.site)
        if kept := paper.site.papers.filter(sha256=paper.sha256).first():
            return kept
        paper.save()
        history.log(actor, paper, None, _snapshot(paper))
    return paper


def remove_paper(actor: Actor, paper: Paper) -> None:
    """The file stays on disk, under the name that the history gives."""
    with writing(actor, Role.MANAGER, at=[paper]):
        actor.require_sight_of(paper)
        history.log(actor, paper, _snapshot(paper), None)
        paper.delete()


def _snapshot(paper: Paper) -> history.Snapshot:
    return history.snapshot(paper, ("kind", "name", "note")) | {"original": paper.original.name}


def _checked_preview(paper: Paper, data: bytes) -> bytes | None:
    """None for a document, which the server never opens."""
    _stem, dot, suffix = paper.name.lower().rpartition(".")
    allowed = PICTURES if paper.kind == Paper.Kind.OVERVIEW else PICTURES + DOCUMENTS
    if not dot or suffix not in allowed:
        message = _("%(name)s is not one of these kinds of file: %(kinds)s")
    elif not 0 < len(data) <= MOST_MEGABYTES * 2**20:
        message = _("%(name)s is empty, or over %(megabytes)s MB.")
    else:
        return _picture_preview(paper.name, data) if suffix in PICTURES else None
    facts = {"name": paper.name, "kinds": ", ".join(allowed), "megabytes": MOST_MEGABYTES}
    raise Refusal(Fault(message % facts, "file"))


def _picture_preview(name: str, data: bytes) -> bytes:
    try:
        return read_picture(name, io.BytesIO(data)).preview
    except Refusal as refusal:
        raise Refusal(Fault(str(refusal), "file")) from None
