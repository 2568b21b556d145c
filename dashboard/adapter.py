"""Every private or undocumented use of Panel and Bokeh, each with its reason.

``tests/dashboard/test_adapter.py`` fails when one of them stops working, and when another file has such a use.
The browser's counterpart is ``widgets/scripts/adapter.js``.
"""

import json
from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager, suppress
from pathlib import Path
from typing import Any, ClassVar

import panel as pn
from bokeh.document import Document
from bokeh.models import ImportedStyleSheet
from bokeh.protocol import Protocol
from bokeh.protocol.exceptions import ProtocolError
from bokeh.server.urls import per_app_patterns
from bokeh.settings import settings
from bokeh.util.token import generate_jwt_token, generate_session_id, get_session_id
from panel.custom import JSComponent
from panel.io.resources import DIST_DIR, LOCAL_DIST, patch_stylesheet
from panel.io.server import WSHandler
from panel.io.state import set_curdoc
from tornado import netutil
from tornado.web import RequestHandler

_TRY_AGAIN_LATER = 1013


class Component(JSComponent):
    """A browser component whose script is the page's ``ileos.render``."""

    # The scripts are part of the page, so no component waits for a download of its own. A notebook gets them later.
    _esm = """export function render(context) {
      const page = (window.ileos ??= {})
      if (page.render) return page.render(context)
      return new Promise((done) => (page.early ??= []).push(() => done(page.render(context))))
    }"""

    plain_values: ClassVar[frozenset[str]] = frozenset()  # parameters that go to the browser as they are

    def send(self, message: Mapping[str, Any]) -> None:
        """Send a message that is no property's value, such as a download. Panel has only a private name for this."""
        self._send_msg(message)

    @property
    def _linked_properties(self) -> tuple[str, ...]:
        # The browser speaks only in messages, so Panel need not listen for, or guard against, changes of its own.
        return ()

    def _param_change(self, *events: Any) -> None:
        # Panel's general way to update a model takes a quarter of the time of a slider's move.
        document, models = pn.state.curdoc, [model for model, _ in self._models.values()]
        in_batch = document is not None and document.session_context and document.callbacks.hold_value
        changes = {event.name: event.new for event in events}
        if in_batch and changes.keys() <= self.plain_values and all(model.document is document for model in models):
            for model in models:
                model.data.update(**changes)
        else:
            super()._param_change(*events)

    def _process_bokeh_event(self, doc: Document, event: Any) -> None:
        # Panel would also keep its own busy indicator, which the page does not use, at a tenth of a move's time.
        with set_curdoc(doc):
            self._process_event(event)

    def _process_param_change(self, params: dict[str, Any]) -> dict[str, Any]:
        # Panel links its own stylesheets into every component, and the browser lays the page out again for each.
        properties = super()._process_param_change(params)
        if "stylesheets" in properties:
            properties["stylesheets"] = list(self.stylesheets)
        return properties

    @classmethod
    def _patch_datamodel_ref(cls, props: Any, ref: str) -> None:
        # Panel's own version searches every plot below for nested data models on each update, and there are none.
        if (mark := f"__ref:{ref}") not in props.tags:
            props.tags.append(mark)


def script_carrier(script: str) -> JSComponent:
    """Return an invisible component that runs a script once, where there is no page of ours to hold it."""
    return type("Scripts", (JSComponent,), {"_esm": f"{script}\nexport function render() {{}}"})(margin=0)


def as_current(document: Document | None) -> AbstractContextManager[Any]:
    """Make Panel work on this document, which it does not do by itself in a callback that Bokeh runs."""
    return set_curdoc(document)


def library_scripts() -> list[Path]:
    """Return the files of BokehJS and Panel that a page needs. Panel lists them only for a page that is built."""
    bokeh_files = [settings.bokehjs_path() / "js" / f"bokeh{part}.min.js" for part in ("", "-widgets", "-tables")]
    return [*bokeh_files, DIST_DIR / "panel.min.js"]


@contextmanager
def adding_roots(document: Document) -> Iterator[None]:
    """Let a document list its models once, after all roots are added, instead of once for each root."""
    # Unless it finds this, which only its own page sets, Panel takes its stylesheets from the internet.
    document.template_variables["dist_url"] = LOCAL_DIST
    with document.models.freeze(), pn.config.set(browser_info=False):
        yield
    # A plot's pane is styled before it knows its document, so it has missed that.
    for model in document.models:
        if isinstance(model, ImportedStyleSheet):
            patch_stylesheet(model, LOCAL_DIST)


def ticket_of(document: Document) -> Mapping[str, Any]:
    """Return what `PageHandler.issue_token` was given for this document. Panel keeps only whole headers in a token."""
    return document.session_context.token_payload.get("ticket", {}) if document.session_context else {}


class PageHandler(RequestHandler):
    """Serves a page without building its document first, as Bokeh's handler does.

    The browser then loads its scripts while the document is built, and with several workers only the one that gets
    the websocket builds it.
    """

    def initialize(self, application_context: Any, **_others: Any) -> None:
        self._context = application_context

    @property
    def open_pages(self) -> int:
        """The number of pages that this worker holds."""
        return len(self._context.sessions)

    def issue_token(self, ticket: Mapping[str, Any]) -> str:
        """Return the signed token of a new session, with which any worker can build the document."""
        application: Any = self.application
        key = {"secret_key": application.secret_key, "signed": application.sign_sessions}
        payload = {"ticket": ticket, "arguments": {}, "headers": {}, "cookies": {}}
        expiration = application.session_token_expiration
        return generate_jwt_token(generate_session_id(**key), extra_payload=payload, expiration=expiration, **key)

    async def build_document(self, token: str) -> None:
        """Build the document before its websocket asks for it."""
        await self._context.create_session_if_needed(get_session_id(token), self.request, token)


class _ProtocolWithoutBuffers(Protocol):
    """Writes arrays into a message's JSON. Bokeh gives each two frames of its own, forty for a slider's move."""

    def create(self, *args: Any, **kwargs: Any) -> Any:
        message = super().create(*args, **kwargs)
        message._content_json = json.dumps(
            message.content, separators=(",", ":"), allow_nan=False, default=lambda buffer: buffer.to_base64()
        )
        message._buffers.clear()
        message.header.pop("num_buffers", None)
        return message


class SocketHandler(WSHandler):
    """The websocket's handler. Bokeh has no hook for a session's start, or for its messages in either direction."""

    def admits(self, open_pages: int) -> bool:
        """Say whether this worker builds one more page."""
        return True

    @property
    def document(self) -> Document | None:
        """The document at the other end, while the connection has one."""
        session = self.connection and self.connection._session
        return session.document if session else None

    def open(self, *args: Any, **kwargs: Any) -> None:
        # A token from before a restart or a sleep is no fault. Bokeh has closed the socket, and the page retries.
        with suppress(ProtocolError):
            super().open(*args, **kwargs)

    async def _async_open(self, token: Any) -> None:
        sessions = self.application_context.sessions
        own = next((session for session in sessions if session.id == get_session_id(token)), None)
        # Each further socket on one page would get a copy of every update.
        if own.connection_count if own else not self.admits(len(sessions)):
            self.close(_TRY_AGAIN_LATER)
            return
        await super()._async_open(token)
        # If the socket closed meanwhile, Bokeh has not heard of it, and would keep the session for ever.
        if self.ws_connection is None and self.connection is not None:
            self.application.client_lost(self.connection)

    async def send_message(self, message: Any) -> None:
        """Send a message, but never an exception's text or traceback, which Bokeh has logged already."""
        if message.msgtype == "ACK":  # the first, sent as soon as there is a connection
            self.connection._protocol = _ProtocolWithoutBuffers()
        if message.msgtype == "ERROR":
            message.content = {"text": "The server could not apply that change.", "traceback": None}
        await super().send_message(message)


def accept_one_at_a_time() -> None:
    """Let a worker take one waiting connection for each turn of its loop, so that a busy one leaves them to the others.

    Tornado takes all that wait, and so the first worker to wake would seat most of a class that arrives together.
    """
    netutil._DEFAULT_BACKLOG = 1


def serve_only(page: type[PageHandler], socket: type[SocketHandler]) -> None:
    """Serve apps through these two handlers alone. Bokeh's routes for embedding would build pages unguarded."""
    per_app_patterns[:] = [("/ws", socket), ("/?", page)]
