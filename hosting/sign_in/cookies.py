"""The server's cookies, and the key that signs them."""

import hmac
import os
import secrets
import tempfile
from pathlib import Path

from flask import Response, request

from hosting.config import Config
from reliability_core.store.permissions import KEY_FILE


def set_cookie(response: Response, config: Config, name: str, value: str, seconds: int) -> None:
    """Sets a cookie that no script can read and no other site's form can send. Zero seconds delete
    it."""
    response.set_cookie(
        name,
        value,
        max_age=seconds,
        path=config.url_prefix,
        secure=request.is_secure or (config.public_url or "").startswith("https:"),
        httponly=True,
        samesite="Lax",
    )


def digest(key: bytes, text: str) -> bytes:
    return hmac.digest(key, text.encode(errors="surrogatepass"), "sha256")


def cookie_key(directory: Path) -> bytes:
    """Returns the signing key. It is kept on disk, so that cookies hold across workers and
    restarts."""
    path, fresh = directory / KEY_FILE, secrets.token_bytes(32)
    try:
        if not path.exists():
            directory.mkdir(mode=0o700, parents=True, exist_ok=True)
            with tempfile.TemporaryDirectory(dir=directory) as scratch:
                draft = Path(scratch, path.name)
                draft.touch(mode=0o600)
                draft.write_bytes(fresh)
                os.link(draft, path)  # Appears whole, and never replaces another worker's.
    except OSError:
        pass  # Another worker came first, or the disk is full and this process keeps its own.
    return (path.read_bytes() if path.exists() else b"") or fresh
