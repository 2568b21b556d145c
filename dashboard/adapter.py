"""Every private or undocumented use of Panel and Bokeh, each with its reason.

``tests/dashboard/test_adapter.py`` fails when one of them stops working, and when another file has such a use.
The browser's counterpart is ``widgets/scripts/adapter.js``.
"""

from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from typing import Any

import panel as pn
from bokeh.core.templates import get_env
from bokeh.document import Document
from jinja2 import Template
from panel.custom import JSComponent
from panel.io.state import set_curdoc


class Component(JSComponent):
    """A browser component whose script is the page's ``ileos.render``."""

    # The scripts are part of the page, so no component waits for a download of its own. A notebook gets them later.
    _esm = """export function render(context) {
      const page = (window.ileos ??= {})
      if (page.render) return page.render(context)
      return new Promise((done) => (page.early ??= []).push(() => done(page.render(context))))
    }"""

    def send(self, message: Mapping[str, Any]) -> None:
        """Send a message that is no property's value, such as a download. Panel has only a private name for this."""
        self._send_msg(message)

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


def page_template(text: str) -> Template:
    """Return a page's template that can import Bokeh's ``embed`` macro, which only Bokeh's own environment finds."""
    return get_env().from_string(text)


@contextmanager
def adding_roots(document: Document) -> Iterator[None]:
    """Let a document list its models once, after all roots are added, instead of once for each."""
    with document.models.freeze(), pn.config.set(browser_info=False):
        yield


def _routes() -> list[Any]:
    import panel.io.server  # noqa: F401 - puts Panel's handlers into Bokeh's table of routes
    from bokeh.server.urls import per_app_patterns

    return per_app_patterns


def _handler(route: str) -> Any:
    return next(entry[1] for entry in _routes() if entry[0] == route)


class PageHandler(_handler("/?")):  # type: ignore[misc]
    """The handler that builds a page. Bokeh has no hook that can refuse a request before it does."""

    @property
    def open_pages(self) -> int:
        """The number of pages that this worker holds."""
        return len(self.application_context.sessions)


class SocketHandler(_handler("/ws")):  # type: ignore[misc]
    """The websocket's handler. Bokeh has no hook for its messages in either direction."""

    async def send_message(self, message: Any) -> None:
        """Send a message, but never an exception's text or traceback, which Bokeh has logged already."""
        if message.msgtype == "ERROR":
            message.content = {"text": "The server could not apply that change.", "traceback": None}
        await super().send_message(message)


def serve_only(page: type[PageHandler], socket: type[SocketHandler]) -> None:
    """Serve apps through these two handlers alone. Bokeh's routes for embedding would build pages unguarded."""
    _routes()[:] = [("/ws", socket), ("/?", page)]
