import os
import signal
import socket
from datetime import date

import pytest

from tests.estate import SAMPLES
from tests.processes import wait_for

pytestmark = pytest.mark.processes


def group_is_gone(process):
    try:
        os.killpg(process.pid, 0)
    except ProcessLookupError:
        return True
    return False


def test_a_reminder_goes_from_beat_through_the_worker_to_smtp_once(karte, mail_server):
    karte.env |= {"EMAIL_URL": mail_server.url, "KARTE_SWEEP_SECONDS": "0.5"}
    karte.run("import", "anchors", SAMPLES / "anchors.csv")
    karte.run("adduser", "first@roads.example", "--role", "owner")
    karte.serve()
    wait_for(lambda: mail_server.received, "the first reminder")
    # Their mails can only come from later sweeps, which must not repeat the first.
    for count, name in enumerate(("second", "third"), 2):
        karte.run("adduser", f"{name}@roads.example", "--role", "manager")
        wait_for(lambda count=count: len(mail_server.received) >= count, f"the {name} reminder")
    assert karte.stop() == 0
    wait_for(lambda: group_is_gone(karte.server), "every process to end")
    assert [each["To"].split("@")[0] for each in mail_server.received] == [
        "first",
        "second",
        "third",
    ]
    assert f"点検 {date(2009, 2, 28)}" in mail_server.received[0].get_content()


def test_ctrl_c_stops_every_process(karte):
    karte.serve()
    assert "create the owner" in karte.printed
    os.killpg(karte.server.pid, signal.SIGINT)
    assert karte.server.wait(60) == 0
    wait_for(lambda: group_is_gone(karte.server), "every process to end")


def test_a_port_in_use_is_refused_by_name(karte):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert f"Port {port} cannot be used" in karte.run("serve", "--port", port, status=1).stderr
