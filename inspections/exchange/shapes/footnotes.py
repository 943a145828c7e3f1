"""A note outside the tables is a remark on each anchor that it names, by number or by colour."""

import datetime
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from anchors_mgmt.tables import match_key
from anchors_mgmt.tables.marks import is_footnote, names_a_statistic
from anchors_mgmt.tables.records import Entry, Source
from anchors_mgmt.tables.sheets import Cell, Line, Sheet, Style, cell_text
from inspections.exchange.shapes import values
from inspections.exchange.shapes.colours import COLOUR_WORDS, Colour
from inspections.exchange.shapes.fields import Block, Field, having
from inspections.exchange.shapes.legends import is_legend
from inspections.exchange.shapes.references import MARK, is_taken_up
from inspections.exchange.shapes.surveys import Sighting, Surveys
from inspections.exchange.shapes.words import folded
from inspections.vocabulary.notes import Tone, tone_of

Pointer = str | Colour  # an anchor's number, or the colour of its cells

_NUMBER = (
    r"(?<![-a-z\d.図表真※])(?:(?:no\.? ?|#)?(?:[a-z]{1,3}-?|[上中下]-)?\d{1,3}(?:-\d{1,3})*[a-z]?"
    r"(?:[番号]|段目?の?\d+(?:[列番本]目?)?)?)(?![-a-z\d]|\.\d)"
)
_POINTER = re.compile(rf"(?P<colour>{COLOUR_WORDS})|{_NUMBER}")
_SURELY_AN_ANCHOR = re.compile(r"-\d|^no|#|番|段")
_JOINT = re.compile("(?:[ 、,・/とや&]|及び|および|and)*")
_OPENING = re.compile(rf"^(?:{MARK}|(?:備考|注記?|凡例|特記事項|notes?) ?:?|[ :・■□])+")
_PARTICLES = re.compile(
    r"^(?:の?アンカー)?(?:について|で|に)?[はのも:=…→ )]*"
    r"|(?:の?(?:箇所|もの|アンカー))?(?:を(?:示す|表す))?[ 、,。:(/は]*$"
)
# We cannot tell which anchors these reach.
_OF_OTHERS = re.compile(r"以外|除[くきい]|except|\d[番号]? ?[~〜] ?[a-z\d]")
_RANGE = re.compile(
    r"((?:[a-z\d]{1,3}-|no\.?)?)(\d{1,3}) ?(?:[~〜]|から) ?\1?(\d{1,3})(?![-\d])(?:まで)?"
)
# A-2、3 is.
_SHORTENED = re.compile(r"([a-z\d]{1,3}-|no\.?)(\d+(?:[、,・] ?\d{1,3}(?![-\d.a-z本箇個段]))+)")
# A footnote may as well explain a word, or the form, as tell of an anchor.
_EXPLAINS = re.compile(
    r"場合|とき|とは|もの|示す|表す|記[入載]|含[むめ]|基準|項目|有無|対象|\b(if|when|means?)\b"
)
# A title, or what the design says, tells nothing of how an anchor stands.
_NO_RESULT = re.compile(
    r"[^※*注。]*([表票書図帳]|一覧|結果|調査|点検|試験|写真|カルテ)(\(.*\))?"
    r"|[^。]*設計(荷重|アンカー力)\D{0,6}[\d.]+ ?(kn|tf)\D{0,4}"
)


@dataclass(eq=False)
class Footnote:
    source: Source
    text: str
    says: list[tuple[Pointer, str]]
    met: set[Pointer] = field(default_factory=set)

    @property
    def is_lost(self) -> bool:
        """Whether it tells of an anchor that it did not reach. A colour may be on no cell."""
        unmet = [one for one, _words in self.says if one not in self.met]
        is_lost = any(isinstance(one, str) or not (self.met or one.swatch) for one in unmet)
        return is_lost and tells(self.text)


def tells(cell: Cell) -> bool:
    is_grave = isinstance(cell, str) and tone_of(cell) == Tone.TROUBLE
    return is_grave or values.tells_of_trouble(cell) or values.tells_of_a_force(cell)


def only_explains(text: str) -> bool:
    return is_title(text) or bool(_EXPLAINS.search(folded(text)))


def is_title(text: str) -> bool:
    return _NO_RESULT.fullmatch(folded(text)) is not None


def footnotes_of(sheet: Sheet, loose: list[Line], blocks: list[Block]) -> list[Footnote]:
    """Among the lines outside the tables, the lone texts inside them, and the text boxes."""
    rows = {row for row, _cells in loose}
    texts = {
        (row, column): cell
        for row, cells in sheet.lines
        if row in rows or len(cells) - cells.count("") == 1
        for column, cell in values.filled(cells)
        if type(cell) is str and len(cell) > 1 and not values.is_identifier(cell)
    }
    numbers = {
        _key(cell_text(cell))
        for block in (blocks if texts or sheet.boxes else ())
        for one in (*block.having("number"), *(one for one in block.fields if one.anchor))
        for cell in ([one.anchor] if one.anchor else one.values)
        if not names_a_statistic(cell_text(cell))
    }
    lines, notes = dict(sheet.lines) if texts else {}, []
    for (row, column), text in [*texts.items(), *sheet.boxes.items()]:
        says = [] if is_title(text) else list(_said_of_each(folded(text), numbers))
        is_box = sheet.boxes.get((row, column)) is text
        if not says and not is_box and (swatch := _swatch(sheet, lines[row], row, column)):
            says = [(Colour(swatch=swatch), _bare(folded(text)))]
        if not says and len(numbers) == 1 and is_footnote(text) and _is_of_its_anchor(text, sheet):
            says = [(min(numbers), _bare(folded(text)))]
        is_of_colour = any(isinstance(one, Colour) for one, _words in says)
        if says and (is_of_colour or is_box or is_footnote(text) or tone_of(text) or tells(text)):
            notes.append(Footnote(Source(sheet.name, row, column), text, says))
    return notes


def _is_of_its_anchor(text: str, sheet: Sheet) -> bool:
    """On one anchor's karte, a footnote need not name it."""
    is_new = not (only_explains(text) or is_legend([text]) or is_taken_up(text, sheet))
    return is_new and tone_of(text) == Tone.TROUBLE and text[0] in "※*注"


def said_of_anchors(text: str, numbers: list[str]) -> list[tuple[str, str]]:
    """Each of these anchors that the text names, with what it says of it."""
    known = {_key(number): number for number in numbers}
    said = _said_of_each(folded(text), set(known))
    return [(known[one], words) for one, words in said if isinstance(one, str) and one in known]


def _said_of_each(text: str, numbers: set[str]) -> Iterator[tuple[Pointer, str]]:
    """1-2、1-3は破損、2-1は錆, or 破損：1-2、錆：2-1."""
    text = _RANGE.sub(_spelled_out, _OPENING.sub("", text))
    text = _SHORTENED.sub(lambda one: one[1] + re.sub("[、,・] ?", f"、{one[1]}", one[2]), text)
    groups: list[list[Pointer]] = []
    between, end = [], 0
    for found in _POINTER.finditer(text):
        if not found["colour"] and not _is_an_anchor(found, numbers):
            continue
        if not groups or not _JOINT.fullmatch(text[end : found.start()]):
            groups.append([])
            between.append(_bare(text[end : found.start()]))
        groups[-1].append(Colour(found[0]) if found["colour"] else _key(found[0]))
        end = found.end()
    last = _bare(text[end:])
    if groups and last:
        lead = between[0] if tells(between[0]) else ""
        between = [f"{lead} {words}".strip() for words in (*between[1:], last)]
    if _OF_OTHERS.search(text):
        groups = [[""] for _group in groups]
    yield from ((one, words) for group, words in zip(groups, between, strict=True) for one in group)


def _spelled_out(found: re.Match[str]) -> str:
    prefix, first, last = found.groups()
    numbers = range(int(first), int(last) + 1) if prefix else ()
    return "、".join(f"{prefix}{at:0{len(first)}}" for at in numbers) or found[0]


def _is_an_anchor(found: re.Match[str], numbers: set[str]) -> bool:
    """A bare number is an anchor's only where the sentence is about it."""
    if found[0].isdecimal() and not re.match("[はにがの、,]", found.string[found.end() :]):
        return False
    return _key(found[0]) in numbers or bool(_SURELY_AN_ANCHOR.search(found[0]))


def _bare(words: str) -> str:
    return _PARTICLES.sub("", _OPENING.sub("", words.lstrip("、,。 ")))


def _key(number: str) -> str:
    number = re.sub("段目?の?", "-", match_key(number))
    return re.sub(r"^(no\.?|#)|([番号列本]目?)$", "", number)


def _swatch(sheet: Sheet, cells: list[Cell], row: int, column: int) -> str:
    """The colour of an empty cell or a ■ before the words, or their own if they tell of trouble."""
    before, own = (sheet.coloured.get((row, at), Style()) for at in (column - 1, column))
    sign = values.cell_at(cells, column - 1) if column else None
    if sign in ("", "□") and before.fill not in ("", own.fill):
        return before.fill
    if sign == "■" and before.ink:
        return before.ink
    is_key = tells(cells[column]) and not is_title(cells[column]) and not is_legend([cells[column]])
    is_listed = "凡例" in "".join(map(cell_text, cells)) or len(values.filled(cells)) == 1
    return own.fill if is_key and is_listed else ""


def with_footnotes(
    block: Block, rows: list[Sighting], surveys: Surveys, notes: list[Footnote]
) -> list[Sighting]:
    """What is said of an anchor by its number goes with its latest row."""
    if not (notes or block.remarks) or not surveys.latest:
        return rows
    added: dict[int, list[tuple[Field, Entry]]] = {}
    latest = _latest_rows(block, rows, surveys)
    for at, column in latest.values() if block.remarks else ():
        added[at] = [(column, remark) for remark in block.remarks]
    for note in notes:
        for pointer, words in note.says:
            if isinstance(pointer, Colour):
                places = list(_coloured(block, rows, surveys, pointer))
            else:
                places = [latest[pointer]] if pointer in latest else []
            for at, column in places:
                added.setdefault(at, []).append((column, Entry(words, note.source)))
                note.met.add(pointer)
    return [row._replace(footnotes=tuple(added.get(at, ()))) for at, row in enumerate(rows)]


def _latest_rows(
    block: Block, rows: list[Sighting], surveys: Surveys
) -> dict[str, tuple[int, Field]]:
    """By anchor: its row, and the field that stands for the anchor as a whole."""
    whole = next(iter(block.having("number")), None) or Field([], 0, list)
    latest = {}
    days = [surveys.latest_day(row) or datetime.date.min for row in rows]
    for at in sorted(range(len(rows)), key=days.__getitem__):
        if number := rows[at].identity.get("number"):
            latest[_key(cell_text(number.cell))] = at, whole
        else:
            latest |= {_key(one.anchor): (at, one) for one in having(surveys.datings, *block.roles)}
    return latest


def _coloured(
    block: Block, rows: list[Sighting], surveys: Surveys, colour: Colour
) -> Iterator[tuple[int, Field]]:
    """A row that is coloured right across is spoken of once, as a whole."""
    for at, row in enumerate(rows):
        styles = {one: block.sheet.coloured.get(place[1:3]) for one, place in surveys.places(row)}
        found = [one for one, style in styles.items() if style and colour.is_of(style)]
        results = [one for one in found if one in surveys.datings]
        is_whole = any(one.role == "number" for one in found) or not results
        yield from ((at, one) for one in (found[:1] if is_whole else results))
