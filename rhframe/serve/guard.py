"""Which requests are let in. Any site that the user visits can send some to a server on their machine."""

from __future__ import annotations

import json
import re
from dataclasses import dataclass
from ipaddress import ip_address

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

BODY_BYTES = 1_000_000
FILE_BYTES = 50_000_000
OPEN_FILE = "/workbench/open"
DOCS = "/docs"

_HOST = re.compile(r"(?:\[([0-9a-f:.]+)\]|([\w.-]+))(?::\d+)?")
_POLICY = (
    "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)
# Swagger UI starts from a script in its page.
_DOCS_POLICY = f"{_POLICY}; script-src 'self' 'unsafe-inline'; style-src 'self' 'unsafe-inline'"


@dataclass(frozen=True)
class Access:
    """A server is `public` if other machines can reach it. `names` are those that they may call it by."""

    public: bool = False
    names: frozenset[str] = frozenset()

    def knows(self, host: str) -> bool:
        """Whether a Host header means this server. Another site can point its own name here, by DNS."""
        found = _HOST.fullmatch(host)
        name = (found[1] or found[2]) if found else ""
        try:
            return ip_address(name).is_loopback or self.public
        except ValueError:
            return name == "localhost" or name in self.names


def refusal(status: int, message: str) -> Response:
    """The form of every error."""
    return Response(json.dumps({"error": message}), status, media_type="application/json")


class Guard:
    """Middleware that refuses a foreign Host or Origin and a large body, and keeps the page to itself."""

    def __init__(self, app: ASGIApp, access: Access) -> None:
        self._app = app
        self._access = access

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)

        async def send_with_policy(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                headers["Content-Security-Policy"] = _DOCS_POLICY if scope["path"] == DOCS else _POLICY
                headers["X-Content-Type-Options"] = "nosniff"
                headers["Cache-Control"] = "no-cache"
            await send(message)

        headers = Headers(scope=scope)
        limit = FILE_BYTES if scope["path"] == OPEN_FILE and not self._access.public else BODY_BYTES
        body = self._foreign(headers) or await _body(headers, receive, limit)
        if isinstance(body, Response):
            return await body(scope, receive, send_with_policy)
        unread: list[Message] = [{"type": "http.request", "body": body}]

        async def receive_again() -> Message:
            return unread.pop() if unread else await receive()

        await self._app(scope, receive_again, send_with_policy)

    def _foreign(self, headers: Headers) -> Response | None:
        host, origin = headers.get("host", "").lower(), headers.get("origin")
        if not self._access.knows(host):
            return refusal(
                403,
                f"This server is not {host[:80]!r}. Call it localhost, or start it with --allow-host NAME.",
            )
        if origin is not None and origin.lower() not in (f"http://{host}", f"https://{host}"):
            return refusal(403, f"Pages of {origin[:80]!r} may not use this server. Call it from a program.")
        return None


async def _body(headers: Headers, receive: Receive, limit: int) -> bytes | Response:
    """A body in chunks declares no length, so it is counted too."""
    declared = headers.get("content-length", "")
    body = bytearray()
    while len(body) <= limit and not (declared.isdecimal() and int(declared) > limit):
        message = await receive()
        if message["type"] != "http.request":
            return refusal(400, "The request broke off. Send it again.")
        body += message.get("body", b"")
        if not message.get("more_body") and len(body) <= limit:
            return bytes(body)
    return refusal(413, f"The body has more than {limit:,} bytes. Send it in parts, or use `rh parse`.")
