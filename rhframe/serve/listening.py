"""The socket, and the server on it."""

from __future__ import annotations

import errno
import logging
import os
import socket
from collections.abc import Sequence
from ipaddress import ip_address

import uvicorn
from starlette.types import ASGIApp

from rhframe.base.errors import SetupError
from rhframe.serve.guard import Access

PORT = 8000


def listen(host: str, port: int | None) -> socket.socket:
    """With no `port` it takes the usual one, or any other if that is in use."""
    try:
        try:
            return _bound(host, PORT if port is None else port)
        except OSError as error:
            if port is not None or error.errno != errno.EADDRINUSE:
                raise
            return _bound(host, 0)
    except (OSError, UnicodeError) as error:
        cause = getattr(error, "strerror", None) or error
        raise SetupError(
            f"Cannot listen on {host}, port {PORT if port is None else port} ({cause}). "
            "Choose another --port or --host."
        ) from None


def _bound(host: str, port: int) -> socket.socket:
    # With the protocol spelt out, asyncio turns off the delay that TCP puts on small answers.
    choices = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM, proto=socket.IPPROTO_TCP)
    family, kind, protocol, _, address = min(choices, key=lambda choice: choice[0] != socket.AF_INET)
    listener = socket.socket(family, kind, protocol)
    try:
        if os.name == "posix":
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        listener.bind(address)
        listener.listen()
    except OSError:
        listener.close()
        raise
    return listener


def access_of(address: str, host: str, allowed: Sequence[str]) -> Access:
    """For the address that `host` was bound to. A further name means a proxy, and so other machines."""
    reachable = not ip_address(address).is_loopback
    names = {host, *allowed, *([socket.gethostname()] if reachable else [])}
    return Access(reachable or bool(allowed), frozenset(name.lower() for name in names))


def url_of(address: str, port: int) -> str:
    """Where a browser on this machine finds the page."""
    bound = ip_address(address)
    if bound.version == 6:
        return f"http://[{'::1' if bound.is_unspecified else address}]:{port}/"
    return f"http://{'127.0.0.1' if bound.is_unspecified else address}:{port}/"


def run(app: ASGIApp, listener: socket.socket) -> None:
    """Serve until a signal comes."""
    config = uvicorn.Config(app, log_level="error", access_log=False, ws="none", timeout_graceful_shutdown=2)
    server = uvicorn.Server(config)
    # The requests that Ctrl-C cuts short are no fault.
    logging.getLogger("uvicorn.error").addFilter(lambda _: not server.should_exit)
    server.run([listener])
