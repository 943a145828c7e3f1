"""Rate books are edited; studies are only made and deleted."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from django.utils.translation import gettext as _

from anchors_mgmt.accounts import history
from anchors_mgmt.accounts.actor import Actor, writing
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.refusal import Fault, Refusal, assign, refuse_any, stale_edit
from anchors_mgmt.register.makes import Makes
from anchors_mgmt.ui.filters import local
from calc_core.cost.book import MANUAL_RATES, Rates
from calc_core.cost.upkeep import Ageing
from calc_core.cost.working import UNIT_COSTS
from calc_core.declaration import Calculation, CalculationError
from calc_core.heads import Head
from calc_core.sheet import Caution, Result, figure
from calc_core.text import Text, prefixed
from inspections.vocabulary import ANCHOR_ACTIONS
from lcc.ageing import fits_of
from lcc.inputs import METHODS
from lcc.models import RateBook, Study
from lcc.paths import merged
from lcc.rate_names import differing

_BOOK_FIELDS = ("name", "valid_from", "source")
_STUDY_FIELDS = ("kind", "name", "uses_records")
_LOGGED = (*_STUDY_FIELDS, "rate_book_name")


def save_rate_book(
    actor: Actor, values: Mapping[str, Any], book: RateBook | None = None
) -> RateBook:
    """`rates` holds only what changes: from the book as it is, or for a new one the manual's."""
    with writing(actor, Role.MANAGER):
        if book:
            book = RateBook.objects.seen_by(actor).get(pk=book.pk)
            if values.get("version", book.version) != book.version:
                raise Refusal(stale_edit())
        else:
            book = RateBook(organisation=actor.organisation, rates=MANUAL_RATES.model_dump())
        before = history.snapshot(book, _BOOK_FIELDS)
        refuse_any(assign(book, before | {key: values[key] for key in before if key in values}))
        rates = _judged_rates(actor, merged(book.rates, values.get("rates", {})))
        changed = differing(book.rates, rates)
        before["rates"] = {path: old for path, (old, _new) in changed.items()}
        after = history.snapshot(book, _BOOK_FIELDS)
        after["rates"] = {path: new for path, (_old, new) in changed.items()}
        is_new = book.pk is None
        book.rates, book.version = rates, book.version + (not is_new and before != after)
        book.save()
        history.log(actor, book, None if is_new else before, after)
    return book


def _judged_rates(actor: Actor, rates: Any) -> dict[str, Any]:
    codes = {
        "actions_yen": list(ANCHOR_ACTIONS),
        "anchor_materials_yen": [head.code for head in Makes(actor.organisation.pk).heads],
    }
    for group, known in codes.items():
        if isinstance(rates, dict) and isinstance(prices := rates[group], dict):
            rates[group] = {code: yen for code, yen in prices.items() if yen is not None}
            if not set(rates[group]) <= set(known):
                message = _("Prices go by these codes: %(codes)s") % {"codes": ", ".join(known)}
                raise Refusal(Fault(message, f"rates.{group}"))
    _run(UNIT_COSTS, rates, "rates")
    return Rates.model_validate(rates).model_dump()


def make_study(actor: Actor, values: Mapping[str, Any]) -> Study:
    """Takes `kind`, `name` and `terms`, and optionally `site`, `rate_book` and `uses_records`."""
    actor.require(Role.MANAGER)
    study = Study(organisation=actor.organisation, created_by=actor.member, site=values.get("site"))
    refuse_any(assign(study, {name: values.get(name) for name in _STUDY_FIELDS}))
    study.terms = values.get("terms", {})
    if not isinstance(study.terms, dict) or "rates" in study.terms:
        raise Refusal(Fault(_("Give the terms as an object, and the rates as a book."), "terms"))
    if study.site:
        actor.require_sight_of(study.site)
    if book := values.get("rate_book"):
        study.rate_book = RateBook.objects.seen_by(actor).get(pk=book.pk)
        study.rate_book_name = str(study.rate_book)
    # Before the organisation's turn to write is taken: a large estate needs seconds.
    _compute(actor, study)
    with writing(actor, Role.MANAGER):
        study.save()
        history.log(actor, study, None, history.snapshot(study, _LOGGED))
    return study


def delete_study(actor: Actor, study: Study) -> None:
    with writing(actor, Role.MANAGER):
        actor.require_sight_of(study)
        history.log(actor, study, history.snapshot(study, _LOGGED), None)
        study.delete()


def _compute(actor: Actor, study: Study) -> None:
    calculation, complete = METHODS[study.kind]
    ageing = {each.head.code: each.ageing for each in fits_of(actor)} if study.uses_records else {}
    values, heads = complete(actor, study, ageing)
    values["rates"] = study.rate_book.rates if study.rate_book else MANUAL_RATES
    result = _run(calculation, values, "terms")
    if study.uses_records:
        notes = [Caution(about="uses_records", message=each) for each in _lives(heads, ageing)]
        result = result.model_copy(update={"warnings": [*result.warnings, *notes]})
    study.inputs = calculation.input_type.model_validate(values).model_dump(mode="json")
    study.result = result.model_dump(mode="json")


def _run(calculation: Calculation, values: object, key: str) -> Result:
    try:
        return calculation.run(values)
    except CalculationError as error:
        faults = (Fault(local(why), f"{key}.{name}") for name, why in error.problems)
        raise Refusal(*faults) from None


def _lives(heads: Iterable[Head], ageing: Mapping[str, Ageing]) -> Iterator[Text]:
    for head in dict.fromkeys(heads):
        fitted = ageing.get(head.code, Ageing())
        for part, (used, unused) in _LIFE_NOTES.items():
            if life := getattr(fitted, part):
                scale, shape = figure(round(life.scale_years, 1)), figure(round(life.shape, 2))
                yield prefixed(head.name, used.format(scale=scale, shape=shape))
            elif head.greased or part != "grease":
                yield prefixed(head.name, unused)


_LIFE_NOTES = {
    "grease": (
        Text(
            "grease follows your records (Weibull scale {scale} years, shape {shape}).",
            "グリースは点検記録からの推定（ワイブル分布、尺度{scale}年、形状{shape}）によります。",
        ),
        Text(
            "too few records of grease, so the stated interval is used.",
            "グリースの記録が足りないため、所定の交換間隔を用いています。",
        ),
    ),
    "corrosion": (
        Text(
            "corrosion follows your records (Weibull scale {scale} years, shape {shape}).",
            "腐食は点検記録からの推定（ワイブル分布、尺度{scale}年、形状{shape}）によります。",
        ),
        Text(
            "too few records of corrosion to expect repairs from them.",
            "腐食の記録が足りないため、記録からは補修を見込んでいません。",
        ),
    ),
}
