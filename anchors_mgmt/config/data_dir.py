"""The folder that holds the embedded store, the media, the queue and the secret key."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path

import platformdirs


def prepare_data_dir() -> Path:
    chosen = os.environ.get("KARTE_DATA_DIR") or platformdirs.user_data_dir("anchor-karte")
    folder = Path(chosen).expanduser().resolve()
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    for name in ("media", "queue"):
        (folder / name).mkdir(exist_ok=True)
    return folder


def secret_key(folder: Path) -> str:
    path = folder / "secret_key"
    if not path.exists():
        # Linked into place whole, so that processes starting together agree on one key.
        with tempfile.NamedTemporaryFile("w", dir=folder) as draft, suppress(FileExistsError):
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            os.link(draft.name, path)
    return path.read_text().strip()


def last_served_url(folder: Path) -> str:
    path = folder / "url"
    return path.read_text().strip() if path.exists() else "http://127.0.0.1:8000"


def remember_served_url(folder: Path, url: str) -> None:
    """So that links in mails, and from other commands, point at the running server."""
    (folder / "url").write_text(url)
