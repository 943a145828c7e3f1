"""Runs the product as its users do. With DATABASE_URL and CELERY_BROKER_URL, on those servers."""

import asyncio
import email
import email.policy
import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import time
import uuid
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from urllib.parse import urlsplit

import psycopg
import redis
import requests
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import MISSING

PATIENCE_SECONDS = 180
PASSWORD = "steep-slope-42"


def wait_for(condition, what):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (found := condition()):
        assert time.monotonic() < deadline, f"Gave up waiting for {what}"
        time.sleep(0.1)
    return found


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def read_mail(raw):
    return email.message_from_bytes(raw, policy=email.policy.default)


@contextmanager
def _own_database(server_url, name, template):
    parts = urlsplit(server_url)
    with psycopg.connect(parts._replace(path="/postgres").geturl(), autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name} TEMPLATE {template}")
        try:
            yield parts._replace(path=f"/{name}").geturl()
        finally:
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")


def chromium_path():
    names = ("chromium", "chromium-browser", "google-chrome")
    return os.environ.get("KARTE_CHROMIUM") or next(filter(None, map(shutil.which, names)))


class Installation(ExitStack):
    """Its store is empty, or a copy of the database of `like`, which is quicker than migrating."""

    def __init__(self, folder, program=None, like=None):
        super().__init__()
        folder.mkdir(exist_ok=True)
        self.folder, self.data_dir = folder, folder / "data"
        self.program = program or Path(sys.executable).with_name("karte")
        self.name = name = f"karte_test_{uuid.uuid4().hex}"
        # Without bytecode, every start would compile Django again.
        inherited = ("DJANGO_SETTINGS_MODULE", "PYTHONPATH", "PYTHONDONTWRITEBYTECODE", "PYTEST")
        self.env = {
            key: value for key, value in os.environ.items() if not key.startswith(inherited)
        }
        self.env |= {"KARTE_DATA_DIR": str(self.data_dir), "KARTE_QUEUE": name, "LANGUAGE": "en"}
        if self.env.get("DATABASE_URL", "").startswith("postgres"):
            self.env["DATABASE_URL"] = self.enter_context(
                _own_database(self.env["DATABASE_URL"], name, like.name if like else "template1")
            )
        else:
            self.env.pop("DATABASE_URL", None)
            if like:
                self.data_dir.mkdir(mode=0o700)
                for file in like.data_dir.glob("karte.sqlite3*"):
                    shutil.copy(file, self.data_dir)
        if self.env.get("CELERY_BROKER_URL", "").startswith("redis"):
            broker = self.enter_context(redis.Redis.from_url(self.env["CELERY_BROKER_URL"]))
            self.callback(broker.delete, name, f"_kombu.binding.{name}")

    def run(self, *arguments, status=0, stdin=None):
        done = subprocess.run(
            [self.program, *map(str, arguments)],
            cwd=self.folder,
            env=self.env,
            input=stdin,
            capture_output=True,
            text=True,
            timeout=PATIENCE_SECONDS,
        )
        assert done.returncode == status, done.stderr
        assert "Traceback" not in done.stderr, done.stderr
        return done

    def serve(self, *arguments):
        """Gives the URL. `self.server` is the process, and `self.printed` what it printed."""
        out, self.log = self.folder / "serve.out", self.folder / "serve.err"
        with out.open("w") as stdout, self.log.open("w") as stderr:
            command = [self.program, "serve", "--port", "0", *arguments]
            self.server = subprocess.Popen(
                command,
                cwd=self.folder,
                env=self.env,
                stdout=stdout,
                stderr=stderr,
                process_group=0,
            )
        self.callback(self._kill, self.server)
        wait_for(
            lambda: out.read_text().count("\n") > 1 or self.server.poll() is not None, "the URL"
        )
        assert self.server.poll() is None, self.log.read_text()
        self.printed = out.read_text()
        return re.search(r"https?://[\w.]+:\d+", self.printed)[0]

    def stop(self):
        self.server.terminate()
        return self.server.wait(PATIENCE_SECONDS)

    @staticmethod
    def _kill(server):
        """Its own process group, without the seconds that an orderly stop takes."""
        if server.poll() is None:
            os.killpg(server.pid, signal.SIGKILL)
            server.wait()

    def mails(self):
        return [read_mail(path.read_bytes()) for path in sorted(self.data_dir.glob("mail/*"))]


class MailServer:
    """A real SMTP server on loopback. It can be left and entered again on the same port."""

    def __init__(self):
        self.received, self.port = [], free_port()
        self.url = f"smtp://127.0.0.1:{self.port}"
        # While it stalls, it reads a message and never answers.
        self.stalls, self.stalled = False, 0
        # What it answers to a sender or a recipient, by address.
        self.replies, self.asked = {}, []

    def __enter__(self):
        self._controller = Controller(self, hostname="127.0.0.1", port=self.port, ready_timeout=60)
        self._controller.start()
        return self

    def __exit__(self, *_):
        self._controller.stop()

    async def handle_MAIL(self, server, session, envelope, address, options):
        return self.replies.get(address, MISSING)

    async def handle_RCPT(self, server, session, envelope, address, options):
        self.asked.append(address)
        return self.replies.get(address, MISSING)

    async def handle_DATA(self, server, session, envelope):
        if self.stalls:
            self.stalled += 1
            await asyncio.Event().wait()
        self.received.append(read_mail(envelope.content))
        return "250 OK"


class SilentServer:
    """Takes connections on loopback and never answers, as a frozen server does."""

    def __enter__(self):
        self._listener = socket.create_server(("127.0.0.1", 0))
        self._listener.setblocking(False)
        self.address = f"127.0.0.1:{self._listener.getsockname()[1]}"
        self._calls = 0
        return self

    def __exit__(self, *_):
        self._listener.close()

    def calls(self):
        with suppress(BlockingIOError):
            while True:
                self._listener.accept()[0].close()
                self._calls += 1
        return self._calls


class Browser(requests.Session):
    def __init__(self, url):
        super().__init__()
        self.url, self.trust_env = url, False
        self.headers["Accept-Language"] = "en"

    def open(self, path):
        return self.get(self.url + path, timeout=120)

    def submit(self, path, files=None, follow=True, **values):
        values["csrfmiddlewaretoken"] = self.cookies["csrftoken"]
        return self.post(self.url + path, values, files=files, allow_redirects=follow, timeout=120)

    def field(self, path, name):
        return re.search(f'name="{name}" value="([^"]*)"', self.open(path).text)[1]

    def sign_in(self, email):
        self.open("/sign-in/")
        self.submit("/sign-in/", username=email, password=PASSWORD)
        return self
