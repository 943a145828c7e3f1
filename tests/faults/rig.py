"""A real server whose parts a test can kill or take away. All of them are the test's own."""

import select
import socket
import sqlite3
import threading
from contextlib import closing, contextmanager, suppress
from urllib.parse import urlsplit

import psutil
import psycopg

from tests.processes import PASSWORD, Browser, wait_for


class Relay:
    """Stands between the product and Redis, so that the broker can go without stopping Redis."""

    def __init__(self, target):
        self._target, self.is_up = (target.hostname, target.port or 6379), True
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.url = target._replace(netloc=f"127.0.0.1:{self._listener.getsockname()[1]}").geturl()
        threading.Thread(target=self._accept, daemon=True).start()

    def _accept(self):
        with suppress(OSError):
            while True:
                threading.Thread(
                    target=self._pass, args=self._listener.accept()[:1], daemon=True
                ).start()

    def _pass(self, near):
        with near, socket.create_connection(self._target) as far, suppress(OSError):
            while self.is_up:
                for source in select.select([near, far], [], [], 0.05)[0]:
                    if not (data := source.recv(65536)):
                        return
                    (far if source is near else near).sendall(data)

    def close(self):
        self.is_up = False
        self._listener.close()


class Rig:
    def __init__(self, karte, mail_server):
        self.karte, self.mail_server, self.relay = karte, mail_server, None
        karte.env |= {
            "EMAIL_URL": mail_server.url,
            "KARTE_SWEEP_SECONDS": "0.5",
            "KARTE_LEASE_SECONDS": "3",
        }
        if karte.env.get("CELERY_BROKER_URL", "").startswith("redis"):
            self.relay = karte.enter_context(
                closing(Relay(urlsplit(karte.env["CELERY_BROKER_URL"])))
            )
            karte.env["CELERY_BROKER_URL"] = self.relay.url
        self.url = karte.serve()
        self.owner = Browser(self.url)
        self.owner.open("/setup/")
        self.owner.submit(
            "/setup/", organisation="Roads", email="chief@roads.example", password=PASSWORD
        )

    def another_browser(self):
        return Browser(self.url).sign_in("chief@roads.example")

    def one(self, query):
        """Looks into the store from outside."""
        url = self.karte.env.get("DATABASE_URL")
        connection = (
            psycopg.connect(url) if url else sqlite3.connect(self.karte.data_dir / "karte.sqlite3")
        )
        with closing(connection):
            return connection.execute(query).fetchone()[0]

    def until(self, query):
        return wait_for(lambda: self.one(query), query)

    def programs(self, word):
        """Those that the server started."""
        found = []
        for child in psutil.Process(self.karte.server.pid).children():
            with suppress(psutil.Error):
                found += [child] if word in child.cmdline() else []
        return found

    def kill_workers(self):
        """As the kernel does when memory runs out: no chance to tidy up."""
        for process in self.programs("worker"):
            process.kill()

    @contextmanager
    def broker_away(self):
        queue = self.karte.data_dir / "queue"
        if self.relay:
            self.relay.is_up = False
        else:
            queue.rename(queue.with_name("away"))
            queue.touch()
        try:
            yield
        finally:
            if self.relay:
                self.relay.is_up = True
            else:
                queue.unlink()
                queue.with_name("away").rename(queue)
