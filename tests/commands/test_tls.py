"""`karte serve --host --tls`. Only loopback is bound; other addresses are names in certificates."""

import errno
import hashlib
import os
import socket
import ssl
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from urllib.parse import urlsplit

import pytest
from cryptography import x509
from cryptography.x509.oid import ExtendedKeyUsageOID

from anchors_mgmt import tls
from anchors_mgmt.config import hosts
from anchors_mgmt.config.cli import main
from anchors_mgmt.config.commands import serve, serve_tls
from anchors_mgmt.refusal import Refusal
from tests.processes import PASSWORD, Browser, wait_for

NOW = datetime.now(UTC)
HOSTS = ["192.0.2.7", "2001:db8::7", "karte.example"]


@pytest.fixture
def folder(tmp_path, settings):
    settings.KARTE_TLS_DIR = tmp_path / "tls"
    return settings.KARTE_TLS_DIR


def certificate(folder, name="server.crt"):
    return x509.load_pem_x509_certificate((folder / name).read_bytes())


def shake_hands(folder, host):
    """OpenSSL's verdict, in memory, as a client that trusts only our authority."""
    trusting = ssl.create_default_context(cafile=folder / "ca.crt")
    trusting.verify_flags |= ssl.VERIFY_X509_STRICT
    serving = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    serving.load_cert_chain(folder / "server.crt", folder / "server.key")
    up, down = ssl.MemoryBIO(), ssl.MemoryBIO()
    client = trusting.wrap_bio(down, up, server_hostname=host)
    for end in (client, serving.wrap_bio(up, down, server_side=True)):
        with suppress(ssl.SSLWantReadError):
            end.do_handshake()
    client.do_handshake()


@pytest.mark.parametrize("host", HOSTS)
def test_the_authority_vouches_for_its_host_and_even_its_key_for_no_other(folder, host):
    tls.keep_current(folder, host, NOW)
    shake_hands(folder, host)
    signer = tls._authority(folder / f"authority-{host}.key", host, NOW)
    key = tls._read_key(folder / "server.key")
    for other in {*HOSTS, "192.0.2.8", "::1", "bank.example", "notkarte.example"} - {host}:
        issued = tls._new_certificate(key, other, *signer, NOW)
        (folder / "server.crt").write_bytes(issued.public_bytes(tls.PEM))
        with pytest.raises(ssl.SSLCertVerificationError, match="subtree violation"):
            shake_hands(folder, other)


def test_the_certificate_meets_apples_rules_and_only_the_owner_reads_keys(folder):
    tls.keep_current(folder, "karte.example", NOW)
    served = certificate(folder)
    extension = served.extensions.get_extension_for_class
    assert list(extension(x509.SubjectAlternativeName).value) == [x509.DNSName("karte.example")]
    assert list(extension(x509.ExtendedKeyUsage).value) == [ExtendedKeyUsageOID.SERVER_AUTH]
    assert served.not_valid_after_utc - served.not_valid_before_utc <= timedelta(days=825)
    assert served.signature_hash_algorithm.name == "sha256"
    keys = [each for each in folder.iterdir() if b"PRIVATE KEY" in each.read_bytes()]
    assert [each.stat().st_mode & 0o777 for each in keys] == [0o600, 0o600]


@pytest.mark.parametrize(("days", "is_renewed"), [(-3, True), (57, False), (58, True), (400, True)])
def test_it_is_renewed_with_thirty_days_left_under_the_same_authority(folder, days, is_renewed):
    tls.keep_current(folder, "localhost", NOW)
    before, authority = certificate(folder), certificate(folder, "ca.crt")
    tls.keep_current(folder, "localhost", NOW + timedelta(days=days))
    assert (certificate(folder) != before) is is_renewed
    assert certificate(folder, "ca.crt") == authority


def test_an_expired_authority_is_replaced_and_the_running_server_says_so(folder, capsys):
    tls.keep_current(folder, "localhost", NOW - timedelta(days=3660))
    serve_tls.renew("localhost", "https://localhost:8000")
    shake_hands(folder, "localhost")
    assert tls.fingerprint(folder) in capsys.readouterr().out


def test_a_damaged_authority_is_never_replaced_unasked(folder, capsys):
    tls.keep_current(folder, "localhost", NOW)
    (folder / "authority-localhost.key").write_text("cut short")
    with pytest.raises(Refusal, match=r"authority-localhost\.key"):
        tls.keep_current(folder, "localhost", NOW)
    serve_tls.renew("localhost", "https://localhost:8000")
    assert "could not be renewed" in capsys.readouterr().err
    shake_hands(folder, "localhost")


def test_a_changed_address_is_explained_and_the_old_one_keeps_its_authority(folder, settings):
    def start(host):
        said = "\n".join(serve_tls.prepare(host, host, f"https://{host}:8000"))
        settings.KARTE_URL = f"https://{host}:8000"
        shake_hands(folder, host)
        return said

    first, fingerprint = start("192.0.2.7"), tls.fingerprint(folder)
    assert start("192.0.2.7") == first
    moved = start("192.0.2.8")
    assert "The address was https://192.0.2.7:8000" in moved
    assert "must trust that of 192.0.2.8" in moved
    assert fingerprint not in moved
    assert fingerprint in start("192.0.2.7")


@pytest.mark.parametrize(
    ("text", "host"),
    [("Karte.Example.", "karte.example"), ("[2001:DB8:0::7]", "2001:db8::7"), ("pc-1", "pc-1")]
    + [(each, None) for each in ("", "::", "*.example", "../x", "a:80", "127.1", "fe80::1%eth0")],
)
def test_a_host_is_read_as_a_browser_writes_it(text, host):
    assert hosts.read_host(text) == host


@pytest.mark.parametrize(
    ("arguments", "named"),
    [([host], "--tls") for host in (*HOSTS, "0.0.0.0", "127.0.0.1.example")]
    + [(["0.0.0.0", "--tls"], "--host"), (["localhost", "--tls"], "KARTE_URL")],
)
def test_an_unsafe_way_to_serve_is_refused_before_anything_is_bound(
    arguments, named, monkeypatch, settings, capsys
):
    settings.KARTE_PUBLIC_URL = "https://karte.example"
    monkeypatch.setattr(serve, "_serve", lambda options: pytest.fail("It went on to serve"))
    assert main(["serve", "--host", *arguments]) == 1
    assert named in capsys.readouterr().err


def test_an_address_that_is_not_this_computers_is_refused_by_name(monkeypatch):
    def refuse(*_, **__):
        raise OSError(errno.EADDRNOTAVAIL, os.strerror(errno.EADDRNOTAVAIL))

    monkeypatch.setattr(socket, "create_server", refuse)
    with pytest.raises(Refusal, match=r"127\.0\.0\.2 is not an address of this computer"):
        serve._listen("127.0.0.2", 0)


def test_off_loopback_the_first_owner_is_made_by_command(db, client, settings):
    settings.KARTE_ON_LOOPBACK = False
    response = client.get("/sign-in/", follow=True)
    assert (response.status_code, "karte adduser" in response.text) == (403, True)
    assert "karte adduser" in serve._sign_in("192.0.2.7")


@pytest.mark.processes
def test_one_command_serves_https_and_renews_while_it_runs(karte):
    karte.env["KARTE_SWEEP_SECONDS"] = "0.5"
    url, folder = karte.serve("--host", "localhost", "--tls"), karte.data_dir / "tls"
    browser = Browser(url)
    browser.verify = str(folder / "ca.crt")
    offered = browser.open("/connect/anchor-karte.crt").text
    fingerprint = hashlib.sha256(ssl.PEM_cert_to_DER_cert(offered)).digest().hex(":").upper()
    assert fingerprint in karte.printed
    assert fingerprint not in browser.open("/connect/").text

    link = karte.run("adduser", "first@roads.example", "--role", "owner").stdout.split()[-1]
    assert link.startswith(f"{url}/")
    browser.headers["Origin"] = url
    form = urlsplit(browser.get(link).url).path
    browser.submit(form, new_password1=PASSWORD, new_password2=PASSWORD)
    assert fingerprint in browser.sign_in("first@roads.example").open("/connect/").text
    assert {each.name for each in browser.cookies if each.secure} == {"csrftoken", "sessionid"}

    def days_left():
        address = ("localhost", urlsplit(url).port)
        served = ssl.get_server_certificate(address, ca_certs=browser.verify)
        return (x509.load_pem_x509_certificate(served.encode()).not_valid_after_utc - NOW).days

    first = certificate(folder)
    tls.keep_current(folder, "localhost", NOW - timedelta(days=80))
    wait_for(lambda: days_left() > 80, "the renewal")
    assert certificate(folder) != first
