from ipaddress import ip_address
from typing import Any

from django import forms
from django.conf import settings
from django.contrib.auth import forms as auth_forms
from django.contrib.auth.password_validation import validate_password
from django.contrib.auth.signals import user_login_failed
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from anchors_mgmt.accounts import history, two_step, writes
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Change, Member, Organisation
from anchors_mgmt.ui.forms import name_blank, record_form


def address_tried(request: HttpRequest, credentials: dict[str, str] | None) -> str:
    """Failed sign-ins count against the address, however it was spelled."""
    return (credentials or request.POST).get("username", "").strip().lower()


def visitor_address(request: HttpRequest) -> str | None:
    """Behind our proxy, the last forwarded address, which the visitor cannot choose."""
    forwarded = request.headers.get("X-Forwarded-For", "") if settings.KARTE_PUBLIC_URL else ""
    try:
        return str(ip_address(forwarded.rpartition(",")[2].strip()))
    except ValueError:
        return request.META.get("REMOTE_ADDR")


def _code_field(**options: Any) -> forms.CharField:
    widget = forms.TextInput({"autocomplete": "one-time-code", "inputmode": "numeric"})
    return forms.CharField(label=_("Authenticator code"), widget=widget, **options)


class SignInForm(auth_forms.AuthenticationForm):
    code = _code_field(required=False, help_text=_("Only if you use two-step sign-in."))
    error_messages = {
        **auth_forms.AuthenticationForm.error_messages,
        "invalid_login": _("The email address or the password is wrong."),
    }

    def confirm_login_allowed(self, user: Any) -> None:
        super().confirm_login_allowed(user)
        if user.totp_secret and not two_step.accepts(user, self.cleaned_data.get("code", "")):
            # Counted like a wrong password, or the six digits could be guessed.
            user_login_failed.send(
                __name__, credentials={"username": user.email}, request=self.request
            )
            raise forms.ValidationError({"code": _("This code is wrong or has been used.")})


class TwoStepForm(forms.Form):
    password = forms.CharField(label=_("Password"), strip=False, widget=forms.PasswordInput)

    def __init__(self, data: Any, member: Member) -> None:
        super().__init__(data)
        self.member = member
        if not member.totp_secret:
            self.fields["code"] = _code_field()

    def clean_password(self) -> None:
        if not self.member.check_password(self.cleaned_data["password"]):
            raise forms.ValidationError(_("This is not your password."))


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
    name_blank(form, "language", _("As the browser is set"))
    form.fields["sites"] = forms.ModelMultipleChoiceField(
        organisation.sites.order_by("sort_key"),
        label=_("Sites"),
        help_text=_("The sites that a limited member sees."),
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )
    return form


def profile_form(data: Any, member: Member) -> forms.Form:
    form = record_form(data, Member, writes.PROFILE_FIELDS, member)
    name_blank(form, "language", _("As the browser is set"))
    return form


class HistoryFilter(forms.Form):
    site = forms.IntegerField(required=False, min_value=1, max_value=2**62)
    anchor = forms.IntegerField(required=False, min_value=1, max_value=2**62)

    def changes(self, actor: Actor) -> QuerySet[Change]:
        changes = history.changes_seen_by(actor)
        if not self.is_valid():
            return changes.none()
        return changes.filter(**{f"{key}_id": pk for key, pk in self.cleaned_data.items() if pk})
