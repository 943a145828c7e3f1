from datetime import UTC, date, datetime

from anchors_mgmt.accounts.models import Change
from anchors_mgmt.api.tokens import issue_token
from anchors_mgmt.register.writes.heads import change_head
from inspections.models import Notice
from inspections.planning.models import CalledSite, PlannedAnchor
from inspections.writes.loadcells import Reading, add_readings
from inspections.writes.ratings import confirm_grade
from inspections.writes.slope import accept_check


def _records(**roles):
    names = {name.replace("_", "-"): each for name, each in roles.items()}
    return {f"api-{name}-{end}": names[name] for name in names for end in ("list", "detail")}


ROUTES = {
    "api-schema": "public",
    "api-docs": "public",
    "api-tokens": "viewer",
    "api-token-revoke": "viewer POST",
    **_records(
        site="viewer/manager",
        site_grade="viewer/manager",
        anchor="viewer/manager",
        spec="viewer/manager",
        head="viewer/manager",
        head_change="viewer/manager",
        inspection="viewer/inspector",
        finding="viewer",
        force_test="viewer",
        photo="viewer/inspector",
        work="viewer/manager",
        closure="viewer/manager",
        cell="viewer/manager",
        cell_reading="viewer/inspector",
        slope_check="viewer/manager",
        sheet="viewer/inspector",
        callout="viewer/manager",
        called_site="viewer",
        planned_anchor="viewer",
        stressing="viewer",
        imported="manager",
        disagreement="manager",
        notice="viewer",
        member="owner",
        change="manager",
        calculation="viewer",
    ),
    "api-site-retire": "manager POST",
    "api-anchor-retire": "manager POST",
    "api-anchor-assessment": "viewer",
    "api-spec-built-in": "viewer",
    "api-head-built-in": "viewer",
    "api-inspection-submit": "inspector POST",
    "api-inspection-approve": "manager POST",
    "api-inspection-entries": "viewer/inspector",
    "api-photo-original": "viewer",
    "api-photo-preview": "viewer",
    "api-work-close": "manager POST",
    "api-work-cancel": "manager POST",
    "api-work-take-back": "manager POST",
    "api-head-change-take-back": "manager POST",
    "api-imports": "inspector POST",
    "api-imported-take-back": "manager POST",
    "api-closure-take-back": "manager POST",
    "api-cell-remove-readings": "manager POST",
    "api-site-column-checks": "viewer",
    "api-site-reasons": "viewer",
    "api-sheet-detail": "viewer/manager",
    "api-notice-read": "viewer POST",
    "api-callout-close": "manager POST",
    "api-survey-shares": "viewer/owner",
    "api-force-bands": "viewer",
    "api-me": "viewer",
    "api-organisation": "viewer/owner",
    "api-vocabulary": "viewer",
}


def furnish(world):
    """At a site of its own, so that the other areas' records stay as they expect."""
    estate, member, text = world.estate, world.member, world.text
    site = estate.site(f"{text} 5")
    anchor = estate.anchor(text, site, row=1, column=1, inclination_deg=30, slip_angle_deg=20)
    inspection = estate.inspect(anchor, date(2020, 5, 1), "none", force=390)
    slope_check = accept_check(estate.actor, site, 1)
    change_head(estate.actor, anchor, "C", date(2021, 5, 1))
    add_readings(estate.actor, [Reading(anchor, datetime(2022, 1, 1, tzinfo=UTC), 450)])
    issue_token(estate.actor, member, text)
    due = {"site_id": site.pk, "site": site.name, "subject": "inspection"}
    items = [due | {"due_on": "2025-05-01", "days_left": 30}]
    sent = {"day": date(2025, 4, 1), "finished_at": datetime(2025, 4, 1, tzinfo=UTC)}
    notice = Notice.objects.create(member=member, kind="digest", items=items, **sent)

    def later(model):
        """Another area adds it."""
        return lambda: model.objects.seen_by(estate.actor).earliest("pk").pk

    return {
        "token_id": member.tokens.get().pk,
        "site_grade_id": confirm_grade(estate.actor, site, "monitor", text).pk,
        "head_change_id": anchor.head_changes.get().pk,
        "finding_id": inspection.findings.get().pk,
        "force_test_id": inspection.force_tests.get().pk,
        "cell_reading_id": anchor.load_cells.get().readings.get().pk,
        "slope_check_id": slope_check.pk,
        "called_site_id": later(CalledSite),
        "planned_anchor_id": later(PlannedAnchor),
        "notice_id": notice.pk,
        "change_id": Change.objects.filter(site_id=site.pk).earliest("pk").pk,
    }
