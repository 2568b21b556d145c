"""What stands between the network and the app: who may connect, how much they may ask, and what they are told."""

import asyncio
import ipaddress
import logging
import os
import socket
from collections import Counter
from fnmatch import fnmatchcase
from time import monotonic
from typing import Any, ClassVar
from urllib.parse import urlsplit

from tornado.iostream import StreamClosedError
from tornado.web import RequestHandler
from tornado.websocket import WebSocketClosedError

from ileos import __version__

from .. import adapter
from ..shell.page import page_html
from ..shell.ration import ration_of
from . import libraries

ORIGINS_VARIABLE = "ILEOS_ORIGINS"
# Room for the largest upload, which travels as base64.
MAX_MESSAGE_BYTES = 20 * 2**20
MAX_BODY_BYTES = 2**16
MAX_ADDRESS_LENGTH = 16_000

_FRAMES_PER_MESSAGE = 3
_SECONDS_FOR_SCRIPTS = 0.06
_log = logging.getLogger(__name__)


def _is_own_name(host: str) -> bool:
    """Say whether no other site can point this name at us, as it can with a name that it controls."""
    try:
        ipaddress.ip_address(host)
    except ValueError:
        name = socket.gethostname().lower()
        return host in ("localhost", name, f"{name.partition('.')[0]}.local")
    return True


def origin_allowed(origin: str, asked_host: str, listed: str) -> bool:
    """Say whether a page from ``origin`` may open the websocket.

    Parameters
    ----------
    origin, asked_host
        The request's Origin and Host headers.
    listed
        Host names separated by commas. One without a port allows every port, and ``*`` stands for any text.
    """
    try:
        place = urlsplit(origin.lower())
    except ValueError:
        return False
    host = place.hostname or ""
    if place.netloc == asked_host.lower() and _is_own_name(host):
        return True
    # People paste whole addresses, so a scheme and a path are dropped.
    entries = [entry.split("://")[-1].split("/")[0] for entry in listed.lower().replace(",", " ").split()]
    spellings = (host, place.netloc, f"{host}:{443 if place.scheme == 'https' else 80}" * (host == place.netloc))
    return any(name and (name == entry or fnmatchcase(name, entry)) for entry in entries for name in spellings)


class Admission:
    """Counts each IP address's page loads in the current minute."""

    def __init__(self, max_visitors: int, max_loads: int) -> None:
        self.max_visitors, self._max_loads = max_visitors, max_loads
        self._loads: Counter[str] = Counter()
        self._since = monotonic()

    def refusal(self, client: str, open_pages: int, count: bool = True) -> tuple[int, str] | None:
        """Return the status and the sentence for a page that cannot be served now, or else ``count`` it."""
        if monotonic() - self._since > 60:
            self._loads, self._since = Counter(), monotonic()
        if self._loads[client] >= self._max_loads:
            return 429, "Too many pages were loaded from your network address. Try again in a minute."
        if open_pages >= self.max_visitors:
            return 503, "The server has as many visitors as it can serve. Try again in a minute."
        if count:
            self._loads[client] += 1
        return None


class Health(RequestHandler):
    """Answers as long as the worker's event loop runs, and builds no page."""

    def get(self) -> None:
        self.set_header("Cache-Control", "no-store")
        self.write({"status": "ok", "version": __version__})

    head = get


class Page(adapter.PageHandler):
    """The dashboard's page, within the limits."""

    admission: ClassVar[Admission]
    # With several workers, the websocket may reach another one.
    builds_ahead: ClassVar[bool]

    async def get(self) -> None:
        request = self.request
        # The page embeds a token that is good for one session.
        self.set_header("Cache-Control", "no-store")
        if len(request.uri or "") > MAX_ADDRESS_LENGTH:
            self._say(414, f"This address is longer than the {MAX_ADDRESS_LENGTH:,} characters that ileos reads.")
        elif not request.path.endswith("/"):
            self.redirect(f"{request.path}/?{request.query}".removesuffix("?"))
        elif refusal := self.admission.refusal(str(request.remote_ip), self.open_pages):
            self.set_header("Retry-After", "60")
            self.set_header("Refresh", "60")
            self._say(*refusal)
        else:
            token = self.issue_token(
                {"query": request.query, "narrow": "Mobi" in request.headers.get("User-Agent", "")}
            )
            self.finish(page_html(token, libraries.addresses()))
            if self.builds_ahead:
                # Building holds up the event loop, so the browser's requests for the scripts get a start.
                await asyncio.sleep(_SECONDS_FOR_SCRIPTS)
                await self.build_document(token)

    def head(self) -> None:
        """Say whether a page would be served now. One that has lost its connection asks this before it reloads."""
        self.set_header("Cache-Control", "no-store")
        if refusal := self.admission.refusal(str(self.request.remote_ip), self.open_pages, count=False):
            self.set_status(refusal[0])

    def write_error(self, status_code: int, **details: Any) -> None:
        self._say(status_code, "ileos could not open this page. The server's log has the cause.")

    def _say(self, status: int, sentence: str) -> None:
        self.set_status(status)
        self.set_header("Content-Type", "text/plain; charset=utf-8")
        self.finish(sentence)


class Socket(adapter.SocketHandler):
    """The websocket, closed to other sites' pages, and rationed."""

    async def get(self, *args: Any, **kwargs: Any) -> None:
        # Newer versions of Tornado do not ask when Origin and Host agree, whatever the name.
        origin = self.request.headers.get("Origin")
        if origin is None or self.check_origin(origin):
            await super().get(*args, **kwargs)
            return
        advice = "If that is this dashboard's own address, restart it with"
        host = origin.split("://")[-1][:200]
        _log.error("Refused a websocket from a page at %r. %s %s=%s", host, advice, ORIGINS_VARIABLE, ascii(host)[1:-1])
        self.set_status(403)

    def open(self, *args: Any, **kwargs: Any) -> Any:
        # An answer is many small frames, and each would otherwise wait for the one before to be acknowledged.
        self.set_nodelay(True)
        return super().open(*args, **kwargs)

    def admits(self, open_pages: int) -> bool:
        return open_pages < Page.admission.max_visitors

    async def on_message(self, fragment: str | bytes) -> None:
        if (document := self.document) is None:
            return
        ration = ration_of(document)
        ration.messages.spend(1 / _FRAMES_PER_MESSAGE)
        ration.bytes.spend(len(fragment))
        # Tornado reads no further frame until this returns, so the sender waits, and nobody else.
        if wait := ration.wait:
            await asyncio.sleep(wait)
        if self.document is not None:
            await super().on_message(fragment)

    def check_origin(self, origin: str) -> bool:
        return origin_allowed(origin, self.request.host, os.environ.get(ORIGINS_VARIABLE, ""))


def _is_worth_logging(record: logging.LogRecord) -> bool:
    """Say no to what a visitor causes by leaving in the middle of an update."""
    closed = record.exc_info and isinstance(record.exc_info[1], WebSocketClosedError | StreamClosedError)
    return not closed and "as connection was closed" not in str(record.msg)


def install(max_visitors: int, max_loads: int, workers: int) -> None:
    """Serve an app through the guarded page and websocket alone, and keep closed sockets out of the log."""
    Page.admission, Page.builds_ahead = Admission(max_visitors, max_loads), workers == 1
    adapter.serve_only(Page, Socket)
    for name in ("asyncio", "tornado.application", "bokeh.server.views.ws", "panel.io.document"):
        logging.getLogger(name).addFilter(_is_worth_logging)
