"""Reads the register into a plan's inputs, and computes the plan."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.db.models import Avg, Min
from django.utils.translation import gettext as _

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.refusal import Fault, Refusal
from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Anchor, Site
from anchors_mgmt.ui.filters import local
from calc_core.cost.book import MANUAL_RATES
from calc_core.cost.long_life.inputs import Group, PlanInput, PlanSite, PlanTerms, Task
from calc_core.cost.long_life.planning import STEPS, make_plan
from calc_core.cost.priority import Ranking
from calc_core.declaration import CalculationError, validated
from calc_core.sheet import Caution
from inspections.assessment.schedule import fiscal_year
from inspections.exchange.progress import Tell
from inspections.models import Assessment
from inspections.vocabulary import ACTIONS, ANCHOR_ACTIONS, WORK_ACTIONS
from lcc import price_year
from lcc.estate import GREASING, Estate, OpenAction
from lcc.forecast import fit_conditions
from lcc.models import Study
from lcc.priority import rank_sites
from lcc.repairs import REPAIRS, unrepaired_conditions
from lcc.spending import spending_by_year

# Fitting the forecast, and reading the register.
_FIRST_STEPS = 2


@contextmanager
def _refusing() -> Iterator[None]:
    try:
        yield
    except CalculationError as error:
        faults = (Fault(local(why), f"terms.{name}") for name, why in error.problems)
        raise Refusal(*faults) from None


def checked_terms(actor: Actor, study: Study) -> PlanTerms:
    """Everything that can be refused is refused here, before the long work."""
    rates = study.rate_book.rates if study.rate_book else MANUAL_RATES
    with _refusing():
        terms = validated(PlanTerms, study.terms | {"rates": rates})
        terms.repair_prices()
    greaseless = [head.code for head in Makes(actor.organisation.pk).heads if not head.greased]
    if terms.new_head not in greaseless:
        message = _("Choose a head grade from: %(codes)s") % {"codes": ", ".join(greaseless)}
        raise Refusal(Fault(message, "terms.new_head"))
    site_actions = [code for code in ACTIONS if code not in ANCHOR_ACTIONS]
    if not set(terms.site_work_yen) <= set(site_actions):
        message = _("Prices go by these codes: %(codes)s") % {"codes": ", ".join(site_actions)}
        raise Refusal(Fault(message, "terms.site_work_yen"))
    if not Estate(actor, study.site).in_service(Assessment).exists():
        raise Refusal(_("There is no anchor in service to budget for."))
    return terms


def compute_plan(actor: Actor, study: Study, tell: Tell) -> None:
    def progress(done: int) -> None:
        tell("planning", done, _FIRST_STEPS + STEPS)

    terms, estate = checked_terms(actor, study), Estate(actor, study.site)
    sites = Site.objects.seen_by(actor)
    progress(0)
    model = fit_conditions(sites, terms.lives)
    progress(1)
    ranking = rank_sites(sites.filter(pk=study.site.pk) if study.site else sites, terms.weights)
    planned = list(_sites(actor, estate, ranking))
    given = PlanInput(
        **dict(terms),
        first_year=estate.year,
        spent_yen=spending_by_year(actor, study.site)[estate.year].spent_yen,
        grease_interval_years=actor.organisation.grease_interval_years,
        heads=estate.heads.by_key,
        ranking=ranking,
        model=model,
        sites=planned,
    )
    result = make_plan(given, lambda done: progress(_FIRST_STEPS + done))
    old = [Caution(about="price_year", message=text) for text in price_year.warnings(terms.rates)]
    result = result.model_copy(update={"warnings": [*result.warnings, *estate.cautions(), *old]})
    study.uses_records = True
    study.inputs, study.result = given.model_dump(mode="json"), result.model_dump(mode="json")


def _sites(actor: Actor, estate: Estate, ranking: Ranking) -> Iterator[PlanSite]:
    groups, own_work = _groups(actor, estate), defaultdict(list)
    for work in estate.site_work():
        task = Task.model_validate(work.model_dump(include={"action", "rank", "due_year"}))
        own_work[work.site].append((task, work.anchors or 1))
    anchors = Anchor.objects.seen_by(actor).filter(retired_on=None).values_list("site")
    sums = anchors.annotate(Min("installed_on"), Avg("latitude"), Avg("longitude"))
    of_anchors = {site_id: values for site_id, *values in sums}
    statuses = estate.statuses().select_related("site").defer("reasons", "advice").in_bulk()
    for ranked in ranking.sites:
        status = statuses[ranked.site_id]
        site, due_on = status.site, status.next_inspection_on
        installed_on, *middle = of_anchors.get(site.pk, (None, None, None))
        positions = (site.latitude, site.longitude), tuple(middle)
        yield PlanSite(
            site_id=site.pk,
            name=site.name,
            interval_years=site.interval_years,
            inspection_year=fiscal_year(due_on) if due_on else estate.year,
            corrosion_class=site.corrosion_class,
            groups=groups[site.pk],
            work=own_work[site.name],
            route=site.route,
            structure=site.structure,
            installed_year=installed_on and installed_on.year,
            last_inspected_on=status.last_inspected_on,
            position=next((pair for pair in positions if None not in pair), None),
        )


def _groups(actor: Actor, estate: Estate) -> defaultdict[int, list[Group]]:
    actions = defaultdict(list)
    for open_action in sorted(estate.firm_actions(), key=lambda it: it.action):
        if open_action.action in WORK_ACTIONS:
            actions[open_action.anchor_id].append(open_action)
    new_heads, unrepaired = estate.ordered_heads(), unrepaired_conditions(estate)
    dates = ("last_inspected_on", "anchor__installed_on", "grease_due_on")
    rows = (
        estate.in_service(Assessment)
        .order_by("pk")
        .values_list(
            "pk", "anchor__site", "anchor__head", "anchor__design_force_kn", "condition", *dates
        )
    )
    alike: defaultdict[tuple[Any, ...], list[int]] = defaultdict(list)
    for pk, site, head, force, condition, inspected, installed, grease in rows.iterator():
        to_repair = unrepaired.get(pk, condition)
        work = tuple(_task(open_action, to_repair) for open_action in actions.get(pk, ()))
        grease_year, new_head = grease and fiscal_year(grease), ""
        for task in work:
            if grease and task.action in {*GREASING, "renew_anchor"}:
                grease_year = task.due_year + actor.organisation.grease_interval_years
            if task.action == "replace_cap" and pk in new_heads:
                new_head, grease_year = new_heads[pk], None
                break
        seen_on = inspected or installed
        seen_year = seen_on and fiscal_year(seen_on)
        place = estate.place(pk, site, head, force, new_head)
        lesser = None if to_repair == condition else to_repair
        alike[*place, condition, lesser, seen_year, grease_year, work].append(pk)
    names = [
        "head",
        "design_force_kn",
        "condition",
        "unrepaired",
        "seen_year",
        "grease_year",
        "work",
    ]
    groups = defaultdict(list)
    for (site, *values), ids in alike.items():
        groups[site].append(Group(anchor_ids=ids, **dict(zip(names, values, strict=True))))
    return groups


def _task(work: OpenAction, to_repair: str) -> Task:
    """New grease does not mend an anchor whose trouble is its force."""
    mends = work.action in REPAIRS and work.called_for_by == to_repair
    return Task(
        action=work.action,
        rank=work.rank,
        due_year=work.due_year,
        estimate_yen=0 if work.is_shared and work.estimate_yen is None else work.estimate_yen,
        is_repair=mends or work.action == "renew_anchor",
    )
