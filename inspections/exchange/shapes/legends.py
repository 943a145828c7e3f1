"""What a sheet says that its marks mean: ○：異常なし　△：軽微　×：要補修."""

import re
from collections.abc import Iterable

from anchors_mgmt.tables.sheets import Cell, Line, cell_text
from inspections.exchange.shapes.values import MARKS, filled, is_date, is_identifier, is_mark
from inspections.exchange.shapes.words import folded
from inspections.vocabulary.stems import names_trouble

# With all of Unicode's geometric shapes, since an unknown one would join two entries into one.
_SIGNS = "■-◿〇☆★×✕✖✓✔☑♠-♧"
_BOXES = set("□■☑")
_MARK = rf"[{_SIGNS}]|(?<![ァ-ー])レ(?![ァ-ー])|(?<![a-z0-9.])(?:[a-e0-4/-]|空欄)(?= ?[:=])"
_ENTRY = re.compile(
    rf"({_MARK})[」印点]* ?([:=は…→・.]*) ?([^{_SIGNS}:=]+?)(?=[ 、,/。)]*(?:「?(?:{_MARK})|$))"
)
_CIRCLED = "[①-⑳⑴-⒇Ⓐ-ⓩ㋐-㋾]"
_CODE = r"(?:\d\d?|iii|[a-z]{1,2}|[ア-ン])"
# 7:, (7), 7) or 7. before words.
_CODED = re.compile(rf"(?:^|(?<=[ 、,/:※]))\(?({_CODE}) ?(?:[:=)…]+|\.(?!\d))")
_HEADING = re.compile(
    r"[\W注]*(.{0,6}(凡例|記号|コード|区分|判定|評価|健全度|legend|key|codes?))?\W*"
)
_A_NUMBER = re.compile(r"([a-z]{1,3}\.?-?)?\d+([-.]\d+)*")
_SAME_MARKS = str.maketrans("〇◯✕✖x", "○○×××")
_APPLIES = re.compile("(該当|チェック)(あり|有り?|する)?(もの|項目|箇所)?")


def mark_key(cell: Cell) -> str:
    return re.sub(rf"^\(({_CODE})\)$", r"\1", folded(cell)).translate(_SAME_MARKS)


def marks_in(cell: Cell, legend: dict[str, str]) -> list[Cell]:
    """②、③ and ▲● are two marks each. Anything else stays whole."""
    if not legend or not isinstance(cell, str):
        return [cell]
    apart = re.sub(rf"{_CIRCLED}|[{_SIGNS}]|\(\w\w?\)", r" \g<0> ", cell)
    marks = re.findall(r"[^\s、,，・/／+＋]+", apart)
    is_list = all(
        key in legend or re.fullmatch(rf"{_CODE}|[{_SIGNS}]", key) for key in map(mark_key, marks)
    )
    is_known = marks[1:] and any(mark_key(mark) in legend for mark in marks)
    return list(marks) if is_list and is_known else [cell]


def legend_of(lines: Iterable[Line]) -> dict[str, str]:
    return {mark: words for _number, cells in lines for mark, words in _entries(cells).items()}


def is_legend(cells: list[Cell]) -> bool:
    """A record may start with a mark too, but it has a number or a date."""
    is_row = any(is_date(cell) or _A_NUMBER.fullmatch(folded(cell)) for cell in cells)
    first = filled(cells)[0][1]
    is_row = is_row or (is_identifier(first) and bool(re.search(r"\d", folded(first))))
    return not is_row and bool(_entries(cells))


def _coded_entries(cells: list[Cell]) -> dict[str, str]:
    """①キャップ破損 ②飛び出し, in a line that holds nothing else."""
    text = " ".join(map(cell_text, cells))[:600]
    text = folded(re.sub(rf"({_CIRCLED})[\s:：=＝]*", lambda one: f" {mark_key(one[1])}:", text))
    heading, *rest = _CODED.split(text.strip())
    meanings = [words.strip(" 、,/。") for words in rest[1::2]]
    # A numbered footnote may tell of an anchor.
    if not _HEADING.fullmatch(heading) or any(re.search(r"-\d", words) for words in meanings):
        return {}
    entries = {mark_key(code): words for code, words in zip(rest[::2], meanings, strict=True)}
    is_of_states = any(names_trouble(one) or one.endswith("健全") for one in meanings)
    return entries if all(meanings) and is_of_states else {}


def _entries(cells: list[Cell]) -> dict[str, str]:
    own = [cell for _at, cell in filled(cells)]
    if len(own) == 2 and re.fullmatch("(?!注)[一-龥]:", str(own[0])):
        return {own[0][0]: folded(own[1])}
    # ○ | 異常なし, with the mark in a cell of its own.
    is_listed = (
        is_mark(own[0])
        or re.fullmatch(f"{_CODE}:|(?![□■☑])[{_SIGNS}]", folded(own[0]))
        or "凡例" in folded(own[0])
    )
    texts = [" ".join(map(folded, own))] if is_listed else map(folded, own)
    entries = _coded_entries(own)
    for text in texts:
        found = [entry for entry in _ENTRY.finditer(text[:300]) if entry[3].strip(" ()")]
        # □異常なし ■破損 are boxes to tick.
        if "凡例" not in text and all(entry[1] in _BOXES and not entry[2] for entry in found):
            continue
        for mark, sign, words in (entry.groups() for entry in found):
            words = re.sub("(を?(示す|表す)|とする).*", "", words).strip(" ()「」")
            # ○○のり面 is a name, and ● may open a heading.
            if sign or (
                (is_listed or len(found) > 1) and words not in MARKS - {"良", "否", "不良"}
            ):
                entries[mark_key(mark)] = "有" if _APPLIES.fullmatch(words) else words
    return entries
