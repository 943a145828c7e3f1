from django.contrib.auth.views import LogoutView
from django.urls import path

from anchors_mgmt.accounts.views import history, members, signing_in

urlpatterns = [
    path("setup/", signing_in.create_first_owner, name="first-run"),
    path("sign-in/", signing_in.sign_in, name="sign-in"),
    path("sign-out/", LogoutView.as_view(), name="sign-out"),
    path("password/", signing_in.change_password, name="password-change"),
    path("password/forgotten/", signing_in.forgotten_password, name="password-forgotten"),
    path("password/<uidb64>/<token>/", signing_in.set_password, name="password-set"),
    path("language/", signing_in.choose_language, name="language"),
    path("profile/", members.profile_form, name="profile"),
    path("organisation/", members.organisation_form, name="organisation"),
    path("members/", members.member_list, name="members"),
    path("members/new/", members.member_form, name="member-new"),
    path("members/<int:member_id>/", members.member_form, name="member-edit"),
    path("history/", history.history_list, name="history"),
]
