"""Forces that are given only as a percentage of the design or the lock-off force."""

import re

from anchors_mgmt.tables.records import Entry
from inspections.exchange.meanings import Meanings
from inspections.exchange.shapes import values, words
from inspections.exchange.shapes.fields import Block, Field, Record, having
from inspections.exchange.shapes.roles import teach
from inspections.exchange.shapes.words import DOUBT, FORCE, LOAD, READING, TEXT

# With no % sign, ratios up to this are fractions: 0.95 is 95%.
MOST_FRACTION = 3

_A_RATIO = re.compile(r"[比率%÷]|割合|ratio|percent|/ ?(td|p[0t]|設計|定着|初期)")
_OF_FORCES = re.compile(r"保持|低下|減少|増[減加]|変[化動]|\b(r_?)?td\b|retain|retention|loss")
_A_CHANGE = re.compile("(?P<loss>低下|減少|loss)|増[加減]|gain")
_NOT_OF_TODAY = re.compile(r"許容|極限|降伏|安全率|管理|基準|[上下]限|t_?(us|ys)|allowable|limit")


def settle_shares(block: Block, meanings: Meanings) -> None:
    """残存率 may be of either force, so it is asked about, unless the force stands beside it."""
    for field in having(block.fields, TEXT):
        if field.is_taught or not _is_a_share(field) or _has_its_force(field, block):
            continue
        field.role = DOUBT
        if meaning := meanings.remembered_for(field):
            teach(field, meaning)


def _is_a_share(field: Field) -> bool:
    text = f"{field.words} {field.unit}"
    if not values.mostly(field.values, lambda cell: _percent(cell) is not None):
        return False
    is_ratio = _A_RATIO.search(text) or any("%" in words.folded(one) for one in field.values[:9])
    is_of_today = words.RESIDUAL_WORD.search(text) or _OF_FORCES.search(text)
    named = (words.FORCE_WORD, words.DESIGN_WORD, words.LOCKOFF_WORD)
    is_named = is_of_today or any(word.search(text) for word in named) or not field.words
    return bool(is_ratio and is_named) and not _NOT_OF_TODAY.search(text)


def _has_its_force(share: Field, block: Block) -> bool:
    """In every row with a percentage. A formula makes 0% of a blank."""
    forces = [one for one in having(block.fields, FORCE, LOAD, READING) if not one.share_of]
    own = [one for one in forces if one.period.names & share.period.names]
    if share.period.start and not own and all(one.period.start for one in forces):
        return False
    rows = zip(share.cells(), *(one.cells() for one in own or forces), strict=False)
    return all(any(cell != "" for cell in kn) for percent, *kn in rows if _percent(percent))


def _percent(cell: object) -> float | None:
    return values.figure(words.folded(cell).removesuffix("%"))


def as_share(entry: Entry, field: Field) -> Record:
    """What is no bare figure is left for the reader to refuse."""
    text = words.folded(entry.cell)
    is_fraction = field.unit != "%" and all(
        "%" not in words.folded(cell) and (_percent(cell) or 0) <= MOST_FRACTION
        for cell in field.values
    )
    if re.fullmatch(r"[-+]?\d+\.?\d* ?%?", text):
        percent = float(text.removesuffix("%")) * (100 if is_fraction else 1)
        if change := _A_CHANGE.search(field.words):
            percent = 100 - percent if change["loss"] else 100 + percent
        return {field.name: Entry(text), field.share_of: Entry(percent, entry.source)}
    return {field.share_of: entry._replace(unit="")}
