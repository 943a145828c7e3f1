"""Names and addresses that the server can be reached by. Nothing here looks one up."""

import re
from ipaddress import ip_address

_LABEL = r"(?!-)[a-z0-9-]{1,63}(?<!-)"
# A browser reads a name that ends in a number as an address.
_NAME = re.compile(rf"({_LABEL}\.)*(?!(\d+|0x[0-9a-f]*)$){_LABEL}")


def read_host(text: str) -> str | None:
    """As a browser would write it, or None for what names no single machine."""
    try:
        address = ip_address(text.strip("[]"))
    except ValueError:
        name = text.lower().removesuffix(".")
        return name if _NAME.fullmatch(name) else None
    is_unusable = address.is_unspecified or address.is_multicast or "%" in text
    return None if is_unusable or getattr(address, "ipv4_mapped", None) else str(address)


def is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def as_in_url(host: str) -> str:
    return f"[{host}]" if ":" in host else host
