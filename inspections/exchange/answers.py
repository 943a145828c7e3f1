"""The form that puts an import's questions, and offers meanings for words it did not know."""

from dataclasses import replace
from typing import Any

from django import forms
from django.db.models.fields import BLANK_CHOICE_DASH
from django.utils.translation import gettext as _

from anchors_mgmt.ui.forms import DayInput, SuggestingInput
from inspections.exchange import questions
from inspections.exchange.choices import MOST_RAM_AREA_CM2, Choices
from inspections.exchange.meaning_names import column_meanings, word_meanings
from inspections.exchange.questions import Question

_OF_A_COLUMN = (questions.COLUMN, questions.UNIT)


class AnswersForm(forms.Form):
    """No answer is required: a question that is left open is put again."""

    def __init__(self, data: Any, result: dict[str, Any], sites: list[str]) -> None:
        super().__init__(data)
        asked = [Question(*stored) for stored in result.get("questions", [])]
        self._columns = list(
            dict.fromkeys(one.subject for one in asked if one.about in _OF_A_COLUMN)
        )
        self._words = result.get("strange_words", [])
        self._places = list(
            dict.fromkeys(
                one.subject for one in asked if one.subject and _may_leave_out(one, result)
            )
        )
        for question in asked:
            if field := _field_for(question.about, sites):
                self.fields[question.about] = field
        for at, header in enumerate(self._columns):
            label = _("What column “%(name)s” holds") % {"name": header}
            self.fields[f"column{at}"] = _choice(label, column_meanings())
        for at, place in enumerate(self._places):
            self.fields[f"place{at}"] = forms.BooleanField(
                label=_("Leave out %(name)s") % {"name": place}
            )
        for at, word in enumerate(self._words):
            label = _("What “%(name)s” means") % {"name": word}
            self.fields[f"word{at}"] = _choice(label, word_meanings())
        for field in self.fields.values():
            field.required = False

    def added_to(self, choices: Choices) -> Choices:
        given = {name: value for name, value in self.cleaned_data.items() if value}

        def answered(prefix: str, subjects: list[str]) -> dict[str, str]:
            named = ((subject, f"{prefix}{at}") for at, subject in enumerate(subjects))
            return {subject: given.pop(name) for subject, name in named if name in given}

        more: dict[str, Any] = {
            "columns": choices.columns | answered("column", self._columns),
            "words": choices.words | answered("word", self._words),
            "left_out": [*choices.left_out, *answered("place", self._places)],
        }
        if questions.DATE in given:
            given[questions.DATE] = given[questions.DATE].isoformat()
        return replace(choices, **more, **given)


def _may_leave_out(question: Question, result: dict[str, Any]) -> bool:
    has_other_sheets = len(result.get("views", {}).get("sheets", [])) > 1
    return question.about in (questions.ROWS, questions.SECOND_LINES, questions.HEADING) or (
        has_other_sheets and question.about not in (*_OF_A_COLUMN, questions.WORD)
    )


def _field_for(about: str, sites: list[str]) -> forms.Field | None:
    circles = {"trouble": _("The defect was found"), "fine": _("All is fine")}
    return {
        questions.SITE: forms.CharField(
            label=_("Site of rows that name none"), max_length=200, widget=SuggestingInput(sites)
        ),
        questions.ANCHOR: forms.CharField(label=_("Anchor number"), max_length=50),
        questions.DATE: forms.DateField(label=_("Date of the survey"), widget=DayInput()),
        questions.RAM_AREA: forms.FloatField(
            label=_("Ram area (cm²)"), min_value=1, max_value=MOST_RAM_AREA_CM2
        ),
        questions.CIRCLE: _choice(_("What ○ under a defect means"), circles),
    }.get(about)


def _choice(label: str, among: dict[str, str]) -> forms.Field:
    return forms.ChoiceField(label=label, choices=[*BLANK_CHOICE_DASH, *among.items()])
