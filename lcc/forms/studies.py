"""The terms of each kind of study. A blank field is left to the site or to the default."""

from abc import ABCMeta, abstractmethod
from collections.abc import Mapping, Sequence
from typing import Any

from django import forms
from django.forms.forms import DeclarativeFieldsMetaclass
from django.utils.translation import gettext as _

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Site
from anchors_mgmt.ui.filters import local
from anchors_mgmt.ui.forms import fields_of
from calc_core.cost.condition_model import StatedLives
from calc_core.cost.construction import Quantities
from calc_core.cost.conversion import ConversionInput
from calc_core.cost.estate import BudgetInput
from calc_core.cost.long_life.inputs import PRICED_AS, PlanTerms, RepairPrices
from calc_core.cost.long_life.results import STRATEGIES
from calc_core.cost.priority import Weights
from calc_core.cost.scenario import ScenarioInput, ScenarioOption
from calc_core.cost.uncertainty import DRIVERS, RATE_LIMITS, Range, Uncertainty
from inspections.vocabulary import ACTIONS, ANCHOR_ACTIONS
from lcc.forms.base import Group, GroupedForm, Percent, field_for
from lcc.models import RateBook, Study
from lcc.paths import flattened, merged, nested
from lcc.rate_names import label_of, with_unit

_OPTION_FIELDS = ("price_per_anchor_yen", "life_years", "renewal_per_anchor_yen")


class _AbstractForm(DeclarativeFieldsMetaclass, ABCMeta):
    """A form has a metaclass of its own, so it cannot simply inherit from ABC."""


class StudyForm(GroupedForm, metaclass=_AbstractForm):
    def __init__(self, data: Any, actor: Actor, shown: Mapping[str, Any]) -> None:
        self.actor, self.heads = actor, Makes(actor.organisation.pk).heads
        super().__init__(data, flattened({"terms": self.usual_terms(), **shown}))
        self.groups = self.make_groups()

    @abstractmethod
    def usual_terms(self) -> dict[str, Any]: ...

    @abstractmethod
    def make_groups(self) -> list[Group]: ...

    def values(self) -> dict[str, Any]:
        given = {path: each for path, each in self.cleaned_data.items() if each is not None}
        return nested(given)

    def about(
        self, without_site: str | None, own_fields: Sequence[str] = ("name", "uses_records")
    ) -> Group:
        sites = Site.objects.seen_by(self.actor).filter(retired_on=None).order_by("sort_key")
        books = RateBook.objects.seen_by(self.actor).defer("rates").order_by("-valid_from", "-pk")
        own = fields_of(Study, own_fields)
        fields = {
            "name": own.pop("name"),
            "site": forms.ModelChoiceField(
                sites, label=_("Site"), empty_label=without_site or "—", required=not without_site
            ),
            "rate_book": forms.ModelChoiceField(
                books, label=_("Rate book"), empty_label=_("The manual's rates"), required=False
            ),
            **own,
        }
        return Group(_("Cost study"), fields=[self.add(*each) for each in fields.items()])

    def new_head(self) -> forms.Field:
        greaseless = [(head.code, local(head.name)) for head in self.heads if not head.greased]
        return forms.ChoiceField(label=_("New head grade"), choices=greaseless)

    def discount_rate(self) -> forms.BoundField:
        rate = Percent(
            label=_("Discount rate (percent)"),
            help_text=_("4 is the custom in Japanese public works."),
            min_value=0,
            max_value=30,
        )
        return self.add("terms.discount_rate", rate)

    def money_over_time(self) -> list[forms.BoundField]:
        growth = Percent(
            label=_("Wage growth (percent a year)"),
            help_text=_("Over and above inflation."),
            min_value=-10,
            max_value=10,
        )
        return [self.discount_rate(), self.add("terms.wage_growth", growth)]


class ScenarioForm(StudyForm):
    def usual_terms(self) -> dict[str, Any]:
        return {
            "service_years": 50,
            "discount_rate": 0.04,
            "wage_growth": 0,
            "grease_interval_years": self.actor.organisation.grease_interval_years,
            "options": [{"head": code} for code in ("C", "G", "conventional_wedge")],
        }

    def make_groups(self) -> list[Group]:
        of_site = {"required": False, "help_text": _("Blank: as at the site.")}
        no_grease = _("Blank: no grease changes, as in the manual.")
        about = self.about(_("A planned site"))
        terms = [
            *self.add_all("terms", ScenarioInput, ("anchors", "interval_years"), **of_site),
            *self.add_all("terms", ScenarioInput, ("design_force_kn",), **of_site),
            *self.add_all("terms", ScenarioInput, ("service_years",)),
            *self.money_over_time(),
            *self.add_all("terms", ScenarioInput, ("grease_interval_years",), help_text=no_grease),
            *self.add_all("terms", ScenarioInput, ("force_surveys", "residual_value")),
        ]
        quantities = Group(
            _("Construction quantities"),
            _("For the whole site. Blank: per anchor as on the manual's model slope."),
            self.add_all("terms.quantities", Quantities, Quantities.model_fields, required=False),
            is_folded=not self._shows("terms.quantities."),
        )
        return [about, Group(_("Terms"), fields=terms), self._options(), quantities, self._ranges()]

    def _shows(self, prefix: str) -> bool:
        shown: Mapping[str, Any] = self.data if self.is_bound else self.initial
        return any(path.startswith(prefix) and shown[path] not in (None, "") for path in shown)

    def _options(self) -> Group:
        note = _(
            "Without a price, construction is estimated from the quantities and the rate book. "
            "Renewal and residual value need the anchor's life."
        )
        group, makes = Group(_("Head grades"), note), Makes(self.actor.organisation.pk)
        chosen = {makes.head_code(each["head"]): each for each in self.initial["terms.options"]}
        for place, head in enumerate(self.heads):
            path = f"heads.{place}"
            if head.code in chosen:
                self.initial = {
                    **self.initial,
                    **flattened(chosen[head.code] | {"chosen": True}, f"{path}."),
                }
            tick = forms.BooleanField(label=_("Include"), required=False)
            cells = [
                self.add(f"{path}.chosen", tick),
                *self.add_all(path, ScenarioOption, _OPTION_FIELDS),
            ]
            self.add_row(group, local(head.name), cells)
        return group

    def _ranges(self) -> Group:
        note = _(
            "Give a range to what you are unsure of. Rates are percent a year; the rest are "
            "percent of the stated value, as in 80 to 120. With a likeliest value the draws are "
            "triangular, otherwise uniform."
        )
        is_folded = not self._shows("terms.uncertainty.ranges.")
        group = Group(_("Uncertainty"), note, is_folded=is_folded)
        for driver, name in DRIVERS.items():
            least, most = (100 * each for each in RATE_LIMITS.get(driver, (0, 20)))
            limits: dict[str, Any] = {"min_value": least, "max_value": most, "required": False}
            cells = [
                self.add(
                    f"terms.uncertainty.ranges.{driver}.{end}",
                    Percent(label=with_unit(label_of(Range, end), "%"), **limits),
                )
                for end in Range.model_fields
            ]
            self.add_row(group, local(name), cells)
        for key in ("draws", "seed"):
            usual = Uncertainty.model_fields[key].default
            count = field_for(Uncertainty, key, required=False, initial=usual)
            group.fields.append(self.add(f"terms.uncertainty.{key}", count))
        return group

    def _chosen(self) -> list[int]:
        places = range(len(self.heads))
        return [place for place in places if self.cleaned_data.get(f"heads.{place}.chosen")]

    def clean(self) -> None:
        if not self.data.get("terms.anchors") and not self.data.get("site"):
            self.add_error("terms.anchors", _("Give the number of anchors, or choose a site."))
        if not self._chosen():
            raise forms.ValidationError(_("Include at least one head grade."))

    def values(self) -> dict[str, Any]:
        values = super().values()
        rows, terms = values.pop("heads"), values["terms"]
        terms["options"] = [
            {key: each for key, each in rows[str(place)].items() if key != "chosen"}
            | {"head": self.heads[place].code}
            for place in self._chosen()
        ]
        if "ranges" not in terms.get("uncertainty", {}):
            terms.pop("uncertainty", None)
        return values

    def field_at(self, path: str) -> str | None:
        match path.split("."):
            case ["terms", "options", index, name]:
                path = f"heads.{self._chosen()[int(index)]}.{name}"
        return super().field_at(path)


class ConversionForm(StudyForm):
    def usual_terms(self) -> dict[str, Any]:
        return {"discount_rate": 0.04, "wage_growth": 0, "new_head": "C"}

    def make_groups(self) -> list[Group]:
        quote = _("The manual has no price for this: use a quotation.")
        about = self.about(None)
        terms = [
            self.add("terms.new_head", self.new_head()),
            *self.add_all(
                "terms", ConversionInput, ("conversion_per_anchor_yen",), help_text=quote
            ),
            *self.add_all("terms", ConversionInput, ("remaining_years",)),
            *self.money_over_time(),
            *self.add_all("terms", ConversionInput, ("replaces_seal", "force_surveys")),
        ]
        note = _("The greased heads, and when they are due, come from the register.")
        return [about, Group(_("Terms"), note, terms)]


class BudgetForm(StudyForm):
    def usual_terms(self) -> dict[str, Any]:
        return {"years": 10}

    def make_groups(self) -> list[Group]:
        about = self.about(_("The whole estate"))
        terms = self.add_all("terms", BudgetInput, ("years", "cap_yen", "force_surveys"))
        note = _("It starts in this fiscal year, from the due dates and open work as they are now.")
        return [about, Group(_("Terms"), note, terms)]


class PlanForm(StudyForm):
    def __init__(self, data: Any, actor: Actor, shown: Mapping[str, Any]) -> None:
        terms = merged(self.usual_terms(), shown.get("terms", {}))
        super().__init__(data, actor, {**shown, "terms": terms})

    def usual_terms(self) -> dict[str, Any]:
        return PlanTerms().model_dump(exclude={"rates"})

    def make_groups(self) -> list[Group]:
        about = self.about(_("The whole estate"), ("name",))
        strategy = forms.ChoiceField(
            label=label_of(PlanTerms, "strategy"),
            choices=[(code, local(name)) for code, name in STRATEGIES.items()],
            help_text=_("All three are compared. This one is planned site by site."),
        )
        no_cap = _("Blank: no cap. Either way, the plan finds the least level budget.")
        about.fields += [
            self.add("terms.strategy", strategy),
            *self.add_all("terms", PlanTerms, ("years",), help_text=_("30 to 50 is usual.")),
            *self.add_all("terms", PlanTerms, ("cap_yen",), help_text=no_cap),
        ]
        about.title = _("Terms")
        about.note = _("It starts in this fiscal year, from the register as it is now.")
        return [
            about,
            self._repair_prices(),
            self._site_prices(),
            Group(
                _("Weights of the priority"),
                _("Only their proportions count."),
                self.add_all("terms.weights", Weights, Weights.model_fields),
                is_folded=True,
            ),
            Group(
                _("Stated lives"),
                _("Mean years in each condition, used where your records support no forecast."),
                self.add_all("terms.lives", StatedLives, StatedLives.model_fields),
                is_folded=True,
            ),
            self._other_terms(),
        ]

    def _repair_prices(self) -> Group:
        group = Group(_("Prices of future repairs, per anchor"))
        for name, action in PRICED_AS.items():
            blank = _("Blank: the rate book's price for “%(action)s”.")
            blank %= {"action": local(ACTIONS[action].name)}
            group.fields += self.add_all("terms.prices", RepairPrices, (name,), help_text=blank)
        return group

    def _site_prices(self) -> Group:
        note = _("For one site whose diagnosis calls for it. Blank: listed, but in no total.")
        group = Group(_("Prices of work on the slope itself"), note, is_folded=True)
        for code, action in ACTIONS.items():
            if code not in ANCHOR_ACTIONS:
                price = forms.IntegerField(label=with_unit(local(action.name), "¥"), required=False)
                group.fields.append(self.add(f"terms.site_work_yen.{code}", price))
        return group

    def _other_terms(self) -> Group:
        fields = [
            self.add("terms.new_head", self.new_head()),
            self.discount_rate(),
            *self.add_all("terms", PlanTerms, ("force_surveys",)),
        ]
        return Group(_("Other terms"), fields=fields, is_folded=True)


FORMS: dict[str, type[StudyForm]] = {
    Study.Kind.SCENARIO: ScenarioForm,
    Study.Kind.CONVERSION: ConversionForm,
    Study.Kind.BUDGET: BudgetForm,
    Study.Kind.PLAN: PlanForm,
}
