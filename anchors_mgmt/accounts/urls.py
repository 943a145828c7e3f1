from django.contrib.auth.views import LogoutView
from django.urls import path

from anchors_mgmt.accounts.views import history, members, signing_in, two_step

urlpatterns = [
    path("setup/", signing_in.create_first_owner, name="first-run"),
    path("sign-in/", signing_in.sign_in, name="sign-in"),
    path("sign-out/", LogoutView.as_view(), name="sign-out"),
    path("password/", signing_in.ChangePassword.as_view(), name="password-change"),
    path("password/forgotten/", signing_in.forgotten_password, name="password-forgotten"),
    path("password/<uidb64>/<token>/", signing_in.SetPassword.as_view(), name="password-set"),
    path("language/", signing_in.choose_language, name="language"),
    path("profile/", members.profile_form, name="profile"),
    path("profile/two-step/", two_step.two_step_page, name="two-step"),
    path("members/<int:member_id>/two-step/", two_step.turn_off_for_member, name="two-step-off"),
    path("organisation/", members.organisation_form, name="organisation"),
    path("members/", members.member_list, name="members"),
    path("members/new/", members.member_form, name="member-new"),
    path("members/<int:member_id>/", members.member_form, name="member-edit"),
    path("history/", history.history_list, name="history"),
]
