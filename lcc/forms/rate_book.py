from collections.abc import Mapping
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.register.makes import Makes
from anchors_mgmt.ui.filters import local
from anchors_mgmt.ui.forms import fields_of
from calc_core.cost.book import MANUAL_RATES, Rates, WorkRate
from calc_core.cost.rates import TASK_NAMES
from calc_core.declaration import labels_of
from inspections.vocabulary import ANCHOR_ACTIONS
from lcc.forms.base import Figure, Group, GroupedForm
from lcc.models import RateBook
from lcc.paths import flattened
from lcc.rate_names import action_name, with_unit


class RateBookForm(GroupedForm):
    def __init__(self, data: Any, actor: Actor, shown: Mapping[str, Any]) -> None:
        super().__init__(data, flattened(shown))
        # By place, since an owner's code may hold a dot.
        self._heads = Makes(actor.organisation.pk).heads
        if "version" in shown:
            self.fields["version"] = forms.IntegerField(widget=forms.HiddenInput)
        named = fields_of(RateBook, ("name", "valid_from", "source"))
        about = [self.add(*each) for each in named.items()]
        self.groups = [
            Group(_("Rate book"), fields=[*about, *self.add_all("rates", Rates, ["price_year"])]),
            self._repricing(),
            self._plain("wages_yen"),
            self._work(),
            self._plain("sampled_percent"),
            self._plain("materials"),
            self._plain("works", _("The manual's are for a 90 mm hole and anchors under 400 kN.")),
            self._head_prices(shown["rates"]["anchor_materials_yen"]),
            self._plain("own_prices", _("What has no price is left out, and each result says so.")),
            self._actions(),
        ]

    @property
    def price_groups(self) -> list[Group]:
        return self.groups[2:]

    def _repricing(self) -> Group:
        note = _(
            "Give the new price year above. On saving, an index moves the prices below, and the "
            "table then sets the wages that it names."
        )
        index: dict[str, Any] = {"required": False, "help_text": _("The prices below are 100.")}
        fields = {
            "wage_table": forms.CharField(
                label=_("The ministry's wage table, pasted"),
                help_text=_("Public-works wages, engineers' fees, or both, with their headings."),
                widget=forms.Textarea({"rows": 4, "wrap": "off"}),
                required=False,
                strip=False,
            ),
            "prefecture": forms.CharField(
                label=_("Prefecture in that table"), max_length=20, required=False
            ),
            "wage_index": Figure(label=_("Index of wages"), **index),
            "price_index": Figure(label=_("Index of other prices"), **index),
        }
        added = [self.add(*each) for each in fields.items()]
        return Group(_("Bring the prices up to date"), note, added)

    def _plain(self, name: str, note: str = "") -> Group:
        model = type(getattr(MANUAL_RATES, name))
        return Group(_title(name), note, self.add_all(f"rates.{name}", model, model.model_fields))

    def _work(self) -> Group:
        note = _(
            "People in the crew, and its days per anchor. Blank days are those of the plainer "
            "case. The manual gives the force tests no crew."
        )
        group = Group(_title("work"), note)
        for code, name in TASK_NAMES.items():
            cells = self.add_all(f"rates.work.{code}", WorkRate, WorkRate.model_fields)
            self.add_row(group, local(name), cells)
        return group

    def _head_prices(self, prices: Mapping[str, float]) -> Group:
        fields = [
            self.add(f"heads.{place}", _yen(local(head.name), prices.get(head.code)))
            for place, head in enumerate(self._heads)
        ]
        note = _(
            "The manual prints the prices of C and the conventional head; the rest are implied."
        )
        return Group(_title("anchor_materials_yen"), note, fields)

    def _actions(self) -> Group:
        fields = [
            self.add(f"rates.actions_yen.{code}", _yen(action_name(code)))
            for code in ANCHOR_ACTIONS
        ]
        note = _(
            "For open work without an estimate. Left blank, grease changes, head-back surveys "
            "and force tests are priced by the work rates, and the rest have no price."
        )
        return Group(_title("actions_yen"), note, fields)

    def values(self) -> dict[str, Any]:
        values = super().values()
        prices = zip(self._heads, values.pop("heads").values(), strict=True)
        values["rates"]["anchor_materials_yen"] = {head.code: yen for head, yen in prices}
        return values


def _title(name: str) -> str:
    return local(labels_of(Rates)[name][0])


def _yen(label: str, initial: float | None = None) -> forms.Field:
    return Figure(
        label=with_unit(label, "¥"), min_value=0, max_value=1e10, required=False, initial=initial
    )
