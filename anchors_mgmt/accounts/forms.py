from typing import Any

from django import forms
from django.contrib.auth import forms as auth_forms
from django.contrib.auth.password_validation import validate_password
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from anchors_mgmt.accounts import writes
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Member, Organisation
from anchors_mgmt.ui.forms import record_form


def address_tried(request: HttpRequest, credentials: dict[str, str] | None) -> str:
    """Failed sign-ins count against the address, however it was spelled."""
    return (credentials or request.POST).get("username", "").strip().lower()


class FirstOwnerForm(forms.Form):
    organisation = forms.CharField(label=_("Organisation name"), max_length=200)
    name = forms.CharField(label=_("Name"), max_length=100, required=False)
    email = forms.EmailField(label=_("Email address"))
    password = forms.CharField(
        label=_("Password"),
        help_text=_("At least 10 characters."),
        strip=False,
        validators=[validate_password],
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
    )


class ForgottenPasswordForm(forms.Form):
    email = forms.EmailField(label=_("Email address"))


class LoggedPasswordSave:
    user: Any
    cleaned_data: dict[str, Any]

    def save(self, commit: bool = True) -> Any:
        writes.set_password(Actor.of(self.user), self.user, self.cleaned_data["new_password1"])
        return self.user


class SetPasswordForm(LoggedPasswordSave, auth_forms.SetPasswordForm):
    pass


class ChangePasswordForm(LoggedPasswordSave, auth_forms.PasswordChangeForm):
    pass


def member_form(data: Any, organisation: Organisation, member: Member | None) -> forms.Form:
    form = record_form(data, Member, (*writes.MEMBER_FIELDS, "sites"), member)
    form.fields["sites"] = forms.ModelMultipleChoiceField(
        organisation.sites.order_by("sort_key"),
        label=_("Sites"),
        help_text=_("The sites that a limited member sees."),
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )
    return form
