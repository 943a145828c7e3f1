"""Completes the terms of each kind of study from the register."""

from collections import Counter
from collections.abc import Callable, Mapping
from statistics import median
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.refusal import Fault, Refusal, refuse_any
from anchors_mgmt.register.makes import Makes
from calc_core.cost.conversion import CONVERSION, HeadGroup
from calc_core.cost.estate import BUDGET
from calc_core.cost.scenario import SCENARIO
from calc_core.cost.upkeep import Ageing
from calc_core.declaration import Calculation
from calc_core.heads import Head
from inspections.models import Assessment
from lcc.estate import Estate
from lcc.models import Study
from lcc.spending import spending_by_year

Values = dict[str, Any]


class Completed(NamedTuple):
    values: Values
    heads: list[Head]


def _scenario(actor: Actor, study: Study, ageing: Mapping[str, Ageing]) -> Completed:
    estate, values = Estate(actor, study.site), dict(study.terms)
    if study.site:
        anchors = estate.in_service(Assessment)
        forces = list(anchors.values_list("anchor__design_force_kn", flat=True))
        known = [each for each in forces if each is not None]
        of_site = {
            "interval_years": study.site.interval_years,
            "design_force_kn": median(known) if known else None,
        }
        values = of_site | ({"anchors": len(forces)} if forces else {}) | values
    heads, options = [], values.get("options")
    if isinstance(options, list) and all(isinstance(each, dict) for each in options):
        heads = [
            _head(estate.makes, each.get("head"), f"terms.options.{index}.head")
            for index, each in enumerate(options)
        ]
        values["options"] = [
            {"ageing": ageing.get(head.code, Ageing())} | each | {"head": head}
            for each, head in zip(options, heads, strict=True)
        ]
    return Completed(values, heads)


def _conversion(actor: Actor, study: Study, ageing: Mapping[str, Ageing]) -> Completed:
    if study.site is None:
        raise Refusal(Fault(_("Choose a site."), "site"))
    estate, interval = Estate(actor, study.site), actor.organisation.grease_interval_years
    groups = estate.groups()
    alike: Counter[tuple[Any, ...]] = Counter()
    for each in groups:
        if each.grease_year is not None:
            grease_age = max(interval - (each.grease_year - estate.year), 0)
            alike[each.head, each.design_force_kn, each.age_years, grease_age] += each.anchors
    if not alike:
        raise Refusal(Fault(_("This site has no greased head in service."), "site"))
    greased = [
        HeadGroup(
            head=estate.heads.by_key[head],
            anchors=anchors,
            design_force_kn=force,
            age_years=age,
            grease_age_years=grease_age,
            ageing=ageing.get(estate.heads.by_key[head].code, Ageing()),
        )
        for (head, force, age, grease_age), anchors in alike.items()
    ]
    new_head = _head(estate.makes, study.terms.get("new_head"), "terms.new_head")
    next_inspection = min(each.inspection_year for each in groups)
    of_site = {
        "interval_years": study.site.interval_years,
        "grease_interval_years": interval,
        "next_inspection_in_years": max(next_inspection - estate.year, 0),
        "new_ageing": ageing.get(new_head.code, Ageing()),
    }
    values = of_site | _asked(study, {"groups": greased}) | {"new_head": new_head}
    return Completed(values, [*(each.head for each in greased), new_head])


def _budget(actor: Actor, study: Study, ageing: Mapping[str, Ageing]) -> Completed:
    estate = Estate(actor, study.site)
    groups, work = estate.groups_and_work()
    if not groups:
        raise Refusal(_("There is no anchor in service to budget for."))
    keys = {each.head for each in groups} | {each.head for each in work}
    heads = {key: head for key, head in estate.heads.by_key.items() if key in keys}
    of_register = {
        "first_year": estate.year,
        "spent_yen": spending_by_year(actor, study.site)[estate.year].spent_yen,
        "grease_interval_years": actor.organisation.grease_interval_years,
        "heads": heads,
        "ageing": {key: ageing[head.code] for key, head in heads.items() if head.code in ageing},
        "groups": groups,
        "work": work,
    }
    return Completed(_asked(study, of_register), list(heads.values()))


def _asked(study: Study, of_register: Values) -> Values:
    refuse_any(
        Fault(_("This comes from the register."), f"terms.{key}")
        for key in of_register
        if key in study.terms
    )
    return study.terms | of_register


def _head(makes: Makes, name: object, field: str) -> Head:
    if isinstance(name, str) and (head := makes.head(name)):
        return head
    codes = ", ".join(each.code for each in makes.heads)
    raise Refusal(Fault(_("Choose a head grade from: %(codes)s") % {"codes": codes}, field))


class Method(NamedTuple):
    calculation: Calculation
    complete: Callable[[Actor, Study, Mapping[str, Ageing]], Completed]


METHODS: dict[str, Method] = {
    Study.Kind.SCENARIO: Method(SCENARIO, _scenario),
    Study.Kind.CONVERSION: Method(CONVERSION, _conversion),
    Study.Kind.BUDGET: Method(BUDGET, _budget),
}
