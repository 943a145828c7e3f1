import pytest
from kombu import Connection

from tests.estate import SAMPLES


@pytest.mark.processes
def test_a_frozen_redis_costs_one_deadline_and_the_alerts_still_go(karte, silent):
    karte.env["CELERY_BROKER_URL"] = f"redis://{silent.address}/0"
    karte.run("shell", "-c", IMPORT_FOR_FIVE_MANAGERS % str(SAMPLES))
    assert 1 <= silent.calls() <= 2
    assert len({mail["To"] for mail in karte.mails()}) == 5


IMPORT_FOR_FIVE_MANAGERS = """
from anchors_mgmt.config.cli import main
for number in range(5):
    main(["adduser", f"{number}@roads.example", "--role", "manager"])
for kind in ("anchors", "findings"):
    main(["import", kind, f"%s/{kind}.csv"])
"""


def test_what_a_power_cut_leaves_in_the_queue_stops_nothing(settings, tmp_path):
    (tmp_path / "control").mkdir()
    for name in ("control/karte.exchange", "0_empty.karte.msg", "0_half.draft"):
        (tmp_path / name).touch()
    (tmp_path / "0_cut.karte.msg").write_text('{"body": "')
    transport = "anchors_mgmt.config.file_queue:Transport"
    with Connection(transport=transport, transport_options={"folder": tmp_path}) as broker:
        queue = broker.SimpleQueue("karte", no_ack=True)
        for number in (1, 2):
            queue.put(number)
        assert [queue.get_nowait().payload for _message in range(2)] == [1, 2]
        assert queue.qsize() == 0
