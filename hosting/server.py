"""Runs the app in waitress until it is told to stop, then finishes the requests in progress."""

import errno
import logging
import signal
import socket
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from flask import Flask
from waitress import wasyncore
from waitress.channel import HTTPChannel
from waitress.server import create_server

from hosting.bodies import MAX_REQUEST_BYTES
from hosting.config import Config
from hosting.early_refusal import Channel
from reliability_core.errors import InputError

THREADS = 8
# A browser holds up to six, so waitress's default of 100 is too few for one large meeting.
CONNECTIONS = 400
# A connection may have a body spooled to disk. The rest is for the database, pipes and assets.
_FILES_PER_CONNECTION, _OTHER_FILES = 2, 8 * THREADS
# Less than the ten seconds after which Docker kills the process.
GRACE_SECONDS = 8
_TICK_SECONDS = 0.2
# Windows cannot deliver SIGTERM. A program there stops another with Ctrl+Break, which is SIGBREAK.
_STOP_SIGNALS = ("SIGTERM", "SIGINT", "SIGBREAK")

log = logging.getLogger("faultcast.server")


def listen(config: Config) -> socket.socket:
    family = socket.AF_INET6 if ":" in config.host else socket.AF_INET
    try:
        return socket.create_server((config.host, config.port), family=family)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise InputError(
                f"Port {config.port} is taken, perhaps by another Faultcast. "
                "Stop that program, or choose another port with --port."
            ) from error
        raise InputError(
            f"Cannot listen on {config.host}, port {config.port}: {error.strerror}. "
            "Check --host and --port."
        ) from error


def address(config: Config, listener: socket.socket) -> str:
    """Where a browser on this machine finds the dashboard."""
    host = {"": "127.0.0.1", "0.0.0.0": "127.0.0.1", "::": "::1"}.get(config.host, config.host)
    host = f"[{host}]" if ":" in host else host
    return f"http://{host}:{listener.getsockname()[1]}{config.url_prefix}"


def run(app: Flask, listener: socket.socket, ready: Callable[[], None]) -> None:
    channels: dict[int, Any] = {}
    server: Any = create_server(app, channels, sockets=[listener], **_settings())
    server.channel_class = Channel
    signals: list[int] = []
    for name in _STOP_SIGNALS:
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), lambda received, _: signals.append(received))
    ready()

    # waitress's own loop would drop the answers that are under way when it stops.
    while not signals:
        wasyncore.loop(_TICK_SECONDS, use_poll=True, map=channels, count=1)
    log.info("Stopping")
    wasyncore.dispatcher.close(channels[listener.fileno()])
    deadline = time.monotonic() + GRACE_SECONDS
    while len(signals) == 1 and time.monotonic() < deadline and _busy(channels):
        wasyncore.loop(_TICK_SECONDS, use_poll=True, map=channels, count=1)
    server.task_dispatcher.shutdown(timeout=1)
    wasyncore.close_all(channels)
    log.info("Stopped")


def _busy(channels: dict[int, Any]) -> bool:
    """Whether any request is still arriving, being worked on or being answered."""
    return any(
        channel.request or channel.requests or channel.total_outbufs_len
        for channel in channels.values()
        if isinstance(channel, HTTPChannel)
    )


def _connection_limit() -> int:
    """Raises the limit on open files if it can, and returns how many connections that limit
    allows."""
    if sys.platform == "win32":
        return CONNECTIONS
    import resource

    wanted = CONNECTIONS * _FILES_PER_CONNECTION + _OTHER_FILES
    limits = resource.getrlimit(resource.RLIMIT_NOFILE)
    files, most = (wanted if each == resource.RLIM_INFINITY else each for each in limits)
    if files < wanted:
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (min(wanted, most), limits[1]))
            files = most
    if files >= wanted:
        return CONNECTIONS
    connections = max((files - _OTHER_FILES) // _FILES_PER_CONNECTION, THREADS)
    log.warning("A limit of %d open files allows only %d connections", files, connections)
    return connections


def _settings() -> dict[str, Any]:
    return {
        "threads": THREADS,
        "connection_limit": _connection_limit(),
        "max_request_body_size": MAX_REQUEST_BYTES,
        "recv_bytes": 2**18,
        "outbuf_overflow": 2**23,  # Larger answers go by a temporary file, which a full disk stops.
        "ident": "Faultcast",
        "clear_untrusted_proxy_headers": False,  # trusted_proxy.py decides whom to believe.
    }
