"""What can be tried of Japanese Windows without it: no Unix modules, and CP932."""

import io
import json
import subprocess
import sys

import pytest

from anchors_mgmt.config.cli import main
from calc_core.catalogue import CATALOGUE
from tests.estate import SAMPLES

PROGRAM = """
import sys
import celery.app.base  # It asks for Unix modules only after looking at the platform.
sys.modules.update(dict.fromkeys(["fcntl", "grp", "pwd", "resource", "termios"]))
from anchors_mgmt.config.cli import main
for command in sys.argv[1:]:
    assert main(command.split("|")) == 0, command
"""


def printed(karte, *commands):
    done = subprocess.run(
        [sys.executable, "-c", PROGRAM, *commands],
        env=karte.env | {"PYTHONIOENCODING": "cp932"},
        cwd=karte.folder,
        capture_output=True,
    )
    assert done.returncode == 0, done.stderr.decode("cp932")
    return done.stdout.decode("cp932")


@pytest.mark.processes
def test_the_commands_that_need_no_server_run_and_print(karte):
    (karte.folder / "名.csv").write_text("site,number\n𠮷田 m²,1\n", "utf-8")
    commands = (f"import|anchors|{SAMPLES / 'anchors.csv'}", "import|anchors|名.csv", "--help")
    commands += ("export|anchors|-o|a.xlsx", "backup|𠮷².karte", "remind", "calc")
    assert "\\U00020bb72.karte" in printed(karte, *commands)


def test_a_calculations_json_survives_cp932(monkeypatch):
    for name, calculation in CATALOGUE.items():
        monkeypatch.setattr(sys, "stdout", out := io.TextIOWrapper(io.BytesIO(), "cp932"))
        assert main(["calc", name, "--example"]) == 0
        out.flush()
        assert json.loads(out.buffer.getvalue()) == json.loads(json.dumps(calculation.example))
