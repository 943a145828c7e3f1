"""A stand-in for the agency's server, on loopback."""

import json
import threading
import zlib
from datetime import timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from django.utils import timezone

RAIN = "/amedas/data/latest_time.txt"


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        body = self.server.files.get(self.path)
        if callable(body):
            return body(self)
        tag = f'"{zlib.crc32(body or b"")}"'
        status = 404 if body is None else 304 if self.headers["If-None-Match"] == tag else 200
        self.server.asked.append((self.path, status))
        return self.answer(status, body if status == 200 else b"", {"ETag": tag})

    def answer(self, status, body=b"", headers=None):
        self.send_response(status)
        for header in ({"Content-Length": len(body)} | (headers or {})).items():
            self.send_header(*header)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


class Agency(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.url, self.files, self.asked = f"http://127.0.0.1:{self.server_port}", {}, []
        threading.Thread(target=self.serve_forever, args=[0.01], daemon=True).start()

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()

    def list(self, *links, feed="/eqvol.xml", age=timedelta(0)):
        """The links are in the order of their issue."""
        at = timezone.now() - age
        entries = [
            ("降灰予報（定時）", "/ash.xml"),
            *(("震源・震度に関する情報", it) for it in links),
        ]
        body = "".join(
            f"<entry><title>{title}</title>"
            f"<updated>{at + timedelta(seconds=index):%FT%TZ}</updated>"
            f'<link href="{link if "//" in link else self.url + link}"/></entry>'
            for index, (title, link) in enumerate(entries)
        )
        self.files[feed] = (
            f'<feed xmlns="http://www.w3.org/2005/Atom"><updated>{at:%FT%TZ}</updated>{body}</feed>'
        ).encode()

    def rain(self, hour, mm, quality=0):
        """At a station at 38°06′N 141°E. Another, far to the north, stays dry."""
        stations = {
            "1": {"kjName": "架空", "lat": [38, 6.0], "lon": [141, 0.0]},
            "2": {"kjName": "遠方", "lat": [45, 0.0], "lon": [141, 0.0]},
        }
        observed = {"1": {"precipitation24h": [mm, quality]}, "2": {"precipitation24h": [0.0, 0]}}
        self.files["/amedas/const/amedastable.json"] = json.dumps(stations).encode()
        self.files[f"/amedas/data/map/{hour:%Y%m%d%H}0000.json"] = json.dumps(observed).encode()
        self.files[RAIN] = (hour + timedelta(minutes=10)).isoformat().encode()
