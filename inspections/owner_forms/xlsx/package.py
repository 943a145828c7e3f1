"""A workbook as a ZIP of XML parts. A part that nobody parses is written back byte for byte."""

import io
import posixpath
import zlib
from itertools import count
from typing import Any
from urllib.parse import unquote
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile

from django.utils.translation import gettext as _
from lxml import etree

from anchors_mgmt.refusal import Refusal

Element = Any

MOST_MEGABYTES = 10
MOST_UNPACKED_MEGABYTES = 30
MOST_PARTS = 2000

_SCHEMAS = "http://schemas.openxmlformats.org"
MAIN = f"{{{_SCHEMAS}/spreadsheetml/2006/main}}"
DRAWING = f"{{{_SCHEMAS}/drawingml/2006/main}}"
SHEET_DRAWING = f"{{{_SCHEMAS}/drawingml/2006/spreadsheetDrawing}}"
CHART = f"{{{_SCHEMAS}/drawingml/2006/chart}}"
RELATION = f"{{{_SCHEMAS}/officeDocument/2006/relationships}}"
_RELATIONS = f"{_SCHEMAS}/package/2006/relationships"
_TYPES, _TYPES_PART = f"{{{_SCHEMAS}/package/2006/content-types}}", "[Content_Types].xml"
_WORKBOOK_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"


def unreadable() -> Refusal:
    return Refusal(
        _("The form cannot be read. Save it as an Excel workbook (.xlsx) with no password.")
    )


class Package:
    def __init__(self, data: bytes) -> None:
        self.parts = _unpack(data)
        self._parsed: dict[str, Element] = {}
        self._numbers = count(1)
        self.workbook = self.related("", "officeDocument")[0]
        types = {entry.get("ContentType") for entry in self.xml(_TYPES_PART)}
        if _WORKBOOK_TYPE not in types or self.xml(self.workbook).tag != f"{MAIN}workbook":
            raise unreadable()

    def xml(self, name: str) -> Element:
        if name not in self._parsed:
            parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True)
            root: Element = etree.fromstring(self.parts[name], parser)
            if root.getroottree().docinfo.doctype:
                raise unreadable()
            self._parsed[name] = root
        return self._parsed[name]

    def relations(self, name: str, kind: str) -> dict[str, str]:
        """The parts of one kind that `name` points to, by the relation's id."""
        if _relations_part(name) not in self.parts:
            return {}
        return {
            relation.get("Id"): _resolve(name, relation.get("Target"))
            for relation in self.xml(_relations_part(name))
            if relation.get("Type").endswith(f"/{kind}")
            and relation.get("TargetMode") != "External"
        }

    def related(self, name: str, kind: str) -> list[str]:
        return list(dict.fromkeys(self.relations(name, kind).values()))

    def add(self, pattern: str, content: bytes, content_type: str) -> str:
        """Gives the new part's name: `pattern` with a free number."""
        while (name := pattern.format(next(self._numbers))) in self.parts:
            pass
        self.parts[name] = content
        entry = {"PartName": f"/{name}", "ContentType": content_type}
        etree.SubElement(self.xml(_TYPES_PART), f"{_TYPES}Override", entry)
        return name

    def relate(self, name: str, kind: str, target: str) -> str:
        """Gives the new relation's id."""
        part = _relations_part(name)
        self.parts.setdefault(part, f'<Relationships xmlns="{_RELATIONS}"/>'.encode())
        taken = {relation.get("Id") for relation in self.xml(part)}
        key = next(key for number in count(1) if (key := f"rId{number}") not in taken)
        relation = {
            "Id": key,
            "Type": f"{RELATION[1:-1]}/{kind}",
            "Target": posixpath.relpath(target, posixpath.dirname(name)),
        }
        etree.SubElement(self.xml(part), f"{{{_RELATIONS}}}Relationship", relation)
        return key

    def remove_related(self, name: str, kind: str) -> None:
        for key, target in self.relations(name, kind).items():
            self.parts.pop(target, None)
            for entry in [*self.xml(_relations_part(name)), *self.xml(_TYPES_PART)]:
                if entry.get("Id") == key or entry.get("PartName") == f"/{target}":
                    entry.getparent().remove(entry)

    def to_bytes(self) -> bytes:
        output = io.BytesIO()
        with ZipFile(output, "w", ZIP_DEFLATED) as archive:
            for name, content in self.parts.items():
                if name in self._parsed:
                    content = etree.tostring(self._parsed[name], encoding="UTF-8", standalone=True)
                archive.writestr(name, content)
        return output.getvalue()


def insert_before(parent: Element, child: Element, later_names: tuple[str, ...]) -> None:
    """Excel refuses a file whose elements are out of the schema's order."""
    later = [each for each in parent if etree.QName(each).localname in later_names]
    parent.insert(parent.index(later[0]) if later else len(parent), child)


def _unpack(data: bytes) -> dict[str, bytes]:
    too_large = _(
        "A form holds at most %(packed)s MB (%(unpacked)s MB unpacked) in %(parts)s parts."
    ) % {"packed": MOST_MEGABYTES, "unpacked": MOST_UNPACKED_MEGABYTES, "parts": MOST_PARTS}
    if len(data) > MOST_MEGABYTES * 2**20:
        raise Refusal(too_large)
    try:
        with ZipFile(io.BytesIO(data)) as archive:
            members = [member for member in archive.infolist() if not member.is_dir()]
            unpacked = sum(member.file_size for member in members)
            if len(members) > MOST_PARTS or unpacked > MOST_UNPACKED_MEGABYTES * 2**20:
                raise Refusal(too_large)
            if any(member.compress_type not in (ZIP_STORED, ZIP_DEFLATED) for member in members):
                raise unreadable()
            # With a size given, no more is unpacked than the member declared.
            return {each.filename: archive.open(each).read(each.file_size) for each in members}
    except (BadZipFile, zlib.error, EOFError, RuntimeError):
        raise unreadable() from None


def _relations_part(name: str) -> str:
    folder, file = posixpath.split(name)
    return posixpath.join(folder, "_rels", f"{file}.rels")


def _resolve(name: str, target: str) -> str:
    path = posixpath.join("/", posixpath.dirname(name), unquote(target))
    return posixpath.normpath(path).lstrip("/")
