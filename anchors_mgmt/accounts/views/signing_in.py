import logging
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth import views as auth_views
from django.contrib.auth.decorators import login_not_required
from django.contrib.messages.views import SuccessMessageMixin
from django.core.cache import cache
from django.http import Http404, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse, reverse_lazy
from django.utils.translation import get_language, gettext_lazy
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST
from django.views.i18n import set_language

from anchors_mgmt.accounts import first_run, forms, mail, writes
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Member
from anchors_mgmt.ui.forms import form_page, posted

logger = logging.getLogger(__name__)

SECONDS_BETWEEN_RESET_MAILS = 60


@login_not_required
def sign_in(request: HttpRequest) -> HttpResponseBase:
    lacks_owner = first_run.lacks_owner()
    if lacks_owner and not Member.objects.exists():
        return redirect("first-run")
    view = auth_views.LoginView.as_view(
        form_class=forms.SignInForm,
        template_name="accounts/sign_in.html",
        extra_context={"lacks_owner": lacks_owner},
    )
    return view(request)


@login_not_required
def create_first_owner(request: HttpRequest) -> HttpResponse:
    if not first_run.lacks_owner():
        raise Http404
    if not first_run.is_open_to(request.META.get("REMOTE_ADDR")):
        return render(request, "accounts/first_run_by_command.html", status=403)

    def save(values: dict[str, Any]) -> str:
        member = {"email": values["email"], "name": values["name"], "language": get_language()}
        owner = first_run.create_first_owner(values["organisation"], member, values["password"])
        login(request, owner, backend="django.contrib.auth.backends.ModelBackend")
        return reverse("home")

    initial = {"organisation": first_run.waiting_organisation()}
    form = forms.FirstOwnerForm(posted(request), initial=initial)
    intro = _("Create the owner's account. You can add colleagues afterwards.")
    return form_page(request, form, save, _("Welcome"), "accounts/narrow_form.html", intro=intro)


@login_not_required
def forgotten_password(request: HttpRequest) -> HttpResponse:
    def save(values: dict[str, Any]) -> str:
        member = Member.objects.filter(email=values["email"].lower(), is_active=True).first()
        if member and cache.add(f"reset-{member.pk}", True, SECONDS_BETWEEN_RESET_MAILS):
            try:
                mail.send_password_link(member)
            except OSError as error:
                # The answer must not tell which addresses have an account.
                logger.error("A password link could not be mailed: %s", error)
        messages.success(request, _("If that address has an account, a link is on its way."))
        return reverse("sign-in")

    form = forms.ForgottenPasswordForm(posted(request))
    title = _("Forgotten password")
    page = {"button": _("Send a link"), "back": reverse("sign-in")}
    return form_page(request, form, save, title, "accounts/narrow_form.html", **page)


class SetPassword(auth_views.PasswordResetConfirmView):
    form_class = forms.SetPasswordForm
    template_name = "accounts/set_password.html"
    success_url = reverse_lazy("home")
    post_reset_login_backend = "django.contrib.auth.backends.ModelBackend"
    title = gettext_lazy("Choose a password")

    def form_valid(self, form: Any) -> HttpResponse:
        # A link in a mailbox must not stand in for the second step.
        self.post_reset_login = not form.user.totp_secret
        return super().form_valid(form)


class ChangePassword(SuccessMessageMixin, auth_views.PasswordChangeView):
    form_class = forms.ChangePasswordForm
    template_name = "accounts/narrow_form.html"
    success_url = reverse_lazy("profile")
    success_message = gettext_lazy("Your password has been changed.")
    title = gettext_lazy("Change password")
    extra_context = {"back": success_url}


@login_not_required
@require_POST
def choose_language(request: HttpRequest) -> HttpResponse:
    language = request.POST.get("language")
    if isinstance(request.user, Member) and language in dict(settings.LANGUAGES):
        writes.update_profile(Actor.of(request.user), request.user, {"language": language})
    return set_language(request)
