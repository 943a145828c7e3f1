"""The certificate authority of `karte serve --tls`, which can vouch for one host and no other."""

import ipaddress
import tempfile
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.x509.oid import ExtendedKeyUsageOID, NameOID
from django.utils.translation import gettext as _

from anchors_mgmt.refusal import Refusal

AUTHORITY, CERTIFICATE, KEY = "ca.crt", "server.crt", "server.key"
AUTHORITY_LIFE = timedelta(days=3650)
CERTIFICATE_LIFE = timedelta(days=90)
RENEWED_WITH = timedelta(days=30)
# A phone's clock may be behind ours.
BACKDATED_BY = timedelta(days=2)
# Reserved by RFC 2606. A form of name that no constraint mentions would be unlimited.
NO_NAME = "invalid"

Key = ec.EllipticCurvePrivateKey
PEM = serialization.Encoding.PEM


def keep_current(folder: Path, host: str, now: datetime) -> None:
    """Makes what is missing and renews what is due."""
    folder.mkdir(mode=0o700, exist_ok=True)
    authority_key, authority = _authority(folder / f"authority-{host}.key", host, now)
    if _read_certificate(folder / AUTHORITY) != authority:
        _write(folder / AUTHORITY, authority.public_bytes(PEM), 0o644)
    # The key stays, so a renewal replaces one file and no connection meets half a pair.
    if not (key := _read_key(folder / KEY)):
        key = ec.generate_private_key(ec.SECP256R1())
        _write(folder / KEY, _pem_of(key))
    if not _is_fit(_read_certificate(folder / CERTIFICATE), key, authority, now):
        certificate = _new_certificate(key, host, authority_key, authority, now)
        _write(folder / CERTIFICATE, certificate.public_bytes(PEM), 0o644)


def fingerprint(folder: Path) -> str | None:
    """Of the authority in use, in the form that phones show."""
    authority = _read_certificate(folder / AUTHORITY)
    return authority.fingerprint(hashes.SHA256()).hex(":").upper() if authority else None


def _authority(path: Path, host: str, now: datetime) -> tuple[Key, x509.Certificate]:
    """Each host's is kept, so phones still trust an address that the server returns to."""
    key, authority = _read_key(path), _read_certificate(path)
    if key and authority:
        if now < authority.not_valid_after_utc:
            return key, authority
    elif path.exists():
        message = _("%(file)s is damaged. Restore it, or delete it and connect each phone again.")
        raise Refusal(message % {"file": path})
    key = ec.generate_private_key(ec.SECP256R1())
    authority = _new_authority(key, host, now)
    _write(path, _pem_of(key) + authority.public_bytes(PEM))
    return key, authority


def _is_fit(
    certificate: x509.Certificate | None, key: Key, authority: x509.Certificate, now: datetime
) -> bool:
    return (
        certificate is not None
        and certificate.issuer == authority.subject
        and certificate.public_key() == key.public_key()
        and certificate.not_valid_before_utc <= now < certificate.not_valid_after_utc - RENEWED_WITH
    )


def _new_authority(key: Key, host: str, now: datetime) -> x509.Certificate:
    # The key's id tells two authorities for one host apart.
    key_id = x509.SubjectKeyIdentifier.from_public_key(key.public_key()).digest.hex()
    name = _name(f"Anchor Karte {host[:40]} {key_id[:8]}")
    return (
        _draft(name, key, now, AUTHORITY_LIFE)
        .issuer_name(name)
        .add_extension(x509.BasicConstraints(ca=True, path_length=0), critical=True)
        .add_extension(_key_usage(is_authority=True), critical=True)
        .add_extension(_constraints(host), critical=True)
        .sign(key, hashes.SHA256())
    )


def _constraints(host: str) -> x509.NameConstraints:
    no_mail = x509.RFC822Name(NO_NAME)
    if isinstance(_subject_name(host), x509.IPAddress):
        address = x509.IPAddress(ipaddress.ip_network(host))
        return x509.NameConstraints([address, x509.DNSName(NO_NAME), no_mail], None)
    every_address = [x509.IPAddress(ipaddress.ip_network(each)) for each in ("0.0.0.0/0", "::/0")]
    return x509.NameConstraints([x509.DNSName(host), no_mail], every_address)


def _new_certificate(
    key: Key, host: str, authority_key: Key, authority: x509.Certificate, now: datetime
) -> x509.Certificate:
    signer = x509.AuthorityKeyIdentifier.from_issuer_public_key(authority_key.public_key())
    return (
        _draft(_name("Anchor Karte server"), key, now, CERTIFICATE_LIFE)
        .issuer_name(authority.subject)
        .add_extension(x509.BasicConstraints(ca=False, path_length=None), critical=True)
        .add_extension(_key_usage(is_authority=False), critical=True)
        .add_extension(x509.SubjectAlternativeName([_subject_name(host)]), critical=False)
        .add_extension(signer, critical=False)
        .sign(authority_key, hashes.SHA256())
    )


def _draft(name: x509.Name, key: Key, now: datetime, life: timedelta) -> x509.CertificateBuilder:
    return (
        x509.CertificateBuilder()
        .subject_name(name)
        .public_key(key.public_key())
        .serial_number(x509.random_serial_number())
        .not_valid_before(now - BACKDATED_BY)
        .not_valid_after(now - BACKDATED_BY + life)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(key.public_key()), critical=False)
        .add_extension(x509.ExtendedKeyUsage([ExtendedKeyUsageOID.SERVER_AUTH]), critical=False)
    )


def _name(text: str) -> x509.Name:
    return x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, text)])


def _subject_name(host: str) -> x509.GeneralName:
    try:
        return x509.IPAddress(ipaddress.ip_address(host))
    except ValueError:
        return x509.DNSName(host)


def _key_usage(*, is_authority: bool) -> x509.KeyUsage:
    return x509.KeyUsage(
        digital_signature=not is_authority,
        key_cert_sign=is_authority,
        crl_sign=is_authority,
        content_commitment=False,
        key_encipherment=False,
        data_encipherment=False,
        key_agreement=False,
        encipher_only=False,
        decipher_only=False,
    )


def _pem_of(key: Key) -> bytes:
    return key.private_bytes(PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())


def _read_key(path: Path) -> Any:
    try:
        return serialization.load_pem_private_key(path.read_bytes(), None)
    except (FileNotFoundError, ValueError):
        return None


def _read_certificate(path: Path) -> x509.Certificate | None:
    try:
        return x509.load_pem_x509_certificate(path.read_bytes())
    except (FileNotFoundError, ValueError):
        return None


def _write(path: Path, content: bytes, mode: int = 0o600) -> None:
    """Whole or not at all, and never readable by others on the way."""
    with tempfile.TemporaryDirectory(dir=path.parent) as private:
        draft = Path(private, "draft")
        draft.write_bytes(content)
        draft.chmod(mode)
        draft.replace(path)
