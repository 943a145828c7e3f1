"""Made-up histories as release 1 stored and judged them, with its closures and sent alerts."""

from pathlib import Path

from django.core import mail
from django.utils import timezone

from anchors_mgmt.backup.restoring import restore_backup
from inspections.assessment.sweep import reassess_outdated
from inspections.models import ForceTest, Notice
from inspections.reminders.tasks import deliver_waiting
from tests.estate import Estate

BACKUP = Path(__file__).parent.parent / "cases" / "release_1_histories.karte"


def test_an_upgrade_judges_again_and_sends_one_list_instead_of_old_alerts(media):
    restore_backup(BACKUP)
    estate, restored_at = Estate("Made-up histories"), timezone.now()
    reassess_outdated()
    deliver_waiting(estate.organisation)

    anchors = {row["site"]: row for row in estate.export()}
    assert anchors["closed"]["condition"] == "sound"
    assert anchors["slack_then_cell_overload"]["retension_mm"] is None
    assert ForceTest.objects.filter(liftoff_force_kn=4500).exists()
    assert {site for site, row in anchors.items() if row["needs_review"]} == {
        "cell_spike",
        "doubtful_curve",
        "tenfold_force",
        "tonnes_typed_as_kn",
    }

    [notice] = Notice.objects.filter(created_at__gt=restored_at)
    assert {(each["site"], each["before"], each["after"]) for each in notice.items} == {
        ("cell_spike", "urgent", "monitor"),
        ("cell_step", "sound", "monitor"),
        ("doubtful_curve", "sound", "monitor"),
        ("force_gained", "sound", "monitor"),
        ("retired_unreplaced", "sound", "action"),
        ("tenfold_force", "urgent", "action"),
        ("tonnes_typed_as_kn", "sound", "monitor"),
    }
    [message] = mail.outbox
    assert message.to == [notice.member.email]
    assert notice.member.role == "manager"
    client = estate.client("manager")
    assert "updated rules have changed" in client.get("/notices/").text
    assert "sensor fault" in client.get("/reviews/").text
