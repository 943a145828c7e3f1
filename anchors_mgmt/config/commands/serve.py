import argparse
import errno
import os
import socket
import ssl
from functools import partial
from http.client import HTTPConnection, HTTPSConnection

from django.conf import settings
from django.db import connection
from django.utils.translation import gettext as _

from anchors_mgmt.accounts.first_run import lacks_owner
from anchors_mgmt.config import hosts
from anchors_mgmt.config.commands import serve_tls
from anchors_mgmt.config.commands.records import on_records, on_the_store_as_it_is, say
from anchors_mgmt.config.data_dir import remember_served_url
from anchors_mgmt.config.demo import DEMO_EMAILS, prepare_demo
from anchors_mgmt.config.supervisor import Supervisor
from anchors_mgmt.refusal import Refusal

HOST = "127.0.0.1"
_CELERY = ["celery", "--quiet", "--app", "anchors_mgmt.config.celery"]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--demo", action="store_true", help="add a made-up estate")
    parser.add_argument("--port", type=int, default=8000)
    parser.add_argument(
        "--host", default=HOST, metavar="ADDRESS", help="this computer's name or address"
    )
    parser.add_argument("--tls", action="store_true", help="serve HTTPS, which phones need")
    parser.set_defaults(upgrades=True)


@on_the_store_as_it_is
def run(options: argparse.Namespace) -> int | None:
    if os.name == "nt":
        raise Refusal(_("The server does not run on Windows. Use WSL, Docker or a Linux machine."))
    options.host = _checked_host(options)
    return _serve(options)


@on_records
def _serve(options: argparse.Namespace) -> int:
    host = options.host
    with _listen(host, options.port) as listener:
        address, port = listener.getsockname()[:2]
        url = settings.KARTE_PUBLIC_URL or _url(host, port, options.tls)
        for_phones = serve_tls.prepare(host, address, url) if options.tls else []
        remember_served_url(settings.KARTE_DATA_DIR, url)
        how_to_sign_in = _sign_in_with_demo() if options.demo else _sign_in(host)
        connection.close()
        # The checks would load every page's code into each worker and the scheduler.
        os.environ["CELERY_SKIP_CHECKS"] = "1"
        os.environ["KARTE_SERVES_TLS"] = str(options.tls)
        with Supervisor(_programs(listener, options.tls), [listener.fileno()]) as supervisor:
            if supervisor.wait_until(lambda: _answers(address, port, options.tls)):
                running = _("Anchor Karte is running at %(url)s") % {"url": f"{url}/"}
                print("\n".join([running, how_to_sign_in, *for_phones]), flush=True)
                say(_("Data is kept in %(folder)s") % {"folder": settings.KARTE_DATA_DIR})
                say(_("Press Ctrl-C to stop."))
                renew = partial(serve_tls.renew, host, url) if options.tls else None
                supervisor.keep_running(renew, settings.KARTE_SWEEP_SECONDS)
            return 1 if supervisor.has_failed else 0


def _checked_host(options: argparse.Namespace) -> str:
    host = hosts.read_host(options.host)
    if not (options.tls or (host and hosts.is_loopback(host))):
        message = _("Plain HTTP is served on loopback only. To serve at %(host)s, add --tls.")
        raise Refusal(message % {"host": options.host})
    if not host:
        message = _("--host takes the one name or address that phones will open, not “%(host)s”.")
        raise Refusal(message % {"host": options.host})
    if options.tls and settings.KARTE_PUBLIC_URL:
        raise Refusal(_("KARTE_URL is for a server behind a proxy. Unset it, or leave out --tls."))
    return host


def _url(host: str, port: int, has_tls: bool) -> str:
    url = f"{'https' if has_tls else 'http'}://{hosts.as_in_url(host)}:{port}"
    return url.removesuffix(":443") if has_tls else url


def _listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family)
    except (OSError, OverflowError) as error:
        is_unknown = isinstance(error.__context__, socket.gaierror)
        if is_unknown or getattr(error, "errno", None) == errno.EADDRNOTAVAIL:
            message = _("%(host)s is not an address of this computer. Give its own with --host.")
            raise Refusal(message % {"host": host}) from None
        message = _("Port %(port)s cannot be used (%(error)s). Choose another with --port.")
        raise Refusal(message % {"port": port, "error": error}) from None


def _programs(listener: socket.socket, has_tls: bool) -> dict[str, list[str]]:
    web = ["gunicorn", "anchors_mgmt.config.wsgi", f"--bind=fd://{listener.fileno()}"]
    web += serve_tls.gunicorn_options() if has_tls else []
    web += ["--workers=2", "--threads=4", "--preload", "--graceful-timeout=3"]
    # Not a pool: on the file-system broker, one hangs for good when a process of it is killed.
    worker = [*_CELERY, "worker", "--pool=solo", "--without-gossip", "--without-mingle"]
    return {
        "web": [*web, "--no-control-socket", "--log-level=warning"],
        "worker 1": worker,
        "worker 2": worker,
        "beat": [*_CELERY, "beat"],
    }


def _sign_in(host: str) -> str:
    if not lacks_owner():
        return _("Sign in with your email address. For a new password link, run karte adduser.")
    if settings.KARTE_PUBLIC_URL or not hosts.is_loopback(host):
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


def _answers(address: str, port: int, has_tls: bool) -> bool:
    client = HTTPConnection(address, port, timeout=1)
    if has_tls:
        # It is our own socket, so there is nobody to verify.
        context = ssl.create_default_context()
        context.check_hostname, context.verify_mode = False, ssl.CERT_NONE
        client = HTTPSConnection(address, port, timeout=1, context=context)
    try:
        client.request("GET", "/healthz", headers={"Host": "localhost"})
        return client.getresponse().status == 200
    except OSError:
        return False
    finally:
        client.close()
