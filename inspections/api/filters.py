"""The lists' query parameters. Searching and due dates mean what they mean on the pages."""

from django_filters import CharFilter, ChoiceFilter, DateFilter, MultipleChoiceFilter

from anchors_mgmt.api.filters import ByAnchor, BySite, FilterSet, IdFilter, Rows
from anchors_mgmt.register.models import Site
from anchors_mgmt.tables import match_key
from calc_core.maintenance.stage import STAGE_MEANINGS
from inspections import filters as pages
from inspections.models import Condition, Inspection
from inspections.vocabulary import ANCHOR_ACTIONS

STAGES = [(stage, stage) for stage in STAGE_MEANINGS]
ACTION_CHOICES = [(code, action.name.en) for code, action in ANCHOR_ACTIONS.items()]


def any_of(field_name: str | None, choices: object) -> MultipleChoiceFilter:
    return MultipleChoiceFilter(field_name, choices=choices, distinct=False)


def _matching(rows: Rows, field_name: str, text: str) -> Rows:
    return rows.filter(**{field_name: match_key(text)})


def _service() -> ChoiceFilter:
    return ChoiceFilter(choices=pages.SERVICE_CHOICES, method=pages.in_service)


class SiteFilter(FilterSet):
    q = CharFilter(method="search", help_text="In the name, code, route or address.")
    name = CharFilter("name_key", method=_matching)
    code = CharFilter("code_key", method=_matching)
    structure = ChoiceFilter(choices=Site.Structure.choices)
    having = ChoiceFilter(
        choices=Condition.choices, method="with_anchors", help_text="Anchors in this condition."
    )
    due = ChoiceFilter("status", choices=pages.DUE_CHOICES, method=pages.due)
    service = _service()

    search = pages.SiteFilter.search
    with_anchors = pages.SiteFilter.having


class AnchorFilter(BySite):
    q = CharFilter(method="search", help_text="In the site, number, spec or remarks.")
    number = CharFilter("number_key", method=_matching)
    spec = CharFilter()
    head = CharFilter()
    condition = any_of("assessment__condition", Condition.choices)
    stage = any_of("assessment__stage", STAGES)
    current_stage = any_of("assessment__current_stage", STAGES)
    action = ChoiceFilter(choices=ACTION_CHOICES, method="needing")
    due = ChoiceFilter("assessment", choices=pages.DUE_CHOICES, method=pages.due)
    due_by = DateFilter("assessment__next_inspection_on", "lte")
    service = _service()

    search = pages.AnchorFilter.search
    needing = pages.AnchorFilter.needing

    @property
    def sites(self) -> Rows:
        assert self.request
        return Site.objects.seen_by(self.request.parser_context["view"].actor)


class InspectionFilter(BySite):
    status = any_of(None, Inspection.Status.choices)
    kind = ChoiceFilter(choices=Inspection.Kind.choices)
    since = DateFilter("inspected_on", "gte")
    until = DateFilter("inspected_on", "lte")


class ObservationFilter(ByAnchor):
    inspection_id = IdFilter()
    inspection_status = any_of("inspection__status", Inspection.Status.choices)
    since = DateFilter("inspection__inspected_on", "gte")
    until = DateFilter("inspection__inspected_on", "lte")


class FindingFilter(ObservationFilter):
    part = CharFilter()
    state = CharFilter()
