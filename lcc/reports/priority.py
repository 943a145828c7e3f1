from django.utils.translation import gettext as _

from anchors_mgmt.ui.filters import local
from calc_core.cost.priority import FACTORS, UNKNOWNS, RankedSite, Ranking
from inspections.models import Condition
from lcc.reports.parts import Section, Table


def sections(ranking: Ranking) -> list[Section]:
    weights = ranking.weights.model_dump()
    most = {name: round(100 * weights[name] / sum(weights.values()), 1) for name in FACTORS}
    headings = (
        *(_("Rank"), _("Site"), _("Condition"), _("Not known")),
        *(f"{local(label)} /{most[name]:g}" for name, label in FACTORS.items()),
        *(_("Total"), _("Rank under other weights")),
    )
    rows = [
        (
            site.rank,
            site.name,
            str(Condition(site.condition).label),
            _(", ").join(local(UNKNOWNS[name]) for name in site.unknown),
            *(f"{points:.1f}" for points in (*map(site.points.get, FACTORS), site.total)),
            _other_ranks(site),
        )
        for site in ranking.sites
    ]
    table = Table(headings, rows, 4, widths=(8, 0, 10, 14, 8, 8, 8, 8, 8, 10))
    return [
        Section(_("Priority of the sites"), _summary(ranking), table, is_wide=True),
        Section(_("How the points are given"), points=_rules(), is_wide=True),
    ]


def _other_ranks(site: RankedSite) -> str:
    if site.best_rank == site.worst_rank:
        return _("Same rank")
    return _("%(best)s to %(worst)s") % {"best": site.best_rank, "worst": site.worst_rank}


def _summary(ranking: Ranking) -> str:
    moving = sum(site.best_rank != site.worst_rank for site in ranking.sites)
    return _(
        "Urgent sites come first, and the rest by their points out of 100. With each weight in "
        "turn halved or doubled, the rank changes for %(moving)s of %(sites)s sites."
    ) % {"moving": moving, "sites": len(ranking.sites)}


def _rules() -> list[str]:
    return [
        _(
            "Condition: three quarters for the worst condition at the site, and a quarter for the "
            "mean of its anchors. Not inspected counts between monitor and needs action."
        ),
        _(
            "Diagnosis: full points for moving ground, and fewer for a loss of force, a defect of "
            "the slope or a gap. A slope never inspected gets a quarter."
        ),
        _("Old-type anchors: their share of the site. An anchor of unknown type counts as old."),
        _(
            "Consequence: half for what lies below, and half for traffic, the emergency route and "
            "the detour. What is not known gets full points."
        ),
    ]
