from typing import Any

from django import forms

from anchors_mgmt.api.models import Token
from anchors_mgmt.ui.forms import record_form


def token_form(data: Any) -> forms.Form:
    return record_form(data, Token, ["name"])
