"""What a file says of its own results, held against what was made of them.

A workbook often carries its author's verdict, and each force as a percentage. Neither is a
record, but where they contradict the records, something was mistyped, misread or left unsaid.
"""

import re
from collections.abc import Callable, Iterator
from datetime import date
from functools import cache, partial

from django.utils.translation import gettext as _

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.register.models import Anchor
from anchors_mgmt.tables import Row, Table
from anchors_mgmt.tables.notices import listed
from inspections.exchange.columns import APPROXIMATE_KEY
from inspections.exchange.meaning_names import TEXT
from inspections.exchange.naming import AnchorNames
from inspections.exchange.shapes import values
from inspections.exchange.shapes.fields import Field
from inspections.exchange.shapes.intake import Intake
from inspections.exchange.shapes.periods import EARLIER
from inspections.exchange.shapes.shares import MOST_FRACTION
from inspections.exchange.shapes.words import GRADE, folded, label_role
from inspections.models import Assessment
from inspections.vocabulary import UNCLASSIFIED
from inspections.vocabulary.notes import tone_of

SHARES_AGREE_WITHIN = 0.05
ONE_SURVEY_DAYS = 14

# The third grade and worse, of letters, Roman numerals or figures. KJS's stage II is the sound one.
_POOR = re.compile(r"(ランク|区分)? ?([cde]|iii|iv|v|[345])[-+ab12]?( ?\(.*|ランク|判定)?")
_OF_A_SHARE = re.compile(r"(残存|保持|設計|定着|td|residual).*([比率%]|ratio)")
_OF_MEASURES = re.compile(
    "(必要な|今後の|推奨)?(対策|措置|処置|対応)(方針|案|内容|区分|の?要否)?|(recommended )?actions?"
)
_NEEDED = re.compile(r"(?!.*(不要|な[しい]|無|済|完了|継続|定期|通常|維持|\bno(ne)?\b)|否|\W*$)")
_PRESSING = re.compile("緊急|早期|(?<!不)要(?!.{0,2}[な無])|危険|恐れ|検討|低下")
_OF_THE_VISIT = {"site", "number", "inspector"}
_DATE_KEYS = {"findings": "inspected_on", "liftoffs": "tested_on"}


def unexplained_grades(actor: Actor, tables: dict[str, Table], intakes: list[Intake]) -> Table:
    """A finding to review for each anchor that came out sound, though its file says otherwise."""
    table = Table("", [], [], [], {})
    if not (verdicts := list(_poor_verdicts(tables, intakes))):
        return table
    names = AnchorNames(actor, (row.values["site"] for row, _day, _said in verdicts))
    sound = Assessment.objects.filter(anchor__site__in=names.site_ids, condition="sound")
    latest = {pk: days for pk, *days in sound.values_list("pk", "tested_on", "last_inspected_on")}
    for row, day, said in verdicts:
        anchor = names.find(row.values["site"], row.values["number"])
        if anchor and anchor.pk in latest and all(day >= one for one in latest[anchor.pk] if one):
            del latest[anchor.pk]
            own = {key: row.values[key] for key in row.values.keys() & _OF_THE_VISIT}
            own |= {"inspected_on": day, "finding": UNCLASSIFIED, "note": said}
            approximate = {key: text for key, text in row.extra.items() if key == APPROXIMATE_KEY}
            table.rows.append(Row(row.number, own, approximate, row.sheet, [], {}))
    if table.rows:
        message = _(
            "The file gives these anchors a poor grade or a measure, but no record says why. "
            "They await review: %(anchors)s"
        )
        table.warnings.append(
            message % {"anchors": listed([row.values["number"] for row in table.rows])}
        )
    return table


def _poor_verdicts(
    tables: dict[str, Table], intakes: list[Intake]
) -> Iterator[tuple[Row, date, str]]:
    """With the record that each goes with. One in a ledger goes with all of its anchor's."""
    meanings = intakes[0].meanings
    is_poor = partial(
        _is_poor, {mark: text for one in intakes for mark, text in one.legend.items()}
    )

    @cache
    def test_for(header: str) -> Callable[[str], object] | None:
        field = Field([header], 0, list)
        is_grade = GRADE in map(label_role, (field.words, *field.words.split()[-1:]))
        if EARLIER in field.period.names or not (is_grade or _OF_MEASURES.fullmatch(field.words)):
            return None
        is_text = meanings.remembered_for(field) == TEXT
        return None if is_text else is_poor if is_grade else _NEEDED.match

    def said_in(row: Row) -> list[str]:
        extras = row.extra.items()
        return [
            f"{by}: {text}" for by, text in extras if (test := test_for(by)) and test(folded(text))
        ]

    if not tables.keys() & _DATE_KEYS:
        return
    ledger = tables["anchors"].rows if "anchors" in tables else []
    of_anchors = {_whose(row): said for row in ledger if (said := said_in(row))}
    for kind in (kind for kind in _DATE_KEYS if kind in tables):
        for row in tables[kind].rows:
            if said := said_in(row) or of_anchors.get(_whose(row), []):
                yield row, row.values[_DATE_KEYS[kind]], "\n".join(said)


def _is_poor(legend: dict[str, str], grade: str) -> bool:
    """A legend comes first, since some scales start from the worst."""
    if (meaning := legend.get(grade)) and not tone_of(meaning):
        return False
    return bool(_POOR.fullmatch(grade) or _PRESSING.search(meaning or grade))


def _whose(row: Row) -> tuple[str, str]:
    return row.values["site"], row.values["number"]


def contradicted_forces(actor: Actor, tests: Table) -> Iterator[str]:
    """A percentage that is of the design or the lock-off force in most rows should be in all."""
    is_of_shares = cache(lambda header: bool(_OF_A_SHARE.search(folded(header))))
    columns: dict[str, list[tuple[Row, float]]] = {}
    for row, header, text in _extras(tests, is_of_shares):
        share = values.figure(folded(text).removesuffix("%"))
        if share and row.values.get("liftoff_force_kn"):
            is_fraction = share <= MOST_FRACTION and "%" not in folded(text)
            columns.setdefault(header, []).append((row, share if is_fraction else share / 100))
    if not columns:
        return
    names = AnchorNames(actor, (row.values["site"] for row in tests.rows))
    for header, shares in columns.items():
        off = min(
            (
                [row for row, share in shares if not _fits(row, share, whole, names)]
                for whole in ("design_force_kn", "lockoff_force_kn")
            ),
            key=len,
        )
        if 0 < len(off) * 2 <= len(shares):
            message = _(
                "The forces of these anchors disagree with column “%(column)s”. "
                "The forces were stored; check them: %(anchors)s"
            )
            yield message % {
                "column": header,
                "anchors": listed([row.values["number"] for row in off]),
            }


def repeated_tests(tests: Table) -> Iterator[str]:
    """Two forces in one survey may be a retest, or two anchors that go by one number."""
    seen: dict[tuple[str, str], list[tuple[date, float]]] = {}
    twice: dict[str, None] = {}
    for row in tests.rows:
        if (kn := row.values.get("liftoff_force_kn")) is not None:
            day, others = row.values["tested_on"], seen.setdefault(_whose(row), [])
            if any(kn != its and abs((day - on).days) < ONE_SURVEY_DAYS for on, its in others):
                twice[row.values["number"]] = None
            others.append((day, kn))
    if twice:
        message = _(
            "These anchors have two different forces in one survey, and both were stored. "
            "Check that each number is of one anchor: %(anchors)s"
        )
        yield message % {"anchors": listed(list(twice))}


def _fits(row: Row, share: float, whole: str, names: AnchorNames) -> bool:
    anchor: Anchor | None = names.find(row.values["site"], row.values["number"])
    whole_kn = getattr(anchor, whole, None)
    if not whole_kn:
        return False
    return bool(abs(row.values["liftoff_force_kn"] / whole_kn - share) <= SHARES_AGREE_WITHIN)


def _extras(table: Table, is_wanted: Callable[[str], bool]) -> Iterator[tuple[Row, str, str]]:
    for row in table.rows:
        yield from ((row, header, text) for header, text in row.extra.items() if is_wanted(header))
