"""What `karte serve --tls` does about its certificates, and what it says of them."""

import io
import sys

import segno
from django.conf import settings
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from anchors_mgmt import tls
from anchors_mgmt.config import hosts
from anchors_mgmt.config.commands.records import say
from anchors_mgmt.refusal import Refusal


def prepare(host: str, address: str, url: str) -> list[str]:
    """Gives the lines to print once the server answers."""
    lines = [*_keep_current(host), *_how_to_connect(url)]
    if settings.KARTE_URL.startswith("https:") and url != settings.KARTE_URL:
        message = _(
            "The address was %(old)s. Printed labels and each phone's app still point there. "
            "Serve there once more until the phones have sent everything, or have them save "
            "their unsent work to a file and load it at the new address."
        )
        lines.append(message % {"old": settings.KARTE_URL})
    if hosts.is_loopback(address):
        message = _("Only this computer reaches %(address)s. For phones, give --host its address.")
        lines.append(message % {"address": address})
    return lines


def renew(host: str, url: str) -> None:
    try:
        if news := _keep_current(host):
            print("\n".join([*news, *_how_to_connect(url)]), flush=True)
    except (OSError, Refusal) as error:
        # The certificate in use has weeks left, and this is tried again.
        say(_("The certificate could not be renewed: %(error)s") % {"error": error})


def gunicorn_options() -> list[str]:
    """Gunicorn reads both files for each connection, so a renewal needs no restart."""
    folder = settings.KARTE_TLS_DIR
    return [f"--certfile={folder / tls.CERTIFICATE}", f"--keyfile={folder / tls.KEY}"]


def _keep_current(host: str) -> list[str]:
    before = tls.fingerprint(settings.KARTE_TLS_DIR)
    tls.keep_current(settings.KARTE_TLS_DIR, host, timezone.now())
    if before in (None, tls.fingerprint(settings.KARTE_TLS_DIR)):
        return []
    message = _("The authority is not the one used last. Each phone must trust that of %(host)s.")
    return [message % {"host": host}]


def _how_to_connect(url: str) -> list[str]:
    page, picture = url + reverse("connect"), io.StringIO()
    if sys.stdout.isatty():
        segno.make_qr(page).terminal(picture, compact=True)
    return [
        _("To connect a phone, open %(url)s on it.") % {"url": page},
        *picture.getvalue().splitlines(),
        _("The phone must show this SHA-256 fingerprint for the authority:"),
        str(tls.fingerprint(settings.KARTE_TLS_DIR)),
    ]
