"""One worksheet: its marks, its repeated blocks, and its rows written out."""

from collections.abc import Callable, Iterator, Mapping
from copy import deepcopy
from dataclasses import replace

from django.utils.translation import gettext as _
from openpyxl.formula.tokenizer import TokenizerError
from openpyxl.formula.translate import Translator
from openpyxl.utils import coordinate_to_tuple, get_column_letter

from anchors_mgmt.refusal import Refusal

from .cells import Cells, clear, runs_of
from .formulas import Origin
from .layout import Block, Layout, rows_of
from .marks import Found, Lookup, Picture, find_marks, joined
from .package import DRAWING, MAIN, Element, Package

_CELL, _FORMULA = f"{MAIN}c", f"{MAIN}f"


class Sheet:
    def __init__(self, package: Package, cells: Cells, name: str, part: str) -> None:
        self.package, self.cells, self.name, self.part = package, cells, name, part
        self.root = package.xml(part)
        self.data = self.root.find(f"{MAIN}sheetData")
        self._number_cells()
        self._unshare_formulas()

    def place(self, address: str) -> str:
        return f"{self.name}!{address}"

    def related(self, kind: str) -> list[Element]:
        return [self.package.xml(part) for part in self.package.related(self.part, kind)]

    def merges(self) -> dict[str, str]:
        """Each merged area by its first cell."""
        areas = (merge.get("ref") for merge in self.root.iter(f"{MAIN}mergeCell"))
        return {area.split(":")[0]: area for area in areas}

    def margin_texts(self) -> list[Element]:
        return self.root.findall(f"{MAIN}headerFooter/*")

    def shape_texts(self) -> Iterator[list[Element]]:
        for drawing in self.related("drawing"):
            for paragraph in drawing.iter(f"{DRAWING}p"):
                yield list(paragraph.iter(f"{DRAWING}t"))

    def marks(self) -> Iterator[Found]:
        for cell in self.data.iter(_CELL):
            yield from self._marks_of(cell)
            if formula := cell.findtext(_FORMULA):
                yield from find_marks(formula, self.place(cell.get("r")), "formula")
        for text in self.margin_texts():
            place = _("%(sheet)s (header or footer)") % {"sheet": self.name}
            yield from find_marks(text.text or "", place, "outside")
        for runs in self.shape_texts():
            place = _("%(sheet)s (shape)") % {"sheet": self.name}
            yield from find_marks(joined(runs), place, "outside")

    def layout(self, lengths: Mapping[str, int]) -> Layout:
        """Adjacent rows of one list are one block, down to the foot of its merged cells."""
        blocks: list[Block] = []
        merges = self.merges()
        for cell in self.data.iter(_CELL):
            for found in self._marks_of(cell):
                if (group := found.mark.group) not in lengths:
                    continue
                top, bottom = rows_of(merges.get(cell.get("r"), cell.get("r")))
                if blocks and blocks[-1].group == group and top <= blocks[-1].last + 1:
                    blocks[-1] = blocks[-1]._replace(last=max(bottom, blocks[-1].last))
                elif blocks and top <= blocks[-1].last:
                    message = _("%(place)s: a row cannot repeat for both %(one)s and %(other)s.")
                    names = {"place": found.place, "one": blocks[-1].group, "other": group}
                    raise Refusal(message % names)
                else:
                    # An empty list leaves one blank line, for formulas to point at.
                    blocks.append(Block(top, bottom, group, max(lengths[group], 1)))
        return Layout(blocks)

    def cell_count(self, layout: Layout) -> int:
        blocks = ((layout.block_at(int(row.get("r"))), len(row) + 1) for row in self.data)
        return sum(cells * (block.copies if block else 1) for block, cells in blocks)

    def write_rows(
        self, origin: Origin, lookup_for: Callable[[Block | None, int], Lookup], empty: set[str]
    ) -> dict[str, Picture]:
        """Gives the pictures to place, by cell. `empty` names the lists with no record."""
        layout, pictures, written = origin.layouts[self.name.casefold()], {}, {}
        for template in self.data:
            number = int(template.get("r"))
            block = layout.block_at(number)
            for copy in range(block.copies if block else 1):
                row = deepcopy(template) if block else template
                row.set("r", str(layout.row(number, copy)))
                written[int(row.get("r"))] = row
                here, lookup = replace(origin, block=block, copy=copy), lookup_for(block, copy)
                for cell in row.iterfind(_CELL):
                    if block and block.group in empty and cell.find(_FORMULA) is not None:
                        clear(cell)
                    self._move_formula(cell, here, layout)
                    cell.set("r", cell.get("r").rstrip("0123456789") + row.get("r"))
                    string = self.cells.marked_string(cell)
                    if string is not None and (picture := self.cells.fill(cell, string, lookup)):
                        pictures[cell.get("r")] = picture
        self.data[:] = [written[number] for number in sorted(written)]
        return pictures

    def _move_formula(self, cell: Element, origin: Origin, layout: Layout) -> None:
        formula = cell.find(_FORMULA)
        if formula is None:
            return
        try:
            formula.text = origin.move(formula.text or "", self.place(cell.get("r")))
        except (TokenizerError, IndexError):
            message = _("%(place)s: the formula cannot be read.")
            raise Refusal(message % {"place": self.place(cell.get("r"))}) from None
        for name in {"ref", "r1", "r2"} & set(formula.attrib):
            formula.set(name, layout.moved(formula.get(name), origin.copy))
        # The stored result is of the empty form.
        cell[:] = [formula]
        cell.attrib.pop("t", None)

    def _marks_of(self, cell: Element) -> Iterator[Found]:
        if (string := self.cells.marked_string(cell)) is not None:
            yield from find_marks(joined(runs_of(string)), self.place(cell.get("r")), "text")

    def _number_cells(self) -> None:
        """A file may leave out the address of a row or cell that follows the one before."""
        number = 0
        for row in self.data:
            number, column = int(row.get("r", number + 1)), 0
            row.set("r", str(number))
            for cell in row.iterfind(_CELL):
                column = coordinate_to_tuple(cell.get("r"))[1] if cell.get("r") else column + 1
                cell.set("r", f"{get_column_letter(column)}{number}")

    def _unshare_formulas(self) -> None:
        """Excel stores a filled formula once, which holds only while its cells stay together."""
        shared = [each for each in self.data.iter(_FORMULA) if each.get("t") == "shared"]
        sources = {
            formula.get("si"): Translator(f"={formula.text}", formula.getparent().get("r"))
            for formula in shared
            if formula.text
        }
        for formula in shared:
            address = formula.getparent().get("r")
            formula.text = sources[formula.get("si")].translate_formula(address)[1:]
            for name in ("t", "si", "ref"):
                formula.attrib.pop(name, None)
