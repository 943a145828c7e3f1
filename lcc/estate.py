"""The register, its due dates and its open work, as a study's inputs."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import date
from functools import cached_property
from typing import Any, NamedTuple

from django.db.models import QuerySet
from django.utils import timezone

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Site
from calc_core.cost.budget import RANKS, Rank
from calc_core.cost.estate import AnchorGroup, OpenWork
from calc_core.cost.rates import force_class_kn
from calc_core.sheet import Caution
from calc_core.text import Text
from inspections.assessment.schedule import fiscal_year
from inspections.models import Assessment, SiteStatus, WorkOrder
from inspections.recapping import recapped_heads
from inspections.vocabulary import ACTIONS, ANCHOR_ACTIONS
from lcc.heads import PricedHeads
from lcc.rate_names import BY_COLUMN

GREASING = {code for code, action in ACTIONS.items() if "grease" in action.renews}
_PLACE = ("anchor__site__name", "anchor__head", "anchor__design_force_kn")
_UNREGISTERED = Text(
    "Renewed anchors whose replacement is not yet registered are left out (anchors: {count}).",
    "更新済みで、新しいアンカーが台帳に未登録の{count}本は含めていません。",
)
_WITHOUT_ANCHORS = Text(
    "Sites with no anchor in service on the register have no inspection or future repair in any "
    "total (sites: {count}): {sites}.",
    "供用中のアンカーが台帳に未登録の{count}箇所（{sites}）は、点検と将来の補修の費用を含めていません。",
)
_BEFORE_A_RELEASE = Text(
    "Added anchors, and any work to investigate or stabilise the ground, come before a release "
    "(KJS table 6.3.5), and so are urgent too (sites: {count}): {sites}.",
    "{count}箇所（{sites}）では、アンカー増設と必要な地盤調査・安定対策をアンカー力の解放より先に"
    "行うため（KJS 表-6.3.5）、これらも緊急措置としています。",
)
_MOST_NAMED = 20
_RETIRED_ORDERS = Text(
    "Open orders on retired anchors are in no total (orders: {count}, at {sites}). Urgent ones "
    "may still be needed.",
    "供用を終えたアンカーの未完了の作業指示{count}件（{sites}）は費用に含まれていません。"
    "応急措置などは引き続き必要な場合があります。",
)


class OpenAction(NamedTuple):
    anchor_id: int
    place: tuple[str, str, float | None]
    action: str
    rank: Rank
    due_year: int
    estimate_yen: int | None
    # The worst condition of the reasons that call for it; None for an order that none does.
    called_for_by: Rank | None = None
    # A desk check that another anchor of its column pays for.
    is_shared: bool = False


def _rank_of(reason: dict[str, Any]) -> Rank:
    return reason["condition"] if reason["condition"] in RANKS else "monitor"


def _before_loosening(status: SiteStatus) -> list[str]:
    first = ["investigate_ground"] * ("moving_ground" in status.reason_codes)
    return [code for code in (*first, "stabilise_slope", "add_anchors") if code in status.actions]


def _of_sites(about: str, message: Text, statuses: QuerySet[SiteStatus]) -> Iterator[Caution]:
    if names := list(statuses.order_by("site__sort_key").values_list("site__name", flat=True)):
        named = ", ".join(names[:_MOST_NAMED]) + ", …" * (len(names) > _MOST_NAMED)
        yield Caution(about=about, message=message.format(count=len(names), sites=named))


class Estate:
    """The anchors in service, of one site or of all."""

    def __init__(self, actor: Actor, site: Site | None) -> None:
        self._actor, self._site = actor, site
        self.makes = Makes(actor.organisation.pk)
        self.year = fiscal_year(timezone.localdate())

    def in_service(self, model: Any) -> QuerySet[Any]:
        records = model.objects.seen_by(self._actor).filter(
            anchor__retired_on=None, anchor__site__retired_on=None
        )
        return records.filter(anchor__site=self._site) if self._site else records

    @cached_property
    def heads(self) -> PricedHeads:
        changed = recapped_heads(self.makes, anchor__site__in=self.statuses().values("site"))
        return PricedHeads(self.makes, changed)

    def ordered_heads(self) -> dict[int, str]:
        """The grade that each anchor's open order for a new cap will bring."""
        ordered = self.in_service(WorkOrder).filter(status__in=WorkOrder.OPEN)
        return dict(ordered.exclude(planned_head="").values_list("anchor", "planned_head"))

    def groups(self, greased_soon: dict[int, int] | None = None) -> list[AnchorGroup]:
        """`greased_soon` has the year in which open work renews an anchor's grease."""
        grease_interval = self._actor.organisation.grease_interval_years
        dates = ("next_inspection_on", "grease_due_on", "anchor__installed_on")
        rows = (
            self.in_service(Assessment)
            .order_by("anchor__site__sort_key", "pk")
            .values_list("pk", *_PLACE, "anchor__site__interval_years", *dates)
        )
        alike: Counter[tuple[Any, ...]] = Counter()
        followed_up = self.statuses().filter(is_followed_up=True)
        follow_ups = dict(followed_up.values_list("site__name", "next_inspection_on"))
        new_heads = self.ordered_heads() if greased_soon else {}
        for pk, site, head, force, interval, inspection, grease, installed in rows.iterator():
            grease_year = grease and fiscal_year(grease)
            if grease and greased_soon and pk in greased_soon:
                grease_year = None if pk in new_heads else greased_soon[pk] + grease_interval
            age = max(self.year - fiscal_year(installed), 0) if installed else 0
            place = self.place(pk, site, head, force, new_heads.get(pk, ""))
            inspection = min(inspection, follow_ups.get(site, inspection))
            alike[*place, interval, fiscal_year(inspection), grease_year, age] += 1
        names = ("site", "head", "design_force_kn", "interval_years", "inspection_year")
        return [
            AnchorGroup(
                anchors=count, **dict(zip((*names, "grease_year", "age_years"), key, strict=True))
            )
            for key, count in alike.items()
        ]

    def groups_and_work(self) -> tuple[list[AnchorGroup], list[OpenWork]]:
        actions = list(self.actions())
        alike = defaultdict(list)
        for each in actions:
            key = each.place, each.action, each.rank, each.due_year, each.estimate_yen is None
            alike[key].append(each)
        work = [
            OpenWork(
                site=site,
                head=head,
                design_force_kn=force,
                anchors=len(same),
                action=action,
                name=ACTIONS[action].name,
                rank=rank,
                due_year=year,
                estimate_yen=None if unestimated else sum(one.estimate_yen or 0 for one in same),
                sharing=sum(one.is_shared for one in same),
            )
            for ((site, head, force), action, rank, year, unestimated), same in alike.items()
        ]
        greased = {each.anchor_id: each.due_year for each in actions if each.action in GREASING}
        return self.groups(greased), [*work, *self.site_work()]

    def site_work(self) -> Iterator[OpenWork]:
        """What each site's own reasons call for. It has no orders."""
        statuses, renewed = self.statuses().order_by("site__sort_key"), self._renewed()
        for site, reasons, advice in statuses.values_list("site__name", "reasons", "advice"):
            ranks: defaultdict[str, list[Rank]] = defaultdict(list)
            for reason in (*reasons, *advice):
                if reason["kind"] == "gap" and reason["facts"]["anchor_id"] in renewed:
                    continue
                for action in reason["actions"]:
                    is_first = action in self._before_a_release.get(site, ())
                    ranks[action].append("urgent" if is_first else _rank_of(reason))
            for action, asked in ranks.items():
                yield OpenWork(
                    site=site,
                    head="",
                    # Each gap asks for one new anchor.
                    anchors=len(asked) if action in ANCHOR_ACTIONS else 0,
                    action=action,
                    name=ACTIONS[action].name,
                    rank=min(asked, key=list(RANKS).index),
                    due_year=self.year,
                )

    @cached_property
    def _before_a_release(self) -> dict[str, list[str]]:
        """By site, the actions that an urgent release has to wait for."""
        releasing = self.in_service(Assessment).filter(action_codes__contains="|release_force|")
        statuses = self.statuses().filter(site__in=releasing.values("anchor__site"))
        return {
            status.site.name: first
            for status in statuses.select_related("site")
            if (first := _before_loosening(status))
        }

    def _orders_of_retired(self) -> QuerySet[WorkOrder]:
        orders = WorkOrder.objects.seen_by(self._actor).exclude(anchor__retired_on=None)
        return orders.filter(anchor__site__in=self.statuses().values("site"))

    def _renewed(self) -> set[int]:
        """Their gaps are paid for, and only wait for the new anchor to be registered."""
        done = self._orders_of_retired().filter(action="renew_anchor", status=WorkOrder.Status.DONE)
        return set(done.values_list("anchor", flat=True))

    def cautions(self) -> Iterator[Caution]:
        """What must come first, and what the register lacks or retired anchors leave unpriced."""
        yield from _of_sites("without_anchors", _WITHOUT_ANCHORS, self.statuses().filter(anchors=0))
        first = self.statuses().filter(site__name__in=self._before_a_release)
        yield from _of_sites("before_a_release", _BEFORE_A_RELEASE, first)
        gaps = {
            reason["facts"]["anchor_id"]
            for reasons in self.statuses().values_list("reasons", flat=True)
            for reason in reasons
            if reason["kind"] == "gap"
        }
        if count := len(gaps & self._renewed()):
            yield Caution(about="unregistered", message=_UNREGISTERED.format(count=count))
        waiting = self._orders_of_retired().filter(status__in=WorkOrder.OPEN)
        if sites := list(waiting.values_list("anchor__site__name", flat=True)):
            message = _RETIRED_ORDERS.format(count=len(sites), sites=", ".join(sorted(set(sites))))
            yield Caution(about="retired_orders", message=message)

    def replaceable_orders(self) -> QuerySet[WorkOrder]:
        """What adopted plans ordered for grease or a conversion, and nobody has been given."""
        orders = self.in_service(WorkOrder).filter(status__in=WorkOrder.OPEN, assignee="")
        return orders.filter(routine_in__isnull=False)

    def firm_actions(self) -> Iterator[OpenAction]:
        """Without the routine orders, which a new plan decides again."""
        replaceable = set(self.replaceable_orders().values_list("anchor", "action"))
        for work in self.actions():
            if work.called_for_by or (work.anchor_id, work.action) not in replaceable:
                yield work

    def statuses(self) -> QuerySet[Any]:
        statuses = SiteStatus.objects.seen_by(self._actor).filter(site__retired_on=None)
        return statuses.filter(site=self._site) if self._site else statuses

    def place(
        self, anchor_id: int, site: str, head: str, force: float | None, ordered_head: str = ""
    ) -> tuple[str, str, int | None]:
        return site, self.heads.key(anchor_id, head, ordered_head), force_class_kn(force)

    def actions(self) -> Iterator[OpenAction]:
        """A column's desk check is paid once: by an order's estimate, or else when first due."""
        checks = []
        for each in self._anchor_actions():
            if each.action == BY_COLUMN:
                checks.append(each)
            else:
                # An estimate of 0 is one that nobody has made yet.
                yield each._replace(estimate_yen=each.estimate_yen or None)
        placed = self.in_service(Assessment).exclude(anchor__column=None)
        columns = dict(placed.values_list("pk", "anchor__column")) if checks else {}
        done = self.in_service(WorkOrder).filter(action=BY_COLUMN, status=WorkOrder.Status.DONE)
        carried = set(
            done.filter(estimate_yen__gt=0).values_list("anchor__site__name", "anchor__column")
        )
        paid = set()
        for each in sorted(checks, key=lambda one: (not one.estimate_yen, one.due_year)):
            column = each.place[0], columns.get(each.anchor_id)
            # An order at 0 shares its column's check, also once the order that paid is done.
            if each.estimate_yen == 0 and column not in carried:
                each = each._replace(estimate_yen=None)
            yield each._replace(is_shared=column in paid and each.anchor_id in columns)
            paid.add(column)

    def _anchor_actions(self) -> Iterator[OpenAction]:
        """Each open order, and each open action that has none."""
        ranks: dict[tuple[int, str], Rank] = {}
        places = {}
        troubled = self.in_service(Assessment).exclude(action_codes__in=("", "|")).order_by("pk")
        for pk, reasons, *place in troubled.values_list("pk", "reasons", *_PLACE):
            places[pk] = self.place(pk, *place)
            for reason in reasons:
                rank = _rank_of(reason)
                for action in reason["actions"]:
                    ranks[pk, action] = min(
                        rank, ranks.get((pk, action), rank), key=list(RANKS).index
                    )
        orders = self.in_service(WorkOrder).filter(status__in=WorkOrder.OPEN).order_by("pk")
        ordered = set()
        for pk, action, on, estimate, *place in orders.values_list(
            "anchor", "action", "scheduled_on", "estimate_yen", *_PLACE
        ):
            ordered.add((pk, action))
            timing = self._timing(ranks.get((pk, action), "monitor"), on)
            yield OpenAction(
                pk, self.place(pk, *place), action, *timing, estimate, ranks.get((pk, action))
            )
        for (pk, action), rank in ranks.items():
            if (pk, action) not in ordered:
                yield OpenAction(pk, places[pk], action, rank, self.year, None, rank)

    def _timing(self, rank: Rank, scheduled_on: date | None) -> tuple[Rank, int]:
        """Urgent work is due now, whatever date its order has."""
        if rank == "urgent" or scheduled_on is None:
            return rank, self.year
        return "scheduled", max(fiscal_year(scheduled_on), self.year)
