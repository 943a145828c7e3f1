"""Settings, from the environment. docs/operation.md lists the variables."""

from datetime import timedelta
from importlib.util import find_spec
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import django_stubs_ext
import environ
from csp.constants import NONE, SELF

from anchors_mgmt import translations
from anchors_mgmt.config import api_settings, data_dir, hosts, production

django_stubs_ext.monkeypatch()
env = environ.Env()

PACKAGE_DIR = Path(__file__).resolve().parent.parent
IS_CHECKOUT = not (PACKAGE_DIR / "templates").is_dir()
KARTE_DOCS_DIR = (PACKAGE_DIR.parent if IS_CHECKOUT else PACKAGE_DIR) / "docs"
KARTE_DATA_DIR = data_dir.prepare_data_dir()

# --- Where it is served

KARTE_PUBLIC_URL = env.str("KARTE_URL", "").rstrip("/")
KARTE_URL = KARTE_PUBLIC_URL or data_dir.last_served_url(KARTE_DATA_DIR)
DEBUG = env.bool("KARTE_DEBUG", False)
SECRET_KEY = env.str("KARTE_SECRET_KEY", "") or data_dir.secret_key(KARTE_DATA_DIR)
_HOST = urlsplit(KARTE_URL).hostname or "localhost"
ALLOWED_HOSTS = ["127.0.0.1", "localhost", hosts.as_in_url(_HOST)]
KARTE_ON_LOOPBACK = hosts.is_loopback(_HOST)
CSRF_TRUSTED_ORIGINS = [KARTE_URL]
if KARTE_PUBLIC_URL.startswith("https:"):
    vars().update(production.HTTPS_SETTINGS)
KARTE_TLS_DIR = KARTE_DATA_DIR / "tls"
# Set by `karte serve --tls` for its own processes. No HSTS: a new phone must get past one warning.
KARTE_SERVES_TLS = env.bool("KARTE_SERVES_TLS", False)
if KARTE_SERVES_TLS:
    SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
ROOT_URLCONF = "anchors_mgmt.config.urls"

INSTALLED_APPS = [
    "anchors_mgmt.config",
    "anchors_mgmt.ui",
    "anchors_mgmt.accounts",
    "anchors_mgmt.register",
    "anchors_mgmt.jobs",
    "anchors_mgmt.reports",
    "anchors_mgmt.calculators",
    "anchors_mgmt.api",
    "inspections",
    "inspections.planning",
    "inspections.exchange",
    "inspections.field",
    "inspections.design",
    "inspections.owner_forms",
    "inspections.filing",
    "inspections.papers",
    "inspections.events",
    "lcc",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "axes",
    "bootstrap",
    "django_filters",
    "django_htmx",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "rest_framework",
]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "anchors_mgmt.config.request_log.log_requests",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "anchors_mgmt.api.addresses.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "anchors_mgmt.accounts.middleware.MemberLanguageMiddleware",
    "anchors_mgmt.accounts.middleware.SignInRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "axes.middleware.AxesMiddleware",
]

# --- Store

DATABASES: dict[str, dict[str, Any]] = {
    "default": env.db_url_config(env.str("DATABASE_URL"))
    if env.str("DATABASE_URL", "")
    else {"ENGINE": "django.db.backends.sqlite3", "NAME": KARTE_DATA_DIR / "karte.sqlite3"}
}
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    DATABASES["default"]["OPTIONS"] = {
        "init_command": "PRAGMA journal_mode=WAL",
        # A deferred transaction that later writes fails at once instead of waiting its turn.
        "transaction_mode": "IMMEDIATE",
        "timeout": 60,
    }
else:
    _GIVEN = DATABASES["default"].get("OPTIONS", {})
    DATABASES["default"]["OPTIONS"] = production.POSTGRESQL_DEADLINES | _GIVEN
DATABASES["default"] |= {"CONN_MAX_AGE": 300, "CONN_HEALTH_CHECKS": True}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
_MEDIA = env.str("KARTE_MEDIA", "")
MEDIA_ROOT = Path(_MEDIA) if _MEDIA and "://" not in _MEDIA else KARTE_DATA_DIR / "media"
STORAGES = {
    "default": production.media_storage(_MEDIA),
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}
DATA_UPLOAD_MAX_NUMBER_FIELDS = 10_000
KARTE_BACKUP_DIR = env.str("KARTE_BACKUP_DIR", "")
KARTE_BACKUP_DAYS = max(env.int("KARTE_BACKUP_DAYS", 7), 1)
KARTE_BACKUP_MONTHS = max(env.int("KARTE_BACKUP_MONTHS", 3), 0)

# --- Signing in

AUTH_USER_MODEL = "accounts.Member"
AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    "django.contrib.auth.backends.ModelBackend",
]
AUTH_PASSWORD_VALIDATORS = [
    {
        "NAME": "django.contrib.auth.password_validation.MinimumLengthValidator",
        "OPTIONS": {"min_length": 10},
    },
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]
LOGIN_URL = LOGOUT_REDIRECT_URL = "sign-in"
LOGIN_REDIRECT_URL = "home"
AXES_FAILURE_LIMIT = 10
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_USERNAME_FORM_FIELD = "username"
AXES_USERNAME_CALLABLE = "anchors_mgmt.accounts.forms.address_tried"
AXES_CLIENT_IP_CALLABLE = "anchors_mgmt.accounts.forms.visitor_address"
AXES_RESET_ON_SUCCESS = True
# Or every try during the lock, even with the right password, would start it again.
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_LOCKOUT_TEMPLATE = "accounts/locked.html"
CSRF_FAILURE_VIEW = "anchors_mgmt.ui.views.expired_form"

# --- Pages

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [(PACKAGE_DIR.parent if IS_CHECKOUT else PACKAGE_DIR) / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": [
                "django.templatetags.i18n",
                "django.templatetags.static",
                "anchors_mgmt.ui.extras",
                "anchors_mgmt.ui.filters",
            ],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "anchors_mgmt.accounts.access.actor_context",
                "inspections.reminders.views.unread_context",
            ],
        },
    }
]
FORM_RENDERER = "anchors_mgmt.ui.forms.Renderer"
STATIC_URL = "/static/"
# Served from the installed packages, so no collectstatic step is needed.
WHITENOISE_USE_FINDERS = True
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [SELF],
        "img-src": [SELF, "data:"],
        "base-uri": [NONE],
        "object-src": [NONE],
        "form-action": [SELF],
        "frame-ancestors": [NONE],
    }
}
# Leaflet's files only: its app would ask for GDAL.
STATICFILES_DIRS = [Path(str(find_spec("leaflet").origin)).parent / "static"]  # type: ignore[union-attr]
if _decoder := find_spec("lona_html5_qrcode"):
    STATICFILES_DIRS.append(Path(str(_decoder.origin)).parent / "static")
KARTE_MAP_TILES = env.str("KARTE_MAP_TILES", "")
KARTE_MAP_CREDIT = env.str("KARTE_MAP_CREDIT", "")
KARTE_PDF_FONT = env.str("KARTE_PDF_FONT", "")

LANGUAGE_CODE = "ja"
LANGUAGES = [("ja", "日本語"), ("en", "English")]
LOCALE_PATHS = [translations.LOCALE_DIR]
TIME_ZONE = "Asia/Tokyo"
if IS_CHECKOUT:
    translations.compile_if_stale()

REST_FRAMEWORK = api_settings.REST_FRAMEWORK
SPECTACULAR_SETTINGS = api_settings.SPECTACULAR_SETTINGS

# --- Mail

EMAIL_BACKEND = "anchors_mgmt.accounts.mail.FolderBackend"
KARTE_MAIL_DIR = KARTE_DATA_DIR / "mail"
if env.str("EMAIL_URL", ""):
    vars().update(env.email_url("EMAIL_URL"))
EMAIL_TIMEOUT = 20
DEFAULT_FROM_EMAIL = env.str("KARTE_FROM_EMAIL", "Anchor Karte <karte@localhost>")

# --- Background work

CELERY_BROKER_URL = env.str("CELERY_BROKER_URL", "") or "filesystem://"
CELERY_BROKER_TRANSPORT_OPTIONS: dict[str, Any] = {
    # The database remembers the work, so a page need not wait for a broker that is away.
    "max_retries": 1,
    "interval_start": 0,
    # kombu sets none. A worker's poll takes one second, so these must be longer.
    "socket_connect_timeout": 2,
    "socket_timeout": 2,
    "socket_keepalive": True,
}
if CELERY_BROKER_URL.startswith("filesystem:"):
    CELERY_BROKER_TRANSPORT = "anchors_mgmt.config.file_queue:Transport"
    CELERY_BROKER_TRANSPORT_OPTIONS |= {
        "folder": str(KARTE_DATA_DIR / "queue"),
        "polling_interval": 0.2,
    }
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_TASK_DEFAULT_QUEUE = env.str("KARTE_QUEUE", "karte")
CELERY_TASK_IGNORE_RESULT = True
CELERY_TASK_PUBLISH_RETRY = False
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_TIMEZONE = TIME_ZONE
CELERY_IMPORTS = [
    "anchors_mgmt.backup.schedule",
    "anchors_mgmt.jobs.tasks",
    "inspections.assessment.sweep",
    "inspections.events.feeds",
    "inspections.reminders.tasks",
]
# Sweeps need no memory of their last run, so beat keeps no file and two can run side by side.
CELERY_BEAT_SCHEDULER = "celery.beat:Scheduler"
KARTE_LEASE_SECONDS = env.float("KARTE_LEASE_SECONDS", 120)
KARTE_SWEEP_SECONDS = env.float("KARTE_SWEEP_SECONDS", 60)
KARTE_QUAKE_FEEDS = env.str("KARTE_QUAKE_FEEDS", "").replace(",", " ").split()
KARTE_RAIN_FEED = env.str("KARTE_RAIN_FEED", "").strip()
_FETCHING = ["events.fetch"] if KARTE_QUAKE_FEEDS or KARTE_RAIN_FEED else []
_BACKING_UP = ["backup.sweep"] if KARTE_BACKUP_DIR else []
CELERY_BEAT_SCHEDULE = {
    task: {
        "task": task,
        "schedule": KARTE_SWEEP_SECONDS,
        "options": {"expires": KARTE_SWEEP_SECONDS * 5},
    }
    for task in ("jobs.sweep", "assessment.sweep", "reminders.sweep", *_FETCHING, *_BACKING_UP)
}

# --- What the lower apps call in the upper ones

KARTE_REASSESS = "inspections.assessment.store.reassess"
KARTE_FAILED_TESTS = "inspections.design.standing.failed_tests"

LOGGING = production.logging_settings(
    env.str("KARTE_LOG_FORMAT", "") == "json", env.str("KARTE_LOG_LEVEL", "WARNING").upper()
)
