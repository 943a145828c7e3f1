import argparse
import os
import socket
from http.client import HTTPConnection

from django.conf import settings
from django.db import connection
from django.utils.translation import gettext as _

from anchors_mgmt.accounts.first_run import lacks_owner
from anchors_mgmt.config.commands.records import on_records, say
from anchors_mgmt.config.data_dir import remember_served_url
from anchors_mgmt.config.demo import DEMO_EMAILS, prepare_demo
from anchors_mgmt.config.supervisor import Supervisor
from anchors_mgmt.refusal import Refusal

HOST = "127.0.0.1"
_CELERY = ["celery", "--quiet", "--app", "anchors_mgmt.config.celery"]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--demo", action="store_true", help="add a made-up estate")
    parser.add_argument("--port", type=int, default=8000)
    parser.set_defaults(upgrades=True)


@on_records
def run(options: argparse.Namespace) -> int:
    with _listen(options.port) as listener:
        port = listener.getsockname()[1]
        url = settings.KARTE_PUBLIC_URL or f"http://{HOST}:{port}"
        remember_served_url(settings.KARTE_DATA_DIR, url)
        how_to_sign_in = _sign_in_with_demo() if options.demo else _sign_in()
        connection.close()
        # The checks would load every page's code into each worker and the scheduler.
        os.environ["CELERY_SKIP_CHECKS"] = "1"
        with Supervisor(_programs(listener), [listener.fileno()]) as supervisor:
            if supervisor.wait_until(lambda: _answers(port)):
                print(_("Anchor Karte is running at %(url)s") % {"url": f"{url}/"})
                print(how_to_sign_in, flush=True)
                say(_("Data is kept in %(folder)s") % {"folder": settings.KARTE_DATA_DIR})
                say(_("Press Ctrl-C to stop."))
                supervisor.keep_running()
            return 1 if supervisor.has_failed else 0


def _listen(port: int) -> socket.socket:
    try:
        return socket.create_server((HOST, port))
    except (OSError, OverflowError) as error:
        message = _("Port %(port)s cannot be used (%(error)s). Choose another with --port.")
        raise Refusal(message % {"port": port, "error": error}) from None


def _programs(listener: socket.socket) -> dict[str, list[str]]:
    web = ["gunicorn", "anchors_mgmt.config.wsgi", f"--bind=fd://{listener.fileno()}"]
    web += ["--workers=2", "--threads=4", "--preload", "--graceful-timeout=3"]
    # Not a pool: on the file-system broker, one hangs for good when a process of it is killed.
    worker = [*_CELERY, "worker", "--pool=solo", "--without-gossip", "--without-mingle"]
    return {
        "web": [*web, "--no-control-socket", "--log-level=warning"],
        "worker 1": worker,
        "worker 2": worker,
        "beat": [*_CELERY, "beat"],
    }


def _sign_in() -> str:
    if not lacks_owner():
        return _("Sign in with your email address. For a new password link, run karte adduser.")
    if settings.KARTE_PUBLIC_URL:
        return _("Create the owner with: karte adduser EMAIL --role owner")
    return _("Open it to create the owner's account.")


def _sign_in_with_demo() -> str:
    say(_("Preparing the made-up estate…"))
    password = prepare_demo()
    owner, *others = DEMO_EMAILS.values()
    message = _("Sign in as %(email)s with the password %(password)s")
    also = _("The same password opens %(others)s. It changes at every start.")
    return "\n".join(
        [message % {"email": owner, "password": password}, also % {"others": ", ".join(others)}]
    )


def _answers(port: int) -> bool:
    client = HTTPConnection(HOST, port, timeout=1)
    try:
        client.request("GET", "/healthz")
        return client.getresponse().status == 200
    except OSError:
        return False
    finally:
        client.close()
