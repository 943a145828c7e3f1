from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext as _

from anchors_mgmt.accounts import forms, mail, writes
from anchors_mgmt.accounts.access import for_role, member_of
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Member, Organisation, Role
from anchors_mgmt.ui.forms import form_page, posted, record_form


@for_role(Role.OWNER)
def member_list(request: HttpRequest, actor: Actor) -> HttpResponse:
    members = actor.organisation.members.prefetch_related("sites").order_by("-is_active", "email")
    return render(request, "accounts/members.html", {"members": members})


@for_role(Role.OWNER)
def member_form(request: HttpRequest, actor: Actor, member_id: int | None = None) -> HttpResponse:
    members = actor.organisation.members
    member = None if member_id is None else get_object_or_404(members, pk=member_id)

    def save(values: dict[str, Any]) -> str:
        saved = writes.save_member(actor, values, member)
        if member is None:
            _invite(request, saved)
        else:
            messages.success(request, _("Saved."))
        if values["sites"] and not saved.limited_to_sites:
            message = _("%(email)s sees every site, since “Limited to named sites” is not ticked.")
            messages.warning(request, message % {"email": saved.email})
        return reverse("members") if saved != actor.member else reverse("home")

    form = forms.member_form(posted(request), actor.organisation, member)
    title = str(member) if member else _("Add a member")
    link = mail.password_link(member) if member and not member.has_usable_password() else ""
    return form_page(
        request,
        form,
        save,
        title,
        "accounts/member.html",
        back=reverse("members"),
        link=link,
        edited=member,
    )


def _invite(request: HttpRequest, member: Member) -> None:
    try:
        mail.send_password_link(member)
    except OSError as error:
        failure = _("The invitation could not be mailed.")
        messages.warning(request, f"{failure} ({error})")
    message = _("%(email)s can choose a password within three days at %(link)s")
    messages.success(request, message % {"email": member.email, "link": mail.password_link(member)})


@for_role(Role.OWNER)
def organisation_form(request: HttpRequest, actor: Actor) -> HttpResponse:
    def save(values: dict[str, Any]) -> str:
        writes.update_organisation(actor, values)
        messages.success(request, _("Saved."))
        return reverse("organisation")

    form = record_form(
        posted(request), Organisation, writes.ORGANISATION_FIELDS, actor.organisation
    )
    form.fields["first_modern_year"].help_text = _(
        "KJS 6.2(2) gives 1990. To count anchors of 1991 too, enter 1992. "
        "An anchor's own mark overrides this."
    )
    form.fields["first_inspection_years"].help_text = _(
        "For an anchor that was never inspected, from its installation: 2, for example. "
        "Blank leaves it to the site's interval."
    )
    form.fields["follow_up_months"].help_text = _(
        "A site that is urgent or needs action is due this long after its last visit. "
        "Blank leaves it to the site's interval."
    )
    form.fields["escalation_minutes"].help_text = _("If blank, they are not told again.")
    form.fields["action_grade_name"].help_text = _(
        "For three grades, give this the same name as the one before or after it."
    )
    form.fields["gsi_tiles"].help_text = _(
        "Members' browsers then fetch the map from the Geospatial Information Authority of Japan, "
        "which can tell what area they look at."
    )
    return form_page(request, form, save, _("Organisation"))


@for_role(Role.VIEWER)
def profile_form(request: HttpRequest, actor: Actor) -> HttpResponse:
    member = member_of(request)

    def save(values: dict[str, Any]) -> str:
        writes.update_profile(actor, member, values)
        return reverse("home")

    form = forms.profile_form(posted(request), member)
    return form_page(request, form, save, _("My account"), "accounts/profile.html")
