"""Settings that matter once the product is published."""

from typing import Any
from urllib.parse import parse_qsl, urlsplit

from django.core.exceptions import ImproperlyConfigured

YEAR_SECONDS = 365 * 24 * 3600

# The proxy must set X-Forwarded-Proto itself, and the server must be reachable only through it.
HTTPS_SETTINGS: dict[str, Any] = {
    "SESSION_COOKIE_SECURE": True,
    "CSRF_COOKIE_SECURE": True,
    "SECURE_PROXY_SSL_HEADER": ("HTTP_X_FORWARDED_PROTO", "https"),
    "SECURE_SSL_REDIRECT": True,
    "SECURE_REDIRECT_EXEMPT": [r"^healthz$"],
    "SECURE_HSTS_SECONDS": YEAR_SECONDS,
    "SECURE_HSTS_INCLUDE_SUBDOMAINS": True,
    # Preloading binds a whole domain for years, which is its owner's decision and not ours.
    "SILENCED_SYSTEM_CHECKS": ["security.W021"],
}

# libpq waits two minutes to connect, and two hours to notice a server that has gone.
POSTGRESQL_DEADLINES = {
    "connect_timeout": 10,
    "keepalives_idle": 15,
    "keepalives_interval": 5,
    "keepalives_count": 3,
}


def media_storage(place: str) -> dict[str, Any]:
    """For a folder, or for s3://bucket/prefix?endpoint_url=…&region_name=…"""
    if "://" not in place:
        return {"BACKEND": "django.core.files.storage.FileSystemStorage"}
    parts = urlsplit(place)
    if parts.scheme != "s3":
        raise ImproperlyConfigured("KARTE_MEDIA is a folder or an s3:// address.")
    options = {"bucket_name": parts.netloc, "location": parts.path.strip("/")}
    return {
        "BACKEND": "anchors_mgmt.media.s3.S3Storage",
        "OPTIONS": options | dict(parse_qsl(parts.query)),
    }


def logging_settings(as_json: bool, level: str) -> dict[str, Any]:
    plain = {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}
    structured = plain | {"()": "pythonjsonlogger.json.JsonFormatter"}
    quiet = ("axes", "django.request", "fontTools", "kombu", "weasyprint.progress")
    return {
        "version": 1,
        "disable_existing_loggers": False,
        "formatters": {"chosen": structured if as_json else plain},
        "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "chosen"}},
        "root": {"handlers": ["stderr"], "level": level},
        "loggers": {name: {"level": "ERROR"} for name in quiet},
    }
