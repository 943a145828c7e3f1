"""Rate books are edited; studies are only made and deleted."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from anchors_mgmt.accounts import history
from anchors_mgmt.accounts.actor import Actor, writing
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.refusal import Fault, Refusal, assign, refuse_any, require_version
from anchors_mgmt.register.makes import Makes
from anchors_mgmt.ui.filters import local
from calc_core.cost.book import MANUAL_RATES, Rates
from calc_core.cost.working import UNIT_COSTS
from calc_core.declaration import Calculation, CalculationError
from calc_core.sheet import Caution, Result
from inspections.exchange.progress import Tell, tell_nobody
from inspections.vocabulary import ANCHOR_ACTIONS
from lcc import price_year
from lcc.ageing import fits_of
from lcc.estate import Estate
from lcc.inputs import METHODS
from lcc.life_notes import describe_differences, describe_lives
from lcc.long_life.inputs import compute_plan
from lcc.models import RateBook, Study
from lcc.paths import merged
from lcc.rate_names import differing
from lcc.repricing import repriced

_BOOK_FIELDS = ("name", "valid_from", "source")
_STUDY_FIELDS = ("kind", "name", "uses_records")
_LOGGED = (*_STUDY_FIELDS, "rate_book_name")


def save_rate_book(
    actor: Actor, values: Mapping[str, Any], book: RateBook | None = None
) -> RateBook:
    """`rates` holds only what changes: from the book as it is, or for a new one the manual's.

    `wage_index` and `price_index` then move its prices, and `wage_table`, with a `prefecture`,
    sets its wages.
    """
    with writing(actor, Role.MANAGER):
        if book:
            book = RateBook.objects.seen_by(actor).get(pk=book.pk)
            require_version(book, values)
        else:
            book = RateBook(organisation=actor.organisation, rates=MANUAL_RATES.model_dump())
        before = history.snapshot(book, _BOOK_FIELDS)
        refuse_any(assign(book, before | {key: values[key] for key in before if key in values}))
        rates = _judged_rates(actor, merged(book.rates, values.get("rates", {})))
        rates, notes = repriced(rates, values, book.rates.get("price_year"))
        if notes:
            rates = _judged_rates(actor, rates)
            book.source = "\n".join(filter(None, (book.source, *notes)))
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


def make_study(actor: Actor, values: Mapping[str, Any], tell: Tell = tell_nobody) -> Study:
    """Takes `kind`, `name` and `terms`, and optionally `site`, `rate_book` and `uses_records`."""
    study = unsaved_study(actor, values)
    # Before the organisation's turn to write is taken: a large estate needs seconds.
    if study.kind == Study.Kind.PLAN:
        compute_plan(actor, study, tell)
    else:
        _compute(actor, study)
    with writing(actor, Role.MANAGER):
        study.save()
        history.log(actor, study, None, history.snapshot(study, _LOGGED))
    return study


def unsaved_study(actor: Actor, values: Mapping[str, Any]) -> Study:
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
    return study


def delete_study(actor: Actor, study: Study) -> None:
    with writing(actor, Role.MANAGER):
        actor.require_sight_of(study)
        if Study.objects.filter(pk=study.pk).exclude(adopted_on=None).exists():
            raise Refusal(_("An adopted plan is kept, and cannot be deleted."))
        history.log(actor, study, history.snapshot(study, _LOGGED), None)
        study.delete()


def _compute(actor: Actor, study: Study) -> None:
    calculation, complete = METHODS[study.kind]
    fits = fits_of(actor) if study.uses_records else []
    values, heads = complete(actor, study, {each.head.code: each.ageing for each in fits})
    values["rates"] = study.rate_book.rates if study.rate_book else MANUAL_RATES
    result = _run(calculation, values, "terms")
    notes = {"price_year": price_year.warnings(Rates.model_validate(values["rates"]))}
    if study.uses_records:
        notes["uses_records"] = list(describe_lives(heads, fits))
        if study.kind != Study.Kind.BUDGET:
            notes["head_grades"] = list(describe_differences(heads, fits))
    cautions = [Caution(about=key, message=each) for key in notes for each in notes[key]]
    if study.kind == Study.Kind.BUDGET:
        cautions += Estate(actor, study.site).cautions()
    result = result.model_copy(update={"warnings": [*result.warnings, *cautions]})
    study.inputs = calculation.input_type.model_validate(values).model_dump(mode="json")
    study.result = result.model_dump(mode="json")


def _run(calculation: Calculation, values: object, key: str) -> Result:
    try:
        return calculation.run(values)
    except CalculationError as error:
        faults = (Fault(local(why), f"{key}.{name}") for name, why in error.problems)
        raise Refusal(*faults) from None
