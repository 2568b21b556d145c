"""The page: a header, a side panel and the visible view, over one visitor's state."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path

import panel as pn
from bokeh.document import Document
from jinja2 import Template

from .. import adapter
from ..widgets.components import Form, scripts
from ..widgets.controls import Field, gather
from ..widgets.markup import Markup, tag
from ..widgets.structure import structure_svg
from ..widgets.style import stylesheet
from . import address
from .header import LOGO, Header
from .keeper import Keeper
from .ration import ration_of
from .state import State
from .tabs import TITLES, view_class

_HERE = Path(__file__).parent
_SCRIPTS = ("storage", "connection", "welcome", "page")
# Other sites add these to the links that they pass on.
_FOREIGN_NAMES = ("bokeh-", "utm_", "fbclid", "gclid")


def _side_fields(state: State) -> list[Field]:
    """Return the visible view's controls, under a drawing of the liquid if the view is about one."""
    view = state.current
    if state.present:
        return [gather(main, class_="fields inline strip")] if (main := view.present_fields()) else []
    fields = view.fields()
    if view.shows_liquid:
        fields = [Field(tag("div", Markup(structure_svg(state.liquid)), class_="structure")), *fields]
    return fields


class Shell:
    """The three parts of the page, kept in step with the state."""

    def __init__(self, state: State) -> None:
        self.state = state
        self.keeper = Keeper(state, lambda message: self.header.pane.send(message))
        self._header = Header(state, self.keeper)
        self._shown = ""
        self.main = pn.Column(sizing_mode="stretch_width", margin=0)
        self.controls = Form(state, self._side_fields, name="controls")
        self.header = Form(state, self._header.fields, stylesheets=[stylesheet("header")])
        self.header.clears_notice = False
        # The header comes last, because it reports what went wrong in the others.
        state.after_batch += [self._show_view, self.controls.refresh, self.header.refresh]

    @property
    def has_side(self) -> bool:
        """Whether the visible view has any controls."""
        return self._header.has_side

    def _side_fields(self) -> list[Field]:
        fields = _side_fields(self.state)
        self._header.has_side = bool(fields)
        return fields

    def _show_view(self) -> None:
        if self._shown != self.state.view:
            self.main.objects = [self.state.current.__panel__()]
            self._shown = self.state.view


@cache
def _template() -> Template:
    return Template((_HERE / "page.html").read_text(encoding="utf-8"), autoescape=True)


def page_html(token: str, libraries: Sequence[str]) -> str:
    """Return the empty page, which loads the scripts at ``libraries`` and then asks for the session of ``token``."""
    script = scripts(*(_HERE / "scripts" / f"{name}.js" for name in _SCRIPTS))
    css = stylesheet("theme") + stylesheet("page")
    return _template().render(token=token, libraries=libraries, script=script, css=css, logo=LOGO)


def _fill(document: Document, state: State, query: str) -> None:
    shell = Shell(state)
    state.after_batch.insert(0, shell.keeper.store)
    with state.batch():  # a view that fails gives a notice, and not an empty page
        state.open(address.join(pair for pair in address.parse(query) if not pair[0].startswith(_FOREIGN_NAMES)))
    # Bokeh would rejoin the same session without the updates that were missed. The page starts a new one instead.
    document.config.reconnect_session = False
    # Panel's Template would do the same, but it walks every model several more times.
    with adapter.adding_roots(document):
        for part in (shell.header.pane, shell.controls.pane, shell.main):  # in the order of page.html
            part.server_doc(document, title="ileos", location=False)


def create_app(lessons: Path | None = None, listening: str = "127.0.0.1") -> None:
    """Fill the document of the visitor who is being served, at the address that was asked for.

    Parameters
    ----------
    lessons
        A folder of the teacher's own lessons.
    listening
        The address that the server listens on, which Share needs to give a link that works.
    """
    document = pn.state.curdoc or Document()
    ticket = adapter.ticket_of(document)
    state = State(ration_of(document), lessons=lessons, listening=listening, narrow=bool(ticket.get("narrow")))
    _fill(document, state, ticket.get("query", ""))


def warm_up() -> None:
    """Import every view and compute the opening screen, so that no visitor waits for either."""
    for name in TITLES:
        view_class(name)
    create_app()
